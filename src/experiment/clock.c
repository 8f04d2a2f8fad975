/* Puts all the files of a plan on one clock, and says where their own clocks would mislead. */
#include <math.h>

#include "sol/experiment/plan.h"
#include "sol/support/wall_clock.h"

enum { EXCEL_DAYS_IN_2000 = 36526, EXCEL_DAYS_IN_2100 = 73051 };

/* Of all files. A date comes before any time of day. `dated` counts the files with dates. */
static FirstMoment find_first_moment(const Plan *plan, size_t *dated) {
    FirstMoment first = {0};
    for (size_t i = 0; i < plan->files.count; i++) {
        FirstMoment next = sheet_first_moment(plan->files.items[i].sheet);
        *dated += next.epoch.has_date;
        if (!next.epoch.is_given || (first.epoch.has_date && !next.epoch.has_date))
            continue;
        const bool has_zones = first.has_zone && next.has_zone;
        const bool is_earlier = !first.epoch.is_given ||
                                next.epoch.has_date != first.epoch.has_date ||
                                next.epoch.microseconds - (has_zones ? next.zone - first.zone : 0) <
                                    first.epoch.microseconds;
        /* Dates without a zone are taken to be in that of the others. */
        const FirstMoment *zoned =
            (is_earlier && next.has_zone) || !first.has_zone ? &next : &first;
        first = (FirstMoment){is_earlier ? next.epoch : first.epoch, next.is_day_ambiguous,
                              zoned->has_zone, zoned->zone};
    }
    return first;
}

bool plan_set_clock(Plan *plan, const Moment *start, bool starts_at_first) {
    size_t dated = 0;
    const FirstMoment first =
        start || starts_at_first ? find_first_moment(plan, &dated) : (FirstMoment){0};
    /* A lone file of one day, such as 03/04/2024, needs no date to count from. */
    const bool has_day = first.epoch.has_date && !(dated == 1 && first.is_day_ambiguous);
    const int64_t midnight = day_of(first.epoch.microseconds) * MICROSECONDS_A_DAY;
    Epoch *epoch = &plan->provenance.start;
    if (starts_at_first)
        *epoch = (Epoch){first.epoch.is_given, has_day,
                         first.epoch.microseconds - (has_day ? 0 : midnight)};
    else if (start && start->has_date)
        epoch_from_moment(start, epoch);
    else if (start)
        *epoch = (Epoch){true, has_day, (int64_t)start->microseconds + (has_day ? midnight : 0)};
    plan->zone = start && start->has_zone ? start->zone : first.zone;
    /* The reader of a bad file will name the real cause of a missing first moment. */
    bool has_bad_file = false;
    for (size_t i = 0; i < plan->files.count; i++) {
        sheet_settle(plan->files.items[i].sheet, *epoch, plan->zone);
        has_bad_file |= sheet_fails_at_once(plan->files.items[i].sheet);
    }
    return epoch->is_given || !starts_at_first || has_bad_file;
}

static void warn_of_zeros(const Plan *plan, Buffer *warnings) {
    const Sheet *first = NULL;
    for (size_t i = 0; i < plan->files.count; i++) {
        const Sheet *sheet = plan->files.items[i].sheet;
        if (!sheet_zero(sheet).is_given)
            continue;
        first = first ? first : sheet;
        if (sheet_zero(sheet).microseconds == sheet_zero(first).microseconds)
            continue;
        buffer_add_text(warnings, "time 0 is ");
        add_moment(warnings, sheet_zero(first).microseconds, true, ' ');
        buffer_printf(warnings, " in %s, but ", sheet_path(first));
        add_moment(warnings, sheet_zero(sheet).microseconds, true, ' ');
        buffer_printf(warnings,
                      " in %s; put them on one clock with --start first, or --start DATE\n",
                      sheet_path(sheet));
        return;
    }
}

/* Only the earliest of all units leaves the model idle, but any may miss the end. */
static void warn_of_late_arrivals(const Plan *plan, Buffer *warnings) {
    const Provenance *times = &plan->provenance;
    const double until =
        times->until == NO_TIME_LIMIT ? INFINITY : time_from_ticks(times->time_unit, times->until);
    const double warmup = time_from_ticks(times->time_unit, times->warmup);
    double earliest = INFINITY;
    double latest = 0;
    for (size_t i = 0; i < plan->files.count; i++) {
        const Arrivals arrivals = sheet_arrivals(plan->files.items[i].sheet);
        earliest = arrivals.name ? fmin(earliest, arrivals.first) : earliest;
        latest = arrivals.name ? fmax(latest, arrivals.last) : latest;
    }
    for (size_t i = 0; i < plan->files.count; i++) {
        const Sheet *sheet = plan->files.items[i].sheet;
        const Arrivals arrivals = sheet_arrivals(sheet);
        const bool is_unix = arrivals.is_plain && looks_like_unix_time(arrivals.first);
        const bool is_idle =
            !plan->provenance.start.is_given && arrivals.first == earliest &&
            (!arrivals.is_plain || arrivals.first >= EXCEL_DAYS_IN_2000) &&
            arrivals.first - warmup > ((isinf(until) ? latest : until) - warmup) / 4 &&
            arrivals.first > warmup;
        if (!arrivals.name || (arrivals.first <= until && !is_idle))
            continue;
        buffer_printf(warnings, "%s: the first %s is at time %.10g, %s; ", sheet_path(sheet),
                      arrivals.name, arrivals.first,
                      arrivals.first > until ? "after --until, so none arrives"
                                             : "so averages over time include a long idle spell");
        if (is_unix || (arrivals.is_plain && arrivals.first >= EXCEL_DAYS_IN_2000 &&
                        arrivals.first < EXCEL_DAYS_IN_2100))
            buffer_printf(warnings, "if these are dates, add --read-as '%s=%s' --start first\n",
                          arrivals.name, is_unix ? "unix" : "excel");
        else
            buffer_add_text(warnings,
                            arrivals.is_plain
                                ? "if these are in another unit of time, name it with --read-as\n"
                                : "say what time 0 stands for with --start, as in --start first\n");
    }
}

/* Calendars, and the labels of a weekly cycle, take time 0 for a Monday unless it has a date. */
static void warn_of_weekdays(const Plan *plan, Buffer *warnings) {
    const Provenance *times = &plan->provenance;
    int64_t week;
    const bool is_weekly = times->cycle > 0 && time_unit_is_physical(times->time_unit) &&
                           ticks_from_duration(times->time_unit, 1, TIME_UNIT_WEEKS, &week) &&
                           times->cycle % week == 0;
    for (size_t i = 0; i < plan->files.count; i++) {
        const Epoch zero = sheet_zero(plan->files.items[i].sheet);
        if ((!is_weekly && plan->program.calendars.count == 0) || weekday_of_start(zero) == 0)
            continue;
        buffer_printf(warnings, "time 0 is a Monday for %s, but ",
                      is_weekly ? "--cycle" : "calendars");
        add_day(warnings, day_of(zero.microseconds));
        buffer_printf(warnings, " in %s; put them on one clock with --start ",
                      sheet_path(plan->files.items[i].sheet));
        add_day(warnings, day_of(zero.microseconds));
        buffer_add_char(warnings, '\n');
        return;
    }
}

void plan_add_clock_warnings(const Plan *plan, Buffer *warnings) {
    if (!plan->provenance.start.is_given) {
        warn_of_zeros(plan, warnings);
        warn_of_weekdays(plan, warnings);
    }
    warn_of_late_arrivals(plan, warnings);
}
