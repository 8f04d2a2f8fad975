/* What the parts of the naive scheduler share. A function that carries out a statement returns
 * whether the actor goes on. */
#ifndef SOL_TESTS_NAIVE_WORLD_H
#define SOL_TESTS_NAIVE_WORLD_H

#include <stddef.h>

#include "harness/naive.h"

enum { MOST_ACTORS = (PROCESSES * COPIES + DIVERSIONS) * 4, OPENING = -1, URGENT = 1 };

typedef enum { DUE, QUEUED, WATCHING, PASSIVE, GONE } State;

typedef struct {
    int priority, stamp;
} Rank;

typedef struct {
    int wanted[RESOURCES]; /* the strength or units asked of each, or NONE */
    int array;             /* that of `any`, or NONE */
    bool is_joint, overtakes;
    int strength;
    double rank;
    int number; /* rises with each request, as the stamps of those who wait do */
    int made_at;
} Request;

typedef struct {
    int id, process, step, k, t0;
    int chosen[FAMILY_COUNT]; /* the locals of `any` */
    State state;
    Rank rank;
    int left;     /* of its wait or, if it has one, its time-out; else NONE */
    int calendar; /* in whose open time `left` is, or NONE */
    Request request;
    int strengths[ELEMENTS]; /* with which it has seized each facility, or NONE */
    int units[RESOURCES];    /* entered less left */
    int place_in_set;        /* 0 if it is not in it */
    int chain;               /* 0 for none */
    double position;         /* in its chain */
    bool is_anchor;          /* of its chain */
    bool was_promoted;       /* in its chain, while not the anchor */
} Actor;

typedef struct {
    const Script *script;
    NaiveRun run;
    Actor actors[MOST_ACTORS];
    int count, now, stamps, requests, set_entries, diversions, x[VARIABLES];
    int used[RESOURCES], capacity[RESOURCES], suspensions[RESOURCES];
    Actor *references[REFERENCES];
    Actor *current;
    Rank chain_ranks[MOST_ACTORS * STEPS + 2];
    int chains;
} World;

#define EACH_ACTOR(w, a) for (Actor * (a) = (w)->actors; (a) < (w)->actors + (w)->count; (a)++)

/* naive.c: the actors and their moves. */
int naive_new_stamp(World *w);
const Step *naive_pending_step(const World *w, const Actor *a);
Actor *naive_referent(World *w, int reference);
void naive_make_due(Actor *a, int delay);
bool naive_stop(World *w, Actor *a, State state, int left);
bool naive_fail_and_go_on(World *w);
void naive_note(World *w, Sight sight, bool is_seen);

/* naive_clocks.c: calendars, and whose time runs. */
bool naive_is_open(const World *w, int calendar, int hour);
bool naive_resource_is_open(const World *w, int resource);
int naive_time_to_closing(const World *w, int calendar);
bool naive_is_interrupted(World *w, const Actor *a);
/* Whether it has time left that a suspension keeps from running. */
bool naive_stands_still(World *w, const Actor *a);
/* By the clock, if nothing stops it. */
int naive_time_to_go(const World *w, const Actor *a);
void naive_run_down_clocks(World *w);

/* naive_queues.c: who holds and who waits. A queue is a resource or an array. */
/* The resource or array that the part names for this actor; NONE for a subscript out of range. */
int naive_resolve(const World *w, const Actor *a, const Part *part);
Actor *naive_holder_of(World *w, int facility);
bool naive_holds(World *w, const Actor *a, int resource);
int naive_held(World *w, int queue);
bool naive_is_ahead(const Actor *a, const Actor *b);
/* A joint request is in an array's queue once for each element that it names. */
int naive_places_in(const Actor *a, int queue);
int naive_queue_length(World *w, int queue);
/* The first if `previous` is NULL. */
Actor *naive_next_in_queue(World *w, int queue, const Actor *previous);

/* naive_requests.c: asking, granting, giving back and suspending. */
bool naive_request(World *w, Actor *a, const Step *step);
/* Returns whether it granted anything. */
bool naive_grant_all(World *w);
bool naive_give_back(World *w, Actor *a, int resource, int units);
bool naive_suspend(World *w, Actor *a, int resource);
bool naive_resume(World *w, Actor *a, int resource);

/* naive_figures.c */
void naive_count_grant(World *w, const Actor *a, int resource, bool interrupts);
void naive_count_timeout(World *w, const Actor *a);
void naive_note_peaks(World *w);
void naive_measure_tick(World *w);
void naive_clear_figures(World *w);

/* naive_activation.c: activation, and the rows that it makes, here called chains. */
bool naive_outranks(Rank a, const Actor *first, Rank b, const Actor *second);
Actor *naive_head_of(World *w, Actor *a);
Rank naive_place_of(const World *w, const Actor *a);
void naive_unchain(World *w, Actor *a);
bool naive_passivate(World *w, Actor *subject);
bool naive_activate(World *w, const Step *step);
bool naive_ask(World *w, Actor *subject);

/* naive_relations.c: what a model can ask. */
bool naive_is_of_kind(World *w, const Actor *a, int process);
bool naive_relation_holds(World *w, const Actor *a);
/* Whom the current actor's step is done to; NULL for none or a cancelled one. */
Actor *naive_steered(World *w, const Step *step);

#endif
