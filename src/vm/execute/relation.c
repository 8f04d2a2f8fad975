/* While the relation of a `wait until` is evaluated, notes each thing that it reads, and the first
 * time at which a comparison with the clock could turn out otherwise: until one of those changes or
 * comes, the answer stays the same. */
#include <math.h>

#include "execute.h"
#include "ties.h"
#include "vm/state/census.h"

static void note_referent(Machine *vm, const Quad *quad, uint32_t reference) {
    Transaction *subject = referent(vm, value_of(vm, reference));
    if (!subject)
        return;
    note_cell(vm, &links_of(subject)->watchers);
    if ((quad->opcode == OP_SUC || quad->opcode == OP_PRED) && links_of(subject)->set)
        note_cell(vm, &links_of(subject)->set->identity.watchers);
}

static void note_elements(Machine *vm, const VariableState *array) {
    for (uint32_t i = 0; i < array->length; i++)
        note_cell(vm, &array->watchers[i]);
}

void note_further_reads(Machine *vm, const Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    if (quad->opcode == OP_STATISTIC)
        note_cell(vm, statistic_watchers(vm, quad));
    else if (quad->opcode == OP_SUM)
        note_elements(vm, &vm->variables[quad->operands[1]]);
    else if (ip->reads->reference != ABSENT)
        note_referent(vm, quad, ip->reads->reference);
    else
        note_cell(vm, &entity_at(vm, quad, 1)->watchers);
}

void note_reads(Machine *vm, const Instruction *ip) {
    for (int i = 0; i < ip->reads->cell_count; i++)
        note_cell(vm, ip->reads->cells[i]);
    if (ip->reads->has_more)
        note_further_reads(vm, ip);
}

static uint64_t magnitude(int64_t value) {
    return value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
}

/* The time until a - b, gaining `slope` each unit, next reaches or leaves 0; else NO_HORIZON. */
static uint64_t integer_delay(int64_t a, int64_t b, int64_t slope) {
    if (a == b)
        return 1;
    if ((a < b) != (slope > 0))
        return NO_HORIZON;
    const uint64_t gap = a < b ? (uint64_t)b - (uint64_t)a : (uint64_t)a - (uint64_t)b;
    return (gap - 1) / magnitude(slope) + 1;
}

/* The same for reals that are equal within `margin`. It errs early, by more than rounding can shift
 * it: a look too soon only finds the relation false and sets a nearer alarm. */
static uint64_t real_delay(const Machine *vm, double a, double b, int64_t slope, double margin) {
    const double gap = slope > 0 ? b - a : a - b;
    if (gap < -margin)
        return NO_HORIZON;
    const double slack = ((fabs(a) + fabs(b)) * vm->ticks_per_unit + (double)vm->now) * 0x1p-48;
    const double delay =
        ceil((gap - margin) * vm->ticks_per_unit / (double)magnitude(slope) - slack);
    /* Against values this large, the whole range of the clock is lost in rounding. */
    if (!(delay < 0x1p63) || slack > 0x1p69)
        return NO_HORIZON;
    return delay < 1 ? 1 : (uint64_t)delay;
}

void set_alarm(Machine *vm, const Instruction *ip) {
    const Quad *quad = quad_of(vm, ip);
    const Value a = value_of(vm, quad->operands[0]);
    const Value b = value_of(vm, quad->operands[1]);
    const int64_t slope = value_of(vm, quad->operands[2]).integer;
    if (slope == 0)
        return;
    const uint64_t delay =
        quad->opcode == OP_ALARM_INT
            ? integer_delay(a.integer, b.integer, slope)
            : real_delay(vm, a.real, b.real, slope, ip->is_of_time ? tie_margin(vm) : 0);
    if (delay > (uint64_t)(INT64_MAX - vm->now))
        return;
    vm->lull.steps = -1; /* the answer may yet change, whatever the calendars do */
    if ((uint64_t)vm->now + delay < vm->alarm)
        vm->alarm = (uint64_t)vm->now + delay;
}
