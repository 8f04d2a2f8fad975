/* Finds which reals are times, in a model with `time in`. The clock counts whole ticks but is read
 * as a real, and in binary 0.1 + 0.2 is not 0.3. So times are compared to the nearest tick, with
 * one another and with the limits of tables. The quads do not say which reals those are. */
#include <stdlib.h>

#include "dataflow.h"
#include "load.h"

enum { USES_CLOCK = 1, IS_TIME = 2 };

static Marks given_by_clock(const void *context, const Quad *quad) {
    (void)context;
    return quad->opcode == OP_FROM_TICKS ? USES_CLOCK | IS_TIME : 0;
}

static Marks passed_by_arithmetic(Opcode opcode, int position) {
    const bool keeps_unit = opcode == OP_ADD_REAL || opcode == OP_SUB_REAL || opcode == OP_SUM ||
                            opcode == OP_MAX_REAL || opcode == OP_MIN_REAL ||
                            opcode == OP_NEG_REAL || opcode == OP_ABS_REAL ||
                            (opcode == OP_MOD_REAL && position == 1);
    if (keeps_unit)
        return USES_CLOCK | IS_TIME;
    return opcode_info[opcode].effect == EFFECT_ARITHMETIC ? USES_CLOCK : 0;
}

static bool compares_reals(Opcode opcode) {
    return opcode == OP_ALARM_REAL ||
           (opcode_is_branch(opcode) && opcode_info[opcode].roles[0] == ROLE_REAL);
}

static bool may_compare_times(const Program *program) {
    bool reads_clock = false;
    bool compares = false;
    for (size_t i = 0; i < program->quads.count; i++) {
        const Opcode opcode = program->quads.items[i].opcode;
        reads_clock |= opcode == OP_FROM_TICKS;
        compares |= opcode == OP_TABULATE || compares_reals(opcode);
    }
    return reads_clock && compares;
}

void find_times(Machine *vm) {
    const Program *program = vm->program;
    if (!may_compare_times(program))
        return;
    OperandMarks *marks = trace_values(vm, (FlowRules){given_by_clock, passed_by_arithmetic, NULL});
    for (size_t i = 0; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        if (compares_reals(quad->opcode) && (marks[i].of[0] | marks[i].of[1]) & IS_TIME)
            vm->instructions[i].state.margin = 0.5 / vm->ticks_per_unit;
        if (quad->opcode == OP_TABULATE && marks[i].of[2] != 0) {
            ClockUse *entries = &vm->entities[quad->operands[0]].entries;
            *entries =
                marks[i].of[2] & IS_TIME || *entries == CLOCK_TIME ? CLOCK_TIME : CLOCK_SCALED;
        }
    }
    free(marks);
}
