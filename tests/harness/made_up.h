/* Problems for the search whose runs are formulas, so that their answers are known. */
#ifndef SOL_TESTS_MADE_UP_H
#define SOL_TESTS_MADE_UP_H

#include "dice.h"
#include "sol/search/search.h"

enum { MOST_MADE_UP = 25 }; /* dimensions, and figures */

/* The random numbers of one run. */
typedef struct {
    Dice common; /* the same for all settings */
    Dice own;
} Noise;

typedef struct {
    const char *name;
    size_t dimensions;
    Range range; /* of each */
    /* Gives the objective and then the figures under the requirement; false if the run fails.
     * Without noise, it gives their true means. */
    bool (*formula)(const int64_t *point, Noise *noise, double *values);
    size_t required;
    Claim requirement;
    double (*violation)(void *unused, const int64_t *point);
    double tolerance;
    double good; /* a true mean of the objective that is no higher is a right answer */
} MadeUp;

typedef struct {
    const MadeUp *made_up;
    Range ranges[MOST_MADE_UP];
    int64_t start[MOST_MADE_UP];
    Problem problem;
    int64_t runs, interrupted_after; /* the second is 0 for never */
    Decision decision;
} Attempt;

/* These give 0 without dice. */
double normal_noise(Dice *dice);
/* Exponential less its mean, and so with a deviation of 1 too. */
double skewed_noise(Dice *dice);

/* The attempt must stay where it is. Its problem may be changed before it is decided. */
void attempt_start(Attempt *attempt, const MadeUp *made_up, uint64_t seed);
/* Whether it has a best, which is truly good and truly meets the requirement. */
bool attempt_is_right(const Attempt *attempt);

/* Spaces that are too large to try whole. */
extern const MadeUp LANDSCAPES[];
extern const size_t LANDSCAPE_COUNT;
/* Ten scenarios each, that are as hard to tell apart as they can be. */
extern const MadeUp CONTESTS[];
extern const size_t CONTEST_COUNT;

#endif
