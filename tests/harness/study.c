#include "harness/study.h"

#include <math.h>
#include <stdlib.h>

#include "harness/testing.h"

void study_source(Study *study, const char *source) {
    *study = (Study){0};
    model_compile(&study->model, source);
}

void study_file(Study *study, const char *path) {
    *study = (Study){0};
    model_compile_file(&study->model, path);
}

void study_set(Study *study, const char *parameter, double value) {
    const Variable *variable = FIND(study->model.program.variables, parameter);
    const Override override = {
        .variable = (uint32_t)(variable - study->model.program.variables.items),
        .value = variable->type == TYPE_REAL ? (Value){.real = value}
                                             : (Value){.integer = (int64_t)value}};
    ARRAY_PUSH(study->overrides, override);
}

void study_run(Study *study, int replications, int64_t warmup, int64_t until) {
    Model *model = &study->model;
    catalog_free(&study->catalog);
    experiment_free(&study->experiment);
    ARRAY_PUSH(study->experiment.scenarios, (Scenario){0});
    model->options.overrides = study->overrides.items;
    model->options.override_count = study->overrides.count;
    model->options.warmup = warmup;
    model->options.until = until;
    model->options.output = (Sink){0};
    for (int run = 1; run <= replications + 1; run++) {
        model->options.replication = (uint64_t)run;
        if (model_run(model) != STATUS_DONE && !study->forgives_errors)
            fail_msg("%s", buffer_text(&model->diagnostics));
        model->results.errors = 0;
        if (run <= replications)
            assert_true(experiment_add_run(&study->experiment, study->experiment.scenarios.items,
                                           run, &model->results));
    }
    study->catalog = catalog_build(&study->experiment);
}

Summary study_summary(const Study *study, const char *figure) {
    return summarise(&study->catalog, 0,
                     (size_t)(FIND(study->catalog.entries, figure) - study->catalog.entries.items));
}

void check_figure(const Study *study, const char *figure, double expected, const char *file,
                  int line) {
    const Summary summary = study_summary(study, figure);
    const double tolerance = 4 * summary.stddev / sqrt((double)summary.n);
    check_near(summary.mean, expected, tolerance, file, line);
    check_near(tolerance, 0, 0.05 * fabs(expected), file, line);
}

void study_free(Study *study) {
    catalog_free(&study->catalog);
    experiment_free(&study->experiment);
    free(study->overrides.items);
    model_free(&study->model);
}
