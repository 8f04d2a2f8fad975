/* Whatever is done to all the arrays of a Results alike. */
#include "sol/stats/results.h"

#include <stdlib.h>
#include <string.h>

/* Each array, with the member of its items that is a text. */
#define RESULT_ARRAYS(X) \
    X(parameters, name)  \
    X(variables, name)   \
    X(labels, name)      \
    X(processes, name)   \
    X(facilities, name)  \
    X(stores, name)      \
    X(tables, name)      \
    X(sets, name)        \
    X(accumulated, name) \
    X(further, key)      \
    X(figures, name)     \
    X(timelines, name)

void results_encode(const Results *results, Buffer *out) {
    buffer_add(out, results, sizeof *results);
#define ENCODE(array, text)                                                                 \
    buffer_add(out, results->array.items, results->array.count *ITEM_SIZE(results->array)); \
    for (size_t i = 0; i < results->array.count; i++)                                       \
        buffer_add(out, results->array.items[i].text, strlen(results->array.items[i].text) + 1);
    RESULT_ARRAYS(ENCODE)
    for (size_t i = 0; i < results->tables.count; i++)
        buffer_add(out, results->tables.items[i].bins,
                   results->tables.items[i].bin_count * sizeof(Bin));
    for (size_t i = 0; i < results->timelines.count; i++)
        buffer_add(out, results->timelines.items[i].means,
                   results->timelines.items[i].count * sizeof(double));
}

static void *take(const char **bytes, void *into, size_t length) {
    if (length > 0)
        memcpy(into, *bytes, length);
    *bytes += length;
    return into;
}

static void *take_array(const char **bytes, size_t count, size_t size) {
    return count > 0 ? take(bytes, memory_allocate(count, size), count * size) : NULL;
}

static void *take_block(const char **bytes, Arena *arena, size_t length) {
    return take(bytes, arena_allocate(arena, length, 1), length);
}

void results_decode(const char *bytes, Results *results) {
    Arena storage = {0};
    take(&bytes, results, sizeof *results);
#define DECODE(array, text)                                                                     \
    results->array.items = take_array(&bytes, results->array.count, ITEM_SIZE(results->array)); \
    results->array.capacity = results->array.count;                                             \
    for (size_t i = 0; i < results->array.count; i++)                                           \
        results->array.items[i].text = take_block(&bytes, &storage, strlen(bytes) + 1);
    RESULT_ARRAYS(DECODE)
    for (size_t i = 0; i < results->tables.count; i++)
        results->tables.items[i].bins =
            take_block(&bytes, &storage, results->tables.items[i].bin_count * sizeof(Bin));
    for (size_t i = 0; i < results->timelines.count; i++)
        results->timelines.items[i].means =
            take_block(&bytes, &storage, results->timelines.items[i].count * sizeof(double));
    results->storage = storage;
}

size_t results_bytes(const Results *results) {
    size_t bytes = arena_bytes(&results->storage);
#define WEIGH(array, text) bytes += ARRAY_BYTES(results->array);
    RESULT_ARRAYS(WEIGH)
    return bytes;
}

void results_free(Results *results) {
#define FREE(array, text) free(results->array.items);
    RESULT_ARRAYS(FREE)
    arena_free(&results->storage);
    *results = (Results){0};
}
