#include "sol/experiment/causes.h"

#include <stdlib.h>

/* A warning that may be chance is given only if at least one run in this many earns it. */
enum { RAREST_TELLING_SHARE = 4 };

/* Runs give their messages in much the same order, so the search starts at the last one found. */
static size_t find_cause(CauseTally *tally, const Plan *plan, const RunMessage *message,
                         size_t start) {
    for (size_t i = 0; i < tally->causes.count; i++)
        if (tally->causes.items[(start + i) % tally->causes.count].id == message->cause)
            return (start + i) % tally->causes.count;
    const Cause cause = {.id = message->cause,
                         .kind = message->kind,
                         .place = message->place,
                         .counts = memory_allocate(plan->scenario_count, sizeof(uint32_t))};
    ARRAY_PUSH(tally->causes, cause);
    tally->bytes += sizeof cause + plan->scenario_count * sizeof *cause.counts;
    return tally->causes.count - 1;
}

static void count_run(Cause *cause, const Plan *plan, uint64_t task, const char *text) {
    if (cause->run_count > 0 && cause->last_task == task)
        return;
    const uint32_t count = ++cause->counts[scenario_of(plan, task)];
    if (cause->run_count == 0 || count > cause->counts[scenario_of(plan, cause->example_task)]) {
        cause->text.length = 0;
        buffer_add_text(&cause->text, text);
        cause->example_task = task;
    }
    cause->last_task = task;
    cause->run_count++;
}

/* The note is kept only if the error's wording is from the same run. */
static void add_error_note(CauseTally *tally, uint64_t task, const RunMessage *note) {
    for (size_t i = tally->causes.count; i-- > 0;) {
        Cause *cause = &tally->causes.items[i];
        if (cause->kind == MESSAGE_ERROR && cause->example_task == task &&
            cause->place.line == note->place.line && cause->place.column == note->place.column) {
            buffer_add_text(&cause->text, note->text);
            return;
        }
    }
}

void cause_tally_add(CauseTally *tally, const Plan *plan, const Outcome *outcome) {
    RunMessage message;
    tally->run_count++;
    for (size_t position = 0, index = 0; outcome_next_message(outcome, &position, &message);)
        if (message.kind == MESSAGE_ERROR_NOTE) {
            add_error_note(tally, outcome->task, &message);
        } else {
            index = find_cause(tally, plan, &message, index);
            count_run(&tally->causes.items[index], plan, outcome->task, message.text);
        }
}

void cause_tally_free(CauseTally *tally) {
    for (size_t i = 0; i < tally->causes.count; i++) {
        free(tally->causes.items[i].counts);
        buffer_free(&tally->causes.items[i].text);
    }
    free(tally->causes.items);
}

bool cause_applies(const Cause *cause, const Experiment *experiment, size_t scenario) {
    const uint64_t count = cause->counts[scenario];
    const size_t runs = experiment->scenarios.items[scenario].runs.count;
    if (cause->kind != MESSAGE_CHANCE_WARNING || runs <= 1)
        return count > 0;
    return count > 1 && count * RAREST_TELLING_SHARE >= runs;
}
