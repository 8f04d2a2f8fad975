/* The recipes, as docs/idioms.md prints them, against theory or a worked answer. */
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
    assert_figure(&s, "facilities.SPINDLE.utilization", 5 / 45.0 + (tries - 1) * 40 / 30);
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
    /* The machine is free of jobs while idle, and while down until a job comes. */
    const double taken = 1 - 0.4 * (1 + failure / (repair + arrival));
    assert_figure(&s, "figures.MEAN WAIT", (present - taken) / arrival);
    study_free(&s);
}

/* The mean square of the wait is that of first in, first out, 100, over the idle share. */
static void test_last_in_first_out(void **state) {
    (void)state;
    Study s;
    study_recipe(&s, "### Last in, first out");
    study_run(&s, 20, DAY, (int64_t)500 * DAY);
    assert_figure(&s, "figures.MEAN WAIT", 5);
    assert_figure(&s, "tables.WAITED.stddev", sqrt(100 / 0.5 - 5 * 5));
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_shortest_queue),
        cmocka_unit_test(test_the_first_free_server),
        cmocka_unit_test(test_several_resources_at_once),
        cmocka_unit_test(test_restart_after_a_breakdown),
        cmocka_unit_test(test_down_time_apart_from_work),
        cmocka_unit_test(test_last_in_first_out),
        cmocka_unit_test(test_sampling_from_observed_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
