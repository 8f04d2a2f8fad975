/* Tables of `mean ± half-width`, cut into as many blocks of columns as a terminal needs. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "text.h"

enum { LINE_WIDTH = 100, GAP = 3 };

#define PLUS_MINUS " ± "

typedef struct {
    Buffer mean, rest; /* the rest is the half-width, and any count of runs */
    size_t rest_width;
    bool is_of_fewer_runs;
} Cell;

typedef struct {
    size_t head, mean, rest;
} Widths;

typedef struct {
    Crosstab *table;
    bool shows_differences;
    int64_t usual_runs;
    size_t *stub_widths;
    Widths *widths;
    Cell cell;
    Output *output;
} Printer;

static const Cell *cell_at(Printer *p, size_t row, size_t column) {
    const Crosstab *t = p->table;
    const size_t scenario = row * t->down.scenarios + column * t->across.scenarios;
    const size_t entry = t->entries[row * t->down.figures + column * t->across.figures];
    Cell *cell = &p->cell;
    cell->mean.length = cell->rest.length = cell->rest_width = 0;
    if (entry == NO_FIGURE || catalog_position(t->catalog, scenario, entry) == NO_FIGURE ||
        (p->shows_differences && scenario == 0))
        return cell;
    const Summary summary =
        (p->shows_differences ? summarise_difference : summarise)(t->catalog, scenario, entry);
    buffer_add_text(&cell->rest, PLUS_MINUS);
    add_estimate(summary, &cell->mean, &cell->rest);
    cell->rest.length = cell->rest.length > strlen(PLUS_MINUS) ? cell->rest.length : 0;
    if (summary.n > 0 && summary.n < p->usual_runs) {
        buffer_printf(&cell->rest, " (%" PRId64 ")", summary.n);
        cell->is_of_fewer_runs = true;
    }
    cell->rest_width = cell_width(buffer_text(&cell->rest));
    return cell;
}

static size_t larger(size_t a, size_t b) {
    return a > b ? a : b;
}

static size_t full_width(Widths widths) {
    return GAP + larger(widths.head, widths.mean + widths.rest);
}

static Widths measure(Printer *p, size_t column) {
    Widths widths = {.head = cell_width(grid_text(&p->table->heads, column, 0))};
    for (size_t row = 0; row < grid_rows(&p->table->stub); row++) {
        const Cell *cell = cell_at(p, row, column);
        widths.mean = larger(widths.mean, cell->mean.length);
        widths.rest = larger(widths.rest, cell->rest_width);
    }
    return widths;
}

static void write_block(Printer *p, size_t first, size_t end) {
    Crosstab *t = p->table;
    Buffer *out = &p->output->text;
    add_padded_row(&t->stub, 0, p->stub_widths, "  ", out);
    for (size_t column = first; column < end; column++) {
        buffer_add_repeated(out, ' ', full_width(p->widths[column]) - p->widths[column].head);
        buffer_add_text(out, grid_text(&t->heads, column, 0));
    }
    end_row(out);
    const bool skips_first = p->shows_differences && t->across.scenarios == 0;
    for (size_t row = skips_first; row < grid_rows(&t->stub) && !p->output->has_failed; row++) {
        add_padded_row(&t->stub, row + 1, p->stub_widths, "  ", out);
        for (size_t column = first; column < end; column++) {
            const Widths widths = p->widths[column];
            const Cell *cell = cell_at(p, row, column);
            buffer_add_repeated(out, ' ', full_width(widths) - widths.rest - cell->mean.length);
            buffer_add(out, cell->mean.bytes, cell->mean.length);
            buffer_add(out, cell->rest.bytes, cell->rest.length);
            buffer_add_repeated(out, ' ', widths.rest - cell->rest_width);
        }
        end_row(out);
        output_pause(p->output);
    }
}

static void write_blocks(Printer *p) {
    Crosstab *t = p->table;
    const size_t columns = grid_rows(&t->heads) + 1;
    const size_t start = p->shows_differences && t->down.scenarios == 0;
    size_t stub_width = 0;
    for (size_t i = 0; i < t->stub.columns; i++)
        stub_width += p->stub_widths[i] + (i > 0 ? 2 : 0);
    for (size_t column = start; column < columns; column++)
        p->widths[column] = measure(p, column);
    for (size_t first = start, end = start; first < columns; first = end) {
        size_t width = stub_width + full_width(p->widths[end++]);
        for (; end < columns && width + full_width(p->widths[end]) <= LINE_WIDTH; end++)
            width += full_width(p->widths[end]);
        buffer_add_text(&p->output->text, first > start ? "\n" : "");
        write_block(p, first, end);
    }
}

void write_crosstab(Crosstab *crosstab, Output *output) {
    const Experiment *experiment = crosstab->catalog->experiment;
    const char *title = buffer_text(&crosstab->title);
    Printer p = {.table = crosstab,
                 .usual_runs = (int64_t)most_sound_runs(experiment),
                 .stub_widths = memory_allocate(crosstab->stub.columns, sizeof(size_t)),
                 .widths = memory_allocate(grid_rows(&crosstab->heads) + 1, sizeof(Widths)),
                 .output = output};
    measure_columns(&crosstab->stub, 0, p.stub_widths);
    buffer_printf(&output->text, "\n%s%s", title, *title != '\0' ? "\n" : "");
    write_blocks(&p);
    if (experiment->scenarios.count > 1) {
        buffer_add_text(&output->text, "\nDifference from ");
        scenario_add_label(experiment, experiment->scenarios.items, 0, &output->text);
        buffer_add_text(&output->text, ", paired by replication\n");
        p.shows_differences = true;
        write_blocks(&p);
    }
    if (p.cell.is_of_fewer_runs)
        buffer_add_text(&output->text, "A count in brackets is of the runs behind that mean, where "
                                       "some failed or left it undefined.\n");
    free(p.stub_widths);
    free(p.widths);
    buffer_free(&p.cell.mean);
    buffer_free(&p.cell.rest);
    buffer_free(&crosstab->title);
    grid_free(&crosstab->stub);
    grid_free(&crosstab->heads);
}
