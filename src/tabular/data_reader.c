#include "sol/tabular/data_reader.h"

#include <stdlib.h>

#include "sheet.h"
#include "sol/support/bounds.h"

enum { MOST_COMPARED = 100 };

typedef struct {
    ARRAY(Value) values;
    size_t empty_line; /* of the first empty cell, which must be the end of the column */
} Gathered;

static bool gather(const Sheet *sheet, size_t cell, Gathered *gathered, Buffer *problem) {
    Value value;
    if (gathered->values.count == MAX_ARRAY_ELEMENTS)
        return refuse_cell(sheet, cell, problem, "is one more than the %d that an array can hold",
                           MAX_ARRAY_ELEMENTS);
    if (!sheet_exact_value(sheet, cell, &value, problem))
        return false;
    ARRAY_PUSH(gathered->values, value);
    return true;
}

static DataArray keep(const Gathered *gathered, size_t columns, Arena *storage) {
    const size_t count = gathered->values.count;
    Value *values = arena_allocate(storage, count, sizeof *values);
    for (size_t i = 0; i < count; i++)
        values[i] = gathered->values.items[i];
    return (DataArray){values, columns > 0 ? count / columns : count, columns};
}

/* A spreadsheet saves an empty cell of a single column as an empty row. */
static void warn_of_gap(Sheet *sheet) {
    if (sheet->width == 1 && sheet->at.follows_gap && sheet->row_count > 1 && !sheet->is_footer)
        warn_of_row(sheet, DOUBT_EMPTY_CELL, 0,
                    "follows an empty row, and takes its place in the array; fill that row in, or "
                    "delete it");
}

static bool gather_row(Sheet *sheet, Gathered *columns, Buffer *problem) {
    warn_of_gap(sheet);
    for (size_t cell = 0; cell < sheet->width; cell++) {
        Gathered *column = &columns[cell];
        if (!is_wanted(sheet, cell))
            continue;
        if (sheet->columns[cell].cell.kind == CELL_EMPTY) {
            column->empty_line = column->empty_line > 0 ? column->empty_line : sheet->at.line;
        } else if (column->empty_line > 0) {
            sheet_add_place(sheet, column->empty_line, cell, problem);
            buffer_printf(problem,
                          "the cell is empty, but the column goes on in row %zu; write its "
                          "value, even a 0",
                          sheet->at.line);
            return false;
        } else if (!gather(sheet, cell, column, problem)) {
            return false;
        }
    }
    return true;
}

static bool gather_columns(Sheet *sheet, DataArray *arrays, Arena *storage, Buffer *problem) {
    Gathered *columns = memory_allocate(sheet->width, sizeof *columns);
    SheetStep step;
    sheet->may_have_totals = sheet->rows_may_be_short = true;
    do
        step = sheet_next(sheet, problem);
    while (step == SHEET_ROW && gather_row(sheet, columns, problem));
    bool is_sound = step == SHEET_END;
    for (size_t cell = 0; cell < sheet->width; cell++) {
        if (is_sound && is_wanted(sheet, cell) && columns[cell].values.count == 0)
            is_sound = refuse_heading(sheet, cell, problem, "has no values under it");
        if (is_sound && is_wanted(sheet, cell))
            arrays[sheet->columns[cell].heading.column] = keep(&columns[cell], 0, storage);
        free(columns[cell].values.items);
    }
    free(columns);
    return is_sound;
}

static void warn_of_near_miss(Sheet *sheet, size_t cell) {
    const char *heading = row_cell(&sheet->header, cell);
    for (size_t i = 0; i < sheet->index.count && cell < MOST_COMPARED; i++) {
        const Column *parameter = &sheet->index.columns[i];
        if (parameter->dimensions == 1 && !sheet->has_column[i] &&
            (is_slip_for(heading, parameter->name) || elaborates(heading, parameter->name)))
            warn_of_heading(sheet, cell, "array parameter", parameter->name);
    }
}

/* Leaves only the columns that are whole arrays of one dimension wanted. */
static bool choose_columns(Sheet *sheet, Buffer *problem) {
    size_t chosen = 0;
    size_t scalar = NO_COLUMN;
    for (size_t cell = 0; cell < sheet->width; cell++) {
        if (!is_wanted(sheet, cell))
            continue;
        const Column *parameter = wanted_at(sheet, cell);
        if (parameter->dimensions == 2)
            return refuse_heading(
                sheet, cell, problem,
                "has two dimensions, so it needs a file of its own: --data %s=FILE",
                parameter->name);
        if (sheet->columns[cell].heading.subscript_count > 0)
            return refuse_heading(sheet, cell, problem,
                                  "is one element: put all the values in a column named %s",
                                  parameter->name);
        chosen += parameter->dimensions == 1;
        scalar = parameter->dimensions == 0 && scalar == NO_COLUMN ? cell : scalar;
    }
    if (chosen == 0)
        return refuse_heading(sheet, scalar, problem,
                              "is a single number, not an array, so the file sets nothing: use "
                              "--set or --scenarios");
    for (size_t cell = 0; cell < sheet->width; cell++)
        if (!is_wanted(sheet, cell)) {
            warn_of_near_miss(sheet, cell);
        } else if (wanted_at(sheet, cell)->dimensions == 0) {
            warn_of_heading(sheet, cell, "array, but a parameter that --set can change,", NULL);
            sheet->columns[cell].heading.column = NO_COLUMN;
        }
    return true;
}

static void add_arrays(const Column *parameters, size_t count, Buffer *problem) {
    ARRAY(Column) arrays = {0};
    for (size_t i = 0; i < count; i++)
        if (parameters[i].dimensions > 0)
            ARRAY_PUSH(arrays, parameters[i]);
    buffer_add_text(problem, arrays.count > 0 ? "; the model has " : "; the model has none");
    add_column_names(problem, arrays.items, arrays.count);
    if (arrays.count > 0)
        buffer_printf(problem, ". To take all of a file whatever its header, write --data %s=FILE",
                      arrays.items[0].name);
    free(arrays.items);
}

bool read_data_columns(const TableFile *file, const Column *parameters, size_t count,
                       DataArray *arrays, Arena *storage, Buffer *problem) {
    Sheet sheet;
    for (size_t i = 0; i < count; i++)
        arrays[i] = (DataArray){0};
    sheet_open(&sheet, file, parameters, count);
    const bool is_read = sheet_find_columns(&sheet, "an array parameter", problem) &&
                         choose_columns(&sheet, problem) &&
                         gather_columns(&sheet, arrays, storage, problem);
    if (!sheet.layout.header.text)
        add_arrays(parameters, count, problem);
    sheet_close(&sheet);
    return is_read;
}

/* Whether a header, and not the label of a row of values, names the parameter. */
static bool has_named_column(Sheet *sheet) {
    if (!find_header(sheet->file.text, &sheet->index, &sheet->layout))
        return false;
    Row row = {0};
    size_t named = 0;
    bool has_value = false;
    row_split(&row, sheet->layout.header.text, sheet->layout.separator);
    for (size_t cell = 0; cell < row.starts.count; cell++) {
        const Heading heading = column_index_find(&sheet->index, row_cell(&row, cell));
        named += heading.column != NO_COLUMN && heading.subscript_count == 0;
        has_value |= cell_is_value(row_cell(&row, cell));
    }
    /* Above a row of several values, a lone name is a title. */
    const bool is_title = row.starts.count == 1 && is_one_wide_row(sheet->layout.rows.text);
    row_free(&row);
    return named == 1 && !has_value && !is_title;
}

/* Wants every column but those of labels and notes, and returns how many that is. In a lone row,
 * text is more likely a broken value. */
static size_t bind_body(Sheet *sheet, const Body *body) {
    enum { HAS_TEXT = 1, HAS_VALUE = 2 };
    ARRAY(unsigned) contents = {0};
    Cursor cursor = sheet_first_row(sheet);
    size_t rows = 0;
    for (; sheet_advance(sheet, &cursor); rows++)
        for (size_t cell = 0; cell < cursor.row.starts.count; cell++) {
            const char *text = row_cell(&cursor.row, cell);
            if (cell == contents.count)
                ARRAY_PUSH(contents, 0);
            if (*text != '\0' && !(contents.items[cell] & HAS_VALUE))
                contents.items[cell] |= cell_is_value(text)   ? HAS_VALUE
                                        : cure_for_text(text) ? 0
                                                              : HAS_TEXT;
        }
    size_t width = body->width < contents.count ? body->width : contents.count;
    size_t wanted = 0;
    while (width < contents.count && contents.items[width] == HAS_TEXT)
        width++;
    sheet_set_width(sheet, width);
    for (size_t cell = body->has_labels; cell < width; cell++)
        if (contents.items[cell] != HAS_TEXT || rows == 1) {
            sheet->columns[cell].heading.column = 0;
            wanted++;
        }
    row_free(&cursor.row);
    free(contents.items);
    return wanted;
}

static bool gather_body(Sheet *sheet, size_t columns, Gathered *body, Buffer *problem) {
    const Column *parameter = sheet->index.columns;
    SheetStep step;
    while ((step = sheet_next(sheet, problem)) == SHEET_ROW) {
        if (parameter->dimensions == 1 && sheet->row_count > 1 && columns > 1) {
            sheet_add_place(sheet, sheet->at.line, WHOLE_ROW, problem);
            buffer_printf(problem,
                          "%s has one dimension, but the file has several rows of %zu values: keep "
                          "one row or one column, or name a column %s",
                          parameter->name, columns, parameter->name);
            return false;
        }
        warn_of_gap(sheet);
        for (size_t cell = 0; cell < sheet->width; cell++)
            if (is_wanted(sheet, cell) && !gather(sheet, cell, body, problem))
                return false;
    }
    if (step == SHEET_END && body->values.count == 0) {
        sheet_add_place(sheet, 0, WHOLE_ROW, problem);
        buffer_printf(problem, "the file has no values for %s", parameter->name);
    }
    return step == SHEET_END && body->values.count > 0;
}

bool read_data_body(const TableFile *file, const Column *parameter, DataArray *array,
                    Arena *storage, Buffer *problem) {
    Sheet sheet;
    Gathered gathered = {0};
    bool is_read;
    *array = (DataArray){0};
    sheet_open(&sheet, file, parameter, 1);
    if (parameter->dimensions == 1 && has_named_column(&sheet)) {
        is_read = sheet_bind_by_name(&sheet, problem) && choose_columns(&sheet, problem) &&
                  gather_columns(&sheet, array, storage, problem);
    } else {
        const Body body = find_body(file->text, parameter->dimensions);
        sheet.layout = (Layout){.separator = body.separator, .rows = body.rows};
        sheet.too_many = "is one value more than the first row has";
        sheet.may_have_totals = sheet.rows_may_be_short = true;
        const size_t columns = bind_body(&sheet, &body);
        is_read = gather_body(&sheet, columns, &gathered, problem);
        if (is_read)
            *array = keep(&gathered, parameter->dimensions == 2 ? columns : 0, storage);
    }
    free(gathered.values.items);
    sheet_close(&sheet);
    return is_read;
}
