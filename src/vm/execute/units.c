#include <inttypes.h>
#include <string.h>

#include "execute.h"
#include "sol/support/bounds.h"
#include "units.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/schedule/schedule.h"

enum { FLUSH_BYTES = 1 << 16 };

static bool is_column(const Machine *vm, uint32_t variable) {
    const Variable *declared = &vm->program->variables.items[variable];
    return declared->name[0] != '\0' && declared->type != TYPE_REFERENCE;
}

/* The locals in declared order, then PRIORITY. */
static const RoutineState *with_columns(Machine *vm, uint32_t process) {
    RoutineState *state = &vm->routines[process];
    if (state->columns)
        return state;
    const uint32_t most = state->size - state->first_local + 1;
    Column *columns = budget_allocate(&vm->budget, most, sizeof *columns);
    state->column_slots = budget_allocate(&vm->budget, most, sizeof *state->column_slots);
    state->row = budget_allocate(&vm->budget, most, sizeof *state->row);
    for (uint32_t variable = state->first_variable; variable != ABSENT;
         variable = vm->next_variable[variable])
        for (uint32_t i = 0; is_column(vm, variable) && i < vm->variables[variable].length; i++) {
            add_variable_name(vm, variable, i, new_message(vm));
            char *name = budget_allocate(&vm->budget, vm->message.length + 1, 1);
            memcpy(name, vm->message.bytes, vm->message.length);
            state->column_slots[state->column_count] = vm->variables[variable].slot.index + i;
            columns[state->column_count++] =
                (Column){name, vm->program->variables.items[variable].type};
        }
    columns[state->column_count++] = (Column){"PRIORITY", TYPE_INTEGER};
    state->columns = columns;
    return state;
}

static UnitState *find_unit(const Machine *vm, uint32_t number) {
    for (size_t i = 0; i < vm->options->unit_count; i++)
        if (vm->options->units[i].number == number)
            return &vm->units[i];
    return NULL;
}

static UnitState *needed_unit(Machine *vm, uint32_t number) {
    UnitState *unit = find_unit(vm, number);
    if (!unit)
        abort_run(vm, STATUS_BAD_INPUT, current_place(vm), "unit %" PRIu32 " has no file", number);
    return unit;
}

static void write_header(Machine *vm, UnitState *unit, uint32_t process) {
    const RoutineState *state = with_columns(vm, process);
    unit->writer = process;
    for (uint32_t i = 0; i < state->column_count; i++) {
        const char *quote = strchr(state->columns[i].name, ',') ? "\"" : "";
        buffer_printf(&unit->rows, "%s%s%s%c", quote, state->columns[i].name, quote,
                      i + 1 < state->column_count ? ',' : '\n');
    }
}

/* Writes the headers that are known, so that a run without rows still leaves a readable file. */
void start_units(Machine *vm) {
    const Program *program = vm->program;
    vm->units = budget_allocate(&vm->budget, vm->options->unit_count, sizeof *vm->units);
    for (size_t i = 0; i < vm->options->unit_count; i++)
        vm->units[i] = (UnitState){.unit = &vm->options->units[i], .writer = ABSENT};
    for (uint32_t r = 0; vm->options->unit_count > 0 && r < program->routines.count; r++) {
        const Routine *routine = &program->routines.items[r];
        const uint32_t process = routine->kind == ROUTINE_PROCESS ? r : routine->process;
        for (uint32_t i = routine->first_quad;
             process != ABSENT && i < routine->first_quad + routine->quad_count; i++) {
            const Quad *quad = &program->quads.items[i];
            UnitState *unit = quad->opcode == OP_WRITE ? find_unit(vm, quad->operands[0]) : NULL;
            if (unit && unit->writer == ABSENT)
                write_header(vm, unit, process);
        }
    }
}

void write_unit(Machine *vm, uint32_t number) {
    UnitState *unit = needed_unit(vm, number);
    const Transaction *writer = current(vm);
    if (unit->writer == ABSENT)
        write_header(vm, unit, writer->process);
    if (unit->writer != writer->process)
        fault(vm, NULL, "unit %" PRIu32 " is written by another process", number);
    const RoutineState *state = &vm->routines[writer->process];
    for (uint32_t i = 0; i + 1 < state->column_count; i++) {
        const Value value = ((const Value *)writer)[state->column_slots[i]];
        if (state->columns[i].type == TYPE_REAL)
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

Instruction *read_unit(Machine *vm, const Quad *quad) {
    UnitState *unit = needed_unit(vm, quad->operands[0]);
    const RoutineState *state = with_columns(vm, current(vm)->process);
    if (!unit->reader)
        unit->reader = unit_reader_open(unit->unit->path, unit->unit->text ? unit->unit->text : "",
                                        vm->program->dialect);
    const RowOutcome outcome = unit_reader_next(unit->reader, state->columns, state->column_count,
                                                state->row, new_message(vm));
    if (outcome == ROW_BAD)
        abort_run(vm, STATUS_BAD_INPUT, quad->place, "%s", buffer_text(&vm->message));
    if (vm->message.length > 0)
        send_message(vm, SEVERITY_WARNING, quad->place, NULL);
    if (outcome == ROW_NONE_LEFT) {
        cancel_current(vm);
        return NULL;
    }
    const int64_t priority = state->row[state->column_count - 1].integer;
    if (priority < 0 || priority > MAX_PRIORITY)
        abort_run(vm, STATUS_BAD_INPUT, quad->place,
                  "%s, row %zu, column PRIORITY: %" PRId64 " is outside the range of 0 to %d",
                  unit->unit->path, unit_reader_row_number(unit->reader), priority, MAX_PRIORITY);
    Transaction *created = new_transaction(vm, current(vm)->process);
    for (uint32_t i = 0; i + 1 < state->column_count; i++)
        ((Value *)created)[state->column_slots[i]] = state->row[i];
    created->priority = (uint32_t)priority;
    start_transaction(vm, created, quad->operands[1]);
    return vm->ip + 1;
}

bool close_units(Machine *vm) {
    bool is_whole = true;
    for (size_t i = 0; vm->units && i < vm->options->unit_count; i++) {
        is_whole &= sink_drain(vm->units[i].unit->rows, &vm->units[i].rows);
        buffer_free(&vm->units[i].rows);
        if (vm->units[i].reader)
            unit_reader_close(vm->units[i].reader);
    }
    return is_whole;
}
