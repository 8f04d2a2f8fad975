/* Atlas's DUMP. */
#include <inttypes.h>
#include <stdlib.h>

#include "faults.h"
#include "names.h"
#include "postmortem.h"
#include "vm/state/census.h"

static void dump_variable(const Machine *vm, uint32_t variable, const Value *base,
                          const char *indent, Buffer *out) {
    const Variable *declared = &vm->program->variables.items[variable];
    for (uint32_t i = 0; declared->name[0] != '\0' && i < vm->variables[variable].length; i++) {
        buffer_add_text(out, indent);
        add_variable_name(vm, variable, i, out);
        buffer_add_text(out, " = ");
        add_value_of(vm, declared, base[vm->variables[variable].slot.index + i], out);
        buffer_add_char(out, '\n');
    }
}

static bool is_alive(Transaction *transaction) {
    return transaction->due != DUE_NEVER && transaction->due != DUE_CANCELLED;
}

static void dump_transaction(const Machine *vm, Transaction *transaction, Buffer *out) {
    const bool is_current = transaction == current(vm);
    buffer_add_text(out, "  ");
    add_transaction_name(vm, transaction, out);
    buffer_printf(out, ", priority %" PRIu32 ", line %" PRIu32 ": ",
                  vm->parts == PARTS_LINKS ? own_priority(transaction) : transaction->priority,
                  is_current ? current_place(vm).line : place_of_waiter(vm, transaction).line);
    if (is_current)
        buffer_add_text(out, "is moving");
    else if (is_due(vm, transaction))
        buffer_add_text(out, "is due at ");
    else
        add_waiting_state(vm, transaction, out);
    if (!is_current && is_due(vm, transaction))
        add_clock(vm, due_time(vm, transaction), out);
    buffer_add_char(out, '\n');
    const RoutineState *process = &vm->routines[transaction->process];
    for (uint32_t i = 0; i < process->variable_count; i++)
        dump_variable(vm, process->variables[i], (const Value *)transaction, "    ", out);
}

void add_dump(const Machine *vm, Buffer *out) {
    buffer_add_text(out, "DUMP AT TIME ");
    add_clock(vm, vm->now, out);
    buffer_add_char(out, '\n');
    for (uint32_t i = 0; i < vm->program->variables.count; i++)
        if (vm->program->variables.items[i].owner == ABSENT)
            dump_variable(vm, i, vm->bases[BASE_STATIC], "  ", out);
    for (uint32_t entity = 0; entity < vm->program->entities.count; entity++)
        for (uint32_t i = 0; i < vm->entities[entity].length; i++) {
            buffer_printf(out, "  %s ", entity_kind_name(vm->program->entities.items[entity].kind));
            add_entity_name(vm, entity_element(vm, entity, i), out);
            buffer_add_text(out, ": ");
            add_entity_state(vm, entity_element(vm, entity, i), out);
            buffer_add_char(out, '\n');
        }
    const Transactions all = list_transactions(vm, is_alive);
    for (size_t i = 0; i < all.count; i++)
        dump_transaction(vm, all.items[i], out);
    free(all.items);
}
