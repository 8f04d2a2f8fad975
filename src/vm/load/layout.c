/* Gives every routine and variable its memory, and its starting values. */
#include <inttypes.h>

#include "load.h"
#include "setup.h"
#include "vm/explain/faults.h"

STATIC_ASSERT(STORAGE_CONSTANT < STORAGE_PARAMETER && STORAGE_PARAMETER + 1 == STORAGE_TEMPORARY,
              fixed_storage_comes_first);

static Parts parts_used_by(Opcode opcode) {
    Parts parts = opcode == OP_CALL || opcode == OP_UNTIL || opcode == OP_REQUEST ||
                          opcode == OP_ACQUIRE || opcode == OP_WAIT_DURING
                      ? PARTS_CLAIMS
                      : PARTS_HEADER;
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[opcode].roles[position];
        if (role == ROLE_REF || role == ROLE_TO_REF || role == ROLE_FIELD || role == ROLE_SET)
            return PARTS_LINKS;
        if (role == ROLE_FACILITY || role == ROLE_STORE || role == ROLE_RESOURCE)
            parts = PARTS_CLAIMS;
    }
    return parts;
}

static Parts parts_needed(const Program *program) {
    Parts parts = PARTS_HEADER;
    for (size_t i = 0; i < program->routines.count; i++)
        if (program->routines.items[i].is_figure)
            parts = PARTS_CLAIMS;
    for (size_t i = 0; i < program->quads.count; i++)
        if (parts_used_by(program->quads.items[i].opcode) > parts)
            parts = parts_used_by(program->quads.items[i].opcode);
    return parts;
}

static void start_routines(Machine *vm) {
    const Program *program = vm->program;
    const size_t header = sizeof(Transaction) + (vm->parts >= PARTS_CLAIMS ? sizeof(Claims) : 0) +
                          (vm->parts >= PARTS_LINKS ? sizeof(Links) : 0);
    vm->routines = budget_allocate(&vm->budget, program->routines.count, sizeof *vm->routines);
    for (uint32_t i = 0; i < program->routines.count; i++) {
        const Routine *routine = &program->routines.items[i];
        RoutineState *state = &vm->routines[i];
        const bool is_procedure = routine->kind == ROUTINE_PROCEDURE;
        state->size = state->first_local =
            is_procedure ? FRAME_HEADER_VALUES
                         : (uint32_t)((header + sizeof(Value) - 1) / sizeof(Value));
        state->streams =
            budget_allocate(&vm->budget, routine->stream_count, sizeof *state->streams);
        program_add_routine_name(program, i, new_message(vm));
        const uint64_t family = stream_family(vm->options->seed, vm->options->replication,
                                              buffer_text(&vm->message), is_procedure);
        for (uint32_t ordinal = 0; ordinal < routine->stream_count; ordinal++)
            stream_start(&state->streams[ordinal], family, ordinal);
    }
}

static void place_variable(Machine *vm, uint32_t index, const Fixed *fixed, uint32_t *static_size) {
    const Variable *variable = &vm->program->variables.items[index];
    VariableState *state = &vm->variables[index];
    vm->declared_at = variable->place;
    const uint32_t rows = bound_of(vm, variable->name, fixed, variable->bounds[0]);
    const uint32_t columns = bound_of(vm, variable->name, fixed, variable->bounds[1]);
    check_element_count(vm, variable->name, (int64_t)rows * columns);
    state->length = rows * columns;
    state->columns = variable->bounds[1] == ABSENT ? 0 : columns;
    state->index = index;
    state->type = variable->type;
    state->is_monitored = variable->is_monitored;
    state->notifies = state->always_notifies =
        variable->is_monitored || variable->is_accumulated || state->has_edition;

    uint32_t *size = variable->owner == ABSENT ? static_size : &vm->routines[variable->owner].size;
    const Base base = variable->storage == STORAGE_LOCAL   ? BASE_LOCAL
                      : variable->storage == STORAGE_FRAME ? BASE_FRAME
                                                           : BASE_STATIC;
    state->slot = (Slot){base, *size};
    const uint32_t room = state->length + state->has_edition;
    if (room > INT32_MAX - *size || ((uint64_t)*size + room) * sizeof(Value) > vm->budget.most)
        vm->budget.run_out(vm, room <= INT32_MAX - *size);
    *size += room;
    if (variable->is_accumulated)
        state->gauges = budget_allocate(&vm->budget, state->length, sizeof *state->gauges);
    if (variable->is_accumulated ||
        (variable->storage == STORAGE_GLOBAL && vm->options->collects_variables))
        budget_charge(&vm->budget, state->length, BYTES_PER_RESULT);
}

/* Lists each routine's variables. The record of a process begins as its parent's does, so that an
 * inherited local has one slot in both; its own move up. A parent comes before its children. */
static void inherit_variables(Machine *vm) {
    const Program *program = vm->program;
    const RoutineState none = {0};
    uint32_t *shifts = budget_allocate(&vm->budget, program->routines.count, sizeof *shifts);
    for (uint32_t i = 0; i < program->variables.count; i++)
        if (program->variables.items[i].owner != ABSENT)
            vm->routines[program->variables.items[i].owner].variable_count++;
    for (uint32_t i = 0; i < program->routines.count; i++) {
        const uint32_t parent = program->routines.items[i].parent;
        assert(parent == ABSENT || parent < i);
        const RoutineState *inherited = parent == ABSENT ? &none : &vm->routines[parent];
        RoutineState *state = &vm->routines[i];
        shifts[i] = inherited->size - inherited->first_local;
        if (shifts[i] > INT32_MAX - state->size)
            vm->budget.run_out(vm, false);
        state->size += shifts[i];
        state->variable_count += inherited->variable_count;
        state->variables = budget_allocate(&vm->budget, state->variable_count, sizeof(uint32_t));
    }
    uint32_t *placed = budget_allocate(&vm->budget, program->routines.count, sizeof *placed);
    for (uint32_t i = (uint32_t)program->variables.count; i-- > 0;) {
        const uint32_t owner = program->variables.items[i].owner;
        if (owner == ABSENT)
            continue;
        vm->variables[i].slot.index += shifts[owner];
        vm->routines[owner].variables[vm->routines[owner].variable_count - ++placed[owner]] = i;
    }
    for (uint32_t i = 0; i < program->routines.count; i++) {
        const uint32_t parent = program->routines.items[i].parent;
        if (parent != ABSENT)
            memcpy(vm->routines[i].variables, vm->routines[parent].variables,
                   vm->routines[parent].variable_count * sizeof(uint32_t));
    }
}

static void add_shape(uint32_t length, uint32_t columns, Buffer *out) {
    if (columns > 0)
        buffer_printf(out, "%" PRIu32 " by %" PRIu32, length / columns, columns);
    else
        buffer_add_integer(out, length);
}

/* Gives each element of `target` its value from the constant or parameter `source`. */
static void copy_values(Machine *vm, const Fixed *fixed, uint32_t source, uint32_t target,
                        Value *base) {
    const Variable *variables = vm->program->variables.items;
    const VariableState *state = &vm->variables[target];
    const Fixed *given = &fixed[source];
    const bool is_array = variable_is_array(&variables[source]);
    if (is_array && (given->length != state->length || given->columns != state->columns)) {
        buffer_printf(new_message(vm), "%s has ", variables[target].name);
        add_shape(state->length, state->columns, &vm->message);
        buffer_add_text(&vm->message, " elements, but its starting values are ");
        add_shape(given->length, given->columns, &vm->message);
        abort_run(vm, STATUS_MODEL_ERROR, variables[target].place, "%s", buffer_text(&vm->message));
    }
    for (uint32_t i = 0; i < state->length; i++) {
        const Value value = given->values[is_array ? i : 0];
        base[state->slot.index + i] = variables[source].type == variables[target].type
                                          ? value
                                          : (Value){.real = (double)value.integer};
    }
}

static void start_static(Machine *vm, const Fixed *fixed, uint32_t index) {
    const Variable *variable = &vm->program->variables.items[index];
    const VariableState *state = &vm->variables[index];
    if (variable->has_initial && !fixed[index].is_overridden)
        copy_values(vm, fixed, variable->initial, index, vm->bases[BASE_STATIC]);
    else if (variable->storage <= STORAGE_PARAMETER || fixed[index].is_overridden)
        copy_values(vm, fixed, index, index, vm->bases[BASE_STATIC]);
    for (uint32_t i = 0; state->gauges && i < state->length; i++) {
        state->gauges[i].value = as_real(variable->type, at_slot(vm, state->slot)[i]);
        gauge_reset(&state->gauges[i], 0);
    }
}

static void start_owned(Machine *vm, const Fixed *fixed, uint32_t index) {
    const Variable *variable = &vm->program->variables.items[index];
    RoutineState *owner = &vm->routines[variable->owner];
    if (variable->has_initial)
        copy_values(vm, fixed, variable->initial, index, owner->initial);
}

static void find_weights(Machine *vm) {
    const Program *program = vm->program;
    for (size_t i = program->setup_count; i < program->quads.count; i++) {
        const uint32_t array = program->quads.items[i].operands[2];
        if (program->quads.items[i].opcode == OP_DISCRETE_OF)
            vm->variables[array].has_edition =
                program->variables.items[array].storage > STORAGE_PARAMETER;
    }
}

static void lay_out_variables(Machine *vm, const Fixed *fixed) {
    const Program *program = vm->program;
    uint32_t static_size = FIRST_STATIC;
    vm->variables = budget_allocate(&vm->budget, program->variables.count, sizeof *vm->variables);
    find_weights(vm);
    for (uint32_t i = 0; i < program->variables.count; i++)
        place_variable(vm, i, fixed, &static_size);
    inherit_variables(vm);
    vm->bases[BASE_STATIC] = budget_allocate(&vm->budget, static_size, sizeof(Value));
    vm->bases[BASE_STATIC][STATIC_ONE].integer = 1;
    for (RoutineState *routine = vm->routines; routine < vm->routines + program->routines.count;
         routine++)
        routine->initial = budget_allocate(&vm->budget, routine->size, sizeof(Value));
    for (uint32_t i = (uint32_t)program->variables.count; i-- > 0;)
        (program->variables.items[i].owner == ABSENT ? start_static : start_owned)(vm, fixed, i);
    for (uint32_t i = 0; i < program->routines.count; i++) {
        const uint32_t parent = program->routines.items[i].parent;
        if (parent != ABSENT)
            memcpy(vm->routines[i].initial, vm->routines[parent].initial,
                   vm->routines[parent].size * sizeof(Value));
    }
}

void lay_out_routines_and_variables(Machine *vm, const Fixed *fixed) {
    vm->parts = parts_needed(vm->program);
    start_routines(vm);
    lay_out_variables(vm, fixed);
}
