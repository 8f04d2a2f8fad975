/* What a run prints and writes as it goes. */
#ifndef SOL_VM_PRINTING_H
#define SOL_VM_PRINTING_H

#include "waiting.h"

/* names.c: how messages and results spell things */
void add_entity_name(const Machine *vm, const Identity *entity, Buffer *out);
void add_variable_name(const Machine *vm, uint32_t variable, uint32_t element, Buffer *out);
void add_transaction_name(const Machine *vm, const Transaction *transaction, Buffer *out);
void add_value(const Machine *vm, Type type, Value value, Buffer *out);
void add_entity_state(const Machine *vm, const Identity *entity, Buffer *out);

/* printing.c */
/* The buffer in which to put whole lines for a sink; end_text follows. */
Buffer *begin_text(Machine *vm, const Sink *sink);
void end_text(Machine *vm);
/* Returns false if the sink failed. */
bool flush_text(Machine *vm);
Op *print_item(Machine *vm, const Quad *quad);
Op *print_block(Machine *vm, const Quad *quad);

/* tracing.c */
void trace(Machine *vm, const char *format, ...) PRINTF_LIKE(2, 3);
void note_old_state(Machine *vm, const Identity *entity);
void show_change(Machine *vm, const Identity *entity);
/* The change is in `message`. */
void print_monitor_line(Machine *vm);
void dump_state(Machine *vm);

/* Around each change of an entity: for monitors, the trace and those who wait until. */
static inline void before_change(Machine *vm, const Identity *entity) {
    if (vm->shows_changes)
        note_old_state(vm, entity);
}

static inline void after_change(Machine *vm, Identity *entity) {
    notify(vm, &entity->watchers);
    if (vm->shows_changes)
        show_change(vm, entity);
}

/* units.c */
void start_units(Machine *vm);
Op *read_unit(Machine *vm, const Quad *quad);
void write_unit(Machine *vm, uint32_t number);
/* Returns false if rows were lost. */
bool close_units(Machine *vm);

#endif
