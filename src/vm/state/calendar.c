#include "calendar.h"

#include <assert.h>

/* A moment, as whole weeks and a place in the week. */
typedef struct {
    uint64_t weeks, place;
    const Span *span; /* the first that ends after that place, or the end of the list */
} Position;

static const Span *end_of(const CalendarState *calendar) {
    return calendar->spans + calendar->span_count;
}

static Position position_of(const CalendarState *calendar, int64_t time) {
    assert(time >= 0);
    const uint64_t ticks = (uint64_t)time + calendar->start;
    Position position = {ticks / calendar->week, ticks % calendar->week, calendar->spans};
    while (position.span < end_of(calendar) && position.span->to <= position.place)
        position.span++;
    return position;
}

static bool is_open_at(const CalendarState *calendar, Position position) {
    return position.span < end_of(calendar) && position.span->from <= position.place;
}

bool calendar_is_open(const CalendarState *calendar, int64_t time) {
    return is_open_at(calendar, position_of(calendar, time));
}

uint64_t calendar_next_change(const CalendarState *calendar, int64_t time) {
    if (calendar->open_per_week == calendar->week)
        return UINT64_MAX;
    const Position position = position_of(calendar, time);
    const Span *first = calendar->spans;
    uint64_t place;
    if (!is_open_at(calendar, position))
        place =
            position.span < end_of(calendar) ? position.span->from : calendar->week + first->from;
    else if (position.span->to == calendar->week && first->from == 0)
        place = calendar->week + first->to; /* it stays open through Sunday's midnight */
    else
        place = position.span->to;
    return (uint64_t)time + (place - position.place);
}

/* From the Monday before time 0. */
static uint64_t open_since_monday(const CalendarState *calendar, int64_t time) {
    const Position position = position_of(calendar, time);
    if (position.span == end_of(calendar))
        return (position.weeks + 1) * calendar->open_per_week;
    return position.weeks * calendar->open_per_week + position.span->open_before +
           (is_open_at(calendar, position) ? position.place - position.span->from : 0);
}

int64_t calendar_open_time(const CalendarState *calendar, int64_t time) {
    return (int64_t)(open_since_monday(calendar, time) - open_since_monday(calendar, 0));
}

uint64_t calendar_time_after(const CalendarState *calendar, int64_t time, int64_t duration) {
    if (duration <= 0)
        return (uint64_t)time;
    if (duration > INT64_MAX - time)
        return UINT64_MAX;
    /* It finds the last tick of the work, so that work which runs out at closing time ends then. */
    const uint64_t last = open_since_monday(calendar, time) + (uint64_t)duration - 1;
    const uint64_t weeks = last / calendar->open_per_week;
    const uint64_t rest = last % calendar->open_per_week;
    if (weeks > INT64_MAX / calendar->week + 1)
        return UINT64_MAX;
    const Span *span = end_of(calendar) - 1;
    while (span->open_before > rest)
        span--;
    return weeks * calendar->week + span->from + (rest - span->open_before) + 1 - calendar->start;
}
