/* The report for a terminal. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "grid.h"
#include "sol/support/text.h"

enum { DECIMALS = 4 };

static size_t width_of(const char *text) {
    return text_width(text, strlen(text));
}

/* Names to the left and numbers to the right, from `first_row` on. Frees the grid. */
static void write_rows(Grid grid, size_t first_row, const char *gap, Buffer *out) {
    size_t *widths = memory_allocate(grid.columns, sizeof *widths);
    for (size_t row = first_row; row <= grid_rows(&grid); row++)
        for (size_t column = 0; column < grid.columns; column++) {
            const size_t width = width_of(grid_text(&grid, row, column));
            widths[column] = width > widths[column] ? width : widths[column];
        }
    for (size_t row = first_row; row <= grid_rows(&grid); row++) {
        size_t kept = out->length;
        for (size_t column = 0; column < grid.columns; column++) {
            const char *text = grid_text(&grid, row, column);
            const size_t padding = widths[column] - width_of(text);
            buffer_add_text(out, column > 0 ? gap : "");
            buffer_add_repeated(out, ' ', column > 0 ? padding : 0);
            buffer_add_text(out, text);
            kept = *text != '\0' ? out->length : kept;
            buffer_add_repeated(out, ' ', column > 0 ? 0 : padding);
        }
        out->length = kept;
        buffer_add_char(out, '\n');
    }
    free(widths);
    grid_free(&grid);
}

/* Blocks are parted by an empty line; `start` is where the first began. */
static void begin_block(Buffer *out, size_t start) {
    if (out->length > start)
        buffer_add_char(out, '\n');
}

static void write_grid(Grid grid, const char *gap, size_t start, Buffer *out) {
    if (grid_rows(&grid) == 0) {
        grid_free(&grid);
        return;
    }
    begin_block(out, start);
    write_rows(grid, 0, gap, out);
}

static void write_table(const TableResult *table, Dialect dialect, Buffer *out) {
    buffer_add_text(out, "TABLE NAME IS ");
    add_element_name(out, table->name, dialect);
    buffer_printf(out, "\nNUMBER OF TABLE ENTRIES IS %" PRId64 "    SUM OF ALL ENTRY VALUES ",
                  table->count);
    add_fixed(out, table->sum, DECIMALS);
    buffer_add_text(out, "\nMEAN OF TABLE ");
    add_fixed(out, table->mean, DECIMALS);
    buffer_add_text(out, "    STANDARD DEVIATION ");
    add_fixed(out, table->stddev, DECIMALS);
    buffer_add_text(out, "\nSMALLEST ENTRY ");
    add_fixed(out, table->min, DECIMALS);
    buffer_add_text(out, "    LARGEST ENTRY ");
    add_fixed(out, table->max, DECIMALS);
    buffer_add_char(out, '\n');
    write_rows(grid_of_histogram(table, dialect), 0, "    ", out);
}

static void write_figures(const Results *results, size_t start, Buffer *out) {
    write_grid(grid_of_run(results, GRID_PARAMETERS), "    ", start, out);
    if (results->labels.count > 0) {
        begin_block(out, start);
        buffer_add_text(out, "NUMBER OF TIMES LABELS WERE ENCOUNTERED\nLABEL - COUNT\n");
        write_rows(grid_of_run(results, GRID_LABELS), 1, " - ", out);
    }
    for (GridKind kind = GRID_PROCESSES; kind <= GRID_ACCUMULATED; kind++)
        write_grid(grid_of_run(results, kind), "    ", start, out);
    for (size_t i = 0; i < results->tables.count; i++) {
        begin_block(out, start);
        write_table(&results->tables.items[i], results->dialect, out);
    }
}

static void write_statistics_start(const Results *results, Buffer *out) {
    if (results->statistics_start > 0)
        buffer_printf(out, "STATISTICS WERE GATHERED FROM TIME %" PRId64 "\n",
                      results->statistics_start);
}

void report_excerpt(const Results *results, Excerpt excerpt, Buffer *out) {
    const size_t start = out->length;
    if (excerpt == EXCERPT_REPORT) {
        buffer_printf(out, "REPORT AT TIME %" PRId64 "\n", results->time);
        write_statistics_start(results, out);
    }
    write_figures(results, start, out);
}

void text_write_run(const Results *results, Buffer *out) {
    static const char *const headings[] = {"END OF SIMULATION",
                                           "END OF SIMULATION",
                                           "NOTHING TO DO",
                                           "SIMULATION ENDED BY AN ERROR",
                                           "SIMULATION ENDED AT A LIMIT",
                                           "SIMULATION INTERRUPTED"};
    const size_t start = out->length;
    buffer_printf(out, "%s\n\nCLOCK TIME AT END OF SIMULATION WAS %" PRId64 "\n",
                  headings[results->ending], results->time);
    write_statistics_start(results, out);
    if (results->errors > 0 && results->ending != ENDING_ERROR)
        buffer_printf(out, "NUMBER OF STATEMENTS SKIPPED AFTER AN ERROR WAS %" PRId64 "\n",
                      results->errors);
    write_figures(results, start, out);
}

void text_write_experiment(const Catalog *catalog, Buffer *out) {
    const Experiment *experiment = catalog->experiment;
    const size_t start = out->length;
    buffer_printf(out, "EXPERIMENT WITH %s, SEED %" PRIu64 ": ", experiment->provenance.model,
                  experiment->provenance.seed);
    add_extent(experiment, out);
    buffer_add_text(out, "\nLOW and HIGH bound the 95% interval of the mean before them.\n");
    if (experiment->scenarios.count > 1)
        buffer_add_text(out, "DIFFERENCE is from the first scenario, paired by replication.\n");
    if (experiment->provenance.warmup > 0)
        buffer_printf(out, "Statistics were gathered from time %" PRId64 ".\n",
                      experiment->provenance.warmup);
    write_grid(grid_of_failures(experiment), "  ", start, out);
    write_grid(grid_of_summaries(catalog, true), "  ", start, out);
}
