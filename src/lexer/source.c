/* Converts byte offsets in the source to lines and columns. */
#include "sol/lexer/source.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

Source source_open(const char *path, const char *text, size_t length) {
    assert(length < UINT32_MAX);
    Source source = {.path = path, .text = text, .length = (uint32_t)length, .last_place = {1, 1}};
    ARRAY_PUSH(source.line_starts, 0);
    for (const char *end = strchr(text, '\n'); end; end = strchr(end + 1, '\n'))
        ARRAY_PUSH(source.line_starts, (uint32_t)(end - text) + 1);
    return source;
}

void source_close(Source *source) {
    free(source->line_starts.items);
}

Span source_line(const Source *source, uint32_t line) {
    assert(line >= 1 && line <= source->line_starts.count);
    const uint32_t *starts = source->line_starts.items;
    return (Span){starts[line - 1],
                  line < source->line_starts.count ? starts[line] - 1 : source->length};
}

/* Searches outward from the last answer, in strides that double. */
static uint32_t find_line(const Source *source, uint32_t offset) {
    const uint32_t *starts = source->line_starts.items;
    size_t low = source->last_place.line - 1;
    size_t high = low + 1;
    for (size_t stride = 1; starts[low] > offset; stride *= 2)
        low = low > stride ? low - stride : 0;
    for (size_t stride = 1; high < source->line_starts.count && starts[high] <= offset;
         stride *= 2) {
        low = high;
        high =
            source->line_starts.count - high > stride ? high + stride : source->line_starts.count;
    }
    while (high - low > 1) {
        const size_t middle = low + (high - low) / 2;
        if (starts[middle] <= offset)
            low = middle;
        else
            high = middle;
    }
    return (uint32_t)low + 1;
}

static bool starts_character(char byte) {
    return (byte & 0xC0) != 0x80;
}

/* Counts from the last result, so that a model on one long line does not take quadratic time. */
Place source_place(Source *source, uint32_t offset) {
    assert(offset <= source->length);
    Place place = source->last_place;
    uint32_t at = source->last_offset;
    const Span line = source_line(source, place.line);
    if (offset < line.start || offset > line.end) {
        place = (Place){find_line(source, offset), 1};
        at = source->line_starts.items[place.line - 1];
    }
    for (; at < offset; at++)
        place.column += starts_character(source->text[at]);
    for (; at > offset; at--)
        place.column -= starts_character(source->text[at - 1]);
    source->last_offset = offset;
    source->last_place = place;
    return place;
}
