/* Works out how a unit file is laid out: its separator, its header and where its rows begin. */
#ifndef SOL_TABULAR_LAYOUT_H
#define SOL_TABULAR_LAYOUT_H

#include "cells.h"
#include "sol/tabular/unit_reader.h"

#define NO_COLUMN SIZE_MAX

/* The columns of a process, sorted so that a header's names are found quickly. */
typedef struct {
    const Column *columns;
    size_t count;
    struct ColumnKey *keys;
    Arena storage;
} ColumnIndex;

ColumnIndex column_index_build(const Column *columns, size_t count);
/* Blanks and letter case do not count, and `A(1)` is `A[1]`. Gives NO_COLUMN if there is none. */
size_t column_index_find(const ColumnIndex *index, const char *name);

typedef struct {
    char separator;
    const char *header; /* or NULL */
    size_t header_line;
    const char *rows;
    size_t rows_line;
} Layout;

/* Returns false with the cause in `problem`, and in `header_line` the line it is about. */
bool find_layout(const char *text, const ColumnIndex *index, Layout *layout, Buffer *problem);
/* Whether this line is only a remark, which starts with `#` or `%`. */
bool is_remark(const char *line);
const char *line_after(const char *line);

#endif
