/* Classes of characters. Each function gives the bytes that such a character takes here, or 0. */
#ifndef SOL_LEXER_CHARACTERS_H
#define SOL_LEXER_CHARACTERS_H

#include "sol/lexer/lexer.h"
#include "sol/support/text.h"

enum { SMALL_PI = 0x3C0, CAPITAL_PI = 0x3A0 };

static inline uint32_t character_at(const char *text, uint32_t *length) {
    const char *cursor = text;
    const uint32_t character = text_next_character(&cursor);
    *length = (uint32_t)(cursor - text);
    return character;
}

/* For a byte that is an ASCII letter, digit or `_`, the same in capitals; else 0. */
extern const char plain_letters[256];

uint32_t wide_blank_length(const char *text);
uint32_t wide_letter_length(const Lexer *lexer, const char *text);

/* A line end does not count as a blank. */
static inline uint32_t blank_length(const char *text) {
    const unsigned byte = (unsigned char)*text;
    if (byte > ' ')
        return byte < 0x80 ? 0 : wide_blank_length(text);
    return byte == ' ' || byte == '\t' || byte == '\f' || byte == '\v';
}

static inline uint32_t letter_or_digit_length(const Lexer *lexer, const char *text) {
    const unsigned char byte = (unsigned char)*text;
    return byte < 0x80 ? plain_letters[byte] != 0 : wide_letter_length(lexer, text);
}

static inline uint32_t skip_blanks(const char *text, uint32_t offset) {
    while (text[offset] == ' ')
        offset++;
    for (uint32_t length; (length = blank_length(text + offset)) > 0;)
        offset += length;
    return offset;
}

/* Atlas SOL allows blanks inside a symbol or a number. In SOL this skips nothing. */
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
