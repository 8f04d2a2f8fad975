/* Random streams (xoshiro256++, by Blackman and Vigna) and the samplers that draw from them. */
#ifndef SOL_RANDOM_H
#define SOL_RANDOM_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/bytecode/opcodes.h"
#include "sol/support/buffer.h"
#include "sol/support/compiler_features.h"
#include "sol/support/value.h"

typedef struct {
    uint64_t state[4];
} Stream;

/* What all the streams of one routine in one run share. Blanks and letter case do not count. */
uint64_t stream_family(uint64_t seed, uint64_t replication, const char *routine_name,
                       bool is_procedure);
void stream_start(Stream *stream, uint64_t family, uint32_t ordinal);

static inline uint64_t rotate_left(uint64_t bits, unsigned count) {
    return bits << count | bits >> (64 - count);
}

static ALWAYS_INLINE uint64_t stream_bits(Stream *stream) {
    uint64_t *s = stream->state;
    const uint64_t result = rotate_left(s[0] + s[3], 23) + s[0];
    const uint64_t shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = rotate_left(s[3], 45);
    return result;
}

/* Strictly between 0 and 1, so that a logarithm of it always exists. */
static ALWAYS_INLINE double sample_unit(Stream *stream) {
    return ((double)(int64_t)(stream_bits(stream) >> 12) + 0.5) * 0x1p-52;
}

/* Each of 0 to count - 1 equally likely, by Lemire's multiply-and-reject. `count` is not 0. */
static ALWAYS_INLINE uint32_t sample_below(Stream *stream, uint32_t count) {
    uint64_t product = (stream_bits(stream) >> 32) * count;
    if (UNLIKELY((uint32_t)product < count)) {
        const uint32_t unfair = (0 - count) % count;
        while ((uint32_t)product < unfair)
            product = (stream_bits(stream) >> 32) * count;
    }
    return (uint32_t)(product >> 32);
}

/* Marsaglia and Tsang's ziggurat. A draw's low 8 bits choose the layer, the top 53 the point. */
enum { ZIGGURAT_LAYERS = 256 };

typedef struct {
    uint64_t inner; /* a point below this lies under the curve for certain */
    double scale;   /* turns a point into a value */
} ZigguratLayer;

extern const ZigguratLayer exponential_layers[ZIGGURAT_LAYERS];
extern const double exponential_heights[ZIGGURAT_LAYERS + 1];

/* Finishes a draw whose point was not certain to lie under the curve. */
double sample_exponential_edge(Stream *stream, uint64_t bits);

/* Gives false for such a draw. */
static ALWAYS_INLINE bool try_exponential(uint64_t bits, double *draw) {
    const ZigguratLayer *layer = &exponential_layers[bits % ZIGGURAT_LAYERS];
    *draw = (double)(int64_t)(bits >> 11) * layer->scale;
    return bits >> 11 < layer->inner;
}

/* With mean 1. */
static ALWAYS_INLINE double sample_exponential(Stream *stream) {
    const uint64_t bits = stream_bits(stream);
    double draw;
    return LIKELY(try_exponential(bits, &draw)) ? draw : sample_exponential_edge(stream, bits);
}

enum { MOST_SAMPLE_ARGUMENTS = 3 };

#endif
