/* When a resource is in service: suspending and resuming it, the opening of its calendar, and the
 * areas from which its work and its down time are reckoned. */
#include "requests.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/schedule/schedule.h"

static ALWAYS_INLINE void level_set(Level *level, int64_t now, int64_t value) {
    if (value != level->value)
        level_lower(level, now, level->value - value);
}

void note_service_change(Machine *vm, Identity *resource) {
    const Service *service = service_of(resource);
    const bool is_store = resource->kind == ENTITY_STORE;
    const int64_t capacity = is_store ? as_store(resource)->capacity : 1;
    const int64_t held =
        is_store ? as_store(resource)->occupancy.value : as_facility(resource)->holder != NULL;
    if (service->duty) {
        const int64_t now = open_time(service, vm->now);
        level_set(&service->duty->working, now, service->suspensions > 0 ? 0 : held);
        level_set(&service->duty->available, now, capacity > held ? capacity : held);
        level_set(&service->duty->down, now, service->suspensions > 0);
    }
    Pool *pool = service->pool;
    if (!pool)
        return;
    if (held < capacity && service->suspensions == 0 &&
        (is_store || !as_facility(resource)->interrupted)) {
        mark_vacant(pool, resource->element);
    } else {
        pool->vacant[resource->element / 64] &= ~(UINT64_C(1) << resource->element % 64);
    }
}

static Holding **find_holding(Transaction *holder, const Store *store) {
    Holding **link = &claims_of(holder)->extras->holdings;
    while (*link && (*link)->store != store)
        link = &(*link)->sibling;
    return link;
}

int64_t units_of_holder(Transaction *holder, const Store *store) {
    const Holding *holding = claims_of(holder)->extras ? *find_holding(holder, store) : NULL;
    return holding ? holding->units : 0;
}

static void drop_holding(Machine *vm, Holding **of_holder) {
    Holding *holding = *of_holder;
    *of_holder = holding->sibling;
    *holding->link = holding->next;
    if (holding->next)
        holding->next->link = holding->link;
    claims_of(holding->holder)->holds--;
    if (is_suspended(&holding->store->identity))
        restart_clocks(vm, holding->holder);
    free_list_give(&vm->holdings, holding);
}

void change_holding(Machine *vm, Transaction *holder, Store *store, int64_t change) {
    if (change == 0)
        return;
    Holding **of_holder = find_holding(holder, store);
    if (!*of_holder) {
        assert(change > 0 && !is_suspended(&store->identity));
        Holding **first = &store->line.service->holdings;
        Holding *holding = free_list_take(&vm->holdings, &vm->budget);
        *holding = (Holding){store, holder, 0, *first, first, NULL};
        if (*first)
            (*first)->link = &holding->next;
        *first = *of_holder = holding;
        claims_of(holder)->holds++; /* so that `cancel` comes to drop_holdings */
    }
    (*of_holder)->units += change;
    if ((*of_holder)->units == 0)
        drop_holding(vm, of_holder);
}

void drop_holdings(Machine *vm, Transaction *holder) {
    Extras *extras = claims_of(holder)->extras;
    while (extras && extras->holdings)
        drop_holding(vm, &extras->holdings);
}

/* Only the first suspension and the last resumption change anything. */
static void change_suspensions(Machine *vm, Identity *resource, int change) {
    Service *service = service_of(resource);
    if (service->suspensions > (change < 0)) {
        service->suspensions += change;
        return;
    }
    void (*const change_clocks)(Machine *, Transaction *) =
        change > 0 ? stop_clocks : restart_clocks;
    tell_old_state(vm, resource);
    service->suspensions += change;
    if (resource->kind == ENTITY_FACILITY && as_facility(resource)->holder)
        change_clocks(vm, as_facility(resource)->holder);
    for (const Holding *holding = service->holdings; holding; holding = holding->next)
        change_clocks(vm, holding->holder);
    note_service_change(vm, resource);
    tell_event(vm, change > 0 ? EVENT_DOWN : EVENT_UP, current(vm), resource, 1);
    announce_change(vm, resource);
}

void suspend(Machine *vm, Identity *resource) {
    Service *service = service_of(resource);
    service->suspender = is_suspended(resource) ? NULL : current(vm);
    service->suspender_id = current(vm)->id;
    extras_of(vm, current(vm))->has_suspended = true;
    change_suspensions(vm, resource, 1);
}

Instruction *resume(Machine *vm, Identity *resource) {
    if (!is_suspended(resource)) {
        buffer_add_text(new_message(vm), "this transaction resumes ");
        add_entity_name(vm, resource, &vm->message);
        buffer_add_text(&vm->message, ", which is not suspended");
        fault_with_message(vm, NULL);
    }
    change_suspensions(vm, resource, -1);
    unsettle(vm, resource);
    settle(vm);
    /* It may hold the facility, and have let a stronger waiter in. */
    return claims_of(current(vm))->interrupts > 0 ? wait_for(vm, 0) : vm->ip + 1;
}

void open_calendars(Machine *vm) {
    const Program *program = vm->program;
    for (uint32_t entity = 0; entity < program->entities.count; entity++) {
        const uint32_t calendar = program->entities.items[entity].calendar;
        if (calendar == ABSENT || vm->calendars[calendar].awaited > (uint64_t)vm->now)
            continue;
        for (uint32_t i = vm->entities[entity].length; i-- > 0;)
            unsettle(vm, entity_element(vm, entity, i));
    }
    await_further_openings(vm);
}
