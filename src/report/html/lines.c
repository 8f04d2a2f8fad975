/* Means joined by lines, with their intervals. */
#include <math.h>
#include <stdlib.h>

#include "svg.h"

/* Up to MOST_MARKED points have a marker and a whisker each; more lie in a band. */
enum { MOST_POINTS = 240, MOST_MARKED = 32 };

static void thin_stretch(const Point *first, const Point *end, Line *thinned) {
    const Point *lowest = first;
    const Point *highest = first;
    double low = NAN;
    double high = NAN;
    for (const Point *point = first; point < end; point++) {
        lowest = point->y.mean < lowest->y.mean || isnan(lowest->y.mean) ? point : lowest;
        highest = point->y.mean > highest->y.mean || isnan(highest->y.mean) ? point : highest;
        low = fmin(low, point->y.low);
        high = fmax(high, point->y.high);
    }
    const Point *pair[] = {lowest < highest ? lowest : highest,
                           lowest < highest ? highest : lowest};
    for (size_t i = 0; i < COUNT_OF(pair); i++)
        ARRAY_PUSH(*thinned,
                   ((Point){pair[i]->x, {.mean = pair[i]->y.mean, .low = low, .high = high}}));
}

static size_t stretch_of(size_t points) {
    return (2 * points + MOST_POINTS - 1) / MOST_POINTS;
}

void thin_line(Line *line) {
    if (line->count <= MOST_POINTS)
        return;
    const size_t stretch = stretch_of(line->count);
    Line thinned = {0};
    for (size_t i = 0; i < line->count; i += stretch)
        thin_stretch(line->items + i, line->items + at_most(i + stretch, line->count), &thinned);
    free(line->items);
    *line = thinned;
}

void note_thinning(Buffer *out, size_t points) {
    if (points > MOST_POINTS)
        buffer_printf(out,
                      "<p>A line has %zu points, so of every %zu only the lowest and the highest "
                      "are drawn, in a band that spans the intervals of all.</p>\n",
                      points, stretch_of(points));
}

Axis axis_of_lines(const Line *lines, size_t count, const char *title, bool is_per_cent) {
    double least_mean = INFINITY;
    double low = INFINITY;
    double high = -INFINITY;
    for (const Line *line = lines; line < lines + count; line++)
        for (size_t i = 0; i < line->count; i++) {
            const Summary y = line->items[i].y;
            least_mean = fmin(least_mean, y.mean);
            low = fmin(low, fmin(y.mean, y.low));
            high = fmax(high, fmax(y.mean, y.high));
        }
    if (low > high)
        low = high = 0;
    /* From 0, unless that would flatten what there is to see. */
    if (least_mean >= 0 && (low < high / 2 || low == high))
        low = 0;
    Axis axis = axis_around(low, is_per_cent ? fmin(high, 100) : high, title);
    axis.is_per_cent = is_per_cent;
    return axis;
}

static void add_vertex(Plot *plot, bool is_first, double x, double y) {
    buffer_printf(&plot->shapes, "%c%.1f %.1f", is_first ? 'M' : ' ', plot_x(plot, x),
                  plot_y(plot, y));
}

static void draw_band(Plot *plot, const Point *points, size_t count) {
    buffer_add_text(&plot->shapes, "<path class=\"band\" d=\"");
    for (size_t i = 0; i < 2 * count; i++) {
        const Point *point = &points[i < count ? i : 2 * count - 1 - i];
        const double edge = i < count ? point->y.high : point->y.low;
        add_vertex(plot, i == 0, point->x, isnan(edge) ? point->y.mean : edge);
    }
    buffer_add_text(&plot->shapes, "\"/>");
}

static void draw_point(Plot *plot, const Point *point, size_t line) {
    const double x = plot_x(plot, point->x);
    buffer_printf(&plot->marks, "<use href=\"#m%zu\" x=\"%.1f%%\" y=\"%.1f%%\"/>", line, x,
                  plot_y(plot, point->y.mean));
    if (point->y.high > point->y.low)
        buffer_printf(&plot->shapes,
                      "<path class=\"interval\" d=\"M%.1f %.1fm-1 0h2h-1V%.1fm-1 0h2\"/>", x,
                      plot_y(plot, point->y.low), plot_y(plot, point->y.high));
}

/* All of the points are defined. */
static void draw_unbroken(Plot *plot, const Point *points, size_t count, size_t line,
                          bool is_marked) {
    bool has_interval = false;
    for (size_t i = 0; i < count; i++) {
        has_interval |= points[i].y.high > points[i].y.low;
        if (is_marked || count == 1)
            draw_point(plot, &points[i], line);
    }
    if (count < 2)
        return;
    if (has_interval && !is_marked)
        draw_band(plot, points, count);
    buffer_add_text(&plot->shapes, "<path class=\"line\" d=\"");
    for (size_t i = 0; i < count; i++)
        add_vertex(plot, i == 0, points[i].x, points[i].y.mean);
    buffer_add_text(&plot->shapes, "\"/>");
}

void plot_lines(Plot *plot, Line *lines, size_t count) {
    bool is_empty = true;
    for (size_t i = 0; i < count; i++) {
        const Line line = lines[i];
        buffer_printf(&plot->shapes, "<g class=\"s%zu\">", i);
        buffer_printf(&plot->marks, "<g class=\"s%zu\">", i);
        for (size_t first = 0, end = 0; first < line.count; first = ++end) {
            while (end < line.count && !isnan(line.items[end].y.mean))
                end++;
            is_empty &= end == first;
            draw_unbroken(plot, line.items + first, end - first, i, line.count <= MOST_MARKED);
        }
        buffer_add_text(&plot->shapes, "</g>");
        buffer_add_text(&plot->marks, "</g>");
        free(line.items);
    }
    if (is_empty)
        buffer_add_text(&plot->marks, "<text class=\"value\" x=\"50%\" y=\"50%\">undefined</text>");
}

void write_markers(Buffer *out) {
    static const char *const outlines[MOST_LINES / 2] = {
        "M-3.5 0a3.5 3.5 0 0 0 7 0a3.5 3.5 0 0 0-7 0", "M-3-3h6v6h-6z", "M0-4l4 7h-8z",
        "M0-4l4 4-4 4-4-4z"};
    buffer_add_text(out, "<svg class=\"markers\" aria-hidden=\"true\"><defs>");
    for (size_t i = 0; i < MOST_LINES; i++)
        buffer_printf(out, "<path id=\"m%zu\"%s d=\"%s\"/>", i,
                      i < COUNT_OF(outlines) ? "" : " class=\"hollow\"",
                      outlines[i % COUNT_OF(outlines)]);
    buffer_add_text(out, "</defs></svg>\n");
}

void write_line_key(Buffer *out, size_t line, const char *label) {
    buffer_add_text(out, line == 0 ? "<p class=\"legend\">" : "");
    buffer_printf(out,
                  "<span><svg class=\"s%zu\" aria-hidden=\"true\"><path class=\"line\" "
                  "d=\"M0 6H44\"/><use href=\"#m%zu\" x=\"22\" y=\"6\"/></svg>",
                  line, line);
    add_between(out, "<bdi>", label, "</bdi></span>");
}

void end_legend(Buffer *out, size_t lines) {
    if (lines > MOST_LINES)
        buffer_printf(out, "<span>%d of %zu lines are drawn.</span>", MOST_LINES, lines);
    buffer_add_text(out, "</p>\n");
}

size_t spread_pick(size_t i, size_t count) {
    return count <= MOST_LINES ? i : i * (count - 1) / (MOST_LINES - 1);
}
