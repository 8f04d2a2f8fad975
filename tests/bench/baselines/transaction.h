/* Pooled records, and first-come first-served lines of them. */
#ifndef BASELINES_TRANSACTION_H
#define BASELINES_TRANSACTION_H

#include <stdint.h>
#include <stdlib.h>

/* A model uses the fields that it needs. */
typedef struct Transaction {
    int step; /* what it does when it next moves */
    int kind, leg, is_gone;
    int64_t arrived;
    struct Transaction *next;
} Transaction;

typedef struct {
    Transaction *first, *last;
} Line;

static inline Transaction *create(Transaction **pool, int64_t now) {
    Transaction *made = *pool;
    if (made)
        *pool = made->next;
    else if (!(made = malloc(sizeof *made)))
        abort();
    *made = (Transaction){.arrived = now};
    return made;
}

static inline void recycle(Transaction **pool, Transaction *spent) {
    spent->next = *pool;
    *pool = spent;
}

static inline void free_pool(Transaction *pool) {
    for (Transaction *next; pool; pool = next) {
        next = pool->next;
        free(pool);
    }
}

static inline void join(Line *line, Transaction *waiter) {
    waiter->next = NULL;
    if (line->first)
        line->last->next = waiter;
    else
        line->first = waiter;
    line->last = waiter;
}

static inline Transaction *take_first(Line *line) {
    Transaction *first = line->first;
    if (first)
        line->first = first->next;
    return first;
}

#endif
