/* How messages and results spell things. */
#ifndef SOL_EXPLAIN_NAMES_H
#define SOL_EXPLAIN_NAMES_H

#include "vm/state/machine.h"

void add_entity_name(const Machine *vm, const Identity *entity, Buffer *out);
void add_variable_name(const Machine *vm, uint32_t variable, uint32_t element, Buffer *out);
void add_transaction_name(const Machine *vm, const Transaction *transaction, Buffer *out);
/* With the name of the unit, if the model has one. */
void add_clock(const Machine *vm, int64_t ticks, Buffer *out);
const char *label_name(const Machine *vm, int64_t quad);
void add_value(const Machine *vm, Type type, Value value, Buffer *out);
/* The same, but by member if the variable is of a category. */
void add_value_of(const Machine *vm, const Variable *variable, Value value, Buffer *out);
void add_entity_state(const Machine *vm, const Identity *entity, Buffer *out);

#endif
