/* The tables of an experiment. */
#include <stdlib.h>
#include <string.h>

#include "grid.h"
#include "sol/support/text.h"

enum { PAGE_ROWS = 3000 };

static void add_interval(Grid *grid, Summary summary) {
    grid_significant(grid, summary.mean);
    grid_significant(grid, summary.low);
    grid_significant(grid, summary.high);
}

void grid_head_scenario(Grid *grid, const Experiment *experiment, size_t count) {
    if (experiment->has_names)
        buffer_add_text(grid_cell(grid), "SCENARIO");
    for (size_t k = 0; k < count; k++)
        buffer_add_text(grid_cell(grid), experiment->swept.items[k]);
    grid->columns = grid->starts.count;
}

void grid_scenario(Grid *grid, const Experiment *experiment, size_t scenario, size_t count) {
    const Scenario *own = &experiment->scenarios.items[scenario];
    if (experiment->has_names)
        text_add_repaired(grid_cell(grid), own->name ? own->name : "");
    for (size_t k = 0; k < count; k++) {
        const NamedValue *value = swept_value(experiment, own, k);
        Buffer *cell = grid_cell(grid);
        if (value)
            add_named_value(value, cell);
    }
}

static bool agree_in(const Experiment *experiment, size_t a, size_t b, size_t k) {
    return values_are_equal(swept_value(experiment, &experiment->scenarios.items[a], k),
                            swept_value(experiment, &experiment->scenarios.items[b], k));
}

static bool differ_only_in_last(const Experiment *experiment, size_t a, size_t b) {
    const char *first = experiment->scenarios.items[a].name;
    const char *second = experiment->scenarios.items[b].name;
    bool is_same = first && second ? strcmp(first, second) == 0 : first == second;
    for (size_t k = 0; is_same && k + 1 < experiment->swept.count; k++)
        is_same = agree_in(experiment, a, b, k);
    return is_same;
}

size_t count_last_sweep(const Experiment *experiment) {
    const size_t scenarios = experiment->scenarios.count;
    size_t count = 1;
    while (count < scenarios && differ_only_in_last(experiment, 0, count))
        count++;
    bool is_grid = experiment->swept.count > 0 && scenarios % count == 0;
    for (size_t i = count; is_grid && i < scenarios; i++)
        is_grid = differ_only_in_last(experiment, i, i - i % count) &&
                  agree_in(experiment, i, i % count, experiment->swept.count - 1);
    return is_grid ? count : 0;
}

Positions whole_run_figures(const Catalog *catalog, bool has_bins) {
    Positions entries = {0};
    for (size_t entry = 0; entry < catalog->entries.count; entry++) {
        const FigureKind kind = catalog->entries.items[entry].kind;
        if (kind != FIGURE_PERIODIC && (has_bins || kind != FIGURE_BIN))
            ARRAY_PUSH(entries, entry);
    }
    return entries;
}

Positions leading_figures(const Catalog *catalog) {
    const Provenance *provenance = &catalog->experiment->provenance;
    const Figure *figures = catalog->entries.items;
    if (provenance->figure_count > 0 && !catalog->experiment->is_one_run)
        return whole_run_figures(catalog, true);
    Positions entries = {0};
    for (size_t entry = 0; entry < catalog->entries.count; entry++)
        if (figure_is_declared(&figures[entry]))
            ARRAY_PUSH(entries, entry);
    const Positions goals = figures_chosen(figures, catalog->entries.count, provenance->goals,
                                           entries.count > 0 ? provenance->goal_count : 0);
    for (size_t i = 0; i < goals.count; i++)
        if (!figure_is_declared(&figures[goals.items[i]]) &&
            figures[goals.items[i]].kind != FIGURE_PERIODIC)
            ARRAY_PUSH(entries, goals.items[i]);
    free(goals.items);
    return entries;
}

static void add_summary_row(Grid *grid, const Catalog *catalog, size_t scenario, size_t entry) {
    const Experiment *experiment = catalog->experiment;
    const Summary summary = summarise(catalog, scenario, entry);
    buffer_add_text(grid_cell(grid), catalog->entries.items[entry].name);
    grid_scenario(grid, experiment, scenario, experiment->swept.count);
    grid_integer(grid, summary.n);
    add_interval(grid, summary);
    if (scenario > 0)
        add_interval(grid, summarise_difference(catalog, scenario, entry));
    while (grid->starts.count % grid->columns != 0)
        grid_cell(grid);
}

/* A figure's scenarios stand together, because they are what a sweep is there to compare. */
static Grid page_of_summaries(LongTable *table) {
    const Experiment *experiment = table->catalog->experiment;
    Grid grid = {0};
    grid_head(&grid, "FIGURE");
    grid_head_scenario(&grid, experiment, experiment->swept.count);
    grid_head(&grid, experiment->scenarios.count > 1 ? "RUNS|MEAN|LOW|HIGH|DIFFERENCE|LOW|HIGH"
                                                     : "RUNS|MEAN|LOW|HIGH");
    for (; table->outer < table->entries.count; table->outer++, table->inner = 0)
        for (; table->inner < experiment->scenarios.count; table->inner++) {
            const size_t entry = table->entries.items[table->outer];
            if (grid_rows(&grid) == PAGE_ROWS)
                return grid;
            if (catalog_position(table->catalog, table->inner, entry) != NO_FIGURE)
                add_summary_row(&grid, table->catalog, table->inner, entry);
        }
    return grid;
}

static Grid page_of_failures(LongTable *table) {
    const Experiment *experiment = table->catalog->experiment;
    Grid grid = {0};
    grid_head(&grid, "FAILED REPLICATION");
    grid_head_scenario(&grid, experiment, experiment->swept.count);
    grid_head(&grid, "CAUSE");
    for (; table->outer < experiment->scenarios.count; table->outer++, table->inner = 0)
        for (; table->inner < experiment->scenarios.items[table->outer].runs.count;
             table->inner++) {
            const RunRecord *run =
                &experiment->scenarios.items[table->outer].runs.items[table->inner];
            if (run_is_sound(run))
                continue;
            if (grid_rows(&grid) == PAGE_ROWS)
                return grid;
            grid_integer(&grid, run->replication);
            grid_scenario(&grid, experiment, table->outer, experiment->swept.count);
            buffer_add_text(grid_cell(&grid), failure_of(run));
        }
    return grid;
}

LongTable table_of_summaries(const Catalog *catalog, Positions entries) {
    return (LongTable){.next_page = page_of_summaries, .catalog = catalog, .entries = entries};
}

LongTable table_of_failures(const Catalog *catalog) {
    return (LongTable){.next_page = page_of_failures, .catalog = catalog};
}

size_t most_sound_runs(const Experiment *experiment) {
    size_t most = 0;
    for (size_t i = 0; i < experiment->scenarios.count; i++) {
        const size_t runs = scenario_sound_runs(&experiment->scenarios.items[i]);
        most = runs > most ? runs : most;
    }
    return most;
}

void add_extent(const Experiment *experiment, Buffer *out) {
    const size_t scenarios = experiment->scenarios.count;
    const size_t most = most_sound_runs(experiment);
    size_t fewest = most;
    for (size_t i = 0; i < scenarios; i++) {
        const size_t runs = scenario_sound_runs(&experiment->scenarios.items[i]);
        fewest = runs < fewest ? runs : fewest;
    }
    if (scenarios > 1)
        buffer_printf(out, "%zu scenarios with ", scenarios);
    if (fewest < most)
        buffer_printf(out, "%zu to ", fewest);
    buffer_printf(out, "%zu replication%s%s", most, most == 1 ? "" : "s",
                  scenarios > 1 ? " each" : "");
}
