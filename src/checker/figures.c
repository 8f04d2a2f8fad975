/* Figures: those that a model reads after a dot, and those that it declares. */
#include <stdlib.h>
#include <string.h>

#include "checker.h"
#include "sol/support/figure_key.h"
#include "sol/tree/habits.h"

/* The current state of a facility or store. These keys have opcodes, so that `wait until` can watch
 * them. */
static const struct {
    const char *key;
    Subject subject;
    Opcode opcode;
} STATES[] = {
    {"capacity", SUBJECT_STORE, OP_CAPACITY},     {"waiting", SUBJECT_FACILITY, OP_WAITING},
    {"waiting", SUBJECT_STORE, OP_WAITING},       {"holder", SUBJECT_FACILITY, OP_HOLDER},
    {"first", SUBJECT_FACILITY, OP_FIRST_WAITER}, {"first", SUBJECT_STORE, OP_FIRST_WAITER}};

static void consider_key(NearestName *nearest, Buffer *keys, const char *key) {
    nearest_name_consider(nearest, key);
    buffer_printf(keys, "%s%s", keys->length > 0 ? ", " : "", key);
}

/* Appends the key's words in SOL's spelling and order: `wait_time_avg` gives `mean_wait`. */
static void respell_key(const char *key, Buffer *out) {
    static const struct {
        const char *foreign, *own;
    } synonyms[] = {
        {"avg", "mean"},   {"average", "mean"}, {"maximum", "max"},      {"minimum", "min"},
        {"std", "stddev"}, {"stdev", "stddev"}, {"sd", "stddev"},        {"median", "p50"},
        {"total", "sum"},  {"n", "count"},      {"util", "utilization"}, {"waiting", "wait"},
        {"delay", "wait"}, {"time", ""},        {"length", ""},          {"len", ""},
        {"size", ""}};
    Buffer rest = {0};
    for (size_t length; *key != '\0'; key += length + (key[length] == '_')) {
        const char *word = key;
        size_t size = length = strcspn(key, "_");
        for (size_t i = 0; i < COUNT_OF(synonyms); i++)
            if (strlen(synonyms[i].foreign) == length &&
                memcmp(synonyms[i].foreign, key, length) == 0) {
                word = synonyms[i].own;
                size = strlen(word);
            }
        /* mean, min and max come first */
        if (size > 0)
            buffer_printf(word[0] == 'm' ? out : &rest, "%.*s_", (int)size, word);
    }
    buffer_add_text(out, buffer_text(&rest));
    out->length -= out->length > 0;
    buffer_free(&rest);
}

/* Gives the subject's key that means the same as `key`, or NULL. */
static const char *synonym_of(Subject subject, const char *key, Buffer *out) {
    FigureKey parsed;
    respell_key(key, out);
    if (figure_key_parse(subject, buffer_text(out), &parsed))
        return buffer_text(out);
    /* `p95` and `p95_wait` for `wait_p95` */
    Buffer turned = {0};
    const char *wait = strstr(buffer_text(out), "_wait");
    buffer_printf(&turned, "wait_%.*s", (int)(wait ? (size_t)(wait - out->bytes) : out->length),
                  out->bytes);
    buffer_free(out);
    *out = turned;
    return figure_key_parse(subject, buffer_text(out), &parsed) ? buffer_text(out) : NULL;
}

/* Keys differ by few letters, so a near one is offered only for what looks like a slip of the hand:
 * `min_queue` is not `max_queue` mistyped. */
static bool is_slip(const NearestName *nearest) {
    return nearest->best && !strpbrk(nearest->wanted, "0123456789") &&
           (nearest->distance <= 1 || strncmp(nearest->wanted, nearest->best, 3) == 0);
}

static void refuse_key(Checker *c, Expr *field, Subject subject, const char *key) {
    const Symbol *symbol = field->first->as.symbol;
    NearestName nearest = {.wanted = key};
    Buffer keys = {0};
    FigureKey parsed;
    for (size_t i = 0; figure_key_at(subject, i); i++)
        consider_key(&nearest, &keys, figure_key_at(subject, i));
    for (size_t i = 0; i < COUNT_OF(STATES); i++)
        if (STATES[i].subject == subject && !figure_key_parse(subject, STATES[i].key, &parsed))
            consider_key(&nearest, &keys, STATES[i].key);
    Buffer respelt = {0};
    const char *cure = key_habit_cure(subject, key);
    const char *synonym = synonym_of(subject, key, &respelt);
    if (cure)
        report_error(c->messages, field->span, NOT_DEFINED, "'%s' has no figure '%s': %s",
                     symbol->spelling, key, cure);
    else if (synonym || is_slip(&nearest))
        report_error(c->messages, field->span, NOT_DEFINED,
                     "'%s' has no figure '%s'; did you mean '%s'?", symbol->spelling, key,
                     synonym ? synonym : nearest.best);
    else
        report_error(c->messages, field->span, NOT_DEFINED, "'%s' has no figure '%s'; it has %s",
                     symbol->spelling, key, buffer_text(&keys));
    buffer_free(&keys);
    buffer_free(&respelt);
    mark_error(field);
}

static const char *key_of(Checker *c, const Name *name) {
    char *key = arena_copy_text(&c->tree->arena, name->letters, name->length);
    for (char *letter = key; *letter != '\0'; letter++)
        *letter = text_lower(*letter);
    return key;
}

static void resolve_key(Checker *c, Expr *field) {
    const Subject subject = subject_of(field->first->as.symbol);
    const char *key = key_of(c, field->as.name);
    for (size_t i = 0; i < COUNT_OF(STATES); i++)
        if (STATES[i].subject == subject && strcmp(STATES[i].key, key) == 0) {
            field->kind = EXPR_BUILTIN;
            field->operation = (uint8_t)STATES[i].opcode;
            field->type = (uint8_t)type_of_role(opcode_info[STATES[i].opcode].roles[0]);
            return;
        }
    FigureKey parsed;
    if (!figure_key_parse(subject, key, &parsed)) {
        refuse_key(c, field, subject, key);
        return;
    }
    field->kind = EXPR_STATISTIC;
    field->operation = (uint8_t)parsed.measure;
    field->type = (uint8_t)parsed.type;
    field->as.text = key;
}

static void resolve_calendar_key(Checker *c, Expr *field) {
    if (strcmp(field->as.name->letters, "REMAINING") != 0) {
        report_error(c->messages, field->span, NOT_DEFINED,
                     "'%s' has no figure '%s'; it has remaining", field->first->as.symbol->spelling,
                     key_of(c, field->as.name));
        mark_error(field);
        return;
    }
    field->kind = EXPR_BUILTIN;
    field->operation = OP_REMAINING;
    field->type = EXPR_TYPE_REAL;
}

/* Whether this is `L.count` for a label L. A table or a reference of that name comes first. */
static bool names_label(const Checker *c, const Expr *field) {
    const Expr *holder = field->first;
    if (holder->first || holder->next)
        return false;
    if (holder->kind == EXPR_SYMBOL)
        return holder->as.symbol->name->identity->last_label && !is_reference(holder->as.symbol) &&
               !is_entity(holder->as.symbol, ENTITY_TABLE) &&
               strcmp(field->as.name->letters, "COUNT") == 0;
    if (holder->kind != EXPR_UNKNOWN)
        return false;
    const Symbol *function = visible_routine(c, holder->as.name, SYMBOL_PROCEDURE);
    if (function && function->definition->result && is_reference(function->definition->result))
        return false;
    return holder->as.name->identity->last_label ||
           (!function && strcmp(field->as.name->letters, "COUNT") == 0 &&
            !field->as.name->identity->field);
}

bool check_figure_access(Checker *c, Expr *field) {
    Expr *holder = field->first;
    if (names_label(c, field)) {
        resolve_counted_label(c, holder);
    } else if (holder->kind != EXPR_SYMBOL || is_reference(holder->as.symbol)) {
        return false;
    } else if (holder->as.symbol->kind == SYMBOL_ENTITY ||
               holder->as.symbol->kind == SYMBOL_CALENDAR ||
               (holder->as.symbol->declaration && holder->as.symbol->declaration->is_accumulated)) {
        if (!is_whole_pool(holder) || strcmp(field->as.name->letters, "HOLDER") == 0)
            check_subscripts(c, holder, holder->as.symbol, holder->first);
    } else {
        report_error(c->messages, holder->span, NULL,
                     "'%s' has neither locals nor figures: a reference has locals, and a global "
                     "variable has figures once 'accumulate' names it",
                     holder->as.symbol->spelling);
        mark_error(holder);
    }
    if (holder->kind == EXPR_ERROR)
        mark_error(field);
    else if (holder->as.symbol->kind == SYMBOL_CALENDAR)
        resolve_calendar_key(c, field);
    else
        resolve_key(c, field);
    return true;
}

typedef struct {
    Checker *checker;
    const Symbol *routine;
    const Symbol **figures; /* by routine number: the first figure found to need it */
    ARRAY(const Symbol *) pending;
} Purity;

static void refuse_impurity(const Purity *purity, Span span, const char *what) {
    const Symbol *figure = purity->figures[purity->routine->definition->number];
    report_error(purity->checker->messages, span, NULL,
                 "figure '%s' is worked out when the run has ended, so %s%s%s cannot %s",
                 figure->spelling, figure == purity->routine ? "it" : "'",
                 figure == purity->routine ? "" : purity->routine->spelling,
                 figure == purity->routine ? "" : "', which it calls,", what);
}

static void note_callee(Purity *purity, const Expr *call) {
    const Symbol *callee = call->as.symbol;
    const Symbol **figure = &purity->figures[callee->definition->number];
    if (is_figure(callee) && is_figure(purity->routine) &&
        callee->serial >= purity->routine->serial)
        report_error(purity->checker->messages, call->span, NOT_DEFINED,
                     "a figure can use only the figures declared before it");
    if (*figure || is_figure(callee))
        return;
    *figure = purity->figures[purity->routine->definition->number];
    ARRAY_PUSH(purity->pending, callee);
}

static void check_pure_exprs(Purity *purity, const Expr *expr) {
    for (; expr; expr = expr->next) {
        if (is_random(expr))
            refuse_impurity(purity, expr->span, "draw a random value");
        else if (has_opcode(expr) && opcode_has_trait((Opcode)expr->operation, TRAIT_SELF))
            refuse_impurity(purity, expr->span, "use 'current' or PRIORITY");
        else if (expr->kind == EXPR_NEW ||
                 (has_opcode(expr) && !opcode_only_computes((Opcode)expr->operation)))
            refuse_impurity(purity, expr->span, "make a transaction, or ask when one is due");
        else if (expr->kind == EXPR_CALL)
            note_callee(purity, expr);
        if (expr->kind != EXPR_ERROR)
            check_pure_exprs(purity, expr->first);
    }
}

static void check_pure_statements(Purity *purity, const Stmt *list) {
    for (; list; list = list->next)
        for (const Stmt *stmt = list; stmt; stmt = stmt->otherwise) {
            const bool assigns =
                stmt->kind == STMT_ASSIGN || stmt->kind == STMT_FOR || stmt->kind == STMT_FIND;
            const Expr *target = stmt->operands;
            if (assigns &&
                (target->kind == EXPR_FIELD ||
                 (target->kind == EXPR_SYMBOL && target->as.symbol->owner != purity->routine)))
                refuse_impurity(purity, target->span, "change a variable that is not its own");
            else if (stmt->kind == STMT_UNTIL || stmt->kind == STMT_OUTPUT ||
                     ((stmt->kind == STMT_SIMPLE || stmt->kind == STMT_FIND) &&
                      !opcode_only_computes((Opcode)stmt->opcode)))
                refuse_impurity(purity, stmt->span, "do this");
            check_pure_exprs(purity, stmt->operands);
            check_pure_statements(purity, stmt->body);
        }
}

void check_figure_purity(Checker *c) {
    const Tree *tree = c->tree;
    Purity purity = {.checker = c,
                     .figures = memory_allocate(tree->routines.count, sizeof(Symbol *))};
    for (size_t i = 0; i < tree->routines.count; i++) {
        if (!is_figure(tree->routines.items[i]))
            continue;
        purity.figures[i] = tree->routines.items[i];
        ARRAY_PUSH(purity.pending, tree->routines.items[i]);
        while (purity.pending.count > 0) {
            purity.routine = purity.pending.items[--purity.pending.count];
            check_pure_statements(&purity, purity.routine->definition->body);
        }
    }
    free(purity.figures);
    free(purity.pending.items);
}
