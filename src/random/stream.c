/* Starting streams, and the rare part of an exponential draw. */
#include "sol/random/random.h"

#include "methods.h"
#include "sol/support/hash.h"
#include "sol/support/numeric.h"
#include "sol/support/text.h"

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
        return left +
               sample_exponential(stream); /* memoryless: the tail is a shifted copy of the curve */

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
