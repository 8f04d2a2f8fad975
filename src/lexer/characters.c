/* Which characters are letters, digits and blanks: by table for ASCII, and by Unicode block
 * beyond. */
#include "characters.h"

#define FOR_DIGITS(X) X('0') X('1') X('2') X('3') X('4') X('5') X('6') X('7') X('8') X('9')
/* clang-format off */
#define FOR_CAPITALS(X) \
    X('A') X('B') X('C') X('D') X('E') X('F') X('G') X('H') X('I') X('J') X('K') X('L') X('M') \
    X('N') X('O') X('P') X('Q') X('R') X('S') X('T') X('U') X('V') X('W') X('X') X('Y') X('Z')
/* clang-format on */
#define SMALL(capital) ((capital) - 'A' + 'a')

#define DIGIT_ITSELF(c) [c] = (c),
#define IN_CAPITALS(c) [c] = (c), [SMALL(c)] = (c),
const char plain_letters[256] = {FOR_DIGITS(DIGIT_ITSELF) FOR_CAPITALS(IN_CAPITALS)['_'] = '_'};

#define STARTS_NUMBER(c) [c] = TOKEN_NUMBER,
#define STARTS_WORD(c) [c] = TOKEN_WORD, [SMALL(c)] = TOKEN_WORD,
const uint8_t plain_tokens[256] = {[';'] = TOKEN_SEPARATOR,
                                   [','] = TOKEN_COMMA,
                                   ['('] = TOKEN_OPEN,
                                   [')'] = TOKEN_CLOSE,
                                   [']'] = TOKEN_CLOSE_BRACKET,
                                   ['+'] = TOKEN_PLUS,
                                   ['-'] = TOKEN_MINUS,
                                   ['/'] = TOKEN_SLASH,
                                   FOR_DIGITS(STARTS_NUMBER) FOR_CAPITALS(STARTS_WORD)};

uint32_t wide_blank_length(const char *text) {
    uint32_t length;
    const uint32_t c = character_at(text, &length);
    const bool is_blank =
        c == 0xA0 || (c >= 0x2000 && c <= 0x200B) || c == 0x202F || c == 0x3000 || c == 0xFEFF;
    return is_blank ? length : 0;
}

/* Outside ASCII, whatever is not in a block of punctuation or symbols counts as a letter. */
uint32_t wide_letter_length(const Lexer *lexer, const char *text) {
    uint32_t length;
    const uint32_t c = character_at(text, &length);
    if (c == SMALL_PI || c == CAPITAL_PI)
        return lexer->dialect == DIALECT_SOL ? length : 0;
    const bool is_symbol = (c >= 0x2000 && c <= 0x2BFF) ||
                           (c < 0xC0 && c != 0xAA && c != 0xB5 && c != 0xBA) || c == 0xD7 ||
                           c == 0xF7 || (c >= 0x3000 && c <= 0x303F) ||
                           (c >= 0xE000 && c <= 0xF8FF) || (c >= 0xFE00 && c <= 0xFF20) ||
                           (c >= 0xFFF0 && c <= 0xFFFF) || (c >= 0x1F000 && c <= 0x1FFFF);
    return is_symbol ? 0 : length;
}
