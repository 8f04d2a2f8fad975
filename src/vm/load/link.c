/* Makes an instruction of each quad: resolves its operands and finds out who watches what. */
#include "load.h"

/* Marks what the relations read, and makes the room that performing any quad can need. */
static void survey(Machine *vm) {
    const Program *program = vm->program;
    uint32_t most_cells = 0;
    uint32_t longest_list = 0;
    vm->may_trace = vm->is_tracing;
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const uint32_t cells =
            quad->opcode == OP_UNTIL ? link_relation(vm, &vm->instructions[i]) : 0;
        most_cells = cells > most_cells ? cells : most_cells;
        if (quad->opcode == OP_CALL && quad_operands(program, quad, 2).count > longest_list)
            longest_list = quad_operands(program, quad, 2).count;
        vm->label_count += quad->opcode == OP_LABEL;
        vm->may_trace |= quad->opcode == OP_TRACE;
    }
    vm->is_shown = vm->may_trace;
    for (size_t i = 0; i < program->entities.count; i++)
        vm->is_shown |= program->entities.items[i].is_monitored;
    vm->read_cells = budget_allocate(&vm->budget, most_cells, sizeof(Watch **));
    vm->listed = budget_allocate(&vm->budget, longest_list, sizeof *vm->listed);
    vm->labels = budget_allocate(&vm->budget, vm->label_count, sizeof *vm->labels);
}

static void link_labels(Machine *vm) {
    LabelState *label = vm->labels;
    for (uint32_t routine = 0; routine < vm->program->routines.count; routine++) {
        const Routine *code = &vm->program->routines.items[routine];
        for (uint32_t i = code->first_quad; i < code->first_quad + code->quad_count; i++)
            if (vm->program->quads.items[i].opcode == OP_LABEL) {
                *label = (LabelState){i, routine, 0};
                vm->instructions[i].on.object = &label++->count;
            }
    }
}

static void link_target(Machine *vm, Instruction *ip, uint32_t quad) {
    const bool is_label = vm->program->quads.items[quad].opcode == OP_LABEL;
    ip->target = &vm->instructions[quad + is_label];
    ip->as.arrivals = is_label ? vm->instructions[quad].on.object : &vm->unread_count;
    ip->is_backward = &vm->instructions[quad] <= ip;
}

static void link_operands(Machine *vm, Instruction *ip, uint32_t routine) {
    const Quad *quad = quad_of(vm, ip);
    Slot *slots[QUAD_OPERANDS] = {&ip->a, &ip->b, &ip->c.slot};
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = quad_operands(vm->program, quad, position);
        if (operands.count == 0)
            continue;
        const uint32_t index = operands.items[0];
        if (role_is_variable(role))
            *slots[position] = vm->variables[index].slot;
        if (role == ROLE_TWO_INTS && quad->opcode == OP_RANGE) {
            ip->b = vm->variables[index].slot;
            ip->c.slot = vm->variables[operands.items[1]].slot;
        } else if (role == ROLE_ARRAY) {
            ip->length = vm->variables[index].length;
        } else if (role_is_entity(role)) {
            ip->on.object = vm->entities[index].elements;
            ip->length = vm->entities[index].length;
        } else if (role == ROLE_STREAM) {
            ip->on.object = &vm->routines[routine].streams[index];
        } else if (role == ROLE_TARGET || role == ROLE_START) {
            link_target(vm, ip, index);
        }
    }
}

void link_instructions(Machine *vm) {
    const Program *program = vm->program;
    vm->instructions = budget_allocate(&vm->budget, program->quads.count, sizeof *vm->instructions);
    survey(vm);
    vm->proxy_instruction.entry = vm->proxy_instruction.code = CODE_PROXY;
    /* Not quite a half: adding that would round 0.49999999999999994 up. */
    vm->rounding = program->dialect == DIALECT_ATLAS ? 0 : 0x1.fffffffffffffp-2;
    link_labels(vm);
    for (uint32_t routine = 0; routine < program->routines.count; routine++) {
        Instruction *first = &vm->instructions[program->routines.items[routine].first_quad];
        Instruction *end = first + program->routines.items[routine].quad_count;
        for (Instruction *ip = first; ip < end; ip++)
            link_operands(vm, ip, routine);
        for (Instruction *ip = end; ip-- > first;)
            select_instruction(vm, ip, routine);
    }
}
