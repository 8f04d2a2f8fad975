/* Chooses the code of each instruction. What is monitored, traced or logged gets the general code,
 * so those cost nothing elsewhere. */
#include "select.h"
#include "load.h"

static bool notes_reads(const Instruction *ip) {
    return ip->with.reads->cell_count > 0 || ip->with.reads->has_more;
}

bool feeds(const Machine *vm, const Instruction *ip, Opcode opcode, int position) {
    const Quad *quad = quad_of(vm, ip);
    return vm->program->variables.items[quad->operands[0]].storage == STORAGE_TEMPORARY &&
           quad[1].opcode == opcode && quad[1].operands[position] == quad->operands[0] &&
           ip[1].entry != CODE_WATCH;
}

bool is_shown(const Machine *vm, const Quad *quad) {
    const Entity *entity = &vm->program->entities.items[quad->operands[0]];
    return entity->is_monitored || (vm->is_followed && entity->kind != ENTITY_TABLE);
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
    ip->length = result == ABSENT ? 0 : vm->variables[result].slot.index;
    return CODE_RETURN;
}

static Code select_switch(const Machine *vm, Instruction *ip) {
    const Operands targets = quad_operands(vm->program, quad_of(vm, ip), 1);
    ip->as.targets = targets.items;
    ip->length = targets.count;
    return CODE_SWITCH;
}

/* A quad that is not named here runs the general code, which is right for all. */
static Code select_code(Machine *vm, Instruction *ip, uint32_t routine) {
    const Quad *quad = quad_of(vm, ip);
    const Code plain = (Code)PLAIN_CODES[quad->opcode];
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
    case OP_LABEL: return label_at(vm, ip->quad)->is_observed ? CODE_GENERAL : CODE_LABEL;
    case OP_SWITCH: return select_switch(vm, ip);
    case OP_DISCRETE:
    case OP_DISCRETE_OF: return CODE_DISCRETE;
    case OP_RETURN: return select_return(vm, ip, routine);
    case OP_LOAD: return select_load(vm, ip);
    case OP_STORE: return select_store(vm, ip);
    case OP_INDEX: return select_index(vm, ip);
    case OP_TIME: return select_time(vm, ip);
    case OP_BUSY: return select_busy(vm, ip);
    case OP_PICK: return select_pick(vm, ip);
    case OP_RANDOM:
    case OP_RANGE:
    case OP_CHANCE:
    case OP_EXPONENTIAL:
    case OP_NORMAL:
    case OP_POISSON:
    case OP_GEOMETRIC:
    case OP_UNIFORM:
    case OP_TRIANGULAR:
    case OP_ERLANG:
    case OP_GAMMA:
    case OP_LOGNORMAL:
    case OP_WEIBULL:
    case OP_BETA:
    case OP_PERT:
    case OP_BINOMIAL: return select_draw(vm, ip);
    case OP_WAIT: return select_wait(vm, ip);
    case OP_SPAWN:
    case OP_CANCEL:
    case OP_SET_PRIORITY: return select_lifecycle(vm, ip, routine);
    case OP_SEIZE:
    case OP_RELEASE: return select_facility(vm, ip);
    case OP_ENTER:
    case OP_LEAVE: return select_units(vm, ip);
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
        return plain == CODE_GENERAL && opcode_info[quad->opcode].effect == EFFECT_ARITHMETIC
                   ? CODE_CALCULATE
                   : plain;
    }
}

static Instruction *new_extra(Machine *vm, Instruction extra) {
    vm->extras[vm->extra_count] = extra;
    vm->extras[vm->extra_count].entry = extra.code;
    return &vm->extras[vm->extra_count++];
}

/* The assignment of an observed variable is done by a copy that leaves the value aside, and a
 * COMMIT. So every code serves for such variables too, and others pay nothing. */
static void make_detour(Machine *vm, Instruction *ip) {
    const Slot aside = {BASE_STATIC, STATIC_ASIDE};
    Instruction *copy = new_extra(vm, *ip);
    copy->a = aside;
    new_extra(vm, (Instruction){.a = ip->a,
                                .on.object = &vm->variables[quad_of(vm, ip)->operands[0]],
                                .target = ip + 1,
                                .quad = ip->quad,
                                .code = CODE_COMMIT});
    ip->code = CODE_DETOUR;
    ip->target = copy;
}

static bool needs_detour(const Machine *vm, const Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    return role_is_written(opcode_info[quad->opcode].roles[0]) && quad->opcode != OP_CALL &&
           ip->is_observed;
}

/* Its jumps to the end go by way of a PASS. */
static void close_relation(Machine *vm, Instruction *until) {
    Instruction *end = until->target = &vm->instructions[quad_of(vm, until)->operands[0]];
    Instruction *pass =
        new_extra(vm, (Instruction){.target = end, .quad = until->quad, .code = CODE_PASS});
    for (Instruction *ip = until + 1; ip < end; ip++) {
        const Quad *quad = quad_of(vm, ip);
        if (opcode_is_branch(quad->opcode) &&
            quad->operands[quad->opcode == OP_JUMP ? 0 : 2] == end->quad) {
            ip->target = pass;
            ip->is_counted = false;
        }
    }
    end[-1].target = until;
}

static void enter_by_frame(Machine *vm, uint32_t quad) {
    vm->instructions[quad].entry = CODE_IN_FRAME;
    if (vm->program->quads.items[quad].opcode == OP_LABEL)
        vm->instructions[quad + 1].entry = CODE_IN_FRAME;
}

/* Marks each place where a move may begin. */
static void find_frame_entries(Machine *vm, const Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    switch (quad->opcode) {
    case OP_WAIT:
    case OP_SET_PRIORITY:
    case OP_SEIZE:
    case OP_ENTER:
    case OP_PASSIVATE:
    case OP_ACTIVATE_AT:
    case OP_ACTIVATE_BY: enter_by_frame(vm, ip->quad + 1); break;
    case OP_UNTIL:
        enter_by_frame(vm, ip->quad);
        for (const Quad *part = quad + 1; part[-1].opcode != OP_BLOCK; part++)
            enter_by_frame(vm, part->resume);
        /* fall through */
    case OP_SPAWN: enter_by_frame(vm, quad->operands[0]); break;
    case OP_READ:
    case OP_WITHIN: enter_by_frame(vm, quad->operands[1]); break;
    default: break;
    }
}

static void select_routine(Machine *vm, uint32_t routine) {
    const Routine *declared = &vm->program->routines.items[routine];
    Instruction *first = &vm->instructions[declared->first_quad];
    Instruction *end = first + declared->quad_count;
    for (Instruction *ip = first; ip < end; ip++)
        if (quad_of(vm, ip)->opcode == OP_UNTIL)
            close_relation(vm, ip);
    for (Instruction *ip = end; ip-- > first;) {
        const bool is_in_relation =
            ip->with.reads && opcode_info[quad_of(vm, ip)->opcode].effect != EFFECT_ACTS;
        ip->code = (uint8_t)select_code(vm, ip, routine);
        if (ip->code != CODE_GENERAL && needs_detour(vm, ip))
            make_detour(vm, ip);
        ip->entry = is_in_relation && notes_reads(ip) ? CODE_WATCH : ip->code;
    }
    for (Instruction *ip = first; declared->kind == ROUTINE_PROCEDURE &&
                                  vm->routines[routine].size > FRAME_HEADER_VALUES && ip < end;
         ip++)
        find_frame_entries(vm, ip);
}

void select_instructions(Machine *vm) {
    const Program *program = vm->program;
    uint64_t extras = 0;
    for (size_t i = program->setup_count; i < program->quads.count; i++)
        extras +=
            needs_detour(vm, &vm->instructions[i]) ? 2 : program->quads.items[i].opcode == OP_UNTIL;
    vm->extras = budget_allocate(&vm->budget, extras, sizeof *vm->extras);
    for (uint32_t routine = 0; routine < program->routines.count; routine++)
        select_routine(vm, routine);
}
