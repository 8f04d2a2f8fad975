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

int list_shares(Transaction *transaction, Share shares[MORE_SHARES + 1]) {
    const Claims *claims = claims_of(transaction);
    const Shares *more = claims->extras ? &claims->extras->shares : NULL;
    int count = 0;
    if (claims->share.units > 0)
        shares[count++] = claims->share;
    for (int i = 0; more && more->owner == transaction->id && i < more->count; i++)
        if (more->held[i].units > 0)
            shares[count++] = more->held[i];
    return count;
}

int64_t units_held(Transaction *transaction, const Store *store) {
    Share shares[MORE_SHARES + 1];
    int64_t units = 0;
    for (int i = list_shares(transaction, shares); i-- > 0;)
        units += shares[i].store == store ? shares[i].units : 0;
    return units;
}

bool is_in_condition(const Machine *vm, Transaction *transaction) {
    return transaction != current(vm) && transaction->due == DUE_AT_RELATION &&
           claims_of(transaction)->awaited;
}

uint32_t count_wanted(Transaction *waiter) {
    const Request *request = request_of(waiter);
    if (!request)
        return 1;
    return request->wants == WANTS_OF_POOL ? request->pool->element : request->part_count;
}

Part wanted_at(const Machine *vm, Transaction *waiter, uint32_t index) {
    const Request *request = request_of(waiter);
    assert(index < count_wanted(waiter));
    if (!request)
        return (Part){claims_of(waiter)->awaited, claims_of(waiter)->amount};
    if (request->wants == WANTS_OF_POOL)
        return (Part){entity_element(vm, request->pool->entity, index), request->parts->amount};
    return request->parts[index];
}

bool wants_any(Transaction *waiter) {
    return request_of(waiter) && request_of(waiter)->wants != WANTS_ALL;
}
