/* The one reader behind unit, data and scenario files: it goes through the rows, and gives the
 * numbers in the wanted columns. Functions that return false leave the message in `problem`. */
#ifndef SOL_TABULAR_SHEET_H
#define SOL_TABULAR_SHEET_H

#include "cells.h"
#include "layout.h"

#define WHOLE_ROW SIZE_MAX

typedef enum {
    DOUBT_MARK,
    DOUBT_SPLIT_NUMBER,
    DOUBT_REMARK,
    DOUBT_QUOTE,
    DOUBT_FOOTER,
    DOUBT_ORIGIN,
    DOUBT_MIXED,
    DOUBT_HEADING,
    DOUBT_NO_COLUMN,
    DOUBT_NO_ROWS,
    DOUBT_EMPTY_CELL,
    DOUBT_FRACTION,
    DOUBT_KINDS
} Doubt;

enum { MOST_WARNED_COLUMNS = 4 };

typedef struct {
    Row row;
    size_t line; /* where that row starts */
    Line next;
    bool follows_gap;
} Cursor;

/* What is kept for each column of the file. */
typedef struct {
    Heading heading;
    Cell cell; /* in the present row, if the column is wanted */
    double sum, last;
    bool varies, has_number, has_date;
    size_t filled, addends; /* the earlier cells that are not empty, and not 0 */
} SheetColumn;

typedef struct {
    TableFile file;
    Layout layout;
    ColumnIndex index;
    Row header;
    SheetColumn *columns;
    size_t width;
    bool *has_column; /* for each wanted one */
    Cursor at;
    size_t row_count;
    const char *too_many; /* what to say of a cell beyond the last column, without a header */
    bool may_have_totals, rows_may_be_short;
    bool is_footer;                        /* the present row seems to be one */
    size_t gaps, numbered_rows, narrowest; /* of the rows so far */

    /* Each of these takes a pass through the file, made when a cell first needs it. */
    struct FirstCells {
        bool is_known, has_number, has_unmarked;
    } first_cells;
    struct Survey *survey;
    struct Calendar *calendar;

    size_t warned[DOUBT_KINDS][MOST_WARNED_COLUMNS];
    size_t warned_count[DOUBT_KINDS];
    Buffer message;
} Sheet;

/* sheet.c. After sheet_open, `layout` is to be found and the columns bound. */
void sheet_open(Sheet *sheet, const TableFile *file, const Column *wanted, size_t count);
void sheet_close(Sheet *sheet);
/* By the header. */
bool sheet_bind_by_name(Sheet *sheet, Buffer *problem);
/* Leaves every column skipped. */
void sheet_set_width(Sheet *sheet, size_t width);
/* Finds a header and binds by it, or explains that it names none of the `kind`. */
bool sheet_find_columns(Sheet *sheet, const char *kind, Buffer *problem);

typedef enum { SHEET_ROW, SHEET_END, SHEET_BAD } SheetStep;

SheetStep sheet_next(Sheet *sheet, Buffer *problem);

static inline bool is_wanted(const Sheet *sheet, size_t cell) {
    return cell < sheet->width && sheet->columns[cell].heading.column != NO_COLUMN;
}

static inline const Column *wanted_at(const Sheet *sheet, size_t cell) {
    return &sheet->index.columns[sheet->columns[cell].heading.column];
}

/* The present row's number in that column as a parameter of its type, which rounds nothing. */
bool sheet_exact_value(const Sheet *sheet, size_t cell, Value *value, Buffer *problem);

/* messages.c. Each starts with the file, and with the row and column where they are given. */
void sheet_add_place(const Sheet *sheet, size_t line, size_t cell, Buffer *out);
/* Of a cell of the present row, which it quotes. Returns false. */
bool refuse_cell(const Sheet *sheet, size_t cell, Buffer *problem, const char *format, ...)
    PRINTF_LIKE(4, 5);
bool refuse_heading(const Sheet *sheet, size_t cell, Buffer *problem, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* Gives a message to finish and send, or NULL if enough has been said of this doubt. */
Buffer *sheet_begin_warning(Sheet *sheet, Doubt doubt, size_t line, size_t cell);
void sheet_send_warning(Sheet *sheet, Doubt doubt);
/* Of the present row, or of one of its cells, which it quotes. */
void warn_of_row(Sheet *sheet, Doubt doubt, size_t cell, const char *format, ...) PRINTF_LIKE(4, 5);
/* Says that a heading is skipped, and which `kind` of name it may have been meant for. */
void warn_of_heading(Sheet *sheet, size_t cell, const char *kind, const char *meant);

/* cursor.c */
Cursor sheet_first_row(const Sheet *sheet);
/* Passes over empty rows, remarks and repeated headers. Returns false at the end. */
bool sheet_advance(Sheet *sheet, Cursor *cursor);

/* marks.c */
/* Settles a cell such as `1.100` by the file's other numbers. */
bool settle_mark(Sheet *sheet, size_t cell, Buffer *problem);
/* Looks for a number that a comma has cut in two. */
bool check_commas(Sheet *sheet, Buffer *problem);
void free_survey(struct Survey *survey);

/* calendar.c */
bool settle_moment(Sheet *sheet, size_t cell, const Moment *moment, Buffer *problem);

/* footers.c */
void watch_for_footer(Sheet *sheet);

#endif
