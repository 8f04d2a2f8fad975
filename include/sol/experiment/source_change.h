/* Tells whether a source is still the one that a program was compiled from.
 *
 * From format 3 on a program holds digests of its source. For the earlier formats, as solvm links
 * no compiler, this goes by the lines that have statements, which are compared as text, and the
 * tables of variables, entities and routines, which are compared with a light reading of the
 * declarations. What that reading does not understand counts as unchanged. */
#ifndef SOL_EXPERIMENT_SOURCE_CHANGE_H
#define SOL_EXPERIMENT_SOURCE_CHANGE_H

#include "sol/bytecode/program.h"

/* If there is a difference, appends it as a clause such as `line 3 differs` and returns true.
 * `source` is as text_decode gives it. */
bool find_source_change(const Program *program, const char *source, Buffer *difference);

#endif
