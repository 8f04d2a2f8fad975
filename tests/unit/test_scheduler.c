/* The VM against a naive scheduler, on generated models. SOL_PROPERTY_RUNS sets the count. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "harness/both_ways.h"
#include "harness/naive.h"
#include "harness/testing.h"
#include "sol/stats/figures.h"

static void start(Model *model, const Script *script, bool asks, Buffer *source) {
    source->length = 0;
    script_print(script, asks, source);
    model_compile(model, buffer_text(source));
    model->options.until = HORIZON * ticks_per_unit(model->program.time_unit);
    model->options.warmup = script->warmup * ticks_per_unit(model->program.time_unit);
    model->options.wakes_all = script->wakes_all;
    model->options.continues_after_errors = true;
}

static void check_queue(const QueueResult *queue, int64_t grants, const Usage *usage, double span,
                        double tolerance) {
    assert_int_equal(grants, usage->grants);
    assert_int_equal(queue->timeouts, usage->timeouts);
    assert_int_equal(queue->max_queue, usage->max_queue);
    assert_near(queue->mean_queue, (double)usage->queueing / span, 0);
    if (grants > 0)
        assert_near(queue->mean_wait, (double)usage->waited / (double)grants, tolerance);
    else
        assert_true(isnan(queue->mean_wait));
}

static void check_statistics(const Results *results, const NaiveRun *naive, double span,
                             int most_capacity) {
    /* Going from ticks to a unit is one more division. */
    const double tolerance = results->time_unit == TIME_UNIT_NONE ? 0 : 1e-13;
    assert_int_equal(results->moves, naive->moves);
    assert_int_equal(results->errors, naive->errors);
    for (int i = 0; i < FACILITIES; i++) {
        const FacilityResult *facility = &results->facilities.items[i];
        assert_near(facility->utilization, (double)naive->usage[i].use / span, 0);
        assert_true(facility->utilization >= 0 && facility->utilization <= 1);
        assert_int_equal(facility->interrupts, naive->usage[i].interrupts);
        check_queue(&facility->queue, facility->seizes, &naive->usage[i], span, tolerance);
    }
    /* The naive store counts every unit in and out, so agreeing with it conserves them. */
    const StoreResult *store = results->stores.items;
    assert_near(store->mean, (double)naive->usage[THE_STORE].use / span, 0);
    assert_true(store->mean <= (double)store->max && store->max <= most_capacity);
    if (naive->usage[THE_STORE].available > 0)
        assert_near(store->utilization,
                    (double)naive->usage[THE_STORE].use / (double)naive->usage[THE_STORE].available,
                    1e-15);
    check_queue(&store->queue, store->enters, &naive->usage[THE_STORE], span, tolerance);
}

/* The lines of three numbers end with the clock. */
static void check_clock_never_goes_back(const char *output) {
    long latest = 0;
    for (char *cursor = (char *)output; *cursor != '\0'; cursor++) {
        long numbers[3] = {0};
        int count = 0;
        while (*cursor != '\n' && count < 3)
            numbers[count++] = strtol(cursor, &cursor, 10);
        assert_true(count < 3 || numbers[2] >= latest);
        latest = count == 3 ? numbers[2] : latest;
    }
}

static void test_agrees_with_the_naive_scheduler(void **state) {
    (void)state;
    Buffer source = {0};
    Usage seen = {0};
    for (uint64_t seed = 1; seed <= property_runs(); seed++) {
        Script script;
        Model model;
        script_generate(&script, seed);
        start(&model, &script, false, &source);
        check_both_ways(&model, buffer_text(&source));
        model_run(&model);
        NaiveRun naive = naive_run(&script);
        if (strcmp(buffer_text(&model.output), buffer_text(&naive.output)) != 0) {
            fprintf(stderr, "%s\nVM:\n%s\nnaive:\n%s", buffer_text(&source), model.output.bytes,
                    naive.output.bytes);
            fail_msg("the order of moves differs for seed %llu", (unsigned long long)seed);
        }
        check_statistics(&model.results, &naive, HORIZON - script.warmup,
                         CAPACITY + script.has_rota);
        check_clock_never_goes_back(model.output.bytes);
        seen.interrupts += naive.usage[0].interrupts;
        seen.timeouts += naive.usage[0].timeouts;
        buffer_free(&naive.output);
        model_free(&model);
    }
    buffer_free(&source);
    assert_true((uint64_t)seen.interrupts > property_runs() / 4 &&
                (uint64_t)seen.timeouts > property_runs() / 4);
}

static void drop_excerpt(const Results *results, Excerpt excerpt, Buffer *out) {
    assert_true(results->facilities.count + results->stores.count > 0 &&
                excerpt <= EXCERPT_REPORT && out);
}

static void test_looking_changes_nothing(void **state) {
    (void)state;
    Buffer source = {0};
    for (uint64_t seed = 1; seed <= property_runs() / 4; seed++) {
        Script script;
        Model plain;
        Model watched;
        Value figures[2][128] = {{{0}}};
        script_generate(&script, seed);
        start(&plain, &script, false, &source);
        start(&watched, &script, true, &source);
        watched.options.format_excerpt = drop_excerpt;
        watched.options.traces = seed % 2 == 0;
        watched.options.collects_timelines = true;
        watched.options.log = seed % 3 == 0 ? sink_to_buffer(&watched.diagnostics) : (Sink){0};
        assert_int_equal(model_run(&plain), model_run(&watched));
        assert_string_equal(buffer_text(&plain.output), buffer_text(&watched.output));
        FigureList list = figure_list_of(&plain.results);
        assert_true(list.values.count <= COUNT_OF(figures[0]));
        figure_list_free(&list);
        figures_pack(&plain.results, figures[0]);
        figures_pack(&watched.results, figures[1]);
        assert_memory_equal(figures[0], figures[1], sizeof figures[0]);
        model_free(&plain);
        model_free(&watched);
    }
    buffer_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_agrees_with_the_naive_scheduler),
                                       cmocka_unit_test(test_looking_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
