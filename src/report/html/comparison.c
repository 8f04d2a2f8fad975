/* Charts of a figure across the scenarios: lines against a swept parameter, or else bars. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "page.h"

enum { MOST_BARS = 20, MOST_LABELLED = 12 };
/* In per cent of a plot on a narrow screen. */
enum { LABEL_WIDTH = 17 };

Layout layout_of(const Experiment *experiment) {
    const size_t columns = count_last_sweep(experiment);
    return columns > 1 ? (Layout){experiment->scenarios.count / columns, columns} : (Layout){0, 0};
}

/* Where the lines find their scenarios. */
typedef struct {
    size_t lines, points; /* no lines where bars are drawn */
    size_t line_stride, point_stride;
    size_t parameter; /* along the axis, among the swept */
} Course;

static bool sweeps_members(const Experiment *experiment, size_t k) {
    const NamedValue *first = swept_value(experiment, experiment->scenarios.items, k);
    return first && first->member;
}

/* Of two sweeps, the longer runs along the axis. Members have no scale, so they never do. */
static Course course_of(const Experiment *experiment) {
    const Layout grid = layout_of(experiment);
    const size_t last = experiment->swept.count - 1;
    if (experiment->swept.count == 2 && !experiment->has_names && !sweeps_members(experiment, 0) &&
        (grid.rows >= grid.columns || (grid.rows > 1 && sweeps_members(experiment, last))))
        return (Course){grid.columns, grid.rows, 1, grid.columns, 0};
    if (sweeps_members(experiment, last))
        return (Course){0};
    return (Course){grid.rows, grid.columns, grid.columns, 1, last};
}

void add_row_label(const Experiment *experiment, size_t scenario, Buffer *out) {
    Scenario own = experiment->scenarios.items[scenario];
    Buffer last = {0};
    scenario_add_label(experiment, &own, 0, out);
    own.name = NULL;
    buffer_add_text(&last, ", ");
    scenario_add_label(experiment, &own, experiment->swept.count - 1, &last);
    if (out->length > last.length &&
        memcmp(out->bytes + out->length - last.length, last.bytes, last.length) == 0)
        out->length -= last.length;
    buffer_free(&last);
}

static void write_legend(const Page *page, Course course) {
    const Experiment *experiment = page->experiment;
    Buffer label = {0};
    for (size_t i = 0; i < at_most(course.lines, MOST_LINES); i++) {
        const size_t scenario = spread_pick(i, course.lines) * course.line_stride;
        label.length = 0;
        if (course.point_stride == 1)
            add_row_label(experiment, scenario, &label);
        else
            scenario_add_label(experiment, &experiment->scenarios.items[scenario], 1, &label);
        write_line_key(page->out, i, buffer_text(&label));
    }
    end_legend(page->out, course.lines);
    buffer_free(&label);
}

/* A scenario, and what it is sorted by. */
typedef struct {
    double key;
    size_t scenario;
} Keyed;

typedef ARRAY(Keyed) KeyedList;

static int compare_keyed(const void *first, const void *second) {
    const Keyed *a = first;
    const Keyed *b = second;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->scenario < b->scenario ? -1 : a->scenario > b->scenario;
}

static void sort_keyed(KeyedList list) {
    if (list.count > 1)
        qsort(list.items, list.count, sizeof *list.items, compare_keyed);
}

/* The scenarios of the first line, by the rising value of the parameter. */
static KeyedList stops_of(const Experiment *experiment, Course course) {
    KeyedList stops = {0};
    for (size_t i = 0; i < course.points; i++) {
        const size_t scenario = i * course.point_stride;
        const NamedValue *x =
            swept_value(experiment, &experiment->scenarios.items[scenario], course.parameter);
        if (x && isfinite(real_of(x->type, x->value)))
            ARRAY_PUSH(stops, ((Keyed){real_of(x->type, x->value), scenario}));
    }
    sort_keyed(stops);
    return stops;
}

static Axis axis_of_stops(KeyedList stops, const char *title) {
    bool is_whole = true;
    for (size_t i = 0; i < stops.count; i++)
        is_whole &= stops.items[i].key == floor(stops.items[i].key);
    const double left = stops.count > 0 ? stops.items[0].key : 0;
    const double right = stops.count > 0 ? stops.items[stops.count - 1].key : 0;
    const double margin = right / 12 - left / 12;
    return axis_over(left - margin, right + margin, is_whole ? 1 : 0, title);
}

/* Each mean stands over its point, unless it would run into the one before. */
static void label_points(Plot *plot, Line line) {
    double taken = -100;
    for (size_t i = 0; i < line.count; i++) {
        const Point *point = &line.items[i];
        const double x = plot_x(plot, point->x);
        if (!isfinite(point->y.mean) || x - taken < LABEL_WIDTH)
            continue;
        taken = x;
        buffer_printf(&plot->marks, "<text class=\"value\" x=\"%.1f%%\" y=\"%.1f%%\" dy=\"-9\">", x,
                      plot_y(plot, fmax(point->y.mean, point->y.high)));
        add_brief(&plot->marks, point->y);
        buffer_add_text(&plot->marks, plot->y.is_per_cent ? "%</text>" : "</text>");
    }
}

static void write_lines(const Page *page, Quantity quantity, Course course, KeyedList stops) {
    const size_t count = at_most(course.lines, MOST_LINES);
    Line lines[MOST_LINES] = {{0}};
    for (size_t i = 0; i < count; i++) {
        const size_t first = spread_pick(i, course.lines) * course.line_stride;
        for (size_t k = 0; k < stops.count; k++) {
            const Summary y =
                summarise_quantity(page, first + stops.items[k].scenario, quantity, summarise);
            ARRAY_PUSH(lines[i], ((Point){stops.items[k].key, y}));
        }
        thin_line(&lines[i]);
    }
    Plot plot = plot_begin(axis_of_stops(stops, page->experiment->swept.items[course.parameter]),
                           axis_of_lines(lines, count, quantity.unit, quantity.is_share));
    if (count == 1 && stops.count <= MOST_LABELLED)
        label_points(&plot, lines[0]);
    plot_lines(&plot, lines, count);
    end_card(page, quantity, &plot);
}

/* All scenarios in their order, or of too many those with the lowest and highest means. */
static KeyedList scenarios_with_bars(const Page *page, size_t entry) {
    const size_t count = page->experiment->scenarios.count;
    KeyedList list = {0};
    for (size_t i = 0; i < count; i++) {
        const double key = count > MOST_BARS ? mean_in_scenario(page, i, entry) : 0;
        if (!isnan(key))
            ARRAY_PUSH(list, ((Keyed){key, i}));
    }
    sort_keyed(list);
    if (list.count > MOST_BARS) {
        memmove(list.items + MOST_BARS / 2, list.items + list.count - MOST_BARS / 2,
                MOST_BARS / 2 * sizeof *list.items);
        list.count = MOST_BARS;
    }
    return list;
}

static void write_bars(const Page *page, Quantity quantity) {
    const Experiment *experiment = page->experiment;
    const KeyedList list = scenarios_with_bars(page, quantity.entry);
    Summary summaries[MOST_BARS];
    double low = 0;
    double high = 0;
    for (size_t i = 0; i < list.count; i++) {
        summaries[i] = summarise_quantity(page, list.items[i].scenario, quantity, summarise);
        low = summaries[i].mean < 0 ? fmin(low, fmin(summaries[i].mean, summaries[i].low)) : low;
        high = fmax(high, fmax(summaries[i].mean, summaries[i].high));
    }
    const Axis axis = axis_over(low, quantity.is_share ? 100 : high, 0, "");
    Buffer label = {0};
    buffer_printf(page->out, "<div class=\"unit\">%s</div><div class=\"bars\">\n", quantity.unit);
    for (size_t i = 0; i < list.count; i++) {
        label.length = 0;
        scenario_add_label(experiment, &experiment->scenarios.items[list.items[i].scenario], 0,
                           &label);
        write_bar_row(page, buffer_text(&label), &axis, summaries[i], quantity.is_share);
    }
    buffer_add_text(page->out, "</div></figure>\n");
    output_pause(page->output);
    buffer_free(&label);
    free(list.items);
}

void write_comparison_heading(const Page *page) {
    const Course course = course_of(page->experiment);
    if (course.lines > 0)
        add_between(page->out, "<h2>Against ", page->experiment->swept.items[course.parameter],
                    "</h2>\n");
    else
        buffer_add_text(page->out, "<h2>By scenario</h2>\n");
}

void write_comparisons(const Page *page, Quantities quantities, const char *size) {
    const Course course = course_of(page->experiment);
    const KeyedList stops = stops_of(page->experiment, course);
    if (course.lines > 1)
        write_legend(page, course);
    note_thinning(page->out, stops.count);
    if (course.lines == 0 && page->experiment->scenarios.count > MOST_BARS)
        buffer_printf(page->out, "<p>Each chart has the %d lowest and the %d highest.</p>\n",
                      MOST_BARS / 2, MOST_BARS / 2);
    buffer_printf(page->out, "<div class=\"charts %s\">\n", size);
    for (size_t i = 0; i < quantities.count; i++) {
        begin_card(page, quantities.items[i]);
        if (course.lines > 0)
            write_lines(page, quantities.items[i], course, stops);
        else
            write_bars(page, quantities.items[i]);
    }
    buffer_add_text(page->out, "</div>\n");
    free(stops.items);
}
