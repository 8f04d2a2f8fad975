/* One row for each run and one column for each figure, as in RFC 4180 but with LF line ends. Every
 * heading starts with a word of ours, so no user's name can become a spreadsheet formula. */
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "formats.h"

static void add_heading(Buffer *out, const char *prefix, const char *name) {
    const char *quote = strpbrk(name, ",\"\n\r") ? "\"" : "";
    buffer_printf(out, ",%s%s", quote, prefix);
    for (; *name != '\0'; name++)
        buffer_add_repeated(out, *name, *name == '"' ? 2 : 1);
    buffer_add_text(out, quote);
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
        buffer_add_char(out, ',');
        for (size_t tried = 0; tried < scenario->parameters.count; tried++) {
            const NamedValue *parameter =
                &scenario->parameters.items[(column + tried) % scenario->parameters.count];
            if (strcmp(parameter->name, headings->parameters.items[column].name) == 0) {
                add_named_value(parameter, out);
                break;
            }
        }
    }
}

static void add_figures(const Catalog *catalog, size_t scenario, const Value *figures,
                        Buffer *out) {
    for (size_t entry = 0; entry < catalog->entries.count; entry++) {
        const size_t position = catalog->positions[scenario][entry];
        buffer_add_char(out, ',');
        if (!figures || position == NO_FIGURE)
            continue;
        if (catalog->entries.items[entry].type == TYPE_INTEGER)
            buffer_add_integer(out, figures[position].integer);
        else if (isfinite(figures[position].real))
            buffer_add_exact_real(out, figures[position].real);
    }
}

void csv_write(const Catalog *catalog, bool is_one_run, Output *output) {
    const Experiment *experiment = catalog->experiment;
    const Scenario *headings = best_known_scenario(experiment);
    Buffer *out = &output->text;
    buffer_add_text(out, "seed,replication");
    for (size_t i = 0; i < headings->parameters.count; i++)
        add_heading(out, "parameters.", headings->parameters.items[i].name);
    buffer_add_text(out, ",end,errors");
    for (size_t i = 0; i < catalog->entries.count; i++)
        add_heading(out, "", catalog->entries.items[i].name);
    buffer_add_char(out, '\n');

    for (size_t i = 0; i < experiment->scenarios.count; i++) {
        const Scenario *scenario = &experiment->scenarios.items[i];
        for (size_t k = 0; k < scenario->runs.count; k++) {
            const RunRecord *run = &scenario->runs.items[k];
            buffer_printf(out, "%" PRIu64 ",%" PRId64, experiment->provenance.seed,
                          run->replication);
            add_parameters(headings, scenario, out);
            buffer_printf(out, ",%s,%" PRId64,
                          run->is_lost ? failure_of(run) : ending_keys[run->ending], run->errors);
            add_figures(catalog, i, is_one_run || run_is_sound(run) ? run->figures : NULL, out);
            buffer_add_char(out, '\n');
            output_pause(output);
        }
    }
}
