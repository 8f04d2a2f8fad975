/* Blackman and Vigna's xoshiro256++, and samplers that use the C library's log. */
#ifndef BASELINES_RANDOM_H
#define BASELINES_RANDOM_H

#include <math.h>
#include <stdint.h>

typedef struct {
    uint64_t a, b, c, d;
} Random;

static inline Random seeded_random(void) {
    return (Random){1, 0x9e3779b97f4a7c15U, 0xbf58476d1ce4e5b9U, 0x94d049bb133111ebU};
}

static inline uint64_t rotate_left(uint64_t bits, int by) {
    return bits << by | bits >> (64 - by);
}

static inline uint64_t random_bits(Random *random) {
    const uint64_t bits = rotate_left(random->a + random->d, 23) + random->a;
    const uint64_t shifted = random->b << 17;
    random->c ^= random->a;
    random->d ^= random->b;
    random->b ^= random->c;
    random->a ^= random->d;
    random->c ^= shifted;
    random->d = rotate_left(random->d, 45);
    return bits;
}

/* Above 0, and at most 1. */
static inline double uniform(Random *random) {
    return (double)(int64_t)((random_bits(random) >> 11) + 1) * 0x1p-53;
}

static inline int between(Random *random, int low, int high) {
    return low + (int)((random_bits(random) >> 32) * (uint64_t)(high - low + 1) >> 32);
}

/* For a duration, which is never negative; lround would be a call. */
static inline int64_t nearest_tick(double duration) {
    return (int64_t)(duration + 0.5); /* NOLINT(bugprone-incorrect-roundings) */
}

static inline int64_t exponential(Random *random, double mean) {
    return nearest_tick(-mean * log(uniform(random)));
}

#endif
