/* The log of events, as CSV. */
#include <string.h>

#include "events.h"
#include "faults.h"
#include "names.h"
#include "sol/support/wall_clock.h"

enum { FLUSH_BYTES = 1 << 16 };

void start_log(Machine *vm) {
    if (vm->options->log.write)
        buffer_printf(&vm->log, "time,transaction,process,event,object,units%s\n",
                      vm->options->start.has_date ? ",timestamp" : "");
}

static void add_timestamp_cell(const Machine *vm, Buffer *out) {
    int64_t moment;
    buffer_add_char(out, ',');
    if (moment_after(vm->options->start, vm->program->time_unit, vm->now, &moment))
        add_timestamp(out, moment);
}

/* No name that solc accepts needs quotes, but a .sqb file may hold any. */
static void add_cell(Buffer *out, const char *text) {
    const bool is_quoted = text[strcspn(text, ",\"")] != '\0';
    buffer_add_text(out, is_quoted ? ",\"" : ",");
    for (; *text != '\0'; text++)
        buffer_add_repeated(out, *text, *text == '"' ? 2 : 1);
    buffer_add_text(out, is_quoted ? "\"" : "");
}

void log_event(Machine *vm, EventKind kind, const Transaction *subject, const Identity *entity,
               int64_t amount) {
    static const char *const names[] = {"create",  "label",     "queue",  "grant",  "release",
                                        "timeout", "interrupt", "resume", "divert", "capacity",
                                        "down",    "up",        "cancel"};
    assert(COUNT_OF(names) == EVENT_CANCEL + 1);
    if (!vm->options->log.write || kind > EVENT_CANCEL || vm->is_concluding)
        return;
    Buffer *out = &vm->log;
    if (vm->program->time_unit == TIME_UNIT_NONE)
        buffer_add_integer(out, vm->now);
    else
        buffer_add_exact_real(out, time_from_ticks(vm->program->time_unit, vm->now));
    buffer_add_char(out, ',');
    buffer_add_integer(out, subject->id);
    add_cell(out, vm->program->routines.items[subject->process].name);
    add_cell(out, names[kind]);
    Buffer *object = new_message(vm);
    if (entity)
        add_entity_name(vm, entity, object);
    else if (kind == EVENT_LABEL || kind == EVENT_DIVERT)
        buffer_add_text(object, label_name(vm, amount));
    add_cell(out, buffer_text(object));
    buffer_add_char(out, ',');
    if (entity)
        buffer_add_integer(out, amount);
    if (vm->options->start.has_date)
        add_timestamp_cell(vm, out);
    buffer_add_char(out, '\n');
    if (out->length >= FLUSH_BYTES && !sink_drain(vm->options->log, out))
        end_run(vm, ENDING_ERROR, STATUS_BAD_INPUT);
}

bool close_log(Machine *vm) {
    const bool is_whole = sink_drain(vm->options->log, &vm->log);
    buffer_free(&vm->log);
    return is_whole;
}
