/* Statement lists, and the statements that hold other statements. */
#include <string.h>

#include "parser.h"

static bool at_list_end(Parser *p, bool is_parenthesised) {
    if (p->has_given_up || p->token.kind == TOKEN_END ||
        (is_parenthesised && p->token.kind == TOKEN_CLOSE))
        return true;
    if (!at_word(p, "END") && !at_word(p, "PROCESS"))
        return false;
    return classify_start(p).kind == START_KEYWORD;
}

void expect_separator(Parser *p, const char *after_what) {
    if (at_separator(p) || p->is_panicking)
        return;
    const Start start = classify_start(p);
    const bool is_on_new_line =
        memchr(p->lexer.text + p->previous_end, '\n', p->token.span.start - p->previous_end);
    if (start.kind == START_KEYWORD && is_atlas(p))
        return;
    if (start.kind == START_KEYWORD || start.is_declared ||
        (start.kind != START_NONE && is_on_new_line)) {
        if (!is_atlas(p))
            report_error(p->messages, (Span){p->previous_end, p->previous_end}, NOT_RECOGNISED,
                         "a ';' is missing after this %s", after_what);
    } else if (p->token.kind == TOKEN_CLOSE) {
        syntax_error(p, p->token.span, "this ')' closes nothing");
    } else {
        unexpected(p, is_atlas(p) ? "the end of the statement" : "';'", "");
    }
}

/* After a syntax error, an `else` most likely belongs to the `if` that was skipped. */
static void skip_stray_else(Parser *p, bool follows_error) {
    const uint32_t end = at_word(p, "ELSE");
    if (end == 0 || classify_start(p).kind != START_KEYWORD)
        return;
    if (!follows_error)
        report_error(p->messages, (Span){p->token.span.start, end}, NOT_RECOGNISED,
                     "this 'else' has no 'if'; there must be no '%s' before an 'else'",
                     token_spelling(TOKEN_SEPARATOR, p->lexer.dialect));
    move_to(p, end);
}

/* Reports `end if`, `end while` or `end for`, and gives the offset after it; else 0. */
static uint32_t refuse_named_end(Parser *p) {
    static const char *const words[] = {"IF", "WHILE", "FOR"};
    const uint32_t after_end = at_word(p, "END");
    const uint32_t start = lexer_scan(&p->lexer, after_end).span.start;
    for (size_t i = 0; i < COUNT_OF(words) && after_end > 0; i++) {
        const uint32_t end = lexer_match(&p->lexer, start, words[i]);
        const Token next = lexer_scan(&p->lexer, end);
        if (end > 0 && (next.kind == TOKEN_SEPARATOR || next.kind == TOKEN_LINE_END ||
                        lexer_match(&p->lexer, next.span.start, "END"))) {
            report_error(p->messages, (Span){p->token.span.start, end}, NOT_RECOGNISED,
                         "SOL has no 'end %.*s': 'then' and 'do' take one statement, or several "
                         "between 'begin' and a plain 'end'",
                         (int)(end - start), p->lexer.text + start);
            return end;
        }
    }
    return 0;
}

/* statements = statement {; statement} */
static Stmt *parse_statements(Parser *p, bool is_parenthesised) {
    const bool awaits_else = p->awaits_else;
    p->awaits_else = false;
    Stmt *first = NULL;
    Stmt **slot = &first;
    /* Recovery resumes after the `then` of a broken `if`, so its `else` may be two statements on.
     */
    for (unsigned since_error = 3;; since_error++) {
        while (at_separator(p))
            next_token(p);
        if (at_list_end(p, is_parenthesised))
            break;
        const uint32_t start = p->token.span.start;
        skip_stray_else(p, since_error <= 2);
        *slot = parse_statement(p);
        if (*slot)
            slot = &(*slot)->next;
        if (p->token.span.start == start && !p->is_panicking)
            unexpected(p, "a statement", "");
        if (!at_separator(p) && !at_list_end(p, is_parenthesised) && !at_word(p, "ELSE"))
            expect_separator(p, "statement");
        if (p->is_panicking) {
            recover(p, start);
            since_error = 0;
        }
    }
    p->awaits_else = awaits_else;
    return first;
}

/* The column of the first character on this offset's line. */
static uint32_t indentation_at(Parser *p, uint32_t offset) {
    const Span line = source_line(p->source, source_place(p->source, offset).line);
    return (uint32_t)strspn(p->lexer.text + line.start, " \t");
}

void report_unclosed_begin(Parser *p, Span begin) {
    if (p->has_reported_unclosed || p->has_given_up)
        return;
    p->has_reported_unclosed = true;
    const Span here =
        p->token.kind == TOKEN_END ? (Span){p->previous_end, p->previous_end} : p->token.span;
    const Span culprit = p->suspect_begin.end > 0 ? p->suspect_begin : begin;
    report_error(p->messages, here, NOT_RECOGNISED,
                 "an 'end' is missing for the 'begin' on line %u",
                 (unsigned)source_place(p->source, culprit.start).line);
    report_note(p->messages, culprit,
                p->suspect_begin.end > 0
                    ? "judging by the indentation, this 'begin' is never closed"
                    : "this 'begin' is never closed");
}

/* A missing `end` is noticed only at the end of an outer block. The likely culprit is the first
 * block whose `end` is indented less than its `begin`. */
static void close_block(Parser *p, Span begin) {
    const uint32_t at = p->token.span.start;
    if (!at_word(p, "END")) {
        report_unclosed_begin(p, begin);
        return;
    }
    const bool starts_line = memchr(p->lexer.text + p->previous_end, '\n', at - p->previous_end) ||
                             p->lexer.text[p->previous_end - 1] == '\n';
    if (starts_line && p->suspect_begin.end == 0 &&
        indentation_at(p, at) < indentation_at(p, begin.start))
        p->suspect_begin = begin;
    const uint32_t named_end = refuse_named_end(p);
    move_to(p, named_end > 0 ? named_end : at_word(p, "END"));
}

/* block = begin statements end */
Stmt *parse_block(Parser *p, Stmt *stmt) {
    const unsigned open_statements = p->open_statements;
    p->open_statements = 0;
    stmt->kind = STMT_BLOCK;
    stmt->body = parse_statements(p, false);
    /* Directly in a routine's body, `end if` is more likely stray than the end of that body. */
    for (uint32_t end; stmt == p->routine->definition->body && (end = refuse_named_end(p)) > 0;) {
        skip_to(p, p->token.span.start, end);
        parse_statements(p, false);
    }
    p->open_statements = open_statements;
    close_block(p, stmt->span);
    return stmt;
}

/* parenthesised = ( statements ) */
Stmt *parse_parenthesised(Parser *p) {
    const Span opening = p->token.span;
    Stmt *stmt = new_stmt(p, STMT_BLOCK, opening.start);
    next_token(p);
    const bool was_within_parentheses = p->is_within_parentheses;
    p->is_within_parentheses = true;
    p->open_statements++;
    stmt->body = parse_statements(p, true);
    p->is_within_parentheses = was_within_parentheses;
    p->open_statements--;
    if (!accept_token(p, TOKEN_CLOSE) && !p->has_given_up)
        report_error(p->messages, opening, NOT_RECOGNISED, "this '(' is never closed");
    return stmt;
}

/* body = begin {declaration ;} statements end | statement */
Stmt *parse_routine_body(Parser *p) {
    while (skip_comment(p, classify_start(p)))
        continue;
    if (!starts_with_word(classify_start(p), "BEGIN"))
        return parse_statement(p);
    const uint32_t begin = p->token.span.start;
    accept_word(p, "BEGIN");
    Stmt *block = p->routine->definition->body = new_stmt(p, STMT_BLOCK, begin);
    for (;;) {
        while (at_separator(p))
            next_token(p);
        const uint32_t offset = p->token.span.start;
        const Start start = classify_start(p);
        if (skip_comment(p, start))
            continue;
        if (start.kind != START_KEYWORD || start.keyword->kind != KEYWORD_DECLARATION)
            return parse_block(p, block);
        parse_declaration(p);
        if (!at_list_end(p, false))
            expect_separator(p, "declaration");
        if (p->is_panicking)
            recover(p, offset);
    }
}

Stmt *parse_substatement(Parser *p) {
    if (p->is_speculating) {
        start_panic(p);
        return NULL;
    }
    skip_line_ends(p);
    return parse_statement(p);
}

/* if = if relation then statement [else statement]; a row of `else if` does not count as nesting */
Stmt *parse_if(Parser *p, Stmt *stmt) {
    static const FollowSet before_then = {{"THEN"}, true};
    for (Stmt *arm = stmt;; arm = arm->otherwise) {
        arm->kind = STMT_IF;
        arm->operands = parse_before(p, parse_relation, &before_then);
        if (!expect_word(p, "THEN", "after the relation")) {
            arm->operands->kind = EXPR_ERROR;
            return stmt;
        }
        warn_if_empty_substatement(p, "then");
        const bool awaits_else = p->awaits_else;
        p->awaits_else = true;
        arm->body = parse_substatement(p);
        p->awaits_else = awaits_else;
        if (!accept_word_on_any_line(p, "ELSE"))
            return stmt;
        warn_if_empty_substatement(p, "else");
        skip_line_ends(p);
        if (!starts_with_word(classify_start(p), "IF")) {
            arm->otherwise = parse_statement(p);
            return stmt;
        }
        const uint32_t start = p->token.span.start;
        accept_word(p, "IF");
        arm->otherwise = new_stmt(p, STMT_IF, start);
    }
}

static const FollowSet BEFORE_DO = {{"DO"}, true};

/* while = while relation do statement */
Stmt *parse_while(Parser *p, Stmt *stmt) {
    stmt->kind = STMT_WHILE;
    stmt->operands = parse_before(p, parse_relation, &BEFORE_DO);
    expect_word(p, "DO", "after the relation");
    warn_if_empty_substatement(p, "do");
    stmt->body = parse_substatement(p);
    return stmt;
}

/* for = for variable ← expression step expression until expression do statement */
Stmt *parse_for(Parser *p, Stmt *stmt) {
    static const FollowSet before_step = {{"STEP", "UNTIL"}, true};
    static const FollowSet before_until = {{"UNTIL"}, true};
    stmt->kind = STMT_FOR;
    Expr *last = stmt->operands = parse_named(p, "the loop's variable");
    if (!accept_assignment(p))
        expect_token(p, TOKEN_ARROW, "after the loop's variable");
    last = last->next = parse_before(p, parse_expression, &before_step);
    expect_word(p, "STEP", "after the first value, as in '1 step 1 until N'");
    last = last->next = parse_before(p, parse_expression, &before_until);
    expect_word(p, "UNTIL", "after the step");
    last->next = parse_before(p, parse_expression, &BEFORE_DO);
    expect_word(p, "DO", "after the last value");
    warn_if_empty_substatement(p, "do");
    stmt->body = parse_substatement(p);
    return stmt;
}
