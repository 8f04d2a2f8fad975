/* Drawing random values. */
#include "execute.h"
#include "sol/random/sampler.h"
#include "vm/explain/faults.h"

enum { LARGEST_BATCH = 64 };

/* The stream is this expression's alone, so drawing ahead changes nothing but the speed. The batch
 * starts small, for the many statements of a large model that seldom run. */
void draw_ahead(Machine *vm, Instruction *ip) {
    uint32_t *batch = &ip[1].length;
    if (*batch < LARGEST_BATCH) {
        ip->as.durations =
            budget_allocate(&vm->budget, *batch == 0 ? 4 : 4 * *batch, sizeof(int64_t));
        *batch = *batch == 0 ? 4 : 4 * *batch;
    }
    const double mean = at_slot(vm, ip->c.slot)->real;
    const double rounding = vm->rounding;
    int64_t *const durations = ip->as.durations;
    Stream *const home = ip->on.object;
    Stream stream = *home; /* in registers, as long as nothing takes its address */
    for (uint32_t left = *batch; left > 0; left--) {
        const uint64_t bits = stream_bits(&stream);
        double draw;
        if (UNLIKELY(!try_exponential(bits, &draw))) {
            *home = stream;
            draw = sample_exponential_edge(home, bits);
            stream = *home;
        }
        durations[left - 1] = (int64_t)(mean * draw + rounding);
    }
    *home = stream;
    ip->length = *batch;
}

Instruction *draw(Machine *vm, const Quad *quad) {
    Stream *stream = vm->ip->on.object;
    const Operands given = quad_operands(vm->program, quad, 2);
    if (quad->opcode == OP_PICK)
        return store_result(vm, quad, value_of(vm, given.items[sample_below(stream, given.count)]));
    Value arguments[MOST_SAMPLE_ARGUMENTS] = {{0}};
    Value result;
    for (uint32_t i = 0; i < given.count; i++)
        arguments[i] = value_of(vm, given.items[i]);
    if (!sample(quad->opcode, stream, arguments, &result, new_message(vm)))
        fault_with_message(vm, NULL);
    return store_result(vm, quad, result);
}

static Numbers numbers_in(const Machine *vm, uint32_t array) {
    return (Numbers){at_slot(vm, vm->variables[array].slot), vm->variables[array].length,
                     vm->program->variables.items[array].type};
}

int64_t draw_discrete(Machine *vm, const Quad *quad) {
    const Operands given = quad_operands(vm->program, quad, 2);
    const bool is_listed = quad->opcode == OP_DISCRETE;
    const Numbers weights =
        is_listed ? (Numbers){vm->listed, given.count, TYPE_REAL} : numbers_in(vm, given.items[0]);
    bool are_fixed = true;
    for (uint32_t i = 0; i < given.count; i++) {
        vm->listed[i] = value_of(vm, given.items[i]);
        are_fixed &= vm->program->variables.items[given.items[i]].storage <= STORAGE_PARAMETER;
    }
    Instruction *ip = vm->ip;
    if (!ip->as.sums)
        ip->as.sums = budget_allocate(&vm->budget, weights.count, sizeof *ip->as.sums);
    if (ip->length == 0 && !discrete_prepare(weights, ip->as.sums, new_message(vm)))
        fault_with_message(vm, NULL);
    ip->length = are_fixed;
    return sample_discrete(ip->on.object, ip->as.sums, weights.count);
}

double draw_interarrival(Machine *vm, const Quad *quad) {
    const uint32_t *given = quad_operands(vm->program, quad, 2).items;
    double gap;
    if (!sample_interarrival(
            vm->ip->on.object, numbers_in(vm, given[0]), value_of(vm, given[1]).real,
            time_from_ticks(vm->program->time_unit, vm->now), &gap, new_message(vm)))
        fault_with_message(vm, NULL);
    return gap;
}
