#include "sol/experiment/runner.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "sol/report/report.h"
#include "workers.h"

/* A run's results are copied a few times on their way into the experiment. */
enum { COPIES_OF_RESULTS = 4, PROBE_EVERY_BYTES = 1 << 18, SPARE_BYTES = 1 << 21 };

Status worse_status(Status a, Status b) {
    static const Status ranking[] = {STATUS_INTERRUPTED, STATUS_BAD_INPUT, STATUS_UNMET,
                                     STATUS_LIMIT, STATUS_MODEL_ERROR};
    for (size_t i = 0; i < COUNT_OF(ranking); i++)
        if (a == ranking[i] || b == ranking[i])
            return ranking[i];
    return STATUS_DONE;
}

/* Every scenario sets the same parameters, so their names are worked out once. */
static void list_scenarios(const Plan *plan, Experiment *experiment) {
    ARRAY(NamedValue) given = {0};
    Buffer name = {0};
    experiment_set_provenance(experiment, &plan->provenance);
    for (size_t i = 0; i < plan->scenario_count; i++) {
        RunSetup setup = plan_run(plan, i, 1);
        for (size_t k = 0, count = 0; k < setup.setting_count; k++) {
            const Override *setting = &setup.settings[k];
            if (setting->values)
                continue;
            if (count == given.count) {
                name.length = 0;
                plan_add_setting_name(plan, setting, &name);
                ARRAY_PUSH(given, ((NamedValue){.name = experiment_keep_text(experiment,
                                                                             buffer_text(&name))}));
                if (k >= plan->settings.count)
                    ARRAY_PUSH(experiment->swept, given.items[count].name);
            }
            NamedValue value = plan_setting_value(plan, setting);
            value.name = given.items[count].name;
            given.items[count++] = value;
        }
        experiment_add_scenario(experiment, setup.name, given.items, given.count);
        run_setup_free(&setup);
    }
    free(given.items);
    buffer_free(&name);
}

Runner runner_start(const Plan *plan, Observer observer) {
    Runner runner = {.plan = plan,
                     .observer = observer,
                     .precision.scenario_count = plan->scenario_count,
                     .task_count = count_tasks(plan)};
    list_scenarios(plan, &runner.experiment);
    return runner;
}

void runner_add_run_name(const Runner *runner, uint64_t task, Buffer *out) {
    buffer_printf(out, "replication %" PRId64 "%s", replication_of(runner->plan, task),
                  runner->plan->factors.count > 0 ? " of " : "");
    scenario_add_label(&runner->experiment,
                       &runner->experiment.scenarios.items[scenario_of(runner->plan, task)], 0,
                       out);
}

uint64_t runner_bytes(const Runner *runner) {
    return experiment_bytes(&runner->experiment) + report_bytes(&runner->experiment) +
           runner->tally.bytes + runner->precision.bytes;
}

/* Memory that runs out ends the process, so the experiment stops while its report still fits. A
 * sixteenth of the limit is left for what workers have sent ahead: also with no workers, so that
 * it stops at the same run whatever --jobs is. */
static Halt check_memory(Runner *runner, size_t bytes_of_run) {
    const uint64_t kept = runner_bytes(runner);
    const size_t passing = COPIES_OF_RESULTS * bytes_of_run;
    if (kept + passing > runner->plan->max_results / 16 * 15)
        return HALT_RESULTS_LIMIT;
    runner->reserve = report_bytes(&runner->experiment) + passing + SPARE_BYTES;
    if (kept < runner->probed_bytes + PROBE_EVERY_BYTES)
        return HALT_NONE;
    runner->probed_bytes = kept;
    return memory_is_available(runner->reserve) ? HALT_NONE : HALT_OUT_OF_MEMORY;
}

/* Returns false if a pattern of --precision is ambiguous or matches no figure. */
static bool record(Runner *runner, Outcome *outcome) {
    const size_t index = scenario_of(runner->plan, outcome->task);
    const int64_t replication = replication_of(runner->plan, outcome->task);
    Scenario *scenario = &runner->experiment.scenarios.items[index];
    if (outcome->is_lost)
        experiment_add_lost_run(&runner->experiment, scenario, replication);
    else
        experiment_add_run(&runner->experiment, scenario, replication, &outcome->results);
    runner->status =
        worse_status(runner->status, run_status(&scenario->runs.items[scenario->runs.count - 1]));
    runner->next_task += outcome->task == runner->next_task;
    runner->done++;
    if (precision_note(&runner->precision, &runner->experiment, index, &runner->problems))
        return true;
    buffer_add_char(&runner->problems, '\n');
    return false;
}

static Halt accept_outcome(Runner *runner, RunFiles *files, Outcome *outcome) {
    const size_t bytes_of_run = results_bytes(&outcome->results);
    cause_tally_add(&runner->tally, runner->plan, outcome);
    /* A bad unit file ends the experiment, since every run would meet it. */
    const bool is_accepted = !files->has_failed &&
                             runner->observer.receive(runner->observer.context, outcome) &&
                             outcome->status != STATUS_BAD_INPUT &&
                             run_files_accept(files, outcome) && record(runner, outcome);
    outcome_free(runner->plan, outcome);
    if (!is_accepted)
        return HALT_BAD_INPUT;
    if (runner->done % runner->plan->scenario_count == 0 &&
        precision_is_reached(&runner->precision))
        return HALT_PRECISE;
    return runner->done < runner->task_count ? check_memory(runner, bytes_of_run) : HALT_NONE;
}

typedef struct {
    const Runner *runner;
    RunFiles files;
} Watcher;

static bool watch(void *context, int64_t time, int64_t moves) {
    Watcher *watcher = context;
    (void)time;
    (void)moves;
    file_batch_tend(&watcher->files.batch);
    return watcher->runner->observer.poll(watcher->runner->observer.context);
}

static bool write_log(void *context, const char *bytes, size_t length) {
    Watcher *watcher = context;
    return run_files_add_to_log(&watcher->files, watcher->runner->next_task, bytes, length);
}

static Halt advance(Runner *runner, WorkerPool *pool, Watcher *watcher) {
    Outcome outcome;
    if (!watch(watcher, 0, 0))
        return HALT_INTERRUPTED;
    const Fetch fetch = pool_fetch(pool, runner->next_task, runner->reserve, &outcome);
    if (fetch == FETCH_PENDING)
        return watcher->files.has_failed ? HALT_BAD_INPUT : HALT_NONE;
    if (fetch == FETCH_NO_WORKER)
        outcome = perform_task(runner->plan, runner->next_task, (Sink){write_log, watcher}, watch,
                               watcher);
    if (outcome.status == STATUS_INTERRUPTED || (outcome.is_lost && !watch(watcher, 0, 0))) {
        outcome_free(runner->plan, &outcome);
        return HALT_INTERRUPTED;
    }
    return accept_outcome(runner, &watcher->files, &outcome);
}

static Status conclude(Runner *runner) {
    switch (runner->halt) {
    case HALT_INTERRUPTED: return STATUS_INTERRUPTED;
    case HALT_BAD_INPUT: return STATUS_BAD_INPUT;
    case HALT_RESULTS_LIMIT:
    case HALT_OUT_OF_MEMORY: return STATUS_LIMIT;
    case HALT_PRECISE: return STATUS_DONE;
    case HALT_NONE: break;
    }
    if (runner->precision.goals.count == 0)
        return STATUS_DONE;
    const size_t said = runner->problems.length;
    precision_explain_shortfall(&runner->precision, &runner->experiment,
                                runner->plan->last_replication, &runner->problems);
    return runner->problems.length > said ? STATUS_LIMIT : STATUS_DONE;
}

void runner_run(Runner *runner) {
    Watcher watcher = {runner, {.plan = runner->plan}};
    WorkerPool pool = pool_start(runner->plan, &watcher.files);
    while (runner->next_task < runner->task_count && runner->halt == HALT_NONE)
        runner->halt = advance(runner, &pool, &watcher);
    pool_stop(&pool);
    Outcome outcome;
    for (Halt halt = HALT_NONE;
         runner->halt == HALT_INTERRUPTED && halt == HALT_NONE && pool_salvage(&pool, &outcome);)
        halt = accept_outcome(runner, &watcher.files, &outcome);
    pool_free(&pool);
    if (!run_files_close(&watcher.files, &runner->problems)) {
        buffer_add_char(&runner->problems, '\n');
        runner->halt = runner->halt == HALT_INTERRUPTED ? HALT_INTERRUPTED : HALT_BAD_INPUT;
    }
    runner->status = worse_status(runner->status, conclude(runner));
}

double runner_progress(const Runner *runner) {
    const double by_count = (double)runner->done / (double)runner->task_count;
    return runner->precision.goals.count > 0
               ? fmax(precision_progress(&runner->precision), by_count)
               : by_count;
}

void runner_free(Runner *runner) {
    precision_free(&runner->precision);
    cause_tally_free(&runner->tally);
    experiment_free(&runner->experiment);
    buffer_free(&runner->problems);
}
