/* The VM against a naive scheduler, on generated models. SOL_PROPERTY_RUNS sets the count. */
#include <math.h>
#include <stdio.h>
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

/* One run, as the VM and the naive scheduler made it. */
typedef struct {
    const Script *script;
    const Results *results;
    const NaiveRun *naive;
    const char *source;
    const char *name; /* of the resource in hand */
} Comparison;

/* A ratio with nothing to divide by is undefined. */
static void check_ratio(const Comparison *c, const char *key, double value, int64_t sum,
                        int64_t divisor, double tolerance) {
    const double expected = divisor > 0 ? (double)sum / (double)divisor : NAN;
    if (divisor > 0 ? fabs(value - expected) <= tolerance : isnan(value))
        return;
    fprintf(stderr, "%s\nwarm-up %d, wakes all %d\n", c->source, c->script->warmup,
            c->script->wakes_all);
    fail_msg("%s.%s is %.17g, and not %.17g", c->name, key, value, expected);
}

static void check_count(const Comparison *c, const char *key, int64_t value, int64_t expected) {
    check_ratio(c, key, (double)value, expected, 1, 0);
}

static void check_queue(const Comparison *c, const QueueResult *queue, int64_t grants,
                        const Usage *usage) {
    /* Going from ticks to a unit is one more division. */
    const double tolerance = c->results->time_unit == TIME_UNIT_NONE ? 0 : 1e-13;
    check_count(c, "grants", grants, usage->grants);
    check_count(c, "timeouts", queue->timeouts, usage->timeouts);
    check_count(c, "max_queue", queue->max_queue, usage->max_queue);
    check_ratio(c, "mean_queue", queue->mean_queue, usage->queueing, HORIZON - c->script->warmup,
                0);
    check_ratio(c, "mean_wait", queue->mean_wait, usage->waited, usage->grants, tolerance);
}

static void check_downtime(const Comparison *c, Subject subject, ptrdiff_t item, int queue) {
    const Usage *usage = &c->naive->usage[queue];
    int reported = 0;
    for (size_t i = 0; i < c->results->further.count; i++) {
        const FurtherFigure *figure = &c->results->further.items[i];
        if (figure->subject == subject && figure->item == (size_t)item &&
            strcmp(figure->key, "downtime") == 0) {
            check_ratio(c, "downtime", figure->value.real, usage->down, usage->open, 1e-15);
            reported++;
        }
    }
    check_count(c, "downtime, times reported,", reported,
                script_has(c->script, DO_SUSPEND, family_of(queue)));
}

static void check_facility(const Comparison *c, int queue) {
    const Usage *usage = &c->naive->usage[queue];
    const FacilityResult *facility = FIND(c->results->facilities, c->name);
    check_ratio(c, "utilization", facility->utilization, usage->work, usage->available, 0);
    check_count(c, "interrupts", facility->interrupts, usage->interrupts);
    check_queue(c, &facility->queue, facility->seizes, usage);
    check_downtime(c, SUBJECT_FACILITY, facility - c->results->facilities.items, queue);
}

/* The naive store counts every unit in and out, so agreeing with it conserves them. */
static void check_store(const Comparison *c, int queue) {
    const Usage *usage = &c->naive->usage[queue];
    const StoreResult *store = FIND(c->results->stores, c->name);
    check_ratio(c, "mean", store->mean, usage->held, HORIZON - c->script->warmup, 0);
    check_count(c, "max", store->max, usage->max_held);
    if (usage->available > 0)
        check_ratio(c, "utilization", store->utilization, usage->work, usage->available, 1e-15);
    check_queue(c, &store->queue, store->enters, usage);
    check_downtime(c, SUBJECT_STORE, store - c->results->stores.items, queue);
}

static void check_statistics(Comparison c) {
    char name[16] = "the run";
    size_t checked = 0;
    c.name = name;
    check_count(&c, "moves", c.results->moves, c.naive->moves);
    check_count(&c, "errors", c.results->errors, c.naive->errors);
    for (int queue = 0; queue < QUEUES; queue++) {
        const Family family = family_of(queue);
        const bool is_array = queue >= RESOURCES;
        if (is_array ? !script_has_any(c.script, family)
                     : queue % ELEMENTS >= c.script->sizes[family])
            continue;
        if (is_array || family == THE_STORE)
            snprintf(name, sizeof name, "%c", family_letter(family));
        else
            snprintf(name, sizeof name, "%c[%d]", family_letter(family), 1 + queue % ELEMENTS);
        if (family == THE_FACILITIES)
            check_facility(&c, queue);
        else
            check_store(&c, queue);
        checked++;
    }
    assert_int_equal(c.results->facilities.count + c.results->stores.count, checked);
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
        check_statistics((Comparison){.script = &script,
                                      .results = &model.results,
                                      .naive = &naive,
                                      .source = buffer_text(&source)});
        check_clock_never_goes_back(model.output.bytes);
        buffer_free(&naive.output);
        model_free(&model);
    }
    buffer_free(&source);
}

#define SIGHT_NAME(name) #name,

/* Among the models of a run of the default length, however many this run has. */
static void test_every_rule_comes_into_play(void **state) {
    (void)state;
    enum { MODELS = 3000, OFTEN = 10 };
    static const char *const names[] = {SIGHTS(SIGHT_NAME)};
    int models[SIGHT_COUNT] = {0};
    for (uint64_t seed = 1; seed <= MODELS; seed++) {
        Script script;
        script_generate(&script, seed);
        NaiveRun naive = naive_run(&script);
        for (int sight = 0; sight < SIGHT_COUNT; sight++)
            models[sight] += naive.saw[sight];
        buffer_free(&naive.output);
    }
    assert_true(models[SAW_INTERRUPT] > MODELS / 4 && models[SAW_TIMEOUT] > MODELS / 4);
    for (int sight = 0; sight < SIGHT_COUNT; sight++)
        if (models[sight] < OFTEN)
            fail_msg("%s in only %d models", names[sight], models[sight]);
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
        Value figures[2][256] = {{{0}}};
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
                                       cmocka_unit_test(test_every_rule_comes_into_play),
                                       cmocka_unit_test(test_looking_changes_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
