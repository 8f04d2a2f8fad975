#include "formats.h"
#include "sol/report/findings.h"

enum { PIECE_BYTES = 1 << 16 };
/* A report holds a page of rows, its catalog, and the labels of the scenarios. */
enum { FIXED_BYTES = 1 << 21, BYTES_PER_FIGURE = 256, BYTES_PER_LABEL = 64 };

const char *const ending_keys[ENDING_INTERRUPTED + 1] = {
    [ENDING_STOP] = "stop",   [ENDING_UNTIL] = "until", [ENDING_NOTHING_TO_DO] = "nothing to do",
    [ENDING_ERROR] = "error", [ENDING_LIMIT] = "limit", [ENDING_INTERRUPTED] = "interrupted"};
const char *const timeline_keys[TIMELINE_VARIABLE + 1] = {
    [TIMELINE_FACILITY_QUEUE] = "facility queue", [TIMELINE_FACILITY_USE] = "facility use",
    [TIMELINE_STORE_QUEUE] = "store queue",       [TIMELINE_STORE_OCCUPANCY] = "store occupancy",
    [TIMELINE_SET_LENGTH] = "set length",         [TIMELINE_VARIABLE] = "variable"};
const char *const type_words[TYPE_REAL + 1] = {[TYPE_INTEGER] = "integer", [TYPE_REAL] = "real"};

STATIC_ASSERT(ENDING_STOP < ENDING_ERROR && ENDING_UNTIL < ENDING_ERROR &&
                  ENDING_NOTHING_TO_DO < ENDING_ERROR && ENDING_ERROR < ENDING_LIMIT &&
                  ENDING_ERROR < ENDING_INTERRUPTED,
              failures_are_the_last_endings);

const char *failure_of(const RunRecord *run) {
    if (run->is_lost)
        return "lost";
    return run->ending > ENDING_ERROR ? ending_keys[run->ending] : ending_keys[ENDING_ERROR];
}

void output_pause(Output *output) {
    if (output->text.length >= PIECE_BYTES && !sink_drain(output->sink, &output->text))
        output->has_failed = true;
}

static bool finish(Output *output) {
    const bool is_whole = sink_drain(output->sink, &output->text) && !output->has_failed;
    buffer_free(&output->text);
    return is_whole;
}

bool report_experiment(Format format, const Experiment *experiment, Sink sink) {
    Output output = {.sink = sink};
    const Findings *findings = experiment->provenance.findings;
    Catalog catalog = catalog_build(experiment);
    switch (format) {
    case FORMAT_TEXT:
        (findings ? text_write_findings : text_write_experiment)(&catalog, &output);
        break;
    case FORMAT_JSON: json_write_experiment(&catalog, &output); break;
    case FORMAT_CSV:
        if (findings && findings->answer)
            csv_write_answer(&experiment->provenance, &output);
        else
            csv_write(&catalog, &output);
        break;
    case FORMAT_HTML: html_write(&catalog, NULL, &output); break;
    }
    catalog_free(&catalog);
    return finish(&output);
}

size_t report_bytes(const Experiment *experiment) {
    return experiment_growth_bytes(experiment) + FIXED_BYTES +
           BYTES_PER_FIGURE * experiment->table.figures.count +
           BYTES_PER_LABEL * experiment->scenarios.count * (experiment->swept.count + 2);
}

static void write_as_experiment(Format format, const Provenance *provenance, const Results *results,
                                Output *output) {
    Experiment experiment = {.provenance = *provenance, .is_one_run = true};
    experiment_copy_run(&experiment, experiment_add_scenario(&experiment, NULL, NULL, 0), 1,
                        results);
    Catalog catalog = catalog_build(&experiment);
    if (format == FORMAT_TEXT)
        text_write_run(provenance, results, &catalog, output);
    else if (format == FORMAT_CSV)
        csv_write(&catalog, output);
    else
        html_write(&catalog, results, output);
    catalog_free(&catalog);
    experiment_free(&experiment);
}

bool report_run(Format format, const Provenance *provenance, Results *results, Sink sink) {
    Output output = {.sink = sink};
    if (format == FORMAT_JSON)
        json_write_run(provenance, results, &output);
    else if (format == FORMAT_TEXT && provenance->period == 0)
        text_write_run(provenance, results, NULL, &output);
    else
        write_as_experiment(format, provenance, results, &output);
    results_free(results);
    return finish(&output);
}
