/* Means and 95% intervals over the sound runs of an experiment. */
#ifndef SOL_SUMMARY_H
#define SOL_SUMMARY_H

#include "sol/stats/accumulators.h"
#include "sol/stats/experiment.h"

/* `n` counts the runs in which the figure is defined. What needs more of them is NaN. */
typedef struct {
    int64_t n;
    double mean, stddev, low, high;
} Summary;

/* The value that Student's t exceeds in size with probability 5%. */
double student_t_95(int64_t degrees_of_freedom);
Summary summary_of(const Tally *tally);

/* Every figure of any scenario, once, in the order in which reports list them. */
typedef struct {
    const Experiment *experiment;
    ARRAY(Figure) entries;
} Catalog;

Catalog catalog_build(const Experiment *experiment);
void catalog_free(Catalog *catalog);
/* Among the figures of the scenario's runs, or NO_FIGURE. */
size_t catalog_position(const Catalog *catalog, size_t scenario, size_t entry);

/* NaN if it is undefined in this run, or the run is not sound. */
double figure_value(const RunRecord *run, size_t position, Type type);
/* Of a plain run, the mean is the figure itself, however the run ended. */
Summary summarise(const Catalog *catalog, size_t scenario, size_t entry);
/* Of this scenario less the first, replication by replication. */
Summary summarise_difference(const Catalog *catalog, size_t scenario, size_t entry);

typedef Summary Summariser(const Catalog *catalog, size_t scenario, size_t entry);

/* The periodic figures of a catalog, as series such as `stores.S.mean_queue`. */
typedef struct {
    Positions periods; /* the numbers of those that any series has, rising */
    size_t *entries;   /* by series, then period: in the catalog, or NO_FIGURE */
    Positions firsts;  /* an entry of each series, whose name before the `@` is the series' */
} PeriodSeries;

PeriodSeries period_series_of(const Catalog *catalog);
void period_series_free(PeriodSeries *series);

#endif
