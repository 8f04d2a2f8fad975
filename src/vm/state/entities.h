/* Facilities, stores, tables and sets. The inline functions are the steps that the interpreter's
 * short cuts share with the general code. */
#ifndef SOL_VM_ENTITIES_H
#define SOL_VM_ENTITIES_H

#include <assert.h>

#include "distribution.h"
#include "queue.h"
#include "sol/bytecode/program.h"
#include "sol/stats/accumulators.h"

/* Each of the four begins with this. */
typedef struct Identity {
    uint32_t entity;
    uint32_t element; /* from 0; a whole pool comes last, so there it is the number of elements */
    Watch *watchers;
    EntityKind kind;
} Identity;

/* The area under a queue's length is the sum of the waits in it, so one sum serves both. */
typedef struct {
    Queue queue;
    int64_t length, max_length;
    uint64_t arrival_times; /* of those now waiting, summed modulo 2^64 */
    int64_t grants, timeouts;
    Sum waited;           /* by those granted */
    double other_area;    /* the waits that were given up, less what lies before the last reset */
    int64_t first_length; /* when the statistics began */
    Distribution *waits;  /* of those granted after queueing, if any figure needs them */
    Service *service;     /* or NULL; with one, `queue` holds entries, and only if it is listed */
} WaitingLine;

/* A transaction that was interrupted on a facility. */
typedef struct Interruption {
    Transaction *holder;
    int64_t strength;
    struct Interruption *below;
    struct Facility *facility;
    struct Interruption *sibling; /* of the same holder, in a model with references */
} Interruption;

typedef struct Facility {
    Identity identity;
    Transaction *holder;
    int64_t strength;
    Interruption *interrupted;
    /* The time spent busy; while it is busy, that less the clock. */
    int64_t busy_time;
    WaitingLine line;
    int64_t interrupts;
} Facility;

/* The deadlock report's count of the units that will never be left. */
typedef struct {
    bool is_counted;
    int64_t units;
    Transaction *holders[2];
} StuckUnits;

/* The history of a capacity that changes. */
typedef struct {
    Level capacity;
    Level available; /* the greater of the capacity and the units in use */
} Rota;

/* What a store would hold if the units of its statements were not rounded. */
typedef struct {
    double excess;        /* over what it does hold */
    double most_overfill; /* beyond its capacity, just after a grant */
} Unrounded;

struct Store {
    Identity identity;
    int64_t capacity;
    Level occupancy;
    WaitingLine line;
    Rota *rota;               /* or NULL */
    bool has_unknown_holders; /* others leave its units than enter them, or they went uncounted */
    StuckUnits stuck;
    Unrounded unrounded;
};

/* Row k counts the values above edges[k] and up to edges[k + 1]; the outer two are infinite. */
typedef struct {
    const double *edges;
    const double *limits; /* as declared, where `edges` allow for rounding; NULL without rows */
    double per_step, row_of_zero;
    double first_row, last_row; /* reals, so that the guess can be clamped without a branch */
    uint32_t row_count;
} Rows;

typedef struct {
    Identity identity;
    Tally tally;
    Rows rows;
    int64_t *counts;
    Distribution *entries; /* if any figure needs them */
    double most;           /* a value above it is an error */
} Table;

struct Set {
    Identity identity;
    Transaction *first, *last;
    Level length;
    int64_t entries, exits;
    double stayed;        /* by those that have left */
    int64_t first_length; /* when the statistics began */
    bool had_exits;       /* before that */
};

static inline Facility *as_facility(const Identity *entity) {
    assert(entity && entity->kind == ENTITY_FACILITY);
    return (Facility *)entity;
}

static inline Store *as_store(const Identity *entity) {
    assert(entity && entity->kind == ENTITY_STORE);
    return (Store *)entity;
}

static inline Table *as_table(const Identity *entity) {
    assert(entity && entity->kind == ENTITY_TABLE);
    return (Table *)entity;
}

static inline Set *as_set(const Identity *entity) {
    assert(entity && entity->kind == ENTITY_SET);
    return (Set *)entity;
}

static inline bool is_resource(EntityKind kind) {
    return kind == ENTITY_FACILITY || kind == ENTITY_STORE;
}

static inline WaitingLine *line_of(const Identity *resource) {
    assert(resource);
    return resource->kind == ENTITY_FACILITY ? &as_facility(resource)->line
                                             : &as_store(resource)->line;
}

static ALWAYS_INLINE void facility_occupy(Facility *facility, Transaction *holder,
                                          int64_t strength) {
    facility->holder = holder;
    facility->strength = strength;
    facility->line.grants++;
    claims_of(holder)->holds++;
}

/* The transaction has been put in the line's queue. */
static ALWAYS_INLINE void line_note_arrival(WaitingLine *line, Transaction *waiter, int64_t now) {
    claims_of(waiter)->since = now;
    claims_of(waiter)->turn = line->grants + line->length;
    line->arrival_times += (uint64_t)now;
    line->length++;
    line->max_length = line->length > line->max_length ? line->length : line->max_length;
}

/* The transaction has been taken out of it. Gives the time it waited. */
static ALWAYS_INLINE double line_note_departure(WaitingLine *line, Transaction *waiter,
                                                int64_t now) {
    assert(line->length > 0 && claims_of(waiter)->since <= now);
    line->arrival_times -= (uint64_t)claims_of(waiter)->since;
    line->length--;
    return (double)(now - claims_of(waiter)->since);
}

/* Of one that is granted after queueing. */
static ALWAYS_INLINE void line_note_wait(WaitingLine *line, double wait) {
    sum_add(&line->waited, wait);
    if (UNLIKELY(line->waits))
        distribution_add(line->waits, wait / line->waits->ticks_per_unit);
}

static ALWAYS_INLINE Transaction *line_serve(WaitingLine *line, Ordering ordering, int64_t now) {
    Transaction *waiter = queue_pop(&line->queue, ordering);
    line_note_wait(line, line_note_departure(line, waiter, now));
    return waiter;
}

static ALWAYS_INLINE bool store_fits(const Store *store, int64_t units) {
    return units <= store->capacity - store->occupancy.value;
}

static inline bool may_ever_fit(const Store *store, int64_t units) {
    return units <= store->capacity || store->rota;
}

static ALWAYS_INLINE bool head_fits(const Store *store) {
    return store->line.queue.head && store_fits(store, claims_of(store->line.queue.head)->amount);
}

static ALWAYS_INLINE int64_t row_of(const Rows *rows, double value) {
    if (rows->row_count == 1)
        return 0;
    /* A guess, held in range, that the exact edges then correct. */
    double guess = value * rows->per_step + rows->row_of_zero;
    guess = guess > rows->first_row ? guess : rows->first_row;
    guess = guess < rows->last_row ? guess : rows->last_row;
    int64_t row = (int64_t)guess;
    while (UNLIKELY(value <= rows->edges[row]))
        row--;
    while (UNLIKELY(value > rows->edges[row + 1]))
        row++;
    assert(row >= 0 && row < rows->row_count);
    return row;
}

static ALWAYS_INLINE void table_add(Table *table, double value) {
    table->counts[row_of(&table->rows, value)]++;
    tally_add(&table->tally, value);
}

#endif
