/* Drawing random values. */
#include "execute.h"
#include "sol/bytecode/arithmetic.h"
#include "vm/explain/faults.h"

enum { LARGEST_BATCH = 128, SAMPLER_BITS = 4 };

static void convert_batch(const Variate *variate, uint32_t count) {
    Rounding rounding = *variate->conversion; /* a copy, which can stay in registers */
    for (Value *value = variate->batch, *end = value + count; value < end; value++) {
        const double real = value->real * rounding.scale;
        if (LIKELY(real >= 0))
            value->integer = (int64_t)(real + rounding.offset);
        else
            arithmetic_apply(rounding.offset == 0 ? OP_TRUNCATE : OP_ROUND, (Value){.real = real},
                             *value, value);
        rounding_add(&rounding, real, value->integer);
    }
    *variate->conversion = rounding;
}

/* The commonest case by far is worth one pass instead of two. */
static void fill_with_exponential_integers(const Variate *variate, uint32_t count) {
    const double mean = variate->ahead->arguments[0].real;
    Rounding rounding = *variate->conversion;
    Stream *const home = variate->stream;
    Stream stream = *home; /* in registers, as long as nothing takes its address */
    for (Value *value = variate->batch, *end = value + count; value < end; value++) {
        const uint64_t bits = stream_bits(&stream);
        double draw;
        if (UNLIKELY(!try_exponential(bits, &draw))) {
            *home = stream;
            draw = sample_exponential_edge(home, bits);
            stream = *home;
        }
        const double real = mean * draw * rounding.scale;
        value->integer = (int64_t)(real + rounding.offset);
        rounding.exact_sum += real;
        rounding.rounded_sum += (uint64_t)value->integer;
    }
    rounding.count += count;
    *home = stream;
    *variate->conversion = rounding;
}

static void fill_batch(const Variate *variate, uint32_t count) {
    assert(count <= variate->batch_size);
    if (variate->conversion && variate->ahead->opcode == OP_EXPONENTIAL) {
        fill_with_exponential_integers(variate, count);
        return;
    }
    variate->ahead->fill(variate->ahead, variate->stream, variate->batch, count);
    if (variate->conversion)
        convert_batch(variate, count);
}

/* The batch starts small, for the many statements of a large model that seldom run. Where quads
 * share a stream its sizes are part of what a seed means; elsewhere they change only the speed. */
void draw_ahead(Machine *vm, Instruction *ip) {
    Variate *variate = ip->state.variate;
    if (variate->batch_size < LARGEST_BATCH) {
        const uint32_t size = variate->batch_size == 0 ? 2 : 4 * variate->batch_size;
        variate->batch = budget_allocate(&vm->budget, size, sizeof(Value));
        variate->batch_size = size;
    }
    if (variate->conversion) {
        variate->before_batch.stream = *variate->stream;
        variate->before_batch.conversion = *variate->conversion;
    }
    fill_batch(variate, variate->batch_size);
    ip->fast.drawn.next = variate->batch;
    ip->fast.drawn.end = variate->batch + variate->batch_size;
}

/* Goes back to before the last batch, and draws again only as many as were used of it. */
void take_back_unused_draws(Machine *vm) {
    for (Instruction *ip = vm->instructions; ip < vm->instructions + vm->program->quads.count;
         ip++) {
        const bool draws = opcode_info[quad_of(vm, ip)->opcode].roles[1] == ROLE_STREAM;
        const Variate *variate = draws ? ip->state.variate : NULL;
        if (!variate || !variate->conversion || !ip->fast.drawn.next)
            continue;
        *variate->stream = variate->before_batch.stream;
        *variate->conversion = variate->before_batch.conversion;
        fill_batch(variate, (uint32_t)(ip->fast.drawn.next - variate->batch));
    }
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
    Variate *variate = ip->state.variate;
    if (variate->mask == 0 && variate->samplers->draw) {
        variate->samplers = budget_allocate(&vm->budget, 1 << SAMPLER_BITS, sizeof(Sampler));
        variate->mask = (1 << SAMPLER_BITS) - 1;
    }
    Sampler *sampler = sampler_slot(variate, arguments);
    if (!sampler_prepare(sampler, quad_of(vm, ip)->opcode, arguments, new_message(vm)))
        fault_with_message(vm, NULL);
    return sampler;
}

/* The codes that scale what is drawn ahead may fall back, and their variates must not be lost. */
static Value scale_next(Machine *vm, Instruction *ip, const Value *arguments) {
    Scaler *scaler = ip->state.variate->scaler;
    if (ip->fast.drawn.next == ip->fast.drawn.end)
        draw_ahead(vm, ip);
    return (Value){.real = scaler->scale(scaler, ip->fast.drawn.next++->real, arguments[0].real,
                                         arguments[1].real, arguments[2].real)};
}

Value draw_value(Machine *vm, Instruction *ip) {
    Variate *variate = ip->state.variate;
    const Value arguments[MOST_SAMPLE_ARGUMENTS] = {*at_slot(vm, variate->arguments[0]),
                                                    *at_slot(vm, variate->arguments[1]),
                                                    *at_slot(vm, variate->arguments[2])};
    const Sampler *sampler = sampler_slot(variate, arguments);
    if (UNLIKELY(!sampler_is_for(sampler, arguments)))
        sampler = prepare(vm, ip, arguments);
    if (sampler->opcode == OP_RANGE)
        variate->reversed_count += arguments[0].integer > arguments[1].integer;
    assert(!variate->ahead || variate->scaler);
    const Value drawn =
        variate->scaler ? scale_next(vm, ip, arguments) : sampler->draw(sampler, variate->stream);
    if (UNLIKELY(may_mark_overflow(drawn)) && !sampler_check(sampler, drawn, new_message(vm)))
        fault_with_message(vm, NULL);
    return drawn;
}

Value draw_choice(Machine *vm, const Quad *quad) {
    const Operands choices = quad_operands(vm->program, quad, 2);
    return value_of(vm, choices.items[sample_below(vm->ip->state.variate->stream, choices.count)]);
}

static Numbers numbers_in(const Machine *vm, uint32_t array) {
    return (Numbers){at_slot(vm, vm->variables[array].slot), vm->variables[array].length,
                     vm->program->variables.items[array].type};
}

static void sum_weights(Machine *vm, const Quad *quad, Variate *variate) {
    const Operands given = quad_operands(vm->program, quad, 2);
    const bool is_listed = quad->opcode == OP_DISCRETE;
    const Numbers weights =
        is_listed ? (Numbers){vm->listed, given.count, TYPE_REAL} : numbers_in(vm, given.items[0]);
    for (uint32_t i = 0; is_listed && i < given.count; i++)
        vm->listed[i] = value_of(vm, given.items[i]);
    if (!variate->weights.sums)
        variate->weights.sums = budget_allocate(&vm->budget, weights.count, sizeof(double));
    variate->weights.count = (uint32_t)weights.count;
    variate->weights.summed = NO_SUMS;
    if (!discrete_prepare(weights, variate->weights.sums, new_message(vm)))
        fault_with_message(vm, NULL);
}

int64_t draw_discrete(Machine *vm, const Quad *quad) {
    Variate *variate = vm->ip->state.variate;
    const Slot slot = variate->weights.edition;
    int64_t *edition = &at_slot(vm, slot)->integer;
    if (*edition != variate->weights.summed)
        sum_weights(vm, quad, variate);
    if (slot.base != BASE_STATIC || slot.index != STATIC_ZERO) {
        *edition = *edition == NO_EDITION ? ++vm->last_edition : *edition;
        variate->weights.summed = *edition;
    }
    return sample_discrete(variate->stream, variate->weights.sums, variate->weights.count);
}

double draw_interarrival(Machine *vm, const Quad *quad) {
    const uint32_t *given = quad_operands(vm->program, quad, 2).items;
    double gap;
    if (!sample_interarrival(
            vm->ip->state.variate->stream, numbers_in(vm, given[0]), value_of(vm, given[1]).real,
            time_from_ticks(vm->program->time_unit, vm->now), &gap, new_message(vm)))
        fault_with_message(vm, NULL);
    return gap;
}
