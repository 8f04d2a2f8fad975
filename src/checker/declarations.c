/* Bounds, capacities, limits and starting values, which are all known before the run starts. */
#include <inttypes.h>
#include <math.h>

#include "checker.h"
#include "sol/support/bounds.h"

#define NOT_FIXED "only numbers, parameters and arithmetic on them can stand in a declaration"
#define NOT_A_COUNT "%s must be a whole number, %d or more"
#define CAPACITY "a store's capacity"

static bool is_fixed(const Expr *expr) {
    bool is =
        expr->kind == EXPR_NUMBER || expr->kind == EXPR_CHAIN || expr->kind == EXPR_SIZE ||
        (expr->kind == EXPR_SYMBOL && is_parameter(expr->as.symbol)) || is_builtin(expr, OP_SUM) ||
        (expr->kind == EXPR_BUILTIN && opcode_info[expr->operation].effect == EFFECT_ARITHMETIC);
    for (const Expr *operand = expr->first; operand && is; operand = operand->next)
        is = is_fixed(operand);
    return is;
}

/* Returns whether it is a plain number, which --set cannot change, and then gives its value. */
static bool check_fixed_in(Checker *c, Expr *expr, uint8_t category, double *value) {
    /* No range is allowed here, so one such as 8:30 is most likely a clock time. */
    c->time_use = TIME_MOMENT;
    const bool is_numeric = check_number_in(c, expr, category);
    c->time_use = TIME_NONE;
    if (is_numeric && !is_fixed(expr)) {
        report_error(c->messages, expr->span, NULL, NOT_FIXED);
        mark_error(expr);
    }
    return expr->kind == EXPR_NUMBER && default_value_of(c->tree, expr, value);
}

static bool check_fixed(Checker *c, Expr *expr, double *value) {
    return check_fixed_in(c, expr, 0, value);
}

static double check_count(Checker *c, Expr *expr, const char *what, int least) {
    double count = 1;
    if (check_fixed(c, expr, &count) && (count < least || count != floor(count))) {
        report_error(c->messages, expr->span, NULL, NOT_A_COUNT, what, least);
        mark_error(expr);
    }
    return count;
}

static void check_bounds(Checker *c, const Symbol *symbol, Expr *bounds) {
    double elements = 1;
    int dimensions = 0;
    for (Expr *bound = bounds; bound; bound = bound->next) {
        const uint8_t category = count_members(c, bound);
        if (dimensions < 2)
            symbol->declaration->bound_categories[dimensions] = category;
        if (is_builtin(bound, OP_RANGE)) {
            report_error(c->messages, bound->span, NULL,
                         "subscripts always run from 1: give only the number of elements");
            mark_error(bound);
        }
        elements *= check_count(c, bound, "an array's bound", 1);
        if (++dimensions == (symbol->kind == SYMBOL_VARIABLE ? 3 : 2))
            report_error(c->messages, bound->span, NULL, "%s can have at most %s",
                         symbol_description(symbol),
                         symbol->kind == SYMBOL_VARIABLE ? "two dimensions" : "one dimension");
    }
    if (elements > MAX_ARRAY_ELEMENTS)
        report_limit(c->messages, symbol->span, "'%s' has more elements than the limit of %d",
                     symbol->spelling, MAX_ARRAY_ELEMENTS);
}

static void check_limits(Checker *c, const Symbol *table) {
    Expr *limits[3] = {table->declaration->values};
    double values[3] = {0};
    bool is_known[3];
    for (int i = 0; i < 3; i++) {
        limits[i] = i == 0 ? limits[0] : limits[i - 1]->next;
        if (!limits[i])
            return;
        is_known[i] = check_fixed(c, limits[i], &values[i]);
    }
    if (is_known[1] && values[1] <= 0)
        report_error(c->messages, limits[1]->span, NULL, "a table's step must be above 0");
    else if (is_known[0] && is_known[2] && values[2] < values[0])
        report_error(c->messages, limits[2]->span, NULL,
                     "a table's last limit cannot be below its first");
    else if (is_known[0] && is_known[1] && is_known[2] &&
             !((values[2] - values[0]) / values[1] <= MAX_TABLE_ROWS))
        report_limit(c->messages, table->span, "table '%s' has more rows than the limit of %d",
                     table->spelling, MAX_TABLE_ROWS);
}

/* A parameter is of a category if all its values are. */
static void check_parameter(Checker *c, Declaration *declaration) {
    double unused;
    const bool is_list = declaration->values->kind == EXPR_LIST;
    Expr *first = is_list ? declaration->values->first : declaration->values;
    for (Expr *value = first; value; value = value->next) {
        check_fixed_in(c, value, declaration->category, &unused);
        const uint8_t category = category_of(value);
        declaration->category = value == first || category == declaration->category ? category : 0;
        if (value->type == EXPR_TYPE_REAL)
            declaration->type = TYPE_REAL;
    }
}

static void refuse_shape(Checker *c, const Symbol *target, const Expr *rows, Span values) {
    char columns[32] = "";
    if (rows->next)
        snprintf(columns, sizeof columns, ", %" PRId64, rows->next->as.value.integer);
    const bool is_atlas = c->tree->dialect == DIALECT_ATLAS;
    report_error(c->messages, values, NULL,
                 "these values do not have the shape of '%s': they would fit '%s%c%" PRId64 "%s%c'",
                 target->spelling, target->spelling, is_atlas ? '(' : '[', rows->as.value.integer,
                 columns, is_atlas ? ')' : ']');
}

/* The bounds of `parameter RATE[SHIFT] ← [5, 10]` must be those of its list. */
static void check_stated_bounds(Checker *c, const Symbol *parameter) {
    const Declaration *declaration = parameter->declaration;
    check_bounds(c, parameter, declaration->stated_bounds);
    const Expr *stated = declaration->stated_bounds;
    const Expr *given = declaration->bounds;
    while (stated && given && stated->kind == EXPR_NUMBER && stated->type == EXPR_TYPE_INTEGER &&
           stated->as.value.integer == given->as.value.integer) {
        stated = stated->next;
        given = given->next;
    }
    if ((!stated && !given) || (stated && stated->kind == EXPR_ERROR) ||
        declaration->values->kind == EXPR_ERROR)
        return;
    if (!declaration->bounds || (stated && stated->kind != EXPR_NUMBER))
        report_error(c->messages, parameter->span, NULL,
                     "a parameter with bounds needs a category or a number for each, and a list "
                     "of all its values");
    else
        refuse_shape(c, parameter, declaration->bounds, declaration->values->span);
}

/* The shape of a named parameter may be changed before the run, which then checks it. */
static bool has_same_shape(const Symbol *target, const Symbol *source) {
    const Expr *wanted = target->declaration->bounds;
    const Expr *given = source->declaration->bounds;
    for (; wanted && given; wanted = wanted->next, given = given->next)
        if (!source->name && wanted->kind == EXPR_NUMBER && wanted->type == EXPR_TYPE_INTEGER &&
            wanted->as.value.integer != given->as.value.integer)
            return false;
    return !wanted && !given;
}

/* Checks an array that gives each element of `target` its value. */
static void check_array_source(Checker *c, const Symbol *target, Expr *array) {
    const Symbol *source = array->as.symbol;
    const bool is_store = target->kind == SYMBOL_ENTITY;
    warn_of_other_category(c, array->span, source->declaration->category,
                           target->declaration->category);
    if (!is_parameter(source)) {
        report_error(c->messages, array->span, NULL, NOT_FIXED);
    } else if (!has_same_shape(target, source)) {
        refuse_shape(c, target, source->declaration->bounds, array->span);
    } else if (source->declaration->type == TYPE_REAL &&
               target->declaration->type == TYPE_INTEGER) {
        report_error(
            c->messages, array->span, NULL,
            "'%s' needs integers, but these values are reals: write them without a point%s",
            target->spelling, is_store ? "" : ", or declare it 'real'");
    } else if (is_store) {
        for (const Expr *value = source->declaration->values->first; value; value = value->next)
            if (value->kind == EXPR_NUMBER && value->as.value.integer < 0)
                report_error(c->messages, value->span, NULL, NOT_A_COUNT, CAPACITY, 0);
    }
}

static void check_initial(Checker *c, const Symbol *variable) {
    Expr *initial = variable->declaration->initial;
    if (is_reference(variable)) {
        report_error(c->messages, initial->span, NULL,
                     "a reference starts as 'none': assign it in a process");
    } else if (is_whole_array(initial)) {
        check_array_source(c, variable, initial);
    } else {
        Expr by_default = {.kind = EXPR_NUMBER, .type = EXPR_TYPE_REAL, .span = initial->span};
        check_fixed_in(c, initial, variable->declaration->category, &by_default.as.value.real);
        if (variable->declaration->type == TYPE_INTEGER &&
            default_value_of(c->tree, initial, &by_default.as.value.real))
            warn_of_rounding(c, &by_default, USE_VALUE);
    }
}

void check_declaration(Checker *c, Symbol *symbol) {
    Declaration *declaration = symbol->declaration;
    c->routine = symbol->owner;
    /* The items of one declaration share their qualification. */
    if (declaration->qualification && declaration->qualification->kind == EXPR_UNKNOWN &&
        resolve_process(c, declaration->qualification))
        declaration->qualification->kind = EXPR_SYMBOL;
    check_bounds(c, symbol, declaration->bounds);
    if (declaration->stated_bounds)
        check_stated_bounds(c, symbol);
    if (declaration->initial)
        check_initial(c, symbol);
    else if (is_parameter(symbol))
        check_parameter(c, declaration);
    else if (is_entity(symbol, ENTITY_STORE) && is_whole_array(declaration->values))
        check_array_source(c, symbol, declaration->values);
    else if (is_entity(symbol, ENTITY_STORE))
        check_count(c, declaration->values, CAPACITY, 0);
    else if (is_entity(symbol, ENTITY_TABLE) && !declaration->shares_values)
        check_limits(c, symbol);
}
