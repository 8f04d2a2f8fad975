/* Transactions in order of priority and stamp, and at a facility of strength first. Nearly all
 * arrive in order and go to the end of a list; the rest go to a heap. The list's head is always the
 * first of all. A zeroed Queue is empty. */
#ifndef SOL_VM_QUEUE_H
#define SOL_VM_QUEUE_H

#include "budget.h"
#include "sol/support/compiler_features.h"
#include "transaction.h"

typedef struct {
    uint64_t precedence; /* strength and priority */
    double rank;
    int64_t stamp;
    Transaction *transaction;
} HeapEntry;

typedef struct {
    Transaction *head, *tail; /* the head's `previous` is never read, nor `tail` when empty */
    HeapEntry *heap;
    uint32_t heap_count, heap_capacity;
} Queue;

/* The members of a queue BY_REQUEST are entries, in the order of their requests. */
typedef enum { BY_PRIORITY, BY_STRENGTH, BY_REQUEST } Ordering;

static ALWAYS_INLINE void queue_link_last(Queue *queue, Transaction *transaction) {
    queue->tail->next = transaction;
    transaction->place.previous = queue->tail;
    transaction->next = NULL;
    queue->tail = transaction;
}

/* Whether a transaction with a new stamp, this priority and this strength belongs at the end. */
static ALWAYS_INLINE bool queue_ends_with_equal(const Queue *queue, uint32_t priority,
                                                int64_t strength, Ordering ordering) {
    return !queue->head ||
           (queue->tail->priority == priority &&
            (ordering != BY_STRENGTH || claims_of(queue->tail)->amount == strength));
}

/* For one that belongs at the end. */
static ALWAYS_INLINE void queue_push(Queue *queue, Transaction *transaction) {
    if (queue->head) {
        queue_link_last(queue, transaction);
    } else {
        transaction->next = NULL;
        queue->head = queue->tail = transaction;
    }
}

/* Returns false, having done nothing, unless the queue is empty or ends with an older equal. */
static ALWAYS_INLINE bool queue_append(Queue *queue, Transaction *transaction, Ordering ordering) {
    assert(ordering != BY_REQUEST);
    const int64_t strength = ordering == BY_STRENGTH ? claims_of(transaction)->amount : 0;
    if (queue->head &&
        UNLIKELY(!queue_ends_with_equal(queue, transaction->priority, strength, ordering) ||
                 transaction->stamp <= queue->tail->stamp))
        return false;
    queue_push(queue, transaction);
    return true;
}

void queue_insert(Queue *queue, Transaction *transaction, Ordering ordering, Budget *budget);
void queue_remove(Queue *queue, Transaction *transaction, Ordering ordering);
/* Moves all of the heap into the list, so that `next` leads through the whole queue in order. */
void queue_flatten(Queue *queue, Ordering ordering);

static ALWAYS_INLINE Transaction *queue_pop(Queue *queue, Ordering ordering) {
    Transaction *first = queue->head;
    assert(first);
    if (LIKELY(queue->heap_count == 0))
        queue->head = first->next;
    else
        queue_remove(queue, first, ordering);
    return first;
}

#endif
