/* Rewrites the errors that another language's phrases cause, such as `yield env.timeout(5)`.
 *
 * The parser and the checker stumble over such a phrase in several places, and none of their
 * messages says what to write. So this pass takes the tokens of each statement that has errors,
 * looks for the patterns of phrases.c, and puts one cure in the place of the errors that a match
 * accounts for. It never adds an error, so it cannot change what compiles. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "phrases.h"
#include "sol/lexer/lexer.h"
#include "sol/tree/builtins.h"
#include "sol/tree/habits.h"
#include "sol/tree/suggestions.h"

enum { MOST_LEXEMES = 400 }; /* of one statement, which bounds the time that matching takes */

typedef struct {
    Span span;
    TokenKind kind;
    const Symbol *symbol; /* that a word or several words name, or NULL */
    uint32_t line;        /* counted within the statement */
    bool starts_statement;
} Lexeme;

/* The tokens between two separators. */
typedef struct {
    const Tree *tree;
    Lexer lexer;
    Span span;
    ARRAY(Lexeme) lexemes;
} Statement;

typedef struct {
    size_t first, end;
    const Lexeme *subject; /* what `@` stands for in the cure */
    const char *cure;
} Match;

static const char *text_of(const Statement *s, const Lexeme *lexeme) {
    return s->lexer.text + lexeme->span.start;
}

static size_t length_of(const Lexeme *lexeme) {
    return lexeme->span.end - lexeme->span.start;
}

static bool is_text(const char *text, size_t length, const char *wanted) {
    return strlen(wanted) == length && memcmp(text, wanted, length) == 0;
}

static bool is_keyword(const Statement *s, const Lexeme *lexeme, const char *keyword) {
    return lexeme->kind == TOKEN_WORD &&
           lexer_match(&s->lexer, lexeme->span.start, keyword) == lexeme->span.end;
}

static bool ends_condition(const Statement *s, const Lexeme *lexeme) {
    return is_keyword(s, lexeme, "THEN") || is_keyword(s, lexeme, "DO");
}

/* After a dot, only the local of a process counts as declared. */
static const Symbol *symbol_named(const Name *name, bool follows_dot) {
    if (!name || follows_dot)
        return name ? name->identity->field : NULL;
    const Symbol *symbol = NULL;
    for (Namespace space = NAMESPACE_DATA; space < NAMESPACE_COUNT && !symbol; space++)
        symbol = name->identity->first[space];
    /* A label of several words may be a misread statement, such as `wait 1 else:`. */
    const bool is_suspect =
        symbol && symbol->kind == SYMBOL_LABEL && !symbol->is_used && strchr(symbol->spelling, ' ');
    return symbol && symbol->kind != SYMBOL_PRIORITY && !is_suspect ? symbol : NULL;
}

/* Takes the longest declared name, or else one word. */
static void extend_word(const Statement *s, Lexeme *word, bool follows_dot) {
    WordRun run;
    lexer_run(&s->lexer, word->span.start, &run);
    word->span.end = run.end;
    for (uint32_t length = run.first_line_length; length > 0 && !word->symbol; length--)
        if (run.ends[length] > 0) {
            word->span.end = run.ends[length];
            word->symbol = symbol_named(name_find(s->tree, run.letters, length), follows_dot);
        }
}

static Lexeme scan_lexeme(const Statement *s, uint32_t offset, bool follows_dot) {
    const Token token = lexer_scan(&s->lexer, offset);
    Lexeme lexeme = {.span = token.span, .kind = token.kind};
    if (token.kind == TOKEN_WORD) {
        extend_word(s, &lexeme, follows_dot);
    } else if (token.kind == TOKEN_NUMBER) {
        lexeme.span.end = lexer_number(&s->lexer, token.span.start, true).end;
    } else if (token.kind == TOKEN_QUOTE) {
        /* A mark that its line does not close stands alone, unless it opens an item of `output`. */
        const uint32_t end = lexer_string(&s->lexer, token, NULL);
        const bool is_closed =
            end > 0 && !memchr(text_of(s, &lexeme), '\n', end - token.span.start);
        lexeme.span.end = is_closed ? end : lexer_skim(&s->lexer, offset).span.end;
    } else if (token.kind == TOKEN_APOSTROPHE) {
        lexeme.span = lexer_skim(&s->lexer, offset).span;
    }
    return lexeme;
}

/* Python ends a statement with its line, so a line that follows a whole operand starts one too. */
static bool precedes_statement(const Statement *s, const Lexeme *lexeme, bool ends_line) {
    const TokenKind kind = lexeme->kind;
    if (ends_line && (kind == TOKEN_WORD || kind == TOKEN_NUMBER || kind == TOKEN_CLOSE ||
                      kind == TOKEN_CLOSE_BRACKET))
        return true;
    return kind == TOKEN_COLON || ends_condition(s, lexeme) || is_keyword(s, lexeme, "BEGIN") ||
           is_keyword(s, lexeme, "ELSE") || is_keyword(s, lexeme, "OTHERWISE");
}

/* Reads the statement after the one that `s` holds. */
static void read_statement(Statement *s) {
    const char *text = s->lexer.text;
    Lexeme last = {.kind = TOKEN_SEPARATOR, .span = {s->span.end, s->span.end}};
    bool is_output = false; /* whose items may start a line with `#` */
    s->span.start = s->span.end;
    s->lexemes.count = 0;
    for (;;) {
        Lexeme next = scan_lexeme(s, last.span.end, last.kind == TOKEN_DOT);
        const bool is_first = last.kind == TOKEN_SEPARATOR;
        const bool starts_line =
            !is_first && memchr(text + last.span.end, '\n', next.span.start - last.span.end);
        s->span.end = next.span.end;
        if (starts_line && s->tree->dialect == DIALECT_ATLAS) {
            s->span.end = next.span.start;
            return;
        }
        if (next.kind == TOKEN_END || next.kind == TOKEN_SEPARATOR)
            return;
        next.line = last.line + starts_line;
        const bool may_be_comment = text[next.span.start] == '#' && length_of(&next) == 1;
        next.starts_statement = is_first || (may_be_comment && !is_output) ||
                                precedes_statement(s, &last, starts_line && !is_output);
        is_output |= is_keyword(s, &next, "OUTPUT");
        if (next.starts_statement && !next.symbol && is_keyword(s, &next, "COMMENT"))
            next.span.end = lexer_comment_end(&(Lexer){text, s->tree->dialect}, next.span.end);
        if (s->lexemes.count < MOST_LEXEMES)
            ARRAY_PUSH(s->lexemes, next);
        last = next;
    }
}

static bool names_builtin(const Statement *s, const Lexeme *lexeme) {
    for (size_t i = 0; i < BUILTIN_COUNT; i++)
        if (BUILTINS[i].has_arguments && is_keyword(s, lexeme, BUILTINS[i].word))
            return true;
    return false;
}

static bool symbol_is_of_class(const Symbol *symbol, const char *name, size_t length) {
    if (is_text(name, length, "datum"))
        return symbol->declaration != NULL;
    if (is_text(name, length, "array"))
        return is_array(symbol);
    if (is_text(name, length, "reference"))
        return is_reference(symbol);
    if (is_text(name, length, "process"))
        return symbol->kind == SYMBOL_PROCESS;
    return symbol->kind == SYMBOL_ENTITY &&
           is_text(name, length, entity_kind_name(symbol->declaration->entity_kind));
}

/* `name` is what stands between the angle brackets. */
static bool is_of_class(const Statement *s, const Lexeme *lexeme, const char *name, size_t length,
                        Match *match) {
    if (is_text(name, length, "any"))
        return true;
    if (is_text(name, length, "number"))
        return lexeme->kind == TOKEN_NUMBER;
    if (is_text(name, length, "or"))
        return lexeme->kind == TOKEN_OR;
    if (is_text(name, length, "text"))
        return lexeme->kind == TOKEN_QUOTE;
    if (is_text(name, length, "word"))
        return lexeme->kind == TOKEN_WORD;
    if (is_text(name, length, "habit")) {
        match->cure = habit_cure(text_of(s, lexeme), length_of(lexeme));
        return match->cure != NULL;
    }
    const bool is = is_text(name, length, "builtin")
                        ? names_builtin(s, lexeme)
                        : lexeme->symbol && symbol_is_of_class(lexeme->symbol, name, length);
    if (is && !match->subject)
        match->subject = lexeme;
    return is;
}

/* Whether the pattern's first item matches at the match's end, which it then moves on. */
static bool accept_item(const Statement *s, const char *item, Match *match) {
    const Lexeme *lexeme = match->end < s->lexemes.count ? &s->lexemes.items[match->end] : NULL;
    if (*item == '^')
        return lexeme && lexeme->starts_statement;
    for (size_t length;; item += length + 1) {
        length = strcspn(item, "| ");
        assert(length > 0);
        if (!lexeme && *item == '$')
            return true;
        if (lexeme &&
            (item[length - 1] == '>' ? is_of_class(s, lexeme, item + 1, length - 2, match)
                                     : !lexeme->symbol && length == length_of(lexeme) &&
                                           memcmp(item, text_of(s, lexeme), length) == 0)) {
            match->end++;
            return true;
        }
        if (item[length] != '|')
            return false;
    }
}

static bool matches(const Statement *s, const char *pattern, Match *match) {
    for (bool may_skip = false; *pattern != '\0'; pattern += strspn(pattern, " ")) {
        const size_t length = strcspn(pattern, " ");
        const bool is_skip = is_text(pattern, length, "...");
        while (!is_skip && !accept_item(s, pattern, match))
            if (!may_skip || match->end == s->lexemes.count ||
                ends_condition(s, &s->lexemes.items[match->end++]))
                return false;
        may_skip = is_skip;
        pattern += length;
    }
    return true;
}

/* The match with the words and dots before it, as in `self.env.now`. */
static Span span_of(const Statement *s, const Match *match) {
    const Lexeme *lexemes = s->lexemes.items;
    size_t first = match->first;
    assert(match->end > first);
    while (first > 0 &&
           (lexemes[first - 1].kind == TOKEN_DOT ||
            (lexemes[first].kind == TOKEN_DOT && lexemes[first - 1].kind == TOKEN_WORD)))
        first--;
    return (Span){lexemes[first].span.start, lexemes[match->end - 1].span.end};
}

static bool is_syntax_error(const Message *error) {
    return error->atlas_name && strcmp(error->atlas_name, NOT_RECOGNISED) == 0;
}

/* A phrase accounts for the errors within it, and for the syntax errors of its line. */
static bool find_phrase(const Statement *s, uint32_t line, const Message *error, Match *match) {
    for (size_t row = 0; row < PHRASE_COUNT; row++)
        for (size_t first = 0; first < s->lexemes.count; first++) {
            *match = (Match){first, first, NULL, PHRASES[row].cure};
            if (s->lexemes.items[first].line != line || !matches(s, PHRASES[row].pattern, match))
                continue;
            const Span span = span_of(s, match);
            if (is_syntax_error(error) ||
                (error->span.start < span.end && error->span.end > span.start))
                return true;
        }
    return false;
}

/* Gives the span of what caused the error, and appends the message for it; else an empty span. */
static Span explain_error(const Statement *s, const Message *error, Buffer *out) {
    size_t at = 0;
    while (at + 1 < s->lexemes.count && s->lexemes.items[at + 1].span.start <= error->span.start)
        at++;
    const Lexeme *here = &s->lexemes.items[at];
    if (at > 0 && here[-1].kind == TOKEN_NUMBER && here->span.start == error->span.start &&
        is_syntax_error(error) &&
        explain_duration(s->tree->time_unit, lexer_number(&s->lexer, here[-1].span.start, true),
                         text_of(s, here), length_of(here), out))
        return here->span;
    /* The parser may notice a phrase only on the line after it, as it does `if X > 0:`. */
    Match match;
    if (!find_phrase(s, here->line, error, &match) &&
        (here->line == 0 || !find_phrase(s, here->line - 1, error, &match)))
        return (Span){0, 0};
    buffer_add_text(out, "this is not SOL: ");
    for (const char *letter = match.cure; *letter != '\0'; letter++) {
        assert(*letter != '@' || match.subject);
        if (*letter == '@')
            lexer_add_spelling(&s->lexer, match.subject->span, out);
        else
            buffer_add_char(out, *letter);
    }
    return span_of(s, &match);
}

void cure_foreign_phrases(const Tree *tree, Messages *messages) {
    Statement s = {.tree = tree, .lexer = {tree->text, DIALECT_SOL}};
    Span cured = {0, 0};
    Buffer cure = {0};
    messages_sort(messages);
    for (size_t i = 0; i < messages->kept.count; i++) {
        const Message *error = &messages->kept.items[i];
        if (error->severity != SEVERITY_ERROR)
            continue;
        while (s.span.end <= error->span.start && tree->text[s.span.end] != '\0')
            read_statement(&s);
        cure.length = 0;
        const Span span = s.lexemes.count > 0 ? explain_error(&s, error, &cure) : (Span){0, 0};
        if (span.end == 0)
            continue;
        if (span.start == cured.start && span.end == cured.end)
            messages_withdraw(messages, i--);
        else
            messages_replace(messages, i, span, NOT_RECOGNISED, buffer_text(&cure));
        cured = span;
    }
    buffer_free(&cure);
    free(s.lexemes.items);
}
