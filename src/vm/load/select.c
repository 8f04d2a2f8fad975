/* Chooses the short cut that fits each quad. None is chosen where something watches: monitors, the
 * trace and waiting relations all get the general code, so they cost nothing elsewhere. */
#include "load.h"
#include "sol/bytecode/arithmetic.h"
#include "sol/support/bounds.h"

/* Small enough that no draw overflows the clock's type. */
#define LARGEST_FUSED_MEAN 1e12

static const Variable *variable_of(const Machine *vm, uint32_t index) {
    return &vm->program->variables.items[index];
}

static bool is_fixed(const Machine *vm, uint32_t variable) {
    return variable_of(vm, variable)->storage <= STORAGE_PARAMETER;
}

/* Whether the quad's result is a temporary that the next quad, of this opcode, takes as the operand
 * at this position. Nothing else reads that value, so a fused instruction need not store it. */
static bool feeds(const Machine *vm, const Quad *quad, Opcode opcode, int position) {
    return variable_of(vm, quad->operands[0])->storage == STORAGE_TEMPORARY &&
           quad[1].opcode == opcode && quad[1].operands[position] == quad->operands[0];
}

static bool changes_something_observed(const Machine *vm, const Quad *quad) {
    const Role first = opcode_info[quad->opcode].roles[0];
    if (role_is_entity(first))
        return vm->entities[quad->operands[0]].is_observed ||
               (vm->is_followed && first != ROLE_TABLE);
    const uint32_t written = variable_written_by(quad);
    return written != ABSENT && vm->variables[written].is_observed;
}

/* A test whose value only decides a jump. */
static Code fuse_test(const Machine *vm, Instruction *ip, Code code) {
    const Quad *quad = quad_of(vm, ip);
    const bool jumps_if_false = feeds(vm, quad, OP_IF_EQ_INT, 0);
    if ((!jumps_if_false && !feeds(vm, quad, OP_IF_NE_INT, 0)) ||
        !is_fixed(vm, quad[1].operands[1]) || value_of(vm, quad[1].operands[1]).integer != 0)
        return CODE_GENERAL;
    ip->jumps_when = !jumps_if_false;
    ip->target = ip[1].target;
    ip->as = ip[1].as;
    ip->is_backward = ip[1].is_backward;
    return code;
}

static Code select_exponential(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t mean = quad_operands(vm->program, quad, 2).items[0];
    if (!is_fixed(vm, mean) || value_of(vm, mean).real < 0 ||
        value_of(vm, mean).real > LARGEST_FUSED_MEAN ||
        !feeds(vm, quad, conversion_to_integer(vm->program->dialect), 1) ||
        !feeds(vm, quad + 1, OP_WAIT, 0))
        return CODE_EXPONENTIAL;
    return CODE_WAIT_EXPONENTIAL;
}

static Code select_time(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    if (!feeds(vm, quad, OP_SUB_INT, 1) || quad[1].operands[2] == quad->operands[0] ||
        !feeds(vm, quad + 1, OP_FLOAT, 1) || !feeds(vm, quad + 2, OP_TABULATE, 2) ||
        changes_something_observed(vm, quad + 3) ||
        (quad[3].operands[1] != ABSENT &&
         variable_of(vm, quad[3].operands[1])->storage == STORAGE_TEMPORARY))
        return CODE_TIME;
    ip->b = ip[3].b;
    ip->c.slot = ip[1].c.slot;
    ip->on.object = ip[3].on.object;
    ip->length = ip[3].length;
    return CODE_TABULATE_ELAPSED;
}

static Code select_pick(Machine *vm, Instruction *ip) {
    const Operands choices = quad_operands(vm->program, quad_of(vm, ip), 2);
    for (uint32_t i = 0; i < choices.count; i++)
        if (!is_fixed(vm, choices.items[i]))
            return CODE_GENERAL;
    Value *values = budget_allocate(&vm->budget, choices.count, sizeof *values);
    for (uint32_t i = 0; i < choices.count; i++)
        values[i] = value_of(vm, choices.items[i]);
    ip->as.choices = values;
    ip->length = choices.count;
    return CODE_PICK;
}

/* Folds a scalar's missing subscript, or a fixed one that is in range, into `object`. */
static bool fix_element(const Machine *vm, Instruction *ip, int position) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t subscript = quad->operands[position + 1];
    if (subscript == ABSENT)
        return true;
    if (!is_fixed(vm, subscript) || (uint64_t)value_of(vm, subscript).integer - 1 >= ip->length)
        return false;
    ip->on.object =
        entity_element(vm, quad->operands[position], (uint32_t)value_of(vm, subscript).integer - 1);
    return true;
}

static Code select_seize(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t strength = quad->operands[2];
    if ((ip > vm->instructions && quad[-1].opcode == OP_WITHIN) || !is_fixed(vm, strength) ||
        (uint64_t)value_of(vm, strength).integer > MAX_PRIORITY)
        return CODE_GENERAL;
    ip->as.number = value_of(vm, strength).integer;
    return fix_element(vm, ip, 0) ? CODE_SEIZE : CODE_SEIZE_ELEMENT;
}

/* Sets the instruction to jump for the integers from `low` to `high`, going round the end if need
 * be. */
static Code jump_within(Instruction *ip, Slot variable, uint64_t low, uint64_t high) {
    ip->a = variable;
    ip->on.low = low;
    ip->c.spread = high - low;
    return CODE_IF_WITHIN;
}

static Code select_comparison(const Machine *vm, Instruction *ip, Code plain) {
    const Quad *quad = quad_of(vm, ip);
    const bool is_turned = !is_fixed(vm, quad->operands[1]);
    const uint32_t bound = quad->operands[is_turned ? 0 : 1];
    if (!is_fixed(vm, bound))
        return plain;
    const Slot variable = is_turned ? ip->b : ip->a;
    const uint64_t value = (uint64_t)value_of(vm, bound).integer;
    const uint64_t end = is_turned ? INT64_MAX : (uint64_t)INT64_MIN;
    if (plain == CODE_IF_EQ_INT || plain == CODE_IF_NE_INT)
        return jump_within(ip, variable, value + (plain == CODE_IF_NE_INT),
                           value - (plain == CODE_IF_NE_INT));
    const bool is_strict = plain == CODE_IF_LT_INT;
    if (is_strict && value == end) /* never true, and a range cannot be empty */
        return plain;
    return is_turned ? jump_within(ip, variable, value + is_strict, end)
                     : jump_within(ip, variable, end, value - is_strict);
}

/* The instructions after this one have their codes. */
static Code select_sum(const Machine *vm, Instruction *ip, Code plain) {
    const Quad *quad = quad_of(vm, ip);
    if (quad->operands[0] != quad->operands[1] || !is_fixed(vm, quad->operands[2]) ||
        !checked_multiply(value_of(vm, quad->operands[2]).integer, plain == CODE_ADD_INT ? 1 : -1,
                          &ip->as.number))
        return plain;
    const bool is_tested =
        ip[1].code == CODE_IF_WITHIN && ip[1].a.base == ip->a.base && ip[1].a.index == ip->a.index;
    return is_tested ? CODE_STEP_IF_WITHIN : CODE_STEP;
}

static Code select_wait(const Machine *vm, Instruction *ip) {
    const uint32_t duration = quad_of(vm, ip)->operands[0];
    if (!is_fixed(vm, duration) || value_of(vm, duration).integer <= 0)
        return CODE_WAIT;
    ip->as.number = value_of(vm, duration).integer;
    return CODE_WAIT_FIXED;
}

static Code select_code(Machine *vm, Instruction *ip, uint32_t routine) {
    static const uint8_t plain[OPCODE_COUNT] = {[OP_MOVE] = CODE_MOVE,
                                                [OP_LOAD] = CODE_LOAD,
                                                [OP_STORE] = CODE_STORE,
                                                [OP_ADD_INT] = CODE_ADD_INT,
                                                [OP_SUB_INT] = CODE_SUB_INT,
                                                [OP_MUL_INT] = CODE_MUL_INT,
                                                [OP_MOD_INT] = CODE_MOD_INT,
                                                [OP_ADD_REAL] = CODE_ADD_REAL,
                                                [OP_SUB_REAL] = CODE_SUB_REAL,
                                                [OP_MUL_REAL] = CODE_MUL_REAL,
                                                [OP_DIV_REAL] = CODE_DIV_REAL,
                                                [OP_FLOAT] = CODE_FLOAT,
                                                [OP_LABEL] = CODE_LABEL,
                                                [OP_JUMP] = CODE_JUMP,
                                                [OP_IF_EQ_INT] = CODE_IF_EQ_INT,
                                                [OP_IF_NE_INT] = CODE_IF_NE_INT,
                                                [OP_IF_LT_INT] = CODE_IF_LT_INT,
                                                [OP_IF_LE_INT] = CODE_IF_LE_INT,
                                                [OP_IF_EQ_REAL] = CODE_IF_EQ_REAL,
                                                [OP_IF_NE_REAL] = CODE_IF_NE_REAL,
                                                [OP_IF_LT_REAL] = CODE_IF_LT_REAL,
                                                [OP_IF_LE_REAL] = CODE_IF_LE_REAL,
                                                [OP_IF_EQ_REF] = CODE_IF_EQ_INT,
                                                [OP_IF_NE_REF] = CODE_IF_NE_INT,
                                                [OP_RANGE] = CODE_RANGE,
                                                [OP_TABULATE] = CODE_TABULATE,
                                                [OP_ENTER] = CODE_ENTER,
                                                [OP_LEAVE] = CODE_LEAVE};
    const Quad *quad = quad_of(vm, ip);
    if (changes_something_observed(vm, quad))
        return CODE_GENERAL;
    switch (quad->opcode) {
    case OP_ROUND:
    case OP_TRUNCATE:
        return quad->opcode == conversion_to_integer(vm->program->dialect) ? CODE_TO_INTEGER
                                                                           : CODE_GENERAL;
    case OP_ADD_INT:
    case OP_SUB_INT: return select_sum(vm, ip, (Code)plain[quad->opcode]);
    case OP_IF_EQ_INT:
    case OP_IF_NE_INT:
    case OP_IF_LT_INT:
    case OP_IF_LE_INT: return select_comparison(vm, ip, (Code)plain[quad->opcode]);
    case OP_LABEL:
        return ((const LabelState *)ip->on.object)->is_observed ? CODE_GENERAL : CODE_LABEL;
    case OP_TIME: return select_time(vm, ip);
    case OP_BUSY: return fuse_test(vm, ip, CODE_IF_BUSY);
    case OP_CHANCE: return fuse_test(vm, ip, CODE_IF_CHANCE);
    case OP_PICK: return select_pick(vm, ip);
    case OP_EXPONENTIAL: return select_exponential(vm, ip);
    case OP_WAIT: return select_wait(vm, ip);
    case OP_SEIZE: return select_seize(vm, ip);
    case OP_RELEASE: return fix_element(vm, ip, 0) ? CODE_RELEASE : CODE_RELEASE_ELEMENT;
    case OP_SPAWN:
    case OP_CANCEL:
        ip->on.object = &vm->routines[routine];
        if (vm->program->routines.items[routine].kind != ROUTINE_PROCESS ||
            vm->parts == PARTS_LINKS || vm->is_followed ||
            (quad->opcode == OP_SPAWN && ip->target == &vm->instructions[quad->operands[0]]))
            return CODE_GENERAL;
        return quad->opcode == OP_SPAWN ? CODE_SPAWN : CODE_CANCEL;
    default: return (Code)plain[quad->opcode];
    }
}

void select_instruction(Machine *vm, Instruction *ip, uint32_t routine) {
    ip->code = (uint8_t)select_code(vm, ip, routine);
    const bool has_third_slot = ip->code != CODE_IF_WITHIN;
    const bool needs_frame = ip->a.base == BASE_FRAME || ip->b.base == BASE_FRAME ||
                             (has_third_slot && ip->c.slot.base == BASE_FRAME);
    ip->entry = needs_frame && ip->code != CODE_GENERAL ? CODE_IN_FRAME : ip->code;
}
