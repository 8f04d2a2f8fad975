/* Run-time errors, and the ways a run ends. Both leave by longjmp, so the code that finds a mistake
 * needs no way back; it only has to find it before it changes anything. */
#include <assert.h>
#include <inttypes.h>
#include <string.h>

#include "faults.h"
#include "names.h"
#include "sol/support/hash.h"
#include "text.h"

enum { MOST_PRINTED_REPEATS = 3 };

#define CIRCUMSTANCES " (time "

void end_run(Machine *vm, Ending ending, Status status) {
    vm->ending = ending;
    vm->status = status;
    longjmp(vm->exit, EXIT_ENDED);
}

Buffer *new_message(Machine *vm) {
    vm->message.length = 0;
    return &vm->message;
}

Place current_place(const Machine *vm) {
    return vm->ip ? quad_of(vm, vm->ip)->place : (Place){0, 0};
}

void render_message(Machine *vm, Severity severity, Place place, const char *atlas_name,
                    Buffer *out) {
    const char *line = program_source_line(vm->program, place.line);
    const Diagnostic diagnostic = {severity,     vm->program->source_name,  place.line,
                                   place.column, buffer_text(&vm->message), atlas_name,
                                   line,         line ? strlen(line) : 0,   1};
    diagnostic_render(out, &diagnostic, vm->options->colours_diagnostics);
}

uint64_t cause_at(Place place, uint64_t detail) {
    return hash_mix(hash_mix((uint64_t)place.line << 32 | place.column) + detail);
}

void deliver_message(Machine *vm, RunMessage message, Buffer *text) {
    const RunOptions *options = vm->options;
    message.text = buffer_text(text);
    if (options->collect_message)
        options->collect_message(options->collector, &message);
    if (!options->collect_message || vm->is_tracing) {
        buffer_add_text(begin_text(vm, &options->diagnostics), message.text);
        flush_text(vm);
    }
    buffer_free(text);
}

/* Hashes the words alone. Numbers, plural endings and the circumstances vary from run to run. */
static uint64_t hash_wording(const char *text) {
    const char *circumstances = strstr(text, CIRCUMSTANCES);
    const char *end = circumstances ? circumstances : text + strlen(text);
    uint64_t hash = HASH_START;
    while (text < end) {
        const size_t number = strspn(text, "0123456789+-.");
        if (number == 0 && !(text[0] == 's' && strchr(" ,:", text[1])))
            hash = hash_bytes(hash, text, 1);
        text += number > 0 ? number + (text[number] == 'e') : 1;
    }
    return hash;
}

void send_message(Machine *vm, Severity severity, Place place, const char *atlas_name) {
    Buffer text = {0};
    render_message(vm, severity, place, atlas_name, &text);
    deliver_message(
        vm,
        (RunMessage){.cause = cause_at(place, hash_wording(buffer_text(&vm->message))),
                     .kind = severity == SEVERITY_ERROR ? MESSAGE_ERROR : MESSAGE_WARNING,
                     .place = place},
        &text);
}

void add_circumstances(Machine *vm) {
    if (!vm->has_started)
        return;
    buffer_add_text(&vm->message, CIRCUMSTANCES);
    add_clock(vm, vm->now, &vm->message);
    if (current(vm) && !vm->is_concluding) {
        buffer_add_text(&vm->message, ", ");
        add_transaction_name(vm, current(vm), &vm->message);
    }
    buffer_add_char(&vm->message, ')');
}

void fault_with_message(Machine *vm, const char *atlas_name) {
    if (vm->is_concluding)
        longjmp(vm->exit, EXIT_SKIPPED);
    assert(vm->ip && vm->ip->quad < vm->program->quads.count);
    vm->errors++;
    if (!vm->fault_counts)
        vm->fault_counts =
            budget_allocate(&vm->budget, vm->program->quads.count, sizeof *vm->fault_counts);
    if (++vm->fault_counts[vm->ip->quad] <= MOST_PRINTED_REPEATS) {
        add_circumstances(vm);
        send_message(vm, SEVERITY_ERROR, current_place(vm), atlas_name);
    }
    if (!vm->options->continues_after_errors || quad_of(vm, vm->ip)->resume == ABSENT)
        end_run(vm, ENDING_ERROR, STATUS_MODEL_ERROR);
    longjmp(vm->exit, EXIT_SKIPPED);
}

void fault(Machine *vm, const char *atlas_name, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(new_message(vm), format, arguments);
    va_end(arguments);
    fault_with_message(vm, atlas_name);
}

void abort_run(Machine *vm, Status status, Place place, const char *format, ...) {
    Buffer text = {0}; /* an argument may point into `message` */
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&text, format, arguments);
    va_end(arguments);
    buffer_free(&vm->message);
    vm->message = text;
    add_circumstances(vm);
    send_message(vm, SEVERITY_ERROR, place, NULL);
    vm->errors += status != STATUS_LIMIT;
    end_run(vm, status == STATUS_LIMIT ? ENDING_LIMIT : ENDING_ERROR, status);
}

void report_repeats(Machine *vm) {
    for (size_t i = 0; vm->fault_counts && i < vm->program->quads.count; i++) {
        if (vm->fault_counts[i] <= MOST_PRINTED_REPEATS)
            continue;
        const Place place = vm->program->quads.items[i].place;
        Buffer text = {0};
        buffer_printf(new_message(vm), "this went wrong %" PRIu64 " times in ",
                      vm->fault_counts[i]);
        if (vm->options->collect_message)
            buffer_add_text(&vm->message, "that run");
        else
            buffer_printf(&vm->message, "all; the first %d are shown", MOST_PRINTED_REPEATS);
        render_message(vm, SEVERITY_NOTE, place, NULL, &text);
        deliver_message(vm, (RunMessage){.kind = MESSAGE_ERROR_NOTE, .place = place}, &text);
    }
}
