/* The three things solvm can do. */
#ifndef SOL_CLI_MODES_H
#define SOL_CLI_MODES_H

#include "planning.h"

Status run_once(const Request *request, const Plan *plan);
Status run_experiment(const Request *request, const Plan *plan);
Status merge_shards(const Request *request);

#endif
