/* Requests that choose or join, and `find`. */
#include "generator.h"

/* A temporary may be read only once, so a value that a loop reads needs a variable. Nothing else
 * moves meanwhile, so for a process one global will do; a procedure may be called again. */
static uint32_t kept_for_loop(Generator *g, uint32_t operand) {
    if (operand == ABSENT || g->program->variables.items[operand].storage != STORAGE_TEMPORARY)
        return operand;
    const bool is_in_process = g->program->routines.items[g->routine].kind == ROUTINE_PROCESS;
    Variable variable =
        nameless_variable(TYPE_INTEGER, is_in_process ? STORAGE_GLOBAL : STORAGE_FRAME);
    variable.owner = is_in_process ? ABSENT : g->routine;
    const uint32_t kept = add_variable(g, variable);
    emit(g, OP_MOVE, kept, operand, ABSENT);
    return kept;
}

static uint32_t rank_of(Generator *g, const Stmt *request) {
    return request->operands ? value_as(g, request->operands, TYPE_REAL, ABSENT)
                             : constant(g, TYPE_REAL, (Value){.real = 0});
}

/* Claims each element for which the relation holds. */
static void claim_suitable(Generator *g, const Expr *pool, uint32_t amount, const Expr *relation) {
    const uint32_t entity = pool->as.symbol->index;
    const uint32_t number = pool->first->as.symbol->index;
    const uint32_t next = new_mark(g);
    const uint32_t done = new_mark(g);
    emit(g, OP_MOVE, number, integer_constant(g, 0), ABSENT);
    set_mark(g, next);
    emit(g, OP_IF_LE_INT, g->program->entities.items[entity].bound, number, done);
    emit(g, OP_ADD_INT, number, number, integer_constant(g, 1));
    branch(g, relation, false, next);
    emit(g, OP_CLAIM, entity, number, amount);
    emit(g, OP_JUMP, next, ABSENT, ABSENT);
    set_mark(g, done);
}

static uint32_t generate_choice(Generator *g, const Stmt *request) {
    const Expr *pool = request->body->operands;
    const Expr *relation = pool->next->next;
    const uint32_t number = pool->first->as.symbol->index;
    uint32_t amount = value_as(g, pool->next, TYPE_INTEGER, ABSENT);
    amount = relation ? kept_for_loop(g, amount) : amount;
    const uint32_t rank = rank_of(g, request);
    /* Without a relation, nothing stands between REQUEST and the wait but WITHIN. */
    uint32_t duration = relation ? ABSENT : time_out_of(g, request);
    emit(g, OP_REQUEST, rank, request->immediate, ABSENT);
    if (relation) {
        claim_suitable(g, pool, amount, relation);
        duration = time_out_of(g, request);
    }
    const uint32_t otherwise = generate_within(g, duration);
    emit(g, relation ? OP_ACQUIRE_ONE : OP_ACQUIRE_ANY, number, pool->as.symbol->index,
         relation ? ABSENT : amount);
    return otherwise;
}

uint32_t generate_request(Generator *g, const Stmt *request) {
    if (request->body->immediate == PART_ANY)
        return generate_choice(g, request);
    const PoolLevel level = g->level;
    emit(g, OP_REQUEST, rank_of(g, request), request->immediate, ABSENT);
    for (const Stmt *part = request->body; part; part = part->next) {
        const Expr *resource = part->operands;
        g->level = level;
        const uint32_t element = element_of(g, resource->as.symbol, resource->first);
        const uint32_t amount = value_as(g, resource->next, TYPE_INTEGER, ABSENT);
        emit_at(g, part->span.start, OP_CLAIM, resource->as.symbol->index, element, amount);
    }
    const uint32_t otherwise = generate_within(g, time_out_of(g, request));
    emit(g, OP_ACQUIRE, ABSENT, ABSENT, ABSENT);
    return otherwise;
}

void generate_find(Generator *g, const Stmt *find, uint32_t end) {
    const uint32_t found = find->operands->as.symbol->index;
    const Expr *queue = find->operands->next;
    const uint32_t entity = queue->as.symbol->index;
    const bool is_set = find->opcode == OP_SUC;
    uint32_t element = element_of(g, queue->as.symbol, queue->first);
    element = is_set ? element : kept_for_loop(g, element);
    const uint32_t test = new_mark(g);
    emit(g, is_set ? OP_FIRST : OP_FIRST_WAITER, found, entity, element);
    set_mark(g, test);
    emit(g, OP_IF_EQ_REF, found, constant(g, TYPE_REFERENCE, (Value){0}), end);
    branch(g, queue->next, true, end);
    emit(g, (Opcode)find->opcode, found, is_set ? found : entity, is_set ? ABSENT : element);
    emit(g, OP_JUMP, test, ABSENT, ABSENT);
}
