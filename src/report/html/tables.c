/* The table of scenarios, with their paired differences. */
#include <math.h>

#include "page.h"

enum { MOST_CELLS = 6000, MOST_ROWS = 1000, MOST_GRID_COLUMNS = 40, MOST_PARAMETER_COLUMNS = 6 };
/* The opacity of the accent behind the highest mean of a grid, in per cent. */
enum { DEEPEST_SHADE = 30 };

void write_quantity_heading(const Page *page, Quantity quantity) {
    buffer_add_text(page->out, "<th>");
    write_title(page, quantity.entry);
    buffer_printf(page->out, "<small>%s</small></th>", quantity.unit);
}

static void write_difference(const Page *page, size_t scenario, Quantity quantity) {
    const Summary difference = summarise_quantity(page, scenario, quantity, summarise_difference);
    if (!isfinite(difference.mean))
        return;
    buffer_printf(page->out, "<small>%s%s",
                  difference.low > 0    ? "▲ "
                  : difference.high < 0 ? "▼ "
                                        : "",
                  difference.mean > 0 ? "+" : "");
    write_estimate(page, difference, false);
    buffer_add_text(page->out, "</small>");
}

/* The cell is shaded by its place on `shading`, unless that is NULL. */
static void write_cell(const Page *page, size_t scenario, Quantity quantity, const Axis *shading) {
    const Summary summary = summarise_quantity(page, scenario, quantity, summarise);
    if (shading)
        buffer_printf(page->out, "<td style=\"--shade:%.0f%%\">",
                      place_on(shading, summary.mean) * DEEPEST_SHADE / 100);
    else
        buffer_add_text(page->out, "<td>");
    write_estimate(page, summary, quantity.is_share);
    if (scenario > 0)
        write_difference(page, scenario, quantity);
    buffer_add_text(page->out, "</td>");
}

static void write_list(const Page *page, Quantities quantities) {
    const Experiment *experiment = page->experiment;
    const size_t swept = experiment->has_names && experiment->swept.count > MOST_PARAMETER_COLUMNS
                             ? 0
                             : experiment->swept.count;
    const bool has_one_label = swept == 0 || swept > MOST_PARAMETER_COLUMNS;
    const size_t rows =
        at_most(experiment->scenarios.count, at_most(MOST_CELLS / quantities.count, MOST_ROWS));
    Grid stub = {0};
    if (has_one_label)
        grid_head(&stub, "Scenario");
    else
        grid_head_scenario(&stub, experiment, swept);
    begin_table(page->out);
    for (size_t column = 0; column < stub.columns; column++)
        add_between(page->out, "<th>",
                    column == 0 && experiment->has_names ? "Scenario" : grid_text(&stub, 0, column),
                    "</th>");
    for (size_t i = 0; i < quantities.count; i++)
        write_quantity_heading(page, quantities.items[i]);
    for (size_t row = 0; row < rows; row++) {
        stub.starts.count = stub.texts.length = 0;
        if (has_one_label)
            scenario_add_label(experiment, &experiment->scenarios.items[row], 0, grid_cell(&stub));
        else
            grid_scenario(&stub, experiment, row, swept);
        next_row(page->output);
        for (size_t column = 0; column < stub.columns; column++)
            add_between(page->out, column == 0 ? "<th scope=\"row\">" : "<td>",
                        grid_text(&stub, 0, column), column == 0 ? "</th>" : "</td>");
        for (size_t i = 0; i < quantities.count; i++)
            write_cell(page, row, quantities.items[i], NULL);
    }
    end_table(page->out);
    note_left_out(page->out, experiment->scenarios.count - rows, "scenarios");
    grid_free(&stub);
}

static Axis shading_of(const Page *page, Quantity quantity) {
    Axis axis = {.low = NAN, .high = NAN};
    for (size_t i = 0; i < page->experiment->scenarios.count; i++) {
        const double mean = summarise_quantity(page, i, quantity, summarise).mean;
        axis.low = fmin(axis.low, mean);
        axis.high = fmax(axis.high, mean);
    }
    return axis;
}

static void write_matrix(const Page *page, Quantity quantity, Layout grid) {
    const Experiment *experiment = page->experiment;
    const size_t last = experiment->swept.count - 1;
    const Axis shading = shading_of(page, quantity);
    Buffer label = {0};
    begin_table(page->out);
    write_quantity_heading(page, quantity);
    for (size_t column = 0; column < grid.columns; column++) {
        const NamedValue *value =
            swept_value(experiment, &experiment->scenarios.items[column], last);
        add_between(page->out, "<th><small>", experiment->swept.items[last], "</small>");
        label.length = 0;
        if (value)
            add_named_value(value, &label);
        add_between(page->out, "", buffer_text(&label), "</th>");
    }
    for (size_t row = 0; row < grid.rows; row++) {
        label.length = 0;
        add_row_label(experiment, row * grid.columns, &label);
        next_row(page->output);
        add_between(page->out, "<th scope=\"row\">", buffer_text(&label), "</th>");
        for (size_t column = 0; column < grid.columns; column++)
            write_cell(page, row * grid.columns + column, quantity, &shading);
    }
    end_table(page->out);
    buffer_free(&label);
}

void write_scenario_tables(const Page *page, Quantities quantities) {
    const Experiment *experiment = page->experiment;
    const Layout grid = layout_of(experiment);
    const bool is_matrix = grid.rows > 1 && grid.columns <= MOST_GRID_COLUMNS &&
                           experiment->scenarios.count * quantities.count <= MOST_CELLS;
    bool has_share = false;
    for (size_t i = 0; i < quantities.count; i++)
        has_share |= quantities.items[i].is_share;
    Buffer first = {0};
    scenario_add_label(experiment, experiment->scenarios.items, 0, &first);
    add_between(page->out, "<h2>Scenarios</h2>\n<p>Under each mean is its difference from <bdi>",
                first.length > 0 ? buffer_text(&first) : "the first",
                "</bdi>, paired by replication");
    buffer_printf(page->out, "%s.%s%s</p>\n", has_share ? "; for a share, in points" : "",
                  page->usual_runs > 1 ? " ▲ and ▼ mark those whose interval excludes 0." : "",
                  is_matrix ? " Higher means are shaded more." : "");
    buffer_free(&first);
    for (size_t i = 0; is_matrix && i < quantities.count; i++)
        write_matrix(page, quantities.items[i], grid);
    if (!is_matrix)
        write_list(page, quantities);
}
