/* Rows of numbers from a unit file, as people and spreadsheets save it. */
#ifndef SOL_UNIT_READER_H
#define SOL_UNIT_READER_H

#include <stdbool.h>
#include <stddef.h>

#include "sol/support/buffer.h"
#include "sol/support/value.h"

typedef struct {
    const char *name; /* `N`, `A[1]`, `M[2,3]` or `PRIORITY` */
    Type type;        /* integer or real */
} Column;

typedef struct UnitReader UnitReader;

typedef enum { ROW_READ, ROW_NONE_LEFT, ROW_BAD } RowOutcome;

/* `text` is as text_decode leaves it, with a final NUL. It and `path` must outlive the reader. */
UnitReader *unit_reader_open(const char *path, const char *text, Dialect dialect);
/* Gives a value for each column, 0 where the row has none. The columns may differ from call to
 * call, and are the same whenever their address is. For ROW_BAD, `problem` names the file, row,
 * column and cause; otherwise anything in it is a warning. */
RowOutcome unit_reader_next(UnitReader *reader, const Column *columns, size_t column_count,
                            Value *values, Buffer *problem);
/* The line of the file that the last row came from. */
size_t unit_reader_row_number(const UnitReader *reader);
void unit_reader_close(UnitReader *reader);

#endif
