/* Finds what each `wait until` reads, and gives those things lists of watchers. */
#include "load.h"

static Watch **watchers_of(Machine *vm, uint32_t variable) {
    VariableState *state = &vm->variables[variable];
    if (vm->program->variables.items[variable].storage == STORAGE_GLOBAL && !state->watchers) {
        state->watchers = budget_allocate(&vm->budget, state->length, sizeof(Watch *));
        state->notifies = true;
    }
    return state->watchers;
}

static void add_cell(Reads *reads, Watch **cell) {
    assert(reads->cell_count < QUAD_OPERANDS);
    reads->cells[reads->cell_count++] = cell;
}

static void find_variables(Machine *vm, Role role, Operands operands, Reads *reads) {
    for (uint32_t i = 0; role_is_variable(role) && role != ROLE_MATRIX && i < operands.count; i++) {
        Watch **watchers = watchers_of(vm, operands.items[i]);
        reads->is_own |= vm->variables[operands.items[i]].slot.base != BASE_STATIC;
        if (watchers && role != ROLE_ARRAY)
            add_cell(reads, watchers);
    }
}

static Reads find_reads(Machine *vm, const Quad *quad) {
    Reads reads = {.reference = ABSENT, .is_own = opcode_info[quad->opcode].traits & TRAIT_SELF};
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = quad_operands(vm->program, quad, position);
        find_variables(vm, role, operands, &reads);
        if (role_is_entity(role) && quad->operands[position + 1] == ABSENT)
            add_cell(&reads, &whole_entity(vm, operands.items[0])->watchers);
        else if (role_is_entity(role) || role == ROLE_STATISTIC)
            reads.has_more = true;
        if (role == ROLE_STATISTIC &&
            vm->program->statistics.items[operands.items[0]].subject == SUBJECT_LABEL)
            label_at(vm, vm->program->statistics.items[operands.items[0]].index)->notifies = true;
        if (!opcode_is_branch(quad->opcode) && (role == ROLE_REF || role == ROLE_HOLDER)) {
            reads.reference = operands.items[0];
            reads.has_more = vm->has_chains = true;
        }
    }
    reads.has_more |= quad->opcode == OP_SUM && vm->variables[quad->operands[1]].watchers;
    return reads;
}

size_t link_relation(Machine *vm, Instruction *until) {
    const uint32_t length = quad_of(vm, until)->operands[0] - until->quad - 1;
    Reads *reads = budget_allocate(&vm->budget, length, sizeof *reads);
    size_t cells = (size_t)length * (QUAD_OPERANDS + 2);
    for (uint32_t i = 0; i < length; i++) {
        const Quad *quad = quad_of(vm, until) + 1 + i;
        reads[i] = find_reads(vm, quad);
        if (quad->opcode == OP_SUM && reads[i].has_more)
            cells += vm->variables[quad->operands[1]].length;
        reads[i].until = until;
        reads[0].is_own |= reads[i].is_own;
        until[1 + i].reads = &reads[i];
    }
    /* Twice over, since the general code notes again what a code noted before it fell back. */
    return 2 * cells;
}
