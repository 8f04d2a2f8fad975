#include <inttypes.h>

#include "names.h"
#include "vm/state/census.h"

void add_entity_name(const Machine *vm, const Identity *entity, Buffer *out) {
    const Entity *declared = &vm->program->entities.items[entity->entity];
    buffer_add_text(out, declared->name);
    if (declared->bound == ABSENT || is_whole_pool(entity))
        return;
    buffer_add_char(out, '[');
    category_add_value(program_category(vm->program, declared->bound_category), entity->element + 1,
                       out);
    buffer_add_char(out, ']');
}

void add_variable_name(const Machine *vm, uint32_t variable, uint32_t element, Buffer *out) {
    const Variable *declared = &vm->program->variables.items[variable];
    const uint32_t columns = vm->variables[variable].columns;
    buffer_add_text(out, declared->name);
    if (columns > 0)
        program_add_subscripts(vm->program, declared, element / columns + 1, element % columns + 1,
                               out);
    else if (variable_is_array(declared))
        program_add_subscripts(vm->program, declared, element + 1, 0, out);
}

void add_transaction_name(const Machine *vm, const Transaction *transaction, Buffer *out) {
    buffer_printf(out, "transaction %" PRId64 " of %s", transaction->id,
                  vm->program->routines.items[transaction->process].name);
}

void add_clock(const Machine *vm, int64_t ticks, Buffer *out) {
    add_time(out, vm->program->time_unit, ticks, true);
}

const char *label_name(const Machine *vm, int64_t quad) {
    return vm->program->texts.items[vm->program->quads.items[quad].operands[0]];
}

void add_value(const Machine *vm, Type type, Value value, Buffer *out) {
    if (type == TYPE_INTEGER)
        buffer_add_integer(out, value.integer);
    else if (type == TYPE_REAL)
        buffer_printf(out, "%.10g", value.real == 0 ? 0 : value.real); /* never -0 */
    else if (referent(vm, value))
        add_transaction_name(vm, referent(vm, value), out);
    else
        buffer_add_text(out, value.integer == 0 ? "none" : "a cancelled transaction");
}

void add_value_of(const Machine *vm, const Variable *variable, Value value, Buffer *out) {
    if (variable->category != 0)
        category_add_value(program_category(vm->program, variable->category), value.integer, out);
    else
        add_value(vm, variable->type, value, out);
}

static void add_facility_state(const Machine *vm, const Facility *facility, Buffer *out) {
    buffer_add_text(out, facility->holder ? "held by " : "free");
    if (!facility->holder)
        return;
    add_transaction_name(vm, facility->holder, out);
    if (facility->interrupted)
        buffer_printf(out, " with strength %" PRId64, facility->strength);
}

void add_entity_state(const Machine *vm, const Identity *entity, Buffer *out) {
    switch (entity->kind) {
    case ENTITY_FACILITY: add_facility_state(vm, as_facility(entity), out); break;
    case ENTITY_STORE:
        buffer_printf(out, "%" PRId64 " of %" PRId64 " used", as_store(entity)->occupancy.value,
                      as_store(entity)->capacity);
        break;
    case ENTITY_TABLE:
        buffer_printf(out, "%" PRId64 " tabulated", as_table(entity)->tally.count);
        break;
    case ENTITY_SET: buffer_printf(out, "length %" PRId64, as_set(entity)->length.value); break;
    }
    const Service *service = is_resource(entity->kind) ? service_of(entity) : NULL;
    if (service && service->suspensions > 0)
        buffer_add_text(out, ", suspended");
    if (service && service->calendar && !calendar_is_open(service->calendar, vm->now))
        buffer_add_text(out, ", closed");
}
