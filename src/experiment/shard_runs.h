/* Moving the runs of a shard's scenarios into the whole. */
#ifndef SOL_EXPERIMENT_SHARD_RUNS_H
#define SOL_EXPERIMENT_SHARD_RUNS_H

#include "sol/stats/experiment.h"

/* On failure these append the rest of a sentence whose subject, the shard, is already there. */

/* Puts the runs in order, and counts once each that was made twice. */
bool settle_runs(Experiment *experiment, Scenario *scenario, Buffer *problem);
/* `homes` has, for each scenario of the shard, its number in the whole. */
bool move_runs(Experiment *whole, Experiment *shard, const size_t *homes, Buffer *problem);

#endif
