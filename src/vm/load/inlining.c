/* Runs small functions without a frame. A call makes a DETOUR to its own copy of the function's
 * instructions, in which the arguments are the caller's operands and the other variables statics.
 * Only functions that change nothing else are copied, and each copy stands for the quad of the
 * call. So to fall back anywhere in it is to start the call afresh in the general code, and errors
 * keep their places. */
#include "select.h"

enum { MOST_INLINED_QUADS = 32 };

static const Routine *callee_of(const Machine *vm, const Instruction *call) {
    return &vm->program->routines.items[quad_of(vm, call)->operands[1]];
}

static bool is_given(const Machine *vm, const Instruction *call, uint32_t variable) {
    const Operands given = quad_operands(vm->program, quad_of(vm, call), 2);
    bool is = false;
    for (uint32_t i = 0; i < given.count; i++)
        is |= given.items[i] == variable;
    return is;
}

/* Whether this quad of the callee could be done over again unnoticed. Jumps back are counted. */
static bool is_repeatable(const Machine *vm, const Instruction *call, uint32_t index) {
    const Quad *quad = &vm->program->quads.items[index];
    const Effect effect = opcode_info[quad->opcode].effect;
    if (opcode_is_branch(quad->opcode))
        return quad->operands[quad->opcode == OP_JUMP ? 0 : 2] > index;
    if ((effect != EFFECT_ARITHMETIC && effect != EFFECT_READS) || opcode_rounds(quad->opcode))
        return quad->opcode == OP_RETURN;
    const Variable *written = &vm->program->variables.items[quad->operands[0]];
    return written->storage == STORAGE_TEMPORARY
               ? !is_given(vm, call, quad->operands[0])
               : written->storage == STORAGE_FRAME && !written->is_argument &&
                     !vm->variables[quad->operands[0]].notifies;
}

uint32_t room_to_inline(const Machine *vm, const Instruction *call) {
    const Routine *callee = callee_of(vm, call);
    const RoutineState *frame = call->state.call->callee;
    bool fits = callee->result != ABSENT && !call->notifies_change &&
                callee->quad_count <= MOST_INLINED_QUADS && frame->size <= MOST_INLINED_VALUES;
    for (uint32_t i = 0; fits && i < frame->variable_count; i++)
        fits = !variable_is_array(&vm->program->variables.items[frame->variables[i]]);
    for (uint32_t i = 0; fits && i < callee->quad_count; i++)
        fits = is_repeatable(vm, call, callee->first_quad + i);
    return fits ? callee->quad_count + frame->size - call->state.call->first_unset : 0;
}

/* Where the copy keeps what the callee has in this slot. */
static Slot relocate(const Call *call, Slot slot) {
    if (slot.base != BASE_FRAME)
        return slot;
    for (uint32_t i = 0; i < call->argument_count; i++)
        if (call->arguments[i].to == slot.index)
            return call->arguments[i].from;
    assert(slot.index < MOST_INLINED_VALUES);
    return (Slot){BASE_STATIC, STATIC_INLINED + slot.index};
}

/* Whether the body is sure to assign the variable before it reads it. */
static bool is_assigned_first(const Instruction *body, Slot slot) {
    for (const Instruction *ip = body;; ip++) {
        if (opcode_is_branch((Opcode)ip->opcode) || ip->opcode == OP_RETURN ||
            is_same_slot(ip->b, slot) || is_same_slot(ip->c, slot))
            return false;
        if (is_same_slot(ip->a, slot))
            return true;
    }
}

void inline_call(Machine *vm, Instruction *ip) {
    const Routine *callee = callee_of(vm, ip);
    const Call *call = ip->state.call;
    const Instruction *body = &vm->instructions[callee->first_quad];
    for (uint32_t i = 0; i < callee->quad_count; i++)
        if (body[i].code == CODE_GENERAL)
            return;
    ip->code = CODE_DETOUR;
    ip->entry = ip->entry == CODE_CALL ? CODE_DETOUR : ip->entry;
    ip->target = &vm->extras[vm->extra_count];
    for (Slot slot = {BASE_FRAME, call->first_unset}; slot.index < call->callee->size;
         slot.index++) {
        const Slot own = {BASE_STATIC, STATIC_INLINED + slot.index};
        if (!is_assigned_first(body, slot))
            new_extra(vm, (Instruction){.a = own,
                                        .target = &vm->extras[vm->extra_count + 1],
                                        .fast.value = call->callee->initial[slot.index],
                                        .quad = ip->quad,
                                        .code = CODE_FOLDED});
    }
    Instruction *first = &vm->extras[vm->extra_count];
    for (uint32_t i = 0; i < callee->quad_count; i++) {
        Instruction *copy = new_extra(vm, body[i]);
        copy->quad = ip->quad;
        copy->a = relocate(call, copy->a);
        copy->b = relocate(call, copy->b);
        copy->c = relocate(call, copy->c);
        copy->target = copy->target ? first + (copy->target - body) : NULL;
        if (copy->code == CODE_RETURN) {
            copy->entry = copy->code = CODE_INLINE_RETURN;
            copy->a = ip->a;
            copy->b = relocate(call, vm->variables[callee->result].slot);
            copy->target = ip + 1;
        }
    }
}
