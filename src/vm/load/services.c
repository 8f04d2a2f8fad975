/* Sets the calendars on the run's clock, and gives a Service to each resource that needs one. */
#include "load.h"
#include "sol/support/opening_hours.h"
#include "vm/explain/faults.h"
#include "vm/resources/requests.h"

enum { DAYS_FROM_MONDAY_TO_1970 = 3 };

static uint64_t start_in_week(const Machine *vm, uint64_t ticks_a_minute) {
    const Epoch *start = &vm->options->start;
    const int64_t week = 7 * MICROSECONDS_A_DAY;
    const int64_t since_monday =
        start->microseconds + (start->has_date ? DAYS_FROM_MONDAY_TO_1970 * MICROSECONDS_A_DAY : 0);
    return (uint64_t)((since_monday % week + week) % week) * (ticks_a_minute / 60000000);
}

static void start_calendar(Machine *vm, uint32_t index) {
    const Calendar *declared = &vm->program->calendars.items[index];
    const char *const *given = vm->options->calendar_hours;
    OpeningHours hours;
    size_t offset;
    int64_t ticks;
    if (!opening_hours_parse(given && given[index] ? given[index] : declared->hours, &hours,
                             &offset, new_message(vm)))
        abort_run(vm, STATUS_BAD_INPUT, declared->place, "%s", buffer_text(&vm->message));
    ticks_from_duration(vm->program->time_unit, 1, TIME_UNIT_MINUTES, &ticks);
    assert(ticks > 0 && ticks <= INT64_MAX / 4 / MINUTES_PER_WEEK);
    const uint64_t minute = (uint64_t)ticks;
    Span *spans = budget_allocate(&vm->budget, hours.count, sizeof *spans);
    uint64_t open = 0;
    for (uint32_t i = 0; i < hours.count; i++) {
        spans[i] = (Span){hours.spans[i].from * minute, hours.spans[i].to * minute, open};
        open += spans[i].to - spans[i].from;
    }
    vm->calendars[index] = (CalendarState){declared->name, spans,
                                           hours.count,    MINUTES_PER_WEEK * minute,
                                           open,           start_in_week(vm, minute),
                                           NO_HORIZON};
}

/* What the model does with one resource or array. */
typedef struct {
    bool is_claimed, is_listed, is_suspended;
    bool has_monitored_subscript; /* in a request for any of it */
} Uses;

static void find_uses(Machine *vm, Uses *uses) {
    const Program *program = vm->program;
    for (size_t i = 0; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        if (quad->opcode == OP_CLAIM) {
            uses[quad->operands[0]].is_claimed = true;
        } else if (quad->opcode == OP_ACQUIRE_ANY) {
            uses[quad->operands[1]].has_monitored_subscript |=
                vm->variables[quad->operands[0]].notifies;
        } else if (quad->opcode == OP_SUSPEND) {
            uses[quad->operands[0]].is_suspended = vm->may_suspend = true;
        } else if (quad->opcode == OP_FIRST_WAITER || quad->opcode == OP_NEXT_WAITER) {
            uses[quad->operands[1]].is_listed = true;
        }
    }
}

static Pool *new_pool(Machine *vm, uint32_t entity) {
    const EntityState *state = &vm->entities[entity];
    Pool *pool = budget_allocate(&vm->budget, 1, sizeof *pool);
    pool->whole = whole_entity(vm, entity);
    pool->vacant = budget_allocate(&vm->budget, (state->length + 63) / 64, sizeof *pool->vacant);
    pool->weakest = pool->least_capacity = INT64_MAX;
    for (uint32_t i = 0; pool->whole->kind == ENTITY_STORE && i < state->length; i++) {
        const Store *store = as_store(entity_element(vm, entity, i));
        if (store->capacity > most_capacity(vm, store))
            abort_run(vm, STATUS_LIMIT, vm->declared_at,
                      "the capacities of %s are too large to be added up",
                      vm->program->entities.items[entity].name);
        as_store(pool->whole)->capacity += store->capacity;
        if (!store->rota && store->capacity < pool->least_capacity)
            pool->least_capacity = store->capacity;
    }
    return pool;
}

static void start_service(Machine *vm, uint32_t entity, Uses uses) {
    const Entity *declared = &vm->program->entities.items[entity];
    EntityState *state = &vm->entities[entity];
    vm->declared_at = declared->place;
    state->has_service = true;
    state->has_requests = uses.is_claimed || declared->is_pool;
    const Service common = {
        .pool = declared->is_pool ? new_pool(vm, entity) : NULL,
        .calendar = declared->calendar == ABSENT ? NULL : &vm->calendars[declared->calendar],
        .is_listed = uses.is_listed,
        .has_holdings = uses.is_suspended && declared->kind == ENTITY_STORE,
        .fewest_passing_units = INT64_MAX};
    if (common.pool)
        common.pool->is_plain = declared->kind == ENTITY_FACILITY && !common.calendar &&
                                !uses.is_suspended && !uses.is_listed && !declared->is_monitored &&
                                !uses.has_monitored_subscript;
    Service *services = budget_allocate(&vm->budget, state->count, sizeof *services);
    for (uint32_t i = 0; i < state->count; i++) {
        Identity *resource = entity_element(vm, entity, i);
        services[i] = common;
        line_of(resource)->service = &services[i];
        if (i == state->length)
            break;
        if (common.calendar || uses.is_suspended)
            services[i].duty = budget_allocate(&vm->budget, 1, sizeof(Duty));
        note_service_change(vm, resource);
    }
}

void lay_out_services(Machine *vm) {
    const Program *program = vm->program;
    vm->calendars = budget_allocate(&vm->budget, program->calendars.count, sizeof *vm->calendars);
    for (uint32_t i = 0; i < program->calendars.count; i++)
        start_calendar(vm, i);
    vm->entries = (FreeList){NULL, sizeof(Entry), offsetof(Entry, sibling)};
    vm->holdings = (FreeList){NULL, sizeof(Holding), offsetof(Holding, next)};
    Uses *uses = budget_allocate(&vm->budget, program->entities.count, sizeof *uses);
    find_uses(vm, uses);
    for (uint32_t i = 0; i < program->entities.count; i++)
        if (uses[i].is_claimed || uses[i].is_suspended || program->entities.items[i].is_pool ||
            program->entities.items[i].calendar != ABSENT)
            start_service(vm, i, uses[i]);
}
