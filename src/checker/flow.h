/* The paths of every process, with the procedures that it calls spliced in, as a graph. */
#ifndef SOL_CHECKER_FLOW_H
#define SOL_CHECKER_FLOW_H

#include "checker.h"

typedef enum {
    NODE_JOIN,
    NODE_ENTRY, /* a transaction starts here, or is diverted here from anywhere */
    NODE_EXIT,  /* it is cancelled: by `stmt`, or at the end of its process if that is NULL */
    NODE_ENTER, /* `stmt` has been granted */
    NODE_LEAVE  /* the uses of a store come last */
} NodeKind;

typedef enum { FORWARD, BACKWARD } Direction;

typedef struct {
    NodeKind kind;
    uint32_t first_edge[2]; /* by Direction */
    const Stmt *stmt;
    const Symbol *process;
} Node;

typedef struct {
    uint32_t node[2]; /* where it leads in each Direction */
    uint32_t next[2];
} Edge;

/* Lists of edges end with ABSENT. */
typedef struct {
    ARRAY(Node) nodes;
    ARRAY(Edge) edges;
} FlowGraph;

/* Fills a zeroed graph. False if splicing would make it much larger than the source, or if a
 * procedure that uses a store calls itself. Free it either way. */
bool flow_graph_build(const Tree *tree, FlowGraph *graph);
void flow_graph_free(FlowGraph *graph);

#endif
