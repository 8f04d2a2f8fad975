/* Preparing the quads and performing them. */
#ifndef SOL_VM_EXECUTION_H
#define SOL_VM_EXECUTION_H

#include "machine.h"

/* layout.c, link.c and specialise.c */
void lay_out(Machine *vm);
const Override *find_override(const Machine *vm, uint32_t variable);
void link_ops(Machine *vm);
/* Chooses the Op's code. Its operands have been linked, and the Ops after it specialised. */
void specialise(Machine *vm, Op *op, uint32_t routine);
/* Draws the next few durations of a WAIT_EXPONENTIAL. */
void draw_ahead(Machine *vm, Op *op);
/* Counts the arrival at any label there, and gives the Op to go on at. */
Op *arrive_at(Machine *vm, uint32_t quad);

/* interpreter.c: goes on at `op`, or if that is NULL with the next move. It ends through `exit`. */
void interpret(Machine *vm, Op *op);

/* perform.c */
Op *perform(Machine *vm, Op *op);
Op *jump_to(Machine *vm, uint32_t quad);
bool is_branch_taken(const Machine *vm, const Quad *quad);
/* The subscript's place from 0; a fault if it is out of range. */
uint32_t checked_subscript(Machine *vm, const char *name, int64_t subscript, uint32_t length);
/* The element that the entity and subscript at this position of the quad name. */
void *entity_at(Machine *vm, const Quad *quad, int position);

/* variables.c */
void observe_change(Machine *vm, uint32_t variable, uint32_t element, Value old, Value value);

static inline void assign_element(Machine *vm, uint32_t variable, Value *elements, uint32_t element,
                                  Value value) {
    const Value old = elements[element];
    elements[element] = value;
    if (vm->variables[variable].is_observed)
        observe_change(vm, variable, element, old, value);
}

static inline void assign(Machine *vm, uint32_t variable, Value value) {
    assign_element(vm, variable, at_slot(vm, vm->variables[variable].slot), 0, value);
}

/* calls.c */
Op *call_procedure(Machine *vm, const Quad *quad);
Op *return_from_procedure(Machine *vm);
void copy_calls(Machine *vm, Transaction *to, Transaction *from);

/* references.c */
void add_handle(Machine *vm, Transaction *transaction);
void drop_handle(Machine *vm, Transaction *transaction);
/* NULL for `none` and for one that is cancelled. */
Transaction *referent(const Machine *vm, Value reference);
Op *access_field(Machine *vm, const Quad *quad);
Op *give_fact(Machine *vm, const Quad *quad);
Op *give_reference(Machine *vm, const Quad *quad);
Op *change_set(Machine *vm, const Quad *quad);

#endif
