/* Evaluates the relation of a `wait until`. On the way it notes each thing that was read, and the
 * first time at which a comparison with the clock could turn out otherwise: until one of those
 * changes or comes, the answer stays the same. */
#include <math.h>

#include "execution.h"
#include "waiting.h"

/* What one quad of a relation reads that can change meanwhile. */
typedef struct {
    Watch **scalars[QUAD_OPERANDS];
    int scalar_count;
    Watch **elements; /* of the array that a LOAD reads */
    bool reads_entity;
    uint32_t reference; /* to the transaction it looks at, or ABSENT */
} Reads;

static Watch **watchers_of(Machine *vm, uint32_t variable) {
    VariableState *state = &vm->variables[variable];
    if (vm->program->variables.items[variable].storage == STORAGE_GLOBAL && !state->watchers) {
        state->watchers = budget_allocate(&vm->budget, state->length, sizeof(Watch *));
        state->is_observed = true;
    }
    return state->watchers;
}

static Reads find_reads(Machine *vm, const Quad *quad) {
    Reads reads = {.reference = ABSENT};
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = quad_operands(vm->program, quad, position);
        if (role_is_entity(role))
            reads.reads_entity = vm->entities[operands.items[0]].is_observed = true;
        if (quad->opcode >= OP_NEW && (role == ROLE_REF || role == ROLE_HOLDER))
            reads.reference = operands.items[0];
        for (uint32_t i = 0; role_is_variable(role) && role != ROLE_MATRIX && i < operands.count;
             i++) {
            Watch **watchers = watchers_of(vm, operands.items[i]);
            if (role == ROLE_ARRAY)
                reads.elements = watchers;
            else if (watchers)
                reads.scalars[reads.scalar_count++] = watchers;
        }
    }
    return reads;
}

uint32_t link_relation(Machine *vm, Op *until) {
    const Quad *first = quad_of(vm, until) + 1;
    const uint32_t length = first[-1].operands[0] - (uint32_t)(until + 1 - vm->ops);
    Reads *reads = until->on.object = budget_allocate(&vm->budget, length, sizeof *reads);
    for (uint32_t i = 0; i < length; i++)
        reads[i] = find_reads(vm, first + i);
    return length * (QUAD_OPERANDS + 2);
}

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

static void note_reads(Machine *vm, const Quad *quad, const Reads *reads) {
    for (int i = 0; i < reads->scalar_count; i++)
        note_cell(vm, reads->scalars[i]);
    if (reads->elements) {
        const uint64_t element = (uint64_t)value_of(vm, quad->operands[2]).integer - 1;
        if (element < vm->variables[quad->operands[1]].length)
            note_cell(vm, &reads->elements[element]);
    } else if (reads->reads_entity) {
        note_cell(vm, &((Identity *)entity_at(vm, quad, 1))->watchers);
    } else if (reads->reference != ABSENT) {
        note_referent(vm, quad, reads->reference);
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
        note_reads(vm, quad, (const Reads *)until->on.object + (op - until - 1));
        if (opcode_is_branch(quad->opcode)) {
            op = is_branch_taken(vm, quad)
                     ? &vm->ops[quad->operands[quad->opcode == OP_JUMP ? 0 : 2]]
                     : op + 1;
        } else if (opcode_info[quad->opcode].effect == EFFECT_RELATION) {
            set_alarm(vm, quad);
            op++;
        } else {
            op = perform(vm, op);
        }
    }
    return true;
}
