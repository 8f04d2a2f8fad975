/* The recipes, as docs/idioms.md prints them, and the two examples that combine their forms,
 * against theory or a worked answer. */
#include <math.h>
#include <string.h>

#include "harness/study.h"
#include "harness/testing.h"
#include "harness/theory.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"

enum { DAY = 1440 };

static char *find_text(char *from, const char *text) {
    assert_contains(from, text);
    return strstr(from, text);
}

static void study_recipe(Study *study, const char *heading) {
    static const char opening[] = "```sol\n";
    Buffer page = {0};
    Buffer problem = {0};
    assert_int_equal(file_read("docs/idioms.md", MAX_SOURCE_BYTES, &page, &problem), STATUS_DONE);
    buffer_text(&page);
    char *source = find_text(find_text(page.bytes, heading), opening) + strlen(opening);
    *find_text(source, "```") = '\0';
    study_source(study, source);
    buffer_free(&page);
}

enum { LONGEST_LINE = 20 };

/* The chance of each pair of lengths, of two lines that each arrival joins the shorter of. */
typedef struct {
    double of[LONGEST_LINE + 1][LONGEST_LINE + 1];
} Lines;

static Lines settle_lines(double arrival, double service) {
    const double events = arrival + 2 * service;
    Lines now = {{{1}}};
    for (int event = 0; event < 2000; event++) {
        Lines next = {{{0}}};
        for (int a = 0; a < LONGEST_LINE; a++) {
            for (int b = 0; b < LONGEST_LINE; b++) {
                next.of[a + (a <= b)][b + (a > b)] += now.of[a][b] * arrival / events;
                next.of[a - (a > 0)][b] += now.of[a][b] * service / events;
                next.of[a][b - (b > 0)] += now.of[a][b] * service / events;
            }
        }
        now = next;
    }
    return now;
}

static void test_the_shortest_queue(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### The shortest queue");
    study_run(&s, 20, DAY, (int64_t)60 * DAY);
    const Lines lines = settle_lines(1 / 2.0, 1 / 2.5);
    double people = 0;
    double first_busy = 0;
    for (int a = 0; a < LONGEST_LINE; a++) {
        for (int b = 0; b < LONGEST_LINE; b++) {
            people += lines.of[a][b] * (a + b);
            first_busy += lines.of[a][b] * (a > 0);
        }
    }
    assert_figure(&s, "figures.MEAN STAY", people * 2);
    assert_figure(&s, "facilities.TILL[1].utilization", first_busy);
    assert_figure(&s, "facilities.TILL[2].utilization", 2.5 / 2 - first_busy);
    study_free(&s);
}

/* While nobody queues, a dock carries what those before it would lose, less what it would lose. */
static void test_the_first_free_server(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### The first free of several servers");
    study_run(&s, 20, DAY, (int64_t)500 * DAY);
    static const char *const figures[] = {"facilities.DOCK[1].utilization",
                                          "facilities.DOCK[2].utilization",
                                          "figures.LAST DOCK BUSY"};
    const double queueing = erlang_c(3, 2) * 2 / 3;
    for (int k = 0; k < 3; k++)
        assert_figure(&s, figures[k],
                      queueing + (1 - queueing) * 2 * (erlang_b(k, 2) - erlang_b(k + 1, 2)));
    assert_figure(&s, "figures.MEAN WAIT", erlang_c(3, 2) * 20 / (3 - 2));
    study_free(&s);
}

static void test_several_resources_at_once(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### Several resources at once");
    study_run(&s, 2, 0, NO_TIME_LIMIT);
    assert_worked(&s, "time", 15);
    assert_worked(&s, "figures.MEAN WAIT", (0 + 9 + 0) / 3.0);
    assert_worked(&s, "figures.CRANE BUSY", (5 + 4) / 15.0);
    assert_worked(&s, "stores.WORKERS.mean", (2 * 10 + 2 * 5 + 4) / 15.0);
    study_free(&s);
}

/* A try lasts out with the chance exp(-10/40), and tries fail once in 40 minutes of work. */
static void test_restart_after_a_breakdown(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### Restart after a breakdown");
    study_run(&s, 20, 0, (int64_t)300 * DAY);
    const double tries = exp(10 / 40.0);
    assert_figure(&s, "figures.TRIES PER JOB", tries);
    assert_figure(&s, "facilities.MACHINE.seizes", 300 * DAY / 30.0);
    assert_figure(&s, "facilities.MACHINE.utilization", (tries - 1) * 40 / 30);
    assert_figure(&s, "facilities.MACHINE.downtime", 5 / 45.0);
    study_free(&s);
}

/* The jobs present are those of an M/M/1 queue whose server fails at any time. */
static void test_down_time_apart_from_work(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### Down time apart from work");
    study_run(&s, 20, DAY, (int64_t)400 * DAY);
    assert_figure(&s, "figures.DOWN", 0.1);
    assert_figure(&s, "figures.WORKING", 0.5);
    assert_figure(&s, "figures.IDLE", 0.4);
    const double arrival = 1 / 10.0;
    const double service = 1 / 5.0;
    const double failure = 1 / 90.0;
    const double repair = 1 / 10.0;
    const double change = failure + repair;
    const double present = arrival * (change * change + service * failure) /
                           (change * (repair * service - arrival * change));
    /* A job holds the machine while it works, and through the repairs that start meanwhile. */
    const double taken = 0.5 * (1 + failure / repair);
    assert_figure(&s, "figures.MEAN WAIT", (present - taken) / arrival);
    study_free(&s);
}

/* The jobs end on Monday at 17:00, on Tuesday at 14:00, and on the second Monday at 10:00. */
static void test_working_hours(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### Working hours");
    study_run(&s, 2, 0, NO_TIME_LIMIT);
    assert_worked(&s, "time", 7 * 24 + 10);
    assert_worked(&s, "tables.LEAD TIME.mean", (8 + 28 + 67) / 3.0);
    assert_worked(&s, "figures.MEAN WAIT", (0 + 22 + 0) / 3.0);
    assert_worked(&s, "figures.CREW BUSY", (7 + 5 + 4) / 42.0);
    study_free(&s);
}

/* The chance that a busy period of M/M/1 is over by `limit`. It serves n customers if n - 1 arrive
 * during their work, and then with a chance of 1/n. */
static double busy_period_within(double arrival, double service, double limit) {
    enum { STEPS = 10000, MOST_SERVED = 40 };
    double chance = 0;
    for (int step = 0; step < STEPS; step++) {
        const double t = (step + 0.5) * limit / STEPS;
        for (int n = 1; n <= MOST_SERVED; n++)
            chance += poisson_probability(n - 1, arrival * t) / n * service *
                      poisson_probability(n - 1, service * t) * limit / STEPS;
    }
    return chance;
}

/* The half who find the clerk busy wait for one busy period. */
static void test_last_in_first_out(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### Last in, first out");
    study_collect(&s, "wait_within_5");
    study_collect(&s, "wait_within_30");
    study_run(&s, 20, DAY, (int64_t)500 * DAY);
    assert_figure(&s, "figures.MEAN WAIT", 5);
    assert_figure(&s, "facilities.CLERK.wait_within_5",
                  0.5 + 0.5 * busy_period_within(0.1, 0.2, 5));
    assert_figure(&s, "facilities.CLERK.wait_within_30",
                  0.5 + 0.5 * busy_period_within(0.1, 0.2, 30));
    study_free(&s);
}

/* Pollaczek and Khinchine's formula. */
static double mean_wait_of_mg1(double gap, double mean, double mean_square) {
    return mean_square / (2 * (gap - mean));
}

static void test_sampling_from_observed_data(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### Sampling from observed data");
    study_run(&s, 20, DAY, (int64_t)200 * DAY);
    assert_figure(&s, "figures.BY OBSERVATIONS",
                  mean_wait_of_mg1(8, 4, (2.25 + 4 + 4 + 12.25 + 121) / 5));
    assert_figure(&s, "figures.BY HISTOGRAM",
                  mean_wait_of_mg1(8, 0.5 * 1 + 0.4 * 3.5 + 0.1 * 10,
                                   (0.5 * 4 + 0.4 * (4 + 10 + 25) + 0.1 * (25 + 75 + 225)) / 3));
    study_free(&s);
}

/* Orders and shifts both have 40 hours a week, so each of two booths gets a job in 1.8 hours. */
static double busy_share_of_booths(double changes_per_job) {
    return (1.2 + 0.5 * changes_per_job) / 1.8;
}

static void test_the_factory_obeys_the_utilisation_law(void **state) {
    (void)state;
    enum { WEEK = 7 * 24, SAME_COLOUR = 2 };
    Study s;
    study_file(&s, "examples/factory.sol");
    study_run(&s, 20, (int64_t)10 * WEEK, (int64_t)510 * WEEK);
    /* Due dates say nothing of colours, so a job's colour is independent of the one before it. */
    const double changes = 1 - (0.5 * 0.5 + 0.3 * 0.3 + 0.2 * 0.2);
    assert_figure(&s, "facilities.BOOTH.seizes", 500 * 40 / 0.9);
    assert_figure(&s, "figures.CHANGES PER JOB", changes);
    assert_figure(&s, "figures.BUSY SHARE", busy_share_of_booths(changes));
    assert_figure(&s, "figures.DOWN SHARE", 2 / (38.0 + 2));
    /* Little's law, by the clock. */
    const double queue = study_summary(&s, "facilities.BOOTH.mean_wait").mean * 40 / 0.9 / WEEK;
    assert_near(study_summary(&s, "facilities.BOOTH.mean_queue").mean, queue, 0.01 * queue);

    study_set(&s, "RULE", SAME_COLOUR);
    study_run(&s, 20, (int64_t)10 * WEEK, (int64_t)510 * WEEK);
    const double fewer = study_summary(&s, "figures.CHANGES PER JOB").mean;
    assert_true(fewer < changes - 0.1);
    assert_figure(&s, "figures.BUSY SHARE", busy_share_of_booths(fewer));
    study_free(&s);
}

static void study_skills(Study *study, int trained) {
    study_file(study, "examples/skills.sol");
    study_set(study, "TRAINED", trained);
    study_run(study, 20, 3600, (int64_t)201 * 3600);
}

/* Gives the share that hangs up. */
static double check_skills_against_erlang_a(int trained, Queueing centre) {
    Study s;
    study_skills(&s, trained);
    const double hung_up = mean_queue_of(centre) * centre.abandonment / centre.arrival;
    assert_figure(&s, "figures.HUNG UP", hung_up);
    assert_figure(&s, "figures.SERVICE LEVEL", share_served_within(centre, 20));
    study_free(&s);
    return hung_up;
}

static void test_skills_lie_between_two_centres_and_one(void **state) {
    (void)state;
    const double apart =
        check_skills_against_erlang_a(0, (Queueing){5, 1 / 45.0, 1 / 180.0, 1 / 120.0});
    const double pooled =
        check_skills_against_erlang_a(5, (Queueing){10, 1 / 22.5, 1 / 180.0, 1 / 120.0});
    Study s;
    study_skills(&s, 1);
    const double hung_up = study_summary(&s, "figures.HUNG UP").mean;
    assert_true(pooled < hung_up && hung_up < apart);
    /* Each waiter hangs up at one rate, and the agents carry all the other calls. */
    assert_figure(&s, "stores.TEAM.mean_queue", hung_up / 22.5 * 120);
    assert_figure(&s, "figures.AGENTS BUSY", (1 - hung_up) / 22.5 * 180 / 10);
    study_free(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_shortest_queue),
        cmocka_unit_test(test_the_first_free_server),
        cmocka_unit_test(test_several_resources_at_once),
        cmocka_unit_test(test_restart_after_a_breakdown),
        cmocka_unit_test(test_down_time_apart_from_work),
        cmocka_unit_test(test_working_hours),
        cmocka_unit_test(test_last_in_first_out),
        cmocka_unit_test(test_sampling_from_observed_data),
        cmocka_unit_test(test_the_factory_obeys_the_utilisation_law),
        cmocka_unit_test(test_skills_lie_between_two_centres_and_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
