/* Transactions in order of priority and stamp, and at a facility of strength first. Nearly all
 * arrive in order and go to the end of a list; the rest go to a heap. The list's head is always the
 * first of all. A zeroed Queue is empty. */
#ifndef SOL_VM_QUEUE_H
#define SOL_VM_QUEUE_H

#include "budget.h"
#include "sol/support/compiler_features.h"
#include "transaction.h"

typedef struct {
    uint64_t rank; /* strength and priority */
    int64_t stamp;
    Transaction *transaction;
} HeapEntry;

typedef struct {
    Transaction *head, *tail; /* `tail`, and the head's `previous`, mean nothing when not needed */
    HeapEntry *heap;
    uint32_t heap_count, heap_capacity;
} Queue;

typedef enum { BY_PRIORITY, BY_STRENGTH } Ordering;

static ALWAYS_INLINE void queue_link_last(Queue *queue, Transaction *transaction) {
    queue->tail->next = transaction;
    transaction->place.previous = queue->tail;
    transaction->next = NULL;
    queue->tail = transaction;
}

/* Returns false, having done nothing, unless the queue is empty or ends with an older equal. */
static ALWAYS_INLINE bool queue_append(Queue *queue, Transaction *transaction, Ordering ordering) {
    if (!queue->head) {
        transaction->next = NULL;
        queue->head = queue->tail = transaction;
        return true;
    }
    Transaction *tail = queue->tail;
    if (UNLIKELY(
            transaction->priority != tail->priority || transaction->stamp <= tail->stamp ||
            (ordering == BY_STRENGTH && claims_of(transaction)->amount != claims_of(tail)->amount)))
        return false;
    queue_link_last(queue, transaction);
    return true;
}

void queue_insert(Queue *queue, Transaction *transaction, Ordering ordering, Budget *budget);
void queue_remove(Queue *queue, Transaction *transaction, Ordering ordering);

/* The queue is not empty. */
static ALWAYS_INLINE Transaction *queue_pop(Queue *queue, Ordering ordering) {
    Transaction *first = queue->head;
    if (LIKELY(queue->heap_count == 0))
        queue->head = first->next;
    else
        queue_remove(queue, first, ordering);
    return first;
}

#endif
