#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "execute.h"
#include "sol/support/bounds.h"
#include "unit_files.h"
#include "vm/advice/needs.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/schedule/schedule.h"

enum { FLUSH_BYTES = 1 << 16 };

/* The locals of a process in declared order, then PRIORITY. */
typedef struct {
    Column *columns;
    uint32_t *variables; /* of the columns */
    uint32_t count;
    uint32_t *slots; /* of each scalar and element, as are the next two */
    Type *types;
    UnitField *fields;
    uint32_t slot_count; /* without PRIORITY */
} Record;

typedef struct {
    const UnitFile *unit;
    UnitReader *reader;
    Need **needs; /* by process, then by column; made on first use */
    Buffer rows;
    uint32_t writer; /* the process whose header the file has, or ABSENT */
    Machine *vm;
} OpenUnit;

typedef struct UnitFiles {
    OpenUnit *open;
    Record *records; /* by process; made on first use */
} UnitFiles;

static const Column PRIORITY = {.name = "PRIORITY", .type = TYPE_INTEGER};

static bool is_column(const Variable *variable) {
    return variable->name[0] != '\0' && variable->type != TYPE_REFERENCE;
}

/* 0 if only a run can tell it. */
static uint32_t constant_bound(const Program *program, uint32_t bound) {
    if (bound == ABSENT)
        return 1;
    const Variable *variable = &program->variables.items[bound];
    return variable->storage == STORAGE_CONSTANT ? (uint32_t)variable->constant.integer : 0;
}

Column column_for_variable(const Program *program, uint32_t variable) {
    const Variable *declared = &program->variables.items[variable];
    const uint32_t width = constant_bound(program, declared->bounds[1]);
    return (Column){.name = declared->name,
                    .type = declared->type,
                    .dimensions = (declared->bounds[0] != ABSENT ? 1U : 0U) +
                                  (declared->bounds[1] != ABSENT ? 1U : 0U),
                    .length = constant_bound(program, declared->bounds[0]) * width,
                    .width = width};
}

/* Marks each variable X for which the model works out `X - time`. */
static void find_moments(const Program *program, bool *is_moment) {
    bool *holds_time = memory_allocate(program->variables.count, sizeof *holds_time);
    for (size_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const uint32_t written = variable_written_by(quad);
        if (quad->opcode == OP_SUB_REAL && holds_time[quad->operands[2]])
            is_moment[quad->operands[1]] = true;
        if (written != ABSENT)
            holds_time[written] = quad->opcode == OP_TIME ||
                                  (quad->opcode == OP_FROM_TICKS && holds_time[quad->operands[1]]);
    }
    free(holds_time);
}

Sheet *scan_unit_file(const Program *program, uint32_t number, SheetSource source) {
    bool *reads = memory_allocate(program->routines.count, sizeof *reads);
    bool *is_moment = memory_allocate(program->variables.count, sizeof *is_moment);
    ARRAY(Column) columns = {0};
    find_moments(program, is_moment);
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        if (quad->opcode != OP_READ || quad->operands[0] != number)
            continue;
        const uint32_t routine = program_routine_of(program, quad->operands[1]);
        const uint32_t enclosing = program->routines.items[routine].process;
        const uint32_t process = enclosing == ABSENT ? routine : enclosing;
        for (uint32_t k = 0; !reads[process] && k < program->variables.count; k++) {
            const Variable *variable = &program->variables.items[k];
            if (variable->storage != STORAGE_LOCAL ||
                !program_is_a(program, process, variable->owner) || !is_column(variable))
                continue;
            ARRAY_PUSH(columns, column_for_variable(program, k));
            columns.items[columns.count - 1].is_moment = is_moment[k];
        }
        if (!reads[process])
            ARRAY_PUSH(columns, PRIORITY);
        reads[process] = true;
    }
    if (columns.count == 0)
        ARRAY_PUSH(columns, PRIORITY);
    source.kind = SHEET_UNIT;
    source.time_unit = program->time_unit;
    source.columns = columns.items;
    source.column_count = columns.count;
    Sheet *sheet = sheet_scan(&source);
    free(columns.items);
    free(is_moment);
    free(reads);
    return sheet;
}

static const Record *record_of(Machine *vm, uint32_t process) {
    const RoutineState *state = &vm->routines[process];
    Record *record = &vm->unit_files->records[process];
    if (record->count > 0)
        return record;
    const uint32_t most = state->size - state->first_local + 1;
    record->columns = budget_allocate(&vm->budget, most, sizeof *record->columns);
    record->variables = budget_allocate(&vm->budget, most, sizeof *record->variables);
    record->slots = budget_allocate(&vm->budget, most, sizeof *record->slots);
    record->types = budget_allocate(&vm->budget, most, sizeof *record->types);
    record->fields = budget_allocate(&vm->budget, most, sizeof *record->fields);
    for (uint32_t index = 0; index < state->variable_count; index++) {
        const uint32_t variable = state->variables[index];
        if (!is_column(&vm->program->variables.items[variable]))
            continue;
        Column *column = &record->columns[record->count];
        record->variables[record->count++] = variable;
        *column = column_for_variable(vm->program, variable);
        column->length = vm->variables[variable].length;
        column->width = vm->variables[variable].columns;
        for (uint32_t i = 0; i < column->length; i++) {
            record->types[record->slot_count] = column->type;
            record->slots[record->slot_count++] = vm->variables[variable].slot.index + i;
        }
    }
    record->columns[record->count++] = PRIORITY;
    return record;
}

static OpenUnit *find_unit(const Machine *vm, uint32_t number) {
    for (size_t i = 0; i < vm->options->unit_count; i++)
        if (vm->options->units[i].number == number)
            return &vm->unit_files->open[i];
    return NULL;
}

static OpenUnit *needed_unit(Machine *vm, uint32_t number) {
    OpenUnit *unit = find_unit(vm, number);
    if (!unit)
        abort_run(vm, STATUS_BAD_INPUT, current_place(vm), "unit %" PRIu32 " has no file", number);
    return unit;
}

static void write_header(Machine *vm, OpenUnit *unit, uint32_t process) {
    const Record *record = record_of(vm, process);
    unit->writer = process;
    for (uint32_t i = 0; i + 1 < record->count; i++)
        for (uint32_t element = 0; element < record->columns[i].length; element++) {
            const char *quote = record->columns[i].dimensions == 2 ? "\"" : "";
            buffer_add_text(&unit->rows, quote);
            add_variable_name(vm, record->variables[i], element, &unit->rows);
            buffer_printf(&unit->rows, "%s,", quote);
        }
    buffer_printf(&unit->rows, "%s\n", PRIORITY.name);
}

/* Writes the headers that are known, so that a run without rows still leaves a readable file. */
void start_unit_files(Machine *vm) {
    const Program *program = vm->program;
    if (vm->options->unit_count == 0)
        return;
    UnitFiles *units = budget_allocate(&vm->budget, 1, sizeof *units);
    units->records = budget_allocate(&vm->budget, program->routines.count, sizeof *units->records);
    units->open = budget_allocate(&vm->budget, vm->options->unit_count, sizeof *units->open);
    for (size_t i = 0; i < vm->options->unit_count; i++)
        units->open[i] = (OpenUnit){.unit = &vm->options->units[i], .writer = ABSENT, .vm = vm};
    vm->unit_files = units;
    for (uint32_t r = 0; r < program->routines.count; r++) {
        const Routine *routine = &program->routines.items[r];
        const uint32_t process = routine->kind == ROUTINE_PROCESS ? r : routine->process;
        for (uint32_t i = routine->first_quad;
             process != ABSENT && i < routine->first_quad + routine->quad_count; i++) {
            const Quad *quad = &program->quads.items[i];
            OpenUnit *unit = quad->opcode == OP_WRITE ? find_unit(vm, quad->operands[0]) : NULL;
            if (unit && unit->writer == ABSENT)
                write_header(vm, unit, process);
        }
    }
}

void write_row(Machine *vm, uint32_t number) {
    OpenUnit *unit = needed_unit(vm, number);
    const Transaction *writer = current(vm);
    if (unit->writer == ABSENT)
        write_header(vm, unit, writer->process);
    if (unit->writer != writer->process)
        fault(vm, NULL, "unit %" PRIu32 " is written by another process", number);
    const Record *record = record_of(vm, writer->process);
    for (uint32_t i = 0; i < record->slot_count; i++) {
        const Value value = ((const Value *)writer)[record->slots[i]];
        if (record->types[i] == TYPE_REAL)
            buffer_add_exact_real(&unit->rows, value.real);
        else
            buffer_add_integer(&unit->rows, value.integer);
        buffer_add_char(&unit->rows, ',');
    }
    buffer_add_integer(&unit->rows, writer->priority);
    buffer_add_char(&unit->rows, '\n');
    if (unit->rows.length >= FLUSH_BYTES && !sink_drain(unit->unit->rows, &unit->rows))
        end_run(vm, ENDING_ERROR, STATUS_BAD_INPUT);
}

static void pass_on_warning(void *listener, uint64_t topic, const char *text) {
    const OpenUnit *unit = listener;
    buffer_add_text(new_message(unit->vm), text);
    advise(unit->vm, TOPIC_UNIT_FILE, topic, current_place(unit->vm));
    new_message(unit->vm); /* the reader may yet put an error there */
}

static void open_for_reading(Machine *vm, OpenUnit *unit) {
    if (!unit->unit->sheet)
        abort_run(vm, STATUS_BAD_INPUT, current_place(vm), "unit %" PRIu32 " has no file to read",
                  unit->unit->number);
    unit->needs = budget_allocate(&vm->budget, vm->program->routines.count, sizeof(Need *));
    unit->reader = unit_reader_create(unit->unit->sheet, vm->program->dialect,
                                      (Listener){pass_on_warning, unit});
}

static const Need *needs_of(Machine *vm, OpenUnit *unit, uint32_t process) {
    if (unit->needs[process])
        return unit->needs[process];
    const Record *record = record_of(vm, process);
    Need *needs = unit->needs[process] = budget_allocate(&vm->budget, record->count, sizeof *needs);
    Need *by_variable = memory_allocate(vm->program->variables.count, sizeof *by_variable);
    find_needs(vm->program, process, unit->unit->number, by_variable);
    for (uint32_t i = 0; i + 1 < record->count; i++)
        needs[i] = by_variable[record->variables[i]];
    free(by_variable);
    return needs;
}

Instruction *read_row(Machine *vm, const Quad *quad) {
    OpenUnit *unit = needed_unit(vm, quad->operands[0]);
    const uint32_t process = current(vm)->process;
    const Record *record = record_of(vm, process);
    if (!unit->reader)
        open_for_reading(vm, unit);
    const Locals locals = {record->columns, needs_of(vm, unit, process), record->count};
    const RowOutcome outcome =
        unit_reader_read(unit->reader, &locals, record->fields, new_message(vm));
    if (outcome == ROW_BAD)
        abort_run(vm, STATUS_BAD_INPUT, quad->place, "%s", buffer_text(&vm->message));
    if (outcome == ROW_NONE_LEFT) {
        cancel_current(vm);
        return NULL;
    }
    const int64_t priority = record->fields[record->slot_count].value.integer;
    if (priority < 0 || priority > MAX_PRIORITY)
        abort_run(vm, STATUS_BAD_INPUT, quad->place,
                  "%s, row %zu, column PRIORITY: %" PRId64 " is outside the range of 0 to %d",
                  sheet_path(unit->unit->sheet), unit_reader_row_number(unit->reader), priority,
                  MAX_PRIORITY);
    Transaction *created = new_transaction(vm, process);
    for (uint32_t i = 0; i < record->slot_count; i++)
        if (record->fields[i].is_given)
            ((Value *)created)[record->slots[i]] = record->fields[i].value;
    created->priority = (uint32_t)priority;
    start_transaction(vm, created, quad->operands[1]);
    return vm->ip + 1;
}

bool close_unit_files(Machine *vm) {
    bool is_whole = true;
    for (size_t i = 0; vm->unit_files && i < vm->options->unit_count; i++) {
        OpenUnit *unit = &vm->unit_files->open[i];
        is_whole &= sink_drain(unit->unit->rows, &unit->rows);
        buffer_free(&unit->rows);
        if (unit->reader)
            unit_reader_close(unit->reader);
    }
    return is_whole;
}
