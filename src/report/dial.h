/* Times of the model as a wall clock and a calendar show them. */
#ifndef SOL_REPORT_DIAL_H
#define SOL_REPORT_DIAL_H

#include "sol/stats/experiment.h"
#include "sol/support/wall_clock.h"

typedef enum {
    DIAL_NONE, /* times stay numbers */
    DIAL_TIME_OF_DAY,
    DIAL_WEEKDAY,
    DIAL_WEEK_AND_DAY,
    DIAL_DATE
} DialKind;

typedef struct {
    DialKind kind;
    TimeUnit unit;
    Epoch start;
} Dial;

/* For the times from 0 to `end`, in ticks. */
Dial dial_of_run(const Provenance *provenance, int64_t end);
/* With a cycle, it shows only what all the cycles have in common. */
Dial dial_of_periods(const Provenance *provenance);
/* Appends such as `Fri 08:00`, with no more than `Fri` unless `has_time`. */
void add_on_dial(Buffer *out, const Dial *dial, int64_t ticks, bool has_time);
/* The time of day at these ticks, in microseconds. */
int64_t dial_time_of_day(const Dial *dial, int64_t ticks);
/* Appends where a period starts, or the one before it ends. */
void add_period_edge(Buffer *out, const Provenance *provenance, int64_t ticks);
/* Appends `, pooled over cycles of 24 hours`, if there is a cycle. */
void add_cycle_clause(Buffer *out, const Provenance *provenance);

#endif
