/* Evaluates the relation of a `wait until`. On the way it notes each thing that was read, and the
 * first time at which a comparison with the clock could turn out otherwise: until one of those
 * changes or comes, the answer stays the same. */
#include <math.h>

#include "machine.h"

static void note_cell(Machine *vm, Watch **cell) {
    if (vm->read_count == 0 || vm->read_cells[vm->read_count - 1] != cell)
        vm->read_cells[vm->read_count++] = cell;
}

static void note_referent(Machine *vm, const Quad *quad, uint32_t reference) {
    Transaction *subject = referent(vm, value_of(vm, reference));
    if (!subject)
        return;
    note_cell(vm, &links_of(subject)->watchers);
    if ((quad->opcode == OP_SUC || quad->opcode == OP_PRED) && links_of(subject)->set)
        note_cell(vm, &links_of(subject)->set->identity.watchers);
}

static void note_reads(Machine *vm, const Quad *quad) {
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        if (role_is_entity(role))
            note_cell(vm, &((Identity *)entity_at(vm, quad, position))->watchers);
        if (!role_is_variable(role) || role_is_written(role) || role == ROLE_MATRIX)
            continue;
        const Operands operands = quad_operands(vm->program, quad, position);
        for (uint32_t i = 0; i < operands.count; i++) {
            const VariableState *state = &vm->variables[operands.items[i]];
            const uint64_t element =
                role == ROLE_ARRAY ? (uint64_t)value_of(vm, quad->operands[2]).integer - 1 : 0;
            if (state->watchers && element < state->length)
                note_cell(vm, &state->watchers[element]);
        }
        if (quad->opcode >= OP_NEW && (role == ROLE_REF || role == ROLE_HOLDER))
            note_referent(vm, quad, operands.items[0]);
    }
}

static uint64_t magnitude(int64_t value) {
    return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

/* The time until a - b, gaining `slope` each unit, next reaches or leaves 0; else NO_HORIZON. */
static uint64_t integer_delay(int64_t a, int64_t b, int64_t slope) {
    if (a == b)
        return 1;
    if ((a < b) != (slope > 0))
        return NO_HORIZON;
    const uint64_t gap = a < b ? (uint64_t)b - (uint64_t)a : (uint64_t)a - (uint64_t)b;
    return (gap - 1) / magnitude(slope) + 1;
}

/* Early rather than late, by more than rounding can shift it: a look too soon only finds the
 * relation false and sets a nearer alarm. */
static uint64_t real_delay(double a, double b, int64_t slope, int64_t now) {
    if (a != b && (a < b) != (slope > 0))
        return NO_HORIZON;
    const double slack = (fabs(a) + fabs(b) + (double)now) * 0x1p-48;
    const double delay = fabs(a - b) / (double)magnitude(slope) - slack;
    /* Against values this large, the whole range of the clock is lost in rounding. */
    if (!(delay < 0x1p63) || slack > 0x1p69)
        return NO_HORIZON;
    return delay < 1 ? 1 : (uint64_t)delay;
}

static void set_alarm(Machine *vm, const Quad *quad) {
    const Value a = value_of(vm, quad->operands[0]);
    const Value b = value_of(vm, quad->operands[1]);
    const int64_t slope = value_of(vm, quad->operands[2]).integer;
    if (slope == 0)
        return;
    const uint64_t delay = quad->opcode == OP_ALARM_INT
                               ? integer_delay(a.integer, b.integer, slope)
                               : real_delay(a.real, b.real, slope, vm->now);
    if (delay <= (uint64_t)(INT64_MAX - vm->now) && (uint64_t)vm->now + delay < vm->alarm)
        vm->alarm = (uint64_t)vm->now + delay;
}

bool relation_holds(Machine *vm, Op *until) {
    const Op *end = &vm->ops[quad_of(vm, until)->operands[0]];
    vm->read_count = 0;
    vm->alarm = NO_HORIZON;
    load_frame(vm);
    for (Op *op = until + 1; op != end;) {
        const Quad *quad = quad_of(vm, op);
        if (quad->opcode == OP_BLOCK)
            return false;
        vm->op = op;
        note_reads(vm, quad);
        if (opcode_is_branch(quad->opcode)) {
            const uint32_t target = branch_taken(vm, quad);
            op = target == ABSENT ? op + 1 : &vm->ops[target];
        } else if (opcode_info[quad->opcode].effect == EFFECT_RELATION) {
            set_alarm(vm, quad);
            op++;
        } else {
            op = perform(vm, op);
        }
    }
    return true;
}
