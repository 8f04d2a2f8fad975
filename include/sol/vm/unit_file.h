/* A file that a model's `read` or `write` names by its number. */
#ifndef SOL_VM_UNIT_FILE_H
#define SOL_VM_UNIT_FILE_H

#include <stdint.h>

#include "sol/bytecode/program.h"
#include "sol/tabular/sheet.h"

typedef struct {
    uint32_t number;
    const Sheet *sheet; /* of one that is read: settled, and shared by all runs */
    Sink rows;          /* of one that is written */
} UnitFile;

/* How a file sees a local or a parameter. */
Column column_for_variable(const Program *program, uint32_t variable);
/* Scans a file for the locals of the processes that read this unit. It fills in what `source` says
 * of the model. */
Sheet *scan_unit_file(const Program *program, uint32_t number, SheetSource source);

#endif
