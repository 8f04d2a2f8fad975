#include "sol/support/text.h"

#include <string.h>

#include "sol/support/memory.h"

enum { LONGEST_COMPARED_NAME = 64 };

size_t text_character_length(const char *text, size_t length) {
    const unsigned char *bytes = (const unsigned char *)text;
    const unsigned lead = bytes[0];
    if (lead < 0x80)
        return 1;
    const size_t needed = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || needed > length)
        return 0;
    for (size_t i = 1; i < needed; i++)
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
    const uint32_t character = text_next_character(&text);
    const bool is_overlong = character < (needed == 4 ? 0x10000U : needed == 3 ? 0x800U : 0x80U);
    const bool is_surrogate = character >= 0xD800 && character <= 0xDFFF;
    return is_overlong || is_surrogate || character > 0x10FFFF ? 0 : needed;
}

static bool are_eight_ascii(const char *text) {
    uint64_t bytes;
    memcpy(&bytes, text, sizeof bytes);
    return (bytes & UINT64_C(0x8080808080808080)) == 0;
}

size_t text_valid_prefix(const char *text, size_t length) {
    size_t at = 0;
    for (size_t step = 1; step > 0; at += step) {
        while (length - at >= 8 && are_eight_ascii(text + at))
            at += 8;
        while (at < length && (unsigned char)text[at] < 0x80)
            at++;
        step = at < length ? text_character_length(text + at, length - at) : 0;
    }
    return at;
}

void text_add_character(Buffer *text, uint32_t character) {
    static const unsigned leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned following = character < 0x80 ? 0 : character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    buffer_add_char(text, (char)(leads[following] | character >> 6 * following));
    while (following-- > 0)
        buffer_add_char(text, (char)(0x80 | (character >> 6 * following & 0x3F)));
}

void text_add_repaired(Buffer *text, const char *bytes) {
    for (size_t left = strlen(bytes); left > 0;) {
        const size_t length = text_character_length(bytes, left);
        const char *cursor = bytes;
        const uint32_t character = length == 0 ? 0 : text_next_character(&cursor);
        text_add_character(text, character < ' ' ? REPLACEMENT_CHARACTER : character);
        bytes += length == 0 ? 1 : length;
        left -= length == 0 ? 1 : length;
    }
}

unsigned text_character_width(uint32_t character) {
    static const struct {
        uint32_t first, last;
        unsigned width;
    } ranges[] = {{0x0300, 0x036F, 0},   {0x1100, 0x115F, 2},  {0x1AB0, 0x1AFF, 0},
                  {0x200B, 0x200F, 0},   {0x20D0, 0x20FF, 0},  {0x2E80, 0xA4CF, 2},
                  {0xAC00, 0xD7A3, 2},   {0xF900, 0xFAFF, 2},  {0xFE00, 0xFE0F, 0},
                  {0xFE30, 0xFE6F, 2},   {0xFEFF, 0xFEFF, 0},  {0xFF00, 0xFF60, 2},
                  {0x1F300, 0x1FAFF, 2}, {0x20000, 0x3FFFD, 2}};
    for (size_t i = 0; i < COUNT_OF(ranges) && character >= ranges[i].first; i++)
        if (character <= ranges[i].last)
            return ranges[i].width;
    return 1;
}

size_t text_width(const char *text, size_t length) {
    size_t width = 0;
    for (const char *end = text + length; text < end;)
        width += text_character_width(text_next_character(&text));
    return width;
}

bool text_same_name(const char *first, const char *second) {
    for (;; first++, second++) {
        first += strspn(first, " ");
        second += strspn(second, " ");
        if (text_upper(*first) != text_upper(*second))
            return false;
        if (*first == '\0')
            return true;
    }
}

/* Returns more than LONGEST_COMPARED_NAME if the name does not fit. */
static size_t fold_name(const char *name, char folded[LONGEST_COMPARED_NAME + 1]) {
    size_t length = 0;
    for (; *name != '\0' && length <= LONGEST_COMPARED_NAME; name++)
        if (*name != ' ')
            folded[length++] = text_upper(*name);
    return length;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Levenshtein's distance, where swapping two neighbours is one edit too. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][LONGEST_COMPARED_NAME + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            row[j] = smaller(smaller(above[j], row[j - 1]) + 1,
                             above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = smaller(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

void nearest_name_consider(NearestName *nearest, const char *candidate) {
    char wanted[LONGEST_COMPARED_NAME + 1];
    char other[LONGEST_COMPARED_NAME + 1];
    const size_t length = fold_name(nearest->wanted, wanted);
    const size_t other_length = fold_name(candidate, other);
    const size_t most = (length + 1) / 3;
    if (length > LONGEST_COMPARED_NAME || other_length > LONGEST_COMPARED_NAME ||
        other_length > length + most || length > other_length + most)
        return;
    const size_t distance = edit_distance(wanted, length, other, other_length);
    if (distance <= most && (!nearest->best || distance < nearest->distance)) {
        nearest->best = candidate;
        nearest->distance = distance;
    }
}
