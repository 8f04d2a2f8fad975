/* A light reading of a source's declarations, for programs of the formats that hold no digests. */
#ifndef SOL_EXPERIMENT_SOURCE_READING_H
#define SOL_EXPERIMENT_SOURCE_READING_H

#include "sol/bytecode/source_code.h"

/* Part of a Code's text. `start` is NULL for something that is not written. */
typedef struct {
    const char *start, *end;
} Slice;

/* Where the brackets that open here close, or `text` if none open. */
const char *after_brackets(const char *text);
/* The next comma, separator or closing bracket outside any brackets. */
const char *after_expression(const char *text);

/* NULL if the text may have given this constant or parameter, or is not written and `variable` is
 * ABSENT; else the place that differs, or `otherwise` if there is none. `setters` has for each
 * variable the set-up quad that assigns it, or NULL. */
const char *value_difference(const Code *code, const Quad *const *setters, Slice value,
                             uint32_t variable, const char *otherwise);

/* The first line whose declarations differ from the program's, or ABSENT. A declaration that is
 * missing and has left no line in the program is described in `missing`. */
uint32_t find_changed_declaration(const Code *code, Buffer *missing);

#endif
