/* The meaning of the arithmetic opcodes, shared by constant folding and the VM so they agree. */
#ifndef SOL_ARITHMETIC_H
#define SOL_ARITHMETIC_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/buffer.h"
#include "sol/compiler_features.h"
#include "sol/opcodes.h"
#include "sol/value.h"

/* Applies an EFFECT_ARITHMETIC opcode. Returns false, leaving `result` alone, if there is none. */
bool arithmetic_apply(Opcode opcode, Value b, Value c, Value *result);
/* Says why arithmetic_apply failed, with the offending values. */
void arithmetic_explain(Opcode opcode, Value b, Value c, Buffer *message);

/* These three return false on overflow, and then `result` is not to be used. */
static inline bool checked_add(int64_t b, int64_t c, int64_t *result) {
#if SOL_GNU_C
    return !__builtin_add_overflow(b, c, result);
#else
    const bool fits = c >= 0 ? b <= INT64_MAX - c : b >= INT64_MIN - c;
    *result = fits ? b + c : 0;
    return fits;
#endif
}

static inline bool checked_subtract(int64_t b, int64_t c, int64_t *result) {
#if SOL_GNU_C
    return !__builtin_sub_overflow(b, c, result);
#else
    const bool fits = c >= 0 ? b >= INT64_MIN + c : b <= INT64_MAX + c;
    *result = fits ? b - c : 0;
    return fits;
#endif
}

static inline bool checked_multiply(int64_t b, int64_t c, int64_t *result) {
#if SOL_GNU_C
    return !__builtin_mul_overflow(b, c, result);
#else
    bool fits = true;
    if (b > 0)
        fits = c > 0 ? b <= INT64_MAX / c : c >= INT64_MIN / b;
    else if (b < 0)
        fits = c > 0 ? b >= INT64_MIN / c : c >= INT64_MAX / b;
    *result = fits ? b * c : 0;
    return fits;
#endif
}

/* The opcode by which a dialect makes a real an integer. */
static inline Opcode conversion_to_integer(Dialect dialect) {
    return dialect == DIALECT_ATLAS ? OP_TRUNCATE : OP_ROUND;
}

#endif
