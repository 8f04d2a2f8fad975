/* Queue lengths and occupancies over time, in bounded memory: when the points run out, neighbours
 * are joined and the span doubles. The points come from the areas that the statistics keep anyway.
 */
#include "figures.h"
#include "measure.h"
#include "vm/explain/names.h"

static void add_series(Machine *vm, TimelineKind kind, uint32_t index, uint32_t length) {
    for (uint32_t element = 0; element < length; element++) {
        if (vm->series_count == TIMELINE_MOST_SERIES) {
            vm->series_omitted += length - element;
            return;
        }
        vm->series[vm->series_count++] = (Series){.kind = kind, .index = index, .element = element};
    }
}

STATIC_ASSERT(TIMELINE_FACILITY_QUEUE + 1 == TIMELINE_FACILITY_USE &&
                  TIMELINE_STORE_QUEUE + 1 == TIMELINE_STORE_OCCUPANCY,
              use_follows_queue);

/* Scalars first, so that one large array does not crowd out the rest. */
static void add_all_series(Machine *vm, bool of_arrays) {
    static const TimelineKind first_kinds[] = {[ENTITY_FACILITY] = TIMELINE_FACILITY_QUEUE,
                                               [ENTITY_STORE] = TIMELINE_STORE_QUEUE,
                                               [ENTITY_SET] = TIMELINE_SET_LENGTH};
    for (uint32_t i = 0; i < vm->program->entities.count; i++) {
        const Entity *entity = &vm->program->entities.items[i];
        if (entity->kind == ENTITY_TABLE || (entity->bound != ABSENT) != of_arrays)
            continue;
        add_series(vm, first_kinds[entity->kind], i, vm->entities[i].count);
        if (entity->kind != ENTITY_SET)
            add_series(vm, (TimelineKind)(first_kinds[entity->kind] + 1), i, vm->entities[i].count);
    }
    for (uint32_t i = 0; i < vm->program->variables.count; i++)
        if (vm->variables[i].gauges &&
            variable_is_array(&vm->program->variables.items[i]) == of_arrays)
            add_series(vm, TIMELINE_VARIABLE, i, vm->variables[i].length);
}

void start_timelines(Machine *vm) {
    if (!vm->options->collects_timelines)
        return;
    /* Outside the budget: asking for a picture must not change where a run meets its limit. */
    vm->series = memory_allocate(TIMELINE_MOST_SERIES, sizeof *vm->series);
    vm->span = 1;
    add_all_series(vm, false);
    add_all_series(vm, true);
}

static double area_of(const Machine *vm, const Series *series, int64_t time) {
    if (series->kind == TIMELINE_VARIABLE)
        return gauge_area(&vm->variables[series->index].gauges[series->element], time);
    const Totals totals =
        totals_of(vm, entity_item(entity_element(vm, series->index, series->element)), time);
    return series->kind == TIMELINE_FACILITY_QUEUE || series->kind == TIMELINE_STORE_QUEUE
               ? totals.queue
               : totals.level;
}

/* The sum behind a series whose values may be of any size, with its open part; else NULL. */
static Sum *sum_of(const Machine *vm, const Series *series, int64_t time, double *open) {
    if (series->kind == TIMELINE_VARIABLE) {
        Gauge *gauge = &vm->variables[series->index].gauges[series->element];
        *open = gauge_open_area(gauge, time);
        return &gauge->area;
    }
    const Identity *entity = entity_element(vm, series->index, series->element);
    if (series->kind != TIMELINE_STORE_OCCUPANCY || is_whole_pool(entity))
        return NULL;
    *open = level_open_area(&as_store(entity)->occupancy, time);
    return &as_store(entity)->occupancy.area;
}

static double area_of_point(const Machine *vm, const Series *series, int64_t time) {
    double open;
    const Sum *sum = sum_of(vm, series, time, &open);
    const double difference = area_of(vm, series, time) - series->counted;
    return sum ? sum_of_stretch(sum, STRETCH_POINT, open, difference) : difference;
}

uint64_t next_point_time(const Machine *vm) {
    return vm->series_count == 0 ? NO_HORIZON : (vm->point_count + 1) * (uint64_t)vm->span;
}

void add_point(Machine *vm) {
    const int64_t time = (int64_t)next_point_time(vm);
    const bool is_full = ++vm->point_count == TIMELINE_MOST_POINTS;
    for (Series *series = vm->series; series < vm->series + vm->series_count; series++) {
        double open;
        Sum *sum = sum_of(vm, series, time, &open);
        series->areas[vm->point_count - 1] = area_of_point(vm, series, time);
        series->counted = area_of(vm, series, time);
        if (sum)
            sum_end_stretch(sum, STRETCH_POINT, open);
        for (size_t i = 0; is_full && i < TIMELINE_MOST_POINTS / 2; i++)
            series->areas[i] = series->areas[2 * i] + series->areas[2 * i + 1];
    }
    if (is_full) {
        vm->point_count /= 2;
        vm->span *= 2;
    }
}

void rebase_timelines(Machine *vm, int64_t time) {
    for (size_t i = 0; i < vm->series_count; i++)
        vm->series[i].counted -= area_of(vm, &vm->series[i], time);
}

void collect_timelines(const Machine *vm, Results *results) {
    const int64_t rest = vm->now - (int64_t)vm->point_count * vm->span;
    Buffer spelling = {0};
    for (size_t index = 0; index < vm->series_count; index++) {
        const Series *series = &vm->series[index];
        if (series->kind == TIMELINE_VARIABLE)
            add_variable_name(vm, series->index, series->element, &spelling);
        else
            add_entity_name(vm, entity_element(vm, series->index, series->element), &spelling);
        Timeline timeline = {keep_name(results, &spelling), series->kind, vm->span, NULL,
                             vm->point_count + (rest > 0)};
        timeline.means = arena_allocate(&results->storage, timeline.count, sizeof *timeline.means);
        for (size_t i = 0; i < vm->point_count; i++)
            timeline.means[i] = ratio_or_undefined(series->areas[i], (double)vm->span);
        if (rest > 0)
            timeline.means[vm->point_count] =
                ratio_or_undefined(area_of_point(vm, series, vm->now), (double)rest);
        ARRAY_PUSH(results->timelines, timeline);
    }
    results->timelines.omitted = vm->series_omitted;
    buffer_free(&spelling);
}
