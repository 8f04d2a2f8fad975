/* Entering and leaving. Nobody overtakes a waiter of equal or higher priority. */
#include <inttypes.h>

#include "requests.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/schedule/schedule.h"

static Shares *shares_of(Machine *vm, Transaction *transaction) {
    Shares *shares = &extras_of(vm, transaction)->shares;
    if (shares->owner != transaction->id) {
        shares->owner = transaction->id;
        shares->count = 0;
    }
    return shares;
}

/* The transaction's share of this store, a vacant one, or NULL if it has too many. */
static Share *find_share(Machine *vm, Transaction *transaction, const Store *store) {
    Shares *shares = shares_of(vm, transaction);
    Share *vacant = NULL;
    for (Share *share = shares->held; share < shares->held + shares->count; share++) {
        if (share->store == store)
            return share;
        vacant = share->units == 0 ? share : vacant;
    }
    if (!vacant && shares->count < MORE_SHARES) {
        vacant = &shares->held[shares->count++];
        vacant->units = 0;
    }
    return vacant;
}

void note_any_share(Machine *vm, Transaction *transaction, Store *store, int64_t change) {
    Share *first = &claims_of(transaction)->share;
    if (first->store == store) {
        change += first->units;
        first->units = 0;
    }
    Share *share = find_share(vm, transaction, store);
    if (share && share->units >= -change)
        *share = (Share){store, share->units + change};
    else
        store->has_unknown_holders = true;
}

static bool has_rounded_units(const Machine *vm, const Store *store) {
    return vm->entities[store->identity.entity].has_rounded_units;
}

/* What rounding took from the units of the statement being run. */
static double rounded_away(const Machine *vm) {
    return vm->ip->state.rounding ? vm->ip->state.rounding->latest_excess : 0;
}

static void note_unrounded_grant(Machine *vm, Store *store, Transaction *taker) {
    Unrounded *unrounded = &store->unrounded;
    unrounded->excess += extras_of(vm, taker)->excess;
    const double overfill = (double)(store->occupancy.value - store->capacity) + unrounded->excess;
    unrounded->most_overfill =
        overfill > unrounded->most_overfill ? overfill : unrounded->most_overfill;
}

/* The part of a change of its units, by this transaction, that only a store with a Service has. */
static void note_units(Machine *vm, Store *store, Transaction *transaction, int64_t change) {
    const Service *service = store->line.service;
    if (service->pool)
        level_raise(&as_store(service->pool->whole)->occupancy, vm->now, change);
    if (service->has_holdings)
        change_holding(vm, transaction, store, change);
    note_service_change(vm, &store->identity);
}

void give_units(Machine *vm, Store *store, Transaction *taker, int64_t units) {
    tell_old_state(vm, &store->identity);
    take_units(vm, store, taker, units);
    if (store->line.service)
        note_units(vm, store, taker, units);
    if (has_rounded_units(vm, store))
        note_unrounded_grant(vm, store, taker);
    tell_event(vm, EVENT_GRANT, taker, &store->identity, units);
    announce_change(vm, &store->identity);
}

static NO_RETURN void refuse(Machine *vm, const Store *store, const char *atlas_name,
                             const char *verb, int64_t units) {
    buffer_printf(new_message(vm), "this transaction %s %" PRId64 " unit%s of ", verb, units,
                  units == 1 ? "" : "s");
    add_entity_name(vm, &store->identity, &vm->message);
    buffer_printf(&vm->message, ", which holds %" PRId64 " and has a capacity of %" PRId64,
                  store->occupancy.value, store->capacity);
    fault_with_message(vm, atlas_name);
}

void check_units(Machine *vm, const Store *store, int64_t units) {
    if (units < 0 || !may_ever_fit(store, units))
        refuse(vm, store, units < 0 ? "ENTER NEGATIVE" : "ENTER TOO BIG", "asks for", units);
}

Instruction *enter(Machine *vm, Identity *resource, int64_t units) {
    Store *store = as_store(resource);
    check_units(vm, store, units);
    if (has_rounded_units(vm, store))
        extras_of(vm, current(vm))->excess = rounded_away(vm);
    if (store->line.service)
        return request_one(vm, &store->identity, units);
    const Transaction *first = store->line.queue.head;
    if (!store_fits(store, units) || (first && first->priority >= current(vm)->priority))
        return join_line(vm, &store->identity, &store->line, units);
    give_units(vm, store, current(vm), units);
    return vm->ip + 1;
}

void admit_waiters(Machine *vm, Store *store) {
    if (store->line.service) {
        unsettle(vm, &store->identity);
        settle(vm);
        return;
    }
    while (head_fits(store)) {
        Transaction *waiter = line_serve(&store->line, BY_PRIORITY, vm->now);
        give_units(vm, store, waiter, claims_of(waiter)->amount);
        wake(vm, waiter);
    }
}

int64_t most_capacity(const Machine *vm, const Store *store) {
    const EntityState *state = &vm->entities[store->identity.entity];
    return state->count > state->length ? INT64_MAX / state->length : INT64_MAX;
}

/* Entering never changes what is available: it takes only units that are free. */
static void update_rota(const Machine *vm, const Store *store) {
    const int64_t available =
        store->capacity > store->occupancy.value ? store->capacity : store->occupancy.value;
    level_lower(&store->rota->capacity, vm->now, store->rota->capacity.value - store->capacity);
    level_lower(&store->rota->available, vm->now, store->rota->available.value - available);
}

void set_capacity(Machine *vm, Store *store, int64_t capacity) {
    if (capacity < 0 || capacity > most_capacity(vm, store)) {
        buffer_add_text(new_message(vm), "the capacity of ");
        add_entity_name(vm, &store->identity, &vm->message);
        buffer_printf(&vm->message, " cannot be %" PRId64 ": %s", capacity,
                      capacity < 0 ? "it must be 0 or more"
                                   : "the array's are too large to be added up");
        fault_with_message(vm, NULL);
    }
    if (capacity == store->capacity)
        return;
    tell_old_state(vm, &store->identity);
    Identity *pool = pool_of(&store->identity);
    if (pool) {
        as_store(pool)->capacity += capacity - store->capacity;
        notify(vm, &pool->watchers);
    }
    store->capacity = capacity;
    update_rota(vm, store);
    if (store->line.service)
        note_service_change(vm, &store->identity);
    tell_event(vm, EVENT_CAPACITY, current(vm), &store->identity, capacity);
    announce_change(vm, &store->identity);
    admit_waiters(vm, store);
}

static NO_RETURN void refuse_units_of_others(Machine *vm, const Store *store, int64_t units) {
    buffer_printf(new_message(vm), "this transaction leaves %" PRId64 " unit%s of ", units,
                  units == 1 ? "" : "s");
    add_entity_name(vm, &store->identity, &vm->message);
    buffer_printf(&vm->message,
                  ", but has %" PRId64 ": in a store that the model suspends, units "
                  "belong to whoever entered them",
                  units_of_holder(current(vm), store));
    fault_with_message(vm, NULL);
}

Instruction *leave(Machine *vm, Identity *resource, int64_t units) {
    Store *store = as_store(resource);
    if (units < 0 || units > store->occupancy.value)
        refuse(vm, store, units < 0 ? "LEAVE NEGATIVE" : "LEAVE TOO BIG", "leaves", units);
    const Service *service = store->line.service;
    if (service && service->has_holdings && units > units_of_holder(current(vm), store))
        refuse_units_of_others(vm, store, units);
    tell_old_state(vm, &store->identity);
    return_units(vm, store, current(vm), units);
    if (service)
        note_units(vm, store, current(vm), -units);
    store->unrounded.excess =
        store->occupancy.value > 0 ? store->unrounded.excess - rounded_away(vm) : 0;
    if (store->occupancy.value + units > store->capacity)
        update_rota(vm, store);
    tell_event(vm, EVENT_RELEASE, current(vm), &store->identity, units);
    announce_change(vm, &store->identity);
    admit_waiters(vm, store);
    return vm->ip + 1;
}
