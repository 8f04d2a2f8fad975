/* Two rules that must hold through any chain of calls: a function never stops its transaction,
 * and a unit file is either read in one order, or written by one process only.
 *
 * While statements are checked, note_effect lists each call, stop, read and write. Here a
 * worklist spreads over the call graph which procedures may stop, and which processes may run
 * each one. */
#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>

#include "checker.h"

typedef struct {
    bool may_stop;
    Symbol *users[2];                  /* the first two processes known to run it */
    uint32_t first_call, first_caller; /* lists of effects, through Link */
} RoutineSummary;

typedef struct {
    uint32_t next_call, next_caller;
} Link;

typedef struct {
    Checker *checker;
    RoutineSummary *summaries; /* by routine number */
    Link *links;               /* by effect */
    ARRAY(uint32_t) pending;
} CallGraph;

void note_effect(Checker *c, SideEffect effect) {
    effect.routine = c->routine;
    if (effect.kind != SIDE_EFFECT_STOP || c->routine->kind == SYMBOL_PROCEDURE)
        ARRAY_PUSH(c->effects, effect);
}

static RoutineSummary *summary_of(const CallGraph *g, const Symbol *routine) {
    assert(routine->definition->number < g->checker->tree->routines.count);
    return &g->summaries[routine->definition->number];
}

static void note_may_stop(CallGraph *g, const Symbol *routine) {
    /* A function that stops is reported itself, so its callers need not be. */
    if (!summary_of(g, routine)->may_stop && !routine->definition->result) {
        summary_of(g, routine)->may_stop = true;
        ARRAY_PUSH(g->pending, routine->definition->number);
    }
}

static void note_calling_process(CallGraph *g, const Symbol *routine, Symbol *process) {
    Symbol **users = summary_of(g, routine)->users;
    if (process && !users[1] && users[0] != process) {
        users[users[0] ? 1 : 0] = process;
        ARRAY_PUSH(g->pending, routine->definition->number);
    }
}

static void spread(CallGraph *g) {
    const Tree *tree = g->checker->tree;
    const SideEffect *effects = g->checker->effects.items;
    for (uint32_t i = 0; i < g->checker->effects.count; i++) {
        if (effects[i].kind == SIDE_EFFECT_STOP)
            note_may_stop(g, effects[i].routine);
        if (effects[i].kind != SIDE_EFFECT_CALL)
            continue;
        g->links[i] = (Link){summary_of(g, effects[i].routine)->first_call,
                             summary_of(g, effects[i].callee)->first_caller};
        summary_of(g, effects[i].routine)->first_call =
            summary_of(g, effects[i].callee)->first_caller = i;
    }
    for (size_t i = 0; i < tree->routines.count; i++)
        note_calling_process(g, tree->routines.items[i],
                             enclosing_process(tree->routines.items[i]));
    while (g->pending.count > 0) {
        const RoutineSummary summary = g->summaries[g->pending.items[--g->pending.count]];
        for (uint32_t i = summary.first_caller; summary.may_stop && i != ABSENT;
             i = g->links[i].next_caller)
            note_may_stop(g, effects[i].routine);
        for (uint32_t i = summary.first_call; i != ABSENT; i = g->links[i].next_call) {
            note_calling_process(g, effects[i].callee, summary.users[0]);
            note_calling_process(g, effects[i].callee, summary.users[1]);
        }
    }
}

static void check_function_effect(const CallGraph *g, const SideEffect *effect) {
    if (effect->kind == SIDE_EFFECT_STOP)
        report_error(g->checker->messages, effect->span, NULL,
                     "function '%s' cannot do this: it must give its value without stopping or "
                     "splitting its transaction",
                     effect->routine->spelling);
    else if (effect->kind == SIDE_EFFECT_CALL && summary_of(g, effect->callee)->may_stop)
        report_error(g->checker->messages, effect->span, NULL,
                     "function '%s' cannot call '%s', which may stop the transaction",
                     effect->routine->spelling, effect->callee->spelling);
}

/* Sorts reads and writes after the other effects, by unit file, and then in source order. */
static int compare_effects(const void *first, const void *second) {
    const SideEffect *a = first;
    const SideEffect *b = second;
    if ((a->kind >= SIDE_EFFECT_READ) != (b->kind >= SIDE_EFFECT_READ))
        return a->kind >= SIDE_EFFECT_READ ? 1 : -1;
    if (a->unit_file != b->unit_file)
        return a->unit_file < b->unit_file ? -1 : 1;
    return a->span.start < b->span.start ? -1 : a->span.start > b->span.start;
}

static bool have_same_order(const Expr *moment, const Expr *other) {
    if (!moment || !other)
        return moment == other;
    return moment->kind == EXPR_ERROR || other->kind == EXPR_ERROR ||
           moment->as.symbol == other->as.symbol;
}

/* Returns whether this use of a unit file is compatible with its first one. */
static bool check_unit_file_use(const CallGraph *g, const SideEffect *effect,
                                const SideEffect *first, Symbol **writer) {
    Messages *messages = g->checker->messages;
    if (effect->kind != first->kind) {
        report_error(messages, effect->span, NULL, "unit %" PRIu32 " is both read and written",
                     effect->unit_file);
        report_note(messages, first->span, "it is first used here");
        return false;
    }
    if (!have_same_order(effect->moment, first->moment)) {
        report_error(messages, effect->span, NULL,
                     "the rows of unit %" PRIu32
                     " have one order, so if one 'read' of it has 'at', "
                     "all must name the same local",
                     effect->unit_file);
        report_note(messages, first->span, "it is first used here");
        return false;
    }
    for (int i = 0; i < 2 && effect->kind == SIDE_EFFECT_WRITE; i++) {
        Symbol *user = summary_of(g, effect->routine)->users[i];
        if (user && *writer && user != *writer) {
            report_error(messages, effect->span, NULL,
                         "unit %" PRIu32
                         " is written by both %s and %s, whose rows have different columns",
                         effect->unit_file, (*writer)->spelling, user->spelling);
            return false;
        }
        *writer = user ? user : *writer;
    }
    return true;
}

static void check_unit_files(const CallGraph *g) {
    SideEffect *effects = g->checker->effects.items;
    qsort(effects, g->checker->effects.count, sizeof *effects, compare_effects);
    const SideEffect *first = NULL;
    Symbol *writer = NULL;
    bool is_valid = true;
    for (const SideEffect *effect = effects; effect < effects + g->checker->effects.count;
         effect++) {
        if (effect->kind < SIDE_EFFECT_READ)
            continue;
        if (!first || first->unit_file != effect->unit_file) {
            first = effect;
            writer = NULL;
            is_valid = true;
        }
        is_valid = is_valid && check_unit_file_use(g, effect, first, &writer);
    }
}

void check_effects(Checker *c) {
    if (c->effects.count == 0)
        return;
    CallGraph g = {.checker = c};
    g.summaries = memory_allocate(c->tree->routines.count, sizeof *g.summaries);
    g.links = memory_allocate(c->effects.count, sizeof *g.links);
    for (size_t i = 0; i < c->tree->routines.count; i++)
        g.summaries[i].first_call = g.summaries[i].first_caller = ABSENT;
    spread(&g);
    bool uses_unit_files = false;
    for (size_t i = 0; i < c->effects.count; i++) {
        uses_unit_files |= c->effects.items[i].kind >= SIDE_EFFECT_READ;
        if (c->effects.items[i].routine->definition->result)
            check_function_effect(&g, &c->effects.items[i]);
    }
    if (uses_unit_files)
        check_unit_files(&g);
    free(g.summaries);
    free(g.links);
    free(g.pending.items);
}
