/* The text of a calendar, which is the weekly part of OpenStreetMap's `opening_hours`. */
#ifndef SOL_OPENING_HOURS_H
#define SOL_OPENING_HOURS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/support/buffer.h"
#include "sol/support/time_unit.h"

enum { MINUTES_PER_DAY = 24 * 60, MINUTES_PER_WEEK = 7 * MINUTES_PER_DAY, MAX_OPEN_SPANS = 512 };

/* Minutes from Monday 00:00, with from < to <= MINUTES_PER_WEEK. */
typedef struct {
    uint32_t from, to;
} OpenSpan;

/* One span or more, rising, and never touching within the week. One that passes the end of Sunday
 * is cut there into a last and a first. */
typedef struct {
    OpenSpan spans[MAX_OPEN_SPANS];
    uint32_t count;
    size_t erasing_rule; /* the offset of the first rule that leaves nothing of another; or 0 */
} OpeningHours;

#define ERASED_RULE                                                                                \
    "nothing is left of an earlier rule, since this one takes its place on all its days; to keep " \
    "both, write ',' for the ';' between them, and put a rule with 'off' last"

/* `text` is valid UTF-8. If it is wrong or never opens, this returns false, appends the cause and
 * its cure to `problem`, and sets `offset` to the byte at fault. */
bool opening_hours_parse(const char *text, OpeningHours *hours, size_t *offset, Buffer *problem);

/* A week must be so many ticks, and few enough for the clock. */
static inline bool time_unit_suits_calendars(TimeUnit unit) {
    return time_unit_is_physical(unit) && unit != TIME_UNIT_NANOSECONDS;
}

#endif
