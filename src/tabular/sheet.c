/* Goes through the rows of a file, and stores the cells of its fields. */
#include <stdlib.h>
#include <string.h>

#include "parts.h"
#include "sol/support/text.h"

static void survey_labels(Sheet *sheet) {
    Row row = {0};
    sheet->labels = LABELS_NONE;
    for (const char *line = sheet->first_row.text; *line != '\0' && sheet->labels != LABELS_NUMBERS;
         line = line_after(line))
        if (*line != '#' && *line != '%' && !is_blank_row(line)) {
            row_split(&row, line, sheet->separator);
            const bool is_number = cell_is_number(cell_read(row_cell(&row, 0), MARK_UNKNOWN));
            sheet->labels = is_number ? LABELS_NUMBERS : LABELS_TEXT;
        }
    row_free(&row);
}

/* `# 101,10,4` is ticket number 101, or a row that was struck out. */
static bool is_marked_row(Sheet *sheet, Line line, Row *row) {
    Buffer unmarked = {0};
    bool has_value = false;
    bool has_text = line.text[1] != ' ';
    buffer_add(&unmarked, line.text + 1, strcspn(line.text + 1, "\n"));
    row_split(row, buffer_text(&unmarked), sheet->separator);
    buffer_free(&unmarked);
    for (size_t cell = 0; cell < row->starts.count; cell++)
        if (*row_cell(row, cell) != '\0' && (sheet->width == NONE || field_at(sheet, cell)))
            *(cell_is_value(row_cell(row, cell)) ? &has_value : &has_text) = true;
    if (!has_value || has_text || row->starts.count < 2 || row->starts.count > sheet->width)
        return false;
    if (sheet->labels == LABELS_UNKNOWN)
        survey_labels(sheet);
    const char *label = row_cell(row, 0);
    const bool is_row = sheet->width != NONE && !field_at(sheet, 0) && sheet->separator != ' ' &&
                        label[strspn(label, "0123456789")] == '\0' &&
                        sheet->labels != LABELS_NUMBERS;
    if (!is_row || sheet->labels != LABELS_NONE)
        warn_once(&sheet->warner, WARNING_REMARK, line, NONE,
                  "this starts like a remark but has the shape of a row, and is %s; start a remark "
                  "with '%c%c', and a row without the '%c'",
                  is_row ? "read" : "skipped", *line.text, *line.text, *line.text);
    return is_row;
}

bool sheet_advance(Sheet *sheet, Cursor *at) {
    const Buffer *header = &sheet->header.texts;
    while (*at->next.text != '\0') {
        at->line = at->next;
        /* pandas writes a missing value of a single column as `""`. */
        if (sheet->separator == NO_SEPARATOR && strncmp(at->line.text, "\"\"\n", 3) == 0)
            warn_once(&sheet->warner, WARNING_EMPTY_CELL, at->line, NONE,
                      "the cell is empty, and its row is skipped; fill it in or delete it");
        if (is_remark(at->line.text) ? !is_marked_row(sheet, at->line, &at->row)
                                     : is_rule(at->line.text)) {
            at->next = (Line){line_after(at->line.text), at->line.number + 1};
            continue;
        }
        at->next.text = row_split(&at->row, at->line.text, sheet->separator);
        at->next.number += at->row.lines;
        /* Files that were joined end to end repeat their header. */
        if (at->row.starts.count > 0 &&
            (at->row.texts.length != header->length ||
             memcmp(at->row.texts.bytes, header->bytes, header->length) != 0))
            return true;
    }
    row_free(&at->row);
    return false;
}

static Cell read_field(Sheet *sheet, Field *field, const Cursor *at) {
    const char *text = row_cell(&at->row, field->cell);
    const Column *column = column_of(sheet, field);
    if (column->is_text)
        return (Cell){.kind = CELL_TEXT};
    Cell cell = cell_read(text, MARK_UNKNOWN);
    field->marks.point |= cell.shown == MARK_POINT;
    field->marks.comma |= cell.shown == MARK_COMMA;
    sheet->marks.point |= field->marks.point;
    sheet->marks.comma |= field->marks.comma;
    if (cell.kind == CELL_AMBIGUOUS && !sheet->is_settling &&
        sheet->marks.point == sheet->marks.comma)
        return (Cell){.kind = CELL_PENDING};
    if (cell.kind == CELL_AMBIGUOUS)
        cell = cell_read(text, settle_mark(sheet, field, at->line, text));
    if (column->category && cell.kind != CELL_EMPTY) {
        const double number =
            cell_is_number(cell) ? cell_real(cell) : (double)find_member(column->category, text);
        const bool is_member =
            number >= 1 && number <= column->category->count && number == (double)(int64_t)number;
        return (Cell){
            is_member ? CELL_INTEGER : CELL_TEXT, MARK_UNKNOWN, {is_member ? (int64_t)number : 0}};
    }
    return read_time(sheet, field, at, cell);
}

static void check_shape(Sheet *sheet, const Cursor *at) {
    const Row *row = &at->row;
    size_t extra = sheet->width;
    check_quotes(sheet, at->line, row);
    while (extra < row->starts.count && *row_cell(row, extra) == '\0')
        extra++;
    if (extra < row->starts.count)
        refuse(sheet, at->line, extra, failure_at(sheet, at->line), "%s%s",
               sheet->is_body ? "is one value more than the first row has; --skip-rows leaves "
                                "out rows that are not data"
                              : "is beyond the last column of the header",
               sheet->separator == ',' ? "; if a comma is part of a cell, put that cell in quotes"
                                       : "");
    if (row->has_stray_quote)
        warn_once(&sheet->warner, WARNING_QUOTE, at->line, NONE,
                  "a quote here runs on to row %zu, which makes one row of them all; close it",
                  at->line.number + row->lines - 1);
    const size_t label = sheet->name_cell != NONE ? sheet->name_cell : 0;
    if (!field_at(sheet, label) && is_label_of_totals(row_cell(row, label)))
        warn_of_totals(sheet, at->line, NONE);
}

static void store_row(Sheet *sheet, const Cursor *at) {
    const size_t count = at->row.starts.count;
    size_t cell = 0;
    /* The limit on the size of a file keeps these within 32 bits. */
    ARRAY_PUSH(sheet->rows,
               ((StoredRow){(uint32_t)(at->line.text - sheet->source.text),
                            (uint32_t)at->line.number, (uint32_t)sheet->values.count}));
    for (size_t i = 0; i < sheet->fields.count; i++) {
        Field *field = &sheet->fields.items[i];
        if (field->cell >= count && field->time_cell >= count)
            break;
        for (; cell < field->cell; cell++)
            note_skipped_date(sheet, at, cell);
        cell = field->cell + 1;
        const Cell read = read_field(sheet, field, at);
        ARRAY_PUSH(sheet->values, read.value);
        ARRAY_PUSH(sheet->kinds, (unsigned char)read.kind);
        const char *next = row_cell(&at->row, cell);
        sheet->has_odd_commas |= next[0] == '0' && text_is_digit(next[1]) && text_is_digit(next[2]);
    }
    for (; cell < count; cell++)
        note_skipped_date(sheet, at, cell);
}

static void store_rows(Sheet *sheet) {
    size_t width = sheet->is_body ? 0 : sheet->header.width;
    for (Cursor at = {.next = sheet->first_row}; sheet_advance(sheet, &at); sheet->row_count++) {
        if (sheet->width == NONE)
            add_fields_in_order(sheet, at.row.starts.count);
        check_shape(sheet, &at);
        store_row(sheet, &at);
        sheet->has_odd_commas |= width > 0 && at.row.width != width;
        width = at.row.width;
    }
    if (sheet->separator == ',' && sheet->has_odd_commas && sheet->sideways.count == 0)
        check_commas(sheet);
}

Sheet *sheet_scan(const SheetSource *source) {
    Sheet *sheet = memory_allocate(1, sizeof *sheet);
    Column *columns = arena_allocate(&sheet->storage, source->column_count + 1, sizeof *columns);
    for (size_t i = 0; i < source->column_count; i++)
        columns[i] = source->columns[i];
    columns[source->column_count] = (Column){.name = "name"};
    sheet->source = *source;
    sheet->source.columns = columns;
    sheet->column_count = source->column_count + (source->kind == SHEET_SCENARIOS);
    sheet->name_cell = sheet->ordering_field = NONE;
    sheet->warner.sheet = sheet;
    sheet->dates.orders = sheet->skipped_dates.orders = ANY_ORDER;
    for (size_t i = 0; i < source->choice_count; i++)
        source->choices[i].is_known |= knows_choice(sheet, &source->choices[i]);
    find_layout(sheet);
    if (sheet->failure.length == 0)
        store_rows(sheet);
    ARRAY_PUSH(sheet->rows, ((StoredRow){.first = (uint32_t)sheet->values.count}));
    sheet->source.choices = NULL;
    sheet->source.choice_count = 0;
    choose_date_order(sheet);
    return sheet;
}

/* Reads again what had to wait for the rest of the file. If that shows both decimal marks, any
 * number may have been read by the wrong one. */
static void read_pending_cells(Sheet *sheet) {
    const bool has_both_marks = sheet->marks.point && sheet->marks.comma;
    Cursor at = {0};
    for (size_t row = 0; row < sheet->row_count; row++) {
        const size_t first = sheet->rows.items[row].first;
        for (size_t i = first; i < sheet->rows.items[row + 1].first; i++) {
            if (sheet->kinds.items[i] != CELL_PENDING && !has_both_marks)
                continue;
            if (at.line.text != line_of_row(sheet, row).text) {
                at.line = line_of_row(sheet, row);
                row_split(&at.row, at.line.text, sheet->separator);
            }
            const Cell read = read_field(sheet, &sheet->fields.items[i - first], &at);
            sheet->values.items[i] = read.value;
            sheet->kinds.items[i] = (unsigned char)read.kind;
        }
    }
    row_free(&at.row);
}

void sheet_settle(Sheet *sheet, Epoch start, int64_t zone) {
    sheet->is_settling = true;
    choose_zero(sheet, start, zone);
    read_pending_cells(sheet);
    settle_times(sheet);
    if (sheet->source.kind != SHEET_SCENARIOS)
        check_totals(sheet);
    order_rows(sheet);
}

bool sheet_fails_at_once(const Sheet *sheet) {
    return sheet->failure.length > 0 && sheet->failure_line <= sheet->first_row.number;
}

const char *sheet_path(const Sheet *sheet) {
    return sheet->source.path;
}

void sheet_free(Sheet *sheet) {
    if (!sheet)
        return;
    for (size_t i = 0; i < sheet->warner.notes.count; i++)
        free(sheet->warner.notes.items[i].text);
    free(sheet->warner.notes.items);
    free(sheet->sideways.items);
    free(sheet->fields.items);
    free(sheet->rows.items);
    free(sheet->ordered_rows.items);
    free(sheet->values.items);
    free(sheet->kinds.items);
    row_free(&sheet->header);
    buffer_free(&sheet->turned);
    buffer_free(&sheet->failure);
    arena_free(&sheet->storage);
    free(sheet);
}
