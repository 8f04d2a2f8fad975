/* Joining and leaving the waiting line of a facility or store. */
#include "requests.h"
#include "vm/explain/events.h"
#include "vm/schedule/conditions.h"
#include "vm/schedule/schedule.h"
#include "vm/state/census.h"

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

void leave_line(Machine *vm, Transaction *waiter, int64_t state) {
    if (request_of(waiter)) {
        leave_queues(vm, request_of(waiter), DEPARTURE_DIVERTED);
        settle(vm);
        return;
    }
    WaitingLine *line = line_of(claims_of(waiter)->awaited);
    queue_remove(&line->queue, waiter, ordering_at(state));
    line->other_area += line_note_departure(line, waiter, vm->now);
    close_up(vm, claims_of(waiter)->awaited, state);
}

void time_out_of_line(Machine *vm, Transaction *waiter, int64_t state) {
    const Claims *claims = claims_of(waiter);
    if (request_of(waiter)) {
        leave_queues(vm, request_of(waiter), DEPARTURE_TIMED_OUT);
        settle(vm);
        return;
    }
    tell_event(vm, EVENT_TIMEOUT, waiter, claims->awaited,
               state == DUE_AT_STORE ? claims->amount : 1);
    line_of(claims->awaited)->timeouts++;
    leave_line(vm, waiter, state);
}

void move_in_line(Machine *vm, Transaction *waiter, uint32_t priority) {
    if (request_of(waiter)) {
        requeue(vm, request_of(waiter), priority);
        return;
    }
    Queue *queue = &line_of(claims_of(waiter)->awaited)->queue;
    queue_remove(queue, waiter, ordering_at(waiter->due));
    waiter->priority = priority;
    queue_insert(queue, waiter, ordering_at(waiter->due), &vm->budget);
    close_up(vm, claims_of(waiter)->awaited, waiter->due);
}

Transaction *first_waiter(const Identity *resource) {
    Transaction *head = line_of(resource)->queue.head;
    return head && service_of(resource) ? request_at(head)->owner : head;
}

Transaction *next_waiter(const Machine *vm, const Identity *resource, Transaction *waiter) {
    Queue *queue = &line_of(resource)->queue;
    if (!waiter || !is_in_line(vm, waiter))
        return NULL;
    if (!service_of(resource)) {
        queue_flatten(
            queue, ordering_at(resource->kind == ENTITY_FACILITY ? DUE_AT_FACILITY : DUE_AT_STORE));
        return claims_of(waiter)->awaited == resource ? waiter->next : NULL;
    }
    queue_flatten(queue, BY_REQUEST);
    const Request *request = request_of(waiter);
    const Entry *own = request ? request->entries : NULL;
    while (own && own->queue != queue)
        own = own->sibling;
    /* A joint request stands in a pool's queue once for each of its elements. */
    const Transaction *next = own ? &own->header : NULL;
    while (next && request_at(next) == request)
        next = next->next;
    return next ? request_at(next)->owner : NULL;
}
