/* A coarse scan for passes that run before the parser, or skip text after an error: a run of
 * words is one token, and so is a string. Dialect detection uses it to look for what only one
 * dialect has, such as `←` or `.EQ.`, outside comments and strings. */
#include <string.h>

#include "characters.h"

static bool is_preceded_by(const char *text, uint32_t offset, const char *word) {
    for (size_t left = strlen(word); left > 0; left--) {
        while (offset > 0 && strchr(" \t\n\xC2\xA0", text[offset - 1]))
            offset--;
        if (offset == 0 || text_upper(text[--offset]) != word[left - 1])
            return false;
    }
    return true;
}

/* `'` and `#` mean other things too, but only a string can begin an output item with them. */
static bool begins_output_item(const char *text, uint32_t offset) {
    static const char *const leaders[] = {",", "OUTPUT", "DOUBLE", "PAGE", ",LINE", "OUTPUTLINE"};
    for (size_t i = 0; i < COUNT_OF(leaders); i++)
        if (is_preceded_by(text, offset, leaders[i]))
            return true;
    return false;
}

/* As the hours of a calendar do. */
static bool begins_value(const char *text, uint32_t offset) {
    return is_preceded_by(text, offset, "=") || is_preceded_by(text, offset, "←") ||
           is_preceded_by(text, offset, "<-");
}

Token lexer_skim(const Lexer *lexer, uint32_t offset) {
    Token token = lexer_scan(lexer, offset);
    if (token.kind == TOKEN_WORD || token.kind == TOKEN_NUMBER) {
        for (uint32_t at = token.span.end, length = 1; length > 0; at += length) {
            while (plain_letters[(unsigned char)lexer->text[at]] != 0)
                at++;
            token.span.end = at;
            at = skip_gap(lexer, at);
            length = letter_or_digit_length(lexer, lexer->text + at);
        }
        return token;
    }
    const bool is_hash = lexer->text[token.span.start] == '#';
    if ((is_hash || token.kind == TOKEN_QUOTE || token.kind == TOKEN_APOSTROPHE) &&
        (begins_output_item(lexer->text, token.span.start) ||
         (!is_hash && begins_value(lexer->text, token.span.start)))) {
        const Lexer owner = {lexer->text,
                             token.kind == TOKEN_APOSTROPHE ? DIALECT_ATLAS : DIALECT_SOL};
        const uint32_t end = lexer_string(&owner, token, NULL);
        if (end > 0) {
            token.kind = TOKEN_QUOTE;
            token.span.end = end;
        }
    }
    return token;
}

static uint32_t next_line(const char *text, uint32_t offset) {
    offset += (uint32_t)strcspn(text + offset, "\n");
    return text[offset] == '\0' ? offset : offset + 1;
}

uint32_t skip_job_description(const char *text, uint32_t offset) {
    const Lexer lexer = {text, DIALECT_ATLAS};
    if (!lexer_match(&lexer, offset, "JOB") && !lexer_match(&lexer, offset, "COMPILER"))
        return offset;
    /* The line after JOB is a free title, which might itself start with those five letters. */
    uint32_t title = offset;
    for (uint32_t line = next_line(text, offset); text[line] != '\0';
         line = next_line(text, line)) {
        if (lexer_match(&lexer, line, "COMPILER"))
            title = offset;
        else if (lexer_match(&lexer, line, "BEGIN") && line == next_line(text, offset))
            title = line;
        else if (lexer_match(&lexer, line, "BEGIN"))
            return title == offset ? line : title;
    }
    return title;
}

static uint32_t match_comment(const Lexer *lexer, Token word) {
    uint32_t at = word.span.start;
    for (uint32_t end; (end = lexer_match(lexer, at, "BEGIN")) > 0;)
        at = end;
    const uint32_t end = lexer_match(lexer, at, "COMMENT");
    const TokenKind next = end > 0 ? lexer_scan(lexer, end).kind : TOKEN_END;
    return next == TOKEN_ARROW || next == TOKEN_OPEN_BRACKET ? 0 : end;
}

/* A SOL comment runs to `;`, but an Atlas one only to its line's end: it is taken for that if no
 * `;` comes before the next line that starts like Atlas code. `semicolon` remembers the search. */
static uint32_t skip_comment(const Lexer *lexer, uint32_t offset, uint32_t *semicolon) {
    const char *text = lexer->text;
    const uint32_t line_end = lexer_comment_end(lexer, offset);
    if (*semicolon < offset)
        *semicolon = offset + (uint32_t)strcspn(text + offset, ";");
    if (text[*semicolon] == '\0')
        return line_end;
    for (uint32_t line = next_line(text, offset); line < *semicolon; line = next_line(text, line)) {
        const char *start = text + skip_blanks(text, line);
        if (strncmp(start, "BEGIN", 5) == 0 || strncmp(start, "PROCESS", 7) == 0)
            return line_end;
    }
    return *semicolon + 1;
}

static bool is_dotted_test(const Lexer *lexer, uint32_t offset) {
    const uint32_t after_not = lexer_match(lexer, offset, "NOT");
    offset = after_not > 0 ? after_not : offset;
    return lexer_match(lexer, offset, "BUSY") || lexer_match(lexer, offset, "FULL") ||
           lexer_match(lexer, offset, "EMPTY");
}

DialectGuess detect_dialect(const char *text) {
    const Lexer lexer = {text, DIALECT_ATLAS};
    Token token = lexer_scan(&lexer, 0);
    while (token.kind == TOKEN_LINE_END)
        token = lexer_scan(&lexer, token.span.end);
    uint32_t offset = skip_job_description(text, token.span.start);
    bool looks_like_atlas = offset > token.span.start;
    bool has_semicolon = false;
    Span lower_case = {0, 0};
    uint32_t semicolon = 0;
    while ((token = lexer_skim(&lexer, offset)).kind != TOKEN_END) {
        const char first = text[token.span.start];
        if (token.kind == TOKEN_ARROW || token.kind == TOKEN_OPEN_BRACKET)
            return (DialectGuess){.dialect = DIALECT_SOL};
        if (lower_case.end == 0 && lexer_match(&lexer, token.span.start, "BEGIN") &&
            text[token.span.start + 1] == 'e')
            lower_case = (Span){token.span.start, lexer_match(&lexer, token.span.start, "BEGIN")};
        has_semicolon |= first == ';';
        looks_like_atlas |= token.kind == TOKEN_SEPARATOR && first != ';' && first != '#';
        looks_like_atlas |= first == '.' && token.kind >= TOKEN_EQUAL;
        looks_like_atlas |= token.kind == TOKEN_DOT && is_dotted_test(&lexer, token.span.end);
        const uint32_t comment = token.kind == TOKEN_WORD ? match_comment(&lexer, token) : 0;
        offset = comment > 0 ? skip_comment(&lexer, comment, &semicolon) : token.span.end;
    }
    if (looks_like_atlas || has_semicolon)
        return (DialectGuess){.dialect = looks_like_atlas ? DIALECT_ATLAS : DIALECT_SOL};
    return (DialectGuess){DIALECT_ATLAS, lower_case};
}
