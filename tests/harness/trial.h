/* Runs any verified program for a moment, with everything switched on and small limits. */
#ifndef SOL_TESTS_TRIAL_H
#define SOL_TESTS_TRIAL_H

#include "sol/bytecode/program.h"

/* Aborts if a report of the run does not read back, as a fuzzer needs. */
void run_briefly(const Program *program);

#endif
