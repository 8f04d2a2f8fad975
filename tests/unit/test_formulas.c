/* Queues and the examples against what theory says of them. */
#include <math.h>

#include "harness/model.h"
#include "harness/study.h"
#include "harness/testing.h"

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

typedef struct {
    double servers, arrival, service, abandonment; /* the last three are rates */
} Queueing;

/* The mean queue of the birth-and-death chain. */
static double mean_queue_of(Queueing q) {
    double weight = 1;
    double total = 0;
    double queued = 0;
    for (int n = 0; n < 2000; n++) {
        total += weight;
        queued += weight * fmax(n - q.servers, 0);
        weight *= q.arrival /
                  (fmin(n + 1, q.servers) * q.service + fmax(n + 1 - q.servers, 0) * q.abandonment);
    }
    return queued / total;
}

static void test_the_bank_is_mmc(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/bank.sol");
    study_set(&s, "MEAN GAP", 6000);
    study_set(&s, "MEAN SERVICE", 24000);
    study_run(&s, 20, 5000000, 1500000000);
    const double queue = mean_queue_of((Queueing){5, 1 / 6000.0, 1 / 24000.0, 0});
    assert_figure(&s, "stores.COUNTER.utilization", 0.8);
    assert_figure(&s, "stores.COUNTER.mean_queue", queue);
    assert_figure(&s, "stores.COUNTER.mean_wait", queue * 6000);
    assert_figure(&s, "tables.WAITED.mean", queue * 6000);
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
    assert_figure(&s, "tables.QUEUED.mean", 0.5 * 500 / (2 * (1 - 0.5)));
    assert_figure(&s, "sets.LOBBY.mean_stay", 250);
    assert_figure(&s, "sets.LOBBY.mean", 0.25);
    study_set(&s, "CLIENTS", 2);
    study_set(&s, "SERVICE", 5);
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
    study_set(&s, "HOURS", 201);
    study_run(&s, 20, 36000, NO_TIME_LIMIT);
    const double queue = mean_queue_of((Queueing){10, 1 / 180.0, 1 / 1800.0, 1 / 1200.0});
    assert_figure(&s, "stores.AGENTS.mean_queue", queue);
    assert_figure(&s, "stores.AGENTS.timeouts", queue / 1200 * 200 * 36000);
    assert_figure(&s, "labels.CALLER.HANG UP", queue / 1200 * 200 * 36000);
    study_free(&s);
}

static void test_the_machine_shop_is_the_repairman_model(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/machine-shop.sol");
    study_set(&s, "DAYS", 100);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    double weight = 1;
    double total = 0;
    double broken = 0;
    for (int n = 0; n <= 6; n++) {
        total += weight;
        broken += n * weight;
        weight *= (6 - n) / 7200.0 * 1800 / fmin(n + 1, 2);
    }
    assert_figure(&s, "accumulated.BROKEN.mean", broken / total);
    assert_figure(&s, "variables.PARTS", (6 - broken / total) * 100 * 86400 / 300);
    study_free(&s);
}

/* Each station of such a network acts as an M/M/1 queue (Kelly, 1975). */
static void test_the_job_shop_has_product_form(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/job-shop.sol");
    study_set(&s, "JOBS", 30000);
    study_run(&s, 20, 100000, NO_TIME_LIMIT);
    const double stay[] = {360 / (1 - 3 * 360 / 1800.0), 450 / (1 - 2 * 450 / 1800.0),
                           630 / (1 - 2 * 630 / 1800.0), 540 / (1 - 2 * 540 / 1800.0)};
    assert_figure(&s, "tables.THROUGH[1].mean", stay[0] + stay[1] + stay[3]);
    assert_figure(&s, "tables.THROUGH[2].mean", stay[2] + stay[0]);
    assert_figure(&s, "tables.THROUGH[3].mean", stay[0] + stay[1] + stay[2] + stay[3]);
    study_free(&s);
}

static void test_the_harbour_obeys_the_utilisation_law(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/harbour.sol");
    study_set(&s, "SHIPS", 10000);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    assert_figure(&s, "stores.TUGS.mean", 1.25 * 2 * 60 / 300);
    assert_figure(&s, "tables.IN PORT.count", 10000);
    study_set(&s, "QUAYS", 100);
    study_set(&s, "FLEET", 100);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    assert_figure(&s, "tables.IN PORT.mean", 2 * 60 + (480 + 600 + 1080) / 3.0);
    assert_figure(&s, "stores.BERTHS.mean", 840 / 300.0);
    study_free(&s);
}

/* Stock and orders together are uniform from 13 to 32, and the demand of a lead time is Poisson. */
static void test_the_inventory_is_the_reorder_point_model(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/inventory.sol");
    study_set(&s, "DAYS", 12020);
    study_run(&s, 20, (int64_t)20 * 1440, NO_TIME_LIMIT);
    double short_share = 0;
    double at_most = 0;
    for (int k = 0; k < 32; k++) {
        at_most += exp(k * log(12) - 12 - lgamma(k + 1));
        short_share += k >= 12 ? (1 - at_most) / 20 : 0;
    }
    assert_figure(&s, "accumulated.STOCK.mean", 22.5 - 12);
    assert_figure(&s, "labels.CUSTOMERS.SHORTAGE", short_share * 12000 * 6);
    study_free(&s);
}

static void test_the_shuttle_carries_a_capped_poisson_load(void **state) {
    (void)state;
    Study s;
    study_file(&s, "examples/shuttle.sol");
    study_set(&s, "LONGEST STAND", 60000);
    study_set(&s, "MEAN GAP", 9000);
    study_set(&s, "TRIPS", 3000);
    study_run(&s, 20, 0, NO_TIME_LIMIT);
    double load = 8;
    double on_time = 0;
    for (int k = 0; k < 8; k++) {
        const double probability = exp(k * log(20 / 3.0) - 20 / 3.0 - lgamma(k + 1));
        load -= (8 - k) * probability;
        on_time += probability;
    }
    assert_figure(&s, "tables.LOAD.mean", load);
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
        cmocka_unit_test(test_the_harbour_obeys_the_utilisation_law),
        cmocka_unit_test(test_the_inventory_is_the_reorder_point_model),
        cmocka_unit_test(test_the_shuttle_carries_a_capped_poisson_load),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
