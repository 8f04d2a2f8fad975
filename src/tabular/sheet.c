#include "sheet.h"

#include <math.h>
#include <stdlib.h>

void sheet_open(Sheet *sheet, const TableFile *file, const Column *wanted, size_t count) {
    *sheet = (Sheet){.file = *file, .index = column_index_build(wanted, count)};
}

void sheet_close(Sheet *sheet) {
    row_free(&sheet->header);
    row_free(&sheet->at.row);
    arena_free(&sheet->index.storage);
    buffer_free(&sheet->message);
    free_survey(sheet->survey);
    free(sheet->calendar);
    free(sheet->columns);
    free(sheet->has_column);
}

void sheet_set_width(Sheet *sheet, size_t width) {
    free(sheet->columns);
    free(sheet->has_column);
    sheet->columns = memory_allocate(width + 1, sizeof *sheet->columns);
    sheet->has_column = memory_allocate(sheet->index.count + 1, sizeof *sheet->has_column);
    sheet->width = width;
    for (size_t cell = 0; cell < width; cell++)
        sheet->columns[cell].heading.column = NO_COLUMN;
    if (!sheet->at.next.text)
        sheet->at = sheet_first_row(sheet);
}

bool sheet_bind_by_name(Sheet *sheet, Buffer *problem) {
    row_split(&sheet->header, sheet->layout.header.text, sheet->layout.separator);
    sheet_set_width(sheet, sheet->header.starts.count);
    for (size_t cell = 0; cell < sheet->width; cell++) {
        const Heading heading = column_index_find(&sheet->index, row_cell(&sheet->header, cell));
        sheet->columns[cell].heading = heading;
        if (heading.column == NO_COLUMN || heading.subscript_count > 0)
            continue;
        if (sheet->has_column[heading.column]) {
            sheet_add_place(sheet, sheet->layout.header.number, cell, problem);
            buffer_printf(problem, "the header names %s twice; rename one of the columns",
                          wanted_at(sheet, cell)->name);
            return false;
        }
        sheet->has_column[heading.column] = true;
    }
    return true;
}

bool sheet_find_columns(Sheet *sheet, const char *kind, Buffer *problem) {
    if (find_header(sheet->file.text, &sheet->index, &sheet->layout))
        return sheet_bind_by_name(sheet, problem);
    const Line header = find_strange_header(sheet->file.text, &sheet->layout, &sheet->header);
    sheet_add_place(sheet, header.number, WHOLE_ROW, problem);
    if (header.text) {
        buffer_printf(problem, "no column is named after %s: the file has ", kind);
        add_headings(problem, &sheet->header);
    } else if (*sheet->layout.rows.text == '\0') {
        buffer_printf(problem, "the file is empty: it needs a header that names %s", kind);
    } else {
        buffer_printf(problem, "the file needs a header that names %s", kind);
    }
    return false;
}

/* A spreadsheet saves a date that has lost its format as a count of days since 1900. */
static void note_number_or_date(Sheet *sheet, size_t index, bool is_date) {
    SheetColumn *column = &sheet->columns[index];
    if (is_date ? column->has_number : column->has_date)
        warn_of_row(sheet, DOUBT_MIXED, index,
                    "is in a column of both dates and other values, which count from time 0; give "
                    "every row its date");
    column->has_date |= is_date;
    column->has_number |= !is_date;
}

static bool read_cell(Sheet *sheet, size_t index, Buffer *problem) {
    const char *text = row_cell(&sheet->at.row, index);
    Cell *cell = &sheet->columns[index].cell;
    Moment moment;
    *cell = cell_read(text, MARK_UNKNOWN);
    if (cell->kind == CELL_NUMBER || cell->kind == CELL_AMBIGUOUS)
        note_number_or_date(sheet, index, false);
    if (cell->kind == CELL_AMBIGUOUS)
        return settle_mark(sheet, index, problem);
    if (cell->kind == CELL_TOO_LARGE)
        return refuse_cell(sheet, index, problem, "is too large");
    if (cell->kind != CELL_TEXT)
        return true;
    if (moment_read(text, &moment)) {
        note_number_or_date(sheet, index, moment.has_date);
        return settle_moment(sheet, index, &moment, problem);
    }
    const char *cure = cure_for_text(text);
    return refuse_cell(sheet, index, problem, "is not a number: %s",
                       cure ? cure : "write one, or delete the row if it is not data");
}

static bool read_row(Sheet *sheet, Buffer *problem) {
    const Row *row = &sheet->at.row;
    if (row->has_open_quote)
        return refuse_cell(sheet, row->width - 1, problem, "opens a quote that is never closed");
    for (size_t cell = 0; cell < sheet->width; cell++)
        if (is_wanted(sheet, cell) && !read_cell(sheet, cell, problem))
            return false;
    if (row->starts.count > sheet->width) {
        size_t cell = sheet->width;
        while (*row_cell(row, cell) == '\0')
            cell++;
        return refuse_cell(sheet, cell, problem, "%s%s",
                           sheet->layout.header.text ? "is beyond the last column of the header"
                                                     : sheet->too_many,
                           sheet->layout.separator == ','
                               ? "; if a comma is part of a cell, put that cell in quotes"
                               : "");
    }
    if (row->has_stray_quote)
        warn_of_row(sheet, DOUBT_QUOTE, WHOLE_ROW,
                    "a quote here runs on to row %zu, which makes one row of them all; close it",
                    sheet->at.line + row->lines - 1);
    return sheet->layout.separator != ',' || check_commas(sheet, problem);
}

SheetStep sheet_next(Sheet *sheet, Buffer *problem) {
    if (!sheet_advance(sheet, &sheet->at))
        return SHEET_END;
    if (!read_row(sheet, problem))
        return SHEET_BAD;
    if (sheet->may_have_totals)
        watch_for_footer(sheet);
    sheet->row_count++;
    return SHEET_ROW;
}

bool sheet_exact_value(const Sheet *sheet, size_t cell, Value *value, Buffer *problem) {
    const Cell *read = &sheet->columns[cell].cell;
    const Column *parameter = wanted_at(sheet, cell);
    const double real = cell_real(read);
    if (read->kind == CELL_EMPTY)
        return refuse_cell(sheet, cell, problem, "the cell is empty; write its value, even a 0");
    if (parameter->type == TYPE_REAL)
        value->real = real;
    else if (read->type == TYPE_INTEGER)
        *value = read->value;
    else if (!(fabs(real) < 0x1p63))
        return refuse_cell(sheet, cell, problem, "is too large");
    else if (real == floor(real))
        value->integer = (int64_t)real;
    else
        return refuse_cell(sheet, cell, problem,
                           "is not whole, and %s is an integer; to make it real, write a decimal "
                           "point in its declaration, as in %s",
                           parameter->name, parameter->dimensions > 0 ? "[5.0, 10]" : "5.0");
    return true;
}
