/* Seeded random numbers for tests, apart from the streams under test. */
#ifndef SOL_TESTS_DICE_H
#define SOL_TESTS_DICE_H

#include "sol/support/hash.h"

typedef struct {
    uint64_t state;
} Dice;

static inline uint64_t dice_bits(Dice *dice) {
    dice->state = hash_mix(dice->state + UINT64_C(0x9E3779B97F4A7C15));
    return dice->state;
}

static inline uint64_t dice_below(Dice *dice, uint64_t count) {
    return dice_bits(dice) % count;
}

static inline double dice_between(Dice *dice, double low, double high) {
    return low + (high - low) * ((double)(dice_bits(dice) >> 11) * 0x1p-53);
}

#endif
