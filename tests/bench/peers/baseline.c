/* The benchmark models as plain event loops, with the C library's log and a binary heap: what one
 * would write without a simulation language. Each prints the figure that its run is checked by.
 * Usage: baseline mm1 CUSTOMERS | hold PENDING EVENTS | terminals MILLISECONDS */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/hash.h"

typedef struct {
    int64_t time;
    int64_t order;
    void *subject;
} Event;

typedef struct {
    Event *events;
    size_t count;
    int64_t now, last_order;
    uint64_t random_state;
} World;

static double uniform(World *world) {
    world->random_state += UINT64_C(0x9E3779B97F4A7C15);
    return (double)(int64_t)((hash_mix(world->random_state) >> 11) + 1) * 0x1p-53;
}

static int64_t exponential(World *world, double mean) {
    return llrint(-mean * log(uniform(world)));
}

static int64_t between(World *world, int64_t low, int64_t high) {
    return low + (int64_t)((1 - uniform(world)) * (double)(high - low + 1));
}

static bool is_earlier(const Event *a, const Event *b) {
    return a->time != b->time ? a->time < b->time : a->order < b->order;
}

static void schedule(World *world, void *subject, int64_t delay) {
    const Event event = {world->now + delay, ++world->last_order, subject};
    size_t at = world->count++;
    for (; at > 0 && is_earlier(&event, &world->events[(at - 1) / 2]); at = (at - 1) / 2)
        world->events[at] = world->events[(at - 1) / 2];
    world->events[at] = event;
}

static void *next_subject(World *world) {
    Event *events = world->events;
    const Event first = events[0];
    const Event *last = &events[--world->count];
    size_t at = 0;
    for (size_t child; (child = 2 * at + 1) < world->count; at = child) {
        child += child + 1 < world->count && is_earlier(&events[child + 1], &events[child]);
        if (!is_earlier(&events[child], last))
            break;
        events[at] = events[child];
    }
    events[at] = *last;
    world->now = first.time;
    return first.subject;
}

/* Two clocks are the whole event list. The area under the number present gives the mean stay. */
static double mm1(World *world, int64_t customers) {
    int64_t arrival = exponential(world, 1000 / 0.9);
    int64_t departure = INT64_MAX;
    int64_t present = 0;
    double area = 0;
    for (int64_t served = 0; served < customers;) {
        const bool arrives = arrival < departure;
        const int64_t time = arrives ? arrival : departure;
        area += (double)(present * (time - world->now));
        world->now = time;
        present += arrives ? 1 : -1;
        served += !arrives;
        if (arrives)
            arrival = time + exponential(world, 1000 / 0.9);
        if (!arrives || present == 1)
            departure = present > 0 ? time + exponential(world, 1000) : INT64_MAX;
    }
    return area / (double)customers;
}

static double hold(World *world, int64_t pending, int64_t events) {
    for (int64_t i = 0; i < pending; i++)
        schedule(world, NULL, 0);
    for (int64_t i = 0; i < events; i++) {
        void *subject = next_subject(world);
        schedule(world, subject, exponential(world, 1e6));
    }
    return (double)world->now;
}

typedef enum {
    OPENING,
    ARRIVING,
    TYPING,
    TYPED,
    POLLING,
    CALLING,
    CALLED,
    IGNORED,
    ASKED,
    DECLINED,
    SENT,
    THANKED,
    SUBMITTING,
    COMPUTING,
    COMPUTED,
    RESTARTING,
    WORD_GONE,
    WORD_PASSED,
    WORD_TYPED,
    RESTED,
    WORKING,
    WORKED
} Step;

typedef struct Actor {
    Step step;
    int terminal, words; /* a buffer with words left is bringing a reply back */
    struct Actor *next;
} Actor;

typedef struct {
    bool is_busy;
    int64_t busy_time;
    Actor *first, *last;
} Resource;

enum { MOST_ACTORS = 4096 };

typedef struct {
    World *world;
    Resource terminals[6], line, computer;
    bool is_site_busy[3], has_request[6];
    int reply_length[6];
    Actor *spare;
} Network;

static void after(Network *n, Actor *actor, int64_t delay, Step step) {
    actor->step = step;
    schedule(n->world, actor, delay);
}

static void split(Network *n, const Actor *parent, Step step) {
    Actor *child = n->spare;
    n->spare = child->next;
    *child = *parent;
    after(n, child, 0, step);
}

static void retire(Network *n, Actor *actor) {
    actor->next = n->spare;
    n->spare = actor;
}

/* Returns whether the actor may take its next step at once. */
static bool acquire(Network *n, Resource *resource, Actor *actor, Step step) {
    actor->step = step;
    if (!resource->is_busy) {
        resource->is_busy = true;
        resource->busy_time -= n->world->now;
        return true;
    }
    actor->next = NULL;
    *(resource->first ? &resource->last->next : &resource->first) = actor;
    resource->last = actor;
    return false;
}

static void release(Network *n, Resource *resource) {
    Actor *heir = resource->first;
    resource->is_busy = heir != NULL;
    if (!heir) {
        resource->busy_time += n->world->now;
        return;
    }
    resource->first = heir->next;
    schedule(n->world, heir, 0);
}

static int draw_reply_length(Network *n) {
    const int64_t tenth = between(n->world, 0, 9);
    return 3 + (tenth >= 2) + (tenth >= 7);
}

static int64_t computing_time(int words) {
    return words == 5 ? 400 : 100 + 50 * words;
}

static void call_again(Network *n, Actor *buffer) {
    if (buffer->words == 0)
        buffer->terminal = (buffer->terminal + 1) % 6;
    after(n, buffer, 1, POLLING);
}

static void step_user(Network *n, Actor *a) {
    if (a->step == OPENING) {
        split(n, a, ARRIVING);
        after(n, a, between(n->world, 0, 5000), OPENING);
        return;
    }
    if (a->step == ARRIVING) {
        a->terminal = (int)between(n->world, 0, 5);
        if (!acquire(n, &n->terminals[a->terminal], a, TYPING))
            return;
    }
    if (a->step == TYPING) {
        n->reply_length[a->terminal] = draw_reply_length(n);
        after(n, a, between(n->world, 6000, 8000), TYPED);
    } else {
        n->has_request[a->terminal] = true;
        retire(n, a);
    }
}

static void step_other_buffer(Network *n, Actor *a) {
    if (a->step == WORKED) {
        release(n, &n->computer);
        after(n, a, between(n->world, 3200, 5000), RESTED);
    } else if (a->step == WORKING || acquire(n, &n->computer, a, WORKING)) {
        after(n, a, computing_time(draw_reply_length(n)), WORKED);
    }
}

static void step_reply(Network *n, Actor *a, bool *is_site_busy) {
    switch (a->step) {
    case WORD_GONE:
        if (uniform(n->world) <= 0.01) {
            after(n, a, 100, WORD_GONE);
            break;
        }
        release(n, &n->line);
        if (--a->words == 0)
            split(n, a, RESTARTING);
        after(n, a, 325, WORD_PASSED);
        break;
    case WORD_PASSED:
        *is_site_busy = false;
        after(n, a, 170, WORD_TYPED);
        break;
    default:
        if (a->words > 0) {
            call_again(n, a);
            break;
        }
        release(n, &n->terminals[a->terminal]);
        retire(n, a);
        break;
    }
}

static void step_buffer(Network *n, Actor *a) {
    static const int site_of[] = {0, 1, 0, 1, 0, 2};
    bool *is_site_busy = &n->is_site_busy[site_of[a->terminal]];
    switch (a->step) {
    case POLLING:
    case CALLING:
        if (a->step == CALLING || acquire(n, &n->line, a, CALLING))
            after(n, a, 5, CALLED);
        break;
    case CALLED:
        if (*is_site_busy)
            after(n, a, 80, IGNORED);
        else
            after(n, a, a->words > 0 ? 155 : 15, a->words > 0 ? WORD_GONE : ASKED);
        *is_site_busy = true;
        break;
    case ASKED:
        after(n, a, n->has_request[a->terminal] ? 395 : 65,
              n->has_request[a->terminal] ? SENT : DECLINED);
        break;
    case DECLINED:
    case IGNORED:
        *is_site_busy = *is_site_busy && a->step == IGNORED;
        release(n, &n->line);
        call_again(n, a);
        break;
    case SENT:
        if (uniform(n->world) <= 0.02) {
            after(n, a, 190, SENT);
            break;
        }
        split(n, a, SUBMITTING);
        after(n, a, 20, THANKED);
        break;
    case THANKED:
        *is_site_busy = n->has_request[a->terminal] = false;
        release(n, &n->line);
        retire(n, a);
        break;
    case SUBMITTING:
    case COMPUTING:
        a->words = n->reply_length[a->terminal];
        if (a->step == COMPUTING || acquire(n, &n->computer, a, COMPUTING))
            after(n, a, computing_time(a->words), COMPUTED);
        break;
    case COMPUTED:
        release(n, &n->computer);
        call_again(n, a);
        break;
    case RESTARTING: call_again(n, a); break;
    default: step_reply(n, a, is_site_busy); break;
    }
}

static double terminals(World *world, int64_t end) {
    Actor *actors = calloc(MOST_ACTORS, sizeof *actors);
    Network n = {.world = world, .spare = actors};
    if (!actors)
        return NAN;
    for (int i = 0; i + 1 < MOST_ACTORS; i++)
        actors[i].next = &actors[i + 1];
    split(&n, &(Actor){.terminal = 0}, POLLING);
    split(&n, &(Actor){.terminal = 3}, POLLING);
    for (int i = 0; i < 9; i++)
        split(&n, &(Actor){.terminal = 0}, i == 0 ? OPENING : i < 3 ? ARRIVING : RESTED);
    while (world->now < end) {
        Actor *actor = next_subject(world);
        if (actor->step <= TYPED)
            step_user(&n, actor);
        else if (actor->step < RESTED)
            step_buffer(&n, actor);
        else
            step_other_buffer(&n, actor);
    }
    free(actors);
    return (double)(n.line.busy_time + (n.line.is_busy ? world->now : 0)) / (double)world->now;
}

int main(int argc, char **argv) {
    if (argc < 3)
        return 2;
    const int64_t size = strtoll(argv[2], NULL, 10);
    const bool is_hold = strcmp(argv[1], "hold") == 0 && argc == 4 && size > 0;
    World world = {.events = calloc(is_hold ? (size_t)size : MOST_ACTORS, sizeof(Event))};
    if (!world.events)
        return 3;
    printf("%f\n", is_hold                       ? hold(&world, size, strtoll(argv[3], NULL, 10))
                   : strcmp(argv[1], "mm1") == 0 ? mm1(&world, size)
                                                 : terminals(&world, size));
    free(world.events);
    return 0;
}
