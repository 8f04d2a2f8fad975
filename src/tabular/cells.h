/* The cells of a unit file's rows, and the numbers in them. */
#ifndef SOL_TABULAR_CELLS_H
#define SOL_TABULAR_CELLS_H

#include <stdbool.h>
#include <stddef.h>

#include "sol/support/buffer.h"
#include "sol/support/memory.h"
#include "sol/support/value.h"

/* A separator is ',', ';', '\t', '|', ' ' for any blanks, or this for a single column. */
enum { NO_SEPARATOR = '\n' };

typedef struct {
    Buffer texts;         /* each with a final NUL, without its quotes and outer blanks */
    ARRAY(size_t) starts; /* empty cells at the end do not count */
    size_t lines;
    bool has_open_quote;
} Row;

/* Splits the row that starts at `text`, and returns where the next one starts. */
const char *row_split(Row *row, const char *text, char separator);
const char *row_cell(const Row *row, size_t index);
void row_free(Row *row);

typedef enum { MARK_UNKNOWN = 0, MARK_POINT = '.', MARK_COMMA = ',' } DecimalMark;

typedef enum { CELL_NUMBER, CELL_AMBIGUOUS, CELL_TOO_LARGE, CELL_TEXT } CellKind;

typedef struct {
    CellKind kind;
    Type type;
    Value value;
    DecimalMark shown; /* the decimal mark that this cell leaves no doubt of */
} Cell;

/* `1,234` and `1.234` may be a fraction or a thousand and more; `mark` decides if it is known. */
Cell cell_read(const char *text, DecimalMark mark);

#endif
