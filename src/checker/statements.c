/* The operands of statements, and what a `wait until` may look at. */
#include <string.h>

#include "checker.h"

static void note_stop(Checker *c, const Stmt *stmt) {
    note_effect(c, (SideEffect){.kind = SIDE_EFFECT_STOP, .span = stmt->span});
}

static void check_time(Checker *c, Expr *time, bool is_duration) {
    c->time_use = is_duration ? TIME_DURATION : TIME_MOMENT;
    if (check_number(c, time))
        warn_of_time_rounding(c, time, is_duration);
    c->time_use = TIME_NONE;
}

static void check_integer_operand(Checker *c, const Stmt *stmt, Expr *operand) {
    const Opcode opcode = (Opcode)stmt->opcode;
    if (takes_ticks(opcode))
        check_time(c, operand, takes_duration(stmt));
    else if (check_number(c, operand))
        warn_of_rounding(c, operand,
                         opcode_info[opcode].roles[0] == ROLE_STORE ? USE_UNITS : USE_OPERAND);
}

/* The local after `read ... at`. */
static void check_moment(Checker *c, Expr *moment) {
    if (!check_number(c, moment))
        return;
    if (moment->kind != EXPR_SYMBOL || moment->first ||
        moment->as.symbol->declaration->storage != STORAGE_LOCAL) {
        report_error(c->messages, moment->span, NULL,
                     "'at' needs the name of a local of the process, without a subscript: the one "
                     "whose column holds each row's moment");
        mark_error(moment);
    }
}

static void check_simple(Checker *c, Stmt *stmt) {
    const Opcode opcode = (Opcode)stmt->opcode;
    Expr *operand = stmt->operands;
    for (int position = 0; position < QUAD_OPERANDS && operand; position++) {
        const Role role = opcode_info[opcode].roles[position];
        if (role_is_entity(role) && stmt->immediate == PART_ANY)
            check_pool(c, operand, opcode);
        else if (role_is_entity(role))
            check_entity(c, operand, opcode, role);
        else if (role == ROLE_TARGETS)
            for (Expr *label = operand; label; label = label->next)
                check_label(c, label, false);
        else if (role == ROLE_LABELS)
            check_diversion(c, operand, process_of(c, stmt->operands));
        else if (role_is_target(role))
            check_label(c, operand, role == ROLE_START);
        else if (role == ROLE_CALENDAR)
            check_calendar_name(c, operand, "during");
        else if (role == ROLE_REF)
            check_reference(c, operand);
        else if (role == ROLE_INT)
            check_integer_operand(c, stmt, operand);
        else if (role == ROLE_REAL)
            check_number(c, operand);
        else
            continue;
        operand = operand->next;
    }
    Expr *moment = opcode == OP_READ ? operand : NULL;
    if (moment)
        check_moment(c, moment);
    if (opcode_has_role(opcode, ROLE_UNIT))
        note_effect(c,
                    (SideEffect){.kind = opcode == OP_READ ? SIDE_EFFECT_READ : SIDE_EFFECT_WRITE,
                                 .unit_file = stmt->immediate,
                                 .moment = moment,
                                 .span = stmt->span});
    const Expr *label = opcode_info[opcode].roles[0] == ROLE_START ? stmt->operands : NULL;
    /* A transaction that starts inside a function would return into the middle of an expression. */
    const bool starts_in_procedure =
        label && label->kind == EXPR_SYMBOL && label->as.symbol->owner == c->routine;
    if (starts_in_procedure || opcode_may_end_move(opcode))
        note_stop(c, stmt);
}

static void refuse_target(Checker *c, Expr *target, const char *spelling, const char *what) {
    report_error(c->messages, target->span, "L.H.S. NOT VAR",
                 "only a variable can be assigned to, and %s%s%s is %s", spelling ? "'" : "",
                 spelling ? spelling : "this", spelling ? "'" : "", what);
    mark_error(target);
}

/* Returns the variable; NULL after a mistake, or for a capacity or priority if that `may_be_set`.
 */
static const Symbol *check_target(Checker *c, Expr *target, bool may_be_set) {
    const Symbol *result = c->routine->definition->result;
    if (target->kind == EXPR_UNKNOWN && result &&
        target->as.name->identity == result->name->identity) {
        target->kind = EXPR_SYMBOL;
        target->as.symbol = c->routine->definition->result;
        target->as.symbol->is_used = true;
    }
    if (target->kind == EXPR_UNKNOWN && !resolve_call(c, target))
        return NULL;
    const Symbol *symbol =
        target->kind == EXPR_SYMBOL || target->kind == EXPR_CALL ? target->as.symbol : NULL;
    if (symbol && (symbol->kind != SYMBOL_VARIABLE || is_parameter(symbol))) {
        refuse_target(c, target, symbol->spelling, symbol_description(symbol));
        return NULL;
    }
    check_expr(c, target);
    if (target->kind == EXPR_SYMBOL || target->kind == EXPR_FIELD)
        return target->as.symbol;
    if (may_be_set && (is_builtin(target, OP_PRIORITY_OF) || is_builtin(target, OP_CAPACITY)))
        return NULL;
    if (target->kind == EXPR_STATISTIC)
        refuse_target(c, target, NULL, "a figure, which the run works out");
    else if (is_builtin(target, OP_TIME))
        refuse_target(c, target, "time", "the clock, which 'wait' moves on");
    else if (is_builtin(target, OP_ELAPSED))
        refuse_target(c, target, "elapsed", "built in, unless a variable of that name is declared");
    else if (target->kind != EXPR_ERROR)
        refuse_target(c, target, NULL, "an expression");
    return NULL;
}

static void check_assignment(Checker *c, Stmt *stmt) {
    Expr *target = stmt->operands;
    const bool sets_priority =
        target->kind == EXPR_SYMBOL && target->as.symbol->kind == SYMBOL_PRIORITY && !target->first;
    const bool sets_time = is_builtin(target, OP_TIME) && c->tree->dialect == DIALECT_ATLAS;
    if (sets_priority || sets_time) {
        stmt->kind = STMT_SIMPLE;
        stmt->opcode = sets_time ? OP_SET_TIME : OP_SET_PRIORITY;
        stmt->operands = target->next;
        check_integer_operand(c, stmt, stmt->operands);
        if (sets_time)
            report_warning(c->messages, target->span,
                           "assigning to TIME moves the clock for every transaction; WAIT holds up "
                           "only this one");
        if (opcode_may_end_move((Opcode)stmt->opcode))
            note_stop(c, stmt);
        return;
    }
    const Symbol *variable = check_target(c, target, true);
    if (variable) {
        check_assigned_value(c, target->next, variable);
    } else if (target->kind == EXPR_BUILTIN) {
        stmt->kind = STMT_SIMPLE;
        stmt->opcode = target->operation == OP_CAPACITY ? OP_SET_CAPACITY : OP_SET_PRIORITY_OF;
        stmt->operands = target->first;
        stmt->operands->next = target->next;
        if (is_whole_pool(stmt->operands))
            check_subscripts(c, stmt->operands, stmt->operands->as.symbol, NULL);
        check_integer_operand(c, stmt, target->next);
    } else {
        check_expr(c, target->next);
    }
}

static void check_for(Checker *c, Stmt *stmt) {
    if (stmt->operands->kind == EXPR_SYMBOL && stmt->operands->as.symbol->kind == SYMBOL_PRIORITY)
        report_error(c->messages, stmt->operands->span, "L.H.S. NOT VAR",
                     "a loop cannot count with PRIORITY: count with an integer, and assign that to "
                     "PRIORITY in the loop");
    else if (check_target(c, stmt->operands, false) && !is_number(stmt->operands))
        report_error(c->messages, stmt->operands->span, NULL,
                     "a loop's variable must be an integer or a real");
    /* The limit, which comes last, is only compared. */
    for (Expr *operand = stmt->operands->next; operand; operand = operand->next)
        if (check_number_in(c, operand, category_of(stmt->operands)) && operand->next &&
            stmt->operands->type == EXPR_TYPE_INTEGER)
            warn_of_rounding(c, operand, USE_VALUE);
}

static void check_output_item(Checker *c, Expr *item) {
    if (item->kind == EXPR_TEXT || item->kind == EXPR_BREAK)
        return;
    if (item->kind != EXPR_SYMBOL || item->as.symbol->kind != SYMBOL_ENTITY)
        check_number(c, item);
    else if (item->first) /* without a subscript, a whole array prints */
        check_subscripts(c, item, item->as.symbol, item->first);
}

static bool adds_or_subtracts(Opcode opcode) {
    return opcode == OP_ADD_INT || opcode == OP_SUB_INT || opcode == OP_ADD_REAL ||
           opcode == OP_SUB_REAL;
}

static const char *why_not_waitable(const Expr *expr, bool may_be_time) {
    if (is_random(expr))
        return "a random value: draw it into a variable first";
    if (expr->kind == EXPR_STATISTIC && strcmp(expr->as.text, "count") != 0)
        return "this figure: of what follows a dot, only count, waiting, capacity, holder and "
               "first can be waited for";
    if (expr->kind == EXPR_CALL && is_figure(expr->as.symbol))
        return "a declared figure: wait on the counts or variables that it is made of";
    if (expr->kind == EXPR_CALL)
        return "a function: put its value in a variable, and wait on that";
    if (expr->kind == EXPR_NEW)
        return "'new': make the transaction before the wait";
    if (is_builtin(expr, OP_ELAPSED))
        return "'elapsed', which goes back to 0 when the statistics are cleared: compare 'time' "
               "with the moment that is meant";
    if (is_builtin(expr, OP_REMAINING))
        return "'remaining', which changes with the clock: wait until the calendar is 'open' or "
               "'not open', or put 'time' plus what remains in a variable first";
    if (has_opcode(expr) && opcode_info[expr->operation].effect == EFFECT_ACTS)
        return "this function: its value can change without waking those who wait";
    if (is_builtin(expr, OP_TIME) && !may_be_time)
        return "'time' in this way: it may only be added to or subtracted from a side of a "
               "comparison";
    return NULL;
}

static void check_waited_on(Checker *c, const Expr *expr, bool may_be_time) {
    const char *objection = why_not_waitable(expr, may_be_time);
    if (objection)
        report_error(c->messages, expr->span, NULL, "a 'wait until' cannot use %s", objection);
    if (objection || expr->kind == EXPR_ERROR)
        return;
    const bool is_sum =
        expr->kind == EXPR_CHAIN && adds_or_subtracts((Opcode)expr->first->next->infix);
    for (const Expr *operand = expr->first; operand; operand = operand->next)
        check_waited_on(c, operand,
                        expr->kind == EXPR_COMPARISON ||
                            (may_be_time && (is_sum || is_negation(expr))));
}

static void check_operands(Checker *c, Stmt *stmt) {
    c->statement = stmt;
    switch ((StmtKind)stmt->kind) {
    case STMT_SIMPLE: check_simple(c, stmt); break;
    case STMT_ASSIGN: check_assignment(c, stmt); break;
    case STMT_CALL: check_call(c, stmt->operands); break;
    case STMT_IF:
    case STMT_WHILE: check_relation(c, stmt->operands); break;
    case STMT_FOR: check_for(c, stmt); break;
    case STMT_UNTIL:
        check_relation(c, stmt->operands);
        check_waited_on(c, stmt->operands, false);
        note_stop(c, stmt);
        break;
    case STMT_REQUEST:
        if (stmt->operands)
            check_number(c, stmt->operands);
        break;
    case STMT_FIND: check_find(c, stmt); break;
    case STMT_OUTPUT:
        for (Expr *item = stmt->operands; item; item = item->next)
            check_output_item(c, item);
        break;
    default: break;
    }
    if (stmt->time_out)
        check_time(c, stmt->time_out, true);
}

void check_statements(Checker *c, Stmt *list) {
    for (; list; list = list->next)
        for (Stmt *stmt = list; stmt; stmt = stmt->otherwise) {
            check_operands(c, stmt);
            check_statements(c, stmt->body);
            if (stmt->kind == STMT_REQUEST)
                check_request(c, stmt);
        }
}
