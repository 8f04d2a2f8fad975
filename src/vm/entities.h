/* Facilities, stores, tables and sets. The inline functions are the steps that the interpreter's
 * short cuts share with the general code. */
#ifndef SOL_VM_ENTITIES_H
#define SOL_VM_ENTITIES_H

#include "queue.h"
#include "sol/accumulators.h"

/* Each of the four begins with this. */
typedef struct {
    uint32_t entity;
    uint32_t element; /* from 0 */
    Watch *watchers;
} Identity;

typedef struct {
    Queue queue;
    Level length;
    int64_t grants, timeouts;
    double waited; /* by those granted */
} WaitingLine;

/* A transaction that was interrupted on a facility. */
typedef struct Hold {
    Transaction *holder;
    int64_t strength;
    struct Hold *below;
} Hold;

typedef struct {
    Identity identity;
    Transaction *holder;
    int64_t strength;
    Hold *interrupted;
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

struct Store {
    Identity identity;
    int64_t capacity;
    Level occupancy;
    WaitingLine line;
    bool is_left_by_others; /* than those who entered, so it has no holders to speak of */
    StuckUnits stuck;
};

/* Row k counts the values above limits[k] and up to limits[k + 1]; the outer two are infinite. */
typedef struct {
    const double *limits;
    double start, per_step, last_row;
    uint32_t row_count;
} Rows;

typedef struct {
    Identity identity;
    Tally tally;
    Rows rows;
    int64_t *counts;
    double most; /* a value above it is an error */
} Table;

struct Set {
    Identity identity;
    Transaction *first, *last;
    Level length;
    int64_t entries, exits;
    double stayed; /* by those that have left */
};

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
    level_raise(&line->length, now, 1);
}

static ALWAYS_INLINE Transaction *line_serve(WaitingLine *line, Ordering ordering, int64_t now) {
    Transaction *waiter = queue_pop(&line->queue, ordering);
    line->waited += (double)(now - claims_of(waiter)->since);
    level_lower(&line->length, now, 1);
    return waiter;
}

static ALWAYS_INLINE void table_add(Table *table, double value) {
    /* A guess, held in range, that the exact limits then correct. */
    double guess = (value - table->rows.start) * table->rows.per_step + (1 - 1e-9);
    guess = guess > 0 ? guess : 0;
    guess = guess < table->rows.last_row ? guess : table->rows.last_row;
    int64_t row = (int64_t)guess;
    while (UNLIKELY(value <= table->rows.limits[row]))
        row--;
    while (UNLIKELY(value > table->rows.limits[row + 1]))
        row++;
    table->counts[row]++;
    tally_add(&table->tally, value);
}

#endif
