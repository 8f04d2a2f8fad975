#include "sol/stats/figures.h"

#include <math.h>
#include <string.h>

#define INTEGER(Item, key, member) \
    { key, TYPE_INTEGER, offsetof(Item, member) }
#define REAL(Item, key, member) \
    { key, TYPE_REAL, offsetof(Item, member) }
#define QUEUE(Item)                                                                          \
    REAL(Item, "mean_queue", queue.mean_queue), INTEGER(Item, "max_queue", queue.max_queue), \
        REAL(Item, "mean_wait", queue.mean_wait), INTEGER(Item, "timeouts", queue.timeouts)
#define SECTION(member, Item, fields) \
    { #member, offsetof(Results, member), sizeof(Item), fields, COUNT_OF(fields) }

static const Field VARIABLE_FIELDS[] = {INTEGER(NamedValue, NULL, value)};
static const Field COUNT_FIELDS[] = {INTEGER(NamedCount, NULL, count)};
static const Field FACILITY_FIELDS[] = {
    REAL(FacilityResult, "utilization", utilization), INTEGER(FacilityResult, "seizes", seizes),
    INTEGER(FacilityResult, "interrupts", interrupts), QUEUE(FacilityResult)};
static const Field STORE_FIELDS[] = {INTEGER(StoreResult, "capacity", capacity),
                                     INTEGER(StoreResult, "max", max),
                                     REAL(StoreResult, "mean", mean),
                                     REAL(StoreResult, "utilization", utilization),
                                     INTEGER(StoreResult, "enters", enters),
                                     QUEUE(StoreResult)};
static const Field TABLE_FIELDS[] = {
    INTEGER(TableResult, "count", count), REAL(TableResult, "sum", sum),
    REAL(TableResult, "mean", mean),      REAL(TableResult, "stddev", stddev),
    REAL(TableResult, "min", min),        REAL(TableResult, "max", max)};
static const Field SET_FIELDS[] = {REAL(SetResult, "mean", mean), INTEGER(SetResult, "max", max),
                                   INTEGER(SetResult, "entries", entries),
                                   REAL(SetResult, "mean_stay", mean_stay)};
static const Field ACCUMULATED_FIELDS[] = {REAL(AccumulatedResult, "mean", mean),
                                           REAL(AccumulatedResult, "min", min),
                                           REAL(AccumulatedResult, "max", max)};

const Section sections[SECTION_COUNT] = {
    SECTION(variables, NamedValue, VARIABLE_FIELDS),
    SECTION(labels, NamedCount, COUNT_FIELDS),
    SECTION(processes, NamedCount, COUNT_FIELDS),
    SECTION(facilities, FacilityResult, FACILITY_FIELDS),
    SECTION(stores, StoreResult, STORE_FIELDS),
    SECTION(tables, TableResult, TABLE_FIELDS),
    SECTION(sets, SetResult, SET_FIELDS),
    SECTION(accumulated, AccumulatedResult, ACCUMULATED_FIELDS)};

/* Every ARRAY is laid out like this one; copying its bytes keeps within the aliasing rules. */
typedef ARRAY(char) AnyArray;

static AnyArray array_of(const Results *results, const Section *section) {
    AnyArray array;
    memcpy(&array, (const char *)results + section->offset, sizeof array);
    return array;
}

size_t section_length(const Results *results, const Section *section) {
    return array_of(results, section).count;
}

void *section_item(const Results *results, const Section *section, size_t index) {
    return array_of(results, section).items + index * section->item_size;
}

void *section_add(Results *results, const Section *section, const char *name) {
    AnyArray array = array_of(results, section);
    if (array.count == array.capacity)
        array.items = array_grow(array.items, &array.capacity, section->item_size);
    char *item = array.items + array.count++ * section->item_size;
    const char *kept = arena_copy_text(&results->storage, name, strlen(name));
    memset(item, 0, section->item_size);
    memcpy(item, &kept, sizeof kept);
    memcpy((char *)results + section->offset, &array, sizeof array);
    return item;
}

const char *item_name(const void *item) {
    return *(const char *const *)item;
}

Type field_type(const Section *section, const Field *field, const void *item) {
    return section == &sections[SECTION_VARIABLES] ? ((const NamedValue *)item)->type : field->type;
}

Value field_get(const Field *field, const void *item) {
    Value value;
    memcpy(&value, (const char *)item + field->offset, sizeof value);
    return value;
}

void field_set(const Field *field, void *item, Value value) {
    memcpy((char *)item + field->offset, &value, sizeof value);
}

void figures_visit(const Results *results, void (*visit)(void *context, const Figure *figure),
                   void *context) {
    visit(context, &(Figure){.key = "time", .place = (void *)&results->time});
    visit(context, &(Figure){.key = "moves", .place = (void *)&results->moves});
    for (const Section *section = sections; section < sections + SECTION_COUNT; section++)
        for (size_t i = 0; i < section_length(results, section); i++) {
            char *item = section_item(results, section, i);
            for (const Field *field = section->fields;
                 field < section->fields + section->field_count; field++)
                visit(context, &(Figure){section, item_name(item), field->key, NULL,
                                         field_type(section, field, item), item + field->offset});
            const TableResult *table =
                section == &sections[SECTION_TABLES] ? &results->tables.items[i] : NULL;
            for (size_t bin = 0; table && bin < table->bin_count; bin++)
                visit(context, &(Figure){section, table->name, NULL, &table->bins[bin],
                                         TYPE_INTEGER, &table->bins[bin].count});
        }
}

void figure_add_name(const Figure *figure, Buffer *out) {
    if (figure->section)
        buffer_printf(out, "%s.%s%s", figure->section->key, figure->item,
                      figure->key || figure->bin ? "." : "");
    if (figure->key)
        buffer_add_text(out, figure->key);
    else if (figure->bin && isnan(figure->bin->upper))
        buffer_add_text(out, "above");
    else if (figure->bin)
        buffer_printf(out, "upto_%.15g", figure->bin->upper);
}

static void count_figure(void *count, const Figure *figure) {
    (void)figure;
    ++*(size_t *)count;
}

size_t figures_count(const Results *results) {
    size_t count = 0;
    figures_visit(results, count_figure, &count);
    return count;
}

static void pack_figure(void *cursor, const Figure *figure) {
    memcpy((*(Value **)cursor)++, figure->place, sizeof(Value));
}

void figures_pack(const Results *results, Value *values) {
    figures_visit(results, pack_figure, &values);
}

static void unpack_figure(void *cursor, const Figure *figure) {
    memcpy(figure->place, (*(const Value **)cursor)++, sizeof(Value));
}

void figures_unpack(Results *results, const Value *values) {
    figures_visit(results, unpack_figure, &values);
}

static bool have_same_bins(const TableResult *a, const TableResult *b) {
    bool same = a->bin_count == b->bin_count;
    for (size_t i = 0; same && i < a->bin_count; i++)
        same = a->bins[i].upper == b->bins[i].upper ||
               (isnan(a->bins[i].upper) && isnan(b->bins[i].upper));
    return same;
}

bool results_have_same_shape(const Results *a, const Results *b) {
    bool same = true;
    for (const Section *section = sections; same && section < sections + SECTION_COUNT; section++) {
        same = section_length(a, section) == section_length(b, section);
        for (size_t i = 0; same && i < section_length(a, section); i++) {
            const void *x = section_item(a, section, i);
            const void *y = section_item(b, section, i);
            same = strcmp(item_name(x), item_name(y)) == 0 &&
                   field_type(section, section->fields, x) ==
                       field_type(section, section->fields, y) &&
                   (section != &sections[SECTION_TABLES] || have_same_bins(x, y));
        }
    }
    return same;
}
