/* The report of an experiment for a terminal. All figures make one long table; those that were
 * declared or chosen, and those of periods, make crosstabs. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "dial.h"
#include "sol/support/checked.h"
#include "text.h"

/* So many fit across a terminal. */
enum { FEW_FIGURES = 4 };
enum { MINUTES_A_DAY = 24 * 60 };

static Crosstab start_crosstab(const Catalog *catalog, const size_t *entries, Stride down,
                               Stride across) {
    return (Crosstab){
        .catalog = catalog, .heads.columns = 1, .entries = entries, .down = down, .across = across};
}

/* Every `step`-th scenario, by its name and its first `swept` values. */
static void put_scenarios_down(Crosstab *table, size_t step, size_t swept) {
    const Experiment *experiment = table->catalog->experiment;
    grid_head_scenario(&table->stub, experiment, swept);
    for (size_t i = 0; i < experiment->scenarios.count; i += step)
        grid_scenario(&table->stub, experiment, i, swept);
}

/* The first `count` scenarios, by their swept values from the k-th on. */
static void put_scenarios_across(Crosstab *table, size_t count, size_t k) {
    const Experiment *experiment = table->catalog->experiment;
    for (size_t i = 0; i < count; i++)
        scenario_add_label(experiment, &experiment->scenarios.items[i], k,
                           grid_cell(&table->heads));
}

static void add_figure_names(const Catalog *catalog, Positions entries, Grid *grid) {
    for (size_t i = 0; i < entries.count; i++)
        buffer_add_text(grid_cell(grid), catalog->entries.items[entries.items[i]].name);
}

static void write_grid_of_scenarios(const Catalog *catalog, size_t entry, size_t columns,
                                    Output *output) {
    const size_t last = catalog->experiment->swept.count - 1;
    Crosstab table = start_crosstab(catalog, &entry, (Stride){columns, 0}, (Stride){1, 0});
    buffer_add_text(&table.title, catalog->entries.items[entry].name);
    put_scenarios_down(&table, columns, last);
    put_scenarios_across(&table, columns, last);
    write_crosstab(&table, output);
}

static void write_comparison(const Catalog *catalog, Positions entries, Output *output) {
    const Experiment *experiment = catalog->experiment;
    const size_t scenarios = experiment->scenarios.count;
    const size_t columns = experiment->swept.count > 1 ? count_last_sweep(experiment) : 0;
    if (columns > 1 && columns < scenarios && entries.count <= FEW_FIGURES) {
        for (size_t i = 0; i < entries.count; i++)
            write_grid_of_scenarios(catalog, entries.items[i], columns, output);
    } else if (entries.count <= FEW_FIGURES || 2 * entries.count < scenarios) {
        Crosstab table = start_crosstab(catalog, entries.items, (Stride){1, 0}, (Stride){0, 1});
        put_scenarios_down(&table, 1, experiment->swept.count);
        add_figure_names(catalog, entries, &table.heads);
        write_crosstab(&table, output);
    } else {
        Crosstab table = start_crosstab(catalog, entries.items, (Stride){0, 1}, (Stride){1, 0});
        grid_head(&table.stub, "FIGURE");
        add_figure_names(catalog, entries, &table.stub);
        put_scenarios_across(&table, scenarios, 0);
        write_crosstab(&table, output);
    }
}

/* The ticks in a minute, if the periods are best read off a clock; else 0. */
static int64_t clock_minute(const Provenance *provenance) {
    int64_t minute = 0;
    if (!time_unit_is_physical(provenance->time_unit) ||
        !ticks_from_duration(provenance->time_unit, 1, TIME_UNIT_MINUTES, &minute))
        return 0;
    return provenance->period % minute == 0 && provenance->period / minute % MINUTES_A_DAY != 0
               ? minute
               : 0;
}

static void put_periods_down(Crosstab *table, Positions periods) {
    const Provenance *provenance = &table->catalog->experiment->provenance;
    const bool has_dial = dial_of_periods(provenance).kind != DIAL_NONE;
    const int64_t minute = has_dial ? 0 : clock_minute(provenance);
    if (provenance->cycle > 0 && !has_dial)
        grid_head(&table->stub, minute > 0 ? "PERIOD|H:MM INTO CYCLE" : "PERIOD|INTO CYCLE");
    else
        grid_head(&table->stub, minute > 0 ? "PERIOD|FROM H:MM" : "PERIOD|FROM");
    for (size_t i = 0; i < periods.count; i++) {
        int64_t start;
        grid_integer(&table->stub, (int64_t)periods.items[i]);
        Buffer *cell = grid_cell(&table->stub);
        if (!checked_multiply((int64_t)periods.items[i] - 1, provenance->period, &start))
            continue;
        if (has_dial)
            add_period_edge(cell, provenance, start);
        else if (minute > 0)
            buffer_printf(cell, "%" PRId64 ":%02" PRId64, start / minute / 60, start / minute % 60);
        else
            add_time(cell, provenance->time_unit, start, false);
    }
}

static void add_series_name(const Catalog *catalog, size_t entry, Buffer *out) {
    const Figure *figure = &catalog->entries.items[entry];
    buffer_add(out, figure->name, figure_series_length(figure));
}

static void add_period_title(const Provenance *provenance, Buffer *title) {
    buffer_add_text(title, " period of ");
    add_time(title, provenance->time_unit, provenance->period,
             time_unit_is_physical(provenance->time_unit));
    add_cycle_clause(title, provenance);
    if (provenance->warmup > 0)
        buffer_printf(title, ", the warm-up %s", provenance->cycle > 0 ? "left out" : "included");
}

static bool counts_timeouts_by_cycle(const Catalog *catalog, const PeriodSeries *series) {
    FigureKey key;
    for (size_t i = 0; catalog->experiment->provenance.cycle > 0 && i < series->firsts.count; i++)
        if (figure_parse_key(&catalog->entries.items[series->firsts.items[i]], &key) &&
            key.measure == MEASURE_TIMEOUTS)
            return true;
    return false;
}

void write_periods(const Catalog *catalog, Output *output) {
    const Experiment *experiment = catalog->experiment;
    PeriodSeries series = period_series_of(catalog);
    const size_t periods = series.periods.count;
    for (size_t i = 0; i < series.firsts.count && experiment->scenarios.count > 1; i++) {
        Crosstab table =
            start_crosstab(catalog, &series.entries[i * periods], (Stride){0, 1}, (Stride){1, 0});
        add_series_name(catalog, series.firsts.items[i], &table.title);
        buffer_add_text(&table.title, " in each");
        add_period_title(&experiment->provenance, &table.title);
        put_periods_down(&table, series.periods);
        put_scenarios_across(&table, experiment->scenarios.count, 0);
        write_crosstab(&table, output);
    }
    if (periods > 0 && experiment->scenarios.count == 1) {
        Crosstab table =
            start_crosstab(catalog, series.entries, (Stride){0, 1}, (Stride){0, periods});
        buffer_add_text(&table.title, "In each");
        add_period_title(&experiment->provenance, &table.title);
        put_periods_down(&table, series.periods);
        for (size_t i = 0; i < series.firsts.count; i++)
            add_series_name(catalog, series.firsts.items[i], grid_cell(&table.heads));
        write_crosstab(&table, output);
    }
    if (counts_timeouts_by_cycle(catalog, &series))
        buffer_add_text(&output->text, "The time-outs of a period are a mean for one cycle.\n");
    period_series_free(&series);
}

static void add_preamble(const Experiment *experiment, bool has_long_table, Buffer *out) {
    const Provenance *provenance = &experiment->provenance;
    buffer_printf(out, "EXPERIMENT WITH %s, SEED %" PRIu64 ": ", provenance->model,
                  provenance->seed);
    add_extent(experiment, out);
    buffer_add_char(out, '\n');
    if (has_long_table)
        buffer_add_text(out, "LOW and HIGH bound the 95% interval of the mean before them.\n");
    if (has_long_table && experiment->scenarios.count > 1)
        buffer_add_text(out, "DIFFERENCE is from the first scenario, paired by replication.\n");
    if (!has_long_table || provenance->period > 0)
        buffer_add_text(out, "After each mean, ± gives its 95% interval.\n");
    if (time_unit_is_physical(provenance->time_unit))
        buffer_printf(out, "Times are in %s.\n", time_unit_name(provenance->time_unit));
    if (provenance->start.is_given) {
        buffer_add_text(out, "Time 0 is ");
        add_moment(out, provenance->start.microseconds, provenance->start.has_date, ' ');
        buffer_add_text(out, ".\n");
    }
    if (provenance->warmup > 0) {
        buffer_add_text(out, "Statistics were gathered from time ");
        add_time(out, provenance->time_unit, provenance->warmup, false);
        buffer_add_text(out, ".\n");
    }
}

void text_write_experiment(const Catalog *catalog, Output *output) {
    const Experiment *experiment = catalog->experiment;
    Positions entries = leading_figures(catalog);
    const bool compares =
        entries.count > 0 && experiment->scenarios.count > 1 && experiment_has_labels(experiment);
    if (entries.count == 0)
        entries = whole_run_figures(catalog, true);
    add_preamble(experiment, !compares && (entries.count > 0 || catalog->entries.count == 0),
                 &output->text);
    write_long_table(table_of_failures(catalog), output);
    if (compares)
        write_comparison(catalog, entries, output);
    else
        write_long_table(table_of_summaries(catalog, entries), output);
    write_periods(catalog, output);
    free(entries.items);
}
