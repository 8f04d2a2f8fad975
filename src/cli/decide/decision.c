/* A decision as its user sees it: its progress, its failures, its report and its finalists. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli/repeat.h"
#include "question.h"
#include "sol/experiment/rounds/answer.h"
#include "sol/experiment/rounds/crew.h"
#include "sol/support/platform.h"

typedef struct {
    const Request *request;
    const Question *question;
    Findings *findings;
    Console console;
    OutputFile *finalists;
    Crew crew;
    Decision decision;
} Decider;

/* Most decisions end well within their budget, so no bar could say how far one has come. */
static bool show_progress(void *context) {
    static const char *const stages[STAGE_COUNT] = {[STAGE_EXPLORATION] = "exploring",
                                                    [STAGE_SELECTION] = "selecting among",
                                                    [STAGE_FRESH] = "measuring"};
    Decider *d = context;
    if (progress_is_due(&d->console))
        progress_draw(
            &d->console, NAN, "%s %zu settings, %" PRId64 " of at most %" PRId64 " runs done",
            stages[d->decision.stage], d->decision.ledgers[d->decision.stage].trials.count,
            d->crew.runs, d->question->problem.budget);
    return !platform_was_interrupted();
}

static bool run_orders(void *context, const Order *orders, size_t count) {
    return crew_run(&((Decider *)context)->crew, orders, count);
}

static double violation_of(void *context, const int64_t *point) {
    return design_violation(&((const Decider *)context)->question->design, point);
}

/* Returns how many settings failed. */
static size_t say_failures(Decider *d) {
    size_t total = 0;
    for (size_t i = 0; i < d->crew.failures.count; i++) {
        Failure *own = &d->crew.failures.items[i];
        Setting setting;
        Buffer text = {0};
        setting_start(&setting, &d->question->design, own->point);
        sink_drain(channel_sink(&d->console.diagnostics), &own->text);
        buffer_printf(&text, "%zu setting%s dropped out for that; the words are those of ",
                      own->setting_count, own->setting_count == 1 ? "" : "s");
        plan_add_scenario_label(&setting.plan, 0, &text);
        buffer_add_text(&text, "; to repeat it:");
        add_repeat_command(d->request, &setting.plan, (uint64_t)own->replication - 1, false, &text);
        note(&SOLVM, "%s", buffer_text(&text));
        total += own->setting_count;
        buffer_free(&text);
        setting_free(&setting);
    }
    return total;
}

/* Those of the stage that tried the most. */
static Trials settings_tried(const Decider *d) {
    const Ledger *explored = &d->decision.ledgers[STAGE_EXPLORATION];
    return (explored->runs > 0 ? explored : &d->decision.ledgers[STAGE_SELECTION])->trials;
}

/* The settings in whose runs the objective was never defined. */
static size_t count_undefined(const Decider *d) {
    const Trials trials = settings_tried(d);
    size_t count = 0;
    for (size_t i = 0; i < trials.count; i++)
        count += trials.items[i]->runs > 0 && !trials.items[i]->has_failed &&
                 !trial_is_usable(trials.items[i]);
    return count;
}

static bool lacks_required_figure(const Trial *trial, size_t requirement) {
    for (size_t i = 1; i < trial->width; i++)
        if (trial->tracks[i].requirement == requirement && trial->tracks[i].tally.count == 0)
            return true;
    return false;
}

static void warn_of_undefined(const Decider *d) {
    const Trials trials = settings_tried(d);
    if (count_undefined(d) > 0)
        warn(&SOLVM, "%zu of the settings dropped out, since %s is undefined in their runs",
             count_undefined(d), d->question->design.objective);
    for (size_t i = 0; i < d->question->claims.count; i++) {
        size_t count = 0;
        for (size_t k = 0; k < trials.count; k++)
            count += trial_is_usable(trials.items[k]) && lacks_required_figure(trials.items[k], i);
        if (count > 0)
            warn(&SOLVM,
                 "%zu of the settings cannot meet %s, since they lack such a figure or it is "
                 "undefined in their runs",
                 count, d->question->claim_texts.items[i]);
    }
}

/* A rare event that no run has met leaves a requirement shown, but only as far as this says. */
static void warn_of_equal_runs(const Decider *d, const Answer *answer) {
    const Trial *best = d->decision.finalists.items[0].trial;
    const Ruling *first = NULL;
    size_t count = 0;
    for (size_t i = 1; i < answer->figures.count; i++) {
        const Ruling *own = &answer->figures.items[i];
        if (are_all_equal(&best->tracks[i].tally) &&
            !figure_is_exact(&d->question->design.plan->program, own->figure) && count++ == 0)
            first = own;
    }
    if (!first)
        return;
    warn(&SOLVM,
         "%s was %.6g in all %" PRId64 " runs that chose the best; up to 1 run in %" PRId64
         " may still differ, so check %s with more --replications of the answer",
         first->figure, first->summary.mean, first->summary.n, first->summary.n / RULE_OF_THREE,
         first->claim);
    if (count > 1)
        warn(&SOLVM, "%zu more were the same in all those runs", count - 1);
}

static Status explain_halt(const Decider *d) {
    if (d->crew.halt == HALT_RESULTS_LIMIT) {
        complain(&SOLVM,
                 "the figures of the runs fill the %" PRIu64 " MiB that --max-memory allows them",
                 d->question->design.plan->max_results >> 20);
        return STATUS_LIMIT;
    }
    if (d->crew.halt == HALT_INTERRUPTED) {
        warn(&SOLVM, "interrupted after %" PRId64 " runs", d->crew.runs);
        return STATUS_INTERRUPTED;
    }
    if (d->decision.finish == FINISH_OUT_OF_BUDGET)
        complain(&SOLVM,
                 "the budget of %" PRId64
                 " runs ended before the answer was sure; raise --budget or --tolerance",
                 d->question->problem.budget);
    else if (d->decision.finish == FINISH_OUT_OF_REPLICATIONS)
        complain(&SOLVM,
                 "the answer is not sure within the limit of %" PRId64
                 " replications for each setting; raise --replications or --tolerance",
                 d->question->problem.most_runs);
    return d->decision.finish == FINISH_DECIDED ? STATUS_DONE : STATUS_LIMIT;
}

static Status explain_lack_of_finalists(const Decider *d) {
    if (count_undefined(d) > 0)
        return complain(&SOLVM,
                        "the objective %s is undefined in every run, as a mean of nothing or a "
                        "division by 0 is",
                        d->question->design.objective);
    complain(&SOLVM, "every setting that was tried dropped out when a run failed");
    return STATUS_MODEL_ERROR;
}

static void add_options(const Decider *d, Answer *answer) {
    Arena *storage = &d->findings->storage;
    const Texts assignments =
        assignments_of(&d->question->design, d->decision.finalists.items[0].trial->point, storage);
    Buffer options = {0};
    for (size_t i = 0; i < assignments.count; i++) {
        buffer_add_text(&options, " --set");
        add_shell_word(assignments.items[i], &options);
    }
    if (d->request->chooses_warmup)
        buffer_printf(&options, " --warmup %s", d->request->warmup);
    answer->options = arena_copy_text(storage, buffer_text(&options), options.length);
    for (size_t i = 0; i < d->request->requirements.count; i++)
        ARRAY_PUSH(answer->requirements, d->request->requirements.items[i]);
    buffer_free(&options);
    free(assignments.items);
}

static void take_fresh_objective(const Experiment *experiment, Answer *answer) {
    Catalog catalog = catalog_build(experiment);
    Contender *best = answer->contenders.items;
    for (size_t entry = 0; entry < catalog.entries.count; entry++)
        if (strcmp(catalog.entries.items[entry].name, answer->objective) == 0)
            best->objective = summarise(&catalog, 0, entry);
    best->is_fresh = true;
    catalog_free(&catalog);
}

/* The report is that of an ordinary experiment with the first finalist, which may have no runs. */
static Status report_answer(Decider *d, Answer *answer) {
    Setting setting;
    setting_start(&setting, &d->question->design, d->decision.finalists.items[0].trial->point);
    setting.plan.last_replication = d->decision.fresh_runs;
    Runner runner = runner_start(&setting.plan, (Observer){0});
    if (d->decision.fresh_runs > 0)
        present_runs(d->request, &runner, &d->console);
    answer->runs[STAGE_FRESH] += (int64_t)runner.done;
    if (runner.done > 0) {
        take_fresh_objective(&runner.experiment, answer);
    } else {
        Results results = setting_sample(&setting);
        experiment_set_parameters(&runner.experiment, runner.experiment.scenarios.items,
                                  results.parameters.items, results.parameters.count);
        results_free(&results);
    }
    Status status = runner.status;
    if (d->request->chooses_warmup && d->question->design.varied.count > 0 && runner.done > 0 &&
        status != STATUS_INTERRUPTED)
        status = worse_status(status, check_warmup(d->request, &setting.plan));
    d->findings->answer = answer;
    runner.experiment.swept.count = 0; /* one scenario needs no telling apart */
    runner.experiment.provenance.findings = d->findings;
    if (!d->request->drops_report && status != STATUS_BAD_INPUT)
        report_experiment(d->request->format, &runner.experiment, channel_sink(&d->console.report));
    d->findings->answer = NULL;
    runner_free(&runner);
    setting_free(&setting);
    return status;
}

static Status conclude(Decider *d, const Problem *problem, bool *has_answer) {
    const size_t failed_count = say_failures(d);
    if (d->crew.halt == HALT_BAD_INPUT)
        return STATUS_BAD_INPUT;
    Status status = explain_halt(d);
    if (d->decision.finalists.count == 0)
        return status == STATUS_DONE ? explain_lack_of_finalists(d) : status;
    warn_of_undefined(d);
    Answer answer = answer_of(&d->question->design, problem, &d->decision,
                              d->question->claim_texts.items, &d->findings->storage);
    answer.failed_count = failed_count;
    add_options(d, &answer);
    if (answer.contenders.items[0].weakest.verdict == VERDICT_SHOWN)
        warn_of_equal_runs(d, &answer);
    if (status == STATUS_DONE && answer.contenders.items[0].standing != STANDING_BEST) {
        complain(&SOLVM, "no setting is shown to meet the requirements; the nearest miss is %s",
                 answer.contenders.items[0].label);
        status = STATUS_UNMET;
    }
    status = worse_status(status, report_answer(d, &answer));
    if (d->finalists) {
        Buffer file = {0};
        add_scenario_file(&answer, &file);
        sink_drain(output_file_sink(d->finalists), &file);
        buffer_free(&file);
    }
    answer_free(&answer);
    *has_answer = status != STATUS_BAD_INPUT;
    return status;
}

Status run_decision(const Request *request, Question *question, Findings *findings) {
    Decider d = {.request = request, .question = question, .findings = findings};
    Buffer trouble = {0};
    if (console_open(&d.console, request, question->design.plan->keeps_output) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    d.finalists =
        request->finalists_path ? output_file_open(request->finalists_path, &trouble) : NULL;
    if (request->finalists_path && !d.finalists)
        return console_close(&d.console, complain_of(&SOLVM, &trouble), false);
    Problem problem = question->problem;
    problem.run = run_orders;
    problem.violation = problem.violation ? violation_of : NULL;
    problem.context = &d;
    d.crew = (Crew){.design = &question->design, .poll = show_progress, .watcher = &d};
    platform_catch_interrupts();
    decide(&problem, &d.decision);
    crew_dismiss(&d.crew);
    progress_clear(&d.console);
    bool has_answer = false;
    Status status = conclude(&d, &problem, &has_answer);
    if (d.finalists && !output_file_close(d.finalists, has_answer, &trouble))
        status = worse_status(status, complain_of(&SOLVM, &trouble));
    crew_free(&d.crew);
    decision_free(&d.decision);
    return console_close(&d.console, status, has_answer);
}
