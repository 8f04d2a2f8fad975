/* The waiters whose relations compare one global with values of their own, ordered by those values.
 * It finds the first of those that the global's present value concerns, in time log n. */
#ifndef SOL_SCHEDULE_TRIGGERS_H
#define SOL_SCHEDULE_TRIGGERS_H

#include "vm/state/machine.h"

/* The values of the global at which a comparison turns out otherwise than it did. */
typedef enum { WHEN_AT_LEAST, WHEN_AT_MOST, WHEN_EQUAL, WHEN_COUNT } When;

struct Trigger {
    uint32_t variable, element;
    When when;
    bool is_real; /* the global is compared as a real, whatever its type */
    int64_t key;  /* see key_of_value */
};

typedef struct TriggerNode TriggerNode;

/* An integer that is ordered as the values are, with no gap between neighbours. */
int64_t key_of_value(Value value, bool is_real);

/* `place` is the waiter's in the order of moves, and may not change until the node is removed. The
 * node is put at the head of the list `siblings`. */
void add_trigger(Machine *vm, Trigger trigger, Transaction *place, TriggerNode **siblings);
void remove_triggers(Machine *vm, TriggerNode **siblings);
/* The first place among the triggers that the global's value meets, or NULL. */
Transaction *first_triggered(const TriggerTree *tree);
void start_triggers(Machine *vm);

#endif
