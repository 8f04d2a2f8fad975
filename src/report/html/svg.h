/* Charts as inline SVG. They take their colours from the page's style sheet. */
#ifndef SOL_REPORT_HTML_SVG_H
#define SOL_REPORT_HTML_SVG_H

#include "markup.h"
#include "report/dial.h"

/* So many lines have a colour, a dash and a marker of their own. */
enum { MOST_LINES = 8 };

/* plot.c */

typedef struct {
    double low, high;
    double step; /* between ticks */
    const char *title;
    bool is_per_cent;
    double minute; /* its length, if the axis is read off a clock; else 0 */
    Dial dial;     /* if it has one, that names its values */
    double phase;  /* the ticks lie so much before the multiples of `step` */
} Axis;

/* Exactly that range, if it is one. The ticks are at multiples of `grain`, unless that is 0. */
Axis axis_over(double low, double high, double grain, const char *title);
/* Widened to whole steps. */
Axis axis_around(double low, double high, const char *title);
/* In the notation of the axis, but never abridged. */
void add_on_axis(Buffer *out, const Axis *axis, double value);
/* From 0 to 100. */
double place_on(const Axis *axis, double value);

/* A plot is two pictures, one over the other, so that it can take any width while its lettering
 * keeps its size. `shapes` is stretched, and is 100 by 100; `marks` is placed in per cent. */
typedef struct {
    Axis x, y;
    Buffer shapes, marks;
} Plot;

double plot_x(const Plot *plot, double value);
double plot_y(const Plot *plot, double value);
Plot plot_begin(Axis x, Axis y);
/* From time 0 to `end`, if that is later. */
void plot_shade_warmup(Plot *plot, double end);
/* Frees it. `name` is its label for screen readers. */
void plot_write(Plot *plot, const char *name, Buffer *out);
/* A bar from 0, with a whisker if the summary has an interval. */
void write_bar(Buffer *out, const Axis *axis, Summary summary);

/* lines.c */

/* A line breaks where the mean is NaN. */
typedef struct {
    double x;
    Summary y;
} Point;

typedef ARRAY(Point) Line;

/* The line is by rising x. If it is too long to draw, each stretch of it becomes its lowest and
 * its highest point, with an interval that spans all of the stretch's. */
void thin_line(Line *line);
/* Adds a note if lines of this many points are drawn with fewer. */
void note_thinning(Buffer *out, size_t points);
/* An axis for their means and intervals. */
Axis axis_of_lines(const Line *lines, size_t count, const char *title, bool is_per_cent);
/* Frees the lines. */
void plot_lines(Plot *plot, Line *lines, size_t count);
/* The markers that plots and keys refer to; once in a page. */
void write_markers(Buffer *out);
/* The key of line 0 begins a legend. */
void write_line_key(Buffer *out, size_t line, const char *label);
/* Says so if not all of the `lines` are drawn. */
void end_legend(Buffer *out, size_t lines);
/* The i-th of at most MOST_LINES picks that are spread evenly over `count` things. */
size_t spread_pick(size_t i, size_t count);

#endif
