/* Expressions that give a value. A destination is written only by the last quad on each path, so a
 * statement that fails half-way leaves its variable alone. */
#include <assert.h>
#include <stdlib.h>

#include "generator.h"
#include "sol/bytecode/arithmetic.h"

typedef ARRAY(uint32_t) OperandList;

/* Frees the temporaries taken since `level`, which have been read, and picks the place of the
 * result. */
static uint32_t result_place(Generator *g, PoolLevel level, Type type, uint32_t destination) {
    g->level = level;
    return destination != ABSENT ? destination : temporary(g, type);
}

static uint32_t converted(Generator *g, uint32_t operand, Type type, uint32_t destination) {
    const Variable *variable = &g->program->variables.items[operand];
    if (variable->type == type)
        return operand;
    const Opcode opcode = type == TYPE_REAL ? OP_FLOAT : conversion_to_integer(g->tree->dialect);
    Value value;
    if (variable->storage == STORAGE_CONSTANT &&
        arithmetic_apply(opcode, variable->constant, variable->constant, &value))
        return constant(g, type, value);
    const uint32_t result = result_place(g, g->level, type, destination);
    emit(g, opcode, result, operand, ABSENT);
    return result;
}

uint32_t value_as(Generator *g, const Expr *expr, Type type, uint32_t destination) {
    assert(is_number(expr) ? type != TYPE_REFERENCE
                           : expr->type == EXPR_TYPE_REFERENCE && type == TYPE_REFERENCE);
    if ((Type)expr->type == type)
        return value_of(g, expr, destination);
    const PoolLevel level = g->level;
    const uint32_t operand = value_of(g, expr, ABSENT);
    g->level = level;
    return converted(g, operand, type, destination);
}

uint32_t ticks_of(Generator *g, const Expr *expr) {
    const bool is_zero = expr->kind == EXPR_NUMBER && expr->as.value.integer == 0;
    if (g->tree->time_unit == TIME_UNIT_NONE || is_zero)
        return value_as(g, expr, TYPE_INTEGER, ABSENT);
    const PoolLevel level = g->level;
    const uint32_t time = value_as(g, expr, TYPE_REAL, ABSENT);
    const uint32_t ticks = result_place(g, level, TYPE_INTEGER, ABSENT);
    emit(g, OP_TO_TICKS, ticks, time, ABSENT);
    return ticks;
}

void store_value(Generator *g, const Expr *expr, Type type, uint32_t destination) {
    const PoolLevel level = g->level;
    const uint32_t operand = value_as(g, expr, type, destination);
    if (operand != destination)
        emit(g, OP_MOVE, destination, operand, ABSENT);
    g->level = level;
}

uint32_t element_of(Generator *g, const Symbol *symbol, const Expr *subscripts) {
    if (!subscripts)
        return ABSENT;
    const PoolLevel level = g->level;
    uint32_t indices[2] = {value_as(g, subscripts, TYPE_INTEGER, ABSENT)};
    if (!subscripts->next)
        return indices[0];
    indices[1] = value_as(g, subscripts->next, TYPE_INTEGER, ABSENT);
    const uint32_t index = result_place(g, level, TYPE_INTEGER, ABSENT);
    emit_at(g, subscripts->span.start, OP_INDEX, index, symbol->index, add_list(g, indices, 2));
    return index;
}

uint32_t field_address_of(Generator *g, const Expr *field) {
    uint32_t parts[2] = {value_of(g, field->first, ABSENT)};
    parts[1] = element_of(g, field->as.symbol, field->first->next);
    return add_list(g, parts, parts[1] == ABSENT ? 1 : 2);
}

static uint32_t finish_list(Generator *g, OperandList *list) {
    const uint32_t operand = add_list(g, list->items, list->count);
    free(list->items);
    return operand;
}

uint32_t values_as(Generator *g, const Expr *values, Type type) {
    OperandList list = {0};
    for (; values; values = values->next) {
        const uint32_t operand = value_as(g, values, type, ABSENT);
        ARRAY_PUSH(list, operand);
    }
    return finish_list(g, &list);
}

static uint32_t arguments_of(Generator *g, const Expr *call) {
    OperandList list = {0};
    Symbol *const *argument = call->as.symbol->definition->arguments;
    for (const Expr *value = call->first; value; value = value->next, argument++) {
        const uint32_t operand = value_as(g, value, (*argument)->declaration->type, ABSENT);
        ARRAY_PUSH(list, operand);
    }
    return finish_list(g, &list);
}

static uint32_t add_statistic(Generator *g, const Expr *expr) {
    const Symbol *subject = expr->first->as.symbol;
    const Statistic statistic = {subject_of(subject), subject->index,
                                 keep_string(g, expr->as.text)};
    ARRAY_PUSH(g->program->statistics, statistic);
    return (uint32_t)g->program->statistics.count - 1;
}

/* The operand that holds the arguments of a distribution. */
static uint32_t draw_arguments(Generator *g, const Expr *draw) {
    const Role role = opcode_info[draw->operation].roles[2];
    if (role == ROLE_NUMBERS)
        return draw->first->as.symbol->index;
    if (role != ROLE_RATES)
        return draw->first ? values_as(g, draw->first, type_of_role(role)) : ABSENT;
    const uint32_t rates[2] = {draw->first->as.symbol->index,
                               value_as(g, draw->first->next, TYPE_REAL, ABSENT)};
    return add_list(g, rates, 2);
}

/* The opcode and the second and third operand of an expression that is one quad. */
static Quad quad_of(Generator *g, const Expr *expr) {
    switch ((ExprKind)expr->kind) {
    case EXPR_SYMBOL:
        return (Quad){.opcode = expr->first ? OP_LOAD : OP_MOVE,
                      .operands = {ABSENT, expr->as.symbol->index,
                                   element_of(g, expr->as.symbol, expr->first)}};
    case EXPR_FIELD:
        return (Quad){.opcode = OP_GET_FIELD,
                      .operands = {ABSENT, expr->as.symbol->index, field_address_of(g, expr)}};
    case EXPR_CALL:
    case EXPR_NEW:
        return (Quad){.opcode = expr->kind == EXPR_NEW ? OP_NEW : OP_CALL,
                      .operands = {ABSENT, expr->as.symbol->index, arguments_of(g, expr)}};
    case EXPR_CHOICE:
        return (Quad){
            .opcode = OP_PICK,
            .operands = {ABSENT, expr->as.stream, values_as(g, expr->first, (Type)expr->type)}};
    case EXPR_STATISTIC: {
        const uint32_t element = element_of(g, expr->first->as.symbol, expr->first->first);
        return (Quad){.opcode = OP_STATISTIC,
                      .operands = {ABSENT, add_statistic(g, expr), element}};
    }
    default: break;
    }
    assert(has_opcode(expr));
    Quad quad = {.opcode = (Opcode)expr->operation, .operands = {ABSENT, ABSENT, ABSENT}};
    const Role *roles = opcode_info[quad.opcode].roles;
    if (roles[1] == ROLE_STREAM) {
        quad.operands[1] = expr->as.stream;
        quad.operands[2] = draw_arguments(g, expr);
    } else if (role_is_entity(roles[1]) || roles[1] == ROLE_ARRAY || roles[1] == ROLE_CALENDAR) {
        quad.operands[1] = expr->first->as.symbol->index;
        quad.operands[2] = element_of(g, expr->first->as.symbol, expr->first->first);
    } else if (roles[1] != ROLE_NONE) {
        quad.operands[1] = value_as(g, expr->first, type_of_role(roles[1]), ABSENT);
        if (roles[2] == ROLE_PROCESS)
            quad.operands[2] = expr->as.symbol->index;
        else if (roles[2] != ROLE_NONE)
            quad.operands[2] = value_as(g, expr->first->next, type_of_role(roles[2]), ABSENT);
    }
    return quad;
}

static uint32_t value_of_quad(Generator *g, const Expr *expr, uint32_t destination) {
    const PoolLevel level = g->level;
    const Quad quad = quad_of(g, expr);
    const bool gives_value = expr->kind != EXPR_CALL || expr->as.symbol->definition->result;
    const Type type = expr->type == EXPR_TYPE_BOOLEAN ? TYPE_INTEGER : (Type)expr->type;
    const uint32_t result = gives_value ? result_place(g, level, type, destination) : ABSENT;
    if (expr->first)
        emit_at(g, expr->span.start, quad.opcode, result, quad.operands[1], quad.operands[2]);
    else
        emit(g, quad.opcode, result, quad.operands[1], quad.operands[2]);
    return result;
}

/* `time` or `evtime`, where time has a unit. */
static uint32_t value_of_moment(Generator *g, const Expr *expr, uint32_t destination) {
    const PoolLevel level = g->level;
    Expr in_ticks = *expr;
    in_ticks.type = EXPR_TYPE_INTEGER;
    const uint32_t ticks = value_of_quad(g, &in_ticks, ABSENT);
    const uint32_t result = result_place(g, level, TYPE_REAL, destination);
    emit(g, OP_FROM_TICKS, result, ticks, ABSENT);
    return result;
}

static uint32_t value_of_chain(Generator *g, const Expr *chain, uint32_t destination) {
    const PoolLevel level = g->level;
    uint32_t left = value_of(g, chain->first, ABSENT);
    for (const Expr *operand = chain->first->next; operand; operand = operand->next) {
        const bool truncates = operand->infix == OP_TRUNCATE;
        const Opcode opcode = truncates ? OP_DIV_REAL : (Opcode)operand->infix;
        const Role *roles = opcode_info[opcode].roles;
        const uint32_t wanted = operand->next ? ABSENT : destination;
        left = converted(g, left, type_of_role(roles[1]), ABSENT);
        const uint32_t right = value_as(g, operand, type_of_role(roles[2]), ABSENT);
        const uint32_t result =
            result_place(g, level, type_of_role(roles[0]), truncates ? ABSENT : wanted);
        emit_at(g, operand->infix_at, opcode, result, left, right);
        left = truncates ? result_place(g, level, TYPE_INTEGER, wanted) : result;
        if (truncates)
            emit_at(g, operand->infix_at, OP_TRUNCATE, left, result, ABSENT);
    }
    return left;
}

static uint32_t value_of_conditional(Generator *g, const Expr *expr, uint32_t destination) {
    const uint32_t result = result_place(g, g->level, (Type)expr->type, destination);
    const uint32_t done = new_mark(g);
    const Expr *arm = expr->first;
    for (; arm->next; arm = arm->next->next) {
        const uint32_t next_arm = new_mark(g);
        branch(g, arm, false, next_arm);
        store_value(g, arm->next, (Type)expr->type, result);
        emit(g, OP_JUMP, done, ABSENT, ABSENT);
        set_mark(g, next_arm);
    }
    store_value(g, arm, (Type)expr->type, result);
    set_mark(g, done);
    return result;
}

static bool has_only_plain_options(const Expr *choice) {
    for (const Expr *option = choice->first; option; option = option->next)
        if (option->kind != EXPR_NUMBER &&
            (option->kind != EXPR_SYMBOL || option->first || option->type != choice->type))
            return false;
    return true;
}

/* Evaluates only the chosen expression. RANGE takes the same random numbers as PICK would. */
static uint32_t value_of_choice(Generator *g, const Expr *choice, uint32_t destination) {
    const uint32_t result = result_place(g, g->level, (Type)choice->type, destination);
    const PoolLevel level = g->level;
    const uint32_t done = new_mark(g);
    OperandList marks = {0};
    for (const Expr *option = choice->first; option; option = option->next)
        ARRAY_PUSH(marks, new_mark(g));
    uint32_t range[2] = {integer_constant(g, 1)};
    range[1] = integer_constant(g, (int64_t)marks.count);
    const uint32_t chosen = temporary(g, TYPE_INTEGER);
    emit(g, OP_RANGE, chosen, choice->as.stream, add_list(g, range, 2));
    emit(g, OP_SWITCH, chosen, finish_list(g, &marks), ABSENT);
    g->level = level;
    uint32_t mark = done + 1; /* the options' marks were made in a row */
    for (const Expr *option = choice->first; option; option = option->next) {
        set_mark(g, mark++);
        store_value(g, option, (Type)choice->type, result);
        if (option->next)
            emit(g, OP_JUMP, done, ABSENT, ABSENT);
    }
    set_mark(g, done);
    return result;
}

static uint32_t value_of_size(const Generator *g, const Expr *size) {
    const Symbol *array = size->as.symbol;
    return array->kind == SYMBOL_ENTITY
               ? g->program->entities.items[array->index].bound
               : g->program->variables.items[array->index].bounds[size->operation];
}

uint32_t value_of(Generator *g, const Expr *expr, uint32_t destination) {
    switch ((ExprKind)expr->kind) {
    case EXPR_NUMBER: return constant(g, (Type)expr->type, expr->as.value);
    case EXPR_SIZE: return value_of_size(g, expr);
    case EXPR_BUILTIN:
        return gives_ticks((Opcode)expr->operation) && expr->type == EXPR_TYPE_REAL
                   ? value_of_moment(g, expr, destination)
                   : value_of_quad(g, expr, destination);
    case EXPR_CHAIN: return value_of_chain(g, expr, destination);
    case EXPR_CONDITIONAL: return value_of_conditional(g, expr, destination);
    case EXPR_CHOICE:
        return has_only_plain_options(expr) ? value_of_quad(g, expr, destination)
                                            : value_of_choice(g, expr, destination);
    case EXPR_SYMBOL:
        if (!expr->first && (!g->calls_function || is_parameter(expr->as.symbol)))
            return expr->as.symbol->index;
        return value_of_quad(g, expr, destination);
    default: return value_of_quad(g, expr, destination);
    }
}
