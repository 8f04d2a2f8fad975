/* The meaning of the arithmetic opcodes, shared by constant folding and the VM so they agree. */
#ifndef SOL_ARITHMETIC_H
#define SOL_ARITHMETIC_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/bytecode/opcodes.h"
#include "sol/support/buffer.h"
#include "sol/support/checked.h"
#include "sol/support/value.h"

/* Applies an EFFECT_ARITHMETIC opcode. Returns false, leaving `result` alone, if there is none. */
bool arithmetic_apply(Opcode opcode, Value b, Value c, Value *result);
bool arithmetic_divides_by_zero(Opcode opcode, Value c);
/* Says why arithmetic_apply failed, with the offending values. */
void arithmetic_explain(Opcode opcode, Value b, Value c, Buffer *message);

/* Adds from the first on. If that overflows, returns false and says why. */
bool arithmetic_sum(Type type, const Value *terms, size_t count, Value *sum, Buffer *message);

/* The opcode by which a dialect makes a real an integer. */
static inline Opcode conversion_to_integer(Dialect dialect) {
    return dialect == DIALECT_ATLAS ? OP_TRUNCATE : OP_ROUND;
}

#endif
