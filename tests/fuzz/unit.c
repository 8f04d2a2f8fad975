/* Any unit, data or scenario file gives finite numbers, or is refused with a message. */
#include <math.h>

#include "sol/tabular/data_reader.h"
#include "sol/tabular/scenario_reader.h"
#include "sol/tabular/unit_reader.h"
#include "target.h"

static const Column COLUMNS[] = {{"ARRIVAL", TYPE_INTEGER, 0},
                                 {"SERVICE", TYPE_REAL, 0},
                                 {"M[1,2]", TYPE_INTEGER, 0},
                                 {"N", TYPE_REAL, 0},
                                 {"PRIORITY", TYPE_INTEGER, 0}};
static const Need NEEDS[] = {NEED_CERTAIN, NEED_POSSIBLE, NEED_CERTAIN, NEED_CERTAIN, NEED_NONE};
static const Column PARAMETERS[] = {{"CALLS", TYPE_REAL, 1},
                                    {"ROTA", TYPE_INTEGER, 1},
                                    {"M", TYPE_REAL, 2},
                                    {"STAFF", TYPE_INTEGER, 0},
                                    {"N", TYPE_REAL, 0}};

/* Messages go into reports and terminals as they are. */
static void check_message(Buffer *message) {
    require(message->length > 0 &&
                text_valid_prefix(message->bytes, message->length) == message->length,
            message);
    message->length = 0;
}

static void check_warning(void *listener, uint64_t topic, const char *text) {
    (void)listener;
    (void)topic;
    Buffer message = {0};
    buffer_add_text(&message, text);
    check_message(&message);
    buffer_free(&message);
}

static void check_value(const Column *column, Value value, Buffer *problem) {
    require(column->type != TYPE_REAL || isfinite(value.real), problem);
}

/* Readers from `first` on take turns, as several processes may read one unit. */
static void read_unit(const TableFile *file, Dialect dialect, size_t first, size_t readers,
                      Buffer *problem) {
    UnitReader *reader = unit_reader_create(file, dialect);
    RowOutcome outcome = ROW_READ;
    for (size_t row = 0; outcome == ROW_READ; row++) {
        const size_t skipped = first + row % readers;
        const Locals locals = {COLUMNS + skipped, NEEDS + skipped, COUNT_OF(COLUMNS) - skipped};
        UnitField fields[COUNT_OF(COLUMNS)];
        outcome = unit_reader_read(reader, &locals, fields, problem);
        for (size_t i = 0; outcome == ROW_READ && i < locals.count; i++)
            check_value(&locals.columns[i], fields[i].value, problem);
    }
    if (outcome == ROW_BAD)
        check_message(problem);
    unit_reader_close(reader);
}

static void check_array(const Column *parameter, const DataArray *array, Buffer *problem) {
    require(array->rows > 0 && (array->columns > 0) == (parameter->dimensions == 2), problem);
    for (size_t i = 0; i < array->rows * (array->columns > 0 ? array->columns : 1); i++)
        check_value(parameter, array->values[i], problem);
}

static void read_data(const TableFile *file, Arena *storage, Buffer *problem) {
    DataArray arrays[COUNT_OF(PARAMETERS)];
    const bool is_read =
        read_data_columns(file, PARAMETERS, COUNT_OF(PARAMETERS), arrays, storage, problem);
    if (!is_read)
        check_message(problem);
    for (size_t i = 0; PARAMETERS[i].dimensions > 0; i++) {
        if (is_read && arrays[i].values)
            check_array(&PARAMETERS[i], &arrays[i], problem);
        if (read_data_body(file, &PARAMETERS[i], &arrays[i], storage, problem))
            check_array(&PARAMETERS[i], &arrays[i], problem);
        else
            check_message(problem);
    }
}

static void read_table(const TableFile *file, Arena *storage, Buffer *problem) {
    ScenarioTable table;
    if (!read_scenarios(file, PARAMETERS, COUNT_OF(PARAMETERS), &table, storage, problem)) {
        check_message(problem);
        return;
    }
    require(table.row_count > 0 && table.column_count > 0, problem);
    for (size_t row = 0; row < table.row_count; row++)
        for (size_t i = 0; i < table.column_count; i++)
            check_value(&PARAMETERS[table.columns[i].parameter], table.rows[row].values[i],
                        problem);
}

static void try_file(Buffer *text) {
    const TableFile timed = {"f.csv", buffer_text(text), TIME_UNIT_MINUTES, check_warning, NULL};
    const TableFile untimed = {"f.csv", timed.text, TIME_UNIT_NONE, check_warning, NULL};
    Arena storage = {0};
    Buffer problem = {0};
    read_unit(&timed, DIALECT_SOL, 0, 1, &problem);
    read_unit(&untimed, DIALECT_ATLAS, 3, 1, &problem);
    read_unit(&timed, DIALECT_SOL, 0, COUNT_OF(COLUMNS), &problem);
    read_data(&timed, &storage, &problem);
    read_table(&timed, &storage, &problem);
    arena_free(&storage);
    buffer_free(&problem);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return decode_and_try(data, size, try_file);
}
