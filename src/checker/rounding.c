/* Warnings about constants and times that lose their fraction when they are made integers. The
 * VM warns of the rounding of other values, which only a run can see. */
#include <inttypes.h>
#include <math.h>

#include "checker.h"
#include "sol/bytecode/arithmetic.h"

#define TOLERATED_CHANGE 0.01

/* What arithmetic on decimals may be off by, as 0.07 × 100 is. */
#define ARITHMETIC_ERROR 1e-14

static bool is_distorted(double given, double taken, double tolerance) {
    return fabs(taken - given) > tolerance * fabs(given);
}

static bool distorts_constant(const Checker *c, const Expr *number, double tolerance,
                              Value *whole) {
    return number->kind == EXPR_NUMBER && number->type == EXPR_TYPE_REAL &&
           arithmetic_apply(conversion_to_integer(c->tree->dialect), number->as.value,
                            number->as.value, whole) &&
           is_distorted(number->as.value.real, (double)whole->integer, tolerance);
}

static const char *rounding_verb(const Checker *c) {
    return c->tree->dialect == DIALECT_ATLAS ? "cut" : "rounded";
}

static bool holds_real_time(const Expr *expr) {
    if (expr->type != EXPR_TYPE_REAL || expr->kind == EXPR_CALL || is_random(expr))
        return false;
    bool holds = expr->kind == EXPR_BUILTIN && gives_ticks((Opcode)expr->operation);
    for (const Expr *operand = expr->first; operand && !holds; operand = operand->next)
        holds = holds_real_time(operand);
    return holds;
}

void warn_of_rounding(Checker *c, const Expr *number, IntegerUse use) {
    static const char *const reasons[] = {
        [USE_VALUE] = "an integer holds no fraction; declare it 'real'",
        [USE_SUBSCRIPT] = "a subscript is a whole number; check the arithmetic",
        [USE_UNITS] = "a store counts whole units; count smaller ones, such as litres for tonnes",
        [USE_OPERAND] = "a whole number is needed here; check the arithmetic"};
    Value whole;
    /* What each enter or leave of a store loses adds up, however small a share it is. */
    const double tolerance = use == USE_UNITS ? ARITHMETIC_ERROR : TOLERATED_CHANGE;
    if (distorts_constant(c, number, tolerance, &whole))
        report_extra_warning(
            c->messages, number->span,
            "%.10g is %s to %" PRId64 ": %s, or write %" PRId64 " if that is meant",
            number->as.value.real, rounding_verb(c), whole.integer, reasons[use], whole.integer);
    else if (holds_real_time(number))
        report_extra_warning(
            c->messages, number->span,
            "this time is real, and is %s to a whole number: %s, or use 'entier' if that is meant",
            rounding_verb(c), reasons[use]);
}

void warn_of_time_rounding(Checker *c, const Expr *time, bool is_duration) {
    const TimeUnit unit = c->tree->time_unit;
    double given;
    Value ticks;
    if (time->kind != EXPR_NUMBER || !default_value_of(c->tree, time, &given))
        return;
    if (given < 0 && is_duration)
        report_extra_warning(c->messages, time->span,
                             "a negative duration counts as 0; write 0 if that is meant");
    else if (unit == TIME_UNIT_NONE && distorts_constant(c, time, TOLERATED_CHANGE, &ticks))
        report_extra_warning(c->messages, time->span,
                             "%.10g is %s to %" PRId64
                             ": the clock counts whole units; declare one, as in 'time in "
                             "minutes', to keep fractions, or write %" PRId64 " if that is meant",
                             given, rounding_verb(c), ticks.integer, ticks.integer);
    else if (unit != TIME_UNIT_NONE && ticks_from_time(unit, given, &ticks.integer) &&
             is_distorted(given, time_from_ticks(unit, ticks.integer), TOLERATED_CHANGE))
        report_extra_warning(
            c->messages, time->span,
            "%.10g is rounded to %.10g, a whole number of the clock's ticks; declare a unit below "
            "'seconds' for finer ones, or write %.10g if that is meant",
            given, time_from_ticks(unit, ticks.integer), time_from_ticks(unit, ticks.integer));
}
