/* Figures for each period, from the totals that are kept anyway. With a cycle, the totals and
 * values of each period are added to the fold of its place in the cycle, and the figures are made
 * from the folds at the end. `period_count` is then that of one cycle. */
#include <math.h>
#include <string.h>

#include "figures.h"
#include "further.h"
#include "measure.h"
#include "vm/explain/faults.h"
#include "vm/state/distribution.h"

enum { PERIODS_BETWEEN_POLLS = 1 << 10 };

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

/* NULL unless its waits or entries are counted one by one. */
static Distribution *values_of(const Measured *measured) {
    Distribution *const *values = distribution_of(measured->item);
    return values ? *values : NULL;
}

static Distribution *copy_empty(Machine *vm, const Distribution *empty) {
    Distribution *copy = budget_allocate(&vm->budget, 1, sizeof *copy);
    *copy = *empty;
    copy->thresholds = budget_allocate(&vm->budget, empty->threshold_count, sizeof(Threshold));
    memcpy(copy->thresholds, empty->thresholds, empty->threshold_count * sizeof(Threshold));
    return copy;
}

static void start_folds(Machine *vm, Measured *measured) {
    const Distribution *values = values_of(measured);
    measured->folds = budget_allocate(&vm->budget, vm->period_count, sizeof(Fold));
    for (uint64_t i = 0; values && i < vm->period_count; i++)
        measured->folds[i].values = i == 0 ? values->of_period : copy_empty(vm, values->of_period);
}

/* Makes its values those of the period, which new ones join and figures are taken from. */
static Fold *select_fold(const Machine *vm, const Measured *measured, uint64_t period) {
    Fold *fold = &measured->folds[period % vm->period_count];
    if (fold->values)
        values_of(measured)->of_period = fold->values;
    return fold;
}

void start_periods(Machine *vm) {
    const RunOptions *options = vm->options;
    if (options->period == 0)
        return;
    assert(options->cycle % options->period == 0);
    const int64_t end = options->cycle > 0 ? options->cycle : options->until;
    vm->period_count = end > 0 ? (uint64_t)((end - 1) / options->period) + 1 : 1;
    for (Measured *measured = vm->measured; measured; measured = measured->next) {
        budget_charge(&vm->budget, vm->period_count, width_of(measured) * BYTES_PER_RESULT);
        if (options->cycle > 0)
            start_folds(vm, measured);
        else
            measured->by_period =
                budget_allocate(&vm->budget, vm->period_count, width_of(measured) * sizeof(double));
    }
}

uint64_t next_period_time(const Machine *vm) {
    return vm->options->cycle > 0 || vm->periods_done + 1 < vm->period_count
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

/* The totals from the last such call to `time`. */
static Totals close_stretch(const Machine *vm, Measured *measured, int64_t time) {
    const Totals totals = totals_of(vm, measured->item, time);
    Totals stretch = totals_between(measured->counted, totals);
    close_sums(measured->item, time, &stretch);
    measured->counted = totals;
    return stretch;
}

static void fill_row(const Machine *vm, const Measured *measured, const Totals *period) {
    assert(vm->periods_done < vm->period_count);
    double *row = measured->by_period + vm->periods_done * width_of(measured);
    for (size_t i = 0; i < width_of(measured); i++)
        row[i] = figure_of_period(vm, measured->item, key_at(measured, i)->key, period);
    if (values_of(measured))
        distribution_clear(values_of(measured)->of_period);
}

static void add_to_fold(const Machine *vm, const Measured *measured, const Totals *period) {
    Fold *fold = select_fold(vm, measured, vm->periods_done);
    const Totals negated = totals_between(*period, (Totals){0});
    fold->totals = totals_between(negated, fold->totals);
    if (period->span > 0 && item_line(measured->item)) {
        fold->waiting += (double)item_line(measured->item)->length;
        fold->ends++;
    }
    select_fold(vm, measured, vm->periods_done + 1);
}

/* With a cycle, any number of periods may pass between two moves, and the user must be able to
 * interrupt that. The run then ends at `time`, where its figures are whole. */
static void poll_between_moves(Machine *vm, int64_t time) {
    const RunOptions *options = vm->options;
    if (options->poll && !options->poll(options->watcher, time, vm->steps - vm->other_steps)) {
        vm->now = time;
        end_run(vm, ENDING_INTERRUPTED, STATUS_INTERRUPTED);
    }
}

void end_period(Machine *vm, int64_t time) {
    for (Measured *measured = vm->measured; measured; measured = measured->next) {
        const Totals period = close_stretch(vm, measured, time);
        (measured->folds ? add_to_fold : fill_row)(vm, measured, &period);
    }
    if (++vm->periods_done % PERIODS_BETWEEN_POLLS == 0 && vm->options->cycle > 0 && time < vm->now)
        poll_between_moves(vm, time);
}

/* Only the folds that were reached since the last clearing hold anything. */
static void clear_folds(const Machine *vm, Measured *measured, int64_t time) {
    const uint64_t first = (uint64_t)(vm->statistics_start / vm->options->period);
    for (uint64_t i = first; i <= vm->periods_done && i - first < vm->period_count; i++) {
        Fold *fold = &measured->folds[i % vm->period_count];
        *fold = (Fold){.values = fold->values};
        if (fold->values)
            distribution_clear(fold->values);
    }
    close_stretch(vm, measured, time);
}

void rebase_periods(Machine *vm, int64_t time) {
    for (Measured *measured = vm->measured; measured; measured = measured->next) {
        if (measured->folds)
            clear_folds(vm, measured, time);
        measured->counted = totals_between(totals_of(vm, measured->item, time), measured->counted);
    }
}

/* Counts are means, since the run need not cover every place in the cycle equally often. */
static double figure_of_fold(const Machine *vm, const Measured *measured, FigureKey key,
                             uint64_t period) {
    const Fold *fold = select_fold(vm, measured, period);
    if (key.measure == MEASURE_WAITING)
        return ratio_or_undefined(fold->waiting, fold->ends);
    const double figure = figure_of_period(vm, measured->item, key, &fold->totals);
    return key.measure == MEASURE_TIMEOUTS
               ? ratio_or_undefined(figure, fold->totals.span / (double)vm->options->period)
               : figure;
}

static double figure_at(const Machine *vm, const Measured *measured, size_t column, size_t period) {
    if (measured->folds)
        return figure_of_fold(vm, measured, key_at(measured, column)->key, period);
    return period < vm->periods_done ? measured->by_period[period * width_of(measured) + column]
                                     : NAN;
}

void collect_periods(const Machine *vm, const Measured *measured, Results *results) {
    Buffer key = {0};
    for (size_t i = 0; i < width_of(measured); i++)
        for (size_t period = 0; period < vm->period_count; period++) {
            buffer_printf(&key, "%s@%zu", key_at(measured, i)->text, period + 1);
            const FurtherFigure figure = {measured->item.subject,
                                          measured->position,
                                          keep_name(results, &key),
                                          TYPE_REAL,
                                          {.real = figure_at(vm, measured, i, period)}};
            ARRAY_PUSH(results->further, figure);
        }
    buffer_free(&key);
}
