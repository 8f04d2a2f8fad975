/* Finds which reals are times, in a model with `time in`. The clock counts whole ticks but is read
 * as a real, and in binary 0.1 + 0.2 is not 0.3. So wherever a last bit could decide something, a
 * time counts to the nearest tick: in comparisons, whole parts, remainders and the limits of
 * tables. The quads do not say which reals are times. */
#include <stdlib.h>

#include "dataflow.h"
#include "load.h"

enum { USES_CLOCK = 1, IS_TIME = 2 };

static Marks given_by_clock(const void *context, const Quad *quad) {
    const Machine *vm = context;
    const bool is_figure = quad->opcode == OP_STATISTIC && vm->keys[quad->operands[1]].is_time;
    return quad->opcode == OP_FROM_TICKS || is_figure ? USES_CLOCK | IS_TIME : 0;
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

static bool takes_whole_part(Opcode opcode) {
    return opcode == OP_ENTIER || opcode == OP_TRUNCATE || opcode == OP_ROUND;
}

/* A bit for each position at which a time would count to the nearest tick. */
static unsigned deciding_operands(const Machine *vm, const Instruction *ip) {
    const Opcode opcode = quad_of(vm, ip)->opcode;
    if (opcode == OP_ALARM_REAL ||
        (opcode_is_branch(opcode) && opcode_info[opcode].roles[0] == ROLE_REAL))
        return 1 << 0 | 1 << 1;
    if (opcode == OP_REQUEST)
        return 1 << 0;
    const bool is_whole_quotient = opcode == OP_DIV_REAL &&
                                   takes_whole_part(quad_of(vm, ip)[1].opcode) &&
                                   quad_of(vm, ip)[1].operands[1] == quad_of(vm, ip)->operands[0];
    return takes_whole_part(opcode) || opcode == OP_SIGN || opcode == OP_MOD_REAL ||
                   is_whole_quotient
               ? 1 << 1
               : 0;
}

static bool may_decide_on_times(const Machine *vm) {
    const Program *program = vm->program;
    for (size_t i = program->setup_count;
         program->time_unit != TIME_UNIT_NONE && i < program->quads.count; i++)
        if (program->quads.items[i].opcode == OP_TABULATE ||
            deciding_operands(vm, &vm->instructions[i]) != 0)
            return true;
    return false;
}

void find_times(Machine *vm) {
    const Program *program = vm->program;
    if (!may_decide_on_times(vm))
        return;
    OperandMarks *marks =
        trace_values(vm, (FlowRules){given_by_clock, passed_by_arithmetic, vm, IS_TIME});
    for (size_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const unsigned positions = deciding_operands(vm, &vm->instructions[i]);
        for (int position = 0; positions >> position != 0; position++)
            vm->instructions[i].is_of_time |=
                positions >> position & 1 && marks[i].of[position] & IS_TIME;
        if (quad->opcode == OP_TABULATE && marks[i].of[2] != 0) {
            ClockUse *entries = &vm->entities[quad->operands[0]].entries;
            *entries =
                marks[i].of[2] & IS_TIME || *entries == CLOCK_TIME ? CLOCK_TIME : CLOCK_SCALED;
        }
    }
    free(marks);
}
