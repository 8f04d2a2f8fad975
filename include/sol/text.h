/* Files as people save them, to UTF-8 with LF line ends; and comparing names. */
#ifndef SOL_TEXT_H
#define SOL_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/buffer.h"

/* Decodes UTF-8 (with or without BOM), UTF-16 with BOM, or else Windows-1252, and appends valid
 * UTF-8 without NUL or CR to `text`. What cannot be told for sure (UTF-16 without BOM, UTF-32, a
 * binary file, a broken surrogate) returns false with the cause and its cure in `problem`. */
bool text_decode(const char *bytes, size_t length, Buffer *text, Buffer *problem);

bool text_is_valid_utf8(const char *text, size_t length);
/* Reads one character of valid UTF-8 and moves `cursor` past it. */
uint32_t text_next_character(const char **cursor);
void text_add_character(Buffer *text, uint32_t character);
/* Terminal columns taken by a character (0, 1 or 2) or by valid UTF-8. */
unsigned text_character_width(uint32_t character);
size_t text_width(const char *text, size_t length);

/* Whether two spellings are one name: blanks and ASCII letter case mean nothing. */
bool text_same_name(const char *first, const char *second);
/* Edits that turn one name into the other, under the same rule; at most `most` + 1. */
size_t text_name_distance(const char *first, const char *second, size_t most);

#endif
