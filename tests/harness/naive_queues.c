/* Who holds each resource, and who waits for it. */
#include "harness/naive_world.h"

int naive_resolve(const World *w, const Actor *a, const Part *part) {
    const int chosen = a->chosen[part->family];
    switch (part->subscript) {
    case FIXED: return resource_of(part->family, part->element);
    case BY_K: return resource_of(part->family, a->k % w->script->sizes[part->family]);
    case CHOSEN: return chosen == 0 ? NONE : resource_of(part->family, chosen - 1);
    default: return array_of(part->family);
    }
}

/* The strongest of those who have seized it. */
Actor *naive_holder_of(World *w, int facility) {
    Actor *holder = NULL;
    EACH_ACTOR(w, a) {
        if (a->strengths[facility] > (holder ? holder->strengths[facility] : -1))
            holder = a;
    }
    return holder;
}

bool naive_holds(World *w, const Actor *a, int resource) {
    return family_of(resource) == THE_FACILITIES ? naive_holder_of(w, resource) == a
                                                 : a->units[resource] > 0;
}

static bool covers(int queue, int resource) {
    return queue == resource || queue == array_of(family_of(resource));
}

int naive_held(World *w, int queue) {
    int held = 0;
    for (int resource = 0; resource < RESOURCES; resource++)
        if (covers(queue, resource))
            held += family_of(resource) == THE_FACILITIES ? naive_holder_of(w, resource) != NULL
                                                          : w->used[resource];
    return held;
}

bool naive_is_ahead(const Actor *a, const Actor *b) {
    if (a->request.strength != b->request.strength)
        return a->request.strength > b->request.strength;
    if (a->rank.priority != b->rank.priority)
        return a->rank.priority > b->rank.priority;
    if (a->request.rank != b->request.rank)
        return a->request.rank < b->request.rank;
    return a->request.number < b->request.number;
}

int naive_places_in(const Actor *a, int queue) {
    if (a->state != QUEUED)
        return 0;
    if (a->request.array != NONE)
        return a->request.array == queue;
    int places = 0;
    for (int resource = 0; resource < RESOURCES; resource++)
        places += a->request.wanted[resource] != NONE && covers(queue, resource);
    return places;
}

int naive_queue_length(World *w, int queue) {
    int length = 0;
    EACH_ACTOR(w, a) {
        length += naive_places_in(a, queue);
    }
    return length;
}

Actor *naive_next_in_queue(World *w, int queue, const Actor *previous) {
    Actor *next = NULL;
    EACH_ACTOR(w, a) {
        if (naive_places_in(a, queue) > 0 && (!previous || naive_is_ahead(previous, a)) &&
            (!next || naive_is_ahead(a, next)))
            next = a;
    }
    return next;
}
