/* Results as JSON. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "writer.h"

/* Nothing else in a run tells a variable's type, so a real one always has a point or an exponent.
 */
static void write_marked(JsonWriter *w, const char *name, Type type, Value value) {
    if (type == TYPE_REAL)
        buffer_add_marked_real(json_put(w, name), value.real);
    else
        json_put_integer(w, name, value.integer);
}

static void write_parameters(JsonWriter *w, const NamedValue *parameters, size_t count) {
    json_open(w, "parameters", '{', JSON_FLAT);
    for (size_t i = 0; i < count; i++) {
        write_marked(w, parameters[i].name, parameters[i].type, parameters[i].value);
        if (parameters[i].type == TYPE_INTEGER && json_is_wide(parameters[i].value.integer))
            add_named_value(&parameters[i], json_note_exact(w, "parameters.", parameters[i].name));
    }
    json_close(w, '}');
}

/* Nests the figures of a run, which come in their order, into sections, items and bins. */
typedef struct {
    JsonWriter *w;
    const Section *section; /* the open one, or NULL before the first */
    const char *item;       /* the open one, or NULL */
    bool has_open_bins;
    bool lists_empty_bins; /* where figures are chosen, an empty list would claim too much */
} Nester;

static void close_item(Nester *n) {
    if (n->item && !n->has_open_bins && n->lists_empty_bins &&
        n->section == &sections[SECTION_TABLES]) {
        json_open(n->w, "bins", '[', JSON_FLAT);
        n->has_open_bins = true;
    }
    if (n->has_open_bins)
        json_close(n->w, ']');
    if (n->item)
        json_close(n->w, '}');
    n->item = NULL;
    n->has_open_bins = false;
}

/* Those on the way stay empty; but only a model that declares figures has that section. */
static void move_to_section(Nester *n, const Section *section) {
    while (n->section != section) {
        close_item(n);
        if (n->section)
            json_close(n->w, '}');
        n->section = n->section
                         ? n->section + 1
                         : &sections[section == &sections[SECTION_FIGURES] ? SECTION_FIGURES
                                                                           : SECTION_VARIABLES];
        json_open(n->w, n->section->key, '{', JSON_TALL);
    }
}

static void write_bin(Nester *n, double upper, int64_t count) {
    if (!n->has_open_bins)
        json_open(n->w, "bins", '[', JSON_FLAT);
    n->has_open_bins = true;
    json_open(n->w, NULL, '{', JSON_FLAT);
    json_put_real(n->w, "upper", upper);
    json_put_integer(n->w, "count", count);
    json_close(n->w, '}');
}

static void write_figure(void *context, const Figure *figure, Value value) {
    Nester *n = context;
    if (!figure->section)
        return;
    move_to_section(n, figure->section);
    if (figure->section->fields[0].key && (!n->item || strcmp(n->item, figure->item) != 0)) {
        close_item(n);
        json_open(n->w, figure->item, '{', JSON_FLAT);
        n->item = figure->item;
    }
    const char *key = figure->key ? figure->key : figure->item;
    if (figure->kind == FIGURE_BIN)
        write_bin(n, figure->upper, value.integer);
    else if (figure->type == TYPE_INTEGER || figure->section == &sections[SECTION_VARIABLES])
        write_marked(n->w, key, figure->type, value);
    else
        json_put_real(n->w, key, value.real);
    if (figure->type == TYPE_INTEGER && json_is_wide(value.integer)) {
        Buffer name = {0};
        figure_add_name(figure, &name);
        buffer_add_integer(json_note_exact(n->w, "", buffer_text(&name)), value.integer);
        buffer_free(&name);
    }
}

static void end_figures(Nester *n) {
    move_to_section(n, &sections[SECTION_COUNT - 1]);
    close_item(n);
    json_close(n->w, '}');
    json_put_exact(n->w);
}

static void write_timelines(JsonWriter *w, TimeUnit unit, const Timelines *timelines) {
    json_open(w, "timelines", '{', JSON_TALL);
    json_put_integer(w, "omitted", (int64_t)timelines->omitted);
    json_open(w, "series", '[', JSON_TALL);
    for (size_t i = 0; i < timelines->count; i++) {
        const Timeline *timeline = &timelines->items[i];
        json_open(w, NULL, '{', JSON_FLAT);
        json_put_string(w, "name", timeline->name);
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

static void write_identity(JsonWriter *w, const Provenance *provenance) {
    json_put_integer(w, "schema", JSON_SCHEMA);
    json_put_string(w, "model", provenance->model);
    json_put_string(w, "dialect", provenance->dialect == DIALECT_ATLAS ? "atlas" : "sol");
    if (provenance->time_unit != TIME_UNIT_NONE)
        json_put_string(w, "time_unit", time_unit_name(provenance->time_unit));
    buffer_printf(json_put(w, "seed"), "%" PRIu64, provenance->seed);
    if (provenance->seed > INT64_MAX || json_is_wide((int64_t)provenance->seed))
        buffer_printf(json_note_exact(w, "", "seed"), "%" PRIu64, provenance->seed);
}

static void write_texts(JsonWriter *w, const char *key, const Text *texts, size_t count) {
    json_open(w, key, '[', JSON_FLAT);
    for (size_t i = 0; i < count; i++)
        json_put_string(w, NULL, texts[i]);
    json_close(w, ']');
}

static void write_settings(JsonWriter *w, const Provenance *provenance) {
    json_put_hash(w, "checksum", provenance->checksum);
    json_open(w, "settings", '{', JSON_FLAT);
    if (provenance->until == NO_TIME_LIMIT)
        json_put_real(w, "until", NAN);
    else
        json_put_time(w, "until", provenance->time_unit, provenance->until);
    json_put_time(w, "warmup", provenance->time_unit, provenance->warmup);
    json_put_string(w, "on_error", provenance->continues_after_errors ? "continue" : "stop");
    json_put_string(w, "wake", provenance->wakes_all ? "all" : "checked");
    if (provenance->period > 0)
        json_put_time(w, "period", provenance->time_unit, provenance->period);
    if (provenance->figure_count > 0)
        write_texts(w, "figures", provenance->figures, provenance->figure_count);
    json_close(w, '}');
    if (provenance->array_data != 0)
        json_put_hash(w, "array_data", provenance->array_data);
}

static void write_run_header(JsonWriter *w, const Provenance *provenance, const RunRecord *run,
                             const NamedValue *parameters, size_t parameter_count) {
    write_identity(w, provenance);
    json_put_integer(w, "replication", run->replication);
    write_parameters(w, parameters, parameter_count);
    write_settings(w, provenance);
    json_put_string(w, "end", ending_keys[run->ending]);
    json_put_integer(w, "errors", run->errors);
    json_put_time(w, "time", provenance->time_unit, run->time);
    json_put_time(w, "statistics_start", provenance->time_unit, run->statistics_start);
    json_put_integer(w, "moves", run->moves);
}

void json_write_run(const Provenance *provenance, const Results *results, Output *output) {
    const RunRecord run = {1,
                           false,
                           results->ending,
                           results->errors,
                           results->statistics_start,
                           results->time,
                           results->moves,
                           NULL};
    JsonWriter w = json_start(output);
    Nester nester = {.w = &w, .lists_empty_bins = true};
    write_run_header(&w, provenance, &run, results->parameters.items, results->parameters.count);
    figures_visit(results, write_figure, &nester);
    end_figures(&nester);
    json_finish(&w);
}

static void write_kept_run(JsonWriter *w, const Experiment *experiment, const Scenario *scenario,
                           const RunRecord *run) {
    const bool keeps_all = provenance_keeps_all(&experiment->provenance);
    Nester nester = {.w = w, .lists_empty_bins = keeps_all};
    json_open(w, NULL, '{', JSON_FLAT);
    write_run_header(w, &experiment->provenance, run, scenario->parameters.items,
                     run->figures ? scenario->parameters.count : 0);
    if (!run->figures && !keeps_all)
        buffer_add_text(json_put(w, "started"), "false");
    for (size_t i = 0; run->figures && i < scenario->shape->count; i++)
        write_figure(&nester, shape_figure(&experiment->table, scenario->shape, i),
                     run->figures[i]);
    end_figures(&nester);
    json_close(w, '}');
}

static void write_summaries(JsonWriter *w, const char *key, const Catalog *catalog, size_t scenario,
                            Summariser *compute) {
    json_open(w, key, '{', JSON_TALL);
    for (size_t entry = 0; entry < catalog->entries.count; entry++) {
        if (catalog_position(catalog, scenario, entry) == NO_FIGURE)
            continue;
        const Summary summary = compute(catalog, scenario, entry);
        json_open(w, catalog->entries.items[entry].name, '{', JSON_FLAT);
        json_put_integer(w, "n", summary.n);
        json_put_real(w, "mean", summary.mean);
        json_put_real(w, "stddev", summary.stddev);
        json_put_real(w, "low", summary.low);
        json_put_real(w, "high", summary.high);
        json_close(w, '}');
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
    write_parameters(w, scenario->parameters.items, scenario->parameters.count);
    json_put_exact(w);
    if (!experiment->omits_shapes)
        write_shape_of(w, scenario, shapes);
    json_put_integer(w, "replications", (int64_t)scenario_sound_runs(scenario));
    write_failures(w, scenario);
    write_summaries(w, "summary", catalog, index, summarise);
    if (index > 0)
        write_summaries(w, "difference", catalog, index, summarise_difference);
    write_timelines(w, experiment->provenance.time_unit, &scenario->timelines);
    json_open(w, "runs", '[', JSON_TALL);
    for (size_t i = 0; i < scenario->runs.count && !w->output->has_failed; i++)
        if (!scenario->runs.items[i].is_lost)
            write_kept_run(w, experiment, scenario, &scenario->runs.items[i]);
    json_close(w, ']');
    json_close(w, '}');
}

void json_write_experiment(const Catalog *catalog, Output *output) {
    const Experiment *experiment = catalog->experiment;
    ShapeList shapes = {.numbers = memory_allocate(experiment->table.shapes.count, sizeof(size_t))};
    JsonWriter w = json_start(output);
    write_identity(&w, &experiment->provenance);
    write_settings(&w, &experiment->provenance);
    json_put_exact(&w);
    if (experiment->provenance.data == 0)
        json_put_real(&w, "data", NAN);
    else
        json_put_hash(&w, "data", experiment->provenance.data);
    write_texts(&w, "sweep", experiment->swept.items, experiment->swept.count);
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
