/* After a warm-up or a `reset`, the clock and the model's own counters still run from time 0, and
 * the statistics do not. Finds where a model takes the one for the other. */
#include <stdlib.h>

#include "advice.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/load/dataflow.h"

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
    bool is_set_otherwise, is_in_results;
} Use;

typedef struct {
    const Machine *vm;
    Use *uses; /* by variable */
    OperandMarks *marks;
} Survey;

static void find_additions(const Survey *survey) {
    const Program *program = survey->vm->program;
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const uint32_t written = variable_written_by(quad);
        Use *use = written == ABSENT ? NULL : &survey->uses[written];
        if (use && adds_to_itself(program, quad, written))
            use->addition = use->addition ? use->addition : quad;
        else if (use)
            use->is_set_otherwise = true;
    }
}

static bool is_counter(const Survey *survey, uint32_t variable) {
    return variable != ABSENT && survey->vm->variables[variable].outlasted_reset &&
           survey->uses[variable].addition && !survey->uses[variable].is_set_otherwise;
}

/* What a value is a multiple or a sum of. */
enum { CLOCK = 1, COUNTER = 2, CLEARED_TOTAL = 4 };

static Marks origin_of(const void *context, const Quad *quad) {
    const Survey *survey = context;
    if (quad->opcode == OP_STATISTIC)
        return survey->vm->keys[quad->operands[1]].is_total ? CLEARED_TOTAL : 0;
    return quad->opcode == OP_TIME                         ? CLOCK
           : is_counter(survey, variable_written_by(quad)) ? COUNTER
                                                           : 0;
}

/* The clock does not pass a difference: `time - WARMUP` no longer runs from 0. */
static Marks origins_passed(Opcode opcode, int position) {
    switch (opcode) {
    case OP_SUB_INT:
    case OP_SUB_REAL:
    case OP_SUM: return COUNTER | CLEARED_TOTAL;
    case OP_DIV_INT:
    case OP_DIV_REAL: return position == 1 ? CLOCK | COUNTER | CLEARED_TOTAL : 0;
    case OP_ADD_INT:
    case OP_ADD_REAL:
    case OP_MUL_INT:
    case OP_MUL_REAL:
    case OP_MAX_INT:
    case OP_MAX_REAL:
    case OP_FLOAT:
    case OP_ROUND:
    case OP_TRUNCATE:
    case OP_FROM_TICKS: return CLOCK | COUNTER | CLEARED_TOTAL;
    default: return 0;
    }
}

/* Whether the quad divides a value with one of the first marks by one with the second, or the other
 * way round. */
static bool divides(const Survey *survey, const Quad *quad, Marks first, Marks second) {
    const Marks *marks = survey->marks[quad - survey->vm->program->quads.items].of;
    return (quad->opcode == OP_DIV_INT || quad->opcode == OP_DIV_REAL) &&
           ((marks[1] & first && marks[2] & second) || (marks[2] & first && marks[1] & second));
}

/* Whether what the quad reads goes into a figure or a printed number. A ratio of two things that
 * both run from time 0 is sound, and does not count. */
static bool goes_into_result(const Survey *survey, uint32_t index) {
    const Program *program = survey->vm->program;
    const Quad *first = &program->quads.items[index];
    const Quad *end = program->quads.items + program->quads.count;
    bool is_result = program->routines.items[program_routine_of(program, index)].is_figure;
    bool is_sound = false;
    for (const Quad *quad = first;
         quad < end && quad - first <= MOST_QUADS && quad->resume == first->resume; quad++) {
        if (divides(survey, quad, COUNTER, CLEARED_TOTAL))
            return true;
        is_sound |= divides(survey, quad, COUNTER, CLOCK | COUNTER);
        if (quad->opcode == OP_PRINT_INT || quad->opcode == OP_PRINT_REAL) {
            is_result = true;
            break;
        }
    }
    return is_result && !is_sound;
}

static void find_results(const Survey *survey) {
    const Program *program = survey->vm->program;
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        for (int position = 0; position < QUAD_OPERANDS; position++) {
            const Role role = opcode_info[quad->opcode].roles[position];
            if (role_is_variable(role) && !role_is_list(role) &&
                is_counter(survey, quad->operands[position]) && goes_into_result(survey, i))
                survey->uses[quad->operands[position]].is_in_results = true;
        }
    }
}

bool is_chosen_figure(const Machine *vm, const char *path) {
    for (size_t i = 0; i < vm->options->figure_count; i++)
        if (figure_pattern_matches(vm->options->figures[i], path))
            return true;
    return false;
}

static bool is_reported(Machine *vm, uint32_t variable) {
    const RunOptions *options = vm->options;
    bool is = options->collects_variables && !options->shows_only_figures;
    for (size_t i = 0; is && i < vm->program->routines.count; i++)
        is = !vm->program->routines.items[i].is_figure;
    buffer_add_text(new_message(vm), "variables.");
    add_variable_name(vm, variable, 0, &vm->message);
    return is || is_chosen_figure(vm, buffer_text(&vm->message));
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

static void warn_of_counter(Machine *vm, uint32_t variable, Place place) {
    buffer_printf(new_message(vm),
                  "%s counts from time 0: it was not cleared with the statistics at ",
                  vm->program->variables.items[variable].name);
    add_clock(vm, vm->statistics_start, &vm->message);
    buffer_add_text(&vm->message, "; a label's count and a table's sum are cleared, so use one of "
                                  "those to compare with them, and 'elapsed' for a rate");
    advise(vm, TOPIC_UNCLEARED_COUNTER, variable, place);
}

/* A total divided by the clock or the other way round, or multiplied by a quotient just made by it.
 */
static bool is_rate_over_clock(const Survey *survey, size_t index) {
    const Quad *quad = &survey->vm->program->quads.items[index];
    const OperandMarks *marks = &survey->marks[index];
    const bool follows_division =
        index > 0 && quad[-1].opcode == OP_DIV_REAL && marks[-1].of[2] & CLOCK &&
        !(marks[-1].of[1] & (CLOCK | COUNTER)) && quad->operands[2] == quad[-1].operands[0];
    return divides(survey, quad, CLEARED_TOTAL, CLOCK) ||
           (quad->opcode == OP_MUL_REAL && marks->of[1] & CLEARED_TOTAL && follows_division);
}

static void warn_of_rate(Machine *vm, Place place) {
    buffer_add_text(new_message(vm), "'time' runs from 0, but the total on the other side of this "
                                     "division was cleared at ");
    add_clock(vm, vm->statistics_start, &vm->message);
    buffer_add_text(&vm->message, "; write 'elapsed', which is the time since then");
    advise(vm, TOPIC_COUNT_OVER_TIME, 0, place);
}

void warn_of_counters(Machine *vm) {
    const Program *program = vm->program;
    if (vm->statistics_start == 0)
        return;
    Survey survey = {vm, memory_allocate(program->variables.count, sizeof(Use)), NULL};
    find_additions(&survey);
    survey.marks = trace_values(vm, (FlowRules){origin_of, origins_passed, &survey, 0});
    find_results(&survey);
    for (uint32_t i = 0; i < program->variables.count; i++)
        if (is_counter(&survey, i) && (survey.uses[i].is_in_results || is_reported(vm, i)))
            warn_of_counter(vm, i, survey.uses[i].addition->place);
    for (size_t i = program->setup_count; i < program->quads.count; i++)
        if (is_rate_over_clock(&survey, i))
            warn_of_rate(vm, program->quads.items[i].place);
    free(survey.marks);
    free(survey.uses);
}
