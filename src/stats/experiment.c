/* What an experiment keeps of its runs. */
#include "sol/stats/experiment.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/hash.h"
#include "sol/support/text.h"

enum { BLOCK_OVERHEAD = 16, GROWTH_DIVISOR = 8 };

/* What is kept of all results that have the same figures. */
struct Projection {
    size_t count; /* of those figures */
    const Shape *shape;
    const size_t *sources; /* where the kept ones are among them; NULL if all are kept */
};

bool provenance_keeps_all(const Provenance *provenance) {
    return provenance->figure_count == 0 || text_same_name(provenance->figures[0], "*");
}

const char *experiment_keep_text(Experiment *experiment, const char *text) {
    return arena_copy_text(&experiment->storage, text, strlen(text));
}

static const Text *keep_texts(Experiment *experiment, const Text *texts, size_t count) {
    Text *kept = arena_allocate(&experiment->storage, count, sizeof *kept);
    for (size_t i = 0; i < count; i++)
        kept[i] = experiment_keep_text(experiment, texts[i]);
    return kept;
}

void experiment_set_provenance(Experiment *experiment, const Provenance *provenance) {
    Provenance kept = *provenance;
    kept.model = experiment_keep_text(experiment, kept.model);
    kept.figures = keep_texts(experiment, kept.figures, kept.figure_count);
    kept.goals = keep_texts(experiment, kept.goals, kept.goal_count);
    experiment->provenance = kept;
}

Scenario *experiment_add_scenario(Experiment *experiment, const char *name,
                                  const NamedValue *parameters, size_t count) {
    const Scenario empty = {.name = name ? experiment_keep_text(experiment, name) : NULL};
    ARRAY_PUSH(experiment->scenarios, empty);
    Scenario *scenario = &experiment->scenarios.items[experiment->scenarios.count - 1];
    experiment->has_names |= name != NULL;
    experiment_set_parameters(experiment, scenario, parameters, count);
    return scenario;
}

void experiment_set_parameters(Experiment *experiment, Scenario *scenario,
                               const NamedValue *parameters, size_t count) {
    const Scenario *first = experiment->scenarios.items;
    NamedValue *kept = arena_allocate(&experiment->storage, count, sizeof *kept);
    for (size_t i = 0; i < count; i++) {
        const char *known = i < first->parameters.count ? first->parameters.items[i].name : NULL;
        kept[i] = parameters[i];
        kept[i].name = known && strcmp(known, parameters[i].name) == 0
                           ? known
                           : experiment_keep_text(experiment, parameters[i].name);
        if (parameters[i].member)
            kept[i].member = experiment_keep_text(experiment, parameters[i].member);
    }
    scenario->parameters.items = kept;
    scenario->parameters.count = count;
}

bool experiment_has_time_table(const Experiment *experiment, const char *table) {
    const size_t length = strcspn(table, "[");
    for (size_t i = 0; i < experiment->time_tables.count; i++) {
        const char *known = experiment->time_tables.items[i];
        if (strncmp(known, table, length) == 0 && known[length] == '\0')
            return true;
    }
    return false;
}

void experiment_add_time_table(Experiment *experiment, const char *table) {
    if (!experiment_has_time_table(experiment, table))
        ARRAY_PUSH(experiment->time_tables,
                   arena_copy_text(&experiment->storage, table, strcspn(table, "[")));
}

void experiment_set_timelines(Experiment *experiment, Scenario *scenario,
                              const Timelines *timelines) {
    Timeline *kept = arena_allocate(&experiment->storage, timelines->count, sizeof *kept);
    for (size_t i = 0; i < timelines->count; i++) {
        kept[i] = timelines->items[i];
        kept[i].name = experiment_keep_text(experiment, kept[i].name);
        kept[i].means = arena_allocate(&experiment->storage, kept[i].count, sizeof(double));
        memcpy(kept[i].means, timelines->items[i].means, kept[i].count * sizeof(double));
    }
    scenario->timelines = (Timelines){kept, timelines->count, timelines->count, timelines->omitted};
}

static size_t bytes_of_figures(const Scenario *scenario, const RunRecord *run) {
    return run->figures ? scenario->shape->count * sizeof(Value) + BLOCK_OVERHEAD : 0;
}

/* The list grows in small steps, since all scenarios take theirs in the same round. */
void experiment_adopt_run(Experiment *experiment, Scenario *scenario, RunRecord run) {
    if (scenario->runs.count == scenario->runs.capacity) {
        const size_t step = scenario->runs.capacity / GROWTH_DIVISOR + 1;
        scenario->runs.capacity += step;
        scenario->runs.items =
            memory_resize(scenario->runs.items, scenario->runs.capacity, sizeof run);
        experiment->run_bytes += step * sizeof run;
    }
    scenario->runs.items[scenario->runs.count++] = run;
    experiment->run_bytes += bytes_of_figures(scenario, &run);
    if (scenario->runs.count > experiment->most_runs)
        experiment->most_runs = scenario->runs.count;
}

void experiment_release_run(Experiment *experiment, const Scenario *scenario, RunRecord *run) {
    experiment->run_bytes -= bytes_of_figures(scenario, run);
    free(run->figures);
    run->figures = NULL;
}

void experiment_add_lost_run(Experiment *experiment, Scenario *scenario, int64_t replication) {
    experiment_adopt_run(experiment, scenario,
                         (RunRecord){.replication = replication, .is_lost = true});
}

/* Frees the values. */
static Value *gather(Value *values, const size_t *sources, size_t count) {
    Value *gathered = memory_allocate(count, sizeof *gathered);
    for (size_t i = 0; i < count; i++)
        gathered[i] = values[sources[i]];
    free(values);
    return gathered;
}

static int compare_positions(const void *first, const void *second) {
    const size_t a = *(const size_t *)first;
    const size_t b = *(const size_t *)second;
    return (a > b) - (a < b);
}

/* What is kept stays in the order of a run, in which JSON can nest it. */
static struct Projection project_chosen(Experiment *experiment, const Figure *figures,
                                        size_t count) {
    const Provenance *provenance = &experiment->provenance;
    const Positions chosen =
        figures_chosen(figures, count, provenance->figures, provenance->figure_count);
    size_t *sources = arena_allocate(&experiment->storage, chosen.count, sizeof *sources);
    uint32_t *ids = memory_allocate(chosen.count, sizeof *ids);
    for (size_t i = 0; i < chosen.count; i++)
        sources[i] = chosen.items[i];
    qsort(sources, chosen.count, sizeof *sources, compare_positions);
    for (size_t i = 0; i < chosen.count; i++)
        ids[i] = figure_table_enter(&experiment->table, &figures[sources[i]]);
    const Shape *shape = figure_table_shape(&experiment->table, ids, chosen.count);
    free(chosen.items);
    free(ids);
    return (struct Projection){count, shape, sources};
}

static struct Projection project(Experiment *experiment, const Results *results) {
    if (provenance_keeps_all(&experiment->provenance) || experiment->is_one_run) {
        const Shape *shape = figure_table_shape_of(&experiment->table, results);
        return (struct Projection){shape->count, shape, NULL};
    }
    FigureList list = figure_list_of(results);
    const struct Projection projection =
        project_chosen(experiment, list.figures.items, list.figures.count);
    figure_list_free(&list);
    return projection;
}

typedef struct {
    uint64_t hash;
    size_t count;
    const char *item;
} Fingerprint;

static void add_to_fingerprint(void *context, const Figure *figure, Value value) {
    Fingerprint *print = context;
    (void)value;
    if (figure->item != print->item)
        print->hash = hash_bytes(print->hash, figure->item, strlen(figure->item) + 1);
    if (figure->kind == FIGURE_BIN && !isnan(figure->upper))
        print->hash = hash_mix(print->hash ^ (uint64_t)(Value){.real = figure->upper}.integer);
    else if (figure->kind == FIGURE_FURTHER || figure->kind == FIGURE_PERIODIC)
        print->hash = hash_bytes(print->hash, figure->key, strlen(figure->key) + 1);
    print->hash = hash_add(print->hash, (char)figure->type);
    print->item = figure->item;
    print->count++;
}

/* Names are spelled out and matched only for the first results of each kind. */
static struct Projection projection_of(Experiment *experiment, const Results *results) {
    Fingerprint print = {HASH_START, 0, NULL};
    figures_visit(results, add_to_fingerprint, &print);
    for (size_t probe = 0, i;
         hash_index_next(&experiment->projection_index, print.hash, &probe, &i);)
        if (experiment->projections.items[i].count == print.count)
            return experiment->projections.items[i];
    const struct Projection projection = project(experiment, results);
    hash_index_add(&experiment->projection_index, print.hash, experiment->projections.count);
    ARRAY_PUSH(experiment->projections, projection);
    return projection;
}

static Value *keep_figures(Experiment *experiment, Scenario *scenario, const Results *results) {
    const struct Projection projection = projection_of(experiment, results);
    if (!scenario->shape) {
        scenario->shape = projection.shape;
        for (size_t i = 0; i < results->tables.count; i++)
            if (results->tables.items[i].holds_times)
                experiment_add_time_table(experiment, results->tables.items[i].name);
        experiment_set_parameters(experiment, scenario, results->parameters.items,
                                  results->parameters.count);
    }
    if (scenario->shape != projection.shape)
        return NULL;
    if (results->timelines.count > 0 && !projection.sources)
        experiment_set_timelines(experiment, scenario, &results->timelines);
    Value *values = memory_allocate(projection.count, sizeof *values);
    figures_pack(results, values);
    return projection.sources ? gather(values, projection.sources, projection.shape->count)
                              : values;
}

bool experiment_copy_run(Experiment *experiment, Scenario *scenario, int64_t replication,
                         const Results *results) {
    RunRecord run = {.replication = replication,
                     .ending = results->ending,
                     .errors = results->errors,
                     .statistics_start = results->statistics_start};
    run.figures =
        results_have_started(results) ? keep_figures(experiment, scenario, results) : NULL;
    if (run.figures) {
        run.time = results->time;
        run.moves = results->moves;
    }
    experiment_adopt_run(experiment, scenario, run);
    return run.figures || !results_have_started(results);
}

bool experiment_add_run(Experiment *experiment, Scenario *scenario, int64_t replication,
                        Results *results) {
    const bool fits = experiment_copy_run(experiment, scenario, replication, results);
    results_free(results);
    return fits;
}

void experiment_reshape(Experiment *experiment, Scenario *scenario, const Shape *shape,
                        const size_t *sources) {
    for (size_t i = 0; i < scenario->runs.count; i++) {
        RunRecord *run = &scenario->runs.items[i];
        if (!run->figures)
            continue;
        run->figures = gather(run->figures, sources, shape->count);
        experiment->run_bytes -= (scenario->shape->count - shape->count) * sizeof(Value);
    }
    scenario->shape = shape;
}

bool experiment_retype(Experiment *experiment, uint32_t figure, Type type) {
    Figure *entry = &experiment->table.figures.items[figure];
    bool is_exact = true;
    for (size_t i = 0; entry->type != type && i < experiment->scenarios.count; i++) {
        const Scenario *scenario = &experiment->scenarios.items[i];
        const size_t position = shape_position(scenario->shape, entry->column);
        for (size_t run = 0; position != NO_FIGURE && run < scenario->runs.count; run++)
            if (scenario->runs.items[run].figures)
                is_exact &=
                    convert_value(&scenario->runs.items[run].figures[position], entry->type, type);
    }
    entry->type = type;
    return is_exact;
}

void experiment_narrow(Experiment *experiment) {
    if (provenance_keeps_all(&experiment->provenance))
        return;
    struct Projection *by_shape = memory_allocate(experiment->table.shapes.count, sizeof *by_shape);
    for (size_t i = 0; i < experiment->scenarios.count; i++) {
        Scenario *scenario = &experiment->scenarios.items[i];
        scenario->timelines = (Timelines){0};
        if (!scenario->shape)
            continue;
        struct Projection *projection = &by_shape[scenario->shape->number];
        if (!projection->shape) {
            Figure *figures = shape_copy_figures(&experiment->table, scenario->shape);
            *projection = project_chosen(experiment, figures, scenario->shape->count);
            free(figures);
        }
        if (projection->shape != scenario->shape)
            experiment_reshape(experiment, scenario, projection->shape, projection->sources);
    }
    free(by_shape);
}

size_t experiment_bytes(const Experiment *experiment) {
    return experiment->run_bytes + ARRAY_BYTES(experiment->scenarios) +
           ARRAY_BYTES(experiment->projections) + hash_index_bytes(&experiment->projection_index) +
           figure_table_bytes(&experiment->table) + arena_bytes(&experiment->storage);
}

size_t experiment_growth_bytes(const Experiment *experiment) {
    return experiment->most_runs / GROWTH_DIVISOR * sizeof(RunRecord) +
           arena_growth_bytes(&experiment->storage) +
           arena_growth_bytes(&experiment->table.storage);
}

void experiment_free(Experiment *experiment) {
    for (size_t i = 0; i < experiment->scenarios.count; i++) {
        Scenario *scenario = &experiment->scenarios.items[i];
        for (size_t run = 0; run < scenario->runs.count; run++)
            free(scenario->runs.items[run].figures);
        free(scenario->runs.items);
    }
    free(experiment->scenarios.items);
    free(experiment->swept.items);
    free(experiment->time_tables.items);
    free(experiment->projections.items);
    hash_index_free(&experiment->projection_index);
    figure_table_free(&experiment->table);
    arena_free(&experiment->storage);
    *experiment = (Experiment){0};
}
