/* All that the simulation tells the trace and the monitors. Where nobody looks, each is one test.
 */
#ifndef SOL_EXPLAIN_EVENTS_H
#define SOL_EXPLAIN_EVENTS_H

#include "vm/state/machine.h"

typedef enum {
    EVENT_MOVE,
    EVENT_CREATE,
    EVENT_QUEUE,
    EVENT_WAIT_UNTIL,
    EVENT_TIMEOUT,
    EVENT_ACTIVATE,
    EVENT_PASSIVATE,
    EVENT_CANCEL
} EventKind;

void show_event(Machine *vm, EventKind kind, const Transaction *subject, const Identity *entity);
void keep_old_state(Machine *vm, const Identity *entity);
void show_new_state(Machine *vm, const Identity *entity);
/* For a variable, or the PRIORITY of a process, that is monitored. */
void show_assignment(Machine *vm, uint32_t variable, uint32_t element, Value old, Value value);
void show_priority(Machine *vm, uint32_t old, uint32_t priority);

/* `entity` may be NULL. */
static inline void tell_event(Machine *vm, EventKind kind, const Transaction *subject,
                              const Identity *entity) {
    if (UNLIKELY(vm->is_shown))
        show_event(vm, kind, subject, entity);
}

/* These stand around each change of an entity. */
static inline void tell_old_state(Machine *vm, const Identity *entity) {
    if (UNLIKELY(vm->is_shown))
        keep_old_state(vm, entity);
}

static inline void tell_new_state(Machine *vm, const Identity *entity) {
    if (UNLIKELY(vm->is_shown))
        show_new_state(vm, entity);
}

#endif
