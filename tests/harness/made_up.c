#include "made_up.h"

#include <math.h>

#include "sol/support/numeric.h"

#define COMMON(noise) ((noise) ? &(noise)->common : NULL)
#define OWN(noise) ((noise) ? &(noise)->own : NULL)

double skewed_noise(Dice *dice) {
    return dice ? -numeric_log(1 - dice_between(dice, 0, 1)) - 1 : 0;
}

double normal_noise(Dice *dice) {
    if (!dice)
        return 0;
    const double radius = sqrt(2 * (skewed_noise(dice) + 1));
    return radius * numeric_cos(dice_between(dice, 0, 6.283185307179586));
}

/* With a deviation of 1, of which most is common to all settings. */
static double usual_noise(Noise *noise) {
    const double common = normal_noise(COMMON(noise));
    return 0.8 * common + 0.6 * normal_noise(OWN(noise));
}

static double square(double x) {
    return x * x;
}

static double distance_squared(const int64_t *point, double x, double y) {
    return square((double)point[0] - x) + square((double)point[1] - y);
}

/* The deeper one is much the narrower. */
static bool two_valleys(const int64_t *point, Noise *noise, double *values) {
    values[0] =
        fmin(10 + distance_squared(point, 30, 30) / 400, 8 + distance_squared(point, 85, 80) / 30) +
        usual_noise(noise);
    return true;
}

static bool terraces(const int64_t *point, Noise *noise, double *values) {
    values[0] = floor(sqrt(distance_squared(point, 70, 20)) / 8) + usual_noise(noise);
    return true;
}

static bool hollow_in_a_plain(const int64_t *point, Noise *noise, double *values) {
    values[0] = fmin(5, distance_squared(point, 12, 77) / 4) + normal_noise(COMMON(noise));
    return true;
}

static double real_at(const int64_t *point, size_t i) {
    return (double)point[i] / 1e5;
}

static bool slanting_valley(const int64_t *point, Noise *noise, double *values) {
    values[0] = 5 * square(real_at(point, 0) - 2 * real_at(point, 1) + 1.3) +
                square(real_at(point, 1) - 3.21) + square(real_at(point, 2) - 7.7) +
                0.5 * usual_noise(noise);
    return true;
}

/* The least x + 3y with xy at least 12 is 12, at (6, 2). */
static bool curved_edge(const int64_t *point, Noise *noise, double *values) {
    values[0] = real_at(point, 0) + 3 * real_at(point, 1);
    values[1] = real_at(point, 0) * real_at(point, 1) + 0.5 * normal_noise(COMMON(noise));
    return true;
}

static double demand_in(size_t hour) {
    return 9 + 5 * numeric_sin((double)hour * 0.27) + 0.1 * (double)(hour % 5);
}

/* An hour that is short of staff leaves a backlog to the next. By dynamic programming, the least
 * total that gives 0.8 in each hour is 286. */
static bool rota(const int64_t *point, Noise *noise, double *values) {
    double backlog = 0;
    values[0] = 0;
    for (size_t hour = 0; hour < 24; hour++) {
        const double spare = (double)point[hour] - demand_in(hour) - backlog;
        const double service = 1 / (1 + numeric_exp(-0.7 * spare));
        const double common = normal_noise(COMMON(noise));
        values[0] += (double)point[hour];
        values[1 + hour] = service + 0.1 * common + 0.04 * normal_noise(OWN(noise));
        backlog = 1.5 * (1 - service);
    }
    return true;
}

static bool share_out(const int64_t *point, Noise *noise, double *values) {
    values[0] = normal_noise(COMMON(noise)) + 0.1 * normal_noise(OWN(noise));
    for (size_t i = 0; i < 12; i++)
        values[0] += square((double)(i + 2)) / (double)(point[i] + 1);
    return true;
}

/* With 78 to share, dimension i is best at i + 1. */
static double all_shared_out(void *unused, const int64_t *point) {
    double sum = 0;
    (void)unused;
    for (size_t i = 0; i < 12; i++)
        sum += (double)point[i];
    return square(sum - 78);
}

/* About 1 setting in 100,000 meets the requirement, and the objective pulls away from them. */
static bool small_corner(const int64_t *point, Noise *noise, double *values) {
    values[0] = (double)(point[0] + point[1] + point[2] + point[3]) + usual_noise(noise);
    values[1] = (double)(point[0] + point[1] + point[2] + point[3]) / 2 + usual_noise(noise);
    return true;
}

static bool cliff(const int64_t *point, Noise *noise, double *values) {
    values[0] = distance_squared(point, 40, 60) / 20 + usual_noise(noise);
    return point[0] >= 50;
}

#define AT_LEAST(bound) \
    { bound, INFINITY, false, 0 }

const MadeUp LANDSCAPES[] = {
    {"two valleys", 2, {101, false}, two_valleys, .tolerance = 0.1, .good = 8.1},
    {"terraces", 2, {101, false}, terraces, .tolerance = 0.1, .good = 0},
    {"a hollow in a plain", 2, {101, false}, hollow_in_a_plain, .tolerance = 0.1, .good = 0},
    {"three reals, a slanting valley",
     3,
     {1000001, false},
     slanting_valley,
     .tolerance = 0.1,
     .good = 0.1},
    {"two reals, a curved requirement",
     2,
     {1000001, false},
     curved_edge,
     1,
     AT_LEAST(12),
     .tolerance = 0.12,
     .good = 12.12},
    {"a rota of 24 hours",
     24,
     {25, false},
     rota,
     24,
     AT_LEAST(0.8),
     .tolerance = 2.86,
     .good = 286 + 2.86},
    {"12 shares of a fixed sum",
     12,
     {31, false},
     share_out,
     .violation = all_shared_out,
     .tolerance = 0.9,
     .good = 90.9},
    {"a small feasible corner",
     4,
     {50, false},
     small_corner,
     1,
     AT_LEAST(95.75),
     .tolerance = 0.5,
     .good = 192},
    {"runs that fail beside the best", 2, {101, false}, cliff, .tolerance = 0.1, .good = 5.1}};
const size_t LANDSCAPE_COUNT = COUNT_OF(LANDSCAPES);

/* In these the tolerance is 1, and the best is scenario 6, whose mean is 0. */

static double gap_of(const int64_t *point) {
    return point[0] == 6 ? 0 : 1;
}

static bool independent(const int64_t *point, Noise *noise, double *values) {
    values[0] = gap_of(point) + 4 * normal_noise(OWN(noise));
    return true;
}

static bool correlated(const int64_t *point, Noise *noise, double *values) {
    values[0] = gap_of(point) + 4 * usual_noise(noise);
    return true;
}

static bool best_is_noisiest(const int64_t *point, Noise *noise, double *values) {
    values[0] =
        gap_of(point) + (point[0] == 6 ? 8 : 0.5 + 0.4 * (double)point[0]) * usual_noise(noise);
    return true;
}

static bool best_is_quietest(const int64_t *point, Noise *noise, double *values) {
    values[0] =
        gap_of(point) + (point[0] == 6 ? 0.5 : 2 + 0.6 * (double)point[0]) * usual_noise(noise);
    return true;
}

static bool exponential(const int64_t *point, Noise *noise, double *values) {
    values[0] = gap_of(point) + 4 * skewed_noise(OWN(noise));
    return true;
}

/* Each of the others is mostly better than the best, and in one run of `rarity` far worse. */
static double rare_loss(const int64_t *point, Noise *noise, uint64_t rarity) {
    if (!noise || point[0] == 6)
        return gap_of(point) + 0.5 * normal_noise(OWN(noise));
    const double loss = dice_below(&noise->own, rarity) == 0 ? 2 * (double)rarity : 0;
    return loss - 1 + 0.5 * normal_noise(&noise->own);
}

static bool loss_in_10(const int64_t *point, Noise *noise, double *values) {
    values[0] = rare_loss(point, noise, 10);
    return true;
}

static bool loss_in_100(const int64_t *point, Noise *noise, double *values) {
    values[0] = rare_loss(point, noise, 100);
    return true;
}

static bool tied(const int64_t *point, Noise *noise, double *values) {
    values[0] = (point[0] % 3 == 0 ? 0 : 1) + 4 * normal_noise(OWN(noise));
    return true;
}

static bool ladder(const int64_t *point, Noise *noise, double *values) {
    values[0] = fabs((double)point[0] - 6) / 2 + 4 * normal_noise(OWN(noise));
    return true;
}

/* The six that are cheaper than the best miss the requirement by as much as it meets it. */
static bool near_requirement(const int64_t *point, Noise *noise, double *values, double slack) {
    values[0] = (double)point[0] - 6 + normal_noise(OWN(noise));
    values[1] = (point[0] < 6 ? -slack : point[0] == 6 ? slack : 1) + normal_noise(OWN(noise));
    return true;
}

static bool by_a_tenth(const int64_t *point, Noise *noise, double *values) {
    return near_requirement(point, noise, values, 0.1);
}

static bool by_a_fiftieth(const int64_t *point, Noise *noise, double *values) {
    return near_requirement(point, noise, values, 0.02);
}

#define TEN      \
    1, {         \
        10, true \
    }
#define BY_ONE .tolerance = 1, .good = 0.999

const MadeUp CONTESTS[] = {
    {"normal, independent", TEN, independent, BY_ONE},
    {"normal, common random numbers", TEN, correlated, BY_ONE},
    {"unequal variances, the best has the largest", TEN, best_is_noisiest, BY_ONE},
    {"unequal variances, the best has the smallest", TEN, best_is_quietest, BY_ONE},
    {"exponential", TEN, exponential, BY_ONE},
    {"four tie for the best", TEN, tied, BY_ONE},
    {"steps of half a tolerance", TEN, ladder, BY_ONE},
    {"a requirement met or missed by 0.1 deviations", TEN, by_a_tenth, 1, AT_LEAST(0), BY_ONE},
    {"a requirement met or missed by 0.02 deviations", TEN, by_a_fiftieth, 1, AT_LEAST(0), BY_ONE},
    {"the others lose only in 1 run of 10", TEN, loss_in_10, BY_ONE},
    {"the others lose only in 1 run of 100", TEN, loss_in_100, BY_ONE}};
const size_t CONTEST_COUNT = COUNT_OF(CONTESTS);

static bool run_formula(void *context, const Order *orders, size_t count) {
    static const size_t requirements[MOST_MADE_UP] = {0};
    Attempt *attempt = context;
    const MadeUp *made_up = attempt->made_up;
    for (const Order *order = orders; order < orders + count; order++) {
        uint64_t setting = 1;
        for (size_t i = 0; i < made_up->dimensions; i++)
            setting = hash_mix(setting + (uint64_t)order->trial->point[i]);
        for (int64_t i = 0; i < order->count && !order->trial->has_failed; i++) {
            if (attempt->interrupted_after > 0 && attempt->runs == attempt->interrupted_after)
                return false;
            const uint64_t run =
                hash_mix(hash_mix(attempt->problem.seed) + (uint64_t)(order->first + i));
            Noise noise = {{run}, {hash_mix(run ^ setting)}};
            double values[MOST_MADE_UP];
            attempt->runs++;
            if (made_up->formula(order->trial->point, &noise, values))
                trial_add_run(order->trial, values, requirements, 1 + made_up->required);
            else
                order->trial->has_failed = true;
        }
    }
    return true;
}

void attempt_start(Attempt *attempt, const MadeUp *made_up, uint64_t seed) {
    *attempt = (Attempt){.made_up = made_up,
                         .problem = {.ranges = attempt->ranges,
                                     .dimensions = made_up->dimensions,
                                     .start = attempt->start,
                                     .tolerance = made_up->tolerance,
                                     .requirements = &made_up->requirement,
                                     .budget = 200000,
                                     .seed = seed,
                                     .violation = made_up->violation,
                                     .run = run_formula,
                                     .context = attempt}};
    for (size_t i = 0; i < made_up->dimensions; i++)
        attempt->ranges[i] = made_up->range;
    problem_find_start(&attempt->problem, attempt->start);
}

bool attempt_is_right(const Attempt *attempt) {
    const MadeUp *made_up = attempt->made_up;
    const Finalist *best = attempt->decision.finalists.items;
    double means[MOST_MADE_UP];
    if (!best || best->standing != STANDING_BEST ||
        !made_up->formula(best->trial->point, NULL, means))
        return false;
    for (size_t i = 1; i <= made_up->required; i++)
        if (!claim_holds(&made_up->requirement, means[i]))
            return false;
    return means[0] <= made_up->good + 1e-9;
}
