#include "sol/tabular/data_reader.h"

#include <stdlib.h>

#include "parts.h"
#include "sol/support/bounds.h"

/* A spreadsheet saves an empty cell of a single column as an empty row. */
static void warn_of_gap(Warner *warner, size_t row) {
    const Sheet *sheet = warner->sheet;
    if (sheet->width == 1 && row > 0 && is_blank_row(line_after(line_of_row(sheet, row - 1).text)))
        warn_once(
            warner, WARNING_EMPTY_CELL, line_of_row(sheet, row), 0,
            "follows an empty row, and takes its place in the array; fill that row in, or delete "
            "it");
}

/* Reads the `width` fields of one parameter. A column under its name may end early. */
static bool read_array(Warner *warner, const size_t *fields, size_t width, DataArray *array,
                       Arena *storage, Buffer *problem) {
    const Sheet *sheet = warner->sheet;
    const Field *first = &sheet->fields.items[fields[0]];
    const Column *parameter = column_of(sheet, first);
    size_t rows = sheet->row_count;
    while (first->place_in_run == 0 && rows > 0 &&
           cell_at(sheet, rows - 1, fields[0]).kind == CELL_EMPTY)
        rows--;
    if (rows == 0)
        return refuse(sheet, sheet->header_line, first->cell, problem, "has no values under it");
    if (parameter->dimensions == 1 && rows > 1 && width > 1)
        return refuse(sheet, line_of_row(sheet, 1), NONE, problem,
                      "%s has one dimension, but the file has several rows of %zu values: choose a "
                      "column with --column '%s=HEADING', or if the rows are one number each, say "
                      "--separator none",
                      parameter->name, width, parameter->name);
    if (rows > MAX_ARRAY_ELEMENTS / width)
        return refuse(sheet, (Line){0}, NONE, problem,
                      "%s has more than the %d values that an array can hold", parameter->name,
                      MAX_ARRAY_ELEMENTS);
    *array = (DataArray){arena_allocate(storage, rows * width, sizeof(Value)),
                         parameter->dimensions == 2 ? rows : rows * width,
                         parameter->dimensions == 2 ? width : 0};
    for (size_t i = 0; i < rows * width; i++) {
        if (first->place_in_run == 0 && cell_at(sheet, i, fields[0]).kind == CELL_EMPTY)
            return refuse(sheet, line_of_row(sheet, i), first->cell, problem,
                          "the cell is empty, but more values follow; write its value, even a 0");
        if (!exact_value(sheet, i / width, fields[i % width], &array->values[i], problem))
            return false;
        warn_of_gap(warner, i / width);
    }
    return arrange_by_members(sheet, fields, width, array, problem);
}

static bool check_header(Warner *warner, Buffer *problem) {
    const Sheet *sheet = warner->sheet;
    bool has_array = false;
    for (size_t i = 0; i < sheet->fields.count; i++) {
        const Field *field = &sheet->fields.items[i];
        const Column *parameter = column_of(sheet, field);
        if (parameter->dimensions == 2 && field->place_in_run == 0)
            return refuse(
                sheet, sheet->header_line, field->cell, problem,
                "has two dimensions, so it needs a file of its own, as --data %s=FILE, or "
                "a run of columns, as --column %s=FIRST..LAST",
                parameter->name, parameter->name);
        if (field->target.subscript_count > 0)
            return refuse(sheet, sheet->header_line, field->cell, problem,
                          "is one element: put all the values in a column named %s",
                          parameter->name);
        has_array |= parameter->dimensions > 0;
    }
    if (!has_array)
        return refuse(sheet, sheet->header_line,
                      sheet->fields.count > 0 ? sheet->fields.items[0].cell : NONE, problem,
                      "is no array parameter, so the file sets nothing: for a single number, use "
                      "--set or --scenarios");
    for (size_t i = 0; i < sheet->fields.count; i++)
        if (column_of(sheet, &sheet->fields.items[i])->dimensions == 0)
            warn_of_heading(warner, sheet->fields.items[i].cell,
                            "array, but a parameter that --set can change,", NULL);
    return true;
}

bool read_data(const Sheet *sheet, Listener listener, DataArray *arrays, Arena *storage,
               Buffer *problem) {
    Warner warner = {.sheet = sheet, .listener = listener};
    if (!reach_row(&warner, sheet->row_count, problem))
        return false;
    if (sheet->is_body && sheet->fields.count == 0)
        return refuse(sheet, (Line){0}, NONE, problem, "the file has no values for %s",
                      sheet->source.columns->name);
    bool is_read = check_header(&warner, problem);
    size_t *fields = memory_allocate(sheet->fields.count, sizeof *fields);
    for (size_t column = 0; is_read && column < sheet->source.column_count; column++) {
        const Column *parameter = &sheet->source.columns[column];
        size_t width = 0;
        arrays[column] = (DataArray){0};
        for (size_t i = 0; parameter->dimensions > 0 && i < sheet->fields.count; i++)
            if (sheet->fields.items[i].target.column == column)
                fields[width++] = i;
        is_read =
            width == 0 || read_array(&warner, fields, width, &arrays[column], storage, problem);
        for (size_t cell = 0; width == 0 && parameter->dimensions == 1 && cell < sheet->width &&
                              cell < MOST_COMPARED;
             cell++)
            if (!field_at(sheet, cell) &&
                is_near_miss(row_cell(&sheet->header, cell), parameter->name, true))
                warn_of_heading(&warner, cell, "array parameter", parameter->name);
    }
    free(fields);
    return is_read;
}
