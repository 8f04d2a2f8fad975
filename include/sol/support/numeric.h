/* Elementary functions that give the same bits on every machine, which the C library's do not.
 * They use only operations that IEEE 754 defines exactly, and are within one unit in the last
 * place. Outside its domain or range a function returns NaN or an infinity. */
#ifndef SOL_NUMERIC_H
#define SOL_NUMERIC_H

#include <float.h>

#if FLT_EVAL_METHOD == 2
#error "x87 arithmetic would change results: compile with -msse2 -mfpmath=sse"
#endif

double numeric_log(double x);
double numeric_log1p(double x);
double numeric_exp(double x);
/* Exact whenever the true result is a double, as in 10 to the power 2. */
double numeric_power(double base, double exponent);
double numeric_sin(double x);
double numeric_cos(double x);
double numeric_arctan(double x);

#endif
