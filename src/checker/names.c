/* What the names in a statement refer to, and whether that is the right kind of thing. */
#include <inttypes.h>

#include "checker.h"

Symbol *visible_routine(const Checker *c, const Name *name, SymbolKind kind) {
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

bool may_be_a(const Checker *c, const Expr *reference, const Symbol *process) {
    const Symbol *known = process_of(c, reference);
    /* Statements are not inherited, so `current` is of just the process that it stands in. */
    const bool is_exact = reference->kind == EXPR_NEW || is_builtin(reference, OP_CURRENT);
    return !known || is_a(known, process) || (!is_exact && is_a(process, known));
}

bool resolve_field(Checker *c, Expr *field) {
    Name *name = field->as.name;
    Symbol *outermost = name->identity->first[NAMESPACE_DATA];
    if (outermost && outermost->kind == SYMBOL_PRIORITY)
        return resolve_to(c, field, outermost);
    const Symbol *process = process_of(c, field->first);
    Symbol *local =
        process ? symbol_in_scope(c->tree, process, NAMESPACE_DATA, name) : name->identity->field;
    if (!local)
        local = symbol_inherited(c->tree, process, name);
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

void resolve_counted_label(Checker *c, Expr *label) {
    Name *name = label->kind == EXPR_SYMBOL ? label->as.symbol->name : label->as.name;
    Symbol *symbol = label_in(c, c->routine, name);
    if (!symbol)
        symbol = label_in(c, enclosing_process(c->routine), name);
    Symbol *last = name->identity->last_label;
    if (!symbol && last && last->namesake)
        report_error(c->messages, label->span, NULL,
                     "both %s and %s have a label '%s': rename the one that is to be counted",
                     last->namesake->owner->spelling, last->owner->spelling, last->spelling);
    else if (!last)
        report_missing(c->tree, NULL, SYMBOL_LABEL, name, label->span, c->messages);
    else if (!symbol)
        symbol = last;
    label->kind = EXPR_SYMBOL;
    label->as.symbol = symbol;
    if (!symbol)
        mark_error(label);
}

void check_diversion(Checker *c, Expr *label, const Symbol *process) {
    if (label->kind == EXPR_ERROR)
        return;
    const Expr named = *label;
    Symbol *any = named.as.name->identity->last_label;
    Expr *last = NULL;
    const bool is_alone = process && !process->definition->is_extended;
    for (Symbol *symbol = is_alone ? label_in(c, process, named.as.name) : any; symbol;
         symbol = is_alone ? NULL : symbol->namesake) {
        if (symbol->owner->kind != SYMBOL_PROCESS || (process && !is_a(symbol->owner, process)))
            continue;
        last = last ? (last->next = arena_allocate(&c->tree->arena, 1, sizeof *last)) : label;
        *last = named;
        last->kind = EXPR_SYMBOL;
        resolve_to(c, last, symbol);
    }
    if (last)
        return;
    if (any)
        report_error(c->messages, label->span, NOT_DEFINED,
                     "'divert' needs a label in the body of %s, but '%s' is a label of %s %s",
                     process ? process->spelling : "a process", any->spelling,
                     any->owner->kind == SYMBOL_PROCESS ? "process" : "procedure",
                     any->owner->spelling);
    else
        report_missing(c->tree, process, SYMBOL_LABEL, named.as.name, label->span, c->messages);
    mark_error(label);
}

/* `bound` is NULL if it may be changed before the run. */
static void warn_if_out_of_range(Checker *c, const Expr *subscript, const Expr *bound) {
    if (subscript->kind != EXPR_NUMBER || subscript->type != EXPR_TYPE_INTEGER)
        return;
    const int64_t index = subscript->as.value.integer;
    const bool is_known = bound && bound->kind == EXPR_NUMBER && bound->type == EXPR_TYPE_INTEGER;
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
        const uint8_t category = bound && (bound == bounds || bound == bounds->next)
                                     ? symbol->declaration->bound_categories[bound != bounds]
                                     : 0;
        if (check_number_in(c, subscript, category) && bound)
            warn_if_out_of_range(c, subscript,
                                 is_parameter(symbol) && category == 0 ? NULL : bound);
        warn_of_rounding(c, subscript, USE_SUBSCRIPT);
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

/* The Atlas manual's name for giving this opcode the wrong kind of entity, if it has one. */
static const char *atlas_name_of_misuse(Opcode opcode) {
    switch (opcode) {
    case OP_SEIZE: return "NON FAC IN SEIZE";
    case OP_RELEASE: return "NON FAC IN RELEASE";
    case OP_ENTER: return "NON STORE IN ENTER";
    case OP_LEAVE: return "NON STORE IN LEAVE";
    case OP_BUSY: return "STORE BUSY";
    case OP_FULL:
    case OP_OCCUPANCY: return "FACILITY FULL";
    default: return NULL;
    }
}

/* Says how to use a facility that was taken for a store, or the other way round. */
static const char *usage_of(const Symbol *symbol, Role wanted) {
    if (wanted == ROLE_FACILITY && is_entity(symbol, ENTITY_STORE))
        return ", which has 'enter', 'leave', 'full' and 'empty'";
    return wanted == ROLE_STORE && is_entity(symbol, ENTITY_FACILITY)
               ? ", which has 'seize', 'release' and 'busy'"
               : "";
}

void check_calendar_name(Checker *c, Expr *calendar, const char *word) {
    if (calendar->kind == EXPR_ERROR ||
        (calendar->kind == EXPR_UNKNOWN && !resolve_call(c, calendar)))
        return;
    const bool is_named = calendar->kind == EXPR_SYMBOL || calendar->kind == EXPR_CALL;
    const Symbol *symbol = is_named ? calendar->as.symbol : NULL;
    if (symbol && symbol->kind == SYMBOL_CALENDAR) {
        check_subscripts(c, calendar, symbol, calendar->first);
        return;
    }
    if (symbol)
        report_error(c->messages, calendar->span, NULL, "'%s' needs a calendar, but '%s' is %s",
                     word, symbol->spelling, symbol_description(symbol));
    else
        report_error(c->messages, calendar->span, NULL, "'%s' needs the name of a calendar", word);
    mark_error(calendar);
}

void check_entity(Checker *c, Expr *entity, Opcode opcode, Role role) {
    if (entity->kind == EXPR_ERROR || (entity->kind == EXPR_UNKNOWN && !resolve_call(c, entity)))
        return;
    const bool is_named = entity->kind == EXPR_SYMBOL || entity->kind == EXPR_CALL;
    const Symbol *symbol = is_named ? entity->as.symbol : NULL;
    if (symbol && symbol->kind == SYMBOL_ENTITY &&
        role_accepts_entity(role, symbol->declaration->entity_kind)) {
        check_subscripts(c, entity, symbol, entity->first);
        return;
    }
    Buffer word = {0};
    spell_opcode(opcode, &word);
    if (symbol)
        report_error(c->messages, entity->span, atlas_name_of_misuse(opcode),
                     "'%s' needs a %s, but '%s' is %s%s", buffer_text(&word),
                     entity_role_name(role), symbol->spelling, symbol_description(symbol),
                     usage_of(symbol, role));
    else
        report_error(c->messages, entity->span, atlas_name_of_misuse(opcode),
                     "'%s' needs the name of a %s", buffer_text(&word), entity_role_name(role));
    buffer_free(&word);
    mark_error(entity);
}
