/* Which locals a model needs from a unit file, so that a missing column can be warned of. */
#ifndef SOL_ADVICE_NEEDS_H
#define SOL_ADVICE_NEEDS_H

#include "sol/bytecode/program.h"
#include "sol/tabular/unit_reader.h"

/* For each variable of the program, how much this process depends on the unit file for it. */
void find_needs(const Program *program, uint32_t process, uint32_t unit, Need *needs);

#endif
