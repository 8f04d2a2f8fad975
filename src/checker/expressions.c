/* Type checking of expressions. A wrong one becomes EXPR_ERROR, which causes no further message. */
#include <assert.h>
#include <inttypes.h>
#include <string.h>

#include "checker.h"

void mark_error(Expr *expr) {
    expr->kind = EXPR_ERROR;
    expr->type = EXPR_TYPE_ERROR;
}

static bool require(Checker *c, Expr *expr, bool is_met, const char *wanted) {
    static const char *const kinds[] = {"a number", "a number", "a transaction", "a relation"};
    if (expr->type == EXPR_TYPE_ERROR)
        return false;
    assert(expr->type < COUNT_OF(kinds));
    if (!is_met) {
        report_error(c->messages, expr->span, NULL, "%s is needed here, but this is %s%s", wanted,
                     kinds[expr->type],
                     expr->kind == EXPR_TRUTH ? "; a variable keeps a truth as 1 or 0" : "");
        mark_error(expr);
    }
    return is_met;
}

bool check_number_in(Checker *c, Expr *expr, uint8_t category) {
    check_in_category(c, expr, category);
    return require(c, expr, is_number(expr), "a number");
}

bool check_number(Checker *c, Expr *expr) {
    return check_number_in(c, expr, 0);
}

bool check_reference(Checker *c, Expr *expr) {
    check_expr(c, expr);
    return require(c, expr, expr->type == EXPR_TYPE_REFERENCE, "a transaction");
}

bool check_relation(Checker *c, Expr *expr) {
    check_expr(c, expr);
    return require(c, expr, expr->type == EXPR_TYPE_BOOLEAN,
                   expr->type == EXPR_TYPE_REFERENCE
                       ? "a relation (such as a comparison with 'none')"
                       : "a relation (such as a comparison with 0)");
}

/* In Atlas, assigning a quotient to an integer is the usual way to divide. */
static bool is_atlas_division(const Checker *c, const Expr *value) {
    if (c->tree->dialect != DIALECT_ATLAS || value->kind != EXPR_CHAIN)
        return false;
    bool divides = false;
    for (const Expr *operand = value->first->next; operand; operand = operand->next)
        divides |= operand->infix == OP_DIV_REAL;
    return divides;
}

void check_assigned_value(Checker *c, Expr *value, const Symbol *variable) {
    const Expr *qualification = variable->declaration->qualification;
    if (variable->declaration->type != TYPE_REFERENCE) {
        const bool may_round =
            variable->declaration->type == TYPE_INTEGER && !is_atlas_division(c, value);
        if (check_number_in(c, value, variable->declaration->category) && may_round)
            warn_of_rounding(c, value, USE_VALUE);
    } else if (check_reference(c, value) && qualification && qualification->kind == EXPR_SYMBOL) {
        if (!may_be_a(c, value, qualification->as.symbol))
            report_error(c->messages, value->span, NULL,
                         "'%s' is for transactions of %s, but this is one of %s",
                         variable->spelling, qualification->as.symbol->spelling,
                         process_of(c, value)->spelling);
    }
}

static uint32_t count_of_list(const Expr *list) {
    uint32_t count = 0;
    for (; list; list = list->next)
        count++;
    return count;
}

bool has_argument_count(Checker *c, Expr *call, uint32_t wanted) {
    const uint32_t given = count_of_list(call->first);
    if (given != wanted) {
        report_error(c->messages, call->span, NULL,
                     "this takes %" PRIu32 " argument%s, not %" PRIu32, wanted,
                     wanted == 1 ? "" : "s", given);
        mark_error(call);
    }
    return given == wanted;
}

static void check_arguments(Checker *c, Expr *call) {
    const Definition *definition = call->as.symbol->definition;
    Symbol *const *argument = definition->arguments;
    if (c->tree->skipped > 0 && count_of_list(call->first) != definition->argument_count)
        mark_error(call);
    else if (has_argument_count(c, call, definition->argument_count))
        for (Expr *value = call->first; value; value = value->next)
            check_assigned_value(c, value, *argument++);
}

void check_call(Checker *c, Expr *call) {
    if (!resolve_call(c, call))
        return;
    const Symbol *result = call->as.symbol->definition->result;
    if (result)
        call->type = (uint8_t)result->declaration->type;
    if (c->statement) {
        c->statement->calls_function |= result != NULL;
        note_effect(
            c,
            (SideEffect){.kind = SIDE_EFFECT_CALL, .callee = call->as.symbol, .span = call->span});
    }
    check_arguments(c, call);
}

static void check_function_call(Checker *c, Expr *call) {
    check_call(c, call);
    if (call->kind == EXPR_CALL && !call->as.symbol->definition->result) {
        report_error(
            c->messages, call->span, NULL,
            "procedure '%s' gives no value; an 'integer procedure' or a 'real procedure' would",
            call->as.symbol->spelling);
        mark_error(call);
    }
}

/* Makes `expr` the built-in whose one operand is what `expr` was. */
static void wrap_in_builtin(Checker *c, Expr *expr, Opcode opcode) {
    Expr *inner = arena_allocate(&c->tree->arena, 1, sizeof *inner);
    replace_expr(inner, expr);
    inner->span = expr->span;
    replace_expr(expr, &(Expr){.kind = EXPR_BUILTIN, .operation = (uint8_t)opcode, .first = inner});
}

static void check_symbol(Checker *c, Expr *expr) {
    const Symbol *symbol = expr->as.symbol;
    if (symbol->category != 0) {
        check_member(c, expr);
        return;
    }
    if (symbol->kind == SYMBOL_CALENDAR) {
        report_error(c->messages, expr->span, NULL,
                     "'%s' is a calendar, which has no value: it has 'open' and '.remaining'",
                     symbol->spelling);
        mark_error(expr);
        return;
    }
    if (symbol->kind == SYMBOL_ENTITY && symbol->declaration->entity_kind != ENTITY_STORE) {
        const bool is_set = symbol->declaration->entity_kind == ENTITY_SET;
        report_error(c->messages, expr->span, is_set ? NULL : "FAC. OR TAB. IN EXPRESSION",
                     "'%s' is %s, which has no value%s", symbol->spelling,
                     symbol_description(symbol), is_set ? "; 'cardinal' gives its length" : "");
        mark_error(expr);
        return;
    }
    expr->type =
        (uint8_t)(symbol->kind == SYMBOL_VARIABLE ? symbol->declaration->type : TYPE_INTEGER);
    check_subscripts(c, expr, symbol, expr->first);
    if (expr->kind == EXPR_SYMBOL && symbol->kind == SYMBOL_ENTITY)
        wrap_in_builtin(c, expr, OP_OCCUPANCY);
    else if (expr->kind == EXPR_SYMBOL && symbol->kind == SYMBOL_PRIORITY)
        replace_expr(expr, &(Expr){.kind = EXPR_BUILTIN, .operation = OP_PRIORITY});
}

static void check_field(Checker *c, Expr *field) {
    if (check_figure_access(c, field))
        return;
    if (!check_reference(c, field->first) || !resolve_field(c, field)) {
        mark_error(field);
        return;
    }
    const Symbol *local = field->as.symbol;
    field->type = (uint8_t)(local->declaration ? local->declaration->type : TYPE_INTEGER);
    check_subscripts(c, field, local, field->first->next);
    if (field->kind == EXPR_FIELD && local->kind == SYMBOL_PRIORITY)
        replace_expr(
            field,
            &(Expr){.kind = EXPR_BUILTIN, .operation = OP_PRIORITY_OF, .first = field->first});
}

static void check_chain(Checker *c, Expr *chain) {
    bool is_valid = check_number(c, chain->first);
    chain->type = chain->first->type;
    for (Expr *operand = chain->first->next; operand; operand = operand->next) {
        is_valid &= check_number(c, operand);
        if (chain->type == EXPR_TYPE_REAL || operand->type == EXPR_TYPE_REAL)
            operand->infix =
                (uint8_t)(operand->infix == OP_DIV_INT && c->tree->time_unit != TIME_UNIT_NONE
                              ? OP_TRUNCATE
                              : for_reals((Opcode)operand->infix));
        if (operand->infix == OP_DIV_INT)
            warn_of_rounding(c, operand, USE_OPERAND);
        chain->type = (uint8_t)type_of_role(opcode_info[operand->infix].roles[0]);
    }
    if (!is_valid)
        mark_error(chain);
    else if (!chain->first->next)
        replace_expr(chain, chain->first);
    else
        fold(c, chain);
}

/* Checks one of several values that `whole` may give, or that it compares. */
static bool check_alternative(Checker *c, Expr *whole, Expr *value, bool is_first) {
    const bool is_compared = whole->kind == EXPR_COMPARISON && !is_first;
    check_in_category(c, value, is_compared ? category_of(whole->first) : 0);
    const bool wants_reference = (is_first ? value : whole)->type == EXPR_TYPE_REFERENCE;
    if (!is_first && whole->type == EXPR_TYPE_ERROR)
        return false;
    const bool fits =
        require(c, value, wants_reference ? value->type == EXPR_TYPE_REFERENCE : is_number(value),
                wants_reference ? "a transaction" : "a number");
    if (is_first || value->type == EXPR_TYPE_REAL)
        whole->type = value->type;
    return fits;
}

static void check_alternatives(Checker *c, Expr *expr) {
    bool is_valid = true;
    bool is_first = true;
    for (Expr *operand = expr->first; operand; operand = operand->next) {
        if (expr->kind == EXPR_CONDITIONAL && operand->next) {
            is_valid &= check_relation(c, operand);
            operand = operand->next;
        }
        is_valid &= check_alternative(c, expr, operand, is_first);
        is_first = false;
    }
    if (!is_valid)
        mark_error(expr);
}

static void check_comparison(Checker *c, Expr *comparison) {
    c->time_use = time_use_beside(comparison->first);
    if (c->time_use == TIME_NONE)
        c->time_use = time_use_beside(comparison->first->next);
    check_alternatives(c, comparison);
    if (comparison->type == EXPR_TYPE_REFERENCE && comparison->operation > IS_UNEQUAL) {
        report_error(c->messages, comparison->span, NULL,
                     "transactions can only be equal or unequal");
        mark_error(comparison);
    }
    if (comparison->kind != EXPR_ERROR)
        comparison->type = EXPR_TYPE_BOOLEAN;
}

static void check_logic(Checker *c, Expr *expr) {
    expr->type = EXPR_TYPE_BOOLEAN;
    for (Expr *operand = expr->first; operand; operand = operand->next)
        check_relation(c, operand);
}

static void check_by_kind(Checker *c, Expr *expr) {
    switch ((ExprKind)expr->kind) {
    case EXPR_ERROR: mark_error(expr); break;
    case EXPR_TRUTH: expr->type = EXPR_TYPE_BOOLEAN; break;
    case EXPR_SIZE: check_size(c, expr); break;
    case EXPR_SYMBOL: check_symbol(c, expr); break;
    case EXPR_UNKNOWN: check_function_call(c, expr); break;
    case EXPR_NEW:
        expr->type = EXPR_TYPE_REFERENCE;
        if (resolve_process(c, expr))
            check_arguments(c, expr);
        break;
    case EXPR_FIELD: check_field(c, expr); break;
    case EXPR_BUILTIN:
    case EXPR_TEST: check_builtin(c, expr); break;
    case EXPR_CHAIN: check_chain(c, expr); break;
    case EXPR_CHOICE:
        if (expr->first->next) {
            check_alternatives(c, expr);
        } else {
            check_expr(c, expr->first);
            replace_expr(expr, expr->first);
        }
        break;
    case EXPR_CONDITIONAL: check_alternatives(c, expr); break;
    case EXPR_COMPARISON: check_comparison(c, expr); break;
    case EXPR_AND:
    case EXPR_OR:
    case EXPR_NOT: check_logic(c, expr); break;
    default: break;
    }
}

/* An older model may have a function or a figure with the name of a newer built-in. The parser
 * cannot always tell, since a figure may be declared after its use. */
static void prefer_declared_routine(const Checker *c, Expr *expr) {
    if (expr->kind != EXPR_BUILTIN || opcode_format((Opcode)expr->operation) < 3)
        return;
    const char *word = opcode_info[expr->operation].name;
    Name *name = name_find(c->tree, word, (uint32_t)strlen(word));
    if (name && visible_routine(c, name, SYMBOL_PROCEDURE))
        replace_expr(expr, &(Expr){.kind = EXPR_UNKNOWN, .as.name = name, .first = expr->first});
}

void check_expr(Checker *c, Expr *expr) {
    prefer_declared_routine(c, expr);
    const TimeUse time_use = c->time_use;
    const bool is_range = is_builtin(expr, OP_RANGE);
    c->time_use = time_use_within(expr, time_use);
    check_by_kind(c, expr);
    c->time_use = time_use;
    if (is_range && expr->kind != EXPR_ERROR)
        warn_of_misread_range(c, expr);
}
