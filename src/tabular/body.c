/* Finds the block of values in a file whose headings, if it has any, mean nothing to the model. */
#include "layout.h"

#include <string.h>

#include "cells.h"

/* In the order in which they win a tie: `1,5;2,5` has semicolons, and `1, 2` commas. */
static const char SEPARATORS[] = {'\t', ';', '|', ',', ' ', NO_SEPARATOR};

static Line skip_idle_lines(Line line) {
    while (*line.text != '\0' &&
           (is_blank_row(line.text) || is_remark(line.text) || strncmp(line.text, "sep=", 4) == 0))
        line = next_line(line);
    return line;
}

/* Counts text such as NA or 45% too, so that a broken first row is not taken for headings. */
static bool is_meant_as_value(const char *text) {
    return cell_is_value(text) || cure_for_text(text);
}

static bool is_time(const char *text) {
    return cell_read(text, MARK_UNKNOWN).kind == CELL_TEXT && cell_is_value(text);
}

static size_t count_cells(const Row *row, size_t first, bool (*counts)(const char *)) {
    size_t count = 0;
    for (size_t cell = first; cell < row->starts.count; cell++)
        count += counts(row_cell(row, cell));
    return count;
}

/* In halves: a row of values counts two, and a row with a label or a fault in it one. */
static size_t vote(Row *row, const char *line, char separator, unsigned dimensions) {
    row_split(row, line, separator);
    const size_t values = count_cells(row, 0, cell_is_value);
    if (separator == NO_SEPARATOR && is_time(row_cell(row, 0)) && !strchr(row_cell(row, 0), ','))
        return 3; /* the blank in `2024-03-01 08:00` parts nothing */
    if (separator == NO_SEPARATOR)
        return dimensions == 1 || !strchr(row_cell(row, 0), ',') ? 2 * values : 0;
    if (row->width < 2 || values == 0)
        return 0;
    return values == row->starts.count ? 2 : 1;
}

static char elect_separator(Row *row, const char *text, unsigned dimensions) {
    char elected = ',';
    size_t most = 0;
    for (size_t i = 0; i < sizeof SEPARATORS; i++) {
        size_t votes = 0;
        Line line = skip_idle_lines((Line){text, 1});
        for (size_t seen = 0; *line.text != '\0' && seen < MOST_OPENING_LINES; seen++) {
            votes += vote(row, line.text, SEPARATORS[i], dimensions);
            line = skip_idle_lines(next_line(line));
        }
        if (votes > most) {
            most = votes;
            elected = SEPARATORS[i];
        }
    }
    return elected;
}

/* Whether the cells after the first are 0, 1, 2 ... or 1, 2, 3 ... */
static bool counts_columns(const Row *row) {
    const int64_t start = *row_cell(row, 1) == '1';
    for (size_t i = 1; i < row->starts.count; i++) {
        const Cell cell = cell_read(row_cell(row, i), MARK_UNKNOWN);
        if (cell.kind != CELL_NUMBER || cell_real(&cell) != (double)(start + (int64_t)i - 1))
            return false;
    }
    return true;
}

/* Headings may look like values: hours above counts, or numbers beside an odd corner. */
static bool is_row_of_headings(const Row *row, const Row *below) {
    const char *corner = row_cell(row, 0);
    if (below->starts.count == 0 || row->starts.count < 2)
        return false;
    if (count_cells(row, 1, is_time) == row->starts.count - 1 &&
        count_cells(below, 1, is_time) == 0)
        return true;
    return counts_columns(row) && !is_meant_as_value(corner) &&
           (*corner == '\0' || cell_is_value(row_cell(below, 0)));
}

static Line split_from(Row *row, Line line, char separator) {
    const char *after = row_split(row, line.text, separator);
    return skip_idle_lines((Line){after, line.number + row->lines});
}

Body find_body(const char *text, unsigned dimensions) {
    Row row = {0};
    Row below = {0};
    Body body = {.separator = elect_separator(&row, text, dimensions),
                 .rows = skip_idle_lines((Line){text, 1})};
    size_t heading_count = 0;
    for (bool has_odd_headings = false;;) {
        const Line next = split_from(&row, body.rows, body.separator);
        split_from(&below, next, body.separator);
        /* Under the heading of a single column, `about 20` is a broken value and no heading. */
        const bool has_values = count_cells(&row, 0, is_meant_as_value) > 0 ||
                                (body.separator == NO_SEPARATOR && heading_count > 0 &&
                                 strpbrk(row_cell(&row, 0), "0123456789"));
        if (*body.rows.text == '\0' ||
            (has_values && (has_odd_headings || !is_row_of_headings(&row, &below))))
            break;
        has_odd_headings = has_values;
        heading_count = row.starts.count;
        body.has_labels = *row_cell(&row, 0) == '\0' || (has_values && !is_time(row_cell(&row, 0)));
        body.rows = next;
    }
    const char *label = row_cell(&row, 0);
    body.width = row.starts.count;
    body.has_labels &= heading_count == body.width;
    body.has_labels |=
        *label != '\0' && !is_meant_as_value(label) && !cell_is_value(row_cell(&below, 0));
    /* R's write.table quotes the names of its rows, and gives them no heading. */
    body.has_labels |= heading_count >= 2 && heading_count + 1 == body.width &&
                       body.rows.text[0] == '"' && body.separator == ' ';
    body.has_labels &= body.width > 1;
    row_free(&row);
    row_free(&below);
    return body;
}

bool is_one_wide_row(const char *text) {
    const Body body = find_body(text, 1);
    Row whole = {0};
    const bool is_last = *split_from(&whole, body.rows, NO_SEPARATOR).text == '\0';
    const bool is_one_value = cell_is_value(row_cell(&whole, 0));
    row_free(&whole);
    return body.width > 1 && is_last && !is_one_value;
}
