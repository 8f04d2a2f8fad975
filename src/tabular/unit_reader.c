#include "sol/tabular/unit_reader.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "parts.h"
#include "sol/bytecode/arithmetic.h"
#include "sol/support/text.h"

/* Where one field of the sheet goes among the locals of a process. */
typedef struct {
    size_t field, local, slot;
} Link;

typedef struct {
    const Column *columns;
    ARRAY(Link) links;
    size_t slot_count;
} Binding;

struct UnitReader {
    Warner warner;
    Dialect dialect;
    size_t rows_read;        /* with those that are left out */
    ARRAY(Binding) bindings; /* of the processes that have read */
};

UnitReader *unit_reader_create(const Sheet *sheet, Dialect dialect, Listener listener) {
    UnitReader *reader = memory_allocate(1, sizeof *reader);
    reader->warner = (Warner){.sheet = sheet, .listener = listener};
    reader->dialect = dialect;
    reader->rows_read = sheet->ordering_field == NONE ? 0 : sheet->rows_before_zero;
    return reader;
}

/* The row that is read in this turn, from 0; one past the last row stays so. */
static size_t row_in_turn(const Sheet *sheet, size_t turn) {
    return turn < sheet->ordered_rows.count ? sheet->ordered_rows.items[turn] : turn;
}

/* Any row may decide which comes next in an ordered file, so all that is wrong with it is due. */
static bool reach_next_row(UnitReader *reader, Buffer *problem) {
    const Sheet *sheet = reader->warner.sheet;
    bool is_ordered = sheet->ordering_field != NONE;
    for (size_t i = 0; sheet->failure.length > 0 && i < sheet->source.column_count; i++)
        is_ordered |= sheet->source.columns[i].orders_rows;
    return reach_row(&reader->warner, is_ordered ? sheet->row_count : reader->rows_read, problem);
}

size_t unit_reader_row_number(const UnitReader *reader) {
    const Sheet *sheet = reader->warner.sheet;
    return line_of_row(sheet, row_in_turn(sheet, reader->rows_read - 1)).number;
}

void unit_reader_close(UnitReader *reader) {
    for (size_t i = 0; i < reader->bindings.count; i++)
        free(reader->bindings.items[i].links.items);
    free(reader->bindings.items);
    free(reader);
}

/* The element of the local that the field gives, from 0; or NONE. */
static size_t element_of(const Sheet *sheet, const Field *field, const Column *local) {
    const uint32_t *subscripts = field->target.subscripts;
    if (!text_same_name(column_of(sheet, field)->name, local->name))
        return NONE;
    if (field->place_in_run > 0)
        return field->place_in_run <= local->length ? field->place_in_run - 1 : NONE;
    if (field->target.subscript_count != local->dimensions || local->dimensions == 0)
        return field->target.subscript_count == local->dimensions ? 0 : NONE;
    const uint64_t width = local->dimensions == 2 ? local->width : 1;
    const uint64_t across = local->dimensions == 2 ? subscripts[1] : 1;
    const uint64_t element = (subscripts[0] - UINT64_C(1)) * width + across - 1;
    return subscripts[0] > 0 && across > 0 && across <= width && element < local->length
               ? (size_t)element
               : NONE;
}

/* An array may be longer than its columns, since the model need not read all of it. A heading that
 * nearly names a local which has no column is more likely a slip than other data. */
static void advise_on_header(Warner *warner, const Locals *locals, const bool *has_column) {
    const Sheet *sheet = warner->sheet;
    ARRAY(Column) missing = {0};
    for (size_t i = 0; i < locals->count; i++) {
        if (!has_column[i] && locals->needs[i] == NEED_CERTAIN)
            ARRAY_PUSH(missing, locals->columns[i]);
        for (size_t cell = 0; !has_column[i] && locals->needs[i] != NEED_CERTAIN &&
                              cell < sheet->width && cell < MOST_COMPARED;
             cell++)
            if (!field_at(sheet, cell) &&
                is_near_miss(row_cell(&sheet->header, cell), locals->columns[i].name,
                             locals->needs[i] != NEED_NONE))
                warn_of_heading(warner, cell, "local", locals->columns[i].name);
    }
    Buffer text = {0};
    add_column_names(&text, missing.items, missing.count);
    buffer_add_text(&text,
                    ", which the model reads and nothing else sets, so 0 is used; the file has ");
    sheet_add_headings(sheet, &text);
    if (missing.count > 0)
        warn_once(warner, WARNING_NO_COLUMN, sheet->header_line, NONE,
                  "there is no column for %s. Choose one with --column '%s=HEADING', or declare a "
                  "starting value if none is meant",
                  buffer_text(&text), missing.items[0].name);
    buffer_free(&text);
    free(missing.items);
}

static const Binding *binding_of(UnitReader *reader, const Locals *locals) {
    const Sheet *sheet = reader->warner.sheet;
    for (size_t i = 0; i < reader->bindings.count; i++)
        if (reader->bindings.items[i].columns == locals->columns)
            return &reader->bindings.items[i];
    Binding binding = {.columns = locals->columns};
    bool *has_column = memory_allocate(locals->count, sizeof *has_column);
    for (size_t local = 0; local < locals->count; local++) {
        const Column *column = &locals->columns[local];
        const size_t first = binding.slot_count;
        binding.slot_count += column->dimensions > 0 ? column->length : 1;
        for (size_t slot = first; !sheet->header_line.text && slot < binding.slot_count; slot++)
            ARRAY_PUSH(binding.links, ((Link){slot, local, slot}));
        for (size_t i = 0; sheet->header_line.text && i < sheet->fields.count; i++) {
            const size_t element = element_of(sheet, &sheet->fields.items[i], column);
            has_column[local] |= element != NONE;
            if (element != NONE)
                ARRAY_PUSH(binding.links, ((Link){i, local, first + element}));
        }
    }
    if (sheet->header_line.text)
        advise_on_header(&reader->warner, locals, has_column);
    free(has_column);
    ARRAY_PUSH(reader->bindings, binding);
    return &reader->bindings.items[reader->bindings.count - 1];
}

static void warn_of_empty_cell(Warner *warner, size_t row, size_t field, Need need) {
    const Sheet *sheet = warner->sheet;
    const size_t stored = cells_in_row(sheet, row);
    const size_t cell = sheet->header_line.text ? sheet->fields.items[field].cell : field;
    /* Without a header, a short row is the way to leave out the locals that the model sets. */
    if (stored > 0 &&
        need >= (!sheet->header_line.text && field >= stored ? NEED_CERTAIN : NEED_POSSIBLE))
        warn_once(
            warner, WARNING_EMPTY_CELL, line_of_row(sheet, row), cell,
            "the cell is empty, so 0 is used, here and in any more like it; write the value, or "
            "declare a starting value for the local if it may be left out");
}

static bool take_value(UnitReader *reader, size_t row, size_t field, Type type, Value *value,
                       Buffer *problem) {
    const Sheet *sheet = reader->warner.sheet;
    const Cell cell = cell_at(sheet, row, field);
    if (!cell_is_number(cell))
        return refuse_cell(sheet, row, field, problem);
    *value = type == TYPE_REAL ? (Value){.real = cell_real(cell)} : cell.value;
    if (type == TYPE_REAL || cell.kind == CELL_INTEGER)
        return true;
    if (!arithmetic_apply(conversion_to_integer(reader->dialect), cell.value, cell.value, value))
        return refuse(sheet, line_of_row(sheet, row), sheet->fields.items[field].cell, problem,
                      "is too large");
    if (fabs(cell.value.real - (double)value->integer) > 1e-9)
        warn_once(
            &reader->warner, WARNING_FRACTION, line_of_row(sheet, row),
            sheet->fields.items[field].cell,
            "is read as %.0f, since the local is an integer; declare it real (with 'time in' if "
            "it is a time), or round the column",
            (double)value->integer);
    return true;
}

RowOutcome unit_reader_next_moment(UnitReader *reader, Value *moment, Buffer *problem) {
    const Sheet *sheet = reader->warner.sheet;
    const size_t field = sheet->ordering_field;
    if (!reach_next_row(reader, problem))
        return ROW_BAD;
    if (field == NONE || reader->rows_read == sheet->row_count)
        return ROW_NONE_LEFT;
    return take_value(reader, row_in_turn(sheet, reader->rows_read), field,
                      column_of(sheet, &sheet->fields.items[field])->type, moment, problem)
               ? ROW_READ
               : ROW_BAD;
}

RowOutcome unit_reader_read(UnitReader *reader, const Locals *locals, UnitField *fields,
                            Buffer *problem) {
    const Sheet *sheet = reader->warner.sheet;
    const size_t row = row_in_turn(sheet, reader->rows_read);
    if (!reach_next_row(reader, problem))
        return ROW_BAD;
    const Binding *binding = binding_of(reader, locals);
    if (sheet->row_count == 0)
        warn_once(&reader->warner, WARNING_NO_ROWS, (Line){0}, NONE,
                  "the file has %s, so 'read' starts no transaction; is it the right one?",
                  sheet->header_line.text ? "a header but no rows" : "no rows");
    if (row == sheet->row_count)
        return ROW_NONE_LEFT;
    reader->rows_read++;
    memset(fields, 0, binding->slot_count * sizeof *fields);
    for (const Link *link = binding->links.items;
         link && link < binding->links.items + binding->links.count; link++) {
        UnitField *field = &fields[link->slot];
        field->is_given = cell_at(sheet, row, link->field).kind != CELL_EMPTY;
        if (!field->is_given)
            warn_of_empty_cell(&reader->warner, row, link->field, locals->needs[link->local]);
        else if (!take_value(reader, row, link->field, locals->columns[link->local].type,
                             &field->value, problem))
            return ROW_BAD;
    }
    for (size_t extra = binding->slot_count;
         !sheet->header_line.text && extra < sheet->fields.count; extra++)
        if (cell_at(sheet, row, extra).kind != CELL_EMPTY) {
            refuse(sheet, line_of_row(sheet, row), extra, problem,
                   "is one value more than the locals and PRIORITY");
            return ROW_BAD;
        }
    return ROW_READ;
}

bool check_unit_rows(const Sheet *sheet, Listener listener, Buffer *problem) {
    Warner warner = {.sheet = sheet, .listener = listener};
    for (size_t row = 0; row < sheet->row_count; row++) {
        if (!reach_row(&warner, row, problem))
            return false;
        for (size_t i = 0; i < cells_in_row(sheet, row); i++)
            if (cell_at(sheet, row, i).kind >= CELL_TEXT)
                return refuse_cell(sheet, row, i, problem);
    }
    return reach_row(&warner, sheet->row_count, problem);
}
