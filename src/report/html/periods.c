/* The figures of each period, over time. */
#include <math.h>
#include <stdlib.h>

#include "page.h"
#include "sol/support/checked.h"

enum { MOST_LEADING = 6, MOST_CHARTS = 18, MOST_ROWS = 200 };

typedef struct {
    const Page *page;
    PeriodSeries series;
    double length, end; /* of a period, and of the last one */
    Axis time;
    size_t lines; /* one for each scenario that is shown */
} Periods;

static Quantity quantity_of_series(const Periods *p, size_t series) {
    return quantity_of(p->page, p->series.firsts.items[series]);
}

static size_t scenario_of_line(const Periods *p, size_t line) {
    return spread_pick(line, p->page->experiment->scenarios.count);
}

static void add_line_label(const Periods *p, size_t line, Buffer *label) {
    const Experiment *experiment = p->page->experiment;
    label->length = 0;
    scenario_add_label(experiment, &experiment->scenarios.items[scenario_of_line(p, line)], 0,
                       label);
}

/* `k` counts the periods that any series has. */
static Summary estimate_of_period(const Periods *p, size_t series, size_t line, size_t k) {
    Quantity quantity = quantity_of_series(p, series);
    quantity.entry = p->series.entries[series * p->series.periods.count + k];
    return summarise_quantity(p->page, scenario_of_line(p, line), quantity, summarise);
}

static double start_of(const Periods *p, size_t k) {
    return (double)(p->series.periods.items[k] - 1) * p->length;
}

static double end_of(const Periods *p, size_t k) {
    return fmin(start_of(p, k) + p->length, p->end);
}

/* In ticks. */
static int64_t end_of_periods(const Provenance *provenance) {
    return provenance->cycle > 0 ? provenance->cycle : provenance->until;
}

static void add_period_range(const Periods *p, size_t k, Buffer *out) {
    const Provenance *provenance = &p->page->experiment->provenance;
    for (size_t is_end = 0; is_end < 2; is_end++) {
        int64_t edge;
        buffer_add_text(out, is_end ? " to " : "");
        if (p->time.dial.kind == DIAL_NONE)
            add_on_axis(out, &p->time, is_end ? end_of(p, k) : start_of(p, k));
        else if (checked_multiply((int64_t)(p->series.periods.items[k] - 1 + is_end),
                                  provenance->period, &edge) &&
                 edge < end_of_periods(provenance))
            add_period_edge(out, provenance, edge);
        else
            add_period_edge(out, provenance, end_of_periods(provenance));
    }
}

static void write_chart(const Periods *p, size_t series) {
    const Provenance *provenance = &p->page->experiment->provenance;
    const Quantity quantity = quantity_of_series(p, series);
    Line lines[MOST_LINES] = {{0}};
    for (size_t i = 0; i < p->lines; i++) {
        for (size_t k = 0; k < p->series.periods.count; k++)
            ARRAY_PUSH(lines[i], ((Point){(start_of(p, k) + end_of(p, k)) / 2,
                                          estimate_of_period(p, series, i, k)}));
        thin_line(&lines[i]);
    }
    Plot plot =
        plot_begin(p->time, axis_of_lines(lines, p->lines, quantity.unit, quantity.is_share));
    if (provenance->cycle == 0)
        plot_shade_warmup(&plot, time_from_ticks(provenance->time_unit, provenance->warmup));
    plot_lines(&plot, lines, p->lines);
    begin_card(p->page, quantity);
    end_card(p->page, quantity, &plot);
}

static void write_charts(const Periods *p, const size_t *series, size_t count, const char *size) {
    const size_t scenarios = p->page->experiment->scenarios.count;
    Buffer *out = p->page->out;
    if (p->lines > 1) {
        Buffer label = {0};
        for (size_t i = 0; i < p->lines; i++) {
            add_line_label(p, i, &label);
            write_line_key(out, i, buffer_text(&label));
        }
        end_legend(out, scenarios);
        buffer_free(&label);
    }
    buffer_printf(out, "<div class=\"charts %s\">\n", size);
    for (size_t i = 0; i < count; i++)
        write_chart(p, series[i]);
    buffer_add_text(out, "</div>\n");
}

/* A row for each period. Across go either the series of one scenario or the scenarios of one. */
static void write_table(const Periods *p, const size_t *series, size_t count) {
    const Page *page = p->page;
    Buffer label = {0};
    begin_table(page->out);
    if (p->lines == 1)
        buffer_printf(page->out, "<th>Period<small>%s</small></th>", p->time.title);
    for (size_t i = 0; i < count; i++)
        write_quantity_heading(page, quantity_of_series(p, series[i]));
    for (size_t line = 0; p->lines > 1 && line < p->lines; line++) {
        add_line_label(p, line, &label);
        add_between(page->out, "<th>", buffer_text(&label), "</th>");
    }
    for (size_t k = 0; k < at_most(p->series.periods.count, MOST_ROWS); k++) {
        next_row(page->output);
        buffer_add_text(page->out, "<th scope=\"row\">");
        add_period_range(p, k, page->out);
        buffer_add_text(page->out, "</th>");
        for (size_t column = 0; column < count * p->lines; column++) {
            const size_t own = series[column / p->lines];
            buffer_add_text(page->out, "<td>");
            write_estimate(page, estimate_of_period(p, own, column % p->lines, k),
                           quantity_of_series(p, own).is_share);
            buffer_add_text(page->out, "</td>");
        }
    }
    end_table(page->out);
    buffer_free(&label);
}

static void write_series(const Periods *p, Positions ranked) {
    Buffer *out = p->page->out;
    const size_t leading = at_most(ranked.count, MOST_LEADING);
    const size_t drawn = at_most(ranked.count, MOST_CHARTS);
    const size_t periods = p->series.periods.count;
    note_thinning(out, periods);
    write_charts(p, ranked.items, leading, "large");
    begin_fold(out, "The periods as numbers", false);
    const size_t together = p->lines == 1 ? leading : 1;
    for (size_t i = 0; i < leading; i += together)
        write_table(p, ranked.items + i, together);
    note_left_out(out, periods - at_most(periods, MOST_ROWS), "periods");
    end_fold(out);
    if (drawn > leading) {
        begin_fold(out, "Other figures by period", false);
        write_charts(p, ranked.items + leading, drawn - leading, "small");
        note_left_out(out, ranked.count - drawn, "figures");
        end_fold(out);
    }
}

void write_period_section(const Page *page) {
    const Provenance *provenance = &page->experiment->provenance;
    if (provenance->period <= 0)
        return;
    const double length = time_from_ticks(provenance->time_unit, provenance->period);
    const double end = time_from_ticks(provenance->time_unit, end_of_periods(provenance));
    Periods p = {.page = page,
                 .series = period_series_of(page->catalog),
                 .length = length,
                 .end = end,
                 .time = axis_of_time(page, dial_of_periods(provenance), end, length),
                 .lines = at_most(page->experiment->scenarios.count, MOST_LINES)};
    const Positions ranked = ranked_series(page, &p.series);
    if (p.series.firsts.count > 0) {
        buffer_add_text(page->out, "<h2>In each period of ");
        add_time(page->out, provenance->time_unit, provenance->period, true);
        add_cycle_clause(page->out, provenance);
        buffer_printf(page->out, "</h2>\n<p>%s is drawn at the middle of its period.%s%s</p>\n",
                      page->usual_runs > 1 ? "The mean of all replications, with its 95% interval,"
                                           : "Each figure",
                      provenance->cycle > 0 && provenance->warmup > 0 ? " The warm-up is left out."
                                                                      : "",
                      ranked.count < p.series.firsts.count ? " What stays at 0 is left out." : "");
    }
    if (ranked.count > 0)
        write_series(&p, ranked);
    free(ranked.items);
    period_series_free(&p.series);
}
