/* What one cell holds, as far as it can tell by itself. */
#ifndef SOL_TABULAR_CELLS_H
#define SOL_TABULAR_CELLS_H

#include <stdbool.h>

#include "sol/support/value.h"

typedef enum { MARK_UNKNOWN = 0, MARK_POINT = '.', MARK_COMMA = ',' } DecimalMark;

static inline DecimalMark other_mark(DecimalMark mark) {
    return mark == MARK_POINT ? MARK_COMMA : MARK_POINT;
}

typedef enum {
    CELL_EMPTY,
    CELL_INTEGER,
    CELL_REAL,
    /* These last only until the sheet is settled. */
    CELL_CLOCK,      /* microseconds, as a real */
    CELL_DATE,       /* microseconds from 1970 */
    CELL_ZONED_DATE, /* the same in UTC */
    CELL_PENDING,    /* to be read again, when the rest of the file is known */
    /* Why a cell has no value. */
    CELL_TEXT,
    CELL_AMBIGUOUS,
    CELL_TOO_LARGE,
    CELL_CLOCK_WITHOUT_UNIT,
    CELL_DATE_WITHOUT_UNIT,
    CELL_NO_SUCH_DATE,
    CELL_EITHER_ORDER,
    CELL_BOTH_ORDERS,
    CELL_WITHOUT_ZONE,
    CELL_TOO_LATE,
    CELL_NOT_JOINED,
    CELL_OTHER_FORM
} CellKind;

typedef struct {
    CellKind kind;
    DecimalMark shown; /* the decimal mark that this cell leaves no doubt of */
    Value value;
} Cell;

/* `1,234` and `1.234` may be a fraction or a thousand and more; `mark` decides if it is known. */
Cell cell_read(const char *text, DecimalMark mark);

static inline bool cell_is_number(Cell cell) {
    return cell.kind == CELL_INTEGER || cell.kind == CELL_REAL;
}

static inline double cell_real(Cell cell) {
    return cell.kind == CELL_REAL ? cell.value.real : (double)cell.value.integer;
}

/* Whether it is written as a number, a clock time or a date. */
bool cell_is_value(const char *text);
bool cell_is_time(const char *text);
/* For text that stands where a number was meant, such as NA or $12; NULL for any other. */
const char *cure_for_text(const char *text);
/* `words` are parted by `|`. ASCII letter case and a final colon do not count. */
bool cell_is_among(const char *text, const char *words);

/* Whether it is a day of the week or a month, in English. */
bool cell_is_calendar_name(const char *text);

#endif
