/* A run's running totals, and clearing them. */
#include <string.h>

#include "figures.h"
#include "further.h"
#include "measure.h"
#include "vm/state/distribution.h"

int64_t busy_time(const Facility *facility, int64_t now) {
    return facility->busy_time + (facility->holder ? now : 0);
}

/* The time spent so far by those still waiting. */
static double unfinished_waits(const WaitingLine *line, int64_t now) {
    if (now == 0 || (uint64_t)line->length <= UINT64_MAX / (uint64_t)now)
        return (double)((uint64_t)line->length * (uint64_t)now - line->arrival_times);
    if (line->service)
        return (double)line->length * (double)now - line->service->arrival_times;
    double sum = 0;
    for (Transaction *waiter = line->queue.head; waiter; waiter = waiter->next)
        sum += (double)(now - claims_of(waiter)->since);
    for (uint32_t i = 0; i < line->queue.heap_count; i++)
        sum += (double)(now - claims_of(line->queue.heap[i].transaction)->since);
    return sum;
}

double line_area(const WaitingLine *line, int64_t now) {
    return line->waited.total + line->other_area + unfinished_waits(line, now);
}

double backlog_area(const Backlog *backlog, int64_t now) {
    return backlog->area + (double)backlog->length * (double)now;
}

static void reset_line(WaitingLine *line, int64_t time) {
    line->max_length = line->first_length = line->length;
    line->other_area = -unfinished_waits(line, time);
    line->grants = line->timeouts = 0;
    line->waited.total = 0;
    Duty *duty = line->service ? line->service->duty : NULL;
    if (duty) {
        const int64_t now = open_time(line->service, time);
        level_reset(&duty->working, now);
        level_reset(&duty->available, now);
        level_reset(&duty->down, now);
    }
}

static void reset_store(Store *store, int64_t time) {
    level_reset(&store->occupancy, time);
    reset_line(&store->line, time);
    if (store->rota) {
        level_reset(&store->rota->capacity, time);
        level_reset(&store->rota->available, time);
    }
}

static void reset_facility(Facility *facility, int64_t time) {
    facility->busy_time = facility->holder ? -time : 0;
    facility->interrupts = 0;
    reset_line(&facility->line, time);
}

static void reset_table(Table *table) {
    table->tally = (Tally){.sum = table->tally.sum};
    table->tally.sum.total = 0;
    memset(table->counts, 0, table->rows.row_count * sizeof *table->counts);
}

static void reset_set(Set *set, int64_t time) {
    level_reset(&set->length, time);
    set->first_length = set->length.value;
    set->had_exits |= set->exits > 0;
    set->entries = set->exits = 0;
    set->stayed = 0;
}

static void reset_entity(Identity *entity, int64_t time) {
    Distribution *const *values = distribution_of(entity_item(entity));
    if (values && *values)
        distribution_clear(*values);
    switch (entity->kind) {
    case ENTITY_FACILITY: reset_facility(as_facility(entity), time); break;
    case ENTITY_STORE: reset_store(as_store(entity), time); break;
    case ENTITY_TABLE: reset_table(as_table(entity)); break;
    case ENTITY_SET: reset_set(as_set(entity), time); break;
    }
}

static void reset_backlog(Backlog *backlog, int64_t time) {
    *backlog = (Backlog){backlog->length,
                         backlog->length,
                         0,
                         -(double)backlog->length * (double)time,
                         backlog->had_passes || backlog->passes > 0,
                         0,
                         backlog->has_triggers};
}

void reset_statistics(Machine *vm, int64_t time) {
    const Program *program = vm->program;
    rebase_timelines(vm, time);
    rebase_periods(vm, time);
    vm->statistics_start = time;
    vm->moves_before_reset = vm->steps - vm->other_steps;
    for (uint32_t entity = 0; entity < program->entities.count; entity++)
        for (uint32_t i = 0; i < vm->entities[entity].count; i++)
            reset_entity(entity_element(vm, entity, i), time);
    for (const VariableState *state = vm->variables;
         state < vm->variables + program->variables.count; state++)
        for (uint32_t i = 0; state->gauges && i < state->length; i++)
            gauge_reset(&state->gauges[i], time);
    for (size_t i = 0; i < program->quads.count; i++)
        if (program->quads.items[i].opcode == OP_UNTIL)
            reset_backlog(vm->instructions[i].state.backlog, time);
    for (uint32_t i = 0; i < vm->label_count; i++)
        vm->labels[i].count = 0;
    for (uint32_t i = 0; i < program->routines.count; i++)
        vm->routines[i].transactions = 0;
    poll_soon(vm);
}
