/* The rules of docs/scheduling.md done the slow and obvious way: the clock goes up by one, and
 * every choice looks at every transaction. It shares no code with the VM. */
#ifndef SOL_TESTS_NAIVE_H
#define SOL_TESTS_NAIVE_H

#include "harness/script.h"

/* Each family has ELEMENTS numbers for its resources, used or not. The arrays follow them all. */
enum { RESOURCES = FAMILY_COUNT * ELEMENTS, QUEUES = RESOURCES + FAMILY_COUNT };

static inline int resource_of(Family family, int element) {
    return (int)family * ELEMENTS + element;
}

static inline int array_of(Family family) {
    return RESOURCES + (int)family;
}

static inline Family family_of(int queue) {
    return (Family)(queue < RESOURCES ? queue / ELEMENTS : queue - RESOURCES);
}

/* Sums over the time since the warm-up. */
typedef struct {
    int64_t held;            /* by the clock */
    int64_t work, available; /* while open; the first only while not suspended */
    int64_t open, down;
    int64_t queueing, waited;
    int64_t grants, interrupts, timeouts, max_queue, max_held;
} Usage;

/* What may come about in a run. Agreeing with the VM says nothing of a rule that is never met. */
#define SIGHTS(X)                  \
    X(SAW_INTERRUPT)               \
    X(SAW_TIMEOUT)                 \
    X(SAW_GRANT_AT_OPENING)        \
    X(SAW_INTERRUPT_AT_OPENING)    \
    X(SAW_WAIT_PAST_CLOSING)       \
    X(SAW_WAIT_ENDING_AT_CLOSING)  \
    X(SAW_WAIT_DURING_STOPPED)     \
    X(SAW_EVTIME_DURING)           \
    X(SAW_WOKEN_BY_CALENDAR)       \
    X(SAW_TIME_REMAINING)          \
    X(SAW_STOPPED_WAIT)            \
    X(SAW_STOPPED_TIMEOUT)         \
    X(SAW_STOPPED_IN_ROW)          \
    X(SAW_STOPPED_AND_MOVED)       \
    X(SAW_NESTED_SUSPEND)          \
    X(SAW_RESUME_TOO_MANY)         \
    X(SAW_SUSPEND_BY_HOLDER)       \
    X(SAW_GRANT_AT_RESUME)         \
    X(SAW_INTERRUPT_AT_OWN_RESUME) \
    X(SAW_LEAVE_OF_OTHERS_UNITS)   \
    X(SAW_WOKEN_BY_SUSPENSION)     \
    X(SAW_ANY_FACILITY_AFTER_WAIT) \
    X(SAW_ANY_STORE_AFTER_WAIT)    \
    X(SAW_ANY_INTERRUPT)           \
    X(SAW_ANY_TIMEOUT)             \
    X(SAW_UNSUITED_BY_WHERE)       \
    X(SAW_UNSUITED_BY_SIZE)        \
    X(SAW_NOTHING_SUITS)           \
    X(SAW_JOINT_AFTER_WAIT)        \
    X(SAW_JOINT_PASSED)            \
    X(SAW_JOINT_TIMEOUT)           \
    X(SAW_JOINT_REFUSED)           \
    X(SAW_PASSING_BY_RANK)         \
    X(SAW_OVERTAKING)              \
    X(SAW_FOUND_IN_ELEMENT)        \
    X(SAW_FOUND_IN_ARRAY)          \
    X(SAW_FOUND_IN_SET)            \
    X(SAW_FOUND_BEHIND_FIRST)      \
    X(SAW_KIND_BY_INHERITANCE)

#define SIGHT_ENUMERATOR(name) name,
typedef enum { SIGHTS(SIGHT_ENUMERATOR) SIGHT_COUNT } Sight;

typedef struct {
    Buffer output;
    int64_t moves, errors;
    Usage usage[QUEUES];
    bool saw[SIGHT_COUNT];
} NaiveRun;

/* Runs to HORIZON. Free the output. */
NaiveRun naive_run(const Script *script);

#endif
