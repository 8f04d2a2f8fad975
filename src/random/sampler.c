/* Checking the arguments and the draws of each distribution, and the way to its method. */
#include <assert.h>
#include <math.h>

#include "methods.h"
#include "sol/support/numeric.h"

static void describe_call(Opcode opcode, const Value *arguments, Buffer *text) {
    const Role list = opcode_info[opcode].roles[2];
    const int count = list == ROLE_THREE_REALS ? 3 : list == ROLE_TWO_REALS ? 2 : 1;
    for (const char *name = opcode == OP_CHANCE ? "PR" : opcode_info[opcode].name; *name; name++)
        buffer_add_char(text, (char)(*name - 'A' + 'a'));
    for (int i = 0; i < count; i++)
        buffer_printf(text, "%s%.10g", i == 0 ? "(" : ", ", arguments[i].real);
    buffer_add_char(text, ')');
}

bool sampler_prepare(Sampler *sampler, Opcode opcode, const Value arguments[MOST_SAMPLE_ARGUMENTS],
                     Buffer *problem) {
    static void (*const preparers[OPCODE_COUNT])(Sampler *) = {[OP_RANDOM] = prepare_random,
                                                               [OP_RANGE] = prepare_range,
                                                               [OP_CHANCE] = prepare_chance,
                                                               [OP_EXPONENTIAL] =
                                                                   prepare_exponential,
                                                               [OP_NORMAL] = prepare_normal,
                                                               [OP_POISSON] = prepare_poisson,
                                                               [OP_GEOMETRIC] = prepare_geometric,
                                                               [OP_UNIFORM] = prepare_uniform,
                                                               [OP_TRIANGULAR] = prepare_triangular,
                                                               [OP_ERLANG] = prepare_erlang,
                                                               [OP_GAMMA] = prepare_gamma,
                                                               [OP_LOGNORMAL] = prepare_lognormal,
                                                               [OP_WEIBULL] = prepare_weibull,
                                                               [OP_BETA] = prepare_beta,
                                                               [OP_PERT] = prepare_pert,
                                                               [OP_BINOMIAL] = prepare_binomial};
    const char *condition =
        unmet_condition(opcode, arguments[0].real, arguments[1].real, arguments[2].real);
    if (UNLIKELY(condition != NULL)) {
        describe_call(opcode, arguments, problem);
        buffer_printf(problem, " needs %s", condition);
        return false;
    }
    sampler->opcode = opcode;
    for (int i = 0; i < MOST_SAMPLE_ARGUMENTS; i++)
        sampler->arguments[i] = arguments[i];
    assert(opcode < OPCODE_COUNT && preparers[opcode]);
    preparers[opcode](sampler);
    return true;
}

static bool gives_count(Opcode opcode) {
    return opcode == OP_POISSON || opcode == OP_GEOMETRIC;
}

/* The largest d (1 + c x)^3; it holds for the sum of a few exponential draws too. */
static double gamma_bound(double shape) {
    const double d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
    const double root = 1 + LARGEST_NORMAL / (3 * sqrt(d));
    return d * root * root * root;
}

static double true_bound(const Sampler *sampler) {
    const double a = sampler->arguments[0].real;
    const double b = sampler->arguments[1].real;
    switch (sampler->opcode) {
    case OP_RANGE:
        return fmax(fabs((double)sampler->arguments[0].integer),
                    fabs((double)sampler->arguments[1].integer));
    case OP_EXPONENTIAL: return a * LARGEST_EXPONENTIAL;
    case OP_GEOMETRIC: return a * LARGEST_EXPONENTIAL + 1;
    case OP_POISSON: return 2 * a + 2 * LARGEST_EXPONENTIAL;
    case OP_BINOMIAL: return a;
    case OP_NORMAL: return fabs(a) + b * LARGEST_NORMAL;
    case OP_LOGNORMAL: return a * numeric_exp(sampler->as.lognormal.sigma * LARGEST_NORMAL);
    case OP_UNIFORM: return fmax(fabs(a), fabs(b));
    case OP_TRIANGULAR:
    case OP_PERT: return fmax(fabs(a), fabs(sampler->arguments[2].real));
    case OP_ERLANG: return b / a * gamma_bound(a);
    case OP_GAMMA: return b * gamma_bound(a);
    case OP_WEIBULL: return b * numeric_power(LARGEST_EXPONENTIAL, 1 / a);
    default: return 1;
    }
}

double sampler_bound(const Sampler *sampler) {
    const double bound = true_bound(sampler) * (1 + 0x1p-40); /* for the roundings on the way */
    return bound < (gives_count(sampler->opcode) ? 0x1p62 : 0x1p1020) ? bound : HUGE_VAL;
}

bool sampler_check(const Sampler *sampler, Value drawn, Buffer *problem) {
    const bool is_real = opcode_info[sampler->opcode].roles[0] == ROLE_TO_REAL;
    if (LIKELY(is_real ? isfinite(drawn.real)
                       : !gives_count(sampler->opcode) || drawn.integer != OVERFLOWED))
        return true;
    describe_call(sampler->opcode, sampler->arguments, problem);
    buffer_add_text(problem, " overflows");
    return false;
}
