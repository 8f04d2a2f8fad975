/* What the methods of drawing share. */
#ifndef SOL_RANDOM_METHODS_H
#define SOL_RANDOM_METHODS_H

#include <math.h>

#include "sol/random/sampler.h"

#define GOLDEN_STEP UINT64_C(0x9E3779B97F4A7C15)

/* A unit exponential draw above 200, or a normal one beyond 20, has a chance of less than 2^-288,
 * and a stream has only 2^256 states. */
enum { LARGEST_EXPONENTIAL = 200, LARGEST_NORMAL = 20 };

/* What an integer draw that is never negative gives when it does not fit. */
enum { OVERFLOWED = -1 };

/* What the arguments must be, if they are not; else NULL. */
static ALWAYS_INLINE const char *unmet_condition(Opcode opcode, double a, double b, double c) {
    switch (opcode) {
    case OP_CHANCE: return a >= 0 && a <= 1 ? NULL : "a probability from 0 to 1";
    case OP_EXPONENTIAL:
    case OP_POISSON: return a >= 0 ? NULL : "a mean of 0 or more";
    case OP_GEOMETRIC: return a >= 1 ? NULL : "a mean of 1 or more";
    case OP_NORMAL: return b >= 0 ? NULL : "a deviation of 0 or more";
    case OP_UNIFORM: return a <= b ? NULL : "the lower limit first";
    case OP_PERT:
    case OP_TRIANGULAR: return a <= b && b <= c ? NULL : "low, mode and high in rising order";
    case OP_ERLANG:
        return a >= 1 && a == floor(a) && b >= 0 ? NULL
                                                 : "1 or more stages and a mean of 0 or more";
    case OP_GAMMA:
    case OP_WEIBULL: return a > 0 && b >= 0 ? NULL : "a shape above 0 and a scale of 0 or more";
    case OP_LOGNORMAL:
        return a > 0 && b >= 0 ? NULL : "a mean above 0 and a deviation of 0 or more";
    case OP_BETA: return a > 0 && b > 0 ? NULL : "two shapes above 0";
    case OP_BINOMIAL:
        return a >= 0 && a < 0x1p63 && a == floor(a) && b >= 0 && b <= 1
                   ? NULL
                   : "a whole number of trials, 0 or more, and then a probability from 0 to 1";
    default: return NULL;
    }
}

/* As sample_exponential, for a copy of a stream that stays in registers as long as no function is
 * given its address. */
static ALWAYS_INLINE double next_exponential(Stream *stream) {
    const uint64_t bits = stream_bits(stream);
    double draw;
    if (UNLIKELY(!try_exponential(bits, &draw))) {
        Stream spilled = *stream;
        draw = sample_exponential_edge(&spilled, bits);
        *stream = spilled;
    }
    return draw;
}

/* Makes draw_NAME and fill_NAME from `Value next_NAME(const Sampler *, Stream *)`. */
#define DEFINE_METHOD(name)                                                                        \
    static Value draw_##name(const Sampler *sampler, Stream *home) {                               \
        Stream stream = *home;                                                                     \
        const Value value = next_##name(sampler, &stream);                                         \
        *home = stream;                                                                            \
        return value;                                                                              \
    }                                                                                              \
    static void fill_##name(const Sampler *restrict sampler, Stream *home, Value *restrict values, \
                            size_t count) {                                                        \
        Stream stream = *home;                                                                     \
        for (size_t i = 0; i < count; i++)                                                         \
            values[i] = next_##name(sampler, &stream);                                             \
        *home = stream;                                                                            \
    }

#define USE_METHOD(sampler, name) ((sampler)->draw = draw_##name, (sampler)->fill = fill_##name)

/* Each is given a sampler whose arguments are within the domain, and finishes it. */
void prepare_random(Sampler *sampler);
void prepare_uniform(Sampler *sampler);
void prepare_exponential(Sampler *sampler);
void prepare_normal(Sampler *sampler);
void prepare_lognormal(Sampler *sampler);
void prepare_triangular(Sampler *sampler);
void prepare_erlang(Sampler *sampler);
void prepare_gamma(Sampler *sampler);
void prepare_weibull(Sampler *sampler);
void prepare_beta(Sampler *sampler);
void prepare_pert(Sampler *sampler);
void prepare_range(Sampler *sampler);
void prepare_chance(Sampler *sampler);
void prepare_poisson(Sampler *sampler);
void prepare_geometric(Sampler *sampler);
void prepare_binomial(Sampler *sampler);

#endif
