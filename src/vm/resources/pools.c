/* The interpreter's short cuts for a plain pool: an array of facilities with `any`, but with no
 * calendar, suspension, monitor or look into its queue. While all its waiters would take any
 * element and none is strong enough to interrupt, it is one queue before a row of equal servers. */
#include "requests.h"
#include "vm/schedule/schedule.h"

static ALWAYS_INLINE Facility *take_vacant(Pool *pool) {
    const uint32_t length = pool->whole->element;
    for (; pool->first_vacant * 64 < length; pool->first_vacant++) {
        uint64_t *bits = &pool->vacant[pool->first_vacant];
        if (*bits != 0) {
            const uint32_t element = pool->first_vacant * 64 + lowest_bit(*bits);
            *bits &= *bits - 1;
            return as_facility(pool->whole) - length + element;
        }
    }
    return NULL;
}

static ALWAYS_INLINE void occupy(Machine *vm, Facility *facility, Facility *whole,
                                 Transaction *taker, int64_t strength) {
    facility_occupy(facility, taker, strength);
    whole->line.grants++;
    notify(vm, &facility->identity.watchers);
    if (vm->parts == PARTS_LINKS)
        notify(vm, &links_of(taker)->watchers);
}

Instruction *seize_of_plain_pool(Machine *vm, Identity *pool, int64_t strength, double rank,
                                 Value *subscript) {
    Facility *whole = as_facility(pool);
    Service *service = whole->line.service;
    Instruction *const ip = vm->ip;
    if (UNLIKELY(service->pool->element_waiters > 0 ||
                 claims_of(current(vm))->holds >= pool->element ||
                 service->pool->weakest > MAX_PRIORITY ||
                 (uint64_t)strength > (uint64_t)service->pool->weakest)) {
        begin_request(vm, rank, false);
        return acquire_any(vm, pool, strength, quad_of(vm, ip)->operands[0]);
    }
    Transaction *seizer = current(vm);
    Facility *vacant = service->in_turn.head ? NULL : take_vacant(service->pool);
    service->pool->weakest = vacant ? strength : service->pool->weakest;
    subscript->integer = vacant ? vacant->identity.element + 1 : 0;
    if (vacant) {
        vacant->busy_time -= vm->now;
        occupy(vm, vacant, whole, seizer, strength);
        return ip + 1;
    }
    Request *request = current_request(vm);
    request->wants = WANTS_OF_POOL;
    request->overtakes = false;
    request->parts[0] = (Part){pool, strength};
    request->part_count = 1;
    request->pool = pool;
    request->destination = quad_of(vm, ip)->operands[0];
    request->strength = strength;
    request->priority = seizer->priority;
    request->rank = rank;
    stop_at(vm, request, pool);
    add_entry(vm, request, &service->in_turn);
    count_arrival(vm, pool, seizer);
    if (ip->is_timed)
        start_timer(vm, seizer);
    return NULL;
}

Instruction *release_of_plain_pool(Machine *vm, Identity *resource, int64_t unused) {
    Facility *facility = as_facility(resource);
    Pool *pool = facility->line.service->pool;
    if (UNLIKELY(facility->holder != current(vm) || facility->interrupted ||
                 pool->element_waiters > 0))
        return release(vm, resource, unused);
    Facility *whole = as_facility(pool->whole);
    Queue *queue = &whole->line.service->in_turn;
    claims_of(facility->holder)->holds--;
    if (!queue->head) {
        facility->holder = NULL;
        facility->busy_time += vm->now;
        mark_vacant(pool, resource->element);
        notify(vm, &resource->watchers);
        return vm->ip + 1;
    }
    Request *request = request_at(queue_pop(queue, BY_REQUEST));
    assert(request->wants == WANTS_OF_POOL && !request->entries->sibling);
    free_list_give(&vm->entries, request->entries);
    request->entries = NULL;
    end_waiting_of_request(vm, request);
    const double wait = count_departure(vm, pool->whole, request->owner);
    line_note_wait(&whole->line, wait);
    count_wait_of_element(&facility->line, wait);
    pool->weakest = request->strength < pool->weakest ? request->strength : pool->weakest;
    own_variable(request->owner, vm->variables[request->destination].slot)->integer =
        resource->element + 1;
    occupy(vm, facility, whole, request->owner, request->strength);
    wake(vm, request->owner);
    return vm->ip + 1;
}
