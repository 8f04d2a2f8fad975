#include "queue.h"
#include "service.h"

enum { FIRST_HEAP_CAPACITY = 8 };

static HeapEntry entry_of(Transaction *transaction, Ordering ordering) {
    if (ordering == BY_REQUEST) {
        const Request *request = request_at(transaction);
        return (HeapEntry){(uint64_t)request->strength << 32 | request->priority, request->rank,
                           request->stamp, transaction};
    }
    const uint64_t strength =
        ordering == BY_STRENGTH ? (uint64_t)claims_of(transaction)->amount : 0;
    return (HeapEntry){strength << 32 | transaction->priority, 0, transaction->stamp, transaction};
}

static bool precedes(HeapEntry a, HeapEntry b) {
    if (a.precedence != b.precedence)
        return a.precedence > b.precedence;
    if (a.rank != b.rank)
        return a.rank < b.rank;
    return a.stamp != b.stamp ? a.stamp < b.stamp : a.transaction->id < b.transaction->id;
}

static void put(Queue *queue, size_t index, HeapEntry entry) {
    queue->heap[index] = entry;
    entry.transaction->place.heap_index = index;
}

/* Fills the hole at `index` with `entry`, which may belong above or below it. */
static void sift(Queue *queue, size_t index, HeapEntry entry) {
    const HeapEntry *heap = queue->heap;
    for (; index > 0 && precedes(entry, heap[(index - 1) / 2]); index = (index - 1) / 2)
        put(queue, index, heap[(index - 1) / 2]);
    for (size_t child; (child = 2 * index + 1) < queue->heap_count; index = child) {
        child += child + 1 < queue->heap_count && precedes(heap[child + 1], heap[child]);
        if (!precedes(heap[child], entry))
            break;
        put(queue, index, heap[child]);
    }
    put(queue, index, entry);
}

static void remove_from_heap(Queue *queue, size_t index) {
    if (index < --queue->heap_count)
        sift(queue, index, queue->heap[queue->heap_count]);
}

static void prepend(Queue *queue, Transaction *transaction) {
    transaction->next = queue->head;
    if (queue->head)
        queue->head->place.previous = transaction;
    else
        queue->tail = transaction;
    queue->head = transaction;
}

void queue_insert(Queue *queue, Transaction *transaction, Ordering ordering, Budget *budget) {
    const HeapEntry entry = entry_of(transaction, ordering);
    if (!queue->head || precedes(entry_of(queue->tail, ordering), entry)) {
        queue_push(queue, transaction);
        return;
    }
    if (precedes(entry, entry_of(queue->head, ordering))) {
        prepend(queue, transaction);
        return;
    }
    if (queue->heap_count == queue->heap_capacity) {
        const uint64_t capacity =
            queue->heap ? 2 * (uint64_t)queue->heap_capacity : FIRST_HEAP_CAPACITY;
        if (capacity > UINT32_MAX)
            budget->run_out(budget->owner, false);
        queue->heap = budget_resize(budget, queue->heap, capacity, sizeof *queue->heap);
        queue->heap_capacity = (uint32_t)capacity;
    }
    transaction->next = transaction;
    sift(queue, queue->heap_count++, entry);
}

void queue_remove(Queue *queue, Transaction *transaction, Ordering ordering) {
    if (transaction->next == transaction) {
        assert(transaction->place.heap_index < queue->heap_count &&
               queue->heap[transaction->place.heap_index].transaction == transaction);
        remove_from_heap(queue, (size_t)transaction->place.heap_index);
    } else if (transaction != queue->head) {
        Transaction *previous = transaction->place.previous;
        assert(previous->next == transaction);
        previous->next = transaction->next;
        *(transaction->next ? &transaction->next->place.previous : &queue->tail) = previous;
    } else {
        queue->head = transaction->next;
        if (queue->heap_count > 0 &&
            (!queue->head || precedes(queue->heap[0], entry_of(queue->head, ordering)))) {
            Transaction *first = queue->heap[0].transaction;
            remove_from_heap(queue, 0);
            prepend(queue, first);
        }
    }
}

void queue_flatten(Queue *queue, Ordering ordering) {
    for (Transaction *previous = queue->head; queue->heap_count > 0;) {
        const HeapEntry first = queue->heap[0];
        remove_from_heap(queue, 0);
        while (previous->next && precedes(entry_of(previous->next, ordering), first))
            previous = previous->next;
        first.transaction->next = previous->next;
        first.transaction->place.previous = previous;
        *(previous->next ? &previous->next->place.previous : &queue->tail) = first.transaction;
        previous->next = first.transaction;
    }
}
