/* Properties of whole runs: streams, limits, and cost that does not grow. */
#include <string.h>

#include "harness/model.h"
#include "harness/testing.h"
#include "sol/stats/figures.h"

static void check_same_output(const char *first, const char *second) {
    Model a;
    Model b;
    model_compile(&a, first);
    model_compile(&b, second);
    assert_int_equal(model_run(&a), STATUS_DONE);
    assert_int_equal(model_run(&b), STATUS_DONE);
    assert_true(a.output.length > 0);
    assert_string_equal(buffer_text(&a.output), buffer_text(&b.output));
    model_free(&a);
    model_free(&b);
}

#define OFTEN(statements)                                                                        \
    "begin integer I; real M; M ← 1000; for I ← 1 step 1 until 500 do begin " statements " end " \
    "end"

static void test_editing_one_process_leaves_the_draws_of_another_alone(void **state) {
    (void)state;
    check_same_output("begin process A; " OFTEN("output random, 1:6") " end.",
                      "begin process B; wait 1:9; process a; " OFTEN("output random, 1:6") " end.");
}

static void test_each_short_cut_draws_as_the_general_code_does(void **state) {
    (void)state;
    check_same_output("begin process A; " OFTEN("wait exponential(1000); output time") " end.",
                      "begin process A; " OFTEN("wait exponential(M); output time") " end.");
    check_same_output("begin process A; " OFTEN("output (1, 2, 3)") " end.",
                      "begin process A; " OFTEN("output (1, 2 + 0 × I, 3)") " end.");
    check_same_output("begin real X; integer K; process A; " OFTEN(
                          "X ← exponential(M); K ← 1:6; K ← K + (1, 2); output X, K") " end.",
                      "begin real X; integer K; accumulate X, K; process A; " OFTEN(
                          "X ← exponential(M); K ← 1:6; K ← K + (1, 2); output X, K") " end.");
}

static void test_comparisons_with_constants_are_right_at_the_ends_of_the_integers(void **state) {
    (void)state;
#define COMPARISONS(x, y)                                                                             \
    "for I ← -1 step 1 until 1 do begin X ← 9223372036854775807 × I; if I < 0 then X ← X - 1;" \
    "output if " x " < " y " then 1 else 0, if " x " ≤ " y " then 1 else 0, if " x " > " y            \
    " then 1 else 0,"                                                                                 \
    "if " x " ≥ " y " then 1 else 0, if " x " = " y " then 1 else 0, if " x " ≠ " y                   \
    " then 1 else 0 end;"
#define BOUNDED(low, zero, high)                                                                   \
    "begin integer I, X, L, Z, H; process A; begin H ← 9223372036854775807; L ← -H - "         \
    "1;" COMPARISONS("X", low) COMPARISONS("X", zero) COMPARISONS("X", high) COMPARISONS(low, "X") \
        COMPARISONS(high, "X") "end end."
    check_same_output(BOUNDED("L", "Z", "H"),
                      BOUNDED("(-9223372036854775807 - 1)", "0", "9223372036854775807"));
}

static void test_a_run_ends_cleanly_wherever_its_memory_runs_out(void **state) {
    (void)state;
    Model model;
    model_compile_file(&model, "tests/fixtures/format-1/every-opcode.sol");
    Sheet *sheet =
        scan_unit_file(&model.program, 1, (SheetSource){.path = "in", .text = "N\n1\n2\n"});
    sheet_settle(sheet, (Epoch){0}, 0);
    const UnitFile units[] = {{.number = 1, .sheet = sheet}, {.number = 2}};
    model.options.units = units;
    model.options.unit_count = COUNT_OF(units);
    size_t refusals = 0;
    for (model.options.max_memory = 8; model_run(&model) == STATUS_LIMIT;
         model.options.max_memory += 24) {
        assert_contains(buffer_text(&model.diagnostics), "--max-memory");
        assert_int_equal(model.results.ending, ENDING_LIMIT);
        refusals++;
    }
    assert_true(refusals > 500);
    assert_int_equal(model.results.ending, ENDING_STOP);
    sheet_free(sheet);
    model_free(&model);
}

/* A run that kept anything for each event would not fit. */
static void test_memory_is_flat_over_simulated_time(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin facility F; integer X; transaction T; set Q;"
                          "procedure NAP(integer D); wait D;"
                          "process JOB(); begin put current into Q; seize F within 1e12 otherwise "
                          "cancel; NAP(2); release F; X ← X + 1 end;"
                          "process SLEEPER; begin T ← current; wait 1e15 end;"
                          "process WATCHER; begin integer OLD; L: OLD ← X; wait until X ≠ OLD or "
                          "time > 1e14; go to L end;"
                          "process DOOR; begin L: activate new JOB(); activate new JOB(); "
                          "reactivate T at 1e15; wait 4; go to L end end.");
    model.options.until = 400000;
    model.options.max_memory = 200000;
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_int_equal(FIND(model.results.variables, "X")->value.integer, 200000);
    model_free(&model);
}

/* There are 3,000 waiters of 100 kinds. */
static void test_a_change_costs_one_evaluation_for_each_kind_of_waiter(void **state) {
    (void)state;
    Model model;
    model_compile(
        &model,
        "begin integer TOKENS, TAKEN;"
        "process TAKER; begin integer I, NEED; for I ← 1 step 1 until 3000 do (NEED ← 1 + I mod "
        "100; new transaction to TAKE); cancel;"
        "TAKE: wait until TOKENS ≥ NEED; TOKENS ← TOKENS - NEED; TAKEN ← TAKEN + 1; go to TAKE end;"
        "process GIVER; begin L: wait 1; TOKENS ← 1; go to L end end.");
    model.options.until = 200;
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_int_equal(FIND(model.results.variables, "TAKEN")->value.integer, 200);
    assert_in_range(model.results.examinations, 200, 200 * 2 * 101);
    model_free(&model);
}

static void test_the_stall_limit_counts_moves_and_backward_jumps_exactly(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin process P; begin integer I; wait 5; L: I ← I + 1; wait 0; if I < "
                          "10 then go to L; wait 1 end end.");
    model.options.max_stall = 20; /* 11 moves and 9 jumps at time 5 */
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_int_equal(model.results.moves, 13);
    model.options.max_stall = 19;
    assert_int_equal(model_run(&model), STATUS_LIMIT);
    assert_int_equal(model.results.time, 5);
    model_free(&model);
}

static void test_timelines_add_up_to_the_means_and_stay_bounded(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin facility F; process P; begin new transaction to L; wait 1000000; "
                          "L: seize F; wait 3000000; release F end end.");
    model.options.collects_timelines = true;
    model.options.warmup = 500000;
    assert_int_equal(model_run(&model), STATUS_DONE);
    const Timeline *queue = model.results.timelines.items;
    double area = 0;
    assert_in_range(queue->count, TIMELINE_MOST_POINTS / 2, TIMELINE_MOST_POINTS);
    for (size_t i = 0; i < queue->count; i++)
        area += queue->means[i] * (double)queue->span;
    assert_near(area, 2000000, 1e-6);
    assert_near(queue->means[0] + queue->means[queue->count / 3] +
                    model.results.timelines.items[1].means[queue->count - 1],
                2, 0);
    model_free(&model);
}

static void test_queue_lengths_are_right_near_the_end_of_the_clock(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin facility F; process P; begin integer I; seize F;"
                          "for I ← 1 step 1 until 9 do new transaction to L; wait "
                          "9000000000000000000; stop; L: seize F; release F end end.");
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_near(model.results.facilities.items->queue.mean_queue, 9, 0);
    model_free(&model);
}

static void check_quiet(const char *source, int64_t warmup) {
    Model model;
    model_compile(&model, source);
    model.options.until = 20000;
    model.options.warmup = warmup;
    for (model.options.seed = 1; model.options.seed <= 10; model.options.seed++) {
        assert_int_equal(model_run(&model), STATUS_DONE);
        assert_string_equal(buffer_text(&model.diagnostics), "");
    }
    model_free(&model);
}

static void test_sound_models_get_no_advice(void **state) {
    (void)state;
#define FOR_EVER(declarations, statements) \
    "begin " declarations " process P; begin L: " statements "; go to L end end."
    check_quiet(FOR_EVER("real M;",
                         "M ← 10; wait exponential(M); wait uniform(0, 4); wait normal(100, 30)"),
                0);
    check_quiet(FOR_EVER("real X; integer A[3], K;",
                         "X ← 1.4; A[X] ← entier(X); K ← 7 ÷ X; wait max(0, normal(0, 50)) + 1"),
                0);
    check_quiet(FOR_EVER("integer LEVEL, PEAK;",
                         "LEVEL ← LEVEL + 2; PEAK ← max(PEAK, LEVEL); wait 1; LEVEL ← LEVEL - 1"),
                100);
    check_quiet("begin facility F; process P; begin L: wait exponential(25); new transaction to M; "
                "go to L; M: seize F; wait exponential(20); release F end end.",
                0);
    check_quiet("begin facility F; process P; begin integer I; for I ← 1 step 1 until 500 do new "
                "transaction to M; M: seize F; wait 100; release F; go to M end end.",
                0);
}

static void test_a_procedure_finds_its_variables_wherever_it_resumes(void **state) {
    (void)state;
#define STOPS                                                                                          \
    "wait K; output K; seize F; output K; wait 1; release F; enter S within 1 otherwise begin "        \
    "output K; enter S end; output K;"                                                                 \
    "wait 2; leave S; PRIORITY ← 1; output K; wait until time ≥ 20 + K; output K; wait until K = " \
    "0 within K otherwise output K;"                                                                   \
    "reactivate current delay K; output K; new transaction to L; L: output K"
    check_same_output("begin facility F; store 1 S; process P; begin integer K; for K ← 1 step 1 "
                      "until 3 do new transaction to M; M: " STOPS " end end.",
                      "begin facility F; store 1 S; procedure Q(integer K); begin " STOPS
                      " end; process P; begin integer K; for K ← 1 step 1 until 3 do new "
                      "transaction to M; M: Q(K) end end.");
}

static void test_a_relation_hears_of_counts_and_of_their_clearing(void **state) {
    (void)state;
    check_same_output("begin table T; process P; begin L: wait 1; tabulate 1 in T; if time < 5 "
                      "then go to L; wait 2; reset end;"
                      "process Q; begin wait until L.count = 3; output time; wait until T.count = "
                      "4; output time; wait until T.count + L.count = 0; output time end end.",
                      "begin process Q; begin output 2; output 4; output 7 end end.");
}

static void test_a_relation_never_sees_a_count_from_before_the_warm_up(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin process P; begin L: wait 20; output #last# end; process Q; begin "
                          "wait until L.count > 0 and time ≥ 10; output L.count end end.");
    model.options.warmup = 5;
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_string_equal(buffer_text(&model.output), "last\n");
    model_free(&model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_editing_one_process_leaves_the_draws_of_another_alone),
        cmocka_unit_test(test_each_short_cut_draws_as_the_general_code_does),
        cmocka_unit_test(test_comparisons_with_constants_are_right_at_the_ends_of_the_integers),
        cmocka_unit_test(test_a_run_ends_cleanly_wherever_its_memory_runs_out),
        cmocka_unit_test(test_memory_is_flat_over_simulated_time),
        cmocka_unit_test(test_a_change_costs_one_evaluation_for_each_kind_of_waiter),
        cmocka_unit_test(test_the_stall_limit_counts_moves_and_backward_jumps_exactly),
        cmocka_unit_test(test_timelines_add_up_to_the_means_and_stay_bounded),
        cmocka_unit_test(test_queue_lengths_are_right_near_the_end_of_the_clock),
        cmocka_unit_test(test_sound_models_get_no_advice),
        cmocka_unit_test(test_a_procedure_finds_its_variables_wherever_it_resumes),
        cmocka_unit_test(test_a_relation_hears_of_counts_and_of_their_clearing),
        cmocka_unit_test(test_a_relation_never_sees_a_count_from_before_the_warm_up),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
