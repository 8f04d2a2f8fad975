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
    ELEMENTS = 3, /* of an array of resources, at most */
    PARTS = 3,    /* of a joint request, at most */
    CALENDARS = 2,
    SPANS = 5, /* in a day, at most */
    VARIABLES = 3,
    REFERENCES = 4,
    CAPACITY = 4,
    DIVERSIONS = 8, /* at most, since they may lead backward */
    HORIZON = 80,
    NONE = -1
};

typedef enum {
    DO_WAIT,
    DO_PRIORITY,
    DO_ASSIGN,
    DO_REQUEST,   /* seize, enter, or several of them */
    DO_GIVE_BACK, /* release or leave */
    DO_UNTIL,
    DO_SPAWN,
    DO_CAPACITY,
    DO_TEST, /* prints whether a relation holds */
    DO_SUSPEND,
    DO_RESUME,
    DO_READ_CALENDAR,
    /* These need references. */
    DO_ENROL,
    DO_PASSIVATE,
    DO_ACTIVATE,
    DO_SET_LOCAL,
    DO_ASK,
    DO_PROMOTE,
    DO_DIVERT,
    DO_LOOK, /* prints the priority of a transaction, and makes it R[amount] */
    DO_JOIN_SET,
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
    /* These serve DO_TEST too. */
    UNTIL_LENGTH,    /* the queue of parts[0] is longer than amount */
    UNTIL_FIRST,     /* it has a first, with a priority of amount or more */
    UNTIL_OPEN,      /* the calendar is open */
    UNTIL_CLOSED,    /* it is not, and X[subject] is not amount */
    UNTIL_SUSPENDED, /* parts[0] is suspended */
    UNTIL_RESUMED,   /* it is not */
    UNTIL_KIND,      /* R[subject] is of the process numbered amount */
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

/* Whom DO_PROMOTE, DO_DIVERT and DO_LOOK are done to. The queue is that of parts[0]. */
typedef enum {
    THE_REFERENT,
    THE_HOLDER,
    FIRST_IN_QUEUE,
    FOUND_IN_QUEUE,
    FOUND_IN_SET,
    WHOM_COUNT
} Whom;

/* What `find` looks for. */
typedef enum {
    WITH_PRIORITY, /* of amount or less */
    NOT_REFERENT,  /* not R[subject] */
    NOT_FIRST,     /* not the head of the queue or set */
    OF_KIND,       /* of the process numbered amount */
    SOUGHT_COUNT
} Sought;

/* The declarations of resources: an array of facilities F, a store S and an array of stores T. */
typedef enum { THE_FACILITIES, THE_STORE, THE_TEAMS, FAMILY_COUNT } Family;

typedef enum {
    FIXED,
    BY_K,   /* 1 + K mod the size */
    CHOSEN, /* the local that `any` sets for this family */
    WHOLE   /* the array: a request with `any`, or the array's queue */
} Subscript;

/* A resource as a statement names it. */
typedef struct {
    Family family;
    Subscript subscript;
    int element; /* from 0, if FIXED */
    int amount;  /* strength or units */
} Part;

/* The `where` of a request, with W for the local of `any`. */
typedef enum {
    ANYWHERE,
    WHERE_NOT_OWN, /* W is not 1 + K mod 3 */
    WHERE_ABOVE,   /* W > X[subject] + 1 */
    WHERE_EITHER,  /* W = 1 + amount or W = 2 */
    WHERE_QUIET,   /* nobody is in the queue of element W */
    WHERE_COUNT
} Where;

typedef enum {
    UNRANKED,
    RANK_CONSTANT, /* amount - 1.5 */
    RANK_K,
    RANK_VARIABLE, /* X[subject] - 1 */
    RANK_LATEST,   /* -time */
    RANKING_COUNT
} Ranking;

typedef struct {
    Action action;
    int subject; /* which variable, facility or reference, from 0; reference -1 is `current` */
    int other;
    int amount;
    int patience; /* the time-out, or NONE */
    int target;   /* the later step for a time-out or a new transaction */
    int calendar; /* NONE for a wait by the clock */
    Part parts[PARTS];
    int part_count;
    Where where;
    Ranking ranking;
    Relation relation;
    Timing timing;
    Whom whom;
    Sought sought;
    bool reactivates, overtakes;
} Step;

/* In whole hours from the start of the day; a span with `to` above 24 passes midnight. */
typedef struct {
    struct {
        int from, to;
    } spans[SPANS];
    int count;
} DayHours;

typedef struct {
    DayHours usual, special;
    int days;        /* how many from Monday have the usual hours */
    int special_day; /* from 0, or NONE */
} WeekHours;

typedef struct {
    Step steps[PROCESSES][STEPS];
    int copies[PROCESSES];
    int parents[PROCESSES]; /* the process that each extends, or NONE */
    int sizes[FAMILY_COUNT];
    int calendar_of[FAMILY_COUNT]; /* or NONE */
    WeekHours calendars[CALENDARS];
    bool has_references;
    /* Each of these takes the VM another way, so some models go without. */
    bool has_chains, has_time_unit, watches_transactions;
    bool has_calendars, has_waits_during, has_where, has_joint, has_ranks, has_overtaking;
    bool has_find, has_extends;
    bool may_resize[FAMILY_COUNT], may_suspend[FAMILY_COUNT], may_choose[FAMILY_COUNT];
    bool wakes_all;
    int warmup;
} Script;

static inline int first_capacity(Family family, int element) {
    static const int capacities[FAMILY_COUNT][ELEMENTS] = {{1, 1, 1}, {CAPACITY}, {1, 3, 2}};
    return capacities[family][element];
}

static inline char family_letter(Family family) {
    return "FST"[family];
}

void script_generate(Script *script, uint64_t seed);
/* Whether some step does this to a resource of the family, reached or not. */
bool script_has(const Script *script, Action action, Family family);
bool script_has_any(const Script *script, Family family);
/* `asks` adds statements that only look at the statistics. */
void script_print(const Script *script, bool asks, Buffer *source);

#endif
