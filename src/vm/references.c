/* References to transactions, and the quads that use them. A reference is an index into a table
 * with that entry's generation, so one to a cancelled transaction can never reach its successor. */
#include "execution.h"
#include "faults.h"
#include "printing.h"
#include "scheduling.h"
#include "waiting.h"

enum { FIRST_HANDLES = 16 };

void add_handle(Machine *vm, Transaction *transaction) {
    uint32_t index = vm->free_handle;
    if (index != 0) {
        vm->free_handle = vm->handles[index].next_free;
    } else {
        if (vm->handle_count + 1 >= vm->handle_capacity) {
            const uint64_t capacity =
                vm->handles ? 2 * (uint64_t)vm->handle_capacity : FIRST_HANDLES;
            if (capacity > UINT32_MAX)
                vm->budget.run_out(vm, false);
            vm->handles = budget_resize(&vm->budget, vm->handles, capacity, sizeof *vm->handles);
            vm->handle_capacity = (uint32_t)capacity;
        }
        index = ++vm->handle_count; /* entry 0 is never used, so that 0 can be `none` */
        vm->handles[index].generation = 0;
    }
    vm->handles[index].transaction = transaction;
    *links_of(transaction) = (Links){.handle = index};
}

void drop_handle(Machine *vm, Transaction *transaction) {
    const uint32_t index = links_of(transaction)->handle;
    notify(vm, &links_of(transaction)->watchers);
    /* An entry whose generations are used up is retired. */
    if (++vm->handles[index].generation < INT32_MAX) {
        vm->handles[index].next_free = vm->free_handle;
        vm->free_handle = index;
    }
}

static Value reference_to(const Machine *vm, Transaction *transaction) {
    const uint32_t index = transaction ? links_of(transaction)->handle : 0;
    return (Value){.integer =
                       transaction ? (int64_t)vm->handles[index].generation << 32 | index : 0};
}

Transaction *referent(const Machine *vm, Value reference) {
    if (reference.integer == 0)
        return NULL;
    const Handle *handle = &vm->handles[reference.integer & UINT32_MAX];
    return handle->generation == reference.integer >> 32 ? handle->transaction : NULL;
}

/* NULL for one that is cancelled. */
static Transaction *someone(Machine *vm, uint32_t variable, const char *use) {
    if (value_of(vm, variable).integer == 0)
        fault(vm, NULL, "%s needs a transaction, but the reference is 'none'", use);
    return referent(vm, value_of(vm, variable));
}

static Transaction *someone_alive(Machine *vm, uint32_t variable, const char *use) {
    Transaction *transaction = someone(vm, variable, use);
    if (!transaction)
        fault(vm, NULL, "%s needs a transaction, but this one has been cancelled", use);
    return transaction;
}

Op *access_field(Machine *vm, const Quad *quad) {
    const uint32_t field = quad->operands[1];
    const Variable *local = &vm->program->variables.items[field];
    const Operands holder = quad_operands(vm->program, quad, 2);
    Transaction *owner = someone_alive(vm, holder.items[0], "reaching for a local");
    if (owner->process != local->owner) {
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
        return vm->op + 1;
    }
    /* Its own relation may read the local, and it may now differ from those it waits with. */
    const bool is_watching =
        owner != current(vm) && owner->due == DUE_AT_RELATION && claims_of(owner)->awaited;
    if (is_watching)
        leave_condition(vm, owner);
    assign_element(vm, field, elements, element, value_of(vm, quad->operands[0]));
    if (is_watching)
        rejoin_condition(vm, owner);
    notify(vm, &links_of(owner)->watchers);
    return vm->op + 1;
}

static Transaction *create(Machine *vm, const Quad *quad) {
    const uint32_t process = quad->operands[1];
    const Operands given = quad_operands(vm->program, quad, 2);
    const Operands arguments = argument_index_find(&vm->arguments, process);
    Transaction *created = new_transaction(vm, process);
    for (uint32_t i = 0; i < given.count; i++)
        ((Value *)created)[vm->variables[arguments.items[i]].slot.index] =
            value_of(vm, given.items[i]);
    created->pc = &vm->ops[vm->program->routines.items[process].first_quad];
    created->due = DUE_PASSIVE;
    created->stamp = take_stamp(vm);
    return created;
}

static int64_t event_time(Machine *vm, uint32_t variable) {
    Transaction *subject = someone_alive(vm, variable, "'evtime'");
    if (!is_due(vm, subject)) {
        add_transaction_name(vm, subject, new_message(vm));
        buffer_printf(&vm->message, " has no 'evtime': it is %s",
                      subject->due == DUE_PASSIVE ? "passive" : "queued or interrupted");
        fault_with_message(vm, NULL);
    }
    return due_time(vm, subject);
}

static int64_t integer_about(Machine *vm, const Quad *quad) {
    const uint32_t subject = quad->operands[1];
    switch (quad->opcode) {
    case OP_PRIORITY_OF: return own_priority(someone_alive(vm, subject, "reaching for PRIORITY"));
    case OP_TERMINATED: return !someone(vm, subject, "'terminated'");
    case OP_EVTIME: return event_time(vm, subject);
    case OP_CARDINAL: return ((Set *)entity_at(vm, quad, 1))->length.value;
    default: break;
    }
    const Transaction *transaction = someone(vm, subject, "'idle'");
    return !transaction || (transaction != current(vm) && transaction->due == DUE_PASSIVE);
}

static Transaction *transaction_about(Machine *vm, const Quad *quad) {
    switch (quad->opcode) {
    case OP_NEW: return create(vm, quad);
    case OP_CURRENT: return current(vm);
    case OP_FIRST: return ((Set *)entity_at(vm, quad, 1))->first;
    case OP_LAST: return ((Set *)entity_at(vm, quad, 1))->last;
    default: break;
    }
    Transaction *subject = someone(vm, quad->operands[1],
                                   quad->opcode == OP_NEXTEV ? "'nextev'"
                                   : quad->opcode == OP_SUC  ? "'suc'"
                                                             : "'pred'");
    if (!subject)
        return NULL;
    if (quad->opcode == OP_NEXTEV)
        return is_due(vm, subject) ? next_due(vm, subject) : NULL;
    return quad->opcode == OP_SUC ? links_of(subject)->successor : links_of(subject)->predecessor;
}

/* As in Simula, the member first leaves its set, and stays out if the other is in none. */
static void put_beside(Machine *vm, const Quad *quad) {
    Transaction *member = someone_alive(vm, quad->operands[0], "'put'");
    Transaction *other = referent(vm, value_of(vm, quad->operands[1]));
    set_remove(vm, member);
    if (other && links_of(other)->set)
        set_insert(vm, links_of(other)->set, member,
                   quad->opcode == OP_PRECEDE ? other : links_of(other)->successor);
}

Op *change_set(Machine *vm, const Quad *quad) {
    if (quad->opcode == OP_PRECEDE || quad->opcode == OP_FOLLOW) {
        put_beside(vm, quad);
    } else if (quad->opcode == OP_REMOVE) {
        Transaction *member = someone(vm, quad->operands[0], "'remove'");
        if (member)
            set_remove(vm, member);
    } else if (quad->opcode == OP_INTO) {
        Set *set = entity_at(vm, quad, 0);
        Transaction *member = someone_alive(vm, quad->operands[2], "'put'");
        set_remove(vm, member);
        set_insert(vm, set, member, NULL);
    } else {
        for (const Set *set = entity_at(vm, quad, 0); set->first;)
            set_remove(vm, set->first);
    }
    return vm->op + 1;
}

Op *give_fact(Machine *vm, const Quad *quad) {
    assign(vm, quad->operands[0], (Value){.integer = integer_about(vm, quad)});
    return vm->op + 1;
}

Op *give_reference(Machine *vm, const Quad *quad) {
    assign(vm, quad->operands[0], reference_to(vm, transaction_about(vm, quad)));
    return vm->op + 1;
}
