/* Punctuation and operators. */
#include <string.h>

#include "characters.h"

typedef enum { IN_BOTH, IN_SOL, IN_ATLAS, IN_NEITHER } Dialects;

typedef struct {
    TokenKind kind;
    Dialects home;
} Meaning;

/* The token of a character that plain_tokens lacks. A minus is here too, as the end of `<-`. */
static Meaning meaning_of(uint32_t character, Dialect dialect) {
    switch (character) {
    case '\n': return (Meaning){TOKEN_LINE_END, IN_BOTH};
    case SMALL_PI:
    case CAPITAL_PI:
        return (Meaning){dialect == DIALECT_ATLAS ? TOKEN_SEPARATOR : TOKEN_WORD, IN_BOTH};
    case '#': return (Meaning){dialect == DIALECT_ATLAS ? TOKEN_SEPARATOR : TOKEN_QUOTE, IN_BOTH};
    case '"':
    case 0x201C: /* curly quotes */
    case 0x201D:
    case 0x201E: return (Meaning){TOKEN_QUOTE, IN_SOL};
    case '\'':
    case 0x2018:
    case 0x2019: return (Meaning){TOKEN_APOSTROPHE, IN_ATLAS};
    case ':': return (Meaning){TOKEN_COLON, IN_BOTH};
    case '.': return (Meaning){TOKEN_DOT, IN_BOTH};
    case '[': return (Meaning){TOKEN_OPEN_BRACKET, IN_SOL};
    case 0x2190: return (Meaning){TOKEN_ARROW, IN_SOL};
    case '=': return (Meaning){TOKEN_EQUALS_SIGN, IN_BOTH};
    case 0x2260: return (Meaning){TOKEN_UNEQUAL, IN_SOL};
    case '<': return (Meaning){TOKEN_LESS, IN_SOL};
    case 0x2264: return (Meaning){TOKEN_AT_MOST, IN_SOL};
    case '>': return (Meaning){TOKEN_GREATER, IN_SOL};
    case 0x2265: return (Meaning){TOKEN_AT_LEAST, IN_SOL};
    case 0xAC: return (Meaning){TOKEN_NOT, IN_SOL};
    case '!': return (Meaning){TOKEN_NOT, IN_NEITHER};
    case 0x2227: return (Meaning){TOKEN_AND, IN_SOL};
    case '&': return (Meaning){TOKEN_AND, IN_NEITHER};
    case 0x2228: return (Meaning){TOKEN_OR, IN_SOL};
    case '|': return (Meaning){TOKEN_OR, IN_NEITHER};
    case '-':
    case 0x2013: /* en dash */
    case 0x2212: return (Meaning){TOKEN_MINUS, IN_BOTH};
    case '*': return (Meaning){TOKEN_TIMES, IN_BOTH};
    case 0xD7: return (Meaning){TOKEN_TIMES, IN_SOL};
    case 0xF7: return (Meaning){TOKEN_DIV, IN_SOL};
    case '^':
    case 0x2191: return (Meaning){TOKEN_POWER, IN_SOL};
    default: return (Meaning){TOKEN_INVALID, IN_BOTH};
    }
}

/* Joins a second character to the token if the two make one symbol. */
static Meaning join_pair(const Lexer *lexer, Meaning first, Span *span) {
    static const struct {
        char first;
        TokenKind second;
        Meaning meaning;
    } pairs[] = {{':', TOKEN_EQUALS_SIGN, {TOKEN_ARROW, IN_SOL}},
                 {'<', TOKEN_MINUS, {TOKEN_LESS_MINUS, IN_SOL}},
                 {'<', TOKEN_EQUALS_SIGN, {TOKEN_AT_MOST, IN_SOL}},
                 {'<', TOKEN_GREATER, {TOKEN_UNEQUAL, IN_SOL}},
                 {'>', TOKEN_EQUALS_SIGN, {TOKEN_AT_LEAST, IN_SOL}},
                 {'!', TOKEN_EQUALS_SIGN, {TOKEN_UNEQUAL, IN_SOL}},
                 {'*', TOKEN_TIMES, {TOKEN_POWER, IN_BOTH}},
                 {'=', TOKEN_EQUALS_SIGN, {TOKEN_EQUAL, IN_NEITHER}},
                 {'&', TOKEN_AND, {TOKEN_AND, IN_NEITHER}},
                 {'|', TOKEN_OR, {TOKEN_OR, IN_NEITHER}}};
    const uint32_t at = skip_atlas_blanks(lexer, span->end);
    uint32_t length;
    const TokenKind second =
        meaning_of(character_at(lexer->text + at, &length), lexer->dialect).kind;
    for (size_t i = 0; second >= TOKEN_EQUALS_SIGN && i < COUNT_OF(pairs); i++)
        if (lexer->text[span->start] == pairs[i].first && second == pairs[i].second) {
            span->end = at + length;
            return pairs[i].meaning;
        }
    return first;
}

static Meaning join_dotted(const Lexer *lexer, Span *span) {
    const Lexer atlas = {lexer->text, DIALECT_ATLAS};
    for (TokenKind kind = TOKEN_EQUAL; kind <= TOKEN_OR; kind++) {
        const uint32_t end = lexer_match(&atlas, span->start, token_spelling(kind, DIALECT_ATLAS));
        if (end > 0) {
            span->end = end;
            return (Meaning){kind, IN_ATLAS};
        }
    }
    const bool starts_number = text_is_digit(lexer->text[skip_atlas_blanks(lexer, span->end)]);
    return (Meaning){starts_number ? TOKEN_NUMBER : TOKEN_DOT, IN_BOTH};
}

Token lexer_scan_any(const Lexer *lexer, uint32_t offset) {
    const char *text = lexer->text;
    if (text[offset] == "←"[0] && text[offset + 1] == "←"[1] &&
        text[offset + 2] == "←"[2]) /* the commonest token that lexer_scan passes on */
        return (Token){{offset, offset + 3}, TOKEN_ARROW, lexer->dialect != DIALECT_SOL, false};
    Token token = {0};
    for (offset = skip_gap(lexer, offset); text[offset] == '%'; offset = skip_gap(lexer, offset)) {
        token.follows_line_comment = true;
        offset += (uint32_t)strcspn(text + offset, "\n");
    }
    token.kind = (TokenKind)plain_tokens[(unsigned char)text[offset]];
    token.span = (Span){offset, offset + (token.kind != TOKEN_END)};
    if (token.kind != TOKEN_END || text[offset] == '\0')
        return token;
    uint32_t length;
    Meaning meaning = meaning_of(character_at(text + offset, &length), lexer->dialect);
    token.span.end += length;
    if (meaning.kind == TOKEN_INVALID && letter_or_digit_length(lexer, text + offset) > 0)
        meaning.kind = TOKEN_WORD;
    else if (meaning.kind == TOKEN_DOT)
        meaning = join_dotted(lexer, &token.span);
    else if (meaning.kind >= TOKEN_EQUALS_SIGN ? (unsigned char)text[offset] < 0x80
                                               : meaning.kind == TOKEN_COLON)
        meaning = join_pair(lexer, meaning, &token.span);
    token.kind = meaning.kind;
    token.is_foreign = meaning.home != IN_BOTH &&
                       meaning.home != (lexer->dialect == DIALECT_SOL ? IN_SOL : IN_ATLAS);
    return token;
}

const char *token_spelling(TokenKind kind, Dialect dialect) {
    static const char *const spellings[TOKEN_KIND_COUNT][2] = {[TOKEN_QUOTE] = {"#text#", "'TEXT'"},
                                                               [TOKEN_APOSTROPHE] = {":", "'"},
                                                               [TOKEN_SEPARATOR] = {";", "π"},
                                                               [TOKEN_COMMA] = {",", ","},
                                                               [TOKEN_OPEN] = {"(", "("},
                                                               [TOKEN_CLOSE] = {")", ")"},
                                                               [TOKEN_OPEN_BRACKET] = {"[", "("},
                                                               [TOKEN_CLOSE_BRACKET] = {"]", ")"},
                                                               [TOKEN_ARROW] = {"←", "="},
                                                               [TOKEN_LESS_MINUS] = {"←", "="},
                                                               [TOKEN_EQUAL] = {"=", ".EQ."},
                                                               [TOKEN_UNEQUAL] = {"≠", ".NE."},
                                                               [TOKEN_LESS] = {"<", ".LT."},
                                                               [TOKEN_AT_MOST] = {"≤", ".LE."},
                                                               [TOKEN_GREATER] = {">", ".GT."},
                                                               [TOKEN_AT_LEAST] = {"≥", ".GE."},
                                                               [TOKEN_NOT] = {"not", ".NOT."},
                                                               [TOKEN_AND] = {"and", ".AND."},
                                                               [TOKEN_OR] = {"or", ".OR."},
                                                               [TOKEN_TIMES] = {"×", "*"},
                                                               [TOKEN_DIV] = {"÷", "DIV"},
                                                               [TOKEN_POWER] = {"↑", "**"}};
    return spellings[kind][dialect] ? spellings[kind][dialect] : "";
}
