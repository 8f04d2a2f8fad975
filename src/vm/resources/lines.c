/* Joining and leaving the waiting line of a facility or store. */
#include "resources.h"
#include "vm/explain/events.h"
#include "vm/schedule/conditions.h"
#include "vm/schedule/schedule.h"

Instruction *join_line(Machine *vm, Identity *entity, WaitingLine *line, int64_t amount) {
    const bool is_facility = entity->kind == ENTITY_FACILITY;
    Transaction *waiter = current(vm);
    claims_of(waiter)->awaited = entity;
    claims_of(waiter)->amount = amount;
    waiter->pc = vm->ip + 1;
    waiter->due = is_facility ? DUE_AT_FACILITY : DUE_AT_STORE;
    waiter->stamp = take_stamp(vm);
    const Ordering ordering = is_facility ? BY_STRENGTH : BY_PRIORITY;
    if (!queue_append(&line->queue, waiter, ordering))
        queue_insert(&line->queue, waiter, ordering, &vm->budget);
    line_note_arrival(line, waiter, vm->now);
    if (vm->ip->is_timed)
        start_timer(vm, waiter);
    notify(vm, &entity->watchers);
    tell_event(vm, EVENT_QUEUE, waiter, entity, is_facility ? 1 : amount);
    return NULL;
}

static Ordering ordering_at(int64_t state) {
    return state == DUE_AT_FACILITY ? BY_STRENGTH : BY_PRIORITY;
}

/* Another may be at the head now, and fit. */
static void close_up(Machine *vm, Identity *resource, int64_t state) {
    notify(vm, &resource->watchers);
    if (state == DUE_AT_STORE)
        admit_waiters(vm, as_store(resource));
}

WaitingLine *leave_line(Machine *vm, Transaction *waiter, int64_t state) {
    WaitingLine *line = line_of(claims_of(waiter)->awaited);
    queue_remove(&line->queue, waiter, ordering_at(state));
    line->other_area += line_note_departure(line, waiter, vm->now);
    close_up(vm, claims_of(waiter)->awaited, state);
    return line;
}

void move_in_line(Machine *vm, Transaction *waiter, uint32_t priority) {
    Queue *queue = &line_of(claims_of(waiter)->awaited)->queue;
    queue_remove(queue, waiter, ordering_at(waiter->due));
    waiter->priority = priority;
    queue_insert(queue, waiter, ordering_at(waiter->due), &vm->budget);
    close_up(vm, claims_of(waiter)->awaited, waiter->due);
}
