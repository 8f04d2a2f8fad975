/* Selection of the best among contenders, on common random numbers.
 *
 * The contender that looks best leads. Each other one is compared with it over the replications
 * that both have, and gets no more runs while it is beaten or is shown to miss a requirement.
 * Nothing is remembered of a comparison, so a new leader must beat all the others itself. A choice
 * that is more than the tolerance worse than the best must therefore have beaten the best directly,
 * and the chance of that is bounded for each pair. */
#include <math.h>
#include <stdlib.h>

#include "sol/support/numeric.h"
#include "solver.h"

/* Until one contender is shown to meet the requirements, those that are beaten keep one run for so
 * many of the leader's, so that there is an answer if the budget ends. */
enum { LEADERS_RUNS_FOR_EACH = 16 };
/* The most by which patience is multiplied in the end. */
enum { MOST_PATIENCE = 4 };

typedef enum {
    STATE_OUT, /* it failed, lacks a figure, or is shown to miss a requirement */
    STATE_TOO_CLOSE,
    STATE_UNDECIDED,
    STATE_SHOWN
} State;

typedef struct {
    Solver *solver;
    const Problem *problem;
    Trials contenders;
    double pair_risk, claim_risk;
} Selection;

/* The risk is shared out by Bonferroni's inequality, which needs no independence. A claim's risk
 * has two sides, and only one can lead to a wrong choice. */
static Selection selection_of(Solver *solver) {
    const Trials all = solver->ledger->trials;
    size_t claims = 0;
    for (size_t i = 0; i < all.count; i++)
        claims = all.items[i]->width > claims + 1 ? all.items[i]->width - 1 : claims;
    const double others = all.count > 1 ? (double)all.count - 1 : 1;
    solver->decision->risk = RISK / (others + (double)claims);
    return (Selection){solver, solver->problem, all, RISK / (claims > 0 ? 2 : 1) / others,
                       solver->decision->risk};
}

/* Whether the runs that it may have are unlikely to give a verdict either way. */
static bool is_too_close(const Selection *s, const Trial *trial, size_t track) {
    const Tally *tally = &trial->tracks[track].tally;
    const int64_t patience = patience_of(s->problem) + s->solver->more_patience;
    const double slack = claim_slack(claim_of(s->problem, trial, track), tally_mean(tally));
    return trial->runs >= patience ||
           (trial->runs >= patience / 4 &&
            fabs(slack) + 2 * error_of(tally) <
                sequence_radius(patience, s->claim_risk) * deviation_of(tally));
}

static State state_of(const Selection *s, const Trial *trial) {
    State state = trial->has_failed ? STATE_OUT : trial->runs == 0 ? STATE_UNDECIDED : STATE_SHOWN;
    for (size_t i = 0; i < trial->width && state != STATE_OUT; i++) {
        const Tally *tally = &trial->tracks[i].tally;
        State own = STATE_SHOWN;
        if (tally->count == 0) {
            own = (double)trial->runs >= equal_runs_needed(0) ? STATE_OUT : STATE_UNDECIDED;
        } else if (i > 0) {
            const Verdict verdict =
                claim_judge(claim_of(s->problem, trial, i), tally, s->claim_risk);
            if (verdict != VERDICT_SHOWN)
                own = verdict == VERDICT_REFUTED  ? STATE_OUT
                      : is_too_close(s, trial, i) ? STATE_TOO_CLOSE
                                                  : STATE_UNDECIDED;
        }
        state = own < state ? own : state;
    }
    return state;
}

static bool may_lead(const Selection *s, const Trial *trial) {
    return trial_seems_feasible(s->problem, trial) && state_of(s, trial) >= STATE_UNDECIDED;
}

/* How much more the true gain may be than it seems, or with a `side` of -1, how much less. */
static double reach_of(const Selection *s, const Tally *difference, double side) {
    if (!are_all_equal(difference))
        return sequence_reach(difference, s->problem->maximizes ? side : -side, s->pair_risk);
    return s->problem->is_exact || (double)difference->count >= equal_runs_needed(0) ? 0 : INFINITY;
}

/* By either of two tests, with half of the risk each. One is the triangular boundary of Kim and
 * Nelson (2001), with the variance of all the runs so far, and without their factor of 2 on the
 * risk, which needs a pair to be watched throughout. The other is the confidence sequence of the
 * claims, which is quicker where the gap is far beyond the tolerance. */
static bool is_beaten(const Selection *s, const Trial *trial, const Trial *leader) {
    const Tally difference = trial_difference(trial, leader);
    const double tolerance = tolerance_at(s->problem, leader);
    const double gain = gain_of(s->problem, &difference);
    const double reach = reach_of(s, &difference, 1);
    if (are_all_equal(&difference))
        return gain + reach <= tolerance / 2;
    if (difference.count < FEWEST_RUNS)
        return false;
    const double n = (double)difference.count;
    const double h_squared = (n - 1) * (numeric_power(s->pair_risk / 2, -2 / (n - 1)) - 1);
    const double variance = deviation_of(&difference) * deviation_of(&difference);
    return gain + reach <= tolerance ||
           (tolerance > 0 && gain <= tolerance / 2 - h_squared * variance / (2 * tolerance * n));
}

static bool is_shown_better(const Selection *s, const Trial *trial, const Trial *leader) {
    const Tally difference = trial_difference(trial, leader);
    return gain_of(s->problem, &difference) > reach_of(s, &difference, -1);
}

/* Of two that tie, one that is shown to meet the requirements goes before one that is not. */
static bool overtakes(const Selection *s, const Trial *trial, const Trial *leader) {
    const Tally difference = trial_difference(trial, leader);
    const double gain = gain_of(s->problem, &difference);
    if (gain == 0)
        return state_of(s, trial) > state_of(s, leader);
    return gain > 0 && (trial->runs >= leader->runs || is_shown_better(s, trial, leader));
}

static Trial *find_leader(const Selection *s, Trial *leader) {
    leader = leader && may_lead(s, leader) ? leader : NULL;
    for (size_t i = 0; i < s->contenders.count; i++) {
        Trial *trial = s->contenders.items[i];
        if (trial != leader && may_lead(s, trial) && (!leader || overtakes(s, trial, leader)))
            leader = trial;
    }
    return leader;
}

/* Looking only after each quarter more of runs keeps the batches large. */
static int64_t more_than(int64_t runs) {
    return runs < FEWEST_RUNS ? FEWEST_RUNS
                              : runs + (runs / 4 < FEWEST_RUNS ? FEWEST_RUNS : runs / 4);
}

static bool is_open(const Selection *s, const Trial *trial, const Trial *leader) {
    if (trial == leader)
        return state_of(s, trial) == STATE_UNDECIDED;
    return state_of(s, trial) >= STATE_UNDECIDED && !(leader && is_beaten(s, trial, leader));
}

static void want_round(const Selection *s, Trial *leader) {
    bool is_any_shown = false;
    for (size_t i = 0; i < s->contenders.count; i++) {
        Trial *trial = s->contenders.items[i];
        is_any_shown = is_any_shown || state_of(s, trial) == STATE_SHOWN;
        if (!is_open(s, trial, leader))
            continue;
        if (!leader || trial == leader || is_shown_better(s, trial, leader)) {
            want_runs(s->solver, trial, more_than(trial->runs));
        } else {
            const int64_t runs = more_than(trial->runs < leader->runs ? trial->runs : leader->runs);
            want_runs(s->solver, trial, runs);
            want_runs(s->solver, leader, runs);
        }
    }
    for (size_t i = 0; !is_any_shown && i < s->contenders.count; i++) {
        Trial *trial = s->contenders.items[i];
        if ((trial == s->solver->fallback ||
             (leader && trial->runs < leader->runs / LEADERS_RUNS_FOR_EACH)) &&
            state_of(s, trial) == STATE_UNDECIDED)
            want_runs(s->solver, trial, more_than(trial->runs));
    }
}

Trial *select_best(Solver *solver, Trial *leader) {
    do {
        const Selection s = selection_of(solver);
        leader = find_leader(&s, leader);
        want_round(&s, leader);
    } while (make_runs(solver));
    const Selection s = selection_of(solver);
    return solver->has_stopped ? find_leader(&s, leader) : leader;
}

bool grant_more_patience(Solver *solver, const Trial *leader) {
    const Selection s = selection_of(solver);
    int64_t count = 0;
    if (solver->has_stopped || solver->more_patience > 0 || s.problem->most_runs > 0)
        return false;
    for (size_t i = 0; i < s.contenders.count; i++)
        count += state_of(&s, s.contenders.items[i]) == STATE_TOO_CLOSE &&
                 !(leader && is_beaten(&s, s.contenders.items[i], leader));
    if (count == 0)
        return false;
    const int64_t share = (solver->allowance - decision_runs(solver->decision)) / 4 / count;
    const int64_t most = (MOST_PATIENCE - 1) * patience_of(s.problem);
    solver->more_patience = share < most ? share : most;
    return share > 0;
}

Trial *nearest_miss(const Solver *solver) {
    Trial *nearest = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < solver->ledger->trials.count; i++) {
        Trial *trial = solver->ledger->trials.items[i];
        const double shortfall = shortfall_of(solver->problem, trial, 0);
        const Tally difference = nearest ? trial_difference(trial, nearest) : (Tally){0};
        if (shortfall < least || (shortfall == least && trial_is_usable(trial) &&
                                  gain_of(solver->problem, &difference) > 0)) {
            nearest = trial;
            least = shortfall;
        }
    }
    return nearest;
}

Finalist finalist_of(const Solver *solver, Standing standing, const Trial *trial,
                     const Trial *first) {
    const Tally difference = trial_difference(trial, first);
    Finalist finalist = {.standing = standing,
                         .trial = trial,
                         .verdict = VERDICT_SHOWN,
                         .objective = summary_of(&trial->tracks[0].tally),
                         .difference = summary_of(&difference)};
    double least = INFINITY;
    for (size_t i = 1; i < trial->width; i++) {
        const Claim *claim = claim_of(solver->problem, trial, i);
        const Tally *tally = &trial->tracks[i].tally;
        const Verdict verdict = claim_judge(claim, tally, solver->decision->risk);
        const double slack = tally->count > 0 ? claim_slack(claim, tally_mean(tally)) : -INFINITY;
        const double errors = slack / fmax(error_of(tally), ROUNDING);
        if (verdict != VERDICT_SHOWN && finalist.verdict != VERDICT_REFUTED)
            finalist.verdict = verdict;
        if (verdict != VERDICT_SHOWN && errors < least) {
            least = errors;
            finalist.weakest = i;
        }
    }
    return finalist;
}

typedef struct {
    Finalist finalist;
    double gain;
    size_t order;
} Placed;

static int compare_placed(const void *first, const void *second) {
    const Placed *a = first;
    const Placed *b = second;
    if (a->finalist.standing != b->finalist.standing)
        return a->finalist.standing < b->finalist.standing ? -1 : 1;
    if (a->gain != b->gain)
        return a->gain > b->gain ? -1 : 1;
    return a->order < b->order ? -1 : a->order > b->order;
}

/* If the runs ended early, the leader may not yet be shown to meet the requirements. */
static const Trial *best_shown(const Selection *s, const Trial *leader) {
    if (leader &&
        (state_of(s, leader) == STATE_SHOWN || s->solver->decision->finish == FINISH_INTERRUPTED))
        return leader;
    const Trial *best = NULL;
    for (size_t i = 0; i < s->contenders.count; i++) {
        const Trial *trial = s->contenders.items[i];
        const Tally difference = best ? trial_difference(trial, best) : (Tally){0};
        if (state_of(s, trial) == STATE_SHOWN && (!best || gain_of(s->problem, &difference) > 0))
            best = trial;
    }
    return best;
}

void list_finalists(Solver *solver, const Trial *leader) {
    const Selection s = selection_of(solver);
    Decision *decision = solver->decision;
    const Trial *best = best_shown(&s, leader);
    const Trial *first = best ? best : nearest_miss(solver);
    if (!first)
        return;
    ARRAY_PUSH(decision->finalists,
               finalist_of(solver, best ? STANDING_BEST : STANDING_NEAREST_MISS, first, first));
    ARRAY(Placed) others = {0};
    for (size_t i = 0; i < s.contenders.count; i++) {
        const Trial *trial = s.contenders.items[i];
        const bool is_still_open = is_open(&s, trial, best);
        const State state = state_of(&s, trial);
        if (is_still_open && decision->finish == FINISH_DECIDED)
            decision->finish = FINISH_OUT_OF_REPLICATIONS;
        decision->unrun_count += trial->runs == 0 && !trial->has_failed;
        if (trial == first || state == STATE_OUT || !trial_is_usable(trial))
            continue;
        const Tally difference = trial_difference(trial, first);
        const double gain = fmax(gain_of(s.problem, &difference), -INFINITY);
        Standing standing = is_still_open ? STANDING_OPEN : STANDING_RUNNER_UP;
        if (!is_still_open && state != STATE_SHOWN &&
            (!best || gain > 0 || !is_beaten(&s, trial, best)))
            standing = STANDING_UNDECIDED;
        ARRAY_PUSH(others, ((Placed){finalist_of(solver, standing, trial, first), gain, i}));
    }
    if (others.items)
        qsort(others.items, others.count, sizeof(Placed), compare_placed);
    for (size_t i = 0; i < others.count; i++)
        if (i < MOST_RUNNERS_UP || others.items[i].finalist.standing != STANDING_RUNNER_UP)
            ARRAY_PUSH(decision->finalists, others.items[i].finalist);
    free(others.items);
}
