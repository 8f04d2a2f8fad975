/* The rules that reach through calls: a function never stops its transaction, and a unit is written
 * by one process and then not read. */
#include <inttypes.h>
#include <stdlib.h>

#include "checker.h"

typedef struct {
    bool may_stop;
    Symbol *users[2];                  /* the first two processes known to run it */
    uint32_t first_call, first_caller; /* lists of deeds, through Link */
} Reach;

typedef struct {
    uint32_t next_call, next_caller;
} Link;

typedef struct {
    Checker *checker;
    Reach *reach; /* by routine number */
    Link *links;  /* by deed */
    ARRAY(uint32_t) pending;
} Graph;

void note_deed(Checker *c, Deed deed) {
    deed.routine = c->routine;
    if (deed.kind != DEED_STOP || c->routine->kind == SYMBOL_PROCEDURE)
        ARRAY_PUSH(c->deeds, deed);
}

static Reach *reach_of(const Graph *g, const Symbol *routine) {
    return &g->reach[routine->definition->number];
}

static void note_stopping(Graph *g, const Symbol *routine) {
    /* A function that stops is reported itself, so its callers need not be. */
    if (!reach_of(g, routine)->may_stop && !routine->definition->result) {
        reach_of(g, routine)->may_stop = true;
        ARRAY_PUSH(g->pending, routine->definition->number);
    }
}

static void note_user(Graph *g, const Symbol *routine, Symbol *process) {
    Symbol **users = reach_of(g, routine)->users;
    if (process && !users[1] && users[0] != process) {
        users[users[0] ? 1 : 0] = process;
        ARRAY_PUSH(g->pending, routine->definition->number);
    }
}

static void spread(Graph *g) {
    const Tree *tree = g->checker->tree;
    const Deed *deeds = g->checker->deeds.items;
    for (uint32_t i = 0; i < g->checker->deeds.count; i++) {
        if (deeds[i].kind == DEED_STOP)
            note_stopping(g, deeds[i].routine);
        if (deeds[i].kind != DEED_CALL)
            continue;
        g->links[i] = (Link){reach_of(g, deeds[i].routine)->first_call,
                             reach_of(g, deeds[i].callee)->first_caller};
        reach_of(g, deeds[i].routine)->first_call = reach_of(g, deeds[i].callee)->first_caller = i;
    }
    for (size_t i = 0; i < tree->routines.count; i++)
        note_user(g, tree->routines.items[i], enclosing_process(tree->routines.items[i]));
    while (g->pending.count > 0) {
        const Reach reach = g->reach[g->pending.items[--g->pending.count]];
        for (uint32_t i = reach.first_caller; reach.may_stop && i != ABSENT;
             i = g->links[i].next_caller)
            note_stopping(g, deeds[i].routine);
        for (uint32_t i = reach.first_call; i != ABSENT; i = g->links[i].next_call) {
            note_user(g, deeds[i].callee, reach.users[0]);
            note_user(g, deeds[i].callee, reach.users[1]);
        }
    }
}

static void check_function_deed(const Graph *g, const Deed *deed) {
    if (deed->kind == DEED_STOP)
        report_error(g->checker->messages, deed->span, NULL,
                     "function '%s' cannot do this: it must give its value without stopping or "
                     "splitting its transaction",
                     deed->routine->spelling);
    else if (deed->kind == DEED_CALL && reach_of(g, deed->callee)->may_stop)
        report_error(g->checker->messages, deed->span, NULL,
                     "function '%s' cannot call '%s', which may stop the transaction",
                     deed->routine->spelling, deed->callee->spelling);
}

/* Transfers last, by unit, and in source order. */
static int compare_deeds(const void *first, const void *second) {
    const Deed *a = first;
    const Deed *b = second;
    if ((a->kind >= DEED_READ) != (b->kind >= DEED_READ))
        return a->kind >= DEED_READ ? 1 : -1;
    if (a->unit != b->unit)
        return a->unit < b->unit ? -1 : 1;
    return a->span.start < b->span.start ? -1 : a->span.start > b->span.start;
}

/* Returns whether this use of a unit goes with its first one. */
static bool check_transfer(const Graph *g, const Deed *deed, const Deed *first, Symbol **writer) {
    Messages *messages = g->checker->messages;
    if (deed->kind != first->kind) {
        report_error(messages, deed->span, NULL, "unit %" PRIu32 " is both read and written",
                     deed->unit);
        report_note(messages, first->span, "it is first used here");
        return false;
    }
    for (int i = 0; i < 2 && deed->kind == DEED_WRITE; i++) {
        Symbol *user = reach_of(g, deed->routine)->users[i];
        if (user && *writer && user != *writer) {
            report_error(messages, deed->span, NULL,
                         "unit %" PRIu32
                         " is written by both %s and %s, whose rows have different columns",
                         deed->unit, (*writer)->spelling, user->spelling);
            return false;
        }
        *writer = user ? user : *writer;
    }
    return true;
}

static void check_units(const Graph *g) {
    Deed *deeds = g->checker->deeds.items;
    qsort(deeds, g->checker->deeds.count, sizeof *deeds, compare_deeds);
    const Deed *first = NULL;
    Symbol *writer = NULL;
    bool is_sound = true;
    for (const Deed *deed = deeds; deed < deeds + g->checker->deeds.count; deed++) {
        if (deed->kind < DEED_READ)
            continue;
        if (!first || first->unit != deed->unit) {
            first = deed;
            writer = NULL;
            is_sound = true;
        }
        is_sound = is_sound && check_transfer(g, deed, first, &writer);
    }
}

void check_deeds(Checker *c) {
    if (c->deeds.count == 0)
        return;
    Graph g = {.checker = c};
    g.reach = memory_allocate(c->tree->routines.count, sizeof *g.reach);
    g.links = memory_allocate(c->deeds.count, sizeof *g.links);
    for (size_t i = 0; i < c->tree->routines.count; i++)
        g.reach[i].first_call = g.reach[i].first_caller = ABSENT;
    spread(&g);
    bool has_transfers = false;
    for (size_t i = 0; i < c->deeds.count; i++) {
        has_transfers |= c->deeds.items[i].kind >= DEED_READ;
        if (c->deeds.items[i].routine->definition->result)
            check_function_deed(&g, &c->deeds.items[i]);
    }
    if (has_transfers)
        check_units(&g);
    free(g.reach);
    free(g.links);
    free(g.pending.items);
}
