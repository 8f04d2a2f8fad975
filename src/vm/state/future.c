#include "future.h"

/* A bucket with more events than this is spread over the level below instead of being sorted. */
enum { MOST_SORTED = 16 };

void future_start(Future *future, Budget *budget) {
    future->budget = budget;
    future->nobody.due = DUE_NEVER;
    future->front[0] = (Event){NO_HORIZON, &future->nobody};
    future->earliest = future->front;
}

/* The earliest time that belongs in a bucket. */
static uint64_t start_of(const Future *future, unsigned level, unsigned digit) {
    const unsigned shift = level * DIGIT_BITS;
    return (future->floor >> shift >> DIGIT_BITS << DIGIT_BITS | digit) << shift;
}

/* LEVELS if every bucket is empty. */
static unsigned lowest_level(const Future *future) {
    unsigned level = 0;
    while (level < LEVELS && future->occupied[level] == 0)
        level++;
    return level;
}

static void update_horizon(Future *future) {
    const unsigned level = lowest_level(future);
    future->front[0].time =
        level == LEVELS ? NO_HORIZON : start_of(future, level, lowest_bit(future->occupied[level]));
}

static void add_chunk(Future *future, Bucket *bucket) {
    Chunk *chunk = future->spare_chunks;
    if (chunk)
        future->spare_chunks = chunk->next;
    else
        chunk = budget_allocate(future->budget, 1, sizeof *chunk);
    chunk->next = NULL;
    *(bucket->last ? &bucket->last->next : &bucket->first) = chunk;
    *bucket = (Bucket){chunk->events, chunk->events + CHUNK_EVENTS, bucket->first, chunk};
}

static ALWAYS_INLINE void add_to_bucket(Future *future, Event event) {
    Bucket *bucket = claim_bucket(future, event.time);
    if (UNLIKELY(bucket->next == bucket->end))
        add_chunk(future, bucket);
    *bucket->next++ = event;
}

static const Event *end_of(const Bucket *bucket, const Chunk *chunk) {
    return chunk == bucket->last ? bucket->next : chunk->events + CHUNK_EVENTS;
}

/* Empties the first chunk. A bucket keeps its last one, so that it seldom needs a new one. */
static void drop_chunk(Future *future, unsigned level, unsigned digit) {
    Bucket *bucket = &future->buckets[level * DIGITS + digit];
    Chunk *chunk = bucket->first;
    if (chunk == bucket->last) {
        bucket->next = chunk->events;
        future->occupied[level] &= ~(UINT64_C(1) << digit);
    } else {
        bucket->first = chunk->next;
        chunk->next = future->spare_chunks;
        future->spare_chunks = chunk;
    }
}

static bool is_occupied(const Future *future, unsigned level, unsigned digit) {
    return future->occupied[level] >> digit & 1;
}

void future_add(Future *future, Event event) {
    if (future_add_quickly(future, event))
        return;
    if (!future->buckets)
        future->buckets =
            budget_allocate(future->budget, (uint64_t)LEVELS * DIGITS, sizeof *future->buckets);
    if (event.time < future->front[0].time)
        for (; future->earliest > future->front; future->earliest--)
            add_to_bucket(future, *future->earliest);
    add_to_bucket(future, event);
    update_horizon(future);
}

static void spread(Future *future, unsigned level, unsigned digit) {
    const Bucket *bucket = &future->buckets[level * DIGITS + digit];
    future->floor = start_of(future, level, digit);
    while (is_occupied(future, level, digit)) {
        const Chunk *chunk = bucket->first;
        for (const Event *event = chunk->events, *end = end_of(bucket, chunk); event < end; event++)
            add_to_bucket(future, *event);
        drop_chunk(future, level, digit);
    }
}

/* Moves the earliest buckets of a level to the empty front, as long as they are small. They are
 * sorted in rising order, which they nearly have already, and then turned round. */
static void gather(Future *future, unsigned level) {
    Event sorted[FRONT_CAPACITY + 1];
    Event *last = sorted;
    sorted[0].time = 0;
    while (future->occupied[level] != 0 && last - sorted <= FRONT_CAPACITY - CHUNK_EVENTS) {
        const unsigned digit = lowest_bit(future->occupied[level]);
        const Bucket *bucket = &future->buckets[level * DIGITS + digit];
        const Event *event = bucket->first->events;
        const Event *end = end_of(bucket, bucket->first);
        if (level > 0 && end - event > MOST_SORTED)
            break;
        for (; event < end; event++) {
            Event *hole = ++last;
            assert(hole <= sorted + FRONT_CAPACITY);
            for (; hole[-1].time > event->time; hole--)
                *hole = hole[-1];
            *hole = *event;
            PREFETCH(event->transaction);
            PREFETCH(event->transaction + 1);
        }
        drop_chunk(future, level, digit);
    }
    for (; last > sorted; last--)
        *++future->earliest = *last;
}

/* One step at a time, so that `floor` never passes a time that the caller has not reached. */
void future_refill(Future *future) {
    const unsigned level = lowest_level(future);
    assert(level < LEVELS && future->earliest == future->front);
    gather(future, level);
    if (future->earliest == future->front)
        spread(future, level, lowest_bit(future->occupied[level]));
    update_horizon(future);
}

void future_visit(const Future *future, uint64_t time, bool (*visit)(void *context, Event event),
                  void *context) {
    bool is_done = false;
    for (const Event *event = future->earliest; event > future->front; event--)
        is_done |= event->time >= time && visit(context, *event);
    for (unsigned level = 0; level < LEVELS; level++)
        for (uint64_t left = future->occupied[level]; left != 0 && !is_done; left &= left - 1) {
            const Bucket *bucket = &future->buckets[level * DIGITS + lowest_bit(left)];
            const uint64_t start = start_of(future, level, lowest_bit(left));
            if (time > start && (time - start) >> level * DIGIT_BITS != 0)
                continue;
            for (const Chunk *chunk = bucket->first; chunk; chunk = chunk->next)
                for (const Event *event = chunk->events; event < end_of(bucket, chunk); event++)
                    is_done |= event->time >= time && visit(context, *event);
        }
}

void future_clear(Future *future) {
    for (unsigned level = 0; level < LEVELS; level++)
        while (future->occupied[level] != 0)
            drop_chunk(future, level, lowest_bit(future->occupied[level]));
    future->earliest = future->front;
    update_horizon(future);
}
