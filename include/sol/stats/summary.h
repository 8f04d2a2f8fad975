/* Means and 95% intervals over the sound runs of an experiment. */
#ifndef SOL_SUMMARY_H
#define SOL_SUMMARY_H

#include "sol/stats/accumulators.h"
#include "sol/stats/experiment.h"

#define NO_FIGURE SIZE_MAX

/* `n` counts the runs in which the figure is defined. What needs more of them is NaN. */
typedef struct {
    int64_t n;
    double mean, stddev, low, high;
} Summary;

/* The value that Student's t exceeds in size with probability 5%. */
double student_t_95(int64_t degrees_of_freedom);
Summary summary_of(const Tally *tally);

typedef struct {
    const char *name;
    Type type;
    bool is_bin;
} CatalogEntry;

/* Every figure of any scenario, once. Scenarios differ where a parameter sizes an array. */
typedef struct {
    const Experiment *experiment;
    ARRAY(CatalogEntry) entries;
    size_t **positions; /* by scenario and entry: among the scenario's figures, or NO_FIGURE */
    Arena storage;
} Catalog;

Catalog catalog_build(const Experiment *experiment);
void catalog_free(Catalog *catalog);

/* NaN if it is undefined in this run. */
double figure_value(const RunRecord *run, size_t position, Type type);
Summary summarise(const Catalog *catalog, size_t scenario, size_t entry);
/* Of this scenario less the first, replication by replication. */
Summary summarise_difference(const Catalog *catalog, size_t scenario, size_t entry);

#endif
