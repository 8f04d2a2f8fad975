/* How often claims, selection and the search are right, on made-up figures whose true means are
 * known. `make guarantees` runs it, and docs/decisions.md holds the result. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness/made_up.h"
#include "sol/support/bounds.h"

static double rare_noise(Dice *dice) {
    return ((dice_below(dice, 20) == 0) - 0.05) / sqrt(0.05 * 0.95);
}

/* The claim is that the mean, which is `truth`, is at most 0. */
static void measure_claim(const char *name, double (*noise)(Dice *), double truth, int seeds) {
    const Claim claim = {-INFINITY, 0, false, 0};
    int counts[VERDICT_REFUTED + 1] = {0};
    double runs = 0;
    for (int seed = 1; seed <= seeds; seed++) {
        Dice dice = {(uint64_t)seed};
        Tally tally = {0};
        Verdict verdict = VERDICT_UNDECIDED;
        while (verdict == VERDICT_UNDECIDED && tally.count < DEFAULT_PRECISION_REPLICATIONS) {
            tally_add(&tally, truth + noise(&dice));
            verdict = claim_judge(&claim, &tally, RISK);
        }
        counts[verdict]++;
        runs += (double)tally.count;
    }
    printf("| %s | %g | %.1f%% | %.1f%% | %.1f%% | %.0f |\n", name, truth,
           100.0 * counts[VERDICT_SHOWN] / seeds, 100.0 * counts[VERDICT_REFUTED] / seeds,
           100.0 * counts[VERDICT_UNDECIDED] / seeds, runs / seeds);
}

/* Whether the right answer is at least named among those that are too close to tell. */
static bool names_right_one(Attempt *attempt) {
    Finalist *finalists = attempt->decision.finalists.items;
    const Finalist best = finalists[0];
    bool is_named = false;
    for (size_t i = 1; i < attempt->decision.finalists.count; i++)
        if (finalists[i].standing == STANDING_UNDECIDED) {
            finalists[0].trial = finalists[i].trial;
            is_named |= attempt_is_right(attempt);
        }
    finalists[0] = best;
    return is_named;
}

static void measure_problems(const char *title, const MadeUp *problems, size_t count, int seeds) {
    printf(
        "\n| %s, %d seeds | right | right one is named as undecided | out of budget | mean runs |\n"
        "|---|---|---|---|---|\n",
        title, seeds);
    for (const MadeUp *made_up = problems; made_up < problems + count; made_up++) {
        int right = 0;
        int named = 0;
        int unfinished = 0;
        double runs = 0;
        for (int seed = 1; seed <= seeds; seed++) {
            Attempt attempt;
            attempt_start(&attempt, made_up, (uint64_t)seed);
            decide(&attempt.problem, &attempt.decision);
            right += attempt_is_right(&attempt);
            named += !attempt_is_right(&attempt) && names_right_one(&attempt);
            unfinished += attempt.decision.finish != FINISH_DECIDED;
            runs += (double)(attempt.runs + attempt.decision.fresh_runs);
            decision_free(&attempt.decision);
        }
        printf("| %s | %.1f%% | %.1f%% | %.1f%% | %.0f |\n", made_up->name, 100.0 * right / seeds,
               100.0 * named / seeds, 100.0 * unfinished / seeds, runs / seeds);
        fflush(stdout);
    }
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        double (*noise)(Dice *);
    } figures[] = {
        {"normal", normal_noise}, {"exponential", skewed_noise}, {"1 in 20 runs", rare_noise}};
    static const double truths[] = {-0.1, 0.001, 0.1};
    const int seeds = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 1000;
    if (seeds < 10)
        return fputs("usage: guarantees [SEEDS, at least 10]\n", stderr), 2;
    printf("| figure | true mean | shown | refuted | undecided | mean runs "
           "|\n|---|---|---|---|---|---|\n");
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        for (size_t k = 0; k < COUNT_OF(truths); k++)
            measure_claim(figures[i].name, figures[i].noise, truths[k], seeds);
    measure_problems("ten scenarios", CONTESTS, CONTEST_COUNT, seeds);
    measure_problems("search", LANDSCAPES, LANDSCAPE_COUNT, seeds / 10);
    return 0;
}
