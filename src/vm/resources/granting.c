/* Which request is granted, and with what. One rule serves for all: after a change, the first of
 * the requests that can have what they want is granted, until there is none. Only the resources
 * that the change has unsettled are looked at, and of their queues only the heads and the requests
 * that may pass. */
#include "requests.h"
#include "vm/schedule/schedule.h"

/* The strength that a request must exceed; -1 if the facility is free. While it is being released,
 * that is the strength of the one interrupted last. */
static ALWAYS_INLINE int64_t strength_to_beat(const Facility *facility) {
    return facility->holder        ? facility->strength
           : facility->interrupted ? facility->interrupted->strength
                                   : -1;
}

static ALWAYS_INLINE bool has_room(const Request *request, const Identity *resource,
                                   int64_t amount) {
    if (resource->kind == ENTITY_STORE)
        return store_fits(as_store(resource), amount);
    return strength_to_beat(as_facility(resource)) < (is_joint(request) ? 0 : amount);
}

static ALWAYS_INLINE bool is_held_up(const Request *request, const Service *service) {
    return service->in_turn.head && !request->overtakes &&
           request_precedes(request_at(service->in_turn.head), request);
}

/* If it is closed, this also has the opening awaited. */
static ALWAYS_INLINE bool is_open_else_await(Machine *vm, CalendarState *calendar) {
    if (!calendar || calendar_is_open(calendar, vm->now))
        return true;
    await_opening(vm, calendar);
    return false;
}

static ALWAYS_INLINE bool can_have(Machine *vm, const Request *request, const Identity *resource,
                                   int64_t amount) {
    const Service *service = service_of(resource);
    return has_room(request, resource, amount) && service->suspensions == 0 &&
           !is_held_up(request, service) &&
           !(service->pool && is_held_up(request, service_of(service->pool->whole))) &&
           is_open_else_await(vm, service->calendar);
}

/* Of two elements that a request can have, whether it takes the later. */
static bool is_better(const Identity *later, const Identity *earlier) {
    return !earlier ||
           (later->kind == ENTITY_FACILITY &&
            strength_to_beat(as_facility(later)) < strength_to_beat(as_facility(earlier)));
}

static ALWAYS_INLINE Identity *choose_in_pool(Machine *vm, const Request *request) {
    const Identity *whole = request->pool;
    const Service *service = service_of(whole);
    const int64_t amount = request->parts->amount;
    Pool *pool = service->pool;
    if (is_held_up(request, service) || !is_open_else_await(vm, service->calendar))
        return NULL;
    const uint32_t words = (whole->element + 63) / 64;
    for (uint32_t word = pool->first_vacant; word < words; word++) {
        pool->first_vacant += word == pool->first_vacant && pool->vacant[word] == 0;
        for (uint64_t bits = pool->vacant[word]; bits != 0; bits &= bits - 1) {
            Identity *element = entity_element(vm, whole->entity, word * 64 + lowest_bit(bits));
            if (has_room(request, element, amount) && !is_held_up(request, service_of(element)))
                return element;
        }
    }
    Identity *best = NULL;
    for (uint32_t i = 0;
         whole->kind == ENTITY_FACILITY && amount > pool->weakest && i < whole->element; i++) {
        Identity *element = entity_element(vm, whole->entity, i);
        best = is_better(element, best) && can_have(vm, request, element, amount) ? element : best;
    }
    return best;
}

Identity *choose_resource(Machine *vm, const Request *request) {
    if (request->wants == WANTS_OF_POOL)
        return choose_in_pool(vm, request);
    Identity *best = NULL;
    for (const Part *part = request->parts; part < request->parts + request->part_count; part++) {
        if (request->wants == WANTS_ONE && !is_better(part->resource, best))
            continue;
        if (can_have(vm, request, part->resource, part->amount))
            best = part->resource;
        else if (request->wants == WANTS_ALL)
            return NULL;
    }
    return best;
}

void set_destination(Machine *vm, const Request *request, int64_t number) {
    const VariableState *variable = &vm->variables[request->destination];
    Value *value = own_variable(request->owner, variable->slot);
    const Value old = *value;
    value->integer = number;
    if (UNLIKELY(variable->notifies) && old.integer != number)
        show_assignment(vm, request->destination, 0, old, *value);
    if (vm->parts == PARTS_LINKS)
        notify(vm, &links_of(request->owner)->watchers);
}

static ALWAYS_INLINE void give(Machine *vm, Transaction *taker, Identity *resource,
                               int64_t amount) {
    if (pool_of(resource))
        line_of(pool_of(resource))->grants++;
    if (resource->kind == ENTITY_FACILITY)
        give_facility(vm, as_facility(resource), taker, amount);
    else
        give_units(vm, as_store(resource), taker, amount);
}

void grant_request(Machine *vm, const Request *request, Identity *chosen) {
    if (request->wants == WANTS_ALL) {
        for (uint32_t i = 0; i < request->part_count; i++)
            give(vm, request->owner, request->parts[i].resource, request->parts[i].amount);
        return;
    }
    assert(chosen);
    give(vm, request->owner, chosen, request->parts->amount);
    set_destination(vm, request, chosen->element + 1);
}

static ALWAYS_INLINE void add_unsettled(Machine *vm, Identity *resource) {
    Service *service = service_of(resource);
    if (service->is_unsettled || (!service->in_turn.head && !service->passing.head))
        return;
    service->is_unsettled = true;
    service->next_unsettled = vm->unsettled;
    vm->unsettled = resource;
}

/* Those who wait for a whole pool and those who wait for its elements hold one another up. */
void unsettle(Machine *vm, Identity *resource) {
    const Pool *pool = service_of(resource)->pool;
    add_unsettled(vm, resource);
    if (pool && pool->whole != resource)
        add_unsettled(vm, pool->whole);
    else if (pool && pool->element_waiters > 0)
        for (uint32_t i = resource->element; i-- > 0;)
            add_unsettled(vm, entity_element(vm, resource->entity, i));
}

/* Whether the request can be granted by way of this resource, which it waits for. */
static ALWAYS_INLINE bool is_grantable_at(Machine *vm, const Request *request,
                                          const Identity *resource) {
    return request->wants == WANTS_ONE ? can_have(vm, request, resource, request->parts->amount)
                                       : choose_resource(vm, request) != NULL;
}

/* Returns whether no later request of its queue can do better. */
static ALWAYS_INLINE bool consider(Machine *vm, const Identity *resource, const Transaction *entry,
                                   Request **best) {
    Request *request = request_at(entry);
    if (*best && !request_precedes(request, *best))
        return true;
    if (!is_grantable_at(vm, request, resource))
        return false;
    *best = request;
    return true;
}

static ALWAYS_INLINE bool has_room_for_passing(const Identity *resource) {
    return resource->kind == ENTITY_FACILITY
               ? !as_facility(resource)->holder
               : is_whole_pool(resource) ||
                     store_fits(as_store(resource), service_of(resource)->fewest_passing_units);
}

static ALWAYS_INLINE Request *first_grantable_at(Machine *vm, const Identity *resource) {
    const Service *service = service_of(resource);
    const Queue *passing = &service->passing;
    Request *best = NULL;
    if (service->in_turn.head)
        consider(vm, resource, service->in_turn.head, &best);
    if (LIKELY(!passing->head) || service->suspensions > 0 || !has_room_for_passing(resource) ||
        consider(vm, resource, passing->head, &best))
        return best;
    for (const Transaction *entry = passing->head->next;
         entry && !consider(vm, resource, entry, &best);)
        entry = entry->next;
    for (uint32_t i = 0; i < passing->heap_count; i++)
        consider(vm, resource, passing->heap[i].transaction, &best);
    return best;
}

/* Drops the resources that have nothing to grant. While no request waits for several, the grants of
 * one cannot affect another's, and any order will do. */
static ALWAYS_INLINE Request *first_grantable(Machine *vm) {
    Request *best = NULL;
    for (Identity **link = &vm->unsettled; *link;) {
        Service *service = service_of(*link);
        Request *request = first_grantable_at(vm, *link);
        if (!request) {
            service->is_unsettled = false;
            *link = service->next_unsettled;
            continue;
        }
        if (vm->wide_requests == 0)
            return request;
        best = !best || request_precedes(request, best) ? request : best;
        link = &service->next_unsettled;
    }
    return best;
}

bool has_grantable_request(Machine *vm) {
    return first_grantable(vm) != NULL;
}

void settle(Machine *vm) {
    for (Request *request; (request = first_grantable(vm)) != NULL;) {
        Identity *chosen = request->wants == WANTS_ALL ? NULL : choose_resource(vm, request);
        const double wait = leave_queues(vm, request, DEPARTURE_GRANTED);
        if (chosen)
            count_wait_of_element(line_of(chosen), wait);
        grant_request(vm, request, chosen);
        wake(vm, request->owner);
    }
}
