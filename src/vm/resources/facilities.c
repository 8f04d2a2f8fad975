/* Seizing and releasing, with nested interrupts. */
#include <inttypes.h>

#include "requests.h"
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
    if (pool_of(&facility->identity))
        as_facility(pool_of(&facility->identity))->interrupts++;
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

void check_seize(Machine *vm, const Facility *facility, int64_t strength) {
    if (strength < 0 || strength > MAX_PRIORITY)
        fault(vm, strength < 0 ? "NEGATIVE SEIZE" : NULL,
              "%s cannot be seized with strength %" PRId64 ": the range is 0 to %d",
              name_of(vm, facility), strength, MAX_PRIORITY);
    if (facility->holder == current(vm))
        fault(vm, "ILLEGAL SEIZE", "this transaction seizes %s, which it already controls",
              name_of(vm, facility));
}

void give_facility(Machine *vm, Facility *facility, Transaction *taker, int64_t strength) {
    const Service *service = facility->line.service;
    tell_old_state(vm, &facility->identity);
    if (facility->holder)
        preempt(vm, facility);
    else
        facility->busy_time -= vm->now;
    facility_occupy(facility, taker, strength);
    if (service && service->pool && strength < service->pool->weakest)
        service->pool->weakest = strength;
    if (service)
        note_service_change(vm, &facility->identity);
    tell_event(vm, EVENT_GRANT, taker, &facility->identity, 1);
    announce_change(vm, &facility->identity);
}

/* Whether any request for it alone would be granted at once, so that none need be made. */
static bool is_there_for_the_taking(const Machine *vm, const Facility *facility) {
    const Service *service = facility->line.service;
    return !facility->holder && !facility->interrupted && !service->in_turn.head &&
           service->suspensions == 0 && !service->pool &&
           (!service->calendar || calendar_is_open(service->calendar, vm->now));
}

Instruction *seize(Machine *vm, Identity *resource, int64_t strength) {
    Facility *facility = as_facility(resource);
    if (facility->line.service && !is_there_for_the_taking(vm, facility))
        return request_one(vm, &facility->identity, strength);
    check_seize(vm, facility, strength);
    if (facility->holder && strength <= facility->strength)
        return join_line(vm, &facility->identity, &facility->line, strength);
    give_facility(vm, facility, current(vm), strength);
    return vm->ip + 1;
}

static void return_to_interrupted(Machine *vm, Facility *facility) {
    facility->holder = facility->interrupted->holder;
    facility->strength = facility->interrupted->strength;
    discard(vm, facility->interrupted);
    if (is_suspended(&facility->identity))
        stop_clocks(vm, facility->holder);
    end_interrupt(vm, facility->holder);
    tell_event(vm, EVENT_RESUME, facility->holder, &facility->identity, 1);
}

/* It is without a holder while the requests are looked at, even if one is interrupted on it. */
static void release_to_requests(Machine *vm, Facility *facility) {
    Identity *resource = &facility->identity;
    if (is_suspended(resource))
        restart_clocks(vm, current(vm));
    facility->holder = NULL;
    facility->busy_time += vm->now;
    note_service_change(vm, resource);
    announce_change(vm, resource);
    unsettle(vm, resource);
    if (vm->unsettled)
        settle(vm);
    if (facility->holder || !facility->interrupted)
        return;
    tell_old_state(vm, resource);
    facility->busy_time -= vm->now;
    return_to_interrupted(vm, facility);
    note_service_change(vm, resource);
    announce_change(vm, resource);
}

Instruction *release(Machine *vm, Identity *resource, int64_t unused) {
    (void)unused;
    Facility *facility = as_facility(resource);
    if (facility->holder != current(vm)) {
        buffer_printf(new_message(vm), "this transaction releases %s, which is ",
                      name_of(vm, facility));
        add_entity_state(vm, &facility->identity, &vm->message);
        fault_with_message(vm, "ILLEGAL RELEASE");
    }
    tell_old_state(vm, &facility->identity);
    tell_event(vm, EVENT_RELEASE, current(vm), &facility->identity, 1);
    claims_of(current(vm))->holds--;
    if (facility->line.service) {
        release_to_requests(vm, facility);
        return vm->ip + 1;
    }
    Transaction *waiter = facility->line.queue.head;
    Interruption *latest = facility->interrupted;
    if (waiter && (!latest || claims_of(waiter)->amount > latest->strength)) {
        line_serve(&facility->line, BY_STRENGTH, vm->now);
        facility_occupy(facility, waiter, claims_of(waiter)->amount);
        wake(vm, waiter);
        tell_event(vm, EVENT_GRANT, waiter, &facility->identity, 1);
    } else if (latest) {
        return_to_interrupted(vm, facility);
    } else {
        facility->holder = NULL;
        facility->busy_time += vm->now;
    }
    announce_change(vm, &facility->identity);
    return vm->ip + 1;
}
