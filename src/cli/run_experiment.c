/* An experiment: takes the outcomes of its tasks in order, and reports on them. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "console.h"
#include "crew.h"
#include "modes.h"
#include "precision.h"
#include "sol/support/bounds.h"

/* Beyond these the messages would only bury one another; the report lists every failure. */
enum { MOST_WARNED_RUNS = 3, MOST_EXPLAINED_FAILURES = 10, MOST_NAMED_FAILURES = 1000 };

typedef struct {
    const Plan *plan;
    Console console;
    Experiment experiment;
    Precision precision;
    uint64_t task_count, done;
    uint64_t failures, warned_runs, kept_bytes;
    Status status;
    bool must_stop;
} Trial;

static void stop_with(Trial *t, Status status) {
    t->status = worse_status(t->status, status);
    t->must_stop = true;
}

static void list_scenarios(Trial *t) {
    const Plan *plan = t->plan;
    t->experiment.provenance = plan->provenance;
    for (size_t i = 0; i < plan->sweeps.count; i++)
        ARRAY_PUSH(t->experiment.swept,
                   plan->program.variables.items[plan->sweeps.items[i].variable].name);
    for (size_t i = 0; i < plan->scenario_count; i++) {
        RunSetup setup = plan_run(plan, i, 1);
        Scenario scenario = {0};
        for (size_t k = 0; k < setup.options.override_count; k++) {
            const Variable *variable = &plan->program.variables.items[setup.overrides[k].variable];
            ARRAY_PUSH(scenario.parameters,
                       ((NamedValue){variable->name, variable->type, setup.overrides[k].value}));
        }
        ARRAY_PUSH(t->experiment.scenarios, scenario);
        run_setup_free(&setup);
    }
}

static void add_run_name(const Trial *t, uint64_t task, Buffer *out) {
    buffer_printf(out, "replication %" PRId64 "%s", replication_of(t->plan, task),
                  t->plan->sweeps.count > 0 ? " of " : "");
    scenario_add_label(&t->experiment, &t->experiment.scenarios.items[scenario_of(t->plan, task)],
                       0, out);
}

static void pass_on(Trial *t, Channel *channel, uint64_t task, Buffer *text) {
    if (text->length == 0)
        return;
    Buffer heading = {0};
    buffer_add_text(&heading, "== ");
    add_run_name(t, task, &heading);
    buffer_add_text(&heading, " ==\n");
    if (!sink_drain(channel_sink(channel), &heading) || !sink_drain(channel_sink(channel), text))
        stop_with(t, STATUS_BAD_INPUT);
    buffer_free(&heading);
}

static void name_failure(Trial *t, const Outcome *outcome) {
    Buffer text = {0};
    add_run_name(t, outcome->task, &text);
    if (outcome->is_lost && outcome->signal != 0)
        buffer_printf(&text, " was lost when its worker died of signal %d", outcome->signal);
    else
        buffer_add_text(&text, outcome->is_lost ? " was lost when its worker died" : " failed");
    buffer_add_text(&text, "; to repeat it: ");
    add_repeat_command(t->plan, outcome->task, &text);
    progress_clear(&t->console);
    complain_of(&SOLVM, &text);
}

static void tell_of(Trial *t, Outcome *outcome) {
    const bool has_failed = outcome->is_lost || outcome->status != STATUS_DONE;
    t->failures += has_failed;
    t->warned_runs += !has_failed && outcome->diagnostics.length > 0;
    pass_on(t, &t->console.output, outcome->task, &outcome->output);
    if (t->plan->request->traces ||
        (has_failed ? t->failures <= MOST_EXPLAINED_FAILURES : t->warned_runs <= MOST_WARNED_RUNS))
        pass_on(t, &t->console.diagnostics, outcome->task, &outcome->diagnostics);
    if (has_failed && t->failures <= MOST_NAMED_FAILURES)
        name_failure(t, outcome);
}

/* `out.csv` becomes `out.r7.csv`, or in a sweep `out.s2.r7.csv`. */
static void add_unit_path(const Plan *plan, const char *given, uint64_t task, Buffer *path) {
    const bool is_stream = strcmp(given, "-") == 0 || platform_is_special_file(given);
    const char *extension = is_stream ? given + strlen(given) : file_extension(given);
    buffer_add(path, given, (size_t)(extension - given));
    if (!is_stream && plan->sweeps.count > 0)
        buffer_printf(path, ".s%zu", scenario_of(plan, task) + 1);
    if (!is_stream)
        buffer_printf(path, ".r%" PRId64 "%s", replication_of(plan, task), extension);
}

static void write_units(Trial *t, const Outcome *outcome) {
    for (size_t i = 0; i < t->plan->units.count && !t->must_stop; i++) {
        if (!t->plan->units.items[i].is_written)
            continue;
        Buffer path = {0};
        Buffer problem = {0};
        add_unit_path(t->plan, t->plan->units.items[i].path, outcome->task, &path);
        if (plan_refuses_output(t->plan, buffer_text(&path)))
            stop_with(t, STATUS_BAD_INPUT);
        else if (!file_write(buffer_text(&path), &outcome->rows[i], &problem))
            stop_with(t, complain_of(&SOLVM, &problem));
        buffer_free(&path);
    }
}

static void record(Trial *t, Outcome *outcome) {
    const size_t index = scenario_of(t->plan, outcome->task);
    const int64_t replication = replication_of(t->plan, outcome->task);
    Scenario *scenario = &t->experiment.scenarios.items[index];
    if (outcome->is_lost)
        ARRAY_PUSH(scenario->runs, ((RunRecord){.replication = replication, .is_lost = true}));
    else
        experiment_add_run(&t->experiment, scenario, replication, &outcome->results);
    t->status =
        worse_status(t->status, run_status(&scenario->runs.items[scenario->runs.count - 1]));
    if (precision_note(&t->precision, &t->experiment, index) != STATUS_DONE)
        stop_with(t, STATUS_BAD_INPUT);
    const uint64_t most = t->plan->request->max_memory > DEFAULT_MAX_MEMORY
                              ? t->plan->request->max_memory
                              : DEFAULT_MAX_MEMORY;
    t->kept_bytes += (scenario->figure_count + 8) * (uint64_t)sizeof(Value);
    if (t->kept_bytes > most && !t->must_stop) {
        complain(&SOLVM,
                 "the results so far fill the %" PRIu64
                 " bytes of --max-memory, so the experiment ends here",
                 most);
        stop_with(t, STATUS_LIMIT);
    }
}

static void accept_outcome(Trial *t, Outcome *outcome) {
    tell_of(t, outcome);
    if (outcome->status == STATUS_BAD_INPUT) /* a bad unit file, which every run would meet */
        stop_with(t, STATUS_BAD_INPUT);
    if (!outcome->is_lost && results_have_started(&outcome->results))
        write_units(t, outcome);
    record(t, outcome);
    t->done++;
    outcome_free(t->plan, outcome);
}

static bool watch(void *trial, int64_t time, int64_t moves) {
    Trial *t = trial;
    (void)time;
    (void)moves;
    if (progress_is_due(&t->console)) {
        const double by_count = (double)t->done / (double)t->task_count;
        progress_draw(&t->console,
                      t->precision.goals.count > 0
                          ? fmax(precision_progress(&t->precision), by_count)
                          : by_count,
                      "%" PRIu64 " runs done", t->done);
    }
    return !platform_was_interrupted();
}

static void perform_tasks(Trial *t) {
    Crew crew = crew_start(t->plan, t->task_count);
    Outcome outcome;
    while (t->done < t->task_count && !t->must_stop && watch(t, 0, 0)) {
        const Fetch fetch = crew_fetch(&crew, t->done, &outcome);
        if (fetch == FETCH_PENDING)
            continue;
        if (fetch == FETCH_NO_WORKER)
            outcome = perform_task(t->plan, t->done, watch, t);
        if (outcome.status == STATUS_INTERRUPTED ||
            (outcome.is_lost && platform_was_interrupted())) {
            outcome_free(t->plan, &outcome);
            break;
        }
        accept_outcome(t, &outcome);
        t->must_stop |=
            t->done % t->plan->scenario_count == 0 && precision_is_reached(&t->precision);
    }
    crew_stop(&crew);
    const bool was_cut_short = t->done < t->task_count && !t->must_stop;
    while (was_cut_short && !t->must_stop && crew_salvage(&crew, &outcome))
        accept_outcome(t, &outcome);
    if (was_cut_short)
        t->status = STATUS_INTERRUPTED;
    crew_free(&crew);
}

static void sum_up(Trial *t) {
    progress_clear(&t->console);
    if (t->warned_runs > MOST_WARNED_RUNS && !t->plan->request->traces)
        warn(&SOLVM, "%" PRIu64 " runs had something to say; the first %d are shown",
             t->warned_runs, MOST_WARNED_RUNS);
    if (t->failures > 0)
        complain(&SOLVM, "%" PRIu64 " of %" PRIu64 " runs failed and are left out of the means",
                 t->failures, t->done);
    if (t->status == STATUS_INTERRUPTED) {
        warn(&SOLVM, "interrupted; the report holds the %" PRIu64 " runs that had finished",
             t->done);
    } else if (t->precision.goals.count > 0 && t->done == t->task_count &&
               !precision_is_reached(&t->precision)) {
        precision_explain_shortfall(&t->precision, &t->experiment,
                                    replication_of(t->plan, t->task_count - 1));
        t->status = worse_status(t->status, STATUS_LIMIT);
    }
}

static uint64_t count_replications(const Request *request) {
    if (request->last_replication > 0)
        return (uint64_t)(request->last_replication - request->first_replication + 1);
    return request->precisions.count > 0 ? DEFAULT_PRECISION_REPLICATIONS : 1;
}

Status run_experiment(const Plan *plan) {
    const Request *request = plan->request;
    Trial t = {.plan = plan, .task_count = count_replications(request) * plan->scenario_count};
    t.status = precision_start(&t.precision, request, plan->scenario_count);
    if (t.status == STATUS_DONE)
        t.status = console_open(&t.console, request, request->output_path != NULL);
    if (t.status == STATUS_DONE) {
        list_scenarios(&t);
        platform_catch_interrupts();
        perform_tasks(&t);
        sum_up(&t);
        const bool keeps = t.status != STATUS_BAD_INPUT;
        if (keeps && !request->drops_report)
            report_experiment(request->format, &t.experiment, channel_sink(&t.console.report));
        t.status = console_close(&t.console, t.status, keeps);
    }
    precision_free(&t.precision);
    experiment_free(&t.experiment);
    return t.status;
}
