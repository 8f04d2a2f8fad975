#include "cells.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "row.h"
#include "sol/support/checked.h"
#include "sol/support/moment.h"
#include "sol/support/text.h"

enum { LONGEST_NUMBER = 400 };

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
        if (*text != '.' && *text != ',' &&
            ((*text != '\'' && *text != ' ') || !text_is_digit(text[1])))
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
    const bool is_mark = d->last_mark == '.' || d->last_mark == ',';
    const bool may_group =
        !d->has_odd_group && after == 3 && d->last_mark == d->first_mark && !has_exponent;
    const bool may_divide =
        is_mark && (d->mark_count == 1 || (!d->has_odd_group && d->last_mark != d->first_mark));
    if (may_divide && !may_group)
        cell->shown = (DecimalMark)d->last_mark;
    if (may_group && !may_divide && is_mark)
        cell->shown = other_mark((DecimalMark)d->last_mark);
    if (may_divide && may_group && mark == MARK_UNKNOWN)
        cell->kind = CELL_AMBIGUOUS;
    if (!may_divide && !may_group)
        cell->kind = CELL_TEXT;
    return may_divide && (!may_group || (char)mark == d->last_mark) ? after : 0;
}

static const char *take_sign(const char *text, bool *is_negative) {
    static const char *const minuses[] = {"-", "−", "–", NULL};
    const size_t length = text_is_digit(*text) ? 0 : prefix_length(text, minuses);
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

/* If the digits and the power of ten are both exact doubles, one division rounds as strtod would
 * (Clinger, 1990). `whole` is the digits as an integer of either sign, if they are few. */
static double magnitude(Digits *d, int64_t whole, int exponent) {
    enum { MOST_EXACT_DIGITS = 15, MOST_EXACT_PLACES = 22 };
    if (d->length <= MOST_EXACT_DIGITS && exponent < 0 && exponent >= -MOST_EXACT_PLACES) {
        double power = 1;
        for (; exponent < 0; exponent++)
            power *= 10;
        return fabs((double)whole) / power;
    }
    snprintf(d->digits + d->length, sizeof d->digits - d->length, "e%d", exponent);
    return strtod(d->digits, NULL);
}

static Cell read_any_form(const char *text, DecimalMark mark) {
    Cell cell = {.kind = CELL_INTEGER};
    Digits d;
    d.length = d.mark_count = d.last_mark_at = 0;
    bool is_negative;
    int exponent = 0;
    const char *after_digits = take_digits(take_sign(text, &is_negative), &d);
    const char *end = take_exponent(after_digits, &exponent);
    const char *rest = *end == ' ' ? end + strspn(end, " ") : end;
    if (d.length == 0 || rest[*rest == '%'] != '\0')
        return (Cell){.kind = CELL_TEXT};
    exponent -= (int)settle_marks(&d, end != after_digits, mark, &cell) + (*rest == '%' ? 2 : 0);

    bool fits = true;
    for (size_t i = 0; fits && i < d.length; i++)
        fits = checked_multiply(cell.value.integer, 10, &cell.value.integer) &&
               checked_add(cell.value.integer, is_negative ? '0' - d.digits[i] : d.digits[i] - '0',
                           &cell.value.integer);
    if (cell.kind != CELL_INTEGER || (fits && exponent == 0))
        return cell;
    cell.value.real = magnitude(&d, cell.value.integer, exponent) * (is_negative ? -1 : 1);
    cell.kind = isfinite(cell.value.real) ? CELL_REAL : CELL_TOO_LARGE;
    return cell;
}

/* Most cells are a few digits and nothing else. */
Cell cell_read(const char *text, DecimalMark mark) {
    enum { DIGITS_THAT_FIT = 18 };
    int64_t whole = 0;
    size_t length = 0;
    for (; text_is_digit(text[length]) && length < DIGITS_THAT_FIT; length++)
        whole = whole * 10 + (text[length] - '0');
    if (text[length] != '\0')
        return read_any_form(text, mark);
    return (Cell){.kind = length > 0 ? CELL_INTEGER : CELL_EMPTY, .value.integer = whole};
}

bool cell_is_value(const char *text) {
    Moment moment;
    const CellKind kind = cell_read(text, MARK_UNKNOWN).kind;
    return kind == CELL_TEXT ? moment_read(text, &moment) : kind != CELL_EMPTY;
}

bool cell_is_time(const char *text) {
    return cell_read(text, MARK_UNKNOWN).kind == CELL_TEXT && cell_is_value(text);
}

bool cell_is_among(const char *text, const char *words) {
    for (; *words != '\0'; words += strcspn(words, "|"), words += *words == '|') {
        size_t i = 0;
        while (text[i] != '\0' && words[i] != '|' && text_upper(text[i]) == text_upper(words[i]))
            i++;
        if ((words[i] == '|' || words[i] == '\0') && text[i + (text[i] == ':')] == '\0')
            return true;
    }
    return false;
}

bool cell_is_calendar_name(const char *text) {
    return cell_is_among(text, "mon|tue|tues|wed|thu|thur|thurs|fri|sat|sun|monday|tuesday|"
                               "wednesday|thursday|friday|saturday|sunday|jan|feb|mar|apr|may|jun|"
                               "jul|aug|sep|oct|nov|dec|january|february|march|april|june|july|"
                               "august|september|october|november|december");
}

const char *cure_for_text(const char *text) {
    static const char *const currencies[] = {"$", "€", "£", "¥", NULL};
    bool is_negative;
    if (cell_is_among(text, "true|false|yes|no|wahr|falsch|vrai|faux|verdadero|falso|vero"))
        return "write 1 for true and 0 for false";
    if (cell_is_among(text, "NA|N/A|n.a.|<NA>|NaN|NaT|null|none|nil|\\N|-|--|–|—|.|?"))
        return "it stands for a missing value, so fill that in or delete the row";
    if (cell_is_among(text, "inf|-inf|infinity|-infinity|∞"))
        return "write a number that is large enough";
    if (*text == '=' || cell_is_among(text, "#N/A|#NV|#DIV/0!|#VALUE!|#REF!|#NAME?|#NUM!|#NULL!"))
        return "mend the spreadsheet's formula, and save its values";
    if (strncmp(text, "０", 2) == 0 && text[2] >= "０"[2] && text[2] <= "９"[2])
        return "write it in the digits 0 to 9";
    const char *digits = take_sign(text + strspn(text, "(~<>'"), &is_negative);
    digits += prefix_length(digits, currencies);
    if (!text_is_digit(digits[strspn(digits, " .")]))
        return NULL;
    if (*text == '(')
        return "write a negative number with a minus sign";
    if (strchr(text, ':'))
        return "write a time as 08:15, 1:30:00 or 2024-03-01 08:15";
    if (strpbrk(digits, "/-"))
        return "write a fraction as 0.5, and a date as 2024-03-01";
    return "write one number, with no unit or currency";
}
