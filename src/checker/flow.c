/* Builds the control-flow graph that lint_stores.c searches. It has nodes only for joins, for
 * the start and end of transactions, and for `enter` and `leave`. A procedure is inlined at each
 * call, so the build gives up when a budget of steps is spent. */
#include "flow.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/bounds.h"

/* The budget is one step for each byte of the source, plus FREE_STEPS. */
enum { FREE_STEPS = 100000, MOST_DEPTH = 2 * MAX_NESTING };

typedef struct {
    uint32_t node;              /* of a label, in the latest splice of its routine */
    bool is_open, is_recursive; /* of a procedure: being spliced in, and called meanwhile */
} SymbolState;

typedef struct {
    FlowGraph *graph;
    SymbolState *symbols; /* by serial */
    const Symbol *process;
    ARRAY(const Symbol *) diversions;
    size_t steps_left, store_nodes;
    unsigned depth;
    bool has_failed;
} Builder;

/* ABSENT stands for a place that nothing reaches. */
static void add_edge(Builder *b, uint32_t from, uint32_t to) {
    if (from == ABSENT)
        return;
    Node *nodes = b->graph->nodes.items;
    const Edge edge = {{to, from},
                       {nodes[from].first_edge[FORWARD], nodes[to].first_edge[BACKWARD]}};
    nodes[from].first_edge[FORWARD] = nodes[to].first_edge[BACKWARD] =
        (uint32_t)b->graph->edges.count;
    ARRAY_PUSH(b->graph->edges, edge);
}

static uint32_t add_node(Builder *b, uint32_t from, NodeKind kind, const Stmt *stmt) {
    const Node node = {kind, {ABSENT, ABSENT}, stmt, b->process};
    ARRAY_PUSH(b->graph->nodes, node);
    add_edge(b, from, (uint32_t)b->graph->nodes.count - 1);
    return (uint32_t)b->graph->nodes.count - 1;
}

static uint32_t join(Builder *b, uint32_t one, uint32_t other) {
    if (one == ABSENT || other == ABSENT || one == other)
        return one == ABSENT ? other : one;
    const uint32_t both = add_node(b, one, NODE_JOIN, NULL);
    add_edge(b, other, both);
    return both;
}

static bool take_step(Builder *b) {
    b->has_failed |= b->steps_left == 0 || b->depth > MOST_DEPTH;
    b->steps_left -= !b->has_failed;
    return !b->has_failed;
}

static uint32_t label_node(const Builder *b, const Expr *label) {
    assert(is_label(label));
    return b->symbols[label->as.symbol->serial].node;
}

/* Each of these is given the node before some code, and gives the node after it. */
static uint32_t add_statements(Builder *b, const Stmt *list, uint32_t at);

static uint32_t add_routine(Builder *b, const Symbol *routine, uint32_t at) {
    SymbolState *state = &b->symbols[routine->serial];
    state->is_recursive |= state->is_open;
    if (state->is_open)
        return at;
    const size_t store_nodes = b->store_nodes;
    for (const Symbol *member = routine->definition->members; member && take_step(b);
         member = member->next)
        if (member->kind == SYMBOL_LABEL)
            b->symbols[member->serial].node = add_node(b, ABSENT, NODE_JOIN, NULL);
    state->is_open = true;
    at = add_statements(b, routine->definition->body, at);
    state->is_open = false;
    b->has_failed |= state->is_recursive && b->store_nodes > store_nodes;
    return at;
}

static uint32_t add_calls(Builder *b, const Expr *expr, uint32_t at) {
    b->depth++;
    for (; expr && take_step(b); expr = expr->next) {
        at = add_calls(b, expr->first, at);
        if (expr->kind == EXPR_CALL)
            at = add_routine(b, expr->as.symbol, at);
    }
    b->depth--;
    return at;
}

/* Adds the path from a statement to a label that it names in this role. */
static void add_path_to(Builder *b, const Stmt *stmt, Role role, const Expr *label, uint32_t at) {
    if (role == ROLE_LABELS)
        ARRAY_PUSH(b->diversions, label->as.symbol);
    else
        add_edge(b, role == ROLE_START ? add_node(b, ABSENT, NODE_ENTRY, stmt) : at,
                 label_node(b, label));
}

static uint32_t add_simple(Builder *b, const Stmt *stmt, uint32_t at) {
    const Opcode opcode = (Opcode)stmt->opcode;
    if (opcode == OP_ENTER || opcode == OP_LEAVE) {
        b->store_nodes++;
        return add_node(b, at, opcode == OP_ENTER ? NODE_ENTER : NODE_LEAVE, stmt);
    }
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = opcode_info[opcode].roles[position];
        for (const Expr *operand = stmt->operands; role_is_target(role) && operand && take_step(b);
             operand = operand->next)
            if (is_label(operand))
                add_path_to(b, stmt, role, operand, at);
    }
    if (opcode_info[opcode].control == CONTROL_EXITS)
        add_node(b, at, NODE_EXIT, stmt);
    /* A switch falls through on 0, but few selectors can be 0: that path would raise false alarms.
     */
    return opcode_falls_through(opcode) && opcode != OP_SWITCH ? at : ABSENT;
}

static uint32_t add_if(Builder *b, const Stmt *stmt, uint32_t at) {
    uint32_t after = ABSENT;
    for (const Stmt *first = stmt; stmt && stmt->kind == STMT_IF && take_step(b);
         stmt = stmt->otherwise) {
        if (stmt != first && stmt->calls_function)
            at = add_calls(b, stmt->operands, at);
        after = join(b, after, add_statements(b, stmt->body, at));
    }
    return join(b, after, add_statements(b, stmt, at));
}

static uint32_t add_statement(Builder *b, const Stmt *stmt, uint32_t at) {
    const bool is_loop = stmt->kind == STMT_WHILE || stmt->kind == STMT_FOR;
    const uint32_t top = is_loop ? add_node(b, at, NODE_JOIN, NULL) : at;
    at = top;
    if (stmt->calls_function || stmt->kind == STMT_CALL)
        at = add_calls(b, stmt->time_out, add_calls(b, stmt->operands, at));
    if (is_loop) {
        add_edge(b, add_statements(b, stmt->body, at), top);
        return is_endless_loop(stmt) ? ABSENT : at;
    }
    if (stmt->kind == STMT_LABEL) {
        add_edge(b, at, label_node(b, stmt->operands));
        return add_statements(b, stmt->body, label_node(b, stmt->operands));
    }
    if (stmt->kind == STMT_BLOCK)
        return add_statements(b, stmt->body, at);
    if (stmt->kind == STMT_IF)
        return add_if(b, stmt, at);
    const uint32_t done = stmt->kind == STMT_SIMPLE    ? add_simple(b, stmt, at)
                          : stmt->kind == STMT_REQUEST ? add_statements(b, stmt->body, at)
                                                       : at;
    return stmt->time_out ? join(b, done, add_statements(b, stmt->otherwise, at)) : done;
}

static uint32_t add_statements(Builder *b, const Stmt *list, uint32_t at) {
    b->depth++;
    for (; list && take_step(b); list = list->next)
        at = add_statement(b, list, at);
    b->depth--;
    return at;
}

bool flow_graph_build(const Tree *tree, FlowGraph *graph) {
    Builder b = {.graph = graph,
                 .symbols = memory_allocate(tree->symbols.count, sizeof(SymbolState)),
                 .steps_left = FREE_STEPS + strlen(tree->text)};
    for (size_t i = 0; i < tree->routines.count && !b.has_failed; i++) {
        b.process = tree->routines.items[i];
        if (b.process->kind == SYMBOL_PROCESS)
            add_node(&b, add_routine(&b, b.process, add_node(&b, ABSENT, NODE_ENTRY, NULL)),
                     NODE_EXIT, NULL);
    }
    for (size_t i = 0; i < b.diversions.count && !b.has_failed; i++)
        add_edge(&b, add_node(&b, ABSENT, NODE_ENTRY, NULL),
                 b.symbols[b.diversions.items[i]->serial].node);
    free(b.symbols);
    free(b.diversions.items);
    return !b.has_failed;
}

void flow_graph_free(FlowGraph *graph) {
    free(graph->nodes.items);
    free(graph->edges.items);
}
