#include <inttypes.h>
#include <string.h>

#include "setup.h"
#include "sol/bytecode/arithmetic.h"
#include "sol/support/bounds.h"
#include "vm/explain/faults.h"

void check_element_count(Machine *vm, const char *name, int64_t elements) {
    if (elements < 1)
        abort_run(vm, STATUS_MODEL_ERROR, vm->declared_at,
                  "the bound of %s is %" PRId64 ", but must be 1 or more", name, elements);
    if (elements > MAX_ARRAY_ELEMENTS)
        abort_run(vm, STATUS_LIMIT, vm->declared_at, "%s has more elements than the limit of %d",
                  name, MAX_ARRAY_ELEMENTS);
}

uint32_t bound_of(Machine *vm, const char *name, const Fixed *fixed, uint32_t bound) {
    const int64_t elements = bound == ABSENT ? 1 : fixed[bound].values->integer;
    check_element_count(vm, name, elements);
    return (uint32_t)elements;
}

/* Other values may have been given for the array, but they cannot change a category. */
static void check_member_count(Machine *vm, const Variable *array, int dimension, uint32_t count) {
    const Category *category = program_category(vm->program, array->bound_categories[dimension]);
    if (!category || category->count == count)
        return;
    buffer_printf(new_message(vm), "%s needs one %s for each member, but is given %" PRIu32 ": ",
                  array->name,
                  array->bounds[1] == ABSENT ? "value"
                  : dimension == 0           ? "row"
                                             : "column",
                  count);
    category_add_members(category, &vm->message);
    abort_run(vm, STATUS_BAD_INPUT, array->place, "%s", buffer_text(&vm->message));
}

static void shape_array(Machine *vm, Fixed *fixed, uint32_t index) {
    const Variable *array = &vm->program->variables.items[index];
    vm->declared_at = array->place;
    const uint32_t rows = bound_of(vm, array->name, fixed, array->bounds[0]);
    const uint32_t columns = bound_of(vm, array->name, fixed, array->bounds[1]);
    check_element_count(vm, array->name, (int64_t)rows * columns);
    check_member_count(vm, array, 0, rows);
    check_member_count(vm, array, 1, columns);
    fixed[index].values = budget_allocate(&vm->budget, (uint64_t)rows * columns, sizeof(Value));
    fixed[index].length = rows * columns;
    fixed[index].columns = array->bounds[1] == ABSENT ? 0 : columns;
}

static void override_scalar(Fixed *scalar, Value value) {
    *scalar->values = value;
    scalar->is_overridden = true;
}

static void override_array(Machine *vm, Fixed *fixed, const Override *given) {
    const Variable *array = &vm->program->variables.items[given->variable];
    if ((array->bounds[1] != ABSENT) != (given->columns > 0))
        abort_run(vm, STATUS_BAD_INPUT, array->place, "%s has %s, unlike the values given for it",
                  array->name, given->columns > 0 ? "one dimension" : "two dimensions");
    override_scalar(&fixed[array->bounds[0]], (Value){.integer = given->rows});
    if (given->columns > 0)
        override_scalar(&fixed[array->bounds[1]], (Value){.integer = given->columns});
    shape_array(vm, fixed, given->variable);
    fixed[given->variable].is_overridden = true;
    if (fixed[given->variable].length ==
        (uint64_t)given->rows * (given->columns > 0 ? given->columns : 1))
        memcpy(fixed[given->variable].values, given->values,
               fixed[given->variable].length * sizeof(Value));
}

static void override_element(Machine *vm, const Fixed *array, const Override *given) {
    const Variable *declared = &vm->program->variables.items[given->variable];
    const uint32_t columns = array->columns > 0 ? array->columns : 1;
    if (given->row <= array->length / columns && given->column <= array->columns &&
        (given->column > 0) == (array->columns > 0)) {
        array->values[(given->row - 1) * columns + given->column - (given->column > 0)] =
            given->value;
        return;
    }
    if (array->columns == 0)
        abort_run(vm, STATUS_BAD_INPUT, declared->place,
                  "%s[%" PRIu32 "] cannot be set: the array has %" PRIu32 " element%s",
                  declared->name, given->row, array->length, array->length == 1 ? "" : "s");
    abort_run(vm, STATUS_BAD_INPUT, declared->place,
              "%s[%" PRIu32 ",%" PRIu32 "] cannot be set: the array is %" PRIu32 " by %" PRIu32,
              declared->name, given->row, given->column, array->length / columns, columns);
}

static void fill(Machine *vm, Fixed *fixed, const Quad *quad) {
    Fixed *array = &fixed[quad->operands[0]];
    const Operands listed = quad_operands(vm->program, quad, 1);
    if (!array->is_overridden)
        shape_array(vm, fixed, quad->operands[0]);
    for (uint32_t i = 0; !array->is_overridden && i < listed.count && i < array->length; i++)
        array->values[i] = *fixed[listed.items[i]].values;
    for (size_t i = 0; i < vm->options->override_count; i++)
        if (vm->options->overrides[i].variable == quad->operands[0] &&
            vm->options->overrides[i].row > 0)
            override_element(vm, array, &vm->options->overrides[i]);
}

static uint32_t subscript_in(Machine *vm, const Quad *quad, const Fixed *subscript,
                             uint32_t length) {
    const int64_t value = subscript->values->integer;
    if (value < 1 || value > length)
        abort_run(vm, STATUS_MODEL_ERROR, quad->place, SUBSCRIPT_OUT_OF_RANGE, value,
                  vm->program->variables.items[quad->operands[1]].name, length);
    return (uint32_t)value - 1;
}

static Value evaluate(Machine *vm, const Fixed *fixed, const Quad *quad) {
    const Fixed *b = &fixed[quad->operands[1]];
    const Operands c = quad_operands(vm->program, quad, 2);
    if (quad->opcode == OP_LOAD)
        return b->values[subscript_in(vm, quad, &fixed[c.items[0]], b->length)];
    if (quad->opcode == OP_INDEX) {
        const uint32_t row =
            subscript_in(vm, quad, &fixed[c.items[0]], b->length > 0 ? b->length / b->columns : 0);
        return (Value){.integer = row * b->columns +
                                  subscript_in(vm, quad, &fixed[c.items[1]], b->columns) + 1};
    }
    Value result;
    if (quad->opcode == OP_SUM) {
        if (!arithmetic_sum(vm->program->variables.items[quad->operands[1]].type, b->values,
                            b->length, &result, new_message(vm)))
            abort_run(vm, STATUS_MODEL_ERROR, quad->place, "%s", buffer_text(&vm->message));
        return result;
    }
    const Value second = *(c.count > 0 ? &fixed[c.items[0]] : b)->values;
    if (!arithmetic_apply(quad->opcode, *b->values, second, &result)) {
        arithmetic_explain(quad->opcode, *b->values, second, new_message(vm));
        abort_run(vm, STATUS_MODEL_ERROR, quad->place, "%s", buffer_text(&vm->message));
    }
    return result;
}

const Fixed *run_setup(Machine *vm) {
    const Program *program = vm->program;
    Fixed *fixed = budget_allocate(&vm->budget, program->variables.count, sizeof *fixed);
    Value *scalars = budget_allocate(&vm->budget, program->variables.count, sizeof *scalars);
    for (uint32_t i = 0; i < program->variables.count; i++) {
        scalars[i] = program->variables.items[i].constant;
        fixed[i] = (Fixed){.values = &scalars[i],
                           .length = !variable_is_array(&program->variables.items[i])};
    }
    for (size_t i = 0; i < vm->options->override_count; i++) {
        const Override *given = &vm->options->overrides[i];
        if (given->values)
            override_array(vm, fixed, given);
        else if (given->row == 0)
            override_scalar(&fixed[given->variable], given->value);
    }
    for (const Quad *quad = program->quads.items;
         quad < program->quads.items + program->setup_count; quad++) {
        if (quad->opcode == OP_FILL)
            fill(vm, fixed, quad);
        else if (!fixed[quad->operands[0]].is_overridden)
            *fixed[quad->operands[0]].values = evaluate(vm, fixed, quad);
    }
    return fixed;
}
