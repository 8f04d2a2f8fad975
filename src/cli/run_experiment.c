/* An experiment as its user sees it: what its runs say and write, its progress and its report. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "console.h"
#include "modes.h"
#include "quantities.h"
#include "repeat.h"
#include "sol/report/findings.h"
#include "sol/support/platform.h"

/* More would bury the other messages. The report lists every run that failed or was lost. */
enum { MOST_UNASKED_TRACES = 3, MOST_NAMED_LOSSES = 10 };
enum { MOST_NAMED_SCENARIOS = 4 };

typedef struct {
    const Request *request;
    const Plan *plan;
    Console *console;
    Runner *runner;
    uint64_t failures, losses;
    uint64_t unasked_traces; /* runs that said `trace on` without --trace */
    bool has_bad_file;
} Presenter;

static void pass_on(Presenter *presenter, Channel *channel, uint64_t task, Buffer *text) {
    if (text->length == 0)
        return;
    Buffer heading = {0};
    buffer_add_text(&heading, "== ");
    runner_add_run_name(presenter->runner, task, &heading);
    buffer_add_text(&heading, " ==\n");
    if (!sink_drain(channel_sink(channel), &heading) || !sink_drain(channel_sink(channel), text))
        presenter->has_bad_file = true;
    buffer_free(&heading);
}

static void name_loss(Presenter *presenter, const Outcome *outcome) {
    Buffer text = {0};
    runner_add_run_name(presenter->runner, outcome->task, &text);
    buffer_add_text(&text, " was lost when its worker died");
    if (outcome->signal != 0)
        buffer_printf(&text, " of signal %d", outcome->signal);
    buffer_add_text(&text, "; to repeat it:");
    add_repeat_command(presenter->request, presenter->plan, outcome->task, true, &text);
    progress_clear(presenter->console);
    complain_of(&SOLVM, &text);
}

static bool tell_of(void *context, Outcome *outcome) {
    Presenter *presenter = context;
    presenter->failures += outcome->is_lost || outcome->status != STATUS_DONE;
    pass_on(presenter, &presenter->console->output, outcome->task, &outcome->output);
    if (outcome->trace.length > 0 &&
        (presenter->plan->traces || ++presenter->unasked_traces <= MOST_UNASKED_TRACES))
        pass_on(presenter, &presenter->console->diagnostics, outcome->task, &outcome->trace);
    if (outcome->is_lost && ++presenter->losses <= MOST_NAMED_LOSSES)
        name_loss(presenter, outcome);
    return !presenter->has_bad_file;
}

/* Errors are explained only at the end, so the progress line counts them meanwhile. */
static bool show_progress(void *context) {
    Presenter *presenter = context;
    const Runner *runner = presenter->runner;
    if (!progress_is_due(presenter->console))
        return !platform_was_interrupted();
    Buffer failures = {0};
    if (presenter->failures > 0)
        buffer_printf(&failures, ", %" PRIu64 " failed", presenter->failures);
    progress_draw(presenter->console, runner_progress(runner), "%" PRIu64 " runs done%s",
                  runner->done, buffer_text(&failures));
    buffer_free(&failures);
    return !platform_was_interrupted();
}

/* Names the scenarios to which the cause applies, unless that is all of them. Returns how many. */
static size_t add_scenarios_of(const Cause *cause, const Experiment *experiment, Buffer *out) {
    const size_t start = out->length;
    const char *lead = cause->kind == MESSAGE_CHANCE_WARNING ? ", chiefly of " : ", only of ";
    size_t count = 0;
    for (size_t i = 0; i < experiment->scenarios.count; i++)
        if (cause_applies(cause, experiment, i) && ++count <= MOST_NAMED_SCENARIOS) {
            buffer_add_text(out, count == 1 ? lead : "; ");
            scenario_add_label(experiment, &experiment->scenarios.items[i], 0, out);
        }
    if (count == experiment->scenarios.count)
        out->length = start;
    else if (count > MOST_NAMED_SCENARIOS)
        buffer_printf(out, " and %zu more", count - MOST_NAMED_SCENARIOS);
    return count;
}

static void say_cause(Presenter *presenter, Cause *cause) {
    const Runner *runner = presenter->runner;
    Buffer text = {0};
    buffer_printf(&text, "that came up in %" PRIu64 " of %" PRIu64 " runs", cause->run_count,
                  runner->tally.run_count);
    if (add_scenarios_of(cause, &runner->experiment, &text) > 0) {
        sink_drain(channel_sink(&presenter->console->diagnostics), &cause->text);
        buffer_add_text(&text, "; the words are those of ");
        runner_add_run_name(runner, cause->example_task, &text);
        buffer_add_text(&text, "; to repeat it:");
        add_repeat_command(presenter->request, presenter->plan, cause->example_task, false, &text);
        if (runner->task_count > 1 || cause->kind == MESSAGE_ERROR)
            note(&SOLVM, "%s", buffer_text(&text));
    }
    buffer_free(&text);
}

void say_lines(Buffer *lines, bool are_errors) {
    for (const char *line = buffer_text(lines); *line != '\0'; line += strspn(line, "\n")) {
        const int length = (int)strcspn(line, "\n");
        if (length > 0 && are_errors)
            complain(&SOLVM, "%.*s", length, line);
        else if (length > 0)
            warn(&SOLVM, "%.*s", length, line);
        line += length;
    }
}

static void explain_halt(const Runner *runner) {
    static const char cure[] = "runs that had finished; --figures makes each take less";
    if (runner->halt == HALT_INTERRUPTED)
        warn(&SOLVM, "interrupted; the report holds the %" PRIu64 " runs that had finished",
             runner->done);
    else if (runner->halt == HALT_RESULTS_LIMIT)
        complain(&SOLVM,
                 "the results fill the %" PRIu64
                 " MiB that --max-memory allows them, so the report holds only the %" PRIu64 " %s",
                 runner->plan->max_results >> 20, runner->done, cure);
    else if (runner->halt == HALT_OUT_OF_MEMORY)
        complain(&SOLVM,
                 "the system has no memory for more results, so the report holds only the %" PRIu64
                 " %s",
                 runner->done, cure);
}

static void sum_up(Presenter *presenter) {
    Runner *runner = presenter->runner;
    Buffer warnings = {0};
    progress_clear(presenter->console);
    if (presenter->unasked_traces > MOST_UNASKED_TRACES)
        warn(&SOLVM, "%" PRIu64 " runs turned their trace on; the first %d are shown",
             presenter->unasked_traces, MOST_UNASKED_TRACES);
    if (presenter->losses > MOST_NAMED_LOSSES)
        complain(&SOLVM, "%" PRIu64 " runs were lost; the first %d are named", presenter->losses,
                 MOST_NAMED_LOSSES);
    for (size_t i = 0; i < runner->tally.causes.count; i++)
        say_cause(presenter, &runner->tally.causes.items[i]);
    precision_add_warnings(&runner->precision, &runner->experiment, &warnings);
    say_lines(&warnings, false);
    if (presenter->failures > 0 && runner->halt != HALT_BAD_INPUT)
        complain(&SOLVM, "%" PRIu64 " of %" PRIu64 " runs failed and are left out of the means",
                 presenter->failures, runner->done);
    say_lines(&runner->problems, true);
    explain_halt(runner);
    buffer_free(&warnings);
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

void present_runs(const Request *request, Runner *runner, Console *console) {
    Presenter presenter = {
        .request = request, .plan = runner->plan, .console = console, .runner = runner};
    platform_catch_interrupts();
    runner->observer = (Observer){tell_of, show_progress, &presenter};
    runner_run(runner);
    runner->observer = (Observer){0};
    sum_up(&presenter);
}

static void explain_unmet(const Request *request, const Rulings *rulings) {
    size_t counts[VERDICT_REFUTED + 1] = {0};
    bool may_runs_help = false;
    for (size_t i = 0; i < rulings->count; i++) {
        const Ruling *own = &rulings->items[i];
        counts[own->verdict]++;
        may_runs_help |= own->verdict == VERDICT_UNDECIDED && own->summary.n > 0;
    }
    complain(&SOLVM, "not every claim is shown: %zu refuted and %zu undecided of %zu%s",
             counts[VERDICT_REFUTED], counts[VERDICT_UNDECIDED], rulings->count,
             !may_runs_help || platform_was_interrupted() ? ""
             : request->merges                            ? "; more shards may decide them"
                               : "; to decide more, raise the limit with --replications");
}

Status report_and_judge(const Request *request, Experiment *experiment, const Precision *goals,
                        Console *console) {
    const Findings *earlier = experiment->provenance.findings;
    Findings findings = {.pilot = earlier ? earlier->pilot : (Charts){0}};
    const bool are_shown = precision_judge(goals, experiment, &findings);
    experiment->provenance.findings = &findings;
    if (!request->drops_report)
        report_experiment(request->format, experiment, channel_sink(&console->report));
    experiment->provenance.findings = earlier;
    /* Whoever reads the log of a CI job wants the verdicts there. */
    if (findings.expectations.count > 0 &&
        (request->drops_report || request->format != FORMAT_TEXT ||
         !is_standard_output(request->report_path))) {
        Buffer lines = {0};
        add_expectation_lines(&findings.expectations, &lines);
        sink_drain(channel_sink(&console->diagnostics), &lines);
        buffer_free(&lines);
    }
    if (!are_shown)
        explain_unmet(request, &findings.expectations);
    free(findings.expectations.items);
    arena_free(&findings.storage);
    return are_shown ? STATUS_DONE : STATUS_UNMET;
}

Status run_experiment(const Request *request, const Plan *plan, Expectations expectations) {
    Console console;
    Runner runner = runner_start(plan, (Observer){0});
    Status status = add_goals(&runner.precision, request);
    for (size_t i = 0; i < expectations.count; i++)
        precision_add_expectation(&runner.precision, &expectations.items[i]);
    if (status == STATUS_DONE)
        status = console_open(&console, request, plan->keeps_output);
    if (status == STATUS_DONE) {
        present_runs(request, &runner, &console);
        const bool keeps = runner.status != STATUS_BAD_INPUT;
        if (keeps)
            status = report_and_judge(request, &runner.experiment, &runner.precision, &console);
        const bool is_written = console_close(&console, STATUS_DONE, keeps) == STATUS_DONE;
        status = worse_status(runner.status, is_written ? status : STATUS_BAD_INPUT);
        if (status != STATUS_BAD_INPUT)
            print_finishing_commands(request, &runner, is_written);
    }
    runner_free(&runner);
    return status;
}
