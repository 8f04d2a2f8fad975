/* Small random models, crowded with ties, as data: for the VM as SOL text, and for the naive
 * scheduler as they are. They are not well behaved; both skip the statements that are in error. */
#ifndef SOL_TESTS_SCRIPT_H
#define SOL_TESTS_SCRIPT_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/support/buffer.h"

enum {
    PROCESSES = 3,
    STEPS = 14,
    COPIES = 3,
    FACILITIES = 2,
    VARIABLES = 3,
    REFERENCES = 4,
    CAPACITY = 4,
    HORIZON = 80
};

typedef enum {
    DO_WAIT,
    DO_PRIORITY,
    DO_ASSIGN,
    DO_SEIZE,
    DO_RELEASE,
    DO_ENTER,
    DO_LEAVE,
    DO_UNTIL,
    DO_SPAWN,
    /* These need references. */
    DO_ENROL,
    DO_PASSIVATE,
    DO_ACTIVATE,
    DO_SET_LOCAL,
    DO_ASK,
    ACTION_COUNT
} Action;

typedef enum {
    UNTIL_EQUAL,  /* X[subject] = amount */
    UNTIL_OWN,    /* X[subject] = K mod 3 */
    UNTIL_FREE,   /* F[subject] not busy and S not full */
    UNTIL_EITHER, /* X[1 + X[subject]] > 1 or time - T0 > amount, with T0 just set */
    UNTIL_ROOM,   /* S < amount or time = 20 */
    UNTIL_IDLE,   /* R[subject] is none or idle */
    RELATION_COUNT
} Relation;

typedef enum {
    AT_ONCE,
    AT_TIME,
    AFTER_DELAY,
    AFTER_DELAY_PRIOR,
    BEFORE_OTHER,
    AFTER_OTHER,
    TIMING_COUNT
} Timing;

typedef struct {
    Action action;
    int subject; /* which variable, facility or reference, from 0; reference -1 is `current` */
    int other;
    int amount;
    int patience; /* the time-out, or -1 */
    int target;   /* the later step for a time-out or a new transaction */
    Relation relation;
    Timing timing;
    bool reactivates;
} Step;

typedef struct {
    Step steps[PROCESSES][STEPS];
    int copies[PROCESSES];
    bool has_references;
    bool wakes_all;
    int warmup;
} Script;

void script_generate(Script *script, uint64_t seed);
/* `asks` adds statements that only look at the statistics. */
void script_print(const Script *script, bool asks, Buffer *source);

#endif
