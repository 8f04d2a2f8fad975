/* The birth and death of transactions. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "execution.h"
#include "faults.h"
#include "printing.h"
#include "scheduling.h"
#include "sol/support/bounds.h"
#include "waiting.h"

enum { LARGEST_SLAB_BYTES = 1 << 16 };

static size_t record_bytes(const RoutineState *process) {
    return (size_t)process->size * sizeof(Value);
}

static Transaction *record_in(const RoutineState *process, const Slab *slab, size_t index) {
    return (Transaction *)(void *)(slab->records + index * record_bytes(process));
}

static Transaction *take_record(Machine *vm, RoutineState *process) {
    Transaction *record = process->pool;
    if (record) {
        process->pool = record->next;
        memset((Value *)record + process->first_local, 0,
               (process->size - process->first_local) * sizeof(Value));
        return record;
    }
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

Transaction *new_transaction(Machine *vm, uint32_t process) {
    Transaction *transaction = take_record(vm, &vm->routines[process]);
    *transaction = (Transaction){.due = DUE_NEVER, .process = process, .id = ++vm->last_id};
    transaction->priority = vm->has_started ? current(vm)->priority : 0;
    vm->routines[process].transactions++;
    if (vm->parts == PARTS_LINKS)
        add_handle(vm, transaction);
    if (vm->is_tracing && vm->has_started) {
        add_transaction_name(vm, transaction, new_message(vm));
        trace(vm, "creates %s", buffer_text(&vm->message));
    }
    return transaction;
}

static bool is_in_own_process(const Machine *vm, uint32_t quad) {
    const Routine *process = &vm->program->routines.items[current(vm)->process];
    return quad - process->first_quad < process->quad_count;
}

void start_transaction(Machine *vm, Transaction *transaction, uint32_t quad) {
    if (!is_in_own_process(vm, quad))
        copy_calls(vm, transaction, current(vm));
    transaction->pc = arrive_at(vm, quad);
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

/* The one that is moving is interrupted nowhere, so it controls all that it holds. */
static void add_held_facility(const Machine *vm, const Transaction *holder, Buffer *out) {
    for (uint32_t entity = 0; entity < vm->program->entities.count; entity++)
        for (uint32_t i = 0; vm->program->entities.items[entity].kind == ENTITY_FACILITY &&
                             i < vm->entities[entity].length;
             i++)
            if (((Facility *)entity_element(vm, entity, i))->holder == holder) {
                add_entity_name(vm, entity_element(vm, entity, i), out);
                return;
            }
}

static void warn_of_holding(Machine *vm, Transaction *holder) {
    const Quad *quads = vm->program->quads.items;
    const size_t index = (size_t)(vm->op - vm->ops);
    if (!vm->has_warned)
        vm->has_warned =
            budget_allocate(&vm->budget, vm->program->quads.count, sizeof *vm->has_warned);
    if (vm->has_warned[index])
        return;
    for (size_t i = index;
         i < vm->program->quads.count && quads[i].place.line == quads[index].place.line; i++)
        vm->has_warned[i] = true;
    for (size_t i = index; i-- > 0 && quads[i].place.line == quads[index].place.line;)
        vm->has_warned[i] = true;
    buffer_add_text(new_message(vm), "a transaction is cancelled while it holds facility ");
    add_held_facility(vm, holder, &vm->message);
    buffer_add_text(&vm->message, ", which stays busy for ever");
    add_circumstances(vm);
    send_message(vm, SEVERITY_WARNING, current_place(vm), NULL);
}

void cancel_current(Machine *vm) {
    Transaction *transaction = current(vm);
    if (vm->is_tracing)
        trace(vm, "is cancelled");
    if (vm->parts == PARTS_LINKS) {
        set_remove(vm, transaction);
        drop_handle(vm, transaction);
    }
    transaction->pc = vm->op + 1;
    Claims *claims = vm->parts == PARTS_HEADER ? NULL : claims_of(transaction);
    if (claims && claims->calls)
        claims->calls->frame = claims->calls->size = claims->calls->depth = 0;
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

Op *set_priority(Machine *vm, int64_t priority) {
    Transaction *transaction = current(vm);
    if (priority < 0 || priority > MAX_PRIORITY)
        fault(vm, NULL, "PRIORITY cannot be %" PRId64 ": its range is 0 to %d", priority,
              MAX_PRIORITY);
    if (vm->program->routines.items[transaction->process].monitors_priority &&
        priority != transaction->priority) {
        buffer_printf(new_message(vm), "PRIORITY: %" PRIu32 " -> %" PRId64, transaction->priority,
                      priority);
        print_monitor_line(vm);
    }
    transaction->priority = (uint32_t)priority;
    return wait_for(vm, 0);
}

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
