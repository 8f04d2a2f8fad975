/* Makes an Op of each quad: resolves its operands and finds out who watches what. */
#include "execution.h"
#include "waiting.h"

/* Marks what the relations read, and makes the room that performing any quad can need. */
static void survey(Machine *vm) {
    const Program *program = vm->program;
    uint32_t most_cells = 0;
    uint32_t longest_list = 0;
    vm->may_trace = vm->is_tracing;
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const uint32_t cells = quad->opcode == OP_UNTIL ? link_relation(vm, &vm->ops[i]) : 0;
        most_cells = cells > most_cells ? cells : most_cells;
        if (quad->opcode == OP_CALL && quad_operands(program, quad, 2).count > longest_list)
            longest_list = quad_operands(program, quad, 2).count;
        vm->label_count += quad->opcode == OP_LABEL;
        vm->may_trace |= quad->opcode == OP_TRACE;
    }
    vm->shows_changes = vm->may_trace;
    for (size_t i = 0; i < program->entities.count; i++)
        vm->shows_changes |= program->entities.items[i].is_monitored;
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
                vm->ops[i].on.object = &label++->count;
            }
    }
}

static void link_target(Machine *vm, Op *op, uint32_t quad) {
    const bool is_label = vm->program->quads.items[quad].opcode == OP_LABEL;
    op->target = &vm->ops[quad + is_label];
    op->as.arrivals = is_label ? vm->ops[quad].on.object : &vm->unread_count;
    op->is_backward = &vm->ops[quad] <= op;
}

Op *arrive_at(Machine *vm, uint32_t quad) {
    if (vm->program->quads.items[quad].opcode != OP_LABEL)
        return &vm->ops[quad];
    ++*(int64_t *)vm->ops[quad].on.object;
    return &vm->ops[quad + 1];
}

static void link_operands(Machine *vm, Op *op, uint32_t routine) {
    const Quad *quad = quad_of(vm, op);
    Slot *slots[QUAD_OPERANDS] = {&op->a, &op->b, &op->c.slot};
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = quad_operands(vm->program, quad, position);
        if (operands.count == 0)
            continue;
        const uint32_t index = operands.items[0];
        if (role_is_variable(role))
            *slots[position] = vm->variables[index].slot;
        if (role == ROLE_TWO_INTS && quad->opcode == OP_RANGE) {
            op->b = vm->variables[index].slot;
            op->c.slot = vm->variables[operands.items[1]].slot;
        } else if (role == ROLE_ARRAY) {
            op->length = vm->variables[index].length;
        } else if (role_is_entity(role)) {
            op->on.object = vm->entities[index].elements;
            op->length = vm->entities[index].length;
        } else if (role == ROLE_STREAM) {
            op->on.object = &vm->routines[routine].streams[index];
        } else if (role == ROLE_TARGET || role == ROLE_START) {
            link_target(vm, op, index);
        }
    }
}

void link_ops(Machine *vm) {
    const Program *program = vm->program;
    vm->ops = budget_allocate(&vm->budget, program->quads.count, sizeof *vm->ops);
    survey(vm);
    vm->proxy_op.entry = vm->proxy_op.code = CODE_PROXY;
    /* Not quite a half: adding that would round 0.49999999999999994 up. */
    vm->rounding = program->dialect == DIALECT_ATLAS ? 0 : 0x1.fffffffffffffp-2;
    link_labels(vm);
    for (uint32_t routine = 0; routine < program->routines.count; routine++) {
        Op *first = &vm->ops[program->routines.items[routine].first_quad];
        Op *end = first + program->routines.items[routine].quad_count;
        for (Op *op = first; op < end; op++)
            link_operands(vm, op, routine);
        for (Op *op = end; op-- > first;)
            specialise(vm, op, routine);
    }
}
