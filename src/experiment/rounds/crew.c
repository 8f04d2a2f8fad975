#include "sol/experiment/rounds/crew.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/platform/mailbox.h"

/* A worker has its next piece at hand, so that it never waits for the command. */
enum { PIECES_IN_HAND = 2, PIECES_FOR_EACH_WORKER = 16, MOST_RUNS_OF_PIECE = 256 };
/* A piece that kills a second worker is taken to be the cause. */
enum { MOST_ATTEMPTS = 2 };

/* A piece is asked for by its first replication, its count of runs, and its point. */
enum { WORDS_BEFORE_POINT = 2, MOST_WORDS = WORDS_BEFORE_POINT + MOST_VARIED + 1 };
STATIC_ASSERT(sizeof(int64_t) * MOST_WORDS * PIECES_IN_HAND <= MAILBOX_BYTES, pieces_fit_a_mailbox);

/* The answer is this, then Watch.patterns, the values of each sound run, and the words of a failure
 * that ended it. */
typedef struct {
    uint64_t length; /* with the header */
    uint64_t width, runs;
    uint64_t status, cause;
} Header;

typedef struct {
    Order order;
    int attempts;
    bool is_given;
    Buffer answer; /* empty until it has come */
} Piece;

typedef ARRAY(Piece) Pieces;

typedef struct Hand {
    const Design *design;
    Mailbox *mailbox; /* NULL if it has no worker */
    size_t pieces[PIECES_IN_HAND], piece_count;
} Hand;

/* Its first error, with the notes on it. */
static uint64_t add_failure(const Outcome *outcome, Buffer *out) {
    RunMessage message;
    uint64_t cause = 0;
    size_t errors = 0;
    for (size_t position = 0; outcome_next_message(outcome, &position, &message);) {
        errors += message.kind == MESSAGE_ERROR;
        cause = errors == 1 && message.kind == MESSAGE_ERROR ? message.cause : cause;
        if (errors == 1 && (message.kind == MESSAGE_ERROR || message.kind == MESSAGE_ERROR_NOTE))
            buffer_add_text(out, message.text);
    }
    return cause;
}

/* Returns false if it was interrupted. */
static bool perform_piece(const Design *design, const int64_t *point, int64_t first, int64_t count,
                          bool (*poll)(void *, int64_t, int64_t), void *watcher, Buffer *answer) {
    Setting setting;
    Header header = {.status = STATUS_DONE};
    Watch watch = {0};
    setting_start(&setting, design, point);
    setting.plan.log_path = NULL;
    setting.plan.traces = setting.plan.keeps_output = false;
    buffer_add(answer, &header, sizeof header);
    while ((int64_t)header.runs < count && header.status == STATUS_DONE) {
        Outcome outcome = perform_task(&setting.plan, (uint64_t)first - 1 + header.runs, (Sink){0},
                                       poll, watcher);
        header.status = outcome.status == STATUS_DONE && outcome.results.errors > 0
                            ? STATUS_MODEL_ERROR
                            : outcome.status;
        if (header.status == STATUS_DONE && header.runs++ == 0) {
            watch = watch_of(design, &outcome.results);
            header.width = watch.patterns.count;
            buffer_add(answer, watch.patterns.items, watch.patterns.count * sizeof(size_t));
        }
        if (header.status == STATUS_DONE)
            watch_read(&watch, design, &outcome.results, answer);
        else
            header.cause = add_failure(&outcome, answer);
        outcome_free(&setting.plan, &outcome);
    }
    header.length = answer->length;
    memcpy(answer->bytes, &header, sizeof header);
    watch_free(&watch);
    setting_free(&setting);
    return header.status != STATUS_INTERRUPTED;
}

static void work(void *context, Sink results) {
    const Hand *hand = context;
    int64_t words[MOST_WORDS];
    Buffer answer = {0};
    while (mailbox_take(hand->mailbox, words,
                        (WORDS_BEFORE_POINT + hand->design->dimensions) * sizeof *words) &&
           perform_piece(hand->design, words + WORDS_BEFORE_POINT, words[0], words[1],
                         is_uninterrupted, NULL, &answer) &&
           sink_drain(results, &answer))
        continue;
    buffer_free(&answer);
}

static void release(Crew *crew, size_t index) {
    platform_stop_worker(&crew->workers[index]);
    buffer_free(&crew->workers[index].received);
    if (crew->hands[index].mailbox)
        mailbox_close(crew->hands[index].mailbox);
    crew->hands[index] = (Hand){0};
}

static void hire(Crew *crew, size_t index) {
    Hand *hand = &crew->hands[index];
    *hand = (Hand){.design = crew->design, .mailbox = mailbox_open()};
    crew->workers[index].is_heard = true;
    if (hand->mailbox && !platform_start_worker(crew->workers, crew->size, index, work, hand))
        release(crew, index);
}

static void note_failure(Crew *crew, const Order *order, Header header, const char *text,
                         size_t length) {
    const size_t dimensions = crew->design->dimensions;
    order->trial->has_failed = true;
    crew->runs++;
    if (header.status == STATUS_BAD_INPUT)
        crew->halt = HALT_BAD_INPUT;
    for (size_t i = 0; i < crew->failures.count; i++)
        if (crew->failures.items[i].id == header.cause) {
            crew->failures.items[i].setting_count++;
            return;
        }
    Failure failure = {.id = header.cause,
                       .setting_count = 1,
                       .status = (Status)header.status,
                       .point = memory_allocate(dimensions, sizeof(int64_t)),
                       .replication = order->first + (int64_t)header.runs};
    memcpy(failure.point, order->trial->point, dimensions * sizeof(int64_t));
    buffer_add(&failure.text, text, length);
    ARRAY_PUSH(crew->failures, failure);
}

/* What follows a failure does not count, since without workers it would not have been run. */
static void accept_piece(Crew *crew, Piece *piece) {
    Header header;
    if (!piece->order.trial->has_failed) {
        memcpy(&header, piece->answer.bytes, sizeof header);
        const size_t width = (size_t)header.width;
        size_t *patterns = memory_allocate(width, sizeof *patterns);
        double *values = memory_allocate(width, sizeof *values);
        const char *next = piece->answer.bytes + sizeof header;
        memcpy(patterns, next, width * sizeof *patterns);
        next += width * sizeof *patterns;
        for (uint64_t run = 0; run < header.runs; run++, next += width * sizeof *values)
            trial_add_run(piece->order.trial, memcpy(values, next, width * sizeof *values),
                          patterns, width);
        crew->runs += (int64_t)header.runs;
        crew->bytes += header.runs * width * sizeof *values;
        assert(next <= piece->answer.bytes + piece->answer.length);
        if (header.status != STATUS_DONE)
            note_failure(crew, &piece->order, header, next,
                         (size_t)(piece->answer.bytes + piece->answer.length - next));
        free(patterns);
        free(values);
    }
    buffer_free(&piece->answer);
}

static Pieces cut_batch(const Crew *crew, const Order *orders, size_t count) {
    int64_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += orders[i].count;
    int64_t most = crew->size > 0 ? total / (int64_t)(crew->size * PIECES_FOR_EACH_WORKER) : total;
    most = most < 1 ? 1 : most < MOST_RUNS_OF_PIECE ? most : MOST_RUNS_OF_PIECE;
    Pieces pieces = {0};
    for (const Order *order = orders; order < orders + count; order++)
        for (int64_t done = 0; done < order->count; done += most)
            ARRAY_PUSH(pieces, ((Piece){.order = {order->trial, order->first + done,
                                                  order->count - done < most ? order->count - done
                                                                             : most}}));
    return pieces;
}

/* Each worker gets one piece before any gets a second. Returns whether any has one. */
static bool hand_out(Crew *crew, Pieces pieces, size_t next) {
    bool is_any_busy = false;
    for (size_t held = 0; held < PIECES_IN_HAND; held++)
        for (Hand *hand = crew->hands; hand < crew->hands + crew->size; hand++) {
            while (next < pieces.count && pieces.items[next].is_given)
                next++;
            if (hand->mailbox && hand->piece_count == held && next < pieces.count) {
                const Order *order = &pieces.items[next].order;
                int64_t words[MOST_WORDS] = {order->first, order->count};
                memcpy(words + WORDS_BEFORE_POINT, order->trial->point,
                       crew->design->dimensions * sizeof *words);
                mailbox_post(hand->mailbox, words,
                             (WORDS_BEFORE_POINT + crew->design->dimensions) * sizeof *words);
                pieces.items[next].is_given = true;
                hand->pieces[hand->piece_count++] = next;
            }
            is_any_busy |= hand->piece_count > 0;
        }
    return is_any_busy;
}

static void collect_answers(Hand *hand, Buffer *received, Pieces pieces) {
    Header header;
    while (received->length >= sizeof header) {
        memcpy(&header, received->bytes, sizeof header);
        if (received->length < header.length)
            return;
        assert(hand->piece_count > 0);
        buffer_add(&pieces.items[hand->pieces[0]].answer, received->bytes, (size_t)header.length);
        received->length -= (size_t)header.length;
        memmove(received->bytes, received->bytes + header.length, received->length);
        memmove(hand->pieces, hand->pieces + 1, --hand->piece_count * sizeof *hand->pieces);
    }
}

static void replace_worker(Crew *crew, size_t index, Pieces pieces) {
    static const char words[] = "solvm: error: the run was lost when its worker died, twice\n";
    const Hand *hand = &crew->hands[index];
    for (size_t i = 0; i < hand->piece_count; i++) {
        Piece *piece = &pieces.items[hand->pieces[i]];
        piece->is_given = i == 0 && ++piece->attempts == MOST_ATTEMPTS;
        if (piece->is_given) {
            buffer_add(&piece->answer, &(Header){.status = STATUS_LIMIT}, sizeof(Header));
            buffer_add_text(&piece->answer, words);
        }
    }
    release(crew, index);
    hire(crew, index);
}

static bool watch_own_run(void *context, int64_t time, int64_t moves) {
    const Crew *crew = context;
    (void)time;
    (void)moves;
    return crew->poll(crew->watcher);
}

/* Returns false if it was interrupted. */
static bool advance(Crew *crew, Pieces pieces, size_t next) {
    if (!hand_out(crew, pieces, next)) {
        Piece *piece = &pieces.items[next];
        piece->is_given = true;
        return perform_piece(crew->design, piece->order.trial->point, piece->order.first,
                             piece->order.trial->has_failed ? 0 : piece->order.count, watch_own_run,
                             crew, &piece->answer) &&
               crew->poll(crew->watcher);
    }
    platform_listen(crew->workers, crew->size);
    if (!crew->poll(crew->watcher))
        return false;
    for (size_t i = 0; i < crew->size; i++) {
        collect_answers(&crew->hands[i], &crew->workers[i].received, pieces);
        if (crew->hands[i].mailbox && !crew->workers[i].is_running)
            replace_worker(crew, i, pieces);
    }
    return true;
}

bool crew_run(Crew *crew, const Order *orders, size_t count) {
    if (!crew->hands) {
        crew->size = crew->design->plan->jobs > 1 ? crew->design->plan->jobs : 0;
        crew->hands = memory_allocate(crew->size + 1, sizeof *crew->hands);
        crew->workers = memory_allocate(crew->size + 1, sizeof *crew->workers);
        for (size_t i = 0; i < crew->size; i++)
            hire(crew, i);
    }
    const Pieces pieces = cut_batch(crew, orders, count);
    for (size_t next = 0; next < pieces.count && crew->halt == HALT_NONE;)
        if (pieces.items[next].answer.length > 0)
            accept_piece(crew, &pieces.items[next++]);
        else if (!advance(crew, pieces, next))
            crew->halt = HALT_INTERRUPTED;
    for (size_t i = 0; i < pieces.count; i++)
        buffer_free(&pieces.items[i].answer);
    free(pieces.items);
    /* A growing array may take twice what it holds. */
    if (crew->halt == HALT_NONE && crew->bytes > crew->design->plan->max_results / 2)
        crew->halt = HALT_RESULTS_LIMIT;
    return crew->halt == HALT_NONE;
}

void crew_dismiss(Crew *crew) {
    for (size_t i = 0; i < crew->size; i++)
        release(crew, i);
    crew->size = 0;
}

void crew_free(Crew *crew) {
    crew_dismiss(crew);
    for (size_t i = 0; i < crew->failures.count; i++) {
        buffer_free(&crew->failures.items[i].text);
        free(crew->failures.items[i].point);
    }
    free(crew->failures.items);
    free(crew->hands);
    free(crew->workers);
}
