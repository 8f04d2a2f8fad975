/* The keywords that start statements; labels, assignments, calls and comments. */
#include <string.h>

#include "parser.h"
#include "sol/support/text.h"

static const Form FORMS[] = {{"ACCUMULATE", FORM_DECLARATION, OP_MOVE, NULL},
                             {"ACTIVATE", FORM_EXTENSION, OP_ACTIVATE_AT, parse_activate},
                             {"BEGIN", FORM_STATEMENT, OP_MOVE, parse_block},
                             {"CANCEL", FORM_STATEMENT, OP_CANCEL, parse_bare},
                             {"CLEAR", FORM_EXTENSION, OP_CLEAR, parse_request},
                             {"CODE", FORM_EXTENSION, OP_CODE, parse_bare},
                             {"COMMENT", FORM_OTHER, OP_MOVE, NULL},
                             {"DUMP", FORM_EXTENSION, OP_DUMP, parse_bare},
                             {"ELSE", FORM_OTHER, OP_MOVE, NULL},
                             {"END", FORM_OTHER, OP_MOVE, NULL},
                             {"ENTER", FORM_STATEMENT, OP_ENTER, parse_request},
                             {"FACILITY", FORM_DECLARATION, OP_MOVE, NULL},
                             {"FOR", FORM_EXTENSION, OP_MOVE, parse_for},
                             {"GO TO", FORM_STATEMENT, OP_JUMP, parse_go_to},
                             {"IF", FORM_STATEMENT, OP_MOVE, parse_if},
                             {"INTEGER", FORM_DECLARATION, OP_MOVE, NULL},
                             {"LEAVE", FORM_STATEMENT, OP_LEAVE, parse_request},
                             {"MONITOR", FORM_DECLARATION, OP_MOVE, NULL},
                             {"NEW TRANSACTION", FORM_STATEMENT, OP_SPAWN, parse_new_transaction},
                             {"OUTPUT", FORM_STATEMENT, OP_MOVE, parse_output},
                             {"PARAMETER", FORM_DECLARATION, OP_MOVE, NULL},
                             {"PASSIVATE", FORM_EXTENSION, OP_PASSIVATE, parse_passivate},
                             {"PROCEDURE", FORM_DECLARATION, OP_MOVE, NULL},
                             {"PROCESS", FORM_OTHER, OP_MOVE, NULL},
                             {"PUT", FORM_EXTENSION, OP_INTO, parse_put},
                             {"REACTIVATE", FORM_EXTENSION, OP_ACTIVATE_AT, parse_reactivate},
                             {"READ", FORM_STATEMENT, OP_READ, parse_transfer},
                             {"REAL", FORM_DECLARATION, OP_MOVE, NULL},
                             {"RELEASE", FORM_STATEMENT, OP_RELEASE, parse_request},
                             {"REMOVE", FORM_EXTENSION, OP_REMOVE, parse_remove},
                             {"REPORT", FORM_EXTENSION, OP_REPORT, parse_bare},
                             {"RESET", FORM_EXTENSION, OP_RESET, parse_bare},
                             {"SEIZE", FORM_STATEMENT, OP_SEIZE, parse_request},
                             {"SET", FORM_DECLARATION, OP_MOVE, NULL},
                             {"STOP", FORM_STATEMENT, OP_STOP, parse_bare},
                             {"STORE", FORM_DECLARATION, OP_MOVE, NULL},
                             {"TABLE", FORM_DECLARATION, OP_MOVE, NULL},
                             {"TABULATE", FORM_STATEMENT, OP_TABULATE, parse_tabulate},
                             {"TRACE", FORM_EXTENSION, OP_TRACE, parse_trace},
                             {"TRANSACTION", FORM_DECLARATION, OP_MOVE, NULL},
                             {"WAIT", FORM_STATEMENT, OP_WAIT, parse_wait},
                             {"WHILE", FORM_EXTENSION, OP_MOVE, parse_while},
                             {"WRITE", FORM_STATEMENT, OP_WRITE, parse_transfer}};

void index_forms(Parser *p) {
    index_by_initial(FORMS, COUNT_OF(FORMS), sizeof *FORMS, p->first_form);
}

const Form *form_at(const Parser *p, uint32_t offset) {
    const char initial = p->lexer.text[offset];
    for (const Form *form = &FORMS[p->first_form[(unsigned char)initial]];
         form < FORMS + COUNT_OF(FORMS) && form->word[0] == text_upper(initial); form++)
        if (lexer_match(&p->lexer, offset, form->word))
            return form;
    return NULL;
}

static const char *nearest_form(const char *word) {
    NearestName nearest = {.wanted = word};
    for (size_t i = 0; i < COUNT_OF(FORMS); i++)
        nearest_name_consider(&nearest, FORMS[i].word);
    return nearest.best;
}

Stmt *new_stmt(Parser *p, StmtKind kind, uint32_t start) {
    Stmt *stmt = arena_allocate(&p->tree->arena, 1, sizeof *stmt);
    stmt->kind = (uint8_t)kind;
    stmt->span = span_from(p, start);
    return stmt;
}

bool is_assignment_token(TokenKind kind) {
    return kind == TOKEN_ARROW || kind == TOKEN_LESS_MINUS || kind == TOKEN_EQUALS_SIGN;
}

bool accept_assignment(Parser *p) {
    if (!is_assignment_token(p->token.kind))
        return false;
    if (p->token.kind == TOKEN_EQUALS_SIGN && !is_atlas(p))
        report_error(p->messages, p->token.span, NOT_RECOGNISED,
                     "'=' compares in SOL; to assign, write '←', '<-' or ':='");
    advance(p);
    return true;
}

void report_unrecognised(Parser *p, Span words, const char *what) {
    Span first = {words.start, words.start};
    while (first.end < words.end && !lexer_ends_word(&p->lexer, first.end))
        first.end += (uint32_t)text_character_length(p->lexer.text + first.end, 4);
    p->scratch.length = 0;
    lexer_add_spelling(&p->lexer, first, &p->scratch);
    const char *word = buffer_text(&p->scratch);
    const char *keyword = nearest_form(word);
    Buffer spelling = {0};
    if (keyword)
        syntax_error(p, first, "'%s' starts no %s; did you mean '%s'?", word, what,
                     spell_keyword(p->lexer.dialect, keyword, &spelling));
    else
        syntax_error(p, first, "'%s' starts no %s", word, what);
    buffer_free(&spelling);
}

/* Whether a word that is no procedure's name was more likely meant as a keyword: `wiat 5`. */
static bool is_misspelt_statement(const Parser *p, const Expr *target) {
    if (target->kind != EXPR_UNKNOWN ||
        target->as.name->identity->spells_in_part & SPELLS_PROCEDURE)
        return false;
    const Span span = target->span;
    return (!at_separator(p) && !at_closing_word(p) && p->token.kind != TOKEN_CLOSE) ||
           (!target->first && (memchr(p->lexer.text + span.start, ' ', span.end - span.start) ||
                               nearest_form(target->as.name->letters)));
}

/* assignment = primary ← expression
 * call       = name [( list )] */
static Stmt *parse_assignment_or_call(Parser *p, Start start) {
    Stmt *stmt = new_stmt(p, STMT_ASSIGN, p->token.span.start);
    stmt->operands =
        start.is_declared ? parse_target(p, start.kind == START_CALL) : parse_primary(p);
    if (accept_assignment(p)) {
        stmt->operands->next = parse_expression(p);
        if (p->token.kind >= TOKEN_EQUAL && p->token.kind <= TOKEN_AT_LEAST)
            syntax_error(p, p->token.span, "a relation is no value: write 'if ... then 1 else 0'");
    } else if (is_misspelt_statement(p, stmt->operands)) {
        report_unrecognised(p, stmt->operands->span, "statement");
    } else if (stmt->operands->kind == EXPR_UNKNOWN) {
        stmt->kind = STMT_CALL;
    } else {
        expect_token(p, TOKEN_ARROW, "to make this an assignment");
    }
    stmt->span = span_from(p, stmt->span.start);
    return p->is_panicking ? NULL : stmt;
}

/* labelled = name : statement */
static Stmt *parse_labelled(Parser *p, Start start) {
    Stmt *stmt = new_stmt(p, STMT_LABEL, p->token.span.start);
    const Found found = take_whole_name(p, 0);
    if (!found.name)
        return NULL;
    if (start.kind == START_BAD_LABEL)
        report_error(p->messages, found.span, NOT_RECOGNISED,
                     "a label of several words cannot begin with a statement's keyword");
    if (p->token.kind != (is_atlas(p) ? TOKEN_CLOSE : TOKEN_COLON))
        report_spelling(p, p->token.span, is_atlas(p) ? ")" : ":");
    advance(p);
    stmt->span = found.span;
    stmt->operands = new_expr(p, EXPR_SYMBOL, found.span.start);
    stmt->operands->as.symbol = declare(p, found, SYMBOL_LABEL, "LABEL SET TWICE");
    skip_line_ends(p);
    stmt->body = parse_statement(p);
    return stmt;
}

Stmt *parse_form(Parser *p, const Form *form) {
    const Span word = {p->token.span.start, at_word(p, form->word)};
    const bool is_atlas_own = is_atlas(p) && (form->opcode == OP_DUMP || form->opcode == OP_CODE);
    if (form->kind == FORM_EXTENSION && p->is_strict && !is_atlas_own) {
        Buffer name = {0};
        buffer_add_char(&name, '\'');
        spell_keyword(DIALECT_SOL, form->word, &name);
        buffer_add_char(&name, '\'');
        note_extension(p, word, buffer_text(&name));
        buffer_free(&name);
    }
    move_to(p, word.end);
    Stmt *stmt = new_stmt(p, STMT_SIMPLE, word.start);
    stmt->opcode = (uint8_t)form->opcode;
    stmt = form->parse(p, stmt);
    if (stmt && stmt->kind == STMT_SIMPLE && !stmt->otherwise)
        stmt->span = span_from(p, word.start);
    return p->is_panicking && stmt && stmt->kind != STMT_BLOCK && stmt->kind != STMT_IF ? NULL
                                                                                        : stmt;
}

static Stmt *parse_started(Parser *p, Start start) {
    switch (start.kind) {
    case START_LABEL:
    case START_BAD_LABEL: return parse_labelled(p, start);
    case START_ASSIGNMENT:
    case START_CALL: return parse_assignment_or_call(p, start);
    case START_KEYWORD: break;
    default: return p->token.kind == TOKEN_OPEN ? parse_parenthesised(p) : NULL;
    }
    if (start.form->parse)
        return parse_form(p, start.form);
    if (start.form->kind == FORM_DECLARATION) {
        report_error(p->messages, (Span){p->token.span.start, at_word(p, start.form->word)},
                     NOT_RECOGNISED,
                     "declarations belong straight after the 'begin' of a process or procedure, "
                     "before its statements");
        parse_declaration(p);
    }
    return NULL;
}

/* statement = {comment} (labelled | assignment | call | keyword ... | ( statements ) | empty) */
Stmt *parse_statement(Parser *p) {
    Start start = classify_start(p);
    while (skip_comment(p, start))
        start = classify_start(p);
    if (!enter_nesting(p))
        return NULL;
    Stmt *stmt = parse_started(p, start);
    p->nesting--;
    return stmt;
}

/* comment = comment {any character} separator */
bool skip_comment(Parser *p, Start start) {
    if (!starts_with_word(start, "COMMENT"))
        return false;
    const Span word = {p->token.span.start, at_word(p, "COMMENT")};
    const uint32_t end = lexer_comment_end(&p->lexer, word.end);
    move_to(p, end);
    if (p->token.kind == TOKEN_END && !is_atlas(p)) {
        report_error(p->messages, word, NOT_RECOGNISED, "this comment is never closed by a ';'");
        p->has_reported_unclosed = true;
        p->tree->skipped += end - word.start;
    }
    if (at_separator(p))
        advance(p);
    skip_line_ends(p);
    return true;
}
