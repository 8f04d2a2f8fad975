/* Array literals, the capacities of stores and the limits of tables, as declarations give them. */
#include <inttypes.h>

#include "parser.h"

/* In Atlas, `(5)` is a number: it takes a comma to make a list, in it or in its first row. */
static bool opens_list(const Parser *p, Token opening) {
    if (opening.kind != TOKEN_OPEN || !is_atlas(p))
        return opening.kind == TOKEN_OPEN_BRACKET;
    Token token = lexer_skim(&p->lexer, opening.span.end);
    while (token.kind == TOKEN_LINE_END)
        token = lexer_skim(&p->lexer, token.span.end);
    unsigned deepest_comma = token.kind == TOKEN_OPEN ? 2 : 1;
    for (unsigned depth = 1; depth > 0 && token.kind != TOKEN_END && token.kind != TOKEN_SEPARATOR;
         token = lexer_skim(&p->lexer, token.span.end)) {
        if (token.kind == TOKEN_COMMA && depth <= deepest_comma)
            return true;
        depth += token.kind == TOKEN_OPEN;
        if (token.kind == TOKEN_CLOSE && --depth == 1)
            deepest_comma = 1;
    }
    return false;
}

bool at_array_literal(Parser *p) {
    skip_line_ends(p);
    return opens_list(p, p->token);
}

typedef struct {
    Expr **slot;     /* for the next element */
    int64_t columns; /* 0 until a row has been read */
} ArrayLiteral;

/* Gives the number of items, which are elements or rows. */
static int64_t parse_bracketed(Parser *p, ArrayLiteral *literal, bool is_row) {
    const Token opening = p->token;
    const FollowSet *outer = p->follow;
    int64_t count = 0;
    p->follow = &INSIDE_BRACKETS;
    next_token(p);
    do {
        if (count > 0 && (p->token.kind == TOKEN_CLOSE || p->token.kind == TOKEN_CLOSE_BRACKET))
            break;
        const uint32_t start = p->token.span.start;
        const bool opens_row = at_array_literal(p);
        if (opens_row && is_row) {
            syntax_error(p, p->token.span, "an array can have at most two dimensions");
        } else if (!is_row && count > 0 && opens_row != (literal->columns > 0)) {
            syntax_error(p, p->token.span, "a list holds either numbers or rows, not both");
        } else if (opens_row) {
            const int64_t columns = parse_bracketed(p, literal, true);
            if (count == 0)
                literal->columns = columns;
            else if (columns != literal->columns && !p->is_panicking)
                report_error(p->messages, span_from(p, start), NULL,
                             "every row must be as long as the first, which has %" PRId64
                             ", but this has %" PRId64,
                             literal->columns, columns);
        } else {
            *literal->slot = parse_expression(p);
            literal->slot = &(*literal->slot)->next;
        }
        count++;
    } while (accept_token(p, TOKEN_COMMA));
    p->follow = outer;
    expect_closing(p, opening);
    return count;
}

/* array = [ expression {, expression} [,] ] | [ array {, array} [,] ] */
Declaration parse_array_literal(Parser *p) {
    Declaration array = {.storage = STORAGE_PARAMETER,
                         .values = new_expr(p, EXPR_LIST, p->token.span.start)};
    ArrayLiteral literal = {&array.values->first, 0};
    note_extension(p, p->token.span, "a list of values");
    array.bounds = new_integer(p, parse_bracketed(p, &literal, false));
    if (literal.columns > 0)
        array.bounds->next = new_integer(p, literal.columns);
    finish_expr(p, array.values);
    return array;
}

Expr *parse_nameless_array(Parser *p) {
    Expr *expr = new_expr(p, EXPR_SYMBOL, p->token.span.start);
    Declaration *declaration = arena_allocate(&p->tree->arena, 1, sizeof *declaration);
    *declaration = parse_array_literal(p);
    expr->as.symbol = arena_allocate(&p->tree->arena, 1, sizeof *expr->as.symbol);
    *expr->as.symbol = (Symbol){.kind = SYMBOL_VARIABLE,
                                .spelling = "",
                                .span = declaration->values->span,
                                .declaration = declaration,
                                .is_used = true};
    if (!p->is_speculating)
        symbol_enter(p->tree, expr->as.symbol, true);
    return finish_expr(p, expr);
}

/* The longest parameter's name here that leaves words over for the store's own name. */
static Expr *parse_capacity_name(Parser *p) {
    WordRun run;
    lexer_run(&p->lexer, p->token.span.start, &run);
    for (uint32_t length = run.first_line_length - 1; length > 0; length--) {
        Name *name = run.ends[length] > 0 ? name_find(p->tree, run.letters, length) : NULL;
        Symbol *symbol = name && name->spells & SPELLS_DATUM
                             ? symbol_visible(p->tree, p->routine, NAMESPACE_DATA, name)
                             : NULL;
        if (symbol && symbol->kind == SYMBOL_VARIABLE) {
            Expr *capacity = new_expr(p, EXPR_SYMBOL, p->token.span.start);
            capacity->as.symbol = symbol;
            accept_found(p, (NameMatch){name, symbol, {capacity->span.start, run.ends[length]}});
            return finish_expr(p, capacity);
        }
    }
    return NULL;
}

/* capacity = constant | parameter | ( expression ) | array */
Expr *parse_capacity(Parser *p) {
    Expr *capacity = NULL;
    if (p->token.kind == TOKEN_NUMBER) {
        capacity = parse_number(p, false);
        if (capacity->as.value.integer == 0)
            note_extension(p, capacity->span, "a capacity of 0");
    } else if (at_array_literal(p)) {
        capacity = parse_nameless_array(p);
    } else if (p->token.kind == TOKEN_OPEN) {
        capacity = parse_primary(p);
        note_extension(p, capacity->span, "an expression as a capacity");
    } else if (p->token.kind == TOKEN_WORD) {
        capacity = parse_capacity_name(p);
    }
    if (capacity)
        return capacity;
    if (p->token.kind == TOKEN_WORD)
        report_error(p->messages, lexer_skim(&p->lexer, p->token.span.start).span, NOT_RECOGNISED,
                     "a store needs its capacity before its name, as in 'store 10 QUEUE'");
    else
        unexpected(p, "the capacity of the store", "");
    return new_expr(p, EXPR_ERROR, p->token.span.start);
}

static Expr *parse_limit(Parser *p, const FollowSet *follow) {
    Expr *limit = parse_before(p, parse_expression, follow);
    const Expr *number =
        limit->kind == EXPR_BUILTIN && limit->operation == OP_NEG_INT ? limit->first : limit;
    if (number->kind != EXPR_NUMBER && number->kind != EXPR_ERROR)
        note_extension(p, limit->span, "an expression as a table's limit");
    return limit;
}

/* limits = ( expression step expression until expression ) */
Expr *parse_limits(Parser *p) {
    static const FollowSet before_step = {{"STEP"}, true};
    static const FollowSet before_until = {{"UNTIL"}, true};
    expect_token(p, TOKEN_OPEN, "and the limits of the table");
    Expr *start = parse_limit(p, &before_step);
    expect_word(p, "STEP", "after the first limit");
    start->next = parse_limit(p, &before_until);
    expect_word(p, "UNTIL", "after the step");
    start->next->next = parse_limit(p, &INSIDE_BRACKETS);
    expect_token(p, TOKEN_CLOSE, "after the last limit");
    return start;
}
