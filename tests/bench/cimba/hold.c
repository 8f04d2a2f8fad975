/* The hold model, as plain events: they are quicker than processes, and need no stacks. */
#include "models.h"

typedef struct {
    int64_t events_left;
    double ended_at;
} Progress;

static void hold(void *subject, void *unused) {
    Progress *progress = subject;
    if (progress->events_left-- > 0) {
        cmb_event_schedule(hold, progress, unused, cmb_time() + cmb_random_exponential(1e6), 0);
    } else {
        progress->ended_at = cmb_time();
        cmb_event_queue_clear();
    }
}

double run_hold(const int64_t *sizes) {
    Progress progress = {.events_left = sizes[1]};
    for (int64_t i = 0; i < sizes[0]; i++)
        cmb_event_schedule(hold, &progress, NULL, 0, 0);
    cmb_event_queue_execute();
    return progress.ended_at;
}
