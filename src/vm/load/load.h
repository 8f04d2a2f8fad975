/* Getting a program ready to run. */
#ifndef SOL_LOAD_LOAD_H
#define SOL_LOAD_LOAD_H

#include "setup.h"

/* load.c: all the steps below. */
void load_program(Machine *vm);

/* layout.c, entities.c and services.c */
void lay_out_routines_and_variables(Machine *vm, const Fixed *fixed);
void lay_out_entities(Machine *vm, const Fixed *fixed);
void lay_out_services(Machine *vm);

/* times.c */
void find_times(Machine *vm);

/* link.c */
void link_instructions(Machine *vm);
/* Whether its result is a temporary that the next quad, of this opcode, takes as the operand at
 * this position, and from nowhere else. A fused instruction need not store such a value. */
bool feeds(const Machine *vm, const Instruction *ip, Opcode opcode, int position);

/* relations.c: has what the relation reads watched, and gives the most cells that one evaluation
 * can note. */
size_t link_relation(Machine *vm, Instruction *until);

/* select.c: gives each instruction its code in the interpreter. */
void select_instructions(Machine *vm);

#endif
