#include "sol/stats/summary.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/bounds.h"
#include "sol/support/hash.h"

Summary summary_of(const Tally *tally) {
    Summary summary = {tally->count, tally_mean(tally), tally_stddev(tally), NAN, NAN};
    if (tally->count > 1) {
        const double half =
            student_t_95(tally->count - 1) * summary.stddev / sqrt((double)tally->count);
        summary.low = ratio_or_undefined(summary.mean - half, 1);
        summary.high = ratio_or_undefined(summary.mean + half, 1);
    }
    return summary;
}

static void put_in_chosen_order(Catalog *catalog) {
    const Provenance *provenance = &catalog->experiment->provenance;
    Figure *all = catalog->entries.items;
    const Positions chosen =
        figures_chosen(all, catalog->entries.count, provenance->figures, provenance->figure_count);
    catalog->entries.items = memory_allocate(chosen.count, sizeof *all);
    catalog->entries.count = catalog->entries.capacity = chosen.count;
    for (size_t i = 0; i < chosen.count; i++)
        catalog->entries.items[i] = all[chosen.items[i]];
    free(chosen.items);
    free(all);
}

Catalog catalog_build(const Experiment *experiment) {
    const FigureTable *table = &experiment->table;
    Catalog catalog = {
        experiment,
        {memory_allocate(table->figures.count, sizeof(Figure)), 0, table->figures.count}};
    bool *has_shape = memory_allocate(table->shapes.count, sizeof *has_shape);
    bool *has_column = memory_allocate(table->figures.count, sizeof *has_column);
    for (size_t i = 0; i < experiment->scenarios.count; i++) {
        const Shape *shape = experiment->scenarios.items[i].shape;
        if (!shape || has_shape[shape->number])
            continue;
        has_shape[shape->number] = true;
        for (size_t position = 0; position < shape->count; position++) {
            const Figure *figure = shape_figure(table, shape, position);
            if (!has_column[figure->column])
                catalog.entries.items[catalog.entries.count++] = *figure;
            has_column[figure->column] = true;
        }
    }
    free(has_shape);
    free(has_column);
    if (experiment->provenance.figure_count > 0 && !experiment->is_one_run)
        put_in_chosen_order(&catalog);
    return catalog;
}

void catalog_free(Catalog *catalog) {
    free(catalog->entries.items);
}

size_t catalog_position(const Catalog *catalog, size_t scenario, size_t entry) {
    return shape_position(catalog->experiment->scenarios.items[scenario].shape,
                          catalog->entries.items[entry].column);
}

double figure_value(const RunRecord *run, size_t position, Type type) {
    return position != NO_FIGURE && run_is_sound(run) ? real_of(type, run->figures[position]) : NAN;
}

Summary summarise(const Catalog *catalog, size_t scenario, size_t entry) {
    const Scenario *own = &catalog->experiment->scenarios.items[scenario];
    const size_t position = catalog_position(catalog, scenario, entry);
    const Type type = catalog->entries.items[entry].type;
    Tally tally = {0};
    for (size_t i = 0; position != NO_FIGURE && i < own->runs.count; i++) {
        const RunRecord *run = &own->runs.items[i];
        const double value = catalog->experiment->is_one_run ? real_of(type, run->figures[position])
                                                             : figure_value(run, position, type);
        if (!isnan(value))
            tally_add(&tally, value);
    }
    return summary_of(&tally);
}

Summary summarise_difference(const Catalog *catalog, size_t scenario, size_t entry) {
    const Scenario *first = &catalog->experiment->scenarios.items[0];
    const Scenario *own = &catalog->experiment->scenarios.items[scenario];
    const size_t position = catalog_position(catalog, scenario, entry);
    const size_t first_position = catalog_position(catalog, 0, entry);
    const Type type = catalog->entries.items[entry].type;
    Tally tally = {0};
    for (size_t run = 0, partner = 0; run < own->runs.count; run++) {
        const int64_t replication = own->runs.items[run].replication;
        while (partner < first->runs.count && first->runs.items[partner].replication < replication)
            partner++;
        if (partner == first->runs.count || first->runs.items[partner].replication != replication)
            continue;
        const double difference = figure_value(&own->runs.items[run], position, type) -
                                  figure_value(&first->runs.items[partner], first_position, type);
        if (!isnan(difference))
            tally_add(&tally, difference);
    }
    return summary_of(&tally);
}

static size_t series_of(const Catalog *catalog, size_t entry, HashIndex *index,
                        PeriodSeries *series) {
    const char *name = catalog->entries.items[entry].name;
    const size_t length = figure_series_length(&catalog->entries.items[entry]) + 1; /* with the @ */
    const uint64_t hash = hash_bytes(HASH_START, name, length);
    for (size_t probe = 0, i; series->firsts.items && hash_index_next(index, hash, &probe, &i);)
        if (strncmp(catalog->entries.items[series->firsts.items[i]].name, name, length) == 0)
            return i;
    hash_index_add(index, hash, series->firsts.count);
    ARRAY_PUSH(series->firsts, entry);
    return series->firsts.count - 1;
}

PeriodSeries period_series_of(const Catalog *catalog) {
    PeriodSeries series = {0};
    HashIndex index = {0};
    size_t *ranks = memory_allocate(MAX_PERIODS + 1, sizeof *ranks); /* from 1; 0 if it is absent */
    for (size_t entry = 0; entry < catalog->entries.count; entry++)
        if (figure_period(&catalog->entries.items[entry]) > 0) {
            assert(figure_period(&catalog->entries.items[entry]) <= MAX_PERIODS);
            ranks[figure_period(&catalog->entries.items[entry])] = 1;
            series_of(catalog, entry, &index, &series);
        }
    for (size_t period = 1; period <= MAX_PERIODS; period++)
        if (ranks[period] > 0) {
            ARRAY_PUSH(series.periods, period);
            ranks[period] = series.periods.count;
        }
    series.entries = memory_allocate(series.firsts.count, series.periods.count * sizeof(size_t));
    for (size_t i = 0; i < series.firsts.count * series.periods.count; i++)
        series.entries[i] = NO_FIGURE;
    for (size_t entry = 0; entry < catalog->entries.count; entry++) {
        const size_t rank = ranks[figure_period(&catalog->entries.items[entry])];
        if (rank > 0)
            series.entries[series_of(catalog, entry, &index, &series) * series.periods.count +
                           rank - 1] = entry;
    }
    free(ranks);
    hash_index_free(&index);
    return series;
}

void period_series_free(PeriodSeries *series) {
    free(series->periods.items);
    free(series->firsts.items);
    free(series->entries);
}
