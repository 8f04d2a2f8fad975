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
    DIVERSIONS = 8, /* at most, since they may lead backward */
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
    DO_CAPACITY,
    /* These need references. */
    DO_ENROL,
    DO_PASSIVATE,
    DO_ACTIVATE,
    DO_SET_LOCAL,
    DO_ASK,
    DO_PROMOTE,
    DO_DIVERT,
    ACTION_COUNT
} Action;

typedef enum {
    UNTIL_EQUAL,  /* X[subject] = amount */
    UNTIL_OWN,    /* X[subject] = K mod 3 */
    UNTIL_FREE,   /* F[subject] not busy and S not full */
    UNTIL_EITHER, /* X[1 + X[subject]] > 1 or time - T0 > amount, with T0 just set */
    UNTIL_ROOM,   /* S < amount or time = 20 */
    UNTIL_QUEUE,  /* F[subject].waiting = amount or S.waiting > S.capacity */
    UNTIL_HEAD,   /* S.first is not none and has a priority above 0, or F[subject].holder is R[1] */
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

/* Whom DO_PROMOTE and DO_DIVERT are done to. */
typedef enum { THE_REFERENT, THE_HOLDER, FIRST_AT_FACILITY, FIRST_AT_STORE, WHOM_COUNT } Whom;

typedef struct {
    Action action;
    int subject; /* which variable, facility or reference, from 0; reference -1 is `current` */
    int other;
    int amount;
    int patience; /* the time-out, or -1 */
    int target;   /* the later step for a time-out or a new transaction */
    Relation relation;
    Timing timing;
    Whom whom;
    bool reactivates;
} Step;

typedef struct {
    Step steps[PROCESSES][STEPS];
    int copies[PROCESSES];
    bool has_references;
    /* Each of these takes the VM another way, so some models go without. */
    bool has_chains, has_rota, has_time_unit, watches_transactions;
    bool wakes_all;
    int warmup;
} Script;

static inline int facility_of(const Step *step) {
    return (step->subject + 1) % FACILITIES;
}

void script_generate(Script *script, uint64_t seed);
/* `asks` adds statements that only look at the statistics. */
void script_print(const Script *script, bool asks, Buffer *source);

#endif
