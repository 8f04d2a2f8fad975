/* What the names in a statement refer to, and whether that is the right kind of thing. */
#include <inttypes.h>

#include "checker.h"

static Symbol *visible_routine(const Checker *c, const Name *name, SymbolKind kind) {
    for (const Symbol *scope = c->routine;; scope = scope->owner) {
        Symbol *symbol = symbol_in_scope(c->tree, scope, namespace_of(kind), name);
        if (symbol && symbol->kind == kind)
            return symbol;
        if (!scope)
            return NULL;
    }
}

static bool resolve_to(Checker *c, Expr *expr, Symbol *symbol) {
    if (!symbol) {
        mark_error(expr);
        return false;
    }
    note_use(symbol, expr->as.name, expr->span, c->messages);
    expr->as.symbol = symbol;
    return true;
}

bool resolve_call(Checker *c, Expr *call) {
    Symbol *procedure = visible_routine(c, call->as.name, SYMBOL_PROCEDURE);
    if (!procedure)
        report_undeclared(c->tree, c->routine, call->as.name, call->span, c->messages);
    call->kind = EXPR_CALL;
    return resolve_to(c, call, procedure);
}

bool resolve_process(Checker *c, Expr *named) {
    Symbol *process = visible_routine(c, named->as.name, SYMBOL_PROCESS);
    if (!process)
        report_missing(c->tree, c->routine, SYMBOL_PROCESS, named->as.name, named->span,
                       c->messages);
    return resolve_to(c, named, process);
}

static Symbol *qualification_of(const Symbol *variable) {
    const Expr *qualification = variable->declaration->qualification;
    return qualification && qualification->kind == EXPR_SYMBOL ? qualification->as.symbol : NULL;
}

Symbol *process_of(const Checker *c, const Expr *reference) {
    switch ((ExprKind)reference->kind) {
    case EXPR_SYMBOL:
    case EXPR_FIELD: return qualification_of(reference->as.symbol);
    case EXPR_CALL: return qualification_of(reference->as.symbol->definition->result);
    case EXPR_NEW: return reference->as.symbol;
    default: return is_builtin(reference, OP_CURRENT) ? enclosing_process(c->routine) : NULL;
    }
}

bool resolve_field(Checker *c, Expr *field) {
    Name *name = field->as.name;
    Symbol *outermost = name->identity->first[NAMESPACE_DATA];
    if (outermost && outermost->kind == SYMBOL_PRIORITY)
        return resolve_to(c, field, outermost);
    const Symbol *process = process_of(c, field->first);
    Symbol *local =
        process ? symbol_in_scope(c->tree, process, NAMESPACE_DATA, name) : name->identity->field;
    if (!local || local->kind != SYMBOL_VARIABLE) {
        report_missing_field(c->tree, process, name, field->span, c->messages);
        local = NULL;
    } else if (!process && name->identity->has_many_fields) {
        report_error(c->messages, field->span, NULL,
                     "several processes have a local '%s': say which with a reference declared as "
                     "'transaction(%s)'",
                     local->spelling, local->owner->spelling);
        local = NULL;
    }
    return resolve_to(c, field, local);
}

static Symbol *label_in(const Checker *c, const Symbol *scope, const Name *name) {
    Symbol *symbol = scope ? symbol_in_scope(c->tree, scope, NAMESPACE_LABELS, name) : NULL;
    return symbol && symbol->kind == SYMBOL_LABEL ? symbol : NULL;
}

void check_label(Checker *c, Expr *label, bool may_leave_procedure) {
    if (label->kind == EXPR_ERROR)
        return;
    Name *name = label->as.name;
    Symbol *own = label_in(c, c->routine, name);
    Symbol *outer = label_in(c, c->routine->owner, name);
    const Symbol *elsewhere = name->identity->first[NAMESPACE_LABELS];
    label->kind = EXPR_SYMBOL;
    if (resolve_to(c, label, own || !may_leave_procedure ? own : outer))
        return;
    if (outer)
        report_error(c->messages, label->span, NULL, "a 'go to' may not lead out of procedure %s",
                     c->routine->spelling);
    else if (elsewhere && elsewhere->kind == SYMBOL_LABEL && c->tree->skipped == 0)
        report_error(c->messages, label->span, NOT_DEFINED,
                     "'%s' is a label of %s, and no transaction can go into another %s",
                     elsewhere->spelling, elsewhere->owner->spelling,
                     elsewhere->owner->kind == SYMBOL_PROCESS ? "process" : "procedure");
    else
        report_missing(c->tree, c->routine, SYMBOL_LABEL, name, label->span, c->messages);
}

static void warn_if_out_of_range(Checker *c, const Expr *subscript, const Expr *bound) {
    if (subscript->kind != EXPR_NUMBER || subscript->yields != YIELDS_INTEGER)
        return;
    const int64_t index = subscript->as.value.integer;
    const bool is_known = bound->kind == EXPR_NUMBER && bound->yields == YIELDS_INTEGER;
    if (index < 1 || (is_known && index > bound->as.value.integer))
        report_warning(c->messages, subscript->span,
                       "subscript %" PRId64 " is out of range: arrays run from 1 to their bound",
                       index);
}

void check_subscripts(Checker *c, Expr *owner, const Symbol *symbol, Expr *subscripts) {
    const Expr *bounds = symbol->declaration ? symbol->declaration->bounds : NULL;
    const Expr *bound = bounds;
    bool matches = true;
    for (Expr *subscript = subscripts; subscript; subscript = subscript->next) {
        if (check_number(c, subscript) && bound)
            warn_if_out_of_range(c, subscript, bound);
        matches &= bound != NULL;
        bound = bound ? bound->next : NULL;
    }
    if (matches && !bound)
        return;
    report_error(c->messages, owner->span, NULL,
                 !bounds        ? "'%s' is not an array, so it takes no subscript"
                 : bounds->next ? "'%s' is an array that needs two subscripts"
                                : "'%s' is an array that needs one subscript",
                 symbol->spelling);
    mark_error(owner);
}

void check_entity(Checker *c, Expr *entity, EntityKind kind, const char *user,
                  const char *atlas_name) {
    if (entity->kind == EXPR_ERROR || (entity->kind == EXPR_UNKNOWN && !resolve_call(c, entity)))
        return;
    const bool is_named = entity->kind == EXPR_SYMBOL || entity->kind == EXPR_CALL;
    const Symbol *symbol = is_named ? entity->as.symbol : NULL;
    if (symbol && symbol->kind == SYMBOL_ENTITY && symbol->declaration->entity_kind == kind) {
        check_subscripts(c, entity, symbol, entity->first);
        return;
    }
    if (symbol)
        report_error(c->messages, entity->span, atlas_name, "'%s' needs a %s, but '%s' is %s", user,
                     entity_kind_name(kind), symbol->spelling, symbol_description(symbol));
    else
        report_error(c->messages, entity->span, atlas_name, "'%s' needs the name of a %s", user,
                     entity_kind_name(kind));
    mark_error(entity);
}
