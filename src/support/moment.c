#include "sol/support/moment.h"

#include <string.h>

#include "sol/support/text.h"

enum { MOST_DIGITS = 9, FIRST_YEAR_OF_1900S = 69 };

/* These functions move `*text` past what they take. */
static inline bool take(const char **text, const char *upper_case) {
    size_t i = 0;
    while (upper_case[i] != '\0' && text_upper((*text)[i]) == upper_case[i])
        i++;
    *text += upper_case[i] == '\0' ? i : 0;
    return upper_case[i] == '\0';
}

static void skip_blanks(const char **text) {
    while (**text == ' ')
        ++*text;
}

/* Returns how many digits it took. */
static inline int take_number(const char **text, int *number) {
    int digits = 0;
    for (*number = 0; digits < MOST_DIGITS && text_is_digit(**text); digits++)
        *number = *number * 10 + (*(*text)++ - '0');
    return digits;
}

static bool take_sixtieths(const char **text, int *number) {
    return take_number(text, number) == 2 && *number < 60;
}

static bool take_clock(const char **text, Moment *moment) {
    int hours;
    int minutes;
    int seconds = 0;
    int fraction = 0;
    int digits = 0;
    if (take_number(text, &hours) == 0 || !take(text, ":") || !take_sixtieths(text, &minutes))
        return false;
    moment->has_seconds = take(text, ":");
    if (moment->has_seconds) {
        if (!take_sixtieths(text, &seconds))
            return false;
        if ((take(text, ".") || take(text, ",")) && (digits = take_number(text, &fraction)) == 0)
            return false;
        while (text_is_digit(**text))
            ++*text;
    }
    for (; digits < MOST_DIGITS; digits++)
        fraction *= 10;
    moment->microseconds = ((hours * 60.0 + minutes) * 60 + seconds) * 1e6 + fraction / 1e3;
    return true;
}

bool parse_clock_time(const char *text, double *seconds) {
    Moment moment = {0};
    const bool is_clock = take_clock(&text, &moment) && *text == '\0';
    *seconds = moment.microseconds / 1e6;
    return is_clock;
}

static bool take_time_of_day(const char **text, Moment *moment) {
    const double hour = 3600e6;
    if (!take_clock(text, moment))
        return false;
    skip_blanks(text);
    const bool is_morning = take(text, "AM") || take(text, "A.M.");
    moment->has_half_day = is_morning || take(text, "PM") || take(text, "P.M.");
    const double written = moment->microseconds;
    if (moment->has_half_day)
        moment->microseconds +=
            (is_morning ? 0 : 12 * hour) - (written >= 12 * hour ? 12 * hour : 0);
    return !moment->has_half_day || written < 13 * hour;
}

static bool take_zone(const char **text, Moment *moment) {
    skip_blanks(text);
    moment->has_zone = take(text, "Z") || take(text, "UTC") || take(text, "GMT");
    const bool is_behind = take(text, "-");
    if (!is_behind && !take(text, "+"))
        return true;
    int hours;
    int minutes = 0;
    const int digits = take_number(text, &hours);
    if (digits == 4) {
        minutes = hours % 100;
        hours /= 100;
    } else if (digits != 2 || (take(text, ":") && !take_sixtieths(text, &minutes))) {
        return false;
    }
    moment->has_zone = true;
    moment->zone = (is_behind ? -60 : 60) * INT64_C(1000000) * (hours * 60 + minutes);
    return hours < 24 && minutes < 60;
}

typedef struct {
    int number;
    int digits; /* 0 for the name of a month */
} Field;

static bool take_field(const char **text, Field *field) {
    static const char *const months[][2] = {{"JAN", "UARY"}, {"FEB", "RUARY"}, {"MAR", "CH"},
                                            {"APR", "IL"},   {"MAY", ""},      {"JUN", "E"},
                                            {"JUL", "Y"},    {"AUG", "UST"},   {"SEP", "TEMBER"},
                                            {"OCT", "OBER"}, {"NOV", "EMBER"}, {"DEC", "EMBER"}};
    field->digits = take_number(text, &field->number);
    for (int month = 0; field->digits == 0 && month < 12; month++)
        if (take(text, months[month][0])) {
            if (!take(text, months[month][1]) && month + 1 == 9)
                take(text, "T");
            field->number = month + 1;
            return true;
        }
    return field->digits == 1 || field->digits == 2 || field->digits == 4;
}

static bool count_days(Field year, Field month, Field day, int32_t *days) {
    if (year.digits == 2)
        year.number += year.number < FIRST_YEAR_OF_1900S ? 2000 : 1900;
    return year.digits >= 2 && month.digits <= 2 && day.digits >= 1 && day.digits <= 2 &&
           days_from_date(year.number, month.number, day.number, days);
}

static bool take_date(const char **text, Moment *moment) {
    static const int places[DATE_ORDERS][3] = {{2, 1, 0}, {2, 0, 1}, {0, 1, 2}};
    Field fields[3];
    char marks[2];
    for (int i = 0; i < 3; i++) {
        if (!take_field(text, &fields[i]))
            return false;
        if (i == 2)
            break;
        marks[i] = **text;
        if (marks[i] != ' ' && (marks[i] < ',' || marks[i] > '/')) /* one of ,-./ */
            return false;
        ++*text;
        skip_blanks(text);
    }
    /* `1-Mar,20` and `1-Mar 20` are a label and a count. */
    const bool names_month = fields[0].digits == 0 || fields[1].digits == 0;
    if (fields[2].digits == 0 || (fields[0].digits != 4 && fields[2].digits < 2) ||
        (names_month
             ? marks[0] == '-' && marks[1] != '-' && (marks[1] == ',' || fields[2].digits < 4)
             : marks[0] != marks[1] || marks[0] == ',' || marks[0] == ' '))
        return false;
    /* A date that shows its own order suits any that the file's other dates have. */
    const int shown = fields[0].digits == 4   ? YEAR_FIRST
                      : fields[0].digits == 0 ? MONTH_FIRST
                      : names_month           ? DAY_FIRST
                                              : -1;
    for (int order = 0; order < DATE_ORDERS; order++) {
        const int *place = places[shown < 0 ? order : shown];
        if (shown >= 0 && order > 0) {
            moment->day[order] = moment->day[0];
            moment->orders |= (moment->orders & 1) << order;
        } else if (count_days(fields[place[0]], fields[place[1]], fields[place[2]],
                              &moment->day[order])) {
            moment->orders |= 1U << order;
        }
    }
    return true;
}

/* `2 days 01:30:00`, as pandas and Python write a duration. */
static int take_days(const char **text) {
    const char *after = *text;
    int days;
    if (take_number(&after, &days) == 0 || !take(&after, " DAY"))
        return 0;
    *text = after + strspn(after, "s, ");
    return days;
}

bool moment_read(const char *text, Moment *moment) {
    const char *after_date = text;
    *moment = (Moment){0};
    moment->has_date = take_date(&after_date, moment);
    if (!moment->has_date) {
        const int days = take_days(&text);
        const bool is_time = take_time_of_day(&text, moment) && *text == '\0';
        moment->microseconds += days * (double)MICROSECONDS_A_DAY;
        moment->has_seconds |= days > 0;
        return is_time;
    }
    if (*after_date == '\0')
        return true;
    for (text = after_date; *text == ' ' || *text == 'T' || *text == ',';)
        text++;
    return text > after_date && take_time_of_day(&text, moment) &&
           moment->microseconds <= (double)MICROSECONDS_A_DAY && take_zone(&text, moment) &&
           *text == '\0';
}

bool moment_is_definite(const Moment *moment, int64_t *microseconds) {
    size_t days = 0;
    for (int order = 0; order < DATE_ORDERS; order++) {
        const int64_t read =
            moment->day[order] * MICROSECONDS_A_DAY + (int64_t)moment->microseconds;
        if (moment->orders >> order & 1 && (days == 0 || read != *microseconds)) {
            *microseconds = read;
            days++;
        }
    }
    return days == 1;
}

bool epoch_from_moment(const Moment *moment, Epoch *epoch) {
    const bool is_in_day = moment->microseconds < (double)MICROSECONDS_A_DAY;
    *epoch = (Epoch){true, moment->has_date, is_in_day ? (int64_t)moment->microseconds : 0};
    return moment->has_date ? moment_is_definite(moment, &epoch->microseconds) : is_in_day;
}
