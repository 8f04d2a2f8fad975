/* Quick elementary functions with the bits of the wide ones in numeric.c (Ziv's strategy, 1991).
 * Each works out, from a table and a short series, an interval that must hold the value which the
 * wide function rounds last. Rounding keeps order, so if both ends round to one double, that is the
 * wide function's result too. If not, the wide function is called.
 *
 * The interval therefore covers the errors of both. Those of the wide functions come from the one
 * part of their series that is summed in plain doubles; below, u is 2^-53.
 *   exp: with |t| <= 0.35 left after taking out powers of 2, the factor t (1/6 + t/24 + ...) is off
 *     by 0.24 u t for its sum, and by 0.17 u t (0.2 if t > 0) each for its product and for the low
 *     half of t. It is multiplied by t^2, so e^t is off by a share of less than 0.85 u |t|^3.
 *   log: with |s| <= 0.172, the factor s^2 (1/5 + s^2/7 + ...) is off by 0.65 u s^2 in the same
 *     three ways. It is multiplied by 2 s^3, so the result, at least 2 |s|, is off by less than
 *     2^-65.2, and by a share of less than 2^-63.7.
 *   sin and cos: with |t| <= pi/4 left after taking out quarter turns, the cosine's factor
 *     t^2 (1/24 - t^2/720 + ...) is off by 0.055 u t^2 for its sum, and by 0.042 u t^2 each for its
 *     product and for the low half of t^2. It is multiplied by t^2, so the result is off by less
 *     than 0.14 u t^4. The sine's error is smaller. */
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "numeric_parts.h"
#include "sol/support/compiler_features.h"
#include "sol/support/numeric.h"

/* Within this no result is too large, or too small to be normal. */
#define LARGEST_QUICK_EXPONENT 700
/* Within this an angle has fewer than 2^30 steps. */
#define LARGEST_QUICK_ANGLE 0x1p24

static ALWAYS_INLINE uint64_t bits_of(double x) {
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

static ALWAYS_INLINE double from_bits(uint64_t bits) {
    double x;
    memcpy(&x, &bits, sizeof x);
    return x;
}

/* With x = (256 n + j) ln 2 / 256 + r and j from -128 to 127, e^x is 2^n 2^(j/256) e^r. Entry
 * j + 128 has that power rounded, and the logarithm of what the rounding lost, which joins r.
 *
 * |r| < 2^-9.5, so rounding r, the series and each end costs 2^-63 of the result, the product
 * 2^-62.5, and the terms left out 2^-66.5: less than 5 * 2^-63 in all. `doubt` bounds the
 * difference between x and the argument of the wide function. */
static ALWAYS_INLINE bool try_exp(Wide x, double doubt, double *result) {
    const double step_high = 0x1.62e42fef8p-9; /* short enough for an exact product */
    const double step_low = 0x1.1cf79abc9e3b4p-44;
    const double shift = 0x1.8p52; /* leaves a whole number in the low bits of a sum */
    const double shifted = x.high * 0x1.71547652b82fep+8 + shift;
    const double steps = shifted - shift;
    const uint64_t count = bits_of(shifted) + TABLE_STEPS / 2;
    const ExpStep *step = &exp_steps[count % TABLE_STEPS];
    const double r = (x.high - steps * step_high) + (step->shortfall + x.low - steps * step_low);
    const double z = r * r;
    const double rise = r + z * ((0.5 + r * (1.0 / 6)) + z * (1.0 / 24 + r * (1.0 / 120)));

    /* |t| is at most `reach` steps, and 0.85 u (ln 2 / 256)^3 < 1.14 * 2^-79. */
    const double reach = fabs((double)(int)(count % TABLE_STEPS) - TABLE_STEPS / 2.0) + 0.5;
    const double margin = reach * reach * (reach * (1.14 * 0x1p-79)) + (5 * 0x1p-63 + doubt);
    const double below = step->power + step->power * (rise - margin);
    const double above = step->power + step->power * (rise + margin);
    *result = from_bits(bits_of(below) + (count / TABLE_STEPS << 52));
    return bits_of(below) == bits_of(above);
}

static ALWAYS_INLINE bool is_positive_and_normal(double x) {
    return (bits_of(x) >> 52) - 1 < 0x7FE;
}

/* With x = 2^n m and m from 0.708 to 1.416, log x is n ln 2 - log v + log(1 + r), where v is near
 * 1/m and r = m v - 1. The table has v, so short that r is exact, and -log v with a high part that
 * adds exactly to that of n ln 2. Around m = 1, v is 1.
 *
 * |r| < 2^-8, and the only errors above 2^-84 of the result are in the series, r^2/2 in size: u
 * each for the square, the product and four sums, or 3 u r^2. `*doubt` is 4 u r^2. The low part of
 * the result is not rounded into the high one. */
static ALWAYS_INLINE Wide quick_log(double x, double *doubt) {
    const double ln_2_high = 0x1.62e42fefa38p-1;
    const double ln_2_low = 0x1.ef35793c7673p-45;
    const uint64_t bias = UINT64_C(1024) << 52; /* keeps the difference from going below 0 */
    const uint64_t offset = bits_of(x) + bias - UINT64_C(0x3FE6A80000000000);
    const LogStep *step = &log_steps[(offset >> 44) % TABLE_STEPS];
    const double n = (int)(offset >> 52) - 1024;
    const uint64_t m = bits_of(x) + bias - (offset >> 52 << 52);
    const double m_high = from_bits(m >> 12 << 12);
    const double r = (m_high * step->inverse - 1) + (from_bits(m) - m_high) * step->inverse;
    const double z = r * r;
    const double series =
        -0.5 + (r * (1.0 / 3) + z * ((-0.25 + r * 0.2) + z * ((-1.0 / 6 + r * (1.0 / 7)) - z / 8)));
    const double known = n * ln_2_high + step->high;
    const double high = known + r;
    *doubt = z * 0x1p-51;
    return (Wide){high, ((known - high + r) + (n * ln_2_low + step->low)) + z * series};
}

static ALWAYS_INLINE bool try_log(double x, double addend, double *result) {
    double doubt;
    const Wide log = quick_log(x, &doubt);
    const double margin = doubt + fabs(log.high) * 0x1p-63;
    *result = log.high + (log.low + addend - margin);
    return bits_of(*result) == bits_of(log.high + (log.low + addend + margin));
}

double numeric_exp(double x) {
    double result;
    if (LIKELY(fabs(x) < LARGEST_QUICK_EXPONENT && try_exp((Wide){x, -0.0}, 0, &result)))
        return result;
    return wide_numeric_exp(x);
}

double numeric_log(double x) {
    double result;
    if (LIKELY(is_positive_and_normal(x) && try_log(x, -0.0, &result)))
        return result;
    return wide_numeric_log(x);
}

double numeric_log1p(double x) {
    const Wide sum = exact_sum(1, x);
    double result;
    if (LIKELY(is_positive_and_normal(sum.high) && fabs(x) >= 0x1p-30 &&
               try_log(sum.high, sum.low / sum.high, &result)))
        return result;
    return wide_numeric_log1p(x);
}

/* The two logarithms differ by less than `doubt` + 2^-65, which the exponent multiplies. Beyond an
 * exponent of 2^11 that would leave nothing certain. */
double numeric_power(double base, double exponent) {
    if (LIKELY(is_positive_and_normal(base) && fabs(exponent) < 0x1p11 && exponent != 2)) {
        double doubt;
        double result;
        const Wide log = quick_log(base, &doubt);
        const Wide product = multiply(exact_sum(log.high, log.low), widen(exponent));
        if (LIKELY(fabs(product.high) < LARGEST_QUICK_EXPONENT &&
                   try_exp(product, fabs(exponent) * (doubt + 0x1p-65), &result)))
            return result;
    }
    return wide_numeric_power(base, exponent);
}

/* With x = j pi/128 + r, and S and C the sine and cosine of j steps, sin x is S + C r +
 * S (cos r - 1) + C (sin r - r). The table's high parts are multiples of 2^-20 and that of r is one
 * of 2^-32, so `known` is exact. The cosine is the sine a quarter turn further on.
 *
 * |r| < 2^-6.3. The third term is below 2^-13.6 |S|, and ten roundings and the terms left out cost
 * less than 2^-62 |S|. The other terms that are rounded are below 2^-21, and cost less than 2^-69.
 */
static ALWAYS_INLINE bool try_sine(double x, unsigned extra_quarters, double *result) {
    enum { QUARTER = TABLE_STEPS / 4 };
    const double step_high = 0x1.921fb4p-6; /* these two are short enough for exact products */
    const double step_middle = 0x1.4442dp-30;
    const double step_low = 0x1.8469898cc517p-54;
    const double shift = 0x1.8p52; /* leaves a whole number in the low bits of a sum */
    const double shifted = x * 0x1.45f306dc9c883p+5 + shift;
    const double steps = shifted - shift;
    const uint64_t count = bits_of(shifted) + (uint64_t)extra_quarters * QUARTER;
    const Wide sine = sine_steps[count % TABLE_STEPS];
    const Wide cosine = sine_steps[(count + QUARTER) % TABLE_STEPS];
    const double exact_rest = x - steps * step_high - steps * step_middle;
    const double r = exact_rest - steps * step_low;
    const double r_high = exact_rest + 0x1.8p20 - 0x1.8p20;
    const double r_low = exact_rest - r_high - steps * step_low;
    const double z = r * r;
    const double even = (sine.high + sine.low) * (-0.5 + z * (1.0 / 24 - z * (1.0 / 720)));
    const double odd =
        (cosine.high + cosine.low) * r * (-1.0 / 6 + z * (1.0 / 120 - z * (1.0 / 5040)));
    const double known = sine.high + cosine.high * r_high;
    const double rest = (sine.low + (cosine.low * r + cosine.high * r_low)) + z * (even + odd);

    /* |t| is at most `reach` steps, and 0.14 u (pi / 128)^4 < 3.41 * 2^-79. */
    const double reach = fabs((int)((count + QUARTER / 2) % QUARTER) - QUARTER / 2.0) + 0.5;
    const double margin =
        reach * reach * (reach * reach * (3.41 * 0x1p-79)) + (fabs(sine.high) * 0x1p-62 + 0x1p-69);
    *result = known + (rest - margin);
    return bits_of(*result) == bits_of(known + (rest + margin));
}

double numeric_sin(double x) {
    double result;
    if (LIKELY(fabs(x) < LARGEST_QUICK_ANGLE && try_sine(x, 0, &result)))
        return result;
    return wide_numeric_sin(x);
}

double numeric_cos(double x) {
    double result;
    if (LIKELY(fabs(x) < LARGEST_QUICK_ANGLE && try_sine(x, 1, &result)))
        return result;
    return wide_numeric_cos(x);
}
