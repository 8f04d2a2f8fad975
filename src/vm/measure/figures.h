/* What each figure of a facility, store, table, set or accumulated variable means. */
#ifndef SOL_MEASURE_FIGURES_H
#define SOL_MEASURE_FIGURES_H

#include "vm/state/machine.h"

/* Something that has figures: an entity, or one element of an accumulated variable. */
typedef struct {
    Subject subject;
    Identity *entity; /* or NULL */
    Gauge *gauge;     /* or NULL */
} Item;

static inline Item entity_item(Identity *entity) {
    return (Item){(Subject)entity->kind, entity, NULL};
}

static inline Item gauge_item(Gauge *gauge) {
    return (Item){SUBJECT_ACCUMULATED, NULL, gauge};
}

/* NULL unless it is a facility or a store. */
static inline WaitingLine *item_line(Item item) {
    return item.entity && is_resource(item.entity->kind) ? line_of(item.entity) : NULL;
}

/* NULL unless it has a calendar or may be suspended. */
static inline Duty *item_duty(Item item) {
    return item_line(item) && item_line(item)->service ? item_line(item)->service->duty : NULL;
}

/* What has been summed over some stretch of time. Times are in ticks. */
typedef struct {
    double span;
    double level; /* the area under the units in use, the length or the value; a table's sum */
    double count; /* of a table */
    double working,
        available;     /* the areas under what was in use and what could have been, in service */
    double down, open; /* times; those of a pool are summed over its elements */
    double capacity, queue; /* areas */
    double waited, grants, timeouts;
} Totals;

/* Since the statistics were last cleared. */
Totals totals_of(const Machine *vm, Item item, int64_t time);
Totals totals_between(Totals earlier, Totals later);
/* Where its waits or entries are counted one by one; the pointer is NULL unless a figure needs it.
 */
Distribution **distribution_of(Item item);

/* Since the statistics were last cleared. A real that is undefined is NaN. */
Value figure_of(const Machine *vm, Item item, FigureKey key);
/* Over a period that ends now, with these totals; for the means, the time-outs and the further
 * figures. */
double figure_of_period(const Machine *vm, Item item, FigureKey key, const Totals *totals);

/* How far an entry or a wait may lie above a limit and still count as at it. `spacing` is the
 * distance to the next limit, or HUGE_VAL. */
double slack_above(const Machine *vm, ClockUse values, double limit, double decimal_size,
                   double spacing);

#endif
