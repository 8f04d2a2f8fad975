#include "workers.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* How far all the workers together may get ahead of the task that is waited for. */
enum { MOST_UNREAD_BYTES = 1 << 24 };
/* Room for what one read may add, and then for what is in the pipe when the worker is stopped. */
enum { HEADROOM_BYTES = 3 << 16 };

/* A run sends its log in parts, and then its outcome. That consists of pieces that each start with
 * their length: the results, the output, the trace, the messages and each unit's rows. */
typedef struct {
    uint64_t task, is_log, status;
    uint64_t length; /* with the header */
} Header;

typedef struct Assignment {
    /* For the worker to read. */
    const Plan *plan;
    size_t worker, worker_count;
    uint64_t first_task;
    /* For the pool. */
    size_t consumed; /* of the bytes received */
    bool has_failed_to_start;
} Assignment;

/* The shares are skewed so that no worker gets only the slow scenario. */
static size_t worker_of(const Plan *plan, size_t worker_count, uint64_t task) {
    return (size_t)((task / plan->scenario_count + scenario_of(plan, task)) % worker_count);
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
    Buffer results = {0};
    results_encode(&outcome->results, &results);
    buffer_add_repeated(message, '\0', sizeof(Header));
    add_piece(message, &results);
    add_piece(message, &outcome->output);
    add_piece(message, &outcome->trace);
    add_piece(message, &outcome->messages);
    for (size_t i = 0; i < plan->units.count; i++)
        add_piece(message, &outcome->rows[i]);
    memcpy(message->bytes, &(Header){outcome->task, false, outcome->status, message->length},
           sizeof(Header));
    buffer_free(&results);
}

static Outcome decode(const Plan *plan, Header header, const char *message) {
    Outcome outcome = outcome_start(plan, header.task);
    Buffer results = {0};
    const char *next = take_piece(message + sizeof header, &results);
    next = take_piece(next, &outcome.output);
    next = take_piece(next, &outcome.trace);
    next = take_piece(next, &outcome.messages);
    for (size_t i = 0; i < plan->units.count; i++)
        next = take_piece(next, &outcome.rows[i]);
    assert(next == message + header.length);
    outcome.status = (Status)header.status;
    results_decode(results.bytes, &outcome.results);
    buffer_free(&results);
    return outcome;
}

typedef struct {
    Sink results;
    uint64_t task;
} LogSender;

static bool send_log(void *target, const char *bytes, size_t length) {
    const LogSender *sender = target;
    const Header header = {sender->task, true, STATUS_DONE, sizeof header + length};
    return sink_write(sender->results, (const char *)&header, sizeof header) &&
           sink_write(sender->results, bytes, length);
}

static void work(void *context, Sink results) {
    const Assignment *assignment = context;
    const Plan *plan = assignment->plan;
    Buffer message = {0};
    bool is_wanted = true;
    for (uint64_t task = assignment->first_task; task < count_tasks(plan) && is_wanted; task++) {
        if (worker_of(plan, assignment->worker_count, task) != assignment->worker)
            continue;
        LogSender sender = {results, task};
        Outcome outcome =
            perform_task(plan, task, (Sink){send_log, &sender}, is_uninterrupted, NULL);
        encode(plan, &outcome, &message);
        is_wanted = !platform_was_interrupted() && sink_drain(results, &message);
        outcome_free(plan, &outcome);
    }
    buffer_free(&message);
}

static void start_worker(WorkerPool *pool, size_t index, uint64_t first_task) {
    Assignment *assignment = &pool->assignments[index];
    *assignment = (Assignment){
        .plan = pool->plan, .worker = index, .worker_count = pool->size, .first_task = first_task};
    pool->workers[index].received.length = 0;
    assignment->has_failed_to_start =
        pool->size == 1 ||
        !platform_start_worker(pool->workers, pool->size, index, work, assignment);
}

WorkerPool pool_start(const Plan *plan, RunFiles *files) {
    const size_t size = plan->jobs < count_tasks(plan) ? plan->jobs : (size_t)count_tasks(plan);
    WorkerPool pool = {plan, files, size, memory_allocate(size, sizeof(Worker)),
                       memory_allocate(size, sizeof(Assignment))};
    for (size_t i = 0; i < size; i++)
        start_worker(&pool, i, 0);
    return pool;
}

static size_t unread_of(const WorkerPool *pool, size_t index) {
    return pool->workers[index].received.length - pool->assignments[index].consumed;
}

/* The next message of this worker, or NULL if it has not come whole. */
static const char *peek(const WorkerPool *pool, size_t index, Header *header) {
    if (unread_of(pool, index) < sizeof *header)
        return NULL;
    const char *message = pool->workers[index].received.bytes + pool->assignments[index].consumed;
    memcpy(header, message, sizeof *header);
    return unread_of(pool, index) >= header->length ? message : NULL;
}

/* Handles the message that peek has shown. Returns whether it was an outcome. */
static bool take(WorkerPool *pool, size_t index, Header header, Outcome *outcome) {
    Buffer *received = &pool->workers[index].received;
    size_t *consumed = &pool->assignments[index].consumed;
    const char *message = received->bytes + *consumed;
    if (header.is_log)
        run_files_add_to_log(pool->files, header.task, message + sizeof header,
                             (size_t)header.length - sizeof header);
    else
        *outcome = decode(pool->plan, header, message);
    assert(header.length >= sizeof header && header.length <= unread_of(pool, index));
    *consumed += (size_t)header.length;
    if (*consumed >= unread_of(pool, index)) {
        memmove(received->bytes, received->bytes + *consumed, unread_of(pool, index));
        received->length = unread_of(pool, index);
        *consumed = 0;
    }
    return !header.is_log;
}

/* Writing the logs of later runs as they come keeps their workers busy. */
static void pass_on_logs(WorkerPool *pool) {
    if (!pool->plan->log_path || is_shared_by_runs(pool->plan->log_path))
        return;
    Header header;
    Outcome none;
    for (size_t i = 0; i < pool->size; i++)
        while (peek(pool, i, &header) && header.is_log)
            take(pool, i, header, &none);
}

/* Whether to read more from a worker that is ahead. Its buffer grows only here, and only if that
 * leaves `reserve` bytes free. */
static bool may_get_ahead(WorkerPool *pool, size_t index, size_t reserve) {
    Buffer *received = &pool->workers[index].received;
    const size_t needed = received->length + HEADROOM_BYTES;
    if (unread_of(pool, index) >= MOST_UNREAD_BYTES / pool->size)
        return false;
    if (needed > received->capacity && memory_is_available(reserve + 2 * needed)) {
        buffer_add_repeated(received, '\0', HEADROOM_BYTES);
        received->length -= HEADROOM_BYTES;
    }
    return needed <= received->capacity;
}

Fetch pool_fetch(WorkerPool *pool, uint64_t task, size_t reserve, Outcome *outcome) {
    const size_t index = worker_of(pool->plan, pool->size, task);
    Header header;
    if (pool->assignments[index].has_failed_to_start)
        return FETCH_NO_WORKER;
    while (peek(pool, index, &header))
        if (take(pool, index, header, outcome))
            return FETCH_DONE;
    if (!pool->workers[index].is_running) {
        *outcome = outcome_start(pool->plan, task);
        outcome->is_lost = true;
        outcome->signal = pool->workers[index].signal;
        start_worker(pool, index, task + 1);
        return FETCH_DONE;
    }
    pass_on_logs(pool);
    for (size_t i = 0; i < pool->size; i++)
        pool->workers[i].is_heard = i == index || may_get_ahead(pool, i, reserve);
    platform_listen(pool->workers, pool->size);
    return FETCH_PENDING;
}

void pool_stop(WorkerPool *pool) {
    for (size_t i = 0; i < pool->size; i++)
        platform_stop_worker(&pool->workers[i]);
}

bool pool_salvage(WorkerPool *pool, Outcome *outcome) {
    for (;;) {
        size_t earliest = pool->size;
        Header first = {0};
        for (size_t i = 0; i < pool->size; i++) {
            Header header;
            if (peek(pool, i, &header) && (earliest == pool->size || header.task < first.task)) {
                earliest = i;
                first = header;
            }
        }
        if (earliest == pool->size || take(pool, earliest, first, outcome))
            return earliest < pool->size;
    }
}

void pool_free(WorkerPool *pool) {
    for (size_t i = 0; i < pool->size; i++)
        buffer_free(&pool->workers[i].received);
    free(pool->workers);
    free(pool->assignments);
}
