/* The rules of docs/scheduling.md done the slow and obvious way: the clock goes up by one, and
 * every choice looks at every transaction. It shares no code with the VM. */
#ifndef SOL_TESTS_NAIVE_H
#define SOL_TESTS_NAIVE_H

#include "harness/script.h"

enum { RESOURCES = FACILITIES + 1, THE_STORE = FACILITIES };

/* Sums over the time since the warm-up. */
typedef struct {
    int64_t use, available, queueing, waited;
    int64_t grants, interrupts, timeouts, max_queue;
} Usage;

typedef struct {
    Buffer output;
    int64_t moves, errors;
    Usage usage[RESOURCES];
} NaiveRun;

/* Runs to HORIZON. Free the output. */
NaiveRun naive_run(const Script *script);

#endif
