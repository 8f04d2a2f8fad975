/* The later parts of the verifier. */
#ifndef SOL_BYTECODE_VERIFY_H
#define SOL_BYTECODE_VERIFY_H

#include "sol/bytecode/program.h"

/* Returns what is wrong and at which quad, or NULL. The declarations have been verified. */
const char *verify_quads(const Program *program, uint32_t *culprit);
/* The same for what declared figures do. The quads have been verified. */
const char *verify_figures(const Program *program, uint32_t *culprit);

#endif
