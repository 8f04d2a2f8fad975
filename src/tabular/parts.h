/* The inside of a sheet. Scanning finds its layout (layout.c, separator.c, body.c), gives each
 * column that is read a field (fields.c), and stores the cells of those fields row by row
 * (sheet.c). What only the whole file can tell is settled afterwards: decimal marks (marks.c) and
 * times (clock.c). */
#ifndef SOL_TABULAR_PARTS_H
#define SOL_TABULAR_PARTS_H

#include "cells.h"
#include "row.h"
#include "sol/support/moment.h"
#include "sol/tabular/data_reader.h"

#define NONE SIZE_MAX

typedef struct {
    const char *text; /* NULL for no line */
    size_t number;
} Line;

/* Such as the opening lines of a file, less those that are empty or remarks. */
typedef ARRAY(Line) Lines;

/* What a heading names. */
typedef struct {
    size_t column;          /* of the source, or NONE */
    uint32_t subscripts[2]; /* of one element of an array */
    unsigned subscript_count;
    enum { MATCH_CHOSEN, MATCH_EXACT, MATCH_LOOSE } match; /* the best comes first */
} Target;

typedef struct {
    bool point, comma;
} Marks;

/* A column of the file that is read. */
typedef struct {
    size_t cell, time_cell; /* the second is that of `Date+Time`, or NONE */
    Target target;
    uint32_t place_in_run; /* from 1, in a body or `Mon..Sun`; else 0 */
    Form form;
    TimeUnit unit;
    Marks marks;
    bool has_number, has_date, has_clock, has_half_day, lacks_seconds, is_time_of_day;
    bool goes_backwards; /* a clock time is earlier than the one above it */
} Field;

typedef enum {
    WARNING_MARK,
    WARNING_SPLIT_NUMBER,
    WARNING_REMARK,
    WARNING_QUOTE,
    WARNING_TOTALS,
    WARNING_TITLE,
    WARNING_LABELS,
    WARNING_ORIGIN,
    WARNING_MIXED,
    WARNING_CLOCK,
    WARNING_BACKWARDS,
    WARNING_EARLY,
    WARNING_HEADING,
    WARNING_NO_COLUMN,
    WARNING_NO_ROWS,
    WARNING_EMPTY_CELL,
    WARNING_FRACTION,
    WARNING_KINDS
} WarningKind;

enum { MOST_WARNED_COLUMNS = 4 };

/* Gives each warning once. The sheet's own has no listener: it keeps its warnings as notes, which
 * each reader passes on when it reaches their line. */
typedef struct {
    const Sheet *sheet;
    Listener listener;
    size_t warned[WARNING_KINDS][MOST_WARNED_COLUMNS], warned_count[WARNING_KINDS];
    ARRAY(struct Note {
        size_t line; /* it is due when a reader gets here */
        uint64_t topic;
        char *text;
    })
    notes;       /* by line */
    size_t told; /* how many of the sheet's notes the listener has heard */
} Warner;

/* What a set of dates shows, for each order of day and month. */
typedef struct {
    unsigned orders;                 /* in which every date is in the calendar */
    unsigned differing[DATE_ORDERS]; /* the orders that read some date otherwise than this one */
    bool has_zone, has_several_days;
    struct Earliest {
        Line line; /* with no text until a date is seen */
        size_t cell;
        int32_t day;
        int64_t instant, zone; /* of the first moment of that day; the instant is in UTC */
    } earliest[DATE_ORDERS];
} Dates;

typedef struct {
    uint32_t offset, line; /* in the text */
    uint32_t first;        /* its first cell in `values` and `kinds` */
} StoredRow;

struct Sheet {
    SheetSource source; /* with its own copy of the columns */
    Arena storage;
    size_t column_count; /* those of the source, and then a scenario file's `name` */

    char separator;
    Line header_line, first_row;
    Row header;
    size_t width;     /* the most cells that a row may fill; NONE in a unit file without a header */
    bool is_body;     /* its header, if it has one, names nothing */
    Lines sideways;   /* where names run down the first column: the lines that became columns */
    Buffer turned;    /* the text that they became */
    size_t name_cell; /* of a scenario file, or NONE */
    ARRAY(Field) fields; /* by cell */

    /* A row stores the fields up to its last cell. One more row marks the end of the last. */
    ARRAY(StoredRow) rows;
    size_t row_count;
    ARRAY(Value) values;
    ARRAY(unsigned char) kinds;

    /* Where a column orders the rows: its field, and the rows by its rising values. */
    size_t ordering_field;        /* else NONE */
    ARRAY(uint32_t) ordered_rows; /* empty if the file has them in that order */
    size_t rows_before_zero;

    Marks marks;           /* that the cells of the fields show */
    bool has_odd_commas;   /* something hints that a comma has cut a number */
    struct Survey *survey; /* made when first needed */
    enum { LABELS_UNKNOWN, LABELS_NONE, LABELS_TEXT, LABELS_NUMBERS } labels; /* likewise */
    Dates dates, skipped_dates;
    bool is_settling;
    CellKind date_fault; /* why its dates cannot be read, or CELL_EMPTY */
    DateOrder order;
    Epoch start, zero;
    int64_t zero_zone;

    Warner warner;
    Buffer failure; /* the first thing that stops any reader; else empty */
    size_t failure_line;
};

static inline Line line_of_row(const Sheet *sheet, size_t row) {
    return (Line){sheet->source.text + sheet->rows.items[row].offset, sheet->rows.items[row].line};
}

static inline size_t cells_in_row(const Sheet *sheet, size_t row) {
    return sheet->rows.items[row + 1].first - sheet->rows.items[row].first;
}

static inline Cell cell_at(const Sheet *sheet, size_t row, size_t field) {
    const size_t index = sheet->rows.items[row].first + field;
    if (field >= cells_in_row(sheet, row))
        return (Cell){.kind = CELL_EMPTY};
    return (Cell){(CellKind)sheet->kinds.items[index], MARK_UNKNOWN, sheet->values.items[index]};
}

static inline const Column *column_of(const Sheet *sheet, const Field *field) {
    return &sheet->source.columns[field->target.column];
}

/* What --read-as says of it. */
static inline const char *form_of_field(const Field *field) {
    return field->form == FORM_UNIT ? time_unit_name(field->unit) : form_name(field->form);
}

/* sheet.c */
typedef struct {
    Line next, line;
    Row row;
} Cursor;

/* Passes over empty rows, remarks and repeated headers. At the end it frees the row. */
bool sheet_advance(Sheet *sheet, Cursor *cursor);

/* separator.c */
extern const char SEPARATORS[];
char find_separator(const Sheet *sheet, const Lines *lines);
/* A number, a time, or a member of a category. */
bool is_value(const Sheet *sheet, const char *text);
/* Among the cells from `first` on. */
size_t count_values(const Sheet *sheet, const Row *row, size_t first);
/* These split the line into `row`. Texts are the cells that are neither values nor empty. */
size_t count_texts(const Sheet *sheet, Row *row, Line line, char separator);
size_t width_of(Row *row, Line line, char separator);
/* If the line is one date that the separator would cut, the length of its last piece; else 0. */
size_t digits_of_parted_year(Row *row, Line line, char separator);
/* The first separator that parts the line into nothing but values; else 0. */
char separator_of_values(const Sheet *sheet, Row *row, Line line);

/* layout.c */
void find_layout(Sheet *sheet);
void check_quotes(Sheet *sheet, Line line, const Row *row);
/* Takes the line for the header, and what follows for the rows. */
void set_header(Sheet *sheet, Line line);

/* body.c */
void find_body(Sheet *sheet, const Lines *lines, size_t column);

/* fields.c */
/* Whether the letters and digits agree. */
bool is_same_heading(const char *first, const char *second);
Target find_target(const Sheet *sheet, const char *heading);
/* The number of the member, or 0. */
size_t find_member(const Category *category, const char *text);
void add_field(Sheet *sheet, size_t cell, Target target, uint32_t place_in_run);
/* Of a unit file without a header: makes fields up to this many. */
void add_fields_in_order(Sheet *sheet, size_t count);
void bind_header(Sheet *sheet);
bool knows_choice(const Sheet *sheet, const ColumnOption *choice);
/* The first that reads this cell, or NULL. */
const Field *field_at(const Sheet *sheet, size_t cell);
enum { MOST_COMPARED = 100 }; /* of the headings, with each name that has no column */

/* Whether the heading is a slip for the name or, if `may_elaborate`, the name with more words. */
bool is_near_miss(const char *heading, const char *name, bool may_elaborate);

/* marks.c */
/* Settles a cell such as `1.100` by the file's other numbers; MARK_UNKNOWN if they cannot. */
DecimalMark settle_mark(Sheet *sheet, const Field *field, Line line, const char *text);
void check_commas(Sheet *sheet);

/* clock.c. `cell` is the field's cell as a number, or as text. */
Cell read_time(Sheet *sheet, Field *field, const Cursor *at, Cell cell);
void note_skipped_date(Sheet *sheet, const Cursor *at, size_t cell);
void choose_date_order(Sheet *sheet);
void choose_zero(Sheet *sheet, Epoch start, int64_t zone);
void settle_times(Sheet *sheet);

/* order.c */
void order_rows(Sheet *sheet);

/* members.c */
/* Finds a body that names the members of its parameter's category. False if it names none. */
bool find_body_of_members(Sheet *sheet, const Lines *lines, size_t column);
/* Where a category bounds the array, checks its size, and moves each value to the member that
 * labels its row or column. `fields` are those that the array was read from. */
bool arrange_by_members(const Sheet *sheet, const size_t *fields, size_t width, DataArray *array,
                        Buffer *problem);

/* totals.c */
bool is_label_of_totals(const char *text);
void warn_of_totals(Sheet *sheet, Line line, size_t cell);
void check_totals(Sheet *sheet);

/* messages.c. Each message starts with the file, and with the line, the cell and its text where
 * they are given. `refuse` returns false. */
bool refuse(const Sheet *sheet, Line line, size_t cell, Buffer *problem, const char *format, ...)
    PRINTF_LIKE(5, 6);
/* Where `refuse` may put the failure of the sheet; NULL, which it ignores, if an earlier line has
 * failed. */
Buffer *failure_at(Sheet *sheet, Line line);
void warn_once(Warner *warner, WarningKind kind, Line line, size_t cell, const char *format, ...)
    PRINTF_LIKE(5, 6);
void warn_of_heading(Warner *warner, size_t cell, const char *kind, const char *meant);
/* Gives the sheet's warnings up to this row, which may be one past the last. Returns false if the
 * sheet has an error there or above. */
bool reach_row(Warner *warner, size_t row, Buffer *problem);
/* Says why a stored cell has no value. */
bool refuse_cell(const Sheet *sheet, size_t row, size_t field, Buffer *problem);
/* The cell as a parameter of its type, which rounds nothing. */
bool exact_value(const Sheet *sheet, size_t row, size_t field, Value *value, Buffer *problem);
/* These cut short what is long. */
void add_quoted_cell(Buffer *out, const char *text);
void add_column_names(Buffer *out, const Column *columns, size_t count);
void add_target_name(const Sheet *sheet, Target target, Buffer *out);

#endif
