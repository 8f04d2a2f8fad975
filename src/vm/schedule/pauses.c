/* A transaction's clocks, which are its wait and its time-out, stand still while it is interrupted
 * and while something that it holds is suspended. The two differ in one thing: one that is
 * interrupted cannot move at all, and the other still moves if it has no time left to wait. */
#include "conditions.h"
#include "schedule.h"
#include "vm/explain/faults.h"
#include "vm/state/census.h"

bool must_pause(Transaction *transaction, int64_t time_left) {
    return claims_of(transaction)->interrupts > 0 || (time_left > 0 && is_stopped(transaction));
}

/* That of its present wait, or NULL. */
static const CalendarState *calendar_of_wait(Transaction *transaction) {
    const Extras *extras = claims_of(transaction)->extras;
    return extras && extras->calendar_stamp == transaction->stamp ? extras->calendar : NULL;
}

void make_due(Machine *vm, Transaction *transaction, int64_t delay) {
    const CalendarState *calendar = calendar_of_wait(transaction);
    if (must_pause(transaction, delay)) {
        transaction->due = DUE_PAUSED;
        claims_of(transaction)->since = delay;
    } else {
        schedule(vm, transaction,
                 calendar ? calendar_time_after(calendar, vm->now, delay)
                          : (uint64_t)vm->now + (uint64_t)delay);
    }
}

Instruction *wait_during(Machine *vm, int64_t duration, const CalendarState *calendar) {
    if (calendar_time_after(calendar, vm->now, duration) > INT64_MAX)
        fault(vm, NULL, "the clock would overflow before %s has been open for so long",
              calendar->name);
    Transaction *waiter = current(vm);
    Extras *extras = extras_of(vm, waiter);
    waiter->pc = vm->ip + 1;
    waiter->stamp = extras->calendar_stamp = take_stamp(vm);
    extras->calendar = calendar;
    make_due(vm, waiter, duration > 0 ? duration : 0);
    return NULL;
}

static void pause_clocks(Machine *vm, Transaction *transaction) {
    if (transaction != current(vm) && is_due(vm, transaction) &&
        must_pause(transaction, due_time(vm, transaction) - vm->now)) {
        const int64_t left = withdraw(vm, transaction);
        const CalendarState *calendar = calendar_of_wait(transaction);
        make_due(vm, transaction,
                 calendar ? calendar_open_time(calendar, vm->now + left) -
                                calendar_open_time(calendar, vm->now)
                          : left);
    }
    if (claims_of(transaction)->timer)
        pause_timer(vm, claims_of(transaction)->timer);
}

/* Each is paused again if there is still a reason. */
static void resume_clocks(Machine *vm, Transaction *transaction) {
    if (transaction != current(vm) && transaction->due == DUE_PAUSED)
        make_due(vm, transaction, claims_of(transaction)->since);
    if (claims_of(transaction)->timer)
        resume_timer(vm, claims_of(transaction)->timer);
}

void stop_clocks(Machine *vm, Transaction *holder) {
    extras_of(vm, holder)->stoppages++;
    pause_clocks(vm, holder);
}

void restart_clocks(Machine *vm, Transaction *holder) {
    assert(is_stopped(holder));
    claims_of(holder)->extras->stoppages--;
    resume_clocks(vm, holder);
}

/* Under --wake all it goes on watching: once free, a waiter stays free. */
static bool leaves_condition(const Machine *vm, const Transaction *victim) {
    return victim != current(vm) && victim->due == DUE_AT_RELATION && !vm->options->wakes_all;
}

void interrupt(Machine *vm, Transaction *victim) {
    if (claims_of(victim)->interrupts++ > 0)
        return;
    if (leaves_condition(vm, victim))
        leave_condition(vm, victim);
    pause_clocks(vm, victim);
}

void end_interrupt(Machine *vm, Transaction *victim) {
    assert(claims_of(victim)->interrupts > 0);
    if (--claims_of(victim)->interrupts > 0)
        return;
    if (leaves_condition(vm, victim))
        rejoin_condition(vm, victim);
    resume_clocks(vm, victim);
}
