/* Relations, as jumps that stop as soon as the answer is known. */
#include <assert.h>

#include "generator.h"

STATIC_ASSERT(OP_IF_NE_INT - OP_IF_EQ_INT == IS_UNEQUAL && OP_IF_LT_INT - OP_IF_EQ_INT == IS_LESS &&
                  OP_IF_LE_INT - OP_IF_EQ_INT == IS_AT_MOST,
              integer_branches_follow_comparisons);
STATIC_ASSERT(OP_IF_NE_REAL - OP_IF_EQ_REAL == IS_UNEQUAL &&
                  OP_IF_LT_REAL - OP_IF_EQ_REAL == IS_LESS &&
                  OP_IF_LE_REAL - OP_IF_EQ_REAL == IS_AT_MOST,
              real_branches_follow_comparisons);
STATIC_ASSERT(OP_IF_NE_REF - OP_IF_EQ_REF == IS_UNEQUAL &&
                  IS_AT_LEAST - IS_GREATER == IS_AT_MOST - IS_LESS,
              other_branches_follow_comparisons);

static void emit_comparison(Generator *g, Comparison comparison, uint32_t a, uint32_t b,
                            uint32_t mark) {
    static const Opcode equalities[TYPE_COUNT] = {OP_IF_EQ_INT, OP_IF_EQ_REAL, OP_IF_EQ_REF};
    /* There are no opcodes for > and ≥: they are < and ≤ turned round. */
    const bool is_turned = comparison >= IS_GREATER;
    const unsigned step = is_turned ? comparison - IS_GREATER + IS_LESS : comparison;
    assert(type_of(g, a) == type_of(g, b) &&
           (type_of(g, a) != TYPE_REFERENCE || step <= IS_UNEQUAL));
    emit(g, (Opcode)(equalities[type_of(g, a)] + step), is_turned ? b : a, is_turned ? a : b, mark);
}

static void branch_on_comparison(Generator *g, const Expr *relation, bool when, uint32_t mark) {
    static const Comparison opposites[] = {IS_UNEQUAL, IS_EQUAL,   IS_AT_LEAST,
                                           IS_GREATER, IS_AT_MOST, IS_LESS};
    const Expr *left = relation->first;
    const Expr *right = left->next;
    const Type type = right->type == EXPR_TYPE_REAL ? TYPE_REAL : (Type)left->type;
    const uint32_t a = value_as(g, left, type, ABSENT);
    const uint32_t b = value_as(g, right, type, ABSENT);
    const int64_t slope = g->is_waiting ? time_slope(left) - time_slope(right) : 0;
    if (slope != 0)
        emit(g, type == TYPE_REAL ? OP_ALARM_REAL : OP_ALARM_INT, a, b, integer_constant(g, slope));
    emit_comparison(g, when ? (Comparison)relation->operation : opposites[relation->operation], a,
                    b, mark);
}

static void branch_on_junction(Generator *g, const Expr *relation, bool when, uint32_t mark) {
    const bool decisive = relation->kind == EXPR_OR; /* the truth of an operand that settles it */
    const uint32_t past = new_mark(g);
    for (const Expr *operand = relation->first; operand; operand = operand->next) {
        if (operand->next)
            branch(g, operand, decisive, when == decisive ? mark : past);
        else
            branch(g, operand, when, mark);
    }
    set_mark(g, past);
}

void branch(Generator *g, const Expr *relation, bool when, uint32_t mark) {
    const PoolLevel level = g->level;
    if (relation->kind == EXPR_NOT) {
        branch(g, relation->first, !when, mark);
    } else if (relation->kind == EXPR_TRUTH) {
        if ((relation->as.value.integer != 0) == when)
            emit(g, OP_JUMP, mark, ABSENT, ABSENT);
    } else if (relation->kind == EXPR_COMPARISON) {
        branch_on_comparison(g, relation, when, mark);
    } else if (relation->kind == EXPR_TEST) {
        const uint32_t value = value_of(g, relation, ABSENT);
        emit_comparison(g, when ? IS_UNEQUAL : IS_EQUAL, value, integer_constant(g, 0), mark);
    } else {
        assert(relation->kind == EXPR_AND || relation->kind == EXPR_OR);
        branch_on_junction(g, relation, when, mark);
    }
    g->level = level;
}
