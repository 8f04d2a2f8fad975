/* One row for each run and one column for each figure, as in RFC 4180 but with LF line ends. Every
 * heading starts with a word of ours, so no model's name can become a spreadsheet formula. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "formats.h"

void csv_add_text(Buffer *out, const char *prefix, const char *name) {
    const char *quote = strpbrk(name, ",\"\n\r") ? "\"" : "";
    buffer_printf(out, ",%s%s", quote, prefix);
    for (; *name != '\0'; name++)
        buffer_add_repeated(out, *name, *name == '"' ? 2 : 1);
    buffer_add_text(out, quote);
}

/* The apostrophe keeps a spreadsheet from running `=1+1` or `+1 nurse`. */
void csv_add_users_text(Buffer *out, const char *name) {
    csv_add_text(out, strspn(name, "=+-@\t\r") > 0 ? "'" : "", name);
}

void csv_add_value(const NamedValue *parameter, Buffer *out) {
    if (parameter && parameter->member) {
        csv_add_users_text(out, parameter->member);
        return;
    }
    buffer_add_char(out, ',');
    if (parameter)
        add_named_value(parameter, out);
}

/* A scenario that never started knows only the parameters it was given. */
static const Scenario *best_known_scenario(const Experiment *experiment) {
    const Scenario *best = experiment->scenarios.items;
    for (size_t i = 1; i < experiment->scenarios.count; i++)
        if (experiment->scenarios.items[i].parameters.count > best->parameters.count)
            best = &experiment->scenarios.items[i];
    return best;
}

static void add_parameters(const Scenario *headings, const Scenario *scenario, Buffer *out) {
    for (size_t column = 0; column < headings->parameters.count; column++) {
        const char *name = headings->parameters.items[column].name;
        csv_add_value(scenario_parameter(scenario, name, column), out);
    }
}

/* A plain run keeps its figures even if it failed; in an experiment they would be averaged. */
static void write_figures(const Catalog *catalog, const size_t *positions, const RunRecord *run,
                          Output *output) {
    const Value *figures =
        catalog->experiment->is_one_run || run_is_sound(run) ? run->figures : NULL;
    Buffer *out = &output->text;
    for (size_t entry = 0; entry < catalog->entries.count; entry++) {
        output_pause(output);
        buffer_add_char(out, ',');
        if (!figures || positions[entry] == NO_FIGURE)
            continue;
        if (catalog->entries.items[entry].type == TYPE_INTEGER)
            buffer_add_integer(out, figures[positions[entry]].integer);
        else if (isfinite(figures[positions[entry]].real))
            buffer_add_exact_real(out, figures[positions[entry]].real);
    }
}

static void add_header(const Catalog *catalog, const Scenario *headings, Buffer *out) {
    buffer_add_text(out, catalog->experiment->has_names ? "seed,replication,scenario"
                                                        : "seed,replication");
    for (size_t i = 0; i < headings->parameters.count; i++)
        csv_add_text(out, "parameters.", headings->parameters.items[i].name);
    buffer_add_text(out, ",end,errors");
    if (catalog->experiment->provenance.time_unit != TIME_UNIT_NONE)
        buffer_add_text(out, ",time_unit");
    for (size_t i = 0; i < catalog->entries.count; i++)
        csv_add_text(out, "", catalog->entries.items[i].name);
    buffer_add_char(out, '\n');
}

static void add_circumstances(const Experiment *experiment, const Scenario *headings,
                              const Scenario *scenario, const RunRecord *run, Buffer *out) {
    buffer_printf(out, "%" PRIu64 ",%" PRId64, experiment->provenance.seed, run->replication);
    if (experiment->has_names)
        csv_add_users_text(out, scenario->name ? scenario->name : "");
    add_parameters(headings, scenario, out);
    buffer_printf(out, ",%s,%" PRId64, run->is_lost ? failure_of(run) : ending_keys[run->ending],
                  run->errors);
    if (experiment->provenance.time_unit != TIME_UNIT_NONE)
        csv_add_text(out, "", time_unit_name(experiment->provenance.time_unit));
}

void csv_write(const Catalog *catalog, Output *output) {
    const Experiment *experiment = catalog->experiment;
    const Scenario *headings = best_known_scenario(experiment);
    size_t *positions = memory_allocate(catalog->entries.count, sizeof *positions);
    add_header(catalog, headings, &output->text);
    for (size_t i = 0; i < experiment->scenarios.count && !output->has_failed; i++) {
        const Scenario *scenario = &experiment->scenarios.items[i];
        if (i == 0 || scenario->shape != scenario[-1].shape)
            for (size_t entry = 0; entry < catalog->entries.count; entry++)
                positions[entry] = catalog_position(catalog, i, entry);
        for (size_t k = 0; k < scenario->runs.count && !output->has_failed; k++) {
            add_circumstances(experiment, headings, scenario, &scenario->runs.items[k],
                              &output->text);
            write_figures(catalog, positions, &scenario->runs.items[k], output);
            buffer_add_char(&output->text, '\n');
            output_pause(output);
        }
    }
    free(positions);
}
