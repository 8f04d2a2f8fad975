/* Makes a graph with a node for each value and an edge wherever one goes into another, and spreads
 * the marks along it. That takes time in proportion to the program. */
#include <stdlib.h>

#include "dataflow.h"

enum { ALL_MARKS = UINT8_MAX };

typedef struct {
    Marks marks;
    uint32_t first_edge; /* or ABSENT */
} Node;

typedef struct {
    uint32_t to, next;
    Marks passes;
} Edge;

/* A declared variable is one node. A temporary serves many statements, so it gets a new node when
 * it is assigned after having been read. */
typedef struct {
    uint32_t node;
    bool is_temporary, was_read;
} Holder;

typedef struct {
    const Machine *vm;
    FlowRules rules;
    Holder *holders; /* by variable */
    ARRAY(Node) nodes;
    ARRAY(Edge) edges;
    ARRAY(uint32_t) changed; /* nodes whose marks have yet to be passed on */
} Graph;

static uint32_t new_node(Graph *graph) {
    ARRAY_PUSH(graph->nodes, ((Node){0, ABSENT}));
    return (uint32_t)graph->nodes.count - 1;
}

static void add_edge(Graph *graph, uint32_t from, uint32_t to, Marks passes) {
    if (passes == 0)
        return;
    ARRAY_PUSH(graph->edges, ((Edge){to, graph->nodes.items[from].first_edge, passes}));
    graph->nodes.items[from].first_edge = (uint32_t)graph->edges.count - 1;
}

static void add_marks(Graph *graph, uint32_t node, Marks marks) {
    if ((marks & ~graph->nodes.items[node].marks) == 0)
        return;
    graph->nodes.items[node].marks |= marks;
    ARRAY_PUSH(graph->changed, node);
}

static void start_holders(Graph *graph) {
    const Program *program = graph->vm->program;
    graph->holders = memory_allocate(program->variables.count, sizeof *graph->holders);
    for (size_t i = 0; i < program->variables.count; i++)
        graph->holders[i] =
            (Holder){new_node(graph), program->variables.items[i].name[0] == '\0', false};
    for (size_t i = 0; i < program->routines.count; i++)
        if (program->routines.items[i].result != ABSENT)
            graph->holders[program->routines.items[i].result].is_temporary = false;
}

static Marks marks_passed(const Graph *graph, Opcode opcode, int position) {
    switch (opcode) {
    case OP_STORE:
    case OP_SET_FIELD: return position == 0 ? ALL_MARKS : 0;
    case OP_MOVE:
    case OP_LOAD:
    case OP_GET_FIELD: return position == 1 ? ALL_MARKS : 0;
    case OP_PICK: return ALL_MARKS;
    default: return graph->rules.passes(opcode, position);
    }
}

/* Gives the node of the value read at this position, which for a list is all its items, or ABSENT.
 */
static uint32_t read_operand(Graph *graph, const Quad *quad, int position) {
    const Role role = opcode_info[quad->opcode].roles[position];
    const Operands operands = quad_operands(graph->vm->program, quad, position);
    if (!role_is_variable(role) || role_is_written(role) || operands.count == 0)
        return ABSENT;
    const uint32_t node =
        operands.count > 1 ? new_node(graph) : graph->holders[operands.items[0]].node;
    for (uint32_t i = 0; i < operands.count; i++) {
        Holder *holder = &graph->holders[operands.items[i]];
        holder->was_read = true;
        if (role == ROLE_ARGUMENTS) {
            const Operands wanted = argument_index_find(&graph->vm->arguments, quad->operands[1]);
            add_edge(graph, holder->node, graph->holders[wanted.items[i]].node, ALL_MARKS);
        }
        if (operands.count > 1)
            add_edge(graph, holder->node, node, ALL_MARKS);
    }
    return node;
}

static void add_quad(Graph *graph, const Quad *quad, uint32_t read[QUAD_OPERANDS]) {
    const Program *program = graph->vm->program;
    for (int position = 0; position < QUAD_OPERANDS; position++)
        read[position] = read_operand(graph, quad, position);
    if (variable_written_by(quad) == ABSENT)
        return;
    Holder *written = &graph->holders[variable_written_by(quad)];
    if (written->is_temporary && written->was_read)
        *written = (Holder){new_node(graph), true, false};
    add_marks(graph, written->node, graph->rules.gives(graph->rules.context, quad));
    for (int position = 0; position < QUAD_OPERANDS; position++)
        if (read[position] != ABSENT)
            add_edge(graph, read[position], written->node,
                     marks_passed(graph, quad->opcode, position));
    if (quad->opcode == OP_CALL)
        add_edge(graph, graph->holders[program->routines.items[quad->operands[1]].result].node,
                 written->node, ALL_MARKS);
}

static void spread_marks(Graph *graph) {
    while (graph->changed.count > 0) {
        const Node from = graph->nodes.items[graph->changed.items[--graph->changed.count]];
        for (uint32_t i = from.first_edge; i != ABSENT; i = graph->edges.items[i].next)
            add_marks(graph, graph->edges.items[i].to, from.marks & graph->edges.items[i].passes);
    }
}

OperandMarks *trace_values(const Machine *vm, FlowRules rules) {
    const Program *program = vm->program;
    Graph graph = {.vm = vm, .rules = rules};
    uint32_t(*read)[QUAD_OPERANDS] = memory_allocate(program->quads.count, sizeof *read);
    OperandMarks *marks = memory_allocate(program->quads.count, sizeof *marks);
    start_holders(&graph);
    for (size_t i = program->setup_count; i < program->quads.count; i++)
        add_quad(&graph, &program->quads.items[i], read[i]);
    spread_marks(&graph);
    for (size_t i = program->setup_count; i < program->quads.count; i++)
        for (int position = 0; position < QUAD_OPERANDS; position++)
            if (read[i][position] != ABSENT)
                marks[i].of[position] = graph.nodes.items[read[i][position]].marks;
    free(read);
    free(graph.holders);
    free(graph.nodes.items);
    free(graph.edges.items);
    free(graph.changed.items);
    return marks;
}
