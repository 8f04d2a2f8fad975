#include "sol/experiment/task.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/diagnostic.h"
#include "sol/support/hash.h"
#include "sol/support/platform.h"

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
    buffer_free(&outcome->trace);
    buffer_free(&outcome->messages);
    results_free(&outcome->results);
}

/* Field by field, as the struct's padding must not be sent through a pipe. */
static void pack_message(void *packed, const RunMessage *message) {
    buffer_add(packed, &message->cause, sizeof message->cause);
    buffer_add(packed, &message->kind, sizeof message->kind);
    buffer_add(packed, &message->place, sizeof message->place);
    buffer_add(packed, message->text, strlen(message->text) + 1);
}

static const char *unpack(const char *packed, void *field, size_t size) {
    memcpy(field, packed, size);
    return packed + size;
}

bool outcome_next_message(const Outcome *outcome, size_t *position, RunMessage *message) {
    if (*position >= outcome->messages.length)
        return false;
    const char *next = outcome->messages.bytes + *position;
    next = unpack(next, &message->cause, sizeof message->cause);
    next = unpack(next, &message->kind, sizeof message->kind);
    message->text = unpack(next, &message->place, sizeof message->place);
    assert(message->text < outcome->messages.bytes + outcome->messages.length);
    *position = (size_t)(message->text - outcome->messages.bytes) + strlen(message->text) + 1;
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

static void fail_for_lack_of_room(const Plan *plan, Outcome *outcome) {
    const Diagnostic diagnostic = {
        .severity = SEVERITY_ERROR,
        .file = plan->program.source_name,
        .message = "the run printed more than the --max-memory that an experiment holds for it"};
    Buffer text = {0};
    diagnostic_render(&text, &diagnostic, plan->colours_diagnostics);
    const uint64_t cause = hash_bytes(HASH_START, text.bytes, text.length);
    pack_message(&outcome->messages,
                 &(RunMessage){.cause = cause, .kind = MESSAGE_ERROR, .text = buffer_text(&text)});
    buffer_free(&text);
    outcome->status = STATUS_LIMIT;
    outcome->results.ending = ENDING_LIMIT;
}

bool is_uninterrupted(void *unused, int64_t time, int64_t moves) {
    (void)unused;
    (void)time;
    (void)moves;
    return !platform_was_interrupted();
}

Outcome perform_task(const Plan *plan, uint64_t task, Sink log,
                     bool (*poll)(void *, int64_t, int64_t), void *watcher) {
    Outcome outcome = outcome_start(plan, task);
    RunSetup setup = plan_run(plan, scenario_of(plan, task), replication_of(plan, task));
    RunOptions *options = &setup.options;
    uint64_t room = options->max_memory;
    Holder output = {&outcome.output, &room};
    Holder trace = {&outcome.trace, &room};
    Holder *rows = memory_allocate(plan->units.count, sizeof *rows);
    for (size_t i = 0; i < plan->units.count; i++) {
        rows[i] = (Holder){&outcome.rows[i], &room};
        setup.units[i].rows = (Sink){hold, &rows[i]};
    }
    options->output = plan->keeps_output ? (Sink){hold, &output} : (Sink){0};
    options->diagnostics = (Sink){hold, &trace};
    options->log = plan->log_path ? log : (Sink){0};
    options->collect_message = pack_message;
    options->collector = &outcome.messages;
    options->collects_variables = true;
    options->collects_timelines = options->replication == 1;
    options->poll = poll;
    options->watcher = watcher;
    outcome.status = run_setup_perform(plan, &setup, &outcome.results);
    if (room == 0)
        fail_for_lack_of_room(plan, &outcome);
    free(rows);
    run_setup_free(&setup);
    return outcome;
}
