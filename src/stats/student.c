/* Student's t, by the formulas of Abramowitz and Stegun, section 26.7. */
#include <math.h>

#include "sol/stats/summary.h"
#include "sol/support/numeric.h"

#define NORMAL_95 1.959963984540054
#define HALF_PI 1.5707963267948966

/* From here on the expansion is good to eleven digits. */
enum { FEWEST_FOR_EXPANSION = 200, MOST_NEWTON_STEPS = 50 };

static double expansion(double freedom) {
    const double z = NORMAL_95;
    const double s = z * z;
    const double g1 = (s + 1) / 4;
    const double g2 = ((5 * s + 16) * s + 3) / 96;
    const double g3 = (((3 * s + 19) * s + 17) * s - 15) / 384;
    const double g4 = ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160;
    return z * (1 + (g1 + (g2 + (g3 + g4 / freedom) / freedom) / freedom) / freedom);
}

/* The probability that |T| is below t, by a finite sum; and its derivative. */
static double central_probability(double t, int64_t freedom, double *density) {
    const double n = (double)freedom;
    const double cos_squared = n / (n + t * t);
    const bool is_odd = freedom % 2 == 1;
    double term = is_odd ? sqrt(cos_squared) : 1;
    double sum = 0;
    for (int64_t k = is_odd ? 3 : 2; k <= freedom; k += 2) {
        sum += term;
        term *= cos_squared * (double)(k - 1) / (double)k;
    }
    sum *= t / sqrt(n + t * t);
    *density = term * sqrt(n * cos_squared) / (is_odd ? HALF_PI : 1);
    return is_odd ? (numeric_arctan(t / sqrt(n)) + sum) / HALF_PI : sum;
}

double student_t_95(int64_t degrees_of_freedom) {
    double t = expansion((double)degrees_of_freedom);
    for (int i = 0; degrees_of_freedom < FEWEST_FOR_EXPANSION && i < MOST_NEWTON_STEPS; i++) {
        double density;
        const double shortfall = 0.95 - central_probability(t, degrees_of_freedom, &density);
        t += shortfall / density;
        if (fabs(shortfall) < 1e-14)
            break;
    }
    return t;
}
