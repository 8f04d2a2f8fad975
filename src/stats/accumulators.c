#include "sol/stats/accumulators.h"

#include <math.h>

double gauge_area(const Gauge *gauge, int64_t now) {
    return gauge->area + gauge->value * (double)(now - gauge->since);
}

void gauge_set(Gauge *gauge, int64_t now, double value) {
    *gauge = (Gauge){value, value < gauge->min ? value : gauge->min,
                     value > gauge->max ? value : gauge->max, now, gauge_area(gauge, now)};
}

void gauge_reset(Gauge *gauge, int64_t now) {
    *gauge = (Gauge){gauge->value, gauge->value, gauge->value, now, 0};
}

double ratio_or_undefined(double numerator, double denominator) {
    const double ratio = denominator > 0 ? numerator / denominator : NAN;
    return isfinite(ratio) ? ratio : NAN;
}

double tally_mean(const Tally *tally) {
    /* Equal observations must have exactly their own mean, which their sum can miss. */
    if (tally->count > 0 && tally->min == tally->max)
        return tally->min;
    return ratio_or_undefined(tally->sum, (double)tally->count);
}

double tally_stddev(const Tally *tally) {
    const double count = (double)tally->count;
    const double spread =
        tally->squares - tally->offsets * ratio_or_undefined(tally->offsets, count);
    const double variance = ratio_or_undefined(spread, count - 1);
    return variance < 0 ? 0 : sqrt(variance);
}
