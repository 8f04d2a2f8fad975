/* CMocka, after the headers it needs. */
#ifndef SOL_TESTS_TESTING_H
#define SOL_TESTS_TESTING_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#define assert_contains(text, piece) check_contains(text, piece, __FILE__, __LINE__)
#define assert_near(value, expected, tolerance) \
    check_near(value, expected, tolerance, __FILE__, __LINE__)

/* How many models a test generates: SOL_PROPERTY_RUNS, or 3,000. */
uint64_t property_runs(void);

void check_contains(const char *text, const char *piece, const char *file, int line);
/* NaN is near nothing. */
void check_near(double value, double expected, double tolerance, const char *file, int line);

#endif
