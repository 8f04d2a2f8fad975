/* Time-outs. A timer stands in the lists of events with its waiter's priority and stamp, so it is
 * chosen exactly as the end of a `wait` would be, while the waiter keeps its place in its queue. */
#include "schedule.h"

void start_timers(Machine *vm) {
    vm->timers = (FreeList){NULL, sizeof(Timer), offsetof(Timer, owner)};
}

void start_timer(Machine *vm, Transaction *waiter) {
    assert(vm->ip->is_timed && !claims_of(waiter)->timer);
    Timer *timer = free_list_take(&vm->timers, &vm->budget);
    Transaction *header = &timer->proxy.header;
    header->pc = &vm->proxy_instruction;
    header->due = DUE_BY_PROXY;
    header->stamp = waiter->stamp;
    header->priority = waiter->priority;
    header->id = waiter->id;
    timer->proxy.kind = PROXY_TIMER;
    timer->owner = waiter;
    timer->within = vm->ip - 1;
    claims_of(waiter)->timer = timer;
    schedule(vm, header, (uint64_t)vm->within_time);
    if (UNLIKELY(vm->may_suspend))
        pause_timer(vm, timer);
}

void drop_timer(Machine *vm, Transaction *waiter) {
    Timer *timer = claims_of(waiter)->timer;
    unschedule(vm, &timer->proxy.header);
    claims_of(waiter)->timer = NULL;
    free_list_give(&vm->timers, timer);
}

void pause_timer(Machine *vm, Timer *timer) {
    const int64_t due = timer->proxy.due;
    if (due != DUE_NEVER && must_pause(timer->owner, due == DUE_READY ? 0 : due - vm->now))
        timer->left = unschedule(vm, &timer->proxy.header);
}

void resume_timer(Machine *vm, Timer *timer) {
    if (timer->proxy.due == DUE_NEVER && !must_pause(timer->owner, timer->left))
        schedule(vm, &timer->proxy.header, (uint64_t)vm->now + (uint64_t)timer->left);
}
