/* Works out what depends on constants and parameters alone. Such a quad gets the code FOLDED, which
 * still stores the value, so the general code finds all its operands wherever it takes over. A quad
 * that would fail is left as it is, and fails if and when it is reached. */
#include "select.h"
#include "sol/bytecode/arithmetic.h"
#include "vm/explain/faults.h"

/* How far before its use a value is looked for. */
enum { FURTHEST_SOURCE = 16 };

/* The folded instruction that always sets what `ip` finds in the variable, or NULL. */
static Instruction *folded_source(const Machine *vm, const Instruction *ip, uint32_t variable) {
    if (!vm->variables[variable].is_folded)
        return NULL;
    const Quad *quads = vm->program->quads.items;
    for (uint32_t i = ip->quad; !vm->instructions[i].is_jump_target &&
                                i > vm->program->setup_count && ip->quad - i < FURTHEST_SOURCE;) {
        const Quad *quad = &quads[--i];
        if (quad->resume != quads[ip->quad].resume || quad->opcode == OP_CALL ||
            opcode_info[quad->opcode].control != CONTROL_ON)
            break;
        if (variable_written_by(quad) == variable)
            return vm->instructions[i].code == CODE_FOLDED ? &vm->instructions[i] : NULL;
    }
    return NULL;
}

const Value *fixed_value(const Machine *vm, const Instruction *ip, uint32_t variable) {
    if (vm->program->variables.items[variable].storage <= STORAGE_PARAMETER)
        return at_slot(vm, vm->variables[variable].slot);
    const Instruction *source = folded_source(vm, ip, variable);
    return source ? &source->fast.value : NULL;
}

/* Gives false unless the subscript is fixed and within the length. */
static bool fixed_place(const Machine *vm, const Instruction *ip, uint32_t subscript,
                        uint32_t length, int64_t *place) {
    const Value *value = fixed_value(vm, ip, subscript);
    if (!value || value->integer < 1 || value->integer > length)
        return false;
    *place = value->integer - 1;
    return true;
}

/* `b` is the value of the second operand, or the first of its elements. */
static bool work_out(Machine *vm, const Instruction *ip, const Value *b, Value *result) {
    const Quad *quad = quad_of(vm, ip);
    const VariableState *array = &vm->variables[quad->operands[1]];
    const Operands c = quad_operands(vm->program, quad, 2);
    int64_t row;
    int64_t column;
    switch (quad->opcode) {
    case OP_SUM:
        return arithmetic_sum(vm->program->variables.items[quad->operands[1]].type, b,
                              array->length, result, new_message(vm));
    case OP_LOAD:
        if (!fixed_place(vm, ip, c.items[0], array->length, &row))
            return false;
        *result = b[row];
        return true;
    case OP_INDEX:
        if (!fixed_place(vm, ip, c.items[0], array->length / array->columns, &row) ||
            !fixed_place(vm, ip, c.items[1], array->columns, &column))
            return false;
        result->integer = row * array->columns + column + 1;
        return true;
    default: {
        const Value *second = c.count > 0 ? fixed_value(vm, ip, c.items[0]) : b;
        return second && arithmetic_apply(quad->opcode, *b, *second, result);
    }
    }
}

/* Rounding is counted each time it happens, for the warnings. */
static bool may_fold(const Instruction *ip) {
    const Opcode opcode = (Opcode)ip->opcode;
    return (opcode_info[opcode].effect == EFFECT_ARITHMETIC ||
            opcode_has_trait(opcode, TRAIT_FIXED)) &&
           !opcode_rounds(opcode) && !ip->is_of_time && !ip->notifies_change;
}

/* Marks the folded values that only this folded quad reads, by taking away their targets. */
static void retire_operands(const Machine *vm, const Instruction *ip) {
    for (int position = 1; position < QUAD_OPERANDS; position++) {
        const Operands operands = quad_operands(vm->program, quad_of(vm, ip), position);
        for (uint32_t i = 0; i < operands.count; i++) {
            Instruction *source = folded_source(vm, ip, operands.items[i]);
            if (source &&
                (vm->program->variables.items[operands.items[i]].storage == STORAGE_TEMPORARY ||
                 operands.items[i] == quad_of(vm, ip)->operands[0]))
                source->target = NULL;
        }
    }
}

void fold_routine(Machine *vm, Instruction *first, Instruction *end) {
    for (Instruction *ip = first; ip < end; ip++) {
        const uint32_t *operands = quad_of(vm, ip)->operands;
        const Value *b = may_fold(ip) ? fixed_value(vm, ip, operands[1]) : NULL;
        Value value;
        if (!b || !work_out(vm, ip, b, &value))
            continue;
        retire_operands(vm, ip);
        ip->code = CODE_FOLDED;
        ip->fast.value = value;
        ip->target = ip + 1;
        const Variable *result = &vm->program->variables.items[operands[0]];
        vm->variables[operands[0]].is_folded = result->name[0] == '\0';
    }
}

void join_folded(Instruction *first, Instruction *end) {
    for (Instruction *ip = end; ip-- > first;) {
        if (ip->code != CODE_FOLDED || ip->target)
            continue;
        ip->target = ip + 1;
        if (ip[1].code == CODE_FOLDED) {
            ip->a = ip[1].a;
            ip->fast.value = ip[1].fast.value;
            ip->target = ip[1].target;
        }
    }
}
