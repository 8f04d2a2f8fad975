#include "sol/support/time_unit.h"

#include <math.h>

#include "sol/support/checked.h"
#include "sol/support/text.h"

#define MILLION INT64_C(1000000)
#define DAY (86400 * MILLION)

static const struct {
    const char *name;
    int64_t ticks;
    double tick_femtoseconds;
} UNITS[TIME_UNIT_COUNT] = {{"", 1, 0},
                            {"nanoseconds", MILLION, 1},
                            {"microseconds", MILLION, 1e3},
                            {"milliseconds", MILLION, 1e6},
                            {"seconds", MILLION, 1e9},
                            {"minutes", 60 * MILLION, 1e9},
                            {"hours", 3600 * MILLION, 1e9},
                            {"days", DAY, 1e9},
                            {"weeks", 7 * DAY, 1e9},
                            {"years", 365 * DAY, 1e9},
                            {"units", MILLION, 0}};

const char *time_unit_name(TimeUnit unit) {
    return UNITS[unit].name;
}

TimeUnit time_unit_named(const char *name) {
    for (int unit = TIME_UNIT_NONE + 1; unit < TIME_UNIT_COUNT; unit++)
        if (text_same_name(name, UNITS[unit].name))
            return (TimeUnit)unit;
    return TIME_UNIT_NONE;
}

int64_t ticks_per_unit(TimeUnit unit) {
    return UNITS[unit].ticks;
}

/* Long division to 62 bits or more, with a last bit that is set if anything is left, so that the
 * one rounding to a double is the right one. */
static double exact_quotient(uint64_t dividend, uint64_t divisor) {
    uint64_t quotient = dividend / divisor;
    uint64_t remainder = dividend % divisor;
    int exponent = 0;
    for (; quotient < UINT64_C(1) << 61; exponent--) {
        remainder *= 2;
        quotient = 2 * quotient + (remainder >= divisor);
        remainder -= remainder >= divisor ? divisor : 0;
    }
    return ldexp((double)(quotient | (remainder != 0)), exponent);
}

double time_from_ticks(TimeUnit unit, int64_t ticks) {
    const uint64_t size = ticks < 0 ? 0 - (uint64_t)ticks : (uint64_t)ticks;
    if (size <= UINT64_C(1) << 53)
        return (double)ticks / (double)UNITS[unit].ticks;
    /* With so small a divisor, the fraction's own rounding cannot carry the sum across a midpoint
     * of two doubles this large. */
    const int64_t whole = ticks / UNITS[unit].ticks;
    if (UNITS[unit].ticks < 1 << 26)
        return (double)whole + (double)(ticks % UNITS[unit].ticks) / (double)UNITS[unit].ticks;
    const double quotient = exact_quotient(size, (uint64_t)UNITS[unit].ticks);
    return ticks < 0 ? -quotient : quotient;
}

static bool round_to_ticks(double product, int64_t *ticks) {
    const double rounded = floor(product) + (product - floor(product) >= 0.5 ? 1 : 0);
    const bool fits = rounded >= -0x1p63 && rounded < 0x1p63;
    *ticks = fits ? (int64_t)rounded : 0;
    return fits;
}

/* A large product would lose whole ticks, so the whole part is multiplied as an integer. */
static bool scale_to_ticks(double amount, double ticks_each, int64_t *ticks) {
    if (fabs(amount * ticks_each) < PLAINLY_ROUNDED_TICKS || !(fabs(amount) < 0x1p63) ||
        ticks_each >= 0x1p63)
        return round_to_ticks(amount * ticks_each, ticks);
    int64_t whole;
    int64_t rest;
    return checked_multiply((int64_t)amount, (int64_t)ticks_each, &whole) &&
           round_to_ticks((amount - trunc(amount)) * ticks_each, &rest) &&
           checked_add(whole, rest, ticks);
}

bool ticks_from_time(TimeUnit unit, double time, int64_t *ticks) {
    return scale_to_ticks(time, (double)UNITS[unit].ticks, ticks);
}

bool ticks_from_duration(TimeUnit unit, double amount, TimeUnit given, int64_t *ticks) {
    const double finer = UNITS[given].tick_femtoseconds / UNITS[unit].tick_femtoseconds;
    if (finer >= 1)
        return scale_to_ticks(amount, (double)UNITS[given].ticks * finer, ticks);
    const double coarser = UNITS[unit].tick_femtoseconds / UNITS[given].tick_femtoseconds;
    return round_to_ticks(amount * (double)UNITS[given].ticks / coarser, ticks);
}

void add_time(Buffer *out, TimeUnit unit, int64_t ticks, bool is_named) {
    if (ticks % UNITS[unit].ticks == 0)
        buffer_add_integer(out, ticks / UNITS[unit].ticks);
    else
        buffer_printf(out, "%.10g", time_from_ticks(unit, ticks));
    if (!is_named || unit == TIME_UNIT_NONE)
        return;
    buffer_printf(out, " %s", UNITS[unit].name);
    out->length -= ticks == UNITS[unit].ticks; /* 1 minute */
}
