/* A closer look at one scenario: its utilisations, histograms and timelines. */
#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "page.h"

enum { BARS_PER_CHART = 4, MOST_COLUMNS = 60 };

/* A fold that is written only if something goes in it. */
typedef struct {
    const Page *page;
    size_t scenario, most;
    bool is_open;
    size_t count;
} Group;

/* Returns whether there is room for one more. */
static bool group_admits(Group *group, const char *title, const char *explanation,
                         const char *style) {
    if (group->count == 0) {
        begin_fold(group->page->out, title, group->is_open);
        buffer_printf(group->page->out, "<p>%s</p>\n<div class=\"%s\">\n", explanation, style);
    }
    output_pause(group->page->output);
    return ++group->count <= group->most;
}

static void end_group(const Group *group) {
    if (group->count == 0)
        return;
    buffer_add_text(group->page->out, "</div>\n");
    note_left_out(group->page->out, group->count - at_most(group->count, group->most), "charts");
    end_fold(group->page->out);
}

static void write_utilisations(Group group) {
    const Page *page = group.page;
    const Axis axis = axis_over(0, 100, 0, "");
    group.most *= BARS_PER_CHART;
    for (size_t entry = 0; entry < page->catalog->entries.count; entry++) {
        const Figure *figure = &page->catalog->entries.items[entry];
        if (figure->key && strcmp(figure->key, "utilization") == 0 &&
            catalog_position(page->catalog, group.scenario, entry) != NO_FIGURE &&
            group_admits(&group, "Utilisation",
                         "The share of time that a facility is busy, or of a store that is in use.",
                         "bars card"))
            write_bar_row(
                page, figure->item, &axis,
                summarise_quantity(page, group.scenario, quantity_of(page, entry), summarise),
                true);
    }
    end_group(&group);
}

/* The rows of one table, with their mean counts. */
typedef struct {
    const char *name;
    ARRAY(double) uppers;
    ARRAY(double) counts;
    double total;
} Histogram;

/* The edge below a row, or after the last the one above it. The open ends are one step wide. */
static double edge_of(const Histogram *histogram, size_t row) {
    const double *uppers = histogram->uppers.items;
    const double step = histogram->uppers.count > 2 ? uppers[1] - uppers[0] : 1;
    if (row == 0)
        return uppers[0] - step;
    return row == histogram->uppers.count ? uppers[row - 2] + step : uppers[row - 1];
}

/* Where the column ends that starts at this row. The open row has one to itself. */
static size_t column_end(const Histogram *histogram, size_t row) {
    const size_t closed = histogram->counts.count - 1;
    return row == closed ? row + 1
                         : at_most(row + (closed + MOST_COLUMNS - 1) / MOST_COLUMNS, closed);
}

static double column_per_cent(const Histogram *histogram, size_t row) {
    double sum = 0;
    for (size_t i = row; i < column_end(histogram, row); i++)
        sum += histogram->counts.items[i];
    return histogram->total > 0 ? 100 * sum / histogram->total : 0;
}

static void write_histogram(const Page *page, const Histogram *histogram) {
    const size_t rows = histogram->counts.count;
    double tallest = 0;
    for (size_t row = 0; row < rows; row = column_end(histogram, row))
        tallest = fmax(tallest, column_per_cent(histogram, row));
    Axis shares = axis_around(0, tallest, "share of entries");
    shares.is_per_cent = true;
    Plot plot =
        plot_begin(axis_over(edge_of(histogram, 0), edge_of(histogram, rows), 0, "value"), shares);
    for (size_t row = 0; row < rows; row = column_end(histogram, row)) {
        const size_t end = column_end(histogram, row);
        const double share = column_per_cent(histogram, row);
        if (share > 0)
            buffer_printf(&plot.shapes,
                          "<path class=\"column%s\" d=\"M%.1f 100V%.1fH%.1fV100\"><title>%s %.10g: "
                          "%.2f%%</title></path>",
                          end == rows ? " open" : "", plot_x(&plot, edge_of(histogram, row)),
                          plot_y(&plot, share), plot_x(&plot, edge_of(histogram, end)),
                          end == rows ? "above" : "up to",
                          edge_of(histogram, end == rows ? row : end), share);
    }
    add_between(page->out, "<figure><figcaption>", histogram->name, " <small>");
    add_brief(page->out, (Summary){.mean = histogram->total});
    buffer_printf(page->out, " entries%s</small></figcaption>", page->run ? "" : " a run");
    plot_write(&plot, histogram->name, page->out);
    buffer_add_text(page->out, "</figure>\n");
}

/* In a shape the rows of a table stand together, and the open one is last. */
static void write_histograms(Group group) {
    const Page *page = group.page;
    const Scenario *scenario = &page->experiment->scenarios.items[group.scenario];
    size_t *entries = memory_allocate(page->experiment->table.figures.count, sizeof *entries);
    for (size_t entry = 0; entry < page->catalog->entries.count; entry++)
        entries[page->catalog->entries.items[entry].column] = entry;
    Histogram histogram = {.name = ""};
    for (size_t position = 0; scenario->shape && position < scenario->shape->count; position++) {
        const Figure *figure = shape_figure(&page->experiment->table, scenario->shape, position);
        if (figure->kind != FIGURE_BIN)
            continue;
        if (strcmp(figure->item, histogram.name) != 0) {
            histogram.name = figure->item;
            histogram.uppers.count = histogram.counts.count = 0;
            histogram.total = 0;
        }
        const double count = mean_in_scenario(page, group.scenario, entries[figure->column]);
        ARRAY_PUSH(histogram.uppers, figure->upper);
        ARRAY_PUSH(histogram.counts, count);
        histogram.total += count;
        if (isnan(figure->upper) && histogram.counts.count > 1 && histogram.total > 0 &&
            group_admits(&group, "Histograms",
                         "A hollow bar is all that lies above the table's last limit.",
                         "charts small"))
            write_histogram(page, &histogram);
    }
    end_group(&group);
    free(histogram.uppers.items);
    free(histogram.counts.items);
    free(entries);
}

static void write_timeline(const Page *page, const Timeline *timeline, const RunRecord *run,
                           Axis values) {
    const TimeUnit unit = page->experiment->provenance.time_unit;
    const double span = time_from_ticks(unit, timeline->span);
    Plot plot = plot_begin(axis_of_time(page, dial_of_run(&page->experiment->provenance, run->time),
                                        time_from_ticks(unit, run->time), 0),
                           values);
    plot_shade_warmup(&plot, time_from_ticks(unit, run->statistics_start));
    buffer_printf(&plot.shapes, "<path class=\"area\" d=\"M0 %.1f", plot_y(&plot, 0));
    for (size_t i = 0; i < timeline->count; i++)
        buffer_printf(&plot.shapes, "V%.1fH%.1f",
                      plot_y(&plot, timeline->means[i] * (values.is_per_cent ? 100 : 1)),
                      plot_x(&plot, (double)(i + 1) * span));
    buffer_printf(&plot.shapes, "V%.1f\"/>", plot_y(&plot, 0));
    add_between(page->out, "<figure><figcaption>", timeline->name, "</figcaption>");
    plot_write(&plot, timeline->name, page->out);
    buffer_add_text(page->out, "</figure>\n");
}

static void write_timelines(Group group) {
    static const char *const units[TIMELINE_VARIABLE + 1] = {
        [TIMELINE_FACILITY_QUEUE] = "waiting", [TIMELINE_FACILITY_USE] = "share of the time",
        [TIMELINE_STORE_QUEUE] = "waiting",    [TIMELINE_STORE_OCCUPANCY] = "units in use",
        [TIMELINE_SET_LENGTH] = "members",     [TIMELINE_VARIABLE] = "value"};
    const Page *page = group.page;
    const Scenario *scenario = &page->experiment->scenarios.items[group.scenario];
    const RunRecord *run = scenario->runs.items;
    for (size_t i = 0; i < scenario->timelines.count && scenario->runs.count > 0 && run->figures;
         i++) {
        const Timeline *timeline = &scenario->timelines.items[i];
        const bool is_share = timeline->kind == TIMELINE_FACILITY_USE;
        double low = 0;
        double high = 0;
        for (size_t k = 0; k < timeline->count; k++) {
            low = fmin(low, timeline->means[k]);
            high = fmax(high, timeline->means[k]);
        }
        assert((size_t)timeline->kind < COUNT_OF(units));
        Axis values = axis_around(low, is_share ? 100 : high, units[timeline->kind]);
        values.is_per_cent = is_share;
        if (low < high &&
            group_admits(&group, page->run ? "Over time" : "Over time, in replication 1",
                         "Means over equal spans of one run. A warm-up should cover any climb at "
                         "the start. What stays at 0 is left out.",
                         "charts small"))
            write_timeline(page, timeline, run, values);
    }
    if (group.count > 0 && scenario->timelines.omitted > 0) {
        group.most = at_most(group.most, group.count);
        group.count += scenario->timelines.omitted;
    }
    end_group(&group);
}

void write_scenario_charts(const Page *page, size_t scenario, size_t most_charts, bool is_open) {
    Group group = {page, scenario, most_charts, is_open || page->run, 0};
    write_utilisations(group);
    /* The rows that --figures keeps of a table need not be all. */
    if (page->run || provenance_keeps_all(&page->experiment->provenance))
        write_histograms(group);
    /* With several scenarios it is in a fold already. */
    group.is_open &= page->run || page->experiment->scenarios.count > 1;
    write_timelines(group);
}
