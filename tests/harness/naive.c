/* The actors, their steps, and who moves next. */
#include "harness/naive_world.h"

int naive_new_stamp(World *w) {
    return w->stamps += 2;
}

const Step *naive_pending_step(const World *w, const Actor *a) {
    return &w->script->steps[a->process][a->step - 1];
}

void naive_make_due(Actor *a, int delay) {
    a->state = DUE;
    a->left = delay;
    a->calendar = NONE;
}

bool naive_stop(World *w, Actor *a, State state, int left) {
    a->state = state;
    a->left = left;
    a->calendar = NONE;
    a->rank.stamp = naive_new_stamp(w);
    return false;
}

bool naive_fail_and_go_on(World *w) {
    w->run.errors++;
    return true;
}

void naive_note(World *w, Sight sight, bool is_seen) {
    w->run.saw[sight] |= is_seen;
}

static bool spawn(World *w, const Actor *parent, int step) {
    Actor *child = &w->actors[w->count++];
    *child = (Actor){.id = w->count,
                     .process = parent->process,
                     .step = step,
                     .k = parent->k,
                     .t0 = parent->t0,
                     .rank = {parent->rank.priority, naive_new_stamp(w)},
                     .calendar = NONE,
                     .strengths = {NONE, NONE, NONE}};
    for (int family = 0; family < FAMILY_COUNT; family++)
        child->chosen[family] = parent->chosen[family];
    return true;
}

Actor *naive_referent(World *w, int reference) {
    Actor *a = reference < 0 ? w->current : w->references[reference];
    return a && a->state != GONE ? a : NULL;
}

static bool set_local(World *w, Actor *subject, int value) {
    if (!naive_is_of_kind(w, subject, 0))
        return naive_fail_and_go_on(w);
    subject->k = value;
    return true;
}

static bool promote(World *w, Actor *subject, int priority) {
    if (!subject)
        return naive_fail_and_go_on(w);
    if (subject->chain && subject->is_anchor && priority != subject->rank.priority)
        w->chain_ranks[subject->chain].priority = priority;
    subject->was_promoted |= priority != subject->rank.priority;
    subject->rank.priority = priority;
    naive_grant_all(w);
    return true;
}

static bool divert(World *w, Actor *subject, int target) {
    if (++w->diversions > DIVERSIONS || !subject)
        return true;
    subject->step = target;
    if (subject == w->current)
        return true;
    for (int facility = 0; facility < ELEMENTS; facility++)
        if (naive_holder_of(w, facility) != subject)
            subject->strengths[facility] = NONE;
    naive_unchain(w, subject);
    naive_stop(w, subject, DUE, 0);
    naive_grant_all(w);
    return true;
}

static bool print(World *w, int number) {
    buffer_printf(&w->run.output, "%d\n", number);
    return true;
}

static bool look(World *w, const Step *step) {
    Actor *subject = naive_steered(w, step);
    if (!subject)
        return print(w, -1);
    buffer_printf(&w->run.output, "%d %d\n", subject->rank.priority,
                  naive_queue_length(w, naive_resolve(w, w->current, &step->parts[0])));
    w->references[step->amount] = subject;
    return true;
}

static bool take_step(World *w, Actor *a, const Step *step) {
    const int resource = naive_resolve(w, a, &step->parts[0]);
    switch (step->action) {
    case DO_PRIORITY: a->rank.priority = step->amount; return naive_stop(w, a, DUE, 0);
    case DO_WAIT:
        naive_stop(w, a, DUE, step->amount);
        a->calendar = step->calendar;
        return false;
    case DO_ASSIGN: w->x[step->subject] = (w->x[step->subject] + step->amount) % 3; return true;
    case DO_REQUEST: return naive_request(w, a, step);
    case DO_GIVE_BACK: return naive_give_back(w, a, resource, step->parts[0].amount);
    case DO_SUSPEND: return naive_suspend(w, a, resource);
    case DO_RESUME: return naive_resume(w, a, resource);
    case DO_READ_CALENDAR:
        naive_note(w, SAW_TIME_REMAINING, naive_is_open(w, step->calendar, w->now));
        return print(w, naive_time_to_closing(w, step->calendar));
    case DO_TEST: return print(w, naive_relation_holds(w, a));
    case DO_LOOK: return look(w, step);
    case DO_JOIN_SET: a->place_in_set = ++w->set_entries; return true;
    case DO_UNTIL:
        a->t0 = w->now;
        return naive_relation_holds(w, a) || naive_stop(w, a, WATCHING, step->patience);
    case DO_SPAWN: return spawn(w, a, step->target);
    case DO_CAPACITY:
        w->capacity[resource] = step->amount;
        naive_grant_all(w);
        return true;
    case DO_PROMOTE: return promote(w, naive_steered(w, step), step->amount);
    case DO_DIVERT: return divert(w, naive_steered(w, step), step->target);
    case DO_ENROL: w->references[step->subject] = a; return true;
    case DO_PASSIVATE: return naive_passivate(w, naive_referent(w, step->subject));
    case DO_ACTIVATE: return naive_activate(w, step);
    case DO_SET_LOCAL: return set_local(w, naive_referent(w, step->subject), step->amount);
    default: return naive_ask(w, naive_referent(w, step->subject));
    }
}

static void give_up_if_still_waiting(World *w, Actor *a) {
    if (a->state == DUE)
        return;
    const Step *step = naive_pending_step(w, a);
    const bool gives_up = a->state == QUEUED || !naive_relation_holds(w, a);
    if (!gives_up) {
        naive_note(w, SAW_WOKEN_BY_CALENDAR,
                   step->relation == UNTIL_OPEN || step->relation == UNTIL_CLOSED);
        naive_note(w, SAW_WOKEN_BY_SUSPENSION,
                   step->relation == UNTIL_SUSPENDED || step->relation == UNTIL_RESUMED);
    }
    if (a->state == QUEUED)
        naive_count_timeout(w, a);
    naive_make_due(a, 0);
    if (gives_up) {
        a->step = step->target;
        naive_grant_all(w);
    }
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
    naive_make_due(a, 0);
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
        buffer_printf(&w->run.output, "%d %d %d\n", 100 * a->process + a->step,
                      100 * a->chosen[THE_TEAMS] + 10 * a->chosen[THE_FACILITIES] + a->k, w->now);
        a->step++;
        goes_on = take_step(w, a, naive_pending_step(w, a));
    }
    w->current = NULL;
}

static Actor *choose(World *w) {
    Actor *best = NULL;
    EACH_ACTOR(w, a) {
        if (w->script->wakes_all && a->state == WATCHING && naive_relation_holds(w, a))
            naive_make_due(a, 0);
    }
    EACH_ACTOR(w, a) {
        const bool is_able = a->state < PASSIVE && !naive_is_interrupted(w, a) &&
                             naive_head_of(w, a) == a &&
                             (a->left == 0 || (a->state == WATCHING && naive_relation_holds(w, a)));
        if (is_able &&
            (!best || (best->chain != URGENT &&
                       (a->chain == URGENT ||
                        naive_outranks(naive_place_of(w, a), a, naive_place_of(w, best), best)))))
            best = a;
    }
    return best;
}

/* The figures are cleared before anything else happens at the end of the warm-up. */
static void pass_time(World *w) {
    naive_measure_tick(w);
    naive_run_down_clocks(w);
    if (++w->now == w->script->warmup)
        naive_clear_figures(w);
    naive_note(w, SAW_GRANT_AT_OPENING, naive_grant_all(w));
}

NaiveRun naive_run(const Script *script) {
    World w = {.script = script, .chains = URGENT};
    for (int resource = 0; resource < RESOURCES; resource++)
        w.capacity[resource] = first_capacity(family_of(resource), resource % ELEMENTS);
    for (int process = 0; process < PROCESSES; process++)
        spawn(&w, &(Actor){.process = process}, OPENING);
    for (;; pass_time(&w)) {
        for (Actor *a; (a = choose(&w)) != NULL;)
            move(&w, a);
        if (w.now == HORIZON)
            return w.run;
    }
}
