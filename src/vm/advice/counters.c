/* Finds the variables that count from time 0 and are shown beside statistics that do not. */
#include <stdlib.h>

#include "advice.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"

/* How far a statement is followed. */
enum { MOST_QUADS = 16 };

static bool is_sum(const Quad *quad) {
    return quad->opcode == OP_ADD_INT || quad->opcode == OP_ADD_REAL;
}

/* Whether the statement that ends with this assignment has the form X ← X + e, more or less. */
static bool adds_to_itself(const Program *program, const Quad *last, uint32_t variable) {
    const Quad *sum = last - (last->opcode == OP_STORE && last > program->quads.items);
    if (!is_sum(sum) && sum->opcode != OP_SUB_INT && sum->opcode != OP_SUB_REAL)
        return false;
    bool adds = false;
    bool reads = false;
    for (size_t back = 0; back < MOST_QUADS && back <= (size_t)(sum - program->quads.items) &&
                          (sum - back)->resume == last->resume;
         back++) {
        const Quad *quad = sum - back;
        adds |= is_sum(quad);
        reads |= ((is_sum(quad) || quad->opcode == OP_LOAD || quad->opcode == OP_MOVE) &&
                  quad->operands[1] == variable) ||
                 (is_sum(quad) && quad->operands[2] == variable);
        if (quad->operands[1] == variable &&
            (quad->opcode == OP_SUB_INT || quad->opcode == OP_SUB_REAL))
            return false;
    }
    return adds && reads;
}

typedef struct {
    const Quad *addition;
    bool is_set_otherwise, is_shown;
} Use;

static bool is_printed(const Program *program, const Quad *quad) {
    const Quad *end = program->quads.items + program->quads.count;
    const Quad *next = quad;
    while (next < end && next - quad < MOST_QUADS && next->resume == quad->resume &&
           next->opcode != OP_PRINT_INT && next->opcode != OP_PRINT_REAL)
        next++;
    return next < end && next->resume == quad->resume &&
           (next->opcode == OP_PRINT_INT || next->opcode == OP_PRINT_REAL);
}

/* By variable. */
static Use *survey_uses(const Program *program) {
    Use *uses = memory_allocate(program->variables.count, sizeof *uses);
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const uint32_t written = variable_written_by(quad);
        if (written != ABSENT && adds_to_itself(program, quad, written))
            uses[written].addition = uses[written].addition ? uses[written].addition : quad;
        else if (written != ABSENT)
            uses[written].is_set_otherwise = true;
        if (!program->routines.items[program_routine_of(program, i)].is_figure &&
            !is_printed(program, quad))
            continue;
        for (int position = 0; position < QUAD_OPERANDS; position++) {
            const Role role = opcode_info[quad->opcode].roles[position];
            if (role_is_variable(role) && !role_is_list(role) && quad->operands[position] != ABSENT)
                uses[quad->operands[position]].is_shown = true;
        }
    }
    return uses;
}

static bool is_reported(Machine *vm, uint32_t variable) {
    const RunOptions *options = vm->options;
    bool is = options->collects_variables && !options->shows_only_figures;
    for (size_t i = 0; is && i < vm->program->routines.count; i++)
        is = !vm->program->routines.items[i].is_figure;
    buffer_add_text(new_message(vm), "variables.");
    add_variable_name(vm, variable, 0, &vm->message);
    for (size_t i = 0; i < options->figure_count; i++)
        is |= figure_pattern_matches(options->figures[i], buffer_text(&vm->message));
    return is;
}

void note_counters(Machine *vm) {
    for (uint32_t i = 0; i < vm->program->variables.count; i++) {
        VariableState *state = &vm->variables[i];
        if (vm->program->variables.items[i].storage != STORAGE_GLOBAL ||
            vm->program->variables.items[i].has_initial || find_override(vm, i))
            continue;
        state->outlasted_reset = false;
        for (uint32_t element = 0; element < state->length && !state->outlasted_reset; element++)
            state->outlasted_reset = at_slot(vm, state->slot)[element].integer != 0;
    }
}

void warn_of_counters(Machine *vm) {
    if (vm->statistics_start == 0)
        return;
    Use *uses = survey_uses(vm->program);
    for (uint32_t i = 0; i < vm->program->variables.count; i++) {
        if (!vm->variables[i].outlasted_reset || !uses[i].addition || uses[i].is_set_otherwise ||
            !(uses[i].is_shown || is_reported(vm, i)))
            continue;
        buffer_printf(new_message(vm),
                      "%s counts from time 0: it was not cleared with the statistics at ",
                      vm->program->variables.items[i].name);
        add_clock(vm, vm->statistics_start, &vm->message);
        buffer_add_text(&vm->message, "; a label's count and a table's sum are cleared, so use one "
                                      "of those to compare with them");
        advise(vm, TOPIC_UNCLEARED_COUNTER, i, uses[i].addition->place);
    }
    free(uses);
}
