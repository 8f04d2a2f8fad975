/* The points of the lattice that may be run: all of them, some at random, and those near another.
 */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/bounds.h"
#include "sol/support/hash.h"
#include "solver.h"

enum { REPAIR_PASSES = 24, GENTLE_PASSES = 12, MOST_FAILED_REPAIRS = 200 };
/* Beyond these counts, only some of the members, partners and pairs of dimensions are tried. */
enum { MOST_MEMBERS = 24, MOST_PARTNERS = 8, MOST_FOR_ALL_DIAGONALS = 4 };
/* Under `3 A + 7 B = 100`, A can move only by 7. */
enum { MOST_EXTRA_STEPS = 12 };

static int64_t draw_below(Solver *solver, int64_t count) {
    assert(count > 0);
    return (int64_t)(hash_mix(hash_mix(solver->problem->seed) + ++solver->draws) % (uint64_t)count);
}

int64_t stride_of(Range range, unsigned fineness) {
    const int64_t stride = range.is_unordered ? 1 : range.count >> fineness;
    return stride > 1 ? stride : 1;
}

int64_t *copy_point(const Problem *problem, const int64_t *point) {
    int64_t *copy = memory_allocate(problem->dimensions, sizeof *copy);
    return point ? memcpy(copy, point, problem->dimensions * sizeof *copy) : copy;
}

static double violation_at(const Problem *problem, const int64_t *point) {
    return problem->violation ? problem->violation(problem->context, point) : 0;
}

static int64_t within(Range range, int64_t value) {
    return value < 0 ? 0 : value < range.count ? value : range.count - 1;
}

static double violation_with(const Problem *problem, int64_t *point, size_t i, int64_t value) {
    const int64_t own = point[i];
    point[i] = within(problem->ranges[i], value);
    const double violation = violation_at(problem, point);
    point[i] = own;
    return violation;
}

/* The shortest step in dimension `i` after which the violation falls no further. */
static int64_t best_step(const Problem *problem, int64_t *point, size_t i) {
    const double here = violation_at(problem, point);
    const int64_t way = violation_with(problem, point, i, point[i] + 1) < here ? 1 : -1;
    if (!(violation_with(problem, point, i, point[i] + way) < here))
        return 0;
    int64_t low = 1;
    for (int64_t high = way > 0 ? problem->ranges[i].count - 1 - point[i] : point[i]; low < high;) {
        const int64_t middle = low + (high - low) / 2;
        if (violation_with(problem, point, i, point[i] + way * (middle + 1)) <
            violation_with(problem, point, i, point[i] + way * middle))
            low = middle + 1;
        else
            high = middle;
    }
    return way * low;
}

/* The first passes go only part of the way, so that the dimensions share the change. */
static bool repair(Solver *solver, int64_t *point) {
    const Problem *problem = solver->problem;
    bool has_moved = true;
    for (int pass = 0; pass < REPAIR_PASSES && has_moved; pass++) {
        const size_t first = (size_t)draw_below(solver, (int64_t)problem->dimensions);
        has_moved = false;
        for (size_t k = 0; k < problem->dimensions; k++) {
            if (violation_at(problem, point) == 0)
                return true;
            const size_t i = (first + k) % problem->dimensions;
            const int64_t step = best_step(problem, point, i);
            point[i] += pass < GENTLE_PASSES ? step - step * 2 / 3 : step;
            has_moved |= step != 0;
        }
    }
    return violation_at(problem, point) == 0;
}

static bool draw_point(Solver *solver, int64_t *point) {
    for (int attempt = 0; attempt < MOST_FAILED_REPAIRS; attempt++) {
        for (size_t i = 0; i < solver->problem->dimensions; i++)
            point[i] = draw_below(solver, solver->problem->ranges[i].count);
        if (repair(solver, point))
            return true;
    }
    return false;
}

/* Returns false after the last, and is then at the first again. */
static bool step_to_next(const Problem *problem, int64_t *point) {
    size_t i = problem->dimensions;
    for (; i > 0 && ++point[i - 1] == problem->ranges[i - 1].count; i--)
        point[i - 1] = 0;
    return i > 0;
}

/* Scenarios and whole numbers need not be convex, so at last the points are gone through in turn.
 */
bool problem_find_start(const Problem *problem, int64_t *point) {
    Solver solver = {.problem = problem};
    if (repair(&solver, point) || draw_point(&solver, point))
        return true;
    memset(point, 0, problem->dimensions * sizeof *point);
    for (int count = 0; violation_at(problem, point) != 0; count++)
        if (count == MAX_SCENARIOS || !step_to_next(problem, point))
            return false;
    return true;
}

static bool is_among(Trials trials, const Trial *trial) {
    for (size_t i = 0; i < trials.count; i++)
        if (trials.items[i] == trial)
            return true;
    return false;
}

bool offer_point(Solver *solver, int64_t *point, Trials *trials) {
    for (size_t i = 0; i < solver->problem->dimensions; i++)
        point[i] = within(solver->problem->ranges[i], point[i]);
    if (violation_at(solver->problem, point) != 0)
        return false;
    Trial *trial = trial_at(solver, point);
    if (trials && !is_among(*trials, trial))
        ARRAY_PUSH(*trials, trial);
    return true;
}

void add_every_point(Solver *solver) {
    const Problem *problem = solver->problem;
    int64_t *point = copy_point(problem, NULL);
    do
        offer_point(solver, point, NULL);
    while (step_to_next(problem, point));
    free(point);
}

void add_random_points(Solver *solver, size_t count) {
    int64_t *point = copy_point(solver->problem, NULL);
    for (size_t i = 0; i < count && draw_point(solver, point); i++)
        trial_at(solver, point);
    free(point);
}

/* Moves dimension `i` by at least `step`, and `partner` by what the constraints then ask. */
static bool add_exchange(Solver *solver, const int64_t *centre, size_t i, int64_t step,
                         size_t partner, Trials *trials) {
    const Problem *problem = solver->problem;
    int64_t *point = copy_point(problem, centre);
    bool is_added = false;
    for (int extra = 0; extra <= MOST_EXTRA_STEPS && !is_added; extra++) {
        point[i] = within(problem->ranges[i], centre[i] + step + (step > 0 ? extra : -extra));
        point[partner] = centre[partner];
        const int64_t change = best_step(problem, point, partner);
        point[partner] += change;
        is_added = offer_point(solver, point, trials);
        if (change == 0)
            break;
    }
    free(point);
    return is_added;
}

static void add_step(Solver *solver, const int64_t *centre, size_t i, int64_t step,
                     Trials *trials) {
    const size_t dimensions = solver->problem->dimensions;
    int64_t *point = copy_point(solver->problem, centre);
    point[i] = within(solver->problem->ranges[i], point[i] + step);
    if (point[i] != centre[i] && !offer_point(solver, point, trials)) {
        const size_t first = (size_t)draw_below(solver, (int64_t)dimensions);
        for (size_t k = 0, partners = 0; k < dimensions && partners < MOST_PARTNERS; k++)
            if ((first + k) % dimensions != i)
                partners += add_exchange(solver, centre, i, step, (first + k) % dimensions, trials);
    }
    free(point);
}

void add_neighbours(Solver *solver, const int64_t *centre, unsigned fineness, Trials *trials) {
    for (size_t i = 0; i < solver->problem->dimensions; i++) {
        const Range range = solver->problem->ranges[i];
        for (int64_t way = -1; !range.is_unordered && way <= 1; way += 2)
            add_step(solver, centre, i, way * stride_of(range, fineness), trials);
        for (int64_t k = 0; range.is_unordered && k < range.count && k < MOST_MEMBERS; k++) {
            const int64_t member = range.count > MOST_MEMBERS ? draw_below(solver, range.count) : k;
            add_step(solver, centre, i, member - centre[i], trials);
        }
    }
}

/* Among many dimensions, as of a rota, only adjacent ones trade with each other. */
void add_diagonals(Solver *solver, const int64_t *centre, unsigned fineness, Trials *trials) {
    static const int ways[][2] = {{1, -1}, {-1, 1}, {1, 1}, {-1, -1}};
    const Problem *problem = solver->problem;
    const bool tries_all = problem->dimensions <= MOST_FOR_ALL_DIAGONALS;
    for (size_t i = 0; i < problem->dimensions; i++)
        for (size_t k = i + 1; k < problem->dimensions && (tries_all || k == i + 1); k++)
            for (size_t way = 0; way < (tries_all ? COUNT_OF(ways) : 2); way++) {
                int64_t *point = copy_point(problem, centre);
                point[i] += ways[way][0] * stride_of(problem->ranges[i], fineness);
                point[k] += ways[way][1] * stride_of(problem->ranges[k], fineness);
                offer_point(solver, point, trials);
                free(point);
            }
}
