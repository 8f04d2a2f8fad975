/* Any unit, data or scenario file gives finite numbers, or is refused with a message. */
#include <math.h>
#include <string.h>

#include "sol/tabular/data_reader.h"
#include "sol/tabular/scenario_reader.h"
#include "sol/tabular/unit_reader.h"
#include "target.h"

static const char *members[] = {"RED", "GREEN"};
static const Category COLOUR = {"COLOUR", members, COUNT_OF(members)};
static const Column COLUMNS[] = {{.name = "ARRIVAL", .type = TYPE_INTEGER, .is_moment = true},
                                 {.name = "SERVICE", .type = TYPE_REAL},
                                 {.name = "M",
                                  .dimensions = 2,
                                  .length = 2,
                                  .width = 2,
                                  .category = &COLOUR,
                                  .bound_categories = {&COLOUR}},
                                 {.name = "N", .type = TYPE_REAL},
                                 {.name = "PRIORITY", .type = TYPE_INTEGER}};
static const Need NEEDS[] = {NEED_CERTAIN, NEED_POSSIBLE, NEED_CERTAIN, NEED_CERTAIN, NEED_NONE};
static const Column PARAMETERS[] = {
    {.name = "CALLS", .type = TYPE_REAL, .dimensions = 1},
    {.name = "ROTA", .type = TYPE_INTEGER, .dimensions = 1},
    {.name = "M", .type = TYPE_REAL, .dimensions = 2},
    {.name = "STAFF", .type = TYPE_INTEGER},
    {.name = "NEXT", .dimensions = 2, .category = &COLOUR, .bound_categories = {&COLOUR, &COLOUR}},
    {.name = "N", .type = TYPE_REAL}};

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

static const Listener LISTENER = {check_warning, NULL};

static void check_value(const Column *column, Value value, Buffer *problem) {
    require(column->type != TYPE_REAL || isfinite(value.real), problem);
}

/* The length of the file chooses the options that it is read with. */
static Sheet *open_sheet(SheetSource source, SheetKind kind, const Column *columns, size_t count) {
    const size_t choice = strlen(source.text);
    ColumnOption options[] = {
        {.name = "ARRIVAL", .form = (Form)(choice % FORM_UNIT + 1), .unit = TIME_UNIT_HOURS},
        {.name = "ARRIVAL", .heading = "Arrival+Service"},
        {.name = "M", .heading = "first..third"}};
    source.kind = kind;
    source.columns = columns;
    source.column_count = count;
    source.choices = options;
    source.choice_count =
        choice % 2 == 0 || source.time_unit == TIME_UNIT_NONE ? 0 : choice / 2 % 4;
    source.skips_rows = choice % 13 == 0;
    source.skipped_rows = source.skips_rows;
    source.separator = (char)(choice % 11 == 0 ? ",; \n"[choice % 4] : 0);
    Sheet *sheet = sheet_scan(&source);
    const FirstMoment first = sheet_first_moment(sheet);
    sheet_settle(sheet, choice % 5 < 2 ? first.epoch : (Epoch){0}, first.zone);
    Buffer description = {0};
    sheet_describe(sheet, &description);
    check_message(&description);
    buffer_free(&description);
    (void)sheet_arrivals(sheet);
    return sheet;
}

/* Readers from `first` on take turns, as several processes may read one unit. */
static void read_unit(SheetSource source, Dialect dialect, size_t first, size_t readers,
                      Buffer *problem) {
    Sheet *sheet = open_sheet(source, SHEET_UNIT, COLUMNS + first, COUNT_OF(COLUMNS) - first);
    UnitReader *reader = unit_reader_create(sheet, dialect, LISTENER);
    RowOutcome outcome = ROW_READ;
    for (size_t row = 0; outcome == ROW_READ; row++) {
        const size_t skipped = first + row % readers;
        const Locals locals = {COLUMNS + skipped, NEEDS + skipped, COUNT_OF(COLUMNS) - skipped};
        UnitField fields[COUNT_OF(COLUMNS) + 1];
        outcome = unit_reader_read(reader, &locals, fields, problem);
        for (size_t i = 0, slot = 0; outcome == ROW_READ && i < locals.count; i++) {
            check_value(&locals.columns[i], fields[slot].value, problem);
            slot += locals.columns[i].dimensions > 0 ? locals.columns[i].length : 1;
        }
    }
    if (outcome == ROW_BAD)
        check_message(problem);
    if (!check_unit_rows(sheet, LISTENER, problem))
        check_message(problem);
    unit_reader_close(reader);
    sheet_free(sheet);
}

static void check_array(const Column *parameter, const DataArray *array, Buffer *problem) {
    require(array->rows > 0 && (array->columns > 0) == (parameter->dimensions == 2), problem);
    for (size_t i = 0; i < array->rows * (array->columns > 0 ? array->columns : 1); i++)
        check_value(parameter, array->values[i], problem);
}

static void read_arrays(SheetSource source, SheetKind kind, const Column *parameters, size_t count,
                        Arena *storage, Buffer *problem) {
    DataArray arrays[COUNT_OF(PARAMETERS)];
    Sheet *sheet = open_sheet(source, kind, parameters, count);
    const bool is_read = read_data(sheet, LISTENER, arrays, storage, problem);
    if (!is_read)
        check_message(problem);
    for (size_t i = 0; is_read && i < count; i++)
        if (arrays[i].values || kind == SHEET_BODY)
            check_array(&parameters[i], &arrays[i], problem);
    sheet_free(sheet);
}

static void read_table(SheetSource source, Arena *storage, Buffer *problem) {
    ScenarioTable table;
    Sheet *sheet = open_sheet(source, SHEET_SCENARIOS, PARAMETERS, COUNT_OF(PARAMETERS));
    const bool is_read = read_scenarios(sheet, LISTENER, &table, storage, problem);
    sheet_free(sheet);
    if (!is_read) {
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
    const SheetSource timed = {
        .path = "f.csv", .text = buffer_text(text), .time_unit = TIME_UNIT_MINUTES};
    const SheetSource untimed = {.path = "f.csv", .text = timed.text};
    Arena storage = {0};
    Buffer problem = {0};
    read_unit(timed, DIALECT_SOL, 0, 1, &problem);
    read_unit(untimed, DIALECT_ATLAS, 3, 1, &problem);
    read_unit(timed, DIALECT_SOL, 0, COUNT_OF(COLUMNS), &problem);
    read_arrays(timed, SHEET_COLUMNS, PARAMETERS, COUNT_OF(PARAMETERS), &storage, &problem);
    for (size_t i = 0; PARAMETERS[i].dimensions > 0; i++)
        read_arrays(timed, SHEET_BODY, &PARAMETERS[i], 1, &storage, &problem);
    read_table(timed, &storage, &problem);
    arena_free(&storage);
    buffer_free(&problem);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return decode_and_try(data, size, try_file);
}
