/* Joining and leaving the waiting line of a facility or store. */
#include "resources.h"
#include "vm/explain/events.h"
#include "vm/schedule/schedule.h"

Instruction *join_line(Machine *vm, Identity *entity, WaitingLine *line, int64_t amount) {
    const bool is_facility = vm->program->entities.items[entity->entity].kind == ENTITY_FACILITY;
    Transaction *waiter = current(vm);
    claims_of(waiter)->awaited = entity;
    claims_of(waiter)->amount = amount;
    waiter->pc = vm->ip + 1;
    waiter->due = is_facility ? DUE_AT_FACILITY : DUE_AT_STORE;
    waiter->stamp = take_stamp(vm);
    queue_insert(&line->queue, waiter, is_facility ? BY_STRENGTH : BY_PRIORITY, &vm->budget);
    line_note_arrival(line, waiter, vm->now);
    start_timer(vm, waiter);
    tell_event(vm, EVENT_QUEUE, waiter, entity);
    return NULL;
}

WaitingLine *leave_line(Machine *vm, Transaction *waiter, int64_t state) {
    void *awaited = claims_of(waiter)->awaited;
    const bool is_facility = state == DUE_AT_FACILITY;
    WaitingLine *line = is_facility ? &((Facility *)awaited)->line : &((Store *)awaited)->line;
    queue_remove(&line->queue, waiter, is_facility ? BY_STRENGTH : BY_PRIORITY);
    line->other_area += line_note_departure(line, waiter, vm->now);
    if (!is_facility)
        admit_waiters(vm, awaited);
    return line;
}
