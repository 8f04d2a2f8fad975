/* Statistics gathered in one pass and constant space. A zeroed one is empty. */
#ifndef SOL_ACCUMULATORS_H
#define SOL_ACCUMULATORS_H

#include <stdint.h>

#include "sol/support/compiler_features.h"

/* The stretches of time for which a Sum keeps a part of its own. */
typedef enum { STRETCH_PERIOD, STRETCH_POINT, STRETCH_COUNT } Stretch;

/* A running sum, and beside it the parts added in the present period and point of a timeline. A
 * difference of two totals would lose a small stretch that follows a huge one. */
typedef struct {
    double total, recent;
    double of_stretch[STRETCH_COUNT]; /* but for `recent` */
} Sum;

static ALWAYS_INLINE void sum_add(Sum *sum, double value) {
    sum->total += value;
    sum->recent += value;
}

/* The sum of the present stretch, given its `difference` of totals. `open` is what has accrued but
 * is not yet added. The two ways differ in their last digits anyway, and there the difference
 * stands, so that stored reports keep their bytes. */
double sum_of_stretch(const Sum *sum, Stretch stretch, double open, double difference);
void sum_end_stretch(Sum *sum, Stretch stretch, double open);

/* A count that changes over time, such as the length of a queue. */
typedef struct {
    int64_t value, max;
    int64_t since; /* when `area` was last brought up to date */
    Sum area;
} Level;

/* The area since then. */
static ALWAYS_INLINE double level_open_area(const Level *level, int64_t now) {
    return (double)level->value * (double)(now - level->since);
}

static ALWAYS_INLINE double level_area(const Level *level, int64_t now) {
    return level->area.total + level_open_area(level, now);
}

static ALWAYS_INLINE void level_lower(Level *level, int64_t now, int64_t amount) {
    sum_add(&level->area, level_open_area(level, now));
    level->since = now;
    level->value -= amount;
}

static ALWAYS_INLINE void level_raise(Level *level, int64_t now, int64_t amount) {
    level_lower(level, now, -amount);
    level->max = level->value > level->max ? level->value : level->max;
}

/* Clearing the statistics leaves the present period as it is. */
static inline void level_reset(Level *level, int64_t now) {
    level_lower(level, now, 0);
    level->max = level->value;
    level->area.total = 0;
}

/* The same for a real value. */
typedef struct {
    double value, min, max;
    int64_t since;
    Sum area;
} Gauge;

static ALWAYS_INLINE double gauge_open_area(const Gauge *gauge, int64_t now) {
    return gauge->value * (double)(now - gauge->since);
}

static ALWAYS_INLINE void gauge_set(Gauge *gauge, int64_t now, double value) {
    sum_add(&gauge->area, gauge_open_area(gauge, now));
    gauge->since = now;
    gauge->value = value;
    gauge->min = value < gauge->min ? value : gauge->min;
    gauge->max = value > gauge->max ? value : gauge->max;
}

double gauge_area(const Gauge *gauge, int64_t now);
void gauge_reset(Gauge *gauge, int64_t now);

/* Observations. Squares are summed about the first of them, which keeps the variance accurate
 * whatever the mean is, without the division that Welford's method takes for each one (Chan, Golub
 * and LeVeque, 1983). */
typedef struct {
    int64_t count;
    double first, min, max;
    Sum sum;
    double offsets, squares;
} Tally;

static ALWAYS_INLINE void tally_add(Tally *tally, double value) {
    if (UNLIKELY(tally->count++ == 0))
        tally->first = tally->min = tally->max = value;
    const double offset = value - tally->first;
    sum_add(&tally->sum, value);
    tally->offsets += offset;
    tally->squares += offset * offset;
    tally->min = tally->min < value ? tally->min : value;
    tally->max = tally->max > value ? tally->max : value;
}

/* These give NaN for what is undefined or too large for a double. */
double tally_mean(const Tally *tally);
/* Divides by n - 1. */
double tally_stddev(const Tally *tally);
double ratio_or_undefined(double numerator, double denominator);

#endif
