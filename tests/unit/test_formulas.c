/* Queues and the examples against what theory says of them. */
#include <math.h>

#include "harness/model.h"
#include "harness/study.h"
#include "harness/testing.h"
#include "harness/theory.h"

static void test_mm1(void **state) {
    (void)state;
    Study s;
    study_source(
        &s, "begin facility F; table (0 step 5000 until 5000) STAY; process P; begin integer T;"
            "L: wait exponential(1250); new transaction to M; go to L;"
            "M: T ← time; seize F; wait exponential(1000); release F; tabulate time - T in STAY "
            "end end.");
    study_run(&s, 20, 1000000, 200000000);
    assert_figure(&s, "facilities.F.utilization", 0.8);
    assert_figure(&s, "facilities.F.mean_queue", 3.2);
    assert_figure(&s, "facilities.F.mean_wait", 4000);
    assert_figure(&s, "tables.STAY.mean", 5000);
    assert_figure(&s, "tables.STAY.stddev", 5000);
    assert_figure(&s, "tables.STAY.above", 199000000.0 / 1250 * exp(-1));
    study_free(&s);
}

static void test_the_bank_is_mmc(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/bank.sol");
    study_run(&s, 20, 1000, 250000);
    const Queueing bank = {5, 1, 1 / 4.0, 0};
    assert_figure(&s, "stores.COUNTER.utilization", 0.8);
    assert_figure(&s, "stores.COUNTER.mean_queue", mean_queue_of(bank));
    assert_figure(&s, "figures.MEAN WAIT", mean_queue_of(bank) / bank.arrival);
    assert_figure(&s, "figures.WITHIN 5 MINUTES", share_served_within(bank, 5));
    study_free(&s);
}

/* Pre-emptive resume: class k stays S / (1 - above) + R / ((1 - above)(1 - above - own)), where the
 * loads are those of the classes above and its own, and R is their mean residual work. */
static void test_preemptive_priority(void **state) {
    (void)state;
    Study s;
    study_source(
        &s, "begin facility F; table (0 step 1 until 1) STAY[3]; process P; begin integer T, K;"
            "L: wait exponential(1250); new transaction to M; go to L;"
            "M: T ← time; K ← 1:3; seize F, 3 - K; wait 500 × K; release F; tabulate time - T in "
            "STAY[K] end end.");
    study_run(&s, 20, 1000000, 50000000);
    static const char *const figures[] = {"tables.STAY[1].mean", "tables.STAY[2].mean",
                                          "tables.STAY[3].mean"};
    double above = 0;
    double residual = 0;
    for (int k = 0; k < 3; k++) {
        const double service = 500.0 * (k + 1);
        const double own = service / 3750;
        residual += own * service / 2;
        assert_figure(&s, figures[k],
                      service / (1 - above) + residual / ((1 - above) * (1 - above - own)));
        above += own;
    }
    study_free(&s);
}

/* As in the memo, the second client comes 2 after the first, whose 5 it waits out. */
static void test_the_clerk_gives_the_worked_answer_and_md1(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/clerk.sol");
    study_set(&s, "CLIENTS", 20000);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    assert_figure(&s, "tables.QUEUED.mean", 0.5 * 5 / (2 * (1 - 0.5)));
    assert_figure(&s, "figures.NO WAIT", 0.5);
    assert_figure(&s, "sets.LOBBY.mean_stay", 2.5);
    assert_figure(&s, "sets.LOBBY.mean", 0.25);
    study_set(&s, "CLIENTS", 2);
    study_set(&s, "LEAST GAP", 2);
    study_set(&s, "RANDOM GAP", 0);
    study_run(&s, 2, 0, NO_TIME_LIMIT);
    assert_figure(&s, "tables.QUEUED.mean", 1.5);
    assert_figure(&s, "time", 12);
    study_free(&s);
}

/* The mean of max(0, X) for a normal X. */
static double positive_mean(double mean, double spread) {
    const double z = mean / spread;
    return mean * erfc(-z / sqrt(2)) / 2 + spread * exp(-z * z / 2) / 2.5066282746310002;
}

static void test_the_two_flows_load_their_resources_and_stop_on_their_condition(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/two-flows.sol");
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    assert_in_range(FIND(s.model.results.variables, "MADE[2]")->value.integer, 101, 104);
    assert_int_equal(s.model.results.ending, ENDING_STOP);
    study_set(&s, "POPULATION", 10000);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    assert_figure(&s, "facilities.A.utilization", positive_mean(5, 1.5) / 10);
    assert_figure(&s, "facilities.A1.utilization", positive_mean(6.5, 2.4) / 10);
    assert_figure(&s, "facilities.A1A.utilization", positive_mean(7, 2.5) / 10);
    assert_figure(&s, "facilities.B1.utilization", 2.0 / 10 + 2.0 / 7);
    study_free(&s);
}

static void test_the_call_centre_is_erlang_a(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/call-centre.sol");
    study_run(&s, 20, 3600, (int64_t)201 * 3600);
    const Queueing centre = {10, 1 / 18.0, 1 / 180.0, 1 / 120.0};
    const double queue = mean_queue_of(centre);
    assert_figure(&s, "stores.AGENTS.mean_queue", queue);
    assert_figure(&s, "stores.AGENTS.timeouts", queue / 120 * 200 * 3600);
    assert_figure(&s, "labels.CALLER.HANG UP", queue / 120 * 200 * 3600);
    assert_figure(&s, "figures.HUNG UP", queue / 120 * 18);
    assert_figure(&s, "figures.SERVICE LEVEL", share_served_within(centre, 20));
    study_free(&s);
}

static void test_the_machine_shop_is_the_repairman_model(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/machine-shop.sol");
    study_run(&s, 20, 0, (int64_t)100 * 1440);
    double weight = 1;
    double total = 0;
    double broken = 0;
    for (int n = 0; n <= 6; n++) {
        total += weight;
        broken += n * weight;
        weight *= (6 - n) / 120.0 * 30 / fmin(n + 1, 2);
    }
    assert_figure(&s, "accumulated.BROKEN.mean", broken / total);
    assert_figure(&s, "tables.PARTS.count", (6 - broken / total) * 100 * 1440 / 5);
    assert_figure(&s, "figures.PARTS AN HOUR", (6 - broken / total) * 60 / 5);
    assert_figure(&s, "figures.AVAILABILITY", 1 - broken / total / 6);
    study_free(&s);
}

static double mean_stay_of(double servers, double arrival, double work) {
    return work + mean_queue_of((Queueing){servers, arrival, 1 / work, 0}) / arrival;
}

/* Each station of such a network acts as an M/M/c queue (Kelly, 1975). */
static void test_the_job_shop_has_product_form(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/job-shop.sol");
    study_run(&s, 20, 100, 15000);
    const double stay[] = {mean_stay_of(3, 4, 0.6), mean_stay_of(2, 4 * (0.3 + 0.2), 0.7),
                           mean_stay_of(4, 4 * (0.5 + 0.2), 1.2),
                           mean_stay_of(1, 4 * (0.3 + 0.2), 0.35)};
    const double through[] = {stay[0] + stay[1] + stay[3], stay[2] + stay[0],
                              stay[0] + stay[1] + stay[2] + stay[3]};
    assert_figure(&s, "tables.THROUGH[1].mean", through[0]);
    assert_figure(&s, "tables.THROUGH[2].mean", through[1]);
    assert_figure(&s, "tables.THROUGH[3].mean", through[2]);
    assert_figure(&s, "figures.MEAN HOURS", 0.3 * through[0] + 0.5 * through[1] + 0.2 * through[2]);
    study_free(&s);
}

/* With level arrivals and exponential times, triage is M/M/2 and passes on a Poisson stream. Each
 * category then waits for a doctor as Cobham's formula says. */
static void test_the_emergency_department_has_priority_queues(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/emergency.sol");
    study_set(&s, "PHASES", 1);
    study_set_array(&s, "MEAN TREATMENT", (const double[]){30, 30, 30}, 3);
    study_run(&s, 20, 1440, (int64_t)500 * 1440);
    static const char *const figures[] = {"tables.TO DOCTOR[1].mean", "tables.TO DOCTOR[2].mean",
                                          "tables.TO DOCTOR[3].mean"};
    static const double loads_down_to[] = {0, 0.1 * 0.75, 0.5 * 0.75, 0.75};
    const double triage = mean_stay_of(2, 0.1, 6);
    for (int k = 0; k < 3; k++)
        assert_figure(&s, figures[k],
                      triage + erlang_c(4, 3) * 30 / 4 /
                                   ((1 - loads_down_to[k]) * (1 - loads_down_to[k + 1])));
    assert_figure(&s, "tables.STAY.mean", triage + mean_stay_of(4, 0.1, 30));
    assert_figure(&s, "figures.DOCTORS BUSY", 0.75);
    study_free(&s);
}

static void test_the_harbour_obeys_the_utilisation_law(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/harbour.sol");
    study_set(&s, "SHIPS", 10000);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    assert_figure(&s, "stores.TUGS.mean", 1.25 * 2 / 5);
    assert_figure(&s, "tables.IN PORT.count", 10000);
    study_set(&s, "QUAYS", 100);
    study_set(&s, "FLEET", 100);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    assert_figure(&s, "figures.HOURS IN PORT", 2 + (8 + 10 + 18) / 3.0);
    assert_figure(&s, "stores.BERTHS.mean", 14 / 5.0);
    study_free(&s);
}

/* Stock and orders together are uniform from 13 to 32, and the demand of a lead time is Poisson. */
static void test_the_inventory_is_the_reorder_point_model(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/inventory.sol");
    study_run(&s, 20, 20, 12020);
    double short_share = 0;
    double at_most = 0;
    for (int k = 0; k < 32; k++) {
        at_most += poisson_probability(k, 12);
        short_share += k >= 12 ? (1 - at_most) / 20 : 0;
    }
    assert_figure(&s, "figures.NET STOCK", 22.5 - 12);
    assert_figure(&s, "labels.CUSTOMERS.SHORTAGE", short_share * 12000 * 6);
    assert_figure(&s, "figures.FILL RATE", 1 - short_share);
    study_free(&s);
}

static void test_the_shuttle_carries_a_capped_poisson_load(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/shuttle.sol");
    study_set(&s, "TRIPS", 3000);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    double load = 8;
    double on_time = 0;
    for (int k = 0; k < 8; k++) {
        const double probability = poisson_probability(k, 10 / 1.5);
        load -= (8 - k) * probability;
        on_time += probability;
    }
    assert_figure(&s, "figures.SEATS TAKEN", load / 8);
    assert_figure(&s, "labels.SHUTTLE.ON TIME", 3000 * on_time);
    study_free(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_mm1),
        cmocka_unit_test(test_the_bank_is_mmc),
        cmocka_unit_test(test_preemptive_priority),
        cmocka_unit_test(test_the_clerk_gives_the_worked_answer_and_md1),
        cmocka_unit_test(test_the_two_flows_load_their_resources_and_stop_on_their_condition),
        cmocka_unit_test(test_the_call_centre_is_erlang_a),
        cmocka_unit_test(test_the_machine_shop_is_the_repairman_model),
        cmocka_unit_test(test_the_job_shop_has_product_form),
        cmocka_unit_test(test_the_emergency_department_has_priority_queues),
        cmocka_unit_test(test_the_harbour_obeys_the_utilisation_law),
        cmocka_unit_test(test_the_inventory_is_the_reorder_point_model),
        cmocka_unit_test(test_the_shuttle_carries_a_capped_poisson_load),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
