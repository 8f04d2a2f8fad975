/* Makes the runs that a search or a pilot orders, batch after batch, with the same workers. A batch
 * is cut into pieces that go to whichever worker is free, and their results are taken in the order
 * of the batch, so nothing depends on how many workers there are. */
#ifndef SOL_EXPERIMENT_CREW_H
#define SOL_EXPERIMENT_CREW_H

#include "sol/experiment/rounds/design.h"
#include "sol/experiment/runner.h"
#include "sol/support/platform.h"

/* One cause for which runs failed. */
typedef struct {
    uint64_t id;
    size_t setting_count;
    /* Of the first such run. */
    Status status;
    Buffer text;
    int64_t *point;
    int64_t replication;
} Failure;

/* Starts with the first three set, and must then stay where it is. */
typedef struct {
    const Design *design;
    bool (*poll)(void *watcher); /* as in an Observer */
    void *watcher;

    int64_t runs;
    ARRAY(Failure) failures;
    Halt halt;
    uint64_t bytes; /* of the figures that it has handed over */

    size_t size;
    struct Hand *hands;
    Worker *workers;
} Crew;

/* As Problem.run asks. If it returns false, `halt` says why. */
bool crew_run(Crew *crew, const Order *orders, size_t count);
/* Ends the workers. The failures stay. */
void crew_dismiss(Crew *crew);
void crew_free(Crew *crew);

#endif
