/* The distributions of reals. The order of every operation is part of what a seed means. */
#include <math.h>

#include "methods.h"
#include "sol/support/numeric.h"

enum { MOST_SUMMED_STAGES = 4 };

static ALWAYS_INLINE Value real(double x) {
    return (Value){.real = x};
}

static ALWAYS_INLINE double argument(const Sampler *sampler, int index) {
    return sampler->arguments[index].real;
}

static ALWAYS_INLINE Value next_random(const Sampler *sampler, Stream *stream) {
    (void)sampler;
    return real(sample_unit(stream));
}
DEFINE_METHOD(random)

void prepare_random(Sampler *sampler) {
    USE_METHOD(sampler, random);
}

static ALWAYS_INLINE Value next_uniform(const Sampler *sampler, Stream *stream) {
    return real(argument(sampler, 0) + sampler->as.scale * sample_unit(stream));
}
DEFINE_METHOD(uniform)

void prepare_uniform(Sampler *sampler) {
    sampler->as.scale = argument(sampler, 1) - argument(sampler, 0);
    USE_METHOD(sampler, uniform);
}

static ALWAYS_INLINE Value next_scaled_exponential(const Sampler *sampler, Stream *stream) {
    return real(argument(sampler, 0) * next_exponential(stream));
}
DEFINE_METHOD(scaled_exponential)

void prepare_exponential(Sampler *sampler) {
    USE_METHOD(sampler, scaled_exponential);
}

/* By rejection from the exponential distribution (von Neumann), which needs no logarithm. */
static ALWAYS_INLINE double standard_normal(Stream *stream) {
    for (;;) {
        Value size = real(next_exponential(stream));
        if (2 * next_exponential(stream) >= (size.real - 1) * (size.real - 1)) {
            size.integer |=
                stream_bits(stream) >> 63 ? INT64_MIN : 0; /* the sign, with no branch */
            return size.real;
        }
    }
}

static ALWAYS_INLINE Value next_standard_normal(const Sampler *sampler, Stream *stream) {
    (void)sampler;
    return real(standard_normal(stream));
}
DEFINE_METHOD(standard_normal)

static ALWAYS_INLINE Value next_normal(const Sampler *sampler, Stream *stream) {
    return real(argument(sampler, 0) + argument(sampler, 1) * standard_normal(stream));
}
DEFINE_METHOD(normal)

void prepare_normal(Sampler *sampler) {
    USE_METHOD(sampler, normal);
}

static LognormalConstants lognormal_constants(double spread) {
    const double variance = numeric_log1p(spread * spread);
    return (LognormalConstants){spread, sqrt(variance), variance / 2};
}

static ALWAYS_INLINE double lognormal_at(const LognormalConstants *k, double mean, double normal) {
    return mean * numeric_exp(k->sigma * normal - k->half_variance);
}

static Value draw_lognormal(const Sampler *sampler, Stream *stream) {
    return real(lognormal_at(&sampler->as.lognormal, argument(sampler, 0),
                             draw_standard_normal(sampler, stream).real));
}

/* In two passes, so that the second has no unforeseeable branch and its calls overlap. */
static void fill_lognormal(const Sampler *sampler, Stream *stream, Value *values, size_t count) {
    fill_standard_normal(sampler, stream, values, count);
    for (size_t i = 0; i < count; i++)
        values[i].real = lognormal_at(&sampler->as.lognormal, argument(sampler, 0), values[i].real);
}

void prepare_lognormal(Sampler *sampler) {
    sampler->as.lognormal = lognormal_constants(argument(sampler, 1) / argument(sampler, 0));
    USE_METHOD(sampler, lognormal);
}

static Value draw_weibull(const Sampler *sampler, Stream *stream) {
    return real(argument(sampler, 1) *
                numeric_power(sample_exponential(stream), sampler->as.scale));
}

static void fill_weibull(const Sampler *sampler, Stream *stream, Value *values, size_t count) {
    for (size_t i = 0; i < count; i++)
        values[i] = draw_weibull(sampler, stream);
}

void prepare_weibull(Sampler *sampler) {
    sampler->as.scale = 1 / argument(sampler, 0);
    USE_METHOD(sampler, weibull);
}

/* By inversion: low + width sqrt(u rising) below the mode, and high - width sqrt((1 - u) (1 -
 * rising)) above it. The side is a subscript, since no processor could foresee a branch on it. */
static ALWAYS_INLINE double triangular_at(const TriangularConstants *k, double u) {
    const int side = !(u < k->rising);
    return k->end[side] +
           k->width[side] * sqrt((k->start[side] + k->sign[side] * u) * k->share[side]);
}

static ALWAYS_INLINE TriangularConstants triangular_constants(double low, double mode,
                                                              double high) {
    const double width = high - low;
    const double rising = width == 0 ? 1 : (mode - low) / width;
    /* Adding -0 changes nothing, not even the sign of a 0. */
    return (TriangularConstants){rising,      {0, 1},
                                 {1, -1},     {rising, 1 - rising},
                                 {low, high}, {width == 0 ? -0.0 : width, -width}};
}

static ALWAYS_INLINE Value next_triangular(const Sampler *sampler, Stream *stream) {
    return real(triangular_at(&sampler->as.triangular, sample_unit(stream)));
}
DEFINE_METHOD(triangular)

void prepare_triangular(Sampler *sampler) {
    sampler->as.triangular =
        triangular_constants(argument(sampler, 0), argument(sampler, 1), argument(sampler, 2));
    USE_METHOD(sampler, triangular);
}

static GammaConstants gamma_constants(double shape) {
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    return (GammaConstants){shape, d, 1 / (3 * sqrt(d))};
}

/* Marsaglia and Tsang (2000), with scale 1. For a shape below 1 this draws with the shape plus 1,
 * and the caller multiplies by exp(-exponential / shape). */
static ALWAYS_INLINE double unshrunk_gamma(const GammaConstants *k, Stream *stream) {
    for (;;) {
        const double x = standard_normal(stream);
        const double root = 1 + k->c * x;
        if (UNLIKELY(root <= 0))
            continue;
        const double cube = root * root * root;
        const double u = sample_unit(stream);
        if (LIKELY(u < 1 - 0.0331 * (x * x) * (x * x)) ||
            numeric_log(u) < x * x / 2 + k->d * (1 - cube + numeric_log(cube)))
            return k->d * cube;
    }
}

static ALWAYS_INLINE Value next_gamma(const Sampler *sampler, Stream *stream) {
    const GammaConstants *k = &sampler->as.gamma.first;
    const double shrink = k->shape < 1 ? numeric_exp(-next_exponential(stream) / k->shape) : 1;
    return real(sampler->as.gamma.scale * (shrink * unshrunk_gamma(k, stream)));
}
DEFINE_METHOD(gamma)

void prepare_gamma(Sampler *sampler) {
    sampler->as.gamma.first = gamma_constants(argument(sampler, 0));
    sampler->as.gamma.scale = argument(sampler, 1);
    USE_METHOD(sampler, gamma);
}

static ALWAYS_INLINE Value next_stages(const Sampler *sampler, Stream *stream) {
    double sum = 0;
    for (int left = (int)argument(sampler, 0); left > 0; left--)
        sum += next_exponential(stream);
    return real(sampler->as.gamma.scale * sum);
}
DEFINE_METHOD(stages)

void prepare_erlang(Sampler *sampler) {
    if (argument(sampler, 0) > MOST_SUMMED_STAGES)
        prepare_gamma(sampler);
    else
        USE_METHOD(sampler, stages);
    sampler->as.gamma.scale = argument(sampler, 1) / argument(sampler, 0);
}

/* X / (X + Y) for two gamma draws. With small shapes both can underflow, so their factors of
 * shrinking meet in one exponent, which is scaled so that it is never infinity less infinity. */
static ALWAYS_INLINE double unit_beta(const Sampler *sampler, Stream *stream) {
    const GammaConstants *x = &sampler->as.gamma.first;
    const GammaConstants *y = &sampler->as.gamma.second;
    const double least = x->shape < y->shape ? x->shape : y->shape;
    const double first = unshrunk_gamma(x, stream);
    double odds_against = unshrunk_gamma(y, stream) / first;
    if (least < 1) {
        const double rise = x->shape < 1 ? next_exponential(stream) * (least / x->shape) : 0;
        const double fall = y->shape < 1 ? next_exponential(stream) * (least / y->shape) : 0;
        odds_against *= numeric_exp((rise - fall) / least);
    }
    return 1 / (1 + odds_against);
}

static ALWAYS_INLINE Value next_beta(const Sampler *sampler, Stream *stream) {
    return real(unit_beta(sampler, stream));
}
DEFINE_METHOD(beta)

void prepare_beta(Sampler *sampler) {
    sampler->as.gamma.first = gamma_constants(argument(sampler, 0));
    sampler->as.gamma.second = gamma_constants(argument(sampler, 1));
    USE_METHOD(sampler, beta);
}

static ALWAYS_INLINE Value next_pert(const Sampler *sampler, Stream *stream) {
    const double low = argument(sampler, 0);
    const double high = argument(sampler, 2);
    const double share = draw_beta(sampler, stream).real;
    const double x = low * (1 - share) + high * share; /* high - low could overflow */
    return real(x < low ? low : x > high ? high : x);
}
DEFINE_METHOD(pert)

/* The beta distribution over that range whose mean is (low + 4 mode + high) / 6. */
void prepare_pert(Sampler *sampler) {
    const double half_width = argument(sampler, 2) / 2 - argument(sampler, 0) / 2;
    const double half_rise = argument(sampler, 1) / 2 - argument(sampler, 0) / 2;
    const double rising = half_width == 0 ? 0 : half_rise / half_width;
    sampler->as.gamma.first = gamma_constants(1 + 4 * rising);
    sampler->as.gamma.second = gamma_constants(1 + 4 * (1 - rising));
    USE_METHOD(sampler, pert);
}

/* Makes scale_NAME, whose value is an expression in the arguments a, b and c and the variate x. */
#define DEFINE_SCALING(name, opcode, value)                                              \
    static double scale_##name(Scaler *scaler, double x, double a, double b, double c) { \
        (void)scaler;                                                                    \
        return UNLIKELY(unmet_condition(opcode, a, b, c)) ? NAN : (value);               \
    }

/* A zeroed entry is right for a spread of 0. */
static ALWAYS_INLINE const LognormalConstants *recall_spread(Scaler *scaler, double spread) {
    LognormalConstants *k =
        &scaler->spreads[(uint64_t)real(spread).integer * GOLDEN_STEP >> (64 - SPREAD_BITS)];
    if (UNLIKELY(k->spread != spread))
        *k = lognormal_constants(spread);
    return k;
}

static ALWAYS_INLINE double triangular_of(double u, double low, double mode, double high) {
    const TriangularConstants k = triangular_constants(low, mode, high);
    return triangular_at(&k, u);
}

/* clang-format off */
DEFINE_SCALING(uniform, OP_UNIFORM, a + (b - a) * x)
DEFINE_SCALING(exponential, OP_EXPONENTIAL, a * x)
DEFINE_SCALING(normal, OP_NORMAL, a + b * x)
DEFINE_SCALING(lognormal, OP_LOGNORMAL, lognormal_at(recall_spread(scaler, b / a), a, x))
DEFINE_SCALING(triangular, OP_TRIANGULAR, triangular_of(x, a, b, c))
DEFINE_SCALING(stages, OP_GAMMA, b / a * x) /* the number of stages has been checked */
DEFINE_SCALING(shape, OP_GAMMA, b * x)
/* clang-format on */

bool scaler_prepare(Scaler *scaler, Opcode opcode, const Value *first) {
    Sampler *standard = &scaler->standard;
    standard->opcode = opcode;
    switch (opcode) {
    case OP_UNIFORM:
    case OP_TRIANGULAR:
        scaler->scale = opcode == OP_UNIFORM ? scale_uniform : scale_triangular;
        prepare_random(standard);
        return true;
    case OP_NORMAL:
    case OP_LOGNORMAL:
        scaler->scale = opcode == OP_NORMAL ? scale_normal : scale_lognormal;
        USE_METHOD(standard, standard_normal);
        return true;
    case OP_EXPONENTIAL:
        scaler->scale = scale_exponential;
        return sampler_prepare(standard, opcode, (Value[]){real(1), {0}, {0}}, NULL);
    case OP_ERLANG:
    case OP_GAMMA:
    case OP_WEIBULL:
        scaler->scale = opcode == OP_ERLANG ? scale_stages : scale_shape;
        return first && !unmet_condition(opcode, first->real, 1, 0) &&
               sampler_prepare(standard, opcode,
                               (Value[]){*first, opcode == OP_ERLANG ? *first : real(1), {0}},
                               NULL);
    default: return false;
    }
}
