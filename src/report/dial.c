#include "dial.h"

#include <assert.h>

#define MICROSECONDS_A_WEEK (7 * MICROSECONDS_A_DAY)

static int64_t microseconds_of(const Dial *dial, int64_t ticks) {
    return ticks / ticks_per_microsecond(dial->unit);
}

static DialKind kind_without_dates(int64_t microseconds) {
    return microseconds <= MICROSECONDS_A_DAY    ? DIAL_TIME_OF_DAY
           : microseconds <= MICROSECONDS_A_WEEK ? DIAL_WEEKDAY
                                                 : DIAL_WEEK_AND_DAY;
}

Dial dial_of_run(const Provenance *provenance, int64_t end) {
    Dial dial = {DIAL_NONE, provenance->time_unit, provenance->start};
    int64_t last;
    if (dial.start.is_given && time_unit_is_physical(dial.unit) &&
        moment_after(dial.start, dial.unit, end, &last))
        dial.kind =
            dial.start.has_date ? DIAL_DATE : kind_without_dates(microseconds_of(&dial, end));
    return dial;
}

Dial dial_of_periods(const Provenance *provenance) {
    if (provenance->cycle == 0)
        return dial_of_run(provenance, provenance->until);
    Dial dial = {DIAL_NONE, provenance->time_unit, provenance->start};
    int64_t last;
    if (!time_unit_is_physical(dial.unit) ||
        provenance->cycle % ticks_per_microsecond(dial.unit) != 0 ||
        !moment_after(dial.start, dial.unit, provenance->cycle, &last))
        return dial;
    const int64_t cycle = microseconds_of(&dial, provenance->cycle);
    if (cycle == MICROSECONDS_A_DAY || cycle % MICROSECONDS_A_WEEK == 0)
        dial.kind = kind_without_dates(cycle);
    return dial;
}

int64_t dial_time_of_day(const Dial *dial, int64_t ticks) {
    const int64_t start =
        dial->start.microseconds - day_of(dial->start.microseconds) * MICROSECONDS_A_DAY;
    return (start + microseconds_of(dial, ticks) % MICROSECONDS_A_DAY) % MICROSECONDS_A_DAY;
}

void add_on_dial(Buffer *out, const Dial *dial, int64_t ticks, bool has_time) {
    static const char *const weekdays[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
    int64_t moment;
    assert(dial->kind != DIAL_NONE);
    if (!moment_after(dial->start, dial->unit, ticks, &moment))
        return;
    const int32_t since_monday =
        weekday_of_start(dial->start) + day_of(moment) - day_of(dial->start.microseconds);
    if (dial->kind == DIAL_WEEK_AND_DAY)
        buffer_printf(out, "week %d ", (int)(since_monday / 7 + 1));
    if (dial->kind == DIAL_DATE)
        add_day(out, day_of(moment));
    else if (dial->kind != DIAL_TIME_OF_DAY)
        buffer_add_text(out, weekdays[since_monday % 7]);
    if (has_time || dial->kind == DIAL_TIME_OF_DAY) {
        buffer_add_text(out, dial->kind == DIAL_TIME_OF_DAY ? "" : " ");
        add_moment(out, moment, false, ' ');
    }
}

void add_period_edge(Buffer *out, const Provenance *provenance, int64_t ticks) {
    const Dial dial = dial_of_periods(provenance);
    const bool are_whole_days = dial_time_of_day(&dial, 0) == 0 &&
                                dial_time_of_day(&dial, provenance->period) == 0 &&
                                dial_time_of_day(&dial, ticks) == 0;
    add_on_dial(out, &dial, ticks, !are_whole_days);
}

void add_cycle_clause(Buffer *out, const Provenance *provenance) {
    if (provenance->cycle == 0)
        return;
    buffer_add_text(out, ", pooled over cycles of ");
    add_time(out, provenance->time_unit, provenance->cycle,
             time_unit_is_physical(provenance->time_unit));
    if (provenance->start.is_given && dial_of_periods(provenance).kind == DIAL_NONE) {
        buffer_add_text(out, " from ");
        add_moment(out, provenance->start.microseconds, provenance->start.has_date, ' ');
    }
}
