/* Arithmetic expressions. Operators of one rank make a flat chain, so that a long sum is no deep
 * tree. */
#include "parser.h"

Expr *new_expr(Parser *p, ExprKind kind, uint32_t start) {
    Expr *expr = arena_allocate(&p->tree->arena, 1, sizeof *expr);
    expr->kind = (uint8_t)kind;
    expr->span = span_from(p, start);
    return expr;
}

Expr *finish_expr(const Parser *p, Expr *expr) {
    expr->span = span_from(p, expr->span.start);
    if (p->is_panicking)
        expr->kind = EXPR_ERROR;
    return expr;
}

Expr *new_integer(Parser *p, int64_t value) {
    Expr *expr = new_expr(p, EXPR_NUMBER, p->previous_end);
    expr->as.value.integer = value;
    return expr;
}

uint32_t next_stream(Parser *p) {
    return p->routine && !p->is_speculating ? p->routine->definition->stream_count++ : 0;
}

Expr *new_builtin(Parser *p, Opcode opcode, uint32_t start) {
    Expr *expr = new_expr(p, EXPR_BUILTIN, start);
    expr->operation = (uint8_t)opcode;
    if (opcode_info[opcode].roles[1] == ROLE_STREAM)
        expr->as.stream = next_stream(p);
    return expr;
}

typedef enum { RANK_SUM, RANK_TERM, RANK_FACTOR } Rank;

/* The checker turns an opcode for integers into the one for reals where it must. */
static bool accept_operator(Parser *p, Rank rank, Opcode *opcode) {
    switch (p->token.kind) {
    case TOKEN_PLUS: *opcode = OP_ADD_INT; break;
    case TOKEN_MINUS: *opcode = OP_SUB_INT; break;
    case TOKEN_TIMES: *opcode = OP_MUL_INT; break;
    case TOKEN_SLASH: *opcode = OP_DIV_REAL; break;
    case TOKEN_DIV: *opcode = OP_DIV_INT; break;
    case TOKEN_POWER: *opcode = OP_POWER; break;
    case TOKEN_WORD:
        *opcode = at_word(p, "DIV") ? OP_DIV_INT : OP_MOD_INT;
        return rank == RANK_TERM && (accept_word(p, "DIV") || accept_word(p, "MOD"));
    default: return false;
    }
    const Rank own = *opcode == OP_POWER                              ? RANK_FACTOR
                     : *opcode == OP_ADD_INT || *opcode == OP_SUB_INT ? RANK_SUM
                                                                      : RANK_TERM;
    if (own == rank)
        next_token(p);
    return own == rank;
}

static Expr *parse_chain(Parser *p, Rank rank);

/* signed = (+ | -) operand, where the operand is a term at the start of a sum and else a factor */
static Expr *parse_signed(Parser *p, Rank rank) {
    const uint32_t start = p->token.span.start;
    const bool is_minus = p->token.kind == TOKEN_MINUS;
    if (!enter_nesting(p))
        return new_expr(p, EXPR_ERROR, start);
    next_token(p);
    Expr *operand = parse_chain(p, rank);
    p->nesting--;
    if (!is_minus)
        return operand;
    Expr *negation = new_builtin(p, OP_NEG_INT, start);
    negation->first = operand;
    return finish_expr(p, negation);
}

static bool at_sign(const Parser *p) {
    return p->token.kind == TOKEN_PLUS || p->token.kind == TOKEN_MINUS;
}

/* Makes `first` the start of a chain of this rank, if such an operator follows it. */
static Expr *continue_chain(Parser *p, Expr *first, Rank rank) {
    Expr *last = first;
    Opcode opcode;
    for (uint32_t at = p->token.span.start; accept_operator(p, rank, &opcode);
         at = p->token.span.start) {
        skip_line_ends(p);
        if (rank == RANK_FACTOR)
            last->next = at_sign(p) ? parse_signed(p, RANK_FACTOR) : parse_primary(p);
        else
            last->next = parse_chain(p, (Rank)(rank + 1));
        last = last->next;
        last->infix = (uint8_t)opcode;
        last->infix_at = at;
    }
    if (last == first)
        return first;
    Expr *chain = new_expr(p, EXPR_CHAIN, first->span.start);
    chain->first = first;
    return finish_expr(p, chain);
}

/* sum    = [+ | -] term {(+ | -) term}
 * term   = factor {(× | / | ÷ | mod) factor}
 * factor = primary {↑ primary} */
static Expr *parse_chain(Parser *p, Rank rank) {
    skip_line_ends(p);
    Expr *expr =
        at_sign(p) ? parse_signed(p, rank == RANK_SUM ? RANK_TERM : RANK_FACTOR) : parse_primary(p);
    for (int inner = RANK_FACTOR;
         inner >= (int)rank && (p->token.kind >= TOKEN_PLUS || p->token.kind == TOKEN_WORD);
         inner--)
        expr = continue_chain(p, expr, (Rank)inner);
    return expr;
}

/* expression = sum [: sum]; a conditional expression is parsed as a primary */
Expr *parse_expression(Parser *p) {
    Expr *low = parse_chain(p, RANK_SUM);
    if (!accept_token(p, TOKEN_COLON) && !accept_token(p, TOKEN_APOSTROPHE))
        return low;
    Expr *range = new_builtin(p, OP_RANGE, low->span.start);
    range->first = low;
    low->next = parse_chain(p, RANK_SUM);
    return finish_expr(p, range);
}

Expr *parse_before(Parser *p, Expr *(*rule)(Parser *), const FollowSet *follow) {
    const FollowSet *outer = p->follow;
    p->follow = follow;
    Expr *expr = rule(p);
    p->follow = outer;
    return expr;
}

Expr *parse_value(Parser *p) {
    Expr *value = parse_expression(p);
    if (p->token.kind >= TOKEN_EQUAL && p->token.kind <= TOKEN_AT_LEAST)
        syntax_error(p, p->token.span, "a relation is no value: write 'if ... then 1 else 0'");
    return value;
}
