/* The parts of a search. search.c leads through them: exploration.c finds promising settings by
 * descents from several starts, with no guarantee, and selection.c chooses among them with one. */
#ifndef SOL_SEARCH_SOLVER_H
#define SOL_SEARCH_SOLVER_H

#include "sol/search/search.h"

typedef struct {
    const Problem *problem;
    Decision *decision;
    Ledger *ledger;        /* of the stage that is under way */
    int64_t allowance;     /* the runs of all stages that this one must not go beyond */
    bool has_stopped;      /* at that, or by an interruption */
    const Trial *fallback; /* a contender that lies well inside the requirements, or NULL */
    int64_t more_patience; /* granted once, if the budget has room */
    uint64_t draws;
    size_t marks; /* the last value given to a Trial.mark */
} Solver;

/* trials.c */

void solver_begin(Solver *solver, Stage stage, int64_t allowance);
/* That of the present stage, which is made if need be. */
Trial *trial_at(Solver *solver, const int64_t *point);
/* Asks that it have this many runs in all, or as many as one setting may. */
void want_runs(Solver *solver, Trial *trial, int64_t runs);
/* Makes the runs that were asked for. Returns false if there were none, or the solver has stopped.
 */
bool make_runs(Solver *solver);

Tally track_difference(const Trial *trial, const Trial *base, size_t track);
/* 0 for a single value. */
double deviation_of(const Tally *tally);
double error_of(const Tally *tally);
/* The mean of differences in the objective, positive if they are for the better. */
double gain_of(const Problem *problem, const Tally *difference);
double tolerance_at(const Problem *problem, const Trial *trial);
const Claim *claim_of(const Problem *problem, const Trial *trial, size_t track);
/* From 0 to 1: by how much a mean fails to lie `margin` inside the claim. */
double miss_of(const Claim *claim, double mean, double margin);
/* The sum of those, with a margin of so many standard deviations. Infinite if it is not usable. */
double shortfall_of(const Problem *problem, const Trial *trial, double deviations);
/* The runs after which a requirement stays undecided. */
int64_t patience_of(const Problem *problem);

/* space.c. A stride is a range halved `fineness` times, and at least 1. */

int64_t stride_of(Range range, unsigned fineness);
int64_t *copy_point(const Problem *problem, const int64_t *point);
/* Brings the point within the ranges. If it may then be run, it joins the ledger, and `trials` too
 * unless that is NULL. */
bool offer_point(Solver *solver, int64_t *point, Trials *trials);
void add_every_point(Solver *solver);
void add_random_points(Solver *solver, size_t count);
/* Those a stride away in one dimension, or where that is forbidden, along the constraint. */
void add_neighbours(Solver *solver, const int64_t *centre, unsigned fineness, Trials *trials);
/* Those a stride away in two. */
void add_diagonals(Solver *solver, const int64_t *centre, unsigned fineness, Trials *trials);

/* descent.c */

enum { FIRST_LOOK = 4 };

typedef struct {
    Trial *trial;
    unsigned fineness;
} Foothold;

/* The margin, in standard deviations, that a setting needs for selection to show its requirements.
 */
double margin_of(const Problem *problem);

typedef enum { AIM_BEST, AIM_SAFETY } Aim;

/* Moves to better settings, giving none more than `most_runs`. It ends when there is none nearby,
 * or with the aim of safety, as soon as one is well inside the requirements. */
void descend(Solver *solver, Foothold *foothold, int64_t most_runs, Aim aim);

/* exploration.c */

typedef ARRAY(Foothold) Footholds;

/* Where the descents ended, the most promising first. Under requirements, the last is the safest.
 */
Footholds explore(Solver *solver);

/* selection.c. The contenders are the trials of the solver's ledger. */

/* Returns the leader, or NULL. The one to start from may be NULL too. */
Trial *select_best(Solver *solver, Trial *leader);
/* Once, at the end: shares some of the budget that is left among those that were too close to a
 * requirement to tell. Returns whether there are any. */
bool grant_more_patience(Solver *solver, const Trial *leader);
Trial *nearest_miss(const Solver *solver);
Finalist finalist_of(const Solver *solver, Standing standing, const Trial *trial,
                     const Trial *first);
/* Fills in the decision's finalists. */
void list_finalists(Solver *solver, const Trial *leader);

#endif
