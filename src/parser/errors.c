/* Reporting syntax errors, and recovering from them in panic mode. The first error freezes the
 * token as TOKEN_INVALID, so every open rule returns without a further message. The enclosing
 * statement list then calls `recover`, which skips to where a statement may start. */
#include <string.h>

#include "parser.h"
#include "sol/support/text.h"
#include "sol/tree/habits.h"

enum { MOST_QUOTED_BYTES = 40 };

void start_panic(Parser *p) {
    p->is_panicking = true;
    p->panic_offset = p->token.span.start;
    p->token.kind = TOKEN_INVALID;
    p->token.is_foreign = false;
}

void syntax_error(Parser *p, Span span, const char *format, ...) {
    if (p->is_panicking)
        return;
    va_list arguments;
    va_start(arguments, format);
    messages_add(p->messages, SEVERITY_ERROR, span, NOT_RECOGNISED, format, arguments);
    va_end(arguments);
    start_panic(p);
}

static void report_character(Parser *p) {
    const Span span = p->token.span;
    const char *text = p->lexer.text + span.start;
    const char *cursor = text;
    const uint32_t character = text_next_character(&cursor);
    if (character == '?' || character == REPLACEMENT_CHARACTER)
        syntax_error(
            p, span,
            "'%.*s' is no symbol of the language; if it stands for one such as '←', the file "
            "was saved in an encoding that lacks it: save it as UTF-8, or type ':='",
            (int)(cursor - text), text);
    else if (character == 0x2020 || character == 0x2030 || character == 0x2014)
        syntax_error(p, span,
                     "'%.*s' is no symbol of the language; UTF-8 that was read as Windows-1252 and "
                     "saved again looks like this: retype the symbol",
                     (int)(cursor - text), text);
    else if (character == '{' || character == '}')
        syntax_error(p, span, "SOL has no braces: write '%s'", character == '{' ? "begin" : "end");
    else
        syntax_error(p, span, "the character '%.*s' (U+%04X) has no meaning here",
                     (int)(cursor - text), text, (unsigned)character);
}

/* The word or symbol that the parser stands at. */
static Span quoted_span(const Parser *p) {
    Span span = p->token.span;
    if (p->token.kind == TOKEN_WORD || p->token.kind == TOKEN_NUMBER)
        while (span.end - span.start < MOST_QUOTED_BYTES && !lexer_ends_word(&p->lexer, span.end))
            span.end += (uint32_t)text_character_length(p->lexer.text + span.end, 4);
    return span;
}

/* The first slash of `//` or of C's comment may have been taken for a division. */
static bool at_foreign_comment(const Parser *p, Span *marks) {
    const char *text = p->lexer.text;
    const uint32_t start = p->token.span.start;
    marks->start = start > 0 && text[start - 1] == '/' ? start - 1 : start;
    marks->end = marks->start + 2;
    return text[marks->start] == '/' &&
           (text[marks->start + 1] == '/' || text[marks->start + 1] == '*');
}

/* Returns whether what stands here is another language's way, and has been reported as that. */
static bool report_habit(Parser *p, Span span, bool wants_expression) {
    const char *word = p->lexer.text + span.start;
    const size_t length = span.end - span.start;
    const char *cure = p->token.kind == TOKEN_WORD ? habit_cure(word, length) : NULL;

    Span marks;
    if (cure)
        syntax_error(p, span, NO_SUCH_WORD, (int)length, word, cure);
    else if (at_foreign_comment(p, &marks))
        syntax_error(p, marks, NO_SUCH_WORD, 2, p->lexer.text + marks.start,
                     "a comment starts with '%' and runs to the end of its line");
    else if (p->token.kind == TOKEN_QUOTE && wants_expression)
        syntax_error(
            p, span,
            "text can only be an item of 'output', which takes no parentheses: 'output %s, X'",
            token_spelling(TOKEN_QUOTE, p->lexer.dialect));

    return p->is_panicking;
}

void unexpected(Parser *p, const char *what, const char *context) {
    const char *gap = *context == '\0' ? "" : " ";
    const Span span = quoted_span(p);
    if (p->is_panicking || report_habit(p, span, strcmp(what, "an expression") == 0))
        return;
    if (p->token.kind == TOKEN_INVALID)
        report_character(p);
    else if (p->token.kind == TOKEN_END || p->token.kind == TOKEN_LINE_END)
        syntax_error(p, (Span){p->previous_end, p->previous_end},
                     "expected %s%s%s, but the %s ends", what, gap, context,
                     p->token.kind == TOKEN_END ? "file" : "line");
    else
        syntax_error(p, span, "expected %s%s%s, but found '%.*s'", what, gap, context,
                     (int)(span.end - span.start), p->lexer.text + span.start);
}

void refuse_parentheses(Parser *p, Span word, const char *cure) {
    syntax_error(p, p->token.span, "'%.*s' takes no parentheses%s", (int)(word.end - word.start),
                 p->lexer.text + word.start, *cure == '\0' ? ": leave them out" : cure);
}

void report_spelling(Parser *p, Span span, const char *spelling) {
    const char *quote = strchr(spelling, '\'') || p->lexer.text[span.start] == '\'' ? "" : "'";
    if (!p->is_panicking)
        report_error(p->messages, span, NOT_RECOGNISED, "%s writes %s%s%s here, not %s%.*s%s",
                     is_atlas(p) ? "Atlas SOL" : "SOL", quote, spelling, quote, quote,
                     (int)(span.end - span.start), p->lexer.text + span.start, quote);
}

void note_extension(Parser *p, Span span, const char *name) {
    if (p->is_strict && !p->is_panicking)
        report_error(p->messages, span, NULL, "%s is an extension, which --strict refuses", name);
}

void note_extension_word(Parser *p, Span span, const char *keyword) {
    if (!p->is_strict)
        return;
    Buffer name = {0};
    buffer_add_char(&name, '\'');
    spell_keyword(DIALECT_SOL, keyword, &name);
    buffer_add_char(&name, '\'');
    note_extension(p, span, buffer_text(&name));
    buffer_free(&name);
}

static bool ends_statement(const Parser *p, Token token) {
    return token.kind == TOKEN_END || token.kind == TOKEN_SEPARATOR ||
           token.kind == TOKEN_LINE_END || (token.kind == TOKEN_CLOSE && p->open_statements > 0);
}

/* Where to go on within a run of words, or ABSENT. Going on at the statements inside a broken one
 * keeps `begin` and `end` paired, and finds their mistakes too. */
static uint32_t resumption_in(const Parser *p, Span words) {
    static const char *const leaders[] = {"THEN", "OTHERWISE", "DO"};
    const bool has_blanks = memchr(p->lexer.text + words.start, ' ', words.end - words.start) ||
                            (words.start > 0 && p->lexer.text[words.start - 1] == ' ');
    const Lexer lexer = {p->lexer.text, has_blanks ? DIALECT_SOL : p->lexer.dialect};
    for (uint32_t at = words.start; at < words.end; at++) {
        if (lexer.dialect == DIALECT_SOL && at > words.start &&
            !strchr(" \t\n", lexer.text[at - 1]))
            continue;
        const uint32_t after_end = lexer_match(&lexer, at, "END");
        if (lexer_match(&lexer, at, "BEGIN") || (after_end > 0 && may_follow_name(p, after_end)))
            return at;
        for (size_t i = 0; i < COUNT_OF(leaders); i++) {
            const uint32_t end = lexer_match(&lexer, at, leaders[i]);
            const Token next = lexer_scan(&p->lexer, end);
            if (end > 0 && (next.kind == TOKEN_OPEN || next.kind == TOKEN_LINE_END ||
                            keyword_at(p, next.span.start)))
                return end;
        }
    }
    return ABSENT;
}

/* How many parentheses the broken statement had opened when it broke. */
static unsigned open_since(const Parser *p, uint32_t start) {
    unsigned open = 0;
    for (Token token = lexer_skim(&p->lexer, start);
         token.span.start < p->panic_offset && token.kind != TOKEN_END;
         token = lexer_skim(&p->lexer, token.span.end)) {
        if (token.kind == TOKEN_OPEN)
            open++;
        else if (token.kind == TOKEN_CLOSE && open > 0)
            open--;
    }
    return open;
}

void skip_to(Parser *p, uint32_t from, uint32_t offset) {
    p->is_panicking = false;
    p->recoveries++;
    p->tree->skipped += offset > from ? offset - from : 1;
    p->follow = NULL;
    p->clause_words = NULL;
    move_to(p, offset);
}

void recover(Parser *p, uint32_t statement_start) {
    if (p->has_given_up)
        return;
    unsigned open = open_since(p, statement_start);
    uint32_t offset = ABSENT;
    for (Token token = lexer_skim(&p->lexer, p->panic_offset); offset == ABSENT;
         token = lexer_skim(&p->lexer, token.span.end)) {
        if (token.kind == TOKEN_OPEN)
            open++;
        else if (token.kind == TOKEN_CLOSE && open > 0)
            open--;
        else if (ends_statement(p, token))
            offset = token.span.start;
        else if (token.kind == TOKEN_WORD || token.kind == TOKEN_NUMBER)
            offset = resumption_in(p, token.span);
        /* Whatever made the statement fail at its very start must not be tried again. */
        if (offset <= statement_start && token.kind != TOKEN_END)
            offset = ABSENT;
    }
    skip_to(p, p->panic_offset, offset);
}
