/* The report as one page that needs no other file, and no script but to animate: what was run,
 * the answer, and the rest in folds. */
#include "page.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "sol/report/findings.h"

/* The build makes this of page.css. */
extern const char *const page_css[];

enum {
    MOST_LEADING = 12,
    MOST_CHARTS = 24,
    MOST_SCENARIOS_DRAWN = 12,
    MOST_CHARTS_OF_EACH = 6,
    MOST_PARAMETER_BYTES = 200,
    MOST_TABLES_LISTED = 12,
    MOST_BINS_LISTED = 1000,
    MOST_REPEATS_NAMED = 12
};

static void begin_fact(Buffer *out, const char *name) {
    add_between(out, "<div><dt>", name, "</dt><dd>");
}

static void write_time_fact(const Page *page, const char *name, int64_t ticks) {
    begin_fact(page->out, name);
    add_time(page->out, page->experiment->provenance.time_unit, ticks, true);
    buffer_add_text(page->out, "</dd></div>");
}

/* Those with one value throughout. A scenario in which no run started knows only what was given. */
static Grid grid_of_fixed_parameters(const Experiment *experiment) {
    const Scenario *end = experiment->scenarios.items + experiment->scenarios.count;
    const Scenario *first = experiment->scenarios.items;
    while (!first->shape && first + 1 < end)
        first++;
    ARRAY(NamedValue) fixed = {0};
    for (size_t i = 0; i < first->parameters.count; i++) {
        const NamedValue *own = &first->parameters.items[i];
        bool is_fixed = true;
        for (const Scenario *other = experiment->scenarios.items; is_fixed && other < end;
             other++) {
            const NamedValue *theirs = scenario_parameter(other, own->name, i);
            is_fixed = theirs ? values_are_equal(own, theirs) : !other->shape;
        }
        if (is_fixed)
            ARRAY_PUSH(fixed, *own);
    }
    const Grid grid = grid_of_parameters(fixed.items, fixed.count);
    free(fixed.items);
    return grid;
}

static void write_facts(const Page *page) {
    const Provenance *provenance = &page->experiment->provenance;
    Buffer *out = page->out;
    Grid parameters = grid_of_fixed_parameters(page->experiment);
    const bool is_folded = parameters.texts.length > MOST_PARAMETER_BYTES;
    buffer_add_text(out, "<dl>");
    if (provenance->start.is_given) {
        begin_fact(out, "Start");
        add_moment(out, provenance->start.microseconds, provenance->start.has_date, ' ');
        buffer_add_text(out, "</dd></div>");
    }
    if (page->run)
        write_time_fact(page, "Clock", page->run->time);
    else if (provenance->until != NO_TIME_LIMIT)
        write_time_fact(page, "Until", provenance->until);
    if (provenance->warmup > 0)
        write_time_fact(page, "Warm-up", provenance->warmup);
    buffer_printf(out, "<div><dt>Seed</dt><dd>%" PRIu64 "</dd></div>", provenance->seed);
    for (size_t row = 1; !is_folded && row <= grid_rows(&parameters); row++) {
        begin_fact(out, grid_text(&parameters, row, 0));
        add_between(out, "", grid_text(&parameters, row, 1), "</dd></div>");
    }
    buffer_add_text(out, "</dl>\n");
    if (is_folded) {
        begin_fold(out, "Parameters", false);
        write_grid(page->output, page->experiment, parameters);
        end_fold(out);
    } else {
        grid_free(&parameters);
    }
}

static void write_ending(const Page *page) {
    static const char *const endings[ENDING_INTERRUPTED + 1] = {
        [ENDING_STOP] = "reached its <code>stop</code>",
        [ENDING_UNTIL] = "reached its time limit",
        [ENDING_NOTHING_TO_DO] = "ended with nothing left to do",
        [ENDING_ERROR] = "was ended by an error",
        [ENDING_LIMIT] = "was ended at a limit",
        [ENDING_INTERRUPTED] = "was interrupted"};
    buffer_printf(page->out, "<p%s>One run, which %s.",
                  page->usual_runs > 0 ? "" : " class=\"alert\"", endings[page->run->ending]);
    if (page->run->errors > 0)
        buffer_printf(page->out, " Run-time errors: %" PRId64 ".", page->run->errors);
    buffer_add_text(page->out, " <code>--replications</code> gives each figure an interval.</p>\n");
}

static void write_extent(const Page *page) {
    buffer_add_text(page->out, "<p>An experiment of ");
    add_extent(page->experiment, page->out);
    buffer_printf(page->out, ". %s</p>\n",
                  page->usual_runs > 1 ? "Each mean has its 95% interval."
                                       : "An interval takes two or more.");
}

static void write_failures(const Page *page) {
    size_t all = 0;
    size_t sound = 0;
    for (size_t i = 0; i < page->experiment->scenarios.count; i++) {
        all += page->experiment->scenarios.items[i].runs.count;
        sound += scenario_sound_runs(&page->experiment->scenarios.items[i]);
    }
    if (sound == all)
        return;
    buffer_printf(page->out,
                  "<details class=\"alert\"><summary>Failed runs: %zu of %zu. They are left out of "
                  "every mean, which may bias it.</summary>\n",
                  all - sound, all);
    write_first_page(page->output, table_of_failures(page->catalog));
    end_fold(page->out);
}

/* Frees the entries. */
static Quantities quantities_of(const Page *page, Positions entries, size_t most) {
    Quantities quantities = {0};
    for (size_t i = 0; i < at_most(entries.count, most); i++)
        ARRAY_PUSH(quantities, quantity_of(page, entries.items[i]));
    free(entries.items);
    return quantities;
}

static void write_tiles(const Page *page, Quantities quantities) {
    buffer_add_text(page->out, "<div class=\"tiles\">\n");
    for (size_t i = 0; i < quantities.count; i++) {
        const Quantity quantity = quantities.items[i];
        begin_card(page, quantity);
        buffer_add_text(page->out, "<p>");
        write_estimate(page, summarise_quantity(page, 0, quantity, summarise), quantity.is_share);
        buffer_printf(page->out, "</p><div class=\"unit\">%s</div></figure>\n", quantity.unit);
    }
    buffer_add_text(page->out, "</div>\n");
}

static void write_other_comparisons(const Page *page, Quantities leading) {
    const Positions entries = other_figures(page, leading);
    const Quantities others = quantities_of(page, entries, MOST_CHARTS);
    if (others.count > 0) {
        begin_fold(page->out, "Other figures that differ between scenarios", false);
        write_comparisons(page, others, "small");
        note_left_out(page->out, entries.count - others.count, "charts");
        end_fold(page->out);
    }
    free(others.items);
}

static void write_each_scenario(const Page *page) {
    const Experiment *experiment = page->experiment;
    const size_t drawn = at_most(experiment->scenarios.count, MOST_SCENARIOS_DRAWN);
    Buffer label = {0};
    begin_fold(page->out, "Each scenario: utilisation, histograms and one run over time", false);
    for (size_t i = 0; i < drawn; i++) {
        label.length = 0;
        scenario_add_label(experiment, &experiment->scenarios.items[i], 0, &label);
        begin_fold(page->out, buffer_text(&label), false);
        write_scenario_charts(page, i, MOST_CHARTS_OF_EACH, true);
        end_fold(page->out);
    }
    note_left_out(page->out, experiment->scenarios.count - drawn, "scenarios");
    end_fold(page->out);
    buffer_free(&label);
}

static void write_all_of_run(const Page *page) {
    const Provenance *provenance = &page->experiment->provenance;
    const Results *results = page->run;
    write_grid(page->output, page->experiment,
               grid_of_figures(results, provenance->figures, provenance->figure_count));
    for (GridKind kind = GRID_LABELS; kind <= GRID_VARIABLES; kind++)
        write_grid(page->output, page->experiment, grid_of_run(results, kind));
    buffer_printf(page->out, "<p>Moves: %" PRId64 ".</p>\n", results->moves);
    size_t listed = 0;
    size_t left_out = 0;
    for (size_t i = 0; i < results->tables.count; i++) {
        const TableResult *table = &results->tables.items[i];
        if (table->bin_count > MOST_BINS_LISTED || listed == MOST_TABLES_LISTED) {
            left_out += table->bin_count;
        } else if (table->bin_count > 0) {
            listed++;
            add_between(page->out, "<details><summary>Rows of table ", table->name, "</summary>\n");
            write_grid(page->output, page->experiment, grid_of_histogram(table, results->dialect));
            end_fold(page->out);
        }
    }
    note_left_out(page->out, left_out, "rows of tables");
}

static void write_all_of_experiment(const Page *page) {
    const bool keeps_all = provenance_keeps_all(&page->experiment->provenance);
    Positions entries = whole_run_figures(page->catalog, !keeps_all);
    size_t kept = 0;
    size_t repeats = 0;
    buffer_printf(page->out, "<p>Low and high bound the 95%% interval of the mean before them.%s",
                  page->experiment->scenarios.count > 1
                      ? " A difference is from the first scenario, paired by replication."
                      : "");
    for (size_t i = 0; i < entries.count; i++) {
        const char *parameter = repeated_parameter(page, entries.items[i]);
        if (!parameter) {
            entries.items[kept++] = entries.items[i];
        } else if (++repeats <= MOST_REPEATS_NAMED) {
            buffer_add_text(page->out, repeats == 1 ? " Left out as repeats: " : ", ");
            write_title(page, entries.items[i]);
            add_between(page->out, " = ", parameter, "");
        }
    }
    if (repeats > MOST_REPEATS_NAMED)
        buffer_printf(page->out, " and %zu more", repeats - MOST_REPEATS_NAMED);
    buffer_add_text(page->out, repeats > 0 ? ".</p>\n" : "</p>\n");
    entries.count = kept;
    write_first_page(page->output, table_of_summaries(page->catalog, entries));
    free(entries.items);
}

static void write_results(const Page *page) {
    const bool compares = page->experiment->scenarios.count > 1;
    const Positions asked = asked_figures(page);
    const Quantities leading =
        quantities_of(page, asked.count > 0 ? asked : likely_figures(page), MOST_LEADING);
    if (leading.count > 0 && compares) {
        write_comparison_heading(page);
        write_comparisons(page, leading, "large");
        write_scenario_tables(page, leading);
    } else if (leading.count > 0) {
        write_tiles(page, leading);
    }
    if (asked.count > leading.count)
        buffer_printf(page->out, "<p>These are the first %zu of %zu figures.</p>\n", leading.count,
                      asked.count);
    else if (asked.count == 0 && leading.count > 0)
        buffer_add_text(page->out, "<p>To choose what stands here, declare a <code>figure</code> "
                                   "or give <code>--figures</code>.</p>\n");
    if (page->run && page->run->recording)
        write_animation(page);
    write_period_section(page);
    write_evidence(page);
    buffer_add_text(page->out, "<h2 class=\"more\">More</h2>\n");
    if (compares)
        write_other_comparisons(page, leading);
    if (!compares)
        write_scenario_charts(page, 0, MOST_CHARTS, asked.count == 0);
    else if (provenance_keeps_all(&page->experiment->provenance))
        write_each_scenario(page);
    begin_fold(page->out, "All figures", page->run != NULL);
    if (page->run)
        write_all_of_run(page);
    else
        write_all_of_experiment(page);
    end_fold(page->out);
    free(leading.items);
}

void html_write(const Catalog *catalog, const Results *run, Output *output) {
    const Experiment *experiment = catalog->experiment;
    Buffer *out = &output->text;
    const bool has_answer =
        experiment->provenance.findings && experiment->provenance.findings->answer;
    const Page page = {experiment, catalog, run, most_sound_runs(experiment), output, out};
    add_between(out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<title>",
                experiment->provenance.model, "</title>\n<style>\n");
    add_embedded(out, page_css);
    if (run && run->recording)
        write_animation_style(out);
    add_between(out, "</style>\n</head>\n<body>\n<h1>", experiment->provenance.model, "</h1>\n");
    write_markers(out);
    if (run)
        write_ending(&page);
    else if (!has_answer)
        write_extent(&page);
    write_lead(&page);
    if (has_answer && page.usual_runs > 0)
        write_extent(&page);
    write_facts(&page);
    if (!run)
        write_failures(&page);
    if (run || page.usual_runs > 0)
        write_results(&page);
    else
        write_evidence(&page);
    buffer_printf(
        out, "<footer>Made by solvm from bytecode %016" PRIx64 ".</footer>\n</body>\n</html>\n",
        experiment->provenance.checksum);
}
