/* A calendar on the run's clock. It repeats weekly, so all that can be asked of it is arithmetic,
 * and its opening and closing need be events only for those who wait for them. */
#ifndef SOL_STATE_CALENDAR_H
#define SOL_STATE_CALENDAR_H

#include <stdbool.h>
#include <stdint.h>

/* In ticks from Monday 00:00. */
typedef struct {
    uint64_t from, to;
    uint64_t open_before; /* the open time in the week before it */
} Span;

typedef struct {
    const char *name;
    const Span *spans; /* rising; there is at least one */
    uint32_t span_count;
    uint64_t week, open_per_week;
    uint64_t start;   /* where time 0 lies in the week */
    uint64_t awaited; /* the opening at which its resources are to grant again, or NO_HORIZON */
} CalendarState;

bool calendar_is_open(const CalendarState *calendar, int64_t time);
/* When it next opens or closes, after `time`. It is above INT64_MAX if the clock cannot hold that.
 */
uint64_t calendar_next_change(const CalendarState *calendar, int64_t time);
/* For how long it has been open from time 0 to `time`. */
int64_t calendar_open_time(const CalendarState *calendar, int64_t time);
/* The earliest moment by which it has been open for `duration` since `time`; likewise above. */
uint64_t calendar_time_after(const CalendarState *calendar, int64_t time, int64_t duration);

#endif
