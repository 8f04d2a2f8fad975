/* Classes of characters. Each function gives the bytes that such a character takes here, or 0. */
#ifndef SOL_LEXER_CHARACTERS_H
#define SOL_LEXER_CHARACTERS_H

#include "sol/lexer.h"
#include "sol/text.h"

enum { SMALL_PI = 0x3C0, CAPITAL_PI = 0x3A0 };

static inline uint32_t character_at(const char *text, uint32_t *length) {
    const char *cursor = text;
    const uint32_t character = text_next_character(&cursor);
    *length = (uint32_t)(cursor - text);
    return character;
}

/* A line end is not one. */
static inline uint32_t blank_length(const char *text) {
    if ((unsigned char)*text < 0x80)
        return *text == ' ' || *text == '\t' || *text == '\f' || *text == '\v';
    uint32_t length;
    const uint32_t c = character_at(text, &length);
    const bool is_blank =
        c == 0xA0 || (c >= 0x2000 && c <= 0x200B) || c == 0x202F || c == 0x3000 || c == 0xFEFF;
    return is_blank ? length : 0;
}

/* Outside ASCII, whatever is not in a block of punctuation or symbols counts as a letter. */
static inline uint32_t letter_length(const Lexer *lexer, const char *text) {
    if ((unsigned char)*text < 0x80)
        return (text_upper(*text) >= 'A' && text_upper(*text) <= 'Z') || *text == '_';
    uint32_t length;
    const uint32_t c = character_at(text, &length);
    if (c == SMALL_PI || c == CAPITAL_PI)
        return lexer->dialect == DIALECT_SOL ? length : 0;
    const bool is_symbol = (c < 0xC0 && c != 0xAA && c != 0xB5 && c != 0xBA) || c == 0xD7 ||
                           c == 0xF7 || (c >= 0x2000 && c <= 0x2BFF) ||
                           (c >= 0x3000 && c <= 0x303F) || (c >= 0xE000 && c <= 0xF8FF) ||
                           (c >= 0xFE00 && c <= 0xFF20) || (c >= 0xFFF0 && c <= 0xFFFF) ||
                           (c >= 0x1F000 && c <= 0x1FFFF);
    return is_symbol ? 0 : length;
}

static inline uint32_t letter_or_digit_length(const Lexer *lexer, const char *text) {
    return text_is_digit(*text) ? 1 : letter_length(lexer, text);
}

static inline uint32_t skip_blanks(const char *text, uint32_t offset) {
    for (uint32_t length; (length = blank_length(text + offset)) > 0;)
        offset += length;
    return offset;
}

/* Skips the blanks that mean nothing inside a symbol or a number: Atlas's. */
static inline uint32_t skip_atlas_blanks(const Lexer *lexer, uint32_t offset) {
    return lexer->dialect == DIALECT_ATLAS ? skip_blanks(lexer->text, offset) : offset;
}

/* Skips what may stand between two words of a name or keyword: in SOL, line ends too. */
static inline uint32_t skip_gap(const Lexer *lexer, uint32_t offset) {
    offset = skip_blanks(lexer->text, offset);
    while (lexer->dialect == DIALECT_SOL && lexer->text[offset] == '\n')
        offset = skip_blanks(lexer->text, offset + 1);
    return offset;
}

#endif
