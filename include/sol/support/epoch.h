/* The moment that time 0 stands for, and the civil calendar. Every day has 24 hours. */
#ifndef SOL_EPOCH_H
#define SOL_EPOCH_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/support/buffer.h"

#define MICROSECONDS_A_DAY INT64_C(86400000000)

/* A zeroed Epoch is not given. */
typedef struct {
    bool is_given, has_date;
    int64_t microseconds; /* on a wall clock: from 1970-01-01 00:00, or without a date from 00:00 */
} Epoch;

/* Counts from 1970-01-01. Returns false unless the Gregorian calendar has the date. */
bool days_from_date(int year, int month, int day, int32_t *days);
/* The day, counted in the same way, that holds these microseconds. */
int32_t day_of(int64_t microseconds);
/* Appends `2024-03-01 08:15`, or without a date `08:15`, with seconds and their fraction if there
 * are any. `between` parts date and time. The year must be from 1 on. */
void add_moment(Buffer *out, int64_t microseconds, bool has_date, char between);

#endif
