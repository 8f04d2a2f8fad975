/* The one layout of every message about a model. */
#ifndef SOL_DIAGNOSTIC_H
#define SOL_DIAGNOSTIC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/support/buffer.h"

typedef enum { SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR } Severity;

typedef struct {
    Severity severity;
    const char *file;
    uint32_t line;   /* from 1; 0 when the message is about the whole file */
    uint32_t column; /* from 1, in characters */
    const char *message;
    const char *atlas_name;  /* from chapter V or VI of the Atlas manual, or NULL */
    const char *source_line; /* valid UTF-8 without its line end, or NULL */
    size_t source_length;
    uint32_t span; /* characters to underline, the caret included; 0 counts as 1 */
} Diagnostic;

/* Appends `file:line:column: error: message [ATLAS NAME]`, the source line and a caret. A very
 * long line is cut to the part around the caret, and control characters are made harmless. */
void diagnostic_render(Buffer *out, const Diagnostic *diagnostic, bool colour);

#endif
