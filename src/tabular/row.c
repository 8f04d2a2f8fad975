#include "row.h"

#include <stdlib.h>
#include <string.h>

#include "sol/support/text.h"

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

/* Curly quotes that pair up within straight ones are part of the text. */
static const char *take_quoted(Row *row, const char *text) {
    const bool is_straight = *text == '"';
    size_t depth = 0;
    for (text += quote_length(text); *text != '\0'; text++) {
        const size_t length = quote_length(text);
        const bool opens = length > 1 && is_straight && strncmp(text, "“", length) == 0;
        if (length > 1 && (opens || depth > 0))
            depth = opens ? depth + 1 : depth - 1;
        else if (length > 0 && (*text != '"' || text[1] != '"'))
            return text + length;
        else
            text += length; /* the first of two quotes that stand for one */
        const size_t blank = text_is_digit(text[-1]) ? blank_length(text, '\t') : 0;
        row->lines += *text == '\n';
        buffer_add_char(&row->texts, (char)(*text == '\n' || blank > 0 ? ' ' : *text));
        text += blank > 0 ? blank - 1 : 0;
    }
    row->has_open_quote = true;
    return text;
}

static const char *take_cell(Row *row, const char *text, char separator) {
    const size_t start = row->texts.length;
    const size_t lines = row->lines;
    const char *opening = text;
    if (quote_length(text) > 0)
        text = take_quoted(row, text);
    const char *closed = text;
    if (closed > opening && separator == NO_SEPARATOR && strchr("\n", text[strspn(text, ",;")]))
        text += strspn(text, ",;"); /* the empty cells after a lone one, as in `"3",` */
    const char after = *(separator == ' ' ? text : skip_blanks(text, separator));
    if (closed > opening && row->lines == lines && after != separator && !strchr("\t\n", after)) {
        row->texts.length = start; /* the quotes of `“Lean” plan` enclose no cell */
        buffer_add(&row->texts, opening, (size_t)(closed - opening));
    }
    const size_t quoted = row->texts.length;
    size_t kept = quoted;
    while (*text != '\0' && *text != '\n' && *text != separator) {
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

/* Most rows have no quotes, and blanks only one at a time within a cell. Those are copied whole. */
static const char *split_plain_row(Row *row, const char *text, char separator) {
    size_t length = 0;
    ARRAY_PUSH(row->starts, 0);
    for (;; length++) {
        const char byte = text[length];
        if (byte == separator && byte != '\n')
            ARRAY_PUSH(row->starts, length + 1);
        else if ((unsigned char)(byte - '#') > '~' - '#' &&
                 (byte != ' ' || row->starts.items[row->starts.count - 1] == length ||
                  text[length + 1] < '#' || text[length + 1] == separator))
            break;
    }
    if (text[length] != '\n') {
        row->starts.count = 0;
        return NULL;
    }
    buffer_add(&row->texts, text, length + 1);
    row->texts.bytes[length] = '\0';
    for (size_t cell = 1; cell < row->starts.count; cell++)
        row->texts.bytes[row->starts.items[cell] - 1] = '\0';
    return text + length;
}

const char *row_split(Row *row, const char *text, char separator) {
    row->texts.length = row->starts.count = 0;
    row->lines = 1;
    row->has_open_quote = row->has_stray_quote = false;
    if (separator == MARKDOWN_BARS) {
        separator = '|';
        text = skip_blanks(text, separator);
        text += *text == separator;
    }
    const char *end = separator == ' ' ? NULL : split_plain_row(row, text, separator);
    for (; !end; text += separator != ' ') {
        text = take_cell(row, skip_blanks(text, separator), separator);
        end = *text == '\0' || *text == '\n' ? text : NULL;
    }
    row->width = row->starts.count;
    while (row->starts.count > 0 && *row_cell(row, row->starts.count - 1) == '\0')
        row->starts.count--;
    return *end == '\0' ? end : end + 1;
}

size_t count_cells(const Row *row, size_t first, bool (*counts)(const char *)) {
    size_t count = 0;
    for (size_t cell = first; cell < row->starts.count; cell++)
        count += counts(row_cell(row, cell));
    return count;
}

void row_free(Row *row) {
    buffer_free(&row->texts);
    free(row->starts.items);
}

bool is_rule(const char *line) {
    const size_t length =
        text_is_digit(*line) || (*line >= 'A' && *line != '|') ? 0 : strspn(line, " |+:-");
    const char *dashes =
        line[length] == '\n' || line[length] == '\0' ? memchr(line, '-', length) : NULL;
    /* `-|-` and `--|--` are rows of missing values. */
    return dashes && (memchr(line, '|', length) || memchr(line, '+', length)) &&
           (strspn(dashes, "-") >= 3 || memchr(line, ':', length) ||
            (*line == '|' && dashes[1] == '-'));
}

bool is_blank_row(const char *line) {
    const char *rest = line + strspn(line, " \t,;|\"\xC2\xA0");
    return *rest == '\n' || *rest == '\0' || is_rule(line);
}

bool is_remark(const char *line) {
    return *line == '#' || *line == '%' ? strchr(" #%\n", line[1]) != NULL
                                        : *line == '`' && strncmp(line, "```", 3) == 0;
}

const char *line_after(const char *line) {
    line += strcspn(line, "\n");
    return *line == '\0' ? line : line + 1;
}
