#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "execute.h"
#include "sol/bytecode/arithmetic.h"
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
    const Variable **owners;
    UnitField *fields;
    uint32_t slot_count;    /* without PRIORITY */
    bool has_written_stray; /* a value that is no member of its category */
} Record;

typedef struct {
    const UnitFile *unit;
    UnitReader *reader;
    Need **needs; /* by process, then by column; made on first use */
    Buffer rows;
    uint32_t writer; /* the process whose header the file has, or ABSENT */
    Machine *vm;
    /* Of `read ... at`: */
    bool has_rounded_moment;
    int64_t late_rows, longest_delay;
    Place late_place;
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
                    .width = width,
                    .category = program_category(program, declared->category),
                    .bound_categories = {program_category(program, declared->bound_categories[0]),
                                         program_category(program, declared->bound_categories[1])}};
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

/* The local by which the unit's rows are ordered, or ABSENT. */
static uint32_t find_ordering_local(const Program *program, uint32_t number) {
    for (size_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        if (quad->opcode == OP_AWAIT_ROW && quad->operands[0] == number)
            return quad->operands[1];
    }
    return ABSENT;
}

Sheet *scan_unit_file(const Program *program, uint32_t number, SheetSource source) {
    bool *reads = memory_allocate(program->routines.count, sizeof *reads);
    bool *is_moment = memory_allocate(program->variables.count, sizeof *is_moment);
    ARRAY(Column) columns = {0};
    const uint32_t ordering_local = find_ordering_local(program, number);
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
            columns.items[columns.count - 1].is_moment = is_moment[k] || k == ordering_local;
            columns.items[columns.count - 1].orders_rows = k == ordering_local;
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

static Record *record_of(Machine *vm, uint32_t process) {
    const RoutineState *state = &vm->routines[process];
    Record *record = &vm->unit_files->records[process];
    if (record->count > 0)
        return record;
    const uint32_t most = state->size - state->first_local + 1;
    record->columns = budget_allocate(&vm->budget, most, sizeof *record->columns);
    record->variables = budget_allocate(&vm->budget, most, sizeof *record->variables);
    record->slots = budget_allocate(&vm->budget, most, sizeof *record->slots);
    record->owners = budget_allocate(&vm->budget, most, sizeof(const Variable *));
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
            record->owners[record->slot_count] = &vm->program->variables.items[variable];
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

/* A reader refuses a number that no member has. But 0 is what an empty cell is read as, unless the
 * local has a starting value. */
static void write_member(Machine *vm, Record *record, const Variable *local, int64_t value,
                         Buffer *out) {
    const Category *category = program_category(vm->program, local->category);
    if (value == 0 && !local->has_initial)
        return;
    category_add_value(category, value, out);
    if (category_member(category, value) || record->has_written_stray)
        return;
    record->has_written_stray = true;
    buffer_printf(new_message(vm),
                  "%s is written as %" PRId64 ", which cannot be read back as a member: ",
                  local->name, value);
    category_add_members(category, &vm->message);
    advise(vm, TOPIC_NO_MEMBER, 0, current_place(vm));
}

void write_row(Machine *vm, uint32_t number) {
    OpenUnit *unit = needed_unit(vm, number);
    const Transaction *writer = current(vm);
    if (unit->writer == ABSENT)
        write_header(vm, unit, writer->process);
    if (unit->writer != writer->process)
        fault(vm, NULL, "unit %" PRIu32 " is written by another process", number);
    Record *record = record_of(vm, writer->process);
    for (uint32_t i = 0; i < record->slot_count; i++) {
        const Value value = ((const Value *)writer)[record->slots[i]];
        if (record->owners[i]->category != 0)
            write_member(vm, record, record->owners[i], value.integer, &unit->rows);
        else if (record->owners[i]->type == TYPE_REAL)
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

static void note_rows_before_zero(Machine *vm, const OpenUnit *unit) {
    const size_t count = sheet_rows_before_zero(unit->unit->sheet);
    if (count == 0)
        return;
    buffer_printf(new_message(vm), "%s: %zu row%s before time 0, and left out",
                  sheet_path(unit->unit->sheet), count, count == 1 ? " is" : "s are");
    advise(vm, TOPIC_ROWS_BEFORE_ZERO, unit->unit->number, current_place(vm));
}

static void open_for_reading(Machine *vm, OpenUnit *unit) {
    if (!unit->unit->sheet)
        abort_run(vm, STATUS_BAD_INPUT, current_place(vm), "unit %" PRIu32 " has no file to read",
                  unit->unit->number);
    unit->needs = budget_allocate(&vm->budget, vm->program->routines.count, sizeof(Need *));
    unit->reader = unit_reader_create(unit->unit->sheet, vm->program->dialect,
                                      (Listener){pass_on_warning, unit});
    note_rows_before_zero(vm, unit);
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

/* A row's moment, rounded as a duration would be. */
static int64_t ticks_of_moment(Machine *vm, OpenUnit *unit, const Variable *local, Value moment) {
    const Program *program = vm->program;
    const char *path = sheet_path(unit->unit->sheet);
    const double time = as_real(local->type, moment);
    Value ticks = moment;
    if (program->time_unit != TIME_UNIT_NONE
            ? !ticks_from_time(program->time_unit, time, &ticks.integer)
            : local->type == TYPE_REAL && !arithmetic_apply(conversion_to_integer(program->dialect),
                                                            moment, moment, &ticks))
        abort_run(vm, STATUS_BAD_INPUT, current_place(vm),
                  "%s: the next %s is %.10g, which is later than the clock can count", path,
                  local->name, time);
    if (program->time_unit == TIME_UNIT_NONE && (double)ticks.integer != time &&
        !unit->has_rounded_moment) {
        unit->has_rounded_moment = true;
        buffer_printf(new_message(vm),
                      "%s: the row whose %s is %.10g starts at time %" PRId64
                      ", since the clock counts whole units; declare one, as in 'time in minutes', "
                      "to keep fractions",
                      path, local->name, time, ticks.integer);
        advise(vm, TOPIC_ROUNDED_MOMENT, unit->unit->number, current_place(vm));
    }
    return ticks.integer;
}

Instruction *await_row(Machine *vm, const Quad *quad) {
    OpenUnit *unit = needed_unit(vm, quad->operands[0]);
    if (!unit->reader)
        open_for_reading(vm, unit);
    Value moment;
    const RowOutcome outcome = unit_reader_next_moment(unit->reader, &moment, new_message(vm));
    if (outcome == ROW_BAD)
        abort_run(vm, STATUS_BAD_INPUT, quad->place, "%s", buffer_text(&vm->message));
    const Variable *local = &vm->program->variables.items[quad->operands[1]];
    const int64_t due = outcome == ROW_READ ? ticks_of_moment(vm, unit, local, moment) : vm->now;
    assert(due >= 0);
    if (due > vm->now)
        return wait_for(vm, due - vm->now);
    unit->late_rows += due < vm->now;
    if (vm->now - due > unit->longest_delay) {
        unit->longest_delay = vm->now - due;
        unit->late_place = quad->place;
    }
    return jump_to(vm, quad->operands[2]);
}

void warn_of_late_rows(Machine *vm) {
    for (size_t i = 0; vm->unit_files && i < vm->options->unit_count; i++) {
        const OpenUnit *unit = &vm->unit_files->open[i];
        if (unit->late_rows == 0)
            continue;
        buffer_printf(new_message(vm), "%s: %" PRId64 " row%s started late, by up to ",
                      sheet_path(unit->unit->sheet), unit->late_rows,
                      unit->late_rows == 1 ? "" : "s");
        add_clock(vm, unit->longest_delay, &vm->message);
        buffer_add_text(&vm->message, ", because the reader was held up; let one transaction do "
                                      "nothing but read");
        advise(vm, TOPIC_LATE_ROWS, unit->unit->number, unit->late_place);
    }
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
