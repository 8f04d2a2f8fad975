/* Reading a run's statistics out, which changes nothing. */
#include <math.h>
#include <string.h>

#include "figures.h"
#include "measure.h"
#include "sol/support/bounds.h"
#include "vm/explain/names.h"

const char *keep_name(Results *results, Buffer *name) {
    const char *kept = arena_copy_text(&results->storage, name->bytes, name->length);
    name->length = 0;
    return kept;
}

static double real_figure(const Machine *vm, Item item, Measure measure) {
    return figure_of(vm, item, (FigureKey){.measure = measure, .type = TYPE_REAL}).real;
}

static QueueResult queue_result(const Machine *vm, Item item) {
    const WaitingLine *line = item_line(item);
    return (QueueResult){real_figure(vm, item, MEASURE_MEAN_QUEUE), line->max_length,
                         real_figure(vm, item, MEASURE_MEAN_WAIT), line->timeouts};
}

static TableResult table_result(const Machine *vm, Item item, const char *name, Results *results) {
    const Table *table = as_table(item.entity);
    const uint32_t bin_count = table->rows.limits ? table->rows.row_count : 0;
    Bin *bins = arena_allocate(&results->storage, bin_count, sizeof *bins);
    for (uint32_t row = 0; row < bin_count; row++)
        bins[row] = (Bin){row + 1 < bin_count ? table->rows.limits[row] : NAN, table->counts[row]};
    return (TableResult){name,
                         table->tally.count,
                         real_figure(vm, item, MEASURE_SUM),
                         real_figure(vm, item, MEASURE_MEAN),
                         real_figure(vm, item, MEASURE_STDDEV),
                         real_figure(vm, item, MEASURE_MIN),
                         real_figure(vm, item, MEASURE_MAX),
                         bins,
                         bin_count,
                         vm->entities[table->identity.entity].entries == CLOCK_TIME};
}

void collect_entity(const Machine *vm, Identity *entity, Results *results) {
    Buffer spelling = {0};
    add_entity_name(vm, entity, &spelling);
    const char *name = keep_name(results, &spelling);
    buffer_free(&spelling);
    const Item item = entity_item(entity);
    if (entity->kind == ENTITY_FACILITY) {
        const Facility *facility = as_facility(entity);
        const FacilityResult result = {name, real_figure(vm, item, MEASURE_UTILIZATION),
                                       facility->line.grants, facility->interrupts,
                                       queue_result(vm, item)};
        ARRAY_PUSH(results->facilities, result);
    } else if (entity->kind == ENTITY_STORE) {
        const Store *store = as_store(entity);
        const StoreResult result = {name,
                                    store->capacity,
                                    store->occupancy.max,
                                    real_figure(vm, item, MEASURE_MEAN),
                                    real_figure(vm, item, MEASURE_UTILIZATION),
                                    store->line.grants,
                                    queue_result(vm, item)};
        ARRAY_PUSH(results->stores, result);
    } else if (entity->kind == ENTITY_TABLE) {
        ARRAY_PUSH(results->tables, table_result(vm, item, name, results));
    } else {
        const Set *set = as_set(entity);
        const SetResult result = {name, real_figure(vm, item, MEASURE_MEAN), set->length.max,
                                  set->entries, real_figure(vm, item, MEASURE_MEAN_STAY)};
        ARRAY_PUSH(results->sets, result);
    }
}

/* A long array of data would bury the report, so only its elements that were set one by one are
 * shown. */
static bool is_listed_parameter(const Machine *vm, uint32_t index, uint32_t element) {
    const VariableState *state = &vm->variables[index];
    bool is = state->length <= MAX_LISTED_ELEMENTS;
    for (size_t i = 0; !is && i < vm->options->override_count; i++) {
        const Override *given = &vm->options->overrides[i];
        is = given->variable == index && given->row > 0 &&
             element + 1 == (state->columns > 0 ? (given->row - 1) * state->columns + given->column
                                                : given->row);
    }
    return is;
}

static void add_parameter(const Machine *vm, uint32_t index, NamedValue named, Results *results) {
    const char *member = program_member(vm->program, index, named.value);
    named.member = member ? arena_copy_text(&results->storage, member, strlen(member)) : NULL;
    ARRAY_PUSH(results->parameters, named);
}

static void collect_variable(const Machine *vm, uint32_t index, Buffer *spelling,
                             Results *results) {
    const Variable *variable = &vm->program->variables.items[index];
    const VariableState *state = &vm->variables[index];
    const bool is_listed = variable->storage == STORAGE_GLOBAL &&
                           variable->type != TYPE_REFERENCE && vm->options->collects_variables;
    if (!is_listed && variable->storage != STORAGE_PARAMETER && !state->gauges)
        return;
    for (uint32_t i = 0; (variable->name[0] != '\0' || state->gauges) && i < state->length; i++) {
        if (variable->storage == STORAGE_PARAMETER && !is_listed_parameter(vm, index, i))
            continue;
        add_variable_name(vm, index, i, spelling);
        const NamedValue named = {keep_name(results, spelling), variable->type,
                                  at_slot(vm, state->slot)[i], NULL};
        if (variable->storage == STORAGE_PARAMETER)
            add_parameter(vm, index, named, results);
        if (is_listed)
            ARRAY_PUSH(results->variables, named);
        if (state->gauges) {
            Gauge *gauge = &state->gauges[i];
            const AccumulatedResult result = {named.name,
                                              real_figure(vm, gauge_item(gauge), MEASURE_MEAN),
                                              gauge->min, gauge->max};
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
    const NamedValue named = {keep_name(results, spelling), variable->type, override->value, NULL};
    add_parameter(vm, index, named, results);
}

static void collect_counts(const Machine *vm, Buffer *spelling, Results *results) {
    const Program *program = vm->program;
    for (const LabelState *label = vm->labels; label < vm->labels + vm->label_count; label++) {
        program_add_routine_name(program, label->routine, spelling);
        buffer_add_char(spelling, '.');
        buffer_add_text(spelling, label_name(vm, label->quad));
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
        for (uint32_t i = 0; i < vm->entities[entity].count; i++)
            collect_entity(vm, entity_element(vm, entity, i), results);
    buffer_free(&spelling);
}
