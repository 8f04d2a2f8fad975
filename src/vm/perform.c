/* The general code: what each quad means, in every case. */
#include <inttypes.h>

#include "execution.h"
#include "faults.h"
#include "measuring.h"
#include "printing.h"
#include "scheduling.h"
#include "sol/bytecode/arithmetic.h"
#include "waiting.h"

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

static int64_t integer_at(const Machine *vm, const Quad *quad, int position) {
    return value_of(vm, quad->operands[position]).integer;
}

static Op *give(Machine *vm, const Quad *quad, Value value) {
    assign(vm, quad->operands[0], value);
    return vm->op + 1;
}

static Op *calculate(Machine *vm, const Quad *quad) {
    const Value b = value_of(vm, quad->operands[1]);
    const Value c = quad->operands[2] == ABSENT ? b : value_of(vm, quad->operands[2]);
    Value result;
    if (!arithmetic_apply(quad->opcode, b, c, &result)) {
        arithmetic_explain(quad->opcode, b, c, new_message(vm));
        fault_with_message(vm, NULL);
    }
    return give(vm, quad, result);
}

static Op *draw(Machine *vm, const Quad *quad) {
    Stream *stream = vm->op->on.object;
    const Operands given = quad_operands(vm->program, quad, 2);
    if (quad->opcode == OP_PICK)
        return give(vm, quad, value_of(vm, given.items[sample_below(stream, given.count)]));
    Value arguments[MOST_SAMPLE_ARGUMENTS] = {{0}};
    Value result;
    for (uint32_t i = 0; i < given.count; i++)
        arguments[i] = value_of(vm, given.items[i]);
    if (!sample(quad->opcode, stream, arguments, &result, new_message(vm)))
        fault_with_message(vm, NULL);
    return give(vm, quad, result);
}

bool is_branch_taken(const Machine *vm, const Quad *quad) {
    if (quad->opcode == OP_JUMP)
        return true;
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

static Op *select_label(Machine *vm, const Quad *quad) {
    const Operands targets = quad_operands(vm->program, quad, 1);
    const int64_t selector = integer_at(vm, quad, 0);
    if (selector < 0 || selector > targets.count)
        fault(vm, NULL, "this 'go to' has %" PRIu32 " label%s, so it cannot choose number %" PRId64,
              targets.count, targets.count == 1 ? "" : "s", selector);
    return selector == 0 ? vm->op + 1 : jump_to(vm, targets.items[selector - 1]);
}

static Op *access_element(Machine *vm, const Quad *quad) {
    const uint32_t array = quad->operands[1];
    const uint32_t element =
        checked_subscript(vm, vm->program->variables.items[array].name, integer_at(vm, quad, 2),
                          vm->variables[array].length);
    Value *elements = at_slot(vm, vm->variables[array].slot);
    if (quad->opcode == OP_LOAD)
        return give(vm, quad, elements[element]);
    assign_element(vm, array, elements, element, value_of(vm, quad->operands[0]));
    return vm->op + 1;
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

static int64_t state_asked_for(Machine *vm, const Quad *quad) {
    switch (quad->opcode) {
    case OP_INDEX: return flat_subscript(vm, quad);
    case OP_TIME: return vm->now;
    case OP_PRIORITY: return current(vm)->priority;
    case OP_BUSY: return is_busy(vm, entity_at(vm, quad, 1));
    default: break;
    }
    const Store *store = entity_at(vm, quad, 1);
    return quad->opcode == OP_FULL ? store->occupancy.value == store->capacity
                                   : store->occupancy.value;
}

static Op *look(Machine *vm, const Quad *quad) {
    return give(vm, quad, (Value){.integer = state_asked_for(vm, quad)});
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

static Op *use_entity(Machine *vm, const Quad *quad) {
    void *entity = entity_at(vm, quad, 0);
    switch (quad->opcode) {
    case OP_SEIZE: return seize(vm, entity, integer_at(vm, quad, 2));
    case OP_ENTER: return enter(vm, entity, integer_at(vm, quad, 2));
    case OP_RELEASE: release(vm, entity); break;
    case OP_LEAVE: leave(vm, entity, integer_at(vm, quad, 2)); break;
    default: tabulate(vm, entity, value_of(vm, quad->operands[2]).real); break;
    }
    return vm->op + 1;
}

static Op *control(Machine *vm, const Quad *quad) {
    switch (quad->opcode) {
    case OP_RETURN: return return_from_procedure(vm);
    case OP_CANCEL: cancel_current(vm); return NULL;
    case OP_WAIT: return wait_for(vm, integer_at(vm, quad, 0));
    case OP_SET_PRIORITY: return set_priority(vm, integer_at(vm, quad, 0));
    case OP_UNTIL: return wait_until(vm, vm->op);
    case OP_STOP: end_run(vm, ENDING_STOP, STATUS_DONE);
    case OP_SPAWN: spawn(vm, quad->operands[0]); break;
    case OP_SET_TIME: set_clock(vm, integer_at(vm, quad, 0)); break;
    case OP_WRITE: write_unit(vm, quad->operands[0]); break;
    case OP_RESET: reset_statistics(vm, vm->now); break;
    case OP_WITHIN:
        vm->within_time = time_after(vm, integer_at(vm, quad, 0));
        vm->within = vm->op;
        break;
    default:
        vm->is_tracing = quad->operands[0] != 0;
        vm->fast_until = 0;
        break;
    }
    return vm->op + 1;
}

/* Arithmetic is left out, and so are labels and branches, whose short cuts do every case. */
static Op *(*const performers[OPCODE_COUNT])(Machine *,
                                             const Quad *) = {[OP_SWITCH] = select_label,
                                                              [OP_CALL] = call_procedure,
                                                              [OP_RETURN] = control,
                                                              [OP_LOAD] = access_element,
                                                              [OP_STORE] = access_element,
                                                              [OP_INDEX] = look,
                                                              [OP_TIME] = look,
                                                              [OP_PRIORITY] = look,
                                                              [OP_BUSY] = look,
                                                              [OP_FULL] = look,
                                                              [OP_OCCUPANCY] = look,
                                                              [OP_RANDOM] = draw,
                                                              [OP_RANGE] = draw,
                                                              [OP_PICK] = draw,
                                                              [OP_CHANCE] = draw,
                                                              [OP_EXPONENTIAL] = draw,
                                                              [OP_NORMAL] = draw,
                                                              [OP_POISSON] = draw,
                                                              [OP_GEOMETRIC] = draw,
                                                              [OP_UNIFORM] = draw,
                                                              [OP_TRIANGULAR] = draw,
                                                              [OP_ERLANG] = draw,
                                                              [OP_GAMMA] = draw,
                                                              [OP_LOGNORMAL] = draw,
                                                              [OP_WEIBULL] = draw,
                                                              [OP_SPAWN] = control,
                                                              [OP_CANCEL] = control,
                                                              [OP_STOP] = control,
                                                              [OP_WAIT] = control,
                                                              [OP_SET_PRIORITY] = control,
                                                              [OP_SET_TIME] = control,
                                                              [OP_UNTIL] = control,
                                                              [OP_WITHIN] = control,
                                                              [OP_WRITE] = control,
                                                              [OP_RESET] = control,
                                                              [OP_TRACE] = control,
                                                              [OP_SEIZE] = use_entity,
                                                              [OP_RELEASE] = use_entity,
                                                              [OP_ENTER] = use_entity,
                                                              [OP_LEAVE] = use_entity,
                                                              [OP_TABULATE] = use_entity,
                                                              [OP_PRINT_TEXT] = print_item,
                                                              [OP_PRINT_INT] = print_item,
                                                              [OP_PRINT_REAL] = print_item,
                                                              [OP_PRINT_BREAK] = print_item,
                                                              [OP_PRINT_STATS] = print_block,
                                                              [OP_DUMP] = print_block,
                                                              [OP_CODE] = print_block,
                                                              [OP_REPORT] = print_block,
                                                              [OP_READ] = read_unit,
                                                              [OP_GET_FIELD] = access_field,
                                                              [OP_SET_FIELD] = access_field,
                                                              [OP_PRIORITY_OF] = give_fact,
                                                              [OP_IDLE] = give_fact,
                                                              [OP_TERMINATED] = give_fact,
                                                              [OP_EVTIME] = give_fact,
                                                              [OP_CARDINAL] = give_fact,
                                                              [OP_NEW] = give_reference,
                                                              [OP_CURRENT] = give_reference,
                                                              [OP_NEXTEV] = give_reference,
                                                              [OP_FIRST] = give_reference,
                                                              [OP_LAST] = give_reference,
                                                              [OP_SUC] = give_reference,
                                                              [OP_PRED] = give_reference,
                                                              [OP_PASSIVATE] = passivate,
                                                              [OP_ACTIVATE_AT] = activate,
                                                              [OP_ACTIVATE_BY] = activate,
                                                              [OP_INTO] = change_set,
                                                              [OP_PRECEDE] = change_set,
                                                              [OP_FOLLOW] = change_set,
                                                              [OP_REMOVE] = change_set,
                                                              [OP_CLEAR] = change_set};

Op *perform(Machine *vm, Op *op) {
    const Quad *quad = quad_of(vm, op);
    vm->op = op;
    load_frame(vm);
    return performers[quad->opcode] ? performers[quad->opcode](vm, quad) : calculate(vm, quad);
}
