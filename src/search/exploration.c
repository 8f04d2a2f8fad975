/* Scatters settings over the space, and descends from the best that lie apart. Each round of
 * descents starts where the last ended, from fewer places and with four times the runs. */
#include <math.h>
#include <stdlib.h>

#include "solver.h"

enum { SCATTERED = 80, SCATTERED_FOR_EACH_DIMENSION = 10, MOST_RUNS_TO_RANK = 64 };
/* The strides of the first round are a quarter of each range, and later ones an eighth. */
enum { FIRST_FINENESS = 2, LATER_FINENESS = 3 };
/* Scattering takes at most one such part of the budget, and after one a round starts no descent. */
enum { PARTS_OF_BUDGET = 20 };

static const size_t STARTS_OF_ROUND[] = {8, 4, 3, 2, 2};

typedef struct {
    Foothold foothold;
    double shortfall, loss;
    size_t order;
} Ranked;

static int compare_ranked(const void *first, const void *second) {
    const Ranked *a = first;
    const Ranked *b = second;
    if (a->shortfall != b->shortfall)
        return a->shortfall < b->shortfall ? -1 : 1;
    if (a->loss != b->loss)
        return a->loss < b->loss ? -1 : 1;
    return a->order < b->order ? -1 : a->order > b->order;
}

/* Sorts them, the best first, and drops those that are not usable. Returns whether the best is no
 * better than the one in the middle. */
static bool rank(const Problem *problem, Footholds *footholds) {
    ARRAY(Ranked) ranked = {0};
    for (size_t i = 0; i < footholds->count; i++) {
        const Trial *trial = footholds->items[i].trial;
        if (!trial_is_usable(trial))
            continue;
        const Tally difference =
            trial_difference(trial, ranked.count > 0 ? ranked.items[0].foothold.trial : trial);
        ARRAY_PUSH(ranked,
                   ((Ranked){footholds->items[i], shortfall_of(problem, trial, margin_of(problem)),
                             fmin(-gain_of(problem, &difference), INFINITY), i}));
    }
    footholds->count = ranked.count;
    if (ranked.count == 0)
        return true;
    qsort(ranked.items, ranked.count, sizeof(Ranked), compare_ranked);
    for (size_t i = 0; i < ranked.count; i++)
        footholds->items[i] = ranked.items[i].foothold;
    const Ranked best = ranked.items[0];
    const Ranked middle = ranked.items[ranked.count / 2];
    free(ranked.items);
    return best.shortfall == middle.shortfall && (best.shortfall > 0 || best.loss == middle.loss);
}

/* All that the stage has tried, the best first. */
static Footholds rank_all(const Solver *solver, bool *is_level) {
    Footholds all = {0};
    for (size_t i = 0; i < solver->ledger->trials.count; i++)
        ARRAY_PUSH(all, ((Foothold){solver->ledger->trials.items[i], FIRST_FINENESS}));
    *is_level = rank(solver->problem, &all);
    return all;
}

static bool lie_apart(const Problem *problem, const Trial *a, const Trial *b) {
    for (size_t i = 0; i < problem->dimensions; i++)
        if (llabs(a->point[i] - b->point[i]) >= stride_of(problem->ranges[i], FIRST_FINENESS))
            return true;
    return false;
}

/* On a plateau there is no way down, so it goes on until something stands out. */
static Footholds scatter(Solver *solver) {
    const Problem *problem = solver->problem;
    const Ledger *ledger = solver->ledger;
    const int64_t most = ledger->runs + problem->budget / PARTS_OF_BUDGET;
    const size_t affordable = (size_t)problem->budget / PARTS_OF_BUDGET / FIRST_LOOK + 1;
    const size_t usual = SCATTERED + SCATTERED_FOR_EACH_DIMENSION * problem->dimensions;
    Footholds all = {0};
    for (bool goes_on = true; goes_on;) {
        add_random_points(solver, usual < affordable ? usual : affordable);
        for (size_t i = 0; i < ledger->trials.count; i++)
            want_runs(solver, ledger->trials.items[i], FIRST_LOOK);
        const bool has_run = make_runs(solver);
        free(all.items);
        all = rank_all(solver, &goes_on);
        goes_on &= has_run && ledger->runs < (all.count > 0 ? most : most / PARTS_OF_BUDGET);
    }
    Footholds starts = {0};
    for (size_t i = 0; i < all.count && starts.count < STARTS_OF_ROUND[0]; i++) {
        bool is_new = true;
        for (size_t k = 0; k < starts.count; k++)
            is_new &= lie_apart(problem, all.items[i].trial, starts.items[k].trial);
        if (is_new)
            ARRAY_PUSH(starts, all.items[i]);
    }
    free(all.items);
    return starts;
}

/* Returns how many of the footholds it has moved, less those that met another. The rest follow. */
static size_t descend_from(Solver *solver, Footholds *footholds, size_t count, int64_t runs) {
    const int64_t most = solver->ledger->runs + solver->problem->budget / PARTS_OF_BUDGET;
    size_t done = 0;
    for (size_t i = 0; i < count && i < footholds->count && solver->ledger->runs <= most; i++) {
        Foothold own = footholds->items[i];
        own.fineness = runs == FIRST_LOOK ? FIRST_FINENESS : LATER_FINENESS;
        descend(solver, &own, runs, AIM_BEST);
        bool is_new = true;
        for (size_t k = 0; k < done; k++)
            is_new &= footholds->items[k].trial != own.trial;
        footholds->items[i] = own;
        if (is_new) {
            footholds->items[i] = footholds->items[done];
            footholds->items[done++] = own;
        }
    }
    return done;
}

Footholds explore(Solver *solver) {
    const Problem *problem = solver->problem;
    Footholds footholds = scatter(solver);
    size_t count = footholds.count;
    int64_t runs = FIRST_LOOK;
    for (size_t round = 0; round < COUNT_OF(STARTS_OF_ROUND) && count > 0; round++) {
        Footholds moved = footholds;
        moved.count =
            descend_from(solver, &footholds,
                         count < STARTS_OF_ROUND[round] ? count : STARTS_OF_ROUND[round], runs);
        runs *= 4;
        for (size_t i = 0; i < moved.count; i++)
            want_runs(solver, moved.items[i].trial,
                      runs < MOST_RUNS_TO_RANK ? runs : MOST_RUNS_TO_RANK);
        make_runs(solver);
        rank(problem, &moved);
        count = moved.count;
        /* Another round would leave too little for the selection. */
        if (solver->has_stopped || solver->ledger->runs > problem->budget / 3 ||
            runs > problem->budget / 100 || runs > patience_of(problem))
            break;
    }
    if (count > 0 && footholds.items[0].trial->width > 1) {
        /* The best may prove too close to a requirement, and all of its neighbours with it. */
        Foothold safe = footholds.items[0];
        descend(solver, &safe, runs / 16 > FIRST_LOOK ? runs / 16 : FIRST_LOOK, AIM_SAFETY);
        ARRAY_PUSH(footholds, safe);
    } else if (count == 0) {
        bool is_level;
        free(footholds.items);
        footholds = rank_all(solver, &is_level);
        footholds.count = footholds.count < SCATTERED ? footholds.count : SCATTERED;
    }
    return footholds;
}
