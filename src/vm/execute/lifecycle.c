/* The statements that start and end transactions. */
#include <string.h>

#include "calls.h"
#include "execute.h"
#include "vm/explain/events.h"
#include "vm/explain/postmortem.h"
#include "vm/resources/requests.h"
#include "vm/schedule/schedule.h"

static bool is_in_own_process(const Machine *vm, uint32_t quad) {
    const Routine *process = &vm->program->routines.items[current(vm)->process];
    return quad - process->first_quad < process->quad_count;
}

void start_transaction(Machine *vm, Transaction *transaction, uint32_t quad) {
    if (!is_in_own_process(vm, quad))
        copy_calls(vm, transaction, current(vm));
    transaction->pc = arrive_at(vm, transaction, quad);
    transaction->stamp = take_stamp(vm);
    make_ready(vm, transaction);
}

void spawn(Machine *vm, uint32_t quad) {
    const RoutineState *process = &vm->routines[current(vm)->process];
    Transaction *child = new_transaction(vm, current(vm)->process);
    memcpy((Value *)child + process->first_local, (Value *)current(vm) + process->first_local,
           (process->size - process->first_local) * sizeof(Value));
    start_transaction(vm, child, quad);
}

void cancel_current(Machine *vm) {
    Transaction *transaction = current(vm);
    tell_event(vm, EVENT_CANCEL, transaction, NULL, 0);
    if (vm->parts == PARTS_LINKS) {
        if (links_of(transaction)->set)
            set_remove(vm, transaction);
        drop_handle(vm, transaction);
    }
    transaction->pc = vm->ip + 1;
    Claims *claims = vm->parts == PARTS_HEADER ? NULL : claims_of(transaction);
    if (claims) {
        drop_calls(transaction);
        drop_holdings(vm, transaction);
        claims->share.units = 0;
    }
    if (claims && claims->holds > 0) {
        warn_of_holding(vm, transaction);
        transaction->due = DUE_CANCELLED;
        return;
    }
    RoutineState *process = &vm->routines[transaction->process];
    transaction->due = DUE_NEVER;
    transaction->next = process->pool;
    process->pool = transaction;
}
