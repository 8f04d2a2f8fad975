/* A source reduced to its code, for telling whether it is the one that a program was compiled from.
 * This needs no lexer, so that solvm can do it too. */
#ifndef SOL_BYTECODE_SOURCE_CODE_H
#define SOL_BYTECODE_SOURCE_CODE_H

#include "sol/bytecode/program.h"

enum { FIRST_VERSION_WITH_DIGESTS = 3 };

/* There are no blanks or comments. Every separator is one `;`, the arrow is `=`, the signs of
 * arithmetic are ASCII, and strings are in hexadecimal so that they cannot be taken for code. */
typedef struct {
    const Program *program;
    Buffer text;
    ARRAY(uint32_t) lines; /* of each byte in the source, and of the final NUL */
} Code;

Code code_of(const Program *program, const char *source);
void code_free(Code *code);
uint32_t code_line(const Code *code, const char *at);

/* Appends a digest for each line that has code. Each covers all the code up to there, so the last
 * does not depend on where the lines end. */
void code_add_digests(const Code *code, Digests *digests);

/* Where the word ends if the text starts with it, whatever its case and blanks; else NULL. */
const char *after_word(const char *text, const char *word);
/* Where the letters and digits end. */
const char *after_name(const char *text);

#endif
