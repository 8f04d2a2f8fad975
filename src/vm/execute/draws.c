/* Drawing random values. */
#include "execute.h"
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
