#include "budget.h"

#include <stdlib.h>
#include <string.h>

#include "sol/support/platform.h"

enum { ALIGNMENT = 8, SMALLEST_BLOCK = 1 << 13, LARGEST_BLOCK = 1 << 23 };

typedef struct Block {
    struct Block *next, *previous;
    uint64_t size;
    int64_t contents[];
} Block;

static void check_room(Budget *budget, uint64_t count, size_t size, uint64_t available) {
    if (size > 0 && count > available / size)
        budget->run_out(budget->owner, true);
    if (size > 0 && count > SIZE_MAX / 2 / size)
        budget->run_out(budget->owner, false);
}

static inline void charge(Budget *budget, uint64_t count, size_t size, uint64_t refund) {
    const uint64_t available = budget->most - (budget->used - refund);
    /* A product this small fits any size_t, so the many small requests need no division. */
    if ((count | size) >= 1 << 15 || count * size > available)
        check_room(budget, count, size, available);
    budget->used += count * size - refund;
}

void budget_charge(Budget *budget, uint64_t count, size_t size) {
    charge(budget, count, size, 0);
}

static void *adopt(Budget *budget, Block *block, size_t size) {
    if (!block) {
        budget->run_out(budget->owner, false);
        return NULL;
    }
    *(block->previous ? &block->previous->next : &budget->blocks) = block;
    if (block->next)
        block->next->previous = block;
    block->size = size;
    return block->contents;
}

static void *new_block(Budget *budget, size_t size) {
    Block *block = calloc(1, sizeof *block + size);
    if (block) {
        block->next = budget->blocks;
        platform_prefer_large_pages(block, size);
    }
    return adopt(budget, block, size);
}

void *budget_allocate(Budget *budget, uint64_t count, size_t size) {
    budget_charge(budget, count, size);
    const size_t needed = ((size_t)count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (needed > budget->room || !budget->next) {
        /* Blocks grow with the run, so a small run stays small and a large one makes few. */
        const uint64_t share = budget->used < LARGEST_BLOCK ? budget->used : LARGEST_BLOCK;
        const size_t block_size = share < SMALLEST_BLOCK ? SMALLEST_BLOCK : (size_t)share;
        if (needed > block_size / 4)
            return new_block(budget, needed);
        budget->next = new_block(budget, block_size);
        budget->room = block_size;
    }
    void *bytes = budget->next;
    budget->next += needed;
    budget->room -= needed;
    return bytes;
}

void *budget_resize(Budget *budget, void *contents, uint64_t count, size_t size) {
    Block *block = contents ? (void *)((char *)contents - offsetof(Block, contents)) : NULL;
    charge(budget, count, size, block ? block->size : 0);
    const size_t bytes = (size_t)count * size;
    return block ? adopt(budget, realloc(block, sizeof *block + bytes), bytes)
                 : new_block(budget, bytes);
}

void budget_free(Budget *budget) {
    while (budget->blocks) {
        Block *next = budget->blocks->next;
        free(budget->blocks);
        budget->blocks = next;
    }
}
