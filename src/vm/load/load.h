/* Getting a program ready to run. */
#ifndef SOL_LOAD_LOAD_H
#define SOL_LOAD_LOAD_H

#include "setup.h"

/* layout.c */
void lay_out(Machine *vm);

/* entities.c */
void lay_out_entities(Machine *vm, const Fixed *fixed);

/* link.c */
void link_instructions(Machine *vm);

/* relations.c: has what the relation reads watched, and gives the most cells that one evaluation
 * can note. */
uint32_t link_relation(Machine *vm, Instruction *until);

/* select.c: chooses the code of each instruction, whose operands have been linked. */
void select_instructions(Machine *vm);

#endif
