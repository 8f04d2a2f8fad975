/* Ten agents, and callers who hang up. One who has gone stays in the line until an agent meets it.
 */
#include "models.h"

enum { AGENTS = 10 };

typedef struct {
    double arrived;
    uint64_t time_out; /* the event's handle, or 0 if an agent was idle */
    bool is_gone;
} Caller;

typedef struct {
    int64_t calls, present, answered;
    double total_wait;
    struct cmb_objectqueue *line;
    struct cmi_mempool *callers;
} Centre;

static void hang_up(void *centre, void *caller) {
    ((Centre *)centre)->present--;
    ((Caller *)caller)->is_gone = true;
}

static void *ring(struct cmb_process *self, void *context) {
    Centre *centre = context;
    cmb_unused(self);
    for (int64_t left = centre->calls; left > 0; left--) {
        cmb_process_hold(cmb_random_exponential(180));
        Caller *caller = cmi_mempool_alloc(centre->callers);
        *caller = (Caller){.arrived = cmb_time()};
        if (centre->present++ >= AGENTS)
            caller->time_out = cmb_event_schedule(hang_up, centre, caller,
                                                  cmb_time() + cmb_random_exponential(1200), 0);
        cmb_objectqueue_put(centre->line, caller);
    }
    return NULL;
}

static void *answer(struct cmb_process *self, void *context) {
    Centre *centre = context;
    cmb_unused(self);
    for (;;) {
        Caller *caller = take_first(centre->line);
        if (!caller->is_gone) {
            if (caller->time_out)
                cmb_event_cancel(caller->time_out);
            centre->answered++;
            centre->total_wait += cmb_time() - caller->arrived;
            cmb_process_hold(cmb_random_exponential(1800));
            centre->present--;
        }
        cmi_mempool_free(centre->callers, caller);
    }
    return NULL;
}

double run_calls(const int64_t *sizes) {
    Centre centre = {
        .calls = sizes[0], .line = new_queue(CMB_UNLIMITED), .callers = new_pool(sizeof(Caller))};
    start_process(ring, &centre);
    for (int i = 0; i < AGENTS; i++)
        start_process(answer, &centre);
    cmb_event_queue_execute();
    return centre.total_wait / (double)centre.answered;
}
