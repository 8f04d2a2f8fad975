/* Questions about transactions, which change nothing. */
#ifndef SOL_STATE_CENSUS_H
#define SOL_STATE_CENSUS_H

#include "machine.h"

static inline size_t record_bytes(const RoutineState *process) {
    return (size_t)process->size * sizeof(Value);
}

static inline Transaction *record_in(const RoutineState *process, const Slab *slab, size_t index) {
    assert(index < slab->capacity);
    return (Transaction *)(void *)(slab->records + index * record_bytes(process));
}

/* Whether its header holds the place of a chain instead of its own priority and stamp. */
static inline bool holds_borrowed_place(Transaction *transaction) {
    return links_of(transaction)->own_stamp != 0;
}

/* NULL for `none` and for one that is cancelled. */
static ALWAYS_INLINE Transaction *referent(const Machine *vm, Value reference) {
    if (reference.integer == 0)
        return NULL;
    assert((reference.integer & UINT32_MAX) <= vm->handle_count);
    const Handle *handle = &vm->handles[reference.integer & UINT32_MAX];
    return handle->generation == reference.integer >> 32 ? handle->transaction : NULL;
}

static ALWAYS_INLINE Value reference_to(Transaction *transaction) {
    if (!transaction)
        return (Value){0};
    return (Value){.integer = links_of(transaction)->reference};
}

static inline bool is_due(const Machine *vm, Transaction *transaction) {
    return transaction == current(vm) || transaction->due >= DUE_READY ||
           transaction->due == DUE_CHAINED;
}

static inline bool is_in_line(const Machine *vm, const Transaction *transaction) {
    return transaction != current(vm) &&
           (transaction->due == DUE_AT_FACILITY || transaction->due == DUE_AT_STORE);
}

/* Of one that is in a line; NULL if that is a plain one. */
static inline Request *request_of(Transaction *waiter) {
    return service_of(claims_of(waiter)->awaited) ? &claims_of(waiter)->extras->request : NULL;
}

/* Whether its wait stands still, though it is not interrupted. */
static inline bool has_stopped_wait(Transaction *transaction) {
    return transaction->due == DUE_PAUSED && claims_of(transaction)->interrupts == 0;
}

/* NULL, which stands for one that is cancelled, is idle too. */
static inline bool is_idle(const Machine *vm, const Transaction *transaction) {
    return !transaction || (transaction != current(vm) && transaction->due == DUE_PASSIVE);
}

typedef ARRAY(Transaction *) Transactions;
/* In the order of creation. Records in the pool are offered too, as DUE_NEVER. */
Transactions list_transactions(const Machine *vm, bool (*is_wanted)(Transaction *));
/* Whether it waits until, and is in a condition: an interrupt may have taken it out. */
bool is_in_condition(const Machine *vm, Transaction *transaction);
int64_t due_time(const Machine *vm, Transaction *transaction);
uint32_t own_priority(Transaction *transaction);
/* Fills `shares` with what it holds of stores, and returns how many there are. One store may be in
 * two of them. */
int list_shares(Transaction *transaction, Share shares[MORE_SHARES + 1]);
/* Of one that is in a line: how many resources it waits for, each of them, and whether one will do.
 */
uint32_t count_wanted(Transaction *waiter);
Part wanted_at(const Machine *vm, Transaction *waiter, uint32_t index);
bool wants_any(Transaction *waiter);
int64_t units_held(Transaction *transaction, const Store *store);

#endif
