/* Numbers, strings and comments. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "characters.h"
#include "sol/bytecode/arithmetic.h"

static bool digit_follows(const Lexer *lexer, uint32_t offset) {
    return text_is_digit(lexer->text[skip_atlas_blanks(lexer, offset)]);
}

static uint32_t skip_digits(const Lexer *lexer, uint32_t offset) {
    while (digit_follows(lexer, offset))
        offset = skip_atlas_blanks(lexer, offset) + 1;
    return offset;
}

static uint32_t skip_fraction(const Lexer *lexer, uint32_t offset) {
    const uint32_t point = skip_atlas_blanks(lexer, offset);
    const bool has_one = lexer->text[point] == '.' && digit_follows(lexer, point + 1);
    return has_one ? skip_digits(lexer, point + 1) : offset;
}

static uint32_t skip_exponent(const Lexer *lexer, uint32_t offset) {
    uint32_t at = skip_atlas_blanks(lexer, offset);
    if (text_upper(lexer->text[at]) != 'E')
        return offset;
    at = skip_atlas_blanks(lexer, at + 1);
    const Token sign = lexer_scan(lexer, at);
    if (sign.span.start == at && (sign.kind == TOKEN_PLUS || sign.kind == TOKEN_MINUS))
        at = sign.span.end;
    return digit_follows(lexer, at) ? skip_digits(lexer, at) : offset;
}

static double real_value(const Lexer *lexer, Span span) {
    Buffer digits = {0};
    for (uint32_t at = span.start, length; at < span.end; at += length) {
        const uint32_t character = character_at(lexer->text + at, &length);
        if (blank_length(lexer->text + at) == 0) /* then only a minus sign can be outside ASCII */
            buffer_add_char(&digits, (char)(character < 0x80 ? character : '-'));
    }
    const double value = strtod(buffer_text(&digits), NULL);
    buffer_free(&digits);
    return value;
}

Number lexer_number(const Lexer *lexer, uint32_t offset, bool allows_exponent) {
    const uint32_t whole_end = skip_digits(lexer, offset);
    const uint32_t fraction_end = skip_fraction(lexer, whole_end);
    Number number = {.end = allows_exponent ? skip_exponent(lexer, fraction_end) : fraction_end};
    number.is_extension = whole_end == offset || number.end > fraction_end;
    if (number.end > whole_end) {
        number.type = TYPE_REAL;
        number.value.real = real_value(lexer, (Span){offset, number.end});
        number.is_too_large = !isfinite(number.value.real);
        return number;
    }
    int64_t *value = &number.value.integer;
    for (; offset < whole_end && !number.is_too_large; offset++)
        if (text_is_digit(lexer->text[offset]))
            number.is_too_large = !checked_multiply(*value, 10, value) ||
                                  !checked_add(*value, lexer->text[offset] - '0', value);
    return number;
}

static bool closes_string(uint32_t character, uint32_t opening) {
    if (opening == '#')
        return character == '#';
    if (opening == '\'' || opening == 0x2018 || opening == 0x2019)
        return character == '\'' || character == 0x2018 || character == 0x2019;
    return character == '"' || character == 0x201C || character == 0x201D;
}

/* A string may span lines, but an unclosed one would then end at the opening of the next string. So
 * one that spans lines must be followed by what can follow an output item. */
static bool may_follow_string(const Lexer *lexer, uint32_t offset) {
    const Token next = lexer_scan(lexer, offset);
    return next.kind == TOKEN_COMMA || next.kind == TOKEN_SEPARATOR || next.kind == TOKEN_CLOSE ||
           lexer_match(lexer, next.span.start, "END") ||
           lexer_match(lexer, next.span.start, "ELSE");
}

static void add_printed(const Lexer *lexer, Span span, Buffer *printed) {
    const bool is_atlas = lexer->dialect == DIALECT_ATLAS;
    for (uint32_t at = span.start, length; at < span.end; at += length) {
        const uint32_t character = character_at(lexer->text + at, &length);
        const bool is_blank = blank_length(lexer->text + at) > 0;
        if (character == '\n') {
            while (printed->length > 0 && printed->bytes[printed->length - 1] == ' ')
                printed->length--;
            length = skip_gap(lexer, at) - at;
        }
        if (is_atlas ? character == '*' : character == '\n' || character == 0xA0)
            buffer_add_char(printed, ' ');
        else if (!is_atlas || !is_blank)
            buffer_add(printed, lexer->text + at, length);
    }
}

uint32_t lexer_string(const Lexer *lexer, Token opening, Buffer *printed) {
    enum { MOST_WRAPS = 10 };
    uint32_t length;
    const uint32_t mark = character_at(lexer->text + opening.span.start, &length);
    uint32_t at = opening.span.end;
    unsigned wraps = 0;
    for (uint32_t c; !closes_string(c = character_at(lexer->text + at, &length), mark);
         at += length) {
        wraps += c == '\n';
        if (c == '\0' || wraps > (lexer->dialect == DIALECT_ATLAS ? 0 : MOST_WRAPS))
            return 0;
    }
    if (wraps > 0 && !may_follow_string(lexer, at + length))
        return 0;
    if (printed)
        add_printed(lexer, (Span){opening.span.end, at}, printed);
    return at + length;
}

void lexer_add_string_as_typed(const Lexer *lexer, Token opening, uint32_t end, Buffer *out) {
    for (uint32_t at = opening.span.end, length;; at += length) {
        const uint32_t character = character_at(lexer->text + at, &length);
        if (at + length >= end)
            return;
        if (character == '\n' || blank_length(lexer->text + at) > 0 ||
            (character == '*' && lexer->dialect == DIALECT_ATLAS))
            buffer_add_repeated(out, ' ', length);
        else
            buffer_add(out, lexer->text + at, length);
    }
}

uint32_t lexer_comment_end(const Lexer *lexer, uint32_t offset) {
    if (lexer->dialect == DIALECT_SOL)
        return offset + (uint32_t)strcspn(lexer->text + offset, ";");
    for (uint32_t length;; offset += length) {
        const uint32_t c = character_at(lexer->text + offset, &length);
        if (c == '\0' || c == '\n' || c == ';' || c == '#' || c == SMALL_PI || c == CAPITAL_PI)
            return offset;
    }
}
