/* The values of a JSON tree, checked for their type and range. */
#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"
#include "sol/support/text.h"

#define WIDE 0x1p53 /* from here on, a double cannot hold every integer */
#define OUT_OF_RANGE "must be a whole number within its range"
#define ROUNDED_BY \
    "by a program that holds numbers as doubles, such as jq: merge the file that solvm wrote"

enum { LARGEST_EXPONENT = 1 << 24 };

void json_complain(Reader *r, const Json *where, const char *key, const char *complaint) {
    json_fail(&r->scanner, where->line, "\"%s\" %s", key ? key : "an element", complaint);
}

const Json *json_member(const Json *object, const char *key) {
    for (const Json *member = object->kind == JSON_OBJECT ? object->as.first : NULL; member;
         member = member->next)
        if (strcmp(member->key, key) == 0)
            return member;
    return NULL;
}

const Json *json_need(Reader *r, const Json *object, const char *key) {
    const Json *member = json_member(object, key);
    if (!member)
        json_complain(r, object, key, "is missing");
    return member ? member : object;
}

const Json *json_first(Reader *r, const Json *container, JsonKind kind) {
    if (container->kind != kind)
        json_complain(r, container, container->key,
                      kind == JSON_OBJECT ? "must be an object" : "must be an array");
    return r->scanner.has_failed ? NULL : container->as.first;
}

size_t json_length(const Json *first) {
    size_t length = 0;
    for (; first; first = first->next)
        length++;
    return length;
}

const char *json_string(Reader *r, const Json *value) {
    if (value->kind != JSON_STRING)
        json_complain(r, value, value->key, "must be a string");
    return value->kind == JSON_STRING ? value->as.text : "";
}

unsigned json_word(Reader *r, const Json *value, const char *const *words, size_t count) {
    for (unsigned i = 0; i < count; i++)
        if (strcmp(json_string(r, value), words[i]) == 0)
            return i;
    json_complain(r, value, value->key, "is none of the words it can be");
    return 0;
}

uint64_t json_hash(Reader *r, const Json *value) {
    const char *digits = json_string(r, value);
    char *end = NULL;
    errno = 0;
    const uint64_t number = strtoumax(digits, &end, 16);
    if (errno != 0 || *digits == '-' || end == digits || *end != '\0')
        json_complain(r, value, value->key, OUT_OF_RANGE);
    return number;
}

double json_real(Reader *r, const Json *value) {
    const double number = value->kind == JSON_NUMBER ? strtod(value->as.text, NULL) : NAN;
    if (!isfinite(number) && value->kind != JSON_NULL)
        json_complain(r, value, value->key, "must be a finite number or null");
    return isfinite(number) ? number : NAN;
}

typedef struct {
    bool is_valid; /* it is whole, and its size fits in 64 bits */
    bool is_negative;
    uint64_t size;
} Whole;

static void append_digit(Whole *whole, unsigned digit) {
    whole->is_valid &= whole->size <= (UINT64_MAX - digit) / 10;
    whole->size = whole->size * 10 + digit;
}

/* Exactly, from `1200`, `1200.0` or `1.2e+3`. */
static Whole parse_whole(const char *text) {
    Whole whole = {.is_negative = *text == '-'};
    text += whole.is_negative;
    whole.is_valid = text_is_digit(*text);
    const char *end = text + strspn(text, "0123456789.");
    const long exponent = text_upper(*end) == 'E' ? strtol(end + 1, NULL, 10) : 0;
    if (exponent > LARGEST_EXPONENT || exponent < -LARGEST_EXPONENT)
        return (Whole){0};
    long places = (long)strspn(text, "0123456789") + exponent;
    for (; text < end; text++)
        if (*text != '.' && places-- > 0)
            append_digit(&whole, (unsigned)(*text - '0'));
        else
            whole.is_valid &= *text == '.' || *text == '0';
    for (; places > 0 && whole.is_valid && whole.size > 0; places--)
        append_digit(&whole, 0);
    return whole;
}

static bool are_same(Whole a, Whole b) {
    return a.is_valid && b.is_valid && a.is_negative == b.is_negative && a.size == b.size;
}

void json_use_exact(Reader *r, const Json *object) {
    const Json *exact = json_member(object, "exact");
    r->exact = r->last_exact = exact ? json_first(r, exact, JSON_OBJECT) : NULL;
}

/* Members are mostly asked for in the order of the file, so the search resumes at the last. */
static const char *exact_digits(Reader *r, const char *path) {
    const Json *member = r->last_exact;
    while (member && strcmp(member->key, path) != 0) {
        member = member->next ? member->next : r->exact;
        member = member == r->last_exact ? NULL : member;
    }
    r->last_exact = member ? member : r->last_exact;
    return member ? json_string(r, member) : NULL;
}

/* Whether it is large enough to have been rounded, and small enough to have been an integer. */
static bool is_wide(const Json *value, Whole whole) {
    if (whole.is_valid)
        return (double)whole.size >= WIDE;
    const double size = value->kind == JSON_NUMBER ? fabs(strtod(value->as.text, NULL)) : 0;
    return size >= WIDE && size <= 0x1p64;
}

/* Without "exact", all that can be told is that the digits are those of a double. */
static bool may_be_rounded(const Reader *r, const Json *value, Whole whole) {
    const double real = strtod(value->as.text, NULL);
    Buffer shortest = {0};
    buffer_add_exact_real(&shortest, real);
    const bool is_double = fabs(real) >= 0x1p64 || (uint64_t)fabs(real) == whole.size ||
                           are_same(whole, parse_whole(buffer_text(&shortest)));
    buffer_free(&shortest);
    return r->is_rewritten && is_double;
}

static void add_doubt(const Json *value, const char *path, Buffer *out) {
    buffer_printf(out, "\"%s\" is %s, which may have been rounded " ROUNDED_BY, path,
                  value->as.text);
}

static Whole whole_in(Reader *r, const Json *value, const char *path) {
    const Whole whole = value->kind == JSON_NUMBER ? parse_whole(value->as.text) : (Whole){0};
    if (!is_wide(value, whole))
        return whole;
    const char *digits = exact_digits(r, path);
    if (digits && !are_same(whole, parse_whole(digits))) {
        json_fail(&r->scanner, value->line,
                  "\"%s\" was %.21s, and has been rounded to %s " ROUNDED_BY, path, digits,
                  value->as.text);
    } else if (!digits && may_be_rounded(r, value, whole)) {
        Buffer doubt = {0};
        add_doubt(value, path, &doubt);
        json_fail(&r->scanner, value->line, "%s", buffer_text(&doubt));
        buffer_free(&doubt);
    }
    return whole;
}

uint64_t json_unsigned(Reader *r, const Json *value, const char *path) {
    const Whole whole = whole_in(r, value, path);
    if (!whole.is_valid || whole.is_negative)
        json_complain(r, value, value->key, OUT_OF_RANGE);
    return whole.size;
}

static bool to_integer(Whole whole, int64_t *integer) {
    const bool is_below_zero = whole.is_negative && whole.size > 0;
    if (!whole.is_valid || whole.size - is_below_zero > INT64_MAX)
        return false;
    *integer = is_below_zero ? -(int64_t)(whole.size - 1) - 1 : (int64_t)whole.size;
    return true;
}

int64_t json_integer(Reader *r, const Json *value, const char *path, int64_t low, int64_t high) {
    int64_t number;
    if (to_integer(whole_in(r, value, path), &number) && number >= low && number <= high)
        return number;
    json_complain(r, value, value->key, OUT_OF_RANGE);
    return low;
}

int64_t json_ticks(Reader *r, const Json *value, TimeUnit unit) {
    const char *key = value->key ? value->key : "";
    if (unit == TIME_UNIT_NONE)
        return json_integer(r, value, key, 0, INT64_MAX);
    const double time = json_real(r, value);
    const char *digits = exact_digits(r, key);
    int64_t ticks = 0;
    const bool is_time =
        digits ? to_integer(parse_whole(digits), &ticks) && time_from_ticks(unit, ticks) == time
               : time >= 0 && ticks_from_time(unit, time, &ticks);
    if (is_time && ticks >= 0)
        return ticks;
    json_complain(r, value, value->key, "must be a time that the clock can hold");
    return 0;
}

NamedValue json_number(Reader *r, const Json *value, const char *path) {
    NamedValue named = {.name = value->key, .type = TYPE_INTEGER};
    const Whole whole = value->kind == JSON_NUMBER ? parse_whole(value->as.text) : (Whole){0};
    const bool is_large = is_wide(value, whole);
    if (value->kind != JSON_NUMBER || (is_large && exact_digits(r, path))) {
        named.value.integer = json_integer(r, value, path, INT64_MIN, INT64_MAX);
        return named;
    }
    if (is_large && r->doubt.length == 0 && fabs(json_real(r, value)) <= 0x1p63 &&
        may_be_rounded(r, value, whole)) {
        add_doubt(value, path, &r->doubt);
        r->doubt_line = value->line;
    }
    if (strpbrk(value->as.text, ".eE") || !to_integer(whole, &named.value.integer))
        named = (NamedValue){value->key, TYPE_REAL, {.real = json_real(r, value)}, NULL};
    return named;
}
