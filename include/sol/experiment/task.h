/* One run of an experiment. Tasks are numbered replication by replication, so that an experiment
 * that ends early has done as much of each scenario. */
#ifndef SOL_TASK_H
#define SOL_TASK_H

#include "sol/experiment/plan.h"

/* All that a run says, but its log, is held, so that it can be shown in order whichever worker made
 * it. */
typedef struct {
    uint64_t task;
    Status status;
    bool is_lost;
    int signal; /* that its worker died of, or 0 */
    Results results;
    Buffer output, trace;
    Buffer messages; /* packed; see outcome_next_message */
    Buffer *rows;    /* for each of the plan's units */
} Outcome;

uint64_t count_tasks(const Plan *plan);
size_t scenario_of(const Plan *plan, uint64_t task);
int64_t replication_of(const Plan *plan, uint64_t task);

Outcome outcome_start(const Plan *plan, uint64_t task);
/* The `poll` of a run in a worker. */
bool is_uninterrupted(void *unused, int64_t time, int64_t moves);
/* `log`, `poll` and `watcher` are as in RunOptions. */
Outcome perform_task(const Plan *plan, uint64_t task, Sink log,
                     bool (*poll)(void *, int64_t, int64_t), void *watcher);
/* Takes the messages one by one; `position` starts at 0. */
bool outcome_next_message(const Outcome *outcome, size_t *position, RunMessage *message);
void outcome_free(const Plan *plan, Outcome *outcome);

#endif
