#include <string.h>

#include "calls.h"
#include "execute.h"
#include "sol/support/bounds.h"
#include "vm/explain/faults.h"
#include "vm/schedule/schedule.h"

static Calls *reserve(Machine *vm, Transaction *transaction, uint64_t size) {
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

Calls *calls_with_room(Machine *vm, const RoutineState *callee) {
    const Calls *before = claims_of(current(vm))->calls;
    Calls *calls = reserve(vm, current(vm), (uint64_t)callee->size + (before ? before->size : 0));
    load_frame(vm);
    return calls;
}

Instruction *call_procedure(Machine *vm, const Instruction *call) {
    const Calls *before = claims_of(current(vm))->calls;
    if (before && before->depth == MAX_CALL_DEPTH)
        abort_run(vm, STATUS_LIMIT, current_place(vm),
                  "calls are nested deeper than the limit of %d: does this recursion end?",
                  MAX_CALL_DEPTH);
    count_step(vm);
    push_frame(vm, calls_with_room(vm, call->state.call->callee), call->state.call, call->quad);
    return &vm->instructions[vm->program->routines.items[quad_of(vm, call)->operands[1]]
                                 .first_quad];
}

Instruction *return_from_procedure(Machine *vm) {
    const Value *frame = vm->bases[BASE_FRAME];
    Instruction *call = vm->ip = pop_frame(vm, claims_of(current(vm))->calls);
    const Quad *quad = quad_of(vm, call);
    const uint32_t result = vm->program->routines.items[quad->operands[1]].result;
    if (result != ABSENT)
        assign(vm, quad->operands[0], frame[vm->variables[result].slot.index]);
    return call + 1;
}

void copy_calls(Machine *vm, Transaction *to, Transaction *from) {
    const Calls *original = claims_of(from)->calls;
    Calls *copy = reserve(vm, to, original->size);
    memcpy(copy->values, original->values, original->size * sizeof(Value));
    *copy = (Calls){copy->values, original->frame, original->size, copy->capacity, original->depth};
}
