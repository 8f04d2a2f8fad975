/* Findings as text and as CSV. */
#include <inttypes.h>
#include <math.h>

#include "findings.h"
#include "report/text.h"

void add_expectation_lines(const Rulings *expectations, Buffer *out) {
    add_aligned_rows(grid_of_expectations(expectations), 0, "  ", out);
}

static void write_answer(const Catalog *catalog, const Answer *answer, Output *output) {
    Buffer *out = &output->text;
    buffer_printf(out, "%s:%s\n\n", headline_of(answer), answer->options);
    add_conclusions(answer, out);
    buffer_add_char(out, '\n');
    if (catalog->experiment->scenarios.items[0].runs.count > 0) {
        buffer_add_text(out, "Its figures, from fresh replications:\n");
        text_write_experiment(catalog, output);
    } else {
        add_aligned_rows(grid_of_own_figures(answer), 0, "  ", out);
    }
    for (Standing standing = STANDING_RUNNER_UP; standing <= STANDING_OPEN; standing++) {
        Buffer title = {0};
        Grid grid = grid_of_contenders(answer, standing, &title);
        if (title.length > 0) {
            buffer_printf(out, "\n%s\n", buffer_text(&title));
            add_aligned_rows(grid, 0, "  ", out);
        } else {
            grid_free(&grid);
        }
        buffer_free(&title);
    }
    buffer_add_char(out, '\n');
    add_effort(answer, out);
    buffer_add_char(out, '\n');
}

void text_write_findings(const Catalog *catalog, Output *output) {
    const Findings *findings = catalog->experiment->provenance.findings;
    if (findings->answer)
        write_answer(catalog, findings->answer, output);
    else
        text_write_experiment(catalog, output);
    if (findings->expectations.count > 0) {
        buffer_add_char(&output->text, '\n');
        add_expectation_lines(&findings->expectations, &output->text);
    }
}

static void add_reals(Summary summary, Buffer *out) {
    const double reals[] = {summary.mean, summary.low, summary.high};
    for (size_t i = 0; i < COUNT_OF(reals); i++) {
        buffer_add_char(out, ',');
        if (isfinite(reals[i]))
            buffer_add_exact_real(out, reals[i]);
    }
}

/* Each after a comma. */
static void add_values(const Contender *contender, Buffer *out) {
    for (size_t i = 0; i < contender->parameter_count; i++)
        csv_add_value(&contender->parameters[i], out);
}

void csv_write_answer(const Provenance *provenance, Output *output) {
    const Answer *answer = provenance->findings->answer;
    const Contender *first = answer->contenders.items;
    Buffer *out = &output->text;
    buffer_add_text(out, first->name ? "seed,standing,scenario" : "seed,standing");
    for (size_t i = 0; i < first->parameter_count; i++)
        csv_add_text(out, "parameters.", first->parameters[i].name);
    buffer_add_text(out,
                    ",requirements,runs,mean,low,high,difference,difference_low,difference_high\n");
    for (const Contender *own = first; own < first + answer->contenders.count; own++) {
        buffer_printf(out, "%" PRIu64 ",%s", provenance->seed, standing_keys[own->standing]);
        if (first->name)
            csv_add_users_text(out, own->name ? own->name : "");
        add_values(own, out);
        buffer_printf(out, ",%s,%" PRId64, verdict_keys[own->weakest.verdict], own->objective.n);
        add_reals(own->objective, out);
        add_reals(own->difference, out);
        buffer_add_char(out, '\n');
        output_pause(output);
    }
}

/* Without names, so that the files of several searches can be joined line by line. */
void add_scenario_file(const Answer *answer, Buffer *out) {
    const Contender *first = answer->contenders.items;
    Buffer line = {0};
    for (size_t i = 0; i < first->parameter_count; i++)
        csv_add_text(&line, "", first->parameters[i].name);
    for (size_t i = 0; i <= answer->contenders.count; i++) {
        if (i > 0)
            add_values(&first[i - 1], &line);
        buffer_printf(out, "%s\n", buffer_text(&line) + (line.length > 0));
        line.length = 0;
    }
    buffer_free(&line);
}
