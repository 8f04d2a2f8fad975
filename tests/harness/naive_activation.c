/* Activation, and the rows that it makes, here called chains. */
#include "harness/naive_world.h"

static bool is_due(World *w, const Actor *a) {
    return a->state == DUE && !naive_is_interrupted(w, a);
}

static bool has_evtime(World *w, const Actor *a) {
    return is_due(w, a) && !naive_stands_still(w, a);
}

bool naive_outranks(Rank a, const Actor *first, Rank b, const Actor *second) {
    if (a.priority != b.priority)
        return a.priority > b.priority;
    return a.stamp != b.stamp ? a.stamp < b.stamp : first->id < second->id;
}

/* The member of a chain that comes first after this position. */
static Actor *chained_after(World *w, int chain, double position) {
    Actor *next = NULL;
    EACH_ACTOR(w, a) {
        if (a->chain == chain && a->position > position && (!next || a->position < next->position))
            next = a;
    }
    return next;
}

Actor *naive_head_of(World *w, Actor *a) {
    return a->chain ? chained_after(w, a->chain, -1e300) : a;
}

Rank naive_place_of(const World *w, const Actor *a) {
    return a->chain ? w->chain_ranks[a->chain] : a->rank;
}

void naive_unchain(World *w, Actor *a) {
    if (a->chain && naive_head_of(w, a) == a)
        w->chain_ranks[a->chain].stamp |= 1;
    const int chain = a->chain;
    a->chain = 0;
    Actor *heir = chain && a->is_anchor ? chained_after(w, chain, -1e300) : NULL;
    if (heir)
        heir->is_anchor = true;
    if (heir && heir->was_promoted)
        w->chain_ranks[chain].priority = heir->rank.priority;
}

static void chain_next_to(World *w, Actor *a, Actor *other, bool is_before) {
    if (!other->chain) {
        other->chain = ++w->chains;
        other->position = 0;
        other->is_anchor = true;
        w->chain_ranks[other->chain] = other->rank;
    }
    if (is_before && naive_head_of(w, other) == other)
        w->chain_ranks[other->chain].stamp |= 1;
    double neighbour = other->position + (is_before ? -1 : 1);
    EACH_ACTOR(w, b) {
        if (b->chain == other->chain &&
            (b->position - other->position) * (b->position - neighbour) < 0)
            neighbour = b->position;
    }
    a->chain = other->chain;
    a->is_anchor = a->was_promoted = false;
    a->position = (other->position + neighbour) / 2;
}

static void make_urgent(World *w, Actor *a) {
    const Actor *first = chained_after(w, URGENT, -1e300);
    a->position = first ? first->position - 1 : 0;
    a->chain = URGENT;
}

bool naive_passivate(World *w, Actor *subject) {
    if (!subject || subject->state == PASSIVE)
        return true;
    if (!is_due(w, subject))
        return naive_fail_and_go_on(w);
    naive_note(w, SAW_STOPPED_AND_MOVED, naive_stands_still(w, subject));
    naive_unchain(w, subject);
    subject->state = PASSIVE;
    return subject != w->current;
}

bool naive_activate(World *w, const Step *step) {
    Actor *subject = naive_referent(w, step->subject);
    Actor *other = step->timing >= BEFORE_OTHER ? naive_referent(w, step->other) : NULL;
    if (!subject || (subject->state != PASSIVE && !step->reactivates))
        return true;
    if (subject->state != PASSIVE && !is_due(w, subject))
        return naive_fail_and_go_on(w);
    if (step->timing >= BEFORE_OTHER && (!other || other == subject || !has_evtime(w, other)))
        return true;
    const int until_then = 3 * step->amount > w->now ? 3 * step->amount - w->now : 0;
    const int delay = other                     ? naive_time_to_go(w, other)
                      : step->timing == AT_ONCE ? 0
                      : step->timing == AT_TIME ? until_then
                                                : step->amount;
    const bool is_prior = step->timing == AT_ONCE || step->timing == AFTER_DELAY_PRIOR ||
                          (step->timing == BEFORE_OTHER && other == w->current);
    if (is_prior && delay == 0 && subject == w->current)
        return true;
    naive_note(w, SAW_STOPPED_AND_MOVED, naive_stands_still(w, subject));
    naive_unchain(w, subject);
    naive_make_due(subject, delay);
    subject->rank.stamp = is_prior ? -naive_new_stamp(w) : naive_new_stamp(w);
    if (naive_is_interrupted(w, subject))
        return true;
    if (is_prior && delay == 0) {
        make_urgent(w, w->current);
        make_urgent(w, subject);
        return naive_stop(w, w->current, DUE, 0);
    }
    if (other == w->current)
        make_urgent(w, subject);
    else if (other && !naive_stands_still(w, subject))
        chain_next_to(w, subject, other, step->timing == BEFORE_OTHER);
    return subject != w->current;
}

static bool comes_first(World *w, Actor *a, Actor *b) {
    if (a == w->current || b == w->current)
        return a == w->current;
    if (a->chain && a->chain == b->chain)
        return a->position < b->position;
    if (a->chain == URGENT || b->chain == URGENT)
        return a->chain == URGENT;
    const int lead = naive_time_to_go(w, b) - naive_time_to_go(w, a);
    return lead != 0 ? lead > 0
                     : naive_outranks(naive_place_of(w, a), naive_head_of(w, a),
                                      naive_place_of(w, b), naive_head_of(w, b));
}

bool naive_ask(World *w, Actor *subject) {
    if (!subject || !has_evtime(w, subject))
        return naive_fail_and_go_on(w);
    Actor *next = NULL;
    EACH_ACTOR(w, a) {
        if (a != subject && has_evtime(w, a) && comes_first(w, subject, a) &&
            (!next || comes_first(w, a, next)))
            next = a;
    }
    naive_note(w, SAW_EVTIME_DURING, subject->calendar != NONE || (next && next->calendar != NONE));
    buffer_printf(&w->run.output, "%d %d\n", w->now + naive_time_to_go(w, subject),
                  next ? (w->now + naive_time_to_go(w, next)) * 10 + next->rank.priority : -1);
    return true;
}
