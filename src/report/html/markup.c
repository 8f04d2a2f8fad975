#include "markup.h"

#include <string.h>

#include "sol/support/text.h"

/* Larger tables would slow a browser; JSON and CSV have everything. */
enum { MOST_TEXT_BYTES = 400, MOST_CELLS = 20000 };

void add_escaped(Buffer *out, const char *text) {
    Buffer repaired = {0};
    text_add_repaired(&repaired, text);
    for (size_t i = 0; i < repaired.length; i++) {
        const char byte = repaired.bytes[i];
        if (i >= MOST_TEXT_BYTES && ((unsigned char)byte & 0xC0) != 0x80) {
            buffer_add_text(out, "…");
            break;
        }
        switch (byte) {
        case '&': buffer_add_text(out, "&amp;"); break;
        case '<': buffer_add_text(out, "&lt;"); break;
        case '>': buffer_add_text(out, "&gt;"); break;
        case '"': buffer_add_text(out, "&quot;"); break;
        case '\'': buffer_add_text(out, "&#39;"); break;
        default: buffer_add_char(out, byte); break;
        }
    }
    buffer_free(&repaired);
}

void add_between(Buffer *out, const char *before, const char *text, const char *after) {
    buffer_add_text(out, before);
    add_escaped(out, text);
    buffer_add_text(out, after);
}

void add_embedded(Buffer *out, const char *const *lines) {
    for (; *lines; lines++)
        buffer_printf(out, "%s\n", *lines);
}

void begin_fold(Buffer *out, const char *title, bool is_open) {
    add_between(out, is_open ? "<details open><summary>" : "<details><summary>", title,
                "</summary>\n");
}

void end_fold(Buffer *out) {
    buffer_add_text(out, "</details>\n");
}

void note_left_out(Buffer *out, size_t count, const char *things) {
    if (count > 0)
        buffer_printf(out, "<p>Further %s left out: %zu. JSON has them all.</p>\n", things, count);
}

void begin_table(Buffer *out) {
    buffer_add_text(out, "<div class=\"sheet\" tabindex=\"0\"><table>\n<tr>");
}

void next_row(Output *output) {
    buffer_add_text(&output->text, "</tr>\n<tr>");
    output_pause(output);
}

void end_table(Buffer *out) {
    buffer_add_text(out, "</tr>\n</table></div>\n");
}

static void write_heading(Buffer *out, const Experiment *experiment, const char *text) {
    bool is_ours = true;
    for (size_t k = 0; k < experiment->swept.count; k++)
        is_ours &= strcmp(experiment->swept.items[k], text) != 0;
    add_between(out, is_ours ? "<th class=\"plain\">" : "<th>", text, "</th>");
}

/* Returns how many rows it left out. */
static size_t write_rows(Output *output, const Experiment *experiment, Grid grid) {
    Buffer *out = &output->text;
    const size_t rows = grid_rows(&grid);
    const size_t shown = at_most(rows, MOST_CELLS / grid.columns);
    if (shown > 0) {
        begin_table(out);
        for (size_t column = 0; column < grid.columns; column++)
            write_heading(out, experiment, grid_text(&grid, 0, column));
        for (size_t row = 1; row <= shown; row++) {
            next_row(output);
            for (size_t column = 0; column < grid.columns; column++)
                add_between(out, "<td>", grid_text(&grid, row, column), "</td>");
        }
        end_table(out);
    }
    grid_free(&grid);
    return rows - shown;
}

void write_grid(Output *output, const Experiment *experiment, Grid grid) {
    note_left_out(&output->text, write_rows(output, experiment, grid), "rows");
}

void write_first_page(Output *output, LongTable table) {
    const size_t left_out = write_rows(output, table.catalog->experiment, table.next_page(&table));
    Grid rest = table.next_page(&table);
    if (left_out + grid_rows(&rest) > 0)
        buffer_add_text(&output->text, "<p>Further rows are left out. JSON has them all.</p>\n");
    grid_free(&rest);
}
