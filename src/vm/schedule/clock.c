/* Putting transactions into the ready queue and the future, and taking them out. */
#include "schedule.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"

enum { FEWEST_PURGED = 1024 };

void insert_ready(Machine *vm, Transaction *entry) {
    queue_insert(&vm->ready, entry, BY_PRIORITY, &vm->budget);
    if (vm->ready.heap_count > 0)
        vm->fast_until = 0;
}

void schedule(Machine *vm, Transaction *entry, uint64_t time) {
    if (time <= (uint64_t)vm->now) {
        make_ready(vm, entry);
        return;
    }
    /* Interrupts can push a wait past the last time the clock can hold. */
    *due_of(entry) = time > INT64_MAX ? INT64_MAX : (int64_t)time;
    const Event event = {(uint64_t)*due_of(entry), entry};
    if (UNLIKELY(!future_add_quickly(&vm->future, event)))
        future_add(&vm->future, event);
}

typedef struct {
    Event *events;
    uint64_t count;
} Gathering;

static bool gather_live(void *context, Event event) {
    Gathering *gathering = context;
    if (is_live(event) && gathering->events)
        gathering->events[gathering->count] = event;
    gathering->count += is_live(event);
    return false;
}

/* Cancelled events that lie far ahead would otherwise pile up. */
static void purge_future(Machine *vm) {
    Gathering gathering = {0};
    future_visit(&vm->future, 0, gather_live, &gathering);
    vm->kept_events = budget_resize(&vm->budget, vm->kept_events, gathering.count, sizeof(Event));
    gathering = (Gathering){vm->kept_events, 0};
    future_visit(&vm->future, 0, gather_live, &gathering);
    future_clear(&vm->future);
    /* One that was given the same time twice has two live events; `next` is free to mark it. */
    for (uint64_t i = 0; i < gathering.count; i++)
        gathering.events[i].transaction->next = NULL;
    vm->cancellations = vm->most_cancellations = 0;
    for (const Event *event = gathering.events; event < gathering.events + gathering.count; event++)
        if (!event->transaction->next) {
            event->transaction->next = event->transaction;
            future_add(&vm->future, *event);
            vm->most_cancellations++;
        }
    if (vm->fence > (uint64_t)vm->now && vm->fence <= INT64_MAX)
        future_add(&vm->future, (Event){vm->fence, &vm->future.nobody});
}

int64_t unschedule(Machine *vm, Transaction *entry) {
    const int64_t due = *due_of(entry);
    *due_of(entry) = DUE_NEVER;
    if (due == DUE_READY)
        queue_remove(&vm->ready, entry, BY_PRIORITY);
    if (due < 0)
        return 0;
    if (++vm->cancellations > vm->most_cancellations + FEWEST_PURGED)
        purge_future(vm);
    return due - vm->now;
}

/* The future is ordered by time alone, so only an entry that is ready has to move. */
void reprioritise(Machine *vm, Transaction *entry, uint32_t priority) {
    const bool is_ready = entry != current(vm) && *due_of(entry) == DUE_READY;
    if (is_ready)
        unschedule(vm, entry);
    entry->priority = priority;
    if (is_ready)
        make_ready(vm, entry);
}

int64_t time_after(Machine *vm, int64_t duration) {
    if (duration > INT64_MAX - vm->now) {
        buffer_add_text(new_message(vm), "the clock would overflow after ");
        add_clock(vm, duration, &vm->message);
        buffer_add_text(&vm->message,
                        vm->program->time_unit == TIME_UNIT_NONE ? " more time units" : " more");
        fault_with_message(vm, NULL);
    }
    return duration > 0 ? vm->now + duration : vm->now;
}

Instruction *wait_for(Machine *vm, int64_t duration) {
    Transaction *waiter = current(vm);
    const int64_t time = time_after(vm, duration);
    waiter->pc = vm->ip + 1;
    waiter->stamp = take_stamp(vm);
    if (UNLIKELY(vm->may_suspend))
        make_due(vm, waiter, time - vm->now);
    else
        schedule(vm, waiter, (uint64_t)time);
    return NULL;
}
