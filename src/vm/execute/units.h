/* `read` and `write`: a transaction's locals as a row of a unit file. */
#ifndef SOL_EXECUTE_UNITS_H
#define SOL_EXECUTE_UNITS_H

#include "sol/tabular/unit_reader.h"
#include "vm/state/machine.h"

void start_units(Machine *vm);
Instruction *read_unit(Machine *vm, const Quad *quad);
void write_unit(Machine *vm, uint32_t number);
/* Returns false if rows were lost. */
bool close_units(Machine *vm);

/* needs.c: for each variable of the program, how much this process depends on the unit for it. */
void find_needs(const Program *program, uint32_t process, uint32_t unit, Need *needs);

#endif
