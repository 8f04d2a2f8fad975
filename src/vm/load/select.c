/* Chooses the code of each instruction, and resolves its operands for that code. None of this
 * changes what a quad means: a run that skips it gives the same results. */
#include "select.h"

static bool notes_reads(const Instruction *ip) {
    return ip->reads && (ip->reads->cell_count > 0 || ip->reads->has_more);
}

static void resolve_target(Machine *vm, Instruction *ip, uint32_t quad) {
    const bool is_label =
        vm->program->quads.items[quad].opcode == OP_LABEL && !label_at(vm, quad)->notifies;
    ip->target = &vm->instructions[quad + is_label];
    ip->fast.jump.arrivals = is_label ? &label_at(vm, quad)->count : &vm->unread_count;
    ip->is_backward = quad <= ip->quad;
    ip->is_counted = is_label || ip->is_backward;
}

/* Fills in the slots, and what of `fast` follows from the role of an operand. */
static void resolve_operands(Machine *vm, Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const uint32_t written = variable_written_by(quad);
    ip->notifies_change = written != ABSENT && vm->variables[written].notifies;
    Slot *slots[QUAD_OPERANDS] = {&ip->a, &ip->b, &ip->c};
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = role_is_list(role) ? quad_operands(vm->program, quad, position)
                                                     : (Operands){&quad->operands[position], 1};
        if (operands.count == 0 || operands.items[0] == ABSENT)
            continue;
        const uint32_t index = operands.items[0];
        if (role_is_variable(role))
            *slots[position] = vm->variables[index].slot;
        if (role == ROLE_TWO_INTS) {
            ip->b = vm->variables[index].slot;
            ip->c = vm->variables[operands.items[1]].slot;
        } else if (role == ROLE_ARRAY) {
            ip->fast.array.length = vm->variables[index].length;
            ip->fast.array.watchers = vm->variables[index].watchers;
            ip->fast.array.variable = &vm->variables[index];
        } else if (role_is_entity(role)) {
            assert(vm->entities[index].element_size <= UINT16_MAX);
            ip->fast.entity.first = vm->entities[index].elements;
            ip->fast.entity.length = vm->entities[index].length;
            ip->fast.entity.stride = (uint16_t)vm->entities[index].element_size;
        } else if (role == ROLE_PROCEDURE || (role == ROLE_PROCESS && quad->opcode == OP_NEW)) {
            ip->fast.call = *ip->state.call;
            ip->target = &vm->instructions[vm->program->routines.items[index].first_quad];
        } else if (role == ROLE_TARGET || role == ROLE_START) {
            resolve_target(vm, ip, index);
        }
    }
}

/* The quads whose usual case has a code of the same name. */
#define PLAIN(name) [OP_##name] = CODE_##name
static const uint8_t PLAIN_CODES[OPCODE_COUNT] = {
    PLAIN(MOVE),       PLAIN(MUL_INT),    PLAIN(DIV_INT),    PLAIN(MOD_INT),    PLAIN(MAX_INT),
    PLAIN(MIN_INT),    PLAIN(ADD_REAL),   PLAIN(SUB_REAL),   PLAIN(MUL_REAL),   PLAIN(DIV_REAL),
    PLAIN(MAX_REAL),   PLAIN(MIN_REAL),   PLAIN(FLOAT),      PLAIN(FROM_TICKS), PLAIN(JUMP),
    PLAIN(IF_EQ_INT),  PLAIN(IF_NE_INT),  PLAIN(IF_LT_INT),  PLAIN(IF_LE_INT),  PLAIN(IF_EQ_REAL),
    PLAIN(IF_NE_REAL), PLAIN(IF_LT_REAL), PLAIN(IF_LE_REAL), PLAIN(WITHIN),     PLAIN(UNTIL),
    PLAIN(BLOCK),      PLAIN(INTO),       PLAIN(REMOVE),     PLAIN(NEW),        PLAIN(CURRENT),
    PLAIN(CALL),       PLAIN(FULL),       PLAIN(IDLE),       PLAIN(PASSIVATE)};

static Code select_return(const Machine *vm, Instruction *ip, uint32_t routine) {
    const uint32_t result = vm->program->routines.items[routine].result;
    ip->fast.result_index = result == ABSENT ? 0 : vm->variables[result].slot.index;
    return CODE_RETURN;
}

static Code select_switch(const Machine *vm, Instruction *ip) {
    const Operands targets = quad_operands(vm->program, quad_of(vm, ip), 1);
    ip->fast.cases.quads = targets.items;
    ip->fast.cases.count = targets.count;
    return CODE_SWITCH;
}

/* A quad without a code of its own gets the general code. */
static Code select_code(Machine *vm, Instruction *ip, uint32_t routine) {
    const Quad *quad = quad_of(vm, ip);
    const Code plain = (Code)PLAIN_CODES[quad->opcode];
    if (ip->is_of_time && opcode_is_branch(quad->opcode))
        return CODE_IF_TIMES;
    if (ip->is_of_time && opcode_info[quad->opcode].effect == EFFECT_ARITHMETIC)
        return opcode_rounds(quad->opcode) ? CODE_GENERAL : CODE_CALCULATE_OF_TIME;
    switch (quad->opcode) {
    case OP_ADD_INT:
    case OP_SUB_INT: return select_sum(vm, ip);
    case OP_ROUND:
    case OP_TRUNCATE:
    case OP_TO_TICKS: return select_conversion(vm, ip);
    case OP_IF_EQ_INT:
    case OP_IF_NE_INT:
    case OP_IF_LT_INT:
    case OP_IF_LE_INT: return select_comparison(vm, ip, plain);
    case OP_IF_EQ_REF: return CODE_IF_EQ_INT;
    case OP_IF_NE_REF: return CODE_IF_NE_INT;
    case OP_LABEL: return label_at(vm, ip->quad)->notifies ? CODE_GENERAL : CODE_LABEL;
    case OP_SWITCH: return select_switch(vm, ip);
    case OP_DISCRETE:
    case OP_DISCRETE_OF: return select_discrete(vm, ip);
    case OP_RETURN: return select_return(vm, ip, routine);
    case OP_LOAD: return select_load(ip);
    case OP_STORE: return ip->notifies_change ? CODE_STORE_NOTIFYING : CODE_STORE;
    case OP_INDEX: return select_index(vm, ip);
    case OP_TIME: return select_time(vm, ip);
    case OP_BUSY: return select_busy(vm, ip);
    case OP_PICK: return select_pick(vm, ip);
    case OP_INTERARRIVAL: return CODE_GENERAL;
    case OP_WAIT: return select_wait(vm, ip);
    case OP_SPAWN:
    case OP_CANCEL:
    case OP_SET_PRIORITY: return select_lifecycle(vm, ip, routine);
    case OP_SEIZE:
    case OP_RELEASE: return select_facility(vm, ip);
    case OP_ENTER:
    case OP_LEAVE: return select_store_units(vm, ip);
    case OP_REQUEST: return select_request(vm, ip);
    case OP_TABULATE: return select_table(vm, ip);
    case OP_OCCUPANCY:
    case OP_CAPACITY:
    case OP_WAITING:
    case OP_CARDINAL:
    case OP_HOLDER:
    case OP_FIRST_WAITER:
    case OP_FIRST:
    case OP_LAST: return select_reading(vm, ip);
    case OP_GET_FIELD:
    case OP_SET_FIELD: return select_field(vm, ip);
    case OP_ACTIVATE_AT:
    case OP_ACTIVATE_BY: return select_activation(vm, ip);
    default:
        if (opcode_info[quad->opcode].roles[1] == ROLE_STREAM)
            return select_draw(vm, ip);
        return plain == CODE_GENERAL && opcode_info[quad->opcode].effect == EFFECT_ARITHMETIC
                   ? CODE_CALCULATE
                   : plain;
    }
}

/* A variable that notifies its changes is assigned in two steps: a copy of the instruction leaves
 * the value aside, and a COMMIT stores it. So no code has to ask whether anyone must be told. */
static void make_detour(Machine *vm, Instruction *ip) {
    const Slot aside = {BASE_STATIC, STATIC_ASIDE};
    Instruction *copy = new_extra(vm, *ip);
    copy->a = aside;
    new_extra(vm, (Instruction){.a = ip->a,
                                .fast.array.variable = &vm->variables[quad_of(vm, ip)->operands[0]],
                                .target = ip + 1,
                                .quad = ip->quad,
                                .code = CODE_COMMIT});
    ip->code = CODE_DETOUR;
    ip->target = copy;
}

static bool needs_detour(const Instruction *ip) {
    return ip->notifies_change && role_is_written(opcode_info[ip->opcode].roles[0]) &&
           ip->opcode != OP_CALL;
}

/* Its jumps to the end go by way of a PASS. */
static void close_relation(Machine *vm, Instruction *until) {
    Instruction *end = target_of(vm, until, 0);
    Instruction *pass = new_extra(
        vm, (Instruction){
                .target = end, .state = until->state, .quad = until->quad, .code = CODE_PASS});
    for (Instruction *ip = until + 1; ip < end; ip++) {
        const Quad *quad = quad_of(vm, ip);
        if (opcode_is_branch(quad->opcode) &&
            quad->operands[quad->opcode == OP_JUMP ? 0 : 2] == end->quad) {
            ip->target = pass;
            ip->is_counted = false;
        }
    }
}

/* Whether the quad names a variable of the frame, or may lead elsewhere than to the next quad. */
static bool may_reach_frame(const Machine *vm, const Quad *quad) {
    bool may = quad->opcode == OP_CALL || quad->opcode == OP_BLOCK;
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[quad->opcode].roles[position];
        const Operands operands = quad_operands(vm->program, quad, position);
        may |= role_is_target(role);
        for (uint32_t i = 0; role_is_variable(role) && i < operands.count; i++)
            may |= vm->variables[operands.items[i]].slot.base == BASE_FRAME;
    }
    return may;
}

/* What follows a quad that yields is an entry of its own, and a RETURN finds its frame itself. */
static bool needs_frame(const Machine *vm, const Quad *quad) {
    for (; !may_reach_frame(vm, quad); quad++)
        if (opcode_info[quad->opcode].control == CONTROL_YIELDS ||
            !opcode_falls_through(quad->opcode))
            return false;
    return true;
}

static void enter_by_frame(Machine *vm, uint32_t quad) {
    if (!needs_frame(vm, &vm->program->quads.items[quad]))
        return;
    vm->instructions[quad].entry = CODE_IN_FRAME;
    if (vm->program->quads.items[quad].opcode == OP_LABEL)
        vm->instructions[quad + 1].entry = CODE_IN_FRAME;
}

/* Only the places in procedures where a move may begin look for their frame, so others pay nothing.
 */
static void find_frame_entries(Machine *vm, const Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const OpcodeInfo *info = &opcode_info[quad->opcode];
    if (quad->opcode == OP_UNTIL) {
        enter_by_frame(vm, ip->quad);
        enter_by_frame(vm, quad->operands[0]);
        for (const Quad *part = quad + 1; part[-1].opcode != OP_BLOCK; part++)
            enter_by_frame(vm, part->resume);
    } else if (info->control == CONTROL_YIELDS) {
        enter_by_frame(vm, ip->quad + 1);
    }
    for (int position = 0; position < QUAD_OPERANDS; position++)
        if (info->roles[position] == ROLE_START ||
            (info->roles[position] == ROLE_TARGET && quad->opcode == OP_WITHIN))
            enter_by_frame(vm, quad->operands[position]);
}

static void select_routine(Machine *vm, uint32_t routine) {
    const Routine *declared = &vm->program->routines.items[routine];
    Instruction *first = &vm->instructions[declared->first_quad];
    Instruction *end = first + declared->quad_count;
    for (Instruction *ip = first; ip < end; ip++)
        if (ip->opcode == OP_UNTIL)
            close_relation(vm, ip);
    fold_routine(vm, first, end);
    for (Instruction *ip = end; ip-- > first;) {
        if (ip->code != CODE_FOLDED)
            ip->code = (uint8_t)select_code(vm, ip, routine);
        if (ip->code != CODE_GENERAL && needs_detour(ip))
            make_detour(vm, ip);
        ip->entry = ip->code != CODE_GENERAL && notes_reads(ip) ? CODE_WATCH : ip->code;
    }
    join_folded(first, end);
    for (Instruction *ip = first; declared->kind == ROUTINE_PROCEDURE &&
                                  vm->routines[routine].size > FRAME_HEADER_VALUES && ip < end;
         ip++)
        find_frame_entries(vm, ip);
}

void select_instructions(Machine *vm) {
    const Program *program = vm->program;
    uint64_t extras = 0;
    for (size_t i = program->setup_count; i < program->quads.count; i++) {
        Instruction *ip = &vm->instructions[i];
        resolve_operands(vm, ip);
        extras += ip->opcode == OP_CALL ? room_to_inline(vm, ip)
                  : needs_detour(ip)    ? 2
                                        : ip->opcode == OP_UNTIL;
    }
    vm->proxy_instruction.entry = vm->proxy_instruction.code = CODE_PROXY;
    vm->extras = budget_allocate(&vm->budget, extras, sizeof *vm->extras);
    for (uint32_t routine = 0; routine < program->routines.count; routine++)
        select_routine(vm, routine);
    for (size_t i = program->setup_count; i < program->quads.count; i++)
        if (vm->instructions[i].code == CODE_CALL && room_to_inline(vm, &vm->instructions[i]) > 0)
            inline_call(vm, &vm->instructions[i]);
    assert(vm->extra_count <= extras);
}
