/* Comparing values. Times count to the nearest tick; load/times.c says why, and finds them. */
#ifndef SOL_EXECUTE_TIES_H
#define SOL_EXECUTE_TIES_H

#include <math.h>

#include "sol/bytecode/arithmetic.h"
#include "vm/state/machine.h"

/* Times this close are equal: half a tick, and the last bits of a real as large as the clock. */
static ALWAYS_INLINE double tie_margin(const Machine *vm) {
    return (0.5 + (double)vm->now * 0x1p-50) / vm->ticks_per_unit;
}

typedef enum { ORDER_LESS = 1, ORDER_EQUAL = 2, ORDER_GREATER = 4, ORDER_ANY = 7 } Order;

static ALWAYS_INLINE Order order_of_reals(double a, double b, double margin) {
    return b - a > margin ? ORDER_LESS : a - b > margin ? ORDER_GREATER : ORDER_EQUAL;
}

/* Those of its first operand to its second in which an IF jumps. */
static ALWAYS_INLINE unsigned orders_of_jump(Opcode opcode) {
    switch (opcode) {
    case OP_IF_EQ_INT:
    case OP_IF_EQ_REAL:
    case OP_IF_EQ_REF: return ORDER_EQUAL;
    case OP_IF_NE_INT:
    case OP_IF_NE_REAL:
    case OP_IF_NE_REF: return ORDER_LESS | ORDER_GREATER;
    case OP_IF_LT_INT:
    case OP_IF_LT_REAL: return ORDER_LESS;
    default:
        assert(opcode == OP_IF_LE_INT || opcode == OP_IF_LE_REAL);
        return ORDER_LESS | ORDER_EQUAL;
    }
}

/* Of the IF that is being performed. */
static inline Order compare_operands(const Machine *vm, const Quad *quad) {
    const Value a = value_of(vm, quad->operands[0]);
    const Value b = value_of(vm, quad->operands[1]);
    if (opcode_info[quad->opcode].roles[0] != ROLE_REAL)
        return a.integer < b.integer   ? ORDER_LESS
               : a.integer > b.integer ? ORDER_GREATER
                                       : ORDER_EQUAL;
    return order_of_reals(a.real, b.real, vm->ip->is_of_time ? tie_margin(vm) : 0);
}

/* Of a REQUEST. */
static ALWAYS_INLINE double rank_of(const Machine *vm, const Instruction *ip, double rank) {
    return UNLIKELY(ip->is_of_time) && fabs(rank) < 1e30
               ? floor(rank * vm->ticks_per_unit + 0.5) / vm->ticks_per_unit
               : rank;
}

/* arithmetic_apply, for a quad that takes a whole part, a sign, a remainder or a quotient of the
 * time `b`. One that ties with a whole number of steps is taken as just that. */
static inline bool arithmetic_of_time(const Machine *vm, Opcode opcode, Value b, Value c,
                                      Value *result) {
    const bool divides = opcode == OP_DIV_REAL || opcode == OP_MOD_REAL;
    const double step = divides ? c.real : opcode == OP_ROUND ? 0.5 : 1;
    const double margin = tie_margin(vm);
    const double steps = fabs(step) > 4 * margin ? floor(b.real / step + 0.5) : NAN;
    if (fabs(b.real - steps * step) <= margin) {
        b.real = !divides ? steps * step : opcode == OP_DIV_REAL ? steps : 0;
        c.real = 1;
    }
    return arithmetic_apply(opcode, b, c, result);
}

#endif
