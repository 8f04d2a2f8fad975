/* All text passes through one buffer, so that output and diagnostics keep their order when both go
 * to one terminal. */
#ifndef SOL_EXPLAIN_TEXT_H
#define SOL_EXPLAIN_TEXT_H

#include "vm/state/machine.h"

/* The buffer in which to put whole lines for a sink; end_text follows. */
Buffer *begin_text(Machine *vm, const Sink *sink);
void end_text(Machine *vm);
/* Returns false if the sink failed. */
bool flush_text(Machine *vm);

#endif
