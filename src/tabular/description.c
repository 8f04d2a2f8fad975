/* What --show-data prints. */
#include <string.h>

#include "parts.h"

enum { MOST_SHOWN_COLUMNS = 100, MOST_SHOWN_SPANS = 8 };

static void add_separator(const Sheet *sheet, Buffer *out) {
    static const char separators[] = {',', ';', '\t', ' ', NO_SEPARATOR, MARKDOWN_BARS, '\0'};
    static const char *const names[] = {"comma",  "semicolon", "tab",
                                        "blanks", "none",      "'|', as in Markdown"};
    const char *known = strchr(separators, sheet->separator);
    if (known)
        buffer_printf(out, "  separator: %s\n", names[known - separators]);
    else
        buffer_printf(out, "  separator: '%c'\n", sheet->separator);
}

static void add_rows_left_out(const Sheet *sheet, Buffer *out) {
    size_t spans = 0;
    size_t row = 0;
    size_t span_start = 0;
    Row cells = {0};
    buffer_add_text(out, "  rows left out: ");
    for (Line line = {sheet->source.text, 1}; spans <= MOST_SHOWN_SPANS;) {
        const bool is_row = row < sheet->row_count && sheet->rows.items[row].line == line.number;
        const bool is_read =
            is_row || line.number == sheet->header_line.number || *line.text == '\0';
        if (is_read && span_start > 0) {
            buffer_printf(out, "%s%zu", spans++ > 0 ? ", " : "", span_start);
            if (span_start + 1 < line.number)
                buffer_printf(out, " to %zu", line.number - 1);
        }
        span_start = is_read ? 0 : span_start > 0 ? span_start : line.number;
        if (*line.text == '\0')
            break;
        line.text =
            is_read ? row_split(&cells, line.text, sheet->separator) : line_after(line.text);
        line.number += is_read ? cells.lines : 1;
        row += is_row;
    }
    buffer_add_text(out, spans == 0                 ? "none\n"
                         : spans > MOST_SHOWN_SPANS ? " and perhaps more\n"
                                                    : "\n");
    row_free(&cells);
}

static const char *form_of(const Sheet *sheet, const Field *field) {
    static const char *const dates[] = {"dates, day first", "dates, month first",
                                        "dates, year first"};
    if (column_of(sheet, field)->category)
        return "members of a category";
    if (column_of(sheet, field)->is_text)
        return "text";
    if (field->form != FORM_ANY)
        return form_of_field(field);
    if (field->has_date)
        return sheet->dates.differing[sheet->order] != 0 && sheet->zero.has_date
                   ? dates[sheet->order]
                   : "dates";
    return field->is_time_of_day ? "times of day" : field->has_clock ? "h:mm from 0" : "numbers";
}

static void add_field_values(const Sheet *sheet, size_t index, Buffer *out) {
    const Field *field = &sheet->fields.items[index];
    size_t ends[2] = {NONE, NONE};
    if (field->time_cell != NONE)
        buffer_printf(out, "with column %zu, ", field->time_cell + 1);
    add_target_name(sheet, field->target, out);
    buffer_printf(out, ", as %s", form_of(sheet, field));
    for (size_t row = 0; row < sheet->row_count; row++)
        if (cell_is_number(cell_at(sheet, row, index)))
            ends[1] = ends[ends[0] != NONE] = row;
    for (size_t i = 0; i < COUNT_OF(ends) && ends[0] != NONE; i++) {
        const Cell cell = cell_at(sheet, ends[i], index);
        buffer_add_text(out, i == 0 ? "; first " : ", last ");
        if (column_of(sheet, field)->category)
            category_add_value(column_of(sheet, field)->category, cell.value.integer, out);
        else
            buffer_printf(out, "%.10g", cell_real(cell));
    }
}

static void add_column(const Sheet *sheet, size_t cell, Buffer *out) {
    const char *heading = row_cell(&sheet->header, cell);
    const char *unread = cell == sheet->name_cell ? "the names of the scenarios"
                         : sheet->is_body         ? "skipped, for it holds labels or text"
                         : find_target(sheet, heading).column != NONE
                             ? "skipped, for another column matches better"
                             : "skipped, for it names nothing in the model";
    const size_t start = out->length;
    for (size_t i = 0; i <= sheet->fields.count; i++) {
        const bool is_field = i < sheet->fields.count;
        if (is_field && sheet->fields.items[i].time_cell == cell)
            unread = "the time of day of a date";
        if (is_field ? sheet->fields.items[i].cell != cell : out->length > start)
            continue;
        if (sheet->sideways.count > 0)
            buffer_printf(out, "  row %zu", sheet->sideways.items[cell].number);
        else
            buffer_printf(out, "  column %zu", cell + 1);
        if (*heading != '\0') {
            buffer_add_char(out, ' ');
            add_quoted_cell(out, heading);
        }
        buffer_printf(out, ": %s", is_field ? "" : unread);
        if (is_field)
            add_field_values(sheet, i, out);
        buffer_add_char(out, '\n');
    }
}

void sheet_describe(const Sheet *sheet, Buffer *out) {
    const size_t width = sheet->width == NONE ? sheet->fields.count : sheet->width;
    const Epoch zero = sheet->start.is_given ? sheet->start : sheet->zero;
    add_separator(sheet, out);
    if (sheet->sideways.count > 0) {
        buffer_printf(out, "  header: the first column\n  columns read: %zu\n", sheet->row_count);
    } else {
        buffer_printf(out, sheet->header_line.text ? "  header: row %zu\n" : "  header: none\n",
                      sheet->header_line.number);
        buffer_printf(out, "  rows read: %zu\n", sheet->row_count);
        add_rows_left_out(sheet, out);
    }
    if (sheet->ordering_field != NONE)
        buffer_printf(out, "  order: by %s; rows left out for being before time 0: %zu\n",
                      column_of(sheet, &sheet->fields.items[sheet->ordering_field])->name,
                      sheet->rows_before_zero);
    for (size_t cell = 0; cell < width && cell < MOST_SHOWN_COLUMNS; cell++)
        add_column(sheet, cell, out);
    if (width > MOST_SHOWN_COLUMNS)
        buffer_printf(out, "  and %zu more columns\n", width - MOST_SHOWN_COLUMNS);
    buffer_add_text(out, "  time 0: ");
    if (zero.is_given)
        add_moment(out, zero.microseconds, zero.has_date, ' ');
    buffer_add_text(out, zero.is_given ? "\n" : "no date, and 00:00 for clock times\n");
}
