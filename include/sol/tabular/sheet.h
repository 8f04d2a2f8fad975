/* A unit, data or scenario file, parsed once. It is scanned, then settled on the clock that all
 * files share, and from then on never changes, so that runs may read it at the same time. What
 * is wrong in it is kept, and told by the reader that gets that far. */
#ifndef SOL_SHEET_H
#define SOL_SHEET_H

#include <stddef.h>

#include "sol/support/category.h"
#include "sol/support/epoch.h"
#include "sol/support/time_unit.h"
#include "sol/support/value.h"

/* A local or a parameter that a column may be named after. */
typedef struct {
    const char *name;
    Type type; /* integer or real */
    unsigned dimensions;
    uint32_t length, width; /* of a local array, where known: its elements, and those in a row */
    bool is_text;           /* of a scenario file: its cells are passed on as they are */
    bool is_moment;         /* the model uses it as a time on its clock, and not as a length */
    bool orders_rows;       /* of a unit file, as the scalar after `read ... at` does */
    /* Of its values and its subscripts, or NULL. A member may then stand for its number. */
    const Category *category, *bound_categories[2];
} Column;

/* What --read-as can say. */
typedef enum {
    FORM_ANY,
    FORM_HOURS_MINUTES,
    FORM_MINUTES_SECONDS,
    FORM_CLOCK,
    FORM_DMY, /* these three are in the order of DateOrder */
    FORM_MDY,
    FORM_YMD,
    FORM_UNIX,
    FORM_EXCEL,
    FORM_UNIT
} Form;

/* Such as "m:ss", for those between FORM_ANY and FORM_UNIT. */
const char *form_name(Form form);

/* One --column, which has a `heading`, or one --read-as. Scanning sets the flags. */
typedef struct {
    const char *name, *heading;
    Form form;
    TimeUnit unit; /* of FORM_UNIT */
    bool is_known; /* a file could give this name */
    bool is_used;  /* a file has the column */
} ColumnOption;

typedef enum { SHEET_UNIT, SHEET_COLUMNS, SHEET_BODY, SHEET_SCENARIOS } SheetKind;

/* Besides a character, a separator may be ' ' for any blanks, or this for a single column. */
enum { NO_SEPARATOR = '\n' };

typedef struct {
    SheetKind kind;
    const char *path;   /* for messages */
    const char *text;   /* as text_decode leaves it, with a final NUL */
    TimeUnit time_unit; /* into which clock times and dates are turned */
    /* For a unit, the locals and PRIORITY of each process that reads it, in the order of `write`;
     * for a body, its one parameter. */
    const Column *columns;
    size_t column_count;
    ColumnOption *choices;
    size_t choice_count;
    bool skips_rows; /* the user has said how many, even if none */
    size_t skipped_rows;
    char separator; /* or 0 */
} SheetSource;

/* Hears of what was read but may not be what was meant, once for each topic. The text names the
 * file, the place and the cure. A topic is the same in every reading of the file. */
typedef struct {
    void (*warn)(void *target, uint64_t topic, const char *text);
    void *target;
} Listener;

typedef struct Sheet Sheet;

/* The path, the text and the names must outlive the sheet. */
Sheet *sheet_scan(const SheetSource *source);
void sheet_free(Sheet *sheet);

/* The earliest moment that a scanned sheet reads. `epoch.is_given` is false if it reads none. */
typedef struct {
    Epoch epoch;
    bool is_day_ambiguous; /* its one date is such as 03/04/2024 */
    bool has_zone;
    int64_t zone; /* the microseconds by which `epoch` is ahead of UTC */
} FirstMoment;

FirstMoment sheet_first_moment(const Sheet *sheet);
/* Turns dates and clock times into times of the model. `zone` is that of the start. */
void sheet_settle(Sheet *sheet, Epoch start, int64_t zone);

/* The rest take a settled sheet. */
const char *sheet_path(const Sheet *sheet);
/* Whether every reader will refuse it before its first row. */
bool sheet_fails_at_once(const Sheet *sheet);
/* What its own time 0 stands for; not given if it reads no dates. */
Epoch sheet_zero(const Sheet *sheet);

/* How many rows are left out, since the column that orders them has a time below 0. */
size_t sheet_rows_before_zero(const Sheet *sheet);

/* The column of a unit file that seems to say when its rows arrive. */
typedef struct {
    const char *name;   /* NULL if there is none */
    bool is_plain;      /* it holds numbers, and no clock times or dates */
    double first, last; /* in the model's time */
} Arrivals;

/* Seconds from 1970 to about 2001 or later, but before 2100. */
static inline bool looks_like_unix_time(double number) {
    return number >= 1e9 && number < 4.1e9;
}

Arrivals sheet_arrivals(const Sheet *sheet);
/* Appends `'Date', 'Time'`. */
void sheet_add_headings(const Sheet *sheet, Buffer *out);
/* Appends how it is read, for people. */
void sheet_describe(const Sheet *sheet, Buffer *out);

#endif
