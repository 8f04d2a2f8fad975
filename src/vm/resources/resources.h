/* Facilities, stores, tables and sets. */
#ifndef SOL_RESOURCES_RESOURCES_H
#define SOL_RESOURCES_RESOURCES_H

#include "vm/explain/events.h"
#include "vm/schedule/conditions.h"

/* lines.c */
/* Puts the current transaction in the line, and stops it. */
Instruction *join_line(Machine *vm, Identity *entity, WaitingLine *line, int64_t amount);
/* These take it out unserved. `state` is the `due` that it had there. */
void leave_line(Machine *vm, Transaction *waiter, int64_t state);
void time_out_of_line(Machine *vm, Transaction *waiter, int64_t state);
/* Gives it this priority, and the place that goes with that. */
void move_in_line(Machine *vm, Transaction *waiter, uint32_t priority);

/* Who is at the head of the resource's queue, and who follows a transaction there; or NULL. */
Transaction *first_waiter(const Identity *resource);
Transaction *next_waiter(const Machine *vm, const Identity *resource, Transaction *waiter);

/* facilities.c */
/* A fault unless the current transaction may ask for it so. */
void check_seize(Machine *vm, const Facility *facility, int64_t strength);
/* Interrupts any holder. */
void give_facility(Machine *vm, Facility *facility, Transaction *taker, int64_t strength);
Perform seize, release;
/* It gives up every facility on which it is interrupted. */
void forfeit_interrupted(Machine *vm, Transaction *victim);

/* stores.c */
/* A fault if so many can never be had. */
void check_units(Machine *vm, const Store *store, int64_t units);
void give_units(Machine *vm, Store *store, Transaction *taker, int64_t units);
/* The limit that keeps the sums of a pool within an integer. */
int64_t most_capacity(const Machine *vm, const Store *store);
Perform enter, leave;
void set_capacity(Machine *vm, Store *store, int64_t capacity);
void admit_waiters(Machine *vm, Store *store);
/* Keeps count of who has the units, as far as that is cheap. Nothing but a report depends on it. */
void note_any_share(Machine *vm, Transaction *transaction, Store *store, int64_t change);

/* For a change that the first share cannot take. Few transactions use more than two stores. */
static ALWAYS_INLINE void note_further_share(Machine *vm, Transaction *transaction, Store *store,
                                             int64_t change) {
    const Claims *claims = claims_of(transaction);
    Shares *more = claims->extras ? &claims->extras->shares : NULL;
    if (more && more->owner == transaction->id && more->held[0].store == store &&
        more->held[0].units >= -change && claims->share.store != store)
        more->held[0].units += change;
    else
        note_any_share(vm, transaction, store, change);
}

static ALWAYS_INLINE void take_units(Machine *vm, Store *store, Transaction *taker, int64_t units) {
    Share *share = &claims_of(taker)->share;
    assert(units >= 0 && units <= store->capacity - store->occupancy.value);
    level_raise(&store->occupancy, vm->now, units);
    store->line.grants++;
    if (LIKELY(share->units == 0))
        *share = (Share){store, store->has_unknown_holders ? 0 : units};
    else if (!store->has_unknown_holders)
        note_further_share(vm, taker, store, units);
}

static ALWAYS_INLINE void return_units(Machine *vm, Store *store, Transaction *giver,
                                       int64_t units) {
    Share *share = &claims_of(giver)->share;
    assert(units >= 0 && units <= store->occupancy.value);
    level_lower(&store->occupancy, vm->now, units);
    if (LIKELY(share->store == store && share->units >= units))
        share->units -= units;
    else if (!store->has_unknown_holders)
        note_further_share(vm, giver, store, -units);
}

/* tables.c */
void tabulate(Machine *vm, Table *table, double value);

/* sets.c */
/* Before `successor`, or at the end if that is NULL. */
void set_insert(Machine *vm, Set *set, Transaction *member, Transaction *successor);
/* `member` may be NULL, or in no set. */
void set_remove(Machine *vm, Transaction *member);
void set_clear(Machine *vm, const Set *set);

/* Follows tell_old_state and the change itself. */
static inline void announce_change(Machine *vm, Identity *entity) {
    notify(vm, &entity->watchers);
    tell_new_state(vm, entity);
}

#endif
