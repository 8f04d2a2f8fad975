/* Files as people save them, to UTF-8 with LF line ends. */
#include <string.h>

#include "sol/support/text.h"

enum { END_OF_DOS_FILE = 0x1A };

static bool begins_with(const char *bytes, size_t length, const char *mark, size_t mark_length) {
    return length >= mark_length && memcmp(bytes, mark, mark_length) == 0;
}

static size_t line_of(const char *bytes, size_t offset) {
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += bytes[i] == '\n' || (bytes[i] == '\r' && (i + 1 == offset || bytes[i + 1] != '\n'));
    return line;
}

static void decode_windows_1252(const char *bytes, size_t length, Buffer *text) {
    /* 0x80 to 0x9F; the rest is as in Unicode. */
    static const uint16_t punctuation[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    for (size_t i = 0; i < length; i++) {
        const unsigned byte = (unsigned char)bytes[i];
        text_add_character(text, byte >= 0x80 && byte < 0xA0 ? punctuation[byte - 0x80] : byte);
    }
}

static uint32_t utf16_unit(const char *bytes, bool is_big_endian) {
    const uint32_t first = (unsigned char)bytes[0];
    const uint32_t second = (unsigned char)bytes[1];
    return is_big_endian ? first << 8 | second : second << 8 | first;
}

static bool decode_utf16(const char *bytes, size_t length, Buffer *text, Buffer *problem) {
    const bool is_big_endian = bytes[0] == '\xFE';
    size_t at = 2;
    for (; at + 2 <= length; at += 2) {
        uint32_t character = utf16_unit(bytes + at, is_big_endian);
        if (character >= 0xD800 && character <= 0xDFFF) {
            const uint32_t low = at + 4 <= length ? utf16_unit(bytes + at + 2, is_big_endian) : 0;
            if (character > 0xDBFF || low < 0xDC00 || low > 0xDFFF)
                break;
            character = 0x10000 + ((character - 0xD800) << 10) + (low - 0xDC00);
            at += 2;
        }
        text_add_character(text, character);
    }
    if (at != length)
        buffer_printf(problem, "line %zu is not valid UTF-16: the file is damaged or cut short",
                      line_of(text->bytes, text->length));
    return at == length;
}

/* Arrows, curly quotes, ×, ÷ or π in UTF-8. Read as Windows-1252 they would turn to nonsense. */
static bool holds_utf8_symbol(const char *bytes, size_t length) {
    for (size_t i = 0; i < length; i++) {
        const bool may_lead = bytes[i] == '\xE2' || bytes[i] == '\xCF' || bytes[i] == '\xC3';
        if (may_lead && text_character_length(bytes + i, length - i) > 0)
            return true;
    }
    return false;
}

static bool decode_bytes(const char *bytes, size_t length, Buffer *text, Buffer *problem) {
    const size_t mark = begins_with(bytes, length, "\xEF\xBB\xBF", 3) ? 3 : 0;
    const size_t valid = text_valid_prefix(bytes, length);
    if (valid == length) {
        buffer_add(text, bytes + mark, length - mark);
    } else if (mark > 0 || holds_utf8_symbol(bytes, length)) {
        buffer_printf(problem,
                      "the file is UTF-8, but line %zu has a byte (0x%02X) of another encoding: "
                      "retype that character and save the file as UTF-8",
                      line_of(bytes, valid), (unsigned char)bytes[valid]);
        return false;
    } else {
        decode_windows_1252(bytes, length, text);
    }
    return true;
}

static const char *explain_nul(const char *bytes, size_t length) {
    if (begins_with(bytes, length, "PK\3\4", 4) || begins_with(bytes, length, "\xD0\xCF\x11", 3))
        return "this is a spreadsheet, document or archive, not text: save it as text or CSV";
    if (begins_with(bytes, length, "\xFF\xFE\0\0", 4) ||
        begins_with(bytes, length, "\0\0\xFE\xFF", 4))
        return "the file is UTF-32: save it as UTF-8";
    if (length >= 4 && (bytes[0] == 0) != (bytes[1] == 0) && (bytes[0] == 0) == (bytes[2] == 0) &&
        (bytes[1] == 0) == (bytes[3] == 0))
        return "the file looks like UTF-16 without a byte-order mark: save it as UTF-8";
    return "the file holds NUL bytes, so it is not text";
}

static void unify_line_ends(Buffer *text, size_t start) {
    size_t kept = start;
    for (size_t i = start; i < text->length; i++) {
        const bool is_return = text->bytes[i] == '\r';
        if (!is_return || i + 1 == text->length || text->bytes[i + 1] != '\n')
            text->bytes[kept++] = (char)(is_return ? '\n' : text->bytes[i]);
    }
    text->length = kept;
}

static bool has_utf16_mark(const char *bytes, size_t length) {
    return begins_with(bytes, length, "\xFF\xFE", 2) || begins_with(bytes, length, "\xFE\xFF", 2);
}

bool text_encoding_is_guessed(const char *bytes, size_t length) {
    return !has_utf16_mark(bytes, length) && text_valid_prefix(bytes, length) < length;
}

bool text_decode(const char *bytes, size_t length, Buffer *text, Buffer *problem) {
    if (length == 0)
        return true;
    const size_t start = text->length;
    const bool is_utf16 = has_utf16_mark(bytes, length);
    if (is_utf16 && !decode_utf16(bytes, length, text, problem))
        return false;
    if (is_utf16 ? memchr(buffer_text(text) + start, 0, text->length - start) != NULL
                 : memchr(bytes, 0, length) != NULL) {
        buffer_add_text(problem, explain_nul(bytes, length));
        return false;
    }
    if (!is_utf16 && !decode_bytes(bytes, length, text, problem))
        return false;
    if (strchr(buffer_text(text) + start, '\r'))
        unify_line_ends(text, start);
    if (text->length > start && text->bytes[text->length - 1] == END_OF_DOS_FILE)
        text->length--;
    return true;
}
