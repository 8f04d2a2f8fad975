/* Finds what each `wait until` reads, and gives those things lists of watchers. */
#include "load.h"

static Watch **watchers_of(Machine *vm, uint32_t variable) {
    VariableState *state = &vm->variables[variable];
    if (vm->program->variables.items[variable].storage == STORAGE_GLOBAL && !state->watchers) {
        state->watchers = budget_allocate(&vm->budget, state->length, sizeof(Watch *));
        state->is_observed = true;
    }
    return state->watchers;
}

static void watch_count(Machine *vm, const Statistic *statistic) {
    if (statistic->subject == SUBJECT_LABEL)
        label_at(vm, statistic->index)->is_observed = true;
    else
        vm->entities[statistic->index].is_observed = true;
}

static Reads find_reads(Machine *vm, const Quad *quad) {
    Reads reads = {.reference = ABSENT};
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = quad_operands(vm->program, quad, position);
        if (role_is_entity(role))
            reads.reads_entity = vm->entities[operands.items[0]].is_observed = true;
        if (role == ROLE_STATISTIC)
            watch_count(vm, &vm->program->statistics.items[operands.items[0]]);
        if (quad->opcode >= OP_NEW && (role == ROLE_REF || role == ROLE_HOLDER))
            reads.reference = operands.items[0];
        for (uint32_t i = 0; role_is_variable(role) && role != ROLE_MATRIX && i < operands.count;
             i++) {
            Watch **watchers = watchers_of(vm, operands.items[i]);
            if (role == ROLE_ARRAY)
                reads.elements = watchers;
            else if (watchers)
                reads.scalars[reads.scalar_count++] = watchers;
        }
    }
    return reads;
}

uint32_t link_relation(Machine *vm, Instruction *until) {
    const Quad *first = quad_of(vm, until) + 1;
    const uint32_t length = first[-1].operands[0] - (uint32_t)(until + 1 - vm->instructions);
    Reads *reads = until->on.object = budget_allocate(&vm->budget, length, sizeof *reads);
    for (uint32_t i = 0; i < length; i++)
        reads[i] = find_reads(vm, first + i);
    return length * (QUAD_OPERANDS + 2);
}
