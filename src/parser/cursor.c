/* Moving over tokens. */
#include "parser.h"

bool is_atlas(const Parser *p) {
    return p->lexer.dialect == DIALECT_ATLAS;
}

static void note_remark(Parser *p, uint32_t offset) {
    Tree *tree = p->tree;
    if (p->is_on_trial ||
        (tree->remarks.count > 0 && tree->remarks.items[tree->remarks.count - 1] >= offset))
        return;
    if (tree->remarks.count == 0)
        note_extension(p, (Span){offset, offset + 1}, "a '%' comment");
    ARRAY_PUSH(tree->remarks, offset);
}

static void scan_from(Parser *p, uint32_t offset) {
    p->token = lexer_scan(&p->lexer, offset);
    if (p->token.remark != ABSENT)
        note_remark(p, p->token.remark);
}

void skip_line_ends(Parser *p) {
    while (p->token.kind == TOKEN_LINE_END)
        scan_from(p, p->token.span.end);
}

void move_to(Parser *p, uint32_t offset) {
    if (p->is_panicking)
        return;
    p->previous_end = offset;
    scan_from(p, offset);
    if (p->clause && p->clause->is_required)
        skip_line_ends(p);
}

void advance(Parser *p) {
    if (p->token.is_foreign)
        report_spelling(p, p->token.span, token_spelling(p->token.kind, p->lexer.dialect));
    move_to(p, p->token.span.end);
}

bool accept_token(Parser *p, TokenKind kind) {
    if (p->token.kind != kind)
        return false;
    advance(p);
    return true;
}

bool expect_token(Parser *p, TokenKind kind, const char *context) {
    if (accept_token(p, kind))
        return true;
    char what[16];
    snprintf(what, sizeof what, "'%s'", token_spelling(kind, p->lexer.dialect));
    unexpected(p, what, context);
    return false;
}

uint32_t at_word(const Parser *p, const char *keyword) {
    return p->token.kind == TOKEN_WORD ? lexer_match(&p->lexer, p->token.span.start, keyword) : 0;
}

bool accept_word(Parser *p, const char *keyword) {
    const uint32_t end = at_word(p, keyword);
    if (end > 0)
        move_to(p, end);
    return end > 0;
}

bool accept_word_on_any_line(Parser *p, const char *keyword) {
    const Token before = p->token;
    skip_line_ends(p);
    /* On a new line, the word may be the start of a label or of a variable's name. */
    const bool is_on_new_line = before.kind == TOKEN_LINE_END && at_word(p, keyword);
    const Start start = is_on_new_line ? classify_start(p) : (Start){0};
    const bool is_taken = start.is_declared || start.kind == START_LABEL;
    if (!is_taken && accept_word(p, keyword))
        return true;
    p->token = before;
    return false;
}

bool expect_word(Parser *p, const char *keyword, const char *context) {
    const Token before = p->token;
    skip_line_ends(p);
    if (accept_word(p, keyword))
        return true;
    p->token = before;
    Buffer what = {0};
    buffer_add_char(&what, '\'');
    spell_keyword(p->lexer.dialect, keyword, &what);
    buffer_add_char(&what, '\'');
    unexpected(p, buffer_text(&what), context);
    buffer_free(&what);
    return false;
}

bool at_separator(const Parser *p) {
    return p->token.kind == TOKEN_SEPARATOR || p->token.kind == TOKEN_LINE_END;
}

Span span_from(const Parser *p, uint32_t start) {
    return (Span){start, p->previous_end > start ? p->previous_end : start};
}

bool enter_nesting(Parser *p) {
    if (p->nesting < MAX_NESTING) {
        p->nesting++;
        return true;
    }
    if (!p->has_given_up)
        report_limit(p->messages, p->token.span,
                     "statements and expressions are nested deeper than the limit of %d",
                     MAX_NESTING);
    p->has_given_up = p->is_panicking = true;
    p->token.kind = TOKEN_INVALID;
    p->token.is_foreign = false;
    return false;
}
