/* Accumulators and intervals. */
#include <math.h>

#include "harness/model.h"
#include "harness/testing.h"
#include "sol/stats/summary.h"

static void test_students_t_matches_the_tables(void **state) {
    (void)state;
    static const double known[][2] = {{1, 12.706204736},  {2, 4.302652730},   {3, 3.182446305},
                                      {4, 2.776445105},   {9, 2.262157163},   {30, 2.042272456},
                                      {199, 1.971956544}, {200, 1.971896224}, {1000, 1.962339081}};
    for (size_t i = 0; i < COUNT_OF(known); i++)
        assert_near(student_t_95((int64_t)known[i][0]), known[i][1], 2e-9);
}

static void test_a_large_mean_does_not_spoil_the_deviation(void **state) {
    (void)state;
    Tally tally = {0};
    assert_true(isnan(tally_mean(&tally)));
    tally_add(&tally, 1e15 + 4);
    assert_true(isnan(summary_of(&tally).stddev) && isnan(summary_of(&tally).low));
    tally_add(&tally, 1e15 + 7);
    tally_add(&tally, 1e15 + 13);
    tally_add(&tally, 1e15 + 16);
    assert_near(tally_mean(&tally), 1e15 + 10, 0);
    assert_near(tally_stddev(&tally), sqrt(30), 1e-15);
    assert_near(summary_of(&tally).high, 1e15 + 10 + 3.182446305 * sqrt(30) / 2, 0.125);
}

static const char BANK[] =
    "begin parameter SERVICE ← 2000.0; store 3 S;"
    "process P; begin L: wait exponential(1000); new transaction to M; go to L;"
    "M: enter S; wait exponential(SERVICE); leave S end end.";

static double mean_wait(Model *model, uint64_t replication) {
    model->options.replication = replication;
    assert_int_equal(model_run(model), STATUS_DONE);
    return model->results.stores.items->queue.mean_wait;
}

/* Erlang's formula for three servers and a load of 2 gives a wait of 8/9 of the mean gap. */
static void test_intervals_cover_the_known_answer_nineteen_times_in_twenty(void **state) {
    (void)state;
    enum { EXPERIMENTS = 400, RUNS = 10 };
    Model model;
    model_compile(&model, BANK);
    model.options.warmup = 100000;
    model.options.until = 2100000;
    int covered = 0;
    for (model.options.seed = 1; model.options.seed <= EXPERIMENTS; model.options.seed++) {
        Tally tally = {0};
        for (uint64_t run = 1; run <= RUNS; run++)
            tally_add(&tally, mean_wait(&model, run));
        covered += summary_of(&tally).low <= 8000.0 / 9 && 8000.0 / 9 <= summary_of(&tally).high;
    }
    print_message("%d of %d intervals cover it\n", covered, EXPERIMENTS);
    assert_near(covered, 0.95 * EXPERIMENTS, 3 * sqrt(EXPERIMENTS * 0.95 * 0.05));
    model_free(&model);
}

static void test_common_random_numbers_narrow_a_paired_difference(void **state) {
    (void)state;
    Model model;
    model_compile(&model, BANK);
    const Override faster = {.variable = 0, .value.real = 1900};
    Tally paired = {0};
    Tally apart = {0};
    model.options.until = 1000000;
    model.options.overrides = &faster;
    for (uint64_t run = 1; run <= 50; run++) {
        model.options.override_count = 0;
        const double before = mean_wait(&model, run);
        model.options.override_count = 1;
        tally_add(&paired, mean_wait(&model, run) - before);
        tally_add(&apart, mean_wait(&model, 100 + run) - before);
    }
    print_message("the deviation is %.0f paired and %.0f apart\n", tally_stddev(&paired),
                  tally_stddev(&apart));
    assert_true(tally_stddev(&paired) < tally_stddev(&apart) / 3 && summary_of(&paired).high < 0);
    model_free(&model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_students_t_matches_the_tables),
        cmocka_unit_test(test_a_large_mean_does_not_spoil_the_deviation),
        cmocka_unit_test(test_intervals_cover_the_known_answer_nineteen_times_in_twenty),
        cmocka_unit_test(test_common_random_numbers_narrow_a_paired_difference),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
