/* The general code: what each quad means, in every case. */
#include <inttypes.h>

#include "machine.h"
#include "sol/arithmetic.h"

uint32_t checked_subscript(Machine *vm, const char *name, int64_t subscript, uint32_t length) {
    if (subscript < 1 || subscript > length)
        fault(vm, NULL, "subscript %" PRId64 " of %s is outside its range of 1 to %" PRIu32,
              subscript, name, length);
    return (uint32_t)subscript - 1;
}

void *entity_at(Machine *vm, const Quad *quad, int position) {
    const uint32_t entity = quad->operands[position];
    const uint32_t subscript = quad->operands[position + 1];
    return entity_element(vm, entity,
                          subscript == ABSENT
                              ? 0
                              : checked_subscript(vm, vm->program->entities.items[entity].name,
                                                  value_of(vm, subscript).integer,
                                                  vm->entities[entity].length));
}

Op *jump_to(Machine *vm, uint32_t quad) {
    if (&vm->ops[quad] <= vm->op)
        count_step(vm);
    return arrive_at(vm, quad);
}

static void give_integer(Machine *vm, const Quad *quad, int64_t value) {
    assign(vm, quad->operands[0], (Value){.integer = value});
}

static void calculate(Machine *vm, const Quad *quad) {
    const Value b = value_of(vm, quad->operands[1]);
    const Value c = quad->operands[2] == ABSENT ? b : value_of(vm, quad->operands[2]);
    Value result;
    if (!arithmetic_apply(quad->opcode, b, c, &result)) {
        arithmetic_explain(quad->opcode, b, c, new_message(vm));
        fault_with_message(vm, NULL);
    }
    assign(vm, quad->operands[0], result);
}

static void draw(Machine *vm, const Op *op, const Quad *quad) {
    const Operands given = quad_operands(vm->program, quad, 2);
    if (quad->opcode == OP_PICK) {
        assign(vm, quad->operands[0],
               value_of(vm, given.items[sample_below(op->on.object, given.count)]));
        return;
    }
    Value arguments[MOST_SAMPLE_ARGUMENTS] = {{0}};
    Value result;
    for (uint32_t i = 0; i < given.count; i++)
        arguments[i] = value_of(vm, given.items[i]);
    if (!sample(quad->opcode, op->on.object, arguments, &result, new_message(vm)))
        fault_with_message(vm, NULL);
    assign(vm, quad->operands[0], result);
}

static bool is_comparison_true(const Machine *vm, const Quad *quad) {
    const Value a = value_of(vm, quad->operands[0]);
    const Value b = value_of(vm, quad->operands[1]);
    switch (quad->opcode) {
    case OP_IF_EQ_INT:
    case OP_IF_EQ_REF: return a.integer == b.integer;
    case OP_IF_LT_INT: return a.integer < b.integer;
    case OP_IF_LE_INT: return a.integer <= b.integer;
    case OP_IF_EQ_REAL: return a.real == b.real;
    case OP_IF_NE_REAL: return a.real != b.real;
    case OP_IF_LT_REAL: return a.real < b.real;
    case OP_IF_LE_REAL: return a.real <= b.real;
    default: return a.integer != b.integer;
    }
}

uint32_t branch_taken(const Machine *vm, const Quad *quad) {
    if (quad->opcode == OP_JUMP)
        return quad->operands[0];
    return is_comparison_true(vm, quad) ? quad->operands[2] : ABSENT;
}

static Op *perform_switch(Machine *vm, Op *op, const Quad *quad) {
    const Operands targets = quad_operands(vm->program, quad, 1);
    const int64_t selector = value_of(vm, quad->operands[0]).integer;
    if (selector < 0 || selector > targets.count)
        fault(vm, NULL, "this 'go to' has %" PRIu32 " label%s, so it cannot choose number %" PRId64,
              targets.count, targets.count == 1 ? "" : "s", selector);
    return selector == 0 ? op + 1 : jump_to(vm, targets.items[selector - 1]);
}

static void access_element(Machine *vm, const Quad *quad) {
    const uint32_t array = quad->operands[1];
    const uint32_t element =
        checked_subscript(vm, vm->program->variables.items[array].name,
                          value_of(vm, quad->operands[2]).integer, vm->variables[array].length);
    Value *elements = at_slot(vm, vm->variables[array].slot);
    if (quad->opcode == OP_LOAD)
        assign(vm, quad->operands[0], elements[element]);
    else
        assign_element(vm, array, elements, element, value_of(vm, quad->operands[0]));
}

static int64_t flat_subscript(Machine *vm, const Quad *quad) {
    const char *name = vm->program->variables.items[quad->operands[1]].name;
    const VariableState *matrix = &vm->variables[quad->operands[1]];
    const uint32_t *subscripts = quad_operands(vm->program, quad, 2).items;
    const uint32_t row = checked_subscript(vm, name, value_of(vm, subscripts[0]).integer,
                                           matrix->length / matrix->columns);
    return row * matrix->columns +
           checked_subscript(vm, name, value_of(vm, subscripts[1]).integer, matrix->columns) + 1;
}

static void tabulate(Machine *vm, Table *table, double value) {
    if (value > table->most) {
        buffer_printf(new_message(vm), "%.10g is above %.10g, the last limit of table ", value,
                      table->most);
        add_entity_name(vm, &table->identity, &vm->message);
        fault_with_message(vm, "TABULATE OUT OF RANGE");
    }
    before_change(vm, &table->identity);
    table_add(table, value);
    after_change(vm, &table->identity);
}

static int64_t integer_at(const Machine *vm, const Quad *quad, int position) {
    return value_of(vm, quad->operands[position]).integer;
}

static void note_time_out(Machine *vm, Op *op, int64_t duration) {
    vm->within_time = time_after(vm, duration);
    vm->within = op;
}

/* Those that never stop the transaction or jump. */
static void perform_plain(Machine *vm, Op *op, const Quad *quad) {
    switch (quad->opcode) {
    case OP_LABEL: ++*(int64_t *)op->on.object; break;
    case OP_LOAD:
    case OP_STORE: access_element(vm, quad); break;
    case OP_INDEX: give_integer(vm, quad, flat_subscript(vm, quad)); break;
    case OP_TIME: give_integer(vm, quad, vm->now); break;
    case OP_PRIORITY: give_integer(vm, quad, current(vm)->priority); break;
    case OP_BUSY: give_integer(vm, quad, is_busy(vm, entity_at(vm, quad, 1))); break;
    case OP_OCCUPANCY:
        give_integer(vm, quad, ((Store *)entity_at(vm, quad, 1))->occupancy.value);
        break;
    case OP_FULL: {
        const Store *store = entity_at(vm, quad, 1);
        give_integer(vm, quad, store->occupancy.value == store->capacity);
        break;
    }
    case OP_SPAWN: spawn(vm, quad->operands[0]); break;
    case OP_STOP: end_run(vm, ENDING_STOP, STATUS_DONE);
    case OP_SET_TIME: set_clock(vm, integer_at(vm, quad, 0)); break;
    case OP_WITHIN: note_time_out(vm, op, integer_at(vm, quad, 0)); break;
    case OP_RELEASE: release(vm, entity_at(vm, quad, 0)); break;
    case OP_LEAVE: leave(vm, entity_at(vm, quad, 0), integer_at(vm, quad, 2)); break;
    case OP_TABULATE:
        tabulate(vm, entity_at(vm, quad, 0), value_of(vm, quad->operands[2]).real);
        break;
    case OP_WRITE: write_unit(vm, quad->operands[0]); break;
    case OP_RESET: reset_statistics(vm, vm->now); break;
    case OP_TRACE:
        vm->is_tracing = quad->operands[0] != 0;
        vm->next_check = 0;
        break;
    default: perform_print(vm, quad); break;
    }
}

Op *perform(Machine *vm, Op *op) {
    const Quad *quad = quad_of(vm, op);
    const Opcode opcode = quad->opcode;
    vm->op = op;
    load_frame(vm);
    switch (opcode) {
    case OP_SWITCH: return perform_switch(vm, op, quad);
    case OP_CALL: return call_procedure(vm, quad);
    case OP_RETURN: return return_from_procedure(vm);
    case OP_CANCEL: cancel_current(vm); return NULL;
    case OP_WAIT: return wait_for(vm, integer_at(vm, quad, 0));
    case OP_SET_PRIORITY: return set_priority(vm, integer_at(vm, quad, 0));
    case OP_UNTIL: return wait_until(vm, op);
    case OP_SEIZE: return seize(vm, entity_at(vm, quad, 0), integer_at(vm, quad, 2));
    case OP_ENTER: return enter(vm, entity_at(vm, quad, 0), integer_at(vm, quad, 2));
    case OP_READ: return read_unit(vm, quad);
    default: break;
    }
    if (opcode >= OP_NEW)
        return perform_with_references(vm, op);
    if (opcode_is_branch(opcode))
        return branch_taken(vm, quad) == ABSENT ? op + 1 : jump_to(vm, branch_taken(vm, quad));
    if (opcode_info[opcode].effect == EFFECT_ARITHMETIC)
        calculate(vm, quad);
    else if (opcode_info[opcode].roles[1] == ROLE_STREAM)
        draw(vm, op, quad);
    else
        perform_plain(vm, op, quad);
    return op + 1;
}
