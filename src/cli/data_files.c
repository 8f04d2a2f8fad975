/* --data and --scenarios: parameters from files. */
#include <assert.h>
#include <string.h>

#include "planning.h"
#include "sol/support/text.h"
#include "sol/tabular/data_reader.h"
#include "sol/tabular/scenario_reader.h"

static void pass_on_warning(void *unused, uint64_t topic, const char *text) {
    (void)unused;
    (void)topic;
    warn(&SOLVM, "%s", text);
}

const Listener WARNINGS = {pass_on_warning, NULL};

static void take_array(Plan *plan, const char *path, uint32_t variable, DataArray array) {
    if (plan_find_array(plan, variable))
        warn(&SOLVM, "%s replaces the %s that an earlier --data gave", path,
             plan->program.variables.items[variable].name);
    plan_set_array(plan, (Override){.variable = variable,
                                    .values = array.values,
                                    .rows = (uint32_t)array.rows,
                                    .columns = (uint32_t)array.columns});
}

Status resolve_data(Plan *plan, const Request *request) {
    for (size_t i = 0; i < request->data.count; i++) {
        const InputFile *file = &plan->files.items[i];
        DataArray *arrays = arena_allocate(&plan->storage, file->variables.count, sizeof *arrays);
        Buffer problem = {0};
        assert(file->kind == SHEET_COLUMNS || file->kind == SHEET_BODY);
        if (!read_data(file->sheet, WARNINGS, arrays, &plan->storage, &problem))
            return complain_of(&SOLVM, &problem);
        for (size_t k = 0; k < file->variables.count; k++)
            if (arrays[k].values)
                take_array(plan, sheet_path(file->sheet), file->variables.items[k], arrays[k]);
    }
    return STATUS_DONE;
}

static Factor factor_of(const ScenarioTable *table, const uint32_t *variables, Arena *storage) {
    Factor factor = {.width = table->column_count, .level_count = table->row_count};
    factor.settings = arena_allocate(storage, factor.level_count, factor.width * sizeof(Override));
    factor.names =
        table->rows[0].name ? arena_allocate(storage, factor.level_count, sizeof(Text)) : NULL;
    for (size_t level = 0; level < factor.level_count; level++) {
        if (factor.names)
            factor.names[level] = table->rows[level].name;
        for (size_t i = 0; i < factor.width; i++) {
            const ScenarioColumn *column = &table->columns[i];
            factor.settings[level * factor.width + i] =
                (Override){.variable = variables[column->parameter],
                           .value = table->rows[level].values[i],
                           .row = column->row,
                           .column = column->column};
        }
    }
    return factor;
}

static bool take_calendars(Plan *plan, const char *path, const ScenarioTable *table,
                           Override *settings, Buffer *problem) {
    for (const ScenarioRow *row = table->rows; row < table->rows + table->row_count; row++)
        for (size_t i = 0; i < table->column_count; i++, settings++) {
            if (!row->texts[i])
                continue;
            problem->length = 0;
            buffer_printf(problem, "%s, row %zu: ", path, row->line);
            if (!plan_take_hours(plan, row->texts[i], strlen(row->texts[i]), settings, problem))
                return false;
        }
    buffer_free(problem);
    return true;
}

/* The languages of Windows-1252 seldom have three of its special letters in a row. */
static void warn_of_garbled_names(const char *path, const ScenarioTable *table) {
    for (size_t i = 0; i < table->row_count; i++) {
        unsigned in_a_row = 0;
        for (const char *cursor = table->rows[i].name; cursor && *cursor != '\0' && in_a_row < 3;)
            in_a_row = text_next_character(&cursor) < 0x80 ? 0 : in_a_row + 1;
        if (in_a_row == 3) {
            warn(&SOLVM,
                 "%s is not UTF-8 and was read as Windows-1252; if the name '%s' looks wrong, save "
                 "it as UTF-8",
                 path, table->rows[i].name);
            return;
        }
    }
}

Status resolve_scenarios(Plan *plan, const Request *request) {
    if (!request->scenarios_path)
        return STATUS_DONE;
    const InputFile *file = &plan->files.items[plan->files.count - 1];
    ScenarioTable table;
    Buffer problem = {0};
    assert(file->kind == SHEET_SCENARIOS);
    if (!read_scenarios(file->sheet, WARNINGS, &table, &plan->storage, &problem))
        return complain_of(&SOLVM, &problem);
    const Factor factor = factor_of(&table, file->variables.items, &plan->storage);
    if (!take_calendars(plan, sheet_path(file->sheet), &table, factor.settings, &problem))
        return complain_of(&SOLVM, &problem);
    const Status status = add_factor(plan, sheet_path(file->sheet), factor);
    if (status == STATUS_DONE && file->is_encoding_guessed)
        warn_of_garbled_names(sheet_path(file->sheet), &table);
    return status;
}
