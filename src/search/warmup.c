/* White's (1997) marginal standard error rule, MSER: cut where the mean of the rest has the least
 * apparent error. It is applied to the mean of several runs, as on one it cuts where a queue
 * happens to be long. */
#include "sol/search/warmup.h"

#include <math.h>
#include <stdlib.h>

/* Changes below this share of a figure's size are not worth waiting for. */
#define NEGLIGIBLE 0.002
/* The rule stops where the bias sinks into the pilot's noise, and more runs would still see it. */
#define MARGIN 1.5
/* So many standard errors of drift are not chance, even among many figures. */
#define PLAIN_DRIFT 4.0
/* A figure looks unstable if it still rises at this share of its early pace. */
#define UNSTABLE_PACE 0.6

/* Of those that are defined in one of the four quarters, counted from 0. */
static double mean_of_quarter(const double *values, size_t count, size_t quarter) {
    Tally tally = {0};
    for (size_t i = count * quarter / 4; i < count * (quarter + 1) / 4; i++)
        if (!isnan(values[i]))
            tally_add(&tally, values[i]);
    return tally_mean(&tally);
}

/* A model may stop before the last period. */
static size_t defined_length(const double *values, size_t count) {
    while (count > 0 && isnan(values[count - 1]))
        count--;
    return count;
}

void curve_add_run(Curve *curve, const double *values) {
    if (!curve->points)
        curve->points = memory_allocate(curve->periods, sizeof *curve->points);
    const size_t count = defined_length(values, curve->periods);
    for (size_t i = 0; i < count; i++)
        if (!isnan(values[i]))
            tally_add(&curve->points[i], values[i]);
    const double drift = mean_of_quarter(values, count, 3) - mean_of_quarter(values, count, 1);
    if (!isnan(drift))
        tally_add(&curve->drift, drift);
}

/* The best cut up to `latest`. */
static size_t apply_mser(const double *means, size_t count, size_t latest) {
    Tally rest = {0};
    size_t best = 0;
    double least = INFINITY;
    const double grain = NEGLIGIBLE * mean_of_quarter(means, count, 3);
    for (size_t cut = count; cut-- > 0;) {
        if (!isnan(means[cut]))
            tally_add(&rest, means[cut]);
        const double deviation = tally_stddev(&rest);
        const double error = (deviation * deviation + grain * grain) / (double)rest.count;
        if (cut <= latest && error <= least) {
            least = error;
            best = cut;
        }
    }
    return best;
}

/* The rule wanders into the second half by chance now and then, so the runs must also agree that
 * the figure drifts. */
static Trend find_trend(const Curve *curve, const double *means, size_t count) {
    if (apply_mser(means, count, count * 3 / 4) <= count / 2)
        return TREND_SETTLED;
    const double error = tally_stddev(&curve->drift) / sqrt((double)curve->drift.count);
    if (!(fabs(tally_mean(&curve->drift)) > PLAIN_DRIFT * error))
        return TREND_IN_DOUBT;
    const double early = mean_of_quarter(means, count, 1) - mean_of_quarter(means, count, 0);
    const double late = mean_of_quarter(means, count, 3) - mean_of_quarter(means, count, 2);
    const bool grows = late * mean_of_quarter(means, count, 3) > 0;
    return grows && fabs(late) > UNSTABLE_PACE * fabs(early) ? TREND_UNSTABLE : TREND_SLOW;
}

Settling curve_judge(const Curve *curve) {
    double *means = memory_allocate(curve->periods, sizeof *means);
    for (size_t i = 0; i < curve->periods; i++)
        means[i] = curve->points ? tally_mean(&curve->points[i]) : NAN;
    const size_t count = defined_length(means, curve->periods);
    Settling settling = {TREND_SETTLED, 0};
    if (count >= FEWEST_PILOT_PERIODS) {
        const size_t cut = (size_t)ceil(MARGIN * (double)apply_mser(means, count, count / 2));
        settling.trend = find_trend(curve, means, count);
        settling.cut = cut < count / 2 && settling.trend <= TREND_IN_DOUBT ? cut : count / 2;
    }
    free(means);
    return settling;
}

void curve_free(Curve *curve) {
    free(curve->points);
}
