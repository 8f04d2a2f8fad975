/* Each transaction's own chain of calls. A record keeps its stack when it goes back to the pool. */
#include <string.h>

#include "execute.h"
#include "sol/support/bounds.h"
#include "vm/explain/faults.h"
#include "vm/schedule/schedule.h"

static Calls *calls_with_room(Machine *vm, Transaction *transaction, uint64_t size) {
    Claims *claims = claims_of(transaction);
    if (!claims->calls)
        claims->calls = budget_allocate(&vm->budget, 1, sizeof *claims->calls);
    Calls *calls = claims->calls;
    if (size > calls->capacity) {
        const uint64_t capacity =
            size > 2 * (uint64_t)calls->capacity ? size : 2 * (uint64_t)calls->capacity;
        if (capacity > UINT32_MAX)
            vm->budget.run_out(vm, false);
        calls->values = budget_resize(&vm->budget, calls->values, capacity, sizeof(Value));
        calls->capacity = (uint32_t)capacity;
    }
    return calls;
}

Value *push_frame(Machine *vm, uint32_t callee) {
    const RoutineState *routine = &vm->routines[callee];
    const Calls *before = claims_of(current(vm))->calls;
    Calls *calls =
        calls_with_room(vm, current(vm), (uint64_t)routine->size + (before ? before->size : 0));
    Value *frame = calls->values + calls->size;
    if (routine->initial)
        memcpy(frame, routine->initial, routine->size * sizeof *frame);
    else
        memset(frame, 0, routine->size * sizeof *frame);
    frame[FRAME_CALLER].integer = calls->frame;
    calls->frame = calls->size;
    calls->size += routine->size;
    calls->depth++;
    return frame;
}

Instruction *call_procedure(Machine *vm, const Quad *quad) {
    const uint32_t callee = quad->operands[1];
    const Operands given = quad_operands(vm->program, quad, 2);
    const Calls *before = claims_of(current(vm))->calls;
    if (before && before->depth == MAX_CALL_DEPTH)
        abort_run(vm, STATUS_LIMIT, quad->place,
                  "calls are nested deeper than the limit of %d: does this recursion end?",
                  MAX_CALL_DEPTH);
    count_step(vm);
    for (uint32_t i = 0; i < given.count; i++)
        vm->listed[i] = value_of(vm, given.items[i]);
    Value *frame = push_frame(vm, callee);
    frame[FRAME_CALL_QUAD].integer = quad - vm->program->quads.items;
    const Operands arguments = argument_index_find(&vm->arguments, callee);
    for (uint32_t i = 0; i < arguments.count; i++)
        frame[vm->variables[arguments.items[i]].slot.index] = vm->listed[i];
    return &vm->instructions[vm->program->routines.items[callee].first_quad];
}

Instruction *return_from_procedure(Machine *vm) {
    Calls *calls = claims_of(current(vm))->calls;
    const Value *frame = calls->values + calls->frame;
    Instruction *call = &vm->instructions[frame[FRAME_CALL_QUAD].integer];
    const Quad *quad = quad_of(vm, call);
    const uint32_t result = vm->program->routines.items[quad->operands[1]].result;
    calls->size = calls->frame;
    calls->frame = (uint32_t)frame[FRAME_CALLER].integer;
    calls->depth--;
    if (result != ABSENT) {
        vm->ip = call;
        load_frame(vm);
        assign(vm, quad->operands[0], frame[vm->variables[result].slot.index]);
    }
    return call + 1;
}

void copy_calls(Machine *vm, Transaction *to, Transaction *from) {
    const Calls *original = claims_of(from)->calls;
    Calls *copy = calls_with_room(vm, to, original->size);
    memcpy(copy->values, original->values, original->size * sizeof(Value));
    *copy = (Calls){copy->values, original->frame, original->size, copy->capacity, original->depth};
}
