/* The system of examples/terminals.sol. A desk's process also brings back the reply, and waits on
 * the line that follow one another are joined. */
#include "models.h"

enum { DESKS = 6, SITES = 3, OTHER_BUFFERS = 6 };

static const int SITE_OF[DESKS] = {0, 1, 0, 1, 0, 2};

typedef struct {
    double end, line_time;
    int desks_started;
    struct cmb_resource *line, *computer;
    struct cmb_objectqueue *users[DESKS];
    struct cmb_objectqueue *free_buffers; /* each as the desk that it last served */
    struct cmb_process *askers[DESKS];
    bool is_site_busy[SITES];
} Network;

static int draw_reply_length(void) {
    const int64_t tenth = cmb_random_dice(0, 9);
    return 3 + (tenth >= 2) + (tenth >= 7);
}

static void use_line(Network *net, double duration) {
    net->line_time += duration;
    cmb_process_hold(duration);
}

static void compute(Network *net, int words) {
    cmb_resource_acquire(net->computer);
    cmb_process_hold(words == 5 ? 400 : 100 + 50 * words);
    cmb_resource_release(net->computer);
}

/* Keeps the line and the site if the site answers. */
static bool reach_site(Network *net, int site) {
    cmb_process_hold(1);
    cmb_resource_acquire(net->line);
    use_line(net, 5);
    if (!net->is_site_busy[site])
        return net->is_site_busy[site] = true;
    use_line(net, 80);
    cmb_resource_release(net->line);
    return false;
}

static void reply(Network *net, intptr_t desk) {
    int words = draw_reply_length();
    compute(net, words);
    while (words > 0) {
        if (!reach_site(net, SITE_OF[desk]))
            continue;
        use_line(net, 155);
        while (cmb_random_bernoulli(0.01))
            use_line(net, 100);
        cmb_resource_release(net->line);
        if (--words == 0)
            cmb_objectqueue_put(net->free_buffers, (void *)desk);
        cmb_process_hold(325);
        net->is_site_busy[SITE_OF[desk]] = false;
        cmb_process_hold(170);
    }
}

static void *serve_desk(struct cmb_process *self, void *context) {
    Network *net = context;
    const int desk = net->desks_started++;
    for (;;) {
        take_first(net->users[desk]);
        cmb_process_hold((double)cmb_random_dice(6000, 8000));
        net->askers[desk] = self;
        cmb_process_yield();
        reply(net, desk);
    }
    return NULL;
}

static void poll_until_asked(Network *net, intptr_t desk) {
    for (struct cmb_process *asker = NULL; !asker;) {
        desk = (desk + 1) % DESKS;
        if (!reach_site(net, SITE_OF[desk]))
            continue;
        use_line(net, 15);
        asker = net->askers[desk];
        net->askers[desk] = NULL;
        use_line(net, asker ? 395 : 65);
        if (asker) {
            while (cmb_random_bernoulli(0.02))
                use_line(net, 190);
            cmb_process_resume(asker, CMB_PROCESS_SUCCESS);
            use_line(net, 20);
        }
        net->is_site_busy[SITE_OF[desk]] = false;
        cmb_resource_release(net->line);
    }
}

static void *poll_desks(struct cmb_process *self, void *context) {
    Network *net = context;
    cmb_unused(self);
    for (;;)
        poll_until_asked(net, (intptr_t)take_first(net->free_buffers));
    return NULL;
}

static void *load_computer(struct cmb_process *self, void *context) {
    cmb_unused(self);
    for (;;) {
        cmb_process_hold((double)cmb_random_dice(3200, 5000));
        compute(context, draw_reply_length());
    }
    return NULL;
}

static void admit_user(Network *net) {
    cmb_objectqueue_put(net->users[cmb_random_dice(0, DESKS - 1)], NULL);
}

static void *open_door(struct cmb_process *self, void *context) {
    Network *net = context;
    cmb_unused(self);
    cmb_objectqueue_put(net->free_buffers, (void *)(DESKS - 1));
    cmb_objectqueue_put(net->free_buffers, (void *)2);
    admit_user(net);
    admit_user(net);
    while (cmb_time() < net->end) {
        admit_user(net);
        cmb_process_hold((double)cmb_random_dice(0, 5000));
    }
    net->end = cmb_time();
    cmb_event_queue_clear();
    return NULL;
}

static struct cmb_resource *new_resource(void) {
    struct cmb_resource *resource = cmb_resource_create();
    cmb_resource_initialize(resource, "resource");
    return resource;
}

double run_terminals(const int64_t *sizes) {
    Network net = {.end = (double)sizes[0],
                   .line = new_resource(),
                   .computer = new_resource(),
                   .free_buffers = new_queue(CMB_UNLIMITED)};
    for (int i = 0; i < DESKS; i++) {
        net.users[i] = new_queue(CMB_UNLIMITED);
        start_process(serve_desk, &net);
    }
    for (int i = 0; i < OTHER_BUFFERS; i++)
        start_process(load_computer, &net);
    start_process(poll_desks, &net);
    start_process(poll_desks, &net);
    start_process(open_door, &net);
    cmb_event_queue_execute();
    return net.line_time / net.end;
}
