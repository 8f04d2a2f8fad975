#include "sol/experiment/task.h"

#include <stdlib.h>
#include <string.h>

uint64_t count_tasks(const Plan *plan) {
    return (uint64_t)(plan->last_replication - plan->first_replication + 1) * plan->scenario_count;
}

size_t scenario_of(const Plan *plan, uint64_t task) {
    return (size_t)(task % plan->scenario_count);
}

int64_t replication_of(const Plan *plan, uint64_t task) {
    return plan->first_replication + (int64_t)(task / plan->scenario_count);
}

Outcome outcome_start(const Plan *plan, uint64_t task) {
    return (Outcome){.task = task, .rows = memory_allocate(plan->units.count, sizeof(Buffer))};
}

void outcome_free(const Plan *plan, Outcome *outcome) {
    for (size_t i = 0; i < plan->units.count; i++)
        buffer_free(&outcome->rows[i]);
    free(outcome->rows);
    buffer_free(&outcome->output);
    buffer_free(&outcome->diagnostics);
    buffer_free(&outcome->advice);
    results_free(&outcome->results);
}

static void pack_advice(void *packed, const Advice *advice) {
    buffer_add(packed, &advice->topic, sizeof advice->topic);
    buffer_add_char(packed, (char)advice->may_be_chance);
    buffer_add(packed, advice->text, strlen(advice->text) + 1);
}

bool outcome_next_advice(const Outcome *outcome, size_t *position, Advice *advice) {
    if (*position >= outcome->advice.length)
        return false;
    const char *packed = outcome->advice.bytes + *position;
    memcpy(&advice->topic, packed, sizeof advice->topic);
    advice->may_be_chance = packed[sizeof advice->topic] != 0;
    advice->text = packed + sizeof advice->topic + 1;
    *position = (size_t)(advice->text - outcome->advice.bytes) + strlen(advice->text) + 1;
    return true;
}

/* The buffers of one run share a limit, so that endless output does not fill the memory. */
typedef struct {
    Buffer *buffer;
    uint64_t *room;
} Holder;

static bool hold(void *target, const char *bytes, size_t length) {
    const Holder *holder = target;
    const bool fits = length < *holder->room;
    if (fits)
        buffer_add(holder->buffer, bytes, length);
    *holder->room = fits ? *holder->room - length : 0;
    return fits;
}

Outcome perform_task(const Plan *plan, uint64_t task, Sink log,
                     bool (*poll)(void *, int64_t, int64_t), void *watcher) {
    Outcome outcome = outcome_start(plan, task);
    RunSetup setup = plan_run(plan, scenario_of(plan, task), replication_of(plan, task));
    RunOptions *options = &setup.options;
    uint64_t room = options->max_memory;
    Holder output = {&outcome.output, &room};
    Holder diagnostics = {&outcome.diagnostics, &room};
    Holder *rows = memory_allocate(plan->units.count, sizeof *rows);
    for (size_t i = 0; i < plan->units.count; i++) {
        rows[i] = (Holder){&outcome.rows[i], &room};
        setup.units[i].rows = (Sink){hold, &rows[i]};
    }
    options->output = plan->keeps_output ? (Sink){hold, &output} : (Sink){0};
    options->diagnostics = (Sink){hold, &diagnostics};
    options->log = plan->log_path ? log : (Sink){0};
    options->advise = pack_advice;
    options->adviser = &outcome.advice;
    options->collects_variables = true;
    options->collects_timelines = options->replication == 1;
    options->poll = poll;
    options->watcher = watcher;
    outcome.status = vm_run(&plan->program, options, &outcome.results);
    if (room == 0) {
        buffer_printf(&outcome.diagnostics,
                      "%s: error: the run printed more than the --max-memory that an experiment "
                      "holds for it\n",
                      plan->program.source_name);
        outcome.status = STATUS_LIMIT;
        outcome.results.ending = ENDING_LIMIT;
    }
    free(rows);
    run_setup_free(&setup);
    return outcome;
}
