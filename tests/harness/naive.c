#include "harness/naive.h"

#include <stddef.h>

enum { MOST_ACTORS = (PROCESSES * COPIES + DIVERSIONS) * 4, OPENING = -1, URGENT = 1 };

typedef enum { DUE, QUEUED, WATCHING, PASSIVE, GONE } State;

typedef struct {
    int priority, stamp;
} Rank;

typedef struct {
    int id, process, step, k, t0;
    State state;
    Rank rank;
    int left;    /* of its wait or, if it has one, its time-out; else -1 */
    int awaited; /* the resource it is queued for */
    int queued_at;
    int strengths[FACILITIES]; /* with which it has seized each, or -1 */
    int chain;                 /* 0 for none */
    double position;           /* in its chain */
    bool is_anchor;            /* of its chain */
} Actor;

typedef struct {
    const Script *script;
    NaiveRun run;
    Actor actors[MOST_ACTORS];
    int count, now, stamps, used, capacity, diversions, x[VARIABLES];
    Actor *references[REFERENCES];
    Actor *current;
    Rank chain_ranks[MOST_ACTORS * STEPS + 2];
    int chains;
} World;

#define EACH_ACTOR(w, a) for (Actor * (a) = (w)->actors; (a) < (w)->actors + (w)->count; (a)++)

static int new_stamp(World *w) {
    return w->stamps += 2;
}

static const Step *pending_step(const World *w, const Actor *a) {
    return &w->script->steps[a->process][a->step - 1];
}

/* The strongest of those who have seized it. */
static Actor *holder_of(World *w, int facility) {
    Actor *holder = NULL;
    EACH_ACTOR(w, a) {
        if (a->strengths[facility] > (holder ? holder->strengths[facility] : -1))
            holder = a;
    }
    return holder;
}

static bool is_interrupted(World *w, const Actor *a) {
    for (int facility = 0; facility < FACILITIES; facility++)
        if (a->strengths[facility] >= 0 && holder_of(w, facility) != a)
            return true;
    return false;
}

static bool is_due(World *w, const Actor *a) {
    return a->state == DUE && !is_interrupted(w, a);
}

static bool outranks(Rank a, const Actor *first, Rank b, const Actor *second) {
    if (a.priority != b.priority)
        return a.priority > b.priority;
    return a.stamp != b.stamp ? a.stamp < b.stamp : first->id < second->id;
}

static Actor *first_in_queue(World *w, int resource, int *length) {
    Actor *first = NULL;
    *length = 0;
    EACH_ACTOR(w, a) {
        if (a->state != QUEUED || a->awaited != resource)
            continue;
        const int lead = !first ? 1
                         : resource == THE_STORE
                             ? 0
                             : pending_step(w, a)->amount - pending_step(w, first)->amount;
        if (lead > 0 || (lead == 0 && outranks(a->rank, a, first->rank, first)))
            first = a;
        ++*length;
    }
    return first;
}

static bool relation_holds(World *w, const Actor *a) {
    const Step *step = pending_step(w, a);
    const Actor *other = w->references[step->subject];
    int at_facility;
    int at_store;
    first_in_queue(w, step->subject, &at_facility);
    const Actor *head = first_in_queue(w, THE_STORE, &at_store);
    switch (step->relation) {
    case UNTIL_EQUAL: return w->x[step->subject] == step->amount;
    case UNTIL_OWN: return w->x[step->subject] == a->k % 3;
    case UNTIL_FREE: return !holder_of(w, step->subject) && w->used < w->capacity;
    case UNTIL_EITHER: return w->x[w->x[step->subject]] > 1 || w->now - a->t0 > step->amount;
    case UNTIL_ROOM: return w->used < step->amount || w->now == 20;
    case UNTIL_QUEUE: return at_facility == step->amount || at_store > w->capacity;
    case UNTIL_HEAD:
        return (head && head->rank.priority > 0) || holder_of(w, step->subject) == w->references[0];
    default: return !other || other->state >= PASSIVE;
    }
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

static Actor *head_of(World *w, Actor *a) {
    return a->chain ? chained_after(w, a->chain, -1e300) : a;
}

static Rank place_of(const World *w, const Actor *a) {
    return a->chain ? w->chain_ranks[a->chain] : a->rank;
}

static void unchain(World *w, Actor *a) {
    if (a->chain && head_of(w, a) == a)
        w->chain_ranks[a->chain].stamp |= 1;
    const int chain = a->chain;
    a->chain = 0;
    if (chain && a->is_anchor && chained_after(w, chain, -1e300))
        chained_after(w, chain, -1e300)->is_anchor = true;
}

static void chain_next_to(World *w, Actor *a, Actor *other, bool is_before) {
    if (!other->chain) {
        other->chain = ++w->chains;
        other->position = 0;
        other->is_anchor = true;
        w->chain_ranks[other->chain] = other->rank;
    }
    if (is_before && head_of(w, other) == other)
        w->chain_ranks[other->chain].stamp |= 1;
    double neighbour = other->position + (is_before ? -1 : 1);
    EACH_ACTOR(w, b) {
        if (b->chain == other->chain &&
            (b->position - other->position) * (b->position - neighbour) < 0)
            neighbour = b->position;
    }
    a->chain = other->chain;
    a->is_anchor = false;
    a->position = (other->position + neighbour) / 2;
}

static void make_urgent(World *w, Actor *a) {
    const Actor *first = chained_after(w, URGENT, -1e300);
    a->position = first ? first->position - 1 : 0;
    a->chain = URGENT;
}

static void make_due(Actor *a, int delay) {
    a->state = DUE;
    a->left = delay;
}

static int units_of(const Step *step) {
    return 2 * step->subject + 1;
}

static void grant(World *w, Actor *a, int resource) {
    w->run.usage[resource].grants++;
    w->run.usage[resource].waited += a->state == QUEUED ? w->now - a->queued_at : 0;
    if (resource == THE_STORE)
        w->used += units_of(pending_step(w, a));
    else
        a->strengths[resource] = pending_step(w, a)->amount;
    make_due(a, 0);
}

static void admit_waiters(World *w) {
    int length;
    for (Actor *a; (a = first_in_queue(w, THE_STORE, &length)) != NULL &&
                   w->used + units_of(pending_step(w, a)) <= w->capacity;)
        grant(w, a, THE_STORE);
}

/* Each of these returns whether the actor goes on. */

static bool stop(World *w, Actor *a, State state, int left) {
    a->state = state;
    a->left = left;
    a->rank.stamp = new_stamp(w);
    return false;
}

static bool fail_and_go_on(World *w) {
    w->run.errors++;
    return true;
}

static bool join_queue(World *w, Actor *a, int resource) {
    int length;
    stop(w, a, QUEUED, pending_step(w, a)->patience);
    a->awaited = resource;
    a->queued_at = w->now;
    first_in_queue(w, resource, &length);
    if (length > w->run.usage[resource].max_queue)
        w->run.usage[resource].max_queue = length;
    return false;
}

static bool seize(World *w, Actor *a, const Step *step) {
    Actor *holder = holder_of(w, step->subject);
    if (holder == a)
        return fail_and_go_on(w);
    if (holder && holder->strengths[step->subject] >= step->amount)
        return join_queue(w, a, step->subject);
    if (holder) {
        w->run.usage[step->subject].interrupts++;
        unchain(w, holder);
    }
    grant(w, a, step->subject);
    return true;
}

static bool release(World *w, Actor *a, int facility) {
    int length;
    if (holder_of(w, facility) != a)
        return fail_and_go_on(w);
    a->strengths[facility] = -1;
    const Actor *below = holder_of(w, facility);
    Actor *waiter = first_in_queue(w, facility, &length);
    if (waiter && (!below || pending_step(w, waiter)->amount > below->strengths[facility]))
        grant(w, waiter, facility);
    return true;
}

static bool enter(World *w, Actor *a, int units) {
    int length;
    const Actor *first = first_in_queue(w, THE_STORE, &length);
    if (w->used + units > w->capacity || (first && first->rank.priority >= a->rank.priority))
        return join_queue(w, a, THE_STORE);
    grant(w, a, THE_STORE);
    return true;
}

static bool leave(World *w, int units) {
    if (units > w->used)
        return fail_and_go_on(w);
    w->used -= units;
    admit_waiters(w);
    return true;
}

static bool spawn(World *w, const Actor *parent, int step) {
    Actor *child = &w->actors[w->count++];
    *child = (Actor){.id = w->count,
                     .process = parent->process,
                     .step = step,
                     .k = parent->k,
                     .t0 = parent->t0,
                     .rank = {parent->rank.priority, new_stamp(w)},
                     .strengths = {-1, -1}};
    return true;
}

static Actor *referent(World *w, int reference) {
    Actor *a = reference < 0 ? w->current : w->references[reference];
    return a && a->state != GONE ? a : NULL;
}

static bool passivate(World *w, Actor *subject) {
    if (!subject || subject->state == PASSIVE)
        return true;
    if (!is_due(w, subject))
        return fail_and_go_on(w);
    unchain(w, subject);
    subject->state = PASSIVE;
    return subject != w->current;
}

static bool activate(World *w, const Step *step) {
    Actor *subject = referent(w, step->subject);
    Actor *other = step->timing >= BEFORE_OTHER ? referent(w, step->other) : NULL;
    if (!subject || (subject->state != PASSIVE && !step->reactivates))
        return true;
    if (subject->state != PASSIVE && !is_due(w, subject))
        return fail_and_go_on(w);
    if (step->timing >= BEFORE_OTHER && (!other || other == subject || !is_due(w, other)))
        return true;
    const int until_then = 3 * step->amount > w->now ? 3 * step->amount - w->now : 0;
    const int delay = other                     ? other->left
                      : step->timing == AT_ONCE ? 0
                      : step->timing == AT_TIME ? until_then
                                                : step->amount;
    const bool is_prior = step->timing == AT_ONCE || step->timing == AFTER_DELAY_PRIOR ||
                          (step->timing == BEFORE_OTHER && other == w->current);
    if (is_prior && delay == 0 && subject == w->current)
        return true;
    unchain(w, subject);
    make_due(subject, delay);
    subject->rank.stamp = is_prior ? -new_stamp(w) : new_stamp(w);
    if (is_interrupted(w, subject))
        return true;
    if (is_prior && delay == 0) {
        make_urgent(w, w->current);
        make_urgent(w, subject);
        return stop(w, w->current, DUE, 0);
    }
    if (other == w->current)
        make_urgent(w, subject);
    else if (other)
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
    return a->left != b->left
               ? a->left < b->left
               : outranks(place_of(w, a), head_of(w, a), place_of(w, b), head_of(w, b));
}

static bool ask(World *w, Actor *subject) {
    if (!subject || !is_due(w, subject))
        return fail_and_go_on(w);
    Actor *next = NULL;
    EACH_ACTOR(w, a) {
        if (a != subject && is_due(w, a) && comes_first(w, subject, a) &&
            (!next || comes_first(w, a, next)))
            next = a;
    }
    buffer_printf(&w->run.output, "%d %d\n", w->now + subject->left,
                  next ? (w->now + next->left) * 10 + next->rank.priority : -1);
    return true;
}

static bool set_local(World *w, Actor *subject, int value) {
    if (!subject || subject->process != 0)
        return fail_and_go_on(w);
    subject->k = value;
    return true;
}

static Actor *steered(World *w, const Step *step) {
    int length;
    if (step->whom == THE_REFERENT)
        return referent(w, step->subject);
    Actor *a = step->whom == THE_HOLDER
                   ? holder_of(w, facility_of(step))
                   : first_in_queue(w, step->whom == FIRST_AT_STORE ? THE_STORE : facility_of(step),
                                    &length);
    return a && a->state != GONE ? a : NULL;
}

static bool promote(World *w, Actor *subject, int priority) {
    if (!subject)
        return fail_and_go_on(w);
    if (subject->chain && subject->is_anchor && priority != subject->rank.priority)
        w->chain_ranks[subject->chain].priority = priority;
    subject->rank.priority = priority;
    admit_waiters(w);
    return true;
}

static bool divert(World *w, Actor *subject, int target) {
    if (++w->diversions > DIVERSIONS || !subject)
        return true;
    subject->step = target;
    if (subject == w->current)
        return true;
    for (int facility = 0; facility < FACILITIES; facility++)
        if (holder_of(w, facility) != subject)
            subject->strengths[facility] = -1;
    unchain(w, subject);
    stop(w, subject, DUE, 0);
    admit_waiters(w);
    return true;
}

static bool take_step(World *w, Actor *a, const Step *step) {
    switch (step->action) {
    case DO_PRIORITY: a->rank.priority = step->amount; return stop(w, a, DUE, 0);
    case DO_WAIT: return stop(w, a, DUE, step->amount);
    case DO_ASSIGN: w->x[step->subject] = (w->x[step->subject] + step->amount) % 3; return true;
    case DO_SEIZE: return seize(w, a, step);
    case DO_RELEASE: return release(w, a, step->subject);
    case DO_ENTER: return enter(w, a, units_of(step));
    case DO_LEAVE: return leave(w, units_of(step));
    case DO_UNTIL:
        a->t0 = w->now;
        return relation_holds(w, a) || stop(w, a, WATCHING, step->patience);
    case DO_SPAWN: return spawn(w, a, step->target);
    case DO_CAPACITY:
        w->capacity = step->amount;
        admit_waiters(w);
        return true;
    case DO_PROMOTE: return promote(w, steered(w, step), step->amount);
    case DO_DIVERT: return divert(w, steered(w, step), step->target);
    case DO_ENROL: w->references[step->subject] = a; return true;
    case DO_PASSIVATE: return passivate(w, referent(w, step->subject));
    case DO_ACTIVATE: return activate(w, step);
    case DO_SET_LOCAL: return set_local(w, referent(w, step->subject), step->amount);
    default: return ask(w, referent(w, step->subject));
    }
}

static void give_up_if_still_waiting(World *w, Actor *a) {
    const State state = a->state;
    const bool gives_up = state == QUEUED || (state == WATCHING && !relation_holds(w, a));
    make_due(a, 0);
    if (gives_up)
        a->step = pending_step(w, a)->target;
    if (state == QUEUED)
        w->run.usage[a->awaited].timeouts++;
    if (state == QUEUED && a->awaited == THE_STORE)
        admit_waiters(w);
}

static void move(World *w, Actor *a) {
    const int chain = a->chain;
    EACH_ACTOR(w, follower) {
        if (chain && follower->chain == chain)
            follower->chain = follower == a ? 0 : URGENT;
    }
    w->current = a;
    w->run.moves++;
    give_up_if_still_waiting(w, a);
    if (a->step == OPENING) {
        for (a->k = 1; a->k < w->script->copies[a->process]; a->k++)
            spawn(w, a, 0);
        a->step = 0;
    }
    for (bool goes_on = true; goes_on;) {
        if (a->step == STEPS) {
            a->state = GONE;
            break;
        }
        buffer_printf(&w->run.output, "%d %d %d\n", 100 * a->process + a->step, a->k, w->now);
        a->step++;
        goes_on = take_step(w, a, pending_step(w, a));
    }
    w->current = NULL;
}

static Actor *choose(World *w) {
    Actor *best = NULL;
    EACH_ACTOR(w, a) {
        if (w->script->wakes_all && a->state == WATCHING && relation_holds(w, a))
            make_due(a, 0);
    }
    EACH_ACTOR(w, a) {
        const bool is_able = a->state < PASSIVE && !is_interrupted(w, a) && head_of(w, a) == a &&
                             (a->left == 0 || (a->state == WATCHING && relation_holds(w, a)));
        if (is_able && (!best || (best->chain != URGENT &&
                                  (a->chain == URGENT ||
                                   outranks(place_of(w, a), a, place_of(w, best), best)))))
            best = a;
    }
    return best;
}

static void pass_time(World *w) {
    for (int resource = 0; resource < RESOURCES; resource++) {
        Usage *usage = &w->run.usage[resource];
        int length;
        first_in_queue(w, resource, &length);
        usage->use += resource == THE_STORE ? w->used : holder_of(w, resource) != NULL;
        usage->available += w->used > w->capacity ? w->used : w->capacity;
        usage->queueing += length;
        if (w->now + 1 == w->script->warmup)
            *usage = (Usage){.max_queue = length};
    }
    EACH_ACTOR(w, a) {
        a->left -= a->left > 0 && !is_interrupted(w, a);
    }
    if (++w->now == w->script->warmup)
        w->run.moves = 0;
}

NaiveRun naive_run(const Script *script) {
    World w = {.script = script, .capacity = CAPACITY, .chains = URGENT};
    for (int process = 0; process < PROCESSES; process++)
        spawn(&w, &(Actor){.process = process}, OPENING);
    for (;; pass_time(&w)) {
        for (Actor *a; (a = choose(&w)) != NULL;)
            move(&w, a);
        if (w.now == HORIZON)
            return w.run;
    }
}
