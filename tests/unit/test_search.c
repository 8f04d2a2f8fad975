/* Claims, selection, the search and the warm-up, on made-up numbers. tests/bench/guarantees.c
 * measures the same problems over many more seeds. */
#include <math.h>
#include <string.h>

#include "harness/made_up.h"
#include "harness/testing.h"
#include "sol/search/warmup.h"
#include "sol/support/numeric.h"

static const MadeUp *named(const char *name) {
    for (size_t i = 0; i < LANDSCAPE_COUNT + CONTEST_COUNT; i++) {
        const MadeUp *own = i < LANDSCAPE_COUNT ? &LANDSCAPES[i] : &CONTESTS[i - LANDSCAPE_COUNT];
        if (strstr(own->name, name))
            return own;
    }
    fail_msg("no problem is named %s", name);
    return NULL;
}

static const Finalist *solve(Attempt *attempt) {
    decide(&attempt->problem, &attempt->decision);
    assert_int_equal(decision_runs(&attempt->decision), attempt->runs);
    assert_true(attempt->runs + attempt->decision.fresh_runs <= attempt->problem.budget);
    return attempt->decision.finalists.items;
}

static size_t count_standing(const Decision *decision, Standing standing) {
    size_t count = 0;
    for (size_t i = 0; i < decision->finalists.count; i++)
        count += decision->finalists.items[i].standing == standing;
    return count;
}

static int count_right(const MadeUp *made_up, int seeds) {
    int right = 0;
    for (int seed = 1; seed <= seeds; seed++) {
        Attempt attempt;
        attempt_start(&attempt, made_up, (uint64_t)seed);
        solve(&attempt);
        right += attempt_is_right(&attempt);
        decision_free(&attempt.decision);
    }
    return right;
}

/* At the radius, Wang and Ramdas's martingale must be 1 over the risk. */
static void test_the_radius_is_where_the_evidence_suffices(void **state) {
    (void)state;
    for (int64_t runs = 10; runs <= 100000; runs *= 10) {
        const double n = (double)runs;
        const double mean = sequence_radius(runs, RISK);
        const double squares = (n + 1) * (n - 1 + n * mean * mean);
        assert_near(pow(squares / (squares - n * n * mean * mean), n / 2) / sqrt(n + 1), 20, 1e-6);
    }
    assert_true(isinf(sequence_radius(9, RISK)));
    assert_true(isinf(sequence_radius(10, 1e-9)));
}

static Verdict judge_values(Claim claim, double value, double spread, int runs) {
    Tally tally = {0};
    for (int i = 0; i < runs; i++)
        tally_add(&tally, value + (i % 2 == 0 ? spread : -spread));
    return claim_judge(&claim, &tally, RISK);
}

static void test_a_claim_needs_the_whole_interval(void **state) {
    const Claim near_ten = {9, 11, false, 0};
    (void)state;
    assert_int_equal(judge_values(near_ten, 10, 0.1, 9), VERDICT_UNDECIDED);
    assert_int_equal(judge_values(near_ten, 10, 0.1, 10), VERDICT_SHOWN);
    assert_int_equal(judge_values(near_ten, 10, 5, 100), VERDICT_UNDECIDED);
    assert_int_equal(judge_values(near_ten, 10, 5, 1000), VERDICT_SHOWN);
    assert_int_equal(judge_values(near_ten, 11, 1, 10000), VERDICT_UNDECIDED);
    assert_int_equal(judge_values(near_ten, 8, 1, 100), VERDICT_REFUTED);
    assert_int_equal(judge_values(near_ten, 12, 1, 100), VERDICT_REFUTED);
}

static void test_equal_values_follow_the_rule_of_three(void **state) {
    (void)state;
    assert_int_equal(judge_values((Claim){-INFINITY, 0, false, 0}, 0, 0, 59), VERDICT_UNDECIDED);
    assert_int_equal(judge_values((Claim){-INFINITY, 0, false, 0}, 0, 0, 60), VERDICT_SHOWN);
    assert_int_equal(judge_values((Claim){-INFINITY, 0, true, 0}, 0, 0, 60), VERDICT_REFUTED);
    assert_int_equal(judge_values((Claim){-INFINITY, 0.3, false, 0}, 0.1 + 0.2, 0, 60),
                     VERDICT_SHOWN);
    assert_int_equal(judge_values((Claim){99, 101, false, 0.01}, 100, 0, 299), VERDICT_UNDECIDED);
    assert_int_equal(judge_values((Claim){99, 101, false, 0.01}, 100, 0, 300), VERDICT_SHOWN);
}

static void test_looking_after_every_run_does_not_mislead(void **state) {
    const Claim claim = {-INFINITY, 0, false, 0};
    int shown = 0;
    (void)state;
    for (uint64_t seed = 1; seed <= 400; seed++) {
        Dice dice = {seed};
        Tally tally = {0};
        while (tally.count < 300 && claim_judge(&claim, &tally, RISK) != VERDICT_SHOWN)
            tally_add(&tally, skewed_noise(&dice));
        shown += tally.count < 300;
    }
    assert_in_range(shown, 1, 20);
}

static void test_selection_keeps_its_promise(void **state) {
    static const char *const names[] = {"independent", "common random", "largest",    "smallest",
                                        "exponential", "four tie",      "half a tol", "by 0.1 "};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_in_range(count_right(named(names[i]), 20), 19, 20);
}

static void test_the_search_finds_its_way(void **state) {
    (void)state;
    for (size_t i = 0; i < LANDSCAPE_COUNT; i++)
        if (count_right(&LANDSCAPES[i], 3) < 2)
            fail_msg("%s", LANDSCAPES[i].name);
}

static void test_one_that_is_too_close_to_a_requirement_is_named(void **state) {
    Attempt attempt;
    (void)state;
    attempt_start(&attempt, named("by 0.02"), 1);
    assert_int_equal(solve(&attempt)->trial->point[0], 7);
    assert_int_equal(attempt.decision.finish, FINISH_DECIDED);
    assert_true(count_standing(&attempt.decision, STANDING_UNDECIDED) > 0);
    decision_free(&attempt.decision);
}

static bool far_apart(const int64_t *point, Noise *noise, double *values) {
    values[0] = (point[0] < 2 ? 0 : 100) + (noise ? 5 * normal_noise(&noise->own) : 0);
    values[1] = (double)point[0] + (noise ? normal_noise(&noise->own) : 0);
    return true;
}

static void test_a_loser_gets_no_more_runs_and_the_winner_fresh_ones(void **state) {
    const MadeUp made_up = {"", 1, {30, true}, far_apart, .tolerance = 0.5};
    Attempt attempt;
    (void)state;
    attempt_start(&attempt, &made_up, 1);
    const Finalist *best = solve(&attempt);
    const Ledger *ledgers = attempt.decision.ledgers;
    assert_true(best->trial->runs > 500 && best->is_fresh);
    assert_in_range(ledgers[STAGE_SELECTION].trials.items[29]->runs, 10, 20);
    assert_int_equal(count_standing(&attempt.decision, STANDING_RUNNER_UP), MOST_RUNNERS_UP);
    assert_int_equal(ledgers[STAGE_FRESH].first_replication, 1);
    assert_near(best[2].difference.mean, 100, 1);
    decision_free(&attempt.decision);
}

static void test_maximizing_and_a_relative_tolerance(void **state) {
    const MadeUp made_up = {"", 1, {3, true}, far_apart, .tolerance = 0.01};
    Attempt attempt;
    (void)state;
    attempt_start(&attempt, &made_up, 1);
    attempt.problem.maximizes = attempt.problem.is_relative = true;
    assert_int_equal(solve(&attempt)->trial->point[0], 2);
    assert_near(attempt.decision.tolerance, 1, 0.1);
    decision_free(&attempt.decision);
}

static void test_the_nearest_miss_is_named(void **state) {
    const MadeUp made_up = {
        "", 1, {1000, false}, far_apart, 1, {2000, INFINITY, false, 0}, .tolerance = 1};
    Attempt attempt;
    (void)state;
    attempt_start(&attempt, &made_up, 1);
    const Finalist *first = solve(&attempt);
    assert_int_equal(first->standing, STANDING_NEAREST_MISS);
    assert_int_equal(first->verdict, VERDICT_REFUTED);
    assert_in_range(first->trial->point[0], 998, 999);
    assert_int_equal(attempt.decision.finish, FINISH_DECIDED);
    decision_free(&attempt.decision);
}

static void test_no_budget_is_overspent(void **state) {
    (void)state;
    for (int64_t budget = 1; budget < 1000; budget = budget * 3 / 2 + 1)
        for (int searches = 0; searches <= 1; searches++) {
            Attempt attempt;
            attempt_start(&attempt, named(searches ? "terraces" : "independent"), 1);
            attempt.problem.budget = budget;
            attempt.problem.tries_all = !searches;
            assert_true(solve(&attempt) || budget < 4);
            assert_int_equal(attempt.decision.finish, FINISH_OUT_OF_BUDGET);
            decision_free(&attempt.decision);
        }
}

static void test_a_limit_on_replications_leaves_contenders_open(void **state) {
    Attempt attempt;
    (void)state;
    attempt_start(&attempt, named("independent"), 1);
    attempt.problem.most_runs = 25;
    assert_int_equal(solve(&attempt)->trial->runs, 25);
    assert_int_equal(attempt.decision.finish, FINISH_OUT_OF_REPLICATIONS);
    assert_true(count_standing(&attempt.decision, STANDING_OPEN) > 0);
    decision_free(&attempt.decision);
}

static void test_an_interruption_gives_the_best_so_far(void **state) {
    (void)state;
    for (int64_t runs = 50; runs < 10000; runs *= 2) {
        Attempt attempt;
        attempt_start(&attempt, named("corner"), 1);
        attempt.interrupted_after = runs;
        assert_non_null(solve(&attempt));
        assert_int_equal(attempt.runs, runs);
        assert_int_equal(attempt.decision.finish, FINISH_INTERRUPTED);
        decision_free(&attempt.decision);
    }
}

static double on_a_line(void *unused, const int64_t *point) {
    (void)unused;
    return fabs((double)(3 * point[0] + 7 * point[1] - 500));
}

static double never(void *unused, const int64_t *point) {
    (void)unused;
    return (double)(point[0] + 1);
}

static void test_only_settings_that_meet_the_constraints_are_run(void **state) {
    Attempt attempt;
    (void)state;
    attempt_start(&attempt, named("two valleys"), 1);
    attempt.problem.violation = on_a_line;
    assert_true(problem_find_start(&attempt.problem, attempt.start));
    assert_in_range(solve(&attempt)->trial->point[0], 36, 50);
    for (const Ledger *ledger = attempt.decision.ledgers;
         ledger < attempt.decision.ledgers + STAGE_COUNT; ledger++)
        for (size_t i = 0; i < ledger->trials.count; i++)
            assert_true(on_a_line(NULL, ledger->trials.items[i]->point) == 0);
    decision_free(&attempt.decision);
    attempt_start(&attempt, named("two valleys"), 1);
    attempt.problem.violation = never;
    assert_false(problem_find_start(&attempt.problem, attempt.start));
}

static bool undefined(const int64_t *point, Noise *noise, double *values) {
    (void)noise;
    values[0] = NAN;
    return point[0] % 2 == 0;
}

static void test_settings_without_an_objective_give_no_finalist(void **state) {
    (void)state;
    for (int64_t count = 10; count <= 100000; count *= 10000) {
        const MadeUp made_up = {"", 1, {count, false}, undefined, .tolerance = 1};
        Attempt attempt;
        attempt_start(&attempt, &made_up, 1);
        assert_null(solve(&attempt));
        assert_in_range(attempt.runs, 1, 2000);
        decision_free(&attempt.decision);
    }
}

enum { PERIODS = 200 };

static Settling settle(double (*shape)(double time), double noise) {
    Curve curve = {.periods = PERIODS};
    Dice dice = {1};
    for (int run = 0; run < FEWEST_PILOT_RUNS; run++) {
        double values[PERIODS];
        for (int i = 0; i < PERIODS; i++)
            values[i] = shape(i) + noise * normal_noise(&dice);
        curve_add_run(&curve, values);
    }
    const Settling settling = curve_judge(&curve);
    curve_free(&curve);
    return settling;
}

static double level(double time) {
    return 7 + 0 * time;
}

static double draining(double time) {
    return 10 + 200 * numeric_exp(-time / 5);
}

static double daily(double time) {
    return draining(time) + 8 * numeric_sin(time / 4);
}

static double stopping(double time) {
    return time < 120 ? draining(time) : NAN;
}

static double growing(double time) {
    return time;
}

static double creeping(double time) {
    return 50 - 50 * numeric_exp(-time / 70);
}

static void test_the_warm_up_ends_where_the_curve_has_settled(void **state) {
    (void)state;
    assert_int_equal(settle(level, 0).cut, 0);
    assert_in_range(settle(level, 1).cut, 0, 30);
    assert_in_range(settle(draining, 0).cut, 40, 70);
    assert_in_range(settle(draining, 3).cut, 30, 60);
    assert_in_range(settle(stopping, 3).cut, 30, 60);
    assert_in_range(settle(daily, 3).cut, 15, 60);
    assert_int_equal(settle(draining, 0).trend, TREND_SETTLED);
    assert_int_equal(settle(daily, 0).trend, TREND_SETTLED);
}

static void test_a_curve_that_has_not_settled_is_unstable_or_slow(void **state) {
    (void)state;
    assert_int_equal(settle(growing, 5).trend, TREND_UNSTABLE);
    assert_int_equal(settle(growing, 0).trend, TREND_UNSTABLE);
    assert_int_equal(settle(creeping, 2).trend, TREND_SLOW);
    assert_int_equal(settle(creeping, 2).cut, PERIODS / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_radius_is_where_the_evidence_suffices),
        cmocka_unit_test(test_a_claim_needs_the_whole_interval),
        cmocka_unit_test(test_equal_values_follow_the_rule_of_three),
        cmocka_unit_test(test_looking_after_every_run_does_not_mislead),
        cmocka_unit_test(test_selection_keeps_its_promise),
        cmocka_unit_test(test_the_search_finds_its_way),
        cmocka_unit_test(test_one_that_is_too_close_to_a_requirement_is_named),
        cmocka_unit_test(test_a_loser_gets_no_more_runs_and_the_winner_fresh_ones),
        cmocka_unit_test(test_maximizing_and_a_relative_tolerance),
        cmocka_unit_test(test_the_nearest_miss_is_named),
        cmocka_unit_test(test_no_budget_is_overspent),
        cmocka_unit_test(test_a_limit_on_replications_leaves_contenders_open),
        cmocka_unit_test(test_an_interruption_gives_the_best_so_far),
        cmocka_unit_test(test_only_settings_that_meet_the_constraints_are_run),
        cmocka_unit_test(test_settings_without_an_objective_give_no_finalist),
        cmocka_unit_test(test_the_warm_up_ends_where_the_curve_has_settled),
        cmocka_unit_test(test_a_curve_that_has_not_settled_is_unstable_or_slow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
