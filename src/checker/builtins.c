/* The built-ins that take a whole array. */
#include "checker.h"

/* Reports an unknown name as such. */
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
    if (dimension->kind == EXPR_NUMBER && dimension->yields == YIELDS_INTEGER &&
        dimension->as.value.integer >= 1 && dimension->as.value.integer <= 1 + has_columns)
        return (int)dimension->as.value.integer - 1;
    report_error(c->messages, dimension->span, NULL,
                 has_columns ? "'%s' has two dimensions: write 1 for its rows or 2 for its columns"
                             : "'%s' has one dimension: leave this out",
                 array->spelling);
    return -1;
}

void check_size(Checker *c, Expr *size) {
    const Expr *operand = size->first;
    if (!has_argument_count(c, size, operand && operand->next ? 2 : 1) || !operand)
        return;
    Symbol *array = operand->kind == EXPR_SYMBOL ? operand->as.symbol : NULL;
    if (!is_array(array) || operand->first) {
        refuse_operand(c, size,
                       array && is_entity(array, ENTITY_SET)
                           ? "'size' needs the name of an array; 'cardinal' gives a set's length"
                           : "'size' needs the name of an array, without a subscript");
        return;
    }
    const int dimension = check_dimension(c, array, operand->next);
    replace_expr(size, &(Expr){.kind = EXPR_SIZE,
                               .yields = YIELDS_INTEGER,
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
    draw->yields = YIELDS_INTEGER;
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
    draw->yields = YIELDS_REAL;
    if (!has_argument_count(c, draw, 2))
        return;
    check_number(c, draw->first->next);
    if (!is_row_of_numbers(draw->first))
        refuse_operand(c, draw,
                       "'interarrival' needs an array of one dimension with the arrivals expected "
                       "in each period; for a steady rate, use 'exponential'");
}

bool check_array_draw(Checker *c, Expr *draw) {
    if (draw->operation == OP_DISCRETE)
        check_discrete(c, draw);
    else if (draw->operation == OP_INTERARRIVAL)
        check_interarrival(c, draw);
    else
        return false;
    return true;
}
