/* Makes the runs of a plan and gathers their results, in the order of the tasks. */
#ifndef SOL_RUNNER_H
#define SOL_RUNNER_H

#include "sol/experiment/causes.h"
#include "sol/experiment/precision.h"

/* Callbacks through which the caller shows output and progress. */
typedef struct {
    /* Sees each outcome before it is recorded. Returning false ends the experiment, as a bad file
     * does. */
    bool (*receive)(void *context, Outcome *outcome);
    /* Called every few milliseconds. Returning false interrupts the experiment. */
    bool (*poll)(void *context);
    void *context;
} Observer;

typedef enum {
    HALT_NONE, /* every task was done */
    HALT_PRECISE,
    HALT_INTERRUPTED,
    HALT_RESULTS_LIMIT,
    HALT_OUT_OF_MEMORY,
    HALT_BAD_INPUT
} Halt;

typedef struct {
    const Plan *plan;
    Observer observer;
    Precision precision; /* goals are added between runner_start and runner_run */
    Experiment experiment;
    CauseTally tally;
    uint64_t task_count, done;
    uint64_t next_task;    /* all before it are done; after an interruption, some later ones too */
    size_t reserve;        /* of memory, for another run and the report */
    uint64_t probed_bytes; /* runner_bytes when free memory was last checked */
    Status status;
    Halt halt;
    Buffer problems; /* a line for each */
} Runner;

Runner runner_start(const Plan *plan, Observer observer);
void runner_run(Runner *runner);
/* An estimate of the share of the work that is done. */
double runner_progress(const Runner *runner);
/* What the results take, with the room that their report will need. */
uint64_t runner_bytes(const Runner *runner);
/* Appends `replication 3 of SERVERS=2`. */
void runner_add_run_name(const Runner *runner, uint64_t task, Buffer *out);
void runner_free(Runner *runner);

/* The more serious of two: an interruption, then a bad file, what is unmet, a limit, a wrong model.
 */
Status worse_status(Status a, Status b);

#endif
