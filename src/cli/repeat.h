/* Shell commands that make runs of an experiment again. */
#ifndef SOL_CLI_REPEAT_H
#define SOL_CLI_REPEAT_H

#include "request.h"
#include "sol/experiment/task.h"

void add_repeat_command(const Request *request, const Plan *plan, uint64_t task, Buffer *out);

#endif
