/* The map of the flow. */
#include <assert.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "animation.h"
#include "layout.h"

/* These go with the sizes of the lettering in animation.css. */
enum {
    NAME_LETTER_TENTHS = 79,
    COUNT_LETTER_TENTHS = 67,
    FIGURE_LETTER_TENTHS = 63,
    VERDICT_LETTER_TENTHS = 72,
    LONGEST_NAME = 24
};
enum { PADDING = 9, PILL_HEIGHT = 28, CARD_WIDTH = 156, CARD_TOP = 50, ROW_HEIGHT = 16 };
/* A wider map is much shrunk on any screen, so the reader may ask for its full size. */
enum { WIDE_MAP = 1300 };

/* The figures of the run for a node: of several elements, their means. */
typedef struct {
    double use;  /* the utilisation, or the mean length of a set */
    double wait; /* or the stay in a set */
    double capacity;
    int64_t longest; /* queue, or length of a set */
} Load;

typedef struct {
    double sum, weight;
} Mean;

typedef struct {
    const FlowNode *node; /* or NULL */
    size_t result;        /* its place among the facilities or stores of the run */
    double use;
} Bottleneck;

static void add_to_mean(Mean *mean, double value, double weight) {
    if (isnan(value))
        return;
    mean->sum += value * weight;
    mean->weight += weight;
}

static Load load_of(const Results *run, const FlowNode *node) {
    Mean use = {0};
    Mean wait = {0};
    Load load = {0};
    for (size_t i = node->first_result; i < node->first_result + node->result_count; i++) {
        int64_t longest;
        if (node->subject == SUBJECT_FACILITY) {
            assert(i < run->facilities.count);
            const FacilityResult *facility = &run->facilities.items[i];
            add_to_mean(&use, facility->utilization, 1);
            add_to_mean(&wait, facility->queue.mean_wait, (double)facility->seizes);
            load.capacity = node->folded > 0 ? node->folded : 1;
            longest = facility->queue.max_queue;
        } else if (node->subject == SUBJECT_STORE) {
            assert(i < run->stores.count);
            const StoreResult *store = &run->stores.items[i];
            add_to_mean(&use, store->utilization, fmax(1, (double)store->capacity));
            add_to_mean(&wait, store->queue.mean_wait, (double)store->enters);
            load.capacity += (double)store->capacity;
            longest = store->queue.max_queue;
        } else {
            assert(i < run->sets.count);
            const SetResult *set = &run->sets.items[i];
            add_to_mean(&use, set->mean, 1);
            add_to_mean(&wait, set->mean_stay, (double)set->entries);
            longest = set->max;
        }
        load.longest = longest > load.longest ? longest : load.longest;
    }
    load.use = use.weight > 0 ? use.sum / use.weight : NAN;
    load.wait = wait.weight > 0 ? wait.sum / wait.weight : NAN;
    return load;
}

static bool is_resource_node(const FlowNode *node) {
    return node->kind == NODE_ENTITY && node->subject != SUBJECT_SET;
}

/* The busiest resource among those that anyone had to queue for. The elements of a folded array
 * compete singly, since their mean would hide one that is overloaded. */
static Bottleneck find_bottleneck(const Results *run) {
    Bottleneck bottleneck = {0};
    for (size_t i = 0; i < run->recording->nodes.count; i++) {
        const FlowNode *node = &run->recording->nodes.items[i];
        for (size_t k = 0; is_resource_node(node) && k < node->result_count; k++) {
            const FlowNode element = {.subject = node->subject,
                                      .first_result = node->first_result + k,
                                      .result_count = 1};
            const Load load = load_of(run, &element);
            if (load.longest > 0 && load.wait != 0 && load.use > bottleneck.use)
                bottleneck = (Bottleneck){node, element.first_result, load.use};
        }
    }
    return bottleneck;
}

/* Gives its length in letters. */
static int add_verdict(Buffer *out, const Results *run, const Bottleneck *bottleneck) {
    const size_t start = out->length;
    buffer_add_text(out, "bottleneck");
    if (bottleneck->node->result_count == 1)
        return (int)(out->length - start);
    const char *name = bottleneck->node->subject == SUBJECT_FACILITY
                           ? run->facilities.items[bottleneck->result].name
                           : run->stores.items[bottleneck->result].name;
    const char *subscript = strrchr(name, '[');
    assert(subscript);
    buffer_add_text(out, ": ");
    add_fixed(out, 100 * bottleneck->use, 0);
    buffer_add_text(out, "% at ");
    const int letters = (int)(out->length - start);
    return letters + add_short_name(out, subscript, LONGEST_NAME);
}

/* Gives its length in letters. */
static int add_heading(Buffer *out, const FlowNode *node) {
    const int letters = add_short_name(out, node->name, LONGEST_NAME);
    return letters + (node->folded > 0 ? add_short_name(out, node->subscripts, LONGEST_NAME) : 0);
}

static void add_few_digits(Buffer *out, double value) {
    if (isnan(value))
        buffer_add_text(out, "–");
    else if (value >= 100 && value < 1e5)
        add_fixed(out, value, 0);
    else
        buffer_printf(out, "%.*g", value < 0.01 || value >= 1e5 ? 1 : value < 1 ? 2 : 3, value);
}

static void add_use(Buffer *out, const FlowNode *node, Load load) {
    if (!is_resource_node(node)) {
        buffer_add_text(out, "mean ");
        add_few_digits(out, load.use);
    } else if (!isnan(load.use)) {
        add_fixed(out, 100 * load.use, 0);
        buffer_add_text(out, "% busy");
    }
}

static void add_wait(Buffer *out, const FlowNode *node, Load load, TimeUnit unit) {
    static const char *const units[TIME_UNIT_COUNT] = {"",   " ns", " µs", " ms", " s", " min",
                                                       " h", " d",  " wk", " yr", ""};
    buffer_add_text(out, is_resource_node(node) ? "wait " : "stay ");
    add_few_digits(out, load.wait);
    buffer_add_text(out, isnan(load.wait) ? "" : units[unit]);
}

static int least_card_width(const Results *run, const FlowNode *node) {
    Buffer line = {0};
    add_use(&line, node, load_of(run, node));
    add_wait(&line, node, load_of(run, node), run->time_unit);
    const int width = (int)line.length * FIGURE_LETTER_TENTHS / 10 + 3 * PADDING;
    buffer_free(&line);
    return width > CARD_WIDTH ? width : CARD_WIDTH;
}

static Box box_for(const Results *run, const FlowNode *node, const Bottleneck *bottleneck) {
    Buffer text = {0};
    const int heading = add_heading(&text, node) * NAME_LETTER_TENTHS;
    const bool is_bottleneck = node == bottleneck->node;
    const int verdict =
        is_bottleneck ? add_verdict(&text, run, bottleneck) * VERDICT_LETTER_TENTHS : 0;
    buffer_free(&text);
    const int width = (heading > verdict ? heading : verdict) / 10 + 2 * PADDING;
    if (node->kind != NODE_ENTITY)
        return (Box){.width = width + PADDING / 2, .height = PILL_HEIGHT};
    const int rows = 1 + is_resource_node(node) + is_bottleneck;
    const int least = least_card_width(run, node);
    return (Box){.width = width > least ? width : least,
                 .height = CARD_TOP + rows * ROW_HEIGHT + 4};
}

static void write_figures(const Animation *animation, const FlowNode *node, int width) {
    Buffer *out = animation->out;
    const Load load = load_of(animation->page->run, node);
    const bool is_resource = is_resource_node(node);
    const int inside = width - 2 * PADDING;
    buffer_printf(out, "<text x=\"%d\" y=\"35\">", PADDING);
    add_use(out, node, load);
    buffer_printf(out, "</text><text class=\"y\" x=\"%d\" y=\"35\">", width - PADDING);
    add_wait(out, node, load, animation->page->run->time_unit);
    buffer_printf(out, "</text><path class=\"track\" d=\"M%d 41h%dv%dh-%dz\"/>", PADDING, inside,
                  is_resource ? 5 : 1, inside);
    if (is_resource && load.use > 0)
        buffer_printf(out, "<path class=\"use\" d=\"M%d 41h%dv5H%dz\"/>", PADDING,
                      (int)(fmin(load.use, 1) * inside), PADDING);
    /* The script writes the state of the moment over these rows. */
    const int y = CARD_TOP + ROW_HEIGHT - 4;
    if (is_resource)
        buffer_printf(out, "<text class=\"row\" x=\"%d\" y=\"%d\">capacity %.9g</text>", PADDING, y,
                      load.capacity);
    buffer_printf(out, "<text class=\"row\" x=\"%d\" y=\"%d\">%s %" PRId64 "</text>", PADDING,
                  y + is_resource * ROW_HEIGHT, is_resource ? "longest queue" : "most members",
                  load.longest);
}

static void write_node(const Animation *animation, size_t index, Box box,
                       const Bottleneck *bottleneck) {
    static const char *const kinds[NODE_END + 1] = {"process", "label", NULL, "end"};
    static const char *const subjects[SUBJECT_SET + 1] = {"facility", "store", NULL, "set"};
    const FlowNode *node = &animation->recording->nodes.items[index];
    const bool is_card = node->kind == NODE_ENTITY;
    const bool is_bottleneck = is_card && node == bottleneck->node;
    const char *kind = is_card ? subjects[node->subject] : kinds[node->kind];
    Buffer *out = animation->out;
    buffer_printf(out, "<g class=\"node %s%s", kind, is_bottleneck ? " bottleneck" : "");
    if (node->kind == NODE_START || node->kind == NODE_END)
        buffer_printf(out, " p%u", animation->colours[node->process]);
    buffer_printf(out, "\" data-node=\"%zu\" transform=\"translate(%d %d)\"", index, box.x, box.y);
    add_between(out, " data-name=\"", node->name, "\">");
    buffer_printf(out, "<title>%s ", node->kind == NODE_END ? "transactions" : kind);
    add_between(out, "", node->name, "</title>");
    buffer_printf(out, "<rect width=\"%d\" height=\"%d\" rx=\"%d\"/>", box.width, box.height,
                  is_card || node->kind == NODE_LABEL ? 5 : PILL_HEIGHT / 2);
    buffer_printf(out, "<text class=\"name\" x=\"%d\" y=\"%d\">", box.width / 2,
                  is_card ? 19 : box.height / 2 + 4);
    add_heading(out, node);
    buffer_add_text(out, "</text>");
    if (is_card)
        write_figures(animation, node, box.width);
    if (is_bottleneck) {
        buffer_printf(out, "<text class=\"verdict\" x=\"%d\" y=\"%d\">", box.width / 2,
                      box.height - 7);
        add_verdict(out, animation->page->run, bottleneck);
        buffer_add_text(out, "</text>");
    }
    buffer_add_text(out, "</g>\n");
}

static void spell_count(Buffer *out, const FlowArrow *arrow) {
    static const char *const words[PASSAGE_SUSPENDS + 1] = {"", " new", " gave up", " diverted",
                                                            " down"};
    out->length = 0;
    if (arrow->count > 0)
        buffer_printf(out, "%" PRId64 "%s", arrow->count, words[arrow->passage]);
}

static void write_arrows(const Animation *animation, const Link *links) {
    static const char *const passages[PASSAGE_SUSPENDS + 1] = {"", " created", " gave-up",
                                                               " diverted", " suspends"};
    const Recording *recording = animation->recording;
    Buffer *out = animation->out;
    Buffer label = {0};
    int64_t most = 1;
    for (size_t i = 0; i < recording->arrows.count; i++)
        most = recording->arrows.items[i].count > most ? recording->arrows.items[i].count : most;
    for (size_t i = 0; i < recording->arrows.count; i++) {
        const FlowArrow *arrow = &recording->arrows.items[i];
        const Link *link = &links[i];
        spell_count(&label, arrow);
        buffer_printf(out,
                      "<g class=\"arrow%s%s\"><path class=\"shaft\" stroke-width=\"%.1f\" "
                      "d=\"%.*s\"/><path d=\"%.*s\"/>",
                      passages[arrow->passage], arrow->count == 0 ? " unused" : "",
                      1.2 + 2 * (double)arrow->count / (double)most, (int)link->path.length,
                      link->path.bytes, (int)link->head.length, link->head.bytes);
        buffer_printf(out, "<text x=\"%d\" y=\"%d\">%s</text></g>\n", link->label_x, link->label_y,
                      buffer_text(&label));
    }
    buffer_free(&label);
}

static Diagram diagram_of(const Results *run, const Bottleneck *bottleneck) {
    const Recording *recording = run->recording;
    Diagram diagram = {.boxes = memory_allocate(recording->nodes.count, sizeof(Box)),
                       .links = memory_allocate(recording->arrows.count, sizeof(Link)),
                       .box_count = recording->nodes.count,
                       .link_count = recording->arrows.count};
    Buffer label = {0};
    for (size_t i = 0; i < diagram.box_count; i++)
        diagram.boxes[i] = box_for(run, &recording->nodes.items[i], bottleneck);
    for (size_t i = 0; i < diagram.link_count; i++) {
        const FlowArrow *arrow = &recording->arrows.items[i];
        spell_count(&label, arrow);
        diagram.links[i] = (Link){.from = arrow->from,
                                  .to = arrow->to,
                                  .label_width = (int)label.length * COUNT_LETTER_TENTHS / 10 + 6};
    }
    buffer_free(&label);
    lay_out_diagram(&diagram);
    return diagram;
}

void write_map(const Animation *animation) {
    const Recording *recording = animation->recording;
    Buffer *out = animation->out;
    if (recording->arrows.count == 0) {
        buffer_add_text(out, "<p>No transaction came to a resource, a set, a label or its end by "
                             "then, so there is no map.</p>\n");
        return;
    }
    const Results *run = animation->page->run;
    const Bottleneck bottleneck = find_bottleneck(run);
    const Diagram diagram = diagram_of(run, &bottleneck);
    buffer_printf(
        out,
        "<figure>%s<div class=\"scroller\" tabindex=\"0\"><svg id=\"map\" role=\"img\" "
        "aria-label=\"Map of the flow\" viewBox=\"0 0 %d %d\" style=\"--width:%dpx\">\n",
        diagram.width > WIDE_MAP
            ? "<label class=\"note\"><input id=\"enlarge\" type=\"checkbox\"> full size</label>"
            : "",
        diagram.width, diagram.height, diagram.width);
    write_arrows(animation, diagram.links);
    for (size_t i = 0; i < diagram.box_count; i++)
        if (diagram.boxes[i].is_linked)
            write_node(animation, i, diagram.boxes[i], &bottleneck);
    buffer_printf(out,
                  "</svg></div>\n<p class=\"note\">Transactions start at a coloured process, and "
                  "pass labels and the boxes of resources and sets. Arrows count those of this "
                  "stretch; a faint one was taken only earlier. The share busy and the mean wait "
                  "are those of the whole run%s.%s</p>"
                  "</figure>\n",
                  run->statistics_start > 0 ? ", after its warm-up or last reset" : "",
                  bottleneck.node ? " The bottleneck is the busiest resource that has had a queue."
                                  : "");
    for (size_t i = 0; i < diagram.link_count; i++) {
        buffer_free(&diagram.links[i].path);
        buffer_free(&diagram.links[i].head);
    }
    free(diagram.boxes);
    free(diagram.links);
}
