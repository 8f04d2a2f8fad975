/* Works out how a file is laid out: its separator, its header and where its rows begin. */
#ifndef SOL_TABULAR_LAYOUT_H
#define SOL_TABULAR_LAYOUT_H

#include "names.h"

/* The header and the separator are looked for in this many lines that are not empty. */
enum { MOST_OPENING_LINES = 50 };

typedef struct {
    const char *text;
    size_t number;
} Line;

typedef struct {
    char separator;
    Line header; /* its text is NULL if there is none */
    Line rows;
} Layout;

bool is_blank_row(const char *line);
static inline Line next_line(Line line) {
    return (Line){line_after(line.text), line.number + 1};
}

/* Looks for a header that names wanted columns. Without one, only `rows` is set. */
bool find_header(const char *text, const ColumnIndex *index, Layout *layout);
/* For a file where that found none. Gives the line that seems meant as a header, if there is one,
 * with its cells in `headings`. */
Line find_strange_header(const char *text, Layout *layout, Row *headings);
/* Without a header, `2,5` for a single real local may be 2.5, or 2 with PRIORITY 5. */
bool is_comma_in_doubt(const Layout *layout, const ColumnIndex *index);

/* body.c: the block of values in a file whose headings, if any, mean nothing to the model. */
typedef struct {
    char separator;
    Line rows;
    size_t width;    /* of the first row, with its label */
    bool has_labels; /* in the first column */
} Body;

Body find_body(const char *text, unsigned dimensions);
/* Whether the text is one row, of several values. */
bool is_one_wide_row(const char *text);

#endif
