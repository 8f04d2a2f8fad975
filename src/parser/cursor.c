/* Moving over tokens. */
#include <assert.h>
#include <string.h>

#include "parser.h"

static void note_line_comment(Parser *p, uint32_t offset) {
    Tree *tree = p->tree;
    if (p->is_speculating || (tree->line_comments.count > 0 &&
                              tree->line_comments.items[tree->line_comments.count - 1] >= offset))
        return;
    if (tree->line_comments.count == 0)
        note_extension(p, (Span){offset, offset + 1}, "a '%' comment");
    ARRAY_PUSH(tree->line_comments, offset);
}

static inline void scan_from(Parser *p, uint32_t offset) {
    p->token = lexer_scan(&p->lexer, offset);
    if (p->token.follows_line_comment)
        note_line_comment(p, offset + (uint32_t)strcspn(p->lexer.text + offset, "%"));
}

void skip_next_line_ends(Parser *p) {
    while (p->token.kind == TOKEN_LINE_END)
        scan_from(p, p->token.span.end);
}

void move_to(Parser *p, uint32_t offset) {
    if (p->is_panicking)
        return;
    p->previous_end = offset;
    scan_from(p, offset);
    if (p->follow && p->follow->is_required)
        skip_line_ends(p);
}

void next_token(Parser *p) {
    if (p->token.is_foreign)
        report_spelling(p, p->token.span, token_spelling(p->token.kind, p->lexer.dialect));
    move_to(p, p->token.span.end);
}

bool accept_token(Parser *p, TokenKind kind) {
    if (p->token.kind != kind)
        return false;
    next_token(p);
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

bool accept_clause_word(Parser *p, const char *keyword) {
    /* Atlas SOL needs no separator before an assignment or a call. */
    if (is_atlas(p) && at_word(p, keyword) && classify_start(p).is_declared)
        return false;
    return accept_word_on_any_line(p, keyword);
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
    p->has_given_up = true;
    start_panic(p);
    return false;
}

void index_by_initial(const void *rows, size_t count, size_t row_size,
                      uint8_t first[UINT8_MAX + 1]) {
    assert(count <= UINT8_MAX);
    memset(first, (int)count, UINT8_MAX + 1);
    for (size_t row = count; row-- > 0;) {
        const char *word;
        memcpy(&word, (const char *)rows + row * row_size, sizeof word);
        /* The rows of one initial must stand together. */
        assert(word[0] >= 'A' && word[0] <= 'Z');
        assert(first[(unsigned char)word[0]] == count || first[(unsigned char)word[0]] == row + 1);
        first[(unsigned char)word[0]] = first[word[0] - 'A' + 'a'] = (uint8_t)row;
    }
}
