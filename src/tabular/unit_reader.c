#include "sol/tabular/unit_reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sheet.h"
#include "sol/bytecode/arithmetic.h"

enum { MOST_COMPARED = 100 };

struct UnitReader {
    Sheet sheet;
    Dialect dialect;
    bool has_layout;
    ARRAY(const Column *) advised; /* the processes whose columns have been looked over */
};

UnitReader *unit_reader_create(const TableFile *file, Dialect dialect) {
    UnitReader *reader = memory_allocate(1, sizeof *reader);
    sheet_open(&reader->sheet, file, NULL, 0);
    reader->sheet.may_have_totals = true;
    reader->sheet.too_many = "is one value more than the locals and PRIORITY";
    reader->dialect = dialect;
    return reader;
}

size_t unit_reader_row_number(const UnitReader *reader) {
    return reader->sheet.at.line;
}

void unit_reader_close(UnitReader *reader) {
    sheet_close(&reader->sheet);
    free(reader->advised.items);
    free(reader);
}

static bool find_layout(Sheet *sheet, Buffer *problem) {
    const ColumnIndex *index = &sheet->index;
    if (find_header(sheet->file.text, index, &sheet->layout))
        return true;
    Row headings = {0};
    const Line strange = find_strange_header(sheet->file.text, &sheet->layout, &headings);
    const bool is_clear = !strange.text && !is_comma_in_doubt(&sheet->layout, index);
    if (!is_clear)
        sheet_add_place(sheet, strange.text ? strange.number : sheet->layout.rows.number, WHOLE_ROW,
                        problem);
    if (strange.text) {
        buffer_add_text(problem, "this row is neither all numbers nor a header that names a local: "
                                 "it has ");
        add_headings(problem, &headings);
        buffer_add_text(problem, ", and the model wants ");
        add_column_names(problem, index->columns, index->count);
    } else if (!is_clear) {
        buffer_printf(problem,
                      "a comma here may be a decimal comma or stand before PRIORITY: add the "
                      "header '%s' or '%s,PRIORITY'",
                      index->columns[0].name, index->columns[0].name);
    }
    row_free(&headings);
    return is_clear;
}

/* Where the elements of the array that starts at `first` end; a scalar is an array of one. */
static size_t end_of_variable(const Locals *locals, size_t first) {
    const char *name = locals->columns[first].name;
    const size_t stem = strcspn(name, "[(") + 1;
    size_t end = first + 1;
    while (end < locals->count && strncmp(locals->columns[end].name, name, stem) == 0)
        end++;
    return end;
}

/* An array may be longer than its columns, since the model need not read all of it. */
static bool warn_of_missing_columns(Sheet *sheet, const Locals *locals) {
    ARRAY(Column) missing = {0};
    for (size_t first = 0, end; first < locals->count; first = end) {
        bool is_given = false;
        end = end_of_variable(locals, first);
        for (size_t i = first; i < end; i++)
            is_given |= sheet->has_column[i];
        if (!is_given && locals->needs[first] == NEED_CERTAIN)
            ARRAY_PUSH(missing, locals->columns[first]);
    }
    Buffer *message =
        missing.count == 0
            ? NULL
            : sheet_begin_warning(sheet, DOUBT_NO_COLUMN, sheet->layout.header.number, WHOLE_ROW);
    if (message) {
        buffer_add_text(message, "there is no column for ");
        add_column_names(message, missing.items, missing.count);
        buffer_add_text(message, ", which the model reads and nothing else sets, so 0 is used; "
                                 "the file has ");
        add_headings(message, &sheet->header);
        buffer_add_text(message, ". Rename a column, or declare a starting value if none is meant");
        sheet_send_warning(sheet, DOUBT_NO_COLUMN);
    }
    free(missing.items);
    return message != NULL;
}

/* A heading that nearly names a local which has no column is more likely a slip than other data. */
static void warn_of_near_misses(Sheet *sheet, const Locals *locals, bool has_named_missing) {
    for (size_t cell = 0; cell < sheet->width && cell < MOST_COMPARED; cell++)
        for (size_t i = 0; !is_wanted(sheet, cell) && i < locals->count && i < MOST_COMPARED; i++) {
            const char *heading = row_cell(&sheet->header, cell);
            const char *name = locals->columns[i].name;
            if (sheet->has_column[i] || (has_named_missing && locals->needs[i] == NEED_CERTAIN))
                continue;
            if (is_slip_for(heading, name) ||
                (locals->needs[i] != NEED_NONE && elaborates(heading, name)))
                warn_of_heading(sheet, cell, "local", name);
        }
}

static bool bind_locals(UnitReader *reader, const Locals *locals, Buffer *problem) {
    Sheet *sheet = &reader->sheet;
    arena_free(&sheet->index.storage);
    sheet->index = column_index_build(locals->columns, locals->count);
    if (!reader->has_layout && !find_layout(sheet, problem))
        return false;
    reader->has_layout = true;
    if (!sheet->layout.header.text) {
        sheet_set_width(sheet, locals->count);
        for (size_t i = 0; i < locals->count; i++)
            sheet->columns[i].heading.column = i;
        return true;
    }
    if (!sheet_bind_by_name(sheet, problem))
        return false;
    for (size_t i = 0; i < reader->advised.count; i++)
        if (reader->advised.items[i] == locals->columns)
            return true;
    ARRAY_PUSH(reader->advised, locals->columns);
    warn_of_near_misses(sheet, locals, warn_of_missing_columns(sheet, locals));
    return true;
}

static void warn_of_empty_cell(Sheet *sheet, size_t cell, Need need) {
    /* Without a header, a short row is the way to leave out the locals that the model sets. */
    const bool is_left_out = !sheet->layout.header.text && cell >= sheet->at.row.starts.count;
    if (!sheet->is_footer && need >= (is_left_out ? NEED_CERTAIN : NEED_POSSIBLE))
        warn_of_row(sheet, DOUBT_EMPTY_CELL, cell,
                    "the cell is empty, so 0 is used, here and in any more like it; write the "
                    "value, or declare a starting value for the local if it may be left out");
}

static bool take_value(UnitReader *reader, size_t index, UnitField *field, Buffer *problem) {
    Sheet *sheet = &reader->sheet;
    const Cell *cell = &sheet->columns[index].cell;
    const Type type = wanted_at(sheet, index)->type;
    Value *value = &field->value;
    field->is_given = true;
    const Opcode conversion = cell->type == type  ? OP_MOVE
                              : type == TYPE_REAL ? OP_FLOAT
                                                  : conversion_to_integer(reader->dialect);
    if (!arithmetic_apply(conversion, cell->value, cell->value, value))
        return refuse_cell(sheet, index, problem, "is too large");
    if (type == TYPE_INTEGER && cell->type == TYPE_REAL && !sheet->is_footer &&
        fabs(cell->value.real - (double)value->integer) > 1e-9)
        warn_of_row(sheet, DOUBT_FRACTION, index,
                    "is read as %.0f, since the local is an integer; declare it real (with 'time "
                    "in' if it is a time), or round the column",
                    (double)value->integer);
    return true;
}

static void warn_of_no_rows(Sheet *sheet) {
    Buffer *message = sheet_begin_warning(sheet, DOUBT_NO_ROWS, 0, WHOLE_ROW);
    if (!message)
        return;
    buffer_printf(message, "the file has %s, so 'read' starts no transaction; is it the right one?",
                  sheet->layout.header.text ? "a header but no rows" : "no rows");
    sheet_send_warning(sheet, DOUBT_NO_ROWS);
}

RowOutcome unit_reader_read(UnitReader *reader, const Locals *locals, UnitField *fields,
                            Buffer *problem) {
    Sheet *sheet = &reader->sheet;
    if ((sheet->index.columns != locals->columns || !reader->has_layout) &&
        !bind_locals(reader, locals, problem))
        return ROW_BAD;
    const SheetStep step = sheet_next(sheet, problem);
    if (step == SHEET_END && sheet->row_count == 0)
        warn_of_no_rows(sheet);
    if (step != SHEET_ROW)
        return step == SHEET_END ? ROW_NONE_LEFT : ROW_BAD;
    memset(fields, 0, locals->count * sizeof *fields);
    for (size_t cell = 0; cell < sheet->width; cell++) {
        const size_t local = sheet->columns[cell].heading.column;
        if (local != NO_COLUMN && sheet->columns[cell].cell.kind == CELL_EMPTY)
            warn_of_empty_cell(sheet, cell, locals->needs[local]);
        else if (local != NO_COLUMN && !take_value(reader, cell, &fields[local], problem))
            return ROW_BAD;
    }
    return ROW_READ;
}
