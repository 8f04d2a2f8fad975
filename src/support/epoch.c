#include "sol/support/epoch.h"

enum { DAYS_BEFORE_1970 = 719162, MILLION = 1000000 };

/* Of a month from 1 to 13, which is the January after. */
static int32_t first_day(int year, int month) {
    static const int before[] = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
    const bool is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    const int past = year - 1;
    return 365 * past + past / 4 - past / 100 + past / 400 + before[month - 1] +
           (is_leap && month > 2) - DAYS_BEFORE_1970;
}

bool days_from_date(int year, int month, int day, int32_t *days) {
    if (year < 1 || month < 1 || month > 12 || day < 1)
        return false;
    *days = first_day(year, month) + day - 1;
    return day <= 28 || *days < first_day(year, month + 1);
}

int32_t day_of(int64_t microseconds) {
    return (int32_t)(microseconds / MICROSECONDS_A_DAY - (microseconds % MICROSECONDS_A_DAY < 0));
}

static void add_date(Buffer *out, int32_t day) {
    int year = (day + DAYS_BEFORE_1970) / 366 + 1;
    int month = 1;
    while (first_day(year + 1, 1) <= day)
        year++;
    while (first_day(year, month + 1) <= day)
        month++;
    buffer_printf(out, "%04d-%02d-%02d", year, month, (int)(day - first_day(year, month) + 1));
}

void add_moment(Buffer *out, int64_t microseconds, bool has_date, char between) {
    const int64_t time = microseconds - day_of(microseconds) * MICROSECONDS_A_DAY;
    const int seconds = (int)(time / MILLION);
    if (has_date) {
        add_date(out, day_of(microseconds));
        buffer_add_char(out, between);
    }
    buffer_printf(out, "%02d:%02d", seconds / 3600, seconds / 60 % 60);
    if (seconds % 60 != 0 || time % MILLION != 0)
        buffer_printf(out, ":%02d", seconds % 60);
    if (time % MILLION != 0) {
        buffer_printf(out, ".%06d", (int)(time % MILLION));
        while (out->bytes[out->length - 1] == '0')
            out->length--;
    }
}
