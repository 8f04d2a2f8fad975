/* Goodness of fit for every distribution. The seeds are fixed, and the bounds are those that a
 * right sampler passes in about 9,999 cases of 10,000. */
#include <math.h>
#include <stdlib.h>

#include "harness/testing.h"
#include "sol/random/sampler.h"
#include "sol/support/hash.h"
#include "sol/support/memory.h"

enum { DRAWS = 100000, MOST_CELLS = 400 };

static Stream stream_for(uint32_t ordinal) {
    Stream stream;
    stream_start(&stream, stream_family(1, 1, "TEST", false), ordinal);
    return stream;
}

typedef struct {
    Opcode opcode;
    double a, b, c;
} Law;

static bool prepare(Law law, Sampler *sampler, Buffer *problem) {
    if (law.opcode == OP_RANGE)
        return sampler_prepare(
            sampler, law.opcode,
            (Value[]){{.integer = (int64_t)law.a}, {.integer = (int64_t)law.b}, {0}}, problem);
    return sampler_prepare(sampler, law.opcode,
                           (Value[]){{.real = law.a}, {.real = law.b}, {.real = law.c}}, problem);
}

static Value draw(Law law, Stream *stream) {
    Sampler sampler;
    Buffer problem = {0};
    assert_true(prepare(law, &sampler, &problem));
    const Value result = sampler.draw(&sampler, stream);
    assert_true(sampler_check(&sampler, result, &problem));
    return result;
}

static double normal_below(double z) {
    return erfc(-z / sqrt(2)) / 2;
}

static double gamma_below(double shape, double x) {
    double term = exp(shape * log(x) - x - lgamma(shape + 1));
    double sum = 0;
    for (int n = 1; term > 1e-18 * sum; n++) {
        sum += term;
        term *= x / (shape + n);
    }
    return sum;
}

/* By the hypergeometric series, from the end at which it converges quickly. */
static double beta_below(double a, double b, double x) {
    if (x > (a + 1) / (a + b + 2))
        return 1 - beta_below(b, a, 1 - x);
    double term = exp(a * log(x) + b * log1p(-x) + lgamma(a + b) - lgamma(a + 1) - lgamma(b));
    double sum = 0;
    for (int n = 0; term > 1e-9 * sum; n++) {
        sum += term;
        term *= x * (a + b + n) / (a + 1 + n);
    }
    return sum;
}

static double probability_below(Law law, double x) {
    const double variance = log(1 + law.b * law.b / (law.a * law.a));
    switch (law.opcode) {
    case OP_EXPONENTIAL: return 1 - exp(-x / law.a);
    case OP_NORMAL: return normal_below((x - law.a) / law.b);
    case OP_UNIFORM: return (x - law.a) / (law.b - law.a);
    case OP_TRIANGULAR:
        return x < law.b ? (x - law.a) * (x - law.a) / ((law.c - law.a) * (law.b - law.a))
                         : 1 - (law.c - x) * (law.c - x) / ((law.c - law.a) * (law.c - law.b));
    case OP_ERLANG: return gamma_below(law.a, x * law.a / law.b);
    case OP_GAMMA: return gamma_below(law.a, x / law.b);
    case OP_LOGNORMAL: return normal_below((log(x / law.a) + variance / 2) / sqrt(variance));
    case OP_WEIBULL: return 1 - exp(-pow(x / law.b, law.a));
    case OP_BETA: return beta_below(law.a, law.b, x);
    case OP_PERT:
        return beta_below(1 + 4 * (law.b - law.a) / (law.c - law.a),
                          1 + 4 * (law.c - law.b) / (law.c - law.a), (x - law.a) / (law.c - law.a));
    default: return x;
    }
}

static int compare_reals(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Kolmogorov and Smirnov's statistic, of values that should be uniform on (0, 1). */
static double distance_from_uniform(double *values, size_t count) {
    double distance = 0;
    qsort(values, count, sizeof *values, compare_reals);
    for (size_t i = 0; i < count; i++)
        distance = fmax(distance, fabs(values[i] - ((double)i + 0.5) / (double)count));
    return distance * sqrt((double)count);
}

#define KOLMOGOROV_BOUND 2.23

static double distance_between(Law drawn, Law supposed, uint32_t ordinal) {
    Stream stream = stream_for(ordinal);
    double *values = memory_allocate(DRAWS, sizeof *values);
    for (size_t i = 0; i < DRAWS; i++)
        values[i] = probability_below(supposed, draw(drawn, &stream).real);
    const double distance = distance_from_uniform(values, DRAWS);
    free(values);
    return distance;
}

static void test_continuous_distributions_fit(void **state) {
    (void)state;
    static const Law laws[] = {
        {OP_RANDOM, 0, 0, 0},    {OP_EXPONENTIAL, 7, 0, 0}, {OP_NORMAL, -3, 2, 0},
        {OP_UNIFORM, -1, 5, 0},  {OP_TRIANGULAR, 1, 2, 7},  {OP_TRIANGULAR, 1, 1, 2},
        {OP_ERLANG, 3, 10, 0},   {OP_ERLANG, 25, 10, 0},    {OP_GAMMA, 0.3, 2, 0},
        {OP_GAMMA, 1, 2, 0},     {OP_GAMMA, 6.5, 0.1, 0},   {OP_LOGNORMAL, 10, 15, 0},
        {OP_WEIBULL, 0.7, 3, 0}, {OP_WEIBULL, 4, 3, 0},     {OP_BETA, 2, 5, 0},
        {OP_BETA, 0.02, 0.6, 0}, {OP_BETA, 3, 0.5, 0},      {OP_PERT, -2, 1, 10},
        {OP_PERT, 1, 1, 2}};
    for (uint32_t i = 0; i < COUNT_OF(laws); i++)
        assert_near(distance_between(laws[i], laws[i], i), 0, KOLMOGOROV_BOUND);
}

static void test_the_test_notices_a_mean_that_is_three_per_cent_off(void **state) {
    (void)state;
    assert_true(distance_between((Law){OP_EXPONENTIAL, 1.03, 0, 0}, (Law){OP_EXPONENTIAL, 1, 0, 0},
                                 0) > KOLMOGOROV_BOUND);
}

/* The tail and the wedges are too small a part of the whole for the test above to see. */
static void test_the_rare_paths_of_the_ziggurat_fit(void **state) {
    (void)state;
    enum { MANY = 4000000 };
    Stream stream = stream_for(20);
    ARRAY(double) tail = {0};
    double near_zero = 0;
    for (int i = 0; i < MANY; i++) {
        const double x = sample_exponential(&stream);
        near_zero += x < 0.03; /* within the top layer, which is all wedge */
        if (x > 7)
            ARRAY_PUSH(tail, 1 - exp(7 - x));
    }
    assert_near((double)tail.count, MANY * exp(-7), 3.9 * sqrt(MANY * exp(-7)));
    assert_near(near_zero, MANY * (1 - exp(-0.03)), 3.9 * sqrt(MANY * 0.03));
    assert_near(distance_from_uniform(tail.items, tail.count), 0, KOLMOGOROV_BOUND);
    free(tail.items);
}

static void test_the_layers_of_the_ziggurat_are_as_defined(void **state) {
    (void)state;
    const double edge = exponential_layers[1].scale * 0x1p53;
    const double area = (edge + 1) * exp(-edge);
    for (int i = 0; i < ZIGGURAT_LAYERS; i++) {
        const double width = exponential_layers[i].scale * 0x1p53;
        const double next = i + 1 < ZIGGURAT_LAYERS ? exponential_layers[i + 1].scale * 0x1p53 : 0;
        assert_near(width * (exponential_heights[i + 1] - exponential_heights[i]), area, 1e-15);
        assert_near(exponential_heights[i + 1], exp(-next), 1e-15);
        assert_near((double)exponential_layers[i].inner * 0x1p-53, next / width, 1e-15);
    }
}

static double probability_of(Law law, double k) {
    switch (law.opcode) {
    case OP_POISSON: return exp(k * log(law.a) - law.a - lgamma(k + 1));
    case OP_GEOMETRIC: return k < 1 ? 0 : pow(1 - 1 / law.a, k - 1) / law.a;
    case OP_BINOMIAL:
        return k > law.a ? 0
                         : exp(lgamma(law.a + 1) - lgamma(k + 1) - lgamma(law.a - k + 1) +
                               k * log(law.b) + (law.a - k) * log1p(-law.b));
    case OP_CHANCE: return k == 1 ? law.a : k == 0 ? 1 - law.a : 0;
    default: return k >= law.a && k <= law.b ? 1 / (law.b - law.a + 1) : 0;
    }
}

/* Pearson's test. Cells are pooled until they expect enough, and the bound is Wilson and
 * Hilferty's. */
static void check_counts(const double *counts, const double *expectations, size_t cells) {
    double statistic = 0;
    double freedom = -1;
    double expected = 0;
    double seen = 0;
    for (size_t k = 0; k < cells; k++) {
        assert_true(expectations[k] > 0 || counts[k] == 0);
        expected += expectations[k];
        seen += counts[k];
        if (expected >= 20) {
            statistic += (seen - expected) * (seen - expected) / expected;
            freedom++;
            expected = seen = 0;
        }
    }
    assert_true(freedom >= 1);
    assert_near(statistic, 0,
                freedom * pow(1 - 2 / (9 * freedom) + 3.72 * sqrt(2 / (9 * freedom)), 3));
}

static void test_discrete_distributions_fit(void **state) {
    (void)state;
    static const Law laws[] = {
        {OP_POISSON, 0.3, 0, 0},    {OP_POISSON, 11.9, 0, 0},   {OP_POISSON, 12.1, 0, 0},
        {OP_POISSON, 250.5, 0, 0},  {OP_GEOMETRIC, 1.2, 0, 0},  {OP_GEOMETRIC, 20, 0, 0},
        {OP_CHANCE, 0.02, 0, 0},    {OP_RANGE, 1, 6, 0},        {OP_RANGE, 0, 300, 0},
        {OP_BINOMIAL, 1, 0.3, 0},   {OP_BINOMIAL, 24, 0.5, 0},  {OP_BINOMIAL, 25, 0.5, 0},
        {OP_BINOMIAL, 40, 0.95, 0}, {OP_BINOMIAL, 390, 0.7, 0}, {OP_BINOMIAL, 1e6, 1.3e-5, 0},
        {OP_BINOMIAL, 1e9, 2e-9, 0}};
    for (uint32_t i = 0; i < COUNT_OF(laws); i++) {
        Stream stream = stream_for(30 + i);
        double counts[MOST_CELLS] = {0};
        for (int n = 0; n < DRAWS; n++) {
            const int64_t k = draw(laws[i], &stream).integer;
            assert_true(k >= 0 && k < MOST_CELLS);
            counts[k]++;
        }
        double expected[MOST_CELLS];
        for (int k = 0; k < MOST_CELLS; k++)
            expected[k] = DRAWS * probability_of(laws[i], k);
        check_counts(counts, expected, MOST_CELLS);
    }
}

static void test_huge_means_and_ranges_fit(void **state) {
    (void)state;
    Stream stream = stream_for(50);
    double *values = memory_allocate((size_t)4 * DRAWS, sizeof *values);
    for (size_t i = 0; i < DRAWS; i++) {
        values[i] = normal_below((double)(draw((Law){OP_POISSON, 1e18, 0, 0}, &stream).integer -
                                          INT64_C(1000000000000000000)) /
                                 1e9);
        values[DRAWS + i] =
            1 - exp(-(double)draw((Law){OP_GEOMETRIC, 1e15, 0, 0}, &stream).integer / 1e15);
        values[(size_t)2 * DRAWS + i] =
            (double)draw((Law){OP_RANGE, -6e18, 6e18, 0}, &stream).integer / 12e18 + 0.5;
        values[(size_t)3 * DRAWS + i] =
            normal_below((double)(draw((Law){OP_BINOMIAL, 4e18, 0.75, 0}, &stream).integer -
                                  INT64_C(3000000000000000000)) /
                         sqrt(75e16));
    }
    for (size_t part = 0; part < 4; part++)
        assert_near(distance_from_uniform(values + part * DRAWS, DRAWS), 0, KOLMOGOROV_BOUND);
    free(values);
}

static void test_degenerate_arguments_give_their_one_value(void **state) {
    (void)state;
    Stream stream = stream_for(60);
    assert_int_equal(draw((Law){OP_POISSON, 0, 0, 0}, &stream).integer, 0);
    assert_int_equal(draw((Law){OP_GEOMETRIC, 1, 0, 0}, &stream).integer, 1);
    assert_int_equal(draw((Law){OP_RANGE, 5, 4, 0}, &stream).integer, 0);
    assert_int_equal(draw((Law){OP_CHANCE, 1, 0, 0}, &stream).integer, 1);
    assert_near(draw((Law){OP_TRIANGULAR, 2, 2, 2}, &stream).real, 2, 0);
    assert_near(draw((Law){OP_NORMAL, 2, 0, 0}, &stream).real, 2, 0);
    assert_near(draw((Law){OP_PERT, 0.1, 0.1, 0.1}, &stream).real, 0.1, 0);
    assert_near(draw((Law){OP_BETA, 1e308, 1e308, 0}, &stream).real, 0.5, 0);
    assert_near(fabs(draw((Law){OP_BETA, 5e-324, 5e-324, 0}, &stream).real - 0.5), 0.5, 0);
    assert_int_equal(draw((Law){OP_BINOMIAL, 0, 0.5, 0}, &stream).integer, 0);
    assert_int_equal(draw((Law){OP_BINOMIAL, 1e18, 0, 0}, &stream).integer, 0);
    assert_int_equal(draw((Law){OP_BINOMIAL, 1e18, 1, 0}, &stream).integer,
                     INT64_C(1000000000000000000));
}

/* One for each method. The first were in release 1.0.0. */
enum { FIRST_LAWS = 18 };
static const Law METHODS[] = {
    {OP_RANDOM, 0, 0, 0},      {OP_RANGE, -3, 9, 0},      {OP_RANGE, -1e15, 1e15, 0},
    {OP_RANGE, 2, 1, 0},       {OP_CHANCE, 0.3, 0, 0},    {OP_EXPONENTIAL, 7, 0, 0},
    {OP_NORMAL, -3, 2, 0},     {OP_POISSON, 4, 0, 0},     {OP_POISSON, 40.5, 0, 0},
    {OP_GEOMETRIC, 9, 0, 0},   {OP_UNIFORM, -1, 5, 0},    {OP_TRIANGULAR, 1, 2, 7},
    {OP_ERLANG, 3, 10, 0},     {OP_ERLANG, 7, 10, 0},     {OP_GAMMA, 0.3, 2, 0},
    {OP_GAMMA, 2.5, 3, 0},     {OP_LOGNORMAL, 10, 15, 0}, {OP_WEIBULL, 0.7, 3, 0},
    {OP_BETA, 0.5, 2, 0},      {OP_PERT, 1, 2, 7},        {OP_BINOMIAL, 9, 0.8, 0},
    {OP_BINOMIAL, 900, 0.4, 0}};

/* If a hash changes, so do the runs of released seeds. */
static void test_filling_gives_the_draws_that_seeds_have_always_given(void **state) {
    (void)state;
    enum { FILLED = 5000 };
    uint64_t hashes[2] = {0};
    for (uint32_t i = 0; i < COUNT_OF(METHODS); i++) {
        Stream singly = stream_for(i);
        Stream ahead = singly;
        Sampler sampler;
        Value values[FILLED];
        assert_true(prepare(METHODS[i], &sampler, NULL));
        assert_true(sampler_bound(&sampler) < HUGE_VAL);
        sampler.fill(&sampler, &ahead, values, FILLED);
        for (size_t n = 0; n < FILLED; n++) {
            const bool is_real = opcode_info[sampler.opcode].roles[0] == ROLE_TO_REAL;
            assert_int_equal(values[n].integer, draw(METHODS[i], &singly).integer);
            assert_true(fabs(is_real ? values[n].real : (double)values[n].integer) <=
                        sampler_bound(&sampler));
            hashes[i >= FIRST_LAWS] =
                hash_mix(hashes[i >= FIRST_LAWS] + (uint64_t)values[n].integer);
        }
        assert_memory_equal(&ahead, &singly, sizeof ahead);
    }
    assert_int_equal(hashes[0], UINT64_C(0x4C7D763709BE1F95));
    assert_int_equal(hashes[1], UINT64_C(0xAC6EBEC5A9DC7433));
}

static void test_small_poisson_counts_are_filled_as_they_are_drawn(void **state) {
    (void)state;
    enum { FILLED = 500 };
    for (uint32_t eighths = 0; eighths <= 40; eighths++) {
        const Law law = {OP_POISSON, eighths / 8.0, 0, 0};
        Stream singly = stream_for(eighths);
        Stream ahead = singly;
        Sampler sampler;
        Value values[FILLED];
        assert_true(prepare(law, &sampler, NULL));
        sampler.fill(&sampler, &ahead, values, FILLED);
        for (size_t n = 0; n < FILLED; n++)
            assert_int_equal(values[n].integer, draw(law, &singly).integer);
        assert_memory_equal(&ahead, &singly, sizeof ahead);
    }
}

/* Gives false if the law has no standard variate. Its later arguments take many values, of which
 * some are outside the domain. */
static bool check_scaling(Law law, Stream singly) {
    Scaler scaler = {0};
    Stream ahead = singly;
    if (!scaler_prepare(&scaler, law.opcode, &(Value){.real = law.a}))
        return false;
    for (int n = 0; n < 2000; n++) {
        const Law varied = {law.opcode, law.a, law.b * (n % 23 - 2) / 8, law.c * (n % 5) / 2};
        Sampler sampler;
        Buffer problem = {0};
        if (prepare(varied, &sampler, &problem)) {
            const double variate = scaler.standard.draw(&scaler.standard, &ahead).real;
            const Value scaled = {.real =
                                      scaler.scale(&scaler, variate, varied.a, varied.b, varied.c)};
            assert_int_equal(scaled.integer, draw(varied, &singly).integer);
        } else {
            assert_true(isnan(scaler.scale(&scaler, 0.5, varied.a, varied.b, varied.c)));
        }
        buffer_free(&problem);
    }
    return true;
}

static void test_a_scaled_standard_variate_is_the_draw_itself(void **state) {
    (void)state;
    int scaled = 0;
    for (uint32_t i = 0; i < COUNT_OF(METHODS); i++)
        scaled += check_scaling(METHODS[i], stream_for(i));
    assert_int_equal(scaled, 10);
    assert_false(check_scaling((Law){OP_ERLANG, 2.5, 1, 0}, stream_for(0)));
    assert_false(scaler_prepare(&(Scaler){0}, OP_GAMMA, NULL));
}

static void check_problem(bool is_done, Buffer *problem, const char *expected) {
    assert_false(is_done);
    assert_contains(buffer_text(problem), expected);
    buffer_free(problem);
}

static void test_bad_arguments_and_overflows_are_explained(void **state) {
    (void)state;
    static const Law too_large[] = {{OP_POISSON, 1e19, 0, 0},
                                    {OP_GEOMETRIC, 1e300, 0, 0},
                                    {OP_UNIFORM, -1e308, 1e308, 0},
                                    {OP_TRIANGULAR, -1e308, 0, 1e308},
                                    {OP_LOGNORMAL, 1e-300, 1e300, 0}};
    Stream stream = stream_for(61);
    Sampler sampler;
    Buffer problem = {0};
    check_problem(prepare((Law){OP_BETA, 0, 1, 0}, &sampler, &problem), &problem,
                  "beta(0, 1) needs two shapes above 0");
    check_problem(prepare((Law){OP_PERT, 1, 5, 3}, &sampler, &problem), &problem, "rising order");
    check_problem(prepare((Law){OP_BINOMIAL, 0.5, 10, 0}, &sampler, &problem), &problem,
                  "binomial(0.5, 10) needs a whole number of trials");
    for (size_t i = 0; i < COUNT_OF(too_large); i++) {
        assert_true(prepare(too_large[i], &sampler, &problem));
        assert_true(sampler_bound(&sampler) == HUGE_VAL);
        check_problem(sampler_check(&sampler, sampler.draw(&sampler, &stream), &problem), &problem,
                      "overflows");
    }
}

enum { LISTED = 7 };

static Numbers scaled(const double numbers[LISTED], double scale, Value room[LISTED]) {
    for (size_t i = 0; i < LISTED; i++)
        room[i].real = numbers[i] * scale;
    return (Numbers){room, LISTED, TYPE_REAL};
}

static void test_discrete_follows_its_weights(void **state) {
    (void)state;
    static const double weights[LISTED] = {0, 3, 0, 5, 1, 1, 0};
    static const double scales[] = {1, 3e307, 5e-324};
    Stream stream = stream_for(70);
    Value room[LISTED];
    double sums[LISTED];
    double expected[LISTED];
    Buffer problem = {0};
    for (size_t i = 0; i < LISTED; i++)
        expected[i] = DRAWS * weights[i] / 10;
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        double counts[LISTED] = {0};
        assert_true(discrete_prepare(scaled(weights, scales[i], room), sums, &problem));
        for (int n = 0; n < DRAWS; n++)
            counts[sample_discrete(&stream, sums, LISTED) - 1]++;
        check_counts(counts, expected, LISTED);
    }
    assert_true(discrete_prepare((Numbers){(Value[]){{0}, {4}}, 2, TYPE_INTEGER}, sums, &problem));
    assert_int_equal(sample_discrete(&stream, sums, 2), 2);
    check_problem(discrete_prepare(scaled(weights, -1, room), sums, &problem), &problem,
                  "weight 2 is -3");
    check_problem(discrete_prepare(scaled(weights, 0, room), sums, &problem), &problem,
                  "all are 0");
}

static const double RATES[LISTED] = {0, 40, 0.5, 0, 0, 9, 0.5};

/* Counts arrivals by the half period. In expected arrivals, the gaps must be exponential. */
static void check_arrivals(double scale, uint32_t ordinal) {
    enum { HALVES = 2 * LISTED };
    const double period = 0.7;
    Stream stream = stream_for(ordinal);
    Value room[LISTED];
    double counts[HALVES] = {0};
    double expected[HALVES];
    double *gaps = memory_allocate(DRAWS, sizeof *gaps);
    double now = 0;
    double due_before = 0;
    for (size_t n = 0; n < DRAWS; n++) {
        double gap;
        assert_true(
            sample_interarrival(&stream, scaled(RATES, scale, room), period, now, &gap, NULL));
        now += gap;
        const double place = fmod(now / period, LISTED);
        double due = floor(now / period / LISTED) * 50;
        for (int i = 0; i < LISTED; i++)
            due += RATES[i] * fmin(fmax(place - i, 0), 1);
        counts[(int)(2 * place)]++;
        gaps[n] = exp((due_before - due) * scale);
        due_before = due;
    }
    for (size_t i = 0; i < HALVES; i++)
        expected[i] = DRAWS * RATES[i / 2] / 100;
    check_counts(counts, expected, HALVES);
    assert_near(distance_from_uniform(gaps, DRAWS), 0, KOLMOGOROV_BOUND);
    free(gaps);
}

static void test_interarrival_period_by_period(void **state) {
    (void)state;
    check_arrivals(1, 80);
    check_arrivals(0.02, 81);
    check_arrivals(1e-4, 82);
}

static void test_interarrival_at_its_extremes(void **state) {
    (void)state;
    Stream stream = stream_for(83);
    Value room[LISTED];
    Buffer problem = {0};
    double gap;
    assert_true(sample_interarrival(&stream, scaled(RATES, 1e306, room), 60, 15, &gap, &problem));
    assert_near(gap, 45, 0);
    assert_true(sample_interarrival(&stream, scaled(RATES, 1e-200, room), 60, 0, &gap, &problem));
    assert_true(gap > 1e190);
    assert_true(sample_interarrival(&stream, scaled(RATES, 1, room), 1e-300, 1e9, &gap, &problem));
    check_problem(sample_interarrival(&stream, scaled(RATES, 1e-320, room), 60, 0, &gap, &problem),
                  &problem, "overflows");
    check_problem(sample_interarrival(&stream, scaled(RATES, 0, room), 60, 7, &gap, &problem),
                  &problem, "with all of them 0");
    check_problem(sample_interarrival(&stream, scaled(RATES, -1, room), 60, 0, &gap, &problem),
                  &problem, "count 2 is -40");
    check_problem(sample_interarrival(&stream, scaled(RATES, 1, room), 0, 0, &gap, &problem),
                  &problem, "a period above 0");
}

static void test_the_generator_is_xoshiro256_plus_plus(void **state) {
    (void)state;
    Stream stream = {{1, 2, 3, 4}};
    assert_int_equal(stream_bits(&stream), 41943041);
    assert_int_equal(stream_bits(&stream), 58720359);
    assert_int_equal(stream_bits(&stream), UINT64_C(3588806011781223));
}

static void test_neighbouring_streams_start_independently(void **state) {
    (void)state;
    enum { SIDE = 40 };
    double *values = memory_allocate((size_t)SIDE * SIDE * SIDE, sizeof *values);
    for (uint32_t i = 0; i < SIDE * SIDE * SIDE; i++) {
        Stream stream;
        stream_start(&stream, stream_family(i % SIDE, i / SIDE % SIDE, "P", false),
                     i / SIDE / SIDE);
        values[i] = sample_unit(&stream);
    }
    assert_near(distance_from_uniform(values, (size_t)SIDE * SIDE * SIDE), 0, KOLMOGOROV_BOUND);
    for (size_t i = 1; i < (size_t)SIDE * SIDE * SIDE; i++)
        assert_true(values[i] != values[i - 1]);
    assert_int_equal(stream_family(1, 1, "Other Pbus", false),
                     stream_family(1, 1, "OTHERPBUS", false));
    free(values);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_continuous_distributions_fit),
        cmocka_unit_test(test_the_test_notices_a_mean_that_is_three_per_cent_off),
        cmocka_unit_test(test_the_rare_paths_of_the_ziggurat_fit),
        cmocka_unit_test(test_the_layers_of_the_ziggurat_are_as_defined),
        cmocka_unit_test(test_discrete_distributions_fit),
        cmocka_unit_test(test_huge_means_and_ranges_fit),
        cmocka_unit_test(test_degenerate_arguments_give_their_one_value),
        cmocka_unit_test(test_filling_gives_the_draws_that_seeds_have_always_given),
        cmocka_unit_test(test_small_poisson_counts_are_filled_as_they_are_drawn),
        cmocka_unit_test(test_a_scaled_standard_variate_is_the_draw_itself),
        cmocka_unit_test(test_bad_arguments_and_overflows_are_explained),
        cmocka_unit_test(test_discrete_follows_its_weights),
        cmocka_unit_test(test_interarrival_period_by_period),
        cmocka_unit_test(test_interarrival_at_its_extremes),
        cmocka_unit_test(test_the_generator_is_xoshiro256_plus_plus),
        cmocka_unit_test(test_neighbouring_streams_start_independently),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
