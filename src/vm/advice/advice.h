/* Checks of a run that can only end in a warning. Without them, no result would change. */
#ifndef SOL_ADVICE_ADVICE_H
#define SOL_ADVICE_ADVICE_H

#include "vm/state/machine.h"

void warn_of_distortions(Machine *vm);
void warn_of_unfinished_waits(Machine *vm);
/* As the statistics are cleared. */
void note_counters(Machine *vm);
void warn_of_counters(Machine *vm);
void warn_of_early_counts(Machine *vm);

/* Whether a pattern of --figures matches this path. */
bool is_chosen_figure(const Machine *vm, const char *path);

#endif
