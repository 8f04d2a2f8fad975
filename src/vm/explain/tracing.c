/* Showing what happens: the trace and the monitors. */
#include <inttypes.h>
#include <string.h>

#include "events.h"
#include "faults.h"
#include "names.h"
#include "text.h"

static Buffer *begin_event_line(Machine *vm, const Sink *sink, const char *kind) {
    Buffer *out = begin_text(vm, sink);
    buffer_printf(out, "%s: time ", kind);
    add_clock(vm, vm->now, out);
    if (!current(vm)) {
        buffer_add_text(out, ", a calendar opens: ");
        return out;
    }
    buffer_add_text(out, ", ");
    add_transaction_name(vm, current(vm), out);
    buffer_printf(out, ", line %" PRIu32 ": ", current_place(vm).line);
    return out;
}

static void trace(Machine *vm, const char *format, ...) PRINTF_LIKE(2, 3);
static void trace(Machine *vm, const char *format, ...) {
    Buffer *out = begin_event_line(vm, &vm->options->diagnostics, "trace");
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(out, format, arguments);
    va_end(arguments);
    buffer_add_char(out, '\n');
    end_text(vm);
}

/* The change is in `message`. */
static void print_monitor_line(Machine *vm) {
    buffer_printf(begin_event_line(vm, &vm->options->output, "monitor"), "%s\n",
                  buffer_text(&vm->message));
    end_text(vm);
}

static bool is_monitored(const Machine *vm, const Identity *entity) {
    return vm->program->entities.items[entity->entity].is_monitored;
}

static bool is_traced(const Machine *vm, const Identity *entity) {
    return vm->is_tracing && vm->program->entities.items[entity->entity].kind != ENTITY_TABLE;
}

void keep_old_state(Machine *vm, const Identity *entity) {
    if (!is_monitored(vm, entity) && !is_traced(vm, entity))
        return;
    vm->old_state.length = 0;
    add_entity_state(vm, entity, &vm->old_state);
}

void show_new_state(Machine *vm, const Identity *entity) {
    if (!is_monitored(vm, entity) && !is_traced(vm, entity))
        return;
    add_entity_name(vm, entity, new_message(vm));
    buffer_printf(&vm->message, ": %s -> ", buffer_text(&vm->old_state));
    add_entity_state(vm, entity, &vm->message);
    if (is_traced(vm, entity))
        trace(vm, "%s", buffer_text(&vm->message));
    if (is_monitored(vm, entity))
        print_monitor_line(vm);
}

void trace_event(Machine *vm, EventKind kind, const Transaction *subject, const Identity *entity,
                 int64_t amount) {
    /* The others show as changes of state. */
    static const char *const verbs[EVENT_PROMOTE + 1] = {[EVENT_MOVE] = "moves",
                                                         [EVENT_CREATE] = "creates ",
                                                         [EVENT_QUEUE] = "queues for ",
                                                         [EVENT_WAIT_UNTIL] =
                                                             "waits until its relation is true",
                                                         [EVENT_TIMEOUT] = "gives up waiting",
                                                         [EVENT_ACTIVATE] = "activates ",
                                                         [EVENT_PASSIVATE] = "passivates ",
                                                         [EVENT_CANCEL] = "is cancelled",
                                                         [EVENT_DIVERT] = "diverts ",
                                                         [EVENT_PROMOTE] = "gives "};
    if (!vm->is_tracing || !vm->has_started || !verbs[kind])
        return;
    Buffer *object = new_message(vm);
    if (kind == EVENT_QUEUE && is_whole_pool(entity))
        buffer_add_text(object, "any of ");
    if (kind == EVENT_QUEUE)
        add_entity_name(vm, entity, object);
    else if (verbs[kind][strlen(verbs[kind]) - 1] == ' ')
        add_transaction_name(vm, subject, object);
    if (kind == EVENT_DIVERT)
        buffer_printf(object, " to %s", label_name(vm, amount));
    if (kind == EVENT_PROMOTE)
        buffer_printf(object, " priority %" PRId64, amount);
    trace(vm, "%s%s", verbs[kind], buffer_text(object));
}

void show_assignment(Machine *vm, uint32_t variable, uint32_t element, Value old, Value value) {
    const Variable *declared = &vm->program->variables.items[variable];
    Buffer *change = new_message(vm);
    add_variable_name(vm, variable, element, change);
    buffer_add_text(change, ": ");
    add_value_of(vm, declared, old, change);
    buffer_add_text(change, " -> ");
    add_value_of(vm, declared, value, change);
    print_monitor_line(vm);
}

void show_priority(Machine *vm, const Transaction *subject, uint32_t old, uint32_t priority) {
    buffer_add_text(new_message(vm), subject == current(vm) ? "PRIORITY" : "PRIORITY of ");
    if (subject != current(vm))
        add_transaction_name(vm, subject, &vm->message);
    buffer_printf(&vm->message, ": %" PRIu32 " -> %" PRIu32, old, priority);
    print_monitor_line(vm);
}
