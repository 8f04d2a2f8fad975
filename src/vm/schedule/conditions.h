/* The wait-until lists. */
#ifndef SOL_SCHEDULE_CONDITIONS_H
#define SOL_SCHEDULE_CONDITIONS_H

#include "vm/state/machine.h"

void start_conditions(Machine *vm);
/* Stops the current transaction, whose relation has just been found false. */
void block_on_relation(Machine *vm, Instruction *until);
/* Makes its first waiter the current transaction, and gives the UNTIL of the relation to evaluate.
 */
Instruction *begin_examination(Machine *vm, Condition *condition);
/* Gives the waiter that may move now, if there is one. */
Transaction *end_examination(Machine *vm, bool holds);
/* After a fault in the relation being examined, lets its waiter skip the statement. */
void abandon_examination(Machine *vm, Instruction *resume);
/* The cell is not empty. */
void wake_watchers(Machine *vm, Watch **cell);
void wake_first_triggered(Machine *vm, const TriggerTree *tree);
void leave_condition(Machine *vm, Transaction *waiter);
/* Has a waiter that is in no condition look at its relation again. */
void rejoin_condition(Machine *vm, Transaction *waiter);

static inline void notify(Machine *vm, Watch **cell) {
    if (*cell)
        wake_watchers(vm, cell);
}

#endif
