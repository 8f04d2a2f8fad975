/* The tables of a report, as cells of text that are laid out later for a terminal or a page. */
#ifndef SOL_REPORT_GRID_H
#define SOL_REPORT_GRID_H

#include "formats.h"

/* The first row is the headings, and the first column the names. A zeroed Grid is empty. */
typedef struct {
    Buffer texts;
    ARRAY(size_t) starts;
    size_t columns;
} Grid;

/* Headings, in capitals, with `|` between them. */
void grid_head(Grid *grid, const char *headings);
/* Starts a cell, and returns where its text goes. */
Buffer *grid_cell(Grid *grid);
void grid_integer(Grid *grid, int64_t value);
/* These two give `-` for NaN. */
void grid_fixed(Grid *grid, double value, int decimals);
void grid_significant(Grid *grid, double value);
/* Not counting the headings. */
size_t grid_rows(const Grid *grid);
const char *grid_text(Grid *grid, size_t row, size_t column);
void grid_free(Grid *grid);

void add_fixed(Buffer *out, double value, int decimals);
/* Two digits of the interval's half-width, if there is one, and the mean to the same place. */
void add_estimate(Summary summary, Buffer *mean, Buffer *half);
/* `TU[1]`, or as Atlas printed it, `TU (001)`. */
void add_element_name(Buffer *out, const char *name, Dialect dialect);

/* run_tables.c */
typedef enum {
    GRID_PARAMETERS,
    GRID_LABELS,
    GRID_PROCESSES,
    GRID_FACILITIES,
    GRID_FACILITY_QUEUES,
    GRID_STORES,
    GRID_STORE_QUEUES,
    GRID_SETS,
    GRID_ACCUMULATED,
    GRID_TABLES,
    GRID_VARIABLES
} GridKind;

/* Neighbours in an array share a row: `RATE[1..3]` and `5, 10, 15`. */
Grid grid_of_parameters(const NamedValue *parameters, size_t count);
Grid grid_of_run(const Results *results, GridKind kind);
/* The declared figures, then those that the patterns choose, then the other further ones; but none
 * of a period. */
Grid grid_of_figures(const Results *results, const Text *patterns, size_t pattern_count);
Grid grid_of_histogram(const TableResult *table, Dialect dialect);

/* experiment_tables.c */

/* The figures that the options choose, or else the declared ones and then any goals; none of a
 * period. Empty if none are declared or chosen. Release it with free. */
Positions leading_figures(const Catalog *catalog);
/* Of the catalog's entries, those that are not of a period. Release it with free. */
Positions whole_run_figures(const Catalog *catalog, bool has_bins);

/* A table that may be too long to hold, and so is made a page at a time. It starts with its cursor
 * zeroed, and has ended when a page has no rows. */
typedef struct LongTable {
    Grid (*next_page)(struct LongTable *table);
    const Catalog *catalog;
    Positions entries;
    size_t outer, inner; /* the cursor */
} LongTable;

LongTable table_of_summaries(const Catalog *catalog, Positions entries);
LongTable table_of_failures(const Catalog *catalog);

/* The cells that tell a scenario: its name if there are names, and the first `count` swept values.
 */
void grid_head_scenario(Grid *grid, const Experiment *experiment, size_t count);
void grid_scenario(Grid *grid, const Experiment *experiment, size_t scenario, size_t count);
/* If the scenarios are a full grid, how many values the last swept parameter takes; else 0. */
size_t count_last_sweep(const Experiment *experiment);
size_t most_sound_runs(const Experiment *experiment);
/* Such as `100 replications`, or `3 scenarios with 97 to 100 replications each`. */
void add_extent(const Experiment *experiment, Buffer *out);

#endif
