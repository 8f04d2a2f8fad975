/* The parts of the page that show findings. */
#include "report/findings/findings.h"

#include <math.h>
#include <string.h>

#include "page.h"
#include "sol/support/text.h"

static void write_paragraphs(Buffer *out, Buffer *lines) {
    buffer_text(lines);
    for (char *line = lines->bytes; *line != '\0';) {
        const size_t length = strcspn(line, "\n");
        const bool is_last = line[length] == '\0';
        line[length] = '\0';
        add_between(out, "<p>", line, "</p>\n");
        line += length + !is_last;
    }
    buffer_free(lines);
}

/* Word by word, since add_escaped cuts what is long, and this is to be pasted. */
static void add_options(Buffer *out, const char *options) {
    enum { PIECE_BYTES = 64 };
    char piece[PIECE_BYTES + 1];
    for (options += *options == ' '; *options != '\0';) {
        const size_t length = text_valid_prefix(options, at_most(strlen(options), PIECE_BYTES));
        snprintf(piece, sizeof piece, "%.*s", (int)(length > 0 ? length : 1), options);
        add_escaped(out, piece);
        options += strlen(piece);
    }
}

void write_lead(const Page *page) {
    const Findings *findings = page->experiment->provenance.findings;
    Buffer *out = page->out;
    if (findings && findings->answer) {
        Buffer lines = {0};
        add_between(out, "<h2>", headline_of(findings->answer), "</h2>\n<p class=\"card\"><code>");
        add_options(out, findings->answer->options);
        buffer_add_text(out, "</code></p>\n<br>\n");
        add_conclusions(findings->answer, &lines);
        write_paragraphs(out, &lines);
        if (page->usual_runs == 0)
            write_grid(page->output, page->experiment, grid_of_own_figures(findings->answer));
        else
            buffer_add_text(out, "<h2>Its figures, from fresh replications</h2>\n");
    }
    if (findings && findings->expectations.count > 0) {
        buffer_add_text(out, "<h2>Claims</h2>\n");
        write_grid(page->output, page->experiment, grid_of_expectations(&findings->expectations));
    }
}

/* Samples that miss a requirement make a second line. */
static void write_chart(const Page *page, const Chart *chart, Axis x, const char *y_title,
                        double warmup) {
    Line lines[2] = {{0}};
    for (const Sample *own = chart->samples.items;
         own < chart->samples.items + chart->samples.count; own++)
        for (size_t line = 0; line < COUNT_OF(lines); line++)
            ARRAY_PUSH(lines[line], ((Point){own->x, own->misses == (line == 1)
                                                         ? own->y
                                                         : (Summary){0, NAN, NAN, NAN, NAN}}));
    Plot plot = plot_begin(x, axis_of_lines(lines, COUNT_OF(lines), y_title, false));
    plot_shade_warmup(&plot, warmup);
    plot_lines(&plot, lines, COUNT_OF(lines));
    add_between(page->out, "<figure><figcaption>", chart->title, "</figcaption>");
    plot_write(&plot, chart->title, page->out);
    buffer_add_text(page->out, "</figure>\n");
    output_pause(page->output);
}

static void write_members(const Page *page, const Chart *chart) {
    const Sample *end = chart->samples.items + chart->samples.count;
    double low = 0;
    double high = 0;
    for (const Sample *own = chart->samples.items; own < end; own++) {
        low = fmin(low, own->y.low);
        high = fmax(high, own->y.high);
    }
    const Axis axis = axis_over(low, high, 0, "");
    add_between(page->out, "<figure><figcaption>", chart->title,
                "</figcaption><div class=\"bars\">");
    for (const Sample *own = chart->samples.items; own < end; own++) {
        Buffer label = {0};
        buffer_printf(&label, "%s%s", own->member ? own->member : "?",
                      own->misses ? " (misses)" : "");
        write_bar_row(page, buffer_text(&label), &axis, own->y, false);
        buffer_free(&label);
    }
    buffer_add_text(page->out, "</div></figure>\n");
}

static void write_profiles(const Page *page, const Answer *answer) {
    Buffer *out = page->out;
    add_between(out, "<h2>", answer->objective, " against each parameter</h2>\n");
    buffer_add_text(
        out, "<p>Each point is the best setting that was tried with that value. Its interval "
             "is that of its difference from the answer.</p>\n");
    if (answer->figures.count > 1) {
        write_line_key(out, 0, "its means meet the requirements");
        write_line_key(out, 1, "they miss one");
        end_legend(out, 2);
    }
    buffer_add_text(out, "<div class=\"charts small\">\n");
    for (const Chart *chart = answer->profiles.items;
         chart < answer->profiles.items + answer->profiles.count; chart++) {
        const Sample *first = chart->samples.items;
        const double last = first[chart->samples.count - 1].x;
        bool is_whole = true;
        for (size_t i = 0; i < chart->samples.count; i++)
            is_whole &= first[i].x == floor(first[i].x);
        if (first->member)
            write_members(page, chart);
        else
            write_chart(page, chart, axis_over(first->x, last, is_whole, chart->title),
                        answer->objective, 0);
    }
    buffer_add_text(out, "</div>\n");
    if (answer->contenders.items[0].parameter_count > answer->profiles.count)
        buffer_printf(out, "<p>These are the first %zu parameters.</p>\n", answer->profiles.count);
}

static void write_rivals(const Page *page, const Answer *answer) {
    Buffer text = {0};
    for (Standing standing = STANDING_RUNNER_UP; standing <= STANDING_OPEN; standing++) {
        const Grid grid = grid_of_contenders(answer, standing, &text);
        if (text.length > 0)
            add_between(page->out, "<h2>", buffer_text(&text), "</h2>\n");
        write_grid(page->output, page->experiment, grid);
        text.length = 0;
    }
    if (answer->profiles.count > 0)
        write_profiles(page, answer);
    buffer_add_text(page->out, "<h2>Effort</h2>\n");
    add_effort(answer, &text);
    write_paragraphs(page->out, &text);
}

void write_evidence(const Page *page) {
    const Provenance *provenance = &page->experiment->provenance;
    const Findings *findings = provenance->findings;
    if (findings && findings->answer)
        write_rivals(page, findings->answer);
    if (!findings || findings->pilot.count == 0)
        return;
    buffer_add_text(
        page->out,
        "<h2>The warm-up</h2>\n<p>The figures that took longest to settle, as means of "
        "the pilot runs. What is shaded is left out.</p>\n<div class=\"charts small\">\n");
    for (const Chart *chart = findings->pilot.items;
         chart < findings->pilot.items + findings->pilot.count; chart++) {
        const double end =
            chart->samples.items[chart->samples.count - 1].x + chart->samples.items[0].x;
        write_chart(page, chart,
                    axis_of_time(page, dial_of_run(provenance, provenance->until), end, 0), "",
                    time_from_ticks(provenance->time_unit, provenance->warmup));
    }
    buffer_add_text(page->out, "</div>\n");
}
