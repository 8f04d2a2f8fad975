#include "quantities.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "request.h"
#include "sol/support/checked.h"
#include "sol/support/text.h"

enum { LONGEST_NUMBER = 64 };

static bool copy_number(const char *text, size_t length, char digits[LONGEST_NUMBER]) {
    for (; length > 0 && *text == ' '; length--)
        text++;
    while (length > 0 && text[length - 1] == ' ')
        length--;
    if (length == 0 || length >= LONGEST_NUMBER || strspn(text, "0123456789+-.eE") < length)
        return false;
    memcpy(digits, text, length);
    digits[length] = '\0';
    return true;
}

bool parse_real(const char *text, size_t length, double *value) {
    char digits[LONGEST_NUMBER];
    char *end = NULL;
    if (!copy_number(text, length, digits))
        return false;
    *value = strtod(digits, &end) + 0; /* which turns -0 into 0 */
    return *end == '\0' && isfinite(*value);
}

bool parse_integer(const char *text, size_t length, int64_t *value) {
    char digits[LONGEST_NUMBER];
    char *end = NULL;
    double real;
    if (!copy_number(text, length, digits))
        return false;
    errno = 0;
    *value = strtoimax(digits, &end, 10);
    if (*end == '\0')
        return errno == 0;
    if (!parse_real(text, length, &real) || real != floor(real) || fabs(real) >= 0x1p63)
        return false;
    *value = (int64_t)real;
    return true;
}

bool parse_size(const char *text, uint64_t *size) {
    static const char *const units[] = {"", "K", "M", "G", "T"};
    static const char *const endings[] = {"", "B", "IB"};
    const size_t length = strspn(text, "0123456789.");
    double number = 0;
    for (size_t i = 0; i < COUNT_OF(units) * COUNT_OF(endings); i++) {
        char unit[4];
        snprintf(unit, sizeof unit, "%s%s", units[i / COUNT_OF(endings)],
                 endings[i % COUNT_OF(endings)]);
        if (!text_same_name(text + length, unit) || !parse_real(text, length, &number))
            continue;
        number = ldexp(number, 10 * (int)(i / COUNT_OF(endings)));
        *size = number < 0x1p62 ? (uint64_t)number : UINT64_C(1) << 62;
        if (*size > 0)
            return true;
    }
    return false;
}

/* Without the final 0 it is as likely a fraction, such as 1.125. */
void warn_of_thousands(const char *option, const char *text, size_t length) {
    const int whole = (int)strspn(text, "0123456789");
    if (whole >= 1 && whole <= 3 && text[0] != '0' && length == (size_t)whole + 4 &&
        text[whole] == '.' && strspn(text + whole + 1, "0123456789") == 3 &&
        text[length - 1] == '0') {
        const double value = strtod(text, NULL);
        warn(&SOLVM, "%s: %.*s is read as %g; write %.*s%.3s for thousands, or %g if that is meant",
             option, (int)length, text, value, whole, text, text + whole + 1, value);
    }
}

static TimeUnit unit_of_suffix(const char *text, size_t length) {
    static const struct {
        const char *suffix;
        TimeUnit unit;
    } abbreviations[] = {{"ns", TIME_UNIT_NANOSECONDS},  {"us", TIME_UNIT_MICROSECONDS},
                         {"µs", TIME_UNIT_MICROSECONDS}, {"ms", TIME_UNIT_MILLISECONDS},
                         {"s", TIME_UNIT_SECONDS},       {"sec", TIME_UNIT_SECONDS},
                         {"min", TIME_UNIT_MINUTES},     {"h", TIME_UNIT_HOURS},
                         {"hr", TIME_UNIT_HOURS},        {"d", TIME_UNIT_DAYS},
                         {"w", TIME_UNIT_WEEKS},         {"y", TIME_UNIT_YEARS}};
    char name[LONGEST_NUMBER];
    while (length > 0 && text[length - 1] == ' ')
        length--;
    snprintf(name, sizeof name, "%.*s", (int)length, text);
    for (size_t i = 0; i < COUNT_OF(abbreviations); i++)
        if (text_same_name(name, abbreviations[i].suffix))
            return abbreviations[i].unit;
    if (time_unit_named(name) == TIME_UNIT_NONE)
        snprintf(name, sizeof name, "%.*ss", (int)length, text);
    return time_unit_named(name);
}

/* Adds up amounts that each name their unit. */
static bool parse_duration(const char *text, TimeUnit unit, int64_t *ticks, bool *fits) {
    double amount = 0;
    if (parse_clock_time(text, &amount)) {
        *fits = ticks_from_duration(unit, amount, TIME_UNIT_SECONDS, ticks);
        return amount >= 0;
    }
    for (*ticks = 0; *text != '\0';) {
        const size_t digits = strspn(text, "0123456789.eE+-");
        const size_t letters = strcspn(text + digits, "0123456789.");
        const TimeUnit given = unit_of_suffix(text + digits, letters);
        int64_t part = 0;
        if (!parse_real(text, digits, &amount) || amount < 0 || !time_unit_is_physical(given))
            return false;
        *fits = *fits && ticks_from_duration(unit, amount, given, &part) &&
                checked_add(*ticks, part, ticks);
        text += digits + letters;
    }
    return true;
}

bool is_duration(const char *text, size_t length) {
    char copy[LONGEST_NUMBER];
    int64_t ticks = 0;
    bool fits = true;
    snprintf(copy, sizeof copy, "%.*s", (int)length, text);
    return length > 0 && parse_duration(copy, TIME_UNIT_SECONDS, &ticks, &fits);
}

bool take_time(const char *option, const char *text, TimeUnit unit, int64_t *ticks) {
    const bool is_physical = time_unit_is_physical(unit);
    double amount = 0;
    const bool is_number = parse_real(text, strlen(text), &amount) && amount >= 0;
    bool fits = true;
    warn_of_thousands(option, text, strspn(text, "0123456789."));
    const bool has_unit =
        !is_number && parse_duration(text, is_physical ? unit : TIME_UNIT_SECONDS, ticks, &fits);
    if (is_number && unit == TIME_UNIT_NONE)
        fits = parse_integer(text, strlen(text), ticks);
    else if (is_number)
        fits = ticks_from_time(unit, amount, ticks);

    if (has_unit && !is_physical)
        complain(&SOLVM,
                 "%s %s needs a model that names its unit of time, as with 'time in minutes;'; "
                 "this one does not, so give a plain number",
                 option, text);
    else if (is_number && unit == TIME_UNIT_NONE && amount != floor(amount))
        complain(&SOLVM,
                 "%s %s needs a model with a unit of time, as with 'time in minutes;'; this one "
                 "counts time in whole numbers",
                 option, text);
    else if (!is_number && !has_unit)
        complain(&SOLVM, "%s takes a time of 0 or more, such as %s, not '%s'", option,
                 is_physical ? "480, 7.5, 30s, 90min, 8h, 2d or 1:30:00" : "28800", text);
    else if (!fits)
        complain(&SOLVM, "%s %s is more than the clock can hold", option, text);
    else
        return true;
    return false;
}

static bool take_date(const char *option, const char *text, const Moment *moment,
                      int64_t *microseconds) {
    if (moment_is_definite(moment, microseconds))
        return true;
    complain(&SOLVM, "%s %s %s; write it as 2024-03-13", option, text,
             moment->orders == 0 ? "is not a date of the calendar"
                                 : "could have its day and month either way round");
    return false;
}

bool take_time_or_date(const char *option, const char *text, TimeUnit unit, Epoch start,
                       int64_t zone, int64_t *ticks) {
    Moment moment;
    int64_t microseconds = 0;
    if (!moment_read(text, &moment) || !moment.has_date)
        return take_time(option, text, unit, ticks);
    if (!take_date(option, text, &moment, &microseconds))
        return false;
    microseconds += (moment.has_zone ? zone - moment.zone : 0) - start.microseconds;
    if (!start.has_date)
        complain(&SOLVM, "%s %s is a date, so --start must say which date time 0 is", option, text);
    else if (microseconds < 0)
        complain(&SOLVM, "%s %s lies before --start", option, text);
    else if (!ticks_from_duration(unit, (double)microseconds, TIME_UNIT_MICROSECONDS, ticks))
        complain(&SOLVM, "%s %s is more than the clock can hold", option, text);
    else
        return true;
    return false;
}

bool take_start(const char *text, Moment *start) {
    int64_t microseconds = 0;
    if (moment_read(text, start) &&
        (start->has_date || start->microseconds < (double)MICROSECONDS_A_DAY))
        return !start->has_date || take_date("--start", text, start, &microseconds);
    complain(
        &SOLVM,
        "--start takes a date, a time of day or both, as in '2024-03-13 08:00', or first; not '%s'",
        text);
    return false;
}

bool parse_form(const char *text, Form *form, TimeUnit *unit) {
    for (*form = FORM_ANY + 1; *form < FORM_UNIT; ++*form)
        if (text_same_name(text, form_name(*form)))
            return true;
    *unit = unit_of_suffix(text, strlen(text));
    return time_unit_is_physical(*unit);
}
