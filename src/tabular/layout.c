#include "layout.h"

#include <stdlib.h>
#include <string.h>

#include "sol/support/text.h"

/* The header is looked for in this many lines that are not empty. */
enum { MOST_OPENING_LINES = 50 };

static const char SEPARATORS[] = {'\t', ';', ',', '|', ' '};

struct ColumnKey {
    const char *key;
    size_t column;
};

static void add_key(Buffer *key, const char *name) {
    for (; *name != '\0'; name++)
        if (*name != ' ')
            buffer_add_char(key, (char)(*name == '('   ? '['
                                        : *name == ')' ? ']'
                                                       : text_upper(*name)));
}

static int compare_keys(const void *first, const void *second) {
    return strcmp(((const struct ColumnKey *)first)->key, ((const struct ColumnKey *)second)->key);
}

ColumnIndex column_index_build(const Column *columns, size_t count) {
    ColumnIndex index = {.columns = columns, .count = count};
    Buffer key = {0};
    index.keys = arena_allocate(&index.storage, count, sizeof *index.keys);
    for (size_t i = 0; i < count; i++) {
        key.length = 0;
        add_key(&key, columns[i].name);
        index.keys[i] =
            (struct ColumnKey){arena_copy_text(&index.storage, key.bytes, key.length), i};
    }
    qsort(index.keys, count, sizeof *index.keys, compare_keys);
    buffer_free(&key);
    return index;
}

size_t column_index_find(const ColumnIndex *index, const char *name) {
    Buffer key = {0};
    add_key(&key, name);
    const struct ColumnKey wanted = {buffer_text(&key), 0};
    const struct ColumnKey *found =
        bsearch(&wanted, index->keys, index->count, sizeof wanted, compare_keys);
    buffer_free(&key);
    return found ? found->column : NO_COLUMN;
}

bool is_remark(const char *line) {
    return (*line == '#' || *line == '%') && !text_is_digit(line[1]) && strchr(" #%\n", line[1]);
}

const char *line_after(const char *line) {
    line += strcspn(line, "\n");
    return *line == '\0' ? line : line + 1;
}

static bool is_blank_row(const char *line) {
    return line[strspn(line, " \t,;|\"\xC2\xA0")] == '\n' ||
           line[strspn(line, " \t,;|\"\xC2\xA0")] == '\0';
}

static bool holds_numbers_only(Row *row, const char *line, char separator) {
    row_split(row, line, separator);
    for (size_t i = 0; i < row->starts.count; i++)
        if (cell_read(row_cell(row, i), MARK_UNKNOWN).kind == CELL_TEXT)
            return false;
    return true;
}

static bool is_data(Row *row, const char *line) {
    for (size_t i = 0; i < sizeof SEPARATORS; i++)
        if (holds_numbers_only(row, line, SEPARATORS[i]))
            return true;
    return false;
}

/* How well the line serves as a header: by the names it has, and then by how few others. */
static size_t header_score(Row *row, const char *line, const ColumnIndex *index, char *separator) {
    size_t best = 0;
    for (size_t i = 0; i < sizeof SEPARATORS; i++) {
        size_t names = 0;
        row_split(row, line + (is_remark(line) ? 1 : 0), SEPARATORS[i]);
        for (size_t cell = 0; cell < row->starts.count; cell++)
            names += column_index_find(index, row_cell(row, cell)) != NO_COLUMN;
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

/* Without a header, `2,5` for a single real local may be 2.5, or 2 with PRIORITY 5. */
static bool is_comma_in_doubt(const char *rows, const ColumnIndex *index) {
    return index->count == 2 && index->columns[0].type == TYPE_REAL && !strpbrk(rows, ".\"") &&
           !strstr(rows, ", ");
}

static bool check_headless(Row *row, const char *title, size_t title_line, const ColumnIndex *index,
                           Layout *layout, Buffer *problem) {
    layout->separator = separator_of_data(layout->rows);
    row_split(row, layout->rows, layout->separator);
    const size_t width = row->starts.count;
    if (title)
        row_split(row, title, layout->separator);
    /* Text as wide as the rows is a header, and text that starts with a digit is a broken row. */
    if (title && (row->starts.count >= width || text_is_digit(*title))) {
        layout->header_line = title_line;
        buffer_printf(problem, "this row is neither all numbers nor a header that names any of %s",
                      index->columns[0].name);
        for (size_t i = 1; i < index->count && i < 10; i++)
            buffer_printf(problem, ", %s", index->columns[i].name);
        return false;
    }
    if (layout->separator == ',' && is_comma_in_doubt(layout->rows, index)) {
        layout->header_line = layout->rows_line;
        buffer_printf(problem,
                      "a comma here may be a decimal comma or stand before PRIORITY: add the "
                      "header '%s' or '%s,PRIORITY'",
                      index->columns[0].name, index->columns[0].name);
        return false;
    }
    return true;
}

bool find_layout(const char *text, const ColumnIndex *index, Layout *layout, Buffer *problem) {
    Row row = {0};
    const char *title = NULL;
    size_t title_line = 0;
    size_t best = 0;
    *layout = (Layout){.rows = text, .rows_line = 1};
    for (size_t seen = 0; *layout->rows != '\0' && seen < MOST_OPENING_LINES;
         layout->rows = line_after(layout->rows), layout->rows_line++) {
        const char *line = layout->rows;
        char separator = NO_SEPARATOR;
        if (is_blank_row(line))
            continue;
        if (is_data(&row, line))
            break;
        seen++;
        const size_t score = header_score(&row, line, index, &separator);
        if (score > 0 && score >= best) {
            best = score;
            layout->separator = separator;
            layout->header = line + (is_remark(line) ? 1 : 0);
            layout->header_line = layout->rows_line;
        }
        if (!is_remark(line) && strncmp(line, "sep=", 4) != 0 &&
            !(title && text_is_digit(*title))) {
            title = line;
            title_line = layout->rows_line;
        }
    }
    bool is_clear = true;
    if (layout->header) {
        layout->rows = row_split(&row, layout->header, layout->separator);
        layout->rows_line = layout->header_line + row.lines;
    } else {
        is_clear = check_headless(&row, title, title_line, index, layout, problem);
    }
    row_free(&row);
    return is_clear;
}
