/* The 64-bit FNV-1a hash. The file checksum and the random streams depend on it, so it is fixed. */
#ifndef SOL_HASH_H
#define SOL_HASH_H

#include <stddef.h>
#include <stdint.h>

#define HASH_START UINT64_C(0xCBF29CE484222325)

static inline uint64_t hash_add(uint64_t hash, char byte) {
    return (hash ^ (unsigned char)byte) * UINT64_C(0x100000001B3);
}

static inline uint64_t hash_bytes(uint64_t hash, const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++)
        hash = hash_add(hash, bytes[i]);
    return hash;
}

/* SplitMix64's finaliser: one to one, and every bit of the result depends on every bit given. */
static inline uint64_t hash_mix(uint64_t bits) {
    bits = (bits ^ bits >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94D049BB133111EB);
    return bits ^ bits >> 31;
}

#endif
