/* Random models, written as awkwardly as the grammar allows, with the trees that they stand for. */
#ifndef SOL_TESTS_RANDOM_SOURCE_H
#define SOL_TESTS_RANDOM_SOURCE_H

#include <stdint.h>

#include "sol/bytecode/program.h"
#include "sol/support/buffer.h"

/* `tree` gets the last process: its starting values and its body, each node as ` (HEAD CHILD...)`.
 * The model parses, but its types are left to chance. If `tree` is NULL, most models compile. */
void write_random_source(uint64_t seed, Dialect dialect, Buffer *text, Buffer *tree);

/* Declarations of formats 1 and 2, with line ends anywhere. Most of these models compile. */
void write_random_declarations(uint64_t seed, Dialect dialect, Buffer *text);

#endif
