/* What a model can ask: relations, and who stands where. */
#include "harness/naive_world.h"

bool naive_is_of_kind(World *w, const Actor *a, int process) {
    for (int kind = a && a->state != GONE ? a->process : NONE; kind != NONE;
         kind = w->script->parents[kind]) {
        if (kind == process) {
            naive_note(w, SAW_KIND_BY_INHERITANCE, kind != a->process);
            return true;
        }
    }
    return false;
}

static bool head_has_priority(World *w, int queue, int least) {
    const Actor *head = naive_next_in_queue(w, queue, NULL);
    return head && head->rank.priority >= least;
}

bool naive_relation_holds(World *w, const Actor *a) {
    const Step *step = naive_pending_step(w, a);
    const Actor *other = w->references[step->subject];
    const int store = resource_of(THE_STORE, 0);
    const int queue = naive_resolve(w, a, &step->parts[0]);
    switch (step->relation) {
    case UNTIL_EQUAL: return w->x[step->subject] == step->amount;
    case UNTIL_OWN: return w->x[step->subject] == a->k % 3;
    case UNTIL_FREE:
        return !naive_holder_of(w, step->subject) && w->used[store] < w->capacity[store];
    case UNTIL_EITHER: return w->x[w->x[step->subject]] > 1 || w->now - a->t0 > step->amount;
    case UNTIL_ROOM: return w->used[store] < step->amount || w->now == 20;
    case UNTIL_QUEUE:
        return naive_queue_length(w, step->subject) == step->amount ||
               naive_queue_length(w, store) > w->capacity[store];
    case UNTIL_HEAD:
        return head_has_priority(w, store, 1) ||
               naive_holder_of(w, step->subject) == w->references[0];
    case UNTIL_IDLE: return !other || other->state >= PASSIVE;
    case UNTIL_LENGTH: return naive_queue_length(w, queue) > step->amount;
    case UNTIL_FIRST: return head_has_priority(w, queue, step->amount);
    case UNTIL_OPEN: return naive_is_open(w, step->calendar, w->now);
    case UNTIL_CLOSED:
        return !naive_is_open(w, step->calendar, w->now) && w->x[step->subject] != step->amount;
    case UNTIL_SUSPENDED: return w->suspensions[queue] > 0;
    case UNTIL_RESUMED: return w->suspensions[queue] == 0;
    default: return naive_is_of_kind(w, other, step->amount);
    }
}

static Actor *next_in_set(World *w, const Actor *previous) {
    Actor *next = NULL;
    EACH_ACTOR(w, a) {
        if (a->state != GONE && a->place_in_set > (previous ? previous->place_in_set : 0) &&
            (!next || a->place_in_set < next->place_in_set))
            next = a;
    }
    return next;
}

static bool is_sought(World *w, const Step *step, const Actor *a, bool is_first) {
    switch (step->sought) {
    case WITH_PRIORITY: return a->rank.priority <= step->amount;
    case NOT_REFERENT: return a != naive_referent(w, step->subject);
    case NOT_FIRST: return !is_first;
    default: return naive_is_of_kind(w, a, step->amount);
    }
}

static Actor *find(World *w, const Step *step, int queue) {
    const bool is_set = step->whom == FOUND_IN_SET;
    for (Actor *previous = NULL;;) {
        Actor *a = is_set ? next_in_set(w, previous) : naive_next_in_queue(w, queue, previous);
        if (!a)
            return NULL;
        if (is_sought(w, step, a, !previous)) {
            naive_note(w,
                       is_set              ? SAW_FOUND_IN_SET
                       : queue < RESOURCES ? SAW_FOUND_IN_ELEMENT
                                           : SAW_FOUND_IN_ARRAY,
                       true);
            naive_note(w, SAW_FOUND_BEHIND_FIRST, previous != NULL);
            return a;
        }
        previous = a;
    }
}

Actor *naive_steered(World *w, const Step *step) {
    const int queue = naive_resolve(w, w->current, &step->parts[0]);
    Actor *a = step->whom == THE_REFERENT     ? naive_referent(w, step->subject)
               : step->whom == THE_HOLDER     ? naive_holder_of(w, queue)
               : step->whom == FIRST_IN_QUEUE ? naive_next_in_queue(w, queue, NULL)
                                              : find(w, step, queue);
    return a && a->state != GONE ? a : NULL;
}
