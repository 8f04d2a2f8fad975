/* Source text to a program: the whole compiler behind one call. */
#ifndef SOL_COMPILE_H
#define SOL_COMPILE_H

#include <stdbool.h>
#include <stddef.h>

#include "sol/bytecode/program.h"
#include "sol/lexer/source.h"
#include "sol/support/buffer.h"
#include "sol/support/status.h"

/* Zeroed options but for `path` are the defaults. */
typedef struct {
    const char *path; /* for diagnostics; the program keeps only its last part */
    bool has_dialect; /* else it is detected */
    Dialect dialect;
    bool is_strict;
    FatalWarnings fatal_warnings;
    bool colours_diagnostics;
} CompileOptions;

/* `text` is as text_decode leaves it, with a final NUL. Appends every error and warning to
 * `diagnostics`. A zeroed `program` is filled only on STATUS_DONE; free it either way. */
Status compile(const char *text, size_t length, const CompileOptions *options, Program *program,
               Buffer *diagnostics);

#endif
