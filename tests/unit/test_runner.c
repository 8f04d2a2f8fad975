/* The experiment engine, where a command would need gigabytes or luck to show it. */
#include "harness/model.h"
#include "harness/testing.h"
#include "sol/experiment/runner.h"

static bool accept_any(void *context, Outcome *outcome) {
    (void)context;
    (void)outcome;
    return true;
}

static bool go_on(void *context) {
    (void)context;
    return true;
}

static void test_results_stay_within_their_limit(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin integer A[1000]; process P; wait 1 end.");
    const Plan plan = {.program = model.program,
                       .provenance = {.model = "m", .until = NO_TIME_LIMIT},
                       .scenario_count = 1,
                       .first_replication = 1,
                       .last_replication = 100000,
                       .jobs = 1,
                       .max_memory = model.options.max_memory,
                       .max_stall = model.options.max_stall,
                       .max_results = 8 << 20};
    Runner runner = runner_start(&plan, (Observer){accept_any, go_on, NULL});
    runner_run(&runner);
    assert_int_equal(runner.halt, HALT_RESULTS_LIMIT);
    assert_int_equal(runner.status, STATUS_LIMIT);
    assert_int_equal(runner.experiment.scenarios.items[0].runs.count, runner.done);
    assert_in_range(runner.done * 1000 * sizeof(Value), plan.max_results / 2, plan.max_results);
    assert_true(runner_bytes(&runner) <= plan.max_results);
    runner_free(&runner);
    model_free(&model);
}

static void test_chance_advice_needs_a_good_share_of_the_runs(void **state) {
    (void)state;
    static const struct {
        uint32_t count, runs;
        bool may_be_chance, applies;
    } cases[] = {{1, 100, false, true}, {0, 100, false, false}, {24, 100, true, false},
                 {25, 100, true, true}, {1, 3, true, false},    {1, 1, true, true}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        uint32_t count = cases[i].count;
        Scenario scenario = {.runs.count = cases[i].runs};
        const Experiment experiment = {.scenarios = {&scenario, 1, 1}};
        const Cause cause = {.kind =
                                 cases[i].may_be_chance ? MESSAGE_CHANCE_WARNING : MESSAGE_WARNING,
                             .counts = &count};
        assert_int_equal(cause_applies(&cause, &experiment, 0), cases[i].applies);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_results_stay_within_their_limit),
        cmocka_unit_test(test_chance_advice_needs_a_good_share_of_the_runs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
