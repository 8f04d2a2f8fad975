/* The three things solvm can do. */
#ifndef SOL_CLI_MODES_H
#define SOL_CLI_MODES_H

#include "plan.h"

Status run_once(const Plan *plan);
Status run_experiment(const Plan *plan);
Status merge_shards(const Request *request);

#endif
