/* The codes of arithmetic, tests and arrays. */
#include "select.h"
#include "sol/bytecode/arithmetic.h"

Code select_busy(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const bool jumps_if_false = feeds(vm, ip, OP_IF_EQ_INT, 0);
    if (!jumps_if_false && !feeds(vm, ip, OP_IF_NE_INT, 0))
        return CODE_GENERAL;
    const Value *other = fixed_value(vm, ip + 1, quad[1].operands[1]);
    if (!other || other->integer != 0)
        return CODE_GENERAL;
    ip->fast.entity.jumps_if_busy = !jumps_if_false;
    return CODE_IF_BUSY;
}

/* Sets the instruction to jump for the integers from `low` to `high`, going round the end if need
 * be. */
static Code jump_within(Instruction *ip, Slot variable, uint64_t low, uint64_t high) {
    ip->a = variable;
    ip->fast.jump.low = low;
    ip->fast.jump.spread = high - low;
    return CODE_IF_WITHIN;
}

Code select_comparison(const Machine *vm, Instruction *ip, Code plain) {
    const Quad *quad = quad_of(vm, ip);
    const bool is_turned = !fixed_value(vm, ip, quad->operands[1]);
    const Value *bound = fixed_value(vm, ip, quad->operands[is_turned ? 0 : 1]);
    if (!bound)
        return plain;
    const Slot variable = is_turned ? ip->b : ip->a;
    const uint64_t value = (uint64_t)bound->integer;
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

bool is_tested(const Instruction *ip) {
    return !ip->notifies_change && ip[1].entry == CODE_IF_WITHIN && is_same_slot(ip[1].a, ip->a);
}

/* `for` ends by stepping its variable, and jumping back to a test that leaves once it is past the
 * limit. */
static bool closes_loop(const Machine *vm, const Quad *step) {
    if (step[1].opcode != OP_JUMP || step->operands[0] != step->operands[1])
        return false;
    const Quad *test = &vm->program->quads.items[step[1].operands[0]];
    return test < step && test->opcode == OP_IF_LT_INT && test->operands[1] == step->operands[0];
}

Code select_sum(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const bool adds = quad->opcode == OP_ADD_INT;
    const Value *step = fixed_value(vm, ip, quad->operands[2]);
    if (!step || !checked_multiply(step->integer, adds ? 1 : -1, &ip->fast.step))
        return adds ? CODE_ADD_INT : CODE_SUB_INT;
    if (ip->notifies_change || ip->reads)
        return CODE_ADD_FIXED;
    if (closes_loop(vm, quad)) {
        ip->target = &vm->instructions[quad[1].operands[0]];
        ip->b = vm->variables[quad_of(vm, ip->target)->operands[0]].slot;
        return CODE_LOOP;
    }
    return quad->operands[0] == quad->operands[1] && is_tested(ip) ? CODE_STEP_IF_WITHIN
                                                                   : CODE_ADD_FIXED;
}

Code select_index(const Machine *vm, Instruction *ip) {
    const VariableState *matrix = &vm->variables[quad_of(vm, ip)->operands[1]];
    ip->fast.array.length = matrix->length / matrix->columns;
    ip->fast.array.columns = matrix->columns;
    if (!feeds(vm, ip, OP_LOAD, 2) || quad_of(vm, ip)[1].operands[1] != matrix->index)
        return CODE_INDEX;
    return ip[1].code == CODE_LOAD             ? CODE_INDEX_LOAD
           : ip[1].code == CODE_LOAD_IF_WITHIN ? CODE_INDEX_LOAD_IF_WITHIN
                                               : CODE_INDEX;
}

Code select_load(const Instruction *ip) {
    if (ip->reads && ip->fast.array.watchers)
        return is_tested(ip) ? CODE_LOAD_WATCHED_IF_WITHIN : CODE_LOAD_WATCHED;
    return is_tested(ip) ? CODE_LOAD_IF_WITHIN : CODE_LOAD;
}

Code select_conversion(const Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const TimeUnit unit = vm->program->time_unit;
    if (!fuses_with_wait(vm, ip))
        return CODE_TO_INTEGER;
    /* Rounding 100 ticks or more cannot earn a warning, so it need not be counted. */
    const Value *time = fixed_value(vm, ip, quad->operands[1]);
    const bool is_long = quad->opcode == OP_TO_TICKS && time &&
                         ticks_from_time(unit, time->real, &ip[1].fast.duration) &&
                         ip[1].fast.duration >= 100;
    return is_long ? CODE_WAIT_FIXED_REAL : CODE_WAIT_REAL;
}

/* The time since some moment takes three quads, of which `difference` subtracts. */
static Code fuse_time_since(const Machine *vm, Instruction *ip, const Instruction *difference,
                            Code plain) {
    const bool has_unit = plain == CODE_REAL_TIME;
    const Quad *quad = quad_of(vm, difference);
    if (quad->operands[2] == quad->operands[1] || ip[2].notifies_change)
        return plain;
    ip->c = difference->c;
    if (!feeds(vm, ip + 2, OP_TABULATE, 2) || ip[3].code != CODE_TABULATE)
        return has_unit ? CODE_REAL_TIME_SINCE : CODE_TIME_SINCE;
    return has_unit ? CODE_TABULATE_REAL_TIME_SINCE : CODE_TABULATE_TIME_SINCE;
}

Code select_time(const Machine *vm, Instruction *ip) {
    if (feeds(vm, ip, OP_SUB_INT, 1) && feeds(vm, ip + 1, OP_FLOAT, 1))
        return fuse_time_since(vm, ip, ip + 1, CODE_TIME);
    if (!feeds(vm, ip, OP_FROM_TICKS, 1) || ip[1].notifies_change)
        return CODE_TIME;
    return feeds(vm, ip + 1, OP_SUB_REAL, 1) ? fuse_time_since(vm, ip, ip + 2, CODE_REAL_TIME)
                                             : CODE_REAL_TIME;
}
