/* Results as JSON, one item to a line so that two files can be compared with diff. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "report/formats.h"
#include "sol/stats/figures.h"

typedef struct {
    Buffer *out;
    unsigned depth;
    unsigned flat_from; /* the depth from which everything stays on one line, or 0 */
    bool is_empty;      /* the innermost open object or array */
} Writer;

typedef enum { TALL, FLAT } Style;

static void add_string(Buffer *out, const char *text) {
    buffer_add_char(out, '"');
    while (*text != '\0') {
        size_t plain = 0;
        while ((unsigned char)text[plain] >= ' ' && text[plain] != '"' && text[plain] != '\\')
            plain++;
        buffer_add(out, text, plain);
        text += plain;
        if (*text != '\0') {
            buffer_printf(out, (unsigned char)*text < ' ' ? "\\u%04x" : "\\%c", *text);
            text++;
        }
    }
    buffer_add_char(out, '"');
}

static void break_line(const Writer *w) {
    buffer_add_char(w->out, '\n');
    buffer_add_repeated(w->out, ' ', 2 * (size_t)w->depth);
}

/* Starts a member, or with no key an element, and returns where its value goes. */
static Buffer *member(Writer *w, const char *key) {
    if (!w->is_empty)
        buffer_add_text(w->out, w->flat_from > 0 ? ", " : ",");
    if (w->flat_from == 0 && w->depth > 0)
        break_line(w);
    w->is_empty = false;
    if (key) {
        add_string(w->out, key);
        buffer_add_text(w->out, ": ");
    }
    return w->out;
}

static void begin(Writer *w, const char *key, char bracket, Style style) {
    buffer_add_char(member(w, key), bracket);
    w->depth++;
    w->is_empty = true;
    if (style == FLAT && w->flat_from == 0)
        w->flat_from = w->depth;
}

static void end(Writer *w, char bracket) {
    const bool is_flat = w->flat_from > 0;
    if (w->flat_from == w->depth--)
        w->flat_from = 0;
    if (!is_flat && !w->is_empty)
        break_line(w);
    buffer_add_char(w->out, bracket);
    w->is_empty = false;
}

static void integer(Writer *w, const char *key, int64_t value) {
    buffer_add_integer(member(w, key), value);
}

static void real(Writer *w, const char *key, double value) {
    if (isfinite(value))
        buffer_add_exact_real(member(w, key), value);
    else
        buffer_add_text(member(w, key), "null");
}

static void string(Writer *w, const char *key, const char *value) {
    add_string(member(w, key), value);
}

/* Nothing else tells a variable's type, so a real one always has a point or an exponent. */
static void write_named_values(Writer *w, const char *key, const NamedValue *values, size_t count,
                               Style style) {
    begin(w, key, '{', style);
    for (size_t i = 0; i < count; i++)
        if (values[i].type == TYPE_REAL)
            buffer_add_marked_real(member(w, values[i].name), values[i].value.real);
        else
            integer(w, values[i].name, values[i].value.integer);
    end(w, '}');
}

static void write_bins(Writer *w, const TableResult *table) {
    begin(w, "bins", '[', FLAT);
    for (size_t i = 0; i < table->bin_count; i++) {
        begin(w, NULL, '{', FLAT);
        real(w, "upper", table->bins[i].upper);
        integer(w, "count", table->bins[i].count);
        end(w, '}');
    }
    end(w, ']');
}

static void write_item(Writer *w, const Section *section, const void *item) {
    if (!section->fields[0].key) {
        integer(w, item_name(item), field_get(section->fields, item).integer);
        return;
    }
    begin(w, item_name(item), '{', FLAT);
    for (const Field *field = section->fields; field < section->fields + section->field_count;
         field++)
        if (field->type == TYPE_REAL)
            real(w, field->key, field_get(field, item).real);
        else
            integer(w, field->key, field_get(field, item).integer);
    if (section == &sections[SECTION_TABLES])
        write_bins(w, item);
    end(w, '}');
}

static void write_timelines(Writer *w, const Timelines *timelines) {
    begin(w, "timelines", '{', TALL);
    integer(w, "omitted", (int64_t)timelines->omitted);
    begin(w, "series", '[', TALL);
    for (size_t i = 0; i < timelines->count; i++) {
        const Timeline *timeline = &timelines->items[i];
        begin(w, NULL, '{', FLAT);
        string(w, "name", timeline->name);
        string(w, "kind", timeline_keys[timeline->kind]);
        integer(w, "span", timeline->span);
        begin(w, "means", '[', FLAT);
        for (size_t point = 0; point < timeline->count; point++)
            real(w, NULL, timeline->means[point]);
        end(w, ']');
        end(w, '}');
    }
    end(w, ']');
    end(w, '}');
}

static void write_identity(Writer *w, const Provenance *provenance) {
    integer(w, "schema", JSON_SCHEMA);
    string(w, "model", provenance->model);
    string(w, "dialect", provenance->dialect == DIALECT_ATLAS ? "atlas" : "sol");
    buffer_printf(member(w, "seed"), "%" PRIu64, provenance->seed);
}

static void write_settings(Writer *w, const Provenance *provenance) {
    buffer_printf(member(w, "checksum"), "\"%016" PRIx64 "\"", provenance->checksum);
    begin(w, "settings", '{', FLAT);
    if (provenance->until == NO_TIME_LIMIT)
        real(w, "until", NAN);
    else
        integer(w, "until", provenance->until);
    integer(w, "warmup", provenance->warmup);
    string(w, "on_error", provenance->continues_after_errors ? "continue" : "stop");
    string(w, "wake", provenance->wakes_all ? "all" : "checked");
    end(w, '}');
}

static void write_run_members(Writer *w, const Provenance *provenance, int64_t replication,
                              const Results *results) {
    write_identity(w, provenance);
    integer(w, "replication", replication);
    write_named_values(w, "parameters", results->parameters.items, results->parameters.count, FLAT);
    write_settings(w, provenance);
    string(w, "end", ending_keys[results->ending]);
    integer(w, "errors", results->errors);
    integer(w, "time", results->time);
    integer(w, "statistics_start", results->statistics_start);
    integer(w, "moves", results->moves);
    write_named_values(w, "variables", results->variables.items, results->variables.count, TALL);
    for (const Section *section = &sections[SECTION_LABELS]; section < sections + SECTION_COUNT;
         section++) {
        begin(w, section->key, '{', TALL);
        for (size_t i = 0; i < section_length(results, section); i++)
            write_item(w, section, section_item(results, section, i));
        end(w, '}');
    }
}

void json_write_run(const Provenance *provenance, const Results *results, Buffer *out) {
    Writer w = {.out = out, .is_empty = true};
    begin(&w, NULL, '{', TALL);
    write_run_members(&w, provenance, 1, results);
    end(&w, '}');
    buffer_add_char(out, '\n');
}

void json_write_transfer(const Provenance *provenance, int64_t replication, const Results *results,
                         Buffer *out) {
    Writer w = {.out = out, .is_empty = true};
    begin(&w, NULL, '{', FLAT);
    write_run_members(&w, provenance, replication, results);
    write_timelines(&w, &results->timelines);
    end(&w, '}');
}

static void write_summaries(Writer *w, const char *key, const Catalog *catalog, size_t scenario,
                            Summary (*compute)(const Catalog *, size_t, size_t)) {
    begin(w, key, '{', TALL);
    for (size_t entry = 0; entry < catalog->entries.count; entry++) {
        if (catalog->positions[scenario][entry] == NO_FIGURE)
            continue;
        const Summary summary = compute(catalog, scenario, entry);
        begin(w, catalog->entries.items[entry].name, '{', FLAT);
        integer(w, "n", summary.n);
        real(w, "mean", summary.mean);
        real(w, "stddev", summary.stddev);
        real(w, "low", summary.low);
        real(w, "high", summary.high);
        end(w, '}');
    }
    end(w, '}');
}

static void write_failures(Writer *w, const Scenario *scenario) {
    begin(w, "failed", '[', TALL);
    for (size_t i = 0; i < scenario->runs.count; i++) {
        if (run_is_sound(&scenario->runs.items[i]))
            continue;
        begin(w, NULL, '{', FLAT);
        integer(w, "replication", scenario->runs.items[i].replication);
        string(w, "cause", failure_of(&scenario->runs.items[i]));
        end(w, '}');
    }
    end(w, ']');
}

static void write_scenario(Writer *w, Experiment *experiment, const Catalog *catalog, size_t index,
                           Output *output) {
    Scenario *scenario = &experiment->scenarios.items[index];
    begin(w, NULL, '{', TALL);
    write_named_values(w, "parameters", scenario->parameters.items, scenario->parameters.count,
                       FLAT);
    integer(w, "replications", (int64_t)scenario_sound_runs(scenario));
    write_failures(w, scenario);
    write_summaries(w, "summary", catalog, index, summarise);
    if (index > 0)
        write_summaries(w, "difference", catalog, index, summarise_difference);
    write_timelines(w, &scenario->timelines);
    begin(w, "runs", '[', TALL);
    for (size_t i = 0; i < scenario->runs.count; i++) {
        const RunRecord *run = &scenario->runs.items[i];
        Results view;
        if (run->is_lost)
            continue;
        begin(w, NULL, '{', FLAT);
        write_run_members(w, &experiment->provenance, run->replication,
                          scenario_view(scenario, run, &view));
        end(w, '}');
        output_pause(output);
    }
    end(w, ']');
    end(w, '}');
}

void json_write_experiment(Experiment *experiment, const Catalog *catalog, Output *output) {
    Writer w = {.out = &output->text, .is_empty = true};
    begin(&w, NULL, '{', TALL);
    write_identity(&w, &experiment->provenance);
    write_settings(&w, &experiment->provenance);
    if (experiment->provenance.data == 0)
        real(&w, "data", NAN);
    else
        buffer_printf(member(&w, "data"), "\"%016" PRIx64 "\"", experiment->provenance.data);
    begin(&w, "sweep", '[', FLAT);
    for (size_t i = 0; i < experiment->swept.count; i++)
        string(&w, NULL, experiment->swept.items[i]);
    end(&w, ']');
    begin(&w, "scenarios", '[', TALL);
    for (size_t i = 0; i < experiment->scenarios.count; i++)
        write_scenario(&w, experiment, catalog, i, output);
    end(&w, ']');
    end(&w, '}');
    buffer_add_char(w.out, '\n');
}
