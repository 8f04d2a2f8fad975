/* Works out the parameters, and gives every variable and entity its memory. */
#include <inttypes.h>
#include <math.h>

#include "load.h"
#include "sol/bytecode/arithmetic.h"
#include "sol/support/bounds.h"
#include "vm/explain/faults.h"

/* What a Results takes for each figure it names, with its share of a report. */
enum { BYTES_PER_RESULT = 64 };

/* Returns the values of the constants and parameters, by variable. */
static const Value *run_setup(Machine *vm) {
    const Program *program = vm->program;
    Value *values = budget_allocate(&vm->budget, program->variables.count, sizeof *values);
    for (uint32_t i = 0; i < program->variables.count; i++)
        values[i] = program->variables.items[i].constant;
    for (size_t i = 0; i < vm->options->override_count; i++)
        values[vm->options->overrides[i].variable] = vm->options->overrides[i].value;
    for (const Quad *quad = program->quads.items;
         quad < program->quads.items + program->setup_count; quad++) {
        const Value b = values[quad->operands[1]];
        const Value c = quad->operands[2] == ABSENT ? b : values[quad->operands[2]];
        if (!find_override(vm, quad->operands[0]) &&
            !arithmetic_apply(quad->opcode, b, c, &values[quad->operands[0]])) {
            arithmetic_explain(quad->opcode, b, c, new_message(vm));
            abort_run(vm, STATUS_MODEL_ERROR, quad->place, "%s", buffer_text(&vm->message));
        }
    }
    return values;
}

static void check_size(Machine *vm, const char *name, int64_t elements) {
    if (elements < 1)
        abort_run(vm, STATUS_MODEL_ERROR, vm->declared_at,
                  "the bound of %s is %" PRId64 ", but must be 1 or more", name, elements);
    if (elements > MAX_ARRAY_ELEMENTS)
        abort_run(vm, STATUS_LIMIT, vm->declared_at, "%s has more elements than the limit of %d",
                  name, MAX_ARRAY_ELEMENTS);
}

static uint32_t bound_of(Machine *vm, const char *name, const Value *fixed, uint32_t bound) {
    const int64_t elements = bound == ABSENT ? 1 : fixed[bound].integer;
    check_size(vm, name, elements);
    return (uint32_t)elements;
}

static Parts parts_needed(const Program *program) {
    Parts parts = PARTS_HEADER;
    for (size_t i = 0; i < program->quads.count; i++) {
        const Opcode opcode = program->quads.items[i].opcode;
        if (opcode >= OP_NEW)
            return PARTS_LINKS;
        if (opcode == OP_CALL || (opcode >= OP_UNTIL && opcode <= OP_LEAVE))
            parts = PARTS_CLAIMS;
    }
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
        state->first_variable = ABSENT;
        state->streams =
            budget_allocate(&vm->budget, routine->stream_count, sizeof *state->streams);
        program_add_routine_name(program, i, new_message(vm));
        const uint64_t family = stream_family(vm->options->seed, vm->options->replication,
                                              buffer_text(&vm->message), is_procedure);
        for (uint32_t ordinal = 0; ordinal < routine->stream_count; ordinal++)
            stream_start(&state->streams[ordinal], family, ordinal);
    }
}

static void place_variable(Machine *vm, uint32_t index, const Value *fixed, uint32_t *static_size) {
    const Variable *variable = &vm->program->variables.items[index];
    VariableState *state = &vm->variables[index];
    vm->declared_at = variable->place;
    const uint32_t rows = bound_of(vm, variable->name, fixed, variable->bounds[0]);
    const uint32_t columns = bound_of(vm, variable->name, fixed, variable->bounds[1]);
    check_size(vm, variable->name, (int64_t)rows * columns);
    state->length = rows * columns;
    state->columns = variable->bounds[1] == ABSENT ? 0 : columns;
    state->is_observed = variable->is_monitored || variable->is_accumulated;

    uint32_t *size = variable->owner == ABSENT ? static_size : &vm->routines[variable->owner].size;
    const Base base = variable->storage == STORAGE_LOCAL   ? BASE_LOCAL
                      : variable->storage == STORAGE_FRAME ? BASE_FRAME
                                                           : BASE_STATIC;
    state->slot = (Slot){base, *size};
    if (state->length > INT32_MAX - *size ||
        ((uint64_t)*size + state->length) * sizeof(Value) > vm->budget.most)
        vm->budget.run_out(vm, state->length <= INT32_MAX - *size);
    *size += state->length;
    if (variable->is_accumulated)
        state->gauges = budget_allocate(&vm->budget, state->length, sizeof *state->gauges);
    if (variable->is_accumulated ||
        (variable->storage == STORAGE_GLOBAL && vm->options->collects_variables))
        budget_charge(&vm->budget, state->length, BYTES_PER_RESULT);
}

static void lay_out_variables(Machine *vm, const Value *fixed) {
    const Program *program = vm->program;
    /* The first static is a 1: the subscript that an instruction with no other reads. */
    uint32_t static_size = 1;
    vm->variables = budget_allocate(&vm->budget, program->variables.count, sizeof *vm->variables);
    vm->next_variable =
        budget_allocate(&vm->budget, program->variables.count, sizeof *vm->next_variable);
    for (uint32_t i = 0; i < program->variables.count; i++)
        place_variable(vm, i, fixed, &static_size);
    vm->bases[BASE_STATIC] = budget_allocate(&vm->budget, static_size, sizeof(Value));
    vm->bases[BASE_STATIC][0].integer = 1;
    for (uint32_t i = (uint32_t)program->variables.count; i-- > 0;) {
        const Variable *variable = &program->variables.items[i];
        if (variable->owner != ABSENT) {
            vm->next_variable[i] = vm->routines[variable->owner].first_variable;
            vm->routines[variable->owner].first_variable = i;
            continue;
        }
        *at_slot(vm, vm->variables[i].slot) = fixed[i];
        if (variable->is_accumulated) {
            vm->variables[i].gauges->value =
                variable->type == TYPE_REAL ? fixed[i].real : (double)fixed[i].integer;
            gauge_reset(vm->variables[i].gauges, 0);
        }
    }
}

static Rows rows_of(Machine *vm, const Entity *table, const Value *fixed) {
    const double start = fixed[table->start].real;
    const double step = fixed[table->step].real;
    const double until = fixed[table->until].real;
    if (step <= 0 || until < start)
        abort_run(vm, STATUS_MODEL_ERROR, table->place,
                  "table %s cannot go from %.10g in steps of %.10g until %.10g", table->name, start,
                  step, until);
    const double steps = (until - start) / step;
    if (!(steps <= MAX_TABLE_ROWS))
        abort_run(vm, STATUS_LIMIT, table->place, "table %s has more rows than the limit of %d",
                  table->name, MAX_TABLE_ROWS);
    double *limits = budget_allocate(&vm->budget, (uint64_t)steps + 5, sizeof *limits);
    uint32_t count = 0;
    limits[0] = -HUGE_VAL;
    for (; count <= steps + 1 && until - (start + count * step) > step * 1e-9; count++)
        limits[count + 1] = start + count * step;
    limits[++count] = until;
    limits[count + 1] = HUGE_VAL;
    return (Rows){limits, 1 / step, 1 - 1e-9 - start / step, 0, count, count + 1};
}

static void lay_out_entity(Machine *vm, uint32_t index, const Value *fixed) {
    static const uint32_t sizes[] = {sizeof(Facility), sizeof(Store), sizeof(Table), sizeof(Set)};
    const Entity *entity = &vm->program->entities.items[index];
    EntityState *state = &vm->entities[index];
    vm->declared_at = entity->place;
    state->length = bound_of(vm, entity->name, fixed, entity->bound);
    state->element_size = sizes[entity->kind];
    state->is_observed = entity->is_monitored;
    if (entity->kind == ENTITY_STORE && fixed[entity->capacity].integer < 1)
        abort_run(vm, STATUS_MODEL_ERROR, entity->place,
                  "the capacity of %s is %" PRId64 ", but must be 1 or more", entity->name,
                  fixed[entity->capacity].integer);
    const Rows rows = entity->kind == ENTITY_TABLE ? rows_of(vm, entity, fixed) : (Rows){0};
    budget_charge(&vm->budget, (uint64_t)state->length * (rows.row_count + 4), BYTES_PER_RESULT);
    state->elements = budget_allocate(&vm->budget, state->length, state->element_size);
    for (uint32_t element = 0; element < state->length; element++) {
        Identity *identity = entity_element(vm, index, element);
        *identity = (Identity){index, element, NULL};
        if (entity->kind == ENTITY_STORE)
            ((Store *)identity)->capacity = fixed[entity->capacity].integer;
        if (entity->kind != ENTITY_TABLE)
            continue;
        Table *table = (Table *)identity;
        table->rows = rows;
        table->counts = budget_allocate(&vm->budget, rows.row_count, sizeof *table->counts);
        table->most =
            vm->program->dialect == DIALECT_ATLAS ? rows.limits[rows.row_count - 1] : HUGE_VAL;
    }
}

void lay_out(Machine *vm) {
    const Value *fixed = run_setup(vm);
    vm->parts = parts_needed(vm->program);
    start_routines(vm);
    lay_out_variables(vm, fixed);
    vm->entities = budget_allocate(&vm->budget, vm->program->entities.count, sizeof *vm->entities);
    for (uint32_t i = 0; i < vm->program->entities.count; i++)
        lay_out_entity(vm, i, fixed);
    vm->declared_at = (Place){0, 0};
}
