#include "sol/support/hash_index.h"

#include <stdlib.h>

#include "sol/support/hash.h"
#include "sol/support/memory.h"

enum { FIRST_CAPACITY = 16 };

struct HashSlot {
    uint64_t hash;
    size_t occupant; /* the item plus 1, or 0 */
};

static struct HashSlot *slot_at(const HashIndex *index, uint64_t hash, size_t probe) {
    return &index->slots[(size_t)(hash_mix(hash) + probe) & (index->capacity - 1)];
}

static void grow(HashIndex *index) {
    HashIndex larger = {.capacity = index->capacity == 0 ? FIRST_CAPACITY : 2 * index->capacity};
    larger.slots = memory_allocate(larger.capacity, sizeof *larger.slots);
    for (size_t i = 0; i < index->capacity; i++)
        if (index->slots[i].occupant > 0)
            hash_index_add(&larger, index->slots[i].hash, index->slots[i].occupant - 1);
    free(index->slots);
    *index = larger;
}

void hash_index_add(HashIndex *index, uint64_t hash, size_t item) {
    if (2 * index->count >= index->capacity)
        grow(index);
    size_t probe = 0;
    while (slot_at(index, hash, probe)->occupant > 0)
        probe++;
    *slot_at(index, hash, probe) = (struct HashSlot){hash, item + 1};
    index->count++;
}

bool hash_index_next(const HashIndex *index, uint64_t hash, size_t *probe, size_t *item) {
    while (index->count > 0 && slot_at(index, hash, *probe)->occupant > 0) {
        const struct HashSlot *slot = slot_at(index, hash, (*probe)++);
        if (slot->hash == hash) {
            *item = slot->occupant - 1;
            return true;
        }
    }
    return false;
}

size_t hash_index_bytes(const HashIndex *index) {
    return index->capacity * sizeof *index->slots;
}

void hash_index_free(HashIndex *index) {
    free(index->slots);
    *index = (HashIndex){0};
}
