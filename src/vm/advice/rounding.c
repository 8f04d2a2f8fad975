/* Finds the statements at which making integers, or taking what is negative as 0, has moved the
 * total. */
#include <inttypes.h>
#include <math.h>

#include "advice.h"
#include "vm/explain/advice.h"
#include "vm/explain/faults.h"

#define NOTABLE_SHARE 0.01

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
    case OP_WITHIN: return USE_DURATION;
    case OP_ACTIVATE_AT: return quad->operands[2] & MANNER_RELATIVE ? USE_DURATION : USE_OTHER;
    case OP_ENTER:
    case OP_LEAVE:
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

static void check_rounding(Machine *vm, const Quad *quad, const Audit *audit, bool is_certain) {
    const double moved = (double)(int64_t)audit->rounded - audit->exact;
    /* More than one for each can only be the sums' own overflow. */
    if (!(fabs(moved) > NOTABLE_SHARE * fabs(audit->exact)) || fabs(moved) > (double)audit->count ||
        audit->exact <= 0 || !is_beyond_chance(vm, quad, moved, audit->count, is_certain))
        return;
    const Use use = use_of(vm, quad);
    /* Atlas SOL has no other way to take the whole part. */
    if (use == USE_OTHER || (use == USE_VARIABLE && quad->opcode == OP_TRUNCATE))
        return;
    const double unit = audit->scale;
    buffer_printf(new_message(vm),
                  "rounding %s here %s their total by %.0f%%: a mean of %.4g became %.4g; %s",
                  use == USE_DURATION ? "the times"
                  : use == USE_UNITS  ? "the units"
                                      : "the values",
                  moved > 0 ? "raised" : "lowered", 100 * fabs(moved) / audit->exact,
                  audit->exact / unit / (double)audit->count,
                  (double)(int64_t)audit->rounded / unit / (double)audit->count, cure_for(vm, use));
    advise(vm, TOPIC_ROUNDING, 0, quad->place);
}

static void check_waits(Machine *vm, const Instruction *wait, bool is_certain) {
    const Audit *audit = wait->audit;
    const Audit *conversion =
        wait->quad > 0 && wait[-1].audit && wait[-1].audit->count > 0 ? wait[-1].audit : NULL;
    const double positive =
        (double)(int64_t)(conversion ? conversion->rounded : audit->waited) + audit->negative;
    if (audit->oddities < (is_certain ? 1 : MANY_NEGATIVE_WAITS) ||
        audit->negative <= NOTABLE_SHARE * positive)
        return;
    buffer_printf(new_message(vm),
                  "%" PRIu64 " negative wait%s here %s taken as 0; use a distribution that is "
                  "never negative, or write max(0, ...) if it is meant",
                  audit->oddities, audit->oddities == 1 ? "" : "s",
                  audit->oddities == 1 ? "was" : "were");
    advise(vm, TOPIC_NEGATIVE_WAITS, 0, quad_of(vm, wait)->place);
}

static void check_range(Machine *vm, const Quad *quad, const Audit *audit) {
    const uint32_t *limits = quad_operands(vm->program, quad, 2).items;
    /* Of constants, solc has spoken. */
    if (audit->oddities == 0 || (variable_at(vm, limits[0])->storage == STORAGE_CONSTANT &&
                                 variable_at(vm, limits[1])->storage == STORAGE_CONSTANT))
        return;
    buffer_printf(new_message(vm),
                  "this range gave 0 because its first limit was above its second, %" PRIu64
                  " time%s; put the lower limit first, or test for that case if it is meant",
                  audit->oddities, audit->oddities == 1 ? "" : "s");
    advise(vm, TOPIC_REVERSED_RANGE, 0, quad->place);
}

void warn_of_distortions(Machine *vm) {
    const bool is_certain = draws_nothing(vm->program);
    for (const Instruction *ip = vm->instructions; ip < vm->instructions + vm->program->quads.count;
         ip++) {
        const Quad *quad = quad_of(vm, ip);
        if (ip->audit && quad->opcode == OP_WAIT)
            check_waits(vm, ip, is_certain);
        else if (ip->audit && quad->opcode == OP_RANGE)
            check_range(vm, quad, ip->audit);
        else if (ip->audit)
            check_rounding(vm, quad, ip->audit, is_certain);
    }
}
