#include "sol/search/claim.h"

#include <math.h>

#include "sol/support/numeric.h"

enum { EQUAL_RUNS_WITHOUT_SCALE = 60 };

bool are_all_equal(const Tally *tally) {
    return tally->count > 0 && tally->max - tally->min <= ROUNDING * fabs(tally->max);
}

double equal_runs_needed(double share) {
    return share > 0 ? ceil(RULE_OF_THREE / share * (1 - ROUNDING)) : EQUAL_RUNS_WITHOUT_SCALE;
}

/* The confidence sequence for a normal mean of unknown variance that Wang and Ramdas (2024) derive
 * from a mixture of t-tests, here with a standard normal prior on the mean over the deviation. */
double sequence_radius(int64_t runs, double risk) {
    if (runs < FEWEST_RUNS)
        return INFINITY;
    const double n = (double)runs;
    const double root = numeric_exp(numeric_log(risk * risk / (n + 1)) / n);
    const double room = (n + 1) * root - 1;
    return room > 0 ? sqrt((n + 1) * (1 - root) / room * (n - 1) / n) : INFINITY;
}

/* The sequence is exact only for normal values. Runs that miss a long tail have both a mean and a
 * deviation that are too low, so that side gets a term like the second of Bernstein's inequality,
 * from how much further the values reach on it than on the other. */
double sequence_reach(const Tally *tally, double side, double risk) {
    const double radius = sequence_radius(tally->count, risk);
    const double lean = side * (tally->max + tally->min - 2 * tally_mean(tally));
    return isinf(radius) ? radius
                         : radius * tally_stddev(tally) + radius * radius * fmax(lean, 0) / 3;
}

double claim_slack(const Claim *claim, double value) {
    return fmin(value - claim->low, claim->high - value);
}

bool claim_holds(const Claim *claim, double value) {
    const double blur = ROUNDING * fabs(value);
    return claim->is_strict ? claim_slack(claim, value) > blur : claim_slack(claim, value) >= -blur;
}

Verdict claim_judge(const Claim *claim, const Tally *tally, double risk) {
    if (tally->count < FEWEST_RUNS)
        return VERDICT_UNDECIDED;
    if (are_all_equal(tally)) {
        if ((double)tally->count < equal_runs_needed(claim->share))
            return VERDICT_UNDECIDED;
        return claim_holds(claim, tally->first) ? VERDICT_SHOWN : VERDICT_REFUTED;
    }
    const double low = tally_mean(tally) - sequence_reach(tally, -1, risk);
    const double high = tally_mean(tally) + sequence_reach(tally, 1, risk);
    if (low > claim->low && high < claim->high)
        return VERDICT_SHOWN;
    return high < claim->low || low > claim->high ? VERDICT_REFUTED : VERDICT_UNDECIDED;
}
