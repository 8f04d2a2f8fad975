/* Telling whoever watches a variable that it has changed. */
#include "execute.h"
#include "vm/explain/events.h"
#include "vm/schedule/conditions.h"

void notify_change(Machine *vm, uint32_t variable, uint32_t element, Value old, Value value) {
    const Variable *declared = &vm->program->variables.items[variable];
    const VariableState *state = &vm->variables[variable];
    if (declared->type == TYPE_REAL ? old.real == value.real : old.integer == value.integer)
        return;
    if (state->watchers)
        notify(vm, &state->watchers[element]);
    if (state->triggers && state->triggers[element])
        wake_first_triggered(vm, state->triggers[element]);
    if (state->gauges)
        gauge_set(&state->gauges[element], vm->now, as_real(declared->type, value));
    if (declared->is_monitored)
        show_assignment(vm, variable, element, old, value);
}
