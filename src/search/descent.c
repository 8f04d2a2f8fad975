/* A pattern search from one start. The neighbours of the setting in hand race against it on common
 * random numbers: each gets twice the runs until it is plainly better or plainly not. If none is
 * better, the strides are halved. A setting that misses the requirements by less is better, and
 * only among those that meet them does the objective count. */
#include <math.h>
#include <stdlib.h>

#include "solver.h"

/* So many standard errors make a difference plain, and a requirement clear. */
#define PLAIN 2.0
#define CLEAR 3.0
/* Shares of the tolerance: a gain that is not worth a race, and one not worth shorter strides. */
#define SLIGHT_GAIN 0.125
#define FLAT_GAIN 0.25

/* So many margins inside the requirements, few runs show them. */
#define SAFETY 3.0

/* Strides longer than this may span a valley whose rims are level. */
enum { COARSEST_FLAT = 6 };

typedef struct {
    Solver *solver;
    const Problem *problem;
    Trial *holder; /* the setting in hand */
    double shortfall;
    unsigned fineness;
    int64_t first_runs, most_runs;
    Aim aim;
    double margin;
    size_t mark; /* on the settings that it has moved to, so that noise cannot lead in a circle */
} Descent;

typedef enum { RACE_OPEN, RACE_WON, RACE_LOST } Result;

typedef struct {
    Trial *trial;
    double shortfall, gain;
} Score;

typedef ARRAY(Score) Scores;

double margin_of(const Problem *problem) {
    const double runs = fmin((double)patience_of(problem), (double)problem->budget / 20);
    return fmin(10 / sqrt(runs), 1);
}

/* The standard errors that make a difference plain: more with few runs, or among many figures. */
static double plain_errors(const Descent *d, const Tally *difference) {
    return PLAIN + (d->holder->width > 2 ? 0.5 + 6 / (double)difference->count : 0);
}

/* 0 unless it is plain. Otherwise the noise in figures that a move hardly touches would block it.
 */
static double plain_mean(const Descent *d, const Tally *difference) {
    const double mean = tally_mean(difference);
    return fabs(mean) < plain_errors(d, difference) * error_of(difference) ? 0 : mean;
}

/* Of a figure that is `change` away from the holder's. A holder that counts as feasible may have
 * less than the margin, and then as much will do. */
static double miss_after(const Descent *d, size_t track, double change) {
    const Claim *claim = claim_of(d->problem, d->holder, track);
    const Tally *held = &d->holder->tracks[track].tally;
    const double mean = tally_mean(held);
    if (d->shortfall == 0 && claim_slack(claim, mean + change) >= claim_slack(claim, mean))
        return 0;
    return miss_of(claim, mean + change, d->margin * deviation_of(held));
}

/* With a `leaning` of 1 or -1, the worst or the best that it may plausibly be. It goes by paired
 * differences from the holder, which few runs give far better than they give a mean. */
static double rival_shortfall(const Descent *d, const Trial *rival, int leaning) {
    double sum = 0;
    if (rival->width != d->holder->width)
        return shortfall_of(d->problem, rival, d->margin);
    for (size_t i = 1; i < rival->width; i++) {
        const Tally difference = track_difference(rival, d->holder, i);
        const Claim *claim = claim_of(d->problem, rival, i);
        if (difference.count == 0) {
            sum += miss_of(claim, tally_mean(&rival->tracks[i].tally), 0);
        } else if (leaning == 0) {
            sum += miss_after(d, i, plain_mean(d, &difference));
        } else {
            const double change = tally_mean(&difference);
            const double mean = tally_mean(&d->holder->tracks[i].tally) + change;
            const double inward = mean - claim->low < claim->high - mean ? 1 : -1;
            const double shift = -leaning * plain_errors(d, &difference) * error_of(&difference);
            const double to_middle = fabs((claim->low + claim->high) / 2 - mean);
            sum += miss_after(d, i, change + inward * fmin(shift, to_middle));
        }
    }
    return sum;
}

static Score score_of(const Descent *d, Trial *rival) {
    const Tally difference = trial_difference(rival, d->holder);
    return (Score){rival, rival_shortfall(d, rival, 0), gain_of(d->problem, &difference)};
}

static Result challenge(const Descent *d, const Trial *rival) {
    const Tally difference = trial_difference(rival, d->holder);
    if (!trial_is_usable(rival) || difference.count == 0)
        return RACE_LOST;
    const bool is_last = rival->runs >= d->most_runs && d->holder->runs >= d->most_runs;
    const double at_best = rival_shortfall(d, rival, is_last ? 0 : -1);
    const double at_worst = rival_shortfall(d, rival, is_last ? 0 : 1);
    if (d->shortfall > 0) {
        const double goal = d->shortfall * (1 - 1e-9);
        return at_worst < goal ? RACE_WON : at_best < goal ? RACE_OPEN : RACE_LOST;
    }
    const double gain = gain_of(d->problem, &difference);
    const double doubt = is_last ? 0 : PLAIN * error_of(&difference);
    if (at_worst == 0 && gain - doubt > ROUNDING * fabs(d->holder->tracks[0].tally.first))
        return RACE_WON;
    const bool may_gain = gain + doubt > SLIGHT_GAIN * tolerance_at(d->problem, d->holder);
    return at_best == 0 && may_gain && !is_last ? RACE_OPEN : RACE_LOST;
}

static void want_both(const Descent *d, Trial *rival, int64_t runs) {
    runs = runs < d->first_runs ? d->first_runs : runs < d->most_runs ? runs : d->most_runs;
    want_runs(d->solver, rival, runs);
    want_runs(d->solver, d->holder, runs);
}

/* Once the holder is feasible, it takes more than noise to undo that. */
static void review_holder(Descent *d) {
    const double lenient = d->margin - CLEAR / sqrt((double)d->holder->runs);
    if (d->shortfall > 0 || d->aim == AIM_SAFETY ||
        shortfall_of(d->problem, d->holder, lenient) > 0)
        d->shortfall = shortfall_of(d->problem, d->holder, d->margin);
}

static bool make_runs_of(Descent *d) {
    const bool has_run = make_runs(d->solver);
    review_holder(d);
    return has_run && !d->holder->has_failed;
}

static int compare_scores(const Score *a, const Score *b) {
    if (a->shortfall != b->shortfall)
        return a->shortfall < b->shortfall ? -1 : 1;
    return a->gain > b->gain ? -1 : a->gain < b->gain;
}

/* Keeps them in order, the best first. */
static void insert_score(Scores *scores, Score score) {
    ARRAY_PUSH(*scores, score);
    for (size_t i = scores->count - 1; i > 0 && compare_scores(&score, &scores->items[i - 1]) < 0;
         i--) {
        scores->items[i] = scores->items[i - 1];
        scores->items[i - 1] = score;
    }
}

/* Ends as soon as some have won. */
static Scores race(Descent *d, Trials rivals) {
    Scores winners = {0};
    Trials open = {0};
    for (size_t i = 0; i < rivals.count; i++)
        if (rivals.items[i]->mark != d->mark) {
            ARRAY_PUSH(open, rivals.items[i]);
            want_both(d, rivals.items[i], 0);
        }
    make_runs_of(d);
    do {
        size_t kept = 0;
        for (size_t i = 0; i < open.count; i++) {
            const Result result = challenge(d, open.items[i]);
            if (result == RACE_WON)
                insert_score(&winners, score_of(d, open.items[i]));
            else if (result == RACE_OPEN)
                open.items[kept++] = open.items[i];
        }
        open.count = winners.count > 0 ? 0 : kept;
        for (size_t i = 0; i < open.count; i++) {
            const int64_t own = open.items[i]->runs;
            want_both(d, open.items[i], 2 * (own < d->holder->runs ? own : d->holder->runs));
        }
    } while (make_runs_of(d));
    free(open.items);
    return winners;
}

static bool are_requirements_clear(const Descent *d, const Trial *trial) {
    for (size_t i = 1; i < trial->width; i++) {
        const Tally *tally = &trial->tracks[i].tally;
        const double slack = claim_slack(claim_of(d->problem, trial, i), tally_mean(tally));
        if (fabs(slack - d->margin * deviation_of(tally)) < CLEAR * error_of(tally))
            return false;
    }
    return true;
}

static void settle_requirements(Descent *d, Trial *trial) {
    want_both(d, trial, 4 * d->first_runs);
    make_runs_of(d);
    do
        if (!are_requirements_clear(d, trial))
            want_both(d, trial, 2 * trial->runs);
    while (make_runs_of(d));
}

static void add_move(const Descent *d, const Trial *move, int64_t times, int64_t *point) {
    for (size_t i = 0; i < d->problem->dimensions; i++)
        if (move->point[i] != d->holder->point[i])
            point[i] = d->problem->ranges[i].is_unordered
                           ? move->point[i]
                           : point[i] + times * (move->point[i] - d->holder->point[i]);
}

/* The best move twice over, and the best 2, 4, 8... at once. This is what copes with many
 * dimensions. */
static void add_joint_moves(const Descent *d, Scores winners, Trials *rivals) {
    int64_t *point = copy_point(d->problem, d->holder->point);
    int64_t *doubled = copy_point(d->problem, d->holder->point);
    add_move(d, winners.items[0].trial, 2, doubled);
    offer_point(d->solver, doubled, rivals);
    for (size_t count = 1; count <= winners.count; count++) {
        add_move(d, winners.items[count - 1].trial, 1, point);
        if ((count & (count - 1)) == 0 || count == winners.count)
            offer_point(d->solver, point, rivals);
    }
    free(point);
    free(doubled);
}

/* For each neighbour, the change in each track; NaN if that is not known. */
static double *effects_of(const Descent *d, Trials neighbours) {
    const size_t width = d->holder->width;
    double *effects = memory_allocate(neighbours.count, width * sizeof *effects);
    for (size_t i = 0; i < neighbours.count; i++)
        for (size_t track = 0; track < width; track++) {
            const Trial *own = neighbours.items[i];
            const Tally change = own->width == width && !own->has_failed
                                     ? track_difference(own, d->holder, track)
                                     : (Tally){0};
            effects[i * width + track] =
                track == 0 ? gain_of(d->problem, &change) : plain_mean(d, &change);
        }
    return effects;
}

/* Whether one move would undo some of the other. */
static bool are_opposed(const Descent *d, const Trial *a, const Trial *b) {
    for (size_t i = 0; i < d->problem->dimensions; i++)
        if ((double)(a->point[i] - d->holder->point[i]) *
                (double)(b->point[i] - d->holder->point[i]) <
            0)
            return true;
    return false;
}

static bool would_be_feasible(const Descent *d, const double *first, const double *second,
                              const int *times) {
    for (size_t i = 1; i < d->holder->width; i++)
        if (miss_after(d, i, times[0] * first[i] + times[1] * second[i]) > 0)
            return false;
    return true;
}

/* At the edge of a requirement no single move helps, but one that gains and one that makes room
 * may. Each that gains is given the smallest such trade that would pay if effects added up. */
static void add_trades(const Descent *d, Trials neighbours, Trials *rivals) {
    static const int ratios[][2] = {{1, 1}, {2, 1}, {1, 2}, {3, 1}, {1, 3},
                                    {3, 2}, {2, 3}, {5, 1}, {1, 5}};
    const size_t width = d->holder->width;
    double *effects = effects_of(d, neighbours);
    for (size_t i = 0; i < neighbours.count; i++) {
        const double *own = effects + i * width;
        const Trial *partner = NULL;
        for (size_t r = 0; r < COUNT_OF(ratios) && own[0] > 0 && !partner; r++) {
            double most = SLIGHT_GAIN * own[0];
            for (size_t k = 0; k < neighbours.count; k++) {
                const double *other = effects + k * width;
                const double gain = ratios[r][0] * own[0] + ratios[r][1] * other[0];
                if (other[0] <= 0 && gain > most &&
                    !are_opposed(d, neighbours.items[i], neighbours.items[k]) &&
                    would_be_feasible(d, own, other, ratios[r])) {
                    most = gain;
                    partner = neighbours.items[k];
                }
            }
            if (!partner)
                continue;
            int64_t *point = copy_point(d->problem, d->holder->point);
            add_move(d, neighbours.items[i], ratios[r][0], point);
            add_move(d, partner, ratios[r][1], point);
            offer_point(d->solver, point, rivals);
            free(point);
        }
    }
    free(effects);
}

/* The neighbour, or the farther setting, that looks best; NULL if none beats the holder. */
static Trial *find_better(Descent *d, Trials neighbours) {
    Trials farther = {0};
    Scores winners = race(d, neighbours);
    Trial *better = winners.count > 0 ? winners.items[0].trial : NULL;
    if (better) {
        add_joint_moves(d, winners, &farther);
    } else {
        add_diagonals(d->solver, d->holder->point, d->fineness, &farther);
        if (d->holder->width > 1)
            add_trades(d, neighbours, &farther);
    }
    free(winners.items);
    winners = race(d, farther);
    better = winners.count > 0 ? winners.items[0].trial : better;
    free(winners.items);
    free(farther.items);
    return better;
}

/* Whether it lies away in this dimension, and in none whose stride is already the shortest. */
static bool tests_stride(const Descent *d, const Trial *neighbour, size_t dimension) {
    for (size_t i = 0; i < d->problem->dimensions; i++)
        if (neighbour->point[i] != d->holder->point[i] &&
            stride_of(d->problem->ranges[i], d->fineness) == 1)
            return false;
    return neighbour->point[dimension] != d->holder->point[dimension];
}

/* Whether any stride can be shortened, and still makes a difference that matters. */
static bool is_worth_refining(const Descent *d, Trials neighbours) {
    for (size_t i = 0; i < d->problem->dimensions; i++) {
        if (stride_of(d->problem->ranges[i], d->fineness) == 1)
            continue;
        size_t seen = 0;
        for (size_t k = 0; k < neighbours.count; k++) {
            const Trial *own = neighbours.items[k];
            if (!tests_stride(d, own, i))
                continue;
            const Tally difference = trial_difference(own, d->holder);
            if (fabs(tally_mean(&difference)) - PLAIN * error_of(&difference) >
                FLAT_GAIN * tolerance_at(d->problem, d->holder))
                return true;
            seen += difference.count > 0;
        }
        if (seen == 0 || d->fineness < COARSEST_FLAT + (d->shortfall > 0 ? COARSEST_FLAT : 0))
            return true;
    }
    return false;
}

void descend(Solver *solver, Foothold *foothold, int64_t most_runs, Aim aim) {
    Descent d = {.solver = solver,
                 .problem = solver->problem,
                 .holder = foothold->trial,
                 .shortfall = INFINITY,
                 .fineness = foothold->fineness,
                 .first_runs = most_runs / 64 > FIRST_LOOK ? most_runs / 64 : FIRST_LOOK,
                 .most_runs = most_runs,
                 .aim = aim,
                 .margin = margin_of(solver->problem) * (aim == AIM_SAFETY ? SAFETY : 1),
                 .mark = ++solver->marks};
    Trial *previous = d.holder;
    bool has_leapt = false;
    d.holder->mark = d.mark;
    settle_requirements(&d, d.holder);
    for (bool goes_on = true; goes_on && !solver->has_stopped && trial_is_usable(d.holder);) {
        if (aim == AIM_SAFETY && d.shortfall == 0)
            break;
        Trials neighbours = {0};
        add_neighbours(solver, d.holder->point, d.fineness, &neighbours);
        Trial *better = find_better(&d, neighbours);
        if (better) {
            better->mark = d.mark;
            settle_requirements(&d, better);
            const Score score = score_of(&d, better);
            if (trial_is_usable(better) &&
                compare_scores(&score, &(Score){.shortfall = d.shortfall}) < 0) {
                previous = d.holder;
                d.holder = better;
                d.shortfall = score.shortfall;
                review_holder(&d);
            }
        } else if (d.shortfall > 0 && !has_leapt) {
            /* Far from a requirement, a figure may not respond to short strides at all. */
            has_leapt = true;
            d.fineness = 1;
        } else {
            goes_on = is_worth_refining(&d, neighbours);
            d.fineness += goes_on;
        }
        free(neighbours.items);
    }
    *foothold = (Foothold){d.holder->has_failed ? previous : d.holder, d.fineness};
}
