/* Which lines of a sheet are rows. */
#include <string.h>

#include "sheet.h"

Cursor sheet_first_row(const Sheet *sheet) {
    return (Cursor){.next = sheet->layout.rows};
}

static const struct FirstCells *first_cells(Sheet *sheet) {
    struct FirstCells *cells = &sheet->first_cells;
    Row row = {0};
    for (const char *line = sheet->layout.rows.text; !cells->is_known && *line != '\0';) {
        if (*line == '#' || *line == '%' || is_blank_row(line)) {
            line = line_after(line);
            continue;
        }
        line = row_split(&row, line, sheet->layout.separator);
        cells->has_unmarked = true;
        cells->has_number |= cell_read(row_cell(&row, 0), MARK_UNKNOWN).kind == CELL_NUMBER;
    }
    row_free(&row);
    cells->is_known = true;
    return cells;
}

/* Whether a remark, without its mark, would be a whole row. */
static bool has_shape_of_row(const Sheet *sheet, const char *remark, Row *row) {
    Buffer line = {0};
    bool has_value = false;
    bool has_text = false;
    buffer_add(&line, remark + 1, strcspn(remark + 1, "\n"));
    row_split(row, buffer_text(&line), sheet->layout.separator);
    buffer_free(&line);
    for (size_t cell = 0; cell < row->starts.count; cell++) {
        const char *text = row_cell(row, cell);
        has_value |= is_wanted(sheet, cell) && cell_is_value(text);
        has_text |= is_wanted(sheet, cell) && !cell_is_value(text) && *text != '\0';
    }
    return has_value && !has_text && row->starts.count > 1 && row->starts.count <= sheet->width;
}

/* `# 101,10,4` is ticket number 101, or a row that was struck out. */
static bool is_marked_row(Sheet *sheet, Line line, Row *row) {
    if (line.text[1] != ' ' || !has_shape_of_row(sheet, line.text, row))
        return false;
    const char *label = row_cell(row, 0);
    const bool is_row = !is_wanted(sheet, 0) && sheet->layout.separator != ' ' &&
                        label[strspn(label, "0123456789")] == '\0' &&
                        !first_cells(sheet)->has_number;
    if (is_row && !first_cells(sheet)->has_unmarked)
        return true;
    Buffer *message = sheet_begin_warning(sheet, DOUBT_REMARK, line.number, WHOLE_ROW);
    if (message) {
        buffer_printf(message,
                      "this starts like a remark but has the shape of a row, and is %s; start a "
                      "remark with '%c%c', and a row without the '%c'",
                      is_row ? "read" : "skipped", *line.text, *line.text, *line.text);
        sheet_send_warning(sheet, DOUBT_REMARK);
    }
    return is_row;
}

/* As in files that were joined end to end. */
static bool repeats_header(const Sheet *sheet, const Row *row) {
    const Buffer *header = &sheet->header.texts;
    return row->texts.length == header->length &&
           memcmp(row->texts.bytes, header->bytes, header->length) == 0;
}

/* pandas writes a missing value of a single column as `""`. */
static void warn_of_lone_quotes(Sheet *sheet, Line line) {
    if (sheet->layout.separator != NO_SEPARATOR || strncmp(line.text, "\"\"\n", 3) != 0)
        return;
    Buffer *message = sheet_begin_warning(sheet, DOUBT_EMPTY_CELL, line.number, WHOLE_ROW);
    if (!message)
        return;
    buffer_add_text(message, "the cell is empty, and its row is skipped; fill it in or delete it");
    sheet_send_warning(sheet, DOUBT_EMPTY_CELL);
}

bool sheet_advance(Sheet *sheet, Cursor *cursor) {
    cursor->follows_gap = false;
    while (*cursor->next.text != '\0') {
        const Line line = cursor->next;
        if (is_remark(line.text) && !is_marked_row(sheet, line, &cursor->row)) {
            cursor->next = next_line(line);
            continue;
        }
        cursor->line = line.number;
        cursor->next.text = row_split(&cursor->row, line.text, sheet->layout.separator);
        cursor->next.number += cursor->row.lines;
        if (cursor->row.starts.count > 0 && !repeats_header(sheet, &cursor->row))
            return true;
        warn_of_lone_quotes(sheet, line);
        cursor->follows_gap = true;
    }
    return false;
}
