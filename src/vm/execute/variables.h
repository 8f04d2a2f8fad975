/* Telling whoever watches a variable that it has changed. */
#ifndef SOL_EXECUTE_VARIABLES_H
#define SOL_EXECUTE_VARIABLES_H

#include "vm/explain/events.h"
#include "vm/schedule/conditions.h"

/* The element has just been assigned, and held `old` before. */
static ALWAYS_INLINE void notify_change(Machine *vm, const VariableState *state, Value *elements,
                                        size_t element, Value old) {
    const Value value = elements[element];
    if (state->type == TYPE_REAL ? old.real == value.real : old.integer == value.integer)
        return;
    if (state->gauges)
        gauge_set(&state->gauges[element], vm->now, as_real(state->type, value));
    if (state->has_edition)
        elements[state->length].integer = NO_EDITION;
    if (state->watchers)
        notify(vm, &state->watchers[element]);
    if (state->triggers && state->triggers[element])
        wake_first_triggered(vm, state->triggers[element]);
    if (UNLIKELY(state->is_monitored))
        show_assignment(vm, state->index, (uint32_t)element, old, value);
}

#endif
