/* The workers of an experiment. Each has a fixed share of the tasks and sends their outcomes back
 * in order, so nothing that is reported depends on which was faster. */
#ifndef SOL_EXPERIMENT_WORKERS_H
#define SOL_EXPERIMENT_WORKERS_H

#include "run_files.h"
#include "sol/support/platform.h"

typedef struct {
    const Plan *plan;
    RunFiles *files; /* which take the logs as they come */
    size_t size;
    Worker *workers;
    struct Assignment *assignments;
} WorkerPool;

typedef enum { FETCH_DONE, FETCH_PENDING, FETCH_NO_WORKER } Fetch;

WorkerPool pool_start(const Plan *plan, RunFiles *files);
/* Waits a moment at most. A task whose worker died is done and lost, and the worker is replaced.
 * Workers get ahead only as far as leaves the system `reserve` bytes. */
Fetch pool_fetch(WorkerPool *pool, uint64_t task, size_t reserve, Outcome *outcome);
void pool_stop(WorkerPool *pool);
/* After pool_stop: the earliest outcome that had been finished and not fetched. */
bool pool_salvage(WorkerPool *pool, Outcome *outcome);
void pool_free(WorkerPool *pool);

#endif
