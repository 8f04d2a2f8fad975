/* Many waiters at one `wait until`, each with a value of its own. SOL_PROPERTY_RUNS sets how many
 * models are generated. */
#include "harness/both_ways.h"
#include "harness/dice.h"
#include "harness/testing.h"

static const char *pick(Dice *dice, const char *const *choices, size_t count) {
    return choices[dice_below(dice, count)];
}

static void add_comparison(Dice *dice, Buffer *out) {
    static const char *const globals[] = {
        "G", "G", "H", "A[K mod 2 + 1]", "B[1]", "A[G mod 2 + 1]", "G - 1"};
    static const char *const relations[] = {"=", "≠", "<", "≤", ">", "≥", "≥", "="};
    static const char *const own[] = {"K",  "W",     "K + 1", "0",
                                      "-W", "K - H", "G",     "9223372036854775807"};
    static const char *const others[] = {"time - T0 > 9", "F not busy", "TURN = current",
                                         "time ≥ H + T0"};
    const char *sides[] = {pick(dice, globals, COUNT_OF(globals)), pick(dice, own, COUNT_OF(own))};
    const bool is_turned = dice_below(dice, 3) == 0;
    if (dice_below(dice, 6) == 0)
        buffer_add_text(out, pick(dice, others, COUNT_OF(others)));
    else
        buffer_printf(out, "%s %s %s", sides[is_turned], pick(dice, relations, COUNT_OF(relations)),
                      sides[!is_turned]);
}

/* The general code alone never uses triggers. */
static void test_triggers_change_nothing(void **state) {
    (void)state;
    uint64_t helped = 0;
    for (uint64_t seed = 1; seed <= property_runs() / 10; seed++) {
        Dice dice = {seed};
        Buffer source = {0};
        Model model;
        buffer_printf(
            &source,
            "begin %s integer G, A[2]; real H, B[1]; facility F; transaction TURN, ALL[40];\n"
            "process CROWD; begin integer I, K; real W, T0;\n"
            "for I ← 1 step 1 until 40 do new transaction to JOIN; cancel;\n"
            "JOIN: ALL[I] ← current; PRIORITY ← (0, 0, 1);\n"
            "AGAIN: K ← -3:9; W ← (0:12) / 2; T0 ← time; wait until ",
            seed % 3 == 0 ? "time in hours;" : "");
        add_comparison(&dice, &source);
        while (dice_below(&dice, 2) == 0) {
            buffer_add_text(&source, dice_below(&dice, 2) == 0 ? " and " : " or ");
            add_comparison(&dice, &source);
        }
        buffer_printf(
            &source,
            "%s;\noutput I, time; G ← G - K ÷ 2; H ← H - W; A[1] ← A[2] - 1; wait 1:3; go to AGAIN "
            "end;\n"
            "process CHANGES; while true do begin wait 0:1; go to (L1, L2, L3, L4, L5, L6), 1:6;\n"
            "L1: ALL[1:40].PRIORITY ← 0:2; TURN ← ALL[1:40]; L2: H ← (-6:6) / 2; L3: A[1:2] ← "
            "-2:5;\n"
            "L4: B[1] ← -H; if pr(0.1) then divert ALL[1:40] to AGAIN; L5: seize F; wait 0:1; "
            "release F;\n"
            "L6: G ← -2:6 end end.",
            seed % 4 == 0 ? " within 7 otherwise go to AGAIN" : "");
        model_compile(&model, buffer_text(&source));
        model.options.until = 100 * ticks_per_unit(model.program.time_unit);
        model.options.wakes_all = seed % 5 == 0;
        model.options.continues_after_errors = true;
        check_both_ways(&model, source.bytes);
        model_run(&model);
        const int64_t examinations = model.results.examinations;
        model.options.uses_general_code_only = true;
        model_run(&model);
        helped += examinations < model.results.examinations;
        model_free(&model);
        buffer_free(&source);
    }
    assert_true(helped > property_runs() / 60);
}

static void check_few_examinations(const char *waiting, const char *changing) {
    enum { WAITERS = 2000 };
    Buffer source = {0};
    Model model;
    buffer_printf(&source,
                  "begin integer G, DONE; process P; begin integer K, T0; real W;\n"
                  "for K ← 1 step 1 until %d do begin wait 1; new transaction to L end;\n"
                  "while DONE < K - 1 do begin wait 1; %s end; cancel;\n"
                  "L: T0 ← time; W ← uniform(1, 9); %s; DONE ← DONE + 1 end end.",
                  WAITERS, changing, waiting);
    model_compile(&model, buffer_text(&source));
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_int_equal(FIND(model.results.variables, "DONE")->value.integer, WAITERS);
    assert_in_range(model.results.examinations, 0, 5 * WAITERS);
    model_free(&model);
    buffer_free(&source);
}

static void test_a_change_visits_few_besides_those_it_frees(void **state) {
    (void)state;
    check_few_examinations("wait until G = K", "G ← G + 1");
    check_few_examinations("wait until G = K",
                           "G ← (G + 777) mod 2000; G ← G + 1; wait 1; G ← G - 1");
    check_few_examinations("wait until G ≥ W; G ← G - entier(W)", "G ← G + 9");
    check_few_examinations("wait until G > 0 or time - T0 > 3000; G ← 0", "G ← 1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_triggers_change_nothing),
        cmocka_unit_test(test_a_change_visits_few_besides_those_it_frees)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
