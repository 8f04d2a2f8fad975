/* Requests: how a facility or store with a Service is asked for, and granted. */
#ifndef SOL_RESOURCES_REQUESTS_H
#define SOL_RESOURCES_REQUESTS_H

#include "resources.h"
#include "sol/support/bounds.h"

static ALWAYS_INLINE Request *current_request(Machine *vm) {
    return &extras_of(vm, current(vm))->request;
}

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
