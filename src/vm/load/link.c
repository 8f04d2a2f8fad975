/* Gives each instruction what the general code needs: the state of its quad, and for a relation the
 * lists of watchers. */
#include "load.h"
#include "sol/bytecode/arithmetic.h"

static void mark_targets(Machine *vm, const Quad *quad) {
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        if (!role_is_target(opcode_info[quad->opcode].roles[position]))
            continue;
        const Operands targets = quad_operands(vm->program, quad, position);
        for (uint32_t i = 0; i < targets.count; i++)
            vm->instructions[targets.items[i]].is_jump_target = true;
    }
}

static bool wants_every_event(const Machine *vm) {
    return vm->options->log.write || vm->options->recording;
}

/* Marks what the relations read and the jumps reach, and makes the room that any quad can need. */
static void survey(Machine *vm) {
    const Program *program = vm->program;
    uint32_t longest_list = 0;
    vm->may_trace_or_log = vm->is_tracing || wants_every_event(vm);
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const size_t cells = quad->opcode == OP_UNTIL ? link_relation(vm, &vm->instructions[i]) : 0;
        vm->cell_capacity = cells > vm->cell_capacity ? cells : vm->cell_capacity;
        if (quad->opcode == OP_DISCRETE && quad_operands(program, quad, 2).count > longest_list)
            longest_list = quad_operands(program, quad, 2).count;
        vm->may_trace_or_log |= quad->opcode == OP_TRACE;
        mark_targets(vm, quad);
    }
    vm->tells_events = vm->may_trace_or_log;
    for (size_t i = 0; i < program->entities.count; i++)
        vm->tells_events |= program->entities.items[i].is_monitored;
    vm->read_cells = budget_allocate(&vm->budget, vm->cell_capacity, sizeof(Watch **));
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
                *label =
                    (LabelState){.quad = i, .routine = routine, .notifies = wants_every_event(vm)};
                vm->instructions[i].state.label = label++;
            }
    }
}

static Variate *new_variate(Machine *vm, const Quad *quad, uint32_t routine) {
    const Operands given = quad_operands(vm->program, quad, 2);
    Variate *variate = budget_allocate(&vm->budget, 1, sizeof *variate);
    variate->stream = &vm->routines[routine].streams[quad->operands[1]];
    variate->samplers = budget_allocate(&vm->budget, 1, sizeof(Sampler));
    for (uint32_t i = 0; i < MOST_SAMPLE_ARGUMENTS; i++)
        variate->arguments[i] =
            i < given.count ? vm->variables[given.items[i]].slot : (Slot){BASE_STATIC, STATIC_ZERO};
    variate->weights.edition = (Slot){BASE_STATIC, STATIC_ZERO};
    variate->weights.summed = NO_SUMS;
    return variate;
}

static const Call *new_call(Machine *vm, const Quad *quad) {
    const Operands given = quad_operands(vm->program, quad, 2);
    const Operands wanted = argument_index_find(&vm->arguments, quad->operands[1]);
    assert(given.count == wanted.count);
    Transfer *arguments = budget_allocate(&vm->budget, given.count, sizeof *arguments);
    for (uint32_t i = 0; i < given.count; i++)
        arguments[i] = (Transfer){vm->variables[given.items[i]].slot,
                                  vm->variables[wanted.items[i]].slot.index};
    Call *call = budget_allocate(&vm->budget, 1, sizeof *call);
    RoutineState *callee = &vm->routines[quad->operands[1]];
    *call = (Call){callee, arguments, given.count, callee->first_local};
    for (uint32_t i = 0; i < given.count && arguments[i].to == call->first_unset; i++)
        call->first_unset++;
    return call;
}

static Rounding *new_rounding(Machine *vm, Opcode opcode) {
    Rounding *rounding = budget_allocate(&vm->budget, 1, sizeof *rounding);
    rounding->scale = opcode == OP_TO_TICKS ? vm->ticks_per_unit : 1;
    rounding->offset = opcode == OP_TRUNCATE ? 0 : NEARLY_HALF;
    return rounding;
}

bool feeds(const Machine *vm, const Instruction *ip, Opcode opcode, int position) {
    const Quad *quad = quad_of(vm, ip);
    return vm->program->variables.items[quad->operands[0]].storage == STORAGE_TEMPORARY &&
           quad[1].opcode == opcode && quad[1].operands[position] == quad->operands[0] &&
           !ip[1].is_jump_target && ip[1].entry != CODE_WATCH;
}

static Durations *new_durations(Machine *vm, const Instruction *wait, const Instruction *first) {
    Durations *durations = budget_allocate(&vm->budget, 1, sizeof *durations);
    if (wait > first && opcode_rounds(quad_of(vm, wait - 1)->opcode) &&
        feeds(vm, wait - 1, OP_WAIT, 0))
        durations->conversion = wait[-1].state.rounding;
    return durations;
}

/* The conversion by which an ENTER or a LEAVE gets its units from a real, or NULL. A time-out may
 * be worked out between the two. */
static Rounding *rounding_of_units(Machine *vm, const Instruction *ip, const Instruction *first) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t units = quad->operands[2];
    if (vm->program->variables.items[units].name[0] != '\0' ||
        vm->entities[quad->operands[0]].has_requests)
        return NULL;
    while (ip-- > first && quad_of(vm, ip)->resume == quad->resume) {
        if (variable_written_by(quad_of(vm, ip)) != units)
            continue;
        if (quad_of(vm, ip)->opcode != conversion_to_integer(vm->program->dialect))
            break;
        ip->state.rounding->is_of_units = vm->entities[quad->operands[0]].has_rounded_units = true;
        return ip->state.rounding;
    }
    return NULL;
}

static void link_state(Machine *vm, Instruction *ip, uint32_t routine) {
    const Quad *quad = quad_of(vm, ip);
    const Role *roles = opcode_info[quad->opcode].roles;
    const Instruction *first = &vm->instructions[vm->program->routines.items[routine].first_quad];
    ip->is_timed = ip > first && quad[-1].opcode == OP_WITHIN;
    if (roles[1] == ROLE_STREAM)
        ip->state.variate = new_variate(vm, quad, routine);
    else if (roles[2] == ROLE_ARGUMENTS)
        ip->state.call = new_call(vm, quad);
    else if (opcode_rounds(quad->opcode))
        ip->state.rounding = new_rounding(vm, quad->opcode);
    else if (quad->opcode == OP_WAIT || quad->opcode == OP_WAIT_DURING)
        ip->state.durations = new_durations(vm, ip, first);
    else if (quad->opcode == OP_ENTER || quad->opcode == OP_LEAVE)
        ip->state.rounding = rounding_of_units(vm, ip, first);
    else if (quad->opcode == OP_UNTIL)
        ip->state.backlog = budget_allocate(&vm->budget, 1, sizeof(Backlog));
}

static void find_shared_streams(Machine *vm, uint32_t routine) {
    const Routine *code = &vm->program->routines.items[routine];
    Variate **users = budget_allocate(&vm->budget, code->stream_count, sizeof(Variate *));
    for (uint32_t i = code->first_quad; i < code->first_quad + code->quad_count; i++) {
        const Quad *quad = &vm->program->quads.items[i];
        if (opcode_info[quad->opcode].roles[1] != ROLE_STREAM)
            continue;
        Variate **earlier = &users[quad->operands[1]];
        if (*earlier)
            (*earlier)->shares_stream = vm->instructions[i].state.variate->shares_stream = true;
        *earlier = vm->instructions[i].state.variate;
    }
}

void link_instructions(Machine *vm) {
    const Program *program = vm->program;
    link_labels(vm);
    survey(vm);
    for (uint32_t routine = 0; routine < program->routines.count; routine++) {
        Instruction *first = &vm->instructions[program->routines.items[routine].first_quad];
        Instruction *end = first + program->routines.items[routine].quad_count;
        for (Instruction *ip = first; ip < end; ip++)
            link_state(vm, ip, routine);
        find_shared_streams(vm, routine);
    }
}
