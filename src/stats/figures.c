#include "sol/stats/figures.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/bounds.h"

#define INTEGER(Item, key, member) \
    { key, TYPE_INTEGER, offsetof(Item, member) }
#define REAL(Item, key, member) \
    { key, TYPE_REAL, offsetof(Item, member) }
#define QUEUE(Item)                                                                          \
    REAL(Item, "mean_queue", queue.mean_queue), INTEGER(Item, "max_queue", queue.max_queue), \
        REAL(Item, "mean_wait", queue.mean_wait), INTEGER(Item, "timeouts", queue.timeouts)
#define SECTION(member, Item, fields, subject) \
    { #member, offsetof(Results, member), sizeof(Item), fields, COUNT_OF(fields), subject }

static const Field DECLARED_FIELDS[] = {REAL(NamedValue, NULL, value)};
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
    SECTION(figures, NamedValue, DECLARED_FIELDS, SUBJECT_COUNT),
    SECTION(variables, NamedValue, VARIABLE_FIELDS, SUBJECT_COUNT),
    SECTION(labels, NamedCount, COUNT_FIELDS, SUBJECT_COUNT),
    SECTION(processes, NamedCount, COUNT_FIELDS, SUBJECT_COUNT),
    SECTION(facilities, FacilityResult, FACILITY_FIELDS, SUBJECT_FACILITY),
    SECTION(stores, StoreResult, STORE_FIELDS, SUBJECT_STORE),
    SECTION(tables, TableResult, TABLE_FIELDS, SUBJECT_TABLE),
    SECTION(sets, SetResult, SET_FIELDS, SUBJECT_SET),
    SECTION(accumulated, AccumulatedResult, ACCUMULATED_FIELDS, SUBJECT_ACCUMULATED)};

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
    assert(index < section_length(results, section));
    return array_of(results, section).items + index * section->item_size;
}

#define NAME_IS_FIRST(type) STATIC_ASSERT(offsetof(type, name) == 0, type##_starts_with_its_name)
NAME_IS_FIRST(NamedValue);
NAME_IS_FIRST(NamedCount);
NAME_IS_FIRST(FacilityResult);
NAME_IS_FIRST(StoreResult);
NAME_IS_FIRST(TableResult);
NAME_IS_FIRST(SetResult);
NAME_IS_FIRST(AccumulatedResult);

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

void figures_visit_clock(TimeUnit unit, int64_t time, int64_t moves, FigureVisitor *visit,
                         void *context) {
    if (unit == TIME_UNIT_NONE)
        visit(context, &(Figure){.key = "time"}, (Value){.integer = time});
    else
        visit(context, &(Figure){.key = "time", .type = TYPE_REAL},
              (Value){.real = time_from_ticks(unit, time)});
    visit(context, &(Figure){.key = "moves"}, (Value){.integer = moves});
}

/* Where the further figures of each item begin, plus 1; NULL if the section has none. */
static size_t *index_further(const Results *results, const Section *section) {
    size_t *starts = NULL;
    for (size_t i = results->further.count; i > 0; i--) {
        if (results->further.items[i - 1].subject != section->subject)
            continue;
        if (!starts)
            starts = memory_allocate(section_length(results, section), sizeof *starts);
        starts[results->further.items[i - 1].item] = i;
    }
    return starts;
}

size_t length_before_period(const char *key) {
    return strcspn(key, "@");
}

static bool has_period(const char *key) {
    return key[length_before_period(key)] != '\0';
}

static void visit_further(const Results *results, size_t start, Figure figure, FigureVisitor *visit,
                          void *context) {
    const FurtherFigure *first = &results->further.items[start];
    for (const FurtherFigure *further = first;
         further < results->further.items + results->further.count &&
         further->subject == first->subject && further->item == first->item;
         further++) {
        figure.key = further->key;
        figure.kind = has_period(further->key) ? FIGURE_PERIODIC : FIGURE_FURTHER;
        figure.type = further->type;
        visit(context, &figure, further->value);
    }
}

static void visit_bins(const TableResult *table, FigureVisitor *visit, void *context) {
    Figure figure = {.section = &sections[SECTION_TABLES], .item = table->name, .kind = FIGURE_BIN};
    for (size_t i = 0; i < table->bin_count; i++) {
        figure.upper = table->bins[i].upper;
        visit(context, &figure, (Value){.integer = table->bins[i].count});
    }
}

void figures_visit(const Results *results, FigureVisitor *visit, void *context) {
    figures_visit_clock(results->time_unit, results->time, results->moves, visit, context);
    for (const Section *section = sections; section < sections + SECTION_COUNT; section++) {
        size_t *further = index_further(results, section);
        for (size_t i = 0; i < section_length(results, section); i++) {
            const void *item = section_item(results, section, i);
            Figure figure = {.section = section, .item = item_name(item)};
            for (const Field *field = section->fields;
                 field < section->fields + section->field_count; field++) {
                figure.key = field->key;
                figure.type = field_type(section, field, item);
                visit(context, &figure, field_get(field, item));
            }
            if (further && further[i] > 0)
                visit_further(results, further[i] - 1, figure, visit, context);
            if (section == &sections[SECTION_TABLES])
                visit_bins(item, visit, context);
        }
        free(further);
    }
}

static void pack_figure(void *cursor, const Figure *figure, Value value) {
    (void)figure;
    *(*(Value **)cursor)++ = value;
}

void figures_pack(const Results *results, Value *values) {
    figures_visit(results, pack_figure, &values);
}

void figure_add_name(const Figure *figure, Buffer *out) {
    if (figure->section) {
        buffer_add_text(out, figure->section->key);
        buffer_add_char(out, '.');
        buffer_add_text(out, figure->item);
        buffer_add_text(out, figure->key || figure->kind == FIGURE_BIN ? "." : "");
    }
    if (figure->key)
        buffer_add_text(out, figure->key);
    else if (figure->kind == FIGURE_BIN && isnan(figure->upper))
        buffer_add_text(out, "above");
    else if (figure->kind == FIGURE_BIN)
        buffer_printf(out, "upto_%.15g", figure->upper);
}

bool figure_parse_key(const Figure *figure, FigureKey *key) {
    char stem[MAX_NAME_BYTES + 1];
    if (!figure->section || figure->section->subject == SUBJECT_COUNT || !figure->key)
        return false;
    snprintf(stem, sizeof stem, "%.*s", (int)length_before_period(figure->key), figure->key);
    return figure_key_parse(figure->section->subject, stem, key);
}

static size_t period_in(const char *key) {
    const char *at = key + length_before_period(key);
    char *end = NULL;
    const unsigned long period =
        *at != '\0' && at[1] >= '1' && at[1] <= '9' ? strtoul(at + 1, &end, 10) : 0;
    return end && *end == '\0' && period <= MAX_PERIODS ? period : 0;
}

bool figure_take_further_key(Figure *figure, const char *key) {
    FigureKey parsed;
    const bool is_periodic = has_period(key);
    if (!figure_parse_key(&(Figure){.section = figure->section, .key = key}, &parsed) ||
        (is_periodic ? period_in(key) == 0 : !parsed.is_further))
        return false;
    figure->key = key;
    figure->kind = is_periodic ? FIGURE_PERIODIC : FIGURE_FURTHER;
    figure->type = is_periodic ? TYPE_REAL : parsed.type;
    return true;
}

/* Goes by the key, which ends the path: an item's name in a results file may hold an `@` too. */
size_t figure_series_length(const Figure *figure) {
    const size_t length = strlen(figure->name);
    if (figure->kind != FIGURE_PERIODIC)
        return length;
    const size_t period = strlen(figure->key + length_before_period(figure->key));
    assert(period > 0 && period < length);
    return length - period;
}

size_t figure_period(const Figure *figure) {
    return figure->kind == FIGURE_PERIODIC ? period_in(figure->key) : 0;
}

bool figure_is_time(const Figure *figure) {
    FigureKey key;
    if (!figure->section)
        return strcmp(figure->key, "time") == 0;
    return figure_parse_key(figure, &key) && key.is_time;
}

bool convert_value(Value *value, Type from, Type to) {
    const double real = real_of(from, *value);
    const bool fits =
        from == to || to == TYPE_REAL || (real >= -0x1p63 && real < 0x1p63 && real == floor(real));
    if (from != to)
        *value =
            to == TYPE_REAL ? (Value){.real = real} : (Value){.integer = fits ? (int64_t)real : 0};
    return fits;
}

typedef struct {
    FigureList list;
    Buffer name;
} Lister;

static void list_figure(void *context, const Figure *figure, Value value) {
    Lister *lister = context;
    Figure named = *figure;
    lister->name.length = 0;
    figure_add_name(figure, &lister->name);
    named.name = arena_copy_text(&lister->list.names, lister->name.bytes, lister->name.length);
    ARRAY_PUSH(lister->list.figures, named);
    ARRAY_PUSH(lister->list.values, value);
}

FigureList figure_list_of(const Results *results) {
    Lister lister = {0};
    figures_visit(results, list_figure, &lister);
    buffer_free(&lister.name);
    return lister.list;
}

void figure_list_free(FigureList *list) {
    free(list->figures.items);
    free(list->values.items);
    arena_free(&list->names);
}
