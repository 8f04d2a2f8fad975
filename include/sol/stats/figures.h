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
} Section;

typedef enum {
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
/* Adds a zeroed item with this name. */
void *section_add(Results *results, const Section *section, const char *name);
const char *item_name(const void *item);
/* A variable's type is its own, not its field's. */
Type field_type(const Section *section, const Field *field, const void *item);
Value field_get(const Field *field, const void *item);
void field_set(const Field *field, void *item, Value value);

/* One number of a run: `time`, `moves`, a field of an item, or the count of a bin. */
typedef struct {
    const Section *section; /* NULL for `time` and `moves` */
    const char *item, *key;
    const Bin *bin;
    Type type;
    void *place;
} Figure;

/* The position of `time` among them. */
enum { FIGURE_TIME = 0 };

/* Shows each figure in a fixed order, which is the same for all results of one shape. */
void figures_visit(const Results *results, void (*visit)(void *context, const Figure *figure),
                   void *context);
/* Such as `facilities.TU[1].utilization` or `tables.STAY.upto_500`. */
void figure_add_name(const Figure *figure, Buffer *out);

size_t figures_count(const Results *results);
void figures_pack(const Results *results, Value *values);
void figures_unpack(Results *results, const Value *values);
/* Whether they have the same items, types and bins, whatever their numbers. */
bool results_have_same_shape(const Results *a, const Results *b);

#endif
