/* Errors and warnings about a sheet, with their place. */
#include <assert.h>
#include <math.h>
#include <string.h>

#include "parts.h"
#include "sol/support/text.h"
#include "sol/support/wall_clock.h"

enum { MOST_LISTED = 12, LONGEST_SHOWN = 60 };

void add_quoted_cell(Buffer *out, const char *text) {
    const size_t length = strlen(text);
    const size_t shown = length > LONGEST_SHOWN ? text_valid_prefix(text, LONGEST_SHOWN) : length;
    buffer_add_char(out, '\'');
    for (size_t i = 0; i < shown; i++)
        buffer_add_char(out, (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]));
    buffer_add_text(out, shown < length ? "...'" : "'");
}

/* Adds what comes before item `i`, and says whether that item is to be listed. */
static bool start_list_item(Buffer *out, size_t i, size_t count) {
    if (i == MOST_LISTED)
        buffer_printf(out, " and %zu more", count - i);
    else if (i > 0)
        buffer_add_text(out, ", ");
    return i < MOST_LISTED;
}

void sheet_add_headings(const Sheet *sheet, Buffer *out) {
    const size_t count = sheet->header.starts.count;
    for (size_t i = 0; i < count && start_list_item(out, i, count); i++)
        add_quoted_cell(out, row_cell(&sheet->header, i));
    buffer_add_text(out, count == 0 ? "no header" : "");
}

void add_column_names(Buffer *out, const Column *columns, size_t count) {
    for (size_t i = 0; i < count && start_list_item(out, i, count); i++)
        buffer_add_text(out, columns[i].name);
}

void add_target_name(const Sheet *sheet, Target target, Buffer *out) {
    const Column *column = &sheet->source.columns[target.column];
    buffer_add_text(out, column->name);
    for (unsigned i = 0; i < target.subscript_count; i++) {
        buffer_add_char(out, i == 0 ? '[' : ',');
        category_add_value(column->bound_categories[i], target.subscripts[i], out);
    }
    buffer_add_text(out, target.subscript_count > 0 ? "]" : "");
}

static void add_message(const Sheet *sheet, Line line, size_t cell, Buffer *out, const char *format,
                        va_list arguments) {
    const bool is_sideways = sheet->sideways.count > 0;
    const size_t row_number = !is_sideways                   ? line.number
                              : cell < sheet->sideways.count ? sheet->sideways.items[cell].number
                                                             : 0;
    const size_t column_number = is_sideways ? line.number : cell == NONE ? 0 : cell + 1;
    const Field *field = line.number > sheet->header_line.number ? field_at(sheet, cell) : NULL;
    buffer_add_text(out, sheet->source.path);
    if (row_number > 0)
        buffer_printf(out, ", row %zu", row_number);
    if (column_number > 0)
        buffer_printf(out, ", column %zu", column_number);
    if (field && (field->place_in_run <= 1 || column_of(sheet, field)->dimensions > 0)) {
        buffer_add_text(out, " (");
        add_target_name(sheet, field->target, out);
        buffer_add_char(out, ')');
    }
    buffer_add_text(out, ": ");
    Row row = {0};
    if (line.text && cell != NONE)
        row_split(&row, line.text, sheet->separator);
    if (*row_cell(&row, cell) != '\0') {
        add_quoted_cell(out, row_cell(&row, cell));
        buffer_add_char(out, ' ');
    }
    row_free(&row);
    buffer_vprintf(out, format, arguments);
}

bool refuse(const Sheet *sheet, Line line, size_t cell, Buffer *problem, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    if (problem)
        add_message(sheet, line, cell, problem, format, arguments);
    va_end(arguments);
    return false;
}

Buffer *failure_at(Sheet *sheet, Line line) {
    if (sheet->failure.length > 0 && sheet->failure_line <= line.number)
        return NULL;
    sheet->failure.length = 0;
    sheet->failure_line = line.number;
    return &sheet->failure;
}

static void keep_note(Warner *warner, struct Note note) {
    size_t i = warner->notes.count;
    ARRAY_PUSH(warner->notes, note);
    for (; i > 0 && warner->notes.items[i - 1].line > note.line; i--)
        warner->notes.items[i] = warner->notes.items[i - 1];
    warner->notes.items[i] = note;
}

void warn_once(Warner *warner, WarningKind kind, Line line, size_t cell, const char *format, ...) {
    size_t *count = &warner->warned_count[kind];
    for (size_t i = 0; i < *count; i++)
        if (warner->warned[kind][i] == cell)
            return;
    if (*count == MOST_WARNED_COLUMNS)
        return;
    warner->warned[kind][(*count)++] = cell;
    const uint64_t topic = (uint64_t)kind << 32 | (uint32_t)cell;
    Buffer text = {0};
    va_list arguments;
    va_start(arguments, format);
    add_message(warner->sheet, line, cell, &text, format, arguments);
    va_end(arguments);
    buffer_text(&text);
    if (warner->listener.warn) {
        warner->listener.warn(warner->listener.target, topic, text.bytes);
        buffer_free(&text);
    } else { /* time 0 bears on every row, whichever one sets it */
        keep_note(warner,
                  (struct Note){kind == WARNING_ORIGIN ? 0 : line.number, topic, text.bytes});
    }
}

void warn_of_heading(Warner *warner, size_t cell, const char *kind, const char *meant) {
    if (meant)
        warn_once(
            warner, WARNING_HEADING, warner->sheet->header_line, cell,
            "names no %s and is skipped; did you mean '%s'? Then rename it, or choose it with "
            "--column",
            kind, meant);
    else
        warn_once(warner, WARNING_HEADING, warner->sheet->header_line, cell,
                  "names no %s and is skipped", kind);
}

bool reach_row(Warner *warner, size_t row, Buffer *problem) {
    const Sheet *sheet = warner->sheet;
    const size_t line = row < sheet->row_count ? sheet->rows.items[row].line : NONE;
    if (sheet->failure.length > 0 && sheet->failure_line <= line) {
        buffer_add(problem, sheet->failure.bytes, sheet->failure.length);
        return false;
    }
    for (; warner->told < sheet->warner.notes.count; warner->told++) {
        const struct Note *note = &sheet->warner.notes.items[warner->told];
        if (note->line > line)
            break;
        warner->listener.warn(warner->listener.target, note->topic, note->text);
    }
    return true;
}

static void explain_text(const Column *column, const char *text, Buffer *out) {
    const char *cure = cure_for_text(text);
    const Category *category = column->category;
    buffer_add_text(out, category ? "is none of " : "is not a number: ");
    for (size_t i = 0; category && i < category->count && start_list_item(out, i, category->count);
         i++)
        buffer_add_text(out, category->members[i]);
    if (!category)
        buffer_add_text(out, cure ? cure : "write one, or delete the row if it is not data");
}

static void explain_orders(const Sheet *sheet, const char *name, const char *text, Buffer *out) {
    Moment moment;
    const char *lead = ", as";
    buffer_add_text(out, "is among dates whose day and month, or day and year, could be either "
                         "way round");
    for (int order = 0; order < DATE_ORDERS && moment_read(text, &moment); order++)
        if ((moment.orders & sheet->dates.orders) >> order & 1) {
            buffer_printf(out, "%s ", lead);
            add_day(out, moment.day[order]);
            buffer_printf(out, " with --read-as '%s=%s'", name,
                          form_name((Form)(FORM_DMY + order)));
            lead = " or";
        }
}

bool refuse_cell(const Sheet *sheet, size_t row, size_t index, Buffer *problem) {
#define WITHOUT_UNIT                                                                            \
    ", but the model does not say how long its unit of time is: declare 'time in minutes;' or " \
    "the like, or write a number"
    static const char *const causes[] = {
        [CELL_EMPTY] = "the cell is empty; write its value, even a 0",
        [CELL_AMBIGUOUS] = ("may have a decimal mark or a thousands mark: write it without "
                            "thousands marks, and with a decimal point"),
        [CELL_TOO_LARGE] = "is too large",
        [CELL_CLOCK_WITHOUT_UNIT] = ("is a clock time" WITHOUT_UNIT),
        [CELL_DATE_WITHOUT_UNIT] = ("is a date" WITHOUT_UNIT),
        [CELL_NO_SUCH_DATE] = "is not a date of the calendar",
        [CELL_BOTH_ORDERS] = ("is among dates that have the day first and others that have the "
                              "month first: write them all as 2024-03-01"),
        [CELL_WITHOUT_ZONE] = "has no time zone, though other dates have: give it to all or none",
        [CELL_TOO_LATE] = "is later than the clock can count: declare a longer unit of time",
        [CELL_NOT_JOINED] = "and the cell that --column joins to it are not a date and a time",
        [CELL_OTHER_FORM] = "is not of the form that --read-as gives this column: "};
    const Field *field = &sheet->fields.items[index];
    const CellKind kind = cell_at(sheet, row, index).kind;
    Row cells = {0};
    assert(kind == CELL_EMPTY || kind >= CELL_TEXT);
    row_split(&cells, line_of_row(sheet, row).text, sheet->separator);
    refuse(sheet, line_of_row(sheet, row), field->cell, problem, "%s",
           causes[kind] ? causes[kind] : "");
    if (kind == CELL_TEXT)
        explain_text(column_of(sheet, field), row_cell(&cells, field->cell), problem);
    if (kind == CELL_OTHER_FORM)
        buffer_add_text(problem, form_of_field(field));
    if (kind == CELL_EITHER_ORDER)
        explain_orders(sheet, column_of(sheet, field)->name, row_cell(&cells, field->cell),
                       problem);
    if (sheet->is_body && row == 0 && (kind == CELL_TEXT || kind == CELL_EMPTY))
        buffer_add_text(problem, "; --skip-rows leaves out a row that is not data");
    row_free(&cells);
    return false;
}

bool exact_value(const Sheet *sheet, size_t row, size_t field, Value *value, Buffer *problem) {
    const Cell read = cell_at(sheet, row, field);
    const size_t cell = sheet->fields.items[field].cell;
    const Column *parameter = column_of(sheet, &sheet->fields.items[field]);
    const double real = cell_real(read);
    if (!cell_is_number(read))
        return refuse_cell(sheet, row, field, problem);
    if (parameter->type == TYPE_REAL)
        value->real = real;
    else if (read.kind == CELL_INTEGER)
        *value = read.value;
    else if (!(fabs(real) < 0x1p63))
        return refuse(sheet, line_of_row(sheet, row), cell, problem, "is too large");
    else if (real == floor(real))
        value->integer = (int64_t)real;
    else
        return refuse(sheet, line_of_row(sheet, row), cell, problem,
                      "is not whole, and %s is an integer; to make it real, write a decimal point "
                      "in its declaration, as in %s",
                      parameter->name, parameter->dimensions > 0 ? "[5.0, 10]" : "5.0");
    return true;
}
