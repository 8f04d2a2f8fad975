/* The future-events list: a radix heap on time, with its earliest events kept in a short sorted
 * array. A small model never leaves the array. Events of one time come out in no promised order;
 * the ready queue sorts them. */
#ifndef SOL_VM_FUTURE_H
#define SOL_VM_FUTURE_H

#include "budget.h"
#include "sol/support/compiler_features.h"
#include "transaction.h"

#define NO_HORIZON UINT64_MAX

enum {
    FRONT_CAPACITY = 48,
    DIGIT_BITS = 6,
    DIGITS = 1 << DIGIT_BITS,
    LEVELS = 11,
    CHUNK_EVENTS = 31
};

typedef struct {
    uint64_t time;
    Transaction *transaction;
} Event;

typedef struct Chunk {
    Event events[CHUNK_EVENTS];
    struct Chunk *next;
} Chunk;

typedef struct {
    Event *next, *end; /* the room left in the last chunk */
    Chunk *first, *last;
} Bucket;

typedef struct {
    /* The latest first. front[0] is no event: its time is the horizon, at or after which the
     * buckets' events lie, and its transaction is never due. */
    Event *earliest;
    Event front[FRONT_CAPACITY + 1];
    /* An event's level is the highest digit in which its time differs from `floor`, and its bucket
     * there is that digit. */
    uint64_t floor;
    uint64_t occupied[LEVELS];
    Bucket *buckets;
    Chunk *spare_chunks;
    Transaction nobody;
    Budget *budget;
} Future;

void future_start(Future *future, Budget *budget);

/* An event may not be earlier than the last bound given to future_take, or, if that gave an event,
 * than that event. */
void future_add(Future *future, Event event);
/* Moves the horizon on; the front is empty. */
void future_refill(Future *future);

/* Shows every event from `time` on, in groups that follow one another in time, and stops after the
 * first group in which `visit` returns true. */
void future_visit(const Future *future, uint64_t time, bool (*visit)(void *context, Event event),
                  void *context);
void future_clear(Future *future);

/* Takes the earliest event, unless there is none at or before `bound`. */
static ALWAYS_INLINE bool future_take(Future *future, uint64_t bound, Event *event) {
    while (future->earliest->time <= bound) {
        if (future->earliest > future->front) {
            *event = *future->earliest--;
            return true;
        }
        future_refill(future);
    }
    return false;
}

/* Puts an event before the horizon into the front, where `hole` is the first free place. */
static ALWAYS_INLINE void front_insert(Event *hole, Event event) {
    /* Field by field: a wide load straight after two narrow stores would stall. */
    for (uint64_t time; (time = hole[-1].time) <= event.time; hole--) {
        hole->time = time;
        hole->transaction = hole[-1].transaction;
    }
    *hole = event;
}

static ALWAYS_INLINE unsigned highest_bit(uint64_t bits) {
#if SOL_GNU_C
    return 63U ^ (unsigned)__builtin_clzll(bits);
#else
    unsigned position = 0;
    for (unsigned step = 32; step > 0; step /= 2)
        position += bits >> position >> step != 0 ? step : 0;
    return position;
#endif
}

static ALWAYS_INLINE unsigned lowest_bit(uint64_t bits) {
    return highest_bit(bits & (0 - bits));
}

/* Finds the bucket of an event at or after the horizon, and marks it occupied. */
static ALWAYS_INLINE Bucket *claim_bucket(Future *future, uint64_t time) {
    assert(time >= future->floor);
    const unsigned level = highest_bit((time ^ future->floor) | 1) / DIGIT_BITS;
    const unsigned digit = (unsigned)(time >> level * DIGIT_BITS) % DIGITS;
    future->occupied[level] |= UINT64_C(1) << digit;
    return &future->buckets[level * DIGITS + digit];
}

/* future_add's common cases. Returns false if the event needs future_add itself. */
static ALWAYS_INLINE bool future_add_quickly(Future *future, Event event) {
    if (event.time < future->front[0].time) {
        if (UNLIKELY(future->earliest == &future->front[FRONT_CAPACITY]))
            return false;
        front_insert(++future->earliest, event);
        return true;
    }
    Bucket *bucket = claim_bucket(future, event.time);
    if (UNLIKELY(bucket->next == bucket->end))
        return false;
    *bucket->next++ = event;
    return true;
}

#endif
