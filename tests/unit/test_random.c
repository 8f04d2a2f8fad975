/* Goodness of fit for every distribution. The seeds are fixed, and the bounds are those that a
 * right sampler passes in about 9,999 cases of 10,000. */
#include <math.h>
#include <stdlib.h>

#include "harness/testing.h"
#include "sol/random/random.h"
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

static Value draw(Law law, Stream *stream) {
    const Value reals[] = {{.real = law.a}, {.real = law.b}, {.real = law.c}};
    const Value integers[] = {{.integer = (int64_t)law.a}, {.integer = (int64_t)law.b}, {0}};
    Value result;
    Buffer problem = {0};
    assert_true(
        sample(law.opcode, stream, law.opcode == OP_RANGE ? integers : reals, &result, &problem));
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
        {OP_WEIBULL, 0.7, 3, 0}, {OP_WEIBULL, 4, 3, 0}};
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
    case OP_CHANCE: return k == 1 ? law.a : k == 0 ? 1 - law.a : 0;
    default: return k >= law.a && k <= law.b ? 1 / (law.b - law.a + 1) : 0;
    }
}

static void test_discrete_distributions_fit(void **state) {
    (void)state;
    static const Law laws[] = {
        {OP_POISSON, 0.3, 0, 0},   {OP_POISSON, 11.9, 0, 0},  {OP_POISSON, 12.1, 0, 0},
        {OP_POISSON, 250.5, 0, 0}, {OP_GEOMETRIC, 1.2, 0, 0}, {OP_GEOMETRIC, 20, 0, 0},
        {OP_CHANCE, 0.02, 0, 0},   {OP_RANGE, 1, 6, 0},       {OP_RANGE, 0, 300, 0}};
    for (uint32_t i = 0; i < COUNT_OF(laws); i++) {
        Stream stream = stream_for(30 + i);
        double counts[MOST_CELLS] = {0};
        for (int n = 0; n < DRAWS; n++) {
            const int64_t k = draw(laws[i], &stream).integer;
            assert_true(k >= 0 && k < MOST_CELLS && probability_of(laws[i], (double)k) > 0);
            counts[k]++;
        }
        /* Cells are pooled until they expect enough, and the bound is Wilson and Hilferty's. */
        double statistic = 0;
        double freedom = -1;
        double expected = 0;
        double seen = 0;
        for (int k = 0; k < MOST_CELLS; k++) {
            expected += DRAWS * probability_of(laws[i], k);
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
}

static void test_huge_means_and_ranges_fit(void **state) {
    (void)state;
    Stream stream = stream_for(50);
    double *values = memory_allocate((size_t)3 * DRAWS, sizeof *values);
    for (size_t i = 0; i < DRAWS; i++) {
        values[i] = normal_below((double)(draw((Law){OP_POISSON, 1e18, 0, 0}, &stream).integer -
                                          INT64_C(1000000000000000000)) /
                                 1e9);
        values[DRAWS + i] =
            1 - exp(-(double)draw((Law){OP_GEOMETRIC, 1e15, 0, 0}, &stream).integer / 1e15);
        values[(size_t)2 * DRAWS + i] =
            (double)draw((Law){OP_RANGE, -6e18, 6e18, 0}, &stream).integer / 12e18 + 0.5;
    }
    for (size_t part = 0; part < 3; part++)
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
        cmocka_unit_test(test_the_generator_is_xoshiro256_plus_plus),
        cmocka_unit_test(test_neighbouring_streams_start_independently),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
