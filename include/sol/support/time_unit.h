/* The unit of `time in`. The clock counts whole ticks whatever the unit, so that ties stay exact.
 */
#ifndef SOL_TIME_UNIT_H
#define SOL_TIME_UNIT_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/support/buffer.h"

/* The numbers are those of the .sqb file. */
typedef enum {
    TIME_UNIT_NONE, /* no `time in`: a tick is the unit, and times are integers */
    TIME_UNIT_NANOSECONDS,
    TIME_UNIT_MICROSECONDS,
    TIME_UNIT_MILLISECONDS,
    TIME_UNIT_SECONDS,
    TIME_UNIT_MINUTES,
    TIME_UNIT_HOURS,
    TIME_UNIT_DAYS,
    TIME_UNIT_WEEKS,
    TIME_UNIT_YEARS,
    TIME_UNIT_UNITS, /* real time with no name */
    TIME_UNIT_COUNT
} TimeUnit;

/* Such as "minutes"; "" for none. */
const char *time_unit_name(TimeUnit unit);
/* In any letter case; TIME_UNIT_NONE if there is no such unit. */
TimeUnit time_unit_named(const char *name);
int64_t ticks_per_unit(TimeUnit unit);

/* Whether it is so many seconds, and can be converted to the others. */
static inline bool time_unit_is_physical(TimeUnit unit) {
    return unit != TIME_UNIT_NONE && unit != TIME_UNIT_UNITS;
}

/* The double nearest to the exact quotient. */
double time_from_ticks(TimeUnit unit, int64_t ticks);
/* These round to the nearest tick, and return false if the clock cannot hold that. */
bool ticks_from_time(TimeUnit unit, double time, int64_t *ticks);
/* Of `amount` times the unit `given`. Both units are physical. */
bool ticks_from_duration(TimeUnit unit, double amount, TimeUnit given, int64_t *ticks);

/* Below this many ticks, ticks_from_time is (int64_t)(time * ticks_per_unit + NEARLY_HALF). */
#define PLAINLY_ROUNDED_TICKS 0x1p50
/* Adding a half itself would round 0.49999999999999994 up. */
#define NEARLY_HALF 0x1.fffffffffffffp-2

/* Appends `90` or `1.5` for people to read, and if `is_named` such as ` minutes` after it. */
void add_time(Buffer *out, TimeUnit unit, int64_t ticks, bool is_named);

#endif
