/* The report as one page that needs no script and no other file. */
#include "page.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* A browser is no place for more; JSON and CSV have everything. */
enum { MOST_ROWS = 3000, MOST_SCENARIOS_DRAWN = 24 };

static bool is_swept_name(const Page *page, const char *text) {
    for (size_t i = 0; i < page->experiment->swept.count; i++)
        if (strcmp(page->experiment->swept.items[i], text) == 0)
            return true;
    return false;
}

/* Our headings lose their capitals; the user's names keep their spelling. */
static void write_heading_cell(const Page *page, const char *text) {
    buffer_add_text(page->out, "<th>");
    if (is_swept_name(page, text))
        add_escaped(page->out, text);
    else
        for (size_t i = 0; text[i] != '\0'; i++)
            buffer_add_char(
                page->out,
                (char)(i > 0 && text[i] >= 'A' && text[i] <= 'Z' ? text[i] - 'A' + 'a' : text[i]));
    buffer_add_text(page->out, "</th>");
}

/* Frees the grid. */
static void write_grid(const Page *page, Grid grid) {
    Buffer *out = page->out;
    const size_t rows = grid_rows(&grid);
    buffer_add_text(out, rows > 0 ? "<div class=\"sheet\"><table>\n<tr>" : "");
    for (size_t column = 0; rows > 0 && column < grid.columns; column++)
        write_heading_cell(page, grid_text(&grid, 0, column));
    for (size_t row = 1; row <= rows && row <= MOST_ROWS; row++) {
        const bool is_same =
            row > 1 && strcmp(grid_text(&grid, row, 0), grid_text(&grid, row - 1, 0)) == 0;
        buffer_add_text(out, is_same ? "</tr>\n<tr class=\"same\">" : "</tr>\n<tr>");
        for (size_t column = 0; column < grid.columns; column++) {
            buffer_add_text(out, "<td>");
            add_escaped(out, column == 0 && is_same ? "" : grid_text(&grid, row, column));
            buffer_add_text(out, "</td>");
        }
    }
    buffer_add_text(out, rows > 0 ? "</tr>\n</table></div>\n" : "");
    if (rows > MOST_ROWS)
        buffer_printf(out, "<p>%zu more rows are left out; JSON and CSV have them all.</p>\n",
                      rows - MOST_ROWS);
    grid_free(&grid);
}

static void note_more_rows(const Page *page, LongTable *table) {
    Grid rest = table->next_page(table);
    if (grid_rows(&rest) > 0)
        buffer_add_text(page->out, "<p>More rows are left out; JSON and CSV have them all.</p>\n");
    grid_free(&rest);
}

static void begin_fact(Buffer *out, const char *name) {
    buffer_add_text(out, "<div><dt>");
    add_escaped(out, name);
    buffer_add_text(out, "</dt><dd>");
}

static void write_fact(Buffer *out, const char *name, int64_t value) {
    begin_fact(out, name);
    buffer_printf(out, "%" PRId64 "</dd></div>", value);
}

static bool is_same_in_all_scenarios(const Experiment *experiment, size_t parameter) {
    const Scenario *first = experiment->scenarios.items;
    for (const Scenario *other = first; other < first + experiment->scenarios.count; other++)
        if (parameter >= other->parameters.count ||
            other->parameters.items[parameter].value.integer !=
                first->parameters.items[parameter].value.integer)
            return false;
    return true;
}

static void write_facts(const Page *page) {
    const Provenance *provenance = &page->experiment->provenance;
    const Scenario *first = page->experiment->scenarios.items;
    Buffer *out = page->out;
    buffer_add_text(out, "<dl>");
    if (page->run) {
        write_fact(out, "Clock", page->run->time);
        write_fact(out, "Moves", page->run->moves);
    } else if (provenance->until != NO_TIME_LIMIT) {
        write_fact(out, "Until", provenance->until);
    }
    if (provenance->warmup > 0)
        write_fact(out, "Warm-up", provenance->warmup);
    buffer_printf(out, "<div><dt>Seed</dt><dd>%" PRIu64 "</dd></div>", provenance->seed);
    for (size_t i = 0; i < first->parameters.count; i++)
        if (is_same_in_all_scenarios(page->experiment, i)) {
            begin_fact(out, first->parameters.items[i].name);
            add_named_value(&first->parameters.items[i], out);
            buffer_add_text(out, "</dd></div>");
        }
    buffer_add_text(out, "</dl>\n");
}

static void write_run(const Page *page) {
    static const char *const endings[] = {"reached its <code>stop</code>", "reached its time limit",
                                          "ended with nothing left to do", "was ended by an error",
                                          "was ended at a limit",          "was interrupted"};
    const Scenario *scenario = page->experiment->scenarios.items;
    const Results *results = page->run;
    buffer_printf(page->out, "<p%s>One run, which %s.",
                  run_is_sound(scenario->runs.items) ? "" : " class=\"alert\"",
                  endings[results->ending]);
    if (results->errors > 0)
        buffer_printf(page->out, " Run-time errors: %" PRId64 ".", results->errors);
    buffer_add_text(page->out, "</p>\n");
    write_facts(page);
    write_scenario_charts(page, 0, "h2");
    buffer_add_text(page->out, "<h2>Figures</h2>\n");
    for (GridKind kind = GRID_FACILITIES; kind <= GRID_TABLES; kind++)
        write_grid(page, grid_of_run(results, kind));
    write_grid(page, grid_of_run(results, GRID_PROCESSES));
    write_grid(page, grid_of_run(results, GRID_LABELS));
    write_grid(page, grid_of_run(results, GRID_VARIABLES));
    for (size_t i = 0; i < results->tables.count && i < MOST_SCENARIOS_DRAWN; i++) {
        buffer_add_text(page->out, "<details><summary>Rows of table ");
        add_escaped(page->out, results->tables.items[i].name);
        buffer_add_text(page->out, "</summary>\n");
        write_grid(page, grid_of_histogram(&results->tables.items[i], results->dialect));
        buffer_add_text(page->out, "</details>\n");
    }
}

static void write_each_scenario(const Page *page) {
    const Experiment *experiment = page->experiment;
    Buffer label = {0};
    buffer_add_text(page->out, "<h2>Each scenario</h2>\n");
    for (size_t i = 0; i < experiment->scenarios.count && i < MOST_SCENARIOS_DRAWN; i++) {
        label.length = 0;
        scenario_add_label(experiment, &experiment->scenarios.items[i], 0, &label);
        buffer_add_text(page->out, i == 0 ? "<details open><summary>" : "<details><summary>");
        add_escaped(page->out, buffer_text(&label));
        buffer_add_text(page->out, "</summary>\n");
        write_scenario_charts(page, i, "h3");
        buffer_add_text(page->out, "</details>\n");
    }
    if (experiment->scenarios.count > MOST_SCENARIOS_DRAWN)
        buffer_printf(page->out, "<p>Only the first %d are drawn.</p>\n", MOST_SCENARIOS_DRAWN);
    buffer_free(&label);
}

static void write_experiment(const Page *page) {
    const bool is_sweep = page->experiment->scenarios.count > 1;
    LongTable failed = table_of_failures(page->catalog);
    Grid failures = failed.next_page(&failed);
    buffer_add_text(page->out, "<p>An experiment of ");
    add_extent(page->experiment, page->out);
    buffer_add_text(page->out, ".</p>\n");
    write_facts(page);
    if (grid_rows(&failures) > 0)
        buffer_add_text(page->out, "<h2>Failed runs</h2>\n<p class=\"alert\">These are left out of "
                                   "every mean, which may bias it.</p>\n");
    write_grid(page, failures);
    note_more_rows(page, &failed);
    if (is_sweep) {
        write_sweep_charts(page);
        write_each_scenario(page);
    } else {
        write_scenario_charts(page, 0, "h2");
    }
    buffer_printf(page->out,
                  "<h2>Figures</h2>\n<p>Low and high bound the 95%% interval of the mean before "
                  "them.%s</p>\n",
                  is_sweep ? " A difference is from the first scenario, paired by replication."
                           : "");
    LongTable summaries =
        table_of_summaries(page->catalog, whole_run_figures(page->catalog, false));
    write_grid(page, summaries.next_page(&summaries));
    note_more_rows(page, &summaries);
    free(summaries.entries.items);
}

void html_write(const Catalog *catalog, const Results *run, Output *output) {
    const Experiment *experiment = catalog->experiment;
    Buffer *out = &output->text;
    const Page page = {experiment, catalog, run, out};
    buffer_add_text(
        out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
             "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<title>");
    add_escaped(out, experiment->provenance.model);
    buffer_add_text(out, "</title>\n<style>\n");
    for (const char *const *rule = style_sheet; *rule; rule++)
        buffer_printf(out, "%s\n", *rule);
    buffer_add_text(out, "</style>\n</head>\n<body>\n<h1>");
    add_escaped(out, experiment->provenance.model);
    buffer_add_text(out, "</h1>\n");
    if (run)
        write_run(&page);
    else
        write_experiment(&page);
    buffer_printf(
        out, "<footer>Made by solvm from bytecode %016" PRIx64 ".</footer>\n</body>\n</html>\n",
        experiment->provenance.checksum);
}
