#include "svg.h"

#include <math.h>
#include <stdlib.h>

#include "report/grid.h"

enum {
    WIDTH = 360,
    HEIGHT = 200,
    LEFT = 46,
    RIGHT = 342,
    TOP = 10,
    BOTTOM = 162,
    MOST_TICKS = 12,
    MOST_BARS = 120
};

void add_escaped(Buffer *out, const char *text) {
    for (; *text != '\0'; text++)
        switch (*text) {
        case '&': buffer_add_text(out, "&amp;"); break;
        case '<': buffer_add_text(out, "&lt;"); break;
        case '>': buffer_add_text(out, "&gt;"); break;
        case '"': buffer_add_text(out, "&quot;"); break;
        case '\'': buffer_add_text(out, "&#39;"); break;
        default: buffer_add_char(out, *text); break;
        }
}

typedef struct {
    double low, high, step;
} Axis;

typedef struct {
    Buffer *out;
    Axis x, y;
} Plot;

/* 1, 2 or 5 times a power of ten, so that about five steps cover the range. */
static double round_step(double range) {
    double power = 1;
    while (power * 50 < range)
        power *= 10;
    while (power * 5 > range)
        power /= 10;
    return power * (range <= 5.5 * power    ? 1
                    : range <= 11 * power   ? 2
                    : range <= 27.5 * power ? 5
                                            : 10);
}

static Axis axis_over(double low, double high, bool is_rounded_out) {
    if (!(high - low > 1e-9 * (fabs(low) + fabs(high)) && high - low > 1e-300 &&
          high - low < 1e300)) {
        low = fabs(low) < 1e299 && low < 0 ? 2 * low : 0;
        high = fabs(high) < 1e299 && high > 1e-290 ? 2 * high : 1;
    }
    const double step = round_step(high - low);
    return is_rounded_out ? (Axis){floor(low / step) * step, ceil(high / step) * step, step}
                          : (Axis){low, high, step};
}

static double clamp_fraction(double fraction) {
    return fraction > 1 ? 1 : fraction > 0 ? fraction : 0;
}

static double x_at(const Plot *plot, double value) {
    return LEFT +
           (RIGHT - LEFT) * clamp_fraction((value - plot->x.low) / (plot->x.high - plot->x.low));
}

static double y_at(const Plot *plot, double value) {
    return BOTTOM -
           (BOTTOM - TOP) * clamp_fraction((value - plot->y.low) / (plot->y.high - plot->y.low));
}

static void add_tick_label(Buffer *out, double value, const Axis *axis) {
    static const char *const suffixes[] = {"", "k", "M", "G", "T"};
    size_t thousands = 0;
    double size = fmax(fabs(axis->low), fabs(axis->high));
    for (; size >= (thousands == 0 ? 1e4 : 1e3) && thousands + 1 < COUNT_OF(suffixes);
         thousands++) {
        size /= 1000;
        value /= 1000;
    }
    buffer_printf(out, "%.6g%s</text>", value == 0 ? 0 : value,
                  value == 0 ? "" : suffixes[thousands]);
}

static void draw_ticks(const Plot *plot, bool is_vertical) {
    const Axis *axis = is_vertical ? &plot->y : &plot->x;
    const double first = ceil(axis->low / axis->step - 1e-9);
    for (int i = 0; i < MOST_TICKS && (first + i) * axis->step <= axis->high + axis->step * 1e-9;
         i++) {
        const double value = (first + i) * axis->step;
        const double at = is_vertical ? y_at(plot, value) : x_at(plot, value);
        if (is_vertical)
            buffer_printf(
                plot->out,
                "<path class=\"rule\" d=\"M%d %.1fH%d\"/><text class=\"y\" x=\"%d\" y=\"%.1f\">",
                LEFT, at, RIGHT, LEFT - 6, at + 4);
        else
            buffer_printf(plot->out,
                          "<path class=\"axis\" d=\"M%.1f %dv4\"/><text x=\"%.1f\" y=\"%d\">", at,
                          BOTTOM, at, BOTTOM + 16);
        add_tick_label(plot->out, value, axis);
    }
}

static void begin_plot(const Plot *plot, const char *name, const char *x_title) {
    buffer_printf(plot->out, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"", WIDTH,
                  HEIGHT);
    add_escaped(plot->out, name);
    buffer_printf(plot->out, "\"><text x=\"%d\" y=\"%d\">", (LEFT + RIGHT) / 2, HEIGHT - 5);
    add_escaped(plot->out, x_title);
    buffer_add_text(plot->out, "</text>");
    draw_ticks(plot, true);
    draw_ticks(plot, false);
}

static void end_plot(const Plot *plot) {
    buffer_printf(plot->out, "<path class=\"axis\" d=\"M%d %dH%d\"/></svg>", LEFT, BOTTOM, RIGHT);
}

void svg_fraction(Buffer *out, Summary fraction) {
    buffer_printf(out,
                  "<svg height=\"14\" aria-hidden=\"true\"><rect class=\"track\" width=\"100%%\" "
                  "height=\"14\" rx=\"3\"/>"
                  "<rect class=\"bar\" width=\"%.2f%%\" height=\"14\" rx=\"3\"/>",
                  100 * clamp_fraction(fraction.mean));
    if (fraction.high > fraction.low)
        buffer_printf(out,
                      "<line class=\"whisker\" x1=\"%.2f%%\" x2=\"%.2f%%\" y1=\"7\" y2=\"7\"/>",
                      100 * clamp_fraction(fraction.low), 100 * clamp_fraction(fraction.high));
    buffer_add_text(out, "</svg>");
}

/* The edge below a bin, or for `bin_count` above the last. The open ends are one step wide. */
static double edge_of(const TableResult *table, size_t bin) {
    const double step = table->bin_count > 2 ? table->bins[1].upper - table->bins[0].upper : 1;
    if (bin == 0)
        return table->bins[0].upper - step;
    return bin == table->bin_count ? table->bins[bin - 2].upper + step : table->bins[bin - 1].upper;
}

static double sum_of(const double *counts, size_t first, size_t end) {
    double sum = 0;
    for (; first < end; first++)
        sum += counts[first];
    return sum;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

void svg_histogram(Buffer *out, const TableResult *table, const double *counts) {
    const double total = sum_of(counts, 0, table->bin_count);
    const double per_cent = total > 0 ? 100 / total : 0;
    const size_t joined = (table->bin_count + MOST_BARS - 1) / MOST_BARS;
    double tallest = 0;
    for (size_t bin = 0; bin < table->bin_count; bin += joined)
        tallest =
            fmax(tallest, per_cent * sum_of(counts, bin, smaller(bin + joined, table->bin_count)));
    const Plot plot = {out, axis_over(edge_of(table, 0), edge_of(table, table->bin_count), false),
                       axis_over(0, tallest, true)};
    begin_plot(&plot, table->name, "value");
    for (size_t bin = 0; bin < table->bin_count; bin += joined) {
        const size_t end = smaller(bin + joined, table->bin_count);
        const double share = per_cent * sum_of(counts, bin, end);
        const double left = x_at(&plot, edge_of(table, bin));
        const bool is_above = end == table->bin_count;
        if (!(share > 0))
            continue;
        buffer_printf(out,
                      "<rect class=\"bar%s\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" "
                      "height=\"%.1f\"><title>%s %.10g: %.2f%%</title></rect>",
                      is_above ? " open" : "", left + 0.4, y_at(&plot, share),
                      fmax(x_at(&plot, edge_of(table, end)) - left - 0.8, 0.5),
                      BOTTOM - y_at(&plot, share), is_above ? "above" : "up to",
                      edge_of(table, is_above ? bin : end), share);
    }
    end_plot(&plot);
}

void svg_timeline(Buffer *out, const Timeline *timeline, int64_t end, int64_t warmup) {
    double low = 0;
    double high = timeline->kind == TIMELINE_FACILITY_USE ? 1 : 0;
    for (size_t i = 0; i < timeline->count; i++) {
        low = fmin(low, timeline->means[i]);
        high = fmax(high, timeline->means[i]);
    }
    const Plot plot = {out, axis_over(0, (double)end, false), axis_over(low, high, true)};
    begin_plot(&plot, timeline->name, "time");
    buffer_printf(out, "<path class=\"area\" d=\"M%d %.1f", LEFT, y_at(&plot, 0));
    for (size_t i = 0; i < timeline->count; i++)
        buffer_printf(out, "V%.1fH%.1f", y_at(&plot, timeline->means[i]),
                      x_at(&plot, (double)(i + 1) * (double)timeline->span));
    buffer_printf(out, "V%.1f\"/>", y_at(&plot, 0));
    if (warmup > 0)
        buffer_printf(out,
                      "<rect class=\"warmup\" x=\"%d\" y=\"%d\" width=\"%.1f\" "
                      "height=\"%d\"><title>warm-up</title></rect>",
                      LEFT, TOP, x_at(&plot, (double)warmup) - LEFT, BOTTOM - TOP);
    end_plot(&plot);
}

static int compare_points(const void *first, const void *second) {
    const SweepPoint *a = first;
    const SweepPoint *b = second;
    if (a->series != b->series)
        return a->series < b->series ? -1 : 1;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    return a->y.mean < b->y.mean ? -1 : a->y.mean > b->y.mean;
}

static Plot plot_around(Buffer *out, const SweepPoint *points, size_t count) {
    double left = points[0].x;
    double right = left;
    double low = points[0].y.mean;
    double high = low;
    bool is_whole = true;
    for (const SweepPoint *point = points; point < points + count; point++) {
        left = fmin(left, point->x);
        right = fmax(right, point->x);
        low = fmin(low, fmin(point->y.mean, point->y.low));
        high = fmax(high, fmax(point->y.mean, point->y.high));
        is_whole &= point->x == floor(point->x);
    }
    const double margin = (right - left) / 16;
    /* From 0, unless that would flatten what there is to see. */
    Plot plot = {out, axis_over(left - margin, right + margin, false),
                 axis_over(low > 0 && low < high / 2 ? 0 : low, high, true)};
    if (is_whole && plot.x.step < 1)
        plot.x.step = 1;
    return plot;
}

void svg_sweep(Buffer *out, const char *figure, const char *parameter, SweepPoint *points,
               size_t count) {
    qsort(points, count, sizeof *points, compare_points);
    const Plot plot = plot_around(out, points, count);
    begin_plot(&plot, figure, parameter);
    for (const SweepPoint *point = points; point < points + count; point++) {
        const double x = x_at(&plot, point->x);
        const double y = y_at(&plot, point->y.mean);
        buffer_printf(out, "<g class=\"s%zu\">", point->series % SERIES_COLOURS);
        if (point > points && point[-1].series == point->series)
            buffer_printf(out, "<path class=\"line\" d=\"M%.1f %.1fL%.1f %.1f\"/>",
                          x_at(&plot, point[-1].x), y_at(&plot, point[-1].y.mean), x, y);
        if (point->y.high > point->y.low)
            buffer_printf(out, "<path class=\"interval\" d=\"M%.1f %.1fh10m-5 0V%.1fm-5 0h10\"/>",
                          x - 5, y_at(&plot, point->y.low), y_at(&plot, point->y.high));
        buffer_printf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\"><title>%.10g: ", x, y,
                      point->x);
        add_significant(out, point->y.mean);
        buffer_add_text(out, "</title></circle></g>");
    }
    end_plot(&plot);
}
