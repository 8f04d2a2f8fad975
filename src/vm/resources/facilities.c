/* Seizing and releasing, with nested interrupts. */
#include <inttypes.h>

#include "resources.h"
#include "sol/support/bounds.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/schedule/schedule.h"

static const char *name_of(Machine *vm, const Facility *facility) {
    vm->old_state.length = 0;
    add_entity_name(vm, &facility->identity, &vm->old_state);
    return buffer_text(&vm->old_state);
}

Instruction *seize(Machine *vm, Facility *facility, int64_t strength) {
    if (strength < 0 || strength > MAX_PRIORITY)
        fault(vm, strength < 0 ? "NEGATIVE SEIZE" : NULL,
              "%s cannot be seized with strength %" PRId64 ": the range is 0 to %d",
              name_of(vm, facility), strength, MAX_PRIORITY);
    if (facility->holder == current(vm))
        fault(vm, "ILLEGAL SEIZE", "this transaction seizes %s, which it already controls",
              name_of(vm, facility));
    if (facility->holder && strength <= facility->strength)
        return join_line(vm, &facility->identity, &facility->line, strength);

    tell_old_state(vm, &facility->identity);
    if (facility->holder) {
        Interruption *hold = free_list_take(&vm->interruptions, &vm->budget);
        *hold = (Interruption){facility->holder, facility->strength, facility->interrupted};
        facility->interrupted = hold;
        facility->interrupts++;
        interrupt(vm, hold->holder);
    } else {
        facility->busy_time -= vm->now;
    }
    facility_occupy(facility, current(vm), strength);
    vm->within = NULL;
    announce_change(vm, &facility->identity);
    return vm->ip + 1;
}

void release(Machine *vm, Facility *facility) {
    if (facility->holder != current(vm)) {
        buffer_printf(new_message(vm), "this transaction releases %s, which is ",
                      name_of(vm, facility));
        add_entity_state(vm, &facility->identity, &vm->message);
        fault_with_message(vm, "ILLEGAL RELEASE");
    }
    tell_old_state(vm, &facility->identity);
    claims_of(current(vm))->holds--;
    Transaction *waiter = facility->line.queue.head;
    Interruption *hold = facility->interrupted;
    if (waiter && (!hold || claims_of(waiter)->amount > hold->strength)) {
        line_serve(&facility->line, BY_STRENGTH, vm->now);
        facility_occupy(facility, waiter, claims_of(waiter)->amount);
        stop_timer(vm, waiter);
        make_due(vm, waiter, 0);
    } else if (hold) {
        facility->holder = hold->holder;
        facility->strength = hold->strength;
        facility->interrupted = hold->below;
        free_list_give(&vm->interruptions, hold);
        end_interrupt(vm, facility->holder);
    } else {
        facility->holder = NULL;
        facility->busy_time += vm->now;
    }
    announce_change(vm, &facility->identity);
}
