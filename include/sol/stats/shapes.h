/* What the numbers of a run are called. An experiment holds each name once and each list of names
 * once, however many runs and scenarios share them. */
#ifndef SOL_SHAPES_H
#define SOL_SHAPES_H

#include "sol/stats/figures.h"
#include "sol/support/hash_index.h"

#define NO_FIGURE SIZE_MAX

/* The figures of a run, in the order of its values. Scenarios differ where a parameter sizes an
 * array or a table. */
typedef struct {
    size_t number; /* among the table's shapes */
    size_t count;
    const uint32_t *figures; /* in the table */
    const uint64_t *lookup;  /* sorted pairs of a column and a position */
} Shape;

typedef ARRAY(uint32_t) FigureIds;

/* A zeroed FigureTable is empty. */
typedef struct {
    ARRAY(Figure) figures;
    ARRAY(const Shape *) shapes;
    HashIndex figure_index, shape_index;
    Buffer name;
    Arena storage;
} FigureTable;

/* Adds a copy unless it is there already, in which case its type may be another. */
uint32_t figure_table_enter(FigureTable *table, const Figure *figure);
/* The column of this path, or NO_FIGURE. */
size_t figure_table_find(const FigureTable *table, const char *name);
/* Equal lists give the same shape. */
const Shape *figure_table_shape(FigureTable *table, const uint32_t *figures, size_t count);
/* The shape of these results. Their figures are added to the table. */
const Shape *figure_table_shape_of(FigureTable *table, const Results *results);
size_t figure_table_bytes(const FigureTable *table);
void figure_table_free(FigureTable *table);

static inline const Figure *shape_figure(const FigureTable *table, const Shape *shape,
                                         size_t position) {
    return &table->figures.items[shape->figures[position]];
}

/* Side by side; release with free. */
Figure *shape_copy_figures(const FigureTable *table, const Shape *shape);
/* NO_FIGURE if it lacks that column, or is NULL. */
size_t shape_position(const Shape *shape, size_t column);
/* For each position of `to`, the one of `from` that has the same path; release with free. NULL
 * unless they have the same paths. */
size_t *shape_permutation(const Shape *from, const Shape *to);

#endif
