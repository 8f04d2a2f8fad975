/* The distributions of integers. The order of every operation is part of what a seed means. */
#include <math.h>

#include "methods.h"
#include "sol/support/checked.h"
#include "sol/support/numeric.h"

#define TWO_PI 6.283185307179586

/* Up to this mean, events are counted one by one. */
enum { LARGEST_COUNTED_MEAN = 12 };

static ALWAYS_INLINE Value integer(int64_t n) {
    return (Value){.integer = n};
}

static ALWAYS_INLINE uint64_t spread_of(const Sampler *sampler) {
    return (uint64_t)sampler->arguments[1].integer - (uint64_t)sampler->arguments[0].integer;
}

static ALWAYS_INLINE Value next_narrow_range(const Sampler *sampler, Stream *stream) {
    return integer(sampler->arguments[0].integer +
                   sample_below(stream, (uint32_t)spread_of(sampler) + 1));
}
DEFINE_METHOD(narrow_range)

static ALWAYS_INLINE Value next_wide_range(const Sampler *sampler, Stream *stream) {
    uint64_t mask = spread_of(sampler);
    for (unsigned shift = 1; shift < 64; shift *= 2)
        mask |= mask >> shift;
    uint64_t offset = stream_bits(stream) & mask;
    while (offset > spread_of(sampler))
        offset = stream_bits(stream) & mask;
    return integer((int64_t)((uint64_t)sampler->arguments[0].integer + offset));
}
DEFINE_METHOD(wide_range)

static ALWAYS_INLINE Value next_reversed_range(const Sampler *sampler, const Stream *stream) {
    (void)sampler;
    (void)stream;
    return integer(0);
}
DEFINE_METHOD(reversed_range)

void prepare_range(Sampler *sampler) {
    if (sampler->arguments[0].integer > sampler->arguments[1].integer)
        USE_METHOD(sampler, reversed_range);
    else if (spread_of(sampler) < UINT32_MAX)
        USE_METHOD(sampler, narrow_range);
    else
        USE_METHOD(sampler, wide_range);
}

static ALWAYS_INLINE Value next_chance(const Sampler *sampler, Stream *stream) {
    return integer(sample_unit(stream) < sampler->arguments[0].real);
}
DEFINE_METHOD(chance)

void prepare_chance(Sampler *sampler) {
    USE_METHOD(sampler, chance);
}

static ALWAYS_INLINE Value next_geometric(const Sampler *sampler, Stream *stream) {
    const double failures = next_exponential(stream) / sampler->as.scale;
    return integer(failures < 0x1p63 ? (int64_t)failures + 1 : OVERFLOWED);
}
DEFINE_METHOD(geometric)

void prepare_geometric(Sampler *sampler) {
    sampler->as.scale = -numeric_log1p(-1 / sampler->arguments[0].real);
    USE_METHOD(sampler, geometric);
}

/* The logarithm of the probability of mean + excess, in a form that loses nothing to cancellation
 * however large the mean is (after Loader, 2000). */
static double poisson_log_probability(double mean, double excess, double count) {
    if (count < 20) {
        double factorial = 1;
        for (int i = 2; i <= (int)count; i++)
            factorial *= i;
        return count * numeric_log(mean) - mean - numeric_log(factorial);
    }
    const double d = excess / mean;
    const double deviance =
        fabs(d) < 1e-3 ? d * d * (0.5 - d * (1.0 / 6 - d * (1.0 / 12 - d * (1.0 / 20 - d / 30))))
                       : (1 + d) * numeric_log1p(d) - d;
    const double z = 1 / (count * count);
    const double stirling = (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z / 1680))) / count;
    return -mean * deviance - stirling - numeric_log(TWO_PI * count) / 2;
}

/* The log probability of `count` successes, less a constant. It uses the fact that two Poisson
 * counts are binomial given their total.
 */
static double binomial_log_weight(const CountConstants *k, double excess, double count) {
    return poisson_log_probability(k->mean, excess, count) +
           poisson_log_probability(k->other_mean, -excess, k->trials - count);
}

/* Hörmann's transformed rejection (1993): PTRS, or for a binomial count BTRS. Returns the draw less
 * the whole part of the mean, which keeps its last digits however large the mean is. */
static ALWAYS_INLINE double offset_by_rejection(const CountConstants *k, Stream *stream,
                                                bool is_binomial) {
    const double whole = k->whole;
    const double fraction = k->mean - whole;
    for (;;) {
        const double u = sample_unit(stream) - 0.5;
        const double v = sample_unit(stream);
        const double margin = 0.5 - fabs(u);
        const double offset =
            floor((2 * k->a / margin + k->b) * u + fraction + (is_binomial ? 0.5 : 0.43));
        if (margin >= 0.07 && v <= k->squeeze)
            return offset;
        if (offset < -whole ||
            (is_binomial ? offset > k->trials - whole : margin < 0.013 && v > margin))
            continue;
        const double hat = k->hat / (k->a / (margin * margin) + k->b);
        const double height =
            is_binomial ? binomial_log_weight(k, offset - fraction, whole + offset) -
                              binomial_log_weight(k, k->mode - fraction, whole + k->mode)
                        : poisson_log_probability(k->mean, offset - fraction, whole + offset);
        if (numeric_log(v * hat) <= height)
            return offset;
    }
}

static ALWAYS_INLINE Value next_small_poisson(const Sampler *sampler, Stream *stream) {
    const double mean = sampler->arguments[0].real;
    double elapsed = 0;
    int64_t count = 0;
    while ((elapsed += next_exponential(stream)) < mean)
        count++;
    return integer(count);
}
DEFINE_METHOD(small_poisson)

/* The same counts from one loop over the events, in which a mask and no branch ends each count.
 * Reals that are not negative are ordered as their bits are. */
static void fill_poisson_by_mask(const Sampler *sampler, Stream *home, Value *values,
                                 size_t count) {
    const Value mean = sampler->arguments[0];
    Stream stream = *home;
    Value elapsed = {.real = 0};
    int64_t events = 0;
    for (const Value *end = values + count; values < end;) {
        elapsed.real += next_exponential(&stream);
        const int64_t goes_on = -(int64_t)(elapsed.integer < mean.integer);
        values->integer = events;
        values += 1 + goes_on;
        events = (events + 1) & goes_on;
        elapsed.integer &= goes_on;
    }
    *home = stream;
}

static ALWAYS_INLINE Value next_large_poisson(const Sampler *sampler, Stream *stream) {
    const CountConstants *k = &sampler->as.count;
    int64_t count;
    const bool fits =
        k->mean < 0x1p63 &&
        checked_add((int64_t)k->mean, (int64_t)offset_by_rejection(k, stream, false), &count);
    return integer(fits ? count : OVERFLOWED);
}
DEFINE_METHOD(large_poisson)

void prepare_poisson(Sampler *sampler) {
    const double mean = sampler->arguments[0].real;
    if (mean <= LARGEST_COUNTED_MEAN) {
        USE_METHOD(sampler, small_poisson);
        /* Outside these means, that branch is foreseen often enough to be the cheaper. */
        if (mean >= 0.25 && mean <= 4)
            sampler->fill = fill_poisson_by_mask;
        return;
    }
    const double b = 0.931 + 2.53 * sqrt(mean);
    sampler->as.count = (CountConstants){.mean = mean,
                                         .whole = floor(mean),
                                         .a = -0.059 + 0.02483 * b,
                                         .b = b,
                                         .squeeze = 0.9277 - 3.6224 / (b - 2),
                                         .hat = 1.1239 + 1.1328 / (b - 3.4)};
    USE_METHOD(sampler, large_poisson);
}

/* The methods count whichever outcome is the rarer. */
static ALWAYS_INLINE Value successes(const Sampler *sampler, int64_t rarer) {
    return integer(sampler->arguments[1].real > 0.5 ? (int64_t)sampler->arguments[0].real - rarer
                                                    : rarer);
}

/* Counts the rarer outcome by drawing the geometric gaps between its occurrences. */
static ALWAYS_INLINE Value next_small_binomial(const Sampler *sampler, Stream *stream) {
    int64_t left = (int64_t)sampler->arguments[0].real;
    for (int64_t count = 0;; count++) {
        const double passed = next_exponential(stream) * sampler->as.scale;
        if (!(passed < (double)left))
            return successes(sampler, count);
        left -= (int64_t)passed + 1;
    }
}
DEFINE_METHOD(small_binomial)

static ALWAYS_INLINE Value next_large_binomial(const Sampler *sampler, Stream *stream) {
    const CountConstants *k = &sampler->as.count;
    return successes(sampler, (int64_t)k->whole + (int64_t)offset_by_rejection(k, stream, true));
}
DEFINE_METHOD(large_binomial)

void prepare_binomial(Sampler *sampler) {
    const double trials = sampler->arguments[0].real;
    const double chance = sampler->arguments[1].real;
    const double p = chance > 0.5 ? 1 - chance : chance;
    const double mean = trials * p;
    if (mean <= LARGEST_COUNTED_MEAN) {
        sampler->as.scale = p > 0 ? -1 / numeric_log1p(-p) : HUGE_VAL;
        USE_METHOD(sampler, small_binomial);
        return;
    }
    const double deviation = sqrt(mean * (1 - p));
    const double b = 1.15 + 2.53 * deviation;
    sampler->as.count = (CountConstants){.mean = mean,
                                         .whole = floor(mean),
                                         .a = -0.0873 + 0.0248 * b + 0.01 * p,
                                         .b = b,
                                         .squeeze = 0.92 - 4.2 / b,
                                         .hat = (2.83 + 5.1 / b) * deviation,
                                         .trials = trials,
                                         .other_mean = trials - mean,
                                         .mode = floor(mean - floor(mean) + p)};
    USE_METHOD(sampler, large_binomial);
}
