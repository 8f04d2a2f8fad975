#include "grid.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DECIMALS = 9 };

Buffer *grid_cell(Grid *grid) {
    if (grid->starts.count > 0)
        buffer_add_char(&grid->texts, '\0');
    ARRAY_PUSH(grid->starts, grid->texts.length);
    return &grid->texts;
}

void grid_head(Grid *grid, const char *headings) {
    while (*headings != '\0') {
        const size_t length = strcspn(headings, "|");
        buffer_add(grid_cell(grid), headings, length);
        headings += length + (headings[length] == '|');
    }
    grid->columns = grid->starts.count;
}

void grid_integer(Grid *grid, int64_t value) {
    buffer_add_integer(grid_cell(grid), value);
}

void add_fixed(Buffer *out, double value, int decimals) {
    if (!isfinite(value))
        buffer_add_char(out, '-');
    else
        buffer_printf(out, fabs(value) < 1e18 ? "%.*f" : "%.*e", decimals, value == 0 ? 0 : value);
}

/* About six digits, without an exponent unless it is very large or small. */
static void add_significant(Buffer *out, double value) {
    if (!isfinite(value))
        buffer_add_char(out, '-');
    else
        buffer_printf(out, fabs(value) >= 999999.5 && fabs(value) < 1e15 ? "%.0f" : "%.6g",
                      value == 0 ? 0 : value);
}

void add_estimate(Summary summary, Buffer *mean, Buffer *half) {
    const double half_width = summary.high / 2 - summary.low / 2;
    int decimals = 0;
    double scaled = half_width;
    for (; scaled < 9.95 && decimals <= MOST_DECIMALS; decimals++)
        scaled *= 10;
    if (half_width > 0 && decimals <= MOST_DECIMALS) {
        add_fixed(mean, summary.mean, decimals);
        add_fixed(half, half_width, decimals);
        return;
    }
    add_significant(mean, summary.mean);
    if (!isnan(half_width))
        buffer_printf(half, "%.2g", half_width);
}

void grid_fixed(Grid *grid, double value, int decimals) {
    add_fixed(grid_cell(grid), value, decimals);
}

void grid_significant(Grid *grid, double value) {
    add_significant(grid_cell(grid), value);
}

void add_element_name(Buffer *out, const char *name, Dialect dialect) {
    const char *bracket = dialect == DIALECT_ATLAS ? strchr(name, '[') : NULL;
    if (!bracket) {
        buffer_add_text(out, name);
        return;
    }
    const size_t length = strcspn(bracket + 1, "]");
    buffer_add(out, name, (size_t)(bracket - name));
    buffer_add_text(out, " (");
    const bool is_one_number = strspn(bracket + 1, "0123456789") == length;
    buffer_add_repeated(out, '0', length < 3 && is_one_number ? 3 - length : 0);
    buffer_add(out, bracket + 1, length);
    buffer_add_char(out, ')');
}

size_t grid_rows(const Grid *grid) {
    return grid->starts.count / grid->columns - 1;
}

const char *grid_text(Grid *grid, size_t row, size_t column) {
    return buffer_text(&grid->texts) + grid->starts.items[row * grid->columns + column];
}

void grid_free(Grid *grid) {
    buffer_free(&grid->texts);
    free(grid->starts.items);
}
