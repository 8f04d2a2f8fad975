#include "sol/tabular/scenario_reader.h"

#include <stdlib.h>
#include <string.h>

#include "parts.h"
#include "sol/support/text.h"

/* Percentages may be notes, such as how much a scenario saves. */
static bool holds_values(const Sheet *sheet, size_t cell, Row *cells) {
    size_t values = 0;
    size_t filled = 0;
    for (size_t row = 0; row < sheet->row_count; row++) {
        row_split(cells, line_of_row(sheet, row).text, sheet->separator);
        values += cell_is_value(row_cell(cells, cell)) && !strchr(row_cell(cells, cell), '%');
        filled += *row_cell(cells, cell) != '\0';
    }
    return 2 * values > filled;
}

/* A misspelt parameter would make scenarios that differ in nothing. Notes do no harm, and nor do
 * the row numbers that R and pandas write under an empty heading. */
static bool check_unmatched_heading(Warner *warner, size_t cell, Row *cells, Buffer *problem) {
    const Sheet *sheet = warner->sheet;
    NearestName nearest = {.wanted = row_cell(&sheet->header, cell)};
    bool is_joined = false;
    for (size_t i = 0; i < sheet->fields.count; i++)
        is_joined |= sheet->fields.items[i].time_cell == cell;
    if (is_joined || (*nearest.wanted == '\0' && cell == 0))
        return true;
    for (size_t i = 0; i < sheet->column_count; i++)
        nearest_name_consider(&nearest, sheet->source.columns[i].name);
    if (!holds_values(sheet, cell, cells)) {
        if (*nearest.wanted != '\0')
            warn_of_heading(warner, cell, "parameter",
                            nearest.best || sheet->name_cell != NONE ? nearest.best : "name");
        return true;
    }
    refuse(sheet, sheet->header_line, cell, problem, "%s; ",
           *nearest.wanted != '\0' ? "is not a parameter" : "these values have no heading");
    if (nearest.best) {
        buffer_printf(problem, "did you mean '%s'?", nearest.best);
    } else {
        buffer_add_text(problem, "delete the column, or call it 'name' or one of ");
        add_column_names(problem, sheet->source.columns, sheet->source.column_count);
    }
    return false;
}

static bool read_columns(Warner *warner, ScenarioColumn *columns, Row *cells, Buffer *problem) {
    const Sheet *sheet = warner->sheet;
    for (size_t i = 0; i < sheet->fields.count; i++) {
        const Field *field = &sheet->fields.items[i];
        const Column *parameter = column_of(sheet, field);
        const bool is_run = field->place_in_run > 0 && parameter->dimensions == 1;
        columns[i] = (ScenarioColumn){field->target.column,
                                      is_run ? field->place_in_run : field->target.subscripts[0],
                                      field->target.subscripts[1]};
        if (!is_run && field->target.subscript_count != parameter->dimensions)
            return refuse(sheet, sheet->header_line, field->cell, problem,
                          "must name one element of the array, as %s[%s] does", parameter->name,
                          parameter->dimensions == 1 ? "1" : "1,1");
        if ((parameter->dimensions > 0 && columns[i].row == 0) ||
            (parameter->dimensions > 1 && columns[i].column == 0))
            return refuse(sheet, sheet->header_line, field->cell, problem,
                          "names no element: subscripts start at 1");
    }
    for (size_t cell = 0; cell < sheet->width; cell++)
        if (cell != sheet->name_cell && !field_at(sheet, cell) &&
            !check_unmatched_heading(warner, cell, cells, problem))
            return false;
    if (sheet->fields.count == 0)
        return refuse(sheet, sheet->header_line, NONE, problem,
                      "no column is named after a parameter, so the scenarios set nothing");
    return sheet->row_count > 0 ||
           refuse(sheet, sheet->header_line, NONE, problem,
                  "the header has no scenarios under it; write a row for each");
}

static bool read_scenario(const Sheet *sheet, size_t row, ScenarioRow *scenario, Row *cells,
                          Arena *storage, Buffer *problem) {
    const Line line = line_of_row(sheet, row);
    row_split(cells, line.text, sheet->separator);
    const char *name = row_cell(cells, sheet->name_cell);
    if (sheet->name_cell != NONE && *name == '\0')
        return refuse(sheet, line, sheet->name_cell, problem,
                      "the scenario has no name; give it one, or delete the column");
    *scenario = (ScenarioRow){
        sheet->name_cell != NONE ? arena_copy_text(storage, name, strlen(name)) : NULL, line.number,
        arena_allocate(storage, sheet->fields.count, sizeof(Value)),
        arena_allocate(storage, sheet->fields.count, sizeof(const char *))};
    for (size_t i = 0; i < sheet->fields.count; i++) {
        const char *text = row_cell(cells, sheet->fields.items[i].cell);
        if (column_of(sheet, &sheet->fields.items[i])->is_text)
            scenario->texts[i] = arena_copy_text(storage, text, strlen(text));
        else if (!exact_value(sheet, row, i, &scenario->values[i], problem))
            return false;
    }
    return true;
}

static int compare_names(const void *first, const void *second) {
    const ScenarioRow *a = first;
    const ScenarioRow *b = second;
    const int order = strcmp(a->name, b->name);
    return order != 0 ? order : (a->line > b->line) - (a->line < b->line);
}

static bool check_names_differ(const Sheet *sheet, const ScenarioTable *table, Arena *storage,
                               Buffer *problem) {
    ScenarioRow *rows = arena_allocate(storage, table->row_count, sizeof *rows);
    memcpy(rows, table->rows, table->row_count * sizeof *rows);
    qsort(rows, table->row_count, sizeof *rows, compare_names);
    for (size_t i = 1; i < table->row_count; i++)
        if (strcmp(rows[i - 1].name, rows[i].name) == 0) {
            refuse(sheet, (Line){NULL, rows[i].line}, sheet->name_cell, problem, "%s", "");
            add_quoted_cell(problem, rows[i].name);
            buffer_printf(problem, " is also the name in row %zu; rename one of them",
                          rows[i - 1].line);
            return false;
        }
    return true;
}

bool read_scenarios(const Sheet *sheet, Listener listener, ScenarioTable *table, Arena *storage,
                    Buffer *problem) {
    Warner warner = {.sheet = sheet, .listener = listener};
    Row cells = {0};
    *table = (ScenarioTable){arena_allocate(storage, sheet->fields.count, sizeof(ScenarioColumn)),
                             arena_allocate(storage, sheet->row_count, sizeof(ScenarioRow)),
                             sheet->fields.count, sheet->row_count};
    bool is_read = reach_row(&warner, sheet->row_count, problem) &&
                   read_columns(&warner, table->columns, &cells, problem);
    for (size_t row = 0; is_read && row < sheet->row_count; row++)
        is_read = read_scenario(sheet, row, &table->rows[row], &cells, storage, problem);
    row_free(&cells);
    return is_read &&
           (sheet->name_cell == NONE || check_names_differ(sheet, table, storage, problem));
}
