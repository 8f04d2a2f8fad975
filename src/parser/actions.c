/* The statements that act on the simulation, and `output`. Most become one opcode, with their
 * operands in the order of its roles. Each rule starts after the statement's keyword. */
#include "start.h"

const FollowSet BEFORE_WITHIN = {{"WITHIN"}, false};

Stmt *parse_bare(Parser *p, Stmt *stmt) {
    if (p->token.kind == TOKEN_OPEN)
        refuse_parentheses(p, stmt->span, "");
    return stmt;
}

static Expr *parse_label(Parser *p) {
    skip_line_ends(p);
    Expr *label = new_expr(p, EXPR_UNKNOWN, p->token.span.start);
    label->as.name = take_name(p, SPELLS_LABEL, "a label").name;
    return finish_expr(p, label);
}

/* go to label | go to ( label {, label} ) , expression */
Stmt *parse_go_to(Parser *p, Stmt *stmt) {
    skip_line_ends(p);
    if (!accept_token(p, TOKEN_OPEN)) {
        stmt->operands = parse_label(p);
        return stmt;
    }
    Expr *labels = NULL;
    Expr **slot = &labels;
    do {
        *slot = parse_label(p);
        slot = &(*slot)->next;
        skip_line_ends(p);
    } while (accept_token(p, TOKEN_COMMA));
    expect_token(p, TOKEN_CLOSE, "after the labels");
    skip_line_ends(p);
    expect_token(p, TOKEN_COMMA, "and the number of the label to go to");
    stmt->opcode = OP_SWITCH;
    stmt->operands = parse_expression(p);
    stmt->operands->next = labels;
    return stmt;
}

/* new transaction to label */
Stmt *parse_new_transaction(Parser *p, Stmt *stmt) {
    expect_word(p, "TO", "after 'new transaction'");
    stmt->operands = parse_label(p);
    return stmt;
}

/* time-out = [within expression otherwise statement] */
Stmt *parse_time_out(Parser *p, Stmt *stmt) {
    static const FollowSet before_otherwise = {{"OTHERWISE"}, true};
    const uint32_t start = p->token.span.start;
    if (!accept_word_on_any_line(p, "WITHIN"))
        return stmt;
    note_extension(p, span_from(p, start), "'within'");
    stmt->time_out = parse_before(p, parse_expression, &before_otherwise);
    expect_word(p, "OTHERWISE", "and what to do when the time is up");
    stmt->otherwise = parse_substatement(p);
    return stmt;
}

bool accept_leading_word(Parser *p, const char *word, bool is_extension) {
    const uint32_t end = at_word(p, word);
    if (end == 0 ||
        !keyword_wins(p, end, find_known_name(p, SPELLS_DATUM | SPELLS_PROCEDURE), is_extension))
        return false;
    move_to(p, end);
    return true;
}

static Stmt *act_on_current(Parser *p, Stmt *stmt, Opcode opcode, Expr **slot) {
    stmt->opcode = (uint8_t)opcode;
    *slot = new_builtin(p, OP_CURRENT, stmt->span.start);
    return stmt;
}

/* wait expression [during calendar] | wait until relation time-out | wait in set */
Stmt *parse_wait(Parser *p, Stmt *stmt) {
    static const char *const clause_words[] = {"DURING", NULL};
    skip_line_ends(p);
    if (accept_leading_word(p, "UNTIL", false)) {
        stmt->kind = STMT_UNTIL;
        stmt->operands = parse_before(p, parse_relation, &BEFORE_WITHIN);
        return parse_time_out(p, stmt);
    }
    if (accept_leading_word(p, "IN", true)) {
        note_extension(p, span_from(p, stmt->span.start), "'wait in'");
        stmt->operands = parse_named(p, "the name of a set");
        stmt->body = new_stmt(p, STMT_SIMPLE, stmt->span.start);
        act_on_current(p, stmt->body, OP_PASSIVATE, &stmt->body->operands);
        return act_on_current(p, stmt, OP_INTO, &stmt->operands->next);
    }
    p->clause_words = clause_words;
    stmt->operands = parse_expression(p);
    p->clause_words = NULL;
    stmt->operands->next = parse_during(p);
    stmt->opcode = stmt->operands->next ? OP_WAIT_DURING : OP_WAIT;
    return stmt;
}

/* tabulate expression in named */
Stmt *parse_tabulate(Parser *p, Stmt *stmt) {
    static const FollowSet before_in = {{"IN"}, true};
    Expr *value = parse_before(p, parse_expression, &before_in);
    expect_word(p, "IN", "and a table");
    stmt->operands = parse_named(p, "the name of a table");
    stmt->operands->next = value;
    return stmt;
}

/* Whether the label here is followed by `at`. In Atlas SOL, where only eight characters count, the
 * words may also be another spelling of a label. */
static bool at_label_with_moment(Parser *p) {
    const NameMatch whole = find_known_name(p, SPELLS_LABEL);
    return p->token.kind == TOKEN_WORD && (!whole.name || ends_in_declared_name(p, run_here(p)));
}

/* The rest of `read constant to label [at name]`. The local follows the label as an operand. */
static void parse_start_of_rows(Parser *p, Stmt *stmt) {
    static const FollowSet before_at = {{"AT"}, false};
    expect_word(p, "TO", "and the label at which the new transaction starts");
    skip_line_ends(p);
    stmt->operands = parse_before(p, parse_label, at_label_with_moment(p) ? &before_at : NULL);
    const uint32_t start = p->token.span.start;
    if (!accept_word(p, "AT"))
        return;
    note_extension(p, span_from(p, start), "'read ... at'");
    stmt->operands->next = parse_expression(p);
}

/* read constant to label [at name] | write constant */
Stmt *parse_transfer(Parser *p, Stmt *stmt) {
    skip_line_ends(p);
    if (p->token.kind != TOKEN_NUMBER) {
        unexpected(p, "the number of a unit", "");
        return stmt;
    }
    const Expr *unit = parse_number(p, false);
    if (unit->kind == EXPR_NUMBER &&
        (unit->type != EXPR_TYPE_INTEGER || unit->as.value.integer > MAX_UNIT_NUMBER))
        report_error(p->messages, unit->span, NULL, "a unit is a whole number from 0 to %d",
                     MAX_UNIT_NUMBER);
    stmt->immediate = (uint32_t)unit->as.value.integer;
    if (stmt->opcode == OP_READ)
        parse_start_of_rows(p, stmt);
    return stmt;
}

/* trace (on | off) */
Stmt *parse_trace(Parser *p, Stmt *stmt) {
    stmt->immediate = accept_word(p, "ON");
    if (!stmt->immediate && !accept_word(p, "OFF"))
        unexpected(p, "'on' or 'off'", "after 'trace'");
    return stmt;
}

/* activate expression [(at | delay) expression [prior] | (before | after) expression] */
Stmt *parse_activate(Parser *p, Stmt *stmt) {
    static const FollowSet before_timing = {{"AT", "DELAY", "BEFORE", "AFTER"}, false};
    static const FollowSet before_prior = {{"PRIOR"}, false};
    Expr *subject = stmt->operands = parse_before(p, parse_expression, &before_timing);
    const bool is_before = accept_word(p, "BEFORE");
    const bool is_delay = !is_before && accept_word(p, "DELAY");
    if (is_before || (!is_delay && accept_word(p, "AFTER"))) {
        stmt->opcode = OP_ACTIVATE_BY;
        stmt->immediate |= is_before ? MANNER_PRIOR : 0;
        subject->next = parse_expression(p);
    } else if (is_delay || accept_word(p, "AT")) {
        subject->next = parse_before(p, parse_expression, &before_prior);
        stmt->immediate |=
            (is_delay ? MANNER_RELATIVE : 0U) | (accept_word(p, "PRIOR") ? MANNER_PRIOR : 0U);
    } else {
        subject->next = new_integer(p, 0);
        stmt->immediate |= MANNER_RELATIVE | MANNER_PRIOR;
    }
    return stmt;
}

Stmt *parse_reactivate(Parser *p, Stmt *stmt) {
    stmt->immediate = MANNER_REACTIVATE;
    return parse_activate(p, stmt);
}

/* passivate [expression] */
Stmt *parse_passivate(Parser *p, Stmt *stmt) {
    const bool has_operand =
        p->token.kind == TOKEN_OPEN ||
        (p->token.kind == TOKEN_WORD &&
         (find_known_name(p, SPELLS_DATUM).name || !keyword_at(p, p->token.span.start)));
    if (!has_operand)
        return act_on_current(p, stmt, OP_PASSIVATE, &stmt->operands);
    stmt->operands = parse_expression(p);
    return stmt;
}

/* remove expression */
Stmt *parse_remove(Parser *p, Stmt *stmt) {
    stmt->operands = parse_expression(p);
    return stmt;
}

/* put expression (into named | before expression | after expression) */
Stmt *parse_put(Parser *p, Stmt *stmt) {
    static const FollowSet before_place = {{"INTO", "BEFORE", "AFTER"}, true};
    Expr *member = parse_before(p, parse_expression, &before_place);
    if (at_word(p, "BEFORE") || at_word(p, "AFTER")) {
        stmt->opcode = at_word(p, "BEFORE") ? OP_PRECEDE : OP_FOLLOW;
        accept_word(p, stmt->opcode == OP_PRECEDE ? "BEFORE" : "AFTER");
        stmt->operands = member;
        member->next = parse_expression(p);
        return stmt;
    }
    expect_word(p, "INTO", "(or 'before' or 'after')");
    stmt->operands = parse_named(p, "the name of a set");
    stmt->operands->next = member;
    return stmt;
}

/* divert expression to label */
Stmt *parse_divert(Parser *p, Stmt *stmt) {
    static const FollowSet before_to = {{"TO"}, true};
    stmt->operands = parse_before(p, parse_expression, &before_to);
    expect_word(p, "TO", "and the label at which it goes on");
    stmt->operands->next = parse_label(p);
    return stmt;
}

static bool starts_string(TokenKind kind) {
    return kind == TOKEN_QUOTE || kind == TOKEN_APOSTROPHE;
}

bool at_string(Parser *p) {
    /* In Atlas `#` is a separator, but here it can only be SOL's way to open a string. */
    if (p->lexer.text[p->token.span.start] == '#' && p->token.kind == TOKEN_SEPARATOR)
        p->token = (Token){p->token.span, TOKEN_QUOTE, true, false};
    return starts_string(p->token.kind);
}

Expr *parse_string(Parser *p) {
    const Token opening = p->token;
    Expr *text = new_expr(p, EXPR_TEXT, opening.span.start);
    p->scratch.length = 0;
    const uint32_t end = lexer_string(&p->lexer, opening, &p->scratch);
    if (end == 0) {
        syntax_error(p, opening.span, "the string that opens here is never closed");
        p->panic_offset = opening.span.end;
        return finish_expr(p, text);
    }
    if (opening.is_foreign)
        report_spelling(p, (Span){opening.span.start, end},
                        token_spelling(TOKEN_QUOTE, p->lexer.dialect));
    text->as.text = arena_copy_text(&p->tree->arena, p->scratch.bytes, p->scratch.length);
    move_to(p, end);
    return finish_expr(p, text);
}

/* carriage = line | double | page */
static Expr *parse_carriage(Parser *p) {
    static const char *const words[] = {
        [BREAK_LINE] = "LINE", [BREAK_DOUBLE] = "DOUBLE", [BREAK_PAGE] = "PAGE"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const uint32_t end = at_word(p, words[i]);
        if (end == 0)
            continue;
        const NameMatch found = find_known_name(p, SPELLS_DATUM | SPELLS_PROCEDURE);
        const TokenKind next = lexer_scan(&p->lexer, end).kind;
        const bool is_variable = found.symbol && found.symbol->kind == SYMBOL_VARIABLE;
        /* In Atlas, `LINE'9` is a random range if LINE is a variable. */
        const bool must_be_keyword = starts_string(next) && !(is_variable && is_atlas(p));
        const bool must_be_name = found.name && next >= TOKEN_TIMES;
        if (must_be_keyword ||
            (!must_be_name && next != TOKEN_OPEN_BRACKET && keyword_wins(p, end, found, false))) {
            Expr *carriage = new_expr(p, EXPR_BREAK, p->token.span.start);
            carriage->operation = (uint8_t)i;
            move_to(p, end);
            return finish_expr(p, carriage);
        }
    }
    return NULL;
}

static bool at_item_end(Parser *p) {
    return at_separator(p) || p->token.kind == TOKEN_COMMA || p->token.kind == TOKEN_CLOSE ||
           p->token.kind == TOKEN_END ||
           (at_closing_word(p) && !find_known_name(p, SPELLS_DATUM).name);
}

/* output = output item {, item}
 * item   = [carriage] (string | expression) | carriage */
Stmt *parse_output(Parser *p, Stmt *stmt) {
    stmt->kind = STMT_OUTPUT;
    Expr **slot = &stmt->operands;
    do {
        skip_line_ends(p);
        Expr *carriage = parse_carriage(p);
        if (carriage) {
            *slot = carriage;
            slot = &carriage->next;
        }
        if (carriage && at_item_end(p))
            continue;
        *slot = at_string(p) ? parse_string(p) : parse_expression(p);
        slot = &(*slot)->next;
        if (starts_string(p->token.kind))
            unexpected(p, "','", "between the items of an output statement");
    } while (accept_token(p, TOKEN_COMMA));
    const Expr *first = stmt->operands;
    if (!first->next && first->kind == EXPR_CHOICE && first->first->next)
        report_extra_warning(p->messages, first->span,
                             "this prints one of these values, chosen at random; take the "
                             "parentheses out to print all, or double them if that is meant");
    return stmt;
}
