/* Integer arithmetic is checked for overflow, and a real result must be finite. */
#include "sol/bytecode/arithmetic.h"

#include <assert.h>
#include <inttypes.h>
#include <math.h>

#include "sol/support/numeric.h"

/* A new arithmetic opcode needs a case below, and a symbol if it can fail. Then raise the count. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): each row adds one term of a sum */
#define X(name, effect, control, traits, a, b, c) (EFFECT_##effect == EFFECT_ARITHMETIC) +
STATIC_ASSERT(SOL_OPCODES(X) 0 == 31, every_arithmetic_opcode_has_a_case);
#undef X

static bool apply_to_integers(Opcode opcode, int64_t b, int64_t c, int64_t *result) {
    switch (opcode) {
    case OP_ADD_INT: return checked_add(b, c, result);
    case OP_SUB_INT: return checked_subtract(b, c, result);
    case OP_MUL_INT: return checked_multiply(b, c, result);
    case OP_NEG_INT: return checked_subtract(0, b, result);
    case OP_ABS_INT: return checked_multiply(b, b < 0 ? -1 : 1, result);
    case OP_MAX_INT: *result = b > c ? b : c; return true;
    case OP_MIN_INT: *result = b < c ? b : c; return true;
    default: break;
    }
    assert(opcode == OP_DIV_INT || opcode == OP_MOD_INT);
    if (c == 0)
        return false;
    if (c == -1) /* C leaves INT64_MIN / -1 and INT64_MIN % -1 undefined */
        return checked_subtract(0, opcode == OP_DIV_INT ? b : 0, result);
    const int64_t remainder = b % c;
    if (opcode == OP_DIV_INT)
        *result = b / c;
    else
        *result = remainder >= 0 ? remainder : c < 0 ? remainder - c : remainder + c;
    return true;
}

static double real_modulo(double b, double c) {
    const double remainder = fmod(b, c);
    if (!(remainder < 0))
        return fabs(remainder);
    /* A tiny negative remainder would round up to |c| itself. */
    return remainder + fabs(c) < fabs(c) ? remainder + fabs(c) : nextafter(fabs(c), 0);
}

static double apply_to_reals(Opcode opcode, double b, double c) {
    switch (opcode) {
    case OP_ADD_REAL: return b + c;
    case OP_SUB_REAL: return b - c;
    case OP_MUL_REAL: return b * c;
    case OP_DIV_REAL: return c == 0 ? NAN : b / c;
    case OP_MOD_REAL: return real_modulo(b, c);
    case OP_MAX_REAL: return b > c ? b : c;
    case OP_MIN_REAL: return b < c ? b : c;
    case OP_NEG_REAL: return -b;
    case OP_ABS_REAL: return fabs(b);
    case OP_POWER: return numeric_power(b, c);
    case OP_SQRT: return b < 0 ? NAN : sqrt(b);
    case OP_LN: return numeric_log(b);
    case OP_EXP: return numeric_exp(b);
    case OP_SIN: return numeric_sin(b);
    case OP_COS: return numeric_cos(b);
    case OP_ARCTAN: return numeric_arctan(b);
    /* Adding 0.5 first would be inexact just below 0.5 and above 2^52. */
    case OP_ROUND: return floor(b) + (b - floor(b) >= 0.5 ? 1 : 0);
    case OP_TRUNCATE: return trunc(b);
    case OP_ENTIER: return floor(b);
    default: assert(opcode == OP_SIGN); return b > 0 ? 1 : b < 0 ? -1 : 0;
    }
}

bool arithmetic_apply(Opcode opcode, Value b, Value c, Value *result) {
    const Role *roles = opcode_info[opcode].roles;
    Value value = b;
    assert(opcode_info[opcode].effect == EFFECT_ARITHMETIC);
    if (opcode == OP_FLOAT) {
        value.real = (double)b.integer;
    } else if (roles[1] == ROLE_INT) {
        if (!apply_to_integers(opcode, b.integer, c.integer, &value.integer))
            return false;
    } else if (roles[1] == ROLE_REAL) {
        const double real = apply_to_reals(opcode, b.real, c.real);
        if (roles[0] == ROLE_TO_INT ? !(real >= -0x1p63 && real < 0x1p63) : !isfinite(real))
            return false;
        if (roles[0] == ROLE_TO_INT)
            value.integer = (int64_t)real;
        else
            value.real = real;
    }
    *result = value;
    return true;
}

static const char *symbol_of(Opcode opcode) {
    static const char *const symbols[OPCODE_COUNT] = {
        [OP_ADD_INT] = "+",   [OP_ADD_REAL] = "+",   [OP_SUB_INT] = "-",   [OP_SUB_REAL] = "-",
        [OP_MUL_INT] = "*",   [OP_MUL_REAL] = "*",   [OP_DIV_INT] = "div", [OP_DIV_REAL] = "/",
        [OP_MOD_INT] = "mod", [OP_MOD_REAL] = "mod", [OP_POWER] = "**",    [OP_NEG_INT] = "-",
        [OP_ABS_INT] = "abs", [OP_SQRT] = "sqrt",    [OP_LN] = "ln",       [OP_EXP] = "exp"};
    return symbols[opcode];
}

static void add_value(Buffer *message, Role role, Value value) {
    if (role == ROLE_INT)
        buffer_add_integer(message, value.integer);
    else
        buffer_printf(message, "%.10g", value.real);
}

bool arithmetic_divides_by_zero(Opcode opcode, Value c) {
    if (opcode == OP_DIV_INT || opcode == OP_MOD_INT)
        return c.integer == 0;
    return (opcode == OP_DIV_REAL || opcode == OP_MOD_REAL) && c.real == 0;
}

void arithmetic_explain(Opcode opcode, Value b, Value c, Buffer *message) {
    const Role *roles = opcode_info[opcode].roles;
    const char *symbol = symbol_of(opcode);
    if (!symbol) {
        buffer_printf(message, "overflow: %.10g does not fit in an integer", b.real);
        return;
    }
    if (arithmetic_divides_by_zero(opcode, c))
        buffer_add_text(message, "division by zero: ");
    else
        buffer_add_text(message, roles[0] == ROLE_TO_INT ? "integer overflow: "
                                                         : "the result is not a finite number: ");
    if (roles[2] == ROLE_NONE) {
        buffer_printf(message, "%s(", symbol);
        add_value(message, roles[1], b);
        buffer_add_char(message, ')');
    } else {
        add_value(message, roles[1], b);
        buffer_printf(message, " %s ", symbol);
        add_value(message, roles[2], c);
    }
}

bool arithmetic_sum(Type type, const Value *terms, size_t count, Value *sum, Buffer *message) {
    const Opcode add = type == TYPE_REAL ? OP_ADD_REAL : OP_ADD_INT;
    *sum = type == TYPE_REAL ? (Value){.real = 0} : (Value){.integer = 0};
    for (size_t i = 0; i < count; i++)
        if (!arithmetic_apply(add, *sum, terms[i], sum)) {
            arithmetic_explain(add, *sum, terms[i], message);
            return false;
        }
    return true;
}
