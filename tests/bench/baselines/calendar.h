/* The pending events of the everyday models, in a binary heap. */
#ifndef BASELINES_CALENDAR_H
#define BASELINES_CALENDAR_H

#include "notice.h"
#include "transaction.h"

/* Not checked: none of the models comes within a tenth of it. */
enum { MOST_PENDING = 4096 };

typedef struct {
    Notice due;
    Transaction *mover;
} Event;

typedef struct {
    int64_t now;
    uint64_t stamps;
    size_t pending;
    Event heap[MOST_PENDING];
} Calendar;

static inline void schedule(Calendar *calendar, Transaction *mover, int step, int64_t delay) {
    const Notice due = {calendar->now + delay, calendar->stamps++};
    size_t at = calendar->pending++;
    for (; at > 0 && is_earlier(&due, &calendar->heap[(at - 1) / 2].due); at = (at - 1) / 2)
        calendar->heap[at] = calendar->heap[(at - 1) / 2];
    calendar->heap[at] = (Event){due, mover};
    mover->step = step;
}

/* Moves the clock to the first event, of which there must be one. */
static inline Transaction *next_mover(Calendar *calendar) {
    Event *heap = calendar->heap;
    Transaction *mover = heap[0].mover;
    const size_t pending = --calendar->pending;
    const Event last = heap[pending];
    calendar->now = heap[0].due.time;
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < pending; at = child) {
        if (child + 1 < pending)
            child += (size_t)is_earlier(&heap[child + 1].due, &heap[child].due);
        if (!is_earlier(&heap[child].due, &last.due))
            break;
        heap[at] = heap[child];
    }
    heap[at] = last;
    return mover;
}

#endif
