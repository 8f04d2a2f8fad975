/* Operations that treat every array of a Results in the same way. */
#include "sol/stats/results.h"

#include <stdlib.h>
#include <string.h>

#include "sol/stats/figures.h"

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

/* One walk serves to encode and to decode, so the two cannot disagree. It goes member by member,
 * since the padding between them is undefined. */
typedef struct {
    Buffer *out;    /* when encoding */
    const char *in; /* when decoding */
    Arena *storage;
} Codec;

static void pass_bytes(Codec *codec, void *place, size_t length) {
    if (!codec->in) {
        buffer_add(codec->out, place, length);
    } else if (length > 0) {
        memcpy(place, codec->in, length);
        codec->in += length;
    }
}

#define PASS(member) pass_bytes(codec, &(member), sizeof(member))

/* Returns where the block is: when decoding, in the results' storage. */
static void *pass_block(Codec *codec, const void *block, size_t length) {
    void *place = codec->in ? arena_allocate(codec->storage, length, 1) : (void *)block;
    pass_bytes(codec, place, length);
    return place;
}

static void pass_text(Codec *codec, const char **text) {
    *text = pass_block(codec, *text, strlen(codec->in ? codec->in : *text) + 1);
}

/* A member's name is never empty. */
static void pass_member(Codec *codec, const char **member) {
    const char *text = *member ? *member : "";
    pass_text(codec, &text);
    if (codec->in)
        *member = text[0] != '\0' ? text : NULL;
}

static void pass_names(Codec *codec, Results *results) {
#define PASS_NAMES(array, text)                                                                  \
    PASS(results->array.count);                                                                  \
    if (codec->in && results->array.count > 0) {                                                 \
        results->array.capacity = results->array.count;                                          \
        results->array.items = memory_allocate(results->array.count, ITEM_SIZE(results->array)); \
    }                                                                                            \
    for (size_t i = 0; i < results->array.count; i++)                                            \
        pass_text(codec, &results->array.items[i].text);
    RESULT_ARRAYS(PASS_NAMES)
}

static void pass_sections(Codec *codec, Results *results) {
    for (const Section *section = sections; section < sections + SECTION_COUNT; section++)
        for (size_t i = 0; i < section_length(results, section); i++)
            for (size_t k = 0; k < section->field_count; k++)
                pass_bytes(codec,
                           (char *)section_item(results, section, i) + section->fields[k].offset,
                           sizeof(Value));
    for (size_t i = 0; i < results->variables.count; i++)
        PASS(results->variables.items[i].type);
    for (size_t i = 0; i < results->figures.count; i++)
        PASS(results->figures.items[i].type);
    for (size_t i = 0; i < results->tables.count; i++) {
        TableResult *table = &results->tables.items[i];
        PASS(table->holds_times);
        PASS(table->bin_count);
        table->bins = pass_block(codec, table->bins, table->bin_count * sizeof(Bin));
    }
}

static void pass_results(Codec *codec, Results *results) {
    PASS(results->dialect);
    PASS(results->time_unit);
    PASS(results->ending);
    PASS(results->time);
    PASS(results->statistics_start);
    PASS(results->moves);
    PASS(results->examinations);
    PASS(results->errors);
    PASS(results->timelines.omitted);
    pass_names(codec, results);
    pass_sections(codec, results);
    for (size_t i = 0; i < results->parameters.count; i++) {
        PASS(results->parameters.items[i].type);
        PASS(results->parameters.items[i].value);
        pass_member(codec, &results->parameters.items[i].member);
    }
    for (size_t i = 0; i < results->further.count; i++) {
        FurtherFigure *further = &results->further.items[i];
        PASS(further->subject);
        PASS(further->item);
        PASS(further->type);
        PASS(further->value);
    }
    for (size_t i = 0; i < results->timelines.count; i++) {
        Timeline *timeline = &results->timelines.items[i];
        PASS(timeline->kind);
        PASS(timeline->span);
        PASS(timeline->count);
        timeline->means = pass_block(codec, timeline->means, timeline->count * sizeof(double));
    }
}

void results_encode(const Results *results, Buffer *out) {
    Results view = *results;
    pass_results(&(Codec){.out = out}, &view);
}

void results_decode(const char *bytes, Results *results) {
    *results = (Results){0};
    pass_results(&(Codec){.in = bytes, .storage = &results->storage}, results);
}

size_t results_bytes(const Results *results) {
    size_t bytes = 0;
#define WEIGH(array, text)                            \
    for (size_t i = 0; i < results->array.count; i++) \
        bytes += ITEM_SIZE(results->array) + strlen(results->array.items[i].text) + ARENA_ALIGNMENT;
    RESULT_ARRAYS(WEIGH)
    for (size_t i = 0; i < results->parameters.count; i++)
        if (results->parameters.items[i].member)
            bytes += strlen(results->parameters.items[i].member) + ARENA_ALIGNMENT;
    for (size_t i = 0; i < results->tables.count; i++)
        bytes += results->tables.items[i].bin_count * sizeof(Bin);
    for (size_t i = 0; i < results->timelines.count; i++)
        bytes += results->timelines.items[i].count * sizeof(double);
    return 2 * bytes; /* arrays and arenas grow by doubling */
}

void results_free(Results *results) {
#define FREE(array, text) free(results->array.items);
    RESULT_ARRAYS(FREE)
    arena_free(&results->storage);
    *results = (Results){0};
}
