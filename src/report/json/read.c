/* A JSON tree back to results. Keys that it does not know are skipped, and summaries are never
 * read: they are worked out afresh from the runs. */
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report/formats.h"
#include "sol/stats/figures.h"
#include "sol/support/bounds.h"
#include "tree.h"

/* After the first complaint every read gives something empty, so only the end needs a check. */
typedef struct {
    const char *text;
    Buffer *problem;
    bool has_failed;
} Reader;

static void complain(Reader *r, const Json *where, const char *key, const char *complaint) {
    if (!r->has_failed) {
        json_add_place(r->text, where->at, r->problem);
        buffer_printf(r->problem, "\"%s\" %s", key ? key : "an element", complaint);
    }
    r->has_failed = true;
}

static const Json *find(const Json *object, const char *key) {
    for (const Json *member = object->kind == JSON_OBJECT ? object->as.first : NULL; member;
         member = member->next)
        if (strcmp(member->key, key) == 0)
            return member;
    return NULL;
}

static const Json *need(Reader *r, const Json *object, const char *key) {
    const Json *member = find(object, key);
    if (!member)
        complain(r, object, key, "is missing");
    return member ? member : object;
}

static const Json *first_of(Reader *r, const Json *container, JsonKind kind) {
    if (container->kind != kind)
        complain(r, container, container->key,
                 kind == JSON_OBJECT ? "must be an object" : "must be an array");
    return r->has_failed ? NULL : container->as.first;
}

static bool is_whole(const Json *value) {
    return value->kind == JSON_NUMBER &&
           strspn(value->at, "-0123456789") == strspn(value->at, "-0123456789.eE");
}

static int64_t integer_within(Reader *r, const Json *value, int64_t low, int64_t high) {
    errno = 0;
    const intmax_t number = is_whole(value) ? strtoimax(value->at, NULL, 10) : low;
    if (is_whole(value) && errno == 0 && number >= low && number <= high)
        return number;
    complain(r, value, value->key, "must be a whole number within its range");
    return low;
}

static int64_t count_in(Reader *r, const Json *value) {
    return integer_within(r, value, 0, INT64_MAX);
}

static double real_in(Reader *r, const Json *value) {
    const double number = value->kind == JSON_NUMBER ? strtod(value->at, NULL) : NAN;
    if (!isfinite(number) && value->kind != JSON_NULL)
        complain(r, value, value->key, "must be a finite number or null");
    return isfinite(number) ? number : NAN;
}

static const char *string_in(Reader *r, const Json *value) {
    if (value->kind != JSON_STRING)
        complain(r, value, value->key, "must be a string");
    return value->kind == JSON_STRING ? value->as.string : "";
}

static unsigned word_in(Reader *r, const Json *value, const char *const *words, size_t count) {
    for (unsigned i = 0; i < count; i++)
        if (strcmp(string_in(r, value), words[i]) == 0)
            return i;
    complain(r, value, value->key, "is none of the words it can be");
    return 0;
}

static uint64_t unsigned_in(Reader *r, const Json *value, const char *digits, int base) {
    char *end = NULL;
    errno = 0;
    const uint64_t number = strtoumax(digits, &end, base);
    if (errno != 0 || *digits == '-' || end == digits || (base == 16 && *end != '\0'))
        complain(r, value, value->key, "must be a whole number within its range");
    return number;
}

static Provenance read_provenance(Reader *r, const Json *object) {
    static const char *const dialects[] = {"sol", "atlas"};
    static const char *const on_errors[] = {"stop", "continue"};
    static const char *const wakes[] = {"checked", "all"};
    const Json *schema = need(r, object, "schema");
    const int64_t version = integer_within(r, schema, 1, INT64_MAX);
    if (version != JSON_SCHEMA) {
        char complaint[128];
        snprintf(complaint, sizeof complaint,
                 "is version %" PRId64 ", and this release reads version %d: use a newer sol",
                 version, JSON_SCHEMA);
        complain(r, schema, "schema", complaint);
    }
    Provenance provenance = {.model = string_in(r, need(r, object, "model"))};
    provenance.dialect =
        (Dialect)word_in(r, need(r, object, "dialect"), dialects, COUNT_OF(dialects));
    const Json *seed = need(r, object, "seed");
    provenance.seed = unsigned_in(r, seed, is_whole(seed) ? seed->at : "", 10);
    const Json *checksum = need(r, object, "checksum");
    provenance.checksum = unsigned_in(r, checksum, string_in(r, checksum), 16);
    const Json *settings = need(r, object, "settings");
    const Json *until = need(r, settings, "until");
    provenance.until = until->kind == JSON_NULL ? NO_TIME_LIMIT : count_in(r, until);
    provenance.warmup = count_in(r, need(r, settings, "warmup"));
    provenance.continues_after_errors =
        word_in(r, need(r, settings, "on_error"), on_errors, COUNT_OF(on_errors));
    provenance.wakes_all = word_in(r, need(r, settings, "wake"), wakes, COUNT_OF(wakes));
    return provenance;
}

static NamedValue read_named_value(Reader *r, const Json *member, Results *results) {
    NamedValue named = {
        arena_copy_text(&results->storage, member->key, strlen(member->key)), TYPE_INTEGER, {0}};
    if (member->kind == JSON_NUMBER && !is_whole(member)) {
        named.type = TYPE_REAL;
        named.value.real = real_in(r, member);
    } else {
        named.value.integer = integer_within(r, member, INT64_MIN, INT64_MAX);
    }
    return named;
}

static size_t length_of(const Json *first) {
    size_t length = 0;
    for (; first; first = first->next)
        length++;
    return length;
}

static void read_bins(Reader *r, const Json *object, TableResult *table, Results *results) {
    const Json *bin = first_of(r, need(r, object, "bins"), JSON_ARRAY);
    table->bins = arena_allocate(&results->storage, length_of(bin), sizeof *table->bins);
    for (; bin; bin = bin->next) {
        const double upper = real_in(r, need(r, bin, "upper"));
        if (isnan(upper) != !bin->next)
            complain(r, bin, "upper", "must be null in the last bin, and there only");
        table->bins[table->bin_count++] = (Bin){upper, count_in(r, need(r, bin, "count"))};
    }
    if (table->bin_count < 2)
        complain(r, object, "bins", "must hold two bins or more");
}

static void read_section(Reader *r, const Json *run, const Section *section, Results *results) {
    for (const Json *member = first_of(r, need(r, run, section->key), JSON_OBJECT);
         member && !r->has_failed; member = member->next) {
        void *item = section_add(results, section, member->key);
        for (const Field *field = section->fields; field < section->fields + section->field_count;
             field++) {
            const Json *value = field->key ? need(r, member, field->key) : member;
            field_set(field, item,
                      field->type == TYPE_REAL ? (Value){.real = real_in(r, value)}
                                               : (Value){.integer = count_in(r, value)});
        }
        if (section == &sections[SECTION_TABLES])
            read_bins(r, member, item, results);
    }
}

static void read_timelines(Reader *r, const Json *object, Results *results) {
    results->timelines.omitted =
        (size_t)integer_within(r, need(r, object, "omitted"), 0, INT32_MAX);
    for (const Json *series = first_of(r, need(r, object, "series"), JSON_ARRAY);
         series && !r->has_failed; series = series->next) {
        const char *name = string_in(r, need(r, series, "name"));
        Timeline timeline = {.name = arena_copy_text(&results->storage, name, strlen(name))};
        timeline.kind = (TimelineKind)word_in(r, need(r, series, "kind"), timeline_keys,
                                              COUNT_OF(timeline_keys));
        timeline.span = integer_within(r, need(r, series, "span"), 1, INT64_MAX);
        const Json *mean = first_of(r, need(r, series, "means"), JSON_ARRAY);
        timeline.means = arena_allocate(&results->storage, length_of(mean), sizeof *timeline.means);
        for (; mean; mean = mean->next)
            timeline.means[timeline.count++] = real_in(r, mean);
        ARRAY_PUSH(results->timelines, timeline);
    }
}

static void read_parameters(Reader *r, const Json *object, Results *results) {
    for (const Json *member = first_of(r, need(r, object, "parameters"), JSON_OBJECT); member;
         member = member->next)
        ARRAY_PUSH(results->parameters, read_named_value(r, member, results));
}

static void read_results(Reader *r, const Json *run, Results *results) {
    results->dialect = read_provenance(r, run).dialect;
    results->ending = (Ending)word_in(r, need(r, run, "end"), ending_keys, COUNT_OF(ending_keys));
    results->errors = count_in(r, need(r, run, "errors"));
    results->time = count_in(r, need(r, run, "time"));
    results->statistics_start = count_in(r, need(r, run, "statistics_start"));
    results->moves = count_in(r, need(r, run, "moves"));
    read_parameters(r, run, results);
    for (const Json *member = first_of(r, need(r, run, "variables"), JSON_OBJECT); member;
         member = member->next)
        ARRAY_PUSH(results->variables, read_named_value(r, member, results));
    for (const Section *section = &sections[SECTION_LABELS]; section < sections + SECTION_COUNT;
         section++)
        read_section(r, run, section, results);
}

static void read_run(Reader *r, const Json *run, Experiment *experiment, Scenario *scenario) {
    Results results = {0};
    const int64_t replication = integer_within(r, need(r, run, "replication"), 1, MAX_REPLICATION);
    read_results(r, run, &results);
    if (r->has_failed)
        results_free(&results);
    else if (!experiment_add_run(experiment, scenario, replication, &results))
        complain(r, run, "runs", "must all have the same figures");
}

/* The other failures are among the runs; of a lost one there is only this. */
static void read_lost_runs(Reader *r, const Json *object, Scenario *scenario) {
    for (const Json *failure = first_of(r, need(r, object, "failed"), JSON_ARRAY); failure;
         failure = failure->next) {
        const RunRecord run = {
            .replication = integer_within(r, need(r, failure, "replication"), 1, MAX_REPLICATION),
            .is_lost = true};
        if (strcmp(string_in(r, need(r, failure, "cause")), failure_of(&run)) == 0)
            ARRAY_PUSH(scenario->runs, run);
    }
}

static void read_scenario(Reader *r, const Json *object, Experiment *experiment) {
    ARRAY_PUSH(experiment->scenarios, (Scenario){0});
    Scenario *scenario = &experiment->scenarios.items[experiment->scenarios.count - 1];
    Results shared = {0};
    read_parameters(r, object, &shared);
    read_timelines(r, need(r, object, "timelines"), &shared);
    for (const Json *run = first_of(r, need(r, object, "runs"), JSON_ARRAY); run && !r->has_failed;
         run = run->next)
        read_run(r, run, experiment, scenario);
    read_lost_runs(r, object, scenario);
    experiment_set_parameters(experiment, scenario, shared.parameters.items,
                              shared.parameters.count);
    experiment_set_timelines(experiment, scenario, &shared.timelines);
    results_free(&shared);
}

static void read_experiment(Reader *r, const Json *root, Experiment *experiment) {
    experiment->provenance = read_provenance(r, root);
    experiment->provenance.model = experiment_keep_text(experiment, experiment->provenance.model);
    const Json *scenarios = find(root, "scenarios");
    if (!scenarios) {
        ARRAY_PUSH(experiment->scenarios, (Scenario){0});
        read_run(r, root, experiment, experiment->scenarios.items);
        return;
    }
    const Json *data = need(r, root, "data");
    if (data->kind != JSON_NULL)
        experiment->provenance.data = unsigned_in(r, data, string_in(r, data), 16);
    for (const Json *name = first_of(r, need(r, root, "sweep"), JSON_ARRAY); name;
         name = name->next)
        ARRAY_PUSH(experiment->swept, experiment_keep_text(experiment, string_in(r, name)));
    for (const Json *scenario = first_of(r, scenarios, JSON_ARRAY); scenario && !r->has_failed;
         scenario = scenario->next)
        read_scenario(r, scenario, experiment);
    if (experiment->scenarios.count == 0 || experiment->scenarios.count > MAX_SCENARIOS ||
        experiment->swept.count > MAX_SWEEPS)
        complain(r, scenarios, "scenarios", "has too few or too many members");
}

bool json_read_experiment(const char *text, Experiment *experiment, Buffer *problem) {
    Arena arena = {0};
    const Json *root = json_parse(text, &arena, problem);
    Reader r = {text, problem, !root};
    if (root)
        read_experiment(&r, root, experiment);
    arena_free(&arena);
    return !r.has_failed;
}

bool json_read_transfer(const char *text, Results *results, Buffer *problem) {
    Arena arena = {0};
    const Json *root = json_parse(text, &arena, problem);
    Reader r = {text, problem, !root};
    if (root) {
        read_results(&r, root, results);
        read_timelines(&r, need(&r, root, "timelines"), results);
    }
    arena_free(&arena);
    return !r.has_failed;
}
