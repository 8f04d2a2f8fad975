/* The report of one run for a terminal, and what a model prints of it. */
#include <assert.h>
#include <inttypes.h>

#include "text.h"

enum { DECIMALS = 4 };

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
    add_aligned_rows(grid, 0, gap, out);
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
    if (table->bin_count > 0)
        add_aligned_rows(grid_of_histogram(table, dialect), 0, "    ", out);
}

static void write_figures(const Results *results, size_t start, Buffer *out) {
    write_grid(grid_of_run(results, GRID_PARAMETERS), "    ", start, out);
    if (results->labels.count > 0) {
        begin_block(out, start);
        buffer_add_text(out, "NUMBER OF TIMES LABELS WERE ENCOUNTERED\nLABEL - COUNT\n");
        add_aligned_rows(grid_of_run(results, GRID_LABELS), 1, " - ", out);
    }
    for (GridKind kind = GRID_PROCESSES; kind <= GRID_ACCUMULATED; kind++)
        write_grid(grid_of_run(results, kind), "    ", start, out);
    for (size_t i = 0; i < results->tables.count; i++) {
        begin_block(out, start);
        write_table(&results->tables.items[i], results->dialect, out);
    }
}

static void write_clock(const Results *results, const char *preface, Buffer *out) {
    const bool is_named = time_unit_is_physical(results->time_unit);
    buffer_add_text(out, preface);
    add_time(out, results->time_unit, results->time, is_named);
    buffer_add_char(out, '\n');
    if (results->statistics_start > 0) {
        buffer_add_text(out, "STATISTICS WERE GATHERED FROM TIME ");
        add_time(out, results->time_unit, results->statistics_start, is_named);
        buffer_add_char(out, '\n');
    }
}

void report_excerpt(const Results *results, Excerpt excerpt, Buffer *out) {
    const size_t start = out->length;
    if (excerpt == EXCERPT_REPORT)
        write_clock(results, "REPORT AT TIME ", out);
    write_figures(results, start, out);
    write_grid(grid_of_figures(results, NULL, 0), "    ", start, out);
}

/* What was asked for by name comes last, where a terminal still shows it. */
void text_write_run(const Provenance *provenance, const Results *results, const Catalog *catalog,
                    Output *output) {
    static const char *const headings[] = {[ENDING_STOP] = "END OF SIMULATION",
                                           [ENDING_UNTIL] = "END OF SIMULATION",
                                           [ENDING_NOTHING_TO_DO] = "NOTHING TO DO",
                                           [ENDING_ERROR] = "SIMULATION ENDED BY AN ERROR",
                                           [ENDING_LIMIT] = "SIMULATION ENDED AT A LIMIT",
                                           [ENDING_INTERRUPTED] = "SIMULATION INTERRUPTED"};
    Buffer *out = &output->text;
    assert((size_t)results->ending < COUNT_OF(headings));
    buffer_printf(out, "%s\n\n", headings[results->ending]);
    write_clock(results, "CLOCK TIME AT END OF SIMULATION WAS ", out);
    if (results->errors > 0 && results->ending != ENDING_ERROR)
        buffer_printf(out, "NUMBER OF STATEMENTS SKIPPED AFTER AN ERROR WAS %" PRId64 "\n",
                      results->errors);
    write_figures(results, 0, out);
    write_grid(grid_of_figures(results, provenance->figures, provenance->figure_count), "    ", 0,
               out);
    if (catalog)
        write_periods(catalog, output);
}
