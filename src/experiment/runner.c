#include "sol/experiment/runner.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "sol/report/report.h"
#include "sol/support/bounds.h"
#include "workers.h"

Status worse_status(Status a, Status b) {
    static const Status ranking[] = {STATUS_INTERRUPTED, STATUS_BAD_INPUT, STATUS_LIMIT,
                                     STATUS_MODEL_ERROR};
    for (size_t i = 0; i < COUNT_OF(ranking); i++)
        if (a == ranking[i] || b == ranking[i])
            return ranking[i];
    return STATUS_DONE;
}

static void stop_with(Runner *runner, Status status) {
    runner->status = worse_status(runner->status, status);
    runner->must_stop = true;
}

static void list_scenarios(Runner *runner) {
    const Plan *plan = runner->plan;
    runner->experiment.provenance = plan->provenance;
    for (size_t i = 0; i < plan->sweeps.count; i++)
        ARRAY_PUSH(runner->experiment.swept,
                   plan->program.variables.items[plan->sweeps.items[i].variable].name);
    for (size_t i = 0; i < plan->scenario_count; i++) {
        RunSetup setup = plan_run(plan, i, 1);
        ARRAY(NamedValue) given = {0};
        for (size_t k = 0; k < setup.options.override_count; k++) {
            const Variable *variable = &plan->program.variables.items[setup.overrides[k].variable];
            ARRAY_PUSH(given,
                       ((NamedValue){variable->name, variable->type, setup.overrides[k].value}));
        }
        experiment_add_scenario(&runner->experiment, NULL, given.items, given.count);
        free(given.items);
        run_setup_free(&setup);
    }
}

Runner runner_start(const Plan *plan, Observer observer) {
    Runner runner = {.plan = plan,
                     .observer = observer,
                     .precision.scenario_count = plan->scenario_count,
                     .task_count = count_tasks(plan)};
    list_scenarios(&runner);
    return runner;
}

void runner_add_run_name(const Runner *runner, uint64_t task, Buffer *out) {
    buffer_printf(out, "replication %" PRId64 "%s", replication_of(runner->plan, task),
                  runner->plan->sweeps.count > 0 ? " of " : "");
    scenario_add_label(&runner->experiment,
                       &runner->experiment.scenarios.items[scenario_of(runner->plan, task)], 0,
                       out);
}

static void record(Runner *runner, Outcome *outcome) {
    const size_t index = scenario_of(runner->plan, outcome->task);
    const int64_t replication = replication_of(runner->plan, outcome->task);
    Scenario *scenario = &runner->experiment.scenarios.items[index];
    if (outcome->is_lost)
        experiment_add_lost_run(&runner->experiment, scenario, replication);
    else
        experiment_add_run(&runner->experiment, scenario, replication, &outcome->results);
    runner->status =
        worse_status(runner->status, run_status(&scenario->runs.items[scenario->runs.count - 1]));
    if (!precision_note(&runner->precision, &runner->experiment, index, &runner->problems)) {
        buffer_add_char(&runner->problems, '\n');
        stop_with(runner, STATUS_BAD_INPUT);
    }
    const uint64_t most = runner->plan->max_memory > DEFAULT_MAX_MEMORY ? runner->plan->max_memory
                                                                        : DEFAULT_MAX_MEMORY;
    runner->kept_bytes = experiment_bytes(&runner->experiment) + report_bytes(&runner->experiment);
    if (runner->kept_bytes > most && !runner->must_stop) {
        buffer_printf(&runner->problems,
                      "the results so far fill the %" PRIu64
                      " bytes of --max-memory, so the experiment ends here\n",
                      most);
        stop_with(runner, STATUS_LIMIT);
    }
}

static void accept_outcome(Runner *runner, Outcome *outcome) {
    const Status status = runner->observer.receive(runner->observer.context, outcome);
    if (status != STATUS_DONE)
        stop_with(runner, status);
    record(runner, outcome);
    runner->done++;
    outcome_free(runner->plan, outcome);
}

static bool watch(void *context, int64_t time, int64_t moves) {
    const Runner *runner = context;
    (void)time;
    (void)moves;
    return runner->observer.poll(runner->observer.context);
}

void runner_run(Runner *runner) {
    WorkerPool pool = pool_start(runner->plan);
    Outcome outcome;
    while (runner->done < runner->task_count && !runner->must_stop && watch(runner, 0, 0)) {
        const Fetch fetch = pool_fetch(&pool, runner->done, &outcome);
        if (fetch == FETCH_PENDING)
            continue;
        if (fetch == FETCH_NO_WORKER)
            outcome = perform_task(runner->plan, runner->done, watch, runner);
        if (outcome.status == STATUS_INTERRUPTED || (outcome.is_lost && !watch(runner, 0, 0))) {
            outcome_free(runner->plan, &outcome);
            break;
        }
        accept_outcome(runner, &outcome);
        runner->must_stop |= runner->done % runner->plan->scenario_count == 0 &&
                             precision_is_reached(&runner->precision);
    }
    pool_stop(&pool);
    const bool was_cut_short = runner->done < runner->task_count && !runner->must_stop;
    while (was_cut_short && !runner->must_stop && pool_salvage(&pool, &outcome))
        accept_outcome(runner, &outcome);
    if (was_cut_short) {
        runner->status = STATUS_INTERRUPTED;
    } else if (runner->precision.goals.count > 0 && runner->done == runner->task_count &&
               !precision_is_reached(&runner->precision)) {
        precision_explain_shortfall(&runner->precision, &runner->experiment,
                                    runner->plan->last_replication, &runner->problems);
        runner->status = worse_status(runner->status, STATUS_LIMIT);
    }
    pool_free(&pool);
}

double runner_progress(const Runner *runner) {
    const double by_count = (double)runner->done / (double)runner->task_count;
    return runner->precision.goals.count > 0
               ? fmax(precision_progress(&runner->precision), by_count)
               : by_count;
}

void runner_free(Runner *runner) {
    precision_free(&runner->precision);
    experiment_free(&runner->experiment);
    buffer_free(&runner->problems);
}
