/* Requests: how a facility or store with a Service is asked for, and granted. */
#ifndef SOL_RESOURCES_REQUESTS_H
#define SOL_RESOURCES_REQUESTS_H

#include "resources.h"
#include "sol/support/bounds.h"
#include "vm/schedule/schedule.h"

static ALWAYS_INLINE Request *current_request(Machine *vm) {
    return &extras_of(vm, current(vm))->request;
}

/* The steps that the short cuts of pools.c share with the general code. */

static ALWAYS_INLINE void add_entry(Machine *vm, Request *request, Queue *queue) {
    Entry *entry = free_list_take(&vm->entries, &vm->budget);
    entry->header.due = DUE_BY_ENTRY;
    entry->request = request;
    entry->queue = queue;
    entry->sibling = request->entries;
    request->entries = entry;
    if (!queue->head || request_precedes(request_at(queue->tail), request))
        queue_push(queue, &entry->header);
    else
        queue_insert(queue, &entry->header, BY_REQUEST, &vm->budget);
}

/* Stops the request's owner, which is the current transaction, to wait for that resource. */
static ALWAYS_INLINE void stop_at(Machine *vm, Request *request, Identity *resource) {
    Transaction *waiter = request->owner;
    claims_of(waiter)->awaited = resource;
    waiter->pc = vm->ip + 1;
    waiter->due = resource->kind == ENTITY_FACILITY ? DUE_AT_FACILITY : DUE_AT_STORE;
    request->stamp = waiter->stamp = take_stamp(vm);
    vm->waiting_requests++;
    vm->wide_requests += is_wide(request);
}

static ALWAYS_INLINE void end_waiting_of_request(Machine *vm, const Request *request) {
    vm->wide_requests -= is_wide(request);
    if (--vm->waiting_requests == 0 && UNLIKELY(vm->opening.due >= 0))
        call_off_openings(vm);
}

static ALWAYS_INLINE void count_arrival(Machine *vm, Identity *resource, Transaction *waiter) {
    if (line_of(resource)->length == 0)
        service_of(resource)->backlog_since = vm->now;
    line_note_arrival(line_of(resource), waiter, vm->now);
    service_of(resource)->arrival_times += (double)vm->now;
    notify(vm, &resource->watchers);
}

/* Gives the time that it waited. */
static ALWAYS_INLINE double count_departure(Machine *vm, Identity *resource, Transaction *waiter) {
    service_of(resource)->arrival_times -= (double)claims_of(waiter)->since;
    notify(vm, &resource->watchers);
    return line_note_departure(line_of(resource), waiter, vm->now);
}

/* A wait for any element counts for the one that is granted, in whose queue it never was. */
static ALWAYS_INLINE void count_wait_of_element(WaitingLine *line, double wait) {
    line_note_wait(line, wait);
    line->other_area -= wait;
}

static ALWAYS_INLINE void mark_vacant(Pool *pool, uint32_t element) {
    pool->vacant[element / 64] |= UINT64_C(1) << element % 64;
    pool->first_vacant = element / 64 < pool->first_vacant ? element / 64 : pool->first_vacant;
}

/* pools.c */
Instruction *seize_of_plain_pool(Machine *vm, Identity *pool, int64_t strength, double rank,
                                 Value *subscript);
Perform release_of_plain_pool;

/* requests.c. The current transaction begins a request, claims resources, and then acquires them;
 * if it cannot have them at once, it stops. */
void begin_request(Machine *vm, double rank, bool overtakes);
void claim(Machine *vm, Identity *resource, int64_t amount);
Instruction *acquire_all(Machine *vm);
/* `destination` is the variable that gets the number of the element. */
Instruction *acquire_one(Machine *vm, Identity *pool, uint32_t destination);
/* Of all the pool's elements, whatever was claimed. */
Instruction *acquire_any(Machine *vm, Identity *pool, int64_t amount, uint32_t destination);
/* A plain `seize` or `enter`. */
Instruction *request_one(Machine *vm, Identity *resource, int64_t amount);

typedef enum { DEPARTURE_GRANTED, DEPARTURE_TIMED_OUT, DEPARTURE_DIVERTED } Departure;

/* Gives the time that it waited. The caller must `settle`. */
double leave_queues(Machine *vm, Request *request, Departure departure);
/* Gives a waiting request, and its owner, this priority. */
void requeue(Machine *vm, Request *request, uint32_t priority);

/* granting.c */
/* The element that the request can have now, or for one that wants all its first part; else NULL.
 */
Identity *choose_resource(Machine *vm, const Request *request);
void grant_request(Machine *vm, const Request *request, Identity *chosen);
void set_destination(Machine *vm, const Request *request, int64_t number);
/* Notes that the resource may be able to grant something now. */
void unsettle(Machine *vm, Identity *resource);
/* Whether `settle` would grant anything. */
bool has_grantable_request(Machine *vm);
/* Grants the first request that can be granted, until there is none. */
void settle(Machine *vm);

/* duty.c */
/* After any change of the resource's holder, units, capacity or suspension. */
void note_service_change(Machine *vm, Identity *resource);
void suspend(Machine *vm, Identity *resource);
Instruction *resume(Machine *vm, Identity *resource);
/* Keeps count of who has the units of a store that the model suspends. */
void change_holding(Machine *vm, Transaction *holder, Store *store, int64_t change);
int64_t units_of_holder(Transaction *holder, const Store *store);
/* For one that is cancelled: its units stay in use, but are no longer its own. */
void drop_holdings(Machine *vm, Transaction *holder);
/* Unsettles the resources of the calendars whose awaited opening has come. */
void open_calendars(Machine *vm);

#endif
