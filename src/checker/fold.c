/* Working out constant expressions, by the VM's own arithmetic. */
#include <assert.h>

#include "checker.h"
#include "sol/bytecode/arithmetic.h"

enum { MOST_ESTIMATE_STEPS = 100 };

typedef struct {
    Type type;
    Value value;
} Constant;

static Constant constant_of(const Expr *number) {
    assert(number->kind == EXPR_NUMBER && is_number(number));
    return (Constant){(Type)number->type, number->as.value};
}

static bool apply(Opcode opcode, Value b, Value c, Value *result, Buffer *problem) {
    const bool works = arithmetic_apply(opcode, b, c, result);
    if (!works && problem)
        arithmetic_explain(opcode, b, c, problem);
    return works;
}

static bool convert(const Tree *tree, Constant *constant, Role role, Buffer *problem) {
    if (role == ROLE_NONE || constant->type == type_of_role(role))
        return true;
    const Opcode opcode = role == ROLE_REAL ? OP_FLOAT : conversion_to_integer(tree->dialect);
    return apply(opcode, constant->value, constant->value, &constant->value, problem);
}

/* Leaves `result` alone on failure. */
static bool combine(const Tree *tree, Opcode opcode, Constant b, Constant c, Constant *result,
                    Buffer *problem) {
    const Role *roles = opcode_info[opcode].roles;
    if (!convert(tree, &b, roles[1], problem) || !convert(tree, &c, roles[2], problem) ||
        !apply(opcode, b.value, c.value, &result->value, problem))
        return false;
    result->type = type_of_role(roles[0]);
    return true;
}

static bool combine_infix(const Tree *tree, Opcode infix, Constant b, Constant c, Constant *result,
                          Buffer *problem) {
    if (infix == OP_TRUNCATE && !combine(tree, OP_DIV_REAL, b, c, &b, problem))
        return false;
    return combine(tree, infix, b, c, result, problem);
}

void replace_expr(Expr *expr, const Expr *inner) {
    expr->kind = inner->kind;
    expr->type = inner->type;
    expr->operation = inner->operation;
    expr->as = inner->as;
    expr->first = inner->first;
}

/* Puts the result in `left`. A failure is only a warning in a statement, which may never be
 * reached. */
static bool fold_into(Checker *c, Expr *left, Opcode opcode, const Expr *right, Span span) {
    Buffer problem = {0};
    Constant result;
    const bool works =
        combine_infix(c->tree, opcode, constant_of(left), constant_of(right), &result, &problem);
    if (works) {
        left->type = (uint8_t)result.type;
        left->operation = 0; /* a member no more */
        left->as.value = result.value;
    } else if (c->statement) {
        report_warning(c->messages, span, "this will always fail: %s", buffer_text(&problem));
    } else {
        report_error(c->messages, span, NULL, "%s", buffer_text(&problem));
    }
    buffer_free(&problem);
    return works;
}

void fold(Checker *c, Expr *expr) {
    Expr *first = expr->first;
    if (!first || first->kind != EXPR_NUMBER)
        return;
    if (expr->kind == EXPR_BUILTIN) {
        const Expr *last = first->next ? first->next : first;
        if (opcode_info[expr->operation].effect == EFFECT_ARITHMETIC && last->kind == EXPR_NUMBER &&
            fold_into(c, first, (Opcode)expr->operation, last, expr->span))
            replace_expr(expr, first);
        return;
    }
    for (; first->next; first->next = first->next->next) {
        if (first->next->infix == OP_DIV_INT)
            warn_of_rounding(c, first, USE_OPERAND);
        if (first->next->kind != EXPR_NUMBER ||
            !fold_into(c, first, (Opcode)first->next->infix, first->next, expr->span))
            break;
    }
    if (!first->next)
        replace_expr(expr, first);
}

static bool evaluate(const Tree *tree, const Expr *expr, Constant *result, unsigned *steps) {
    if (++*steps > MOST_ESTIMATE_STEPS)
        return false;
    if (expr->kind == EXPR_NUMBER) {
        *result = constant_of(expr);
        return true;
    }
    if (expr->kind == EXPR_SIZE) {
        const Expr *bounds = expr->as.symbol->declaration->bounds;
        return evaluate(tree, expr->operation == 0 ? bounds : bounds->next, result, steps);
    }
    if (expr->kind == EXPR_SYMBOL)
        return is_parameter(expr->as.symbol) &&
               evaluate(tree, expr->as.symbol->declaration->values, result, steps);
    if (expr->kind == EXPR_BUILTIN) {
        if (opcode_info[expr->operation].effect != EFFECT_ARITHMETIC ||
            !evaluate(tree, expr->first, result, steps))
            return false;
        Constant last = *result;
        return (!expr->first->next || evaluate(tree, expr->first->next, &last, steps)) &&
               combine(tree, (Opcode)expr->operation, *result, last, result, NULL);
    }
    if (expr->kind != EXPR_CHAIN || !evaluate(tree, expr->first, result, steps))
        return false;
    for (const Expr *operand = expr->first->next; operand; operand = operand->next) {
        Constant right;
        if (!evaluate(tree, operand, &right, steps) ||
            !combine_infix(tree, (Opcode)operand->infix, *result, right, result, NULL))
            return false;
    }
    return true;
}

bool default_value_of(const Tree *tree, const Expr *expr, double *value) {
    Constant constant;
    unsigned steps = 0;
    if (!is_number(expr) || !evaluate(tree, expr, &constant, &steps))
        return false;
    *value = constant.type == TYPE_REAL ? constant.value.real : (double)constant.value.integer;
    return true;
}
