#include "sol/support/wall_clock.h"

#include <assert.h>
#include <string.h>

/* Both count from 1970-01-01. */
enum { FIRST_MONDAY = 4, FIRST_DAY_OF_10000 = 2932897 };

int64_t ticks_per_microsecond(TimeUnit unit) {
    int64_t ticks;
    assert(time_unit_is_physical(unit));
    ticks_from_duration(unit, 1, TIME_UNIT_MICROSECONDS, &ticks);
    return ticks;
}

int weekday_of_start(Epoch start) {
    return start.has_date ? (int)(((day_of(start.microseconds) - FIRST_MONDAY) % 7 + 7) % 7) : 0;
}

bool moment_after(Epoch start, TimeUnit unit, int64_t ticks, int64_t *microseconds) {
    const int64_t passed = ticks / ticks_per_microsecond(unit);
    const bool fits = passed < FIRST_DAY_OF_10000 * MICROSECONDS_A_DAY - start.microseconds;
    *microseconds = fits ? start.microseconds + passed : 0;
    return fits;
}

void add_day(Buffer *out, int32_t day) {
    add_moment(out, day * MICROSECONDS_A_DAY, true, ' ');
    out->length -= strlen(" 00:00");
}

void add_timestamp(Buffer *out, int64_t microseconds) {
    static const char zeros[] = "0000-00-00T00:00:00.000000";
    const size_t before = out->length;
    add_moment(out, microseconds, true, 'T');
    assert(out->length - before <= strlen(zeros));
    buffer_add_text(out, zeros + (out->length - before));
}
