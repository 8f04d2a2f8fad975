/* Finds a `wait until` that nothing can make true, by interval analysis: each side of a
 * comparison gets the range of the values that the model ever assigns to it. */
#include <math.h>

#include "lint.h"

typedef struct {
    const Tree *tree;
    const Facts *facts;
} Model;

typedef struct {
    double low, high;
} Range;

typedef struct {
    bool may_hold, may_fail;
} Outcomes;

static bool may_have_no_capacity(const Symbol *store) {
    const Expr *capacity = store->declaration->values;
    return is_whole_array(capacity) ||
           (capacity->kind == EXPR_NUMBER && capacity->as.value.integer == 0);
}

static Range range_of(const Model *model, const Expr *expr) {
    double value;
    if (expr->kind == EXPR_NUMBER && default_value_of(model->tree, expr, &value))
        return (Range){value, value};
    if (is_builtin(expr, OP_TIME))
        return (Range){0, HUGE_VAL};
    if (is_builtin(expr, OP_FULL) && may_have_no_capacity(expr->first->as.symbol))
        return (Range){0, 1};
    if (is_builtin(expr, OP_SUSPENDED))
        return (Range){0, model->facts[expr->first->as.symbol->serial].is_suspended};
    const bool is_state = is_builtin(expr, OP_BUSY) || is_builtin(expr, OP_FULL) ||
                          is_builtin(expr, OP_WAITING) || is_builtin(expr, OP_OCCUPANCY) ||
                          is_builtin(expr, OP_CARDINAL);
    if (is_state)
        return (Range){0, model->facts[expr->first->as.symbol->serial].is_changed ? HUGE_VAL : 0};
    if (expr->kind != EXPR_SYMBOL || expr->as.symbol->declaration->storage != STORAGE_GLOBAL)
        return (Range){-HUGE_VAL, HUGE_VAL};
    const Facts *facts = &model->facts[expr->as.symbol->serial];
    return (Range){facts->low, facts->high};
}

static Outcomes outcomes_of_comparison(Comparison comparison, Range a, Range b) {
    const bool may_be_less = a.low < b.high;
    const bool may_be_greater = a.high > b.low;
    const bool may_be_equal = a.low <= b.high && a.high >= b.low;
    switch (comparison) {
    case IS_EQUAL: return (Outcomes){may_be_equal, may_be_less || may_be_greater};
    case IS_UNEQUAL: return (Outcomes){may_be_less || may_be_greater, may_be_equal};
    case IS_LESS: return (Outcomes){may_be_less, may_be_equal || may_be_greater};
    case IS_AT_MOST: return (Outcomes){may_be_less || may_be_equal, may_be_greater};
    case IS_GREATER: return (Outcomes){may_be_greater, may_be_less || may_be_equal};
    default: return (Outcomes){may_be_greater || may_be_equal, may_be_less};
    }
}

static Outcomes outcomes_of(const Model *model, const Expr *relation) {
    if (relation->kind == EXPR_TRUTH)
        return (Outcomes){relation->as.value.integer != 0, relation->as.value.integer == 0};
    if (relation->kind == EXPR_TEST)
        return outcomes_of_comparison(IS_UNEQUAL, range_of(model, relation), (Range){0, 0});
    if (relation->kind == EXPR_COMPARISON)
        return outcomes_of_comparison((Comparison)relation->operation,
                                      range_of(model, relation->first),
                                      range_of(model, relation->first->next));
    Outcomes whole = outcomes_of(model, relation->first);
    for (const Expr *operand = relation->first->next; operand; operand = operand->next) {
        const Outcomes part = outcomes_of(model, operand);
        whole = relation->kind == EXPR_AND
                    ? (Outcomes){whole.may_hold && part.may_hold, whole.may_fail || part.may_fail}
                    : (Outcomes){whole.may_hold || part.may_hold, whole.may_fail && part.may_fail};
    }
    return relation->kind == EXPR_NOT ? (Outcomes){whole.may_fail, whole.may_hold} : whole;
}

/* Whether a built-in reads what others can change, besides its operands: the clock, or the state
 * of a transaction. */
static bool reads_shared_state(const Model *model, Opcode opcode) {
    if (opcode_has_trait(opcode, TRAIT_SELF))
        return opcode == OP_PRIORITY && model->facts[PRIORITY_SERIAL].is_changed_by_reference;
    return opcode_info[opcode].effect == EFFECT_READS && opcode != OP_SUM &&
           !role_is_entity(opcode_info[opcode].roles[1]);
}

static bool can_change_meanwhile(const Model *model, const Expr *expr) {
    bool can = expr->kind == EXPR_FIELD || expr->kind == EXPR_STATISTIC ||
               (has_opcode(expr) && reads_shared_state(model, (Opcode)expr->operation));
    if (is_builtin(expr, OP_SUSPENDED))
        can = model->facts[expr->first->as.symbol->serial].is_suspended;
    if (expr->kind == EXPR_SYMBOL) {
        const Facts *facts = &model->facts[expr->as.symbol->serial];
        can = expr->as.symbol->owner ? facts->is_changed_by_reference : facts->is_changed;
    }
    for (const Expr *operand = expr->first; operand && !can; operand = operand->next)
        can = can_change_meanwhile(model, operand);
    return can;
}

void warn_of_unsatisfiable_wait(const Tree *tree, const Facts *facts, const Stmt *until,
                                Messages *messages) {
    const Model model = {tree, facts};
    const Outcomes outcomes = outcomes_of(&model, until->operands);
    if (!outcomes.may_hold)
        report_warning(messages, until->operands->span,
                       "nothing in the model can ever make this relation true");
    else if (outcomes.may_fail && !can_change_meanwhile(&model, until->operands))
        report_warning(
            messages, until->operands->span,
            "if this relation is false, nothing can ever make it true: no other transaction "
            "changes what it reads");
}
