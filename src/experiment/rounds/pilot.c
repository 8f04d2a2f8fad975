#include "sol/experiment/rounds/pilot.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/experiment/rounds/crew.h"

enum { MOST_PERIODS = 250, MOST_CHARTS = 6 };

/* The means of a period. Counts, maxima and percentiles depend on how long it is. */
static const char *const LEVELS[] = {"mean_queue@*", "mean_wait@*", "utilization@*", "mean@*"};

typedef struct {
    Pilot *pilot;
    const Plan *original;
    Plan plan;
    Design design;
    Crew crew;
    size_t periods;
    int64_t earliest_end;
    size_t cuts[MOST_CHARTS]; /* of the pilot's charts */
} Pass;

/* Whole cycles, or 1, 2 or 5 times a power of ten of the model's unit, so that the warm-up is a
 * round number. */
static int64_t period_for(int64_t horizon, const Provenance *times) {
    const int64_t least = (horizon - 1) / MOST_PERIODS + 1;
    if (times->cycle > 0)
        return ((least - 1) / times->cycle + 1) * times->cycle;
    int64_t power = ticks_per_unit(times->time_unit);
    while (power / 2 >= least && power % 10 == 0)
        power /= 10;
    while (power <= (least - 1) / 5)
        power *= 10;
    return power >= least ? power : 2 * power >= least ? 2 * power : 5 * power;
}

static bool poll_pilot(void *context) {
    const Pass *pass = context;
    return pass->pilot->poll(pass->pilot->watcher);
}

static void add_chart(Pass *pass, const char *name, size_t scenario, const Curve *curve,
                      size_t cut) {
    Charts *charts = &pass->pilot->charts;
    size_t place = charts->count;
    while (place > 0 && pass->cuts[place - 1] < cut)
        place--;
    if (place == MOST_CHARTS)
        return;
    Buffer title = {0};
    buffer_printf(&title, "%s%s", name, pass->plan.scenario_count > 1 ? " for " : "");
    if (pass->plan.scenario_count > 1)
        plan_add_scenario_label(&pass->plan, scenario, &title);
    Chart chart = {.title = arena_copy_text(pass->pilot->storage, title.bytes, title.length)};
    const double period =
        time_from_ticks(pass->plan.provenance.time_unit, pass->plan.provenance.period);
    for (size_t i = 0; i < curve->periods; i++)
        ARRAY_PUSH(chart.samples,
                   ((Sample){.x = ((double)i + 0.5) * period, .y = summary_of(&curve->points[i])}));
    if (charts->count == MOST_CHARTS)
        free(charts->items[--charts->count].samples.items);
    ARRAY_PUSH(*charts, chart);
    for (size_t i = charts->count - 1; i > place; i--) {
        charts->items[i] = charts->items[i - 1];
        pass->cuts[i] = pass->cuts[i - 1];
    }
    charts->items[place] = chart;
    pass->cuts[place] = cut;
    buffer_free(&title);
}

static bool ever_varies(const Curve *curve) {
    Tally all = {0};
    for (size_t i = 0; i < curve->periods; i++)
        if (curve->points[i].count > 0) {
            tally_add(&all, curve->points[i].min);
            tally_add(&all, curve->points[i].max);
        }
    return all.count > 0 && !are_all_equal(&all);
}

/* If --figures names only figures that have curves, the others need not settle. */
static bool *find_wanted(const Pass *pass, const Text *names, size_t count) {
    const Plan *plan = pass->original;
    bool *is_wanted = memory_allocate(count, sizeof *is_wanted);
    bool are_all_curves = plan->provenance.figure_count > 0;
    for (size_t k = 0; k < plan->provenance.figure_count; k++) {
        bool has_curve = false;
        for (size_t i = 0; i < count; i++)
            if (figure_pattern_matches(plan->provenance.figures[k], names[i]))
                is_wanted[i] = has_curve = true;
        are_all_curves &= has_curve;
    }
    for (size_t i = 0; i < count && !are_all_curves; i++)
        is_wanted[i] = true;
    return is_wanted;
}

/* The periods of one figure stand together, after the time at which the run ended. */
static Texts name_curves(const Pass *pass, size_t scenario, Arena *storage) {
    Results results = plan_sample(&pass->plan, scenario);
    Watch watch = watch_of(&pass->design, &results);
    Texts names = {0};
    for (size_t i = 1; i < watch.positions.count; i += pass->periods) {
        const Figure *figure = &watch.list.figures.items[watch.positions.items[i]];
        ARRAY_PUSH(names, arena_copy_text(storage, figure->name, figure_series_length(figure)));
    }
    watch_free(&watch);
    results_free(&results);
    return names;
}

/* A run that fails is left out, as it will be in the experiment, which says why. */
static bool add_runs(Pass *pass, size_t scenario, int64_t done, Curve *curves, size_t count) {
    const int64_t point = (int64_t)scenario;
    Trial trials[FEWEST_PILOT_RUNS];
    Order orders[FEWEST_PILOT_RUNS];
    for (int i = 0; i < FEWEST_PILOT_RUNS; i++) {
        trials[i] = (Trial){.point = &point};
        orders[i] = (Order){&trials[i], FIRST_OF_PILOT + done + i, 1};
    }
    pass->crew.bytes = 0;
    const bool is_whole = crew_run(&pass->crew, orders, FEWEST_PILOT_RUNS);
    pass->pilot->runs += FEWEST_PILOT_RUNS;
    for (const Trial *trial = trials; trial < trials + FEWEST_PILOT_RUNS; trial++) {
        int64_t end = 0;
        if (trial->runs > 0 && trial->width == 1 + count * pass->periods) {
            pass->pilot->sound_runs++;
            for (size_t i = 0; i < count; i++)
                curve_add_run(&curves[i], trial->values.items + 1 + i * pass->periods);
            if (ticks_from_time(pass->plan.provenance.time_unit, trial->values.items[0], &end) &&
                end < pass->earliest_end)
                pass->earliest_end = end;
        }
        free(trial->tracks);
        free(trial->values.items);
    }
    return is_whole;
}

static void conclude(Pass *pass, size_t scenario, const char *name, const Curve *curve) {
    Pilot *pilot = pass->pilot;
    const Settling settling = curve_judge(curve);
    const int64_t warmup = (int64_t)settling.cut * pass->plan.provenance.period;
    pilot->has_curves = true;
    if (warmup > pilot->warmup) {
        pilot->warmup = warmup;
        pilot->slowest = arena_copy_text(pilot->storage, name, strlen(name));
    }
    if (settling.trend > TREND_IN_DOUBT)
        ARRAY_PUSH(pilot->unsettled,
                   ((Unsettled){arena_copy_text(pilot->storage, name, strlen(name)), scenario,
                                settling.trend}));
    add_chart(pass, name, scenario, curve, settling.cut + (settling.trend > TREND_IN_DOUBT));
}

static void note_limit(Pass *pass) {
    for (size_t i = 0; i < pass->crew.failures.count && !pass->pilot->limit; i++) {
        Failure *own = &pass->crew.failures.items[i];
        if (own->status == STATUS_LIMIT)
            pass->pilot->limit =
                arena_copy_text(pass->pilot->storage, buffer_text(&own->text), own->text.length);
    }
}

static void watch_scenario(Pass *pass, size_t scenario) {
    const int64_t sound_before = pass->pilot->sound_runs;
    Arena storage = {0};
    const Texts names = name_curves(pass, scenario, &storage);
    bool *is_wanted = find_wanted(pass, names.items, names.count);
    Curve *curves = memory_allocate(names.count, sizeof *curves);
    for (size_t i = 0; i < names.count; i++)
        curves[i].periods = pass->periods;
    bool is_in_doubt = true;
    for (int64_t done = 0, wanted = FEWEST_PILOT_RUNS; is_in_doubt && wanted <= MOST_PILOT_RUNS;
         wanted *= 2) {
        while (done < wanted && add_runs(pass, scenario, done, curves, names.count))
            done += FEWEST_PILOT_RUNS;
        is_in_doubt = false;
        for (size_t i = 0; i < names.count && done == wanted; i++)
            is_in_doubt |= is_wanted[i] && curve_judge(&curves[i]).trend == TREND_IN_DOUBT;
    }
    for (size_t i = 0; i < names.count; i++) {
        if (is_wanted[i] && curves[i].points && ever_varies(&curves[i]))
            conclude(pass, scenario, names.items[i], &curves[i]);
        curve_free(&curves[i]);
    }
    if (pass->pilot->sound_runs == sound_before)
        note_limit(pass);
    free(curves);
    free(is_wanted);
    free(names.items);
    arena_free(&storage);
}

/* Returns the earliest time at which a run ended. */
static int64_t make_pass(Pilot *pilot, const Plan *plan) {
    Pass pass = {.pilot = pilot, .original = plan, .plan = *plan};
    Provenance *times = &pass.plan.provenance;
    times->period = period_for(pilot->horizon, times);
    pass.periods = (size_t)(pilot->horizon / times->period);
    pilot->is_too_short = pass.periods < FEWEST_PILOT_PERIODS;
    if (pilot->is_too_short)
        return pilot->horizon;
    pass.earliest_end = times->until = (int64_t)pass.periods * times->period;
    times->warmup = times->cycle = 0;
    pass.plan.figures.count = 0;
    pass.plan.shows_only_figures = false;
    pass.design = (Design){.plan = &pass.plan, .objective = "time", .skips_unmatched = true};
    for (size_t i = 0; i < COUNT_OF(LEVELS); i++)
        ARRAY_PUSH(pass.design.watched, LEVELS[i]);
    design_prepare(&pass.design);
    pass.crew = (Crew){.design = &pass.design, .poll = poll_pilot, .watcher = &pass};
    for (pilot->scenario = 0; pilot->scenario < plan->scenario_count && pass.crew.halt == HALT_NONE;
         pilot->scenario++)
        watch_scenario(&pass, pilot->scenario);
    pilot->halt = pass.crew.halt;
    crew_free(&pass.crew);
    design_free(&pass.design);
    return pass.earliest_end < times->until ? pass.earliest_end : pilot->horizon;
}

/* The warm-up must end well before any run does, so a model that stops by itself is piloted again
 * over the time that it takes. */
void pilot_run(Pilot *pilot, const Plan *plan) {
    pilot->horizon = plan->provenance.until;
    const int64_t end = make_pass(pilot, plan);
    if (end == pilot->horizon || pilot->halt != HALT_NONE)
        return;
    pilot_free(pilot);
    *pilot = (Pilot){.poll = pilot->poll,
                     .watcher = pilot->watcher,
                     .storage = pilot->storage,
                     .runs = pilot->runs,
                     .horizon = end};
    make_pass(pilot, plan);
}

void pilot_free(Pilot *pilot) {
    free(pilot->unsettled.items);
    charts_free(&pilot->charts);
}
