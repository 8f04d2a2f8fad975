/* Clock times and dates, as spreadsheets, databases and people write them. */
#include "cells.h"

#include <string.h>

#include "sol/support/text.h"
#include "sol/tabular/table_file.h"

enum { MOST_DIGITS = 9, FIRST_YEAR_OF_1900S = 69 };

/* These functions move `*text` past what they take. */
static bool take(const char **text, const char *upper_case) {
    size_t i = 0;
    while (upper_case[i] != '\0' && text_upper((*text)[i]) == upper_case[i])
        i++;
    *text += upper_case[i] == '\0' ? i : 0;
    return upper_case[i] == '\0';
}

static void skip(const char **text, const char *characters) {
    *text += strspn(*text, characters);
}

/* Returns how many digits it took. */
static int take_number(const char **text, int *number) {
    int digits = 0;
    for (*number = 0; digits < MOST_DIGITS && text_is_digit(**text); digits++)
        *number = *number * 10 + (*(*text)++ - '0');
    return digits;
}

static bool take_sixtieths(const char **text, int *number) {
    return take_number(text, number) == 2 && *number < 60;
}

static bool take_clock(const char **text, double *microseconds) {
    int hours;
    int minutes;
    int seconds = 0;
    int fraction = 0;
    int digits = 0;
    if (take_number(text, &hours) == 0 || !take(text, ":") || !take_sixtieths(text, &minutes))
        return false;
    if (take(text, ":")) {
        if (!take_sixtieths(text, &seconds))
            return false;
        if ((take(text, ".") || take(text, ",")) && (digits = take_number(text, &fraction)) == 0)
            return false;
        skip(text, "0123456789");
    }
    for (; digits < MOST_DIGITS; digits++)
        fraction *= 10;
    *microseconds = ((hours * 60.0 + minutes) * 60 + seconds) * 1e6 + fraction / 1e3;
    return true;
}

bool parse_clock_time(const char *text, double *seconds) {
    double microseconds = 0;
    const bool is_clock = take_clock(&text, &microseconds) && *text == '\0';
    *seconds = microseconds / 1e6;
    return is_clock;
}

static bool take_time_of_day(const char **text, double *microseconds) {
    const double hour = MICROSECONDS_A_DAY / 24;
    if (!take_clock(text, microseconds))
        return false;
    skip(text, " ");
    const bool is_morning = take(text, "AM") || take(text, "A.M.");
    if (!is_morning && !take(text, "PM") && !take(text, "P.M."))
        return true;
    if (*microseconds >= 13 * hour)
        return false;
    *microseconds += (is_morning ? 0 : 12 * hour) - (*microseconds >= 12 * hour ? 12 * hour : 0);
    return true;
}

static bool take_zone(const char **text, Moment *moment) {
    skip(text, " ");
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
    moment->zone = (hours * 60.0 + minutes) * (is_behind ? -60e6 : 60e6);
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

/* Whether the Gregorian calendar has this date. */
static bool count_days(Field year_field, Field month_field, Field day, int32_t *days) {
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    const int month = month_field.number;
    int year = year_field.number;
    if (year_field.digits == 2)
        year += year < FIRST_YEAR_OF_1900S ? 2000 : 1900;
    if (year_field.digits < 2 || year < 1 || month_field.digits > 2 || month < 1 || month > 12 ||
        day.digits < 1 || day.digits > 2)
        return false;
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const int past = year - 1;
    *days = 365 * past + past / 4 - past / 100 + past / 400 + before[month - 1] +
            (is_leap && month > 2) + day.number;
    return day.number >= 1 &&
           day.number <= before[month] - before[month - 1] + (is_leap && month == 2);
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
        if (marks[i] == '\0' || !strchr("-/., ", marks[i]))
            return false;
        ++*text;
        skip(text, " ");
    }
    const bool names_month = fields[0].digits == 0 || fields[1].digits == 0;
    if (fields[2].digits == 0 || (fields[0].digits != 4 && fields[2].digits < 2) ||
        (!names_month && (marks[0] != marks[1] || strchr(", ", marks[0]))))
        return false;
    /* A date that shows its own order suits any that the file's other dates have. */
    const int shown = fields[0].digits == 4   ? YEAR_FIRST
                      : fields[0].digits == 0 ? MONTH_FIRST
                      : names_month           ? DAY_FIRST
                                              : -1;
    for (int order = 0; order < DATE_ORDERS; order++) {
        const int *place = places[shown < 0 ? order : shown];
        if (count_days(fields[place[0]], fields[place[1]], fields[place[2]], &moment->day[order]))
            moment->orders |= 1U << order;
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
        const bool is_time = take_time_of_day(&text, &moment->microseconds) && *text == '\0';
        moment->microseconds += days * MICROSECONDS_A_DAY;
        return is_time;
    }
    if (*after_date == '\0')
        return true;
    text = after_date + strspn(after_date, "T, ");
    return text > after_date && take_time_of_day(&text, &moment->microseconds) &&
           moment->microseconds <= MICROSECONDS_A_DAY && take_zone(&text, moment) && *text == '\0';
}
