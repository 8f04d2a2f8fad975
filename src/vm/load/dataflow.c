/* Makes a graph with a node for each value and an edge wherever one goes into another, and spreads
 * the marks along it. That takes time in proportion to the program. */
#include <math.h>
#include <stdlib.h>

#include "dataflow.h"

enum { ALL_MARKS = UINT8_MAX };

typedef struct {
    Marks marks, given;
    bool is_holder;      /* rather than the result of a quad */
    uint32_t first_edge; /* or ABSENT */
    uint32_t support;    /* the edges that bring the mark in hand */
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
    Holder *holders;      /* by variable */
    uint32_t first_table; /* the node of the first entity */
    ARRAY(Node) nodes;
    ARRAY(Edge) edges;
    ARRAY(uint32_t) changed; /* nodes whose marks have yet to be passed on */
} Graph;

static uint32_t new_node(Graph *graph, bool is_holder) {
    ARRAY_PUSH(graph->nodes, ((Node){.is_holder = is_holder, .first_edge = ABSENT}));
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
    /* Room for the usual graph, since a search loads the program for each of many short runs. */
    graph->nodes.capacity = graph->edges.capacity = graph->changed.capacity =
        program->variables.count + program->entities.count + 2 * program->quads.count;
    graph->nodes.items = memory_resize(NULL, graph->nodes.capacity, sizeof(Node));
    graph->edges.items = memory_resize(NULL, graph->edges.capacity, sizeof(Edge));
    graph->changed.items = memory_resize(NULL, graph->changed.capacity, sizeof(uint32_t));
    graph->holders = memory_allocate(program->variables.count, sizeof *graph->holders);
    for (size_t i = 0; i < program->variables.count; i++)
        graph->holders[i] =
            (Holder){new_node(graph, true), program->variables.items[i].name[0] == '\0', false};
    for (size_t i = 0; i < program->routines.count; i++)
        if (program->routines.items[i].result != ABSENT)
            graph->holders[program->routines.items[i].result].is_temporary = false;
    graph->first_table = (uint32_t)graph->nodes.count;
    for (size_t i = 0; i < program->entities.count; i++)
        new_node(graph, true);
}

static bool is_whole_constant(const Graph *graph, uint32_t variable) {
    const Variable *declared = &graph->vm->program->variables.items[variable];
    return declared->storage == STORAGE_CONSTANT &&
           (declared->type != TYPE_REAL ||
            declared->constant.real == floor(declared->constant.real));
}

/* The table of whose entries the quad reads a mean, an extreme or the like; else ABSENT. */
static uint32_t table_read_by(const Graph *graph, const Quad *quad) {
    if (quad->opcode != OP_STATISTIC)
        return ABSENT;
    const Statistic *statistic = &graph->vm->program->statistics.items[quad->operands[1]];
    const FigureKey *key = &graph->vm->keys[quad->operands[1]];
    return statistic->subject == SUBJECT_TABLE && key->type == TYPE_REAL &&
                   key->measure != MEASURE_SHARE
               ? statistic->index
               : ABSENT;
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
    if (!role_is_variable(role) || role_is_written(role))
        return ABSENT;
    const Operands operands = quad_operands(graph->vm->program, quad, position);
    if (operands.count == 0)
        return ABSENT;
    const uint32_t node =
        operands.count > 1 ? new_node(graph, true) : graph->holders[operands.items[0]].node;
    for (uint32_t i = 0; i < operands.count; i++) {
        Holder *holder = &graph->holders[operands.items[i]];
        holder->was_read = true;
        if (is_whole_constant(graph, operands.items[i]))
            continue;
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
    if (quad->opcode == OP_TABULATE && !is_whole_constant(graph, quad->operands[2]))
        add_edge(graph, read[2], graph->first_table + quad->operands[0], ALL_MARKS);
    const uint32_t variable = variable_written_by(quad);
    if (variable == ABSENT)
        return;
    Holder *written = &graph->holders[variable];
    if (written->is_temporary && written->was_read)
        *written = (Holder){new_node(graph, true), true, false};
    const bool stores = quad->opcode == OP_STORE || quad->opcode == OP_SET_FIELD;
    if ((stores || quad->opcode == OP_MOVE) && is_whole_constant(graph, quad->operands[!stores]))
        return;
    const uint32_t result = new_node(graph, false);
    graph->nodes.items[result].given = graph->rules.gives(graph->rules.context, quad);
    add_marks(graph, result, graph->nodes.items[result].given);
    add_edge(graph, result, written->node, ALL_MARKS);
    for (int position = 0; position < QUAD_OPERANDS; position++)
        if (read[position] != ABSENT)
            add_edge(graph, read[position], result, marks_passed(graph, quad->opcode, position));
    if (quad->opcode == OP_CALL)
        add_edge(graph, graph->holders[program->routines.items[quad->operands[1]].result].node,
                 result, ALL_MARKS);
    if (table_read_by(graph, quad) != ABSENT)
        add_edge(graph, graph->first_table + table_read_by(graph, quad), result, ALL_MARKS);
}

static void spread_marks(Graph *graph) {
    while (graph->changed.count > 0) {
        const Node from = graph->nodes.items[graph->changed.items[--graph->changed.count]];
        for (uint32_t i = from.first_edge; i != ABSENT; i = graph->edges.items[i].next)
            add_marks(graph, graph->edges.items[i].to, from.marks & graph->edges.items[i].passes);
    }
}

static void remove_mark(Graph *graph, uint32_t node, Marks mark) {
    if (graph->nodes.items[node].marks & mark) {
        graph->nodes.items[node].marks &= (Marks)~mark;
        ARRAY_PUSH(graph->changed, node);
    }
}

/* Takes the mark from each holder that is also given a value without it, and then from all that had
 * it from there alone. */
static void require_unanimity(Graph *graph, Marks mark) {
    Node *nodes = graph->nodes.items;
    const Edge *edges = graph->edges.items;
    for (size_t from = 0; from < graph->nodes.count; from++)
        nodes[from].support = (nodes[from].given & mark) != 0;
    for (uint32_t from = 0; from < graph->nodes.count; from++) {
        for (uint32_t i = nodes[from].first_edge; i != ABSENT; i = edges[i].next)
            nodes[edges[i].to].support += (edges[i].passes & mark) != 0;
        if (!(nodes[from].marks & mark))
            ARRAY_PUSH(graph->changed, from);
    }
    while (graph->changed.count > 0) {
        const uint32_t from = graph->changed.items[--graph->changed.count];
        for (uint32_t i = nodes[from].first_edge; i != ABSENT; i = edges[i].next)
            if (edges[i].passes & mark &&
                (--nodes[edges[i].to].support == 0 || nodes[edges[i].to].is_holder))
                remove_mark(graph, edges[i].to, mark);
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
    for (unsigned mark = 1; mark <= rules.unanimous; mark *= 2)
        if (rules.unanimous & mark)
            require_unanimity(&graph, (Marks)mark);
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
