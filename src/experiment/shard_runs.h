/* Moving the runs of a shard's scenarios into the whole. */
#ifndef SOL_EXPERIMENT_SHARD_RUNS_H
#define SOL_EXPERIMENT_SHARD_RUNS_H

#include "sol/stats/experiment.h"

/* These append to `problem` what follows the word "it". */

/* Puts the runs in order, and counts once each that was made twice. */
bool settle_runs(Experiment *experiment, Scenario *scenario, Buffer *problem);
/* `homes` has, for each scenario of the shard, its number in the whole. */
bool move_runs(Experiment *whole, Experiment *shard, const size_t *homes, Buffer *problem);

#endif
