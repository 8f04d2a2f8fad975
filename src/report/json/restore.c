/* Giving the runs of a scenario the order and the types that their file states. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

static bool is_same_item(const Figure *a, const Figure *b) {
    return a->section == b->section && (!a->section || strcmp(a->item, b->item) == 0);
}

/* How often it moves on to another item; SIZE_MAX if it goes back a section or leaves an item's
 * bins for its other figures, which JSON could not nest. */
static size_t count_items(const FigureTable *table, const Shape *shape) {
    size_t count = 0;
    for (size_t i = 1; i < shape->count; i++) {
        const Figure *last = shape_figure(table, shape, i - 1);
        const Figure *figure = shape_figure(table, shape, i);
        if (last->section && (!figure->section || figure->section < last->section))
            return SIZE_MAX;
        if (!is_same_item(last, figure))
            count++;
        else if (last->kind == FIGURE_BIN &&
                 (figure->kind != FIGURE_BIN ||
                  !(last->upper <= figure->upper || isnan(figure->upper))))
            return SIZE_MAX;
    }
    return count;
}

/* The stated names, as figures of the experiment. Bins that share a path come in the order read. */
static const Shape *resolve(Experiment *experiment, const Shape *read, const FigureTable *names,
                            const Shape *stated) {
    FigureTable *table = &experiment->table;
    uint32_t *ids = memory_allocate(stated->count, sizeof *ids);
    bool fits = true;
    for (size_t i = 0; fits && i < stated->count; i++) {
        const Figure *name = shape_figure(names, stated, i);
        const size_t column = figure_table_find(table, name->name);
        fits = column != NO_FIGURE;
        ids[i] = fits ? (uint32_t)column : 0;
        if (fits && table->figures.items[column].section == &sections[SECTION_VARIABLES])
            fits = experiment_retype(experiment, ids[i], name->type);
    }
    size_t *sources =
        fits ? shape_permutation(read, figure_table_shape(table, ids, stated->count)) : NULL;
    for (size_t i = 0; sources && i < stated->count; i++)
        ids[i] = read->figures[sources[i]];
    const Shape *shape = sources ? figure_table_shape(table, ids, stated->count) : NULL;
    free(sources);
    free(ids);
    if (!shape || shape == read)
        return shape;
    const size_t items = count_items(table, shape);
    return items != SIZE_MAX && items == count_items(table, read) ? shape : NULL;
}

bool restore_shape(Experiment *experiment, Scenario *scenario, const FigureTable *names,
                   const Shape *stated, Restoration *last) {
    if (last->read != scenario->shape || last->stated != stated) {
        free(last->sources);
        *last = (Restoration){scenario->shape, stated,
                              resolve(experiment, scenario->shape, names, stated), NULL};
        last->sources = last->shape ? shape_permutation(last->read, last->shape) : NULL;
    }
    if (last->shape && last->shape != scenario->shape)
        experiment_reshape(experiment, scenario, last->shape, last->sources);
    return last->shape != NULL;
}
