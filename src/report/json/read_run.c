/* The JSON of one run, into the experiment that is being read. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"
#include "sol/support/bounds.h"
#include "sol/support/moment.h"

static void check_schema(Reader *r, const Json *schema) {
    const int64_t version = json_integer(r, schema, "schema", 1, INT64_MAX);
    if (version != JSON_SCHEMA)
        json_fail(&r->scanner, schema->line,
                  "\"schema\" is version %" PRId64
                  ", and this release reads version %d: use a newer sol",
                  version, JSON_SCHEMA);
}

static TimeUnit read_time_unit(Reader *r, const Json *object) {
    const Json *name = json_member(object, "time_unit");
    const TimeUnit unit = name ? time_unit_named(json_string(r, name)) : TIME_UNIT_NONE;
    if (name && unit == TIME_UNIT_NONE)
        json_complain(r, name, name->key, "is none of the words it can be");
    return unit;
}

static Epoch read_start(Reader *r, const Json *start) {
    Moment moment;
    Epoch epoch = {0};
    if (start &&
        !(moment_read(json_string(r, start), &moment) && epoch_from_moment(&moment, &epoch)))
        json_complain(r, start, start->key, "is neither a date nor a time of day");
    return epoch;
}

static void read_settings(Reader *r, const Json *settings, Arena *arena, Provenance *provenance) {
    static const char *const on_errors[] = {"stop", "continue"};
    static const char *const wakes[] = {"checked", "all"};
    const TimeUnit unit = provenance->time_unit;
    const Json *until = json_need(r, settings, "until");
    const Json *period = json_member(settings, "period");
    const Json *cycle = json_member(settings, "cycle");
    const Json *figures = json_member(settings, "figures");
    provenance->until = until->kind == JSON_NULL ? NO_TIME_LIMIT : json_ticks(r, until, unit);
    provenance->warmup = json_ticks(r, json_need(r, settings, "warmup"), unit);
    provenance->period = period ? json_ticks(r, period, unit) : 0;
    provenance->cycle = cycle ? json_ticks(r, cycle, unit) : 0;
    if (cycle && (provenance->period <= 0 || provenance->cycle < provenance->period ||
                  provenance->cycle % provenance->period != 0))
        json_complain(r, cycle, cycle->key, "must be a whole number of periods");
    provenance->start = read_start(r, json_member(settings, "start"));
    provenance->continues_after_errors =
        json_word(r, json_need(r, settings, "on_error"), on_errors, COUNT_OF(on_errors));
    provenance->wakes_all = json_word(r, json_need(r, settings, "wake"), wakes, COUNT_OF(wakes));
    const Json *pattern = figures ? json_first(r, figures, JSON_ARRAY) : NULL;
    Text *patterns = arena_allocate(arena, json_length(pattern), sizeof *patterns);
    for (; pattern; pattern = pattern->next)
        patterns[provenance->figure_count++] = json_string(r, pattern);
    provenance->figures = patterns;
}

Provenance json_read_provenance(Reader *r, const Json *object, Arena *arena) {
    static const char *const dialects[] = {[DIALECT_SOL] = "sol", [DIALECT_ATLAS] = "atlas"};
    json_use_exact(r, object);
    check_schema(r, json_need(r, object, "schema"));
    Provenance provenance = {.model = json_string(r, json_need(r, object, "model"))};
    provenance.dialect =
        (Dialect)json_word(r, json_need(r, object, "dialect"), dialects, COUNT_OF(dialects));
    provenance.time_unit = read_time_unit(r, object);
    provenance.seed = json_unsigned(r, json_need(r, object, "seed"), "seed");
    provenance.checksum = json_hash(r, json_need(r, object, "checksum"));
    read_settings(r, json_need(r, object, "settings"), arena, &provenance);
    const Json *arrays = json_member(object, "array_data");
    provenance.array_data = arrays ? json_hash(r, arrays) : 0;
    return provenance;
}

static void read_members(Reader *r, const Json *members, NamedValue *parameters, size_t count) {
    const Scenario given = {.parameters = {parameters, count}};
    size_t guess = 0;
    for (const Json *member = json_first(r, members, JSON_OBJECT); member && !r->scanner.has_failed;
         member = member->next) {
        NamedValue *parameter = scenario_parameter(&given, member->key, guess);
        if (!parameter || json_string(r, member)[0] == '\0') {
            json_complain(r, member, member->key, "must be a parameter, and name its member");
            return;
        }
        parameter->member = json_string(r, member);
        guess = (size_t)(parameter - parameters);
    }
}

NamedValue *json_read_parameters(Reader *r, const Json *object, Arena *arena, size_t *count) {
    const Json *member = json_first(r, json_need(r, object, "parameters"), JSON_OBJECT);
    NamedValue *parameters = arena_allocate(arena, json_length(member), sizeof *parameters);
    Buffer path = {0};
    json_use_exact(r, object);
    for (*count = 0; member; member = member->next) {
        path.length = 0;
        buffer_printf(&path, "parameters.%s", member->key);
        parameters[(*count)++] = json_number(r, member, buffer_text(&path));
    }
    buffer_free(&path);
    const Json *members = json_member(object, "members");
    if (members)
        read_members(r, members, parameters, *count);
    return parameters;
}

/* The figures of a run as they come. */
typedef struct {
    Reader *r;
    bool may_lack_any; /* figures were chosen */
    FigureIds ids;
    ARRAY(Value) values;
} Collector;

static const Figure *enter(Collector *c, const Figure *figure) {
    FigureTable *table = &c->r->experiment->table;
    const uint32_t id = figure_table_enter(table, figure);
    ARRAY_PUSH(c->ids, id);
    return &table->figures.items[id];
}

/* A figure is real once any run has shown it to be: a real variable may be spelled `1`. */
static void add_value(Collector *c, Type type, Value value) {
    Experiment *experiment = c->r->experiment;
    const uint32_t id = c->ids.items[c->ids.count - 1];
    if (type == TYPE_REAL)
        experiment_retype(experiment, id, TYPE_REAL);
    convert_value(&value, type, experiment->table.figures.items[id].type);
    ARRAY_PUSH(c->values, value);
}

static void add_figure(void *collector, const Figure *figure, Value value) {
    enter(collector, figure);
    add_value(collector, figure->type, value);
}

static void read_figure(Collector *c, const Figure *figure, const Json *value) {
    const char *path = enter(c, figure)->name;
    if (figure->section == &sections[SECTION_VARIABLES]) {
        const NamedValue named = json_number(c->r, value, path);
        add_value(c, named.type, named.value);
    } else if (figure->type == TYPE_REAL) {
        add_value(c, TYPE_REAL, (Value){.real = json_real(c->r, value)});
    } else {
        add_value(c, TYPE_INTEGER,
                  (Value){.integer = json_integer(c->r, value, path, 0, INT64_MAX)});
    }
}

static const Json *part_of(const Collector *c, const Json *object, const char *key) {
    return c->may_lack_any ? json_member(object, key) : json_need(c->r, object, key);
}

static void read_bins(Collector *c, const Json *bins, Figure figure) {
    const Json *first = json_first(c->r, bins, JSON_ARRAY);
    for (const Json *bin = first; bin; bin = bin->next) {
        figure.upper = json_real(c->r, json_need(c->r, bin, "upper"));
        if (isnan(figure.upper) ? bin->next != NULL : !bin->next && !c->may_lack_any)
            json_complain(c->r, bin, "upper", "must be null in the last bin, and there only");
        read_figure(c, &figure, json_need(c->r, bin, "count"));
    }
    if (first && !first->next && !c->may_lack_any)
        json_complain(c->r, bins, "bins", "must hold two bins or more, or none");
}

static void read_item(Collector *c, const Section *section, const Json *item) {
    Figure figure = {.section = section, .item = item->key};
    const Json *first = section->fields[0].key ? json_first(c->r, item, JSON_OBJECT) : NULL;
    for (const Field *field = section->fields; field < section->fields + section->field_count;
         field++) {
        const Json *value = field->key ? part_of(c, item, field->key) : item;
        figure.key = field->key;
        figure.type = field->type;
        if (value)
            read_figure(c, &figure, value);
    }
    for (const Json *member = first; member; member = member->next)
        if (figure_take_further_key(&figure, member->key))
            read_figure(c, &figure, member);
    const Json *bins = section == &sections[SECTION_TABLES] ? part_of(c, item, "bins") : NULL;
    if (bins)
        read_bins(c, bins, (Figure){.section = section, .item = item->key, .kind = FIGURE_BIN});
}

static void read_sections(Collector *c, const Json *run) {
    for (const Section *section = sections; section < sections + SECTION_COUNT; section++) {
        const Json *items = section == &sections[SECTION_FIGURES]
                                ? json_member(run, section->key)
                                : json_need(c->r, run, section->key);
        for (const Json *item = items ? json_first(c->r, items, JSON_OBJECT) : NULL;
             item && !c->r->scanner.has_failed; item = item->next)
            read_item(c, section, item);
    }
}

/* Only the bins of a table can share a path. */
static void refuse_doubled_keys(Reader *r, const Json *run, const Shape *shape) {
    for (size_t i = 0; i < shape->count; i++) {
        const Figure *figure = shape_figure(&r->experiment->table, shape, i);
        if (figure->kind != FIGURE_BIN && shape_position(shape, figure->column) != i)
            json_complain(r, run, figure->name, "is there twice");
    }
}

/* In the order of the scenario's first run. */
static Value *arrange(Collector *c, const Json *run, Scenario *scenario) {
    FigureTable *table = &c->r->experiment->table;
    const size_t known_shapes = table->shapes.count;
    const Shape *shape = figure_table_shape(table, c->ids.items, c->ids.count);
    if (table->shapes.count > known_shapes)
        refuse_doubled_keys(c->r, run, shape);
    scenario->shape = scenario->shape ? scenario->shape : shape;
    size_t *sources = shape == scenario->shape ? NULL : shape_permutation(shape, scenario->shape);
    if (shape != scenario->shape && !sources) {
        json_complain(c->r, run, "runs", "must all have the same figures");
        return NULL;
    }
    Value *figures = memory_allocate(shape->count, sizeof *figures);
    for (size_t i = 0; i < shape->count; i++)
        figures[i] = c->values.items[sources ? sources[i] : i];
    free(sources);
    return figures;
}

static bool has_started(const Collector *c, const Json *run) {
    const Json *started = json_member(run, "started");
    if (c->may_lack_any)
        return !started || started->kind != JSON_FALSE;
    return json_first(c->r, json_need(c->r, run, "processes"), JSON_OBJECT) != NULL;
}

TimeUnit json_read_run(Reader *r, const Json *run, Arena *arena) {
    Experiment *experiment = r->experiment;
    Scenario *scenario = &experiment->scenarios.items[experiment->scenarios.count - 1];
    const Provenance provenance = json_read_provenance(r, run, arena);
    const TimeUnit unit = provenance.time_unit;
    Collector c = {.r = r, .may_lack_any = !provenance_keeps_all(&provenance)};
    RunRecord record = {
        .replication = json_integer(r, json_need(r, run, "replication"), "", 1, MAX_REPLICATION)};
    record.ending =
        (Ending)json_word(r, json_need(r, run, "end"), ending_keys, COUNT_OF(ending_keys));
    record.errors = json_integer(r, json_need(r, run, "errors"), "errors", 0, INT64_MAX);
    record.statistics_start = json_ticks(r, json_need(r, run, "statistics_start"), unit);
    if (has_started(&c, run)) {
        record.time = json_ticks(r, json_need(r, run, "time"), unit);
        record.moves = json_integer(r, json_need(r, run, "moves"), "moves", 0, INT64_MAX);
        figures_visit_clock(unit, record.time, record.moves, add_figure, &c);
        read_sections(&c, run);
        record.figures = r->scanner.has_failed ? NULL : arrange(&c, run, scenario);
    }
    experiment_adopt_run(experiment, scenario, record);
    free(c.ids.items);
    free(c.values.items);
    return unit;
}
