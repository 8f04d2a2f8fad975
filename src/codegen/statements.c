/* Statements. Every quad of one resumes, after a run-time error, at the statement's end. */
#include <assert.h>
#include <stdlib.h>

#include "generator.h"

static void begin_statement(Generator *g, const Stmt *stmt, uint32_t end) {
    const bool is_in_process = g->program->routines.items[g->routine].kind == ROUTINE_PROCESS;
    g->pool = is_in_process          ? &g->process_pool
              : stmt->calls_function ? &g->frame_pool
                                     : &g->procedure_pool;
    g->level = (PoolLevel){{0}};
    g->calls_function = stmt->calls_function;
    g->place = source_place(g->source, stmt->span.start);
    g->resume = end;
}

static void jump(Generator *g, uint32_t mark) {
    emit(g, OP_JUMP, mark, ABSENT, ABSENT);
}

uint32_t time_out_of(Generator *g, const Stmt *stmt) {
    return stmt->time_out ? ticks_of(g, stmt->time_out) : ABSENT;
}

uint32_t generate_within(Generator *g, uint32_t duration) {
    if (duration == ABSENT)
        return ABSENT;
    const uint32_t otherwise = new_mark(g);
    emit(g, OP_WITHIN, duration, otherwise, ABSENT);
    return otherwise;
}

static void generate_otherwise(Generator *g, const Stmt *stmt, uint32_t otherwise, uint32_t end) {
    if (otherwise == ABSENT)
        return;
    jump(g, end);
    set_mark(g, otherwise);
    generate_statements(g, stmt->otherwise);
}

static uint32_t marks_of(Generator *g, const Expr *labels) {
    ARRAY(uint32_t) marks = {0};
    for (; labels; labels = labels->next)
        ARRAY_PUSH(marks, labels->as.symbol->index);
    const uint32_t list = add_list(g, marks.items, marks.count);
    free(marks.items);
    return list;
}

/* `read ... at` looks again after each wait, since another reader may have taken the row. */
static void await_row(Generator *g, const Stmt *read) {
    const uint32_t again = new_mark(g);
    const uint32_t due = new_mark(g);
    set_mark(g, again);
    emit(g, OP_AWAIT_ROW, read->immediate, read->operands->next->as.symbol->index, due);
    jump(g, again);
    set_mark(g, due);
}

static void generate_simple(Generator *g, const Stmt *stmt, uint32_t end) {
    uint32_t operands[QUAD_OPERANDS] = {ABSENT, ABSENT, ABSENT};
    const Expr *next = stmt->operands;
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[stmt->opcode].roles[position];
        if (role == ROLE_NONE)
            break;
        if (role_is_immediate(role)) {
            operands[position] = stmt->immediate;
            continue;
        }
        assert(next && (!role_is_list(role) || role_is_target(role)));
        if (role_is_list(role))
            operands[position] = marks_of(g, next);
        else if (role_is_entity(role) || role_is_target(role) || role == ROLE_CALENDAR)
            operands[position] = next->as.symbol->index;
        else if (role == ROLE_ELEMENT)
            operands[position] = element_of(g, next->as.symbol, next->first);
        else if (role == ROLE_INT && takes_ticks((Opcode)stmt->opcode))
            operands[position] = ticks_of(g, next);
        else
            operands[position] = value_as(g, next, type_of_role(role), ABSENT);
        /* One expression gives both an entity and the ROLE_ELEMENT after it. */
        if (!role_is_entity(role))
            next = next->next;
    }
    if (stmt->opcode == OP_READ && next)
        await_row(g, stmt);
    const uint32_t otherwise = generate_within(g, time_out_of(g, stmt));
    emit(g, (Opcode)stmt->opcode, operands[0], operands[1], operands[2]);
    if (stmt->body)
        generate_simple(g, stmt->body, end);
    generate_otherwise(g, stmt, otherwise, end);
}

static void generate_until(Generator *g, const Stmt *stmt, uint32_t end) {
    const uint32_t otherwise = generate_within(g, time_out_of(g, stmt));
    const uint32_t passed = new_mark(g);
    /* A relation may write temporaries only, and it calls no function, though its time-out may. */
    g->pool = g->pool == &g->frame_pool ? &g->procedure_pool : g->pool;
    g->level = (PoolLevel){{0}};
    g->calls_function = false;
    emit(g, OP_UNTIL, passed, ABSENT, ABSENT);
    g->is_waiting = true;
    branch(g, stmt->operands, true, passed);
    g->is_waiting = false;
    emit(g, OP_BLOCK, ABSENT, ABSENT, ABSENT);
    set_mark(g, passed);
    generate_otherwise(g, stmt, otherwise, end);
}

static void assign(Generator *g, const Expr *target, const Expr *value) {
    const Symbol *variable = target->as.symbol;
    const Type type = variable->declaration->type;
    if (!target->first) {
        store_value(g, value, type, variable->index);
        return;
    }
    const bool is_field = target->kind == EXPR_FIELD;
    const uint32_t where =
        is_field ? field_address_of(g, target) : element_of(g, variable, target->first);
    emit(g, is_field ? OP_SET_FIELD : OP_STORE, value_as(g, value, type, ABSENT), variable->index,
         where);
}

/* The mark that a statement jumps to, if that is all it does. */
static uint32_t plain_jump(const Stmt *stmt) {
    const bool is_one = stmt && is_simple(stmt, OP_JUMP);
    return is_one ? stmt->operands->as.symbol->index : ABSENT;
}

static void generate_if(Generator *g, const Stmt *stmt, uint32_t end) {
    for (; stmt && stmt->kind == STMT_IF; stmt = stmt->otherwise) {
        begin_statement(g, stmt, end);
        if (plain_jump(stmt->body) != ABSENT) {
            branch(g, stmt->operands, true, plain_jump(stmt->body));
            continue;
        }
        const uint32_t next_arm = new_mark(g);
        branch(g, stmt->operands, false, next_arm);
        generate_statements(g, stmt->body);
        g->resume = end;
        if (stmt->otherwise)
            jump(g, end);
        set_mark(g, next_arm);
    }
    generate_statements(g, stmt);
}

static void generate_while(Generator *g, const Stmt *stmt, uint32_t end) {
    const uint32_t test = new_mark(g);
    set_mark(g, test);
    branch(g, stmt->operands, false, end);
    generate_statements(g, stmt->body);
    begin_statement(g, stmt, end);
    jump(g, test);
}

static Expr binary(Expr *left, Opcode for_integers, Expr *right) {
    const bool is_real = left->type == EXPR_TYPE_REAL || right->type == EXPR_TYPE_REAL;
    left->next = right;
    right->next = NULL;
    right->infix = (uint8_t)(is_real ? for_reals(for_integers) : for_integers);
    right->infix_at = right->span.start;
    return (Expr){.kind = EXPR_CHAIN,
                  .type = is_real ? EXPR_TYPE_REAL : EXPR_TYPE_INTEGER,
                  .span = left->span,
                  .first = left};
}

/* ALGOL 60 leaves the loop when (variable - limit) × sign(step) > 0. */
static void leave_loop_if_done(Generator *g, Expr variable, Expr step, Expr limit, uint32_t end) {
    const double size =
        step.type == EXPR_TYPE_REAL ? step.as.value.real : (double)step.as.value.integer;
    Expr test = {.kind = EXPR_COMPARISON, .operation = IS_GREATER, .first = &variable};
    Expr excess = binary(&variable, OP_SUB_INT, &limit);
    Expr sign = {.kind = EXPR_BUILTIN, .operation = OP_SIGN, .span = step.span, .first = &step};
    Expr zero = {.kind = EXPR_NUMBER};
    Expr product = binary(&excess, OP_MUL_INT, &sign);
    if (step.kind != EXPR_NUMBER || size == 0) {
        product.next = &zero;
        test.first = &product;
    } else if (size < 0) {
        test.operation = IS_LESS;
    }
    branch(g, &test, true, end);
}

/* As in ALGOL, the step and the limit are worked out afresh each time round. */
static void generate_for(Generator *g, const Stmt *stmt, uint32_t end) {
    Expr variable = *stmt->operands;
    const Expr *start = variable.next;
    Expr step = *start->next;
    const uint32_t test = new_mark(g);
    assign(g, &variable, start);
    set_mark(g, test);
    leave_loop_if_done(g, variable, step, *step.next, end);
    generate_statements(g, stmt->body);
    begin_statement(g, stmt, end);
    const Expr next_value = binary(&variable, OP_ADD_INT, &step);
    assign(g, &variable, &next_value);
    jump(g, test);
}

static void generate_output(Generator *g, const Stmt *stmt) {
    for (const Expr *item = stmt->operands; item; item = item->next) {
        g->level = (PoolLevel){{0}};
        if (item->kind == EXPR_TEXT)
            emit(g, OP_PRINT_TEXT, add_text(g, item->as.text), ABSENT, ABSENT);
        else if (item->kind == EXPR_BREAK)
            emit(g, OP_PRINT_BREAK, item->operation, ABSENT, ABSENT);
        else if (item->kind == EXPR_SYMBOL && item->as.symbol->kind == SYMBOL_ENTITY)
            emit(g, OP_PRINT_STATS, item->as.symbol->index,
                 element_of(g, item->as.symbol, item->first), ABSENT);
        else if (category_of(item) != 0)
            emit(g, OP_PRINT_MEMBER, value_of(g, item, ABSENT), category_of(item), ABSENT);
        else
            emit(g, item->type == EXPR_TYPE_REAL ? OP_PRINT_REAL : OP_PRINT_INT,
                 value_of(g, item, ABSENT), ABSENT, ABSENT);
    }
    emit(g, OP_PRINT_BREAK, BREAK_LINE, ABSENT, ABSENT);
}

static void generate_statement(Generator *g, const Stmt *stmt) {
    const uint32_t end = new_mark(g);
    begin_statement(g, stmt, end);
    switch ((StmtKind)stmt->kind) {
    case STMT_SIMPLE: generate_simple(g, stmt, end); break;
    case STMT_ASSIGN: assign(g, stmt->operands, stmt->operands->next); break;
    case STMT_CALL: value_of(g, stmt->operands, ABSENT); break;
    case STMT_LABEL:
        set_mark(g, stmt->operands->as.symbol->index);
        emit(g, OP_LABEL, add_text(g, stmt->operands->as.symbol->spelling), ABSENT, ABSENT);
        generate_statements(g, stmt->body);
        break;
    case STMT_BLOCK: generate_statements(g, stmt->body); break;
    case STMT_IF: generate_if(g, stmt, end); break;
    case STMT_WHILE: generate_while(g, stmt, end); break;
    case STMT_FOR: generate_for(g, stmt, end); break;
    case STMT_UNTIL: generate_until(g, stmt, end); break;
    case STMT_REQUEST: generate_otherwise(g, stmt, generate_request(g, stmt), end); break;
    case STMT_FIND: generate_find(g, stmt, end); break;
    case STMT_OUTPUT: generate_output(g, stmt); break;
    }
    set_mark(g, end);
}

void generate_statements(Generator *g, const Stmt *list) {
    for (; list; list = list->next)
        generate_statement(g, list);
}
