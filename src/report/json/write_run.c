/* The JSON of one run. */
#include <assert.h>
#include <inttypes.h>
#include <math.h>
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

/* Beside the numbers, so that every parameter stays one that a script can compute with. */
static void write_members(JsonWriter *w, const NamedValue *parameters, size_t count) {
    bool is_open = false;
    for (size_t i = 0; i < count; i++) {
        if (!parameters[i].member)
            continue;
        if (!is_open)
            json_open(w, "members", '{', JSON_FLAT);
        is_open = true;
        json_put_string(w, parameters[i].name, parameters[i].member);
    }
    if (is_open)
        json_close(w, '}');
}

void json_put_parameters(JsonWriter *w, const NamedValue *parameters, size_t count) {
    json_open(w, "parameters", '{', JSON_FLAT);
    for (size_t i = 0; i < count; i++) {
        write_marked(w, parameters[i].name, parameters[i].type, parameters[i].value);
        if (parameters[i].type == TYPE_INTEGER && json_is_wide(parameters[i].value.integer))
            buffer_add_integer(json_note_exact(w, "parameters.", parameters[i].name),
                               parameters[i].value.integer);
    }
    json_close(w, '}');
    write_members(w, parameters, count);
}

/* Nests the figures of a run, which come in their order, into sections, items and bins. */
typedef struct {
    JsonWriter *w;
    const Section *section; /* the open one, or NULL before the first */
    const char *item;       /* the open one, or NULL */
    bool has_open_bins;
    bool lists_empty_bins; /* with --figures, an empty list would wrongly say that there are none */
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

/* Writes the sections in between as empty, but leaves out "figures" if none is declared. */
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

void json_put_identity(JsonWriter *w, const Provenance *provenance) {
    json_put_integer(w, "schema", JSON_SCHEMA);
    json_put_string(w, "model", provenance->model);
    json_put_string(w, "dialect", provenance->dialect == DIALECT_ATLAS ? "atlas" : "sol");
    if (provenance->time_unit != TIME_UNIT_NONE)
        json_put_string(w, "time_unit", time_unit_name(provenance->time_unit));
    buffer_printf(json_put(w, "seed"), "%" PRIu64, provenance->seed);
    if (provenance->seed > INT64_MAX || json_is_wide((int64_t)provenance->seed))
        buffer_printf(json_note_exact(w, "", "seed"), "%" PRIu64, provenance->seed);
}

void json_put_settings(JsonWriter *w, const Provenance *provenance) {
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
    if (provenance->cycle > 0)
        json_put_time(w, "cycle", provenance->time_unit, provenance->cycle);
    if (provenance->start.is_given) {
        Buffer start = {0};
        add_moment(&start, provenance->start.microseconds, provenance->start.has_date, 'T');
        json_put_string(w, "start", buffer_text(&start));
        buffer_free(&start);
    }
    if (provenance->figure_count > 0)
        json_put_texts(w, "figures", provenance->figures, provenance->figure_count);
    json_close(w, '}');
    if (provenance->array_data != 0)
        json_put_hash(w, "array_data", provenance->array_data);
}

static void write_run_header(JsonWriter *w, const Provenance *provenance, const RunRecord *run,
                             const NamedValue *parameters, size_t parameter_count) {
    json_put_identity(w, provenance);
    json_put_integer(w, "replication", run->replication);
    json_put_parameters(w, parameters, parameter_count);
    json_put_settings(w, provenance);
    assert((size_t)run->ending < COUNT_OF(ending_keys));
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

void json_put_kept_run(JsonWriter *w, const Experiment *experiment, const Scenario *scenario,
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
