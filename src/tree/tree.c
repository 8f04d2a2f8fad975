/* Questions about a checked tree that more than one pass asks. */
#include "sol/tree/tree.h"

#include <assert.h>

int64_t time_slope(const Expr *expr) {
    if (is_negation(expr))
        return -time_slope(expr->first);
    if (expr->kind != EXPR_CHAIN)
        return is_builtin(expr, OP_TIME);
    int64_t slope = time_slope(expr->first);
    for (const Expr *term = expr->first->next; term; term = term->next)
        slope += term->infix == OP_SUB_INT || term->infix == OP_SUB_REAL ? -time_slope(term)
                                                                         : time_slope(term);
    return slope;
}

static uint8_t category_of_alternatives(const Expr *expr) {
    uint8_t common = 0;
    for (const Expr *value = expr->first; value; value = value->next) {
        if (expr->kind == EXPR_CONDITIONAL && value->next)
            value = value->next;
        const uint8_t own = category_of(value);
        if (own == 0 || (common != 0 && own != common))
            return 0;
        common = own;
    }
    return common;
}

uint8_t category_of(const Expr *expr) {
    if (expr->type != EXPR_TYPE_INTEGER)
        return 0;
    const Symbol *variable = NULL;
    switch ((ExprKind)expr->kind) {
    case EXPR_NUMBER: return expr->operation;
    case EXPR_CHOICE:
    case EXPR_CONDITIONAL: return category_of_alternatives(expr);
    case EXPR_SYMBOL:
    case EXPR_FIELD: variable = expr->as.symbol; break;
    case EXPR_CALL: variable = expr->as.symbol->definition->result; break;
    default: break;
    }
    return variable && variable->declaration ? variable->declaration->category : 0;
}

const Category *tree_category(const Tree *tree, uint8_t number) {
    assert(number >= 1 && number <= tree->categories.count);
    return &tree->categories.items[number - 1];
}

bool is_a(const Symbol *routine, const Symbol *ancestor) {
    while (routine && routine != ancestor)
        routine = routine->definition->parent;
    return routine != NULL;
}

Subject subject_of(const Symbol *symbol) {
    if (symbol->kind == SYMBOL_ENTITY)
        return (Subject)symbol->declaration->entity_kind;
    assert(symbol->kind == SYMBOL_LABEL || symbol->declaration->is_accumulated);
    return symbol->kind == SYMBOL_LABEL ? SUBJECT_LABEL : SUBJECT_ACCUMULATED;
}

Opcode for_reals(Opcode opcode) {
    switch (opcode) {
    case OP_ADD_INT: return OP_ADD_REAL;
    case OP_SUB_INT: return OP_SUB_REAL;
    case OP_MUL_INT: return OP_MUL_REAL;
    case OP_MOD_INT: return OP_MOD_REAL;
    case OP_MAX_INT: return OP_MAX_REAL;
    case OP_MIN_INT: return OP_MIN_REAL;
    case OP_NEG_INT: return OP_NEG_REAL;
    case OP_ABS_INT: return OP_ABS_REAL;
    default: return opcode;
    }
}
