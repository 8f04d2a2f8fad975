/* Each function reduces its argument, sums a Taylor series, and carries the leading terms in pairs
 * of doubles (Dekker, 1971), so that only the final rounding matters. */
#include "sol/support/numeric.h"

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#include "numeric_parts.h"
#include "sol/support/memory.h"

static const Wide LN_2 = {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56};
static const Wide HALF_PI = {0x1.921fb54442d18p+0, 0x1.1a62633145c07p-54};
static const Wide ONE_THIRD = {0x1.5555555555555p-2, 0x1.5555555555555p-56};
static const Wide ONE_SIXTH = {0x1.5555555555555p-3, 0x1.5555555555555p-57};

static Wide divide(Wide a, Wide b) {
    const double first = a.high / b.high;
    return exact_sum(first, add(a, multiply(b, widen(-first))).high / b.high);
}

/* 1/5 + z/7 + z^2/9 + ..., the tail of both artanh and arctan. */
static double odd_reciprocal_series(double z) {
    static const double terms[] = {1.0 / 27, 1.0 / 25, 1.0 / 23, 1.0 / 21, 1.0 / 19, 1.0 / 17,
                                   1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9,  1.0 / 7,  1.0 / 5};
    double sum = 0;
    for (size_t i = 0; i < COUNT_OF(terms); i++)
        sum = sum * z + terms[i];
    return sum;
}

/* x + x z/3 + x z^2/5 + ...: artanh(x) when z is x squared, and arctan(x) when z is minus that. */
static Wide odd_series(Wide x, Wide z) {
    const Wide tail = add(ONE_THIRD, widen(z.high * odd_reciprocal_series(z.high)));
    return add(x, multiply(multiply(x, z), tail));
}

/* 1/first! + z/(first + stride)! + z^2/(first + 2 stride)! + ... */
static double factorial_series(double z, int first, int stride) {
    static const double reciprocals[] = {1.0 / 1,
                                         1.0 / 1,
                                         1.0 / 2,
                                         1.0 / 6,
                                         1.0 / 24,
                                         1.0 / 120,
                                         1.0 / 720,
                                         1.0 / 5040,
                                         1.0 / 40320,
                                         1.0 / 362880,
                                         1.0 / 3628800,
                                         1.0 / 39916800,
                                         1.0 / 479001600,
                                         1.0 / 6227020800,
                                         1.0 / 87178291200,
                                         1.0 / 1307674368000,
                                         1.0 / 20922789888000,
                                         1.0 / 355687428096000,
                                         1.0 / 6402373705728000};
    const int last = (int)COUNT_OF(reciprocals) - 1;
    double sum = 0;
    for (int n = last - (last - first) % stride; n >= first; n -= stride)
        sum = sum * z + reciprocals[n];
    return sum;
}

/* `x` is positive and finite. */
static Wide wide_log(double x) {
    int exponent;
    double mantissa = frexp(x, &exponent);
    if (mantissa < 0.70710678118654752) {
        mantissa *= 2;
        exponent--;
    }
    const Wide ratio = divide(widen(mantissa - 1), exact_sum(mantissa, 1));
    const Wide half = odd_series(ratio, multiply(ratio, ratio));
    return add(multiply(LN_2, widen(exponent)), (Wide){2 * half.high, 2 * half.low});
}

static double wide_exp(Wide x) {
    if (!(fabs(x.high) < 800))
        return x.high < 0 ? 0 : HUGE_VAL;
    const double doublings = floor(x.high / LN_2.high + 0.5);
    const Wide r = add(x, multiply(LN_2, widen(-doublings)));
    const Wide tail = exact_sum(0.5, r.high * factorial_series(r.high, 3, 1));
    const double near_one = add(widen(1), add(r, multiply(multiply(r, r), tail))).high;
    /* In two steps, so that a result too small to be normal is rounded by a multiplication. */
    const int half = (int)doublings / 2;
    return near_one * ldexp(1, half) * ldexp(1, (int)doublings - half);
}

double wide_numeric_log(double x) {
    if (x > 0 && isfinite(x))
        return wide_log(x).high;
    return x == 0 ? -HUGE_VAL : x > 0 ? x : NAN;
}

double wide_numeric_log1p(double x) {
    const Wide sum = exact_sum(1, x);
    if (!(sum.high > 0 && isfinite(x)))
        return wide_numeric_log(sum.high);
    if (fabs(x) < 0x1p-30)
        return x - x * x / 2;
    return add(wide_log(sum.high), widen(sum.low / sum.high)).high;
}

double wide_numeric_exp(double x) {
    return wide_exp(widen(x));
}

double wide_numeric_power(double base, double exponent) {
    if (exponent == 0 || base == 1)
        return 1;
    if (exponent == 2)
        return base * base;
    if (base == 0)
        return exponent > 0 ? 0 : HUGE_VAL;
    if (base < 0 && exponent != floor(exponent))
        return NAN;
    const double sign = base < 0 && fmod(exponent, 2) != 0 ? -1 : 1;
    /* Beyond this the result is 0, 1 or infinite anyway, and `split` would overflow. */
    const double bounded = fabs(exponent) < 1e100 ? exponent : exponent < 0 ? -1e100 : 1e100;
    return sign * wide_exp(multiply(wide_log(fabs(base)), widen(bounded)));
}

/* Bits `position` to `position` + 31 of 2/pi, where bit 0 is the first after the point. */
static uint32_t bits_of_two_over_pi(int position) {
    static const uint32_t words[] = {
        0,          0,          0,          0xA2F9836E, 0x4E441529, 0xFC2757D1, 0xF534DDC0,
        0xDB629599, 0x3C439041, 0xFE5163AB, 0xDEBBC561, 0xB7246E3A, 0x424DD2E0, 0x06492EEA,
        0x09D1921C, 0xFE1DEB1C, 0xB129A73E, 0xE88235F5, 0x2EBB4484, 0xE99C7026, 0xB45F7E41,
        0x3991D639, 0x835339F4, 0x9C845F8B, 0xBDF9283B, 0x1FF897FF, 0xDE05980F, 0xEF2F118B,
        0x5A0A6D1F, 0x6D367ECF, 0x27CB09B7, 0x4F463F66, 0x9E5FEA2D, 0x7527BAC7, 0xEBE5F17B,
        0x3D0739F7, 0x8A5292EA, 0x6BFB5FB1, 0x1F8D5D08, 0x56033046, 0xFC7B6BAB, 0xF0CFBC20,
        0x9AF4361D};
    const unsigned shifted = (unsigned)(position + 96);
    const uint64_t pair = (uint64_t)words[shifted / 32] << 32 | words[shifted / 32 + 1];
    return (uint32_t)(pair >> (32 - shifted % 32));
}

/* Splits x >= 0 into quarter turns, of which the count matters modulo 4, and an angle of at most
 * pi/4. As Payne and Hanek showed, only a window of the bits of 2/pi bears on that. */
static unsigned reduce_angle(double x, Wide *angle) {
    enum { LIMBS = 6 };
    *angle = widen(x);
    if (x <= HALF_PI.high / 2)
        return 0;
    int exponent;
    const uint64_t mantissa = (uint64_t)ldexp(frexp(x, &exponent), 53);
    /* Whole turns are dropped; product[0] is the most significant part of what is left. */
    uint32_t product[LIMBS] = {0};
    for (int half = 0; half < 2; half++) {
        const uint64_t factor = half == 0 ? mantissa & UINT32_MAX : mantissa >> 32;
        uint64_t carry = 0;
        for (int limb = LIMBS - 1; limb >= half; limb--) {
            carry += factor * bits_of_two_over_pi(exponent - 55 + 32 * limb) + product[limb - half];
            product[limb - half] = (uint32_t)carry;
            carry >>= 32;
        }
    }
    const uint32_t quarters = (product[0] + (UINT32_C(1) << 29)) >> 30;
    const uint32_t rest = product[0] - (quarters << 30);
    Wide fraction = widen((rest >> 31 ? rest - 0x1p32 : rest) * 0x1p-30);
    double weight = 0x1p-30;
    for (int limb = 1; limb < LIMBS; limb++) {
        weight *= 0x1p-32;
        fraction = add(fraction, widen(product[limb] * weight));
    }
    *angle = multiply(fraction, HALF_PI);
    return quarters;
}

static double sine_after_quarters(double x, unsigned extra_quarters) {
    if (!isfinite(x))
        return NAN;
    Wide angle;
    const unsigned quarters = reduce_angle(fabs(x), &angle) + extra_quarters;
    const Wide z = negate(multiply(angle, angle));
    const bool is_cosine = quarters % 2 == 1;
    const Wide lead = is_cosine ? widen(1) : angle;
    const Wide tail = add(is_cosine ? widen(0.5) : ONE_SIXTH,
                          widen(z.high * factorial_series(z.high, is_cosine ? 4 : 5, 2)));
    const double value = add(lead, multiply(multiply(lead, z), tail)).high;
    return quarters % 4 >= 2 ? -value : value;
}

double wide_numeric_sin(double x) {
    return x < 0 ? -sine_after_quarters(x, 0) : sine_after_quarters(x, 0);
}

double wide_numeric_cos(double x) {
    return sine_after_quarters(x, 1);
}

double numeric_arctan(double x) {
    static const Wide of_quarters[] = {{0, 0},
                                       {0x1.f5b75f92c80ddp-3, 0x1.8ab6e3cf7afbdp-57},
                                       {0x1.dac670561bb4fp-2, 0x1.a2b7f222f65e2p-56},
                                       {0x1.4978fa3269ee1p-1, 0x1.2419a87f2a458p-56},
                                       {0x1.921fb54442d18p-1, 0x1.1a62633145c07p-55}};
    const double size = fabs(x) < 1e100 ? fabs(x) : 1e100;
    const Wide tangent = size > 1 ? divide(widen(1), widen(size)) : widen(size);
    const int quarter = (int)(tangent.high * 4 + 0.5);
    const Wide known = widen(quarter / 4.0);
    const Wide rest = divide(add(tangent, negate(known)), add(widen(1), multiply(tangent, known)));
    const Wide angle = add(of_quarters[quarter], odd_series(rest, negate(multiply(rest, rest))));
    const double result = size > 1 ? add(HALF_PI, negate(angle)).high : angle.high;
    return x < 0 ? -result : result;
}
