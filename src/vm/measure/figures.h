/* What each figure of a facility, store, table, set or accumulated variable means. */
#ifndef SOL_MEASURE_FIGURES_H
#define SOL_MEASURE_FIGURES_H

#include "vm/state/machine.h"

/* What has been summed since the statistics were last cleared. Times are in ticks. */
typedef struct {
    double span;
    double level;     /* the area under the units in use, the length or the value; a table's sum */
    double available; /* the area under what could have been in use; a table's count */
    double capacity, queue; /* areas */
    double waited, grants, timeouts;
} Totals;

/* `item` is the Facility, Store, Table, Set or Gauge. */
Totals totals_of(const Machine *vm, Subject subject, const void *item, int64_t time);
Totals totals_between(Totals earlier, Totals later);
/* NULL unless some figure needs one. */
Distribution *distribution_of(Subject subject, const void *item);

/* Since the statistics were last cleared. A real that is undefined is NaN. */
Value figure_of(const Machine *vm, Subject subject, const void *item, FigureKey key);
/* Over a period with these totals; for the means, the time-outs and the further figures. */
double figure_of_period(const Machine *vm, Subject subject, const void *item, FigureKey key,
                        const Totals *totals);

/* How far a value may lie above a limit and still be at it. Decimal fractions of this `size` are
 * not exact in binary, and nor is a difference of two times with a unit. */
double slack_above(const Machine *vm, double size, double spacing);

#endif
