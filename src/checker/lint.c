#include "lint.h"

#include <math.h>
#include <stdlib.h>

/* Below these means, rounding makes one exponential wait in twenty last no time, and truncating
 * shortens the mean by more than one per cent. */
enum { SHORTEST_ROUNDED_MEAN = 10, SHORTEST_TRUNCATED_MEAN = 50 };

/* A statement that can be judged only when the whole model has been seen. */
typedef struct {
    const Stmt *stmt;
    const Symbol *routine;
} Doubt;

typedef struct {
    const Tree *tree;
    Messages *messages;
    const Symbol *routine;
    Facts *facts;
    ARRAY(Doubt) doubts;
} Warner;

static bool is_simple(const Stmt *stmt, Opcode opcode) {
    return stmt->kind == STMT_SIMPLE && stmt->opcode == opcode;
}

static Facts *facts_of(const Warner *w, const Stmt *stmt) {
    return &w->facts[stmt->operands->as.symbol->serial];
}

static void note_assignment(Warner *w, const Stmt *stmt) {
    const Expr *value = stmt->operands->next;
    Facts *facts = facts_of(w, stmt);
    double number = 0;
    const bool is_known = stmt->kind == STMT_ASSIGN && value->kind == EXPR_NUMBER &&
                          estimate(w->tree, value, &number);
    facts->is_changed = true;
    facts->is_changed_from_afar |= stmt->operands->kind == EXPR_FIELD;
    facts->low = is_known ? fmin(facts->low, floor(number)) : -HUGE_VAL;
    facts->high = is_known ? fmax(facts->high, ceil(number)) : HUGE_VAL;
}

static void gather_facts(Warner *w, const Stmt *stmt) {
    if (stmt->kind == STMT_ASSIGN || stmt->kind == STMT_FOR) {
        note_assignment(w, stmt);
    } else if (is_simple(stmt, OP_SEIZE) || is_simple(stmt, OP_ENTER) || is_simple(stmt, OP_INTO)) {
        facts_of(w, stmt)->is_changed = true;
    } else if (is_simple(stmt, OP_RELEASE)) {
        facts_of(w, stmt)->is_released = true;
        facts_of(w, stmt)->last_releaser = w->routine;
        facts_of(w, stmt)->is_released_in_procedure |= w->routine->kind == SYMBOL_PROCEDURE;
    } else if (is_simple(stmt, OP_READ) || is_simple(stmt, OP_WRITE)) {
        w->facts[(w->routine->owner ? w->routine->owner : w->routine)->serial].transfers = true;
    }
}

static void warn_of_kept_facility(Warner *w, const Stmt *seize, const Symbol *routine) {
    const Facts *facts = facts_of(w, seize);
    if (routine->kind == SYMBOL_PROCEDURE ? !facts->is_released : !facts->is_released_in_procedure)
        report_warning(w->messages, seize->span,
                       "%s seizes facility '%s' and never releases it; 'cancel' releases nothing",
                       routine->spelling, seize->operands->as.symbol->spelling);
}

static bool mean_of_draw(const Tree *tree, const Expr *draw, double *mean) {
    double arguments[3] = {0};
    int count = 0;
    for (const Expr *argument = draw->first; argument; argument = argument->next)
        if (!estimate(tree, argument, &arguments[count++]))
            return false;
    switch ((Opcode)draw->operation) {
    case OP_RANDOM: *mean = 0.5; break;
    case OP_UNIFORM:
    case OP_TRIANGULAR: *mean = (arguments[0] + arguments[1] + arguments[2]) / count; break;
    case OP_GAMMA: *mean = arguments[0] * arguments[1]; break;
    case OP_ERLANG:
    case OP_WEIBULL: *mean = arguments[1]; break; /* Weibull's scale is near its mean */
    default: *mean = arguments[0]; break;
    }
    return true;
}

/* The rough mean of an expression made of constants and real random values. */
static bool mean_of(const Tree *tree, const Expr *expr, double *mean, bool *is_random) {
    if (estimate(tree, expr, mean))
        return true;
    if (expr->kind == EXPR_BUILTIN && opcode_info[expr->operation].roles[1] == ROLE_STREAM) {
        *is_random = true;
        return expr->yields == YIELDS_REAL && mean_of_draw(tree, expr, mean);
    }
    if (expr->kind != EXPR_CHAIN || !mean_of(tree, expr->first, mean, is_random))
        return false;
    for (const Expr *operand = expr->first->next; operand; operand = operand->next) {
        double part;
        if (!mean_of(tree, operand, &part, is_random))
            return false;
        switch ((Opcode)operand->joiner) {
        case OP_ADD_REAL: *mean += part; break;
        case OP_MUL_REAL: *mean *= part; break;
        case OP_DIV_REAL: *mean = part != 0 ? *mean / part : 0; break;
        case OP_MAX_REAL: *mean = fmax(*mean, part); break;
        default: return false;
        }
    }
    return true;
}

static void warn_of_short_wait(Warner *w, const Expr *duration) {
    const bool truncates = w->tree->dialect == DIALECT_ATLAS;
    double mean = 0;
    bool is_random = false;
    if (duration->yields == YIELDS_REAL && mean_of(w->tree, duration, &mean, &is_random) &&
        is_random && mean > 0 &&
        mean < (truncates ? SHORTEST_TRUNCATED_MEAN : SHORTEST_ROUNDED_MEAN))
        report_warning(
            w->messages, duration->span,
            "this random wait averages only %.3g, and %s to whole time units distorts it; "
            "use a smaller unit of time",
            mean, truncates ? "truncating" : "rounding");
}

static void look_at(Warner *w, const Stmt *stmt) {
    gather_facts(w, stmt);
    if (is_simple(stmt, OP_SEIZE) || stmt->kind == STMT_UNTIL)
        ARRAY_PUSH(w->doubts, ((Doubt){stmt, w->routine}));
    else if (is_simple(stmt, OP_WAIT))
        warn_of_short_wait(w, stmt->operands);
    else if (is_simple(stmt, OP_ACTIVATE_AT) && stmt->immediate & MANNER_RELATIVE)
        warn_of_short_wait(w, stmt->operands->next);
    if (stmt->time_out)
        warn_of_short_wait(w, stmt->time_out);
}

/* Of a stretch of statements that cannot be reached, only the first is reported. */
typedef enum { FLOW_REPORTED, FLOW_ENDED, FLOW_GOES_ON } Flow;

static Flow follow(Warner *w, const Stmt *list, Flow flow);

static Flow either(Flow a, Flow b) {
    return a > b ? a : b;
}

static Flow follow_statement(Warner *w, const Stmt *stmt, Flow flow) {
    if (stmt->kind == STMT_LABEL || stmt->kind == STMT_BLOCK)
        return follow(w, stmt->body,
                      stmt->kind == STMT_LABEL && stmt->operands->as.symbol->is_used ? FLOW_GOES_ON
                                                                                     : flow);
    if (flow == FLOW_ENDED) {
        report_warning(w->messages, stmt->span, "this statement can never be reached");
        flow = FLOW_REPORTED;
    }
    look_at(w, stmt);
    if (is_simple(stmt, OP_JUMP) || is_simple(stmt, OP_CANCEL) || is_simple(stmt, OP_STOP))
        return flow == FLOW_GOES_ON ? FLOW_ENDED : flow;
    if (stmt->kind != STMT_IF)
        return stmt->body || stmt->otherwise
                   ? either(flow, follow(w, stmt->body ? stmt->body : stmt->otherwise, flow))
                   : flow;
    Flow after = FLOW_REPORTED;
    for (; stmt && stmt->kind == STMT_IF; stmt = stmt->otherwise)
        after = either(after, follow(w, stmt->body, flow));
    return either(after, follow(w, stmt, flow));
}

static Flow follow(Warner *w, const Stmt *list, Flow flow) {
    for (; list; list = list->next)
        flow = follow_statement(w, list, flow);
    return flow;
}

/* A label is no such name: it may be there only to be counted. */
static void warn_if_unused(const Warner *w, const Symbol *symbol) {
    const Symbol *owner = symbol->owner;
    const bool is_column =
        symbol->kind == SYMBOL_VARIABLE && owner && w->facts[owner->serial].transfers;
    if (symbol->is_used || is_column || symbol->kind == SYMBOL_LABEL ||
        symbol->kind == SYMBOL_PRIORITY ||
        (symbol->kind == SYMBOL_PROCESS && symbol->definition->starts))
        return;
    if (owner && owner->definition->result == symbol)
        report_warning(w->messages, symbol->span,
                       "function '%s' never assigns its value, so it always gives 0",
                       symbol->spelling);
    else
        report_warning(w->messages, symbol->span, "'%s' is %s that is never used", symbol->spelling,
                       symbol_description(symbol));
}

/* Drops the doubts, from `first` on, about seizes that the routine itself releases. */
static void drop_released(Warner *w, size_t first) {
    size_t kept = first;
    for (size_t i = first; i < w->doubts.count; i++) {
        const Doubt doubt = w->doubts.items[i];
        if (doubt.stmt->kind == STMT_UNTIL || facts_of(w, doubt.stmt)->last_releaser != w->routine)
            w->doubts.items[kept++] = doubt;
    }
    w->doubts.count = kept;
}

void tree_lint(const Tree *tree, Messages *messages) {
    Warner w = {.tree = tree,
                .messages = messages,
                .facts = memory_allocate(tree->symbols.count, sizeof(Facts))};
    for (size_t i = 0; i < tree->routines.count; i++) {
        const size_t first_doubt = w.doubts.count;
        w.routine = tree->routines.items[i];
        follow(&w, w.routine->definition->body, FLOW_GOES_ON);
        drop_released(&w, first_doubt);
    }
    for (size_t i = 0; i < w.doubts.count; i++) {
        const Doubt *doubt = &w.doubts.items[i];
        if (doubt->stmt->kind == STMT_UNTIL)
            warn_of_hopeless_wait(tree, w.facts, doubt->stmt, messages);
        else
            warn_of_kept_facility(&w, doubt->stmt, doubt->routine);
    }
    for (size_t i = 0; i < tree->symbols.count; i++)
        warn_if_unused(&w, tree->symbols.items[i]);
    free(w.facts);
    free(w.doubts.items);
}
