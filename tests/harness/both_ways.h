/* The interpreter against the general code. */
#ifndef SOL_TESTS_BOTH_WAYS_H
#define SOL_TESTS_BOTH_WAYS_H

#include "harness/model.h"

/* Runs the model each way, and fails the test, showing `label`, unless the status, the output, the
 * messages and the JSON report are the same bytes. Gives that status, and leaves no results. */
Status check_both_ways(Model *model, const char *label);

#endif
