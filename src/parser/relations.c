/* Relations. A parenthesis may hold a relation or a value, so both are parsed by these rules, and
 * the checker tells them apart. */
#include <assert.h>

#include "parser.h"

STATIC_ASSERT(TOKEN_UNEQUAL - TOKEN_EQUAL == IS_UNEQUAL && TOKEN_LESS - TOKEN_EQUAL == IS_LESS &&
                  TOKEN_AT_MOST - TOKEN_EQUAL == IS_AT_MOST &&
                  TOKEN_GREATER - TOKEN_EQUAL == IS_GREATER &&
                  TOKEN_AT_LEAST - TOKEN_EQUAL == IS_AT_LEAST,
              comparisons_follow_their_tokens);

static bool is_comparison(TokenKind kind) {
    return kind >= TOKEN_LESS_MINUS && kind <= TOKEN_AT_LEAST;
}

static Comparison take_comparison(Parser *p) {
    assert(is_comparison(p->token.kind));
    const Token token = p->token;
    if (token.kind == TOKEN_LESS_MINUS) {
        const Span less = {token.span.start, token.span.start + 1};
        if (is_atlas(p))
            report_spelling(p, less, ".LT.");
        move_to(p, less.end);
        return IS_LESS;
    }
    if (token.kind == TOKEN_EQUALS_SIGN && is_atlas(p))
        report_spelling(p, token.span, ".EQ.");
    next_token(p);
    return token.kind == TOKEN_EQUALS_SIGN ? IS_EQUAL : (Comparison)(token.kind - TOKEN_EQUAL);
}

static const struct {
    const char *word, *in_sol, *in_atlas;
    Opcode opcode; /* the checker turns OCCUPANCY into CARDINAL for a set */
} TESTS[] = {{"BUSY", "busy", ".BUSY", OP_BUSY},
             {"FULL", "full", ".FULL", OP_FULL},
             {"EMPTY", "empty", ".EMPTY", OP_OCCUPANCY},
             {"IDLE", "idle", ".IDLE", OP_IDLE},
             {"TERMINATED", "terminated", ".TERMINATED", OP_TERMINATED},
             {"OPEN", "open", ".OPEN", OP_OPEN},
             {"SUSPENDED", "suspended", ".SUSPENDED", OP_SUSPENDED}};

TestWords match_test(const Parser *p) {
    const Lexer *lexer = &p->lexer;
    TestWords words = {.is_negated = p->token.kind == TOKEN_NOT};
    if (p->token.kind != TOKEN_WORD && p->token.kind != TOKEN_DOT && !words.is_negated)
        return words;
    words.is_dotted = lexer->text[p->token.span.start] == '.';
    uint32_t at = p->token.kind == TOKEN_WORD ? p->token.span.start
                                              : lexer_scan(lexer, p->token.span.end).span.start;
    const uint32_t after_not = words.is_negated ? 0 : lexer_match(lexer, at, "NOT");
    if (after_not > 0) {
        words.is_negated = true;
        at = lexer_scan(lexer, after_not).span.start;
    }
    while (words.test < COUNT_OF(TESTS) &&
           (words.end = lexer_match(lexer, at, TESTS[words.test].word)) == 0)
        words.test++;
    words.yields_to_locals = words.end > 0 && opcode_format(TESTS[words.test].opcode) >= 3;
    return words;
}

static Expr *negate(Parser *p, Expr *relation, uint32_t start) {
    Expr *negation = new_expr(p, EXPR_NOT, start);
    negation->first = relation;
    return finish_expr(p, negation);
}

/* test = primary [not] (busy | full | empty | idle | terminated | open | suspended) */
static Expr *parse_test(Parser *p, Expr *subject, TestWords words) {
    const Opcode opcode = TESTS[words.test].opcode;
    const Span span = {p->token.span.start, words.end};
    if (words.is_dotted != is_atlas(p))
        report_spelling(p, span,
                        is_atlas(p) ? TESTS[words.test].in_atlas : TESTS[words.test].in_sol);
    if (opcode != OP_BUSY && opcode != OP_FULL && opcode != OP_OCCUPANCY)
        note_extension_word(p, span, TESTS[words.test].word);
    move_to(p, words.end);
    Expr *test = new_expr(p, EXPR_TEST, subject->span.start);
    test->operation = (uint8_t)opcode;
    test->first = subject;
    return words.is_negated != (opcode == OP_OCCUPANCY) ? negate(p, test, test->span.start) : test;
}

/* kinship = expression is process */
static Expr *parse_kinship(Parser *p, Expr *subject) {
    const Span word = {p->token.span.start, at_word(p, "IS")};
    note_extension_word(p, word, "IS");
    move_to(p, word.end);
    if (!find_known_name(p, SPELLS_PROCESS).name &&
        (at_word(p, "NONE") || at_word(p, "NOT") || match_test(p).end > 0 ||
         p->token.kind != TOKEN_WORD || find_known_name(p, SPELLS_DATUM).name))
        syntax_error(p, word,
                     "'is' takes the name of a process, as in 'X is LORRY' or 'not X is LORRY'; "
                     "compare with '=' or '≠', and test as in 'F busy'");
    Expr *test = new_expr(p, EXPR_TEST, subject->span.start);
    test->operation = OP_IS;
    test->first = subject;
    test->as.name = take_name(p, SPELLS_PROCESS, "the name of a process").name;
    return finish_expr(p, test);
}

/* comparison = expression [(= | ≠ | < | ≤ | > | ≥) expression] | test | kinship */
static Expr *parse_comparison(Parser *p) {
    Expr *left = parse_expression(p);
    const TestWords words = match_test(p);
    if (words.end > 0)
        return parse_test(p, left, words);
    if (at_word(p, "IS"))
        return parse_kinship(p, left);
    if (p->token.kind == TOKEN_ARROW && p->follow && p->follow->words[0]) {
        report_spelling(p, p->token.span, token_spelling(TOKEN_EQUAL, p->lexer.dialect));
        p->token.kind = TOKEN_EQUAL;
        p->token.is_foreign = false;
    }
    if (!is_comparison(p->token.kind))
        return left;
    Expr *comparison = new_expr(p, EXPR_COMPARISON, left->span.start);
    comparison->operation = (uint8_t)take_comparison(p);
    comparison->first = left;
    left->next = parse_expression(p);
    if (is_comparison(p->token.kind))
        syntax_error(p, p->token.span, "comparisons do not chain: join two of them with '%s'",
                     token_spelling(TOKEN_AND, p->lexer.dialect));
    return finish_expr(p, comparison);
}

static bool accept_connective(Parser *p, TokenKind kind, const char *word) {
    if (p->token.kind != TOKEN_WORD)
        return p->token.kind == kind &&
               !(kind == TOKEN_AND && joins_requests(p, p->token.span.end)) &&
               accept_token(p, kind);
    const Lexer sol = {p->lexer.text, DIALECT_SOL};
    const uint32_t end = lexer_match(&sol, p->token.span.start, word);
    if (end == 0 || (kind == TOKEN_AND && joins_requests(p, end)) ||
        (kind == TOKEN_NOT &&
         !keyword_wins(p, end, find_known_name(p, SPELLS_DATUM | SPELLS_PROCEDURE), false)))
        return false;
    if (is_atlas(p))
        report_spelling(p, (Span){p->token.span.start, end}, token_spelling(kind, DIALECT_ATLAS));
    move_to(p, end);
    return true;
}

/* negation = ¬ negation | comparison */
static Expr *parse_negation(Parser *p) {
    skip_line_ends(p);
    const uint32_t start = p->token.span.start;
    if (!accept_connective(p, TOKEN_NOT, "NOT"))
        return parse_comparison(p);
    if (!enter_nesting(p))
        return new_expr(p, EXPR_ERROR, start);
    Expr *negation = negate(p, parse_negation(p), start);
    p->nesting--;
    return negation;
}

/* relation    = conjunction {∨ conjunction}
 * conjunction = negation {∧ negation} */
static Expr *parse_junction(Parser *p, ExprKind kind) {
    Expr *first = NULL;
    Expr *last = NULL;
    do {
        Expr *operand = kind == EXPR_OR ? parse_junction(p, EXPR_AND) : parse_negation(p);
        *(last ? &last->next : &first) = operand;
        last = operand;
    } while (kind == EXPR_OR ? accept_connective(p, TOKEN_OR, "OR")
                             : accept_connective(p, TOKEN_AND, "AND"));
    if (last == first)
        return first;
    Expr *junction = new_expr(p, kind, first->span.start);
    junction->first = first;
    return finish_expr(p, junction);
}

Expr *parse_relation(Parser *p) {
    return parse_junction(p, EXPR_OR);
}
