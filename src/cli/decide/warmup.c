/* --warmup auto. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "question.h"
#include "sol/experiment/rounds/pilot.h"
#include "sol/support/platform.h"

enum { MOST_NAMED = 5 };

typedef struct {
    const Plan *plan;
    Console console;
    Pilot pilot;
} Watcher;

static bool show_progress(void *context) {
    Watcher *watcher = context;
    if (progress_is_due(&watcher->console))
        progress_draw(&watcher->console,
                      (double)watcher->pilot.scenario / (double)watcher->plan->scenario_count,
                      "choosing the warm-up, %" PRId64 " pilot runs done", watcher->pilot.runs);
    return !platform_was_interrupted();
}

static Pilot run_pilot(const Request *request, const Plan *plan, Arena *storage) {
    Watcher watcher = {.plan = plan,
                       .pilot = {.poll = show_progress, .watcher = &watcher, .storage = storage}};
    Request unreported = *request;
    unreported.drops_report = true;
    console_open(&watcher.console, &unreported, false);
    platform_catch_interrupts();
    pilot_run(&watcher.pilot, plan);
    console_close(&watcher.console, STATUS_DONE, false);
    return watcher.pilot;
}

static Status explain_unsettled(const Pilot *pilot, const Plan *plan) {
    for (size_t i = 0; i < pilot->unsettled.count && i < MOST_NAMED; i++) {
        const Unsettled *own = &pilot->unsettled.items[i];
        Buffer text = {0};
        buffer_printf(&text, "%s%s", own->figure, plan->factors.count > 0 ? " for " : "");
        plan_add_scenario_label(plan, own->scenario, &text);
        buffer_printf(
            &text, " has not settled by half of %s: %s",
            pilot->horizon < plan->provenance.until ? "the time at which the model stops"
                                                    : "--until",
            own->trend == TREND_UNSTABLE
                ? "it grows without slowing, so it looks unstable, and has no long-run mean"
                : "it looks only slow, so make the runs longer");
        complain_of(&SOLVM, &text);
    }
    if (pilot->unsettled.count > MOST_NAMED)
        complain(&SOLVM, "%zu more have not settled", pilot->unsettled.count - MOST_NAMED);
    if (pilot->limit) {
        fputs(pilot->limit, stderr);
        complain(&SOLVM, "that stopped the pilot runs, so the warm-up may be too short; raise the "
                         "limit, or give --warmup a time");
    }
    return pilot->unsettled.count > 0 || pilot->limit ? STATUS_LIMIT : STATUS_DONE;
}

static Status explain_lack_of_memory(const Plan *plan) {
    complain(&SOLVM,
             "the pilot runs of --warmup auto fill the %" PRIu64
             " MiB that --max-memory allows their figures; raise it, or give --warmup a time",
             plan->max_results >> 20);
    return STATUS_LIMIT;
}

static void say_warmup(const Pilot *pilot, const char *time) {
    if (pilot->sound_runs == 0)
        warn(&SOLVM, "--warmup auto chose 0, since no pilot run ended without an error");
    else if (!pilot->has_curves)
        warn(&SOLVM,
             "--warmup auto chose 0, since no queue, table or accumulated variable changes");
    else
        note(&SOLVM, "--warmup auto chose %s from %" PRId64 " pilot runs%s%s", time, pilot->runs,
             pilot->slowest ? "; the last to settle was " : "",
             pilot->slowest ? pilot->slowest : "");
}

/* Commands that solvm prints must give the time itself: they may hold other scenarios. */
static void set_warmup(Request *request, Plan *plan, int64_t ticks) {
    const TimeUnit unit = plan->provenance.time_unit;
    Buffer time = {0};
    if (unit == TIME_UNIT_NONE)
        buffer_add_integer(&time, ticks);
    else
        buffer_add_exact_real(&time, time_from_ticks(unit, ticks));
    plan->provenance.warmup = ticks;
    request->warmup = arena_copy_text(&plan->storage, time.bytes, time.length);
    for (size_t i = 0; i < request->given.count; i++)
        if (request->given.items[i].option == OPTION_WARMUP)
            request->given.items[i].value = request->warmup;
    buffer_free(&time);
}

Status choose_warmup(Request *request, Plan *plan, const Plan *piloted, bool complains,
                     Findings *findings) {
    Pilot pilot = run_pilot(request, piloted, &findings->storage);
    Status status = STATUS_DONE;
    if (pilot.halt == HALT_INTERRUPTED) {
        warn(&SOLVM, "interrupted while the warm-up was being chosen");
        status = STATUS_INTERRUPTED;
    } else if (pilot.halt == HALT_RESULTS_LIMIT) {
        status = explain_lack_of_memory(plan);
    } else if (pilot.is_too_short) {
        status = complain(&SOLVM, "--warmup auto needs runs that last at least %d %s",
                          FEWEST_PILOT_PERIODS,
                          plan->provenance.cycle > 0 ? "cycles" : "ticks of the clock");
    } else {
        set_warmup(request, plan, pilot.warmup);
        say_warmup(&pilot, request->warmup);
        status = complains ? explain_unsettled(&pilot, piloted) : STATUS_DONE;
        findings->pilot = pilot.charts;
        pilot.charts = (Charts){0};
    }
    pilot_free(&pilot);
    return status;
}

/* A pilot's choice has a margin and varies by chance, so only twice the warm-up is worth a word. */
Status check_warmup(const Request *request, const Plan *plan) {
    Arena storage = {0};
    Pilot pilot = run_pilot(request, plan, &storage);
    const Status status = pilot.halt == HALT_INTERRUPTED     ? STATUS_INTERRUPTED
                          : pilot.halt == HALT_RESULTS_LIMIT ? explain_lack_of_memory(plan)
                                                             : explain_unsettled(&pilot, plan);
    if (status == STATUS_DONE && pilot.warmup / 2 > plan->provenance.warmup) {
        Buffer time = {0};
        add_time(&time, plan->provenance.time_unit, pilot.warmup, false);
        warn(&SOLVM,
             "the warm-up was chosen for the setting that the search started from, and the best "
             "may need longer: try --warmup %s",
             buffer_text(&time));
        buffer_free(&time);
    }
    pilot_free(&pilot);
    arena_free(&storage);
    return status;
}
