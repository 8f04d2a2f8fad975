#include <assert.h>
#include <math.h>
#include <string.h>

#include "distribution.h"

enum { OCTAVE = 1 << BAND_BITS, MILLION = 1000000 };

static void widen(Bands *range, uint32_t band, Budget *budget) {
    const uint32_t octave = band / OCTAVE * OCTAVE;
    const uint32_t old_first = range->count > 0 ? range->first : octave;
    const uint32_t old_end = old_first + range->count;
    const uint32_t first = octave < old_first ? octave : old_first;
    const uint32_t end = octave < old_end ? old_end : octave + OCTAVE;
    Band *bands = budget_resize(budget, range->bands, end - first, sizeof *bands);
    memmove(bands + (old_first - first), bands, range->count * sizeof *bands);
    memset(bands, 0, (old_first - first) * sizeof *bands);
    memset(bands + (old_end - first), 0, (end - old_end) * sizeof *bands);
    *range = (Bands){bands, first, end - first};
}

static ALWAYS_INLINE void count_in_band(Distribution *distribution, double value) {
    const uint32_t band = band_of(value);
    Bands *range = &distribution->positive;
    if (UNLIKELY(band - range->first >= range->count)) {
        if (value == 0)
            return;
        range = value > 0 ? range : &distribution->negative;
        if (band - range->first >= range->count)
            widen(range, band, distribution->budget);
        distribution->quick_count = distribution->has_only_bands ? distribution->positive.count : 0;
    }
    range->bands[band - range->first].count++;
    range->bands[band - range->first].latest = value;
}

void distribution_add_slowly(Distribution *distribution, double value) {
    do {
        if (distribution->has_bands)
            count_in_band(distribution, value);
        count_against_thresholds(distribution, value);
        distribution = distribution->of_period;
    } while (distribution);
}

static void clear_bands(const Bands *range) {
    if (range->count > 0)
        memset(range->bands, 0, range->count * sizeof *range->bands);
}

void distribution_clear(Distribution *distribution) {
    clear_bands(&distribution->positive);
    clear_bands(&distribution->negative);
    for (uint32_t i = 0; i < distribution->threshold_count; i++)
        distribution->thresholds[i].count = 0;
    distribution->count = 0;
    distribution->max = 0;
}

/* The band that holds the value of this rank, counted from 1 at the greatest size; else NULL. */
static const Band *find_from_outside(const Bands *range, int64_t rank) {
    for (uint32_t i = range->count; i-- > 0;) {
        rank -= range->bands[i].count;
        if (rank <= 0)
            return &range->bands[i];
    }
    return NULL;
}

double distribution_percentile(const Distribution *distribution, int64_t total,
                               uint32_t millionths) {
    assert(distribution->has_bands);
    if (total == 0)
        return NAN;
    const int64_t rank =
        total / MILLION * millionths + (total % MILLION * millionths + MILLION - 1) / MILLION;
    const Band *band = find_from_outside(&distribution->negative, rank);
    if (!band)
        band = find_from_outside(&distribution->positive, total - rank + 1);
    return band ? band->latest : 0;
}

double distribution_max(const Distribution *distribution, int64_t total) {
    return total > 0 ? distribution->max : NAN;
}

double distribution_share(const Distribution *distribution, int64_t total, double limit) {
    const Threshold *threshold = distribution->thresholds;
    while (threshold->limit != limit)
        threshold++;
    assert(threshold < distribution->thresholds + distribution->threshold_count);
    const int64_t zeros = limit >= 0 ? total - distribution->count : 0;
    return total > 0 ? (double)(threshold->count + zeros) / (double)total : NAN;
}
