/* The lints, which run on a tree without errors. One walk over each routine finds unreachable
 * statements and gathers the Facts about each symbol. Checks that need the whole model, such as
 * a facility that nobody releases, are deferred until after that walk. */
#include "lint.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Below these means, rounding makes one exponential wait in twenty last no time, and truncating
 * shortens the mean by more than one per cent. */
enum { SHORTEST_ROUNDED_MEAN = 10, SHORTEST_TRUNCATED_MEAN = 50 };

/* A statement that can be judged only when the whole model has been seen. */
typedef struct {
    const Stmt *stmt;
    const Symbol *routine;
} Deferred;

typedef struct {
    const Tree *tree;
    Messages *messages;
    const Symbol *routine;
    Facts *facts;
    bool has_divert;
    ARRAY(Deferred) deferred;
} Linter;

static Facts *facts_of(const Linter *l, const Stmt *stmt) {
    assert(stmt->operands->kind == EXPR_SYMBOL || stmt->operands->kind == EXPR_FIELD);
    return &l->facts[stmt->operands->as.symbol->serial];
}

/* `value` is NULL if it is not one expression. */
static void note_assignment(Linter *l, const Expr *target, const Expr *value) {
    Facts *facts = &l->facts[target->as.symbol->serial];
    double number = 0;
    const bool is_known =
        value && value->kind == EXPR_NUMBER && default_value_of(l->tree, value, &number);
    facts->is_changed = true;
    facts->is_changed_by_reference |= target->kind == EXPR_FIELD;
    facts->low = is_known ? fmin(facts->low, floor(number)) : -HUGE_VAL;
    facts->high = is_known ? fmax(facts->high, ceil(number)) : HUGE_VAL;
}

/* Starts the range of a variable at its initial value. One that depends on a parameter is unknown.
 */
static void note_start(Linter *l, const Symbol *symbol) {
    const Expr *initial = symbol->declaration->initial;
    Facts *facts = &l->facts[symbol->serial];
    double number = 0;
    const bool is_known =
        !initial || (initial->kind == EXPR_NUMBER && default_value_of(l->tree, initial, &number));
    facts->low = is_known ? floor(number) : -HUGE_VAL;
    facts->high = is_known ? ceil(number) : HUGE_VAL;
}

/* Any statement on an entity is taken to add to it, unless it is known only to take away. */
static void note_entity_use(Linter *l, const Stmt *stmt) {
    Facts *facts = facts_of(l, stmt);
    facts->is_resized |= stmt->opcode == OP_SET_CAPACITY;
    facts->is_suspended |= stmt->opcode == OP_SUSPEND;
    if (stmt->opcode == OP_SUSPEND || stmt->opcode == OP_RESUME)
        return;
    if (stmt->immediate == PART_ANY)
        note_assignment(l, stmt->operands->first, NULL);
    const bool releases = stmt->opcode == OP_RELEASE || stmt->opcode == OP_LEAVE;
    facts->is_changed |= !releases && stmt->opcode != OP_CLEAR;
    if (stmt->opcode == OP_ENTER && !facts->first_enter)
        facts->first_enter = stmt;
    if (releases) {
        facts->is_released = true;
        facts->last_releaser = l->routine;
        facts->is_released_in_procedure |= l->routine->kind == SYMBOL_PROCEDURE;
    }
}

static void gather_facts(Linter *l, const Stmt *stmt) {
    if (stmt->kind == STMT_ASSIGN || stmt->kind == STMT_FOR || stmt->kind == STMT_FIND)
        note_assignment(l, stmt->operands, stmt->kind == STMT_ASSIGN ? stmt->operands->next : NULL);
    if (stmt->kind != STMT_SIMPLE)
        return;
    const Opcode opcode = (Opcode)stmt->opcode;
    if (role_is_entity(opcode_info[opcode].roles[0]))
        note_entity_use(l, stmt);
    if (opcode == OP_SET_PRIORITY_OF)
        l->facts[PRIORITY_SERIAL].is_changed_by_reference = true;
    if (opcode_has_role(opcode, ROLE_UNIT))
        for (const Symbol *user = l->routine->owner ? l->routine->owner : l->routine; user;
             user = user->definition->parent)
            l->facts[user->serial].uses_unit_file = true;
    if (opcode_has_role(opcode, ROLE_LABELS)) {
        l->has_divert = true;
        for (const Expr *operand = stmt->operands; operand; operand = operand->next)
            if (is_label(operand))
                l->facts[operand->as.symbol->owner->serial].is_diverted = true;
    }
}

static void warn_of_kept_facility(Linter *l, const Stmt *seize, const Symbol *routine) {
    const Facts *facts = facts_of(l, seize);
    if (routine->kind == SYMBOL_PROCEDURE ? !facts->is_released : !facts->is_released_in_procedure)
        report_warning(l->messages, seize->span,
                       "%s seizes facility '%s' and never releases it; 'cancel' releases nothing",
                       routine->spelling, seize->operands->as.symbol->spelling);
}

/* Parameters do not count, since --set may change them. */
static void refuse_unfit_parts(Linter *l, const Stmt *request) {
    for (const Stmt *part = request->body; part; part = part->next) {
        const Symbol *store = part->operands->as.symbol;
        const Expr *units = part->operands->next;
        const Expr *capacity = store->declaration->values;
        double room;
        if (part->opcode == OP_ENTER && !facts_of(l, part)->is_resized &&
            units->kind == EXPR_NUMBER && units->type == EXPR_TYPE_INTEGER &&
            capacity->kind == EXPR_NUMBER && default_value_of(l->tree, capacity, &room) &&
            (double)units->as.value.integer > room)
            report_error(l->messages, part->span, NULL,
                         "this request can never be granted: '%s' has a capacity of %.0f, which "
                         "nothing changes",
                         store->spelling, room);
    }
}

static bool mean_of_draw(const Tree *tree, const Expr *draw, double *mean) {
    double arguments[3] = {0};
    unsigned count = 0;
    for (const Expr *argument = draw->first; argument; argument = argument->next)
        if (count == COUNT_OF(arguments) || !default_value_of(tree, argument, &arguments[count++]))
            return false;
    switch ((Opcode)draw->operation) {
    case OP_RANDOM: *mean = 0.5; break;
    case OP_UNIFORM:
    case OP_TRIANGULAR: *mean = (arguments[0] + arguments[1] + arguments[2]) / count; break;
    case OP_PERT: *mean = (arguments[0] + 4 * arguments[1] + arguments[2]) / 6; break;
    case OP_BETA:
        *mean =
            arguments[0] > 0 && arguments[1] > 0 ? arguments[0] / (arguments[0] + arguments[1]) : 0;
        break;
    case OP_GAMMA: *mean = arguments[0] * arguments[1]; break;
    case OP_ERLANG:
    case OP_WEIBULL: *mean = arguments[1]; break; /* Weibull's scale is near its mean */
    case OP_EXPONENTIAL:
    case OP_NORMAL:
    case OP_LOGNORMAL: *mean = arguments[0]; break;
    default: return false;
    }
    return true;
}

/* The rough mean of an expression made of constants and real random values. */
static bool mean_of(const Tree *tree, const Expr *expr, double *mean, bool *draws) {
    if (default_value_of(tree, expr, mean))
        return true;
    if (expr->kind == EXPR_BUILTIN && opcode_info[expr->operation].roles[1] == ROLE_STREAM) {
        *draws = true;
        return expr->type == EXPR_TYPE_REAL && mean_of_draw(tree, expr, mean);
    }
    if (expr->kind != EXPR_CHAIN || !mean_of(tree, expr->first, mean, draws))
        return false;
    for (const Expr *operand = expr->first->next; operand; operand = operand->next) {
        double part;
        if (!mean_of(tree, operand, &part, draws))
            return false;
        switch ((Opcode)operand->infix) {
        case OP_ADD_REAL: *mean += part; break;
        case OP_MUL_REAL: *mean *= part; break;
        case OP_DIV_REAL: *mean = part != 0 ? *mean / part : 0; break;
        case OP_MAX_REAL: *mean = fmax(*mean, part); break;
        default: return false;
        }
    }
    return true;
}

static void warn_of_short_wait(Linter *l, const Expr *duration) {
    const bool truncates = l->tree->dialect == DIALECT_ATLAS;
    double mean = 0;
    bool draws = false;
    if (l->tree->time_unit == TIME_UNIT_NONE && duration->type == EXPR_TYPE_REAL &&
        mean_of(l->tree, duration, &mean, &draws) && draws && mean > 0 &&
        mean < (truncates ? SHORTEST_TRUNCATED_MEAN : SHORTEST_ROUNDED_MEAN))
        report_warning(
            l->messages, duration->span,
            "this random wait averages only %.3g, and %s to whole time units distorts it; "
            "declare a unit, as in 'time in minutes', and fractions are kept",
            mean, truncates ? "truncating" : "rounding");
}

static void lint_statement(Linter *l, const Stmt *stmt) {
    gather_facts(l, stmt);
    for (const Stmt *part = stmt->body; stmt->kind == STMT_REQUEST && part; part = part->next)
        lint_statement(l, part);
    if (is_simple(stmt, OP_SEIZE) || is_simple(stmt, OP_RESUME) || stmt->kind == STMT_UNTIL ||
        stmt->kind == STMT_REQUEST)
        ARRAY_PUSH(l->deferred, ((Deferred){stmt, l->routine}));
    else if (stmt->kind == STMT_SIMPLE && takes_duration(stmt))
        for (const Expr *operand = stmt->operands; operand; operand = operand->next)
            warn_of_short_wait(l, operand);
    if (stmt->time_out)
        warn_of_short_wait(l, stmt->time_out);
}

/* Of a stretch of statements that cannot be reached, only the first is reported. */
typedef enum { FLOW_REPORTED, FLOW_ENDED, FLOW_GOES_ON } Flow;

static Flow follow(Linter *l, const Stmt *list, Flow flow);

static Flow either(Flow a, Flow b) {
    return a > b ? a : b;
}

static Flow follow_statement(Linter *l, const Stmt *stmt, Flow flow) {
    if (stmt->kind == STMT_LABEL || stmt->kind == STMT_BLOCK)
        return follow(l, stmt->body,
                      stmt->kind == STMT_LABEL && stmt->operands->as.symbol->is_used ? FLOW_GOES_ON
                                                                                     : flow);
    if (flow == FLOW_ENDED) {
        report_warning(l->messages, stmt->span, "this statement can never be reached");
        flow = FLOW_REPORTED;
    }
    lint_statement(l, stmt);
    if (stmt->kind == STMT_SIMPLE && !opcode_falls_through((Opcode)stmt->opcode))
        return flow == FLOW_GOES_ON ? FLOW_ENDED : flow;
    if (is_endless_loop(stmt)) {
        follow(l, stmt->body, flow);
        return flow == FLOW_GOES_ON ? FLOW_ENDED : flow;
    }
    if (stmt->kind == STMT_REQUEST)
        return either(flow, follow(l, stmt->otherwise, flow));
    if (stmt->kind != STMT_IF)
        return stmt->body || stmt->otherwise
                   ? either(flow, follow(l, stmt->body ? stmt->body : stmt->otherwise, flow))
                   : flow;
    Flow after = FLOW_REPORTED;
    for (; stmt && stmt->kind == STMT_IF; stmt = stmt->otherwise)
        after = either(after, follow(l, stmt->body, flow));
    return either(after, follow(l, stmt, flow));
}

static Flow follow(Linter *l, const Stmt *list, Flow flow) {
    for (; list; list = list->next) {
        flow = follow_statement(l, list, flow);
        warn_of_misleading_layout(l->tree, list, l->messages);
    }
    return flow;
}

/* An unused label gets no warning, because the report counts arrivals at it. */
static void warn_if_unused(const Linter *l, const Symbol *symbol) {
    const Symbol *owner = symbol->owner;
    const bool is_column =
        symbol->kind == SYMBOL_VARIABLE && owner && l->facts[owner->serial].uses_unit_file;
    if (symbol->is_used || is_column || symbol->kind == SYMBOL_LABEL ||
        symbol->kind == SYMBOL_PRIORITY || symbol->kind == SYMBOL_MEMBER ||
        (symbol->kind == SYMBOL_PROCESS && symbol->definition->starts))
        return;
    if (owner && owner->definition->result == symbol)
        report_warning(l->messages, symbol->span,
                       "function '%s' never assigns its value, so it always gives 0",
                       symbol->spelling);
    else
        report_warning(l->messages, symbol->span, "'%s' is %s that is never used", symbol->spelling,
                       symbol_description(symbol));
}

/* In SOL, `time` in lower case stays the clock whatever is declared. */
static void warn_if_named_like_builtin(const Linter *l, const Symbol *variable) {
    const char *letters = variable->name->letters;
    const bool is_time = strcmp(letters, "TIME") == 0;
    if ((!is_time && strcmp(letters, "RANDOM") != 0) || is_array(variable))
        return;
    const char *word = is_time ? "time" : "random";
    const bool is_given = l->facts[variable->serial].is_changed ||
                          variable->declaration->is_argument || is_parameter(variable) ||
                          (variable->owner && l->facts[variable->owner->serial].uses_unit_file);
    if (!is_given || (l->tree->dialect == DIALECT_SOL && strcmp(variable->spelling, word) == 0))
        report_extra_warning(l->messages, variable->span,
                             "'%s' is built in, and this declares a variable apart from it; take "
                             "the declaration out%s, or choose another name",
                             word,
                             is_time && l->tree->time_unit == TIME_UNIT_NONE
                                 ? " ('time in minutes' makes the clock real)"
                                 : "");
}

/* Drops the deferred checks, from `first` on, about seizes that the routine itself releases. */
static void drop_released(Linter *l, size_t first) {
    size_t kept = first;
    for (size_t i = first; i < l->deferred.count; i++) {
        const Deferred later = l->deferred.items[i];
        if (!is_simple(later.stmt, OP_SEIZE) ||
            facts_of(l, later.stmt)->last_releaser != l->routine)
            l->deferred.items[kept++] = later;
    }
    l->deferred.count = kept;
}

static bool may_be_diverted(const Linter *l, const Symbol *routine) {
    const Symbol *process = routine->kind == SYMBOL_PROCESS ? routine : routine->owner;
    return process ? l->facts[process->serial].is_diverted : l->has_divert;
}

static void lint_deferred(Linter *l, const Stmt *stmt, const Symbol *routine) {
    if (stmt->kind == STMT_REQUEST)
        refuse_unfit_parts(l, stmt);
    else if (is_simple(stmt, OP_SEIZE))
        warn_of_kept_facility(l, stmt, routine);
    else if (is_simple(stmt, OP_RESUME) && !facts_of(l, stmt)->is_suspended)
        report_warning(l->messages, stmt->span, "nothing ever suspends '%s', so this will fail",
                       stmt->operands->as.symbol->spelling);
    else if (stmt->kind == STMT_UNTIL && !may_be_diverted(l, routine))
        warn_of_unsatisfiable_wait(l->tree, l->facts, stmt, l->messages);
}

void tree_lint(const Tree *tree, Messages *messages) {
    Linter l = {.tree = tree,
                .messages = messages,
                .facts = memory_allocate(tree->symbols.count, sizeof(Facts))};
    for (size_t i = 0; i < tree->symbols.count; i++)
        if (tree->symbols.items[i]->kind == SYMBOL_VARIABLE)
            note_start(&l, tree->symbols.items[i]);
    for (size_t i = 0; i < tree->routines.count; i++) {
        const size_t first_deferred = l.deferred.count;
        l.routine = tree->routines.items[i];
        follow(&l, l.routine->definition->body, FLOW_GOES_ON);
        drop_released(&l, first_deferred);
    }
    for (size_t i = 0; i < l.deferred.count; i++)
        lint_deferred(&l, l.deferred.items[i].stmt, l.deferred.items[i].routine);
    for (size_t i = 0; i < tree->symbols.count; i++) {
        const Symbol *symbol = tree->symbols.items[i];
        warn_if_unused(&l, symbol);
        if (symbol->kind == SYMBOL_LABEL && !symbol->is_used)
            warn_of_swallowing_label(tree, symbol, messages);
        else if (symbol->kind == SYMBOL_VARIABLE && symbol->name)
            warn_if_named_like_builtin(&l, symbol);
    }
    warn_of_kept_units(tree, l.facts, messages);
    free(l.facts);
    free(l.deferred.items);
}
