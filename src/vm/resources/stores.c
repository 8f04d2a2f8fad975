/* Entering and leaving. Nobody overtakes a waiter of equal or higher priority. */
#include <inttypes.h>

#include "resources.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/schedule/schedule.h"

static Shares *shares_of(Machine *vm, Transaction *transaction) {
    Claims *claims = claims_of(transaction);
    if (!claims->more_shares)
        claims->more_shares = budget_allocate(&vm->budget, 1, sizeof *claims->more_shares);
    Shares *shares = claims->more_shares;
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

void note_further_share(Machine *vm, Transaction *transaction, Store *store, int64_t change) {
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
    unrounded->excess += shares_of(vm, taker)->excess;
    const double overfill = (double)(store->occupancy.value - store->capacity) + unrounded->excess;
    unrounded->most_overfill =
        overfill > unrounded->most_overfill ? overfill : unrounded->most_overfill;
}

static ALWAYS_INLINE void grant(Machine *vm, Store *store, Transaction *transaction,
                                int64_t units) {
    tell_old_state(vm, &store->identity);
    take_units(vm, store, transaction, units);
    if (has_rounded_units(vm, store))
        note_unrounded_grant(vm, store, transaction);
    tell_event(vm, EVENT_GRANT, transaction, &store->identity, units);
    announce_change(vm, &store->identity);
}

static bool fits(const Store *store, int64_t units) {
    return units <= store->capacity - store->occupancy.value;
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

Instruction *enter(Machine *vm, Store *store, int64_t units) {
    if (units < 0 || (units > store->capacity && !store->rota))
        refuse(vm, store, units < 0 ? "ENTER NEGATIVE" : "ENTER TOO BIG", "asks for", units);
    if (has_rounded_units(vm, store))
        shares_of(vm, current(vm))->excess = rounded_away(vm);
    const Transaction *first = store->line.queue.head;
    if (!fits(store, units) || (first && first->priority >= current(vm)->priority))
        return join_line(vm, &store->identity, &store->line, units);
    grant(vm, store, current(vm), units);
    return vm->ip + 1;
}

void admit_waiters(Machine *vm, Store *store) {
    while (head_fits(store)) {
        Transaction *waiter = line_serve(&store->line, BY_PRIORITY, vm->now);
        grant(vm, store, waiter, claims_of(waiter)->amount);
        wake(vm, waiter);
    }
}

/* Entering never changes what is available: it takes only units that are free. */
static void update_rota(const Machine *vm, const Store *store) {
    const int64_t available =
        store->capacity > store->occupancy.value ? store->capacity : store->occupancy.value;
    level_lower(&store->rota->capacity, vm->now, store->rota->capacity.value - store->capacity);
    level_lower(&store->rota->available, vm->now, store->rota->available.value - available);
}

void set_capacity(Machine *vm, Store *store, int64_t capacity) {
    if (capacity < 0) {
        buffer_add_text(new_message(vm), "the capacity of ");
        add_entity_name(vm, &store->identity, &vm->message);
        buffer_printf(&vm->message, " cannot be %" PRId64 ": it must be 0 or more", capacity);
        fault_with_message(vm, NULL);
    }
    if (capacity == store->capacity)
        return;
    tell_old_state(vm, &store->identity);
    store->capacity = capacity;
    update_rota(vm, store);
    tell_event(vm, EVENT_CAPACITY, current(vm), &store->identity, capacity);
    announce_change(vm, &store->identity);
    admit_waiters(vm, store);
}

void leave(Machine *vm, Store *store, int64_t units) {
    if (units < 0 || units > store->occupancy.value)
        refuse(vm, store, units < 0 ? "LEAVE NEGATIVE" : "LEAVE TOO BIG", "leaves", units);
    tell_old_state(vm, &store->identity);
    return_units(vm, store, current(vm), units);
    store->unrounded.excess -= rounded_away(vm);
    if (store->occupancy.value + units > store->capacity)
        update_rota(vm, store);
    tell_event(vm, EVENT_RELEASE, current(vm), &store->identity, units);
    announce_change(vm, &store->identity);
    admit_waiters(vm, store);
}
