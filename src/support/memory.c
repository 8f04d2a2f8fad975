#include "sol/support/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/compiler_features.h"
#include "sol/support/platform.h"
#include "sol/support/status.h"

enum { FIRST_CHUNK_BYTES = 2048, LARGEST_CHUNK_BYTES = 1 << 24, FIRST_CAPACITY = 8 };

struct ArenaChunk {
    struct ArenaChunk *previous;
    size_t size;
    int64_t contents[];
};

static NO_RETURN void run_out(void) {
    fputs("error: out of memory: the system refused to give more\n", stderr);
    exit(STATUS_LIMIT);
}

/* Never 0, and small enough that adding a header cannot overflow. */
static size_t total_bytes(size_t count, size_t size) {
    if ((count | size) > UINT16_MAX / 2 && size != 0 && count > SIZE_MAX / 2 / size)
        run_out();
    const size_t total = count * size;
    return total == 0 ? 1 : total;
}

void *memory_allocate(size_t count, size_t size) {
    void *block = calloc(1, total_bytes(count, size));
    if (!block)
        run_out();
    platform_prefer_large_pages(block, count * size);
    return block;
}

void *memory_resize(void *block, size_t count, size_t size) {
    void *resized = realloc(block, total_bytes(count, size));
    if (!resized)
        run_out();
    platform_prefer_large_pages(resized, count * size);
    return resized;
}

bool memory_is_available(size_t bytes) {
    /* Without volatile the compiler would drop the call and assume that it succeeds. */
    void *volatile block = malloc(bytes);
    const bool is_available = block != NULL;
    free(block);
    return is_available;
}

size_t arena_growth_bytes(const Arena *arena) {
    const size_t size = arena->chunks ? arena->chunks->size * 2 : FIRST_CHUNK_BYTES;
    return size < LARGEST_CHUNK_BYTES ? size : LARGEST_CHUNK_BYTES;
}

static void add_chunk(Arena *arena, size_t needed) {
    size_t size = arena_growth_bytes(arena);
    if (size < needed)
        size = needed;
    struct ArenaChunk *chunk = memory_allocate(1, sizeof *chunk + size);
    chunk->previous = arena->chunks;
    chunk->size = size;
    *arena = (Arena){chunk, (char *)chunk->contents, size};
}

void arena_make_room(Arena *arena, size_t count, size_t size) {
    add_chunk(arena, total_bytes(count, size) + ARENA_ALIGNMENT);
}

char *arena_copy_text(Arena *arena, const char *text, size_t length) {
    char *copy = arena_allocate(arena, length + 1, 1);
    if (length > 0)
        memcpy(copy, text, length);
    return copy;
}

size_t arena_bytes(const Arena *arena) {
    size_t bytes = 0;
    for (const struct ArenaChunk *chunk = arena->chunks; chunk; chunk = chunk->previous)
        bytes += sizeof *chunk + chunk->size;
    return bytes;
}

void arena_free(Arena *arena) {
    while (arena->chunks) {
        struct ArenaChunk *previous = arena->chunks->previous;
        free(arena->chunks);
        arena->chunks = previous;
    }
    *arena = (Arena){0};
}

void *array_grow(void *items, size_t *capacity, size_t item_size) {
    *capacity = *capacity == 0 ? FIRST_CAPACITY : *capacity * 2;
    return memory_resize(items, *capacity, item_size);
}
