/* Each transaction's own chain of calls. A record keeps its stack when it goes back to the pool. */
#ifndef SOL_EXECUTE_CALLS_H
#define SOL_EXECUTE_CALLS_H

#include "vm/state/machine.h"

/* Of the current transaction, with room for this procedure's frame. */
Calls *calls_with_room(Machine *vm, const RoutineState *callee);
Instruction *call_procedure(Machine *vm, const Instruction *call);
Instruction *return_from_procedure(Machine *vm);
void copy_calls(Machine *vm, Transaction *to, Transaction *from);

/* Gives the variables of a new frame or record their arguments and starting values. */
static ALWAYS_INLINE void pass_arguments(const Machine *vm, const Call *call, Value *variables) {
    const Value *initial = call->callee->initial;
    for (size_t i = call->first_unset, end = call->callee->size; i < end; i++)
        variables[i] = initial[i];
    const Transfer *argument = call->arguments;
    for (uint32_t left = call->argument_count; left > 0; left--, argument++)
        variables[argument->to] = *at_slot(vm, argument->from);
}

/* The arguments are read before the new frame becomes the one in use. */
static ALWAYS_INLINE void push_frame(Machine *vm, Calls *calls, const Call *call, uint32_t quad) {
    assert(calls->capacity - calls->size >= call->callee->size);
    Value *frame = calls->values + calls->size;
    frame[FRAME_CALL_QUAD].integer = quad;
    frame[FRAME_CALLER].integer = calls->frame;
    calls->frame = calls->size;
    calls->size += call->callee->size;
    calls->depth++;
    pass_arguments(vm, call, frame);
    vm->bases[BASE_FRAME] = frame;
}

/* Gives the CALL that made it. The frame's values stay as they are until the next call. */
static ALWAYS_INLINE Instruction *pop_frame(Machine *vm, Calls *calls) {
    assert(calls->depth > 0);
    const Value *frame = calls->values + calls->frame;
    calls->size = calls->frame;
    calls->frame = (uint32_t)frame[FRAME_CALLER].integer;
    calls->depth--;
    vm->bases[BASE_FRAME] = calls->values + calls->frame;
    return &vm->instructions[frame[FRAME_CALL_QUAD].integer];
}

#endif
