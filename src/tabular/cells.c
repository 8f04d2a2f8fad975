#include "cells.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/checked.h"
#include "sol/support/text.h"

enum { LONGEST_NUMBER = 400 };

static size_t prefix_length(const char *text, const char *const *prefixes) {
    for (; *prefixes; prefixes++)
        if (strncmp(text, *prefixes, strlen(*prefixes)) == 0)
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

static const char *take_cell(Row *row, const char *text, char separator) {
    const size_t start = row->texts.length;
    ARRAY_PUSH(row->starts, start);
    if (quote_length(text) > 0)
        text = take_quoted(row, text);
    size_t kept = row->texts.length;
    while (*text != '\0' && *text != '\n' && *text != separator) {
        const size_t blank = blank_length(text, separator);
        if (blank > 0 && separator == ' ')
            break;
        buffer_add_char(&row->texts, (char)(blank > 0 ? ' ' : *text));
        kept = blank > 0 ? kept : row->texts.length;
        text += blank > 0 ? blank : 1;
    }
    row->texts.length = kept;
    buffer_add_char(&row->texts, '\0');
    return text;
}

const char *row_split(Row *row, const char *text, char separator) {
    row->texts.length = row->starts.count = 0;
    row->lines = 1;
    row->has_open_quote = false;
    for (;; text += separator != ' ') {
        text = take_cell(row, skip_blanks(text, separator), separator);
        if (*text == '\0' || *text == '\n')
            break;
    }
    while (row->starts.count > 0 && *row_cell(row, row->starts.count - 1) == '\0')
        row->starts.count--;
    return *text == '\0' ? text : text + 1;
}

const char *row_cell(const Row *row, size_t index) {
    return skip_blanks(row->texts.bytes + row->starts.items[index], ' ');
}

void row_free(Row *row) {
    buffer_free(&row->texts);
    free(row->starts.items);
}

/* A number's digits and marks, before it is known what the marks mean. */
typedef struct {
    char digits[LONGEST_NUMBER + 8];
    size_t length;
    size_t mark_count;
    char first_mark, last_mark;
    size_t last_mark_at; /* the digits before it */
    bool has_odd_group;  /* before the last mark: a group that thousands would not make */
} Digits;

static const char *take_digits(const char *text, Digits *d) {
    for (; d->length < LONGEST_NUMBER; text++) {
        if (text_is_digit(*text)) {
            d->digits[d->length++] = *text;
            continue;
        }
        if (*text == '\0' || !strchr(".,' ", *text) ||
            (strchr("' ", *text) && !text_is_digit(text[1])))
            break;
        const size_t group = d->length - d->last_mark_at;
        if (d->mark_count++ == 0) {
            d->first_mark = *text;
            d->has_odd_group = group < 1 || group > 3 || d->digits[0] == '0';
        } else {
            d->has_odd_group |= group != 3 || d->last_mark != d->first_mark;
        }
        d->last_mark = *text;
        d->last_mark_at = d->length;
    }
    return text;
}

/* Sets the cell's kind, and gives the number of digits after the decimal mark. */
static size_t settle_marks(const Digits *d, bool has_exponent, DecimalMark mark, Cell *cell) {
    const size_t after = d->length - d->last_mark_at;
    if (d->mark_count == 0)
        return 0;
    const bool may_group =
        !d->has_odd_group && after == 3 && d->last_mark == d->first_mark && !has_exponent;
    const bool may_divide =
        strchr(".,", d->last_mark) &&
        (d->mark_count == 1 || (!d->has_odd_group && d->last_mark != d->first_mark));
    if (may_divide && !may_group)
        cell->shown = (DecimalMark)d->last_mark;
    if (may_divide && may_group && mark == MARK_UNKNOWN)
        cell->kind = CELL_AMBIGUOUS;
    if (!may_divide && !may_group)
        cell->kind = CELL_TEXT;
    return may_divide && (!may_group || (char)mark == d->last_mark) ? after : 0;
}

static const char *take_sign(const char *text, bool *is_negative) {
    static const char *const minuses[] = {"-", "−", "–", NULL};
    const size_t length = prefix_length(text, minuses);
    *is_negative = length > 0;
    return text + length + (*text == '+');
}

static const char *take_exponent(const char *text, int *exponent) {
    enum { BEYOND_ANY_DOUBLE = 9999 };
    bool is_negative;
    const char *digits = text_upper(*text) == 'E' ? take_sign(text + 1, &is_negative) : text;
    if (digits == text || !text_is_digit(*digits))
        return text;
    for (; text_is_digit(*digits); digits++)
        *exponent = *exponent < BEYOND_ANY_DOUBLE ? *exponent * 10 + (*digits - '0') : *exponent;
    *exponent *= is_negative ? -1 : 1;
    return digits;
}

Cell cell_read(const char *text, DecimalMark mark) {
    Cell cell = {CELL_NUMBER, TYPE_INTEGER, {0}, MARK_UNKNOWN};
    if (*text == '\0')
        return cell;
    Digits d;
    d.length = d.mark_count = d.last_mark_at = 0;
    bool is_negative;
    int exponent = 0;
    const char *after_digits = take_digits(take_sign(text, &is_negative), &d);
    const char *end = take_exponent(after_digits, &exponent);
    if (d.length == 0 || end[strspn(end, " ")] != '\0')
        return (Cell){.kind = CELL_TEXT};
    exponent -= (int)settle_marks(&d, end != after_digits, mark, &cell);

    bool fits = exponent == 0;
    for (size_t i = 0; fits && i < d.length; i++)
        fits = checked_multiply(cell.value.integer, 10, &cell.value.integer) &&
               checked_add(cell.value.integer, is_negative ? '0' - d.digits[i] : d.digits[i] - '0',
                           &cell.value.integer);
    if (fits)
        return cell;
    snprintf(d.digits + d.length, sizeof d.digits - d.length, "e%d", exponent);
    cell.type = TYPE_REAL;
    cell.value.real = strtod(d.digits, NULL) * (is_negative ? -1 : 1);
    if (!isfinite(cell.value.real) && cell.kind == CELL_NUMBER)
        cell.kind = CELL_TOO_LARGE;
    return cell;
}
