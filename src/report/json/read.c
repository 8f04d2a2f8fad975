/* JSON back to an experiment, a run at a time. Summaries are never read: they are worked out afresh
 * from the runs. What depends on other keys waits for the end of its object. */
#include <stdlib.h>
#include <string.h>

#include "reader.h"
#include "sol/support/bounds.h"

#define NO_SHAPE (-1)

/* What is known of a scenario until the whole file has been read. */
typedef struct {
    int64_t shape;
    size_t line;
} Pending;

typedef struct {
    Reader r;
    uint64_t most_bytes;
    bool is_too_large;
    TimeUnit unit; /* of the runs; TIME_UNIT_COUNT before the first */
    ARRAY(Pending) pending;
    FigureTable stated; /* the names and types in "shapes" */
    ARRAY(const Shape *) shapes;
} ShardReader;

static void weigh(ShardReader *s) {
    if (experiment_bytes(s->r.experiment) + figure_table_bytes(&s->stated) <= s->most_bytes ||
        s->r.scanner.has_failed)
        return;
    s->is_too_large = true;
    json_fail(&s->r.scanner, s->r.scanner.line,
              "the runs so far fill the memory that an experiment may keep: raise --max-memory, or "
              "choose --figures");
}

static void note_unit(ShardReader *s, const Json *object, TimeUnit unit) {
    if (s->unit != TIME_UNIT_COUNT && s->unit != unit)
        json_complain(&s->r, object, "time_unit", "must be the same throughout");
    s->unit = unit;
}

static bool take_run(void *context, const char *no_key) {
    ShardReader *s = context;
    Arena arena = {0};
    const Json *run = json_parse(&s->r.scanner, &arena, NULL);
    (void)no_key;
    note_unit(s, run, json_read_run(&s->r, run, &arena));
    arena_free(&arena);
    weigh(s);
    return true;
}

static bool divert_scenario_member(void *context, const char *key) {
    ShardReader *s = context;
    if (strcmp(key, "runs") == 0)
        json_parse_elements(&s->r.scanner, key, (JsonDiversion){take_run, s});
    else if (strcmp(key, "summary") == 0 || strcmp(key, "difference") == 0)
        json_skip(&s->r.scanner);
    else
        return false;
    return true;
}

static void read_timelines(ShardReader *s, const Json *object, Scenario *scenario, Arena *arena) {
    Reader *r = &s->r;
    Timelines timelines = {
        .omitted = (size_t)json_integer(r, json_need(r, object, "omitted"), "", 0, INT32_MAX)};
    /* Timelines need the unit of time, which is known only once a run has been read. */
    const Json *series = json_first(r, json_need(r, object, "series"), JSON_ARRAY);
    for (; series && scenario->shape && !r->scanner.has_failed; series = series->next) {
        Timeline timeline = {.name = json_string(r, json_need(r, series, "name"))};
        json_use_exact(r, series);
        timeline.kind = (TimelineKind)json_word(r, json_need(r, series, "kind"), timeline_keys,
                                                COUNT_OF(timeline_keys));
        timeline.span = json_ticks(r, json_need(r, series, "span"), s->unit);
        if (timeline.span == 0)
            json_complain(r, series, "span", "must be above 0");
        const Json *mean = json_first(r, json_need(r, series, "means"), JSON_ARRAY);
        timeline.means = arena_allocate(arena, json_length(mean), sizeof *timeline.means);
        for (; mean; mean = mean->next)
            timeline.means[timeline.count++] = json_real(r, mean);
        ARRAY_PUSH(timelines, timeline);
    }
    experiment_set_timelines(r->experiment, scenario, &timelines);
    free(timelines.items);
}

/* A lost run appears only in this list; other failed runs are also among "runs". */
static void read_lost_runs(Reader *r, const Json *object, Scenario *scenario) {
    for (const Json *failure = json_first(r, json_need(r, object, "failed"), JSON_ARRAY); failure;
         failure = failure->next) {
        const int64_t replication =
            json_integer(r, json_need(r, failure, "replication"), "", 1, MAX_REPLICATION);
        if (strcmp(json_string(r, json_need(r, failure, "cause")),
                   failure_of(&(RunRecord){.is_lost = true})) == 0)
            experiment_add_lost_run(r->experiment, scenario, replication);
    }
}

/* Parses `integer N` or `real X`. */
static NamedValue read_declaration(Reader *r, const Json *declaration) {
    const char *text = json_string(r, declaration);
    for (Type type = TYPE_INTEGER; type <= TYPE_REAL; type++) {
        const size_t length = strlen(type_words[type]);
        if (strncmp(text, type_words[type], length) == 0 && text[length] == ' ')
            return (NamedValue){.name = text + length + 1, .type = type};
    }
    json_complain(r, declaration, NULL, "must be 'integer' or 'real', and a name");
    return (NamedValue){.name = ""};
}

static void read_scenario_parameters(Reader *r, const Json *object, Scenario *scenario,
                                     Arena *arena) {
    Scenario given = {0};
    given.parameters.items = json_read_parameters(r, object, arena, &given.parameters.count);
    const Json *declarations = json_member(object, "declarations");
    const Json *declaration = declarations ? json_first(r, declarations, JSON_ARRAY) : NULL;
    const size_t count = given.parameters.count;
    NamedValue *ordered =
        declarations ? arena_allocate(arena, count, sizeof *ordered) : given.parameters.items;
    bool fits = !declarations || json_length(declaration) == count;
    for (size_t i = 0; fits && declaration; i++, declaration = declaration->next) {
        ordered[i] = read_declaration(r, declaration);
        const NamedValue *found = scenario_parameter(&given, ordered[i].name, i);
        ordered[i].value = found ? found->value : ordered[i].value;
        ordered[i].member = found ? found->member : NULL;
        fits = found && convert_value(&ordered[i].value, found->type, ordered[i].type);
    }
    if (fits)
        experiment_set_parameters(r->experiment, scenario, ordered, count);
    else
        json_complain(r, object, "parameters", "must be as its \"declarations\" say");
}

static bool take_scenario(void *context, const char *no_key) {
    ShardReader *s = context;
    Reader *r = &s->r;
    Arena arena = {0};
    Scenario *scenario = experiment_add_scenario(r->experiment, NULL, NULL, 0);
    const Json *object =
        json_parse(&r->scanner, &arena, &(JsonDiversion){divert_scenario_member, s});
    const Json *name = json_member(object, "name");
    const Json *shape = json_member(object, "shape");
    (void)no_key;
    read_scenario_parameters(r, object, scenario, &arena);
    json_need(r, object, "runs");
    ARRAY_PUSH(
        s->pending,
        ((Pending){shape ? json_integer(r, shape, "", 0, MAX_SCENARIOS) : NO_SHAPE, object->line}));
    scenario->name = name ? experiment_keep_text(r->experiment, json_string(r, name)) : NULL;
    r->experiment->has_names |= name != NULL;
    read_timelines(s, json_need(r, object, "timelines"), scenario, &arena);
    read_lost_runs(r, object, scenario);
    if (r->experiment->scenarios.count > MAX_SCENARIOS)
        json_complain(r, object, "scenarios", "has too many members");
    arena_free(&arena);
    weigh(s);
    return true;
}

static bool take_shape(void *context, const char *no_key) {
    ShardReader *s = context;
    Arena arena = {0};
    FigureIds ids = {0};
    (void)no_key;
    for (const Json *element =
             json_first(&s->r, json_parse(&s->r.scanner, &arena, NULL), JSON_ARRAY);
         element; element = element->next) {
        const NamedValue declared = read_declaration(&s->r, element);
        ARRAY_PUSH(ids, figure_table_enter(&s->stated,
                                           &(Figure){.key = declared.name, .type = declared.type}));
    }
    ARRAY_PUSH(s->shapes, figure_table_shape(&s->stated, ids.items, ids.count));
    free(ids.items);
    arena_free(&arena);
    weigh(s);
    return true;
}

static bool divert_root_member(void *context, const char *key) {
    ShardReader *s = context;
    if (strcmp(key, "scenarios") == 0)
        json_parse_elements(&s->r.scanner, key, (JsonDiversion){take_scenario, s});
    else if (strcmp(key, "shapes") == 0)
        json_parse_elements(&s->r.scanner, key, (JsonDiversion){take_shape, s});
    else
        return false;
    return true;
}

static void restore_shapes(ShardReader *s) {
    Experiment *experiment = s->r.experiment;
    Restoration restoration = {0};
    for (size_t i = 0; i < experiment->scenarios.count && !s->r.scanner.has_failed; i++) {
        const Pending *pending = &s->pending.items[i];
        Scenario *scenario = &experiment->scenarios.items[i];
        const bool is_stated =
            pending->shape != NO_SHAPE && (size_t)pending->shape < s->shapes.count;
        if (scenario->shape &&
            !(is_stated && restore_shape(experiment, scenario, &s->stated,
                                         s->shapes.items[pending->shape], &restoration)))
            json_fail(&s->r.scanner, pending->line,
                      "the runs of this scenario must have the figures that its \"shape\" lists");
    }
    free(restoration.sources);
}

static void read_experiment_header(Reader *r, const Json *root) {
    Experiment *experiment = r->experiment;
    const Json *data = json_need(r, root, "data");
    experiment->provenance.data = data->kind == JSON_NULL ? 0 : json_hash(r, data);
    for (const Json *name = json_first(r, json_need(r, root, "sweep"), JSON_ARRAY); name;
         name = name->next)
        ARRAY_PUSH(experiment->swept, experiment_keep_text(experiment, json_string(r, name)));
    const Json *tables = json_member(root, "time_tables");
    for (const Json *name = tables ? json_first(r, tables, JSON_ARRAY) : NULL; name;
         name = name->next)
        experiment_add_time_table(experiment, json_string(r, name));
    if (experiment->scenarios.count == 0)
        json_complain(r, root, "scenarios", "has no members");
}

static void read_root(ShardReader *s, const Json *root, Arena *arena) {
    Reader *r = &s->r;
    Experiment *experiment = r->experiment;
    const Provenance provenance = json_read_provenance(r, root, arena);
    const bool is_one_run = !json_member(root, "scenarios");
    experiment_set_provenance(experiment, &provenance);
    note_unit(s, root, provenance.time_unit);
    if (is_one_run) {
        size_t count;
        const NamedValue *parameters = json_read_parameters(r, root, arena, &count);
        experiment_add_scenario(experiment, NULL, parameters, count);
        json_read_run(r, root, arena);
    } else {
        read_experiment_header(r, root);
    }
    if (r->scanner.has_failed)
        return;
    experiment_narrow(experiment);
    experiment->omits_shapes = is_one_run || !json_member(root, "shapes");
    if (!experiment->omits_shapes)
        restore_shapes(s);
    else if (r->doubt.length > 0)
        json_fail(&r->scanner, r->doubt_line, "%s", buffer_text(&r->doubt));
    for (size_t i = 0; i < experiment->scenarios.count; i++)
        experiment->scenarios.items[i].has_lost_order =
            experiment->omits_shapes && strcmp(root->as.first->key, "schema") != 0;
}

Status json_read_stream(ByteSource source, uint64_t most_bytes, Experiment *experiment,
                        Buffer *problem) {
    ShardReader s = {
        .r = {.scanner = json_scanner_start(source, problem), .experiment = experiment},
        .most_bytes = most_bytes,
        .unit = TIME_UNIT_COUNT};
    Arena arena = {0};
    s.r.is_rewritten = !strstr(s.r.scanner.at, "\"settings\": {\"until\": ");
    const Json *root = json_parse(&s.r.scanner, &arena, &(JsonDiversion){divert_root_member, &s});
    json_scanner_finish(&s.r.scanner);
    if (!s.r.scanner.has_failed)
        read_root(&s, root, &arena);
    arena_free(&arena);
    buffer_free(&s.r.doubt);
    free(s.pending.items);
    free(s.shapes.items);
    figure_table_free(&s.stated);
    return !s.r.scanner.has_failed ? STATUS_DONE : s.is_too_large ? STATUS_LIMIT : STATUS_BAD_INPUT;
}
