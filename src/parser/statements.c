/* The keywords that start statements; labels, assignments, calls and comments. */
#include <string.h>

#include "parser.h"
#include "sol/support/text.h"
#include "sol/tree/habits.h"

static const Keyword KEYWORDS[] = {
    {"ACCUMULATE", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"ACTIVATE", KEYWORD_EXTENSION, OP_ACTIVATE_AT, parse_activate},
    {"BEGIN", KEYWORD_STATEMENT, OP_MOVE, parse_block},
    {"CANCEL", KEYWORD_STATEMENT, OP_CANCEL, parse_bare},
    {"CLEAR", KEYWORD_EXTENSION, OP_CLEAR, parse_entity_statement},
    {"CODE", KEYWORD_EXTENSION, OP_CODE, parse_bare},
    {"COMMENT", KEYWORD_OTHER, OP_MOVE, NULL},
    {"DUMP", KEYWORD_EXTENSION, OP_DUMP, parse_bare},
    {"ELSE", KEYWORD_OTHER, OP_MOVE, NULL},
    {"END", KEYWORD_OTHER, OP_MOVE, NULL},
    {"ENTER", KEYWORD_STATEMENT, OP_ENTER, parse_request},
    {"FACILITY", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"FOR", KEYWORD_EXTENSION, OP_MOVE, parse_for},
    {"GO TO", KEYWORD_STATEMENT, OP_JUMP, parse_go_to},
    {"IF", KEYWORD_STATEMENT, OP_MOVE, parse_if},
    {"INTEGER", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"LEAVE", KEYWORD_STATEMENT, OP_LEAVE, parse_entity_statement},
    {"MONITOR", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"NEW TRANSACTION", KEYWORD_STATEMENT, OP_SPAWN, parse_new_transaction},
    {"OUTPUT", KEYWORD_STATEMENT, OP_MOVE, parse_output},
    {"PARAMETER", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"PASSIVATE", KEYWORD_EXTENSION, OP_PASSIVATE, parse_passivate},
    {"PROCEDURE", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"PROCESS", KEYWORD_OTHER, OP_MOVE, NULL},
    {"PUT", KEYWORD_EXTENSION, OP_INTO, parse_put},
    {"REACTIVATE", KEYWORD_EXTENSION, OP_ACTIVATE_AT, parse_reactivate},
    {"READ", KEYWORD_STATEMENT, OP_READ, parse_transfer},
    {"REAL", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"RELEASE", KEYWORD_STATEMENT, OP_RELEASE, parse_entity_statement},
    {"REMOVE", KEYWORD_EXTENSION, OP_REMOVE, parse_remove},
    {"REPORT", KEYWORD_EXTENSION, OP_REPORT, parse_bare},
    {"RESET", KEYWORD_EXTENSION, OP_RESET, parse_bare},
    {"SEIZE", KEYWORD_STATEMENT, OP_SEIZE, parse_request},
    {"SET", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"STOP", KEYWORD_STATEMENT, OP_STOP, parse_bare},
    {"STORE", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"TABLE", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"TABULATE", KEYWORD_STATEMENT, OP_TABULATE, parse_tabulate},
    {"TRACE", KEYWORD_EXTENSION, OP_TRACE, parse_trace},
    {"TRANSACTION", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"WAIT", KEYWORD_STATEMENT, OP_WAIT, parse_wait},
    {"WHILE", KEYWORD_EXTENSION, OP_MOVE, parse_while},
    {"WRITE", KEYWORD_STATEMENT, OP_WRITE, parse_transfer}};

/* KEYWORDS also decide where a name ends, so adding to them would change how existing models parse.
 * A soft keyword counts only at the start of a statement that cannot be read otherwise. New
 * keywords go here. */
static const Keyword SOFT_KEYWORDS[] = {
    {"CALENDAR", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"CATEGORY", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"DIVERT", KEYWORD_EXTENSION, OP_DIVERT, parse_divert},
    {"FIGURE", KEYWORD_DECLARATION, OP_MOVE, NULL},
    {"FIND", KEYWORD_EXTENSION, OP_MOVE, parse_find},
    {"RESUME", KEYWORD_EXTENSION, OP_RESUME, parse_entity_statement},
    {"SUSPEND", KEYWORD_EXTENSION, OP_SUSPEND, parse_entity_statement},
    {"TIME IN", KEYWORD_DECLARATION, OP_MOVE, NULL}};

static const Keyword *soft_keyword_at(const Parser *p, uint32_t offset) {
    for (size_t i = 0; i < COUNT_OF(SOFT_KEYWORDS); i++)
        if (lexer_match(&p->lexer, offset, SOFT_KEYWORDS[i].word))
            return &SOFT_KEYWORDS[i];
    return NULL;
}

const Keyword *any_keyword_at(const Parser *p, uint32_t offset) {
    const Keyword *keyword = keyword_at(p, offset);
    return keyword ? keyword : soft_keyword_at(p, offset);
}

void index_keywords(Parser *p) {
    index_by_initial(KEYWORDS, COUNT_OF(KEYWORDS), sizeof *KEYWORDS, p->first_keyword);
}

const Keyword *keyword_at(const Parser *p, uint32_t offset) {
    const char initial = p->lexer.text[offset];
    for (const Keyword *keyword = &KEYWORDS[p->first_keyword[(unsigned char)initial]];
         keyword < KEYWORDS + COUNT_OF(KEYWORDS) && keyword->word[0] == text_upper(initial);
         keyword++)
        if (lexer_match(&p->lexer, offset, keyword->word))
            return keyword;
    return NULL;
}

static const char *nearest_keyword(const char *word) {
    NearestName nearest = {.wanted = word};
    for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++)
        nearest_name_consider(&nearest, KEYWORDS[i].word);
    for (size_t i = 0; i < COUNT_OF(SOFT_KEYWORDS); i++)
        nearest_name_consider(&nearest, SOFT_KEYWORDS[i].word);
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
    next_token(p);
    return true;
}

void report_unrecognised(Parser *p, Span words, const char *what) {
    Span first = {words.start, words.start};
    while (first.end < words.end && !lexer_ends_word(&p->lexer, first.end))
        first.end += (uint32_t)text_character_length(p->lexer.text + first.end, 4);
    p->scratch.length = 0;
    lexer_add_spelling(&p->lexer, first, &p->scratch);
    const char *word = buffer_text(&p->scratch);
    const char *keyword = nearest_keyword(word);
    const char *cure = habit_cure(word, strlen(word));
    Buffer spelling = {0};
    if (cure)
        syntax_error(p, first, NO_SUCH_WORD, (int)strlen(word), word, cure);
    else if (is_assignment_token(lexer_scan(&p->lexer, words.end).kind) &&
             (!keyword || first.end == words.end))
        syntax_error(p, words,
                     "a name needs a declaration: write 'parameter %.*s %s ...' for a constant, or "
                     "'integer' or 'real' for a variable",
                     (int)(words.end - words.start), p->lexer.text + words.start,
                     token_spelling(TOKEN_ARROW, p->lexer.dialect));
    else if (keyword)
        syntax_error(p, first, "'%s' starts no %s; did you mean '%s'?", word, what,
                     spell_keyword(p->lexer.dialect, keyword, &spelling));
    else
        syntax_error(p, first, "'%s' starts no %s", word, what);
    buffer_free(&spelling);
}

/* Whether a word that is no procedure's name was more likely meant as a keyword: `wiat 5`. */
static bool is_misspelt_statement(const Parser *p, const Expr *target) {
    if (target->kind != EXPR_UNKNOWN ||
        target->as.name->identity->spells_of_any_spelling & SPELLS_PROCEDURE)
        return false;
    const Span span = target->span;
    return (!at_separator(p) && !at_closing_word(p) && p->token.kind != TOKEN_CLOSE) ||
           (!target->first && (memchr(p->lexer.text + span.start, ' ', span.end - span.start) ||
                               nearest_keyword(target->as.name->letters)));
}

/* `+=`, `++` and the like. */
static bool at_compound_assignment(const Parser *p) {
    const char *text = p->lexer.text + p->token.span.start;
    return p->token.kind >= TOKEN_PLUS && p->token.kind <= TOKEN_SLASH &&
           (text[1] == '=' || (text[1] == text[0] && p->token.kind <= TOKEN_MINUS));
}

/* assignment = primary ← expression
 * call       = name [( list )] */
static Stmt *parse_assignment_or_call(Parser *p, Start start) {
    Stmt *stmt = new_stmt(p, STMT_ASSIGN, p->token.span.start);
    stmt->operands =
        start.is_declared ? parse_target(p, start.kind == START_CALL) : parse_primary(p);
    if (accept_assignment(p)) {
        stmt->operands->next = parse_value(p);
    } else if (at_compound_assignment(p)) {
        syntax_error(p, (Span){p->token.span.start, p->token.span.end + 1},
                     "SOL has no '%.2s': write the assignment out, as in 'N %s N + 1'",
                     p->lexer.text + p->token.span.start,
                     token_spelling(TOKEN_ARROW, p->lexer.dialect));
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
    const NameMatch found = take_whole_name(p, 0);
    if (!found.name)
        return NULL;
    if (start.kind == START_BAD_LABEL)
        report_error(p->messages, found.span, NOT_RECOGNISED,
                     "a label of several words cannot begin with a statement's keyword");
    if (p->token.kind != (is_atlas(p) ? TOKEN_CLOSE : TOKEN_COLON))
        report_spelling(p, p->token.span, is_atlas(p) ? ")" : ":");
    next_token(p);
    stmt->span = found.span;
    stmt->operands = new_expr(p, EXPR_SYMBOL, found.span.start);
    stmt->operands->as.symbol = declare(p, found, SYMBOL_LABEL, "LABEL SET TWICE");
    skip_line_ends(p);
    stmt->body = parse_statement(p);
    return stmt;
}

Stmt *parse_keyword(Parser *p, const Keyword *keyword) {
    const Span word = {p->token.span.start, at_word(p, keyword->word)};
    const bool is_atlas_own =
        is_atlas(p) && (keyword->opcode == OP_DUMP || keyword->opcode == OP_CODE);
    if (keyword->kind == KEYWORD_EXTENSION && !is_atlas_own)
        note_extension_word(p, word, keyword->word);
    move_to(p, word.end);
    Stmt *stmt = new_stmt(p, STMT_SIMPLE, word.start);
    stmt->opcode = (uint8_t)keyword->opcode;
    stmt = keyword->parse(p, stmt);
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
    if (start.keyword->parse)
        return parse_keyword(p, start.keyword);
    if (start.keyword->kind == KEYWORD_DECLARATION) {
        report_error(p->messages, (Span){p->token.span.start, at_word(p, start.keyword->word)},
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
    warn_if_comment_swallows(p, (Span){word.end, end});
    move_to(p, end);
    if (p->token.kind == TOKEN_END && !is_atlas(p)) {
        report_error(p->messages, word, NOT_RECOGNISED, "this comment is never closed by a ';'");
        p->has_reported_unclosed = true;
        p->tree->skipped += end - word.start;
    }
    if (at_separator(p))
        next_token(p);
    skip_line_ends(p);
    return true;
}
