/* A transaction cannot move while it is interrupted on any facility, and its clocks stand still. */
#include "conditions.h"
#include "schedule.h"
#include "vm/state/census.h"

void make_due(Machine *vm, Transaction *transaction, int64_t delay) {
    if (claims_of(transaction)->interrupts == 0) {
        schedule(vm, transaction, (uint64_t)vm->now + (uint64_t)delay);
    } else {
        transaction->due = DUE_SUSPENDED;
        claims_of(transaction)->since = delay;
    }
}

/* Under --wake all it goes on watching: once free, a waiter stays free. */
static bool leaves_condition(const Machine *vm, const Transaction *victim) {
    return victim->due == DUE_AT_RELATION && !vm->options->wakes_all;
}

void interrupt(Machine *vm, Transaction *victim) {
    Claims *claims = claims_of(victim);
    const bool was_due = is_due(vm, victim);
    if (claims->interrupts++ > 0)
        return;
    if (was_due)
        make_due(vm, victim, withdraw(vm, victim));
    if (leaves_condition(vm, victim))
        leave_condition(vm, victim);
    if (claims->timer)
        pause_timer(vm, claims->timer);
}

void end_interrupt(Machine *vm, Transaction *victim) {
    Claims *claims = claims_of(victim);
    assert(claims->interrupts > 0);
    if (--claims->interrupts > 0)
        return;
    if (victim->due == DUE_SUSPENDED)
        make_due(vm, victim, claims->since);
    if (leaves_condition(vm, victim))
        rejoin_condition(vm, victim);
    if (claims->timer)
        resume_timer(vm, claims->timer);
}
