/* Telling whoever watches a variable that it has changed. */
#include "execution.h"
#include "faults.h"
#include "printing.h"
#include "waiting.h"

void observe_change(Machine *vm, uint32_t variable, uint32_t element, Value old, Value value) {
    const Variable *declared = &vm->program->variables.items[variable];
    const VariableState *state = &vm->variables[variable];
    if (declared->type == TYPE_REAL ? old.real == value.real : old.integer == value.integer)
        return;
    if (state->watchers)
        notify(vm, &state->watchers[element]);
    if (state->gauges)
        gauge_set(&state->gauges[element], vm->now,
                  declared->type == TYPE_REAL ? value.real : (double)value.integer);
    if (!declared->is_monitored)
        return;
    Buffer *change = new_message(vm);
    add_variable_name(vm, variable, element, change);
    buffer_add_text(change, ": ");
    add_value(vm, declared->type, old, change);
    buffer_add_text(change, " -> ");
    add_value(vm, declared->type, value, change);
    print_monitor_line(vm);
}
