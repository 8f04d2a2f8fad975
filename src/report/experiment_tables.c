/* The tables of an experiment. */
#include "grid.h"

static void add_interval(Grid *grid, Summary summary) {
    grid_significant(grid, summary.mean);
    grid_significant(grid, summary.low);
    grid_significant(grid, summary.high);
}

static void add_swept_headings(Grid *grid, const Experiment *experiment) {
    for (size_t k = 0; k < experiment->swept.count; k++)
        buffer_add_text(grid_cell(grid), experiment->swept.items[k]);
}

static void add_swept_values(Grid *grid, const Experiment *experiment, const Scenario *scenario) {
    for (size_t k = 0; k < experiment->swept.count; k++) {
        const NamedValue *value = swept_value(experiment, scenario, k);
        Buffer *cell = grid_cell(grid);
        if (value)
            add_named_value(value, cell);
    }
}

/* A figure's scenarios stand together, because they are what a sweep is there to compare. */
Grid grid_of_summaries(const Catalog *catalog, bool has_bins) {
    const Experiment *experiment = catalog->experiment;
    const bool has_differences = experiment->scenarios.count > 1;
    Grid grid = {0};
    grid_head(&grid, "FIGURE");
    add_swept_headings(&grid, experiment);
    grid_head(&grid,
              has_differences ? "RUNS|MEAN|LOW|HIGH|DIFFERENCE|LOW|HIGH" : "RUNS|MEAN|LOW|HIGH");
    for (size_t entry = 0; entry < catalog->entries.count; entry++)
        for (size_t i = 0;
             i < experiment->scenarios.count && (has_bins || !catalog->entries.items[entry].is_bin);
             i++) {
            if (catalog->positions[i][entry] == NO_FIGURE)
                continue;
            const Summary summary = summarise(catalog, i, entry);
            buffer_add_text(grid_cell(&grid), catalog->entries.items[entry].name);
            add_swept_values(&grid, experiment, &experiment->scenarios.items[i]);
            grid_integer(&grid, summary.n);
            add_interval(&grid, summary);
            if (i > 0)
                add_interval(&grid, summarise_difference(catalog, i, entry));
            for (int blank = 0; i == 0 && has_differences && blank < 3; blank++)
                grid_cell(&grid);
        }
    return grid;
}

Grid grid_of_failures(const Experiment *experiment) {
    Grid grid = {0};
    grid_head(&grid, "FAILED REPLICATION");
    add_swept_headings(&grid, experiment);
    grid_head(&grid, "CAUSE");
    for (size_t i = 0; i < experiment->scenarios.count; i++) {
        const Scenario *scenario = &experiment->scenarios.items[i];
        for (size_t run = 0; run < scenario->runs.count; run++) {
            if (run_is_sound(&scenario->runs.items[run]))
                continue;
            grid_integer(&grid, scenario->runs.items[run].replication);
            add_swept_values(&grid, experiment, scenario);
            buffer_add_text(grid_cell(&grid), failure_of(&scenario->runs.items[run]));
        }
    }
    return grid;
}

void add_extent(const Experiment *experiment, Buffer *out) {
    const size_t scenarios = experiment->scenarios.count;
    size_t fewest = SIZE_MAX;
    size_t most = 0;
    for (size_t i = 0; i < scenarios; i++) {
        const size_t runs = scenario_sound_runs(&experiment->scenarios.items[i]);
        fewest = runs < fewest ? runs : fewest;
        most = runs > most ? runs : most;
    }
    if (scenarios > 1)
        buffer_printf(out, "%zu scenarios with ", scenarios);
    if (fewest < most)
        buffer_printf(out, "%zu to ", fewest);
    buffer_printf(out, "%zu replication%s%s", most, most == 1 ? "" : "s",
                  scenarios > 1 ? " each" : "");
}
