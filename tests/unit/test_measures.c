/* The further figures, the periods and the log, against what the same run's raw data give. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/model.h"
#include "harness/testing.h"

static const char *const PERCENTILES[] = {"p1", "p10", "p50", "p90", "p99", "p99_9"};
static const int PER_MILLE[] = {10, 100, 500, 900, 990, 999};

static double further(const Model *model, Subject subject, const char *key) {
    for (size_t i = 0; i < model->results.further.count; i++) {
        const FurtherFigure *figure = &model->results.further.items[i];
        if (figure->subject == subject && strcmp(figure->key, key) == 0)
            return figure->type == TYPE_REAL ? figure->value.real : (double)figure->value.integer;
    }
    fail_msg("the results hold no %s", key);
    return NAN;
}

static void run_with(Model *model, const char *source, const char *const *figures, size_t count) {
    model_compile(model, source);
    model->options.figures = figures;
    model->options.figure_count = count;
    assert_int_equal(model_run(model), STATUS_DONE);
}

static int compare_reals(const void *first, const void *second) {
    const double a = *(const double *)first;
    const double b = *(const double *)second;
    return (a > b) - (a < b);
}

static void check_percentiles_of(const char *expression) {
    enum { COUNT = 3001 };
    Buffer source = {0};
    Model model;
    double entries[COUNT];
    buffer_printf(&source,
                  "begin table T; process P; begin integer I; real X; for I ← 1 step 1 until %d do "
                  "begin X ← %s; output X; tabulate X in T end end end.",
                  COUNT, expression);
    run_with(&model, buffer_text(&source), PERCENTILES, COUNT_OF(PERCENTILES));
    char *cursor = (char *)buffer_text(&model.output);
    for (size_t i = 0; i < COUNT; i++)
        entries[i] = strtod(cursor, &cursor);
    qsort(entries, COUNT, sizeof *entries, compare_reals);
    for (size_t i = 0; i < COUNT_OF(PERCENTILES); i++) {
        const double exact = entries[(COUNT * PER_MILLE[i] + 999) / 1000 - 1];
        assert_near(further(&model, SUBJECT_TABLE, PERCENTILES[i]), exact, 0.004 * fabs(exact));
    }
    buffer_free(&source);
    model_free(&model);
}

static void test_percentiles_are_those_of_the_sorted_entries(void **state) {
    (void)state;
    check_percentiles_of("exponential(7)");
    check_percentiles_of("normal(1, 3)");
    check_percentiles_of("-lognormal(1, 30)");
    check_percentiles_of("(-2:2)");
    check_percentiles_of("(0, 0, 0, random)");
    check_percentiles_of("10 ↑ uniform(-300, 300)");
    check_percentiles_of("I");
}

static void test_the_memory_of_percentiles_does_not_grow_with_the_run(void **state) {
    (void)state;
    Model model;
    model_compile(&model, "begin table T; process P; while true do begin tabulate exponential(5) "
                          "in T; wait 1 end end.");
    model.options.figures = PERCENTILES;
    model.options.figure_count = COUNT_OF(PERCENTILES);
    model.options.max_memory = 1 << 18;
    model.options.until = 1000000;
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_near(further(&model, SUBJECT_TABLE, "p50"), 5 * log(2), 0.03);
    model_free(&model);
}

static void test_a_pattern_chooses_where_a_further_figure_is_gathered(void **state) {
    (void)state;
    static const char *const patterns[] = {"f[2].MAX_WAIT", "stores.*.waiting", "*p95",
                                           "mean_wait"};
    Model model;
    run_with(&model, "begin facility F[3]; store 1 S; table T; process P; wait 1 end.", patterns,
             COUNT_OF(patterns));
    const FurtherFigure *figures = model.results.further.items;
    assert_int_equal(model.results.further.count, 3);
    assert_true(figures[0].subject == SUBJECT_FACILITY && figures[0].item == 1);
    assert_true(isnan(further(&model, SUBJECT_FACILITY, "max_wait")));
    assert_near(further(&model, SUBJECT_STORE, "waiting"), 0, 0);
    assert_true(isnan(further(&model, SUBJECT_TABLE, "p95")));
    model_free(&model);
}

static void check_one_entry_a_row(const char *source) {
    Model model;
    run_with(&model, source, NULL, 0);
    const TableResult *table = model.results.tables.items;
    for (size_t row = 0; row + 1 < table->bin_count; row++)
        assert_int_equal(table->bins[row].count, 1);
    assert_int_equal(table->count, table->bin_count - 1);
    model_free(&model);
}

static void test_a_value_at_a_decimal_limit_is_in_that_row(void **state) {
    (void)state;
#define ROWS(limits, count, value)                                                          \
    "begin table (" limits ") T; process P; begin integer K; for K ← 0 step 1 until " count \
    " do tabulate " value " in T end end."
    check_one_entry_a_row(ROWS("0 step 0.3 until 1.5", "5", "3 × K / 10"));
    check_one_entry_a_row(ROWS("0 step 0.1 until 100", "1000", "K × 0.1"));
    check_one_entry_a_row(ROWS("-100 step 0.7 until 40", "200", "(7 × K - 1000) / 10"));
    check_one_entry_a_row(ROWS("0 step 1 / 60 until 2", "120", "K / 60"));
    check_one_entry_a_row("begin time in hours; table (0.3 step 0.3 until 30) T; process P; begin "
                          "integer K; real BORN;"
                          "for K ← 1 step 1 until 100 do begin BORN ← time; wait 0.3 × K; tabulate "
                          "time - BORN in T end end end.");
}

static void test_a_value_past_a_limit_is_in_the_next_row(void **state) {
    (void)state;
    Model model;
    run_with(&model,
             "begin table (0 step 0.3 until 1.5) T; process P; tabulate 0.900000000001 in T end.",
             NULL, 0);
    assert_int_equal(model.results.tables.items->bins[4].count, 1);
    model_free(&model);
}

static void test_a_time_that_is_exactly_the_limit_is_within_it(void **state) {
    (void)state;
    static const char *const patterns[] = {"within_0_3", "within_0_299999"};
    Model model;
    run_with(&model,
             "begin time in minutes; table T; process P; begin integer K; real BORN; for K ← 1 "
             "step 1 until 999 do "
             "begin wait random; BORN ← time; wait 0.3; tabulate time - BORN in T end end end.",
             patterns, 2);
    assert_near(further(&model, SUBJECT_TABLE, "within_0_3"), 1, 0);
    assert_near(further(&model, SUBJECT_TABLE, "within_0_299999"), 0, 0);
    model_free(&model);
}

static double share_of(const char *unit, const char *statements, const char *key) {
    Buffer source = {0};
    Model model;
    buffer_printf(&source, "begin time in %s; table T; process P; begin real X; %s end end.", unit,
                  statements);
    run_with(&model, buffer_text(&source), &key, 1);
    const double share = further(&model, SUBJECT_TABLE, key);
    model_free(&model);
    buffer_free(&source);
    return share;
}

static void test_only_times_get_half_a_tick_at_a_limit(void **state) {
    (void)state;
    Model model;
    assert_near(share_of("units", "tabulate 1.0000004 in T", "within_1"), 0, 0);
    assert_near(share_of("units", "X ← 8.3; tabulate X - 8 in T", "within_0_3"), 1, 0);
    assert_near(
        share_of("units", "wait 0.1; X ← time + 0.7; wait 0.7; tabulate time - X in T", "within_0"),
        1, 0);
    assert_near(share_of("hours", "wait 1000.1; X ← time; wait 0.3; tabulate 60 × (time - X) in T",
                         "within_18"),
                1, 0);
    run_with(
        &model,
        "begin time in units; table (1 step 1 until 2) T; process P; tabulate 1.0000004 in T end.",
        NULL, 0);
    assert_int_equal(model.results.tables.items->bins[1].count, 1);
    model_free(&model);
}

static void test_a_relation_on_time_is_as_exact_as_a_wait_in_every_unit(void **state) {
    (void)state;
    for (int unit = TIME_UNIT_NONE + 1; unit < TIME_UNIT_COUNT; unit++) {
        Buffer source = {0};
        Model model;
        buffer_printf(
            &source,
            "begin time in %s; process P; begin integer N, TIES; real T0, X; "
            "wait until time = 1 / 128; for N ← 1 step 1 until 1000 do begin "
            "T0 ← time; X ← exponential(1); wait X; if time = T0 + X then TIES ← TIES + 1; "
            "T0 ← time; wait until time = T0 + X end; output TIES end end.",
            time_unit_name((TimeUnit)unit));
        run_with(&model, buffer_text(&source), NULL, 0);
        assert_string_equal(buffer_text(&model.output), "1000\n");
        model_free(&model);
        buffer_free(&source);
    }
}

static void test_a_huge_period_does_not_swamp_the_next(void **state) {
    (void)state;
    static const char *const patterns[] = {"mean_capacity"};
    for (int64_t warmup = 0; warmup <= 15; warmup += 5) {
        Model model;
        model_compile(
            &model,
            "begin table T; real X; accumulate X; store 1000000000000000000 S; process P; begin "
            "tabulate 1e18 in T; X ← 1e18; enter S, S.capacity; wait 10; "
            "tabulate 3 in T; X ← 3; leave S, S.capacity - 3; S.capacity ← 4 end end.");
        model.options.figures = patterns;
        model.options.figure_count = 1;
        model.options.until = 20;
        model.options.period = 10;
        model.options.warmup = warmup;
        model.options.collects_timelines = true;
        assert_int_equal(model_run(&model), STATUS_DONE);
        assert_near(FIND(model.results.timelines, "X")->means[19], 3, 0);
        assert_near(further(&model, SUBJECT_TABLE, "mean@1"), 1e18, 0);
        assert_near(further(&model, SUBJECT_TABLE, "mean@2"), 3, 0);
        assert_near(further(&model, SUBJECT_ACCUMULATED, "mean@2"), 3, 0);
        assert_near(further(&model, SUBJECT_STORE, "utilization@2"), 0.75, 0);
        assert_near(further(&model, SUBJECT_STORE, "mean_capacity@2"), 4, 0);
        model_free(&model);
    }
}

/* Callers queue with time-outs for a store whose rota changes, and are diverted now and then; a
 * breakdown interrupts the facility. */
static const char OFFICE[] =
    "begin time in minutes; store 2 S; facility F;"
    "process ROTA; while true do begin wait 37; S.capacity ← 0:4; divert S.first to AWAY end;"
    "process FAULT; while true do begin wait exponential(20); seize F, 1; wait 1; release F end;"
    "process CALLER; begin integer N;"
    "  while true do begin wait exponential(1); N ← 1:2; new transaction to RING end;"
    "  RING: enter S, N within exponential(5) otherwise cancel; wait exponential(1); leave S, N;"
    "  seize F; wait exponential(0.5); release F; AWAY: end end.";

enum { HOURS = 10, MOST_IDS = 2000 };

/* Of one resource, by the hour. */
typedef struct {
    double queued_at[MOST_IDS]; /* plus 1, so that 0 is none */
    double last, in_use, capacity, length;
    double use[HOURS], available[HOURS], queue[HOURS], waited[HOURS], grants[HOURS], prompt[HOURS],
        timeouts[HOURS];
} Ledger;

static void pass_time(Ledger *ledger, double time) {
    for (int hour = 0; hour < HOURS; hour++) {
        const double span =
            fmax(0, fmin(time, 60.0 * (hour + 1)) - fmax(ledger->last, 60.0 * hour));
        ledger->use[hour] += span * ledger->in_use;
        ledger->available[hour] += span * fmax(ledger->in_use, ledger->capacity);
        ledger->queue[hour] += span * ledger->length;
    }
    ledger->last = time;
}

static void post(Ledger *ledger, double time, long id, const char *event, double units) {
    const int hour = (int)(time / 60);
    const bool was_queued = ledger->queued_at[id] > 0;
    pass_time(ledger, time);
    if (strcmp(event, "grant") == 0) {
        const double wait = was_queued ? time + 1 - ledger->queued_at[id] : 0;
        ledger->waited[hour] += wait;
        ledger->grants[hour]++;
        ledger->prompt[hour] += wait <= 0.5;
    }
    ledger->timeouts[hour] += strcmp(event, "timeout") == 0;
    if (strcmp(event, "capacity") == 0) {
        ledger->capacity = units;
    } else if (strcmp(event, "release") == 0 || strcmp(event, "interrupt") == 0) {
        ledger->in_use -= units;
    } else {
        const bool joins = strcmp(event, "queue") == 0;
        ledger->in_use += strcmp(event, "grant") == 0 || strcmp(event, "resume") == 0 ? units : 0;
        ledger->length += joins - was_queued;
        ledger->queued_at[id] = joins ? time + 1 : 0;
    }
}

/* Cuts the cell off, and gives the next. */
static char *next_cell(char *cell) {
    cell += strcspn(cell, ",\n");
    *cell = '\0';
    return cell + 1;
}

static void read_log(char *log, const char *resource, Ledger *ledger) {
    for (char *row = strchr(log, '\n') + 1; *row != '\0';) {
        char *id = next_cell(row);
        char *event = next_cell(next_cell(id));
        char *object = next_cell(event);
        char *units = next_cell(object);
        char *next = next_cell(units);
        assert_in_range(strtol(id, NULL, 10), 1, MOST_IDS - 1);
        if (strcmp(object, resource) == 0 || strcmp(event, "divert") == 0)
            post(ledger, strtod(row, NULL), strtol(id, NULL, 10), event, strtod(units, NULL));
        row = next;
    }
    pass_time(ledger, 60.0 * HOURS);
}

static double sum_from(const double *by_hour, int first) {
    double sum = 0;
    for (int hour = first; hour < HOURS; hour++)
        sum += by_hour[hour];
    return sum;
}

static void check_period(const Model *model, Subject subject, const char *key, int hour, double sum,
                         double count) {
    char name[40];
    snprintf(name, sizeof name, "%s@%d", key, hour + 1);
    if (count > 0)
        assert_near(further(model, subject, name), sum / count, 1e-9);
    else
        assert_true(isnan(further(model, subject, name)));
}

static void check_against_log(Subject subject, int warmup_hours) {
    static const char *const patterns[] = {"wait_within_0_5"};
    Model model;
    Buffer log = {0};
    Ledger *ledger = memory_allocate(1, sizeof *ledger);
    model_compile(&model, OFFICE);
    model.options.period = 60 * ticks_per_unit(TIME_UNIT_MINUTES);
    model.options.until = HOURS * model.options.period;
    model.options.warmup = warmup_hours * model.options.period;
    model.options.figures = patterns;
    model.options.figure_count = 1;
    model.options.log = sink_to_buffer(&log);
    assert_int_equal(model_run(&model), STATUS_DONE);
    ledger->capacity = subject == SUBJECT_STORE ? 2 : 1;
    assert_contains(buffer_text(&log),
                    "time,transaction,process,event,object,units\n0,1,ROTA,create,,\n");
    assert_contains(buffer_text(&log), ",CALLER,divert,AWAY,\n");
    assert_contains(buffer_text(&log), ",CALLER,resume,F,1\n");
    read_log(log.bytes, subject == SUBJECT_STORE ? "S" : "F", ledger);

    const StoreResult *store = model.results.stores.items;
    const FacilityResult *facility = model.results.facilities.items;
    const QueueResult *queue = subject == SUBJECT_STORE ? &store->queue : &facility->queue;
    const double grants = sum_from(ledger->grants, warmup_hours);
    assert_near(subject == SUBJECT_STORE ? store->utilization : facility->utilization,
                sum_from(ledger->use, warmup_hours) / sum_from(ledger->available, warmup_hours),
                1e-9);
    assert_near(queue->mean_wait, sum_from(ledger->waited, warmup_hours) / grants, 1e-9);
    assert_near(queue->mean_queue,
                sum_from(ledger->queue, warmup_hours) / 60 / (HOURS - warmup_hours), 1e-9);
    assert_near((double)queue->timeouts, sum_from(ledger->timeouts, warmup_hours), 0);
    assert_near(further(&model, subject, "wait_within_0_5"),
                sum_from(ledger->prompt, warmup_hours) / grants, 1e-12);
    for (int hour = 0; hour < HOURS; hour++) {
        check_period(&model, subject, "utilization", hour, ledger->use[hour],
                     ledger->available[hour]);
        check_period(&model, subject, "mean_queue", hour, ledger->queue[hour], 60);
        check_period(&model, subject, "mean_wait", hour, ledger->waited[hour],
                     ledger->grants[hour]);
        check_period(&model, subject, "timeouts", hour, ledger->timeouts[hour], 1);
        check_period(&model, subject, "wait_within_0_5", hour, ledger->prompt[hour],
                     ledger->grants[hour]);
    }
    free(ledger);
    buffer_free(&log);
    model_free(&model);
}

static void test_the_log_gives_the_figures_of_the_report_and_of_each_period(void **state) {
    (void)state;
    for (int warmup_hours = 0; warmup_hours <= 3; warmup_hours += 3) {
        check_against_log(SUBJECT_STORE, warmup_hours);
        check_against_log(SUBJECT_FACILITY, warmup_hours);
    }
}

static void test_periods_of_tables_sets_and_variables_survive_a_reset(void **state) {
    (void)state;
    Model model;
    model_compile(&model,
                  "begin integer X ← 2; table T; set Q; accumulate X; process P; begin tabulate 1 "
                  "in T; wait 5; reset; tabulate 3 in T;"
                  "X ← 4; put current into Q; wait 5; tabulate 7 in T; wait 5; stop end end.");
    model.options.period = 10;
    model.options.until = 25;
    assert_int_equal(model_run(&model), STATUS_DONE);
    assert_near(further(&model, SUBJECT_TABLE, "mean@1"), 2, 0);
    assert_near(further(&model, SUBJECT_TABLE, "mean@2"), 7, 0);
    assert_near(further(&model, SUBJECT_SET, "mean@1"), 0.5, 0);
    assert_near(further(&model, SUBJECT_ACCUMULATED, "mean@1"), 3, 0);
    assert_near(further(&model, SUBJECT_ACCUMULATED, "mean@2"), 4, 0);
    assert_true(isnan(further(&model, SUBJECT_ACCUMULATED, "mean@3")));
    model_free(&model);
}

static void check_declared_figures(const char *ending, Status status) {
    Buffer source = {0};
    Model model;
    buffer_printf(
        &source,
        "begin integer N, Z; table T; real procedure HALF(real X); HALF ← X / 2;"
        "figure A ← HALF(N), B ← N / Z, C ← T.mean, D ← A + 1; process P; begin N ← 5; %s end end.",
        ending);
    model_compile(&model, buffer_text(&source));
    model.options.max_stall = 1000;
    model.options.max_memory = 1 << 16;
    assert_int_equal(model_run(&model), status);
    assert_near(FIND(model.results.figures, "A")->value.real, 2.5, 0);
    assert_true(isnan(FIND(model.results.figures, "B")->value.real));
    assert_true(isnan(FIND(model.results.figures, "C")->value.real));
    assert_near(FIND(model.results.figures, "D")->value.real, 3.5, 0);
    assert_null(strstr(buffer_text(&model.diagnostics), "undefined"));
    buffer_free(&source);
    model_free(&model);
}

static void test_declared_figures_are_worked_out_however_the_run_ends(void **state) {
    (void)state;
    check_declared_figures("stop", STATUS_DONE);
    check_declared_figures("wait 1", STATUS_DONE);
    check_declared_figures("Z ← 1 ÷ Z", STATUS_MODEL_ERROR);
    check_declared_figures("L: go to L", STATUS_LIMIT);
    check_declared_figures("L: new transaction to M; wait 1; go to L; M: wait 1000000",
                           STATUS_LIMIT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_percentiles_are_those_of_the_sorted_entries),
        cmocka_unit_test(test_the_memory_of_percentiles_does_not_grow_with_the_run),
        cmocka_unit_test(test_a_pattern_chooses_where_a_further_figure_is_gathered),
        cmocka_unit_test(test_a_value_at_a_decimal_limit_is_in_that_row),
        cmocka_unit_test(test_a_value_past_a_limit_is_in_the_next_row),
        cmocka_unit_test(test_a_time_that_is_exactly_the_limit_is_within_it),
        cmocka_unit_test(test_only_times_get_half_a_tick_at_a_limit),
        cmocka_unit_test(test_a_relation_on_time_is_as_exact_as_a_wait_in_every_unit),
        cmocka_unit_test(test_a_huge_period_does_not_swamp_the_next),
        cmocka_unit_test(test_the_log_gives_the_figures_of_the_report_and_of_each_period),
        cmocka_unit_test(test_periods_of_tables_sets_and_variables_survive_a_reset),
        cmocka_unit_test(test_declared_figures_are_worked_out_however_the_run_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
