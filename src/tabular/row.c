#include "row.h"

#include <stdlib.h>
#include <string.h>

size_t prefix_length(const char *text, const char *const *prefixes) {
    for (; *prefixes; prefixes++)
        if (*text == **prefixes && strncmp(text, *prefixes, strlen(*prefixes)) == 0)
            return strlen(*prefixes);
    return 0;
}

static size_t blank_length(const char *text, char separator) {
    static const char *const wide_blanks[] = {"\xC2\xA0",     "\xE2\x80\xAF", "\xE2\x80\x89",
                                              "\xE2\x80\x8B", "\xEF\xBB\xBF", NULL};
    if ((unsigned char)*text < 0x80)
        return *text == ' ' || (*text == '\t' && separator != '\t');
    return prefix_length(text, wide_blanks);
}

static const char *skip_blanks(const char *text, char separator) {
    for (size_t length; (length = blank_length(text, separator)) > 0;)
        text += length;
    return text;
}

static size_t quote_length(const char *text) {
    static const char *const curly[] = {"“", "”", NULL};
    return (unsigned char)*text < 0x80 ? *text == '"' : prefix_length(text, curly);
}

static const char *take_quoted(Row *row, const char *text) {
    for (text += quote_length(text); *text != '\0'; text++) {
        const size_t length = quote_length(text);
        if (length > 0 && (*text != '"' || text[1] != '"'))
            return text + length;
        text += length; /* the first of two quotes that stand for one */
        row->lines += *text == '\n';
        buffer_add_char(&row->texts, (char)(*text == '\n' ? ' ' : *text));
    }
    row->has_open_quote = true;
    return text;
}

/* How many visible ASCII characters come first, which can be copied all at once. */
static size_t plain_length(const char *text, char separator) {
    size_t length = 0;
    while ((unsigned char)(text[length] - '!') <= '~' - '!' && text[length] != separator)
        length++;
    return length;
}

static const char *take_cell(Row *row, const char *text, char separator) {
    const size_t start = row->texts.length;
    const size_t lines = row->lines;
    if (quote_length(text) > 0)
        text = take_quoted(row, text);
    const size_t quoted = row->texts.length;
    size_t kept = quoted;
    while (*text != '\0' && *text != '\n' && *text != separator) {
        const size_t plain = plain_length(text, separator);
        if (plain > 0) {
            buffer_add(&row->texts, text, plain);
            kept = row->texts.length;
            text += plain;
            continue;
        }
        const size_t blank = blank_length(text, separator);
        if (blank > 0 && separator == ' ')
            break;
        buffer_add_char(&row->texts, (char)(blank > 0 ? ' ' : *text));
        kept = blank > 0 ? kept : row->texts.length;
        text += blank > 0 ? blank : 1;
    }
    row->has_stray_quote |= row->lines > lines && kept > quoted;
    row->texts.length = kept;
    buffer_add_char(&row->texts, '\0');
    /* Quotes may have kept blanks in front. */
    const char *first = row->texts.bytes + start;
    ARRAY_PUSH(row->starts,
               start + (quoted > start ? (size_t)(skip_blanks(first, ' ') - first) : 0));
    return text;
}

const char *row_split(Row *row, const char *text, char separator) {
    row->texts.length = row->starts.count = 0;
    row->lines = 1;
    row->has_open_quote = row->has_stray_quote = false;
    for (;; text += separator != ' ') {
        text = take_cell(row, skip_blanks(text, separator), separator);
        if (*text == '\0' || *text == '\n')
            break;
    }
    row->width = row->starts.count;
    while (row->starts.count > 0 && *row_cell(row, row->starts.count - 1) == '\0')
        row->starts.count--;
    return *text == '\0' ? text : text + 1;
}

void row_free(Row *row) {
    buffer_free(&row->texts);
    free(row->starts.items);
}

bool is_remark(const char *line) {
    return *line == '#' || *line == '%' ? strchr(" #%\n", line[1]) != NULL
                                        : *line == '`' && strncmp(line, "```", 3) == 0;
}

const char *line_after(const char *line) {
    line += strcspn(line, "\n");
    return *line == '\0' ? line : line + 1;
}
