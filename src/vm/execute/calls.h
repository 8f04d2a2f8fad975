/* Each transaction's own chain of calls. A record keeps its stack when it goes back to the pool. */
#ifndef SOL_EXECUTE_CALLS_H
#define SOL_EXECUTE_CALLS_H

#include "vm/state/machine.h"

/* Of the current transaction, with room for this procedure's frame. */
Calls *calls_with_room(Machine *vm, const RoutineState *callee);
Instruction *call_procedure(Machine *vm, const Instruction *call);
Instruction *return_from_procedure(Machine *vm);
void copy_calls(Machine *vm, Transaction *to, Transaction *from);

/* The arguments are read before the new frame becomes the one in use. */
static ALWAYS_INLINE void push_frame(Machine *vm, Calls *calls, const Call *call, uint32_t quad) {
    const RoutineState *callee = call->callee;
    assert(calls->capacity - calls->size >= callee->size);
    Value *frame = calls->values + calls->size;
    for (uint32_t i = FRAME_HEADER_VALUES; i < callee->size; i++)
        frame[i] = callee->initial[i];
    for (uint32_t i = 0; i < call->argument_count; i++)
        frame[call->arguments[i].to] = *at_slot(vm, call->arguments[i].from);
    frame[FRAME_CALL_QUAD].integer = quad;
    frame[FRAME_CALLER].integer = calls->frame;
    calls->frame = calls->size;
    calls->size += callee->size;
    calls->depth++;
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
