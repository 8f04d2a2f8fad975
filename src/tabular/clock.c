/* Clock times and dates as times of the model. The file's dates together settle whether the day or
 * the month comes first and, without --start, which midnight is time 0. */
#include <math.h>
#include <string.h>

#include "parts.h"
#include "sol/support/compiler_features.h"
#include "sol/support/text.h"

#define DAY ((double)MICROSECONDS_A_DAY)

enum {
    EXCEL_DAYS_BEFORE_1970 = 25569,
    FIRST_DAY = -719162,
    LAST_DAY = 2932896
}; /* years 1 to 9999 */

STATIC_ASSERT(FORM_MDY - FORM_DMY == MONTH_FIRST && FORM_YMD - FORM_DMY == YEAR_FIRST,
              forms_follow_orders);

const char *form_name(Form form) {
    static const char *const names[] = {"",    "h:mm", "m:ss", "clock", "dmy",
                                        "mdy", "ymd",  "unix", "excel", ""};
    return names[form];
}

static void note_date(Dates *dates, const Moment *moment, Line line, size_t cell) {
    dates->orders &= moment->orders;
    dates->has_zone |= moment->has_zone;
    for (int order = 0; order < DATE_ORDERS; order++) {
        struct Earliest *earliest = &dates->earliest[order];
        const int32_t day = moment->day[order];
        const int64_t instant =
            day * MICROSECONDS_A_DAY + (int64_t)moment->microseconds - moment->zone;
        dates->has_several_days |= earliest->line.text && day != earliest->day;
        if (!earliest->line.text || day < earliest->day ||
            (day == earliest->day && instant < earliest->instant))
            *earliest = (struct Earliest){line, cell, day, instant, moment->zone};
        for (int other = 0; other < DATE_ORDERS; other++)
            dates->differing[order] |= (unsigned)(moment->day[other] != day) << other;
    }
}

void note_skipped_date(Sheet *sheet, const Cursor *at, size_t cell) {
    const char *text = row_cell(&at->row, cell);
    Moment moment;
    const char *mark = strpbrk(text, "-/., "); /* a date has two, and most labels fewer */
    if (mark && strpbrk(mark + 1, "-/., ") && moment_read(text, &moment) && moment.orders != 0)
        note_date(&sheet->skipped_dates, &moment, at->line, cell);
}

/* Seconds from 1970 in UTC, or the days of a spreadsheet, whose clock keeps milliseconds. */
static void count_moment(Form form, double number, Moment *moment) {
    const double microseconds =
        form == FORM_UNIX ? floor(number * 1e6 + 0.5) : floor(number * DAY / 1e3 + 0.5) * 1e3;
    const double days = floor(microseconds / DAY);
    const double day = days - (form == FORM_UNIX ? 0 : EXCEL_DAYS_BEFORE_1970);
    *moment = (Moment){.has_date = form == FORM_UNIX || days != 0,
                       .has_zone = form == FORM_UNIX,
                       .has_seconds = true};
    if (day >= FIRST_DAY && day <= LAST_DAY) {
        moment->microseconds = microseconds - days * DAY;
        moment->orders = ANY_ORDER;
        moment->day[0] = moment->day[1] = moment->day[2] = (int32_t)day;
    }
}

/* `5:06` or `5:06.5`; with three parts it has hours after all. */
static bool read_minutes(const char *text, Moment *moment) {
    const size_t length = strcspn(text, ".,");
    char whole[16];
    snprintf(whole, sizeof whole, "%.*s", (int)length, text);
    const Cell fraction = text[length] == '\0' ? (Cell){.kind = CELL_INTEGER}
                                               : cell_read(text + length, MARK_UNKNOWN);
    if (length >= sizeof whole || !moment_read(whole, moment) || moment->has_date ||
        moment->has_seconds || moment->has_half_day || !cell_is_number(fraction))
        return false;
    moment->microseconds = moment->microseconds / 60 + cell_real(fraction) * 1e6;
    return true;
}

static bool read_moment(Form form, const char *text, Cell cell, Moment *moment) {
    if ((form == FORM_UNIX || form == FORM_EXCEL) && cell_is_number(cell))
        count_moment(form, cell_real(cell), moment);
    else if (!(form == FORM_MINUTES_SECONDS && read_minutes(text, moment)) &&
             !moment_read(text, moment))
        return false;
    if (form >= FORM_DMY && form <= FORM_YMD) {
        moment->orders = moment->orders >> (form - FORM_DMY) & 1 ? ANY_ORDER : 0;
        moment->day[0] = moment->day[1] = moment->day[2] = moment->day[form - FORM_DMY];
    }
    return true;
}

static Cell model_time(const Sheet *sheet, double amount, TimeUnit given) {
    int64_t ticks;
    if (!ticks_from_duration(sheet->source.time_unit, amount, given, &ticks))
        return (Cell){.kind = CELL_TOO_LATE};
    return (Cell){
        CELL_REAL, MARK_UNKNOWN, {.real = time_from_ticks(sheet->source.time_unit, ticks)}};
}

/* `instant` and `fraction` are microseconds. */
static Cell time_of_date(const Sheet *sheet, int64_t instant, double fraction, bool has_zone) {
    if (sheet->date_fault != CELL_EMPTY)
        return (Cell){.kind = sheet->date_fault};
    if (sheet->dates.has_zone && !has_zone)
        return (Cell){.kind = CELL_WITHOUT_ZONE};
    return model_time(sheet,
                      (double)(instant - sheet->zero.microseconds + sheet->zero_zone) + fraction,
                      TIME_UNIT_MICROSECONDS);
}

static Cell read_date(Sheet *sheet, Moment *moment, Line line, size_t cell) {
    if (moment->orders == 0)
        return (Cell){.kind = CELL_NO_SUCH_DATE};
    if (sheet->is_settling)
        return time_of_date(sheet, moment->day[sheet->order] * MICROSECONDS_A_DAY - moment->zone,
                            moment->microseconds, moment->has_zone);
    int64_t microseconds = 0;
    note_date(&sheet->dates, moment, line, cell);
    moment->orders &= sheet->dates.orders;
    if (!moment_is_definite(moment, &microseconds) ||
        moment->microseconds != floor(moment->microseconds))
        return (Cell){.kind = CELL_PENDING};
    return (Cell){moment->has_zone ? CELL_ZONED_DATE : CELL_DATE,
                  MARK_UNKNOWN,
                  {microseconds - moment->zone}};
}

/* Whether the cell is of the kind that --read-as says. Any other would be read in some other way.
 */
static bool suits_form(const Field *field, Cell cell, const Moment *moment) {
    switch (field->form) {
    case FORM_HOURS_MINUTES:
    case FORM_MINUTES_SECONDS: return moment ? !moment->has_date : cell_real(cell) == 0;
    case FORM_CLOCK: return moment && (!moment->has_date || field->time_cell != NONE);
    case FORM_DMY:
    case FORM_MDY:
    case FORM_YMD: return moment && moment->has_date;
    case FORM_UNIT: /* `1:30` among seconds or minutes may be m:ss */
        return !moment || moment->has_date || moment->has_seconds || field->unit == TIME_UNIT_HOURS;
    default: return true;
    }
}

Cell read_time(Sheet *sheet, Field *field, const Cursor *at, Cell cell) {
    const char *joined = row_cell(&at->row, field->time_cell);
    const bool is_joined = field->time_cell != NONE && (cell.kind != CELL_EMPTY || *joined != '\0');
    const bool is_counted = field->form == FORM_UNIX || field->form == FORM_EXCEL;
    Moment moment = {0};
    Moment time;
    const bool is_moment = (cell.kind == CELL_TEXT || (is_counted && cell_is_number(cell))) &&
                           read_moment(field->form, row_cell(&at->row, field->cell), cell, &moment);
    if (is_joined && (!is_moment || !moment.has_date ||
                      !read_moment(field->form, joined, cell_read(joined, MARK_UNKNOWN), &time) ||
                      time.has_date))
        return (Cell){.kind = CELL_NOT_JOINED};
    if (!is_moment && !cell_is_number(cell))
        return cell;
    if (!suits_form(field, cell, is_moment ? &moment : NULL))
        return (Cell){.kind = CELL_OTHER_FORM};
    /* A spreadsheet saves a date that has lost its format as a count of days since 1900. */
    if (!sheet->is_settling &&
        (moment.has_date ? field->has_number || field->has_clock : field->has_date))
        warn_once(
            &sheet->warner, WARNING_MIXED, at->line, field->cell,
            "is in a column of both dates and other values, which count from time 0; give every "
            "row its date, or use --read-as '%s=excel'",
            column_of(sheet, field)->name);
    *(!is_moment        ? &field->has_number
      : moment.has_date ? &field->has_date
                        : &field->has_clock) = true;
    if (!is_moment)
        return field->form == FORM_UNIT ? model_time(sheet, cell_real(cell), field->unit) : cell;
    if (!time_unit_is_physical(sheet->source.time_unit))
        return (Cell){.kind = moment.has_date ? CELL_DATE_WITHOUT_UNIT : CELL_CLOCK_WITHOUT_UNIT};
    moment.microseconds = is_joined ? time.microseconds : moment.microseconds;
    if (moment.has_date)
        return read_date(sheet, &moment, at->line, field->cell);
    field->has_half_day |= moment.has_half_day;
    field->lacks_seconds |= !moment.has_seconds && !moment.has_half_day;
    return (Cell){CELL_CLOCK, MARK_UNKNOWN, {.real = moment.microseconds}};
}

/* The orders that the dates which are read allow, narrowed by the skipped ones if they agree. */
static unsigned possible_orders(const Sheet *sheet) {
    const unsigned shared = sheet->dates.orders & sheet->skipped_dates.orders;
    return shared != 0 ? shared : sheet->dates.orders;
}

void choose_date_order(Sheet *sheet) {
    const unsigned orders = possible_orders(sheet);
    sheet->order = orders >> DAY_FIRST & 1     ? DAY_FIRST
                   : orders >> MONTH_FIRST & 1 ? MONTH_FIRST
                                               : YEAR_FIRST;
    sheet->date_fault = orders == 0                                     ? CELL_BOTH_ORDERS
                        : sheet->dates.differing[sheet->order] & orders ? CELL_EITHER_ORDER
                                                                        : CELL_EMPTY;
}

void choose_zero(Sheet *sheet, Epoch start, int64_t zone) {
    const struct Earliest *first = &sheet->dates.earliest[sheet->order];
    const struct Earliest *skipped = &sheet->skipped_dates.earliest[sheet->order];
    int32_t day = first->day;
    sheet->start = start;
    if (!first->line.text)
        return;
    if (!start.is_given && sheet->date_fault == CELL_EMPTY && skipped->line.text &&
        skipped->day < day && (sheet->dates.orders & sheet->skipped_dates.orders) != 0 &&
        (sheet->skipped_dates.differing[sheet->order] & possible_orders(sheet)) == 0) {
        warn_once(
            &sheet->warner, WARNING_ORIGIN, (Line){NULL, skipped->line.number}, skipped->cell,
            "this column is skipped, but has the file's earliest date, so time 0 is %ld day%s "
            "before the first date that is read; if that is not meant, set time 0 with --start",
            (long)(day - skipped->day), day - skipped->day == 1 ? "" : "s");
        day = skipped->day;
    }
    sheet->zero = (Epoch){true, sheet->date_fault == CELL_EMPTY,
                          start.microseconds + (start.has_date ? 0 : day * MICROSECONDS_A_DAY)};
    sheet->zero_zone = !sheet->dates.has_zone ? 0 : start.has_date ? zone : first->zone;
    /* The order of day and month cannot matter to one day that counts from its own midnight. */
    if (sheet->date_fault == CELL_EITHER_ORDER && !sheet->dates.has_several_days && !start.has_date)
        sheet->date_fault = CELL_EMPTY;
}

Epoch sheet_zero(const Sheet *sheet) {
    return sheet->zero;
}

static bool is_known_moment(const Sheet *sheet, const Field *field) {
    return field->form == FORM_CLOCK || field->has_half_day ||
           (column_of(sheet, field)->is_moment && field->form != FORM_MINUTES_SECONDS);
}

/* Whether only its values can tell that a column of clock times holds times of day. */
static bool may_be_moment(const Sheet *sheet, const Field *field) {
    return field->form != FORM_HOURS_MINUTES && field->form != FORM_MINUTES_SECONDS &&
           !sheet->dates.earliest[0].line.text;
}

/* The field that says when the rows of a unit file arrive, or NONE: the one that orders them, or
 * else one that the model uses as a moment, or else the first of dates, or else of clock times. */
static size_t find_arrivals(const Sheet *sheet) {
    for (size_t i = 0; i < sheet->fields.count; i++)
        if (column_of(sheet, &sheet->fields.items[i])->orders_rows)
            return i;
    for (int round = 0; round < 3; round++)
        for (size_t i = 0; i < sheet->fields.count; i++) {
            const Field *field = &sheet->fields.items[i];
            if (round == 0   ? is_known_moment(sheet, field)
                : round == 1 ? field->has_date
                             : field->has_clock && may_be_moment(sheet, field))
                return i;
        }
    return NONE;
}

FirstMoment sheet_first_moment(const Sheet *sheet) {
    const struct Earliest *date = &sheet->dates.earliest[sheet->order];
    if (date->line.text)
        return (FirstMoment){{true, true, date->instant + date->zone},
                             sheet->date_fault != CELL_EMPTY,
                             sheet->dates.has_zone,
                             date->zone};
    const size_t field = find_arrivals(sheet);
    double first = INFINITY;
    if (field == NONE ||
        (sheet->source.kind != SHEET_UNIT && !is_known_moment(sheet, &sheet->fields.items[field])))
        return (FirstMoment){0};
    double last = 0;
    for (size_t row = 0; row < sheet->row_count; row++) {
        const Cell cell = cell_at(sheet, row, field);
        if (cell.kind != CELL_CLOCK)
            continue;
        if (cell.value.real <= last - DAY / 2) /* midnight has passed, so the rest is later */
            break;
        last = cell.value.real;
        first = fmin(first, last);
    }
    return (FirstMoment){.epoch = {first < DAY, false, first < DAY ? (int64_t)first : 0}};
}

/* With --start, clock times are times of day if that is known, or if one of them reaches the start.
 * Otherwise they are lengths of time. */
static void choose_clock_meaning(Sheet *sheet, size_t index, double start) {
    Field *field = &sheet->fields.items[index];
    const char *name = column_of(sheet, field)->name;
    size_t row = 0;
    field->is_time_of_day = is_known_moment(sheet, field);
    if (field->is_time_of_day || !may_be_moment(sheet, field) || start == 0)
        return;
    while (row < sheet->row_count && (cell_at(sheet, row, index).kind != CELL_CLOCK ||
                                      cell_at(sheet, row, index).value.real < start))
        row++;
    field->is_time_of_day = row < sheet->row_count;
    /* Only the arrivals of a unit file are expected to be times of day. */
    if (sheet->source.kind != SHEET_UNIT ||
        field->is_time_of_day != (index == find_arrivals(sheet)))
        warn_once(&sheet->warner, WARNING_CLOCK, (Line){NULL, sheet->first_row.number}, field->cell,
                  "these are read as %s; say which they are with --read-as '%s=clock' or '%s=h:mm'",
                  field->is_time_of_day
                      ? "times of day, counted from --start, but may be lengths of time"
                      : "lengths of time, for none reaches --start, but may be times of day",
                  name, name);
}

static void put_cell(Sheet *sheet, size_t row, size_t field, Cell cell) {
    sheet->kinds.items[sheet->rows.items[row].first + field] = (unsigned char)cell.kind;
    sheet->values.items[sheet->rows.items[row].first + field] = cell.value;
}

/* Arrivals that the model does not show to be moments must at least look like them. */
static bool holds_moments(const Sheet *sheet, const Field *field) {
    return is_known_moment(sheet, field) || !field->goes_backwards;
}

/* Clock times may rise from row to row, and yet be on the days of a column that is skipped. */
static void warn_of_skipped_days(Sheet *sheet, size_t index) {
    const Field *field = &sheet->fields.items[index];
    const Dates *dates = &sheet->skipped_dates;
    const char *name = column_of(sheet, field)->name;
    bool is_day_of_start = !sheet->start.has_date;
    for (int order = 0; order < DATE_ORDERS; order++)
        is_day_of_start |= dates->earliest[order].day == day_of(sheet->start.microseconds);
    if (sheet->source.kind == SHEET_UNIT && field->form == FORM_ANY && dates->earliest->line.text &&
        (dates->has_several_days || !is_day_of_start) && index == find_arrivals(sheet) &&
        holds_moments(sheet, field))
        warn_once(
            &sheet->warner, WARNING_BACKWARDS, (Line){NULL, sheet->first_row.number}, field->cell,
            "these are read as times without dates, but the skipped column %zu has other days; "
            "join them with --column '%s=DATE+TIME', or say --read-as '%s=clock' if they do not "
            "belong together",
            dates->earliest->cell + 1, name, name);
}

static void settle_clock_times(Sheet *sheet, size_t index) {
    Field *field = &sheet->fields.items[index];
    const char *name = column_of(sheet, field)->name;
    const double start = (double)(sheet->start.microseconds -
                                  day_of(sheet->start.microseconds) * MICROSECONDS_A_DAY);
    bool is_next_day = sheet->start.is_given; /* for a time of day before the start */
    double last = -INFINITY;
    if (sheet->start.is_given)
        choose_clock_meaning(sheet, index, start);
    for (size_t row = 0; row < sheet->row_count; row++) {
        const Cell cell = cell_at(sheet, row, index);
        if (cell.kind != CELL_CLOCK)
            continue;
        double time = cell.value.real - (field->is_time_of_day ? start : 0);
        /* A log may begin some hours before the start. */
        is_next_day = time >= 0 || (isinf(last) ? time < -DAY / 2 : is_next_day);
        time += time < 0 && is_next_day ? DAY : 0;
        if (field->is_time_of_day && cell.value.real < start && time > 0.75 * DAY)
            warn_once(
                &sheet->warner, WARNING_EARLY, line_of_row(sheet, row), field->cell,
                "is before --start but follows a later time, so it is read as on the next day");
        else if (time < last && sheet->source.kind == SHEET_UNIT && field->form == FORM_ANY &&
                 (is_known_moment(sheet, field) || field->lacks_seconds || last - time > DAY / 4))
            warn_once(
                &sheet->warner, WARNING_BACKWARDS, line_of_row(sheet, row), field->cell,
                "goes backwards from the clock time above. For several days, join their dates "
                "with --column '%s=DATE+TIME'; for a night shift, give its --start; for lengths "
                "of time, use --read-as '%s=m:ss' or '%s=h:mm'",
                name, name, name);
        field->goes_backwards |= time < last;
        last = time;
        put_cell(sheet, row, index, model_time(sheet, time, TIME_UNIT_MICROSECONDS));
    }
    warn_of_skipped_days(sheet, index);
}

void settle_times(Sheet *sheet) {
    for (size_t index = 0; index < sheet->fields.count; index++) {
        const Field *field = &sheet->fields.items[index];
        if (field->has_clock)
            settle_clock_times(sheet, index);
        for (size_t row = 0; (field->has_date || field->is_time_of_day) && row < sheet->row_count;
             row++) {
            Cell cell = cell_at(sheet, row, index);
            if (cell.kind == CELL_DATE || cell.kind == CELL_ZONED_DATE) {
                cell = time_of_date(sheet, cell.value.integer, 0, cell.kind == CELL_ZONED_DATE);
                put_cell(sheet, row, index, cell);
            }
            if (cell.kind == CELL_REAL && cell.value.real < 0 && sheet->start.is_given &&
                !column_of(sheet, field)->orders_rows)
                warn_once(
                    &sheet->warner, WARNING_EARLY, line_of_row(sheet, row), field->cell,
                    "is before --start, so it is read as a time below 0, as are any more like it");
        }
    }
}

Arrivals sheet_arrivals(const Sheet *sheet) {
    const size_t found = find_arrivals(sheet);
    const size_t index = found == NONE ? 0 : found;
    Arrivals arrivals = {.first = INFINITY, .last = -INFINITY};
    if (sheet->source.kind != SHEET_UNIT || sheet->fields.count == 0)
        return arrivals;
    for (size_t row = 0; row < sheet->row_count; row++) {
        const Cell cell = cell_at(sheet, row, index);
        if (cell_is_number(cell) && cell_real(cell) < arrivals.first)
            arrivals.first = cell_real(cell);
        if (cell_is_number(cell) && cell_real(cell) > arrivals.last)
            arrivals.last = cell_real(cell);
    }
    const Field *field = &sheet->fields.items[index];
    arrivals.is_plain = !field->has_date && !field->has_clock;
    if (isfinite(arrivals.first) &&
        (found != NONE ? holds_moments(sheet, field) : looks_like_unix_time(arrivals.first)))
        arrivals.name = column_of(sheet, field)->name;
    return arrivals;
}
