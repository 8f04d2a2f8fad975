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

static void preempt(Machine *vm, Facility *facility) {
    Transaction *victim = facility->holder;
    Interruption *interruption = free_list_take(&vm->interruptions, &vm->budget);
    *interruption =
        (Interruption){victim, facility->strength, facility->interrupted, facility, NULL};
    if (vm->parts == PARTS_LINKS) {
        interruption->sibling = links_of(victim)->interruptions;
        links_of(victim)->interruptions = interruption;
    }
    assert(!facility->interrupted || facility->interrupted->strength < facility->strength);
    facility->interrupted = interruption;
    facility->interrupts++;
    interrupt(vm, victim);
    tell_event(vm, EVENT_INTERRUPT, victim, &facility->identity, 1);
}

static void discard(Machine *vm, Interruption *interruption) {
    Interruption **link = &interruption->facility->interrupted;
    while (*link != interruption)
        link = &(*link)->below;
    *link = interruption->below;
    if (vm->parts == PARTS_LINKS) {
        for (link = &links_of(interruption->holder)->interruptions; *link != interruption;)
            link = &(*link)->sibling;
        *link = interruption->sibling;
    }
    free_list_give(&vm->interruptions, interruption);
}

void forfeit_interrupted(Machine *vm, Transaction *victim) {
    Claims *claims = claims_of(victim);
    for (; claims->interrupts > 0; claims->interrupts--, claims->holds--)
        discard(vm, links_of(victim)->interruptions);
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
        preempt(vm, facility);
    } else {
        facility->busy_time -= vm->now;
    }
    facility_occupy(facility, current(vm), strength);
    tell_event(vm, EVENT_GRANT, current(vm), &facility->identity, 1);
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
    tell_event(vm, EVENT_RELEASE, current(vm), &facility->identity, 1);
    claims_of(current(vm))->holds--;
    Transaction *waiter = facility->line.queue.head;
    Interruption *latest = facility->interrupted;
    if (waiter && (!latest || claims_of(waiter)->amount > latest->strength)) {
        line_serve(&facility->line, BY_STRENGTH, vm->now);
        facility_occupy(facility, waiter, claims_of(waiter)->amount);
        wake(vm, waiter);
        tell_event(vm, EVENT_GRANT, waiter, &facility->identity, 1);
    } else if (latest) {
        facility->holder = latest->holder;
        facility->strength = latest->strength;
        discard(vm, latest);
        end_interrupt(vm, facility->holder);
        tell_event(vm, EVENT_RESUME, facility->holder, &facility->identity, 1);
    } else {
        facility->holder = NULL;
        facility->busy_time += vm->now;
    }
    announce_change(vm, &facility->identity);
}
