#include "shard_runs.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* Ranks copies of one run: one that was lost, interrupted or limited yields to a fuller one. */
static int completeness(const RunRecord *run) {
    if (run->is_lost)
        return 0;
    return run->ending == ENDING_INTERRUPTED ? 1 : run->ending == ENDING_LIMIT ? 2 : 3;
}

static bool is_complete(const RunRecord *run) {
    return completeness(run) == 3;
}

/* Among copies of one replication, the one to keep comes first. */
static int compare_runs(const void *first, const void *second) {
    const RunRecord *a = first;
    const RunRecord *b = second;
    if (a->replication != b->replication)
        return a->replication < b->replication ? -1 : 1;
    if (completeness(a) != completeness(b))
        return completeness(b) - completeness(a);
    return (a->moves < b->moves) - (a->moves > b->moves);
}

static bool are_same(Type type, Value a, Value b) {
    return type == TYPE_REAL ? a.real == b.real || (isnan(a.real) && isnan(b.real))
                             : a.integer == b.integer;
}

/* The name of something in which they differ, or NULL. */
static const char *difference_in_runs(const FigureTable *table, const Shape *shape,
                                      const RunRecord *a, const RunRecord *b) {
    if (a->ending != b->ending || a->errors != b->errors || !a->figures != !b->figures)
        return "how it ended";
    for (size_t i = 0; a->figures && i < shape->count; i++)
        if (!are_same(shape_figure(table, shape, i)->type, a->figures[i], b->figures[i]))
            return shape_figure(table, shape, i)->name;
    if (a->time != b->time || a->statistics_start != b->statistics_start)
        return "its times";
    return a->moves != b->moves ? "moves" : NULL;
}

static void explain_conflict(const Experiment *experiment, const Scenario *scenario,
                             int64_t replication, const char *difference, Buffer *problem) {
    buffer_printf(problem, "overlaps: replication %" PRId64 "%s", replication,
                  experiment_has_labels(experiment) ? " of " : "");
    scenario_add_label(experiment, scenario, 0, problem);
    buffer_printf(
        problem,
        " is there twice, and the two differ in %s; one was edited, or made from other input",
        difference);
}

/* The runs before `start` are in order already. */
static bool settle_from(Experiment *experiment, Scenario *scenario, size_t start, Buffer *problem) {
    RunRecord *runs = scenario->runs.items;
    bool is_in_order = true;
    for (size_t i = start > 0 ? start : 1; i < scenario->runs.count; i++)
        is_in_order &= runs[i - 1].replication < runs[i].replication;
    if (is_in_order)
        return true;
    qsort(runs, scenario->runs.count, sizeof *runs, compare_runs);
    size_t kept = 1;
    bool agrees = true;
    for (size_t i = 1; i < scenario->runs.count; i++) {
        if (runs[i].replication != runs[kept - 1].replication) {
            runs[kept++] = runs[i];
            continue;
        }
        const char *difference =
            agrees && is_complete(&runs[i])
                ? difference_in_runs(&experiment->table, scenario->shape, &runs[kept - 1], &runs[i])
                : NULL;
        if (difference)
            explain_conflict(experiment, scenario, runs[i].replication, difference, problem);
        agrees &= !difference;
        experiment_release_run(experiment, scenario, &runs[i]);
    }
    scenario->runs.count = kept;
    return agrees;
}

bool settle_runs(Experiment *experiment, Scenario *scenario, Buffer *problem) {
    return settle_from(experiment, scenario, 0, problem);
}

typedef struct {
    Experiment *whole, *shard;
    uint32_t *ids;        /* in the whole, of the shard's figures */
    const Shape **shapes; /* in the whole, of the shard's shapes; NULL until needed */
} Mover;

/* A real variable that is whole in every run may have been read as an integer. */
static void enter_figures(Mover *m) {
    for (uint32_t i = 0; i < m->shard->table.figures.count; i++) {
        const Figure *figure = &m->shard->table.figures.items[i];
        m->ids[i] = figure_table_enter(&m->whole->table, figure);
        if (figure->type != m->whole->table.figures.items[m->ids[i]].type) {
            experiment_retype(m->whole, m->ids[i], TYPE_REAL);
            experiment_retype(m->shard, i, TYPE_REAL);
        }
    }
}

static const Shape *shape_in_whole(Mover *m, const Shape *shape) {
    if (!m->shapes[shape->number]) {
        uint32_t *ids = memory_allocate(shape->count, sizeof *ids);
        for (size_t i = 0; i < shape->count; i++)
            ids[i] = m->ids[shape->figures[i]];
        m->shapes[shape->number] = figure_table_shape(&m->whole->table, ids, shape->count);
        free(ids);
    }
    return m->shapes[shape->number];
}

/* Gives both scenarios one order of figures. A tool may have sorted a shard's JSON keys, so the
 * order of an unsorted shard is preferred. */
static bool agree_on_shape(Mover *m, Scenario *into, Scenario *from, bool follows_shard) {
    if (!from->shape)
        return true;
    from->shape = shape_in_whole(m, from->shape);
    if (!into->shape)
        into->shape = from->shape;
    if (into->shape == from->shape)
        return true;
    Scenario *follower = follows_shard ? into : from;
    const Shape *shape = follows_shard ? from->shape : into->shape;
    size_t *sources = shape_permutation(follower->shape, shape);
    if (sources)
        experiment_reshape(follows_shard ? m->whole : m->shard, follower, shape, sources);
    free(sources);
    return into->shape == from->shape;
}

static void agree_on_parameters(Experiment *whole, Scenario *into, const Scenario *from,
                                bool follows_shard) {
    const Scenario other = follows_shard ? *into : *from;
    if (follows_shard) {
        experiment_set_parameters(whole, into, from->parameters.items, from->parameters.count);
        into->has_lost_order = from->has_lost_order;
    }
    for (size_t i = 0; i < into->parameters.count; i++) {
        NamedValue *parameter = &into->parameters.items[i];
        const NamedValue *twin = scenario_parameter(&other, parameter->name, i);
        if (twin && twin->type == TYPE_REAL)
            *parameter = (NamedValue){parameter->name, TYPE_REAL, twin->value, parameter->member};
    }
}

static bool has_better_timelines(const Scenario *from, const Scenario *into) {
    if (from->timelines.count == 0 || into->timelines.count == 0)
        return from->timelines.count > 0;
    return compare_runs(from->runs.items, into->runs.items) < 0;
}

static bool move_scenario(Mover *m, Scenario *into, Scenario *from, Buffer *problem) {
    const bool follows_shard =
        !into->shape != !from->shape ? !into->shape : into->has_lost_order && !from->has_lost_order;
    if (!agree_on_shape(m, into, from, follows_shard)) {
        buffer_add_text(problem, "has other figures, though it claims the same model: give "
                                 "--figures or --precision as for the others");
        return false;
    }
    agree_on_parameters(m->whole, into, from, follows_shard);
    if (has_better_timelines(from, into))
        experiment_set_timelines(m->whole, into, &from->timelines);
    const size_t start = into->runs.count;
    for (size_t i = 0; i < from->runs.count; i++)
        experiment_adopt_run(m->whole, into, from->runs.items[i]);
    from->runs.count = 0;
    return settle_from(m->whole, into, start, problem);
}

bool move_runs(Experiment *whole, Experiment *shard, const size_t *homes, Buffer *problem) {
    Mover m = {whole, shard, memory_allocate(shard->table.figures.count, sizeof(uint32_t)),
               memory_allocate(shard->table.shapes.count, sizeof(const Shape *))};
    bool fits = true;
    enter_figures(&m);
    for (size_t i = 0; fits && i < shard->scenarios.count; i++)
        fits = move_scenario(&m, &whole->scenarios.items[homes[i]], &shard->scenarios.items[i],
                             problem);
    free(m.ids);
    free(m.shapes);
    return fits;
}
