/* Ticks to times and back. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness/dice.h"
#include "harness/testing.h"
#include "sol/support/time_unit.h"

static void test_a_time_is_the_double_nearest_to_its_ticks(void **state) {
    (void)state;
    assert_near(time_from_ticks(TIME_UNIT_UNITS, INT64_C(9007199254740993)), 9007199254.740993, 0);
    assert_near(time_from_ticks(TIME_UNIT_SECONDS, INT64_C(1234567890123456789)),
                1234567890123.456789, 0);
    assert_near(time_from_ticks(TIME_UNIT_SECONDS, INT64_MAX), 9223372036854.775807, 0);
    assert_near(time_from_ticks(TIME_UNIT_HOURS, 1080000000), 0.3, 0);
}

static void test_large_times_are_those_that_their_decimals_read_as(void **state) {
    (void)state;
    Dice dice = {2};
    for (int trial = 0; trial < 20000; trial++) {
        const int64_t ticks = (int64_t)dice_below(&dice, UINT64_C(1) << (54 + trial % 4));
        char digits[32];
        snprintf(digits, sizeof digits, "%" PRId64 "e-6", ticks);
        assert_near(time_from_ticks(TIME_UNIT_SECONDS, ticks), strtod(digits, NULL), 0);
        assert_near(time_from_ticks(TIME_UNIT_MINUTES, 60 * ticks), strtod(digits, NULL), 0);
        snprintf(digits, sizeof digits, "%" PRId64 "e-6", ticks / 60);
        assert_near(time_from_ticks(TIME_UNIT_HOURS, ticks / 60 * 3600), strtod(digits, NULL), 0);
    }
}

static void test_ticks_come_back_from_their_time(void **state) {
    (void)state;
    Dice dice = {1};
    for (int unit = TIME_UNIT_NONE; unit < TIME_UNIT_COUNT; unit++)
        for (int bits = 1; bits <= 51; bits++)
            for (int trial = 0; trial < 50; trial++) {
                const int64_t ticks = (int64_t)dice_below(&dice, UINT64_C(1) << bits);
                int64_t back = -1;
                assert_true(
                    ticks_from_time((TimeUnit)unit, time_from_ticks((TimeUnit)unit, ticks), &back));
                assert_int_equal(back, ticks);
            }
}

static void test_durations_convert_or_are_refused(void **state) {
    (void)state;
    int64_t ticks;
    assert_true(ticks_from_duration(TIME_UNIT_MINUTES, 1.5, TIME_UNIT_HOURS, &ticks));
    assert_int_equal(ticks, 90 * ticks_per_unit(TIME_UNIT_MINUTES));
    assert_true(ticks_from_duration(TIME_UNIT_NANOSECONDS, 2, TIME_UNIT_MILLISECONDS, &ticks));
    assert_int_equal(ticks, 2000000 * ticks_per_unit(TIME_UNIT_NANOSECONDS));
    assert_true(ticks_from_duration(TIME_UNIT_DAYS, 2500, TIME_UNIT_NANOSECONDS, &ticks));
    assert_int_equal(ticks, 3);
    assert_true(ticks_from_time(TIME_UNIT_YEARS, 100001, &ticks));
    assert_int_equal(ticks, 100001 * ticks_per_unit(TIME_UNIT_YEARS));
    assert_false(ticks_from_time(TIME_UNIT_YEARS, 300000, &ticks));
    assert_false(ticks_from_duration(TIME_UNIT_NANOSECONDS, 1, TIME_UNIT_DAYS, &ticks));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_time_is_the_double_nearest_to_its_ticks),
        cmocka_unit_test(test_large_times_are_those_that_their_decimals_read_as),
        cmocka_unit_test(test_ticks_come_back_from_their_time),
        cmocka_unit_test(test_durations_convert_or_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
