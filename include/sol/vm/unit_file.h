/* A file that a model's `read` or `write` names by its number. */
#ifndef SOL_VM_UNIT_FILE_H
#define SOL_VM_UNIT_FILE_H

#include <stdint.h>

#include "sol/support/buffer.h"

typedef struct {
    uint32_t number;
    const char *path; /* for messages */
    const char *text; /* of one that is read: as text_decode leaves it, with a final NUL */
    Sink rows;        /* of one that is written */
} UnitFile;

#endif
