/* Both dialects' characters to one kind of token. No keyword is reserved and names hold blanks, so
 * only the parser knows where a word ends: it asks for what stands at an offset, and the lexer
 * keeps no state. */
#ifndef SOL_LEXER_H
#define SOL_LEXER_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/lexer/source.h"
#include "sol/support/bounds.h"

typedef struct {
    const char *text; /* valid UTF-8 with a final NUL */
    Dialect dialect;
} Lexer;

/* The lexer and the parser test ranges of this order: the comparisons, the connectives and the
 * arithmetic operators each stand together, after all punctuation. */
typedef enum {
    TOKEN_END,
    TOKEN_INVALID,
    TOKEN_WORD,   /* its first character; see lexer_match and lexer_run */
    TOKEN_NUMBER, /* its first character; see lexer_number */
    TOKEN_QUOTE,  /* opens a string; see lexer_string */
    TOKEN_APOSTROPHE,
    TOKEN_SEPARATOR,
    TOKEN_LINE_END, /* Atlas only */
    TOKEN_COMMA,
    TOKEN_COLON,
    TOKEN_DOT,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_OPEN_BRACKET,
    TOKEN_CLOSE_BRACKET,
    TOKEN_ARROW,
    TOKEN_LESS_MINUS,  /* an arrow in a statement, two symbols in a relation */
    TOKEN_EQUALS_SIGN, /* a relation in SOL, an assignment in Atlas */
    TOKEN_EQUAL,
    TOKEN_UNEQUAL,
    TOKEN_LESS,
    TOKEN_AT_MOST,
    TOKEN_GREATER,
    TOKEN_AT_LEAST,
    TOKEN_NOT,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_SLASH,
    TOKEN_DIV,
    TOKEN_POWER,
    TOKEN_KIND_COUNT
} TokenKind;

/* Small enough to be returned in registers. */
typedef struct {
    Span span;
    TokenKind kind;
    bool is_foreign;           /* understood, but not how this dialect spells it */
    bool follows_line_comment; /* a `%` comment stands before it */
} Token;

/* For the bytes that start the same one-byte token in both dialects, its kind; else TOKEN_END. */
extern const uint8_t plain_tokens[256];

Token lexer_scan_any(const Lexer *lexer, uint32_t offset);

/* The token at or after `offset`. Most are told by one look at a table. */
static inline Token lexer_scan(const Lexer *lexer, uint32_t offset) {
    while (lexer->text[offset] == ' ' ||
           (lexer->text[offset] == '\n' && lexer->dialect == DIALECT_SOL))
        offset++;
    const TokenKind kind = (TokenKind)plain_tokens[(unsigned char)lexer->text[offset]];
    return kind != TOKEN_END ? (Token){{offset, offset + 1}, kind, false, false}
                             : lexer_scan_any(lexer, offset);
}

/* How a dialect spells a kind of token, for messages. */
const char *token_spelling(TokenKind kind, Dialect dialect);

/* Where `keyword`, given in capitals, ends if it stands at `offset`; else 0. A blank in it is
 * optional. In SOL it must be a whole word. */
uint32_t lexer_match(const Lexer *lexer, uint32_t offset, const char *keyword);

/* The words that follow one another from some offset, without blanks and in capitals. */
typedef struct {
    char letters[MAX_NAME_BYTES + 1];
    uint32_t
        ends[MAX_NAME_BYTES + 1]; /* for each length at which a name may end, its offset; else 0 */
    uint32_t length;
    uint32_t first_line_length;
    uint32_t start, end;
    bool is_cut; /* longer than any name */
} WordRun;

void lexer_run(const Lexer *lexer, uint32_t offset, WordRun *run);
/* Whether a name ending at this offset would end a word as it was typed, blanks and all. */
bool lexer_ends_word(const Lexer *lexer, uint32_t offset);
/* Appends these words with one blank between each two. */
void lexer_add_spelling(const Lexer *lexer, Span span, Buffer *out);

typedef struct {
    Type type;
    Value value;
    uint32_t end;
    bool is_too_large;
    bool is_extension; /* `.5` or `1e6` */
} Number;

Number lexer_number(const Lexer *lexer, uint32_t offset, bool allows_exponent);
/* Appends what the string opened by this token prints, and returns its end; 0 if it has none. */
uint32_t lexer_string(const Lexer *lexer, Token opening, Buffer *printed);
/* Appends the text between the marks of a string that ends at `end`, with a space for each byte of
 * a blank or line end, so that an offset in it is one in the source. */
void lexer_add_string_as_typed(const Lexer *lexer, Token opening, uint32_t end, Buffer *out);
/* Where the separator that ends a comment stands, or else the end of the text. */
uint32_t lexer_comment_end(const Lexer *lexer, uint32_t offset);

/* For looking over a text without parsing it: like lexer_scan, but a word token covers all the
 * words in a row, and what looks like a string comes whole, as TOKEN_QUOTE. */
Token lexer_skim(const Lexer *lexer, uint32_t offset);

typedef struct {
    Dialect dialect;
    Span lower_case_begin; /* A `begin` in lower case, if only the lack of `;` made the guess Atlas
                              SOL; else empty. */
} DialectGuess;

DialectGuess detect_dialect(const char *text);
/* Where the model starts after an Atlas job description; `offset` if none stands there. */
uint32_t skip_job_description(const char *text, uint32_t offset);

#endif
