/* Clock times and dates, as spreadsheets, databases and people write them. */
#ifndef SOL_MOMENT_H
#define SOL_MOMENT_H

#include "sol/support/epoch.h"

typedef enum { DAY_FIRST, MONTH_FIRST, YEAR_FIRST, DATE_ORDERS } DateOrder;

enum { ANY_ORDER = (1 << DATE_ORDERS) - 1 };

typedef struct {
    bool has_date, has_zone, has_seconds;
    bool has_half_day;        /* AM or PM */
    unsigned orders;          /* a bit for each DateOrder in which the calendar has this date */
    int32_t day[DATE_ORDERS]; /* in that order, counted from 1970-01-01 */
    double microseconds;      /* from midnight; without a date, a day or more too */
    int64_t zone;             /* the microseconds by which its clocks are ahead of UTC */
} Moment;

bool moment_read(const char *text, Moment *moment);
/* Whether its date is in the calendar, and is the same day in each order that is possible. If so,
 * gives the microseconds from 1970 on its own wall clock. */
bool moment_is_definite(const Moment *moment, int64_t *microseconds);
/* Takes a definite date, or a time of day before 24:00, as its own wall clock shows it. */
bool epoch_from_moment(const Moment *moment, Epoch *epoch);
/* Reads `8:15`, `1:30:00` or `0:00:01.5`, and nothing else. */
bool parse_clock_time(const char *text, double *seconds);

#endif
