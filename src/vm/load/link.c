/* Makes an instruction of each quad: resolves its operands and finds out who watches what. */
#include "load.h"

/* Marks what the relations read, and makes the room that running any quad can need. */
static void survey(Machine *vm) {
    const Program *program = vm->program;
    uint32_t most_cells = 0;
    uint32_t longest_list = 0;
    vm->is_followed = vm->is_tracing || vm->options->log.write;
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const uint32_t cells =
            quad->opcode == OP_UNTIL ? link_relation(vm, &vm->instructions[i]) : 0;
        most_cells = cells > most_cells ? cells : most_cells;
        if (quad_operands(program, quad, 2).count > longest_list)
            longest_list = quad_operands(program, quad, 2).count;
        vm->is_followed |= quad->opcode == OP_TRACE;
    }
    vm->is_shown = vm->is_followed;
    for (size_t i = 0; i < program->entities.count; i++)
        vm->is_shown |= program->entities.items[i].is_monitored;
    vm->read_cells = budget_allocate(&vm->budget, most_cells, sizeof(Watch **));
    vm->listed = budget_allocate(&vm->budget, longest_list, sizeof *vm->listed);
}

static void link_labels(Machine *vm) {
    for (size_t i = 0; i < vm->program->quads.count; i++)
        vm->label_count += vm->program->quads.items[i].opcode == OP_LABEL;
    LabelState *label = vm->labels =
        budget_allocate(&vm->budget, vm->label_count, sizeof *vm->labels);
    for (uint32_t routine = 0; routine < vm->program->routines.count; routine++) {
        const Routine *code = &vm->program->routines.items[routine];
        for (uint32_t i = code->first_quad; i < code->first_quad + code->quad_count; i++)
            if (vm->program->quads.items[i].opcode == OP_LABEL) {
                *label = (LabelState){
                    .quad = i, .routine = routine, .is_observed = vm->options->log.write != NULL};
                vm->instructions[i].on.object = label++;
            }
    }
}

static void link_statistics(Machine *vm) {
    const Program *program = vm->program;
    vm->keys = budget_allocate(&vm->budget, program->statistics.count, sizeof *vm->keys);
    for (size_t i = 0; i < program->statistics.count; i++)
        figure_key_parse(program->statistics.items[i].subject, program->statistics.items[i].key,
                         &vm->keys[i]);
}

static void link_target(Machine *vm, Instruction *ip, uint32_t quad) {
    const bool is_label =
        vm->program->quads.items[quad].opcode == OP_LABEL && !label_at(vm, quad)->is_observed;
    ip->target = &vm->instructions[quad + is_label];
    ip->as.arrivals = is_label ? &label_at(vm, quad)->count : &vm->unread_count;
    ip->is_backward = quad <= ip->quad;
    ip->is_counted = is_label || ip->is_backward;
}

static void link_variate(Machine *vm, Instruction *ip, Stream *stream) {
    const Operands given = quad_operands(vm->program, quad_of(vm, ip), 2);
    Variate *variate = ip->with.variate = budget_allocate(&vm->budget, 1, sizeof *variate);
    ip->on.object = variate->stream = stream;
    variate->samplers = budget_allocate(&vm->budget, 1, sizeof(Sampler));
    for (uint32_t i = 0; i < MOST_SAMPLE_ARGUMENTS; i++)
        variate->arguments[i] =
            i < given.count ? vm->variables[given.items[i]].slot : (Slot){BASE_STATIC, STATIC_ZERO};
}

static void link_callee(Machine *vm, Instruction *ip, uint32_t callee) {
    const Operands given = quad_operands(vm->program, quad_of(vm, ip), 2);
    const Operands wanted = argument_index_find(&vm->arguments, callee);
    Transfer *transfers = budget_allocate(&vm->budget, given.count, sizeof *transfers);
    for (uint32_t i = 0; i < given.count; i++)
        transfers[i] = (Transfer){vm->variables[given.items[i]].slot,
                                  vm->variables[wanted.items[i]].slot.index};
    ip->as.transfers = transfers;
    ip->length = given.count;
    ip->on.object = &vm->routines[callee];
    ip->target = &vm->instructions[vm->program->routines.items[callee].first_quad];
}

static bool is_audited(Opcode opcode) {
    return opcode == OP_ROUND || opcode == OP_TRUNCATE || opcode == OP_TO_TICKS ||
           opcode == OP_WAIT || opcode == OP_RANGE;
}

static Audit *new_audit(Machine *vm, Opcode opcode) {
    Audit *audit = budget_allocate(&vm->budget, 1, sizeof *audit);
    audit->scale = opcode == OP_TO_TICKS ? vm->ticks_per_unit : 1;
    audit->rounding = opcode == OP_TRUNCATE ? 0 : NEARLY_HALF;
    return audit;
}

static void link_operands(Machine *vm, Instruction *ip, uint32_t routine) {
    const Quad *quad = quad_of(vm, ip);
    ip->is_timed = ip->quad > 0 && quad[-1].opcode == OP_WITHIN;
    ip->is_observed =
        variable_written_by(quad) != ABSENT && vm->variables[variable_written_by(quad)].is_observed;
    if (is_audited(quad->opcode))
        ip->audit = new_audit(vm, quad->opcode);
    Slot *slots[QUAD_OPERANDS] = {&ip->a, &ip->b, &ip->c.slot};
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = quad_operands(vm->program, quad, position);
        if (operands.count == 0)
            continue;
        const uint32_t index = operands.items[0];
        if (role_is_variable(role))
            *slots[position] = vm->variables[index].slot;
        if (role == ROLE_TWO_INTS) {
            ip->b = vm->variables[index].slot;
            ip->c.slot = vm->variables[operands.items[1]].slot;
        } else if (role == ROLE_ARRAY) {
            ip->length = vm->variables[index].length;
        } else if (role_is_entity(role)) {
            ip->on.object = vm->entities[index].elements;
            ip->length = vm->entities[index].length;
            ip->stride = (uint16_t)vm->entities[index].element_size;
        } else if (role == ROLE_PROCEDURE || role == ROLE_PROCESS) {
            link_callee(vm, ip, index);
        } else if (role == ROLE_STREAM) {
            link_variate(vm, ip, &vm->routines[routine].streams[index]);
        } else if (role == ROLE_TARGET || role == ROLE_START) {
            link_target(vm, ip, index);
        }
    }
}

void link_instructions(Machine *vm) {
    const Program *program = vm->program;
    vm->instructions = budget_allocate(&vm->budget, program->quads.count, sizeof *vm->instructions);
    for (uint32_t i = 0; i < program->quads.count; i++)
        vm->instructions[i].quad = i;
    link_labels(vm);
    link_statistics(vm);
    survey(vm);
    vm->proxy_instruction.entry = vm->proxy_instruction.code = CODE_PROXY;
    for (uint32_t routine = 0; routine < program->routines.count; routine++) {
        Instruction *first = &vm->instructions[program->routines.items[routine].first_quad];
        Instruction *end = first + program->routines.items[routine].quad_count;
        for (Instruction *ip = first; ip < end; ip++)
            link_operands(vm, ip, routine);
    }
    select_instructions(vm);
}
