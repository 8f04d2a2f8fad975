/* Grids as aligned columns of text. */
#include <stdlib.h>
#include <string.h>

#include "sol/support/text.h"
#include "text.h"

size_t cell_width(const char *text) {
    return text_width(text, strlen(text));
}

void measure_columns(Grid *grid, size_t first_row, size_t *widths) {
    for (size_t row = first_row; row <= grid_rows(grid); row++)
        for (size_t column = 0; column < grid->columns; column++) {
            const size_t width = cell_width(grid_text(grid, row, column));
            widths[column] = width > widths[column] ? width : widths[column];
        }
}

void add_padded_row(Grid *grid, size_t row, const size_t *widths, const char *gap, Buffer *out) {
    for (size_t column = 0; column < grid->columns; column++) {
        const char *text = grid_text(grid, row, column);
        const size_t padding = widths[column] - cell_width(text);
        buffer_add_text(out, column > 0 ? gap : "");
        buffer_add_repeated(out, ' ', column > 0 ? padding : 0);
        buffer_add_text(out, text);
        buffer_add_repeated(out, ' ', column > 0 ? 0 : padding);
    }
}

void end_row(Buffer *out) {
    while (out->length > 0 && out->bytes[out->length - 1] == ' ')
        out->length--;
    buffer_add_char(out, '\n');
}

static void add_lines(Grid *grid, size_t first_row, const size_t *widths, const char *gap,
                      Buffer *out) {
    for (size_t row = first_row; row <= grid_rows(grid); row++) {
        add_padded_row(grid, row, widths, gap, out);
        end_row(out);
    }
}

void add_aligned_rows(Grid grid, size_t first_row, const char *gap, Buffer *out) {
    size_t *widths = memory_allocate(grid.columns, sizeof *widths);
    measure_columns(&grid, first_row, widths);
    add_lines(&grid, first_row, widths, gap, out);
    free(widths);
    grid_free(&grid);
}

/* Gives NULL if it has no rows. */
static size_t *measure_long_table(LongTable table) {
    size_t *widths = NULL;
    for (bool has_rows = true; has_rows;) {
        Grid page = table.next_page(&table);
        has_rows = grid_rows(&page) > 0;
        if (has_rows && !widths)
            widths = memory_allocate(page.columns, sizeof *widths);
        if (has_rows)
            measure_columns(&page, 0, widths);
        grid_free(&page);
    }
    return widths;
}

/* Its pages are made twice, since all must be measured before the first is written. */
void write_long_table(LongTable table, Output *output) {
    size_t *widths = measure_long_table(table);
    bool has_rows = widths != NULL;
    buffer_add_text(&output->text, has_rows ? "\n" : "");
    for (size_t first_row = 0; has_rows && !output->has_failed; first_row = 1) {
        Grid page = table.next_page(&table);
        has_rows = grid_rows(&page) > 0;
        add_lines(&page, first_row, widths, "  ", &output->text);
        output_pause(output);
        grid_free(&page);
    }
    free(widths);
}
