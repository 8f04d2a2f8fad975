/* The JSON of an experiment. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "writer.h"

static void write_timelines(JsonWriter *w, TimeUnit unit, const Timelines *timelines) {
    json_open(w, "timelines", '{', JSON_TALL);
    json_put_integer(w, "omitted", (int64_t)timelines->omitted);
    json_open(w, "series", '[', JSON_TALL);
    for (size_t i = 0; i < timelines->count; i++) {
        const Timeline *timeline = &timelines->items[i];
        json_open(w, NULL, '{', JSON_FLAT);
        json_put_string(w, "name", timeline->name);
        assert((size_t)timeline->kind < COUNT_OF(timeline_keys));
        json_put_string(w, "kind", timeline_keys[timeline->kind]);
        json_put_time(w, "span", unit, timeline->span);
        json_put_exact(w);
        json_open(w, "means", '[', JSON_FLAT);
        for (size_t point = 0; point < timeline->count; point++)
            json_put_real(w, NULL, timeline->means[point]);
        json_close(w, ']');
        json_close(w, '}');
    }
    json_close(w, ']');
    json_close(w, '}');
}

void json_put_summary(JsonWriter *w, const char *key, Summary summary) {
    json_open(w, key, '{', JSON_FLAT);
    json_put_integer(w, "n", summary.n);
    json_put_real(w, "mean", summary.mean);
    json_put_real(w, "stddev", summary.stddev);
    json_put_real(w, "low", summary.low);
    json_put_real(w, "high", summary.high);
    json_close(w, '}');
}

void json_put_summaries(JsonWriter *w, const char *key, const Catalog *catalog, size_t scenario,
                        Summariser *compute) {
    json_open(w, key, '{', JSON_TALL);
    for (size_t entry = 0; entry < catalog->entries.count; entry++) {
        if (catalog_position(catalog, scenario, entry) == NO_FIGURE)
            continue;
        json_put_summary(w, catalog->entries.items[entry].name, compute(catalog, scenario, entry));
    }
    json_close(w, '}');
}

static void write_failures(JsonWriter *w, const Scenario *scenario) {
    json_open(w, "failed", '[', JSON_TALL);
    for (size_t i = 0; i < scenario->runs.count; i++) {
        if (run_is_sound(&scenario->runs.items[i]))
            continue;
        json_open(w, NULL, '{', JSON_FLAT);
        json_put_integer(w, "replication", scenario->runs.items[i].replication);
        json_put_string(w, "cause", failure_of(&scenario->runs.items[i]));
        json_close(w, '}');
    }
    json_close(w, ']');
}

static void write_declaration(JsonWriter *w, Type type, const char *name, Buffer *scratch) {
    scratch->length = 0;
    assert((size_t)type < COUNT_OF(type_words));
    buffer_printf(scratch, "%s %s", type_words[type], name);
    json_put_string(w, NULL, buffer_text(scratch));
}

/* JSON has one type of number and no order of keys, so lists state both. The shapes are numbered as
 * the scenarios first use them. */
typedef struct {
    size_t *numbers; /* by Shape.number, from 1; 0 if it is not yet used */
    ARRAY(const Shape *) used;
    Buffer scratch;
} ShapeList;

static void write_shape_of(JsonWriter *w, const Scenario *scenario, ShapeList *list) {
    json_open(w, "declarations", '[', JSON_FLAT);
    for (size_t i = 0; i < scenario->parameters.count; i++)
        write_declaration(w, scenario->parameters.items[i].type, scenario->parameters.items[i].name,
                          &list->scratch);
    json_close(w, ']');
    if (!scenario->shape)
        return;
    size_t *number = &list->numbers[scenario->shape->number];
    if (*number == 0) {
        ARRAY_PUSH(list->used, scenario->shape);
        *number = list->used.count;
    }
    json_put_integer(w, "shape", (int64_t)*number - 1);
}

static void write_shapes(JsonWriter *w, const FigureTable *table, ShapeList *list) {
    json_open(w, "shapes", '[', JSON_TALL);
    for (size_t i = 0; i < list->used.count; i++) {
        json_open(w, NULL, '[', JSON_FLAT);
        for (size_t position = 0; position < list->used.items[i]->count; position++) {
            const Figure *figure = shape_figure(table, list->used.items[i], position);
            write_declaration(w, figure->type, figure->name, &list->scratch);
        }
        json_close(w, ']');
    }
    json_close(w, ']');
}

static void write_scenario(JsonWriter *w, const Catalog *catalog, size_t index, ShapeList *shapes) {
    const Experiment *experiment = catalog->experiment;
    const Scenario *scenario = &experiment->scenarios.items[index];
    json_open(w, NULL, '{', JSON_TALL);
    if (scenario->name)
        json_put_string(w, "name", scenario->name);
    json_put_parameters(w, scenario->parameters.items, scenario->parameters.count);
    json_put_exact(w);
    if (!experiment->omits_shapes)
        write_shape_of(w, scenario, shapes);
    json_put_integer(w, "replications", (int64_t)scenario_sound_runs(scenario));
    write_failures(w, scenario);
    json_put_summaries(w, "summary", catalog, index, summarise);
    if (index > 0)
        json_put_summaries(w, "difference", catalog, index, summarise_difference);
    write_timelines(w, experiment->provenance.time_unit, &scenario->timelines);
    json_open(w, "runs", '[', JSON_TALL);
    for (size_t i = 0; i < scenario->runs.count && !w->output->has_failed; i++)
        if (!scenario->runs.items[i].is_lost)
            json_put_kept_run(w, experiment, scenario, &scenario->runs.items[i]);
    json_close(w, ']');
    json_close(w, '}');
}

void json_write_experiment(const Catalog *catalog, Output *output) {
    const Experiment *experiment = catalog->experiment;
    ShapeList shapes = {.numbers = memory_allocate(experiment->table.shapes.count, sizeof(size_t))};
    JsonWriter w = json_start(output);
    json_put_identity(&w, &experiment->provenance);
    json_put_settings(&w, &experiment->provenance);
    json_put_exact(&w);
    if (experiment->provenance.data == 0)
        json_put_real(&w, "data", NAN);
    else
        json_put_hash(&w, "data", experiment->provenance.data);
    json_put_findings(&w, catalog);
    json_put_texts(&w, "sweep", experiment->swept.items, experiment->swept.count);
    if (experiment->time_tables.count > 0)
        json_put_texts(&w, "time_tables", experiment->time_tables.items,
                       experiment->time_tables.count);
    json_open(&w, "scenarios", '[', JSON_TALL);
    for (size_t i = 0; i < experiment->scenarios.count && !output->has_failed; i++)
        write_scenario(&w, catalog, i, &shapes);
    json_close(&w, ']');
    if (!experiment->omits_shapes)
        write_shapes(&w, &experiment->table, &shapes);
    json_finish(&w);
    free(shapes.numbers);
    free(shapes.used.items);
    buffer_free(&shapes.scratch);
}
