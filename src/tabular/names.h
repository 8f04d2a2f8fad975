/* Matches the headings of a file with the names of a model. */
#ifndef SOL_TABULAR_NAMES_H
#define SOL_TABULAR_NAMES_H

#include "row.h"
#include "sol/tabular/table_file.h"

#define NO_COLUMN SIZE_MAX

/* The wanted columns, sorted so that a heading is found quickly. */
typedef struct {
    const Column *columns;
    size_t count;
    struct ColumnKey *keys;
    Arena storage;
} ColumnIndex;

typedef struct {
    size_t column;          /* or NO_COLUMN */
    uint32_t subscripts[2]; /* where it names one element of a whole array */
    unsigned subscript_count;
} Heading;

ColumnIndex column_index_build(const Column *columns, size_t count);
/* Blanks and letter case do not count, and `A(1)` is `A[1]`. */
Heading column_index_find(const ColumnIndex *index, const char *heading);

/* Whether a few slips of typing would turn the one into the other. */
bool is_slip_for(const char *heading, const char *name);
/* Whether the heading is the name with more words, as `service_time` is SERVICE. */
bool elaborates(const char *heading, const char *name);

/* These append to a message, and cut short what is long. */
void add_quoted_cell(Buffer *out, const char *text);
void add_headings(Buffer *out, const Row *header);
void add_column_names(Buffer *out, const Column *columns, size_t count);

#endif
