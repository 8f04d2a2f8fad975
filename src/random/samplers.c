#include "sol/random/random.h"

#include <math.h>

#include "sol/bytecode/arithmetic.h"
#include "sol/support/hash.h"
#include "sol/support/numeric.h"
#include "sol/support/text.h"

#define GOLDEN_STEP UINT64_C(0x9E3779B97F4A7C15)
#define TWO_PI 6.283185307179586

enum { LARGEST_COUNTED_POISSON = 12, MOST_SUMMED_STAGES = 4 };

uint64_t stream_family(uint64_t seed, uint64_t replication, const char *routine_name,
                       bool is_procedure) {
    uint64_t name = hash_add(HASH_START, is_procedure ? 1 : 0);
    for (; *routine_name != '\0'; routine_name++)
        if (*routine_name != ' ')
            name = hash_add(name, text_upper(*routine_name));
    return hash_mix(hash_mix(hash_mix(seed + GOLDEN_STEP) + replication) + name);
}

void stream_start(Stream *stream, uint64_t family, uint32_t ordinal) {
    uint64_t counter = hash_mix(family + ordinal);
    for (int i = 0; i < 4; i++) {
        counter += GOLDEN_STEP;
        stream->state[i] = hash_mix(counter);
    }
}

double sample_exponential_edge(Stream *stream, uint64_t bits) {
    const size_t layer = (size_t)(bits % ZIGGURAT_LAYERS);
    const double right = exponential_layers[layer].scale * 0x1p53;
    const double left =
        layer + 1 < ZIGGURAT_LAYERS ? exponential_layers[layer + 1].scale * 0x1p53 : 0;
    if (layer == 0)
        return left + sample_exponential(stream); /* the tail is the whole curve again */

    const double x = (double)(int64_t)(bits >> 11) * exponential_layers[layer].scale;
    const double bottom = exponential_heights[layer];
    const double top = exponential_heights[layer + 1];
    const double fraction = sample_unit(stream);
    const double y = bottom + fraction * (top - bottom);
    /* The curve lies below its chord and above its tangents, which mostly spares the exp. */
    if (fraction * (right - left) <= right - x &&
        (y < bottom * (1 + right - x) || y < top * (1 + left - x) || y < numeric_exp(-x)))
        return x;
    return sample_exponential(stream);
}

/* By rejection from the exponential distribution (von Neumann), which needs no logarithm. */
static double sample_normal(Stream *stream) {
    for (;;) {
        const double size = sample_exponential(stream);
        if (2 * sample_exponential(stream) >= (size - 1) * (size - 1))
            return stream_bits(stream) >> 63 ? -size : size;
    }
}

static int64_t sample_range(Stream *stream, int64_t low, int64_t high) {
    if (low > high)
        return 0;
    const uint64_t spread = (uint64_t)high - (uint64_t)low;
    if (spread < UINT32_MAX)
        return low + sample_below(stream, (uint32_t)spread + 1);
    uint64_t mask = spread;
    for (unsigned shift = 1; shift < 64; shift *= 2)
        mask |= mask >> shift;
    uint64_t offset = stream_bits(stream) & mask;
    while (offset > spread)
        offset = stream_bits(stream) & mask;
    return (int64_t)((uint64_t)low + offset);
}

/* Marsaglia and Tsang (2000), with scale 1. */
static double sample_gamma(Stream *stream, double shape) {
    if (shape < 1) {
        const double shrink = numeric_exp(-sample_exponential(stream) / shape);
        return shrink * sample_gamma(stream, shape + 1);
    }
    const double d = shape - 1.0 / 3;
    const double c = 1 / (3 * sqrt(d));
    for (;;) {
        const double x = sample_normal(stream);
        const double root = 1 + c * x;
        if (root <= 0)
            continue;
        const double cube = root * root * root;
        const double u = sample_unit(stream);
        if (u < 1 - 0.0331 * (x * x) * (x * x) ||
            numeric_log(u) < x * x / 2 + d * (1 - cube + numeric_log(cube)))
            return d * cube;
    }
}

static double sample_erlang(Stream *stream, double stages) {
    if (stages > MOST_SUMMED_STAGES)
        return sample_gamma(stream, stages);
    double sum = 0;
    for (int i = 0; i < (int)stages; i++)
        sum += sample_exponential(stream);
    return sum;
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

/* Hörmann's transformed rejection (1993). Returns the draw less the whole part of the mean. */
static double sample_large_poisson(Stream *stream, double mean) {
    const double whole = floor(mean);
    const double b = 0.931 + 2.53 * sqrt(mean);
    const double a = -0.059 + 0.02483 * b;
    for (;;) {
        const double u = sample_unit(stream) - 0.5;
        const double v = sample_unit(stream);
        const double margin = 0.5 - fabs(u);
        const double offset = floor((2 * a / margin + b) * u + (mean - whole) + 0.43);
        if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2))
            return offset;
        if (offset < -whole || (margin < 0.013 && v > margin))
            continue;
        const double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
        if (numeric_log(v * hat) <=
            poisson_log_probability(mean, offset - (mean - whole), whole + offset))
            return offset;
    }
}

static bool sample_poisson(Stream *stream, double mean, int64_t *count) {
    if (mean > LARGEST_COUNTED_POISSON)
        return mean < 0x1p63 &&
               checked_add((int64_t)mean, (int64_t)sample_large_poisson(stream, mean), count);
    *count = 0;
    for (double elapsed = sample_exponential(stream); elapsed < mean; ++*count)
        elapsed += sample_exponential(stream);
    return true;
}

static bool sample_geometric(Stream *stream, double mean, int64_t *count) {
    const double failures = sample_exponential(stream) / -numeric_log1p(-1 / mean);
    return failures < 0x1p63 && checked_add((int64_t)failures, 1, count);
}

static double sample_triangular(Stream *stream, double low, double mode, double high) {
    const double u = sample_unit(stream);
    const double width = high - low;
    if (width == 0)
        return low;
    const double rising = (mode - low) / width;
    return u < rising ? low + width * sqrt(u * rising)
                      : high - width * sqrt((1 - u) * (1 - rising));
}

static double sample_lognormal(Stream *stream, double mean, double deviation) {
    const double variance = numeric_log1p((deviation / mean) * (deviation / mean));
    return mean * numeric_exp(sqrt(variance) * sample_normal(stream) - variance / 2);
}

static double sample_real(Opcode opcode, Stream *stream, double a, double b, double c) {
    switch (opcode) {
    case OP_EXPONENTIAL: return a * sample_exponential(stream);
    case OP_NORMAL: return a + b * sample_normal(stream);
    case OP_UNIFORM: return a + (b - a) * sample_unit(stream);
    case OP_TRIANGULAR: return sample_triangular(stream, a, b, c);
    case OP_ERLANG: return b / a * sample_erlang(stream, a);
    case OP_GAMMA: return b * sample_gamma(stream, a);
    case OP_LOGNORMAL: return sample_lognormal(stream, a, b);
    case OP_WEIBULL: return b * numeric_power(sample_exponential(stream), 1 / a);
    default: return sample_unit(stream);
    }
}

/* What the arguments must be, if they are not; else NULL. */
static const char *unmet_condition(Opcode opcode, double a, double b, double c) {
    switch (opcode) {
    case OP_CHANCE: return a >= 0 && a <= 1 ? NULL : "a probability from 0 to 1";
    case OP_EXPONENTIAL:
    case OP_POISSON: return a >= 0 ? NULL : "a mean of 0 or more";
    case OP_GEOMETRIC: return a >= 1 ? NULL : "a mean of 1 or more";
    case OP_NORMAL: return b >= 0 ? NULL : "a deviation of 0 or more";
    case OP_UNIFORM: return a <= b ? NULL : "the lower limit first";
    case OP_TRIANGULAR: return a <= b && b <= c ? NULL : "low, mode and high in rising order";
    case OP_ERLANG:
        return a >= 1 && a == floor(a) && b >= 0 ? NULL
                                                 : "1 or more stages and a mean of 0 or more";
    case OP_GAMMA:
    case OP_WEIBULL: return a > 0 && b >= 0 ? NULL : "a shape above 0 and a scale of 0 or more";
    case OP_LOGNORMAL:
        return a > 0 && b >= 0 ? NULL : "a mean above 0 and a deviation of 0 or more";
    default: return NULL;
    }
}

static void describe_call(Opcode opcode, const Value *arguments, Buffer *text) {
    const Role list = opcode_info[opcode].roles[2];
    const int count = list == ROLE_THREE_REALS ? 3 : list == ROLE_TWO_REALS ? 2 : 1;
    for (const char *name = opcode == OP_CHANCE ? "PR" : opcode_info[opcode].name; *name; name++)
        buffer_add_char(text, (char)(*name - 'A' + 'a'));
    for (int i = 0; i < count; i++)
        buffer_printf(text, "%s%.10g", i == 0 ? "(" : ", ", arguments[i].real);
    buffer_add_char(text, ')');
}

bool sample(Opcode opcode, Stream *stream, const Value arguments[MOST_SAMPLE_ARGUMENTS],
            Value *result, Buffer *problem) {
    if (opcode == OP_RANGE) {
        result->integer = sample_range(stream, arguments[0].integer, arguments[1].integer);
        return true;
    }
    const double a = arguments[0].real;
    const char *condition = unmet_condition(opcode, a, arguments[1].real, arguments[2].real);
    Value drawn = {0};
    bool fits = true;
    if (condition) {
        fits = false;
    } else if (opcode == OP_CHANCE) {
        drawn.integer = sample_unit(stream) < a;
    } else if (opcode == OP_POISSON) {
        fits = sample_poisson(stream, a, &drawn.integer);
    } else if (opcode == OP_GEOMETRIC) {
        fits = sample_geometric(stream, a, &drawn.integer);
    } else {
        drawn.real = sample_real(opcode, stream, a, arguments[1].real, arguments[2].real);
        fits = isfinite(drawn.real);
    }
    if (fits) {
        *result = drawn;
        return true;
    }
    describe_call(opcode, arguments, problem);
    buffer_printf(problem, " %s%s", condition ? "needs " : "overflows", condition ? condition : "");
    return false;
}
