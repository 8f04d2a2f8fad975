#include "task.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/bounds.h"

size_t scenario_of(const Plan *plan, uint64_t task) {
    return (size_t)(task % plan->scenario_count);
}

int64_t replication_of(const Plan *plan, uint64_t task) {
    const int64_t first = plan->request->first_replication;
    return (first > 0 ? first : 1) + (int64_t)(task / plan->scenario_count);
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
    results_free(&outcome->results);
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

Outcome perform_task(const Plan *plan, uint64_t task, bool (*poll)(void *, int64_t, int64_t),
                     void *watcher) {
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
    options->output = plan->request->output_path ? (Sink){hold, &output} : (Sink){0};
    options->diagnostics = (Sink){hold, &diagnostics};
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

static void add_argument(Buffer *out, const char *text) {
    const bool is_plain =
        text[strspn(text,
                    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,")] ==
        '\0';
    buffer_add_text(out, is_plain ? " " : " '");
    for (; *text != '\0'; text++)
        if (*text == '\'')
            buffer_add_text(out, "'\\''");
        else
            buffer_add_char(out, *text);
    buffer_add_text(out, is_plain ? "" : "'");
}

static void add_overrides(const Plan *plan, uint64_t task, Buffer *out) {
    RunSetup setup = plan_run(plan, scenario_of(plan, task), 1);
    Buffer pair = {0};
    for (size_t i = 0; i < setup.options.override_count; i++) {
        const Variable *variable = &plan->program.variables.items[setup.overrides[i].variable];
        pair.length = 0;
        buffer_printf(&pair, "%s=", variable->name);
        add_named_value(&(NamedValue){variable->name, variable->type, setup.overrides[i].value},
                        &pair);
        buffer_add_text(out, " --set");
        add_argument(out, buffer_text(&pair));
    }
    buffer_free(&pair);
    run_setup_free(&setup);
}

void add_repeat_command(const Plan *plan, uint64_t task, Buffer *out) {
    const Request *request = plan->request;
    const char *model = request->paths.items[0];
    const bool looks_like_option = model[0] == '-' && model[1] != '\0';
    const int64_t replication = replication_of(plan, task);
    buffer_add_text(out, "solvm");
    if (!looks_like_option)
        add_argument(out, model);
    buffer_printf(out, " --seed %" PRIu64 " --replications %" PRId64 "..%" PRId64, request->seed,
                  replication, replication);
    add_overrides(plan, task, out);
    if (request->until != NO_TIME_LIMIT)
        buffer_printf(out, " --until %" PRId64, request->until);
    if (request->warmup > 0)
        buffer_printf(out, " --warmup %" PRId64, request->warmup);
    if (request->on_error != ON_ERROR_BY_DIALECT)
        buffer_add_text(out, request->on_error == ON_ERROR_STOP ? " --on-error stop"
                                                                : " --on-error continue");
    buffer_add_text(out, request->wakes_all ? " --wake all" : "");
    if (request->max_memory != DEFAULT_MAX_MEMORY)
        buffer_printf(out, " --max-memory %" PRIu64, request->max_memory);
    if (request->max_stall != DEFAULT_MAX_STALL)
        buffer_printf(out, " --max-stall %" PRIu64, request->max_stall);
    for (size_t i = 0; i < request->units.count; i++) {
        buffer_add_text(out, " --unit");
        add_argument(out, request->units.items[i]);
    }
    if (looks_like_option) {
        buffer_add_text(out, " --");
        add_argument(out, model);
    }
}
