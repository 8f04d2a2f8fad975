/* Choosing a server, ranks and down time, through whole models, against theory. */
#include <assert.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "harness/study.h"
#include "harness/testing.h"
#include "harness/theory.h"
#include "sol/stats/figures.h"

static const double LOAD = 0.7;

/* Poisson arrivals at the rate that loads each server with LOAD, if work takes 1 on average. */
static void study_customers(Study *study, int servers, const char *globals, const char *visit) {
    Buffer source = {0};
    buffer_printf(&source,
                  "begin time in minutes; %s; process P; begin integer N; real T, WORK;"
                  "while true do begin wait exponential(1 / %g); new transaction to M end;"
                  "M: T ← time; %s end end.",
                  globals, LOAD * servers, visit);
    study_source(study, buffer_text(&source));
    buffer_free(&source);
}

static void check_key(const Study *study, const char *item, const char *key, double expected) {
    char path[64];
    snprintf(path, sizeof path, "%s.%s", item, key);
    assert_figure(study, path, expected);
}

/* Those who wait do so for an exponential time, at the rate by which service exceeds arrivals. */
static void run_as_mm3(Study *study, const char *array) {
    const double waiting = erlang_c(3, 3 * LOAD);
    const double rate = 3 - 3 * LOAD;
    study_collect(study, "wait_within_0");
    study_collect(study, "wait_within_1");
    study_run(study, 20, 500, 40000);
    check_key(study, array, "utilization", LOAD);
    check_key(study, array, "mean_wait", waiting / rate);
    check_key(study, array, "mean_queue", 3 * LOAD * waiting / rate);
    check_key(study, array, "wait_within_0", 1 - waiting);
    check_key(study, array, "wait_within_1", 1 - waiting * exp(-rate));
}

/* While nobody queues, each server gets what the ones before it turn away, as in a loss system. */
static double busy_share_of_servers(int before, int count) {
    const double load = 3 * LOAD;
    const double queued = erlang_c(3, load) * LOAD;
    return queued +
           (1 - queued) * load * (erlang_b(before, load) - erlang_b(before + count, load)) / count;
}

static void test_any_of_three_facilities_is_mm3(void **state) {
    (void)state;
    Study s;
    study_customers(&s, 3, "facility F[3]", "seize any F[N]; wait exponential(1); release F[N]");
    run_as_mm3(&s, "facilities.F");
    assert_figure(&s, "facilities.F[1].utilization", busy_share_of_servers(0, 1));
    assert_figure(&s, "facilities.F[2].utilization", busy_share_of_servers(1, 1));
    assert_figure(&s, "facilities.F[3].utilization", busy_share_of_servers(2, 1));
    assert_worked(&s, "facilities.F[1].max_queue", 0);
    study_free(&s);
}

static void test_any_of_stores_with_three_units_is_mm3(void **state) {
    (void)state;
    Study s;
    study_customers(&s, 3, "store [1, 2] S[2]", "enter any S[N]; wait exponential(1); leave S[N]");
    run_as_mm3(&s, "stores.S");
    assert_figure(&s, "stores.S.mean", 3 * LOAD);
    assert_figure(&s, "stores.S[1].utilization", busy_share_of_servers(0, 1));
    assert_figure(&s, "stores.S[2].utilization", busy_share_of_servers(1, 2));
    study_free(&s);
}

/* Class k waits R / ((1 - above)(1 - above - own)), where the loads are those of the classes above
 * and its own, and R is the mean residual work of all. */
static void test_ranks_give_the_waits_of_cobham(void **state) {
    (void)state;
    Study s;
    study_customers(&s, 1, "facility F; table QUEUED[3]",
                    "N ← 1:3; seize F by N; tabulate time - T in QUEUED[N]; wait N / 2; release F");
    study_run(&s, 20, 500, 100000);
    static const char *const figures[] = {"tables.QUEUED[1].mean", "tables.QUEUED[2].mean",
                                          "tables.QUEUED[3].mean"};
    const double residual = LOAD / 3 * (0.5 * 0.5 + 1 + 1.5 * 1.5) / 2;
    double above = 0;
    for (int k = 0; k < 3; k++) {
        const double own = LOAD / 3 * (k + 1) / 2;
        assert_figure(&s, figures[k], residual / ((1 - above) * (1 - above - own)));
        above += own;
    }
    study_free(&s);
}

/* Last in, first out keeps the mean wait of M/M/1, and divides its mean square by 1 - LOAD. */
static void test_the_latest_first_keeps_the_mean_and_widens_the_spread(void **state) {
    (void)state;
    static const char *const visits[] = {
        "seize F by time; tabulate time - T in QUEUED; wait exponential(1); release F",
        "seize F by -time; tabulate time - T in QUEUED; wait exponential(1); release F"};
    const double mean = LOAD / (1 - LOAD);
    const double squares[] = {2 * mean / (1 - LOAD), 2 * mean / ((1 - LOAD) * (1 - LOAD))};
    for (int i = 0; i < 2; i++) {
        Study s;
        study_customers(&s, 1, "facility F; table QUEUED", visits[i]);
        study_run(&s, 20, 500, 150000);
        assert_figure(&s, "facilities.F.mean_wait", mean);
        assert_figure(&s, "tables.QUEUED.stddev", sqrt(squares[i] - mean * mean));
        study_free(&s);
    }
}

/* A job of length x waits R / (1 - the load of shorter jobs)², and lengths are uniform up to 2. */
static void test_the_shortest_job_first(void **state) {
    (void)state;
    enum { SLICES = 1000 };
    Study s;
    study_customers(&s, 1, "store 1 S",
                    "WORK ← uniform(0, 2); enter S by WORK; wait WORK; leave S");
    study_run(&s, 20, 500, 100000);
    const double residual = LOAD * (4 / 3.0) / 2;
    double wait = 0;
    for (int i = 0; i < SLICES; i++) {
        const double length = 2 * (i + 0.5) / SLICES;
        const double spare = 1 - LOAD * length * length / 4;
        wait += residual / (spare * spare) / SLICES;
    }
    assert_figure(&s, "stores.S.mean_wait", wait);
    study_free(&s);
}

/* The machine fails after a mean of 18 whether it works or not, and a repair takes 2. With its
 * repairs, a job is the service of an M/G/1 queue; one that finds the machine down and empty also
 * waits for the rest of that repair. */
static void test_a_machine_that_breaks_down(void **state) {
    (void)state;
    Study s;
    study_source(
        &s,
        "begin time in minutes; facility M; integer UNUSED; accumulate UNUSED; table STAY;"
        "figure WHOLE ← M.utilization + M.downtime + UNUSED.mean;"
        "process JOB; begin real T;"
        "while true do begin wait exponential(2); new transaction to L end;"
        "L: T ← time; seize M; wait uniform(0, 2); release M; tabulate time - T in STAY end;"
        "process FAULTS; while true do begin wait exponential(18); suspend M; wait 2; resume M end;"
        "process WATCH; while true do begin wait until M not busy and M not suspended; UNUSED ← 1;"
        "wait until M busy or M suspended; UNUSED ← 0 end end.");
    study_run(&s, 20, 500, 100000);
    assert_figure(&s, "facilities.M.utilization", 0.5);
    assert_figure(&s, "facilities.M.downtime", 0.1);
    assert_figure(&s, "accumulated.UNUSED.mean", 0.4);
    assert_worked(&s, "figures.WHOLE", 1);
    const double service = 1 + 2 / 18.0;
    const double service_square = 4 / 3.0 * service * service + 2 * 2 / 18.0;
    const double wait = 0.5 * service_square / (2 * (1 - 0.5 * service)) + 0.1 * 2 / 2;
    assert_figure(&s, "facilities.M.mean_wait", wait);
    assert_figure(&s, "tables.STAY.mean", wait + service);
    study_free(&s);
}

/* Where all its clocks run only in working hours, the same machine has the same shares of them. */
static void test_the_shares_of_a_machine_are_of_its_working_hours(void **state) {
    (void)state;
    Study s;
    study_source(&s,
                 "begin time in hours; calendar SHIFT ← \"Mo-Fr 08:00-12:00,13:00-17:00\";"
                 "facility M during SHIFT; integer UNUSED; accumulate UNUSED;"
                 "figure WHOLE ← M.utilization + M.downtime + UNUSED.mean × 168 / 40;"
                 "process JOB; begin "
                 "while true do begin wait exponential(2) during SHIFT; new transaction to L end;"
                 "L: seize M; wait uniform(0, 2) during SHIFT; release M end;"
                 "process FAULTS; while true do begin "
                 "wait exponential(18) during SHIFT; suspend M; wait 2 during SHIFT; resume M end;"
                 "process WATCH; while true do begin "
                 "wait until SHIFT open and M not busy and M not suspended; UNUSED ← 1;"
                 "wait until SHIFT not open or M busy or M suspended; UNUSED ← 0 end end.");
    study_run(&s, 20, (int64_t)10 * 168, (int64_t)510 * 168);
    assert_figure(&s, "facilities.M.utilization", 0.5);
    assert_figure(&s, "facilities.M.downtime", 0.1);
    assert_worked(&s, "figures.WHOLE", 1);
    study_free(&s);
}

enum { PERIOD = 500000, PERIODS = 4 };

static int compare_waits(const void *a, const void *b) {
    return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

/* Period 0 is the whole run. */
static double array_figure(const FigureList *list, const char *key, int period) {
    char path[64];
    if (period == 0)
        snprintf(path, sizeof path, "facilities.F.%s", key);
    else
        snprintf(path, sizeof path, "facilities.F.%s@%d", key, period);
    const Figure *figure = FIND(list->figures, path);
    return real_of(figure->type, list->values.items[figure - list->figures.items]);
}

/* Each line of the output has the time of a grant and its wait. */
static void check_printed_waits(const FigureList *list, const char *output, int period) {
    ARRAY(long) waits = {0};
    double sum = 0;
    double short_ones = 0;
    for (char *cursor = (char *)output; *cursor != '\0'; cursor++) {
        const long time = strtol(cursor, &cursor, 10);
        const long wait = strtol(cursor, &cursor, 10);
        if (period != 0 && time / PERIOD != period - 1)
            continue;
        ARRAY_PUSH(waits, wait);
        sum += (double)wait;
        short_ones += wait <= 500;
    }
    assert_true(waits.count > 500);
    assert(waits.items); /* for the analyser, which takes CMocka's failures to return */
    qsort(waits.items, waits.count, sizeof *waits.items, compare_waits);
    const size_t ninetieth = (9 * waits.count + 9) / 10 - 1;
    const double p90 = (double)waits.items[ninetieth];
    assert_true(p90 > 0);
    assert_near(array_figure(list, "wait_p90", period), p90, 0.005 * p90);
    assert_near(array_figure(list, "mean_wait", period), sum / (double)waits.count, 1e-9);
    assert_near(array_figure(list, "wait_within_500", period), short_ones / (double)waits.count,
                1e-12);
    if (period == 0) {
        assert_near(array_figure(list, "seizes", 0), (double)waits.count, 0);
        assert_near(array_figure(list, "max_wait", 0), (double)waits.items[waits.count - 1], 0);
    }
    free(waits.items);
}

/* Some ask for one element, and their waits belong to the array too. */
static void test_the_figures_of_an_array_are_those_of_its_printed_waits(void **state) {
    (void)state;
    Study s;
    study_source(&s,
                 "begin facility F[3]; process P; begin integer N, T;"
                 "while true do begin wait exponential(450); new transaction to M end;"
                 "M: T ← time; if pr(0.2) then begin N ← 1:3; seize F[N] end else seize any F[N];"
                 "output time, time - T; wait exponential(1000); release F[N] end end.");
    study_collect(&s, "wait_p90");
    study_collect(&s, "wait_within_500");
    study_collect(&s, "max_wait");
    study_by_period(&s, PERIOD);
    s.model.options.until = (int64_t)PERIODS * PERIOD - 1;
    assert_int_equal(model_run(&s.model), STATUS_DONE);
    FigureList list = figure_list_of(&s.model.results);
    for (int period = 0; period <= PERIODS; period++)
        check_printed_waits(&list, buffer_text(&s.model.output), period);
    figure_list_free(&list);
    study_free(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_any_of_three_facilities_is_mm3),
        cmocka_unit_test(test_any_of_stores_with_three_units_is_mm3),
        cmocka_unit_test(test_ranks_give_the_waits_of_cobham),
        cmocka_unit_test(test_the_latest_first_keeps_the_mean_and_widens_the_spread),
        cmocka_unit_test(test_the_shortest_job_first),
        cmocka_unit_test(test_a_machine_that_breaks_down),
        cmocka_unit_test(test_the_shares_of_a_machine_are_of_its_working_hours),
        cmocka_unit_test(test_the_figures_of_an_array_are_those_of_its_printed_waits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
