#include "sol/tabular/scenario_reader.h"

#include <stdlib.h>
#include <string.h>

#include "sheet.h"
#include "sol/support/text.h"

typedef struct {
    Sheet sheet;
    size_t parameter_count;
    size_t name_cell; /* or NO_COLUMN */
    ScenarioTable *table;
    Arena *storage;
    Buffer *problem;
} Reading;

static bool holds_values(Sheet *sheet, size_t cell) {
    Cursor cursor = sheet_first_row(sheet);
    size_t values = 0;
    size_t texts = 0;
    while (sheet_advance(sheet, &cursor)) {
        const char *text = row_cell(&cursor.row, cell);
        values += cell_is_value(text);
        texts += !cell_is_value(text) && *text != '\0';
    }
    row_free(&cursor.row);
    return values > texts;
}

/* A misspelt parameter would make scenarios that differ in nothing. Notes do no harm, and nor do
 * the row numbers that R and pandas write under an empty heading. */
static bool check_strange_heading(Reading *reading, size_t cell) {
    Sheet *sheet = &reading->sheet;
    NearestName nearest = {.wanted = row_cell(&sheet->header, cell)};
    if (*nearest.wanted == '\0' && cell == 0)
        return true;
    for (size_t i = 0; i < sheet->index.count; i++)
        if (!sheet->has_column[i])
            nearest_name_consider(&nearest, sheet->index.columns[i].name);
    if (!holds_values(sheet, cell)) {
        if (*nearest.wanted != '\0')
            warn_of_heading(sheet, cell, "parameter",
                            nearest.best || reading->name_cell != NO_COLUMN ? nearest.best
                                                                            : "name");
        return true;
    }
    refuse_heading(sheet, cell, reading->problem, "%s; ",
                   *nearest.wanted != '\0' ? "is not a parameter" : "these values have no heading");
    if (nearest.best) {
        buffer_printf(reading->problem, "did you mean '%s'?", nearest.best);
    } else {
        buffer_add_text(reading->problem, "delete the column, or call it 'name' or one of ");
        add_column_names(reading->problem, sheet->index.columns, reading->parameter_count);
    }
    return false;
}

static bool add_column(Reading *reading, size_t cell) {
    const Sheet *sheet = &reading->sheet;
    const Heading *heading = &sheet->columns[cell].heading;
    const Column *parameter = wanted_at(sheet, cell);
    const ScenarioColumn column = {heading->column, heading->subscripts[0], heading->subscripts[1]};
    ScenarioTable *table = reading->table;
    if (heading->subscript_count != parameter->dimensions)
        return refuse_heading(sheet, cell, reading->problem,
                              "must name one element of the array, as %s[%s] does", parameter->name,
                              parameter->dimensions == 1 ? "1" : "1,1");
    for (unsigned i = 0; i < heading->subscript_count; i++)
        if (heading->subscripts[i] == 0)
            return refuse_heading(sheet, cell, reading->problem,
                                  "names no element: subscripts start at 1");
    for (size_t i = 0; i < table->column_count; i++)
        if (table->columns[i].parameter == column.parameter &&
            table->columns[i].row == column.row && table->columns[i].column == column.column)
            return refuse_heading(sheet, cell, reading->problem,
                                  "is in the header twice; delete one of the columns");
    table->columns[table->column_count++] = column;
    return true;
}

static bool read_columns(Reading *reading) {
    Sheet *sheet = &reading->sheet;
    for (size_t cell = 0; cell < sheet->width; cell++)
        if (sheet->columns[cell].heading.column == reading->parameter_count) {
            reading->name_cell = cell;
            sheet->columns[cell].heading.column = NO_COLUMN;
        }
    reading->table->columns =
        arena_allocate(reading->storage, sheet->width, sizeof(ScenarioColumn));
    for (size_t cell = 0; cell < sheet->width; cell++)
        if (cell != reading->name_cell &&
            !(is_wanted(sheet, cell) ? add_column(reading, cell)
                                     : check_strange_heading(reading, cell)))
            return false;
    return reading->table->column_count > 0 ||
           refuse_heading(sheet, WHOLE_ROW, reading->problem,
                          "no column is named after a parameter, so the scenarios set nothing");
}

static bool read_scenario(Reading *reading, ScenarioRow *row) {
    const Sheet *sheet = &reading->sheet;
    const char *name = row_cell(&sheet->at.row, reading->name_cell);
    *row = (ScenarioRow){
        .line = sheet->at.line,
        .values = arena_allocate(reading->storage, reading->table->column_count, sizeof(Value))};
    if (reading->name_cell != NO_COLUMN && *name == '\0')
        return refuse_cell(sheet, reading->name_cell, reading->problem,
                           "the scenario has no name; give it one, or delete the column");
    if (reading->name_cell != NO_COLUMN)
        row->name = arena_copy_text(reading->storage, name, strlen(name));
    for (size_t cell = 0, column = 0; cell < sheet->width; cell++)
        if (is_wanted(sheet, cell) &&
            !sheet_exact_value(sheet, cell, &row->values[column++], reading->problem))
            return false;
    return true;
}

static int compare_names(const void *first, const void *second) {
    const ScenarioRow *a = first;
    const ScenarioRow *b = second;
    const int order = strcmp(a->name, b->name);
    return order != 0 ? order : (a->line > b->line) - (a->line < b->line);
}

/* Sorts the rows. */
static bool check_names_differ(const Reading *reading, ScenarioRow *rows, size_t count) {
    qsort(rows, count, sizeof *rows, compare_names);
    for (size_t i = 1; i < count; i++)
        if (strcmp(rows[i - 1].name, rows[i].name) == 0) {
            sheet_add_place(&reading->sheet, rows[i].line, reading->name_cell, reading->problem);
            add_quoted_cell(reading->problem, rows[i].name);
            buffer_printf(reading->problem, " is also the name in row %zu; rename one of them",
                          rows[i - 1].line);
            return false;
        }
    return true;
}

static bool read_rows(Reading *reading) {
    ARRAY(ScenarioRow) rows = {0};
    ScenarioRow row;
    SheetStep step;
    while ((step = sheet_next(&reading->sheet, reading->problem)) == SHEET_ROW &&
           read_scenario(reading, &row))
        ARRAY_PUSH(rows, row);
    bool is_sound = step == SHEET_END;
    if (is_sound && rows.count == 0) {
        is_sound = refuse_heading(&reading->sheet, WHOLE_ROW, reading->problem,
                                  "the header has no scenarios under it; write a row for each");
    } else if (is_sound) {
        reading->table->row_count = rows.count;
        reading->table->rows = arena_allocate(reading->storage, rows.count, sizeof row);
        memcpy(reading->table->rows, rows.items, rows.count * sizeof row);
        is_sound =
            reading->name_cell == NO_COLUMN || check_names_differ(reading, rows.items, rows.count);
    }
    free(rows.items);
    return is_sound;
}

bool read_scenarios(const TableFile *file, const Column *parameters, size_t count,
                    ScenarioTable *table, Arena *storage, Buffer *problem) {
    Reading reading = {.parameter_count = count,
                       .name_cell = NO_COLUMN,
                       .table = table,
                       .storage = storage,
                       .problem = problem};
    Column *wanted = arena_allocate(storage, count + 1, sizeof *wanted);
    bool is_name_taken = false;
    for (size_t i = 0; i < count; i++) {
        wanted[i] = parameters[i];
        is_name_taken |= text_same_name(parameters[i].name, "name");
    }
    wanted[count] = (Column){.name = "name"};
    *table = (ScenarioTable){0};
    sheet_open(&reading.sheet, file, wanted, is_name_taken ? count : count + 1);
    const bool is_read = sheet_find_columns(&reading.sheet, "a parameter", problem) &&
                         read_columns(&reading) && read_rows(&reading);
    if (table->column_count == 0 && !reading.sheet.layout.header.text) {
        buffer_add_text(problem, count > 0 ? "; the model has " : "; the model has none");
        add_column_names(problem, parameters, count);
    }
    sheet_close(&reading.sheet);
    return is_read;
}
