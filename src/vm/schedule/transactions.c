/* The records of transactions, and the handles by which references reach them. */
#include "conditions.h"
#include "schedule.h"
#include "sol/support/bounds.h"
#include "vm/explain/events.h"
#include "vm/state/census.h"

enum { LARGEST_SLAB_BYTES = 1 << 16, FIRST_HANDLES = 16 };

static Transaction *cut_record(Machine *vm, RoutineState *process) {
    Slab *slab = process->slabs;
    if (!slab || slab->used == slab->capacity) {
        size_t capacity = slab ? slab->capacity : 1;
        capacity *= slab && capacity * record_bytes(process) < LARGEST_SLAB_BYTES ? 2 : 1;
        slab = budget_allocate(&vm->budget, 1, sizeof *slab);
        *slab =
            (Slab){process->slabs,
                   budget_allocate(&vm->budget, (uint64_t)capacity * process->size, sizeof(Value)),
                   0, capacity};
        process->slabs = slab;
    }
    return record_in(process, slab, slab->used++);
}

void add_free_handle(Machine *vm) {
    assert(vm->free_handle == 0);
    if (vm->handle_count + 1 >= vm->handle_capacity) {
        const uint64_t capacity = vm->handles ? 2 * (uint64_t)vm->handle_capacity : FIRST_HANDLES;
        if (capacity > UINT32_MAX)
            vm->budget.run_out(vm, false);
        vm->handles = budget_resize(&vm->budget, vm->handles, capacity, sizeof *vm->handles);
        vm->handle_capacity = (uint32_t)capacity;
    }
    vm->free_handle = ++vm->handle_count; /* entry 0 is never used, so that 0 can be `none` */
    vm->handles[vm->free_handle] = (Handle){0};
}

Transaction *new_transaction(Machine *vm, uint32_t process) {
    RoutineState *state = &vm->routines[process];
    Transaction *transaction = state->pool;
    if (LIKELY(transaction))
        state->pool = transaction->next;
    else
        transaction = cut_record(vm, state);
    transaction->due = DUE_NEVER;
    transaction->process = process;
    transaction->id = ++vm->last_id;
    transaction->priority = vm->has_started ? current(vm)->priority : 0;
    state->transactions++;
    for (size_t i = state->first_local, end = state->size; i < end; i++)
        ((Value *)transaction)[i] = state->initial[i];
    if (vm->parts == PARTS_LINKS)
        add_handle(vm, transaction);
    tell_event(vm, EVENT_CREATE, transaction, NULL, 0);
    return transaction;
}
