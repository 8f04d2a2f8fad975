/* Figures for each period, from the totals that are kept anyway. */
#include <math.h>

#include "figures.h"
#include "further.h"
#include "measure.h"
#include "vm/state/distribution.h"

static const NamedKey RESOURCE_KEYS[] = {{"utilization", {.measure = MEASURE_UTILIZATION}, false},
                                         {"mean_queue", {.measure = MEASURE_MEAN_QUEUE}, false},
                                         {"mean_wait", {.measure = MEASURE_MEAN_WAIT}, false},
                                         {"timeouts", {.measure = MEASURE_TIMEOUTS}, false}};
static const NamedKey MEAN_KEY = {"mean", {.measure = MEASURE_MEAN}, false};

static size_t usual_count(const Measured *measured) {
    return item_line(measured->item) ? COUNT_OF(RESOURCE_KEYS) : 1;
}

static size_t width_of(const Measured *measured) {
    return usual_count(measured) + measured->key_count;
}

static const NamedKey *key_at(const Measured *measured, size_t column) {
    if (column >= usual_count(measured))
        return &measured->keys[column - usual_count(measured)];
    return item_line(measured->item) ? &RESOURCE_KEYS[column] : &MEAN_KEY;
}

void start_periods(Machine *vm) {
    const RunOptions *options = vm->options;
    if (options->period == 0)
        return;
    vm->period_count =
        options->until > 0 ? (uint64_t)((options->until - 1) / options->period) + 1 : 1;
    for (Measured *measured = vm->measured; measured; measured = measured->next) {
        budget_charge(&vm->budget, vm->period_count, width_of(measured) * BYTES_PER_RESULT);
        measured->by_period =
            budget_allocate(&vm->budget, vm->period_count, width_of(measured) * sizeof(double));
    }
}

uint64_t next_period_time(const Machine *vm) {
    return vm->periods_done + 1 < vm->period_count
               ? (vm->periods_done + 1) * (uint64_t)vm->options->period
               : NO_HORIZON;
}

static void close_sum(double *difference, Sum *sum, double open) {
    *difference = sum_of_stretch(sum, STRETCH_PERIOD, open, *difference);
    sum_end_stretch(sum, STRETCH_PERIOD, open);
}

static void close_level(double *difference, Level *level, int64_t time) {
    close_sum(difference, &level->area, level_open_area(level, time));
}

static void close_sums(Item item, int64_t time, Totals *period) {
    if (item_line(item))
        close_sum(&period->waited, &item_line(item)->waited, 0);
    if (item.entity && is_whole_pool(item.entity))
        return;
    if (item.subject == SUBJECT_ACCUMULATED) {
        close_sum(&period->level, &item.gauge->area, gauge_open_area(item.gauge, time));
    } else if (item.subject == SUBJECT_TABLE) {
        close_sum(&period->level, &as_table(item.entity)->tally.sum, 0);
    } else if (item.subject == SUBJECT_SET) {
        close_level(&period->level, &as_set(item.entity)->length, time);
    } else if (item.subject == SUBJECT_STORE) {
        Store *store = as_store(item.entity);
        close_level(&period->level, &store->occupancy, time);
        if (store->rota)
            close_level(&period->capacity, &store->rota->capacity, time);
        if (store->rota && !item_duty(item))
            close_level(&period->available, &store->rota->available, time);
    }
    Duty *duty = item_duty(item);
    if (duty) {
        const int64_t now = open_time(item_line(item)->service, time);
        close_level(&period->working, &duty->working, now);
        close_level(&period->available, &duty->available, now);
    } else {
        period->working = period->level;
    }
}

void end_period(Machine *vm, int64_t time) {
    assert(vm->periods_done < vm->period_count);
    for (Measured *measured = vm->measured; measured; measured = measured->next) {
        const Totals totals = totals_of(vm, measured->item, time);
        Totals period = totals_between(measured->counted, totals);
        close_sums(measured->item, time, &period);
        double *row = measured->by_period + vm->periods_done * width_of(measured);
        for (size_t i = 0; i < width_of(measured); i++)
            row[i] = figure_of_period(vm, measured->item, key_at(measured, i)->key, &period);
        measured->counted = totals;
        Distribution *const *values = distribution_of(measured->item);
        if (values && *values)
            distribution_clear((*values)->of_period);
    }
    vm->periods_done++;
}

void rebase_periods(Machine *vm, int64_t time) {
    for (Measured *measured = vm->measured; measured; measured = measured->next)
        measured->counted = totals_between(totals_of(vm, measured->item, time), measured->counted);
}

void collect_periods(const Machine *vm, const Measured *measured, Results *results) {
    Buffer key = {0};
    for (size_t i = 0; i < width_of(measured); i++)
        for (size_t period = 0; period < vm->period_count; period++) {
            buffer_printf(&key, "%s@%zu", key_at(measured, i)->text, period + 1);
            const double value = period < vm->periods_done
                                     ? measured->by_period[period * width_of(measured) + i]
                                     : NAN;
            const FurtherFigure figure = {measured->item.subject,
                                          measured->position,
                                          keep_name(results, &key),
                                          TYPE_REAL,
                                          {.real = value}};
            ARRAY_PUSH(results->further, figure);
        }
    buffer_free(&key);
}
