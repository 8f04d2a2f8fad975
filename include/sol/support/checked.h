/* Integer arithmetic that notices overflow. */
#ifndef SOL_CHECKED_H
#define SOL_CHECKED_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/support/compiler_features.h"

/* These three return false on overflow, and then `result` is not to be used. */
static inline bool checked_add(int64_t b, int64_t c, int64_t *result) {
#if SOL_GNU_C
    return !__builtin_add_overflow(b, c, result);
#else
    const bool fits = c >= 0 ? b <= INT64_MAX - c : b >= INT64_MIN - c;
    *result = fits ? b + c : 0;
    return fits;
#endif
}

static inline bool checked_subtract(int64_t b, int64_t c, int64_t *result) {
#if SOL_GNU_C
    return !__builtin_sub_overflow(b, c, result);
#else
    const bool fits = c >= 0 ? b >= INT64_MIN + c : b <= INT64_MAX + c;
    *result = fits ? b - c : 0;
    return fits;
#endif
}

static inline bool checked_multiply(int64_t b, int64_t c, int64_t *result) {
#if SOL_GNU_C
    return !__builtin_mul_overflow(b, c, result);
#else
    bool fits = true;
    if (b > 0)
        fits = c > 0 ? b <= INT64_MAX / c : c >= INT64_MIN / b;
    else if (b < 0)
        fits = c > 0 ? b >= INT64_MIN / c : c >= INT64_MAX / b;
    *result = fits ? b * c : 0;
    return fits;
#endif
}

#endif
