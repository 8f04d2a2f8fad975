/* Random models, written as awkwardly as the grammar allows, with the trees that they stand for. */
#ifndef SOL_TESTS_RANDOM_SOURCE_H
#define SOL_TESTS_RANDOM_SOURCE_H

#include <stdint.h>

#include "sol/bytecode/program.h"
#include "sol/support/buffer.h"

/* `tree` gets the last process: its starting values and its body, each node as ` (HEAD CHILD...)`.
 * The model parses, but its types are left to chance. */
void write_random_source(uint64_t seed, Dialect dialect, Buffer *text, Buffer *tree);

#endif
