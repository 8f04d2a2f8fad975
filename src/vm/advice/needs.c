/* Which locals a model needs from a unit file. Only what a transaction can reach from the label of
 * a `read` counts, since it inherits nothing from the one that reads. */
#include <stdlib.h>

#include "needs.h"

enum { READ_HERE = 1, READ_REMOTELY = 2, SET = 4 };

typedef struct {
    const Program *program;
    uint32_t process, unit;
    uint32_t *visits; /* by quad: the last walk that came there */
    uint32_t walk;
    ARRAY(uint32_t) starts, pending;
} Flow;

static bool reads(const Quad *quad, int position) {
    const Role role = opcode_info[quad->opcode].roles[position];
    return role_is_variable(role) && !role_is_written(role) && role != ROLE_MATRIX &&
           !(position == 1 && (quad->opcode == OP_STORE || quad->opcode == OP_SET_FIELD));
}

/* The variable that the quad changes, or ABSENT. */
static uint32_t written_by(const Quad *quad) {
    if (quad->opcode == OP_STORE || quad->opcode == OP_SET_FIELD)
        return quad->operands[1];
    return role_is_written(opcode_info[quad->opcode].roles[0]) ? quad->operands[0] : ABSENT;
}

static void find_starts(Flow *flow) {
    const Program *program = flow->program;
    const Routine *body = &program->routines.items[flow->process];
    for (uint32_t i = program->setup_count; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        if (quad->opcode != OP_DIVERT &&
            (quad->opcode != OP_READ || quad->operands[0] != flow->unit))
            continue;
        const Operands labels = quad_operands(program, quad, 1);
        for (uint32_t k = 0; k < labels.count; k++) {
            const uint32_t routine = program_routine_of(program, labels.items[k]);
            const bool is_enclosed = program->routines.items[routine].process == flow->process;
            if (routine == flow->process || is_enclosed)
                ARRAY_PUSH(flow->starts, labels.items[k]);
            if (is_enclosed) /* the procedure may return to anywhere */
                ARRAY_PUSH(flow->starts, body->first_quad);
        }
    }
}

static void visit(Flow *flow, uint32_t quad) {
    if (flow->visits[quad] != flow->walk)
        ARRAY_PUSH(flow->pending, quad);
    flow->visits[quad] = flow->walk;
}

static void visit_successors(Flow *flow, uint32_t index) {
    const Program *program = flow->program;
    const Quad *quad = &program->quads.items[index];
    const Opcode opcode = quad->opcode;
    if (opcode != OP_JUMP && opcode != OP_CANCEL && opcode != OP_STOP && opcode != OP_RETURN &&
        opcode != OP_BLOCK)
        visit(flow, index + 1);
    if (opcode == OP_CALL && program->routines.items[quad->operands[1]].process == flow->process)
        visit(flow, program->routines.items[quad->operands[1]].first_quad);
    for (int position = 0; position < QUAD_OPERANDS && opcode != OP_READ && opcode != OP_DIVERT;
         position++) {
        const Operands targets = quad_operands(program, quad, position);
        for (uint32_t i = 0;
             role_is_target(opcode_info[opcode].roles[position]) && i < targets.count; i++)
            visit(flow, targets.items[i]);
    }
}

/* Marks the quads that can be reached before the scalar `variable`, which may be ABSENT, is set.
 * Says whether one of them reads it. */
static bool walk_until_set(Flow *flow, uint32_t variable) {
    bool is_read = false;
    flow->walk++;
    for (size_t i = 0; i < flow->starts.count; i++)
        visit(flow, flow->starts.items[i]);
    while (flow->pending.count > 0) {
        const uint32_t index = flow->pending.items[--flow->pending.count];
        const Quad *quad = &flow->program->quads.items[index];
        for (int position = 0; position < QUAD_OPERANDS; position++) {
            const Operands used = quad_operands(flow->program, quad, position);
            for (uint32_t i = 0; reads(quad, position) && i < used.count; i++)
                is_read |= used.items[i] == variable;
        }
        if (variable == ABSENT || quad->opcode == OP_SET_FIELD || written_by(quad) != variable)
            visit_successors(flow, index);
    }
    return is_read;
}

/* The local of which the quad's result is a multiple, or ABSENT. `factors` has the same for what
 * each temporary holds. */
static uint32_t factor_of(const Program *program, const Quad *quad, const uint32_t *factors) {
    const Opcode opcode = quad->opcode;
    const int count = opcode == OP_MUL_INT || opcode == OP_MUL_REAL
                          ? 2
                          : opcode == OP_DIV_INT || opcode == OP_DIV_REAL || opcode == OP_MOVE ||
                                (opcode >= OP_FLOAT && opcode <= OP_ENTIER);
    for (int position = 1; position <= count; position++) {
        const uint32_t variable = quad->operands[position];
        const Storage storage = program->variables.items[variable].storage;
        if (storage == STORAGE_LOCAL)
            return variable;
        if (storage == STORAGE_TEMPORARY && factors[variable] != ABSENT)
            return factors[variable];
    }
    return ABSENT;
}

/* `SERVICE ← 60 × SERVICE` does not count as setting it, for 0 stays 0. */
static void find_uses(Flow *flow, unsigned char *uses) {
    const Program *program = flow->program;
    uint32_t *factors = memory_allocate(program->variables.count, sizeof *factors);
    walk_until_set(flow, ABSENT);
    for (uint32_t index = program->setup_count; index < program->quads.count; index++) {
        const Quad *quad = &program->quads.items[index];
        if (quad->opcode == OP_GET_FIELD || quad->opcode == OP_SET_FIELD)
            uses[quad->operands[1]] |= quad->opcode == OP_GET_FIELD ? READ_REMOTELY : SET;
        if (flow->visits[index] != flow->walk)
            continue;
        for (int position = 0; position < QUAD_OPERANDS; position++) {
            const Operands used = quad_operands(program, quad, position);
            for (uint32_t i = 0; reads(quad, position) && i < used.count; i++)
                uses[used.items[i]] |= READ_HERE;
        }
        const uint32_t written = written_by(quad);
        if (written == ABSENT)
            continue;
        factors[written] = factor_of(program, quad, factors);
        uses[written] |= factors[written] == written ? 0 : SET;
    }
    free(factors);
}

void find_needs(const Program *program, uint32_t process, uint32_t unit, Need *needs) {
    Flow flow = {.program = program, .process = process, .unit = unit};
    unsigned char *uses = memory_allocate(program->variables.count, sizeof *uses);
    flow.visits = memory_allocate(program->quads.count, sizeof *flow.visits);
    find_starts(&flow);
    find_uses(&flow, uses);
    for (uint32_t i = 0; i < program->variables.count; i++) {
        const Variable *variable = &program->variables.items[i];
        if (variable->owner == ABSENT || !program_is_a(program, process, variable->owner) ||
            variable->has_initial || (uses[i] & ~SET) == 0)
            needs[i] = NEED_NONE;
        else if (!(uses[i] & SET))
            needs[i] = NEED_CERTAIN;
        else if (uses[i] & READ_REMOTELY || variable_is_array(variable))
            needs[i] = NEED_POSSIBLE;
        else
            needs[i] = walk_until_set(&flow, i) ? NEED_POSSIBLE : NEED_NONE;
    }
    free(uses);
    free(flow.visits);
    free(flow.starts.items);
    free(flow.pending.items);
}
