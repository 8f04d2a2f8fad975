/* Changing a variable, and telling whoever watches it. */
#include "machine.h"

static void observe_change(Machine *vm, uint32_t index, uint32_t element, Value old, Value value) {
    const Variable *variable = &vm->program->variables.items[index];
    const VariableState *state = &vm->variables[index];
    if (variable->type == TYPE_REAL ? old.real == value.real : old.integer == value.integer)
        return;
    if (state->watchers)
        notify(vm, &state->watchers[element]);
    if (state->gauges)
        gauge_set(&state->gauges[element], vm->now,
                  variable->type == TYPE_REAL ? value.real : (double)value.integer);
    if (!variable->is_monitored)
        return;
    Buffer *change = new_message(vm);
    add_variable_name(vm, index, element, change);
    buffer_add_text(change, ": ");
    add_value(vm, variable->type, old, change);
    buffer_add_text(change, " -> ");
    add_value(vm, variable->type, value, change);
    print_monitor_line(vm);
}

void assign_element(Machine *vm, uint32_t variable, Value *elements, uint32_t element,
                    Value value) {
    const Value old = elements[element];
    elements[element] = value;
    if (vm->variables[variable].is_observed)
        observe_change(vm, variable, element, old, value);
}

void assign(Machine *vm, uint32_t variable, Value value) {
    assign_element(vm, variable, at_slot(vm, vm->variables[variable].slot), 0, value);
}
