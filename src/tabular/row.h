/* Splits a line, or several within quotes, into cells. */
#ifndef SOL_TABULAR_ROW_H
#define SOL_TABULAR_ROW_H

#include "sol/support/memory.h"
#include "sol/tabular/sheet.h"

/* The separator of a Markdown table: '|', with one more before the first cell. */
enum { MARKDOWN_BARS = '\r' };

typedef struct {
    Buffer texts;         /* each with a final NUL, without its quotes and outer blanks */
    ARRAY(size_t) starts; /* empty cells at the end do not count */
    size_t width;         /* here they do */
    size_t lines;
    bool has_open_quote;
    bool has_stray_quote; /* one that runs on to a later line, and ends within a cell */
} Row;

/* Splits the row that starts at `text`, and returns where the next one starts. */
const char *row_split(Row *row, const char *text, char separator);
/* Empty beyond the last. */
static inline const char *row_cell(const Row *row, size_t index) {
    return index < row->starts.count ? row->texts.bytes + row->starts.items[index] : "";
}

/* Among the cells from `first` on. */
size_t count_cells(const Row *row, size_t first, bool (*counts)(const char *));
void row_free(Row *row);

/* Such as `|---|---|`. */
bool is_rule(const char *line);
/* Whether the line holds only blanks and separators, or is a rule. */
bool is_blank_row(const char *line);
/* Whether this line starts as a remark does, with `#` or `%` and a blank, or is the fence
 * that comes with a table copied from Markdown. */
bool is_remark(const char *line);
const char *line_after(const char *line);
/* Of the first prefix that `text` starts with, or 0. The list ends with NULL. */
size_t prefix_length(const char *text, const char *const *prefixes);

#endif
