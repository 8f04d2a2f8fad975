/* The distributions of the language. Functions that return false leave the cause, the offending
 * values and the cure in `problem`. */
#ifndef SOL_SAMPLER_H
#define SOL_SAMPLER_H

#include "sol/bytecode/opcodes.h"
#include "sol/random/random.h"
#include "sol/support/buffer.h"
#include "sol/support/value.h"

/* Of Marsaglia and Tsang's method. */
typedef struct {
    double shape, d, c;
} GammaConstants;

/* Of Hörmann's, for a Poisson or binomial count. */
typedef struct {
    double mean, whole, a, b, squeeze, hat;
    double trials, other_mean, mode; /* of the binomial alone; the mode is less `whole` */
} CountConstants;

typedef struct {
    double rising;
    double start[2], sign[2], share[2], end[2], width[2]; /* below the mode, and above */
} TriangularConstants;

typedef struct {
    double spread; /* the deviation over the mean */
    double sigma, half_variance;
} LognormalConstants;

/* A distribution with its arguments checked and its constants worked out. */
typedef struct Sampler {
    Value (*draw)(const struct Sampler *sampler, Stream *stream);
    /* Gives what `count` draws would, in that order, and leaves the stream as they would. */
    void (*fill)(const struct Sampler *sampler, Stream *stream, Value *values, size_t count);
    Opcode opcode;
    Value arguments[MOST_SAMPLE_ARGUMENTS];
    union {
        double scale;
        LognormalConstants lognormal;
        TriangularConstants triangular;
        struct {
            GammaConstants first, second;
            double scale;
        } gamma;
        CountConstants count;
    } as;
} Sampler;

/* For any opcode with a stream whose arguments are a few numbers: all but PICK, DISCRETE,
 * DISCRETE_OF and INTERARRIVAL. Unused arguments are 0. Fails outside the distribution's domain.
 *
 * Callers may rely on these: RANGE of fewer than 2^32 values is low + sample_below, CHANCE is
 * sample_unit < p, and EXPONENTIAL is mean * sample_exponential. */
bool sampler_prepare(Sampler *sampler, Opcode opcode, const Value arguments[MOST_SAMPLE_ARGUMENTS],
                     Buffer *problem);

/* Whether it was prepared with these arguments. A zeroed sampler matches none. */
static ALWAYS_INLINE bool sampler_is_for(const Sampler *sampler,
                                         const Value arguments[MOST_SAMPLE_ARGUMENTS]) {
    return sampler->draw && sampler->arguments[0].integer == arguments[0].integer &&
           sampler->arguments[1].integer == arguments[1].integer &&
           sampler->arguments[2].integer == arguments[2].integer;
}

/* No draw is larger than this in magnitude. Where it is finite none overflows; where it is
 * HUGE_VAL, each draw must pass sampler_check before it is used. */
double sampler_bound(const Sampler *sampler);
/* A draw that overflows gives a marker value and not an error; this detects the marker. */
bool sampler_check(const Sampler *sampler, Value drawn, Buffer *problem);

/* A draw for which this is false passes that check: each marker has these 11 bits set. */
static ALWAYS_INLINE bool may_mark_overflow(Value drawn) {
    return ((uint64_t)drawn.integer >> 52 & 0x7FF) == 0x7FF;
}

enum { SPREAD_BITS = 3 };

/* Many distributions only move and stretch a standard variate. That can be drawn ahead even where
 * the arguments vary, and nothing has to be prepared for them. */
typedef struct Scaler {
    Sampler standard;
    /* Gives what a sampler with these arguments would draw in place of `variate`. Outside the
     * distribution's domain it gives NaN. */
    double (*scale)(struct Scaler *scaler, double variate, double a, double b, double c);
    LognormalConstants spreads[1 << SPREAD_BITS]; /* those met lately, by their hash */
} Scaler;

/* `scaler` is zeroed. `first` is the first argument if that never varies, or else NULL. Gives false
 * if the distribution has no standard variate, or none without knowing its shape. */
bool scaler_prepare(Scaler *scaler, Opcode opcode, const Value *first);

/* The weights of `discrete`, or the counts of `interarrival`. */
typedef struct {
    const Value *items;
    size_t count; /* 1 or more */
    Type type;
} Numbers;

/* Checks the weights, and fills `sums`, which has room for as many. They serve for as long as the
 * weights stay the same. */
bool discrete_prepare(Numbers weights, double *sums, Buffer *problem);
/* From 1 to `count`. */
int64_t sample_discrete(Stream *stream, const double *sums, size_t count);

/* The time from `now`, which is 0 or more, to the next arrival; both are in the unit of `period`.
 * It looks only at the counts of the periods that it passes, so nothing need be prepared. */
bool sample_interarrival(Stream *stream, Numbers counts, double period, double now, double *gap,
                         Buffer *problem);

#endif
