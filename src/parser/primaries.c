/* The operands of expressions: numbers, names, built-in functions, choices and conditionals. */
#include "parser.h"
#include "sol/support/text.h"
#include "sol/tree/builtins.h"

const FollowSet INSIDE_BRACKETS = {{NULL}, true};

void index_builtins(Parser *p) {
    index_by_initial(BUILTINS, BUILTIN_COUNT, sizeof *BUILTINS, p->first_builtin);
}

void expect_closing(Parser *p, Token opening) {
    const bool was_panicking = p->is_panicking;
    if (!expect_token(p, opening.kind == TOKEN_OPEN ? TOKEN_CLOSE : TOKEN_CLOSE_BRACKET, "") &&
        !was_panicking)
        report_note(p->messages, opening.span, "it would close this");
}

/* In Atlas SOL an array literal looks like a random choice. For `discrete` it is read as a choice.
 */
static bool takes_array(const Parser *p, const Expr *owner) {
    return owner &&
           (is_builtin(owner, OP_INTERARRIVAL) || (is_builtin(owner, OP_DISCRETE) && !is_atlas(p)));
}

/* list = relation {, relation}, up to its closing token. `owner` is the choice or built-in. */
static Expr *parse_items(Parser *p, Token opening, Expr *owner) {
    Expr *choice = owner && owner->kind == EXPR_CHOICE ? owner : NULL;
    const FollowSet *outer = p->follow;
    Expr *first = NULL;
    if (!enter_nesting(p))
        return NULL;
    p->follow = &INSIDE_BRACKETS;
    next_token(p);
    if (takes_array(p, owner) && at_array_literal(p))
        first = parse_nameless_array(p);
    else if (choice || p->token.kind != TOKEN_CLOSE)
        first = parse_relation(p);
    for (Expr *last = first; last && accept_token(p, TOKEN_COMMA); last = last->next) {
        if (choice && last == first)
            choice->as.stream = next_stream(p);
        last->next = parse_relation(p);
    }
    p->follow = outer;
    p->nesting--;
    expect_closing(p, opening);
    return first;
}

Expr *parse_list(Parser *p, bool takes_subscripts) {
    const Token opening = p->token;
    if (opening.kind != TOKEN_OPEN && opening.kind != TOKEN_OPEN_BRACKET)
        return NULL;
    if (!is_atlas(p) && takes_subscripts != (opening.kind == TOKEN_OPEN_BRACKET))
        report_spelling(p, opening.span, takes_subscripts ? "[" : "(");
    return parse_items(p, opening, NULL);
}

Expr *parse_number(Parser *p, bool allows_exponent) {
    const uint32_t start = p->token.span.start;
    const Number number = lexer_number(&p->lexer, start, allows_exponent);
    move_to(p, number.end);
    Expr *expr = new_expr(p, number.is_too_large ? EXPR_ERROR : EXPR_NUMBER, start);
    expr->type = (uint8_t)number.type;
    expr->as.value = number.value;
    if (number.is_too_large)
        report_error(p->messages, expr->span, NULL, "this number is too large for %s",
                     number.type == TYPE_REAL ? "a real"
                                              : "an integer; add '.0' to make it a real");
    if (number.is_extension)
        note_extension(p, expr->span, "a number such as .5 or 1e6");
    return expr;
}

/* named = name [subscripts | arguments] */
static Expr *parse_name_and_list(Parser *p, NameMatch found, uint32_t start) {
    /* In Atlas a function and a scalar may share their name. */
    const bool is_call = found.name && found.name->spells & SPELLS_PROCEDURE &&
                         p->token.kind == TOKEN_OPEN && !is_array(found.symbol);
    Expr *expr = new_expr(p, found.symbol && !is_call ? EXPR_SYMBOL : EXPR_UNKNOWN, start);
    if (expr->kind == EXPR_SYMBOL)
        expr->as.symbol = found.symbol;
    else
        expr->as.name = found.name;
    expr->first = parse_list(p, is_array(found.symbol) || p->token.kind == TOKEN_OPEN_BRACKET);
    return finish_expr(p, expr);
}

Expr *parse_named(Parser *p, const char *what) {
    skip_line_ends(p);
    const uint32_t start = p->token.span.start;
    return parse_name_and_list(p, take_name(p, SPELLS_DATUM, what), start);
}

Expr *parse_target(Parser *p, bool is_call) {
    const uint32_t start = p->token.span.start;
    const NameMatch found =
        is_call ? take_name(p, SPELLS_PROCEDURE, "a procedure") : take_whole_name(p, SPELLS_DATUM);
    return parse_fields(p, parse_name_and_list(p, found, start));
}

static Expr *chain_of(Expr *call) {
    call->kind = EXPR_CHAIN;
    for (Expr *operand = call->first; operand; operand = operand->next) {
        operand->infix = call->operation;
        operand->infix_at = call->span.start;
    }
    return call;
}

/* builtin = word [( list )] */
static Expr *parse_builtin(Parser *p, const Builtin *builtin, uint32_t end) {
    const uint32_t start = p->token.span.start;
    if (builtin->is_extension)
        note_extension_word(p, (Span){start, end}, builtin->word);
    move_to(p, end);
    Expr *expr = new_builtin(p, builtin->opcode, start);
    if (builtin->has_arguments && p->token.kind == TOKEN_OPEN)
        expr->first = parse_items(p, p->token, expr);
    else if (p->token.kind == TOKEN_OPEN)
        refuse_parentheses(
            p, expr->span,
            builtin->opcode == OP_RANDOM
                ? ": alone it lies between 0 and 1; see also 'uniform(a, b)' and 'a:b'"
                : "");
    if (builtin->kind == EXPR_CHAIN)
        return finish_expr(p, expr->first ? chain_of(expr) : expr);
    expr->kind = (uint8_t)builtin->kind;
    if (builtin->kind == EXPR_NUMBER)
        expr->type = EXPR_TYPE_REFERENCE;
    else if (builtin->kind == EXPR_TRUTH)
        expr->as.value.integer = builtin->word[0] == 'T';
    return finish_expr(p, expr);
}

/* conditional = if relation then expression else (conditional | expression) */
static Expr *parse_conditional(Parser *p) {
    static const FollowSet before_then = {{"THEN"}, true};
    static const FollowSet before_else = {{"ELSE"}, true};
    Expr *conditional = new_expr(p, EXPR_CONDITIONAL, p->token.span.start);
    if (!enter_nesting(p))
        return finish_expr(p, conditional);
    Expr **slot = &conditional->first;
    for (uint32_t end;
         (end = at_word(p, "IF")) > 0 &&
         keyword_wins(p, end, find_known_name(p, SPELLS_DATUM | SPELLS_PROCEDURE), false);) {
        move_to(p, end);
        Expr *relation = *slot = parse_before(p, parse_relation, &before_then);
        expect_word(p, "THEN", "after the relation");
        relation->next = parse_before(p, parse_expression, &before_else);
        expect_word(p, "ELSE", "(a conditional expression needs both values)");
        skip_line_ends(p);
        slot = &relation->next->next;
    }
    *slot = parse_expression(p);
    p->nesting--;
    return finish_expr(p, conditional);
}

/* new = new process [( list )] */
static Expr *parse_new(Parser *p, uint32_t end) {
    Expr *expr = new_expr(p, EXPR_NEW, p->token.span.start);
    note_extension(p, (Span){expr->span.start, end}, "'new'");
    move_to(p, end);
    expr->as.name = take_name(p, SPELLS_PROCESS, "the name of a process").name;
    expr->first = parse_list(p, false);
    return finish_expr(p, expr);
}

/* Whether the words after `new` name a process. In SOL undeclared ones count too, so that the error
 * is about the process, unless `new ...` is a label before `.count`. */
static bool names_process(Parser *p, uint32_t offset, bool may_be_label) {
    const Token word = p->token;
    p->token = lexer_scan(&p->lexer, offset);
    const bool does = p->token.kind == TOKEN_WORD &&
                      ((!is_atlas(p) && !may_be_label) || find_known_name(p, SPELLS_PROCESS).name);
    p->token = word;
    return does;
}

/* Whether a built-in without arguments may end here. `TIME IS UP.count` is the count of a label. */
static bool may_end_builtin(Parser *p, uint32_t end) {
    return may_follow_name(p, end) || statement_may_follow(p, end) ||
           (clause_may_follow(p, end) && !find_counted_label(p).name);
}

static const Builtin *builtin_here(Parser *p, NameMatch found, uint32_t *end) {
    const char initial = text_upper(p->lexer.text[p->token.span.start]);
    for (const Builtin *builtin = &BUILTINS[p->first_builtin[(unsigned char)initial]];
         builtin < BUILTINS + BUILTIN_COUNT && builtin->word[0] == initial; builtin++) {
        if ((*end = at_word(p, builtin->word)) == 0)
            continue;
        const bool opens = lexer_scan(&p->lexer, *end).kind == TOKEN_OPEN;
        if (builtin->has_arguments ? !opens : !may_end_builtin(p, *end))
            continue;
        /* SOL subscripts use brackets, so before a `(` the word cannot be the variable. */
        if ((opens && !is_atlas(p) && found.symbol) ||
            keyword_wins(p, *end, found, builtin->is_extension))
            return builtin;
    }
    return NULL;
}

static Expr *parse_word(Parser *p) {
    const uint32_t start = p->token.span.start;
    NameMatch found = find_known_name(p, SPELLS_DATUM | SPELLS_PROCEDURE);
    uint32_t end = 0;
    const Builtin *builtin = builtin_here(p, found, &end);
    /* In older models, `ELAPSED.count` is the count of a label. */
    if (builtin && (opcode_format(builtin->opcode) < 3 || !find_counted_label(p).name))
        return parse_builtin(p, builtin, end);
    if ((end = at_word(p, "IF")) > 0 && keyword_wins(p, end, found, false))
        return parse_conditional(p);
    const NameMatch label =
        found.span.end < run_here(p)->end ? find_counted_label(p) : (NameMatch){0};
    if ((end = at_word(p, "NEW")) > 0 && keyword_wins(p, end, found, true) &&
        names_process(p, end, label.name != NULL))
        return parse_new(p, end);
    if (label.name)
        found = label;
    if (!found.name && at_closing_word(p)) {
        unexpected(p, "an expression", "");
        return new_expr(p, EXPR_ERROR, start);
    }
    if (found.name)
        accept_found(p, found);
    else
        found = take_name(p, SPELLS_DATUM | SPELLS_PROCEDURE, "an expression");
    return parse_name_and_list(p, found, start);
}

/* primary = number | named | builtin | conditional | new | field | ( list ) */
static Expr *parse_operand(Parser *p) {
    if (p->token.kind == TOKEN_NUMBER)
        return parse_number(p, true);
    if (p->token.kind == TOKEN_WORD)
        return parse_fields(p, parse_word(p));
    Expr *choice = new_expr(p, EXPR_CHOICE, p->token.span.start);
    if (p->token.kind == TOKEN_OPEN)
        choice->first = parse_items(p, p->token, choice);
    else if (p->token.kind == TOKEN_OPEN_BRACKET)
        syntax_error(p, p->token.span,
                     "a list cannot stand here: declare it as a parameter, and take its elements "
                     "by subscript");
    else
        unexpected(p, "an expression", "");
    return parse_fields(p, finish_expr(p, choice));
}

Expr *parse_primary(Parser *p) {
    skip_line_ends(p);
    Expr *operand = parse_operand(p);
    warn_if_percent_is_operator(p, operand);
    return operand;
}
