/* Arithmetic in pairs of doubles, and what else the wide and the quick functions share. */
#ifndef SOL_SUPPORT_NUMERIC_PARTS_H
#define SOL_SUPPORT_NUMERIC_PARTS_H

/* The sum of two doubles, the second much the smaller. */
typedef struct {
    double high, low;
} Wide;

static inline Wide widen(double x) {
    return (Wide){x, 0};
}

static inline Wide negate(Wide x) {
    return (Wide){-x.high, -x.low};
}

static inline Wide exact_sum(double a, double b) {
    const double sum = a + b;
    const double b_part = sum - a;
    return (Wide){sum, (a - (sum - b_part)) + (b - b_part)};
}

/* Two halves whose products need no rounding. */
static inline Wide split(double x) {
    const double spread = x * 134217729.0;
    const double high = spread - (spread - x);
    return (Wide){high, x - high};
}

static inline Wide add(Wide a, Wide b) {
    const Wide sum = exact_sum(a.high, b.high);
    return exact_sum(sum.high, sum.low + a.low + b.low);
}

static inline Wide multiply(Wide a, Wide b) {
    const Wide x = split(a.high);
    const Wide y = split(b.high);
    const double product = a.high * b.high;
    const double error =
        ((x.high * y.high - product) + x.high * y.low + x.low * y.high) + x.low * y.low;
    return exact_sum(product, error + (a.high * b.low + a.low * b.high));
}

/* These define the results of numeric_log and the others, for every argument. */
double wide_numeric_log(double x);
double wide_numeric_log1p(double x);
double wide_numeric_exp(double x);
double wide_numeric_power(double base, double exponent);
double wide_numeric_sin(double x);
double wide_numeric_cos(double x);

enum { TABLE_STEPS = 256 };

typedef struct {
    double power, shortfall;
} ExpStep;

typedef struct {
    double inverse, high, low;
} LogStep;

extern const ExpStep exp_steps[TABLE_STEPS];
extern const LogStep log_steps[TABLE_STEPS];
extern const Wide sine_steps[TABLE_STEPS];

#endif
