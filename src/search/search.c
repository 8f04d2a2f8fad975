/* The stages of a decision, and their shares of the budget. */
#include <assert.h>
#include <stdlib.h>

#include "solver.h"

/* So few settings are all made contenders, which extends the guarantee to the whole space. */
enum { MOST_TO_TRY_ALL = 200, BUDGET_FOR_EACH_OF_ALL = 100 };
enum { FEWEST_FRESH = 30, MOST_FRESH = 1000, PARTS_FOR_FRESH = 10 };
/* In few dimensions, the neighbours of the first descents' ends contend from the start, with the
 * diagonal ones. In many, they would all share any requirement that their centre only just meets.
 */
enum { FEW_DIMENSIONS = 3, MOST_SURROUNDED = 2 };

static int64_t least_of(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static bool is_small(const Problem *problem) {
    double points = 1;
    for (size_t i = 0; i < problem->dimensions; i++)
        points *= (double)problem->ranges[i].count;
    return points <= (double)least_of(MOST_TO_TRY_ALL, problem->budget / BUDGET_FOR_EACH_OF_ALL);
}

static void surround(Solver *solver, Trial *centre, unsigned fineness) {
    centre->mark = ++solver->marks;
    add_neighbours(solver, centre->point, fineness, NULL);
    if (solver->problem->dimensions <= FEW_DIMENSIONS)
        add_diagonals(solver, centre->point, fineness, NULL);
}

/* The winner's neighbours join, again and again, until a winner has beaten all of its own. Without
 * footholds, every setting contends already. */
static Trial *select_near(Solver *solver, Footholds footholds) {
    for (size_t i = 0; i < footholds.count; i++)
        solver->fallback = trial_at(solver, footholds.items[i].trial->point);
    for (size_t i = 0; i < footholds.count && i < MOST_SURROUNDED &&
                       solver->problem->dimensions <= FEW_DIMENSIONS;
         i++)
        surround(solver, trial_at(solver, footholds.items[i].trial->point),
                 footholds.items[i].fineness);
    for (Trial *leader = NULL;;) {
        leader = select_best(solver, leader);
        Trial *centre = leader ? leader : nearest_miss(solver);
        if (footholds.count > 0 && centre && centre->mark == 0 && !solver->has_stopped)
            surround(solver, centre, footholds.items[0].fineness);
        else if (!grant_more_patience(solver, leader))
            return leader;
    }
}

static void search(Solver *solver, int64_t allowance) {
    const Problem *problem = solver->problem;
    Decision *decision = solver->decision;
    solver_begin(solver, STAGE_EXPLORATION, allowance * 2 / 3);
    trial_at(solver, problem->start);
    const Footholds footholds = explore(solver);
    solver_begin(solver, STAGE_SELECTION, allowance);
    if (footholds.count > 0)
        list_finalists(solver, select_near(solver, footholds));
    if (decision->finalists.count == 0 && footholds.count > 0 && solver->has_stopped) {
        const Trial *trial = footholds.items[0].trial;
        const bool is_best = trial_is_usable(trial) && trial_seems_feasible(problem, trial) &&
                             (trial->width == 1 || decision->finish == FINISH_INTERRUPTED);
        ARRAY_PUSH(
            decision->finalists,
            finalist_of(solver, is_best ? STANDING_BEST : STANDING_NEAREST_MISS, trial, trial));
    }
    free(footholds.items);
}

/* The runs that chose the best flatter it, so it meets its runners-up once more. */
static void measure_afresh(Solver *solver) {
    const Problem *problem = solver->problem;
    Decision *decision = solver->decision;
    Finalist *finalists = decision->finalists.items;
    size_t count = 1;
    while (count < decision->finalists.count && finalists[count].standing == STANDING_RUNNER_UP)
        count++;
    const int64_t left = problem->budget - decision_runs(decision);
    const int64_t usual =
        finalists[0].trial->runs > FEWEST_FRESH ? finalists[0].trial->runs : FEWEST_FRESH;
    const int64_t most = least_of(usual, least_of(MOST_FRESH, patience_of(problem)));
    const int64_t runs = count > 1 ? least_of(most, left / (int64_t)(count + 1)) : 0;
    if (runs < FEWEST_RUNS) {
        decision->fresh_runs = least_of(most, left);
        return;
    }
    decision->fresh_runs = runs;
    solver_begin(solver, STAGE_FRESH, problem->budget - runs);
    for (size_t i = 0; i < count; i++)
        want_runs(solver, trial_at(solver, finalists[i].trial->point), runs);
    make_runs(solver);
    Trial *const *fresh = solver->ledger->trials.items;
    for (size_t i = 0; i < count && !solver->has_stopped && trial_is_usable(fresh[0]); i++)
        if (trial_is_usable(fresh[i])) {
            const Finalist anew = finalist_of(solver, finalists[i].standing, fresh[i], fresh[0]);
            finalists[i].objective = anew.objective;
            finalists[i].difference = anew.difference;
            finalists[i].is_fresh = true;
            if (finalists[i].verdict == VERDICT_UNDECIDED) {
                finalists[i].verdict = anew.verdict;
                finalists[i].weakest = anew.weakest;
            }
        }
    const double sign = problem->maximizes ? 1 : -1;
    for (size_t i = 2; i < count; i++)
        for (size_t k = i;
             k > 1 && sign * finalists[k].difference.mean > sign * finalists[k - 1].difference.mean;
             k--) {
            const Finalist better = finalists[k];
            finalists[k] = finalists[k - 1];
            finalists[k - 1] = better;
        }
}

void decide(const Problem *problem, Decision *decision) {
    assert(problem->dimensions > 0 && problem->budget > 0 && problem->budget <= MOST_BUDGET);
    *decision = (Decision){.has_tried_all = problem->tries_all || is_small(problem), .risk = RISK};
    Solver solver = {.problem = problem, .decision = decision};
    const int64_t allowance =
        problem->budget -
        least_of(problem->budget / PARTS_FOR_FRESH, (int64_t)(MOST_RUNNERS_UP + 2) * MOST_FRESH);
    if (decision->has_tried_all) {
        solver_begin(&solver, STAGE_SELECTION, allowance);
        add_every_point(&solver);
        list_finalists(&solver, select_near(&solver, (Footholds){0}));
    } else {
        search(&solver, allowance);
    }
    if (decision->finalists.count == 0)
        return;
    decision->tolerance = tolerance_at(problem, decision->finalists.items[0].trial);
    if (decision->finalists.items[0].standing == STANDING_BEST &&
        decision->finish != FINISH_INTERRUPTED)
        measure_afresh(&solver);
    if (decision->finish == FINISH_INTERRUPTED)
        decision->fresh_runs = 0;
}
