/* What a wall clock shows at a time of the model. The unit of time is always a physical one. */
#ifndef SOL_WALL_CLOCK_H
#define SOL_WALL_CLOCK_H

#include "sol/support/epoch.h"
#include "sol/support/time_unit.h"

/* 1 or more. */
int64_t ticks_per_microsecond(TimeUnit unit);
/* From 0 for Monday, which is also the day of a start that has no date. */
int weekday_of_start(Epoch start);
/* The microseconds, counted as the start's are, at a time of 0 or more. Returns false if that is
 * after the year 9999. */
bool moment_after(Epoch start, TimeUnit unit, int64_t ticks, int64_t *microseconds);
/* Appends `2024-03-01`. */
void add_day(Buffer *out, int32_t day);
/* Appends `2024-03-01T08:15:00.000000`. Readers such as pandas want one form in all rows. */
void add_timestamp(Buffer *out, int64_t microseconds);

#endif
