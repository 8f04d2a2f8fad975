/* Puts a decision in the model's terms, for the report. */
#ifndef SOL_EXPERIMENT_ANSWER_H
#define SOL_EXPERIMENT_ANSWER_H

#include "sol/experiment/rounds/design.h"
#include "sol/report/findings.h"

/* The decision must have a finalist. `claims` are the texts of the problem's requirements. The
 * options and the list of requirements are left to the caller. */
Answer answer_of(const Design *design, const Problem *problem, const Decision *decision,
                 const Text *claims, Arena *storage);
void answer_free(Answer *answer);

/* What the point sets, as `NAME=VALUE`. An array that it sets whole is one item. */
Texts assignments_of(const Design *design, const int64_t *point, Arena *storage);

#endif
