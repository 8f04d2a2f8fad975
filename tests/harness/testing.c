#include "harness/testing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void check_contains(const char *text, const char *piece, const char *file, int line) {
    if (strstr(text, piece))
        return;
    print_error("expected \"%s\" in:\n%s\n", piece, text);
    _fail(file, line);
}

void check_near(double value, double expected, double tolerance, const char *file, int line) {
    if (fabs(value - expected) <= tolerance)
        return;
    print_error("%.17g is not within %g of %.17g\n", value, tolerance, expected);
    _fail(file, line);
}

uint64_t property_runs(void) {
    const char *asked = getenv("SOL_PROPERTY_RUNS");
    return asked ? strtoull(asked, NULL, 10) : 3000;
}
