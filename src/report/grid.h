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
/* About six digits, without an exponent unless it is very large or small. */
void add_significant(Buffer *out, double value);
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

Grid grid_of_run(const Results *results, GridKind kind);
Grid grid_of_histogram(const TableResult *table, Dialect dialect);

/* experiment_tables.c */
Grid grid_of_summaries(const Catalog *catalog, bool has_bins);
Grid grid_of_failures(const Experiment *experiment);
/* Such as `100 replications`, or `3 scenarios with 97 to 100 replications each`. */
void add_extent(const Experiment *experiment, Buffer *out);

#endif
