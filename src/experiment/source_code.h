/* A source reduced to its code, and the comparisons that work on it. */
#ifndef SOL_EXPERIMENT_SOURCE_CODE_H
#define SOL_EXPERIMENT_SOURCE_CODE_H

#include "sol/bytecode/program.h"

/* There are no blanks or comments. Every separator is one `;`, the arrow is `=`, the signs of
 * arithmetic are ASCII, and strings are in hexadecimal so that they cannot be taken for code. */
typedef struct {
    const Program *program;
    Buffer text;
    ARRAY(uint32_t) lines; /* of each byte in the source, and of the final NUL */
} Code;

/* Part of a Code's text. `start` is NULL for something that is not written. */
typedef struct {
    const char *start, *end;
} Slice;

Code code_of(const Program *program, const char *source);
void code_free(Code *code);
uint32_t code_line(const Code *code, const char *at);

/* Where the word ends if the text starts with it, whatever its case and blanks; else NULL. */
const char *after_word(const char *text, const char *word);
/* Where the letters and digits end. */
const char *after_name(const char *text);
/* Where the brackets that open here close, or `text` if none open. */
const char *after_brackets(const char *text);
/* The next comma, separator or closing bracket outside any brackets. */
const char *after_expression(const char *text);

/* NULL if the text may have given this constant or parameter, or is not written and `variable` is
 * ABSENT; else the place that differs, or `otherwise` if there is none. `setters` has for each
 * variable the set-up quad that assigns it, or NULL. */
const char *value_difference(const Code *code, const Quad *const *setters, Slice value,
                             uint32_t variable, const char *otherwise);

/* Whether a string of the code says something else than the hours of a calendar. */
bool hours_differ(Slice string, const char *hours);

/* The first line whose declarations differ from the program's, or ABSENT. A declaration that is
 * missing and has left no line in the program is described in `missing`. */
uint32_t find_changed_declaration(const Code *code, Buffer *missing);

#endif
