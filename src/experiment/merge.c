/* Joining shards into the experiment that one command would have made. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sol/stats/experiment.h"
#include "sol/stats/figures.h"

static const char *difference_in_provenance(const Provenance *a, const Provenance *b) {
    if (a->checksum != b->checksum || a->dialect != b->dialect || strcmp(a->model, b->model) != 0)
        return "is of another model, or of another compilation of it: the checksums differ";
    if (a->seed != b->seed)
        return "has another seed";
    if (a->until != b->until)
        return "has another setting of --until";
    if (a->warmup != b->warmup)
        return "has another setting of --warmup";
    if (a->data != b->data && a->data != 0 && b->data != 0)
        return "was run on other data: the files of its --unit differ";
    if (a->continues_after_errors != b->continues_after_errors)
        return "has another setting of --on-error";
    return a->wakes_all != b->wakes_all ? "has another setting of --wake" : NULL;
}

static bool have_same_parameters(const Scenario *a, const Scenario *b) {
    bool same = a->parameters.count == b->parameters.count;
    for (size_t i = 0; same && i < a->parameters.count; i++) {
        const NamedValue *x = &a->parameters.items[i];
        const NamedValue *y = &b->parameters.items[i];
        same = strcmp(x->name, y->name) == 0 && x->type == y->type &&
               x->value.integer == y->value.integer;
    }
    return same;
}

static const char *difference_in_scenarios(const Experiment *whole, const Experiment *shard) {
    bool same = whole->scenarios.count == shard->scenarios.count &&
                whole->swept.count == shard->swept.count;
    for (size_t i = 0; same && i < whole->swept.count; i++)
        same = strcmp(whole->swept.items[i], shard->swept.items[i]) == 0;
    for (size_t i = 0; same && i < whole->scenarios.count; i++) {
        const Scenario *a = &whole->scenarios.items[i];
        const Scenario *b = &shard->scenarios.items[i];
        /* Until a run has started, only the parameters that were given are known. */
        if ((a->figure_count > 0) != (b->figure_count > 0))
            continue;
        same = have_same_parameters(a, b);
        if (same && !results_have_same_shape(&a->shape, &b->shape))
            return "has other figures, though it claims the same model";
    }
    return same ? NULL : "has other parameters: its setting of --set or --sweep differs";
}

static int compare_runs(const void *first, const void *second) {
    const RunRecord *a = first;
    const RunRecord *b = second;
    if (a->replication != b->replication)
        return a->replication < b->replication ? -1 : 1;
    return (int)a->is_lost - (int)b->is_lost;
}

/* A run that was lost gives way to its repetition; any other doubled run is an overlap. */
static bool sort_runs(Scenario *scenario, Buffer *problem) {
    RunRecord *runs = scenario->runs.items;
    size_t kept = 1;
    qsort(runs, scenario->runs.count, sizeof *runs, compare_runs);
    for (size_t i = 1; i < scenario->runs.count; i++) {
        if (runs[i].replication != runs[kept - 1].replication) {
            runs[kept++] = runs[i];
        } else if (!runs[i].is_lost) {
            buffer_printf(problem, "overlaps: replication %" PRId64 " is there twice",
                          runs[i].replication);
            return false;
        }
    }
    scenario->runs.count = kept;
    return true;
}

static bool merge_scenario(Experiment *whole, Scenario *into, Scenario *from, Buffer *problem) {
    if (into->figure_count == 0) {
        into->shape = from->shape;
        into->figure_count = from->figure_count;
        from->shape = (Results){0};
        experiment_set_parameters(whole, into, from->parameters.items, from->parameters.count);
    }
    if (from->timelines.count > 0)
        experiment_set_timelines(whole, into, &from->timelines);
    const size_t first_new = into->runs.count;
    bool is_in_order = true;
    for (size_t i = 0; i < from->runs.count; i++) {
        RunRecord run = from->runs.items[i];
        if (run.figures)
            run.figures = memcpy(arena_allocate(&whole->storage, into->figure_count, sizeof(Value)),
                                 run.figures, into->figure_count * sizeof(Value));
        is_in_order &=
            first_new + i == 0 || into->runs.items[first_new + i - 1].replication < run.replication;
        ARRAY_PUSH(into->runs, run);
    }
    return is_in_order || sort_runs(into, problem);
}

bool experiment_merge(Experiment *whole, Experiment *shard, Buffer *problem) {
    if (whole->scenarios.count == 0) {
        whole->provenance = shard->provenance;
        whole->provenance.model = experiment_keep_text(whole, shard->provenance.model);
        for (size_t i = 0; i < shard->swept.count; i++)
            ARRAY_PUSH(whole->swept, experiment_keep_text(whole, shard->swept.items[i]));
        for (size_t i = 0; i < shard->scenarios.count; i++)
            ARRAY_PUSH(whole->scenarios, (Scenario){0});
    } else {
        const char *difference = difference_in_provenance(&whole->provenance, &shard->provenance);
        if (difference || (difference = difference_in_scenarios(whole, shard)) != NULL) {
            buffer_add_text(problem, difference);
            return false;
        }
        if (whole->provenance.data == 0)
            whole->provenance.data = shard->provenance.data;
    }
    for (size_t i = 0; i < shard->scenarios.count; i++)
        if (!merge_scenario(whole, &whole->scenarios.items[i], &shard->scenarios.items[i], problem))
            return false;
    return true;
}

void scenario_add_gaps(const Scenario *scenario, int64_t first, int64_t last, Buffer *out) {
    const char *separator = "";
    int64_t done = first - 1;
    for (size_t i = 0; i <= scenario->runs.count && done < last; i++) {
        const int64_t next =
            i < scenario->runs.count ? scenario->runs.items[i].replication : last + 1;
        const int64_t gap_end = next <= last ? next - 1 : last;
        if (gap_end > done) {
            buffer_printf(out, "%s%" PRId64, separator, done + 1);
            if (gap_end > done + 1)
                buffer_printf(out, "..%" PRId64, gap_end);
            separator = ", ";
        }
        done = next > done ? next : done;
    }
}
