/* Finds paths on which a transaction enters a store and never leaves it.
 *
 * That is a mistake only if each `leave` gives back what its own transaction has entered. If a
 * `leave` can be reached without an `enter` before it, then transactions leave for each other,
 * or variables that the graph ignores pair the two, and the store gets no warning. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "flow.h"
#include "lint.h"

#define IF_MEANT "if the units are meant to stay, write 'leave' with 0 units there"

enum { VISITS_PER_EDGE = 32 }; /* for all the searches together, so that the time stays linear */

typedef struct {
    FlowGraph graph;
    Messages *messages;
    uint32_t *first_use; /* by the serial of a store: its first node */
    uint32_t *next_use;  /* by node */
    uint32_t *seen;      /* by node: the latest search that came there */
    uint32_t search;
    size_t visits_left;
    ARRAY(uint32_t) pending;
    const Symbol *store;
} Search;

static bool is_use(const Search *s, const Node *node) {
    return node->kind >= NODE_ENTER && node->stmt->operands->as.symbol == s->store;
}

/* Follows the paths from a node as far as the next use of the store, or the transaction's start or
 * end. Gives the first such node that is of one of the `kinds`, or NULL. */
static const Node *find(Search *s, uint32_t from, Direction direction, unsigned kinds) {
    s->pending.count = 0;
    ARRAY_PUSH(s->pending, from);
    while (s->pending.count > 0) {
        const Node *node = &s->graph.nodes.items[s->pending.items[--s->pending.count]];
        for (uint32_t i = node->first_edge[direction]; i != ABSENT && s->visits_left > 0;
             i = s->graph.edges.items[i].next[direction]) {
            const uint32_t next = s->graph.edges.items[i].node[direction];
            const Node *found = &s->graph.nodes.items[next];
            const bool ends_path =
                is_use(s, found) || found->kind == NODE_ENTRY || found->kind == NODE_EXIT;
            s->visits_left--;
            if (ends_path && kinds >> found->kind & 1)
                return found;
            if (!ends_path && s->seen[next] != s->search)
                ARRAY_PUSH(s->pending, next);
            s->seen[next] = s->search;
        }
    }
    return NULL;
}

static const Expr *units_of(const Node *use) {
    return use->stmt->operands->next;
}

/* The units of every `enter`, or of every `leave`, if they are all one constant; else -1. */
static int64_t common_units(const Search *s, NodeKind kind) {
    int64_t common = -1;
    for (uint32_t use = s->first_use[s->store->serial]; use != ABSENT; use = s->next_use[use]) {
        const Node *node = &s->graph.nodes.items[use];
        const Expr *units = units_of(node);
        if (node->kind != kind)
            continue;
        if (units->kind != EXPR_NUMBER || units->type != EXPR_TYPE_INTEGER ||
            (common >= 0 && common != units->as.value.integer))
            return -1;
        common = units->as.value.integer;
    }
    return common;
}

typedef struct {
    const Node *from, *to; /* `to` is NULL if there is no such path */
} Path;

/* Searches from each use of that kind, until `find` has an answer. */
static Path find_from_any(Search *s, NodeKind kind, Direction direction, unsigned kinds) {
    Path path = {NULL, NULL};
    s->search++;
    for (uint32_t use = s->first_use[s->store->serial]; use != ABSENT && !path.to;
         use = s->next_use[use])
        if (s->graph.nodes.items[use].kind == kind)
            path = (Path){&s->graph.nodes.items[use], find(s, use, direction, kinds)};
    return path;
}

static void warn_of_path(Search *s, const Node *enter, const Node *end) {
    const uint32_t last = end->process->definition->end;
    report_extra_warning(s->messages, enter->stmt->span,
                         "a transaction can %s without leaving '%s', and its units stay in use; "
                         "add a 'leave' on that path; " IF_MEANT,
                         end->kind == NODE_EXIT ? "end" : "enter again", s->store->spelling);
    report_note(s->messages, end->stmt ? end->stmt->span : (Span){last, last},
                "that path leads here");
}

/* Called when every `leave` gives back `left` units. The default of 1 has an empty span. */
static void warn_of_partial_leave(Search *s, int64_t left) {
    s->search++;
    for (uint32_t use = s->first_use[s->store->serial]; use != ABSENT; use = s->next_use[use]) {
        const Node *enter = &s->graph.nodes.items[use];
        const Expr *units = units_of(enter);
        const bool is_constant = units->kind == EXPR_NUMBER;
        if (enter->kind != NODE_ENTER ||
            (is_constant && (units->type != EXPR_TYPE_INTEGER || units->as.value.integer <= left)))
            continue;
        const Node *leave = find(s, use, FORWARD, 1U << NODE_LEAVE);
        if (!leave || (!is_constant && units_of(leave)->span.start < units_of(leave)->span.end))
            continue;
        report_extra_warning(s->messages, leave->stmt->span,
                             "this leaves only %" PRId64
                             " of the units that were entered, and the rest stay in use; give "
                             "their number after a comma; " IF_MEANT,
                             left);
        report_note(s->messages, units->span, "so many were entered");
        return;
    }
}

static void check_store(Search *s) {
    if (find_from_any(s, NODE_LEAVE, BACKWARD, 1U << NODE_ENTRY | 1U << NODE_LEAVE).to ||
        s->visits_left == 0)
        return;
    const int64_t left = common_units(s, NODE_LEAVE);
    const bool is_one_for_one = left > 0 && left == common_units(s, NODE_ENTER);
    const Path leak = find_from_any(s, NODE_ENTER, FORWARD,
                                    1U << NODE_EXIT | (is_one_for_one ? 1U << NODE_ENTER : 0));
    if (leak.to)
        warn_of_path(s, leak.from, leak.to);
    else if (left > 0)
        warn_of_partial_leave(s, left);
}

static void check_paths(Search *s, const Tree *tree, const Facts *facts) {
    const size_t count = s->graph.nodes.count;
    s->first_use = memory_allocate(tree->symbols.count, sizeof *s->first_use);
    s->next_use = memory_allocate(count, sizeof *s->next_use);
    s->seen = memory_allocate(count, sizeof *s->seen);
    s->visits_left = VISITS_PER_EDGE * s->graph.edges.count;
    memset(s->first_use, 0xFF, tree->symbols.count * sizeof *s->first_use);
    for (uint32_t i = (uint32_t)count; i-- > 0;)
        if (s->graph.nodes.items[i].kind >= NODE_ENTER) {
            uint32_t *first =
                &s->first_use[s->graph.nodes.items[i].stmt->operands->as.symbol->serial];
            s->next_use[i] = *first;
            *first = i;
        }
    for (size_t i = 0; i < tree->symbols.count; i++) {
        s->store = tree->symbols.items[i];
        if (facts[i].first_enter && facts[i].is_released)
            check_store(s);
    }
    free(s->first_use);
    free(s->next_use);
    free(s->seen);
    free(s->pending.items);
}

void warn_of_kept_units(const Tree *tree, const Facts *facts, Messages *messages) {
    bool has_pairs = false;
    for (size_t i = 0; i < tree->symbols.count; i++) {
        has_pairs |= facts[i].first_enter && facts[i].is_released;
        if (facts[i].first_enter && !facts[i].is_released)
            report_extra_warning(messages, facts[i].first_enter->span,
                                 "nothing ever leaves store '%s', and 'cancel' gives no units "
                                 "back; add a 'leave' where the stay ends; " IF_MEANT,
                                 tree->symbols.items[i]->spelling);
    }
    Search search = {.messages = messages};
    if (has_pairs && flow_graph_build(tree, &search.graph))
        check_paths(&search, tree, facts);
    flow_graph_free(&search.graph);
}
