/* The events of calendars. One proxy stands in the future for the earliest opening that a request
 * waits for, and a relation that reads a calendar sets an alarm. Either may come in vain, and be
 * set again for ever; so they are no longer set once it is certain that nothing else will happen.
 */
#include "schedule.h"

void start_openings(Machine *vm) {
    /* It goes before every move, time-out and relation of its moment. */
    vm->opening = (Proxy){.header = {.pc = &vm->proxy_instruction,
                                     .due = DUE_BY_PROXY,
                                     .stamp = INT64_MIN,
                                     .priority = UINT32_MAX},
                          .due = DUE_NEVER,
                          .kind = PROXY_OPENING,
                          .is_weekly = true};
}

static bool is_weekly(Transaction *entry) {
    return entry->due == DUE_BY_PROXY && as_proxy(entry)->is_weekly;
}

static bool find_other_event(void *is_found, Event event) {
    return *(bool *)is_found |= is_live(event) && !is_weekly(event.transaction);
}

static bool has_other_events(const Machine *vm) {
    bool is_found = false;
    for (Transaction *entry = vm->ready.head; entry && !is_found; entry = entry->next)
        is_found = !is_weekly(entry);
    for (uint32_t i = 0; i < vm->ready.heap_count && !is_found; i++)
        is_found = !is_weekly(vm->ready.heap[i].transaction);
    if (!is_found)
        future_visit(&vm->future, 0, find_other_event, &is_found);
    return is_found;
}

/* Calendars repeat, so a week without a move and without any other event would repeat too. */
static bool may_bring_a_move(Machine *vm, const CalendarState *calendar) {
    Lull *lull = &vm->lull;
    if (lull->steps != vm->steps)
        *lull = (Lull){vm->steps, vm->now, false};
    if ((uint64_t)(vm->now - lull->since) <= calendar->week)
        return true;
    if (lull->has_only_calendars)
        return false;
    *lull = (Lull){vm->steps, vm->now, !has_other_events(vm)};
    return true;
}

static void schedule_opening(Machine *vm, uint64_t time) {
    if (time > INT64_MAX || vm->opening.due == DUE_READY ||
        (vm->opening.due >= 0 && (uint64_t)vm->opening.due <= time))
        return;
    unschedule(vm, &vm->opening.header);
    schedule(vm, &vm->opening.header, time);
}

void await_opening(Machine *vm, CalendarState *calendar) {
    if (calendar->awaited != NO_HORIZON || !may_bring_a_move(vm, calendar))
        return;
    calendar->awaited = calendar_next_change(calendar, vm->now);
    schedule_opening(vm, calendar->awaited);
}

void await_further_openings(Machine *vm) {
    for (size_t i = 0; i < vm->program->calendars.count; i++) {
        CalendarState *calendar = &vm->calendars[i];
        if (calendar->awaited <= (uint64_t)vm->now)
            calendar->awaited = NO_HORIZON;
        schedule_opening(vm, calendar->awaited);
    }
}

void call_off_openings(Machine *vm) {
    for (size_t i = 0; i < vm->program->calendars.count; i++)
        vm->calendars[i].awaited = NO_HORIZON;
    unschedule(vm, &vm->opening.header);
}

void set_calendar_alarm(Machine *vm, const CalendarState *calendar) {
    const uint64_t change = calendar_next_change(calendar, vm->now);
    if (change <= INT64_MAX && change < vm->alarm && may_bring_a_move(vm, calendar))
        vm->alarm = vm->calendar_alarm = change;
}
