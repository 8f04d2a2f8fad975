/* Axes, and the frame of a chart. */
#include <math.h>

#include "sol/support/checked.h"
#include "svg.h"

enum { MOST_TICKS = 12 };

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

Axis axis_over(double low, double high, double grain, const char *title) {
    low = fmin(fmax(low, -1e300), 1e300);
    high = fmin(fmax(high, -1e300), 1e300);
    if (!(high - low > 1e-9 * (fabs(low) + fabs(high)) && high - low > 1e-290)) {
        low = low < -1e-290 ? 2 * low : 0;
        high = high > 1e-290 ? 2 * high : low < 0 ? 0 : 1;
    }
    const double step =
        grain > 0 ? grain * fmax(1, round_step((high - low) / grain)) : round_step(high - low);
    return (Axis){.low = low, .high = high, .step = step, .title = title};
}

Axis axis_around(double low, double high, const char *title) {
    Axis axis = axis_over(low, high, 0, title);
    axis.low = floor(axis.low / axis.step + 1e-9) * axis.step;
    axis.high = ceil(axis.high / axis.step - 1e-9) * axis.step;
    return axis;
}

double place_on(const Axis *axis, double value) {
    const double fraction = (value - axis->low) / (axis->high - axis->low);
    return fraction > 1 ? 100 : fraction > 0 ? 100 * fraction : 0;
}

double plot_x(const Plot *plot, double value) {
    return place_on(&plot->x, value);
}

double plot_y(const Plot *plot, double value) {
    return 100 - place_on(&plot->y, value);
}

void add_on_axis(Buffer *out, const Axis *axis, double value) {
    if (axis->minute > 0) {
        const double minutes = floor(value / axis->minute + 0.5);
        buffer_printf(out, "%.0f:%02.0f", floor(minutes / 60), fmod(minutes, 60));
    } else {
        buffer_printf(out, "%.11g%s", value == 0 ? 0 : value, axis->is_per_cent ? "%" : "");
    }
}

/* A midnight shows its day, and any other tick its time. Ticks lie on whole seconds, which the
 * double may have missed by a little. */
static void add_dial_label(Buffer *out, double value, const Dial *dial) {
    enum { SECOND = 1000000 };
    int64_t ticks;
    if (!ticks_from_time(dial->unit, fmax(value, 0), &ticks))
        return;
    const int64_t time = dial_time_of_day(dial, ticks);
    const int64_t rounded = (time + SECOND / 2) / SECOND * SECOND;
    if (rounded % MICROSECONDS_A_DAY != 0)
        add_moment(out, rounded, false, ' ');
    else if (checked_add(ticks, (rounded - time) * ticks_per_microsecond(dial->unit), &ticks))
        add_on_dial(out, dial, ticks > 0 ? ticks : 0, false);
}

static void add_number_label(Buffer *out, double value, const Axis *axis) {
    static const char *const suffixes[] = {"", "k", "M", "G", "T"};
    const bool is_abridged = axis->minute == 0 && value != 0 && axis->step < 1e14;
    size_t thousands = 0;
    for (double step = axis->step; is_abridged && step >= (thousands == 0 ? 2e4 : 5e2);
         thousands++) {
        step /= 1000;
        value /= 1000;
    }
    add_on_axis(out, axis, value);
    buffer_add_text(out, suffixes[thousands]);
}

static void draw_ticks(Plot *plot, bool is_vertical) {
    const Axis *axis = is_vertical ? &plot->y : &plot->x;
    const double first = ceil((axis->low + axis->phase) / axis->step - 1e-9);
    for (int i = 0; i < MOST_TICKS; i++) {
        const double value = (first + i) * axis->step - axis->phase;
        if (!(value <= axis->high + axis->step * 1e-9))
            break;
        const double at = is_vertical ? plot_y(plot, value) : plot_x(plot, value);
        if (is_vertical) {
            buffer_printf(&plot->shapes, "<path class=\"rule\" d=\"M0 %.1fH100\"/>", at);
            buffer_printf(&plot->marks, "<text class=\"y\" x=\"-6\" y=\"%.1f%%\" dy=\"4\">", at);
        } else {
            buffer_printf(&plot->shapes, "<path class=\"axis\" d=\"M%.1f 100v2\"/>", at);
            buffer_printf(&plot->marks, "<text x=\"%.1f%%\" y=\"100%%\" dy=\"18\">", at);
        }
        if (axis->dial.kind != DIAL_NONE)
            add_dial_label(&plot->marks, value, &axis->dial);
        else
            add_number_label(&plot->marks, value, axis);
        buffer_add_text(&plot->marks, "</text>");
    }
}

Plot plot_begin(Axis x, Axis y) {
    Plot plot = {.x = x, .y = y};
    draw_ticks(&plot, true);
    draw_ticks(&plot, false);
    return plot;
}

void plot_shade_warmup(Plot *plot, double end) {
    if (end <= 0)
        return;
    buffer_printf(&plot->shapes, "<path class=\"warmup\" d=\"M0 0H%.1fV100H0\"/>",
                  plot_x(plot, end));
    buffer_add_text(&plot->marks, "<text class=\"start\" y=\"-7\">warm-up</text>");
}

void plot_write(Plot *plot, const char *name, Buffer *out) {
    add_between(out, "<div class=\"unit\">", plot->y.title, "</div>");
    add_between(out, "<div class=\"plot\" role=\"img\" aria-label=\"", name, "\">");
    buffer_printf(out,
                  "<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\">%s"
                  "<path class=\"axis\" d=\"M0 100H100\"/></svg><svg>%s</svg></div>",
                  buffer_text(&plot->shapes), buffer_text(&plot->marks));
    add_between(out, "<div class=\"unit x\">", plot->x.title, "</div>");
    buffer_free(&plot->shapes);
    buffer_free(&plot->marks);
}

void write_bar(Buffer *out, const Axis *axis, Summary summary) {
    const double zero = place_on(axis, 0);
    buffer_printf(out,
                  "<svg viewBox=\"0 0 100 10\" preserveAspectRatio=\"none\" aria-hidden=\"true\">"
                  "<path class=\"track\" d=\"M0 0H100V10H0\"/>");
    if (!isnan(summary.mean))
        buffer_printf(out, "<path class=\"bar\" d=\"M%.1f 0H%.1fV10H%.1f\"/>", zero,
                      place_on(axis, summary.mean), zero);
    if (summary.high > summary.low)
        buffer_printf(out, "<path class=\"whisker\" d=\"M%.1f 2v6m0-3H%.1fm0-3v6\"/>",
                      place_on(axis, summary.low), place_on(axis, summary.high));
    buffer_add_text(out, "</svg>");
}
