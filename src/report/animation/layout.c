/* Sugiyama's method, for each connected part in turn. Boxes stand in the even columns. A link has a
 * vertex of its own in each column that it crosses, and the first of those holds its label. */
#include "layout.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

#include "sol/support/memory.h"

enum { MARGIN = 8, PART_GAP = 22, BOX_GAP = 16, LINE_GAP = 6, LEAST_GAP = 14, WIDEST_GAP = 56 };
enum { PORT_GAP = 10, HEAD_LENGTH = 8, HEAD_HALF_WIDTH = 4, LOOP_HEIGHT = 24, LOOP_INSET = 12 };
enum { ORDERING_SWEEPS = 12, PLACING_SWEEPS = 200 };
/* A label stands on its line, clear of what travels along that. */
enum { LABEL_HEIGHT = 16, LABEL_LIFT = 7, LEAST_BEND = 4 };
enum { LEFT, RIGHT };

typedef struct {
    Box *box;                /* or NULL */
    int width, above, below; /* from its middle */
    size_t column, row;
    double y, wish, weight;
} Vertex;

/* The piece of a link between two columns. */
typedef struct {
    size_t ends[2];
    int ports[2]; /* how far below the middles of those it meets them */
} Segment;

typedef struct {
    ARRAY(size_t) vertices, segments; /* from the top; those that leave to the right */
    int x, width;
} Column;

typedef struct {
    enum { UNSEEN, ON_PATH, DONE } search;
    size_t part, rank, vertex;
    int loops, loop_reach;
} BoxState;

typedef struct {
    bool is_reversed; /* it leads back to the left */
    size_t first_segment, segment_count;
} LinkState;

typedef struct {
    Diagram *diagram;
    BoxState *boxes;
    LinkState *links;
    ARRAY(size_t) finished; /* boxes, each after all that it leads to */
    /* Of the part in hand: */
    ARRAY(Vertex) vertices;
    ARRAY(Segment) segments;
    Column *columns;
    size_t column_count;
} Work;

static int greater(int a, int b) {
    return a > b ? a : b;
}

static size_t end_of(const Work *work, size_t link, int side) {
    const Link *ends = &work->diagram->links[link];
    return work->links[link].is_reversed == (side == LEFT) ? ends->to : ends->from;
}

static bool is_loop(const Link *link) {
    return link->from == link->to;
}

static void break_cycles(Work *work, size_t box) {
    work->boxes[box].search = ON_PATH;
    for (size_t i = 0; i < work->diagram->link_count; i++) {
        const Link *link = &work->diagram->links[i];
        if (link->from != box)
            continue;
        work->links[i].is_reversed = work->boxes[link->to].search == ON_PATH;
        if (work->boxes[link->to].search == UNSEEN)
            break_cycles(work, link->to);
    }
    work->boxes[box].search = DONE;
    ARRAY_PUSH(work->finished, box);
}

/* Each as far left as it can be; then those with more links ahead than behind move up to them. */
static void rank_boxes(Work *work) {
    const Diagram *diagram = work->diagram;
    for (size_t k = work->finished.count; k-- > 0;)
        for (size_t i = 0; i < diagram->link_count; i++) {
            const size_t box = work->finished.items[k];
            BoxState *next = &work->boxes[end_of(work, i, RIGHT)];
            if (!is_loop(&diagram->links[i]) && end_of(work, i, LEFT) == box &&
                next->rank <= work->boxes[box].rank)
                next->rank = work->boxes[box].rank + 1;
        }
    for (size_t k = 0; k < work->finished.count; k++) {
        const size_t box = work->finished.items[k];
        size_t nearest = SIZE_MAX;
        int pull = 0;
        for (size_t i = 0; i < diagram->link_count; i++) {
            const size_t next = end_of(work, i, RIGHT);
            pull += (end_of(work, i, LEFT) == box) - (next == box);
            if (end_of(work, i, LEFT) == box && next != box && work->boxes[next].rank < nearest)
                nearest = work->boxes[next].rank;
        }
        if (pull > 0)
            work->boxes[box].rank = nearest - 1;
    }
}

/* A part is named by its first box. */
static void find_parts(Work *work) {
    for (size_t box = 0; box < work->diagram->box_count; box++)
        work->boxes[box].part = box;
    for (size_t i = 0; i < work->diagram->link_count; i++) {
        const Link *link = &work->diagram->links[i];
        const size_t a = work->boxes[link->from].part;
        const size_t b = work->boxes[link->to].part;
        work->diagram->boxes[link->from].is_linked = work->diagram->boxes[link->to].is_linked =
            true;
        for (BoxState *box = work->boxes; box < work->boxes + work->diagram->box_count; box++)
            if (box->part == a || box->part == b)
                box->part = a < b ? a : b;
    }
}

/* Loops nest above their box. Gives how far this one reaches to either side of its middle. */
static int add_loop(BoxState *box, const Link *link) {
    box->loops++;
    return box->loop_reach = greater(box->loop_reach, link->label_width / 2) + LOOP_INSET;
}

static size_t add_vertex(Work *work, Vertex vertex) {
    assert(vertex.column < work->column_count);
    Column *column = &work->columns[vertex.column];
    vertex.row = column->vertices.count;
    column->width = greater(column->width, vertex.width);
    ARRAY_PUSH(column->vertices, work->vertices.count);
    ARRAY_PUSH(work->vertices, vertex);
    return work->vertices.count - 1;
}

static void add_box(Work *work, size_t index) {
    Box *box = &work->diagram->boxes[index];
    BoxState loops = {0};
    int ports[2] = {0, 0};
    for (size_t i = 0; i < work->diagram->link_count; i++)
        if (!is_loop(&work->diagram->links[i]))
            for (int side = LEFT; side <= RIGHT; side++)
                ports[side] += end_of(work, i, side) == index;
        else if (work->diagram->links[i].from == index)
            box->width =
                greater(box->width, 2 * (add_loop(&loops, &work->diagram->links[i]) + LOOP_INSET));
    box->height = greater(box->height, PORT_GAP * (greater(ports[LEFT], ports[RIGHT]) + 1));
    const int headroom = loops.loops > 0 ? loops.loops * LOOP_HEIGHT + LABEL_HEIGHT : 0;
    work->boxes[index].vertex = add_vertex(work, (Vertex){.box = box,
                                                          .width = box->width,
                                                          .above = box->height / 2 + headroom,
                                                          .below = box->height / 2,
                                                          .column = 2 * work->boxes[index].rank});
}

static void add_segments(Work *work, size_t link) {
    const BoxState *left = &work->boxes[end_of(work, link, LEFT)];
    const BoxState *right = &work->boxes[end_of(work, link, RIGHT)];
    assert(left->rank < right->rank);
    work->links[link].first_segment = work->segments.count;
    work->links[link].segment_count = 2 * (right->rank - left->rank);
    size_t last = left->vertex;
    for (size_t column = 2 * left->rank + 1; column <= 2 * right->rank; column++) {
        const bool has_label = last == left->vertex;
        const Vertex bend = {.width = has_label ? work->diagram->links[link].label_width : 0,
                             .above = has_label ? LABEL_HEIGHT : 2,
                             .below = 3,
                             .column = column};
        const size_t next = column == 2 * right->rank ? right->vertex : add_vertex(work, bend);
        ARRAY_PUSH(work->columns[column - 1].segments, work->segments.count);
        ARRAY_PUSH(work->segments, ((Segment){{last, next}, {0, 0}}));
        last = next;
    }
}

static Vertex *vertex_at(const Work *work, const Column *column, size_t row) {
    return &work->vertices.items[column->vertices.items[row]];
}

static Vertex *end_vertex(const Work *work, const Segment *segment, int side) {
    return &work->vertices.items[segment->ends[side]];
}

/* Sets each vertex's wish to the mean `y` of its neighbours on those sides, or to its own. */
static void find_wishes(Work *work, size_t index, bool looks_left, bool looks_right) {
    const Column *column = &work->columns[index];
    for (size_t row = 0; row < column->vertices.count; row++)
        vertex_at(work, column, row)->wish = vertex_at(work, column, row)->weight = 0;
    for (int side = LEFT; side <= RIGHT; side++) {
        if (side == LEFT ? !looks_left || index == 0 : !looks_right)
            continue;
        const Column *owner = side == LEFT ? column - 1 : column;
        for (size_t i = 0; i < owner->segments.count; i++) {
            const Segment *segment = &work->segments.items[owner->segments.items[i]];
            Vertex *own = end_vertex(work, segment, !side);
            const Vertex *other = end_vertex(work, segment, side);
            /* Long lines are to run straight, and bend near their boxes. */
            const double weight = own->box || other->box ? 1 : 16;
            own->wish += weight * (other->y + segment->ports[side] - segment->ports[!side]);
            own->weight += weight;
        }
    }
    for (size_t row = 0; row < column->vertices.count; row++) {
        Vertex *vertex = vertex_at(work, column, row);
        vertex->wish = vertex->weight > 0 ? vertex->wish / vertex->weight : vertex->y;
        vertex->weight = fmax(vertex->weight, 1);
    }
}

/* By insertion, since qsort orders equals differently from one library to the next. */
static void sort_by_wish(Work *work, Column *column) {
    size_t *items = column->vertices.items;
    for (size_t row = 1; row < column->vertices.count; row++)
        for (size_t k = row;
             k > 0 && vertex_at(work, column, k)->wish < vertex_at(work, column, k - 1)->wish;
             k--) {
            const size_t lower = items[k];
            items[k] = items[k - 1];
            items[k - 1] = lower;
        }
    for (size_t row = 0; row < column->vertices.count; row++)
        vertex_at(work, column, row)->y = (double)row;
}

static size_t count_crossings(const Work *work) {
    size_t crossings = 0;
    for (const Column *column = work->columns; column < work->columns + work->column_count;
         column++)
        for (size_t i = 0; i < column->segments.count; i++)
            for (size_t k = 0; k < i; k++) {
                const Segment *a = &work->segments.items[column->segments.items[i]];
                const Segment *b = &work->segments.items[column->segments.items[k]];
                crossings += (end_vertex(work, a, LEFT)->y - end_vertex(work, b, LEFT)->y) *
                                 (end_vertex(work, a, RIGHT)->y - end_vertex(work, b, RIGHT)->y) <
                             0;
            }
    return crossings;
}

/* Here `y` is the row being tried, and `row` that of the best order so far. */
static void order_columns(Work *work) {
    Vertex *const end = work->vertices.items + work->vertices.count;
    for (Vertex *vertex = work->vertices.items; vertex < end; vertex++)
        vertex->y = (double)vertex->row;
    size_t fewest = count_crossings(work);
    for (int sweep = 0; sweep < ORDERING_SWEEPS && fewest > 0; sweep++) {
        const bool is_forward = sweep % 2 == 0;
        for (size_t i = 0; i < work->column_count; i++) {
            const size_t column = is_forward ? i : work->column_count - 1 - i;
            find_wishes(work, column, is_forward, !is_forward);
            sort_by_wish(work, &work->columns[column]);
        }
        const size_t crossings = count_crossings(work);
        for (Vertex *vertex = work->vertices.items; crossings < fewest && vertex < end; vertex++)
            vertex->row = (size_t)vertex->y;
        fewest = crossings < fewest ? crossings : fewest;
    }
    for (Vertex *vertex = work->vertices.items; vertex < end; vertex++)
        work->columns[vertex->column].vertices.items[vertex->row] =
            (size_t)(vertex - work->vertices.items);
}

static void spread_ports(Work *work) {
    for (const Column *column = work->columns; column < work->columns + work->column_count;
         column++)
        for (size_t i = 0; i < column->segments.count; i++)
            for (size_t k = 0; k < column->segments.count; k++)
                for (int side = LEFT; side <= RIGHT && k != i; side++) {
                    Segment *own = &work->segments.items[column->segments.items[i]];
                    const Segment *other = &work->segments.items[column->segments.items[k]];
                    const bool is_lower =
                        end_vertex(work, own, !side)->row > end_vertex(work, other, !side)->row;
                    if (own->ends[side] == other->ends[side])
                        own->ports[side] += is_lower ? PORT_GAP / 2 : -PORT_GAP / 2;
                }
}

/* The least squares of the distances from their wishes, with the order and the gaps kept: those
 * that would collide are pooled, and move as one. */
static void place_column(Work *work, const Column *column) {
    typedef struct {
        double sum, weight;
        size_t first;
    } Run;
    Run *runs = memory_allocate(column->vertices.count + 1, sizeof *runs);
    size_t count = 0;
    for (size_t row = 0; row < column->vertices.count; row++) {
        Vertex *vertex = vertex_at(work, column, row);
        const Vertex *upper = row > 0 ? vertex_at(work, column, row - 1) : NULL;
        vertex->y = !upper ? 0
                           : upper->y + upper->below + vertex->above +
                                 (upper->box || vertex->box ? BOX_GAP : LINE_GAP);
        Run run = {vertex->weight * (vertex->wish - vertex->y), vertex->weight, row};
        for (; count > 0 && runs[count - 1].sum / runs[count - 1].weight > run.sum / run.weight;
             count--)
            run = (Run){run.sum + runs[count - 1].sum, run.weight + runs[count - 1].weight,
                        runs[count - 1].first};
        runs[count++] = run;
    }
    for (size_t row = column->vertices.count; row-- > 0;) {
        count -= runs[count - 1].first > row;
        vertex_at(work, column, row)->y += runs[count - 1].sum / runs[count - 1].weight;
    }
    free(runs);
}

static int port_y(const Work *work, const Segment *segment, int side) {
    return (int)end_vertex(work, segment, side)->y + segment->ports[side];
}

/* Below what the diagram has so far. */
static void place_vertices(Work *work) {
    Diagram *diagram = work->diagram;
    Vertex *const end = work->vertices.items + work->vertices.count;
    for (int sweep = 0; sweep < PLACING_SWEEPS; sweep++)
        for (size_t i = 0; i < work->column_count; i++) {
            const size_t column = sweep % 2 == 0 ? i : work->column_count - 1 - i;
            find_wishes(work, column, true, sweep > 0);
            place_column(work, &work->columns[column]);
        }
    double top = INFINITY;
    for (const Vertex *vertex = work->vertices.items; vertex < end; vertex++)
        top = fmin(top, vertex->y - vertex->above);
    const int start = diagram->height > 0 ? diagram->height - MARGIN + PART_GAP : MARGIN;
    for (Vertex *vertex = work->vertices.items; vertex < end; vertex++) {
        vertex->y = floor(vertex->y - top + 0.5) + start;
        diagram->height = greater(diagram->height, (int)vertex->y + vertex->below + MARGIN);
    }
    for (size_t i = 0; i < work->segments.count; i++) {
        const Segment *segment = &work->segments.items[i];
        const int climb = port_y(work, segment, RIGHT) - port_y(work, segment, LEFT);
        if (!end_vertex(work, segment, RIGHT)->box && abs(climb) < LEAST_BEND)
            end_vertex(work, segment, RIGHT)->y -= climb;
    }
    int x = MARGIN;
    for (Column *column = work->columns; column < work->columns + work->column_count; column++) {
        int climb = 0;
        for (size_t i = 0; i < column->segments.count; i++) {
            const Segment *segment = &work->segments.items[column->segments.items[i]];
            climb = greater(climb, abs(port_y(work, segment, LEFT) - port_y(work, segment, RIGHT)));
        }
        column->x = x;
        diagram->width = greater(diagram->width, x + column->width + MARGIN);
        x += column->width +
             (LEAST_GAP + climb / 2 < WIDEST_GAP ? LEAST_GAP + climb / 2 : WIDEST_GAP);
    }
    for (const Vertex *vertex = work->vertices.items; vertex < end; vertex++)
        if (vertex->box) {
            const Column *column = &work->columns[vertex->column];
            vertex->box->x = column->x + (column->width - vertex->width) / 2;
            vertex->box->y = (int)vertex->y - vertex->below;
        }
}

static void route_loop(Work *work, Link *link) {
    const Box *box = &work->diagram->boxes[link->from];
    const int reach = add_loop(&work->boxes[link->from], link);
    link->label_x = box->x + box->width / 2;
    const int top = box->y - work->boxes[link->from].loops * LOOP_HEIGHT;
    link->label_y = top - LABEL_LIFT;
    buffer_printf(&link->path, "M%d %dV%dq0-6-6-6H%dq-6 0-6 6V%d", link->label_x + reach, box->y,
                  top + 6, link->label_x - reach + 6, box->y - HEAD_LENGTH);
    buffer_printf(&link->head, "M%d %dl%d %dh%dz", link->label_x - reach, box->y, -HEAD_HALF_WIDTH,
                  -HEAD_LENGTH, 2 * HEAD_HALF_WIDTH);
}

/* Where a curve meets the column at one end of the segment. It is level within a column. */
static int curve_x(const Work *work, const Segment *segment, int side) {
    const Column *column = &work->columns[end_vertex(work, segment, side)->column];
    return column->x + (side == LEFT ? column->width : 0);
}

static void route_link(Work *work, Link *link, LinkState state) {
    const Segment *first = &work->segments.items[state.first_segment];
    const int near = state.is_reversed ? RIGHT : LEFT;
    const int way = state.is_reversed ? -1 : 1;
    const Box *from = &work->diagram->boxes[link->from];
    const Box *to = &work->diagram->boxes[link->to];
    const int tip = to->x + (state.is_reversed ? to->width : 0);
    const int neck = tip - way * HEAD_LENGTH;
    int y = 0;
    for (size_t i = 0; i < state.segment_count; i++) {
        const Segment *segment = first + (state.is_reversed ? state.segment_count - 1 - i : i);
        const int start = curve_x(work, segment, near);
        int stop = curve_x(work, segment, !near);
        stop = way * stop > way * neck ? neck : stop;
        const int level = port_y(work, segment, near);
        y = port_y(work, segment, !near);
        if (i == 0)
            buffer_printf(&link->path, "M%d %d", from->x + (state.is_reversed ? 0 : from->width),
                          level);
        if (y != level)
            buffer_printf(&link->path, "H%dC%d %d %d %d %d %d", start, (start + stop) / 2, level,
                          (start + stop) / 2, y, stop, y);
    }
    buffer_printf(&link->path, "H%d", neck);
    buffer_printf(&link->head, "M%d %dl%d %dv%dz", tip, y, neck - tip, -HEAD_HALF_WIDTH,
                  2 * HEAD_HALF_WIDTH);
    const Vertex *label = end_vertex(work, first, RIGHT);
    link->label_x = work->columns[label->column].x + work->columns[label->column].width / 2;
    link->label_y = (int)label->y - LABEL_LIFT;
}

static void lay_out_part(Work *work, size_t part) {
    Diagram *diagram = work->diagram;
    size_t least = SIZE_MAX;
    for (size_t box = 0; box < diagram->box_count; box++)
        if (work->boxes[box].part == part && work->boxes[box].rank < least)
            least = work->boxes[box].rank;
    work->vertices.count = work->segments.count = work->column_count = 0;
    for (BoxState *box = work->boxes; box < work->boxes + diagram->box_count; box++)
        if (box->part == part && 2 * (box->rank -= least) >= work->column_count)
            work->column_count = 2 * box->rank + 1;
    work->columns = memory_allocate(work->column_count, sizeof *work->columns);
    for (size_t box = 0; box < diagram->box_count; box++)
        if (work->boxes[box].part == part)
            add_box(work, box);
    for (size_t i = 0; i < diagram->link_count; i++)
        if (work->boxes[diagram->links[i].from].part == part && !is_loop(&diagram->links[i]))
            add_segments(work, i);
    order_columns(work);
    spread_ports(work);
    place_vertices(work);
    for (size_t i = 0; i < diagram->link_count; i++) {
        if (work->boxes[diagram->links[i].from].part != part)
            continue;
        if (is_loop(&diagram->links[i]))
            route_loop(work, &diagram->links[i]);
        else
            route_link(work, &diagram->links[i], work->links[i]);
    }
    for (size_t i = 0; i < work->column_count; i++) {
        free(work->columns[i].vertices.items);
        free(work->columns[i].segments.items);
    }
    free(work->columns);
}

void lay_out_diagram(Diagram *diagram) {
    Work work = {.diagram = diagram,
                 .boxes = memory_allocate(diagram->box_count + 1, sizeof(BoxState)),
                 .links = memory_allocate(diagram->link_count + 1, sizeof(LinkState))};
    for (size_t box = 0; box < diagram->box_count; box++)
        if (work.boxes[box].search == UNSEEN)
            break_cycles(&work, box);
    rank_boxes(&work);
    find_parts(&work);
    for (size_t box = 0; box < diagram->box_count; box++)
        if (work.boxes[box].part == box && diagram->boxes[box].is_linked)
            lay_out_part(&work, box);
    free(work.boxes);
    free(work.links);
    free(work.finished.items);
    free(work.vertices.items);
    free(work.segments.items);
}
