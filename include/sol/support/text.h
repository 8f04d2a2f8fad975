/* UTF-8 text and names. */
#ifndef SOL_TEXT_H
#define SOL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/support/buffer.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD };

/* Decodes UTF-8 (with or without BOM), UTF-16 with BOM, or else Windows-1252, and appends valid
 * UTF-8 without NUL or CR to `text`. What cannot be told for sure (UTF-16 without BOM, UTF-32, a
 * binary file, mixed encodings) returns false with the cause and its cure in `problem`. */
bool text_decode(const char *bytes, size_t length, Buffer *text, Buffer *problem);
/* Whether text_decode falls back on Windows-1252. */
bool text_encoding_is_guessed(const char *bytes, size_t length);

/* The bytes in the first character, or 0 if it is not valid UTF-8. */
size_t text_character_length(const char *text, size_t length);
/* How many bytes from the start are valid UTF-8. */
size_t text_valid_prefix(const char *text, size_t length);
/* Reads one character of valid UTF-8 and moves `cursor` past it. */
static inline uint32_t text_next_character(const char **cursor) {
    const unsigned char *bytes = (const unsigned char *)(*cursor)++;
    const unsigned lead = bytes[0];
    if (lead < 0x80)
        return lead;
    const unsigned following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
    uint32_t character = lead & (0x3FU >> following);
    for (unsigned i = 1; i <= following; i++)
        character = character << 6 | (bytes[i] & 0x3FU);
    *cursor += following;
    return character;
}

void text_add_character(Buffer *text, uint32_t character);
/* Appends any bytes, such as a file name, as one line of valid UTF-8. */
void text_add_repaired(Buffer *text, const char *bytes);
/* Terminal columns taken by a character (0, 1 or 2) or by valid UTF-8. */
unsigned text_character_width(uint32_t character);
size_t text_width(const char *text, size_t length);

/* These do not follow the locale, as those of <ctype.h> would. */
static inline char text_upper(char byte) {
    return (char)(byte >= 'a' && byte <= 'z' ? byte - 'a' + 'A' : byte);
}

static inline char text_lower(char byte) {
    return (char)(byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte);
}

static inline bool text_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

/* Whether two spellings are one name: blanks and ASCII letter case mean nothing. */
bool text_same_name(const char *first, const char *second);

/* Finds the candidate that `wanted` is likeliest a slip for. `best` stays NULL if none is close. */
typedef struct {
    const char *wanted;
    const char *best;
    size_t distance;
} NearestName;

void nearest_name_consider(NearestName *nearest, const char *candidate);

#endif
