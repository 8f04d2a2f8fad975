/* Joining shards into the experiment that one command would have made. */
#ifndef SOL_MERGE_H
#define SOL_MERGE_H

#include "sol/stats/experiment.h"

typedef struct {
    Experiment experiment;
    const char *path; /* for messages */
} Shard;

/* A zeroed Merger is empty. */
typedef struct {
    Shard whole;          /* named after the first of the shards with most scenarios */
    ARRAY(Shard) waiting; /* whose scenarios are not yet in it */
} Merger;

/* Takes the experiment over. The path must last as long as the merger. Both calls say in `problem`
 * which shard does not belong, and why. */
bool merger_add(Merger *merger, Experiment *experiment, const char *path, Buffer *problem);
bool merger_finish(Merger *merger, Buffer *problem);
size_t merger_bytes(const Merger *merger);
void merger_free(Merger *merger);

#endif
