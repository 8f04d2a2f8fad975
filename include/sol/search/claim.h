/* Claims about the mean of a figure. A verdict holds however often it has been asked for, so runs
 * may go on until there is one. docs/decisions.md states the rule, and how often it is right. */
#ifndef SOL_SEARCH_CLAIM_H
#define SOL_SEARCH_CLAIM_H

#include "sol/stats/summary.h"

/* The chance of a wrong verdict, or of a wrong choice, that we accept. */
#define RISK 0.05
/* Values that are relatively this close differ only by rounding. */
#define ROUNDING 1e-12

/* With fewer runs than this, an interval is too often narrow by luck. */
enum { FEWEST_RUNS = 10 };
/* If n runs agree, then with 95% confidence fewer than 3 in n of all runs differ (Hanley and
 * Lippman-Hand's "rule of three"). */
enum { RULE_OF_THREE = 3 };

/* That a mean lies from `low` to `high`, of which one may be infinite. */
typedef struct {
    double low, high;
    bool is_strict; /* the bounds themselves do not count */
    double share;   /* the half-width over the middle, if it was given as a percentage; else 0 */
} Claim;

typedef enum { VERDICT_UNDECIDED, VERDICT_SHOWN, VERDICT_REFUTED } Verdict;

Verdict claim_judge(const Claim *claim, const Tally *tally, double risk);
/* How far inside the claim the value lies; negative outside it. */
double claim_slack(const Claim *claim, double value);
/* Of a value that is known exactly. */
bool claim_holds(const Claim *claim, double value);

/* The true mean stays within this many standard deviations of the mean of the runs, at every count
 * of runs at once, but for a chance of `risk`. Infinite while there are too few. */
double sequence_radius(int64_t runs, double risk);

/* How far the true mean may lie above that of the runs, or with a `side` of -1, below it. That is
 * the radius, and more on the side of a long tail. */
double sequence_reach(const Tally *tally, double side, double risk);

bool are_all_equal(const Tally *tally);
/* How many equal values count as known: to within this share of their size, or with 0, to 1 in 20.
 */
double equal_runs_needed(double share);

#endif
