#include <stdlib.h>

#include "census.h"

static int compare_ids(const void *first, const void *second) {
    const int64_t a = (*(Transaction *const *)first)->id;
    const int64_t b = (*(Transaction *const *)second)->id;
    return a < b ? -1 : a > b;
}

Transactions list_transactions(const Machine *vm, bool (*is_wanted)(Transaction *)) {
    Transactions list = {0};
    for (const RoutineState *process = vm->routines;
         process < vm->routines + vm->program->routines.count; process++)
        for (const Slab *slab = process->slabs; slab; slab = slab->next)
            for (size_t i = 0; i < slab->used; i++)
                if (is_wanted(record_in(process, slab, i)))
                    ARRAY_PUSH(list, record_in(process, slab, i));
    if (list.count > 1)
        qsort(list.items, list.count, ITEM_SIZE(list), compare_ids);
    return list;
}

Transaction *referent(const Machine *vm, Value reference) {
    if (reference.integer == 0)
        return NULL;
    const Handle *handle = &vm->handles[reference.integer & UINT32_MAX];
    return handle->generation == reference.integer >> 32 ? handle->transaction : NULL;
}

bool is_due(const Machine *vm, Transaction *transaction) {
    return transaction == current(vm) || transaction->due >= DUE_READY ||
           transaction->due == DUE_CHAINED;
}

int64_t due_time(const Machine *vm, Transaction *transaction) {
    if (transaction == current(vm))
        return vm->now;
    const int64_t time =
        transaction->due == DUE_CHAINED ? links_of(transaction)->chain_time : transaction->due;
    return time > vm->now ? time : vm->now;
}

uint32_t own_priority(Transaction *transaction) {
    return holds_borrowed_place(transaction) ? links_of(transaction)->own_priority
                                             : transaction->priority;
}

int64_t units_held(Transaction *transaction, const Store *store) {
    const Shares *shares = claims_of(transaction)->shares;
    for (int i = 0; shares && shares->owner == transaction->id && i < shares->count; i++)
        if (shares->held[i].store == store)
            return shares->held[i].units;
    return 0;
}

bool is_idle(const Machine *vm, const Transaction *transaction) {
    return !transaction || (transaction != current(vm) && transaction->due == DUE_PASSIVE);
}

bool is_watching(const Machine *vm, Transaction *transaction) {
    return transaction != current(vm) && transaction->due == DUE_AT_RELATION &&
           claims_of(transaction)->awaited;
}
