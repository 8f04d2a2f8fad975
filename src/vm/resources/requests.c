/* Making a request, and its life in the queues. granting.c decides when it is granted. */
#include <inttypes.h>

#include "requests.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/explain/postmortem.h"
#include "vm/schedule/schedule.h"

void begin_request(Machine *vm, double rank, bool overtakes) {
    Request *request = current_request(vm);
    assert(!request->entries);
    request->rank = rank;
    request->overtakes = overtakes;
    request->part_count = 0;
}

static void add_part(Machine *vm, Request *request, Identity *resource, int64_t amount) {
    if (request->part_count == request->part_capacity) {
        const Part first = request->parts[0];
        if (request->part_capacity > UINT32_MAX / 4)
            vm->budget.run_out(vm, false);
        /* The room for a single part is not a block of its own. */
        request->parts =
            budget_resize(&vm->budget, request->part_capacity > 1 ? request->parts : NULL,
                          4 * (uint64_t)request->part_capacity, sizeof(Part));
        request->parts[0] = first;
        request->part_capacity *= 4;
    }
    request->parts[request->part_count++] = (Part){resource, amount};
}

void claim(Machine *vm, Identity *resource, int64_t amount) {
    add_part(vm, current_request(vm), resource, amount);
}

/* The resources in whose figures a request waits are numbered from 0 to below this, with gaps. */
static ALWAYS_INLINE uint32_t counting_places(const Request *request) {
    return request->wants == WANTS_ALL ? 2 * request->part_count : 1;
}

/* NULL for a gap. */
static ALWAYS_INLINE Identity *counted_at(const Request *request, uint32_t place) {
    if (request->wants != WANTS_ALL)
        return request->pool;
    Identity *resource = request->parts[place / 2].resource;
    return place % 2 == 0 ? resource : pool_of(resource);
}

static ALWAYS_INLINE void add_entries(Machine *vm, Request *request) {
    for (const Part *part = request->parts; part < request->parts + request->part_count; part++) {
        Service *service = service_of(part->resource);
        if (!is_joint(request))
            add_entry(vm, request, &service->in_turn);
        if (is_joint(request) || request->overtakes) {
            add_entry(vm, request, &service->passing);
            if (part->amount < service->fewest_passing_units)
                service->fewest_passing_units = part->amount;
        }
        if (service->pool && request->wants != WANTS_OF_POOL)
            service->pool->element_waiters++;
    }
    for (uint32_t place = 0; place < counting_places(request); place++) {
        const Identity *resource = counted_at(request, place);
        if (resource && service_of(resource)->is_listed)
            add_entry(vm, request, &line_of(resource)->queue);
    }
}

/* Those that were behind it may be first now, so its resources are to be looked at again. */
static ALWAYS_INLINE void remove_entries(Machine *vm, Request *request) {
    while (request->entries) {
        Entry *entry = request->entries;
        request->entries = entry->sibling;
        if (entry->queue->head == &entry->header)
            queue_pop(entry->queue, BY_REQUEST);
        else
            queue_remove(entry->queue, &entry->header, BY_REQUEST);
        free_list_give(&vm->entries, entry);
    }
    for (const Part *part = request->parts; part < request->parts + request->part_count; part++) {
        Pool *pool = service_of(part->resource)->pool;
        if (pool && request->wants != WANTS_OF_POOL)
            pool->element_waiters--;
        unsettle(vm, part->resource);
    }
}

/* As the log gives them. */
static int64_t units_wanted(const Part *part) {
    return part->resource->kind == ENTITY_STORE ? part->amount : 1;
}

static void tell_of_request(Machine *vm, EventKind kind, const Request *request) {
    if (request->wants != WANTS_ALL)
        tell_event(vm, kind, request->owner, request->pool, units_wanted(request->parts));
    for (uint32_t i = 0; request->wants == WANTS_ALL && i < request->part_count; i++)
        tell_event(vm, kind, request->owner, request->parts[i].resource,
                   units_wanted(&request->parts[i]));
}

/* Whether the calendars of its parts are all open at some time. */
static bool are_open_together(const Machine *vm, const Request *request) {
    uint64_t time = (uint64_t)vm->now;
    for (uint32_t i = 0; i < request->part_count && time <= INT64_MAX;) {
        const CalendarState *calendar = service_of(request->parts[i++].resource)->calendar;
        if (!calendar || calendar_is_open(calendar, (int64_t)time))
            continue;
        if (time - (uint64_t)vm->now > calendar->week)
            return false;
        time = calendar_next_change(calendar, (int64_t)time);
        i = 0;
    }
    return true;
}

static Instruction *join_queues(Machine *vm, Request *request) {
    Transaction *waiter = request->owner;
    stop_at(vm, request, counted_at(request, 0));
    add_entries(vm, request);
    /* Backward, so that the waiter is left with its turn at the first. */
    for (uint32_t place = counting_places(request); place-- > 0;) {
        Identity *resource = counted_at(request, place);
        if (resource)
            count_arrival(vm, resource, waiter);
    }
    if (vm->ip->is_timed)
        start_timer(vm, waiter);
    if (UNLIKELY(vm->tells_events))
        tell_of_request(vm, EVENT_QUEUE, request);
    if (is_joint(request) && !are_open_together(vm, request) && is_first_warning_of_line(vm)) {
        buffer_add_text(new_message(vm), "this request can never be granted: the calendars of its "
                                         "resources are never open at the same time");
        add_circumstances(vm);
        send_message(vm, SEVERITY_WARNING, current_place(vm), NULL);
    }
    return NULL;
}

double leave_queues(Machine *vm, Request *request, Departure departure) {
    double wait = 0;
    if (departure == DEPARTURE_TIMED_OUT)
        tell_of_request(vm, EVENT_TIMEOUT, request);
    remove_entries(vm, request);
    for (uint32_t place = 0; place < counting_places(request); place++) {
        Identity *resource = counted_at(request, place);
        if (!resource)
            continue;
        WaitingLine *line = line_of(resource);
        wait = count_departure(vm, resource, request->owner);
        if (departure == DEPARTURE_GRANTED)
            line_note_wait(line, wait);
        else
            line->other_area += wait;
        line->timeouts += departure == DEPARTURE_TIMED_OUT;
    }
    end_waiting_of_request(vm, request);
    return wait;
}

void requeue(Machine *vm, Request *request, uint32_t priority) {
    remove_entries(vm, request);
    request->priority = request->owner->priority = priority;
    add_entries(vm, request);
    for (uint32_t place = 0; place < counting_places(request); place++)
        if (counted_at(request, place))
            notify(vm, &counted_at(request, place)->watchers);
    settle(vm);
}

static ALWAYS_INLINE Instruction *submit(Machine *vm, Request *request, int64_t strength) {
    request->strength = strength;
    request->priority = request->owner->priority;
    request->stamp = INT64_MAX;
    Identity *chosen = choose_resource(vm, request);
    if (!chosen)
        return join_queues(vm, request);
    grant_request(vm, request, chosen);
    return vm->ip + 1;
}

static int64_t strength_of(const Machine *vm, const Identity *resource, int64_t amount) {
    return resource->kind == ENTITY_FACILITY ? amount : vm->program->dialect == DIALECT_ATLAS;
}

Instruction *acquire_all(Machine *vm) {
    Request *request = current_request(vm);
    request->wants = WANTS_ALL;
    /* Only forged quads can leave the whole pool there from an earlier request. */
    if (request->part_count == 0 || is_whole_pool(request->parts->resource))
        fault(vm, NULL, "this request names no resource");
    for (Part *part = request->parts; part < request->parts + request->part_count; part++) {
        if (part->resource->kind == ENTITY_STORE) {
            check_units(vm, as_store(part->resource), part->amount);
        } else {
            part->amount = is_joint(request) ? vm->program->dialect == DIALECT_ATLAS : part->amount;
            check_seize(vm, as_facility(part->resource), part->amount);
        }
        for (const Part *earlier = request->parts; earlier < part; earlier++)
            if (earlier->resource == part->resource) {
                buffer_add_text(new_message(vm), "this request names ");
                add_entity_name(vm, part->resource, &vm->message);
                buffer_add_text(&vm->message, " twice");
                fault_with_message(vm, NULL);
            }
    }
    return submit(vm, request, strength_of(vm, request->parts->resource, request->parts->amount));
}

Instruction *request_one(Machine *vm, Identity *resource, int64_t amount) {
    begin_request(vm, 0, false);
    claim(vm, resource, amount);
    return acquire_all(vm);
}

/* The subscript is 0 until the grant, also if the request is in error. */
static ALWAYS_INLINE Request *begin_choice(Machine *vm, uint32_t destination) {
    Request *request = current_request(vm);
    request->destination = destination;
    set_destination(vm, request, 0);
    return request;
}

static void check_amount(Machine *vm, const Identity *pool, int64_t amount) {
    if (pool->kind == ENTITY_FACILITY)
        check_seize(vm, as_facility(pool), amount);
    else if (amount < 0)
        check_units(vm, as_store(pool), amount);
}

static ALWAYS_INLINE Instruction *submit_choice(Machine *vm, Request *request, Wants wants,
                                                Identity *pool, int64_t amount) {
    request->wants = wants;
    request->overtakes &= pool->kind == ENTITY_STORE; /* at facilities it could pass nobody */
    request->pool = pool;
    return submit(vm, request, strength_of(vm, pool, amount));
}

Instruction *acquire_one(Machine *vm, Identity *pool, uint32_t destination) {
    Request *request = begin_choice(vm, destination);
    const char *name = vm->program->entities.items[pool->entity].name;
    const int64_t amount = request->parts[0].amount;
    if (request->part_count == 0)
        fault(vm, NULL, "no element of %s meets the 'where' of this request", name);
    check_amount(vm, pool, amount);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < request->part_count; i++) {
        Identity *element = request->parts[i].resource;
        /* In rising order, so none stands twice. */
        if (pool_of(element) != pool || element == pool ||
            (kept > 0 && element->element <= request->parts[kept - 1].resource->element))
            fault(vm, NULL, "the 'where' of this request changes its own subscript of %s", name);
        if (element->kind == ENTITY_FACILITY ? as_facility(element)->holder != request->owner
                                             : may_ever_fit(as_store(element), amount))
            request->parts[kept++] = (Part){element, amount};
    }
    if (kept == 0 && pool->kind == ENTITY_FACILITY)
        fault(vm, "ILLEGAL SEIZE",
              "this transaction already controls each element of %s that suits it", name);
    if (kept == 0)
        fault(vm, "ENTER TOO BIG",
              "this transaction asks for %" PRId64
              " unit%s of %s, but no element that suits it has that capacity",
              amount, amount == 1 ? "" : "s", name);
    request->part_count = kept;
    return submit_choice(vm, request, WANTS_ONE, pool, amount);
}

/* Whether the bits of the pool's vacant elements, and its one queue, may not do for this request.
 */
static bool needs_list(const Request *request, const Identity *whole, int64_t amount) {
    const Pool *pool = service_of(whole)->pool;
    if (whole->kind == ENTITY_STORE)
        return amount == 0 || amount > pool->least_capacity;
    const uint32_t holds = claims_of(request->owner)->holds;
    return holds >= whole->element || (holds > 0 && amount > pool->weakest);
}

Instruction *acquire_any(Machine *vm, Identity *pool, int64_t amount, uint32_t destination) {
    Request *request = begin_choice(vm, destination);
    if (UNLIKELY((uint64_t)amount > MAX_PRIORITY))
        check_amount(vm, pool, amount);
    request->part_count = 0;
    if (UNLIKELY(needs_list(request, pool, amount))) {
        for (uint32_t i = 0; i < pool->element; i++)
            add_part(vm, request, entity_element(vm, pool->entity, i), amount);
        return acquire_one(vm, pool, destination);
    }
    request->parts[request->part_count++] = (Part){pool, amount};
    return submit_choice(vm, request, WANTS_OF_POOL, pool, amount);
}
