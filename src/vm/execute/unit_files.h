/* `read` and `write`: a transaction's locals as a row of a unit file. */
#ifndef SOL_EXECUTE_UNIT_FILES_H
#define SOL_EXECUTE_UNIT_FILES_H

#include "vm/state/machine.h"

void start_unit_files(Machine *vm);
Instruction *await_row(Machine *vm, const Quad *quad);
Instruction *read_row(Machine *vm, const Quad *quad);
void write_row(Machine *vm, uint32_t number);
void warn_of_late_rows(Machine *vm);
/* Returns false if rows were lost. */
bool close_unit_files(Machine *vm);

#endif
