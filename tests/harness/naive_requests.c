/* Asking for resources, granting them, giving them back and suspending them. */
#include "harness/naive_world.h"

static bool is_facility(int resource) {
    return family_of(resource) == THE_FACILITIES;
}

static bool waits_for(const Actor *a, int resource) {
    return a->state == QUEUED && a->request.wanted[resource] != NONE;
}

static bool is_held_back(World *w, const Actor *a, int resource) {
    EACH_ACTOR(w, b) {
        if (waits_for(b, resource) && !b->request.is_joint && naive_is_ahead(b, a))
            return true;
    }
    return false;
}

/* That of its holder, and NONE, which is below them all, if it has none. */
static int strength_at(World *w, int resource) {
    const Actor *holder = is_facility(resource) ? naive_holder_of(w, resource) : NULL;
    return holder ? holder->strengths[resource] : NONE;
}

static bool can_have(World *w, const Actor *a, int resource) {
    const Request *request = &a->request;
    if (!naive_resource_is_open(w, resource) || w->suspensions[resource] > 0)
        return false;
    const bool has_room = is_facility(resource) ? strength_at(w, resource) < request->strength
                                                : w->used[resource] + request->wanted[resource] <=
                                                      w->capacity[resource];
    return has_room && (request->overtakes || !is_held_back(w, a, resource));
}

/* The element that a request with `any` would get, or NONE. */
static int best_element(World *w, const Actor *a) {
    int best = NONE;
    for (int resource = 0; resource < RESOURCES; resource++)
        if (a->request.wanted[resource] != NONE && can_have(w, a, resource) &&
            (best == NONE || strength_at(w, resource) < strength_at(w, best)))
            best = resource;
    return best;
}

static bool can_be_granted(World *w, const Actor *a) {
    if (a->request.array != NONE)
        return best_element(w, a) != NONE;
    for (int resource = 0; resource < RESOURCES; resource++)
        if (a->request.wanted[resource] != NONE && !can_have(w, a, resource))
            return false;
    return true;
}

static void note_grant(World *w, const Actor *a, int resource, bool interrupts) {
    const Request *request = &a->request;
    const bool is_any = request->array != NONE;
    naive_note(w, SAW_INTERRUPT, interrupts);
    naive_note(w, SAW_ANY_INTERRUPT, interrupts && is_any);
    naive_note(w, SAW_INTERRUPT_AT_OPENING, interrupts && !w->current);
    naive_note(w, is_facility(resource) ? SAW_ANY_FACILITY_AFTER_WAIT : SAW_ANY_STORE_AFTER_WAIT,
               is_any && a->state == QUEUED);
    naive_note(w, SAW_JOINT_AFTER_WAIT, request->is_joint && a->state == QUEUED);
    naive_note(w, SAW_OVERTAKING, is_held_back(w, a, resource));
    EACH_ACTOR(w, b) {
        if (!waits_for(b, resource))
            continue;
        naive_note(w, SAW_JOINT_PASSED, b->request.is_joint && naive_is_ahead(b, a));
        naive_note(w, SAW_PASSING_BY_RANK,
                   b->request.number < request->number &&
                       b->request.strength == request->strength &&
                       b->rank.priority == a->rank.priority && naive_is_ahead(a, b));
    }
}

/* To take over a facility that is just `released` interrupts nobody anew. */
static void take(World *w, Actor *a, int resource, int released) {
    const bool interrupts = strength_at(w, resource) != NONE && resource != released;
    note_grant(w, a, resource, interrupts);
    naive_count_grant(w, a, resource, interrupts);
    if (interrupts)
        naive_unchain(w, naive_holder_of(w, resource));
    if (is_facility(resource)) {
        a->strengths[resource] = a->request.strength;
    } else {
        a->units[resource] += a->request.wanted[resource];
        w->used[resource] += a->request.wanted[resource];
    }
}

static void grant(World *w, Actor *a, int released) {
    if (a->request.array != NONE) {
        const int resource = best_element(w, a);
        a->chosen[family_of(resource)] = 1 + resource % ELEMENTS;
        take(w, a, resource, released);
    } else {
        for (int resource = 0; resource < RESOURCES; resource++)
            if (a->request.wanted[resource] != NONE)
                take(w, a, resource, released);
    }
    naive_make_due(a, 0);
    naive_note_peaks(w);
}

static bool grant_in_order(World *w, int released) {
    for (bool has_granted = false;; has_granted = true) {
        Actor *first = NULL;
        EACH_ACTOR(w, a) {
            if (a->state == QUEUED && (!first || naive_is_ahead(a, first)) && can_be_granted(w, a))
                first = a;
        }
        if (!first)
            return has_granted;
        grant(w, first, released);
    }
}

bool naive_grant_all(World *w) {
    return grant_in_order(w, NONE);
}

static bool never_fits(const World *w, int resource, int units) {
    return !is_facility(resource) && units > w->capacity[resource] &&
           !script_has(w->script, DO_CAPACITY, family_of(resource));
}

static bool meets_where(World *w, const Actor *a, const Step *step, int resource) {
    const int number = 1 + resource % ELEMENTS;
    switch (step->where) {
    case WHERE_NOT_OWN: return number != 1 + a->k % 3;
    case WHERE_ABOVE: return number > w->x[step->subject] + 1;
    case WHERE_EITHER: return number == 1 + step->amount || number == 2;
    case WHERE_QUIET: return naive_queue_length(w, resource) == 0;
    default: return true;
    }
}

/* These two fill in what the request wants, and return false for an error. */

static bool want_any(World *w, Actor *a, const Step *step) {
    const Part *part = &step->parts[0];
    bool is_possible = false;
    a->request.array = array_of(part->family);
    a->chosen[part->family] = 0;
    for (int element = 0; element < w->script->sizes[part->family]; element++) {
        const int resource = resource_of(part->family, element);
        const bool is_met = meets_where(w, a, step, resource);
        const bool is_too_small = never_fits(w, resource, part->amount);
        naive_note(w, SAW_UNSUITED_BY_WHERE, !is_met);
        naive_note(w, SAW_UNSUITED_BY_SIZE, is_too_small);
        if (!is_met || is_too_small)
            continue;
        if (is_facility(resource) && naive_holds(w, a, resource))
            continue;
        is_possible = true;
        a->request.wanted[resource] = part->amount;
    }
    naive_note(w, SAW_NOTHING_SUITS, !is_possible);
    return is_possible;
}

static bool want_all(World *w, Actor *a, const Step *step) {
    for (int i = 0; i < step->part_count; i++) {
        const int resource = naive_resolve(w, a, &step->parts[i]);
        if (a->request.wanted[resource] != NONE || never_fits(w, resource, step->parts[i].amount) ||
            (is_facility(resource) && naive_holds(w, a, resource))) {
            naive_note(w, SAW_JOINT_REFUSED, a->request.is_joint);
            return false;
        }
        a->request.wanted[resource] = step->parts[i].amount;
    }
    return true;
}

static double rank_of(const World *w, const Actor *a, const Step *step) {
    switch (step->ranking) {
    case RANK_CONSTANT: return step->amount - 1.5;
    case RANK_K: return a->k;
    case RANK_VARIABLE: return w->x[step->subject] - 1;
    case RANK_LATEST: return -w->now;
    default: return 0;
    }
}

bool naive_request(World *w, Actor *a, const Step *step) {
    const Part *first = &step->parts[0];
    /* A joint request has the least strength, so it interrupts nobody. */
    const bool has_strength = step->part_count == 1 && first->family == THE_FACILITIES;
    a->request = (Request){.array = NONE,
                           .is_joint = step->part_count > 1,
                           .overtakes = step->overtakes,
                           .strength = has_strength ? first->amount : 0,
                           .rank = rank_of(w, a, step),
                           .number = ++w->requests,
                           .made_at = w->now};
    for (int resource = 0; resource < RESOURCES; resource++)
        a->request.wanted[resource] = NONE;
    if (!(first->subscript == WHOLE ? want_any(w, a, step) : want_all(w, a, step)))
        return naive_fail_and_go_on(w);
    if (can_be_granted(w, a)) {
        grant(w, a, NONE);
        return true;
    }
    naive_stop(w, a, QUEUED, step->patience);
    naive_note_peaks(w);
    return false;
}

static bool release(World *w, Actor *a, int facility) {
    if (!naive_holds(w, a, facility))
        return naive_fail_and_go_on(w);
    a->strengths[facility] = NONE;
    grant_in_order(w, facility);
    return true;
}

static bool leave(World *w, Actor *a, int store, int units) {
    if (units > w->used[store])
        return naive_fail_and_go_on(w);
    if (units > a->units[store] && script_has(w->script, DO_SUSPEND, family_of(store))) {
        naive_note(w, SAW_LEAVE_OF_OTHERS_UNITS, true);
        return naive_fail_and_go_on(w);
    }
    a->units[store] -= units;
    w->used[store] -= units;
    naive_grant_all(w);
    return true;
}

bool naive_give_back(World *w, Actor *a, int resource, int units) {
    if (resource == NONE)
        return naive_fail_and_go_on(w);
    return is_facility(resource) ? release(w, a, resource) : leave(w, a, resource, units);
}

bool naive_suspend(World *w, Actor *a, int resource) {
    if (resource == NONE)
        return naive_fail_and_go_on(w);
    naive_note(w, SAW_NESTED_SUSPEND, w->suspensions[resource] > 0);
    naive_note(w, SAW_SUSPEND_BY_HOLDER, naive_holds(w, a, resource));
    w->suspensions[resource]++;
    EACH_ACTOR(w, holder) {
        if (naive_stands_still(w, holder)) {
            naive_note(w, SAW_STOPPED_IN_ROW, holder->chain != 0);
            naive_unchain(w, holder);
        }
    }
    return true;
}

bool naive_resume(World *w, Actor *a, int resource) {
    if (resource == NONE || w->suspensions[resource] == 0) {
        naive_note(w, SAW_RESUME_TOO_MANY, resource != NONE);
        return naive_fail_and_go_on(w);
    }
    w->suspensions[resource]--;
    naive_note(w, SAW_GRANT_AT_RESUME, naive_grant_all(w));
    if (!naive_is_interrupted(w, a))
        return true;
    naive_note(w, SAW_INTERRUPT_AT_OWN_RESUME, true);
    return naive_stop(w, a, DUE, 0);
}
