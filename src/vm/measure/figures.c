#include <math.h>

#include "figures.h"
#include "measure.h"
#include "vm/state/distribution.h"

static const WaitingLine *line_of(Subject subject, const void *item) {
    return subject == SUBJECT_FACILITY ? &((const Facility *)item)->line
                                       : &((const Store *)item)->line;
}

Distribution *distribution_of(Subject subject, const void *item) {
    if (subject <= SUBJECT_STORE)
        return line_of(subject, item)->waits;
    return subject == SUBJECT_TABLE ? ((const Table *)item)->entries : NULL;
}

static void add_store_totals(const Store *store, int64_t time, Totals *totals) {
    totals->level = level_area(&store->occupancy, time);
    totals->capacity = store->rota ? level_area(&store->rota->capacity, time)
                                   : (double)store->capacity * totals->span;
    totals->available = store->rota ? level_area(&store->rota->available, time) : totals->capacity;
}

Totals totals_of(const Machine *vm, Subject subject, const void *item, int64_t time) {
    Totals totals = {.span = (double)(time - vm->statistics_start)};
    totals.available = totals.span;
    if (subject == SUBJECT_FACILITY) {
        totals.level = (double)busy_time(item, time);
    } else if (subject == SUBJECT_STORE) {
        add_store_totals(item, time, &totals);
    } else if (subject == SUBJECT_TABLE) {
        totals.level = ((const Table *)item)->tally.sum;
        totals.available = (double)((const Table *)item)->tally.count;
    } else {
        totals.level = subject == SUBJECT_SET ? level_area(&((const Set *)item)->length, time)
                                              : gauge_area(item, time);
    }
    if (subject <= SUBJECT_STORE) {
        const WaitingLine *line = line_of(subject, item);
        totals.queue = line_area(line, time);
        totals.waited = line->waited;
        totals.grants = (double)line->grants;
        totals.timeouts = (double)line->timeouts;
    }
    return totals;
}

Totals totals_between(Totals earlier, Totals later) {
    return (Totals){later.span - earlier.span,           later.level - earlier.level,
                    later.available - earlier.available, later.capacity - earlier.capacity,
                    later.queue - earlier.queue,         later.waited - earlier.waited,
                    later.grants - earlier.grants,       later.timeouts - earlier.timeouts};
}

static double in_unit(const Machine *vm, double ticks) {
    return ticks / vm->ticks_per_unit;
}

/* The figures that mean the same of any stretch of time. */
static double figure_over(const Machine *vm, Subject subject, FigureKey key, const Totals *totals,
                          const Distribution *values) {
    const int64_t count = (int64_t)(subject == SUBJECT_TABLE ? totals->available : totals->grants);
    switch (key.measure) {
    case MEASURE_MEAN:
        return ratio_or_undefined(totals->level,
                                  subject == SUBJECT_TABLE ? totals->available : totals->span);
    case MEASURE_UTILIZATION: return ratio_or_undefined(totals->level, totals->available);
    case MEASURE_MEAN_QUEUE: return ratio_or_undefined(totals->queue, totals->span);
    case MEASURE_MEAN_WAIT: return in_unit(vm, ratio_or_undefined(totals->waited, totals->grants));
    case MEASURE_TIMEOUTS: return totals->timeouts;
    case MEASURE_MEAN_CAPACITY: return ratio_or_undefined(totals->capacity, totals->span);
    case MEASURE_PERCENTILE: return distribution_percentile(values, count, key.millionths);
    case MEASURE_SHARE: return distribution_share(values, count, key.limit);
    case MEASURE_MAX_WAIT: return distribution_max(values, count);
    default: return NAN;
    }
}

double figure_of_period(const Machine *vm, Subject subject, const void *item, FigureKey key,
                        const Totals *totals) {
    const Distribution *whole = distribution_of(subject, item);
    if (key.measure == MEASURE_WAITING)
        return (double)line_of(subject, item)->length;
    /* Each of the two areas is rounded by itself. */
    const double figure = figure_over(vm, subject, key, totals, whole ? whole->of_period : NULL);
    return key.measure == MEASURE_UTILIZATION && figure > 1 ? 1 : figure;
}

static double extreme_of(Subject subject, const void *item, bool is_max) {
    if (subject == SUBJECT_ACCUMULATED)
        return is_max ? ((const Gauge *)item)->max : ((const Gauge *)item)->min;
    const Tally *tally = &((const Table *)item)->tally;
    return tally->count == 0 ? NAN : is_max ? tally->max : tally->min;
}

static int64_t count_of(Subject subject, const void *item) {
    if (subject <= SUBJECT_STORE)
        return line_of(subject, item)->grants;
    return subject == SUBJECT_TABLE ? ((const Table *)item)->tally.count
                                    : ((const Set *)item)->entries;
}

static double utilization_of(Subject subject, const void *item, const Totals *totals) {
    const Store *store = subject == SUBJECT_STORE ? item : NULL;
    if (store && !store->rota)
        return ratio_or_undefined(ratio_or_undefined(totals->level, totals->span),
                                  (double)store->capacity);
    const double share = ratio_or_undefined(totals->level, totals->available);
    return share > 1 ? 1 : share;
}

static Value integer(int64_t value) {
    return (Value){.integer = value};
}

static Value real(double value) {
    return (Value){.real = value};
}

Value figure_of(const Machine *vm, Subject subject, const void *item, FigureKey key) {
    const Totals totals = totals_of(vm, subject, item, vm->now);
    const Store *store = item;
    const Table *table = item;
    const Set *set = item;
    switch (key.measure) {
    case MEASURE_COUNT: return integer(count_of(subject, item));
    case MEASURE_MIN: return real(extreme_of(subject, item, false));
    case MEASURE_MAX:
        if (subject == SUBJECT_STORE || subject == SUBJECT_SET)
            return integer(subject == SUBJECT_STORE ? store->occupancy.max : set->length.max);
        return real(extreme_of(subject, item, true));
    case MEASURE_SUM: return real(isfinite(totals.level) ? totals.level : NAN);
    case MEASURE_STDDEV: return real(tally_stddev(&table->tally));
    case MEASURE_UTILIZATION: return real(utilization_of(subject, item, &totals));
    case MEASURE_INTERRUPTS: return integer(((const Facility *)item)->interrupts);
    case MEASURE_CAPACITY: return integer(store->capacity);
    case MEASURE_MAX_QUEUE: return integer(line_of(subject, item)->max_length);
    case MEASURE_TIMEOUTS: return integer(line_of(subject, item)->timeouts);
    case MEASURE_WAITING: return integer(line_of(subject, item)->length);
    case MEASURE_MEAN_STAY:
        return real(in_unit(vm, ratio_or_undefined(set->stayed, (double)set->exits)));
    case MEASURE_MEAN:
        if (subject == SUBJECT_TABLE)
            return real(tally_mean(&table->tally));
        break;
    case MEASURE_MEAN_QUEUE:
    case MEASURE_MEAN_WAIT:
    case MEASURE_PERCENTILE:
    case MEASURE_SHARE:
    case MEASURE_MAX_WAIT:
    case MEASURE_MEAN_CAPACITY: break;
    }
    return real(figure_over(vm, subject, key, &totals, distribution_of(subject, item)));
}

double slack_above(const Machine *vm, double size, double spacing) {
    const double of_decimals = size * 0x1p-50;
    const double of_times = vm->program->time_unit == TIME_UNIT_NONE ? 0 : 0.5 / vm->ticks_per_unit;
    return fmin(of_decimals + of_times, spacing * 1e-6);
}
