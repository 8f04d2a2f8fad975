/* The figures of a Results, seen through one table. JSON, CSV and summaries all follow it, so they
 * cannot disagree about what there is or what it is called. */
#ifndef SOL_FIGURES_H
#define SOL_FIGURES_H

#include "sol/stats/results.h"
#include "sol/support/buffer.h"

typedef struct {
    const char *key; /* NULL where the item is just this one number */
    Type type;
    size_t offset;
} Field;

typedef struct {
    const char *key;
    size_t offset; /* of its array in a Results */
    size_t item_size;
    const Field *fields;
    size_t field_count;
    Subject subject; /* SUBJECT_COUNT where there are no further figures */
} Section;

typedef enum {
    SECTION_FIGURES,
    SECTION_VARIABLES,
    SECTION_LABELS,
    SECTION_PROCESSES,
    SECTION_FACILITIES,
    SECTION_STORES,
    SECTION_TABLES,
    SECTION_SETS,
    SECTION_ACCUMULATED,
    SECTION_COUNT
} SectionId;

extern const Section sections[SECTION_COUNT];

size_t section_length(const Results *results, const Section *section);
void *section_item(const Results *results, const Section *section, size_t index);
const char *item_name(const void *item);
/* A variable's type is its own, not its field's. */
Type field_type(const Section *section, const Field *field, const void *item);
Value field_get(const Field *field, const void *item);

typedef enum {
    FIGURE_STANDARD, /* `time`, `moves`, or a field of an item */
    FIGURE_FURTHER,
    FIGURE_PERIODIC, /* of one period, as `mean_queue@3`; always real */
    FIGURE_BIN
} FigureKind;

/* What one number of a run is. */
typedef struct {
    const char *name;       /* its path; a visitor has to ask figure_add_name */
    const Section *section; /* NULL for `time` and `moves` */
    const char *item, *key; /* either may be NULL */
    FigureKind kind;
    Type type;
    double upper;    /* of a bin */
    uint32_t column; /* in a FigureTable, the first figure with this path */
} Figure;

typedef void FigureVisitor(void *context, const Figure *figure, Value value);

/* `time`, which is in the model's unit, and `moves`. */
void figures_visit_clock(TimeUnit unit, int64_t time, int64_t moves, FigureVisitor *visit,
                         void *context);
/* Shows each figure in a fixed order, which is the same for all results of one shape. */
void figures_visit(const Results *results, FigureVisitor *visit, void *context);
void figures_pack(const Results *results, Value *values);

/* Such as `facilities.TU[1].utilization` or `tables.STAY.upto_500`. */
void figure_add_name(const Figure *figure, Buffer *out);
/* What it measures, in the whole run or a period. False if its key does not say. */
bool figure_parse_key(const Figure *figure, FigureKey *key);
/* Whether the section has a further or periodic figure with this key; if so, fills in its key,
 * kind and type. */
bool figure_take_further_key(Figure *figure, const char *key);
/* Where the `@3` of a period starts in a key or pattern; the length of one that has none. */
size_t length_before_period(const char *key);
/* The length of a named figure's path, less its period. */
size_t figure_series_length(const Figure *figure);
/* From 1; 0 if it is not periodic. */
size_t figure_period(const Figure *figure);
/* Whether it is known to be a moment or a duration. A table's entries may be anything. */
bool figure_is_time(const Figure *figure);

static inline bool figure_is_declared(const Figure *figure) {
    return figure->section == &sections[SECTION_FIGURES];
}

static inline double real_of(Type type, Value value) {
    return type == TYPE_REAL ? value.real : (double)value.integer;
}

/* Returns false, and leaves 0, if an integer is wanted and the real is none. */
bool convert_value(Value *value, Type from, Type to);

/* The figures of one run with their names. */
typedef struct {
    ARRAY(Figure) figures;
    ARRAY(Value) values;
    Arena names;
} FigureList;

/* It lasts no longer than the results. */
FigureList figure_list_of(const Results *results);
void figure_list_free(FigureList *list);

#endif
