/* Time-outs. A timer stands in the lists of events with its waiter's priority and stamp, so it is
 * chosen exactly as the end of a `wait` would be, while the waiter keeps its place in its queue. */
#include "execution.h"
#include "printing.h"
#include "scheduling.h"
#include "waiting.h"

struct Timer {
    Proxy proxy;
    Transaction *owner;
    Op *within;
    int64_t left; /* while the owner is interrupted */
};

void start_timers(Machine *vm) {
    vm->timers = (Recycler){NULL, sizeof(Timer), offsetof(Timer, owner)};
}

void start_timer(Machine *vm, Transaction *waiter) {
    if (!vm->within)
        return;
    Timer *timer = recycler_take(&vm->timers, &vm->budget);
    *timer = (Timer){
        .proxy = {.header = *waiter, .kind = PROXY_TIMER}, .owner = waiter, .within = vm->within};
    timer->proxy.header.pc = &vm->proxy_op;
    timer->proxy.header.due = DUE_BY_PROXY;
    claims_of(waiter)->timer = timer;
    vm->within = NULL;
    schedule(vm, &timer->proxy.header, (uint64_t)vm->within_time);
}

void stop_timer(Machine *vm, Transaction *waiter) {
    Timer *timer = claims_of(waiter)->timer;
    if (!timer)
        return;
    unschedule(vm, &timer->proxy.header);
    claims_of(waiter)->timer = NULL;
    recycler_give(&vm->timers, timer);
}

void pause_timer(Machine *vm, Timer *timer) {
    timer->left = unschedule(vm, &timer->proxy.header);
}

void resume_timer(Machine *vm, Timer *timer) {
    schedule(vm, &timer->proxy.header, (uint64_t)vm->now + (uint64_t)timer->left);
}

Transaction *timer_owner(const Timer *timer) {
    return timer->owner;
}

static void leave_line(Machine *vm, WaitingLine *line, Ordering ordering) {
    queue_remove(&line->queue, current(vm), ordering);
    line->other_area += line_note_departure(line, current(vm), vm->now);
    line->timeouts++;
}

Op *time_out(Machine *vm, Timer *timer) {
    Transaction *waiter = timer->owner;
    void *awaited = claims_of(waiter)->awaited;
    Op *within = timer->within;
    const int64_t state = waiter->due;
    stop_timer(vm, waiter);
    waiter->due = DUE_READY;
    vm->op = within + 1;
    if (state == DUE_AT_RELATION) {
        leave_condition(vm, waiter);
        if (relation_holds(vm, within + 1))
            return waiter->pc;
    }
    vm->op = within;
    if (vm->is_tracing)
        trace(vm, "gives up waiting");
    if (state == DUE_AT_FACILITY) {
        leave_line(vm, &((Facility *)awaited)->line, BY_STRENGTH);
    } else if (state == DUE_AT_STORE) {
        leave_line(vm, &((Store *)awaited)->line, BY_PRIORITY);
        admit_waiters(vm, awaited);
    }
    return jump_to(vm, quad_of(vm, within)->operands[1]);
}
