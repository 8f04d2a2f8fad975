/* Chooses a warm-up from pilot runs of each scenario. Their replications are their own, so the
 * choice is the same whichever replications the experiment goes on to make. */
#ifndef SOL_EXPERIMENT_PILOT_H
#define SOL_EXPERIMENT_PILOT_H

#include "sol/experiment/runner.h"
#include "sol/report/findings.h"
#include "sol/search/warmup.h"

typedef struct {
    const char *figure;
    size_t scenario;
    Trend trend;
} Unsettled;

/* Starts with the first three set. */
typedef struct {
    bool (*poll)(void *watcher); /* as in an Observer */
    void *watcher;
    Arena *storage; /* for names */

    Halt halt;
    int64_t runs;    /* so far */
    size_t scenario; /* that is being run */
    int64_t sound_runs;
    bool has_curves;
    /* The words of a limit that left a scenario without a sound run, or NULL. The experiment's own
     * runs may well stay within it, since they need not keep periods. */
    const char *limit;
    int64_t horizon;     /* in ticks: --until, or the end of a run that stopped before it */
    bool is_too_short;   /* to be divided into enough periods, or cycles */
    int64_t warmup;      /* in ticks */
    const char *slowest; /* the figure that asks for it, or NULL */
    ARRAY(Unsettled) unsettled;
    Charts charts; /* the slowest first */
} Pilot;

void pilot_run(Pilot *pilot, const Plan *plan);
void pilot_free(Pilot *pilot);

#endif
