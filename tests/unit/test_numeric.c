/* The portable elementary functions and the arithmetic of the language. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness/dice.h"
#include "harness/testing.h"
#include "sol/bytecode/arithmetic.h"
#include "sol/support/memory.h"
#include "sol/support/numeric.h"
#include "support/numeric_parts.h"

enum { TRIALS = 20000 };

/* The C library is itself allowed an error of one unit in the last place. */
static void check_close(double ours, double theirs) {
    assert_near(ours, theirs, nextafter(fabs(theirs), HUGE_VAL) - fabs(theirs));
}

static double of_any_size(Dice *dice, int most_exponent) {
    return ldexp(dice_between(dice, -2, 2),
                 (int)dice_below(dice, 2 * (uint64_t)most_exponent) - most_exponent);
}

static void test_functions_agree_with_the_c_library(void **state) {
    (void)state;
    Dice dice = {1};
    for (int i = 0; i < TRIALS; i++) {
        const double x = of_any_size(&dice, i % 2 == 0 ? 8 : 1020);
        const double small = dice_between(&dice, -740, 709);
        check_close(numeric_log(fabs(x)), log(fabs(x)));
        check_close(numeric_log1p(fabs(x)), log1p(fabs(x)));
        check_close(numeric_exp(small), exp(small));
        check_close(numeric_sin(x), sin(x));
        check_close(numeric_cos(x), cos(x));
        check_close(numeric_arctan(x), atan(x));
        const double exponent = small / log(fabs(x));
        check_close(numeric_power(fabs(x), exponent), pow(fabs(x), exponent));
    }
}

static void test_powers_that_are_doubles_are_exact(void **state) {
    (void)state;
    for (int base = -30; base <= 30; base++) {
        double power = 1;
        for (int exponent = 0; fabs(power) < 0x1p53 && exponent < 60; exponent++) {
            assert_near(numeric_power(base, exponent), power, 0);
            power *= base;
        }
    }
    assert_near(numeric_power(2, -1074), 5e-324, 0);
    assert_near(numeric_power(81, 0.25), 3, 0);
    assert_true(isnan(numeric_power(-8, 0.5)) && isinf(numeric_power(0, -1)) &&
                isinf(numeric_power(10, 1e300)));
}

/* If this changes, so do the runs of released seeds. */
static void test_the_bits_are_the_same_everywhere(void **state) {
    (void)state;
    Dice dice = {2};
    uint64_t hash = 0;
    for (int i = 0; i < TRIALS; i++) {
        const double x = dice_between(&dice, 0, 50);
        const Value values[] = {{.real = numeric_log(x)},    {.real = numeric_exp(x)},
                                {.real = numeric_sin(x)},    {.real = numeric_cos(x)},
                                {.real = numeric_arctan(x)}, {.real = numeric_power(x, 0.37)},
                                {.real = numeric_log1p(x)}};
        for (size_t k = 0; k < COUNT_OF(values); k++)
            hash = hash_mix(hash + (uint64_t)values[k].integer);
    }
    assert_int_equal(hash, UINT64_C(0x88B4DD8678C99758));
}

static void check_same(double quick, double wide) {
    if (!isnan(quick) || !isnan(wide))
        assert_int_equal((Value){.real = quick}.integer, (Value){.real = wide}.integer);
}

static void check_quick_sines(double x) {
    check_same(numeric_sin(x), wide_numeric_sin(x));
    check_same(numeric_cos(x), wide_numeric_cos(x));
}

static void check_quick_functions(double x, double y) {
    check_quick_sines(x);
    check_same(numeric_exp(x), wide_numeric_exp(x));
    check_same(numeric_log(x), wide_numeric_log(x));
    check_same(numeric_log1p(x), wide_numeric_log1p(x));
    if (isfinite(x) && isfinite(y))
        check_same(numeric_power(x, y), wide_numeric_power(x, y));
}

/* QUICK_TRIALS in the environment asks for a longer search. */
static long quick_trials(void) {
    const char *asked = getenv("QUICK_TRIALS");
    return asked ? strtol(asked, NULL, 10) : 5L * TRIALS;
}

static void test_the_quick_functions_give_the_bits_of_the_wide_ones(void **state) {
    (void)state;
    static const double edges[] = {0,   -0.0, 1,      -1,     2,      0.5,     0x1p-30, 0x1p-1022,
                                   700, -700, 709.78, -745.1, 5e-324, DBL_MAX, 2048,    HUGE_VAL};
    for (size_t i = 0; i < COUNT_OF(edges) * COUNT_OF(edges); i++) {
        const double x = edges[i / COUNT_OF(edges)];
        check_quick_functions(x, edges[i % COUNT_OF(edges)]);
        check_quick_functions(nextafter(x, 0), edges[i % COUNT_OF(edges)]);
    }
    Dice dice = {3};
    for (long left = quick_trials(); left > 0; left--) {
        const double x = left % 4 == 0   ? of_any_size(&dice, left % 8 == 0 ? 40 : 1020)
                         : left % 4 == 1 ? 1 + of_any_size(&dice, 20) * 0x1p-20
                         : left % 4 == 2 ? dice_between(&dice, -1, 3)
                                         : dice_between(&dice, -750, 750);
        check_quick_functions(x, of_any_size(&dice, left % 3 == 0 ? 12 : 2));
    }
}

/* The hard angles are near a step of the table, among them the zeros, or midway between two. */
static void test_the_quick_sines_give_those_bits_over_many_turns(void **state) {
    (void)state;
    const double half_step = 3.141592653589793 / TABLE_STEPS;
    Dice dice = {4};
    for (long left = quick_trials(); left > 0; left--) {
        const double x = of_any_size(&dice, 13) * 0x1p13;
        const double spacing = left % 2 == 0 ? half_step : 64 * half_step;
        check_quick_sines(x);
        check_quick_sines(floor(x / spacing) * spacing + of_any_size(&dice, 25) * 0x1p-30);
    }
}

static void check_printed(double x) {
    char expected[32];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(expected, sizeof expected, "%.*g", precision, x);
        if (strtod(expected, NULL) == x)
            break;
    }
    Buffer text = {0};
    buffer_add_exact_real(&text, x);
    assert_string_equal(buffer_text(&text), expected);
    buffer_free(&text);
}

/* Short decimals, their neighbours, and binary fractions, which make ties. */
static void test_exact_reals_are_printed_as_printf_would(void **state) {
    (void)state;
    Dice dice = {5};
    for (long left = quick_trials() / 10; left > 0; left--) {
        const double power = numeric_power(10, (double)dice_below(&dice, 22) - 5);
        const double whole = (double)(1 + dice_below(&dice, UINT64_C(1) << dice_below(&dice, 54)));
        const double samples[] = {of_any_size(&dice, 54), power, whole / power,
                                  ldexp(whole, -(int)dice_below(&dice, 24))};
        for (size_t i = 0; i < COUNT_OF(samples); i++) {
            check_printed(samples[i]);
            check_printed(nextafter(samples[i], left % 2 == 0 ? 0 : HUGE_VAL));
        }
    }
}

static bool on_integers(Opcode opcode, int64_t b, int64_t c, int64_t expected) {
    Value result;
    const bool works =
        arithmetic_apply(opcode, (Value){.integer = b}, (Value){.integer = c}, &result);
    assert_true(!works || result.integer == expected);
    return works;
}

static void test_integer_arithmetic_fails_only_where_it_must(void **state) {
    (void)state;
    assert_true(on_integers(OP_MOD_INT, -7, 3, 2) && on_integers(OP_MOD_INT, -7, -3, 2));
    assert_true(on_integers(OP_MOD_INT, INT64_MIN, -1, 0) &&
                on_integers(OP_MOD_INT, -1, INT64_MIN, INT64_MAX));
    assert_true(on_integers(OP_DIV_INT, -7, 2, -3) &&
                on_integers(OP_MUL_INT, INT64_MIN / 2, 2, INT64_MIN));
    assert_true(on_integers(OP_SUB_INT, -1, INT64_MAX, INT64_MIN));
    assert_false(on_integers(OP_DIV_INT, INT64_MIN, -1, 0) || on_integers(OP_DIV_INT, 1, 0, 0) ||
                 on_integers(OP_MOD_INT, 1, 0, 0));
    assert_false(on_integers(OP_ADD_INT, INT64_MAX, 1, 0) ||
                 on_integers(OP_MUL_INT, -1, INT64_MIN, 0));
    assert_false(on_integers(OP_NEG_INT, INT64_MIN, 0, 0) ||
                 on_integers(OP_ABS_INT, INT64_MIN, 0, 0));
}

static int64_t rounded(double x) {
    Value result = {.integer = -99};
    arithmetic_apply(OP_ROUND, (Value){.real = x}, (Value){0}, &result);
    return result.integer;
}

static void test_rounding_and_real_remainders_are_right_at_their_edges(void **state) {
    (void)state;
    assert_int_equal(rounded(0.49999999999999994), 0);
    assert_int_equal(rounded(-2.5), -2);
    assert_int_equal(rounded(0x1p52 + 1), (INT64_C(1) << 52) + 1);
    assert_int_equal(rounded(0x1p63), -99);
    Value result;
    assert_true(
        arithmetic_apply(OP_MOD_REAL, (Value){.real = -1e-30}, (Value){.real = 3}, &result));
    assert_true(result.real < 3 && result.real > 2.9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_functions_agree_with_the_c_library),
        cmocka_unit_test(test_powers_that_are_doubles_are_exact),
        cmocka_unit_test(test_the_bits_are_the_same_everywhere),
        cmocka_unit_test(test_the_quick_functions_give_the_bits_of_the_wide_ones),
        cmocka_unit_test(test_the_quick_sines_give_those_bits_over_many_turns),
        cmocka_unit_test(test_exact_reals_are_printed_as_printf_would),
        cmocka_unit_test(test_integer_arithmetic_fails_only_where_it_must),
        cmocka_unit_test(test_rounding_and_real_remainders_are_right_at_their_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
