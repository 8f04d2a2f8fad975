#include "layout.h"

#include <string.h>

#include "cells.h"
#include "sol/support/text.h"

static const char SEPARATORS[] = {'\t', ';', ',', '|', ' '};

bool is_blank_row(const char *line) {
    line += strspn(line, " \t,;|\"\xC2\xA0");
    return *line == '\n' || *line == '\0';
}

static bool holds_numbers_only(Row *row, const char *line) {
    for (size_t i = 0; i < sizeof SEPARATORS; i++) {
        size_t cell = 0;
        row_split(row, line, SEPARATORS[i]);
        while (cell < row->starts.count &&
               cell_read(row_cell(row, cell), MARK_UNKNOWN).kind != CELL_TEXT)
            cell++;
        if (cell == row->starts.count)
            return true;
    }
    return false;
}

/* The separator by which a line is all values, times or dates among them; or else 0. */
static char separator_of_times(Row *row, const char *line) {
    static const char separators[] = {'\t', ';', ',', '|', NO_SEPARATOR, ' '};
    for (size_t i = 0; text_is_digit(line[strspn(line, " \"-")]) && i < sizeof separators; i++) {
        size_t cell = 0;
        row_split(row, line, separators[i]);
        while (cell < row->starts.count &&
               (*row_cell(row, cell) == '\0' || cell_is_value(row_cell(row, cell))))
            cell++;
        if (cell == row->starts.count && (row->width > 1 || separators[i] == NO_SEPARATOR))
            return separators[i];
    }
    return 0;
}

static size_t width_of(Row *row, const char *line, char separator) {
    row_split(row, line, separator);
    return row->width;
}

/* The blank in `Service time,id` parts nothing if the row below has two cells by its comma. */
static bool has_blanks_within_cells(Row *row, const char *line) {
    const char *below = line_after(line);
    while (*below != '\0' && (is_blank_row(below) || is_remark(below)))
        below = line_after(below);
    if (width_of(row, line, ' ') == width_of(row, below, ' '))
        return false;
    for (size_t i = 0; SEPARATORS[i] != ' '; i++) {
        const size_t width = width_of(row, line, SEPARATORS[i]);
        if (width > 1 && width == width_of(row, below, SEPARATORS[i]))
            return true;
    }
    return false;
}

/* How well the line serves as a header: by the names it has, and then by how few others. */
static size_t header_score(Row *row, const char *line, const ColumnIndex *index, char *separator) {
    size_t best = 0;
    for (size_t i = 0; i < sizeof SEPARATORS; i++) {
        size_t names = 0;
        if (SEPARATORS[i] == ' ' && has_blanks_within_cells(row, line))
            continue;
        row_split(row, line + (is_remark(line) ? 1 : 0), SEPARATORS[i]);
        for (size_t cell = 0; cell < row->starts.count; cell++)
            names += column_index_find(index, row_cell(row, cell)).column != NO_COLUMN;
        /* A sentence that happens to hold a name is a title. */
        if (names == 0 || (SEPARATORS[i] == ' ' && 2 * names < row->starts.count))
            continue;
        const size_t score = 2 * names + (names == row->starts.count);
        if (score > best) {
            best = score;
            const bool is_present = memchr(line, SEPARATORS[i], strcspn(line, "\n"));
            *separator = (char)(row->starts.count > 1 || is_present ? SEPARATORS[i] : NO_SEPARATOR);
            for (size_t other = i + 1; *separator == NO_SEPARATOR && other + 1 < sizeof SEPARATORS;
                 other++)
                if (memchr(line, SEPARATORS[other], strcspn(line, "\n")))
                    *separator = SEPARATORS[other];
        }
    }
    return best;
}

/* Whether the line has values under the header's wanted columns. */
static bool is_row_under(Row *row, const char *line, const Row *header, char separator,
                         const ColumnIndex *index) {
    bool has_value = false;
    row_split(row, line, separator);
    for (size_t cell = 0; cell < row->starts.count; cell++)
        if (column_index_find(index, row_cell(header, cell)).column != NO_COLUMN)
            has_value |= cell_is_value(row_cell(row, cell));
    return has_value;
}

bool find_header(const char *text, const ColumnIndex *index, Layout *layout) {
    Row row = {0};
    Row header = {0};
    size_t best = 0;
    bool has_rows = false;
    Line line = {text, 1};
    *layout = (Layout){0};
    for (size_t seen = 0; *line.text != '\0' && seen < MOST_OPENING_LINES; line = next_line(line)) {
        char separator = NO_SEPARATOR;
        if (is_blank_row(line.text))
            continue;
        if (holds_numbers_only(&row, line.text))
            break;
        seen++;
        /* Of equals the later is the header and the earlier a title, unless rows lie between. */
        has_rows |= best > 0 && !is_remark(line.text) &&
                    is_row_under(&row, line.text, &header, layout->separator, index);
        const size_t score = header_score(&row, line.text, index, &separator);
        if (score > 0 && score >= best + (has_rows ? 2 : 0)) {
            best = score;
            has_rows = false;
            layout->separator = separator;
            layout->header = (Line){line.text + (is_remark(line.text) ? 1 : 0), line.number};
            layout->rows.text = row_split(&header, layout->header.text, separator);
            layout->rows.number = line.number + header.lines;
        }
    }
    if (best == 0)
        layout->rows = line;
    row_free(&row);
    row_free(&header);
    return best > 0;
}

/* Whether blanks stand between two numbers with nothing else to part them. */
static bool has_bare_blanks(const char *text) {
    for (const char *blank = strchr(text, ' '); blank; blank = strchr(blank + 1, ' ')) {
        const char *after = blank + strspn(blank, " ");
        if (blank > text && (text_is_digit(blank[-1]) || blank[-1] == '"') &&
            !strchr(",\n", *after))
            return true;
        blank = after - 1;
    }
    return false;
}

static char separator_of_data(const char *rows) {
    if (strchr(rows, ';'))
        return ';';
    if (strchr(rows, '|'))
        return '|';
    for (const char *tab = strchr(rows, '\t'); tab; tab = strchr(tab + 1, '\t'))
        if (tab > rows && !strchr(",\n\t ", tab[-1]) && !strchr(",\n", tab[1]))
            return has_bare_blanks(rows) ? ' ' : '\t';
    return strchr(rows, ',') && !has_bare_blanks(rows) ? ',' : ' ';
}

/* Leaves the line in `row`, split by the separator other than blanks that gives most cells. */
static size_t split_finest(Row *row, const char *line) {
    char finest = ',';
    size_t most = 0;
    for (size_t i = 0; SEPARATORS[i] != ' '; i++) {
        row_split(row, line, SEPARATORS[i]);
        if (row->starts.count > most) {
            most = row->starts.count;
            finest = SEPARATORS[i];
        }
    }
    row_split(row, line, finest);
    return most;
}

Line find_strange_header(const char *text, Layout *layout, Row *headings) {
    Line title = {0};
    Line widest = {0};
    size_t most_cells = 0;
    Line line = {text, 1};
    for (; line.text < layout->rows.text; line = next_line(line)) {
        if (is_blank_row(line.text) || is_remark(line.text) || strncmp(line.text, "sep=", 4) == 0)
            continue;
        layout->separator = separator_of_times(headings, line.text);
        if (layout->separator != 0)
            break;
        if (!title.text || !text_is_digit(*title.text))
            title = line;
        if (split_finest(headings, line.text) > most_cells || !widest.text) {
            most_cells = headings->starts.count;
            widest = line;
        }
    }
    layout->rows = line;
    if (layout->separator == 0)
        layout->separator = separator_of_data(line.text);
    if (!title.text)
        return title;
    row_split(headings, line.text, layout->separator);
    const size_t width = headings->starts.count;
    row_split(headings, title.text, layout->separator);
    /* Text as wide as the rows is a header, and text that starts with a digit is a broken row. */
    if (headings->starts.count < width && !text_is_digit(*title.text))
        return (Line){0};
    split_finest(headings, widest.text);
    return widest;
}

bool is_comma_in_doubt(const Layout *layout, const ColumnIndex *index) {
    return layout->separator == ',' && index->count == 2 && index->columns[0].type == TYPE_REAL &&
           !strpbrk(layout->rows.text, ".\":/") && !strstr(layout->rows.text, ", ");
}
