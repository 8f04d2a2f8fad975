/* The system of examples/terminals.sol, as one switch on the step that a transaction has reached.
 * So few events are pending that a sorted array is quicker than a heap. */
#include <stdbool.h>

#include "arguments.h"
#include "notice.h"
#include "random.h"

enum { DESKS = 6, SITES = 3, OTHER_BUFFERS = 6, MOST_PENDING = 256 };

typedef enum {
    OPEN_DOOR,
    CHOOSE_DESK,
    TYPE,
    ASK,
    LEAVE_DESK,
    POLL,
    POLL_SEIZE_LINE,
    POLL_CALL,
    POLL_HEAR,
    POLL_GIVE_UP,
    POLL_LOOK,
    POLL_HANG_UP,
    SEND,
    SEND_CHECK,
    SEND_DONE,
    SEIZE_COMPUTER,
    COMPUTE,
    COMPUTED,
    REPLY_SEIZE_LINE,
    REPLY_CALL,
    REPLY_HEAR,
    REPLY_GIVE_UP,
    RECEIVE,
    RECEIVE_CHECK,
    RELEASE_SITE,
    WORD_TYPED,
    OTHER_THINK,
    OTHER_SEIZE_COMPUTER,
    OTHER_COMPUTE,
    OTHER_COMPUTED
} Step;

typedef struct Transaction {
    Step step;
    int desk, site, words;
    uint64_t stamp;
    struct Transaction *next;
} Transaction;

typedef struct {
    bool is_busy;
    int64_t busy_since, busy_time;
    Transaction *first, *last;
} Facility;

typedef struct {
    Notice due;
    Transaction *mover;
} Event;

typedef struct {
    Random random;
    int64_t now;
    uint64_t stamps;
    Transaction *pool, *askers[DESKS];
    Facility desks[DESKS], line, computer;
    bool is_site_busy[SITES], has_request[DESKS];
    size_t pending;
    Event events[MOST_PENDING]; /* the earliest is last */
} Network;

static const int SITE_OF[DESKS] = {0, 1, 0, 1, 0, 2};
static const int REPLY_LENGTHS[10] = {3, 3, 4, 4, 4, 4, 4, 5, 5, 5};
static const int COMPUTING_TIME[] = {[3] = 250, [4] = 300, [5] = 400};

static inline void schedule(Network *net, Transaction *mover, int64_t time) {
    const Notice due = {time, mover->stamp};
    Event *place = &net->events[net->pending++];
    for (; place > net->events && is_earlier(&place[-1].due, &due); place--)
        place[0] = place[-1];
    *place = (Event){due, mover};
}

static inline void hold(Network *net, Transaction *mover, int delay, Step then) {
    mover->step = then;
    mover->stamp = net->stamps++;
    schedule(net, mover, net->now + delay);
}

static void start(Network *net, Step step, int desk) {
    Transaction *made = net->pool;
    if (made)
        net->pool = made->next;
    else if (!(made = malloc(sizeof *made)))
        abort();
    *made = (Transaction){.desk = desk, .site = SITE_OF[desk]};
    hold(net, made, 0, step);
}

static inline void cancel(Network *net, Transaction *mover) {
    mover->next = net->pool;
    net->pool = mover;
}

/* False if the mover must queue; it goes on at `then` once it has the facility. */
static inline bool seize(Network *net, Transaction *mover, Facility *facility, Step then) {
    if (!facility->is_busy) {
        facility->busy_since = net->now;
        return facility->is_busy = true;
    }
    mover->step = then;
    mover->stamp = net->stamps++;
    mover->next = NULL;
    if (facility->first)
        facility->last->next = mover;
    else
        facility->first = mover;
    facility->last = mover;
    return false;
}

static inline void release(Network *net, Facility *facility) {
    Transaction *waiter = facility->first;
    if (waiter) {
        facility->first = waiter->next;
        schedule(net, waiter, net->now);
    } else {
        facility->is_busy = false;
        facility->busy_time += net->now - facility->busy_since;
    }
}

static inline void poll_next_desk(Network *net, Transaction *mover) {
    mover->desk = mover->desk == DESKS - 1 ? 0 : mover->desk + 1;
    mover->site = SITE_OF[mover->desk];
    hold(net, mover, 1, POLL_SEIZE_LINE);
}

static inline void call_site(Network *net, Transaction *mover, int delay, Step answered,
                             Step unanswered) {
    if (net->is_site_busy[mover->site]) {
        hold(net, mover, 80, unanswered);
    } else {
        net->is_site_busy[mover->site] = true;
        hold(net, mover, delay, answered);
    }
}

static inline int draw_reply_length(Network *net) {
    return REPLY_LENGTHS[between(&net->random, 0, 9)];
}

static inline void move(Network *net, Transaction *mover) {
    switch (mover->step) {
    case OPEN_DOOR:
        start(net, CHOOSE_DESK, 0);
        hold(net, mover, between(&net->random, 0, 5000), OPEN_DOOR);
        break;
    case CHOOSE_DESK:
        mover->desk = between(&net->random, 0, DESKS - 1);
        mover->words = draw_reply_length(net);
        if (!seize(net, mover, &net->desks[mover->desk], TYPE))
            break;
        /* fall through */
    case TYPE: hold(net, mover, between(&net->random, 6000, 8000), ASK); break;
    case ASK:
        net->has_request[mover->desk] = true;
        net->askers[mover->desk] = mover;
        mover->step = LEAVE_DESK;
        mover->stamp = net->stamps++;
        break;
    case LEAVE_DESK:
        release(net, &net->desks[mover->desk]);
        cancel(net, mover);
        break;

    case POLL: poll_next_desk(net, mover); break;
    case POLL_SEIZE_LINE:
        if (!seize(net, mover, &net->line, POLL_CALL))
            break;
        /* fall through */
    case POLL_CALL: hold(net, mover, 5, POLL_HEAR); break;
    case POLL_HEAR: call_site(net, mover, 15, POLL_LOOK, POLL_GIVE_UP); break;
    case POLL_LOOK:
        if (net->has_request[mover->desk])
            hold(net, mover, 225, SEND);
        else
            hold(net, mover, 65, POLL_HANG_UP);
        break;
    case POLL_HANG_UP:
        net->is_site_busy[mover->site] = false;
        /* fall through */
    case POLL_GIVE_UP:
        release(net, &net->line);
        poll_next_desk(net, mover);
        break;
    case SEND: hold(net, mover, 170, SEND_CHECK); break;
    case SEND_CHECK:
        if (uniform(&net->random) <= 0.02) {
            hold(net, mover, 20, SEND);
            break;
        }
        start(net, SEIZE_COMPUTER, mover->desk);
        hold(net, mover, 20, SEND_DONE);
        break;
    case SEND_DONE:
        net->is_site_busy[mover->site] = net->has_request[mover->desk] = false;
        release(net, &net->line);
        cancel(net, mover);
        break;

    case SEIZE_COMPUTER:
        mover->words = net->askers[mover->desk]->words;
        if (!seize(net, mover, &net->computer, COMPUTE))
            break;
        /* fall through */
    case COMPUTE: hold(net, mover, COMPUTING_TIME[mover->words], COMPUTED); break;
    case COMPUTED:
        release(net, &net->computer);
        hold(net, mover, 1, REPLY_SEIZE_LINE);
        break;
    case REPLY_SEIZE_LINE:
        if (!seize(net, mover, &net->line, REPLY_CALL))
            break;
        /* fall through */
    case REPLY_CALL: hold(net, mover, 5, REPLY_HEAR); break;
    case REPLY_HEAR: call_site(net, mover, 75, RECEIVE, REPLY_GIVE_UP); break;
    case REPLY_GIVE_UP:
        release(net, &net->line);
        hold(net, mover, 1, REPLY_SEIZE_LINE);
        break;
    case RECEIVE: hold(net, mover, 80, RECEIVE_CHECK); break;
    case RECEIVE_CHECK:
        if (uniform(&net->random) <= 0.01) {
            hold(net, mover, 20, RECEIVE);
            break;
        }
        release(net, &net->line);
        if (--mover->words == 0)
            start(net, POLL, mover->desk);
        hold(net, mover, 325, RELEASE_SITE);
        break;
    case RELEASE_SITE:
        net->is_site_busy[mover->site] = false;
        hold(net, mover, 170, WORD_TYPED);
        break;
    case WORD_TYPED:
        if (mover->words > 0) {
            hold(net, mover, 1, REPLY_SEIZE_LINE);
            break;
        }
        schedule(net, net->askers[mover->desk], net->now);
        cancel(net, mover);
        break;

    case OTHER_COMPUTED:
        release(net, &net->computer);
        /* fall through */
    case OTHER_THINK:
        hold(net, mover, between(&net->random, 3200, 5000), OTHER_SEIZE_COMPUTER);
        break;
    case OTHER_SEIZE_COMPUTER:
        if (!seize(net, mover, &net->computer, OTHER_COMPUTE))
            break;
        /* fall through */
    case OTHER_COMPUTE: hold(net, mover, COMPUTING_TIME[draw_reply_length(net)], OTHER_COMPUTED);
    }
}

int main(int argc, char **argv) {
    const int64_t end = size_argument(argc, argv, 1, "milliseconds");
    Network net = {.random = seeded_random()};
    start(&net, CHOOSE_DESK, 0);
    start(&net, CHOOSE_DESK, 0);
    start(&net, OPEN_DOOR, 0);
    start(&net, POLL, DESKS - 1);
    for (int i = 0; i < OTHER_BUFFERS; i++)
        start(&net, OTHER_THINK, 0);
    start(&net, POLL, 2);
    while (net.events[net.pending - 1].due.time < end) {
        const Event *first = &net.events[--net.pending];
        net.now = first->due.time;
        move(&net, first->mover);
    }
    printf("%f\n", (double)net.line.busy_time / (double)end);
    return 0;
}
