/* Goes over a relation that has just been found false once more, to turn the globals that it
 * compares directly into triggers. A cell wakes its waiters at any change; a trigger does so only
 * at a value for which the comparison turns out otherwise. */
#include "vm/schedule/triggers.h"
#include "execute.h"
#include "ties.h"

/* A global, or an element of one, and the operand that holds its value. */
typedef struct {
    uint32_t operand, variable, element;
    Watch ***note; /* where its cell was noted */
} Reading;

static const Reading NO_READING = {ABSENT, ABSENT, 0, NULL};

static bool is_watched(const Machine *vm, uint32_t variable) {
    return vm->variables[variable].watchers != NULL;
}

/* For a scalar whose cell has been noted by the quad in hand. */
static Reading reading_of_scalar(const Machine *vm, uint32_t variable, uint32_t operand) {
    Watch ***note = vm->next_cell - 1;
    while (*note != vm->variables[variable].watchers)
        note--;
    assert(note >= vm->read_cells);
    return (Reading){operand, variable, 0, note};
}

static bool uses(const Machine *vm, const Quad *quad, uint32_t variable) {
    bool does = false;
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Operands operands = quad_operands(vm->program, quad, position);
        for (uint32_t i = 0;
             role_is_variable(opcode_info[quad->opcode].roles[position]) && i < operands.count; i++)
            does |= operands.items[i] == variable;
    }
    return does;
}

/* Performs a quad that is no branch, and gives the latest reading that a temporary still holds. */
static Reading perform(Machine *vm, Instruction *ip, Reading latest) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t *operands = quad->operands;
    const int64_t subscript = quad->opcode == OP_LOAD ? value_of(vm, operands[2]).integer : 0;
    execute_quad(vm, ip);
    if (quad->opcode == OP_LOAD && is_watched(vm, operands[1]))
        return (Reading){operands[0], operands[1], (uint32_t)subscript - 1, vm->next_cell - 1};
    if (quad->opcode == OP_FLOAT && is_watched(vm, operands[1]))
        return reading_of_scalar(vm, operands[1], operands[0]);
    if (quad->opcode == OP_FLOAT && operands[1] == latest.operand)
        return (Reading){operands[0], latest.variable, latest.element, latest.note};
    return uses(vm, quad, latest.operand) ? NO_READING : latest;
}

static void note_trigger(Machine *vm, Trigger trigger, When when, int shift) {
    if (shift != 0 && trigger.key == (shift > 0 ? INT64_MAX : INT64_MIN))
        return;
    trigger.when = when;
    trigger.key += shift;
    assert(vm->trigger_count < vm->cell_capacity);
    vm->triggers[vm->trigger_count++] = trigger;
}

/* `others` are the orders of the first operand to the second that would change the outcome. */
static void replace_by_triggers(Machine *vm, const Quad *quad, Reading reading, unsigned others) {
    const bool is_first = quad->operands[0] == reading.operand;
    const bool is_real = opcode_info[quad->opcode].roles[0] == ROLE_REAL;
    const Trigger trigger = {reading.variable, reading.element, WHEN_EQUAL, is_real,
                             key_of_value(value_of(vm, quad->operands[is_first]), is_real)};
    const bool takes_equal = others & ORDER_EQUAL;
    if (others & (is_first ? ORDER_GREATER : ORDER_LESS))
        note_trigger(vm, trigger, WHEN_AT_LEAST, takes_equal ? 0 : 1);
    if (others & (is_first ? ORDER_LESS : ORDER_GREATER))
        note_trigger(vm, trigger, WHEN_AT_MOST, takes_equal ? 0 : -1);
    if (others == ORDER_EQUAL)
        note_trigger(vm, trigger, WHEN_EQUAL, 0);
    *reading.note = NULL;
}

/* Gives the instruction that follows a comparison. */
static Instruction *compare(Machine *vm, Instruction *ip, Reading latest) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t *operands = quad->operands;
    vm->ip = ip;
    note_reads(vm, ip);
    const unsigned orders = orders_of_jump(quad->opcode);
    const bool jumps = compare_operands(vm, quad) & orders;
    const uint32_t scalar = operands[!is_watched(vm, operands[0])];
    const Reading reading = operands[0] == latest.operand || operands[1] == latest.operand ? latest
                            : is_watched(vm, scalar) ? reading_of_scalar(vm, scalar, scalar)
                                                     : NO_READING;
    if (reading.note && operands[0] != operands[1] && !ip->is_of_time)
        replace_by_triggers(vm, quad, reading, jumps ? ORDER_ANY & ~orders : orders);
    return jumps ? target_of(vm, ip, 2) : ip + 1;
}

void find_triggers(Machine *vm, Instruction *until) {
    Instruction *const caller = vm->ip;
    if (!vm->triggers)
        vm->triggers = budget_allocate(&vm->budget, vm->cell_capacity, sizeof *vm->triggers);
    begin_relation(vm);
    Reading latest = NO_READING;
    const Instruction *block = target_of(vm, until, 0) - 1;
    for (Instruction *ip = until + 1; ip < block;) {
        const Opcode opcode = quad_of(vm, ip)->opcode;
        if (opcode_is_branch(opcode)) {
            ip = opcode == OP_JUMP ? target_of(vm, ip, 0) : compare(vm, ip, latest);
            latest = NO_READING;
        } else {
            latest = perform(vm, ip++, latest);
        }
    }
    Watch ***kept = vm->read_cells;
    for (Watch ***note = vm->read_cells; note < vm->next_cell; note++)
        if (*note)
            *kept++ = *note;
    vm->next_cell = kept;
    vm->ip = caller;
}
