/* The messages of all the runs of an experiment, gathered so that each cause is said once. */
#ifndef SOL_EXPERIMENT_CAUSES_H
#define SOL_EXPERIMENT_CAUSES_H

#include "sol/experiment/task.h"

typedef struct {
    uint64_t id; /* RunMessage.cause */
    MessageKind kind;
    Place place;
    uint64_t run_count, last_task; /* in which it came up */
    uint32_t *counts;              /* of those runs, by scenario */
    /* Its wording in a run of the scenario where it came up most. */
    Buffer text;
    uint64_t example_task;
} Cause;

/* Zeroed, it is empty. */
typedef struct {
    ARRAY(Cause) causes; /* in the order in which they first came up */
    uint64_t run_count;  /* of all the outcomes that were added */
    uint64_t bytes;      /* that the causes take */
} CauseTally;

void cause_tally_add(CauseTally *tally, const Plan *plan, const Outcome *outcome);
void cause_tally_free(CauseTally *tally);

/* Whether it came up in this scenario, and more often than chance would explain. */
bool cause_applies(const Cause *cause, const Experiment *experiment, size_t scenario);

#endif
