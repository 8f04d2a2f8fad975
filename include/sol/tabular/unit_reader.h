/* One run's way through the sheet of a unit file: the locals of new transactions, by rows. */
#ifndef SOL_UNIT_READER_H
#define SOL_UNIT_READER_H

#include "sol/tabular/sheet.h"

/* How much a model depends on the file for a local. */
typedef enum {
    NEED_NONE,     /* it is never read, or has a starting value */
    NEED_POSSIBLE, /* it is read, and also set */
    NEED_CERTAIN   /* it is read, and nothing else sets it */
} Need;

/* The variables of one process in the order of `write`, each array with its length. */
typedef struct {
    const Column *columns;
    const Need *needs;
    size_t count;
} Locals;

typedef struct {
    bool is_given;
    Value value; /* 0 if it is not */
} UnitField;

typedef struct UnitReader UnitReader;

typedef enum { ROW_READ, ROW_NONE_LEFT, ROW_BAD } RowOutcome;

UnitReader *unit_reader_create(const Sheet *sheet, Dialect dialect, Listener listener);
/* Gives a field for each scalar and element. The locals may differ from call to call, and are the
 * same whenever the address of their columns is. For ROW_BAD, `problem` names the file, row, column
 * and cause. */
RowOutcome unit_reader_read(UnitReader *reader, const Locals *locals, UnitField *fields,
                            Buffer *problem);
/* Where a column orders the rows, gives its value in the next one, in the column's type. Otherwise
 * there is none left. */
RowOutcome unit_reader_next_moment(UnitReader *reader, Value *moment, Buffer *problem);
/* The line of the file that the last row came from. */
size_t unit_reader_row_number(const UnitReader *reader);
void unit_reader_close(UnitReader *reader);

/* Gives the warnings of all rows. Returns false with the first row that no process could read. */
bool check_unit_rows(const Sheet *sheet, Listener listener, Buffer *problem);

#endif
