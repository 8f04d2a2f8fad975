/* Transactions in order of priority and stamp, and at a facility of strength first. Nearly all
 * arrive in order and go to the end of a list; the rest go to a heap. The list's head is always the
 * first of all. A zeroed Queue is empty. */
#ifndef SOL_VM_QUEUE_H
#define SOL_VM_QUEUE_H

#include "budget.h"
#include "sol/compiler_features.h"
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

static ALWAYS_INLINE uint64_t rank_of(Transaction *transaction, Ordering ordering) {
    const uint64_t strength =
        ordering == BY_STRENGTH ? (uint64_t)claims_of(transaction)->amount : 0;
    return strength << 32 | transaction->priority;
}

/* Returns false, having done nothing, unless the transaction's place is at the end. */
static ALWAYS_INLINE bool queue_append(Queue *queue, Transaction *transaction, Ordering ordering) {
    if (!queue->head) {
        queue->head = transaction;
    } else {
        Transaction *tail = queue->tail;
        const uint64_t rank = rank_of(transaction, ordering);
        const uint64_t last = rank_of(tail, ordering);
        if (UNLIKELY(rank == last ? transaction->stamp <= tail->stamp : rank > last))
            return false;
        tail->next = transaction;
        transaction->place.previous = tail;
    }
    transaction->next = NULL;
    queue->tail = transaction;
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
