/* Pieces of HTML that know nothing of figures. */
#ifndef SOL_REPORT_HTML_MARKUP_H
#define SOL_REPORT_HTML_MARKUP_H

#include "report/grid.h"

/* Makes any bytes valid UTF-8 that is safe within an element or a quoted attribute. What is much
 * longer than a name is cut short. */
void add_escaped(Buffer *out, const char *text);
/* The text, escaped, between two pieces of markup. */
void add_between(Buffer *out, const char *before, const char *text, const char *after);
/* A style sheet or script that the build has embedded. */
void add_embedded(Buffer *out, const char *const *lines);

void begin_fold(Buffer *out, const char *title, bool is_open);
void end_fold(Buffer *out);
/* Tells the reader that `count` things are left out, unless that is 0. */
void note_left_out(Buffer *out, size_t count, const char *things);

/* Leaves the first row open. */
void begin_table(Buffer *out);
void next_row(Output *output);
void end_table(Buffer *out);
/* Frees the grid. The headings lose their capitals, but for the names of swept parameters. */
void write_grid(Output *output, const Experiment *experiment, Grid grid);
/* As much as one page of it holds. */
void write_first_page(Output *output, LongTable table);

static inline size_t at_most(size_t count, size_t most) {
    return count < most ? count : most;
}

#endif
