/* References to transactions, and the quads that use them. A reference is an index into a table
 * with that entry's generation, so one to a cancelled transaction can never reach its successor. */
#include "calls.h"
#include "execute.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/resources/resources.h"
#include "vm/schedule/conditions.h"
#include "vm/schedule/schedule.h"
#include "vm/state/census.h"

Transaction *transaction_operand(Machine *vm, const Quad *quad, int position, const char *use) {
    const Value reference = value_of(vm, quad_operands(vm->program, quad, position).items[0]);
    if (reference.integer == 0)
        fault(vm, NULL, "%s needs a transaction, but the reference is 'none'", use);
    return referent(vm, reference);
}

Transaction *living_operand(Machine *vm, const Quad *quad, int position, const char *use) {
    Transaction *transaction = transaction_operand(vm, quad, position, use);
    if (!transaction)
        fault(vm, NULL, "%s needs a transaction, but this one has been cancelled", use);
    return transaction;
}

Instruction *access_field(Machine *vm, const Quad *quad) {
    const uint32_t field = quad->operands[1];
    const Variable *local = &vm->program->variables.items[field];
    const Operands holder = quad_operands(vm->program, quad, 2);
    Transaction *owner = living_operand(vm, quad, 2, "reaching for a local");
    if (!program_is_a(vm->program, owner->process, local->owner)) {
        add_transaction_name(vm, owner, new_message(vm));
        buffer_printf(&vm->message, " has no %s, which is a local of %s", local->name,
                      vm->program->routines.items[local->owner].name);
        fault_with_message(vm, NULL);
    }
    Value *elements = (Value *)owner + vm->variables[field].slot.index;
    const uint32_t element =
        holder.count == 1
            ? 0
            : checked_subscript(vm, local->name, value_of(vm, holder.items[1]).integer,
                                vm->variables[field].length);
    if (quad->opcode == OP_GET_FIELD) {
        assign(vm, quad->operands[0], elements[element]);
        return vm->ip + 1;
    }
    /* Its own relation may read the local, and it may now differ from those it waits with. */
    const bool was_in_condition = is_in_condition(vm, owner);
    if (was_in_condition)
        leave_condition(vm, owner);
    assign_element(vm, field, elements, element, value_of(vm, quad->operands[0]));
    if (was_in_condition)
        rejoin_condition(vm, owner);
    notify(vm, &links_of(owner)->watchers);
    return vm->ip + 1;
}

Transaction *create_passive(Machine *vm, const Instruction *ip) {
    const uint32_t process = quad_of(vm, ip)->operands[1];
    Transaction *created = new_transaction(vm, process);
    pass_arguments(vm, ip->state.call, (Value *)created);
    created->pc = &vm->instructions[vm->program->routines.items[process].first_quad];
    created->due = DUE_PASSIVE;
    created->stamp = take_stamp(vm);
    return created;
}

int64_t event_time(Machine *vm, Transaction *subject) {
    if (!is_due(vm, subject)) {
        add_transaction_name(vm, subject, new_message(vm));
        buffer_printf(&vm->message, " has no 'evtime': it is %s",
                      subject->due == DUE_PASSIVE ? "passive"
                      : has_stopped_wait(subject) ? "held up by a suspended resource"
                                                  : "queued or interrupted");
        fault_with_message(vm, NULL);
    }
    return due_time(vm, subject);
}

/* As in Simula, the member first leaves its set, and stays out if the other is in none. */
void put_beside(Machine *vm, const Quad *quad) {
    Transaction *member = living_operand(vm, quad, 0, "'put'");
    Transaction *other = referent(vm, value_of(vm, quad->operands[1]));
    set_remove(vm, member);
    if (other && links_of(other)->set)
        set_insert(vm, links_of(other)->set, member,
                   quad->opcode == OP_PRECEDE ? other : links_of(other)->successor);
}

void put_into(Machine *vm, const Quad *quad) {
    Set *set = as_set(entity_at(vm, quad, 0));
    Transaction *member = living_operand(vm, quad, 2, "'put'");
    set_remove(vm, member);
    set_insert(vm, set, member, NULL);
}

Transaction *neighbour_in_set(Machine *vm, const Quad *quad) {
    const bool is_next = quad->opcode == OP_SUC;
    Transaction *member = transaction_operand(vm, quad, 1, is_next ? "'suc'" : "'pred'");
    if (!member)
        return NULL;
    return is_next ? links_of(member)->successor : links_of(member)->predecessor;
}
