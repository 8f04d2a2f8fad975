/* Simula's nextev: who is due after a given transaction, as things stand. */
#include "schedule.h"
#include "vm/state/census.h"

typedef struct {
    const Transaction *after; /* NULL for the first of all */
    int64_t after_time;
    Transaction *best;
    int64_t best_time;
} Search;

static bool comes_before(const Transaction *a, int64_t a_time, const Transaction *b,
                         int64_t b_time) {
    return a_time != b_time ? a_time < b_time : moves_before(a, b);
}

/* Returns whether it is due after the given one at all. */
static bool consider(Search *search, Transaction *candidate, int64_t time) {
    if (candidate->due == DUE_BY_PROXY ||
        (search->after && !comes_before(search->after, search->after_time, candidate, time)))
        return false;
    if (!search->best || comes_before(candidate, time, search->best, search->best_time)) {
        search->best = candidate;
        search->best_time = time;
    }
    return true;
}

static bool consider_event(void *search, Event event) {
    return is_live(event) && consider(search, event.transaction, (int64_t)event.time);
}

static void search_ready(const Machine *vm, Search *search) {
    const Transaction *after = search->after;
    Transaction *listed = after && after->next != after ? after->next : vm->ready.head;
    while (listed && !consider(search, listed, vm->now))
        listed = listed->next;
    for (uint32_t i = 0; i < vm->ready.heap_count; i++)
        consider(search, vm->ready.heap[i].transaction, vm->now);
}

Transaction *next_due(const Machine *vm, Transaction *transaction) {
    if (!transaction || !is_due(vm, transaction))
        return NULL;
    Transaction *follower = transaction == current(vm) ? vm->urgent : links_of(transaction)->after;
    if (follower)
        return follower;
    Transaction *head = head_of_chain(transaction);
    const bool is_first = head == current(vm) || head == vm->urgent;
    Search search = {is_first ? NULL : head, due_time(vm, head), NULL, 0};
    if (is_first || head->due == DUE_READY)
        search_ready(vm, &search);
    if (!search.best)
        future_visit(&vm->future, (uint64_t)search.after_time, consider_event, &search);
    return search.best;
}
