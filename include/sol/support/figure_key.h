/* The names of figures, such as `mean_wait` and `p95`, as models and options spell them. */
#ifndef SOL_FIGURE_KEY_H
#define SOL_FIGURE_KEY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/support/value.h"

/* What has figures. The first four are those of EntityKind, and the numbers are the .sqb file's. */
typedef enum {
    SUBJECT_FACILITY,
    SUBJECT_STORE,
    SUBJECT_TABLE,
    SUBJECT_SET,
    SUBJECT_ACCUMULATED,
    SUBJECT_LABEL,
    SUBJECT_COUNT
} Subject;

typedef enum {
    MEASURE_COUNT, /* seizes, enters, entries of a table or set, arrivals at a label */
    MEASURE_MEAN,
    MEASURE_MIN,
    MEASURE_MAX,
    MEASURE_SUM,
    MEASURE_STDDEV,
    MEASURE_UTILIZATION,
    MEASURE_INTERRUPTS,
    MEASURE_CAPACITY,
    MEASURE_MEAN_QUEUE,
    MEASURE_MAX_QUEUE,
    MEASURE_MEAN_WAIT,
    MEASURE_TIMEOUTS,
    MEASURE_MEAN_STAY,
    MEASURE_PERCENTILE, /* of a table's entries, or of the waits at a facility or store */
    MEASURE_SHARE,      /* of those that are at most some limit */
    MEASURE_MAX_WAIT,
    MEASURE_WAITING,
    MEASURE_MEAN_CAPACITY,
    MEASURE_DOWNTIME
} Measure;

typedef struct {
    Measure measure;
    Type type;
    bool is_total; /* it grows with the time since the statistics were cleared */
    bool is_time;
    bool is_further;     /* it is reported only where it is named */
    bool needs_values;   /* totals do not give it: each wait or entry must be looked at */
    uint32_t millionths; /* of a percentile: the share of entries at or below it */
    double limit;        /* of a share */
} FigureKey;

/* Letter case and blanks do not count, and `_` stands for a decimal point: `p99_9`. */
bool figure_key_parse(Subject subject, const char *text, FigureKey *key);
/* The subject's keys one by one, with `p95` and the like for their families; NULL after the last.
 */
const char *figure_key_at(Subject subject, size_t index);

/* "facilities", "stores" and so on: how the paths of its figures begin. */
const char *subject_section(Subject subject);

/* Whether the pattern spells the whole path, or all that follows one of its dots. `*` matches
 * anything; letter case and blanks do not count. */
bool figure_pattern_matches(const char *pattern, const char *path);

#endif
