/* Finds the best setting by deciding which runs to make next.
 *
 * A setting is a point of a lattice: for each dimension, the number of one of its values. What the
 * values are, and what a run is, only the caller knows. It is asked for runs in batches, and
 * answers with numbers. Runs of different settings that have the same replication number should
 * share their random numbers, since all comparisons are paired by it. */
#ifndef SOL_SEARCH_SEARCH_H
#define SOL_SEARCH_SEARCH_H

#include "sol/search/claim.h"
#include "sol/support/hash_index.h"

/* Each stage has replications of its own, so that none is flattered by the luck of an earlier one.
 * Those of the report start at 1. */
enum {
    MOST_BUDGET = 100000000,
    FIRST_OF_SELECTION = 700000001,
    FIRST_OF_EXPLORATION = FIRST_OF_SELECTION + MOST_BUDGET,
    FIRST_OF_PILOT = FIRST_OF_EXPLORATION + MOST_BUDGET
};

/* One figure of a setting. The first is the objective, and each other is under a requirement. */
typedef struct {
    size_t requirement;
    Tally tally;
} Track;

/* A setting with the runs that one stage has made of it. */
typedef struct {
    const int64_t *point;
    int64_t runs;
    bool has_failed;
    size_t width; /* 0 until it has a run */
    Track *tracks;
    ARRAY(double) values; /* run by run; NaN where undefined */
    int64_t wanted;       /* the runs that it is to have after the next batch */
    size_t mark;          /* for the stage's own use */
} Trial;

/* `requirements` has an entry for each value, of which the first is not read. All runs of a setting
 * have the same. */
void trial_add_run(Trial *trial, const double *values, const size_t *requirements, size_t width);
/* Of the objective, over the replications that both have. */
Tally trial_difference(const Trial *trial, const Trial *base);

typedef struct {
    Trial *trial;
    int64_t first, count; /* replications */
} Order;

typedef struct {
    int64_t count;
    bool is_unordered;
} Range;

typedef struct {
    const Range *ranges;
    size_t dimensions;
    const int64_t *start; /* from problem_find_start */
    bool tries_all;       /* every setting is a contender, however many there are */

    bool maximizes;
    bool is_exact; /* the objective is known not to vary from run to run */
    double tolerance;
    bool is_relative;
    const Claim *requirements;

    int64_t budget;
    int64_t most_runs; /* of one setting in one stage; 0 if only the budget limits them */
    uint64_t seed;

    /* 0 if the setting may be run. Otherwise it should grow, convexly, with the distance from those
     * that may. NULL if all may. */
    double (*violation)(void *context, const int64_t *point);
    /* Adds the runs of each order to its trial in turn, up to the first that fails, which it marks.
     * Returning false interrupts the search. */
    bool (*run)(void *context, const Order *orders, size_t count);
    void *context;
} Problem;

typedef ARRAY(Trial *) Trials;

/* All that one stage has tried. */
typedef struct {
    int64_t first_replication;
    int64_t runs; /* of all its trials, with those that failed */
    Trials trials, pending;
    HashIndex index;
    Arena storage;
} Ledger;

/* NULL if the ledger lacks it. */
Trial *ledger_find(const Ledger *ledger, const int64_t *point, size_t dimensions);

typedef enum { STAGE_EXPLORATION, STAGE_SELECTION, STAGE_FRESH, STAGE_COUNT } Stage;

typedef enum {
    STANDING_BEST,
    STANDING_NEAREST_MISS, /* in place of the best, if none is shown to meet the requirements */
    STANDING_RUNNER_UP,
    STANDING_UNDECIDED, /* it may be better, but is too close to a requirement to tell */
    STANDING_OPEN       /* it needed more runs */
} Standing;

typedef struct {
    Standing standing;
    const Trial *trial; /* the runs that decided */
    Verdict verdict;    /* on all its requirements */
    size_t weakest;     /* the track that is furthest from being shown, or 0 */
    bool is_fresh;      /* whether the next two are from other runs than those that decided */
    Summary objective;
    Summary difference; /* from the first finalist, paired by replication */
} Finalist;

typedef enum {
    FINISH_DECIDED,
    FINISH_OUT_OF_BUDGET,
    FINISH_OUT_OF_REPLICATIONS, /* of `most_runs` */
    FINISH_INTERRUPTED
} Finish;

enum { MOST_RUNNERS_UP = 10 };

typedef struct {
    Finish finish;
    bool has_tried_all;
    /* By their standing. There are none if no setting gave its figures. */
    ARRAY(Finalist) finalists;
    size_t unrun_count; /* contenders that the early end left without a run */
    double tolerance;   /* in the objective's own unit */
    double risk;        /* with which each requirement was judged */
    /* The budget has room left for so many more runs of the best, which the caller may make for its
     * report. */
    int64_t fresh_runs;
    Stage stage; /* the one that is under way, or was last */
    Ledger ledgers[STAGE_COUNT];
} Decision;

/* `decision` may be read while `run` is being called. */
void decide(const Problem *problem, Decision *decision);
int64_t decision_runs(const Decision *decision);
void decision_free(Decision *decision);

/* Whether it has all of its figures, and no run of it failed. */
bool trial_is_usable(const Trial *trial);
/* Whether its means meet the requirements, which is less than being shown to. */
bool trial_seems_feasible(const Problem *problem, const Trial *trial);
/* Moves the point to one that may be run, nearby if it can. Returns false if it finds none. */
bool problem_find_start(const Problem *problem, int64_t *point);

#endif
