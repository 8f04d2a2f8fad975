/* Allocation, arenas and growable arrays. When memory runs out these say so and exit with
 * STATUS_LIMIT, so callers never see NULL. */
#ifndef SOL_MEMORY_H
#define SOL_MEMORY_H

#include <stdbool.h>
#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Zeroed; release with free. */
void *memory_allocate(size_t count, size_t size);
void *memory_resize(void *block, size_t count, size_t size);
/* Whether the system would give this much more just now. */
bool memory_is_available(size_t bytes);

/* Zeroed blocks that are all released together. A zeroed Arena is empty. */
typedef struct {
    struct ArenaChunk *chunks;
    char *next;
    size_t room;
} Arena;

enum { ARENA_ALIGNMENT = 8 };

void arena_make_room(Arena *arena, size_t count, size_t size);

static inline void *arena_allocate(Arena *arena, size_t count, size_t size) {
    if (arena->room < ARENA_ALIGNMENT || count > (arena->room - ARENA_ALIGNMENT) / size)
        arena_make_room(arena, count, size);
    const size_t taken = (count * size + ARENA_ALIGNMENT - 1) / ARENA_ALIGNMENT * ARENA_ALIGNMENT;
    arena->next += taken;
    arena->room -= taken;
    return arena->next - taken;
}

/* A copy with a terminating NUL. */
char *arena_copy_text(Arena *arena, const char *text, size_t length);
size_t arena_bytes(const Arena *arena);
/* The size of the next chunk that the arena will allocate for small blocks. */
size_t arena_growth_bytes(const Arena *arena);
void arena_free(Arena *arena);

/* A zeroed ARRAY is empty; release it with free(array.items). */
#define ARRAY(Item)                                                                       \
    struct {                                                                              \
        Item *items; /* NOLINT(bugprone-macro-parentheses): a type cannot be bracketed */ \
        size_t count, capacity;                                                           \
    }

/* NOLINTNEXTLINE(bugprone-sizeof-expression): the items may be pointers */
#define ITEM_SIZE(array) sizeof(*(array).items)

#define ARRAY_BYTES(array) ((array).capacity * ITEM_SIZE(array))

/* Evaluates `array` several times. */
#define ARRAY_PUSH(array, item)                                                             \
    do {                                                                                    \
        if ((array).count == (array).capacity)                                              \
            (array).items = array_grow((array).items, &(array).capacity, ITEM_SIZE(array)); \
        (array).items[(array).count] = (item);                                              \
        (array).count++;                                                                    \
    } while (0)

void *array_grow(void *items, size_t *capacity, size_t item_size);

#endif
