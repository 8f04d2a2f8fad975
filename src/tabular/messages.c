/* Errors and warnings about a sheet, with their place. */
#include "sheet.h"

void sheet_add_place(const Sheet *sheet, size_t line, size_t cell, Buffer *out) {
    buffer_add_text(out, sheet->file.path);
    if (line > 0)
        buffer_printf(out, ", row %zu", line);
    if (cell != WHOLE_ROW)
        buffer_printf(out, ", column %zu", cell + 1);
    if (is_wanted(sheet, cell) && line != sheet->layout.header.number)
        buffer_printf(out, " (%s)", wanted_at(sheet, cell)->name);
    buffer_add_text(out, ": ");
}

static void add_cell(const Row *row, size_t cell, Buffer *out) {
    if (*row_cell(row, cell) == '\0')
        return;
    add_quoted_cell(out, row_cell(row, cell));
    buffer_add_char(out, ' ');
}

bool refuse_cell(const Sheet *sheet, size_t cell, Buffer *problem, const char *format, ...) {
    va_list arguments;
    sheet_add_place(sheet, sheet->at.line, cell, problem);
    add_cell(&sheet->at.row, cell, problem);
    va_start(arguments, format);
    buffer_vprintf(problem, format, arguments);
    va_end(arguments);
    return false;
}

bool refuse_heading(const Sheet *sheet, size_t cell, Buffer *problem, const char *format, ...) {
    va_list arguments;
    sheet_add_place(sheet, sheet->layout.header.number, cell, problem);
    add_cell(&sheet->header, cell, problem);
    va_start(arguments, format);
    buffer_vprintf(problem, format, arguments);
    va_end(arguments);
    return false;
}

Buffer *sheet_begin_warning(Sheet *sheet, Doubt doubt, size_t line, size_t cell) {
    const size_t count = sheet->warned_count[doubt];
    for (size_t i = 0; i < count; i++)
        if (sheet->warned[doubt][i] == cell)
            return NULL;
    if (count == MOST_WARNED_COLUMNS || !sheet->file.warn)
        return NULL;
    sheet->warned[doubt][sheet->warned_count[doubt]++] = cell;
    sheet->message.length = 0;
    sheet_add_place(sheet, line, cell, &sheet->message);
    return &sheet->message;
}

void sheet_send_warning(Sheet *sheet, Doubt doubt) {
    const uint32_t cell = (uint32_t)sheet->warned[doubt][sheet->warned_count[doubt] - 1];
    sheet->file.warn(sheet->file.listener, (uint64_t)doubt << 32 | cell,
                     buffer_text(&sheet->message));
}

void warn_of_row(Sheet *sheet, Doubt doubt, size_t cell, const char *format, ...) {
    Buffer *message = sheet_begin_warning(sheet, doubt, sheet->at.line, cell);
    if (!message)
        return;
    va_list arguments;
    add_cell(&sheet->at.row, cell, message);
    va_start(arguments, format);
    buffer_vprintf(message, format, arguments);
    va_end(arguments);
    sheet_send_warning(sheet, doubt);
}

void warn_of_heading(Sheet *sheet, size_t cell, const char *kind, const char *meant) {
    Buffer *message = sheet_begin_warning(sheet, DOUBT_HEADING, sheet->layout.header.number, cell);
    if (!message)
        return;
    add_cell(&sheet->header, cell, message);
    buffer_printf(message, "names no %s and is skipped", kind);
    if (meant)
        buffer_printf(message, "; did you mean '%s'?", meant);
    sheet_send_warning(sheet, DOUBT_HEADING);
}
