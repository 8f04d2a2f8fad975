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

static uint32_t index_of(const Study *study, const char *parameter) {
    return (uint32_t)(FIND(study->model.program.variables, parameter) -
                      study->model.program.variables.items);
}

static Value value_for(const Study *study, uint32_t variable, double number) {
    return study->model.program.variables.items[variable].type == TYPE_REAL
               ? (Value){.real = number}
               : (Value){.integer = (int64_t)number};
}

static int64_t ticks_of(const Study *study, int64_t time) {
    return time == NO_TIME_LIMIT ? time : time * ticks_per_unit(study->model.program.time_unit);
}

void study_set(Study *study, const char *parameter, double value) {
    const uint32_t variable = index_of(study, parameter);
    const Override override = {.variable = variable, .value = value_for(study, variable, value)};
    ARRAY_PUSH(study->overrides, override);
}

void study_set_array(Study *study, const char *parameter, const double *values, uint32_t count) {
    const uint32_t variable = index_of(study, parameter);
    Value *copy = arena_allocate(&study->arrays, count, sizeof *copy);
    for (uint32_t i = 0; i < count; i++)
        copy[i] = value_for(study, variable, values[i]);
    const Override override = {.variable = variable, .values = copy, .rows = count};
    ARRAY_PUSH(study->overrides, override);
}

void study_collect(Study *study, const char *pattern) {
    ARRAY_PUSH(study->figures, pattern);
    study->model.options.figures = study->figures.items;
    study->model.options.figure_count = study->figures.count;
}

void study_by_period(Study *study, int64_t period) {
    study->model.options.period = ticks_of(study, period);
}

void study_run(Study *study, int replications, int64_t warmup, int64_t until) {
    Model *model = &study->model;
    catalog_free(&study->catalog);
    experiment_free(&study->experiment);
    ARRAY_PUSH(study->experiment.scenarios, (Scenario){0});
    model->options.overrides = study->overrides.items;
    model->options.override_count = study->overrides.count;
    model->options.warmup = ticks_of(study, warmup);
    model->options.until = ticks_of(study, until);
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
    free((void *)study->figures.items);
    arena_free(&study->arrays);
    model_free(&study->model);
}
