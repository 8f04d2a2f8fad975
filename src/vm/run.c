/* One run from start to results. */
#include <inttypes.h>
#include <stdlib.h>

#include "sol/support/bounds.h"
#include "vm/advice/advice.h"
#include "vm/execute/execute.h"
#include "vm/execute/unit_files.h"
#include "vm/explain/advice.h"
#include "vm/explain/events.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/explain/postmortem.h"
#include "vm/explain/text.h"
#include "vm/load/load.h"
#include "vm/measure/further.h"
#include "vm/measure/measure.h"
#include "vm/schedule/conditions.h"
#include "vm/schedule/schedule.h"

RunOptions vm_default_options(const Program *program) {
    return (RunOptions){.seed = 1,
                        .replication = 1,
                        .until = NO_TIME_LIMIT,
                        .continues_after_errors = program->dialect == DIALECT_ATLAS,
                        .max_memory = DEFAULT_MAX_MEMORY,
                        .max_stall = DEFAULT_MAX_STALL};
}

static void run_out_of_memory(void *machine, bool is_limit) {
    Machine *vm = machine;
    const Place place = vm->has_started ? current_place(vm) : vm->declared_at;
    const char *hint =
        vm->has_started ? "; does a loop make transactions faster than they are cancelled?" : "";
    if (is_limit)
        abort_run(vm, STATUS_LIMIT, place,
                  "the run needs more memory than the %" PRIu64 " bytes of --max-memory%s",
                  vm->budget.most, hint);
    abort_run(vm, STATUS_LIMIT, place, "out of memory: the system refused to give more%s", hint);
}

static void start(Machine *vm) {
    const Program *program = vm->program;
    future_start(&vm->future, &vm->budget);
    start_conditions(vm);
    start_timers(vm);
    start_openings(vm);
    vm->interruptions = (FreeList){NULL, sizeof(Interruption), offsetof(Interruption, below)};
    load_program(vm);
    start_further_figures(vm);
    start_timelines(vm);
    start_log(vm);
    start_recording(vm);
    start_unit_files(vm);
    for (uint32_t i = 0; i < program->routines.count; i++)
        if (program->routines.items[i].starts) {
            Transaction *first = new_transaction(vm, i);
            first->pc = &vm->instructions[program->routines.items[i].first_quad];
            first->stamp = take_stamp(vm);
            make_ready(vm, first);
        }
    vm->has_started = true;
}

/* Gives the instruction at which to go on after a run-time error, or NULL for the next move. */
static Instruction *skip_statement(Machine *vm) {
    Instruction *resume = &vm->instructions[quad_of(vm, vm->ip)->resume];
    abandon_output(vm);
    vm->is_last_look = false;
    if (!vm->examined)
        return resume;
    abandon_examination(vm, resume);
    return NULL;
}

static void run_from(Machine *vm, Instruction *ip) {
    (vm->options->uses_general_code_only ? execute_quads : interpret)(vm, ip);
}

static void run_to_end(Machine *vm) {
    switch (setjmp(vm->exit)) {
    case 0:
        start(vm);
        run_from(vm, NULL);
        break;
    case EXIT_SKIPPED: run_from(vm, skip_statement(vm)); break;
    default: break;
    }
}

static void explain_ending(Machine *vm) {
    report_repeats(vm);
    if (vm->ending == ENDING_ERROR || vm->ending == ENDING_LIMIT || vm->parts == PARTS_HEADER)
        return;
    report_deadlocks(vm);
    if (vm->ending == ENDING_NOTHING_TO_DO)
        report_waiters(vm);
}

static void warn_of_missed_warmup(Machine *vm) {
    buffer_add_text(new_message(vm), "the run ended at time ");
    add_clock(vm, vm->now, &vm->message);
    buffer_add_text(&vm->message, ", before the warm-up of ");
    add_clock(vm, vm->options->warmup, &vm->message);
    buffer_add_text(&vm->message, " was over, so nothing was cleared");
    advise(vm, TOPIC_MISSED_WARMUP, 0, (Place){0, 0});
}

/* Only for a run that ended well, so that these do not bury the error that ended any other. */
static void qualify_figures(Machine *vm) {
    if (vm->awaits_warmup)
        warn_of_missed_warmup(vm);
    if (vm->ending != ENDING_NOTHING_TO_DO)
        warn_of_unfinished_waits(vm);
    take_back_unused_draws(vm);
    warn_of_distortions(vm);
    warn_of_counters(vm);
    warn_of_early_counts(vm);
    warn_of_late_rows(vm);
}

static void conclude(Machine *vm, Results *results) {
    if (vm->period_count > 0)
        end_period(vm, vm->now);
    collect_results(vm, results);
    collect_further_figures(vm, true, results);
    collect_timelines(vm, results);
    explain_ending(vm);
    if (vm->status == STATUS_DONE)
        qualify_figures(vm);
    collect_declared_figures(vm, results);
}

static void free_machine(Machine *vm) {
    budget_free(&vm->budget);
    argument_index_free(&vm->arguments);
    buffer_free(&vm->line);
    free(vm->line_marks.items);
    buffer_free(&vm->pending);
    buffer_free(&vm->message);
    buffer_free(&vm->old_state);
    free(vm->series);
    free(vm);
}

Status vm_run(const Program *program, const RunOptions *options, Results *results) {
    Machine *vm = memory_allocate(1, sizeof *vm);
    vm->program = program;
    vm->options = options;
    vm->budget = (Budget){.most = options->max_memory, .run_out = run_out_of_memory, .owner = vm};
    vm->arguments = argument_index_build(program);
    vm->ticks_per_unit = (double)ticks_per_unit(program->time_unit);
    vm->awaits_warmup = options->warmup > 0;
    vm->is_tracing = options->traces;
    run_to_end(vm);
    finish_recording(vm);

    if (vm->has_started)
        conclude(vm, results);
    results->dialect = program->dialect;
    results->time_unit = program->time_unit;
    results->ending = vm->ending;
    results->errors = vm->errors;
    results->recording = options->recording;
    const bool has_log = close_log(vm);
    const bool has_rows = close_unit_files(vm);
    Status status = vm->status == STATUS_DONE && vm->errors > 0 ? STATUS_MODEL_ERROR : vm->status;
    if (!flush_text(vm) || !has_rows || !has_log)
        status = STATUS_BAD_INPUT;
    free_machine(vm);
    return status;
}
