/* Times count to the nearest tick; load/times.c says why, and finds them. */
#ifndef SOL_EXECUTE_TIES_H
#define SOL_EXECUTE_TIES_H

#include <math.h>

#include "sol/bytecode/arithmetic.h"
#include "vm/state/machine.h"

/* Times this close are equal: half a tick, and the last bits of a real as large as the clock. */
static ALWAYS_INLINE double tie_margin(const Machine *vm) {
    return (0.5 + (double)vm->now * 0x1p-50) / vm->ticks_per_unit;
}

typedef enum { ORDER_LESS = 1, ORDER_EQUAL = 2, ORDER_GREATER = 4 } Order;

static ALWAYS_INLINE Order order_of_reals(double a, double b, double margin) {
    return b - a > margin ? ORDER_LESS : a - b > margin ? ORDER_GREATER : ORDER_EQUAL;
}

/* Those in which an IF_..._REAL jumps. */
static ALWAYS_INLINE unsigned orders_of_jump(Opcode opcode) {
    return opcode == OP_IF_EQ_REAL   ? ORDER_EQUAL
           : opcode == OP_IF_NE_REAL ? ORDER_LESS | ORDER_GREATER
           : opcode == OP_IF_LT_REAL ? ORDER_LESS
                                     : ORDER_LESS | ORDER_EQUAL;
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
