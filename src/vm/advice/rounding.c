/* Finds the statements at which making integers, or taking what is negative as 0, has moved the
 * total. */
#include <inttypes.h>
#include <math.h>

#include "advice.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"

#define NOTABLE_SHARE 0.01
/* Above what the sum of many fractions can be off by. */
#define LEAST_OVERFILL 1e-6

enum { MANY_NEGATIVE_WAITS = 10, FURTHEST_USE = 16 };

typedef enum { USE_OTHER, USE_DURATION, USE_UNITS, USE_VARIABLE } Use;

static const Variable *variable_at(const Machine *vm, uint32_t index) {
    return &vm->program->variables.items[index];
}

static bool reads(const Machine *vm, const Quad *quad, int position, uint32_t variable) {
    const Role role = opcode_info[quad->opcode].roles[position];
    const Operands operands = quad_operands(vm->program, quad, position);
    bool does = false;
    for (uint32_t i = 0; role_is_variable(role) && !role_is_written(role) && i < operands.count;
         i++)
        does |= operands.items[i] == variable;
    return does;
}

static Use use_as_operand(const Quad *quad, int position) {
    switch (quad->opcode) {
    case OP_WAIT:
    case OP_WAIT_DURING:
    case OP_WITHIN: return USE_DURATION;
    case OP_ACTIVATE_AT: return quad->operands[2] & MANNER_RELATIVE ? USE_DURATION : USE_OTHER;
    case OP_ENTER:
    case OP_LEAVE:
    case OP_CLAIM:
    case OP_ACQUIRE_ANY:
    case OP_SET_CAPACITY: return position == 2 ? USE_UNITS : USE_OTHER;
    case OP_STORE:
    case OP_SET_FIELD: return position == 0 ? USE_VARIABLE : USE_OTHER;
    case OP_CALL:
    case OP_NEW: return USE_VARIABLE;
    default: return USE_OTHER;
    }
}

/* Subscripts and the like are meant to be rounded. */
static Use use_of(const Machine *vm, const Quad *conversion) {
    const uint32_t result = conversion->operands[0];
    if (variable_at(vm, result)->name[0] != '\0')
        return USE_VARIABLE;
    for (const Quad *quad = conversion + 1;
         quad - conversion <= FURTHEST_USE && quad->resume != ABSENT; quad++)
        for (int position = 0; position < QUAD_OPERANDS; position++)
            if (reads(vm, quad, position, result))
                return use_as_operand(quad, position);
    return USE_OTHER;
}

static bool draws_nothing(const Program *program) {
    for (size_t i = 0; i < program->routines.count; i++)
        if (program->routines.items[i].stream_count > 0)
            return false;
    return true;
}

/* Errors that cancel out add up to about 0.3 times the root of their number. */
static bool is_beyond_chance(const Machine *vm, const Quad *conversion, double moved,
                             uint64_t count, bool is_certain) {
    return is_certain || variable_at(vm, conversion->operands[1])->storage <= STORAGE_PARAMETER ||
           fabs(moved) > 0.9 * sqrt((double)count);
}

static const char *cure_for(const Machine *vm, Use use) {
    if (use == USE_UNITS)
        return "count the store in smaller units, or write entier(...) if it is meant";
    if (use == USE_VARIABLE)
        return "declare the variable real, or write entier(...) if it is meant";
    return vm->program->time_unit == TIME_UNIT_NONE
               ? "declare 'time in minutes' or the like to keep fractions, or write entier(...) if "
                 "it is meant"
               : "name a smaller unit after 'time in', which makes the ticks finer";
}

static void check_rounding(Machine *vm, const Quad *quad, const Rounding *rounding,
                           bool is_certain) {
    const double moved = (double)(int64_t)rounding->rounded_sum - rounding->exact_sum;
    /* Rounding moves no value by more than 1, so a larger difference means that a sum overflowed.
     */
    if (!(fabs(moved) > NOTABLE_SHARE * fabs(rounding->exact_sum)) ||
        fabs(moved) > (double)rounding->count || rounding->exact_sum <= 0 ||
        !is_beyond_chance(vm, quad, moved, rounding->count, is_certain))
        return;
    const Use use = use_of(vm, quad);
    /* Atlas SOL has no other way to take the whole part. */
    if (use == USE_OTHER || (use == USE_VARIABLE && quad->opcode == OP_TRUNCATE))
        return;
    const double scale = rounding->scale;
    buffer_printf(new_message(vm),
                  "rounding %s here %s their total by %.0f%%: a mean of %.4g became %.4g; %s",
                  use == USE_DURATION ? "the times"
                  : use == USE_UNITS  ? "the units"
                                      : "the values",
                  moved > 0 ? "raised" : "lowered", 100 * fabs(moved) / rounding->exact_sum,
                  rounding->exact_sum / scale / (double)rounding->count,
                  (double)(int64_t)rounding->rounded_sum / scale / (double)rounding->count,
                  cure_for(vm, use));
    advise(vm, TOPIC_ROUNDING, 0, quad->place);
}

static void check_waits(Machine *vm, const Quad *quad, const Durations *durations,
                        bool is_certain) {
    const uint64_t sum =
        durations->conversion ? durations->conversion->rounded_sum : durations->sum;
    const double positive_sum = (double)(int64_t)sum + durations->negative_sum;
    const uint64_t count = durations->negative_count;
    if (count < (is_certain ? 1 : MANY_NEGATIVE_WAITS) ||
        durations->negative_sum <= NOTABLE_SHARE * positive_sum)
        return;
    buffer_printf(new_message(vm),
                  "%" PRIu64 " negative wait%s here %s taken as 0; use a distribution that is "
                  "never negative, or write max(0, ...) if it is meant",
                  count, count == 1 ? "" : "s", count == 1 ? "was" : "were");
    advise(vm, TOPIC_NEGATIVE_WAITS, 0, quad->place);
}

static void check_range(Machine *vm, const Quad *quad, uint64_t reversed_count) {
    const uint32_t *limits = quad_operands(vm->program, quad, 2).items;
    /* solc already warned if both limits are constants. */
    if (reversed_count == 0 || (variable_at(vm, limits[0])->storage == STORAGE_CONSTANT &&
                                variable_at(vm, limits[1])->storage == STORAGE_CONSTANT))
        return;
    buffer_printf(new_message(vm),
                  "this range gave 0 because its first limit was above its second, %" PRIu64
                  " time%s; put the lower limit first, or test for that case if it is meant",
                  reversed_count, reversed_count == 1 ? "" : "s");
    advise(vm, TOPIC_REVERSED_RANGE, 0, quad->place);
}

/* Of an array, the worst is named. */
static void check_overfill(Machine *vm, uint32_t entity) {
    const Store *worst = as_store(entity_element(vm, entity, 0));
    for (uint32_t i = 1; i < vm->entities[entity].length; i++) {
        const Store *store = as_store(entity_element(vm, entity, i));
        worst = store->unrounded.most_overfill > worst->unrounded.most_overfill ? store : worst;
    }
    if (worst->unrounded.most_overfill < LEAST_OVERFILL)
        return;
    buffer_add_text(new_message(vm), "the amounts in store ");
    add_entity_name(vm, &worst->identity, &vm->message);
    buffer_printf(&vm->message,
                  " fitted only because they were rounded: as given, they came to %.4g "
                  "more than its capacity; %s",
                  worst->unrounded.most_overfill, cure_for(vm, USE_UNITS));
    advise(vm, TOPIC_OVERFILL, entity, vm->program->entities.items[entity].place);
}

void warn_of_distortions(Machine *vm) {
    const bool is_certain = draws_nothing(vm->program);
    for (size_t i = vm->program->setup_count; i < vm->program->quads.count; i++) {
        const Quad *quad = &vm->program->quads.items[i];
        const QuadState state = vm->instructions[i].state;
        if (quad->opcode == OP_WAIT || quad->opcode == OP_WAIT_DURING)
            check_waits(vm, quad, state.durations, is_certain);
        else if (quad->opcode == OP_RANGE)
            check_range(vm, quad, state.variate->reversed_count);
        else if (opcode_rounds(quad->opcode))
            check_rounding(vm, quad, state.rounding, is_certain);
    }
    for (uint32_t entity = 0; entity < vm->program->entities.count; entity++)
        if (vm->entities[entity].has_rounded_units)
            check_overfill(vm, entity);
}
