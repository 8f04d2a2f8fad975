#include "formats.h"

enum { PIECE_BYTES = 1 << 16 };
/* A report holds a page of rows, its catalog, and the labels of the scenarios. */
enum { FIXED_BYTES = 1 << 21, BYTES_PER_FIGURE = 256, BYTES_PER_LABEL = 64 };

const char *const ending_keys[ENDING_INTERRUPTED + 1] = {"stop",  "until", "nothing to do",
                                                         "error", "limit", "interrupted"};
const char *const timeline_keys[TIMELINE_VARIABLE + 1] = {
    "facility queue", "facility use", "store queue", "store occupancy", "set length", "variable"};
const char *const type_words[TYPE_REAL + 1] = {"integer", "real"};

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
    Catalog catalog = catalog_build(experiment);
    switch (format) {
    case FORMAT_TEXT: text_write_experiment(&catalog, &output); break;
    case FORMAT_JSON: json_write_experiment(&catalog, &output); break;
    case FORMAT_CSV: csv_write(&catalog, &output); break;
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
