/* Percentiles and shares of a stream of values, in memory that does not grow with their number. */
#ifndef SOL_STATE_DISTRIBUTION_H
#define SOL_STATE_DISTRIBUTION_H

#include <string.h>

#include "budget.h"
#include "sol/support/compiler_features.h"
#include <stdint.h>

/* Values that agree in their exponent and first 8 bits, and so to within 0.4%. */
typedef struct {
    int64_t count;
    double latest;
} Band;

/* Spans the whole octaves that have been met. */
typedef struct {
    Band *bands;
    uint32_t first, count;
} Bands;

typedef struct {
    double limit;
    double edge; /* the greatest value that counts as at the limit */
    int64_t count;
} Threshold;

/* Zeros need not be added: each question says how many values there were in all. */
typedef struct Distribution {
    Bands positive, negative;
    uint32_t quick_count; /* that of `positive`, if only percentiles are wanted; else 0 */
    Threshold *thresholds;
    uint32_t threshold_count;
    bool has_bands, has_only_bands;
    int64_t count;
    double max; /* or 0 */
    double ticks_per_unit;
    struct Distribution *of_period; /* gets each value too, or is NULL */
    Budget *budget;
} Distribution;

enum { BAND_BITS = 8 };

/* Doubles of one sign are ordered as their bits are. */
static ALWAYS_INLINE uint32_t band_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (uint32_t)(bits >> (52 - BAND_BITS));
}

void distribution_add_slowly(Distribution *distribution, double value);

static ALWAYS_INLINE void count_against_thresholds(Distribution *distribution, double value) {
    distribution->count++;
    distribution->max = distribution->max > value ? distribution->max : value;
    Threshold *threshold = distribution->thresholds;
    for (uint32_t left = distribution->threshold_count; left > 0; left--, threshold++)
        threshold->count += value <= threshold->edge;
}

static ALWAYS_INLINE void distribution_add(Distribution *distribution, double value) {
    if (!distribution->has_bands && !distribution->of_period) {
        count_against_thresholds(distribution, value);
        return;
    }
    const uint32_t index = band_of(value) - distribution->positive.first;
    if (index >= distribution->quick_count) {
        distribution_add_slowly(distribution, value);
        return;
    }
    distribution->positive.bands[index].count++;
    distribution->positive.bands[index].latest = value;
}

void distribution_clear(Distribution *distribution);
/* These give NaN if `total` is 0. The first gives a value that was added, and needs `has_bands`. */
double distribution_percentile(const Distribution *distribution, int64_t total,
                               uint32_t millionths);
double distribution_max(const Distribution *distribution, int64_t total);
/* `limit` is that of one of its thresholds. */
double distribution_share(const Distribution *distribution, int64_t total, double limit);

#endif
