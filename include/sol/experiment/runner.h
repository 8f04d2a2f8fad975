/* Makes the runs of a plan and gathers their results, in the order of the tasks. */
#ifndef SOL_RUNNER_H
#define SOL_RUNNER_H

#include "sol/experiment/precision.h"
#include "sol/experiment/task.h"

/* Whoever shows what the runs say, and stores what they write. */
typedef struct {
    /* Sees each outcome before it is recorded. Any status but STATUS_DONE ends the experiment. */
    Status (*receive)(void *context, Outcome *outcome);
    /* Called every few milliseconds. Returning false interrupts the experiment. */
    bool (*poll)(void *context);
    void *context;
} Observer;

typedef struct {
    const Plan *plan;
    Observer observer;
    Precision precision; /* goals are added between runner_start and runner_run */
    Experiment experiment;
    uint64_t task_count, done, kept_bytes;
    Status status;
    bool must_stop;
    Buffer problems; /* a line for each */
} Runner;

Runner runner_start(const Plan *plan, Observer observer);
void runner_run(Runner *runner);
/* An estimate of the share of the work that is done. */
double runner_progress(const Runner *runner);
/* Appends `replication 3 of SERVERS=2`. */
void runner_add_run_name(const Runner *runner, uint64_t task, Buffer *out);
void runner_free(Runner *runner);

/* The one that says most: an interruption, then a bad file, a limit, a wrong model. */
Status worse_status(Status a, Status b);

#endif
