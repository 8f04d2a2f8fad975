/* Which charts the page shows, and their captions. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "page.h"
#include "sol/stats/figures.h"

enum { MOST_CHARTS = 60, MOST_BARS = 100 };

static void begin_figure(Buffer *out, const char *title) {
    buffer_add_text(out, "<figure><figcaption>");
    add_escaped(out, title);
    buffer_add_text(out, "<small>");
}

static void end_caption(Buffer *out) {
    buffer_add_text(out, "</small></figcaption>");
}

/* Opens a group of charts before its first one. */
static void begin_group(Buffer *out, size_t shown, const char *heading, const char *title,
                        const char *explanation, const char *style) {
    if (shown == 0)
        buffer_printf(out, "<%s>%s</%s>\n<p>%s</p>\n<div class=\"%s\">\n", heading, title, heading,
                      explanation, style);
}

static void end_group(Buffer *out, size_t shown, size_t left_out) {
    buffer_add_text(out, shown > 0 ? "</div>\n" : "");
    if (left_out > 0)
        buffer_printf(out, "<p>%zu more are not drawn.</p>\n", left_out);
}

static bool ends_with(const char *name, const char *ending) {
    return strlen(name) > strlen(ending) &&
           strcmp(name + strlen(name) - strlen(ending), ending) == 0;
}

static void write_utilisation(const Page *page, size_t scenario, const char *heading) {
    const Catalog *catalog = page->catalog;
    Buffer *out = page->out;
    Buffer item = {0};
    size_t count = 0;
    for (size_t entry = 0; entry < catalog->entries.count; entry++) {
        const char *name = catalog->entries.items[entry].name;
        const size_t position = catalog_position(catalog, scenario, entry);
        const bool is_resource =
            strncmp(name, "facilities.", 11) == 0 || strncmp(name, "stores.", 7) == 0;
        if (!is_resource || !ends_with(name, ".utilization") || position == NO_FIGURE ||
            ++count > MOST_BARS)
            continue;
        begin_group(out, count - 1, heading, "Utilisation",
                    "The share of time that a facility is busy, or of a store that is in use.",
                    "bars");
        const Summary summary = summarise(catalog, scenario, entry);
        item.length = 0;
        buffer_add(&item, strchr(name, '.') + 1,
                   (size_t)(strrchr(name, '.') - strchr(name, '.') - 1));
        buffer_add_text(out, "<span>");
        add_escaped(out, buffer_text(&item));
        buffer_add_text(out, "</span>");
        svg_fraction(out, summary);
        buffer_add_text(out, "<b>");
        add_fixed(out, 100 * summary.mean, 1);
        if (isfinite(summary.high)) {
            buffer_add_text(out, " ± ");
            add_fixed(out, 100 * (summary.high - summary.mean), 1);
        }
        buffer_add_text(out, "%</b>\n");
    }
    end_group(out, count, count > MOST_BARS ? count - MOST_BARS : 0);
    buffer_free(&item);
}

static double mean_of(const Page *page, const Scenario *scenario, size_t position) {
    const Type type = shape_figure(&page->experiment->table, scenario->shape, position)->type;
    if (page->run)
        return real_of(type, scenario->runs.items[0].figures[position]);
    Tally tally = {0};
    for (size_t i = 0; i < scenario->runs.count; i++)
        if (!isnan(figure_value(&scenario->runs.items[i], position, type)))
            tally_add(&tally, figure_value(&scenario->runs.items[i], position, type));
    return tally_mean(&tally);
}

/* The figures of one table, which stand together in a shape. */
typedef struct {
    const char *name;
    double count, mean;
    ARRAY(Bin) bins;
    ARRAY(double) counts;
} Histogram;

static Histogram take_histogram(const Page *page, const Scenario *scenario, size_t *position) {
    const FigureTable *table = &page->experiment->table;
    Histogram histogram = {
        .name = shape_figure(table, scenario->shape, *position)->item, .count = NAN, .mean = NAN};
    for (; *position < scenario->shape->count; ++*position) {
        const Figure *figure = shape_figure(table, scenario->shape, *position);
        if (figure->section != &sections[SECTION_TABLES] ||
            strcmp(figure->item, histogram.name) != 0)
            break;
        if (figure->kind == FIGURE_BIN) {
            ARRAY_PUSH(histogram.bins, ((Bin){figure->upper, 0}));
            ARRAY_PUSH(histogram.counts, mean_of(page, scenario, *position));
        } else if (strcmp(figure->key, "count") == 0) {
            histogram.count = mean_of(page, scenario, *position);
        } else if (strcmp(figure->key, "mean") == 0) {
            histogram.mean = mean_of(page, scenario, *position);
        }
    }
    return histogram;
}

static void write_histogram(const Page *page, const Histogram *histogram) {
    const TableResult table = {
        .name = histogram->name, .bins = histogram->bins.items, .bin_count = histogram->bins.count};
    begin_figure(page->out, table.name);
    add_significant(page->out, histogram->count);
    buffer_add_text(page->out, page->run ? " entries, mean " : " entries a run, mean ");
    add_significant(page->out, histogram->mean);
    end_caption(page->out);
    svg_histogram(page->out, &table, histogram->counts.items);
    buffer_add_text(page->out, "</figure>\n");
}

static void write_histograms(const Page *page, const Scenario *scenario, const char *heading) {
    size_t count = 0;
    for (size_t position = 0; scenario->shape && position < scenario->shape->count;) {
        if (shape_figure(&page->experiment->table, scenario->shape, position)->section !=
            &sections[SECTION_TABLES]) {
            position++;
            continue;
        }
        const Histogram histogram = take_histogram(page, scenario, &position);
        const size_t bins = histogram.bins.count;
        if (bins > 1 && isnan(histogram.bins.items[bins - 1].upper) && ++count <= MOST_CHARTS) {
            begin_group(page->out, count - 1, heading, "Tables",
                        page->run ? "Per cent of the entries in each row. A pale bar is all "
                                    "that lies above the last limit."
                                  : "Per cent of the entries of all replications. A pale bar is "
                                    "all that lies above the last limit.",
                        "charts");
            write_histogram(page, &histogram);
        }
        free(histogram.bins.items);
        free(histogram.counts.items);
    }
    end_group(page->out, count, count > MOST_CHARTS ? count - MOST_CHARTS : 0);
}

static bool is_flat_zero(const Timeline *timeline) {
    for (size_t i = 0; i < timeline->count; i++)
        if (timeline->means[i] != 0)
            return false;
    return true;
}

static void write_timelines(const Page *page, const Scenario *scenario, const char *heading) {
    static const char *const kinds[] = {"length of its queue", "share of time busy",
                                        "length of its queue", "units in use",
                                        "length of the set",   "value"};
    const RunRecord *run = scenario->runs.items;
    size_t shown = 0;
    for (size_t i = 0; i < scenario->timelines.count && scenario->runs.count > 0 && run->figures;
         i++) {
        const Timeline *timeline = &scenario->timelines.items[i];
        if (is_flat_zero(timeline))
            continue;
        begin_group(page->out, shown++, heading,
                    page->run ? "Over time" : "Over time, in replication 1",
                    "Means over equal spans. A warm-up is shaded, and should cover any climb at "
                    "the start. What stays at 0 is not drawn.",
                    "charts");
        begin_figure(page->out, timeline->name);
        buffer_add_text(page->out, kinds[timeline->kind]);
        end_caption(page->out);
        svg_timeline(page->out, timeline, run->time, run->statistics_start);
        buffer_add_text(page->out, "</figure>\n");
    }
    end_group(page->out, shown, scenario->timelines.omitted);
}

void write_scenario_charts(const Page *page, size_t scenario, const char *heading) {
    write_utilisation(page, scenario, heading);
    write_histograms(page, &page->experiment->scenarios.items[scenario], heading);
    write_timelines(page, &page->experiment->scenarios.items[scenario], heading);
}

/* The first parameter changes slowest, so each line has one scenario before it does. */
static size_t count_lines(const Experiment *experiment) {
    const NamedValue *first = swept_value(experiment, experiment->scenarios.items, 0);
    size_t lines = 1;
    for (; lines < experiment->scenarios.count; lines++) {
        const NamedValue *value = swept_value(experiment, &experiment->scenarios.items[lines], 0);
        if (!value || value->value.integer != first->value.integer)
            break;
    }
    return lines;
}

/* Gives 0 for a figure that is the same throughout. */
static size_t gather_points(const Page *page, size_t entry, size_t lines, SweepPoint *points) {
    size_t count = 0;
    bool varies = false;
    for (size_t i = 0; i < page->experiment->scenarios.count; i++) {
        const NamedValue *x =
            swept_value(page->experiment, &page->experiment->scenarios.items[i], 0);
        const Summary y = summarise(page->catalog, i, entry);
        if (!x || isnan(y.mean))
            continue;
        points[count++] = (SweepPoint){
            x->type == TYPE_REAL ? x->value.real : (double)x->value.integer, y, i % lines};
        varies |= y.mean != points[0].y.mean;
    }
    return varies ? count : 0;
}

/* Waits and utilisations are what a sweep is usually for, so they come first. */
static int interest_in(const char *name) {
    static const char *const endings[] = {".mean_wait",  ".mean_stay", ".utilization",
                                          ".mean_queue", ".mean",      ".timeouts"};
    int rank = 0;
    while (rank < (int)COUNT_OF(endings) && !ends_with(name, endings[rank]))
        rank++;
    return rank + (strchr(name, '.') ? 0 : 1);
}

enum { LEAST_INTEREST = 7 };

static void write_legend(const Page *page, size_t lines) {
    Buffer label = {0};
    buffer_add_text(page->out, "<p class=\"legend\">");
    for (size_t i = 0; i < lines; i++) {
        label.length = 0;
        scenario_add_label(page->experiment, &page->experiment->scenarios.items[i], 1, &label);
        buffer_printf(page->out, "<span class=\"s%zu\">● ", i % SERIES_COLOURS);
        add_escaped(page->out, buffer_text(&label));
        buffer_add_text(page->out, "</span> ");
    }
    buffer_add_text(page->out, lines > SERIES_COLOURS ? "The colours repeat.</p>\n" : "</p>\n");
    buffer_free(&label);
}

static void write_sweep_chart(const Page *page, const char *name, SweepPoint *points,
                              size_t count) {
    const char *dot = strchr(name, '.');
    begin_figure(page->out, dot ? dot + 1 : name);
    buffer_add(page->out, dot ? name : "run", dot ? (size_t)(dot - name) : 3);
    end_caption(page->out);
    svg_sweep(page->out, name, page->experiment->swept.items[0], points, count);
    buffer_add_text(page->out, "</figure>\n");
}

void write_sweep_charts(const Page *page) {
    const Catalog *catalog = page->catalog;
    if (!swept_value(page->experiment, page->experiment->scenarios.items, 0))
        return;
    const size_t lines = count_lines(page->experiment);
    SweepPoint *points = memory_allocate(page->experiment->scenarios.count, sizeof *points);
    size_t charts = 0;
    buffer_add_text(page->out, "<h2>Against ");
    add_escaped(page->out, page->experiment->swept.items[0]);
    buffer_add_text(page->out, "</h2>\n<p>Means with their 95% intervals. Figures that do not "
                               "change are not drawn.</p>\n");
    if (page->experiment->swept.count > 1)
        write_legend(page, lines);
    buffer_add_text(page->out, "<div class=\"charts\">\n");
    for (int interest = 0; interest <= LEAST_INTEREST; interest++)
        for (size_t entry = 0; entry < catalog->entries.count; entry++) {
            const Figure *figure = &catalog->entries.items[entry];
            const size_t count = figure->kind == FIGURE_BIN || interest_in(figure->name) != interest
                                     ? 0
                                     : gather_points(page, entry, lines, points);
            if (count > 0 && ++charts <= MOST_CHARTS)
                write_sweep_chart(page, figure->name, points, count);
        }
    end_group(page->out, 1, charts > MOST_CHARTS ? charts - MOST_CHARTS : 0);
    free(points);
}
