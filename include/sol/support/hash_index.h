/* Finds the items of an array by a hash of their contents. The caller compares the candidates. */
#ifndef SOL_HASH_INDEX_H
#define SOL_HASH_INDEX_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A zeroed HashIndex is empty. */
typedef struct {
    struct HashSlot *slots;
    size_t count, capacity;
} HashIndex;

void hash_index_add(HashIndex *index, uint64_t hash, size_t item);
/* Gives the candidates one by one, in no stated order. `*probe` starts at 0. */
bool hash_index_next(const HashIndex *index, uint64_t hash, size_t *probe, size_t *item);
size_t hash_index_bytes(const HashIndex *index);
void hash_index_free(HashIndex *index);

#endif
