/* What solvm does with a request once claims, decisions and the warm-up are taken into account. */
#ifndef SOL_CLI_DECIDE_H
#define SOL_CLI_DECIDE_H

#include "cli/modes.h"

/* Both are changed to hold the warm-up that is chosen, and the plan the figures that are needed. */
Status carry_out(Request *request, Plan *plan);
Status merge_and_judge(const Request *request);

#endif
