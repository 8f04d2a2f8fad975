/* Checks the declarations, and then each routine. */
#include "checker.h"

#include <math.h>
#include <stdlib.h>

#include "sol/support/bounds.h"

static bool is_fixed(const Expr *expr) {
    if (expr->kind == EXPR_SYMBOL)
        return expr->as.symbol->declaration->storage == STORAGE_PARAMETER;
    bool is =
        expr->kind == EXPR_NUMBER || expr->kind == EXPR_CHAIN ||
        (expr->kind == EXPR_BUILTIN && opcode_info[expr->operation].effect == EFFECT_ARITHMETIC);
    for (const Expr *operand = expr->first; operand && is; operand = operand->next)
        is = is_fixed(operand);
    return is;
}

/* Returns whether it is a plain number, which --set cannot change, and then gives its value. */
static bool check_fixed(Checker *c, Expr *expr, double *value) {
    if (check_number(c, expr) && !is_fixed(expr)) {
        report_error(c->messages, expr->span, NULL,
                     "only numbers, parameters and arithmetic on them can stand in a declaration");
        mark_error(expr);
    }
    return expr->kind == EXPR_NUMBER && estimate(c->tree, expr, value);
}

static double check_count(Checker *c, Expr *expr, const char *what) {
    double count = 1;
    if (check_fixed(c, expr, &count) && (count < 1 || count != floor(count))) {
        report_error(c->messages, expr->span, NULL, "%s must be a whole number, 1 or more", what);
        mark_error(expr);
    }
    return count;
}

static void check_bounds(Checker *c, const Symbol *symbol) {
    double elements = 1;
    int dimensions = 0;
    for (Expr *bound = symbol->declaration->bounds; bound; bound = bound->next) {
        elements *= check_count(c, bound, "an array's bound");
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

static void check_declaration(Checker *c, Symbol *symbol) {
    Declaration *declaration = symbol->declaration;
    c->routine = symbol->owner;
    /* The items of one declaration share their qualification. */
    if (declaration->qualification && declaration->qualification->kind == EXPR_UNKNOWN &&
        resolve_process(c, declaration->qualification))
        declaration->qualification->kind = EXPR_SYMBOL;
    check_bounds(c, symbol);
    double unused;
    if (symbol->kind == SYMBOL_VARIABLE && declaration->values) {
        check_fixed(c, declaration->values, &unused);
        declaration->type = declaration->values->yields == YIELDS_REAL ? TYPE_REAL : TYPE_INTEGER;
    } else if (symbol->kind == SYMBOL_ENTITY && declaration->entity_kind == ENTITY_STORE) {
        check_count(c, declaration->values, "a store's capacity");
    } else if (symbol->kind == SYMBOL_ENTITY && declaration->entity_kind == ENTITY_TABLE) {
        check_limits(c, symbol);
    }
}

void tree_check(Tree *tree, Messages *messages) {
    Checker checker = {.tree = tree, .messages = messages};
    for (size_t i = 0; i < tree->symbols.count; i++)
        if (tree->symbols.items[i]->declaration)
            check_declaration(&checker, tree->symbols.items[i]);
    for (size_t i = 0; i < tree->routines.count; i++) {
        checker.routine = tree->routines.items[i];
        check_statements(&checker, checker.routine->definition->body);
    }
    check_effects(&checker);
    free(checker.effects.items);
}
