/* An experiment as its user sees it: what its runs say and write, its progress and its report. */
#include <inttypes.h>
#include <string.h>

#include "console.h"
#include "modes.h"
#include "repeat.h"
#include "sol/support/platform.h"

/* Beyond these the messages would only bury one another; the report lists every failure. */
enum { MOST_WARNED_RUNS = 3, MOST_EXPLAINED_FAILURES = 10, MOST_NAMED_FAILURES = 1000 };

typedef struct {
    const Request *request;
    const Plan *plan;
    Console console;
    Runner runner;
    uint64_t failures, warned_runs;
    bool has_bad_file;
} Session;

static void pass_on(Session *session, Channel *channel, uint64_t task, Buffer *text) {
    if (text->length == 0)
        return;
    Buffer heading = {0};
    buffer_add_text(&heading, "== ");
    runner_add_run_name(&session->runner, task, &heading);
    buffer_add_text(&heading, " ==\n");
    if (!sink_drain(channel_sink(channel), &heading) || !sink_drain(channel_sink(channel), text))
        session->has_bad_file = true;
    buffer_free(&heading);
}

static void name_failure(Session *session, const Outcome *outcome) {
    Buffer text = {0};
    runner_add_run_name(&session->runner, outcome->task, &text);
    if (outcome->is_lost && outcome->signal != 0)
        buffer_printf(&text, " was lost when its worker died of signal %d", outcome->signal);
    else
        buffer_add_text(&text, outcome->is_lost ? " was lost when its worker died" : " failed");
    buffer_add_text(&text, "; to repeat it: ");
    add_repeat_command(session->request, session->plan, outcome->task, &text);
    progress_clear(&session->console);
    complain_of(&SOLVM, &text);
}

static void tell_of(Session *session, Outcome *outcome) {
    const bool has_failed = outcome->is_lost || outcome->status != STATUS_DONE;
    session->failures += has_failed;
    session->warned_runs += !has_failed && outcome->diagnostics.length > 0;
    pass_on(session, &session->console.output, outcome->task, &outcome->output);
    if (session->plan->traces || (has_failed ? session->failures <= MOST_EXPLAINED_FAILURES
                                             : session->warned_runs <= MOST_WARNED_RUNS))
        pass_on(session, &session->console.diagnostics, outcome->task, &outcome->diagnostics);
    if (has_failed && session->failures <= MOST_NAMED_FAILURES)
        name_failure(session, outcome);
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

static void write_units(Session *session, const Outcome *outcome) {
    for (size_t i = 0; i < session->plan->units.count && !session->has_bad_file; i++) {
        if (!session->plan->units.items[i].is_written)
            continue;
        Buffer path = {0};
        Buffer problem = {0};
        add_unit_path(session->plan, session->plan->units.items[i].path, outcome->task, &path);
        if (refuses_output(session->request, session->plan, buffer_text(&path)))
            session->has_bad_file = true;
        else if (!file_write(buffer_text(&path), &outcome->rows[i], &problem))
            session->has_bad_file = complain_of(&SOLVM, &problem) != STATUS_DONE;
        buffer_free(&path);
    }
}

static Status receive(void *context, Outcome *outcome) {
    Session *session = context;
    tell_of(session, outcome);
    if (outcome->status == STATUS_BAD_INPUT) /* a bad unit file, which every run would meet */
        session->has_bad_file = true;
    if (!outcome->is_lost && results_have_started(&outcome->results))
        write_units(session, outcome);
    return session->has_bad_file ? STATUS_BAD_INPUT : STATUS_DONE;
}

static bool show_progress(void *context) {
    Session *session = context;
    if (progress_is_due(&session->console))
        progress_draw(&session->console, runner_progress(&session->runner), "%" PRIu64 " runs done",
                      session->runner.done);
    return !platform_was_interrupted();
}

static void sum_up(Session *session) {
    Runner *runner = &session->runner;
    progress_clear(&session->console);
    if (session->warned_runs > MOST_WARNED_RUNS && !session->plan->traces)
        warn(&SOLVM, "%" PRIu64 " runs had something to say; the first %d are shown",
             session->warned_runs, MOST_WARNED_RUNS);
    if (session->failures > 0)
        complain(&SOLVM, "%" PRIu64 " of %" PRIu64 " runs failed and are left out of the means",
                 session->failures, runner->done);
    for (const char *line = buffer_text(&runner->problems); *line != '\0';
         line = strchr(line, '\n') + 1)
        complain(&SOLVM, "%.*s", (int)strcspn(line, "\n"), line);
    if (runner->status == STATUS_INTERRUPTED)
        warn(&SOLVM, "interrupted; the report holds the %" PRIu64 " runs that had finished",
             runner->done);
}

static Status add_goals(Precision *precision, const Request *request) {
    for (size_t i = 0; i < request->precisions.count; i++) {
        const char *pair = request->precisions.items[i];
        const char *width = strchr(pair, '=') + 1;
        const bool is_relative = width[strlen(width) - 1] == '%';
        double half_width = 0;
        if (!parse_real(width, strlen(width) - is_relative, &half_width) || half_width <= 0)
            return complain(&SOLVM,
                            "--precision takes a half-width above 0, such as 5%% or 0.25, not '%s'",
                            width);
        precision_add_goal(precision, pair, strcspn(pair, "="),
                           half_width / (is_relative ? 100 : 1), is_relative);
    }
    return STATUS_DONE;
}

Status run_experiment(const Request *request, const Plan *plan) {
    Session session = {.request = request, .plan = plan};
    Runner *runner = &session.runner;
    *runner = runner_start(plan, (Observer){receive, show_progress, &session});
    Status status = add_goals(&runner->precision, request);
    if (status == STATUS_DONE)
        status = console_open(&session.console, request, plan->keeps_output);
    if (status == STATUS_DONE) {
        platform_catch_interrupts();
        runner_run(runner);
        sum_up(&session);
        const bool keeps = runner->status != STATUS_BAD_INPUT;
        if (keeps && !request->drops_report)
            report_experiment(request->format, &runner->experiment,
                              channel_sink(&session.console.report));
        status = console_close(&session.console, runner->status, keeps);
    }
    runner_free(runner);
    return status;
}
