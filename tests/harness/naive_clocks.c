/* Calendars, and whose time runs. */
#include "harness/naive_world.h"

static bool day_covers(const WeekHours *week, int day, int hour) {
    if (day != week->special_day && day >= week->days)
        return false;
    const DayHours *hours = day == week->special_day ? &week->special : &week->usual;
    for (int i = 0; i < hours->count; i++)
        if (hours->spans[i].from <= hour && hour < hours->spans[i].to)
            return true;
    return false;
}

bool naive_is_open(const World *w, int calendar, int hour) {
    if (calendar == NONE)
        return true;
    const WeekHours *week = &w->script->calendars[calendar];
    const int day = hour / 24;
    return day_covers(week, day % 7, hour % 24) || day_covers(week, (day + 6) % 7, hour % 24 + 24);
}

bool naive_resource_is_open(const World *w, int resource) {
    return naive_is_open(w, w->script->calendar_of[family_of(resource)], w->now);
}

int naive_time_to_closing(const World *w, int calendar) {
    int hours = 0;
    while (naive_is_open(w, calendar, w->now + hours))
        hours++;
    return hours;
}

bool naive_is_interrupted(World *w, const Actor *a) {
    for (int facility = 0; facility < ELEMENTS; facility++)
        if (a->strengths[facility] >= 0 && naive_holder_of(w, facility) != a)
            return true;
    return false;
}

bool naive_stands_still(World *w, const Actor *a) {
    for (int resource = 0; resource < RESOURCES; resource++)
        if (w->suspensions[resource] > 0 && naive_holds(w, a, resource))
            return a->state < PASSIVE && a->left > 0;
    return false;
}

int naive_time_to_go(const World *w, const Actor *a) {
    int hours = 0;
    for (int left = a->left; left > 0; hours++)
        left -= naive_is_open(w, a->calendar, w->now + hours);
    return hours;
}

void naive_run_down_clocks(World *w) {
    EACH_ACTOR(w, a) {
        if (a->state >= PASSIVE || a->left <= 0)
            continue;
        const bool stands_still = naive_stands_still(w, a);
        const bool is_stopped = stands_still || naive_is_interrupted(w, a);
        const bool is_open = naive_is_open(w, a->calendar, w->now);
        a->left -= is_open && !is_stopped;
        naive_note(w, a->state == DUE ? SAW_STOPPED_WAIT : SAW_STOPPED_TIMEOUT, stands_still);
        naive_note(w, SAW_WAIT_DURING_STOPPED, is_stopped && is_open && a->calendar != NONE);
        naive_note(w, SAW_WAIT_PAST_CLOSING, !is_open);
        naive_note(w, SAW_WAIT_ENDING_AT_CLOSING,
                   a->left == 0 && !naive_is_open(w, a->calendar, w->now + 1));
    }
}
