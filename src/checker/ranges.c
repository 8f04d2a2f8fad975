/* Warnings about `a:b` where something else than a random integer seems to be meant: a clock time
 * such as `09:30`, or a mean and a spread such as `16:4`. */
#include <assert.h>

#include "checker.h"
#include "sol/tree/habits.h"

enum { LAST_HOUR = 24, MINUTES_PER_HOUR = 60 };

typedef struct {
    Span span;
    int hours, minutes;
    bool has_leading_zero;
} ClockTime;

static bool continues_literal(char byte) {
    const char letter = text_upper(byte);
    return text_is_digit(byte) || byte == '.' || byte == '_' || (letter >= 'A' && letter <= 'Z');
}

/* Reads `H:MM` or `HH:MM` from the text round the colon, because in `DAY + 8:30` and
 * `8:30 - time` the tree has the two numbers in different sums. */
static bool read_clock_time(const char *text, uint32_t colon, ClockTime *clock) {
    if (text[colon] != ':' || !text_is_digit(text[colon + 1]) || !text_is_digit(text[colon + 2]) ||
        continues_literal(text[colon + 3]))
        return false;
    uint32_t start = colon;
    while (start > 0 && colon - start < 2 && text_is_digit(text[start - 1]))
        start--;
    if (start == colon || start == 0 || continues_literal(text[start - 1]))
        return false;
    const bool has_tens = colon - start == 2;
    *clock =
        (ClockTime){.span = {start, colon + 3},
                    .hours = (has_tens ? 10 * (text[start] - '0') : 0) + text[colon - 1] - '0',
                    .minutes = 10 * (text[colon + 1] - '0') + text[colon + 2] - '0',
                    .has_leading_zero = (has_tens && text[start] == '0') || text[colon + 1] == '0'};
    return clock->hours <= LAST_HOUR && clock->minutes < MINUTES_PER_HOUR;
}

/* Ranges such as 10:20 and 15:45 are usual for durations. So one of those is suspect only in a
 * model with real units, and only as quarter-hours after an hour that is no round number. */
static bool is_meant_as_time(const Checker *c, const Expr *range, ClockTime clock) {
    if (clock.has_leading_zero || c->time_use == TIME_MOMENT || time_slope(range->first->next) < 0)
        return true;
    return c->time_use == TIME_DURATION && time_unit_is_physical(c->tree->time_unit) &&
           clock.minutes % 15 == 0 && clock.hours % 5 != 0;
}

static void warn_of_clock_time(Checker *c, ClockTime clock) {
    const TimeUnit unit = c->tree->time_unit;
    const int minutes = clock.hours * MINUTES_PER_HOUR + clock.minutes;
    Buffer value = {0};
    if (!time_unit_is_physical(unit) || !add_duration_in(unit, minutes, TIME_UNIT_MINUTES, &value))
        buffer_printf(&value, "%d if the clock counts minutes", minutes);
    report_extra_warning(c->messages, clock.span,
                         "this is a random range, not a clock time: for %d h %d min write %s, or "
                         "write '%d : %d' if the range is meant",
                         clock.hours, clock.minutes, buffer_text(&value), clock.hours,
                         clock.minutes);
    buffer_free(&value);
}

void warn_of_misread_range(Checker *c, const Expr *range) {
    assert(is_builtin(range, OP_RANGE));
    ClockTime clock;
    double low;
    double high;
    if (read_clock_time(c->tree->text, range->first->span.end, &clock) &&
        is_meant_as_time(c, range, clock))
        warn_of_clock_time(c, clock);
    else if (default_value_of(c->tree, range->first, &low) &&
             default_value_of(c->tree, range->first->next, &high) && low - high >= 1)
        report_extra_warning(
            c->messages, range->span,
            "the range from %.10g down to %.10g is always 0; 'a:b' takes the least and the "
            "greatest value, not a mean and a spread; write 0 if that is meant",
            low, high);
}

TimeUse time_use_within(const Expr *expr, TimeUse use) {
    if (use == TIME_NONE || expr->kind == EXPR_CHOICE || expr->kind == EXPR_CONDITIONAL)
        return use;
    if (expr->kind != EXPR_CHAIN)
        return TIME_NONE; /* subscripts and arguments */
    /* A duration is added to the clock, and the clock is taken from a moment. */
    const int64_t slope = time_slope(expr);
    return slope > 0 ? TIME_DURATION : slope < 0 ? TIME_MOMENT : use;
}

static bool reads_clock(const Expr *expr) {
    return has_opcode(expr) && gives_ticks((Opcode)expr->operation);
}

TimeUse time_use_beside(const Expr *side) {
    if (side->kind != EXPR_CHAIN && side->kind != EXPR_CHOICE)
        return reads_clock(side) ? TIME_MOMENT : TIME_NONE;
    TimeUse use = TIME_NONE;
    for (const Expr *operand = side->first; operand; operand = operand->next) {
        const bool is_difference = operand->infix == OP_SUB_INT || operand->infix == OP_SUB_REAL;
        /* `time - START` is a duration, but `time - 1440 × DAY` is a time of day. */
        if (use == TIME_NONE)
            use = time_use_beside(operand);
        else if (is_difference && operand->kind != EXPR_CHAIN && operand->kind != EXPR_NUMBER)
            return TIME_DURATION;
    }
    return use;
}
