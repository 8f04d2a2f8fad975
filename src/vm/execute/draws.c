/* Drawing random values. */
#include "execute.h"
#include "sol/bytecode/arithmetic.h"
#include "vm/explain/faults.h"

enum { LARGEST_BATCH = 128, SAMPLER_BITS = 4 };

static void audit_batch(const Variate *variate, double exact, int64_t rounded) {
    audit_rounding(variate->conversion, exact, rounded);
    variate->conversion->count += variate->batch_size - 1;
}

static void convert_batch(const Variate *variate) {
    const double scale = variate->conversion->scale;
    const double rounding = variate->conversion->rounding;
    double exact = 0;
    int64_t rounded = 0;
    for (Value *value = variate->batch, *end = value + variate->batch_size; value < end; value++) {
        const double real = value->real * scale;
        if (LIKELY(real >= 0))
            value->integer = (int64_t)(real + rounding);
        else
            arithmetic_apply(rounding == 0 ? OP_TRUNCATE : OP_ROUND, (Value){.real = real}, *value,
                             value);
        exact += real;
        rounded += value->integer;
    }
    audit_batch(variate, exact, rounded);
}

/* The commonest case by far is worth one pass instead of two. */
static void fill_with_exponential_integers(const Variate *variate) {
    const double mean = variate->ahead->arguments[0].real;
    const double scale = variate->conversion->scale;
    const double rounding = variate->conversion->rounding;
    Stream *const home = variate->stream;
    Stream stream = *home; /* in registers, as long as nothing takes its address */
    double exact = 0;
    int64_t rounded = 0;
    for (Value *value = variate->batch, *end = value + variate->batch_size; value < end; value++) {
        const uint64_t bits = stream_bits(&stream);
        double draw;
        if (UNLIKELY(!try_exponential(bits, &draw))) {
            *home = stream;
            draw = sample_exponential_edge(home, bits);
            stream = *home;
        }
        const double real = mean * draw * scale;
        value->integer = (int64_t)(real + rounding);
        exact += real;
        rounded += value->integer;
    }
    *home = stream;
    audit_batch(variate, exact, rounded);
}

/* The stream is this expression's alone, so drawing ahead changes nothing but the speed. The batch
 * starts small, for the many statements of a large model that seldom run. */
void draw_ahead(Machine *vm, Instruction *ip) {
    Variate *variate = ip->with.variate;
    if (variate->batch_size < LARGEST_BATCH) {
        const uint32_t size = variate->batch_size == 0 ? 2 : 4 * variate->batch_size;
        variate->batch = budget_allocate(&vm->budget, size, sizeof(Value));
        variate->batch_size = size;
    }
    if (variate->conversion && variate->ahead->opcode == OP_EXPONENTIAL) {
        fill_with_exponential_integers(variate);
    } else {
        variate->ahead->fill(variate->ahead, variate->stream, variate->batch, variate->batch_size);
        if (variate->conversion)
            convert_batch(variate);
    }
    ip->as.values = variate->batch;
    ip->c.end = variate->batch + variate->batch_size;
}

static ALWAYS_INLINE Sampler *sampler_slot(const Variate *variate, const Value *arguments) {
    const uint64_t bits = (uint64_t)arguments[0].integer + 3 * (uint64_t)arguments[1].integer +
                          5 * (uint64_t)arguments[2].integer;
    return &variate->samplers[(bits ^ bits >> 32) * UINT64_C(0x9E3779B97F4A7C15) >>
                                  (64 - SAMPLER_BITS) &
                              variate->mask];
}

/* Arguments mostly come from a few kinds of customer, so once they vary, a few samplers are kept.
 */
static Sampler *prepare(Machine *vm, const Instruction *ip, const Value *arguments) {
    Variate *variate = ip->with.variate;
    if (variate->mask == 0 && variate->samplers->draw) {
        variate->samplers = budget_allocate(&vm->budget, 1 << SAMPLER_BITS, sizeof(Sampler));
        variate->mask = (1 << SAMPLER_BITS) - 1;
    }
    Sampler *sampler = sampler_slot(variate, arguments);
    if (!sampler_prepare(sampler, quad_of(vm, ip)->opcode, arguments, new_message(vm)))
        fault_with_message(vm, NULL);
    return sampler;
}

/* Of those that draw ahead, only EXPONENTIAL ever needs the general code. */
static Value scale_next(Machine *vm, Instruction *ip, double mean) {
    if (ip->as.values == ip->c.end)
        draw_ahead(vm, ip);
    return (Value){.real = mean * ip->as.values++->real};
}

Value draw_value(Machine *vm, Instruction *ip) {
    const Variate *variate = ip->with.variate;
    const Value arguments[MOST_SAMPLE_ARGUMENTS] = {*at_slot(vm, variate->arguments[0]),
                                                    *at_slot(vm, variate->arguments[1]),
                                                    *at_slot(vm, variate->arguments[2])};
    const Sampler *sampler = sampler_slot(variate, arguments);
    if (UNLIKELY(!sampler_is_for(sampler, arguments)))
        sampler = prepare(vm, ip, arguments);
    if (sampler->opcode == OP_RANGE)
        ip->audit->oddities += arguments[0].integer > arguments[1].integer;
    const Value drawn = variate->ahead ? scale_next(vm, ip, arguments[0].real)
                                       : sampler->draw(sampler, variate->stream);
    if (UNLIKELY(!sampler_check(sampler, drawn, new_message(vm))))
        fault_with_message(vm, NULL);
    return drawn;
}

Value draw_choice(Machine *vm, const Quad *quad) {
    const Operands choices = quad_operands(vm->program, quad, 2);
    return value_of(vm, choices.items[sample_below(vm->ip->on.object, choices.count)]);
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
    Variate *variate = vm->ip->with.variate;
    if (!variate->sums)
        variate->sums = budget_allocate(&vm->budget, weights.count, sizeof *variate->sums);
    if (variate->fixed_sums == 0 && !discrete_prepare(weights, variate->sums, new_message(vm)))
        fault_with_message(vm, NULL);
    variate->fixed_sums = are_fixed ? (uint32_t)weights.count : 0;
    return sample_discrete(variate->stream, variate->sums, weights.count);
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
