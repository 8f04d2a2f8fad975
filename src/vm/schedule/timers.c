/* Time-outs. A timer stands in the lists of events with its waiter's priority and stamp, so it is
 * chosen exactly as the end of a `wait` would be, while the waiter keeps its place in its queue. */
#include "schedule.h"

void start_timers(Machine *vm) {
    vm->timers = (FreeList){NULL, sizeof(Timer), offsetof(Timer, owner)};
}

void start_timer(Machine *vm, Transaction *waiter) {
    if (!vm->within)
        return;
    Timer *timer = free_list_take(&vm->timers, &vm->budget);
    *timer = (Timer){
        .proxy = {.header = *waiter, .kind = PROXY_TIMER}, .owner = waiter, .within = vm->within};
    timer->proxy.header.pc = &vm->proxy_instruction;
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
    free_list_give(&vm->timers, timer);
}

void pause_timer(Machine *vm, Timer *timer) {
    timer->left = unschedule(vm, &timer->proxy.header);
}

void resume_timer(Machine *vm, Timer *timer) {
    schedule(vm, &timer->proxy.header, (uint64_t)vm->now + (uint64_t)timer->left);
}
