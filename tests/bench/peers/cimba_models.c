/* The benchmark models for the Cimba library, with the same arguments and answers as baseline.c.
 * Cimba's headers are not C99 and are seldom installed, so all of this is compiled only when the
 * benchmark has found them. */
#include <stdio.h>

#ifndef HAVE_CIMBA

int main(void) {
    fputs("built without Cimba\n", stderr);
    return 2;
}

#else

#include <cimba.h>
#include <stdlib.h>
#include <string.h>

typedef struct Actor {
    struct cmb_process *process;
    struct World *world;
    void (*act)(struct Actor *);
    int desk, words;
    struct Actor *next;
} Actor;

typedef struct World {
    int64_t size, events, count;
    double total;
    struct cmb_objectqueue *queue;
    struct cmb_resource *desks[6], *line, *computer;
    bool is_site_busy[3];
    int requests[6];
    struct cmb_process *askers[6];
    Actor *spare;
} World;

static void *run_actor(struct cmb_process *process, void *context) {
    Actor *actor = context;
    (void)process;
    actor->act(actor);
    actor->next = actor->world->spare;
    actor->world->spare = actor;
    return NULL;
}

/* Processes are used again, which spares Cimba a stack for each. */
static void start(World *world, void (*act)(Actor *), int desk, int words) {
    Actor *actor = world->spare;
    if (actor) {
        world->spare = actor->next;
    } else {
        actor = calloc(1, sizeof *actor);
        actor->process = cmb_process_create();
        cmb_process_initialize(actor->process, "actor", run_actor, actor, 0);
    }
    *actor = (Actor){actor->process, world, act, desk, words, NULL};
    cmb_process_start(actor->process);
}

static void finish(double answer) {
    printf("%f\n", answer);
    fflush(stdout);
    _Exit(0);
}

/* Two processes and a queue of arrival times, as Cimba's authors advise for speed. */
static void arrive(Actor *actor) {
    for (;;) {
        cmb_process_hold(cmb_random_exponential(1000 / 0.9));
        cmb_objectqueue_put(actor->world->queue, (void *)(intptr_t)cmb_time());
    }
}

static void serve(Actor *actor) {
    World *world = actor->world;
    for (int64_t served = 0; served < world->size; served++) {
        void *arrived = NULL;
        cmb_objectqueue_get(world->queue, &arrived);
        cmb_process_hold(cmb_random_exponential(1000));
        world->total += cmb_time() - (double)(intptr_t)arrived;
    }
    finish(world->total / (double)world->size);
}

static void hold(Actor *actor) {
    while (actor->world->count++ < actor->world->events)
        cmb_process_hold(cmb_random_exponential(1e6));
    finish(cmb_time());
}

static int draw_reply_length(void) {
    const int64_t tenth = cmb_random_dice(0, 9);
    return 3 + (tenth >= 2) + (tenth >= 7);
}

static bool *site_of(const Actor *actor) {
    static const int sites[] = {0, 1, 0, 1, 0, 2};
    return &actor->world->is_site_busy[sites[actor->desk]];
}

static void use_line(World *world, double duration) {
    world->total += duration;
    cmb_process_hold(duration);
}

static void compute(World *world, int words) {
    cmb_resource_acquire(world->computer);
    cmb_process_hold(words == 5 ? 400 : 100 + 50 * words);
    cmb_resource_release(world->computer);
}

/* Keeps the line if the site answers. */
static bool reach_site(const Actor *actor) {
    cmb_process_hold(1);
    cmb_resource_acquire(actor->world->line);
    use_line(actor->world, 5);
    if (!*site_of(actor))
        return *site_of(actor) = true;
    use_line(actor->world, 80);
    cmb_resource_release(actor->world->line);
    return false;
}

static void poll(Actor *actor);

static void reply(Actor *actor) {
    World *world = actor->world;
    compute(world, actor->words);
    while (actor->words > 0) {
        if (!reach_site(actor))
            continue;
        use_line(world, 155);
        while (cmb_random_bernoulli(0.01))
            use_line(world, 100);
        cmb_resource_release(world->line);
        if (--actor->words == 0)
            start(world, poll, actor->desk, 0);
        cmb_process_hold(325);
        *site_of(actor) = false;
        cmb_process_hold(170);
    }
    cmb_process_resume(world->askers[actor->desk], 0);
}

static void poll(Actor *actor) {
    World *world = actor->world;
    for (int words = 0; words == 0;) {
        actor->desk = (actor->desk + 1) % 6;
        if (!reach_site(actor))
            continue;
        use_line(world, 15);
        words = world->requests[actor->desk];
        world->requests[actor->desk] = 0;
        use_line(world, words > 0 ? 395 : 65);
        while (words > 0 && cmb_random_bernoulli(0.02))
            use_line(world, 190);
        if (words > 0) {
            start(world, reply, actor->desk, words);
            use_line(world, 20);
        }
        *site_of(actor) = false;
        cmb_resource_release(world->line);
    }
}

static void use_terminal(Actor *actor) {
    World *world = actor->world;
    cmb_resource_acquire(world->desks[actor->desk]);
    cmb_process_hold((double)cmb_random_dice(6000, 8000));
    world->requests[actor->desk] = draw_reply_length();
    world->askers[actor->desk] = actor->process;
    cmb_process_yield();
    cmb_resource_release(world->desks[actor->desk]);
}

static void open_door(Actor *actor) {
    while (cmb_time() < (double)actor->world->size) {
        start(actor->world, use_terminal, (int)cmb_random_dice(0, 5), 0);
        cmb_process_hold((double)cmb_random_dice(0, 5000));
    }
    finish(actor->world->total / cmb_time());
}

static void load_computer(Actor *actor) {
    for (;;) {
        cmb_process_hold((double)cmb_random_dice(3200, 5000));
        compute(actor->world, draw_reply_length());
    }
}

static struct cmb_resource *new_resource(void) {
    struct cmb_resource *resource = cmb_resource_create();
    cmb_resource_initialize(resource, "resource");
    return resource;
}

static void start_terminals(World *world) {
    world->line = new_resource();
    world->computer = new_resource();
    for (int i = 0; i < 6; i++) {
        world->desks[i] = new_resource();
        start(world, load_computer, 0, 0);
    }
    start(world, poll, 5, 0);
    start(world, poll, 2, 0);
    start(world, open_door, 0, 0);
}

int main(int argc, char **argv) {
    if (argc < 3)
        return 2;
    World world = {.size = strtoll(argv[2], NULL, 10), .events = strtoll(argv[argc - 1], NULL, 10)};
    cmb_logger_flags_off(CMB_LOGGER_INFO);
    cmb_random_initialize(1);
    cmb_event_queue_initialize(0);
    if (strcmp(argv[1], "mm1") == 0) {
        world.queue = cmb_objectqueue_create();
        cmb_objectqueue_initialize(world.queue, "queue", CMB_UNLIMITED);
        start(&world, arrive, 0, 0);
        start(&world, serve, 0, 0);
    } else if (strcmp(argv[1], "hold") == 0) {
        for (int64_t i = 0; i < world.size; i++)
            start(&world, hold, 0, 0);
    } else {
        start_terminals(&world);
    }
    cmb_event_queue_execute();
    return 1;
}

#endif
