/* All that the simulation tells the trace, the log, the recording and the monitors. Where nobody
 * looks, each is one test. */
#ifndef SOL_EXPLAIN_EVENTS_H
#define SOL_EXPLAIN_EVENTS_H

#include "vm/state/machine.h"

typedef enum {
    /* The rows of the log: */
    EVENT_CREATE,
    EVENT_LABEL,
    EVENT_QUEUE,
    EVENT_GRANT,
    EVENT_RELEASE,
    EVENT_TIMEOUT,
    EVENT_INTERRUPT,
    EVENT_RESUME,
    EVENT_DIVERT,
    EVENT_CAPACITY,
    EVENT_DOWN,
    EVENT_UP,
    EVENT_CANCEL,
    /* For the recording alone: */
    EVENT_JOIN_SET,
    EVENT_LEAVE_SET,
    /* For the trace alone: */
    EVENT_MOVE,
    EVENT_WAIT_UNTIL,
    EVENT_ACTIVATE,
    EVENT_PASSIVATE,
    EVENT_PROMOTE
} EventKind;

/* `entity` may be NULL. `amount` is the units, the capacity, the priority or the LABEL's quad. */
void trace_event(Machine *vm, EventKind kind, const Transaction *subject, const Identity *entity,
                 int64_t amount);
void log_event(Machine *vm, EventKind kind, const Transaction *subject, const Identity *entity,
               int64_t amount);
void start_log(Machine *vm);
/* Returns false if rows were lost. */
bool close_log(Machine *vm);
void record_event(Machine *vm, EventKind kind, const Transaction *subject, const Identity *entity,
                  int64_t amount);
/* These do nothing unless the options ask for a recording. */
void start_recording(Machine *vm);
void finish_recording(Machine *vm);
void keep_old_state(Machine *vm, const Identity *entity);
void show_new_state(Machine *vm, const Identity *entity);
/* For a variable, or the PRIORITY of a process, that is monitored. */
void show_assignment(Machine *vm, uint32_t variable, uint32_t element, Value old, Value value);
void show_priority(Machine *vm, const Transaction *subject, uint32_t old, uint32_t priority);

static inline void tell_event(Machine *vm, EventKind kind, const Transaction *subject,
                              const Identity *entity, int64_t amount) {
    if (UNLIKELY(vm->tells_events)) {
        trace_event(vm, kind, subject, entity, amount);
        log_event(vm, kind, subject, entity, amount);
        record_event(vm, kind, subject, entity, amount);
    }
}

/* These stand around each change of an entity. */
static inline void tell_old_state(Machine *vm, const Identity *entity) {
    if (UNLIKELY(vm->tells_events))
        keep_old_state(vm, entity);
}

static inline void tell_new_state(Machine *vm, const Identity *entity) {
    if (UNLIKELY(vm->tells_events))
        show_new_state(vm, entity);
}

#endif
