/* Gives facilities, stores, tables and sets their memory, capacities and rows. */
#include <inttypes.h>
#include <math.h>

#include "load.h"
#include "setup.h"
#include "sol/support/bounds.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/measure/figures.h"

/* The power of ten that makes both whole, with room for the last limit; 0 if there is none. */
static double decimal_scale(double start, double step, double until) {
    double scale = 1;
    for (int digits = 0; digits <= 22 && (fabs(start) + fabs(until) + step) * scale < 0x1p52;
         digits++) {
        if (floor(start * scale + 0.5) / scale == start &&
            floor(step * scale + 0.5) / scale == step)
            return scale;
        scale *= 10;
    }
    return 0;
}

/* In binary, 3 × 0.3 is less than the 0.9 that is meant, so decimals are added as whole numbers. */
static double limit_at(double start, double step, double scale, uint32_t row) {
    return scale > 1 ? (floor(start * scale + 0.5) + row * floor(step * scale + 0.5)) / scale
                     : start + row * step;
}

static Rows rows_between(Machine *vm, uint32_t entity, double start, double step, double until) {
    const Entity *table = &vm->program->entities.items[entity];
    const bool is_format_1 = vm->program->version == 1;
    if (step <= 0 || until < start)
        abort_run(vm, STATUS_MODEL_ERROR, table->place,
                  "table %s cannot go from %.10g in steps of %.10g until %.10g", table->name, start,
                  step, until);
    const double steps = (until - start) / step;
    if (!(steps <= MAX_TABLE_ROWS))
        abort_run(vm, STATUS_LIMIT, table->place, "table %s has more rows than the limit of %d",
                  table->name, MAX_TABLE_ROWS);
    const double scale = decimal_scale(start, step, until);
    double *limits = budget_allocate(&vm->budget, (uint64_t)steps + 3, sizeof *limits);
    uint32_t count = 0;
    /* Format 1 named its rows by the binary sums, and users' scripts know them by those names. */
    for (; count <= steps + 1 && until - (start + count * step) > step * 1e-9; count++)
        limits[count] = limit_at(start, step, is_format_1 ? 0 : scale, count);
    limits[count++] = until;
    double *edges = budget_allocate(&vm->budget, count + 2, sizeof *edges);
    const bool is_whole = start == floor(start) && step == floor(step) && until == floor(until);
    edges[0] = -HUGE_VAL;
    for (uint32_t i = 0; i < count; i++)
        edges[i + 1] = fmax(limits[i], i + 1 < count ? limit_at(start, step, scale, i) : until) +
                       slack_above(vm, vm->entities[entity].entries, limits[i],
                                   is_whole ? 0 : fabs(start) + fabs(limits[i]), step);
    edges[count + 1] = HUGE_VAL;
    return (Rows){edges, limits, 1 / step, 1 - 1e-9 - start / step, 0, count, count + 1};
}

static Rows rows_of(Machine *vm, uint32_t entity, const Fixed *fixed) {
    const Entity *table = &vm->program->entities.items[entity];
    static const double no_edges[] = {-HUGE_VAL, HUGE_VAL};
    if (table->start == ABSENT)
        return (Rows){.edges = no_edges, .row_count = 1};
    return rows_between(vm, entity, fixed[table->start].values->real,
                        fixed[table->step].values->real, fixed[table->until].values->real);
}

static void start_table(Machine *vm, Table *table, Rows rows) {
    table->rows = rows;
    table->counts = budget_allocate(&vm->budget, rows.row_count, sizeof *table->counts);
    const bool is_bounded = vm->program->dialect == DIALECT_ATLAS && rows.limits;
    table->most = is_bounded ? rows.edges[rows.row_count - 1] : HUGE_VAL;
}

static void start_store(Machine *vm, Store *store, const Fixed *fixed) {
    const Entity *entity = &vm->program->entities.items[store->identity.entity];
    const uint32_t stores = vm->entities[store->identity.entity].length;
    const Fixed *given = &fixed[entity->capacity];
    const bool has_own = variable_is_array(&vm->program->variables.items[entity->capacity]);
    if (has_own && given->length != stores)
        abort_run(vm, STATUS_MODEL_ERROR, entity->place,
                  "there are %" PRIu32 " stores %s, but %" PRIu32 " capacities for them", stores,
                  entity->name, given->length);
    store->capacity = given->values[has_own ? store->identity.element : 0].integer;
    if (store->capacity < 0) {
        add_entity_name(vm, &store->identity, new_message(vm));
        abort_run(vm, STATUS_MODEL_ERROR, entity->place,
                  "the capacity of %s is %" PRId64 ", but must be 0 or more",
                  buffer_text(&vm->message), store->capacity);
    }
    if (vm->entities[store->identity.entity].has_rota) {
        store->rota = budget_allocate(&vm->budget, 1, sizeof *store->rota);
        store->rota->capacity.value = store->rota->available.value = store->capacity;
    }
}

static void lay_out_entity(Machine *vm, uint32_t index, const Fixed *fixed) {
    static const uint32_t sizes[] = {[ENTITY_FACILITY] = sizeof(Facility),
                                     [ENTITY_STORE] = sizeof(Store),
                                     [ENTITY_TABLE] = sizeof(Table),
                                     [ENTITY_SET] = sizeof(Set)};
    const Entity *entity = &vm->program->entities.items[index];
    EntityState *state = &vm->entities[index];
    vm->declared_at = entity->place;
    state->length = bound_of(vm, entity->name, fixed, entity->bound);
    state->count = state->length + entity->is_pool;
    state->element_size = sizes[entity->kind];
    const Rows rows = entity->kind == ENTITY_TABLE ? rows_of(vm, index, fixed) : (Rows){0};
    budget_charge(&vm->budget, (uint64_t)state->count * (rows.row_count + 4), BYTES_PER_RESULT);
    state->elements = budget_allocate(&vm->budget, state->count, state->element_size);
    for (uint32_t element = 0; element < state->count; element++) {
        Identity *identity = entity_element(vm, index, element);
        *identity = (Identity){index, element, NULL, entity->kind};
        if (entity->kind == ENTITY_STORE && element < state->length)
            start_store(vm, as_store(identity), fixed);
        else if (entity->kind == ENTITY_TABLE)
            start_table(vm, as_table(identity), rows);
    }
}

void lay_out_entities(Machine *vm, const Fixed *fixed) {
    const Program *program = vm->program;
    for (size_t i = 0; i < program->quads.count; i++)
        if (program->quads.items[i].opcode == OP_SET_CAPACITY)
            vm->entities[program->quads.items[i].operands[0]].has_rota = true;
    for (uint32_t i = 0; i < program->entities.count; i++)
        lay_out_entity(vm, i, fixed);
}
