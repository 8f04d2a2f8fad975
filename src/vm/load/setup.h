/* The constants and parameters, once the set-up has worked them out. */
#ifndef SOL_LOAD_SETUP_H
#define SOL_LOAD_SETUP_H

#include "vm/state/machine.h"

typedef struct {
    Value *values;    /* by rows */
    uint32_t length;  /* 1 for a scalar; 0 for an array that has no values yet */
    uint32_t columns; /* 0 unless it has two dimensions */
    bool is_overridden;
} Fixed;

/* By variable. A global that is given a starting value has that. */
const Fixed *run_setup(Machine *vm);
/* The value of a bound, which must be 1 or more; 1 if it is ABSENT. */
uint32_t bound_of(Machine *vm, const char *name, const Fixed *fixed, uint32_t bound);
void check_element_count(Machine *vm, const char *name, int64_t elements);

#endif
