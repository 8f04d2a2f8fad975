/* Seizing and releasing, with nested interrupts. */
#include <inttypes.h>

#include "faults.h"
#include "printing.h"
#include "scheduling.h"
#include "sol/support/bounds.h"
#include "waiting.h"

Op *join_line(Machine *vm, Identity *entity, WaitingLine *line, int64_t amount) {
    const bool is_facility = vm->program->entities.items[entity->entity].kind == ENTITY_FACILITY;
    Transaction *waiter = current(vm);
    claims_of(waiter)->awaited = entity;
    claims_of(waiter)->amount = amount;
    waiter->pc = vm->op + 1;
    waiter->due = is_facility ? DUE_AT_FACILITY : DUE_AT_STORE;
    waiter->stamp = take_stamp(vm);
    queue_insert(&line->queue, waiter, is_facility ? BY_STRENGTH : BY_PRIORITY, &vm->budget);
    line_note_arrival(line, waiter, vm->now);
    start_timer(vm, waiter);
    if (vm->is_tracing) {
        add_entity_name(vm, entity, new_message(vm));
        trace(vm, "queues for %s", buffer_text(&vm->message));
    }
    return NULL;
}

static const char *name_of(Machine *vm, const Facility *facility) {
    vm->old_state.length = 0;
    add_entity_name(vm, &facility->identity, &vm->old_state);
    return buffer_text(&vm->old_state);
}

Op *seize(Machine *vm, Facility *facility, int64_t strength) {
    if (strength < 0 || strength > MAX_PRIORITY)
        fault(vm, strength < 0 ? "NEGATIVE SEIZE" : NULL,
              "%s cannot be seized with strength %" PRId64 ": the range is 0 to %d",
              name_of(vm, facility), strength, MAX_PRIORITY);
    if (facility->holder == current(vm))
        fault(vm, "ILLEGAL SEIZE", "this transaction seizes %s, which it already controls",
              name_of(vm, facility));
    if (facility->holder && strength <= facility->strength)
        return join_line(vm, &facility->identity, &facility->line, strength);

    before_change(vm, &facility->identity);
    if (facility->holder) {
        Hold *hold = recycler_take(&vm->holds, &vm->budget);
        *hold = (Hold){facility->holder, facility->strength, facility->interrupted};
        facility->interrupted = hold;
        facility->interrupts++;
        interrupt(vm, hold->holder);
    } else {
        facility->busy_time -= vm->now;
    }
    facility_occupy(facility, current(vm), strength);
    vm->within = NULL;
    after_change(vm, &facility->identity);
    return vm->op + 1;
}

void release(Machine *vm, Facility *facility) {
    if (facility->holder != current(vm)) {
        buffer_printf(new_message(vm), "this transaction releases %s, which is ",
                      name_of(vm, facility));
        add_entity_state(vm, &facility->identity, &vm->message);
        fault_with_message(vm, "ILLEGAL RELEASE");
    }
    before_change(vm, &facility->identity);
    claims_of(current(vm))->holds--;
    Transaction *waiter = facility->line.queue.head;
    Hold *hold = facility->interrupted;
    if (waiter && (!hold || claims_of(waiter)->amount > hold->strength)) {
        line_serve(&facility->line, BY_STRENGTH, vm->now);
        facility_occupy(facility, waiter, claims_of(waiter)->amount);
        stop_timer(vm, waiter);
        let_go(vm, waiter, 0);
    } else if (hold) {
        facility->holder = hold->holder;
        facility->strength = hold->strength;
        facility->interrupted = hold->below;
        recycler_give(&vm->holds, hold);
        end_interrupt(vm, facility->holder);
    } else {
        facility->holder = NULL;
        facility->busy_time += vm->now;
    }
    after_change(vm, &facility->identity);
}
