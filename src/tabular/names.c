#include "names.h"

#include <stdlib.h>
#include <string.h>

#include "sol/support/text.h"

enum { MOST_LISTED = 12, SHORTEST_STEM = 3, MOST_SUBSCRIPT_DIGITS = 9 };

struct ColumnKey {
    const char *key;
    size_t column;
};

static void add_key(Buffer *key, const char *name) {
    for (; *name != '\0'; name++)
        if (*name != ' ')
            buffer_add_char(key, (char)(*name == '('   ? '['
                                        : *name == ')' ? ']'
                                                       : text_upper(*name)));
}

static int compare_keys(const void *first, const void *second) {
    return strcmp(((const struct ColumnKey *)first)->key, ((const struct ColumnKey *)second)->key);
}

ColumnIndex column_index_build(const Column *columns, size_t count) {
    ColumnIndex index = {.columns = columns, .count = count};
    Buffer key = {0};
    index.keys = arena_allocate(&index.storage, count, sizeof *index.keys);
    for (size_t i = 0; i < count; i++) {
        key.length = 0;
        add_key(&key, columns[i].name);
        index.keys[i] =
            (struct ColumnKey){arena_copy_text(&index.storage, key.bytes, key.length), i};
    }
    if (count > 0)
        qsort(index.keys, count, sizeof *index.keys, compare_keys);
    buffer_free(&key);
    return index;
}

static size_t find_key(const ColumnIndex *index, const char *key) {
    const struct ColumnKey wanted = {key, 0};
    const struct ColumnKey *found = index->count == 0 ? NULL
                                                      : bsearch(&wanted, index->keys, index->count,
                                                                sizeof wanted, compare_keys);
    return found ? found->column : NO_COLUMN;
}

/* Of `2]` or `1,2]`. */
static bool read_subscripts(const char *text, Heading *heading) {
    for (; heading->subscript_count < COUNT_OF(heading->subscripts); text++) {
        const size_t digits = strspn(text, "0123456789");
        if (digits == 0 || digits > MOST_SUBSCRIPT_DIGITS)
            return false;
        heading->subscripts[heading->subscript_count++] = (uint32_t)strtoul(text, NULL, 10);
        text += digits;
        if (*text != ',')
            return strcmp(text, "]") == 0;
    }
    return false;
}

Heading column_index_find(const ColumnIndex *index, const char *heading) {
    Buffer key = {0};
    add_key(&key, heading);
    Heading found = {.column = find_key(index, buffer_text(&key))};
    const size_t stem = strcspn(buffer_text(&key), "[");
    if (found.column == NO_COLUMN && stem < key.length &&
        read_subscripts(key.bytes + stem + 1, &found)) {
        key.length = stem;
        const size_t array = find_key(index, buffer_text(&key));
        if (array != NO_COLUMN && index->columns[array].dimensions > 0)
            found.column = array;
    }
    buffer_free(&key);
    return found;
}

bool is_slip_for(const char *heading, const char *name) {
    NearestName nearest = {.wanted = heading};
    nearest_name_consider(&nearest, name);
    return nearest.best != NULL;
}

static const char *letters_of(const char *text, Buffer *letters) {
    for (; *text != '\0'; text++)
        if (!strchr(" _-.,()[]", *text))
            buffer_add_char(letters, text_upper(*text));
    return buffer_text(letters);
}

bool elaborates(const char *heading, const char *name) {
    Buffer whole = {0};
    Buffer part = {0};
    const bool holds = strstr(letters_of(heading, &whole), letters_of(name, &part)) &&
                       part.length >= SHORTEST_STEM;
    buffer_free(&whole);
    buffer_free(&part);
    return holds;
}

/* Adds what comes before item `i`, and says whether that item is to be listed. */
static bool make_way(Buffer *out, size_t i, size_t count) {
    if (i == MOST_LISTED)
        buffer_printf(out, " and %zu more", count - i);
    else if (i > 0)
        buffer_add_text(out, ", ");
    return i < MOST_LISTED;
}

void add_headings(Buffer *out, const Row *header) {
    for (size_t i = 0; i < header->starts.count && make_way(out, i, header->starts.count); i++)
        add_quoted_cell(out, row_cell(header, i));
}

void add_column_names(Buffer *out, const Column *columns, size_t count) {
    for (size_t i = 0; i < count && make_way(out, i, count); i++)
        buffer_add_text(out, columns[i].name);
}

void add_quoted_cell(Buffer *out, const char *text) {
    enum { LONGEST_SHOWN = 60 };
    const size_t length = strlen(text);
    const size_t shown = length > LONGEST_SHOWN ? text_valid_prefix(text, LONGEST_SHOWN) : length;
    buffer_add_char(out, '\'');
    for (size_t i = 0; i < shown; i++)
        buffer_add_char(out, (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]));
    buffer_add_text(out, shown < length ? "...'" : "'");
}
