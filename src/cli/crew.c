#include "crew.h"

#include <stdlib.h>
#include <string.h>

/* How far a worker may get ahead of the task that is waited for. */
enum { MOST_UNREAD_BYTES = 1 << 24 };

/* A message is this, and then pieces that each start with their length: the results as JSON, the
 * output, the diagnostics and the rows of each unit. */
typedef struct {
    uint64_t task, status, length;
} Header;

typedef struct {
    const Crew *crew;
    size_t worker;
    uint64_t first_task;
} Assignment;

/* The shares are skewed so that no worker gets only the slow scenario. */
static size_t worker_of(const Crew *crew, uint64_t task) {
    return (size_t)((task / crew->plan->scenario_count + scenario_of(crew->plan, task)) %
                    crew->size);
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
    json_write_transfer(&plan->provenance, replication_of(plan, outcome->task), &outcome->results,
                        &json);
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
    outcome.is_lost =
        !json_read_transfer(buffer_text(&json), &outcome.results, &outcome.diagnostics);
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
    const Crew *crew = assignment->crew;
    Buffer message = {0};
    bool is_wanted = true;
    for (uint64_t task = assignment->first_task; task < crew->task_count && is_wanted; task++) {
        if (worker_of(crew, task) != assignment->worker)
            continue;
        Outcome outcome = perform_task(crew->plan, task, keep_going, NULL);
        encode(crew->plan, &outcome, &message);
        is_wanted = outcome.status != STATUS_INTERRUPTED && sink_drain(results, &message);
        outcome_free(crew->plan, &outcome);
    }
    buffer_free(&message);
}

static void start_worker(Crew *crew, size_t index, uint64_t first_task) {
    Assignment assignment = {crew, index, first_task};
    crew->workers[index].received.length = crew->consumed[index] = 0;
    crew->has_failed_to_start[index] =
        !platform_start_worker(crew->workers, crew->size, index, work, &assignment);
}

Crew crew_start(const Plan *plan, uint64_t task_count) {
    const size_t size = plan->request->jobs < task_count ? plan->request->jobs : (size_t)task_count;
    Crew crew = {plan,
                 task_count,
                 size,
                 memory_allocate(size, sizeof(Worker)),
                 memory_allocate(size, sizeof(size_t)),
                 memory_allocate(size, sizeof(bool))};
    crew.has_failed_to_start[0] = size == 1;
    for (size_t i = 0; i < size && size > 1; i++)
        start_worker(&crew, i, 0);
    return crew;
}

static size_t unread_of(const Crew *crew, size_t index) {
    return crew->workers[index].received.length - crew->consumed[index];
}

/* Whether a whole message has come from this worker. */
static bool peek(const Crew *crew, size_t index, Header *header) {
    if (unread_of(crew, index) < sizeof *header)
        return false;
    memcpy(header, crew->workers[index].received.bytes + crew->consumed[index], sizeof *header);
    return unread_of(crew, index) >= header->length;
}

static Outcome take(Crew *crew, size_t index, Header header) {
    Buffer *received = &crew->workers[index].received;
    const Outcome outcome = decode(crew->plan, header, received->bytes + crew->consumed[index]);
    crew->consumed[index] += (size_t)header.length;
    if (crew->consumed[index] >= unread_of(crew, index)) {
        memmove(received->bytes, received->bytes + crew->consumed[index], unread_of(crew, index));
        received->length = unread_of(crew, index);
        crew->consumed[index] = 0;
    }
    return outcome;
}

Fetch crew_fetch(Crew *crew, uint64_t task, Outcome *outcome) {
    const size_t index = worker_of(crew, task);
    Header header;
    if (crew->has_failed_to_start[index])
        return FETCH_NO_WORKER;
    if (peek(crew, index, &header)) {
        *outcome = take(crew, index, header);
        return FETCH_DONE;
    }
    if (!crew->workers[index].is_running) {
        *outcome = outcome_start(crew->plan, task);
        outcome->is_lost = true;
        outcome->signal = crew->workers[index].signal;
        start_worker(crew, index, task + 1);
        return FETCH_DONE;
    }
    for (size_t i = 0; i < crew->size; i++)
        crew->workers[i].is_heard = i == index || unread_of(crew, i) < MOST_UNREAD_BYTES;
    platform_listen(crew->workers, crew->size);
    return FETCH_PENDING;
}

void crew_stop(Crew *crew) {
    for (size_t i = 0; i < crew->size; i++)
        platform_stop_worker(&crew->workers[i]);
}

bool crew_salvage(Crew *crew, Outcome *outcome) {
    size_t earliest = crew->size;
    Header first = {0};
    for (size_t i = 0; i < crew->size; i++) {
        Header header;
        if (peek(crew, i, &header) && (earliest == crew->size || header.task < first.task)) {
            earliest = i;
            first = header;
        }
    }
    if (earliest < crew->size)
        *outcome = take(crew, earliest, first);
    return earliest < crew->size;
}

void crew_free(Crew *crew) {
    for (size_t i = 0; i < crew->size; i++)
        buffer_free(&crew->workers[i].received);
    free(crew->workers);
    free(crew->consumed);
    free(crew->has_failed_to_start);
}
