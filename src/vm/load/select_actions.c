/* The codes of draws, and of the statements that act on the simulation. */
#include <math.h>

#include "select.h"
#include "sol/support/bounds.h"
#include "vm/explain/faults.h"
#include "vm/resources/requests.h"

static bool are_fixed(const Machine *vm, const Instruction *ip, Operands operands) {
    for (uint32_t i = 0; i < operands.count; i++)
        if (!fixed_value(vm, ip, operands.items[i]))
            return false;
    return true;
}

Code select_discrete(const Machine *vm, Instruction *ip) {
    const Operands weights = quad_operands(vm->program, quad_of(vm, ip), 2);
    const VariableState *array = &vm->variables[weights.items[0]];
    Slot *edition = &ip->state.variate->weights.edition;
    if (array->has_edition)
        *edition = (Slot){array->slot.base, array->slot.index + array->length};
    else if (are_fixed(vm, ip, weights))
        *edition = (Slot){BASE_STATIC, STATIC_ONE};
    return CODE_DISCRETE;
}

Code select_pick(Machine *vm, Instruction *ip) {
    const Operands choices = quad_operands(vm->program, quad_of(vm, ip), 2);
    if (!are_fixed(vm, ip, choices))
        return CODE_GENERAL;
    Value *values = budget_allocate(&vm->budget, choices.count, sizeof *values);
    for (uint32_t i = 0; i < choices.count; i++)
        values[i] = *fixed_value(vm, ip, choices.items[i]);
    ip->fast.draw.stream = ip->state.variate->stream;
    ip->fast.draw.choices = values;
    ip->fast.draw.choice_count = choices.count;
    return CODE_PICK;
}

/* Gives a bound on what it draws, or HUGE_VAL if a draw may go wrong. */
static double prepare_fixed(Machine *vm, const Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const Operands given = quad_operands(vm->program, quad, 2);
    Value arguments[MOST_SAMPLE_ARGUMENTS] = {{0}};
    for (uint32_t i = 0; i < given.count; i++) {
        const Value *argument = fixed_value(vm, ip, given.items[i]);
        const bool is_folded =
            vm->program->variables.items[given.items[i]].storage > STORAGE_PARAMETER;
        if (!argument || (is_folded && ip->state.variate->shares_stream))
            return HUGE_VAL;
        arguments[i] = *argument;
    }
    Sampler *sampler = ip->state.variate->samplers;
    const bool is_reversed =
        quad->opcode == OP_RANGE && arguments[0].integer > arguments[1].integer;
    if (is_reversed || !sampler_prepare(sampler, quad->opcode, arguments, new_message(vm)))
        return HUGE_VAL;
    return sampler_bound(sampler);
}

static void start_drawing_ahead(Instruction *ip, const Sampler *sampler) {
    ip->state.variate->ahead = sampler;
    ip->fast.drawn.next = ip->fast.drawn.end = NULL;
}

/* For a draw whose arguments vary, or may make it overflow. */
static Code select_varying(Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    Variate *variate = ip->state.variate;
    ip->fast.draw.stream = variate->stream;
    if (quad->opcode == OP_RANGE || quad->opcode == OP_CHANCE)
        return quad->opcode == OP_RANGE ? CODE_RANGE : CODE_CHANCE;
    const Value *first = fixed_value(vm, ip, quad_operands(vm->program, quad, 2).items[0]);
    Scaler scaler = {0};
    /* The copy that a DETOUR runs could not share its batch with the general code. */
    if (ip->notifies_change || (variate->shares_stream && quad->opcode != OP_EXPONENTIAL) ||
        !scaler_prepare(&scaler, quad->opcode, first))
        return CODE_DRAW;
    variate->scaler = budget_allocate(&vm->budget, 1, sizeof scaler);
    *variate->scaler = scaler;
    start_drawing_ahead(ip, &variate->scaler->standard);
    ip->b = variate->arguments[0];
    ip->c = variate->arguments[1];
    if (quad->opcode != OP_EXPONENTIAL)
        return CODE_SCALED;
    return ip[1].code == CODE_WAIT_REAL && feeds(vm, ip, quad_of(vm, ip)[1].opcode, 1)
               ? CODE_WAIT_EXPONENTIAL
               : CODE_EXPONENTIAL;
}

/* Where quads share a stream, drawing ahead decides which gets which value, so it is part of what a
 * seed means. There only EXPONENTIAL does so, and a draw whose operands are constants or
 * parameters. */
Code select_draw(Machine *vm, Instruction *ip) {
    const Opcode opcode = quad_of(vm, ip)->opcode;
    const double bound = prepare_fixed(vm, ip);
    if (bound == HUGE_VAL)
        return select_varying(vm, ip);
    const Sampler *sampler = ip->state.variate->samplers;
    start_drawing_ahead(ip, sampler);
    if (is_tested(ip))
        return CODE_DRAWN_IF_WITHIN;
    if (fuses_with_wait(vm, ip) && (opcode != OP_RANGE || sampler->arguments[0].integer >= 0))
        return CODE_WAIT_COUNTED;
    const bool is_converted = (ip[1].code == CODE_TO_INTEGER || ip[1].code == CODE_WAIT_REAL) &&
                              !ip[1].state.rounding->is_of_units &&
                              feeds(vm, ip, quad_of(vm, ip)[1].opcode, 1) &&
                              bound * ip[1].state.rounding->scale < PLAINLY_ROUNDED_TICKS;
    if (!is_converted)
        return CODE_DRAWN;
    ip->state.variate->conversion = ip[1].state.rounding;
    return ip[1].code == CODE_WAIT_REAL ? CODE_WAIT_DRAWN : CODE_DRAWN_INTEGER;
}

Code select_wait(const Machine *vm, Instruction *ip) {
    const Value *duration = fixed_value(vm, ip, quad_of(vm, ip)->operands[0]);
    if (vm->may_suspend)
        return CODE_WAIT_UNLESS_STOPPED;
    if (!duration || duration->integer <= 0)
        return CODE_WAIT;
    ip->fast.duration = duration->integer;
    return CODE_WAIT_FIXED;
}

/* Only the general code tells monitors, the trace and the log of a change of the entity in the
 * quad's first operand, keeps count of what rounding does to a store, and knows a Service. So
 * others pay nothing for that. */
static bool needs_general_code(const Machine *vm, const Quad *quad) {
    const Entity *entity = &vm->program->entities.items[quad->operands[0]];
    return entity->is_monitored || (vm->may_trace_or_log && entity->kind != ENTITY_TABLE) ||
           vm->entities[quad->operands[0]].has_rounded_units ||
           vm->entities[quad->operands[0]].has_service;
}

/* Points `first` at the very element, if it has no subscript or a fixed one that is in range. */
static bool fix_element(const Machine *vm, Instruction *ip, int position) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t subscript = quad->operands[position + 1];
    if (subscript == ABSENT)
        return true;
    const Value *fixed = fixed_value(vm, ip, subscript);
    if (!fixed || (uint64_t)fixed->integer - 1 >= ip->fast.entity.length)
        return false;
    ip->fast.entity.first =
        entity_element(vm, quad->operands[position], (uint32_t)fixed->integer - 1);
    return true;
}

static Code perform_by(Instruction *ip, Perform *function) {
    ip->fast.entity.how.perform = function;
    return CODE_PERFORM;
}

/* Whether the short cuts of resources/pools.c serve. */
static bool is_plain_pool(const Machine *vm, uint32_t entity) {
    return vm->program->entities.items[entity].is_pool && !vm->may_trace_or_log &&
           service_of(whole_entity(vm, entity))->pool->is_plain;
}

/* It comes before its ACQUIRE_ANY, which has had its operands resolved. */
Code select_request(const Machine *vm, Instruction *ip) {
    const Quad *next = quad_of(vm, ip) + 1;
    if (next->opcode != OP_ACQUIRE_ANY)
        return CODE_GENERAL;
    ip[1].fast.entity.first = whole_entity(vm, next->operands[1]);
    return is_plain_pool(vm, next->operands[1]) ? CODE_SEIZE_ANY : CODE_ACQUIRE_ANY;
}

Code select_facility(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    if (quad->opcode == OP_RELEASE && is_plain_pool(vm, quad->operands[0]))
        return perform_by(ip, release_of_plain_pool);
    if (needs_general_code(vm, quad))
        return perform_by(ip, quad->opcode == OP_SEIZE ? seize : release);
    if (quad->opcode == OP_RELEASE)
        return fix_element(vm, ip, 0) ? CODE_RELEASE : CODE_RELEASE_ELEMENT;
    const Value *strength = fixed_value(vm, ip, quad->operands[2]);
    if (!strength || (uint64_t)strength->integer > MAX_PRIORITY)
        return perform_by(ip, seize);
    ip->fast.entity.how.fixed = strength->integer;
    return fix_element(vm, ip, 0) ? CODE_SEIZE : CODE_SEIZE_ELEMENT;
}

Code select_store_units(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const bool enters = quad->opcode == OP_ENTER;
    if (needs_general_code(vm, quad))
        return perform_by(ip, enters ? enter : leave);
    const Value *units = fixed_value(vm, ip, quad->operands[2]);
    if (!units || !fix_element(vm, ip, 0))
        return enters ? CODE_ENTER_ELEMENT : CODE_LEAVE_ELEMENT;
    ip->fast.entity.how.fixed = units->integer;
    return enters ? CODE_ENTER : CODE_LEAVE;
}

Code select_table(const Machine *vm, Instruction *ip) {
    if (needs_general_code(vm, quad_of(vm, ip)))
        return CODE_GENERAL;
    return fix_element(vm, ip, 0) ? CODE_TABULATE : CODE_TABULATE_ELEMENT;
}

Code select_reading(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    if (vm->entities[quad->operands[1]].has_service &&
        (quad->opcode == OP_FIRST_WAITER || quad->operands[2] == ABSENT))
        return CODE_GENERAL;
    const size_t line = vm->program->entities.items[quad->operands[1]].kind == ENTITY_FACILITY
                            ? offsetof(Facility, line)
                            : offsetof(Store, line);
    const size_t offsets[OPCODE_COUNT] = {[OP_OCCUPANCY] = offsetof(Store, occupancy.value),
                                          [OP_CAPACITY] = offsetof(Store, capacity),
                                          [OP_WAITING] = line + offsetof(WaitingLine, length),
                                          [OP_CARDINAL] = offsetof(Set, length.value),
                                          [OP_HOLDER] = offsetof(Facility, holder),
                                          [OP_FIRST_WAITER] =
                                              line + offsetof(WaitingLine, queue.head),
                                          [OP_FIRST] = offsetof(Set, first),
                                          [OP_LAST] = offsetof(Set, last)};
    assert(offsets[quad->opcode] > 0 && offsets[quad->opcode] <= UINT8_MAX);
    ip->fast.entity.offset = (uint8_t)offsets[quad->opcode];
    return opcode_info[quad->opcode].roles[0] == ROLE_TO_REF ? CODE_READ_MEMBER : CODE_READ_COUNT;
}

Code select_field(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const Variable *local = &vm->program->variables.items[quad->operands[1]];
    ip->fast.field_owner = local->owner;
    if (variable_is_array(local) || (quad->opcode == OP_SET_FIELD && ip->notifies_change))
        return CODE_GENERAL;
    return quad->opcode == OP_GET_FIELD ? CODE_GET_FIELD : CODE_SET_FIELD;
}

Code select_lifecycle(const Machine *vm, Instruction *ip, uint32_t routine) {
    const Quad *quad = quad_of(vm, ip);
    int64_t *arrivals = ip->fast.jump.arrivals;
    ip->fast.lifecycle.process = &vm->routines[routine];
    ip->fast.lifecycle.arrivals = arrivals;
    if (vm->program->routines.items[routine].kind != ROUTINE_PROCESS || vm->may_trace_or_log)
        return CODE_GENERAL;
    if (quad->opcode == OP_SET_PRIORITY)
        return vm->program->routines.items[routine].monitors_priority ? CODE_GENERAL
                                                                      : CODE_SET_PRIORITY;
    if (quad->opcode == OP_CANCEL)
        return vm->parts == PARTS_LINKS    ? CODE_CANCEL_LINKED
               : vm->parts == PARTS_CLAIMS ? CODE_CANCEL_CLAIMANT
                                           : CODE_CANCEL;
    if (ip->target->quad == quad->operands[0]) /* its label notifies arrivals */
        return CODE_GENERAL;
    return vm->parts == PARTS_LINKS ? CODE_SPAWN_LINKED : CODE_SPAWN;
}

Code select_activation(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const unsigned manner = quad->operands[2] & ~(unsigned)MANNER_REACTIVATE;
    ip->fast.reactivates = quad->operands[2] & MANNER_REACTIVATE;
    if (quad->opcode == OP_ACTIVATE_BY)
        return manner & MANNER_PRIOR ? CODE_GENERAL : CODE_ACTIVATE_AFTER;
    if (manner == MANNER_RELATIVE)
        return vm->may_suspend ? CODE_GENERAL : CODE_ACTIVATE_LATER;
    const Value *delay = fixed_value(vm, ip, quad->operands[1]);
    const bool is_at_once =
        manner == (MANNER_PRIOR | MANNER_RELATIVE) && delay && delay->integer == 0;
    return is_at_once ? CODE_ACTIVATE : CODE_GENERAL;
}
