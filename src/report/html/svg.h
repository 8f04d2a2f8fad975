/* Charts as inline SVG. They take their colours from the page's style sheet. */
#ifndef SOL_REPORT_SVG_H
#define SOL_REPORT_SVG_H

#include "report/formats.h"

enum { SERIES_COLOURS = 8 };

/* Makes text safe within an element or a quoted attribute. */
void add_escaped(Buffer *out, const char *text);

/* A bar from 0 to 1, with a whisker if the summary has an interval. */
void svg_fraction(Buffer *out, Summary fraction);
/* `counts` has one number for each of the table's bins. */
void svg_histogram(Buffer *out, const TableResult *table, const double *counts);
/* The time before `warmup` is shaded. */
void svg_timeline(Buffer *out, const Timeline *timeline, int64_t end, int64_t warmup);

typedef struct {
    double x;
    Summary y;
    size_t series;
} SweepPoint;

/* Sorts the points. */
void svg_sweep(Buffer *out, const char *figure, const char *parameter, SweepPoint *points,
               size_t count);

#endif
