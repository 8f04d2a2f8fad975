#include <math.h>

#include "figures.h"
#include "measure.h"
#include "vm/state/distribution.h"

Distribution **distribution_of(Item item) {
    if (item.subject == SUBJECT_TABLE)
        return &as_table(item.entity)->entries;
    return item_line(item) ? &item_line(item)->waits : NULL;
}

static void add_store_totals(const Store *store, int64_t time, Totals *totals) {
    totals->level = level_area(&store->occupancy, time);
    totals->capacity = store->rota ? level_area(&store->rota->capacity, time)
                                   : (double)store->capacity * totals->span;
    totals->available = store->rota ? level_area(&store->rota->available, time) : totals->capacity;
}

static void add_duty_totals(const Machine *vm, const Service *service, int64_t time,
                            Totals *totals) {
    const int64_t now = open_time(service, time);
    totals->working = level_area(&service->duty->working, now);
    totals->available = level_area(&service->duty->available, now);
    totals->down = level_area(&service->duty->down, now);
    totals->open = (double)(now - open_time(service, vm->statistics_start));
}

/* All but those of the queue. */
static Totals totals_of_use(const Machine *vm, Item item, int64_t time) {
    Totals totals = {.span = (double)(time - vm->statistics_start)};
    totals.available = totals.open = totals.span;
    switch (item.subject) {
    case SUBJECT_FACILITY: totals.level = (double)busy_time(as_facility(item.entity), time); break;
    case SUBJECT_STORE: add_store_totals(as_store(item.entity), time, &totals); break;
    case SUBJECT_TABLE:
        totals.level = as_table(item.entity)->tally.sum.total;
        totals.count = (double)as_table(item.entity)->tally.count;
        break;
    case SUBJECT_SET: totals.level = level_area(&as_set(item.entity)->length, time); break;
    case SUBJECT_ACCUMULATED: totals.level = gauge_area(item.gauge, time); break;
    case SUBJECT_LABEL:
    case SUBJECT_COUNT: assert(false && "an Item is an entity or a gauge");
    }
    totals.working = totals.level;
    if (item_duty(item))
        add_duty_totals(vm, item_line(item)->service, time, &totals);
    return totals;
}

static Totals totals_of_pool(const Machine *vm, const Identity *whole, int64_t time) {
    Totals sum = {0};
    for (uint32_t i = 0; i < whole->element; i++) {
        const Totals part =
            totals_of_use(vm, entity_item(entity_element(vm, whole->entity, i)), time);
        sum.span = part.span;
        sum.level += part.level;
        sum.capacity += part.capacity;
        sum.working += part.working;
        sum.available += part.available;
        sum.down += part.down;
        sum.open += part.open;
    }
    return sum;
}

Totals totals_of(const Machine *vm, Item item, int64_t time) {
    Totals totals = item.entity && is_whole_pool(item.entity)
                        ? totals_of_pool(vm, item.entity, time)
                        : totals_of_use(vm, item, time);
    const WaitingLine *line = item_line(item);
    if (line) {
        totals.queue = line_area(line, time);
        totals.waited = line->waited.total;
        totals.grants = (double)line->grants;
        totals.timeouts = (double)line->timeouts;
    }
    return totals;
}

Totals totals_between(Totals earlier, Totals later) {
    return (Totals){later.span - earlier.span,           later.level - earlier.level,
                    later.count - earlier.count,         later.working - earlier.working,
                    later.available - earlier.available, later.down - earlier.down,
                    later.open - earlier.open,           later.capacity - earlier.capacity,
                    later.queue - earlier.queue,         later.waited - earlier.waited,
                    later.grants - earlier.grants,       later.timeouts - earlier.timeouts};
}

static double real_time(const Machine *vm, double ticks) {
    return ticks / vm->ticks_per_unit;
}

/* Each of the two areas is rounded by itself, so their ratio could pass 1. */
static double share_in_use(const Totals *totals) {
    const double share = ratio_or_undefined(totals->working, totals->available);
    return share > 1 ? 1 : share;
}

/* Of any stretch of time that ends now. There is no default, so a new measure must be placed. */
static double figure_over(const Machine *vm, Item item, FigureKey key, const Totals *totals,
                          const Distribution *values) {
    const bool is_table = item.subject == SUBJECT_TABLE;
    const int64_t count = (int64_t)(is_table ? totals->count : totals->grants);
    switch (key.measure) {
    case MEASURE_MEAN:
        return ratio_or_undefined(totals->level, is_table ? totals->count : totals->span);
    case MEASURE_UTILIZATION: return share_in_use(totals);
    case MEASURE_MEAN_QUEUE: return ratio_or_undefined(totals->queue, totals->span);
    case MEASURE_MEAN_WAIT:
        return real_time(vm, ratio_or_undefined(totals->waited, totals->grants));
    case MEASURE_TIMEOUTS: return totals->timeouts;
    case MEASURE_MEAN_CAPACITY: return ratio_or_undefined(totals->capacity, totals->span);
    case MEASURE_DOWNTIME: return ratio_or_undefined(totals->down, totals->open);
    case MEASURE_PERCENTILE: return distribution_percentile(values, count, key.millionths);
    case MEASURE_SHARE: return distribution_share(values, count, key.limit);
    case MEASURE_MAX_WAIT: return distribution_max(values, count);
    case MEASURE_WAITING: return (double)line_of(item.entity)->length;
    /* These have no periods. */
    case MEASURE_COUNT:
    case MEASURE_MIN:
    case MEASURE_MAX:
    case MEASURE_SUM:
    case MEASURE_STDDEV:
    case MEASURE_INTERRUPTS:
    case MEASURE_CAPACITY:
    case MEASURE_MAX_QUEUE:
    case MEASURE_MEAN_STAY: break;
    }
    return NAN;
}

double figure_of_period(const Machine *vm, Item item, FigureKey key, const Totals *totals) {
    return figure_over(vm, item, key, totals,
                       key.needs_values ? (*distribution_of(item))->of_period : NULL);
}

static Value integer(int64_t value) {
    return (Value){.integer = value};
}

static Value real(double value) {
    return (Value){.real = value};
}

static Value extreme_of(Item item, bool is_max) {
    if (item.subject == SUBJECT_ACCUMULATED)
        return real(is_max ? item.gauge->max : item.gauge->min);
    if (item.subject == SUBJECT_TABLE) {
        const Tally *tally = &as_table(item.entity)->tally;
        return real(tally->count == 0 ? NAN : is_max ? tally->max : tally->min);
    }
    assert(is_max);
    return integer(item.subject == SUBJECT_STORE ? as_store(item.entity)->occupancy.max
                                                 : as_set(item.entity)->length.max);
}

static int64_t count_of(const Identity *entity) {
    assert(entity);
    if (is_resource(entity->kind))
        return line_of(entity)->grants;
    return entity->kind == ENTITY_TABLE ? as_table(entity)->tally.count : as_set(entity)->entries;
}

Value figure_of(const Machine *vm, Item item, FigureKey key) {
    const Totals totals = totals_of(vm, item, vm->now);
    const Identity *entity = item.entity;
    switch (key.measure) {
    case MEASURE_COUNT: return integer(count_of(entity));
    case MEASURE_MIN: return extreme_of(item, false);
    case MEASURE_MAX: return extreme_of(item, true);
    case MEASURE_SUM: return real(isfinite(totals.level) ? totals.level : NAN);
    case MEASURE_STDDEV: return real(tally_stddev(&as_table(entity)->tally));
    case MEASURE_INTERRUPTS: return integer(as_facility(entity)->interrupts);
    case MEASURE_CAPACITY: return integer(as_store(entity)->capacity);
    case MEASURE_MAX_QUEUE: return integer(line_of(entity)->max_length);
    case MEASURE_TIMEOUTS: return integer(line_of(entity)->timeouts);
    case MEASURE_WAITING: return integer(line_of(entity)->length);
    case MEASURE_MEAN_STAY:
        return real(real_time(
            vm, ratio_or_undefined(as_set(entity)->stayed, (double)as_set(entity)->exits)));
    case MEASURE_UTILIZATION:
        if (item.subject == SUBJECT_STORE && !as_store(entity)->rota && !service_of(entity))
            return real(ratio_or_undefined(ratio_or_undefined(totals.level, totals.span),
                                           (double)as_store(entity)->capacity));
        break;
    case MEASURE_MEAN:
        if (item.subject == SUBJECT_TABLE)
            return real(tally_mean(&as_table(entity)->tally));
        break;
    case MEASURE_MEAN_QUEUE:
    case MEASURE_MEAN_WAIT:
    case MEASURE_PERCENTILE:
    case MEASURE_SHARE:
    case MEASURE_MAX_WAIT:
    case MEASURE_MEAN_CAPACITY:
    case MEASURE_DOWNTIME: break;
    }
    assert(key.type == TYPE_REAL);
    return real(
        figure_over(vm, item, key, &totals, key.needs_values ? *distribution_of(item) : NULL));
}

/* A decimal fraction is not exact in binary, so a limit of `decimal_size` gets its last few bits.
 * A time gets half a tick, as in a comparison. Any other value in a model with `time in` may have
 * been made from times, and gets the rounding errors that such arithmetic can bring. */
double slack_above(const Machine *vm, ClockUse values, double limit, double decimal_size,
                   double spacing) {
    const double of_decimals = decimal_size * 0x1p-50;
    if (vm->program->time_unit == TIME_UNIT_NONE)
        return fmin(of_decimals, spacing * 1e-6);
    const double half_tick = 0.5 / vm->ticks_per_unit;
    if (values == CLOCK_TIME)
        return fmin(of_decimals + half_tick, spacing / 4);
    const double scale = spacing == HUGE_VAL ? fabs(limit) : spacing;
    return fmin(of_decimals + half_tick, values == CLOCK_SCALED
                                             ? scale * 1e-6
                                             : fmin((fabs(limit) + scale) * 0x1p-40, scale * 1e-6));
}
