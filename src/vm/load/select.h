/* Choosing the code that fits each quad. Each function is given an instruction whose successors
 * have their codes. */
#ifndef SOL_LOAD_SELECT_H
#define SOL_LOAD_SELECT_H

#include "load.h"

static inline bool is_same_slot(Slot a, Slot b) {
    return a.base == b.base && a.index == b.index;
}

static inline Instruction *new_extra(Machine *vm, Instruction extra) {
    vm->extras[vm->extra_count] = extra;
    vm->extras[vm->extra_count].entry = extra.code;
    return &vm->extras[vm->extra_count++];
}

static inline bool fuses_with_wait(const Machine *vm, const Instruction *ip) {
    return feeds(vm, ip, OP_WAIT, 0) && ip[1].code != CODE_WAIT_UNLESS_STOPPED;
}

/* fold.c: comes before the other codes are chosen. */
void fold_routine(Machine *vm, Instruction *first, Instruction *end);
/* The value that the instruction always finds in this operand, or NULL if that may vary. */
const Value *fixed_value(const Machine *vm, const Instruction *ip, uint32_t variable);
/* Has a folded instruction whose value is not needed do the work of the next, so that an expression
 * takes one step. That overwrites its value, so it comes after the last call of fixed_value. */
void join_folded(Instruction *first, Instruction *end);

/* inlining.c */
/* The most extra instructions that it takes to inline a CALL; 0 if it cannot be. */
uint32_t room_to_inline(const Machine *vm, const Instruction *call);
/* For one that can, once all instructions have their codes. */
void inline_call(Machine *vm, Instruction *ip);

/* select_values.c */
Code select_sum(const Machine *vm, Instruction *ip);
Code select_comparison(const Machine *vm, Instruction *ip, Code plain);
/* Whether the next instruction compares its result with a fixed integer. */
bool is_tested(const Instruction *ip);
Code select_busy(const Machine *vm, Instruction *ip);
Code select_index(const Machine *vm, Instruction *ip);
Code select_load(const Instruction *ip);
Code select_conversion(const Machine *vm, Instruction *ip);
Code select_time(const Machine *vm, Instruction *ip);

/* select_actions.c */
Code select_pick(Machine *vm, Instruction *ip);
Code select_discrete(const Machine *vm, Instruction *ip);
Code select_draw(Machine *vm, Instruction *ip);
Code select_wait(const Machine *vm, Instruction *ip);
Code select_request(const Machine *vm, Instruction *ip);
Code select_facility(const Machine *vm, Instruction *ip);
Code select_store_units(const Machine *vm, Instruction *ip);
Code select_table(const Machine *vm, Instruction *ip);
Code select_reading(const Machine *vm, Instruction *ip);
Code select_field(const Machine *vm, Instruction *ip);
Code select_lifecycle(const Machine *vm, Instruction *ip, uint32_t routine);
Code select_activation(const Machine *vm, Instruction *ip);

#endif
