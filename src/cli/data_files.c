/* --data and --scenarios: parameters from files. */
#include <stdlib.h>
#include <string.h>

#include "planning.h"
#include "sol/support/file.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"
#include "sol/tabular/data_reader.h"
#include "sol/tabular/scenario_reader.h"

/* A file, and the variables that its columns may be named after. */
typedef struct {
    TableFile file;
    ARRAY(Column) columns;
    ARRAY(uint32_t) variables;
    Buffer text, problem;
    bool is_encoding_guessed;
} Reading;

static void pass_on_warning(void *unused, uint64_t topic, const char *text) {
    (void)unused;
    (void)topic;
    warn(&SOLVM, "%s", text);
}

static Status start_reading(Reading *reading, Plan *plan, const char *path) {
    *reading = (Reading){0};
    const Status status = read_input(plan, path, &reading->text, &reading->is_encoding_guessed);
    reading->file = (TableFile){.path = file_input_name(path),
                                .text = reading->text.bytes,
                                .time_unit = plan->program.time_unit,
                                .warn = pass_on_warning};
    return status;
}

static void offer_column(Reading *reading, const Program *program, uint32_t index) {
    const Variable *variable = &program->variables.items[index];
    ARRAY_PUSH(reading->columns, ((Column){.name = variable->name,
                                           .type = variable->type,
                                           .dimensions = dimensions_of(variable)}));
    ARRAY_PUSH(reading->variables, index);
}

static Status end_reading(Reading *reading, Status status) {
    if (reading->problem.length > 0)
        status = complain(&SOLVM, "%s", buffer_text(&reading->problem));
    free(reading->columns.items);
    free(reading->variables.items);
    buffer_free(&reading->text);
    buffer_free(&reading->problem);
    return status;
}

static void take_array(Plan *plan, const char *path, uint32_t variable, DataArray array) {
    if (plan_find_array(plan, variable))
        warn(&SOLVM, "%s replaces the %s that an earlier --data gave", path,
             plan->program.variables.items[variable].name);
    plan_set_array(plan, (Override){.variable = variable,
                                    .values = array.values,
                                    .rows = (uint32_t)array.rows,
                                    .columns = (uint32_t)array.columns});
}

static Status read_columns(Plan *plan, const char *path) {
    Reading reading;
    const Status status = start_reading(&reading, plan, path);
    for (uint32_t i = 0; i < plan->program.variables.count; i++)
        if (is_settable(&plan->program.variables.items[i]) &&
            plan->program.variables.items[i].storage == STORAGE_PARAMETER)
            offer_column(&reading, &plan->program, i);
    DataArray *arrays = memory_allocate(reading.columns.count, sizeof *arrays);
    if (status == STATUS_DONE &&
        read_data_columns(&reading.file, reading.columns.items, reading.columns.count, arrays,
                          &plan->storage, &reading.problem))
        for (size_t i = 0; i < reading.variables.count; i++)
            if (arrays[i].values)
                take_array(plan, path, reading.variables.items[i], arrays[i]);
    free(arrays);
    return end_reading(&reading, status);
}

static Status read_body(Plan *plan, uint32_t variable, const char *path) {
    const char *name = plan->program.variables.items[variable].name;
    if (!variable_is_array(&plan->program.variables.items[variable]))
        return complain(&SOLVM,
                        "--data fills array parameters, and %s is one number; use --set %s=VALUE",
                        name, name);
    if (*path == '\0')
        return complain(&SOLVM, "--data %s= needs a file after it", name);
    Reading reading;
    DataArray array = {0};
    const Status status = start_reading(&reading, plan, path);
    offer_column(&reading, &plan->program, variable);
    if (status == STATUS_DONE && read_data_body(&reading.file, reading.columns.items, &array,
                                                &plan->storage, &reading.problem))
        take_array(plan, path, variable, array);
    return end_reading(&reading, status);
}

static bool can_be_read(const char *path) {
    Buffer bytes = {0};
    Buffer problem = {0};
    const bool can =
        platform_is_special_file(path) || file_read(path, 0, &bytes, &problem) != STATUS_BAD_INPUT;
    buffer_free(&bytes);
    buffer_free(&problem);
    return can;
}

/* A path may hold an `=` too, as in `week=3/rates.csv`. */
static Status read_data(Plan *plan, const char *value) {
    const char *equals = strchr(value, '=');
    if (!equals)
        return read_columns(plan, value);
    const char *name = arena_copy_text(&plan->storage, value, (size_t)(equals - value));
    const uint32_t variable = find_settable(&plan->program, name);
    const bool is_array =
        variable != ABSENT && variable_is_array(&plan->program.variables.items[variable]);
    if (!is_array && (strchr(name, '/') || can_be_read(value)))
        return read_columns(plan, value);
    return variable == ABSENT ? refuse_name(&plan->program, "--data", name)
                              : read_body(plan, variable, equals + 1);
}

Status resolve_data(Plan *plan, const Request *request) {
    Status status = STATUS_DONE;
    for (size_t i = 0; i < request->data.count && status == STATUS_DONE; i++)
        status = read_data(plan, request->data.items[i]);
    return status;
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
    Reading reading;
    ScenarioTable table = {0};
    Status status = start_reading(&reading, plan, request->scenarios_path);
    for (uint32_t i = 0; i < plan->program.variables.count; i++)
        if (is_settable(&plan->program.variables.items[i]))
            offer_column(&reading, &plan->program, i);
    if (status == STATUS_DONE &&
        read_scenarios(&reading.file, reading.columns.items, reading.columns.count, &table,
                       &plan->storage, &reading.problem))
        status = add_factor(plan, reading.file.path,
                            factor_of(&table, reading.variables.items, &plan->storage));
    if (status == STATUS_DONE && reading.problem.length == 0 && reading.is_encoding_guessed)
        warn_of_garbled_names(reading.file.path, &table);
    return end_reading(&reading, status);
}
