/* The interpreter's codes are only short cuts: every model must give the same bytes without them.
 * test_scheduler does the same for its models. SOL_PROPERTY_RUNS sets how many are generated. */
#define _POSIX_C_SOURCE 200809L /* NOLINT: for glob */
#include <glob.h>
#include <string.h>

#include "harness/both_ways.h"
#include "harness/dice.h"
#include "harness/testing.h"
#include "sol/report/report.h"

static void check_files(const char *pattern, int64_t until) {
    static const char *const figures[] = {"p50", "wait_p90", "*.wait_within_1", "max_wait"};
    glob_t found;
    assert_int_equal(glob(pattern, 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Model model;
        if (!model_try_file(&model, found.gl_pathv[i])) {
            assert_non_null(strstr(found.gl_pathv[i], "/errors/"));
            model_free(&model);
            continue;
        }
        model.options.format_excerpt = report_excerpt;
        if (until > 0)
            model.options.until = until * ticks_per_unit(model.program.time_unit);
        check_both_ways(&model, found.gl_pathv[i]);
        model.options.continues_after_errors = model.options.wakes_all = true;
        model.options.figures = figures;
        model.options.figure_count = COUNT_OF(figures);
        model.options.warmup = 3 * ticks_per_unit(model.program.time_unit);
        check_both_ways(&model, found.gl_pathv[i]);
        model_free(&model);
    }
    globfree(&found);
}

static void test_every_language_test(void **state) {
    (void)state;
    check_files("tests/language/*/*.sol", 0);
}

static void test_the_examples_and_stored_models(void **state) {
    (void)state;
    check_files("examples/*.sol", 2000);
    check_files("tests/fixtures/*/*.sol", 2000);
}

/* A grammar of well-typed statements, made of the forms that are fused, folded or inlined. `$` and
 * a letter stand for one of that letter's productions; the first few of each hold no `$`, and end
 * the recursion. */
static const struct {
    char letter;
    uint64_t plain_count;
    const char *productions;
} GRAMMAR[] = {
    {'i', 7, "K|G|W|SEEN|A[1]|A[2]|current.PRIORITY|A[$x]|M[$x, $x]|OWN[$x]"},
    {'r', 4, "X|T0|H|LEVEL|B[$x]"},
    /* What depends on parameters alone, and may fail. */
    {'n', 4,
     "N|2|MIX[2]|size(MIX)|($n + $n)|($n - $n)|($n × $n)|($n ÷ $n)|MIX[$n]|GRID[$n, $n]|sum(MIX)"},
    {'m', 3, "MEAN|1.5|N|$n|($m × $m)|($m - $m)|($m / $m)|sqrt($m)|sin($m)|max($m, $m)"},
    /* Draws with arguments of either kind. */
    {'a', 3, "MEAN|X|(X + 2)|$m|$R"},
    {'d', 2,
     "normal(X, 1)|uniform(X - MEAN, X + MEAN)|uniform($a, $a)|normal($a, $a)|exponential($a)|"
     "lognormal($a, $a)|triangular(0, $a, $a)|erlang($n, $a)|erlang($I, $a)|gamma($a, $a)|"
     "weibull($a, $a)|poisson($a)|discrete($a, $a)|discrete(B)|discrete(OWN)|BY WEIGHT($x)"},
    {'x', 4, "1|2|N|K mod 3 + 1|1:3|$I|$n"},
    {'I', 6,
     "0|1|2|N|K|G|$i|$i|$i + 1|$i - 2|($I + $I)|($I - $I)|($I × $I)|($I ÷ $I)|($I mod 3)|max($I, "
     "$I)|"
     "min($I, $I)|abs($I)|(1:4)|(K:N)|(1, 2, 5)|($I, $I)|poisson(2)|geometric(2)|discrete(1, 2, 3)|"
     "discrete(A)|entier($R)|F($I)|(if $C then $I else $I)|S.waiting|S|cardinal(Q)|"
     "$n|$n|SHARE($I, $I)|LOOK UP($x)|TWICE($I)|ABOVE($I)"},
    {'R', 6,
     "0.1|0.25|1.5|MEAN|X|time|$r|(time - T0)|($R + $R)|($R - $R)|($R × $R)|($R / $R)|max($R, $R)|"
     "min($R, $R)|sqrt($R)|exponential(MEAN)|exponential(0.6)|exponential($R)|normal(1, 2)|"
     "uniform(0, 3)|uniform(0, $R)|random|$I|HALF($R)|(if $C then $R else exponential(2))|"
     "$m|$m|$d|$d|$d|CAPPED($R, $R)|OVERDUE($r)"},
    {'C', 3,
     "pr(0.4)|G < 3|D[1] busy|$I = $I|$I ≠ 2|$I < $I|$i ≥ 1|2 ≤ $i|$R < $R|$R ≥ $R|$R = $R|pr($R)|"
     "D[$x] not busy|S full|Q empty|($C and $C)|($C or $C)|not ($C)"},
    {'U', 17,
     "G > K|A[G mod 3 + 1] > 1|M[1, K mod 3 + 1] = 2|W ≠ 1|time - T0 ≥ 0.3|time > T0 + X|H < X|"
     "D[2] not busy|D[K mod 3 + 1] busy|S < 2|S.waiting > 0|cardinal(Q) > 1|T.count > SEEN|"
     "AGAIN.count > 20|first(Q) = current|A[K] > 0|S full|($U and $U)|($U or $U)|G > $n|H < $m"},
    {'S', 4,
     "G ← G + 1|T0 ← time|wait 1|tabulate time - T0 in T|$i ← $I|$i ← $R|$r ← $R|$r ← $R|wait $I|"
     "wait $R|wait $R|tabulate $R in T|tabulate $I in TT[$x]|output $I, #and#, $R|if $C then $B|"
     "if $C then $B else $B|for J ← 1 step 1 until 3 do $B|wait until $U within 3 otherwise $B|"
     "wait until $U within $R otherwise $B|VISIT($I, $R)|begin seize D[1], $x; wait $R; release "
     "D[1] end|"
     "seize D[$x] within 2 otherwise go to AGAIN|release D[$x]|begin enter S; wait $R; leave S end|"
     "enter S, $x within 2 otherwise $B|leave S, $x|begin enter TANK, X; wait 1; leave TANK, X end|"
     "put current into Q|remove first(Q)|go to (AGAIN, ONWARD), $x mod 3|S.capacity ← $x|"
     "for J ← 1 step 1 + entier(uniform(0, N × 2) + uniform(0, X)) until 5 do wait 1|"
     "REST($R, $x)|activate new GUEST($I, $R)|begin OTHER ← new GUEST($x, X); OTHER.KINDS[1] ← $I; "
     "activate "
     "OTHER end"},
    {'B', 1, "begin W ← W + 1 end|begin $S end|begin $S; $S end"},
    {'P', 0,
     "parameter N ← 3, MEAN ← 0.7, MIX ← [1, 2, 3], GRID ← [[1, 2, 0], [3, 2, 1]];"
     " integer G, W, SEEN, A[3] ← 1, M[3, 3]; real H, LEVEL, B[3];\n"
     "facility D[3]; store 3 S, 4 TANK; table (0 step 0.5 until 3) T, TT[3]; set Q; accumulate "
     "LEVEL, W;\n"
     "integer procedure F(integer V); begin SEEN ← SEEN + 1; F ← 6 ÷ V end;\n"
     "real procedure HALF(real V); HALF ← V / 2;\n"
     "procedure VISIT(integer V, real Y); begin wait until G > V within Y otherwise wait 1; H ← H "
     "+ Y end;\n"
     "procedure REST(real Y, integer V); begin wait Y; enter S; wait 1; leave S; G ← G + 1; wait "
     "0; "
     "H ← H + Y; wait 1; W ← F(V); wait V end;\n"
     "integer procedure ABOVE(integer V); begin V ← V + 1; ABOVE ← 9 ÷ V end;\n"
     "integer procedure SHARE(integer U, integer V); SHARE ← (U + N × 2) ÷ V;\n"
     "integer procedure LOOK UP(integer V); begin integer Z ← 2; if V > 1 then Z ← A[V]; LOOK UP ← "
     "MIX[Z mod 3 + 1] + M[V, Z] end;\n"
     "integer procedure TWICE(integer V); begin V ← V × 2; TWICE ← SHARE(V, V + 1) + V end;\n"
     "real procedure CAPPED(real Y, real Z); if Y < Z then CAPPED ← sqrt(Y) else if Z > MEAN / 2 "
     "then CAPPED ← Z;\n"
     "real procedure OVERDUE(real Y); OVERDUE ← if time - Y > MEAN then time - Y else S.waiting;\n"
     "integer procedure BY WEIGHT(integer V); begin real Z[3] ← 1; if V > 1 then Z[V] ← G; BY "
     "WEIGHT ← "
     "discrete(Z) + discrete(Z) end;\n"
     "process GUEST(integer V, real Y); begin integer Z ← 5, KINDS[3] ← 1; put current into Q; "
     "wait Y; "
     "SEEN ← SEEN + Z + V + discrete(KINDS); Z ← 0 end;\n"
     "process P; begin transaction OTHER; integer K, J, OWN[3] ← 2; real X, T0; new transaction to "
     "AGAIN; K ← 1; new transaction "
     "to ONWARD;\n"
     "AGAIN: wait 1;\n$S;\n$S;\n$S;\n$S;\n$S;\nONWARD:\n$S;\n$S;\n$S;\n$S;\n$S;\ngo to AGAIN end "
     "end."}};

static void expand(Dice *dice, char letter, int depth, Buffer *out) {
    size_t rule = 0;
    while (GRAMMAR[rule].letter != letter)
        rule++;
    const char *text = GRAMMAR[rule].productions;
    uint64_t count = 1;
    for (const char *bar = text; (bar = strchr(bar, '|')) != NULL; bar++)
        count++;
    for (uint64_t skip = dice_below(dice, depth > 0 ? count : GRAMMAR[rule].plain_count); skip > 0;
         skip--)
        text = strchr(text, '|') + 1;
    for (; *text != '\0' && *text != '|'; text++)
        if (*text == '$')
            expand(dice, *++text, depth - 1, out);
        else
            buffer_add_char(out, *text);
}

static void test_generated_models(void **state) {
    (void)state;
    const uint64_t count = property_runs() / 3;
    uint64_t compiled = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        Dice dice = {seed};
        Buffer source = {0};
        Model model;
        buffer_add_text(&source, seed % 2 == 0 ? "begin " : "begin time in minutes; ");
        expand(&dice, 'P', 4, &source);
        /* solc refuses a few, such as those that divide by a constant 0. */
        if (model_try(&model, buffer_text(&source))) {
            const int64_t unit = ticks_per_unit(model.program.time_unit);
            model.options.until = 60 * unit;
            model.options.warmup = seed % 3 == 0 ? 10 * unit : 0;
            model.options.period = seed % 5 == 0 ? 25 * unit : 0;
            model.options.continues_after_errors = seed % 8 != 0;
            model.options.max_stall = 5000;
            check_both_ways(&model, source.bytes);
            compiled++;
        }
        model_free(&model);
        buffer_free(&source);
    }
    assert_true(compiled > count / 2);
}

/* An inlined call is still a step, and still one call deeper. */
static void test_the_limits_fall_on_the_same_call(void **state) {
    (void)state;
    static const char *const sources[] = {
        "begin integer procedure NEXT(integer V); NEXT ← V + 1;\n"
        "process P; begin integer K; while true do begin K ← NEXT(K);\nK ← NEXT(K) end end end.",
        "begin integer procedure NEXT(integer V); NEXT ← V + 1;\n"
        "procedure DEEPER(integer V); begin V ← NEXT(V);\nDEEPER(V) end;\n"
        "process P; DEEPER(1) end."};
    for (uint64_t variant = 0; variant < 4; variant++) {
        Model model;
        assert_true(model_try(&model, sources[variant == 3]));
        if (variant < 3)
            model.options.max_stall = 100 + variant;
        assert_int_equal(check_both_ways(&model, sources[variant == 3]), STATUS_LIMIT);
        model_free(&model);
    }
}

/* Here alone the codes differ from the general code: each copy of the step draws ahead from the one
 * stream. The numbers are those of release 1.1.0. */
static void test_a_random_step_keeps_its_values(void **state) {
    (void)state;
    Model model;
    model_compile(
        &model,
        "begin process P; begin integer J, K; real Y; Y ← 50;"
        "for J ← 0 step 1:99 until 99999 do K ← K + 1; output J, K;"
        "for J ← 0 step 1 + entier(exponential(Y)) until 99999 do K ← K + 1; output J, K end end.");
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_string_equal(buffer_text(&model.output), "100022 1998\n100090 4039\n");
    model_free(&model);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_every_language_test),
                                       cmocka_unit_test(test_the_examples_and_stored_models),
                                       cmocka_unit_test(test_generated_models),
                                       cmocka_unit_test(test_the_limits_fall_on_the_same_call),
                                       cmocka_unit_test(test_a_random_step_keeps_its_values)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
