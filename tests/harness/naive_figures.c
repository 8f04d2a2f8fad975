/* The sums behind the figures of resources and of their arrays. */
#include "harness/naive_world.h"

void naive_count_grant(World *w, const Actor *a, int resource, bool interrupts) {
    const int queues[] = {resource, array_of(family_of(resource))};
    for (int i = 0; i < 2; i++) {
        Usage *usage = &w->run.usage[queues[i]];
        usage->grants++;
        usage->interrupts += interrupts;
        usage->waited += w->now - a->request.made_at;
    }
}

void naive_count_timeout(World *w, const Actor *a) {
    for (int queue = 0; queue < QUEUES; queue++)
        w->run.usage[queue].timeouts += naive_places_in(a, queue);
    naive_note(w, SAW_TIMEOUT, true);
    naive_note(w, SAW_ANY_TIMEOUT, a->request.array != NONE);
    naive_note(w, SAW_JOINT_TIMEOUT, a->request.is_joint);
}

static int64_t greater(int64_t a, int64_t b) {
    return a > b ? a : b;
}

void naive_note_peaks(World *w) {
    for (int queue = 0; queue < QUEUES; queue++) {
        Usage *usage = &w->run.usage[queue];
        usage->max_queue = greater(usage->max_queue, naive_queue_length(w, queue));
        usage->max_held = greater(usage->max_held, naive_held(w, queue));
    }
}

static void measure_resource(World *w, int resource, Usage *usage) {
    const int held = naive_held(w, resource);
    usage->held += held;
    if (!naive_resource_is_open(w, resource))
        return;
    usage->open++;
    usage->available += greater(w->capacity[resource], held);
    if (w->suspensions[resource] > 0)
        usage->down++;
    else
        usage->work += held;
}

void naive_measure_tick(World *w) {
    for (int resource = 0; resource < RESOURCES; resource++) {
        if (resource % ELEMENTS >= w->script->sizes[family_of(resource)])
            continue;
        measure_resource(w, resource, &w->run.usage[resource]);
        measure_resource(w, resource, &w->run.usage[array_of(family_of(resource))]);
    }
    for (int queue = 0; queue < QUEUES; queue++)
        w->run.usage[queue].queueing += naive_queue_length(w, queue);
}

void naive_clear_figures(World *w) {
    for (int queue = 0; queue < QUEUES; queue++)
        w->run.usage[queue] = (Usage){0};
    naive_note_peaks(w);
    w->run.moves = 0;
}
