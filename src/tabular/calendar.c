/* Clock times and dates as times of the model. The file's dates together settle whether the day or
 * the month comes first, and which midnight is time 0. */
#include "sheet.h"

/* The first of the earliest date, in one order of day and month. */
typedef struct {
    size_t line, cell; /* the line is 0 until a date is seen */
    int32_t day;
    double microseconds, zone;
} Earliest;

typedef struct {
    unsigned orders; /* in which every date is in the calendar */
    Earliest earliest[DATE_ORDERS];
    unsigned differing[DATE_ORDERS]; /* the orders that read some date otherwise than this one */
    bool has_zone;
} Dates;

typedef struct Calendar {
    Dates wanted, skipped;
    DateOrder order;
    bool is_clear;
    Earliest origin;
} Calendar;

static bool has_order(unsigned orders, int order) {
    return orders >> order & 1;
}

static void note_date(Dates *dates, const Moment *moment, size_t line, size_t cell) {
    dates->orders &= moment->orders;
    dates->has_zone |= moment->has_zone;
    for (int order = 0; order < DATE_ORDERS; order++) {
        const Earliest date = {line, cell, moment->day[order], moment->microseconds, moment->zone};
        Earliest *earliest = &dates->earliest[order];
        if (earliest->line == 0 || date.day < earliest->day ||
            (date.day == earliest->day &&
             date.microseconds - date.zone < earliest->microseconds - earliest->zone))
            *earliest = date;
        for (int other = 0; other < DATE_ORDERS; other++)
            dates->differing[order] |= (unsigned)(moment->day[other] != date.day) << other;
    }
}

static void gather_dates(Sheet *sheet, Calendar *calendar) {
    Cursor cursor = sheet_first_row(sheet);
    calendar->wanted.orders = calendar->skipped.orders = ANY_ORDER;
    while (sheet_advance(sheet, &cursor))
        for (size_t cell = 0; cell < cursor.row.starts.count; cell++) {
            Moment moment;
            if (moment_read(row_cell(&cursor.row, cell), &moment) && moment.orders != 0)
                note_date(is_wanted(sheet, cell) ? &calendar->wanted : &calendar->skipped, &moment,
                          cursor.line, cell);
        }
    row_free(&cursor.row);
}

static void warn_of_origin(Sheet *sheet, const Earliest *origin, int32_t days_earlier) {
    Buffer *message = sheet_begin_warning(sheet, DOUBT_ORIGIN, origin->line, origin->cell);
    if (!message)
        return;
    buffer_printf(
        message,
        "this column is skipped, but has the file's earliest date, so time 0 is %ld "
        "day%s before the first date that is read; delete the column if that is not meant",
        (long)days_earlier, days_earlier == 1 ? "" : "s");
    sheet_send_warning(sheet, DOUBT_ORIGIN);
}

static const Calendar *calendar_of(Sheet *sheet) {
    if (sheet->calendar)
        return sheet->calendar;
    Calendar *calendar = sheet->calendar = memory_allocate(1, sizeof *calendar);
    gather_dates(sheet, calendar);
    const unsigned shared = calendar->wanted.orders & calendar->skipped.orders;
    const unsigned orders = shared != 0 ? shared : calendar->wanted.orders;
    const DateOrder order = calendar->order = has_order(orders, DAY_FIRST)     ? DAY_FIRST
                                              : has_order(orders, MONTH_FIRST) ? MONTH_FIRST
                                                                               : YEAR_FIRST;
    calendar->is_clear = orders != 0 && (calendar->wanted.differing[order] & orders) == 0;
    calendar->origin = calendar->wanted.earliest[order];
    const Earliest *other = &calendar->skipped.earliest[order];
    if (calendar->is_clear && shared != 0 && (calendar->skipped.differing[order] & orders) == 0 &&
        other->line > 0 && other->day < calendar->origin.day) {
        warn_of_origin(sheet, other, calendar->origin.day - other->day);
        calendar->origin.day = other->day;
    }
    return calendar;
}

static bool count_from_origin(Sheet *sheet, size_t cell, const Moment *moment, double *microseconds,
                              Buffer *problem) {
    if (moment->orders == 0)
        return refuse_cell(sheet, cell, problem, "is not a date of the calendar");
    const Calendar *calendar = calendar_of(sheet);
    if (calendar->wanted.orders == 0 ||
        (calendar->is_clear && !has_order(moment->orders, (int)calendar->order)))
        return refuse_cell(sheet, cell, problem,
                           "is among dates that have the day first and others that have the month "
                           "first: write them all as 2024-03-01");
    if (!calendar->is_clear)
        return refuse_cell(sheet, cell, problem,
                           "is among dates whose day and month, or day and year, could be either "
                           "way round: write them as 2024-03-01");
    if (calendar->wanted.has_zone && !moment->has_zone)
        return refuse_cell(sheet, cell, problem,
                           "has no time zone, though other dates have: give it to all or to none");
    *microseconds += (moment->day[calendar->order] - calendar->origin.day) * MICROSECONDS_A_DAY -
                     (moment->zone - calendar->origin.zone);
    return true;
}

bool settle_moment(Sheet *sheet, size_t cell, const Moment *moment, Buffer *problem) {
    const TimeUnit unit = sheet->file.time_unit;
    double microseconds = moment->microseconds;
    int64_t ticks;
    if (!time_unit_is_physical(unit))
        return refuse_cell(sheet, cell, problem,
                           "is a %s, but the model does not say how long its unit of time is: "
                           "declare 'time in minutes;' or the like, or write a number",
                           moment->has_date ? "date" : "clock time");
    if (moment->has_date && !count_from_origin(sheet, cell, moment, &microseconds, problem))
        return false;
    if (!ticks_from_duration(unit, microseconds, TIME_UNIT_MICROSECONDS, &ticks))
        return refuse_cell(sheet, cell, problem,
                           "is later than the clock can count in %s: declare a longer unit",
                           time_unit_name(unit));
    sheet->columns[cell].cell =
        (Cell){CELL_NUMBER, TYPE_REAL, {.real = time_from_ticks(unit, ticks)}, MARK_UNKNOWN};
    return true;
}
