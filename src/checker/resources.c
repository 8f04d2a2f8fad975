/* Calendars, requests that choose or join, and `find`. */
#include "checker.h"
#include "sol/support/bounds.h"
#include "sol/support/opening_hours.h"

void check_calendar(Checker *c, const Symbol *calendar) {
    if (calendar->index == 0 && !time_unit_suits_calendars(c->tree->time_unit))
        report_error(c->messages, calendar->span, NULL,
                     "a calendar needs a unit of time from microseconds to years: declare one, as "
                     "in 'time in hours'");
}

static bool is_scalar_variable(const Expr *expr) {
    return expr->kind == EXPR_SYMBOL && !expr->first && expr->as.symbol->kind == SYMBOL_VARIABLE;
}

void check_pool(Checker *c, Expr *pool, Opcode opcode) {
    const Role role = opcode_info[opcode].roles[0];
    const Symbol *symbol = pool->kind == EXPR_SYMBOL ? pool->as.symbol : NULL;
    const bool is_of_kind = symbol && symbol->kind == SYMBOL_ENTITY &&
                            role_accepts_entity(role, symbol->declaration->entity_kind);
    if (is_of_kind && !is_array(symbol)) {
        report_error(c->messages, pool->span, NULL,
                     "'any' chooses among the elements of an array, but '%s' is a single %s",
                     symbol->spelling, entity_role_name(role));
        mark_error(pool);
        return;
    }
    const Expr *chosen = pool->first;
    if (!is_of_kind || chosen)
        check_entity(c, pool, opcode, role);
    if (pool->kind == EXPR_ERROR ||
        (chosen && is_scalar_variable(chosen) && chosen->type == EXPR_TYPE_INTEGER &&
         chosen->as.symbol->declaration->storage >= STORAGE_LOCAL))
        return;
    if (!chosen || chosen->kind != EXPR_ERROR)
        report_error(c->messages, chosen ? chosen->span : pool->span, NULL,
                     "'any' sets the subscript to the number of the element that it gets, so that "
                     "must be the name of an integer local, which each transaction has for itself");
    mark_error(pool);
}

/* The first use of the variable in a checked expression, or NULL. */
static const Expr *use_of(const Expr *expr, const Symbol *variable) {
    if (!expr || expr->kind == EXPR_ERROR)
        return NULL;
    const Expr *use = expr->kind == EXPR_SYMBOL && expr->as.symbol == variable ? expr : NULL;
    for (const Expr *operand = expr->first; operand && !use; operand = operand->next)
        use = use_of(operand, variable);
    return use;
}

/* `enter any TEAM[T], NEED[T]` would use whatever T held before. */
static void refuse_early_use(Checker *c, const Stmt *request) {
    const Expr *pool = request->body->operands;
    const Expr *values[] = {pool->next, request->operands, request->time_out};
    for (size_t i = 0; i < COUNT_OF(values) && pool->kind != EXPR_ERROR; i++) {
        const Expr *use = use_of(values[i], pool->first->as.symbol);
        if (use)
            report_error(c->messages, use->span, NULL,
                         "this is worked out once, before 'any' has set '%s'; only the relation "
                         "after 'where' is worked out for each element",
                         use->as.symbol->spelling);
    }
}

static bool is_same_subscript(const Expr *a, const Expr *b) {
    if (!a || !b)
        return a == b;
    if (a->kind == EXPR_NUMBER && b->kind == EXPR_NUMBER)
        return a->type == b->type && a->as.value.integer == b->as.value.integer;
    return is_scalar_variable(a) && is_scalar_variable(b) && a->as.symbol == b->as.symbol;
}

static void check_joined_part(Checker *c, const Stmt *request, const Stmt *part) {
    const Expr *resource = part->operands;
    const Span strength = resource->next->span;
    if (part->immediate == PART_ANY)
        report_error(c->messages, part->span, NULL,
                     "a joint request takes no 'any': name the element, or make two requests");
    if (part->opcode == OP_SEIZE && strength.start < strength.end)
        report_error(c->messages, strength, NULL,
                     "a joint request takes no strength, since it never interrupts");
    for (const Stmt *earlier = request->body; earlier != part; earlier = earlier->next)
        if (resource->kind == EXPR_SYMBOL && earlier->operands->kind == EXPR_SYMBOL &&
            earlier->operands->as.symbol == resource->as.symbol &&
            is_same_subscript(earlier->operands->first, resource->first)) {
            report_error(c->messages, resource->span, NULL,
                         "a joint request may name a resource only once%s",
                         part->opcode == OP_ENTER ? ": give all the units after one comma" : "");
            return;
        }
}

void check_request(Checker *c, Stmt *request) {
    const bool is_joint = request->body->next != NULL;
    bool enters = false;
    unsigned parts = 0;
    for (Stmt *part = request->body; part; part = part->next) {
        if (++parts > MAX_JOINED_REQUESTS) {
            report_limit(c->messages, part->span,
                         "this request joins more resources than the limit of %d",
                         MAX_JOINED_REQUESTS);
            return;
        }
        Expr *relation = part->operands->next->next;
        c->statement = part;
        if (relation && part->immediate != PART_ANY)
            report_error(c->messages, relation->span, NULL,
                         "'where' chooses among the elements of an array, so it needs 'any' "
                         "before the array's name");
        else if (relation)
            check_relation(c, relation);
        if (is_joint)
            check_joined_part(c, request, part);
        else if (part->immediate == PART_ANY)
            refuse_early_use(c, request);
        enters |= part->opcode == OP_ENTER;
        request->calls_function |= part->calls_function;
    }
    if (request->immediate && !enters)
        report_error(c->messages, request->span, NULL,
                     "'overtaking' passes those whose units do not fit a store, so it needs an "
                     "'enter'; to go first at a facility, use 'by' or PRIORITY");
}

void check_find(Checker *c, Stmt *find) {
    Expr *found = find->operands;
    Expr *queue = found->next;
    if (check_reference(c, found) && !is_scalar_variable(found)) {
        report_error(c->messages, found->span, NULL,
                     "'find' needs the name of a reference variable, without a subscript");
        mark_error(found);
    }
    const bool is_known =
        queue->kind == EXPR_SYMBOL || (queue->kind == EXPR_UNKNOWN && resolve_call(c, queue));
    const Symbol *symbol = is_known ? queue->as.symbol : NULL;
    if (symbol && !is_resource(symbol) && !is_entity(symbol, ENTITY_SET)) {
        report_error(c->messages, queue->span, NULL,
                     "'find' looks in a set, facility or store, but '%s' is %s", symbol->spelling,
                     symbol_description(symbol));
        mark_error(queue);
    } else if (symbol && !is_whole_pool(queue)) {
        check_subscripts(c, queue, symbol, queue->first);
    }
    find->opcode = symbol && is_resource(symbol) ? OP_NEXT_WAITER : OP_SUC;
    check_relation(c, queue->next);
}
