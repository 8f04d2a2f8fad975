/* Type checking of built-in functions, by the roles of their opcodes. Only those that take a whole
 * array have code of their own. */
#include "checker.h"

/* Reports a bad first argument: as undeclared if it is that, and else with the complaint. */
static void refuse_operand(Checker *c, Expr *builtin, const char *complaint) {
    Expr *operand = builtin->first;
    if (operand->kind == EXPR_UNKNOWN)
        check_expr(c, operand);
    if (operand->kind != EXPR_ERROR)
        report_error(c->messages, operand->span, NULL, "%s", complaint);
    mark_error(builtin);
}

/* Gives 0 for the rows and 1 for the columns, or -1 after a mistake. */
static int check_dimension(Checker *c, const Symbol *array, Expr *dimension) {
    if (!dimension)
        return 0;
    if (!check_number(c, dimension))
        return -1;
    const bool has_columns = array->declaration->bounds->next != NULL;
    if (dimension->kind == EXPR_NUMBER && dimension->type == EXPR_TYPE_INTEGER &&
        dimension->as.value.integer >= 1 && dimension->as.value.integer <= 1 + has_columns)
        return (int)dimension->as.value.integer - 1;
    report_error(c->messages, dimension->span, NULL,
                 has_columns ? "'%s' has two dimensions: write 1 for its rows or 2 for its columns"
                             : "'%s' has one dimension: leave this out",
                 array->spelling);
    return -1;
}

void check_size(Checker *c, Expr *size) {
    Expr *operand = size->first;
    if (operand && count_members(c, operand) != 0) {
        if (has_argument_count(c, size, 1))
            replace_expr(size, operand);
        return;
    }
    if (!has_argument_count(c, size, operand && operand->next ? 2 : 1) || !operand)
        return;
    Symbol *array = operand->kind == EXPR_SYMBOL ? operand->as.symbol : NULL;
    if (!is_array(array) || operand->first) {
        refuse_operand(
            c, size,
            array && is_entity(array, ENTITY_SET)
                ? "'size' needs the name of an array; 'cardinal' gives a set's length"
                : "'size' needs the name of an array, without a subscript, or of a category");
        return;
    }
    const int dimension = check_dimension(c, array, operand->next);
    replace_expr(size, &(Expr){.kind = EXPR_SIZE,
                               .type = EXPR_TYPE_INTEGER,
                               .operation = dimension == 1,
                               .as.symbol = array});
    if (dimension < 0)
        mark_error(size);
}

static bool is_row_of_numbers(const Expr *expr) {
    return is_whole_array(expr) && !is_reference(expr->as.symbol) &&
           !expr->as.symbol->declaration->bounds->next;
}

static void check_discrete(Checker *c, Expr *draw) {
    draw->type = EXPR_TYPE_INTEGER;
    if (!draw->first) {
        has_argument_count(c, draw, 1);
    } else if (draw->first->next || !is_whole_array(draw->first)) {
        for (Expr *weight = draw->first; weight; weight = weight->next)
            check_number(c, weight);
    } else if (is_row_of_numbers(draw->first)) {
        draw->operation = OP_DISCRETE_OF;
    } else {
        refuse_operand(c, draw, "'discrete' needs numbers, or an array of them with one dimension");
    }
}

static void check_interarrival(Checker *c, Expr *draw) {
    draw->type = EXPR_TYPE_REAL;
    if (!has_argument_count(c, draw, 2))
        return;
    check_number(c, draw->first->next);
    if (!is_row_of_numbers(draw->first))
        refuse_operand(c, draw,
                       "'interarrival' needs an array of one dimension with the arrivals expected "
                       "in each period; for a steady rate, use 'exponential'");
}

static void check_sum(Checker *c, Expr *sum) {
    const Expr *array = sum->first;
    if (!array)
        has_argument_count(c, sum, 1);
    else if (array->next || !is_whole_array(array) || is_reference(array->as.symbol))
        refuse_operand(c, sum,
                       "'sum' needs the name of one array of integers or reals, without a "
                       "subscript; a table's sum is written 'T.sum'");
    else
        sum->type = (uint8_t)array->as.symbol->declaration->type;
}

/* Returns whether it is one of the built-ins that take an array. */
static bool check_array_builtin(Checker *c, Expr *builtin) {
    if (builtin->operation == OP_DISCRETE)
        check_discrete(c, builtin);
    else if (builtin->operation == OP_INTERARRIVAL)
        check_interarrival(c, builtin);
    else if (builtin->operation == OP_SUM)
        check_sum(c, builtin);
    else
        return false;
    return true;
}

static void check_entity_operand(Checker *c, Expr *builtin) {
    Expr *entity = builtin->first;
    if (builtin->operation == OP_OCCUPANCY && entity->kind == EXPR_SYMBOL &&
        is_entity(entity->as.symbol, ENTITY_SET))
        builtin->operation = OP_CARDINAL;
    check_entity(c, entity, (Opcode)builtin->operation, opcode_info[builtin->operation].roles[1]);
}

static void check_kinship(Checker *c, Expr *test) {
    if (resolve_process(c, test) && !may_be_a(c, test->first, test->as.symbol))
        report_warning(c->messages, test->span,
                       "this is never true: a transaction of %s is not one of %s",
                       process_of(c, test->first)->spelling, test->as.symbol->spelling);
}

static uint32_t argument_count_of(const Role *roles) {
    switch (roles[2]) {
    case ROLE_THREE_REALS: return 3;
    case ROLE_INT:
    case ROLE_REAL:
    case ROLE_REF:
    case ROLE_TWO_INTS:
    case ROLE_TWO_REALS: return 2;
    default:
        return roles[1] == ROLE_NONE || (roles[1] == ROLE_STREAM && roles[2] == ROLE_NONE) ? 0 : 1;
    }
}

void check_builtin(Checker *c, Expr *builtin) {
    const Role *roles = opcode_info[builtin->operation].roles;
    if (check_array_builtin(c, builtin) ||
        !has_argument_count(c, builtin, argument_count_of(roles)))
        return;
    bool is_valid = true;
    Expr *integer = NULL;
    for (Expr *operand = builtin->first; operand; operand = operand->next) {
        const Role role = roles[operand == builtin->first ? 1 : 2];
        if (role_is_entity(role))
            check_entity_operand(c, builtin);
        else if (role == ROLE_CALENDAR)
            check_calendar_name(c, operand, "open");
        else if (role == ROLE_REF)
            check_reference(c, operand);
        else if (check_number(c, operand) && operand->type == EXPR_TYPE_REAL)
            builtin->operation = (uint8_t)for_reals((Opcode)builtin->operation);
        if (roles[2] == ROLE_TWO_INTS)
            warn_of_rounding(c, operand, USE_OPERAND);
        is_valid &= operand->kind != EXPR_ERROR;
        integer = operand->type == EXPR_TYPE_INTEGER ? operand : NULL;
    }
    builtin->type = builtin->kind == EXPR_TEST
                        ? EXPR_TYPE_BOOLEAN
                        : (uint8_t)type_of_role(opcode_info[builtin->operation].roles[0]);
    if (gives_ticks((Opcode)builtin->operation) && c->tree->time_unit != TIME_UNIT_NONE)
        builtin->type = EXPR_TYPE_REAL;
    if (!is_valid)
        mark_error(builtin);
    else if (builtin->operation == OP_IS)
        check_kinship(c, builtin);
    else if (builtin->operation == OP_ENTIER && integer)
        replace_expr(builtin, integer);
    else if (builtin->kind == EXPR_BUILTIN)
        fold(c, builtin);
}
