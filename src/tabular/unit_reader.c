#include "sol/tabular/unit_reader.h"

#include <stdlib.h>
#include <string.h>

#include "layout.h"
#include "sol/bytecode/arithmetic.h"
#include "sol/support/text.h"

struct UnitReader {
    const char *path, *text;
    Dialect dialect;
    bool has_layout;
    Layout layout;
    const char *next;
    size_t next_line, row_line;
    Row row, header;
    ColumnIndex index;
    size_t *column_of; /* for each cell of the header */
    bool has_sought_mark, has_doubted_a_row;
    bool shows_point, shows_comma;
};

UnitReader *unit_reader_open(const char *path, const char *text, Dialect dialect) {
    UnitReader *reader = memory_allocate(1, sizeof *reader);
    *reader = (UnitReader){.path = path, .text = text, .dialect = dialect};
    return reader;
}

size_t unit_reader_row_number(const UnitReader *reader) {
    return reader->row_line;
}

void unit_reader_close(UnitReader *reader) {
    row_free(&reader->row);
    row_free(&reader->header);
    arena_free(&reader->index.storage);
    free(reader->column_of);
    free(reader);
}

/* A heading that nearly names a local which has no column is more likely a slip than other data. */
static void warn_of_near_miss(const UnitReader *reader, const bool *is_given, Buffer *warning) {
    enum { MOST_COMPARED = 100 };
    for (size_t cell = 0;
         cell < reader->header.starts.count && cell < MOST_COMPARED && warning->length == 0;
         cell++) {
        NearestName nearest = {.wanted = row_cell(&reader->header, cell)};
        for (size_t i = 0;
             reader->column_of[cell] == NO_COLUMN && i < reader->index.count && i < MOST_COMPARED;
             i++)
            if (!is_given[i])
                nearest_name_consider(&nearest, reader->index.columns[i].name);
        if (nearest.best)
            buffer_printf(
                warning,
                "%s, row %zu, column %zu: '%s' names no local and is skipped; did you mean '%s'?",
                reader->path, reader->layout.header_line, cell + 1, nearest.wanted, nearest.best);
    }
}

static bool match_header(UnitReader *reader, Buffer *problem) {
    row_split(&reader->header, reader->layout.header, reader->layout.separator);
    const size_t cells = reader->header.starts.count;
    bool *is_given = memory_allocate(reader->index.count, sizeof *is_given);
    bool is_sound = true;
    reader->column_of = memory_resize(reader->column_of, cells, sizeof *reader->column_of);
    for (size_t cell = 0; cell < cells && is_sound; cell++) {
        const size_t column = reader->column_of[cell] =
            column_index_find(&reader->index, row_cell(&reader->header, cell));
        is_sound = column == NO_COLUMN || !is_given[column];
        if (!is_sound)
            buffer_printf(problem, "%s, row %zu, column %zu: the header names %s twice",
                          reader->path, reader->layout.header_line, cell + 1,
                          reader->index.columns[column].name);
        if (column != NO_COLUMN)
            is_given[column] = true;
    }
    if (is_sound)
        warn_of_near_miss(reader, is_given, problem);
    free(is_given);
    return is_sound;
}

static bool prepare(UnitReader *reader, const Column *columns, size_t column_count,
                    Buffer *problem) {
    arena_free(&reader->index.storage);
    reader->index = column_index_build(columns, column_count);
    if (!reader->has_layout) {
        Buffer cause = {0};
        reader->has_layout = find_layout(reader->text, &reader->index, &reader->layout, &cause);
        if (!reader->has_layout)
            buffer_printf(problem, "%s, row %zu: %s", reader->path, reader->layout.header_line,
                          buffer_text(&cause));
        buffer_free(&cause);
        reader->next = reader->layout.rows;
        reader->next_line = reader->layout.rows_line;
    }
    return reader->has_layout && (!reader->layout.header || match_header(reader, problem));
}

static size_t column_of(const UnitReader *reader, size_t cell) {
    if (reader->layout.header)
        return cell < reader->header.starts.count ? reader->column_of[cell] : NO_COLUMN;
    return cell < reader->index.count ? cell : NO_COLUMN;
}

/* Lets the file's other numbers say which decimal mark it uses. */
static DecimalMark mark_of_file(UnitReader *reader, const char *doubtful) {
    Row row = {0};
    for (const char *text = reader->layout.rows; !reader->has_sought_mark && *text != '\0';) {
        text = row_split(&row, text, reader->layout.separator);
        for (size_t i = 0; i < row.starts.count; i++) {
            const DecimalMark shown = column_of(reader, i) == NO_COLUMN
                                          ? MARK_UNKNOWN
                                          : cell_read(row_cell(&row, i), MARK_UNKNOWN).shown;
            reader->shows_point |= shown == MARK_POINT;
            reader->shows_comma |= shown == MARK_COMMA;
        }
    }
    row_free(&row);
    reader->has_sought_mark = true;
    if (reader->shows_point != reader->shows_comma)
        return reader->shows_point ? MARK_POINT : MARK_COMMA;
    /* With nothing to go by, a point is a point, and semicolons go with decimal commas. */
    if (strchr(doubtful, '.'))
        return reader->shows_comma ? MARK_UNKNOWN : MARK_POINT;
    return reader->layout.separator == ';' && !reader->shows_point ? MARK_COMMA : MARK_UNKNOWN;
}

/* Returns what is wrong with the cell, or NULL. */
static const char *convert(UnitReader *reader, const char *text, Type type, Value *value) {
    Cell cell = cell_read(text, MARK_UNKNOWN);
    if (cell.kind == CELL_AMBIGUOUS)
        cell = cell_read(text, mark_of_file(reader, text));
    if (cell.kind == CELL_TEXT)
        return "is not a number";
    if (cell.kind == CELL_AMBIGUOUS)
        return "may have a decimal mark or a thousands mark: write it without thousands marks, and "
               "with a decimal point";
    const Opcode conversion = cell.type == type   ? OP_MOVE
                              : type == TYPE_REAL ? OP_FLOAT
                                                  : conversion_to_integer(reader->dialect);
    return cell.kind == CELL_NUMBER && arithmetic_apply(conversion, cell.value, cell.value, value)
               ? NULL
               : "is too large";
}

/* A footer or a row of totals is as readable as data is, so it can only be pointed out. */
static void warn_of_footer(UnitReader *reader, Buffer *warning) {
    static const char *const totals[] = {"TOTAL", "TOTALS", "GRAND TOTAL", "SUM"};
    bool has_value = false;
    bool is_total = false;
    for (size_t cell = 0; cell < reader->row.starts.count; cell++) {
        const char *text = row_cell(&reader->row, cell);
        const bool is_skipped = column_of(reader, cell) == NO_COLUMN;
        has_value |= !is_skipped && *text != '\0';
        for (size_t i = 0; is_skipped && cell == 0 && i < COUNT_OF(totals); i++)
            is_total |= text_same_name(text, totals[i]);
    }
    reader->has_doubted_a_row = is_total || !has_value;
    if (reader->has_doubted_a_row)
        buffer_printf(warning, "%s, row %zu %s, and is read as data; delete it if it is none",
                      reader->path, reader->row_line,
                      is_total ? "looks like totals" : "has no value for any local");
}

static RowOutcome read_cells(UnitReader *reader, Value *values, Buffer *problem) {
    const size_t width = reader->layout.header ? reader->header.starts.count : reader->index.count;
    for (size_t cell = 0; cell < reader->row.starts.count; cell++) {
        const char *text = row_cell(&reader->row, cell);
        const size_t column = column_of(reader, cell);
        const char *fault = NULL;
        if (reader->row.has_open_quote && cell + 1 == reader->row.starts.count)
            fault = "opens a quote that is never closed";
        else if (cell >= width)
            fault = reader->layout.header ? "is beyond the last column of the header"
                                          : "is one value more than the locals and PRIORITY";
        else if (column != NO_COLUMN)
            fault = convert(reader, text, reader->index.columns[column].type, &values[column]);
        if (!fault)
            continue;
        problem->length = 0;
        buffer_printf(problem, "%s, row %zu, column %zu", reader->path, reader->row_line, cell + 1);
        if (column != NO_COLUMN)
            buffer_printf(problem, " (%s)", reader->index.columns[column].name);
        buffer_printf(problem, ": '%.60s' %s", text, fault);
        return ROW_BAD;
    }
    if (!reader->has_doubted_a_row && problem->length == 0)
        warn_of_footer(reader, problem);
    return ROW_READ;
}

RowOutcome unit_reader_next(UnitReader *reader, const Column *columns, size_t column_count,
                            Value *values, Buffer *problem) {
    if ((reader->index.columns != columns || !reader->has_layout) &&
        !prepare(reader, columns, column_count, problem))
        return ROW_BAD;
    for (size_t i = 0; i < column_count; i++)
        values[i] = (Value){0};
    while (*reader->next != '\0') {
        const char *line = reader->next;
        reader->row_line = reader->next_line;
        if (is_remark(line)) {
            reader->next = line_after(line);
            reader->next_line++;
            continue;
        }
        reader->next = row_split(&reader->row, line, reader->layout.separator);
        reader->next_line += reader->row.lines;
        if (reader->row.starts.count > 0)
            return read_cells(reader, values, problem);
    }
    return ROW_NONE_LEFT;
}
