#include "formats.h"

enum { PIECE_BYTES = 1 << 16 };

const char *const ending_keys[ENDING_INTERRUPTED + 1] = {"stop",  "until", "nothing to do",
                                                         "error", "limit", "interrupted"};
const char *const timeline_keys[TIMELINE_VARIABLE + 1] = {
    "facility queue", "facility use", "store queue", "store occupancy", "set length", "variable"};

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

static void write_experiment(Format format, Experiment *experiment, bool is_one_run,
                             Output *output) {
    Catalog catalog = catalog_build(experiment);
    switch (format) {
    case FORMAT_TEXT: text_write_experiment(&catalog, &output->text); break;
    case FORMAT_JSON: json_write_experiment(experiment, &catalog, output); break;
    case FORMAT_CSV: csv_write(&catalog, is_one_run, output); break;
    case FORMAT_HTML: html_write(experiment, &catalog, is_one_run, &output->text); break;
    }
    catalog_free(&catalog);
}

bool report_experiment(Format format, Experiment *experiment, Sink sink) {
    Output output = {.sink = sink};
    write_experiment(format, experiment, false, &output);
    return finish(&output);
}

bool report_run(Format format, const Provenance *provenance, Results *results, Sink sink) {
    Output output = {.sink = sink};
    if (format == FORMAT_TEXT) {
        text_write_run(results, &output.text);
    } else if (format == FORMAT_JSON) {
        json_write_run(provenance, results, &output.text);
    } else {
        Experiment experiment = {.provenance = *provenance};
        ARRAY_PUSH(experiment.scenarios, (Scenario){0});
        experiment_add_run(&experiment, experiment.scenarios.items, 1, results);
        write_experiment(format, &experiment, true, &output);
        experiment_free(&experiment);
    }
    results_free(results);
    return finish(&output);
}
