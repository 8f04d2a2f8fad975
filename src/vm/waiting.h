/* What transactions queue for: facilities, stores, relations and sets. */
#ifndef SOL_VM_WAITING_H
#define SOL_VM_WAITING_H

#include "machine.h"

/* facilities.c and stores.c */
Op *seize(Machine *vm, Facility *facility, int64_t strength);
void release(Machine *vm, Facility *facility);
/* Puts the current transaction in the line, and stops it. */
Op *join_line(Machine *vm, Identity *entity, WaitingLine *line, int64_t amount);
Op *enter(Machine *vm, Store *store, int64_t units);
void leave(Machine *vm, Store *store, int64_t units);
void admit_waiters(Machine *vm, Store *store);
int64_t units_held(Transaction *transaction, const Store *store);

/* relation.c */
/* Has what the relation reads watched, and gives the most cells that one evaluation can note. */
uint32_t link_relation(Machine *vm, Op *until);
/* Evaluates for the current transaction, and notes what it read and when to look again. */
bool relation_holds(Machine *vm, Op *until);

/* conditions.c */
Op *wait_until(Machine *vm, Op *until);
/* The waiter that may move now, if there is one. */
Transaction *examine(Machine *vm, Condition *condition);
/* After a fault in the relation being examined, lets its waiter skip the statement. */
void abandon_examination(Machine *vm, Op *resume);
void wake_watchers(Machine *vm, Watch **cell);
void leave_condition(Machine *vm, Transaction *waiter);
/* Has a waiter that is in no condition look at its relation again. */
void rejoin_condition(Machine *vm, Transaction *waiter);
void start_conditions(Machine *vm);

static inline void notify(Machine *vm, Watch **cell) {
    if (*cell)
        wake_watchers(vm, cell);
}

/* sets.c */
/* Before `successor`, or at the end if that is NULL. */
void set_insert(Machine *vm, Set *set, Transaction *member, Transaction *successor);
void set_remove(Machine *vm, Transaction *member);

#endif
