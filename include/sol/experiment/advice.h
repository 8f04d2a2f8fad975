/* The advice of all the runs of an experiment, gathered so that each piece is given once. */
#ifndef SOL_EXPERIMENT_ADVICE_H
#define SOL_EXPERIMENT_ADVICE_H

#include "sol/experiment/task.h"

typedef struct {
    uint64_t topic;
    bool may_be_chance;
    uint64_t run_count, last_task; /* in which it came up */
    uint32_t *counts;              /* of those runs, by scenario */
    /* Its wording in a run of the scenario where it came up most. */
    Buffer text;
    uint64_t example_task;
} Topic;

/* Zeroed, it is empty. */
typedef struct {
    ARRAY(Topic) topics; /* in the order in which they first came up */
    uint64_t bytes;      /* that they take */
} AdviceTally;

void advice_tally_add(AdviceTally *tally, const Plan *plan, const Outcome *outcome);
void advice_tally_free(AdviceTally *tally);

/* Whether it came up in this scenario, and more often than chance would explain. */
bool topic_applies(const Topic *topic, const Experiment *experiment, size_t scenario);

#endif
