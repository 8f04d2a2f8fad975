/* Reading a run's statistics out, which changes nothing. */
#include <math.h>

#include "measure.h"
#include "vm/explain/names.h"

const char *keep_name(Results *results, Buffer *name) {
    const char *kept = arena_copy_text(&results->storage, name->bytes, name->length);
    name->length = 0;
    return kept;
}

static double mean_over_time(const Machine *vm, double area) {
    return ratio_or_undefined(area, (double)(vm->now - vm->statistics_start));
}

static QueueResult queue_result(const Machine *vm, const WaitingLine *line) {
    return (QueueResult){mean_over_time(vm, line_area(line, vm->now)), line->max_length,
                         ratio_or_undefined(line->waited, (double)line->grants), line->timeouts};
}

static TableResult table_result(const Table *table, const char *name, Results *results) {
    const Tally *tally = &table->tally;
    Bin *bins = arena_allocate(&results->storage, table->rows.row_count, sizeof *bins);
    for (uint32_t row = 0; row < table->rows.row_count; row++)
        bins[row] = (Bin){row + 1 < table->rows.row_count ? table->rows.limits[row + 1] : NAN,
                          table->counts[row]};
    return (TableResult){name,
                         tally->count,
                         isfinite(tally->sum) ? tally->sum : NAN,
                         tally_mean(tally),
                         tally_stddev(tally),
                         tally->count > 0 ? tally->min : NAN,
                         tally->count > 0 ? tally->max : NAN,
                         bins,
                         table->rows.row_count};
}

void collect_entity(const Machine *vm, const Identity *entity, Results *results) {
    Buffer spelling = {0};
    add_entity_name(vm, entity, &spelling);
    const char *name = keep_name(results, &spelling);
    buffer_free(&spelling);
    const EntityKind kind = vm->program->entities.items[entity->entity].kind;
    if (kind == ENTITY_FACILITY) {
        const Facility *facility = (const Facility *)entity;
        const FacilityResult result = {
            name, mean_over_time(vm, (double)busy_time(facility, vm->now)), facility->line.grants,
            facility->interrupts, queue_result(vm, &facility->line)};
        ARRAY_PUSH(results->facilities, result);
    } else if (kind == ENTITY_STORE) {
        const Store *store = (const Store *)entity;
        const double mean = mean_over_time(vm, level_area(&store->occupancy, vm->now));
        const StoreResult result = {name,
                                    store->capacity,
                                    store->occupancy.max,
                                    mean,
                                    mean / (double)store->capacity,
                                    store->line.grants,
                                    queue_result(vm, &store->line)};
        ARRAY_PUSH(results->stores, result);
    } else if (kind == ENTITY_TABLE) {
        ARRAY_PUSH(results->tables, table_result((const Table *)entity, name, results));
    } else {
        const Set *set = (const Set *)entity;
        const SetResult result = {name, mean_over_time(vm, level_area(&set->length, vm->now)),
                                  set->length.max, set->entries,
                                  ratio_or_undefined(set->stayed, (double)set->exits)};
        ARRAY_PUSH(results->sets, result);
    }
}

static void collect_variable(const Machine *vm, uint32_t index, Buffer *spelling,
                             Results *results) {
    const Variable *variable = &vm->program->variables.items[index];
    const VariableState *state = &vm->variables[index];
    const bool is_listed = variable->storage == STORAGE_GLOBAL &&
                           variable->type != TYPE_REFERENCE && vm->options->collects_variables;
    if (!is_listed && variable->storage != STORAGE_PARAMETER && !state->gauges)
        return;
    for (uint32_t i = 0; variable->name[0] != '\0' && i < state->length; i++) {
        add_variable_name(vm, index, i, spelling);
        const NamedValue named = {keep_name(results, spelling), variable->type,
                                  at_slot(vm, state->slot)[i]};
        if (variable->storage == STORAGE_PARAMETER)
            ARRAY_PUSH(results->parameters, named);
        if (is_listed)
            ARRAY_PUSH(results->variables, named);
        if (state->gauges) {
            const Gauge *gauge = &state->gauges[i];
            const AccumulatedResult result = {
                named.name, mean_over_time(vm, gauge_area(gauge, vm->now)), gauge->min, gauge->max};
            ARRAY_PUSH(results->accumulated, result);
        }
    }
}

static void collect_starting_value(const Machine *vm, uint32_t index, Buffer *spelling,
                                   Results *results) {
    const Variable *variable = &vm->program->variables.items[index];
    const Override *override =
        variable->storage == STORAGE_GLOBAL ? find_override(vm, index) : NULL;
    if (!override)
        return;
    buffer_add_text(spelling, variable->name);
    const NamedValue named = {keep_name(results, spelling), variable->type, override->value};
    ARRAY_PUSH(results->parameters, named);
}

static void collect_counts(const Machine *vm, Buffer *spelling, Results *results) {
    const Program *program = vm->program;
    for (const LabelState *label = vm->labels; label < vm->labels + vm->label_count; label++) {
        program_add_routine_name(program, label->routine, spelling);
        buffer_add_char(spelling, '.');
        buffer_add_text(spelling,
                        program->texts.items[program->quads.items[label->quad].operands[0]]);
        const NamedCount count = {keep_name(results, spelling), label->count};
        ARRAY_PUSH(results->labels, count);
    }
    for (uint32_t i = 0; i < program->routines.count; i++) {
        if (program->routines.items[i].kind != ROUTINE_PROCESS)
            continue;
        buffer_add_text(spelling, program->routines.items[i].name);
        const NamedCount count = {keep_name(results, spelling), vm->routines[i].transactions};
        ARRAY_PUSH(results->processes, count);
    }
}

void collect_results(const Machine *vm, Results *results) {
    Buffer spelling = {0};
    results->time = vm->now;
    results->examinations = vm->idle_examinations;
    results->statistics_start = vm->statistics_start;
    results->moves = vm->steps - vm->other_steps - vm->moves_before_reset;
    for (uint32_t i = 0; i < vm->program->variables.count; i++)
        collect_variable(vm, i, &spelling, results);
    for (uint32_t i = 0; i < vm->program->variables.count; i++)
        collect_starting_value(vm, i, &spelling, results);
    collect_counts(vm, &spelling, results);
    for (uint32_t entity = 0; entity < vm->program->entities.count; entity++)
        for (uint32_t i = 0; i < vm->entities[entity].length; i++)
            collect_entity(vm, entity_element(vm, entity, i), results);
    buffer_free(&spelling);
}
