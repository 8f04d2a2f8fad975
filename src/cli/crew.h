/* The workers of --jobs. Each has a fixed share of the tasks and sends their outcomes back in
 * order, so nothing that is reported depends on which was faster. */
#ifndef SOL_CLI_CREW_H
#define SOL_CLI_CREW_H

#include "sol/support/platform.h"
#include "task.h"

typedef struct {
    const Plan *plan;
    uint64_t task_count;
    size_t size;
    Worker *workers;
    size_t *consumed; /* of each worker's received bytes */
    bool *has_failed_to_start;
} Crew;

typedef enum { FETCH_DONE, FETCH_PENDING, FETCH_NO_WORKER } Fetch;

Crew crew_start(const Plan *plan, uint64_t task_count);
/* Waits a moment at most. A task whose worker died is done and lost, and the worker is replaced. */
Fetch crew_fetch(Crew *crew, uint64_t task, Outcome *outcome);
void crew_stop(Crew *crew);
/* After crew_stop: the earliest outcome that had been finished and not fetched. */
bool crew_salvage(Crew *crew, Outcome *outcome);
void crew_free(Crew *crew);

#endif
