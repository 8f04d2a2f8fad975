#include "sol/stats/experiment.h"

#include <stdlib.h>
#include <string.h>

#include "sol/stats/figures.h"

const char *experiment_keep_text(Experiment *experiment, const char *text) {
    return arena_copy_text(&experiment->storage, text, strlen(text));
}

void experiment_set_parameters(Experiment *experiment, Scenario *scenario,
                               const NamedValue *parameters, size_t count) {
    scenario->parameters.count = 0;
    for (size_t i = 0; i < count; i++) {
        NamedValue kept = parameters[i];
        kept.name = experiment_keep_text(experiment, kept.name);
        ARRAY_PUSH(scenario->parameters, kept);
    }
}

void experiment_set_timelines(Experiment *experiment, Scenario *scenario,
                              const Timelines *timelines) {
    scenario->timelines.count = 0;
    scenario->timelines.omitted = timelines->omitted;
    for (size_t i = 0; i < timelines->count; i++) {
        Timeline kept = timelines->items[i];
        kept.name = experiment_keep_text(experiment, kept.name);
        kept.means = arena_allocate(&experiment->storage, kept.count, sizeof *kept.means);
        memcpy(kept.means, timelines->items[i].means, kept.count * sizeof *kept.means);
        ARRAY_PUSH(scenario->timelines, kept);
    }
}

bool experiment_add_run(Experiment *experiment, Scenario *scenario, int64_t replication,
                        Results *results) {
    RunRecord run = {
        replication, false, results->ending, results->errors, results->statistics_start, NULL};
    const bool is_first = scenario->figure_count == 0 && results_have_started(results);
    if (is_first) {
        scenario->figure_count = figures_count(results);
        experiment_set_parameters(experiment, scenario, results->parameters.items,
                                  results->parameters.count);
    } else if (results_have_started(results) &&
               !results_have_same_shape(&scenario->shape, results)) {
        results_free(results);
        return false;
    }
    if (results_have_started(results)) {
        run.figures =
            arena_allocate(&experiment->storage, scenario->figure_count, sizeof *run.figures);
        figures_pack(results, run.figures);
    }
    if (results->timelines.count > 0)
        experiment_set_timelines(experiment, scenario, &results->timelines);
    ARRAY_PUSH(scenario->runs, run);
    if (is_first)
        scenario->shape = *results;
    else
        results_free(results);
    *results = (Results){0};
    return true;
}

void experiment_free(Experiment *experiment) {
    for (size_t i = 0; i < experiment->scenarios.count; i++) {
        Scenario *scenario = &experiment->scenarios.items[i];
        free(scenario->parameters.items);
        free(scenario->runs.items);
        free(scenario->timelines.items);
        results_free(&scenario->shape);
    }
    free(experiment->scenarios.items);
    free(experiment->swept.items);
    arena_free(&experiment->storage);
    *experiment = (Experiment){0};
}

const Results *scenario_view(Scenario *scenario, const RunRecord *run, Results *view) {
    *view = run->figures ? scenario->shape : (Results){0};
    if (run->figures)
        figures_unpack(view, run->figures);
    view->ending = run->ending;
    view->errors = run->errors;
    view->statistics_start = run->statistics_start;
    return view;
}

Status run_status(const RunRecord *run) {
    if (run->is_lost || run->ending == ENDING_LIMIT)
        return STATUS_LIMIT;
    if (run->ending == ENDING_INTERRUPTED)
        return STATUS_INTERRUPTED;
    return run->ending == ENDING_ERROR || run->errors > 0 || !run->figures ? STATUS_MODEL_ERROR
                                                                           : STATUS_DONE;
}

bool run_is_sound(const RunRecord *run) {
    return run_status(run) == STATUS_DONE;
}

size_t scenario_sound_runs(const Scenario *scenario) {
    size_t count = 0;
    for (size_t i = 0; i < scenario->runs.count; i++)
        count += run_is_sound(&scenario->runs.items[i]);
    return count;
}

const NamedValue *swept_value(const Experiment *experiment, const Scenario *scenario, size_t k) {
    for (size_t i = 0; k < experiment->swept.count && i < scenario->parameters.count; i++)
        if (strcmp(scenario->parameters.items[i].name, experiment->swept.items[k]) == 0)
            return &scenario->parameters.items[i];
    return NULL;
}

void add_named_value(const NamedValue *named, Buffer *out) {
    if (named->type == TYPE_REAL)
        buffer_add_exact_real(out, named->value.real);
    else
        buffer_add_integer(out, named->value.integer);
}

void scenario_add_label(const Experiment *experiment, const Scenario *scenario, size_t k,
                        Buffer *out) {
    for (const char *separator = ""; k < experiment->swept.count; k++, separator = ", ") {
        const NamedValue *value = swept_value(experiment, scenario, k);
        if (value) {
            buffer_printf(out, "%s%s=", separator, value->name);
            add_named_value(value, out);
        }
    }
}
