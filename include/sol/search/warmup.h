/* When a figure has settled, judged by its mean over pilot runs in each of many equal periods. */
#ifndef SOL_SEARCH_WARMUP_H
#define SOL_SEARCH_WARMUP_H

#include "sol/stats/accumulators.h"
#include "sol/support/memory.h"

/* The pilot starts with the first count of runs, and doubles it while a figure is in doubt. */
enum { FEWEST_PILOT_RUNS = 20, MOST_PILOT_RUNS = 160 };
/* With fewer periods, nothing can be said. */
enum { FEWEST_PILOT_PERIODS = 4 };

/* Starts as (Curve){.periods = n}. */
typedef struct {
    size_t periods;
    Tally *points;
    Tally drift; /* in each run, from its second quarter to its last */
} Curve;

typedef enum { TREND_SETTLED, TREND_IN_DOUBT, TREND_SLOW, TREND_UNSTABLE } Trend;

typedef struct {
    Trend trend;
    size_t cut; /* the periods to leave out, which are half of them at most */
} Settling;

/* A value for each period, or NaN. */
void curve_add_run(Curve *curve, const double *values);
Settling curve_judge(const Curve *curve);
void curve_free(Curve *curve);

#endif
