/* What one cell holds, as far as it can tell by itself. */
#ifndef SOL_TABULAR_CELLS_H
#define SOL_TABULAR_CELLS_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/support/value.h"

typedef enum { MARK_UNKNOWN = 0, MARK_POINT = '.', MARK_COMMA = ',' } DecimalMark;

static inline DecimalMark other_mark(DecimalMark mark) {
    return mark == MARK_POINT ? MARK_COMMA : MARK_POINT;
}

typedef enum { CELL_EMPTY, CELL_NUMBER, CELL_AMBIGUOUS, CELL_TOO_LARGE, CELL_TEXT } CellKind;

typedef struct {
    CellKind kind;
    Type type;
    Value value;
    DecimalMark shown; /* the decimal mark that this cell leaves no doubt of */
} Cell;

/* `1,234` and `1.234` may be a fraction or a thousand and more; `mark` decides if it is known. */
Cell cell_read(const char *text, DecimalMark mark);

static inline double cell_real(const Cell *cell) {
    return cell->type == TYPE_REAL ? cell->value.real : (double)cell->value.integer;
}

/* Whether it is written as a number, a clock time or a date. */
bool cell_is_value(const char *text);
/* For text that stands where a number was meant, such as NA or 45%; NULL for any other. */
const char *cure_for_text(const char *text);
/* `words` are parted by `|`. ASCII letter case and a final colon do not count. */
bool cell_is_among(const char *text, const char *words);

/* moment.c: clock times and dates. */
typedef enum { DAY_FIRST, MONTH_FIRST, YEAR_FIRST, DATE_ORDERS } DateOrder;

enum { ANY_ORDER = (1 << DATE_ORDERS) - 1 };

#define MICROSECONDS_A_DAY 86400e6

typedef struct {
    bool has_date, has_zone;
    unsigned orders;          /* a bit for each DateOrder in which the calendar has this date */
    int32_t day[DATE_ORDERS]; /* in that order, counted from a fixed day */
    double microseconds;      /* from midnight; without a date, a day or more too */
    double zone;              /* the microseconds by which its clocks are ahead of UTC */
} Moment;

bool moment_read(const char *text, Moment *moment);

#endif
