/* Changing a transaction's priority, and sending it elsewhere, wherever it waits. */
#include <inttypes.h>

#include "execute.h"
#include "sol/support/bounds.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/resources/resources.h"
#include "vm/schedule/conditions.h"
#include "vm/schedule/schedule.h"
#include "vm/state/census.h"

static uint32_t checked_priority(Machine *vm, const Transaction *subject, uint32_t old,
                                 int64_t priority) {
    if (priority < 0 || priority > MAX_PRIORITY)
        fault(vm, NULL, "PRIORITY cannot be %" PRId64 ": its range is 0 to %d", priority,
              MAX_PRIORITY);
    if (vm->program->routines.items[subject->process].monitors_priority && priority != old)
        show_priority(vm, subject, old, (uint32_t)priority);
    return (uint32_t)priority;
}

Instruction *set_priority(Machine *vm, int64_t priority) {
    Transaction *transaction = current(vm);
    transaction->priority = checked_priority(vm, transaction, transaction->priority, priority);
    return wait_for(vm, 0);
}

/* A chain follows the priority of its anchor. That of the other members counts once they move. */
static void promote_in_chain(Machine *vm, Transaction *member, uint32_t priority) {
    if (holds_borrowed_place(member))
        links_of(member)->own_priority = priority;
    else
        member->priority = priority;
    if (links_of(member)->is_placed)
        links_of(member)->was_promoted = true;
    else if (vm->has_chains && head_of_chain(member)->due != DUE_CHAINED)
        reprioritise(vm, head_of_chain(member), priority);
}

void promote(Machine *vm, Transaction *subject, int64_t wanted) {
    const uint32_t priority = checked_priority(vm, subject, own_priority(subject), wanted);
    if (priority == own_priority(subject))
        return;
    tell_event(vm, EVENT_PROMOTE, subject, NULL, priority);
    notify(vm, &links_of(subject)->watchers);
    if (claims_of(subject)->timer)
        reprioritise(vm, &claims_of(subject)->timer->proxy.header, priority);
    if (holds_borrowed_place(subject) || (subject != current(vm) && subject->due == DUE_CHAINED)) {
        promote_in_chain(vm, subject, priority);
    } else if (is_in_line(vm, subject)) {
        move_in_line(vm, subject, priority);
    } else if (is_in_condition(vm, subject)) {
        leave_condition(vm, subject);
        subject->priority = priority;
        rejoin_condition(vm, subject);
    } else {
        reprioritise(vm, subject, priority);
    }
}

static uint32_t label_for(Machine *vm, const Quad *quad, const Transaction *subject) {
    const Operands labels = quad_operands(vm->program, quad, 1);
    for (uint32_t i = 0; i < labels.count; i++)
        if (label_at(vm, labels.items[i])->routine == subject->process)
            return labels.items[i];
    add_transaction_name(vm, subject, new_message(vm));
    buffer_printf(&vm->message, " cannot be diverted: its process has no label %s",
                  label_name(vm, labels.items[0]));
    fault_with_message(vm, NULL);
}

static void end_waiting(Machine *vm, Transaction *subject) {
    stop_timer(vm, subject);
    if (is_in_line(vm, subject))
        leave_line(vm, subject, subject->due);
    else if (is_in_condition(vm, subject))
        leave_condition(vm, subject);
    else if (is_due(vm, subject))
        withdraw(vm, subject);
    forfeit_interrupted(vm, subject);
}

Instruction *divert(Machine *vm, const Quad *quad) {
    Transaction *subject = referent(vm, value_of(vm, quad->operands[0]));
    if (!subject)
        return vm->ip + 1;
    const uint32_t label = label_for(vm, quad, subject);
    tell_event(vm, EVENT_DIVERT, subject, NULL, label);
    drop_calls(subject);
    if (subject == current(vm)) {
        /* It may leave a procedure that is called again from there, for ever. */
        count_step(vm);
        return arrive_at(vm, subject, label);
    }
    end_waiting(vm, subject);
    subject->pc = arrive_at(vm, subject, label);
    subject->stamp = take_stamp(vm);
    make_ready(vm, subject);
    notify(vm, &links_of(subject)->watchers);
    return vm->ip + 1;
}
