/* The parts of the report for a terminal. */
#ifndef SOL_REPORT_TEXT_H
#define SOL_REPORT_TEXT_H

#include "grid.h"

/* text_layout.c. Names stand to the left and numbers to the right. */

size_t cell_width(const char *text);
/* Raises each of `widths` to that of its column, from `first_row` on. */
void measure_columns(Grid *grid, size_t first_row, size_t *widths);
/* With no line end, and with blanks to the full width. */
void add_padded_row(Grid *grid, size_t row, const size_t *widths, const char *gap, Buffer *out);
/* Takes away the blanks before it. */
void end_row(Buffer *out);
/* Frees the grid. */
void add_aligned_rows(Grid grid, size_t first_row, const char *gap, Buffer *out);
/* After an empty line, unless it has no rows. */
void write_long_table(LongTable table, Output *output);

/* crosstab.c */

/* How far one step down or across a crosstab moves among the scenarios, and among its figures. */
typedef struct {
    size_t scenarios, figures;
} Stride;

/* Means with the half-widths of their intervals, in rows and columns. */
typedef struct {
    const Catalog *catalog;
    Buffer title;
    Grid stub;             /* a row for each row, under its headings */
    Grid heads;            /* one column, with a row for each column and none for a heading */
    const size_t *entries; /* of the catalog, or NO_FIGURE */
    Stride down, across;
} Crosstab;

/* And then, if it holds several scenarios, their differences from the first. Frees it. */
void write_crosstab(Crosstab *crosstab, Output *output);

/* text_experiment.c */
void write_periods(const Catalog *catalog, Output *output);

#endif
