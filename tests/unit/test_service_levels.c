/* Percentiles, shares, rotas and figures by the hour, through whole models, against theory. */
#include <math.h>
#include <stdio.h>

#include "harness/study.h"
#include "harness/testing.h"
#include "harness/theory.h"

/* With a load of 0.7 and a mean service of 1, stays are exponential at the rate 0.3. So are the
 * waits of the 70% who wait. */
static void test_percentiles_of_mm1(void **state) {
    (void)state;
    Study s;
    study_source(&s, "begin time in minutes; facility F; table STAY; process P; begin real T;"
                     "while true do begin wait exponential(1 / 0.7); new transaction to M end;"
                     "M: T ← time; seize F; wait exponential(1); release F;"
                     "tabulate time - T in STAY end end.");
    static const struct {
        const char *stay, *wait;
        double share;
    } percentiles[] = {
        {"tables.STAY.p10", "facilities.F.wait_p10", 0.1},
        {"tables.STAY.p50", "facilities.F.wait_p50", 0.5},
        {"tables.STAY.p95", "facilities.F.wait_p95", 0.95},
        {"tables.STAY.p99", "facilities.F.wait_p99", 0.99},
    };
    enum { COUNT = sizeof percentiles / sizeof *percentiles };
    for (size_t i = 0; i < COUNT; i++) {
        study_collect(&s, percentiles[i].stay);
        study_collect(&s, percentiles[i].wait);
    }
    study_collect(&s, "STAY.within_2_5");
    study_run(&s, 20, 1000, 200000);
    for (size_t i = 0; i < COUNT; i++) {
        const double above = 1 - percentiles[i].share;
        assert_figure(&s, percentiles[i].stay, -log(above) / 0.3);
        assert_figure(&s, percentiles[i].wait, fmax(0, log(0.7 / above) / 0.3));
    }
    assert_figure(&s, "tables.STAY.within_2_5", 1 - exp(-0.3 * 2.5));
    study_free(&s);
}

/* Ten erlangs on 12 agents: those who wait do so for an exponential time with a mean of 90. */
static void test_shares_are_erlang_c(void **state) {
    (void)state;
    Study s;
    study_source(&s, "begin time in seconds; store 12 S; process P; begin "
                     "while true do begin wait exponential(18); new transaction to M end;"
                     "M: enter S; wait exponential(180); leave S end end.");
    study_collect(&s, "wait_within_0");
    study_collect(&s, "wait_within_20");
    study_collect(&s, "wait_within_120");
    study_collect(&s, "wait_p90");
    study_run(&s, 20, 3600, (int64_t)1000 * 3600);
    const double waiting = erlang_c(12, 10);
    assert_figure(&s, "stores.S.wait_within_0", 1 - waiting);
    assert_figure(&s, "stores.S.wait_within_20", 1 - waiting * exp(-20 / 90.0));
    assert_figure(&s, "stores.S.wait_within_120", 1 - waiting * exp(-120 / 90.0));
    assert_figure(&s, "stores.S.wait_p90", 90 * log(waiting / 0.1));
    study_free(&s);
}

/* Two, one, none and two are on duty in four hours, and each job takes 50 minutes.
 *   arrives   20   30   40   100   130
 *   starts    20   30   80   180   180
 * The third starts only when both before it have left, and goes on for 10 minutes after its
 * server's shift. */
static void test_a_rota_gives_the_worked_answer(void **state) {
    (void)state;
    Study s;
    study_source(&s, "begin time in minutes;"
                     "parameter ROTA ← [2, 1, 0, 2], ARRIVAL ← [20, 30, 40, 100, 130]; store 0 S;"
                     "process SHIFTS; begin integer H; for H ← 1 step 1 until size(ROTA) do "
                     "begin S.capacity ← ROTA[H]; wait 60 end end;"
                     "process JOB(); begin enter S; wait 50; leave S end;"
                     "process DOOR; begin integer J; for J ← 1 step 1 until size(ARRIVAL) do "
                     "activate new JOB() at ARRIVAL[J] end end.");
    study_collect(&s, "max_wait");
    study_collect(&s, "wait_within_40");
    study_by_period(&s, 60);
    study_run(&s, 2, 0, 240);
    assert_worked(&s, "stores.S.mean_capacity", 5 / 4.0);
    assert_worked(&s, "stores.S.utilization", 250.0 / (120 + 70 + 10 + 120));
    assert_worked(&s, "stores.S.mean_wait", (40 + 80 + 50) / 5.0);
    assert_worked(&s, "stores.S.max_wait", 80);
    assert_worked(&s, "stores.S.wait_within_40", 3 / 5.0);
    assert_worked(&s, "stores.S.utilization@1", 70 / 120.0);
    assert_worked(&s, "stores.S.utilization@2", 1);
    assert_worked(&s, "stores.S.utilization@4", 100 / 120.0);
    assert_worked(&s, "stores.S.mean_queue@1", 20 / 60.0);
    assert_worked(&s, "stores.S.mean_queue@2", 40 / 60.0);
    assert_worked(&s, "stores.S.mean_queue@3", 110 / 60.0);
    assert_worked(&s, "stores.S.mean_wait@2", 40);
    assert_int_equal(study_summary(&s, "stores.S.mean_wait@3").n, 0);
    assert_worked(&s, "stores.S.mean_wait@4", 65);
    assert_worked(&s, "stores.S.wait_within_40@2", 1);
    assert_worked(&s, "stores.S.wait_within_40@4", 0);
    study_free(&s);
}

enum { HOURS = 4, MOST_BUSY = 8, MOST_QUEUED = 30, STEPS_AN_HOUR = 3000 };
static const double CALLS[HOURS] = {70, 170, 120, 40};
static const double ROTA[HOURS] = {3, MOST_BUSY, 5, 2};
static const double TALK = 3, PATIENCE = 2;

/* The chance of each number of calls in hand and in the queue. */
typedef struct {
    double of[MOST_BUSY + 1][MOST_QUEUED + 2];
} Chances;

static void add_after_admitting(Chances *chances, int agents, int busy, int queued, double chance) {
    for (; busy < agents && queued > 0; queued--)
        busy++;
    chances->of[busy][queued] += chance;
}

typedef struct {
    double busy, queued;
} Means;

/* Euler's method on the forward equations of the chain. */
static Means pass_hour(Chances *now, int hour) {
    const int agents = (int)ROTA[hour];
    const double step = 60.0 / STEPS_AN_HOUR;
    Means means = {0, 0};
    for (int i = 0; i < STEPS_AN_HOUR; i++) {
        Chances next = {{{0}}};
        for (int busy = 0; busy <= MOST_BUSY; busy++) {
            for (int queued = 0; queued <= MOST_QUEUED; queued++) {
                const double chance = now->of[busy][queued];
                const double rings = chance * step * CALLS[hour] / 60;
                const double ends = chance * step * busy / TALK;
                const double hangs_up = chance * step * queued / PATIENCE;
                add_after_admitting(&next, agents, busy, queued, chance - rings - ends - hangs_up);
                add_after_admitting(&next, agents, busy, queued + 1, rings);
                if (busy > 0)
                    add_after_admitting(&next, agents, busy - 1, queued, ends);
                if (queued > 0)
                    add_after_admitting(&next, agents, busy, queued - 1, hangs_up);
                means.busy += chance * busy / STEPS_AN_HOUR;
                means.queued += chance * queued / STEPS_AN_HOUR;
            }
        }
        *now = next;
    }
    return means;
}

static void check_hour(const Study *study, const char *figure, int hour, double expected) {
    char path[64];
    snprintf(path, sizeof path, "%s@%d", figure, hour + 1);
    assert_figure(study, path, expected);
}

static void test_hourly_arrivals_and_a_rota_follow_their_markov_chain(void **state) {
    (void)state;
    Study s;
    study_source(&s,
                 "begin time in minutes; parameter CALLS ← [1.0], ROTA ← [1], TALK ← 1.0, "
                 "PATIENCE ← 1.0; store 0 S; integer TALKING; accumulate TALKING;"
                 "process SHIFTS; begin integer H; for H ← 1 step 1 until size(ROTA) do "
                 "begin S.capacity ← ROTA[H]; wait 60 end end;"
                 "process CALLER; begin "
                 "while true do begin wait interarrival(CALLS, 60); new transaction to M end;"
                 "M: enter S within exponential(PATIENCE) otherwise cancel; TALKING ← TALKING + 1;"
                 "wait exponential(TALK); TALKING ← TALKING - 1; leave S end end.");
    study_set_array(&s, "CALLS", CALLS, HOURS);
    study_set_array(&s, "ROTA", ROTA, HOURS);
    study_set(&s, "TALK", TALK);
    study_set(&s, "PATIENCE", PATIENCE);
    study_by_period(&s, 60);
    study_run(&s, 3000, 0, (int64_t)HOURS * 60);
    Chances chances = {{{1}}};
    for (int hour = 0; hour < HOURS; hour++) {
        const Means means = pass_hour(&chances, hour);
        check_hour(&s, "accumulated.TALKING.mean", hour, means.busy);
        check_hour(&s, "stores.S.mean_queue", hour, means.queued);
        check_hour(&s, "stores.S.timeouts", hour, means.queued * 60 / PATIENCE);
    }
    study_free(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_percentiles_of_mm1),
        cmocka_unit_test(test_shares_are_erlang_c),
        cmocka_unit_test(test_a_rota_gives_the_worked_answer),
        cmocka_unit_test(test_hourly_arrivals_and_a_rota_follow_their_markov_chain),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
