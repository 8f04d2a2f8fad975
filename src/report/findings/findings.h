/* What the writers of findings share, whatever their format. */
#ifndef SOL_REPORT_FINDINGS_WRITERS_H
#define SOL_REPORT_FINDINGS_WRITERS_H

#include "report/grid.h"
#include "sol/report/findings.h"

/* As in JSON and CSV; indexed by Verdict and Standing. */
extern const char *const verdict_keys[VERDICT_REFUTED + 1];
extern const char *const standing_keys[STANDING_OPEN + 1];

int64_t total_runs(const Answer *answer);

/* wording.c: what the text and the page both say. */

/* Such as `Best setting`. */
const char *headline_of(const Answer *answer);
/* A line for each sentence. */
void add_conclusions(const Answer *answer, Buffer *out);
void add_effort(const Answer *answer, Buffer *out);
/* Those of one standing, with a title unless there are none. */
Grid grid_of_contenders(const Answer *answer, Standing standing, Buffer *title);
/* The first contender's figures, for want of fresh replications. */
Grid grid_of_own_figures(const Answer *answer);
Grid grid_of_expectations(const Rulings *expectations);

#endif
