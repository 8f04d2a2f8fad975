#include "workers.h"

#include <stdlib.h>
#include <string.h>

#include "sol/report/report.h"

/* How far a worker may get ahead of the task that is waited for. */
enum { MOST_UNREAD_BYTES = 1 << 24 };

/* A message is this, and then pieces that each start with their length: the results as JSON, the
 * output, the diagnostics and the rows of each unit. */
typedef struct {
    uint64_t task, status, length;
} Header;

typedef struct {
    const WorkerPool *pool;
    size_t worker;
    uint64_t first_task;
} Assignment;

/* The shares are skewed so that no worker gets only the slow scenario. */
static size_t worker_of(const WorkerPool *pool, uint64_t task) {
    return (size_t)((task / pool->plan->scenario_count + scenario_of(pool->plan, task)) %
                    pool->size);
}

static void add_piece(Buffer *message, const Buffer *piece) {
    buffer_add(message, &piece->length, sizeof piece->length);
    buffer_add(message, piece->bytes, piece->length);
}

static const char *take_piece(const char *next, Buffer *piece) {
    size_t length;
    memcpy(&length, next, sizeof length);
    buffer_add(piece, next + sizeof length, length);
    return next + sizeof length + length;
}

static void encode(const Plan *plan, const Outcome *outcome, Buffer *message) {
    Buffer json = {0};
    results_encode(&outcome->results, &json);
    buffer_add_repeated(message, '\0', sizeof(Header));
    add_piece(message, &json);
    add_piece(message, &outcome->output);
    add_piece(message, &outcome->diagnostics);
    for (size_t i = 0; i < plan->units.count; i++)
        add_piece(message, &outcome->rows[i]);
    memcpy(message->bytes, &(Header){outcome->task, outcome->status, message->length},
           sizeof(Header));
    buffer_free(&json);
}

static Outcome decode(const Plan *plan, Header header, const char *message) {
    Outcome outcome = outcome_start(plan, header.task);
    Buffer json = {0};
    const char *next = take_piece(message + sizeof header, &json);
    next = take_piece(next, &outcome.output);
    next = take_piece(next, &outcome.diagnostics);
    for (size_t i = 0; i < plan->units.count; i++)
        next = take_piece(next, &outcome.rows[i]);
    outcome.status = (Status)header.status;
    results_decode(json.bytes, &outcome.results);
    buffer_free(&json);
    return outcome;
}

static bool keep_going(void *unused, int64_t time, int64_t moves) {
    (void)unused;
    (void)time;
    (void)moves;
    return !platform_was_interrupted();
}

static void work(void *context, Sink results) {
    const Assignment *assignment = context;
    const WorkerPool *pool = assignment->pool;
    Buffer message = {0};
    bool is_wanted = true;
    for (uint64_t task = assignment->first_task; task < pool->task_count && is_wanted; task++) {
        if (worker_of(pool, task) != assignment->worker)
            continue;
        Outcome outcome = perform_task(pool->plan, task, keep_going, NULL);
        encode(pool->plan, &outcome, &message);
        is_wanted = outcome.status != STATUS_INTERRUPTED && sink_drain(results, &message);
        outcome_free(pool->plan, &outcome);
    }
    buffer_free(&message);
}

static void start_worker(WorkerPool *pool, size_t index, uint64_t first_task) {
    Assignment assignment = {pool, index, first_task};
    pool->workers[index].received.length = pool->consumed[index] = 0;
    pool->has_failed_to_start[index] =
        !platform_start_worker(pool->workers, pool->size, index, work, &assignment);
}

WorkerPool pool_start(const Plan *plan) {
    const uint64_t task_count = count_tasks(plan);
    const size_t size = plan->jobs < task_count ? plan->jobs : (size_t)task_count;
    WorkerPool pool = {plan,
                       task_count,
                       size,
                       memory_allocate(size, sizeof(Worker)),
                       memory_allocate(size, sizeof(size_t)),
                       memory_allocate(size, sizeof(bool))};
    pool.has_failed_to_start[0] = size == 1;
    for (size_t i = 0; i < size && size > 1; i++)
        start_worker(&pool, i, 0);
    return pool;
}

static size_t unread_of(const WorkerPool *pool, size_t index) {
    return pool->workers[index].received.length - pool->consumed[index];
}

/* Whether a whole message has come from this worker. */
static bool peek(const WorkerPool *pool, size_t index, Header *header) {
    if (unread_of(pool, index) < sizeof *header)
        return false;
    memcpy(header, pool->workers[index].received.bytes + pool->consumed[index], sizeof *header);
    return unread_of(pool, index) >= header->length;
}

static Outcome take(WorkerPool *pool, size_t index, Header header) {
    Buffer *received = &pool->workers[index].received;
    const Outcome outcome = decode(pool->plan, header, received->bytes + pool->consumed[index]);
    pool->consumed[index] += (size_t)header.length;
    if (pool->consumed[index] >= unread_of(pool, index)) {
        memmove(received->bytes, received->bytes + pool->consumed[index], unread_of(pool, index));
        received->length = unread_of(pool, index);
        pool->consumed[index] = 0;
    }
    return outcome;
}

Fetch pool_fetch(WorkerPool *pool, uint64_t task, Outcome *outcome) {
    const size_t index = worker_of(pool, task);
    Header header;
    if (pool->has_failed_to_start[index])
        return FETCH_NO_WORKER;
    if (peek(pool, index, &header)) {
        *outcome = take(pool, index, header);
        return FETCH_DONE;
    }
    if (!pool->workers[index].is_running) {
        *outcome = outcome_start(pool->plan, task);
        outcome->is_lost = true;
        outcome->signal = pool->workers[index].signal;
        start_worker(pool, index, task + 1);
        return FETCH_DONE;
    }
    for (size_t i = 0; i < pool->size; i++)
        pool->workers[i].is_heard = i == index || unread_of(pool, i) < MOST_UNREAD_BYTES;
    platform_listen(pool->workers, pool->size);
    return FETCH_PENDING;
}

void pool_stop(WorkerPool *pool) {
    for (size_t i = 0; i < pool->size; i++)
        platform_stop_worker(&pool->workers[i]);
}

bool pool_salvage(WorkerPool *pool, Outcome *outcome) {
    size_t earliest = pool->size;
    Header first = {0};
    for (size_t i = 0; i < pool->size; i++) {
        Header header;
        if (peek(pool, i, &header) && (earliest == pool->size || header.task < first.task)) {
            earliest = i;
            first = header;
        }
    }
    if (earliest < pool->size)
        *outcome = take(pool, earliest, first);
    return earliest < pool->size;
}

void pool_free(WorkerPool *pool) {
    for (size_t i = 0; i < pool->size; i++)
        buffer_free(&pool->workers[i].received);
    free(pool->workers);
    free(pool->consumed);
    free(pool->has_failed_to_start);
}
