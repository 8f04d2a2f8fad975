#include "sol/stats/accumulators.h"

#include <math.h>

double sum_of_stretch(const Sum *sum, Stretch stretch, double open, double difference) {
    const double own = sum->of_stretch[stretch] + (sum->recent + open);
    return fabs(difference - own) <= 1e-9 * fabs(own) ? difference : own;
}

void sum_end_stretch(Sum *sum, Stretch stretch, double open) {
    for (int other = 0; other < STRETCH_COUNT; other++)
        sum->of_stretch[other] =
            other == (int)stretch ? 0 : sum->of_stretch[other] + (sum->recent + open);
    sum->recent = -open;
}

double gauge_area(const Gauge *gauge, int64_t now) {
    return gauge->area.total + gauge_open_area(gauge, now);
}

void gauge_reset(Gauge *gauge, int64_t now) {
    gauge_set(gauge, now, gauge->value);
    gauge->min = gauge->max = gauge->value;
    gauge->area.total = 0;
}

double ratio_or_undefined(double numerator, double denominator) {
    const double ratio = denominator > 0 ? numerator / denominator : NAN;
    return isfinite(ratio) ? ratio : NAN;
}

double tally_mean(const Tally *tally) {
    /* Equal observations must have exactly their own mean, which their sum can miss. */
    if (tally->count > 0 && tally->min == tally->max)
        return tally->min;
    return ratio_or_undefined(tally->sum.total, (double)tally->count);
}

double tally_stddev(const Tally *tally) {
    const double count = (double)tally->count;
    const double spread =
        tally->squares - tally->offsets * ratio_or_undefined(tally->offsets, count);
    const double variance = ratio_or_undefined(spread, count - 1);
    return variance < 0 ? 0 : sqrt(variance);
}
