#include "sol/stats/shapes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/hash.h"

enum { POSITION_BITS = 32 };

static uint64_t hash_of_name(const char *name) {
    return hash_bytes(HASH_START, name, strlen(name));
}

static Figure copy_figure(FigureTable *table, const Figure *figure) {
    const Figure *last =
        table->figures.count > 0 ? &table->figures.items[table->figures.count - 1] : NULL;
    Figure copy = *figure;
    copy.name = arena_copy_text(&table->storage, table->name.bytes, table->name.length);
    if (figure->key)
        copy.key = copy.name + table->name.length - strlen(figure->key);
    if (figure->item && last && last->item && strcmp(last->item, figure->item) == 0)
        copy.item = last->item;
    else if (figure->item)
        copy.item = arena_copy_text(&table->storage, figure->item, strlen(figure->item));
    return copy;
}

/* A path has only 15 digits of a bin's limit, so two figures can share a column. */
uint32_t figure_table_enter(FigureTable *table, const Figure *figure) {
    table->name.length = 0;
    figure_add_name(figure, &table->name);
    const uint64_t hash = hash_of_name(buffer_text(&table->name));
    const uint32_t next = (uint32_t)table->figures.count;
    uint32_t column = next;
    for (size_t probe = 0, i; hash_index_next(&table->figure_index, hash, &probe, &i);) {
        const Figure *known = &table->figures.items[i];
        if (strcmp(known->name, table->name.bytes) != 0)
            continue;
        if (known->upper == figure->upper || isnan(figure->upper))
            return (uint32_t)i;
        column = known->column;
    }
    Figure copy = copy_figure(table, figure);
    copy.column = column;
    ARRAY_PUSH(table->figures, copy);
    hash_index_add(&table->figure_index, hash, next);
    return next;
}

size_t figure_table_find(const FigureTable *table, const char *name) {
    const uint64_t hash = hash_of_name(name);
    for (size_t probe = 0, i; hash_index_next(&table->figure_index, hash, &probe, &i);)
        if (strcmp(table->figures.items[i].name, name) == 0)
            return table->figures.items[i].column;
    return NO_FIGURE;
}

static int compare_pairs(const void *first, const void *second) {
    const uint64_t a = *(const uint64_t *)first;
    const uint64_t b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

const Shape *figure_table_shape(FigureTable *table, const uint32_t *figures, size_t count) {
    const size_t bytes = count * sizeof *figures;
    const uint64_t hash = hash_bytes(HASH_START, (const char *)figures, bytes);
    for (size_t probe = 0, i; hash_index_next(&table->shape_index, hash, &probe, &i);) {
        const Shape *known = table->shapes.items[i];
        if (known->count == count && (count == 0 || memcmp(known->figures, figures, bytes) == 0))
            return known;
    }
    Shape *shape = arena_allocate(&table->storage, 1, sizeof *shape);
    uint32_t *kept = arena_allocate(&table->storage, count, sizeof *kept);
    uint64_t *lookup = arena_allocate(&table->storage, count, sizeof *lookup);
    for (size_t i = 0; i < count; i++) {
        kept[i] = figures[i];
        lookup[i] = (uint64_t)table->figures.items[figures[i]].column << POSITION_BITS | i;
    }
    qsort(lookup, count, sizeof *lookup, compare_pairs);
    *shape = (Shape){table->shapes.count, count, kept, lookup};
    hash_index_add(&table->shape_index, hash, shape->number);
    ARRAY_PUSH(table->shapes, shape);
    return shape;
}

typedef struct {
    FigureTable *table;
    FigureIds ids;
} Registrar;

static void register_figure(void *context, const Figure *figure, Value value) {
    Registrar *registrar = context;
    (void)value;
    ARRAY_PUSH(registrar->ids, figure_table_enter(registrar->table, figure));
}

const Shape *figure_table_shape_of(FigureTable *table, const Results *results) {
    Registrar registrar = {.table = table};
    figures_visit(results, register_figure, &registrar);
    const Shape *shape = figure_table_shape(table, registrar.ids.items, registrar.ids.count);
    free(registrar.ids.items);
    return shape;
}

size_t figure_table_bytes(const FigureTable *table) {
    return ARRAY_BYTES(table->figures) + ARRAY_BYTES(table->shapes) +
           hash_index_bytes(&table->figure_index) + hash_index_bytes(&table->shape_index) +
           arena_bytes(&table->storage);
}

void figure_table_free(FigureTable *table) {
    free(table->figures.items);
    free(table->shapes.items);
    hash_index_free(&table->figure_index);
    hash_index_free(&table->shape_index);
    buffer_free(&table->name);
    arena_free(&table->storage);
}

Figure *shape_copy_figures(const FigureTable *table, const Shape *shape) {
    Figure *figures = memory_allocate(shape->count, sizeof *figures);
    for (size_t i = 0; i < shape->count; i++)
        figures[i] = *shape_figure(table, shape, i);
    return figures;
}

static size_t column_at(const Shape *shape, size_t rank) {
    return (size_t)(shape->lookup[rank] >> POSITION_BITS);
}

static size_t position_at(const Shape *shape, size_t rank) {
    return (uint32_t)shape->lookup[rank];
}

size_t shape_position(const Shape *shape, size_t column) {
    size_t low = 0;
    for (size_t high = shape ? shape->count : 0; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (column_at(shape, middle) <= column)
            low = middle + 1;
        else
            high = middle;
    }
    return low > 0 && column_at(shape, low - 1) == column ? position_at(shape, low - 1) : NO_FIGURE;
}

size_t *shape_permutation(const Shape *from, const Shape *to) {
    bool is_same = from->count == to->count;
    for (size_t rank = 0; is_same && rank < to->count; rank++)
        is_same = column_at(from, rank) == column_at(to, rank);
    size_t *sources = is_same ? memory_allocate(to->count, sizeof *sources) : NULL;
    for (size_t rank = 0; sources && rank < to->count; rank++)
        sources[position_at(to, rank)] = position_at(from, rank);
    return sources;
}
