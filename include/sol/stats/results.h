/* The results of one run, as plain data. A real that is undefined is NaN. Names are spelled as in
 * JSON keys: `TU[1]`, `ROUTE[2,3]`, `USERS.START`. */
#ifndef SOL_RESULTS_H
#define SOL_RESULTS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/support/buffer.h"
#include "sol/support/figure_key.h"
#include "sol/support/memory.h"
#include "sol/support/time_unit.h"
#include "sol/support/value.h"

#define NO_TIME_LIMIT (-1)

typedef enum {
    ENDING_STOP,
    ENDING_UNTIL,
    ENDING_NOTHING_TO_DO,
    ENDING_ERROR,
    ENDING_LIMIT,
    ENDING_INTERRUPTED
} Ending;

typedef struct {
    const char *name;
    Type type; /* integer or real */
    Value value;
    const char *member; /* that a parameter of a category has, or a calendar's text; else NULL */
} NamedValue;

typedef struct {
    const char *name;
    int64_t count;
} NamedCount;

typedef struct {
    double mean_queue;
    int64_t max_queue;
    double mean_wait;
    int64_t timeouts;
} QueueResult;

typedef struct {
    const char *name;
    double utilization;
    int64_t seizes, interrupts;
    QueueResult queue;
} FacilityResult;

typedef struct {
    const char *name;
    int64_t capacity, max;
    double mean, utilization;
    int64_t enters;
    QueueResult queue;
} StoreResult;

typedef struct {
    double upper; /* NaN in the last bin, which takes all above */
    int64_t count;
} Bin;

typedef struct {
    const char *name;
    int64_t count;
    double sum, mean, stddev, min, max;
    Bin *bins;
    size_t bin_count; /* 0 in a table without rows */
    bool holds_times; /* in the model's unit */
} TableResult;

typedef struct {
    const char *name;
    double mean; /* length, weighted by time */
    int64_t max, entries;
    double mean_stay; /* of those that have left */
} SetResult;

/* A variable named by `accumulate`. */
typedef struct {
    const char *name;
    double mean, min, max;
} AccumulatedResult;

/* A figure that only some runs collect, such as `p95`, `mean_capacity` or `mean_queue@3`. */
typedef struct {
    Subject subject;
    size_t item; /* among the subject's results */
    const char *key;
    Type type;
    Value value;
} FurtherFigure;

typedef enum {
    TIMELINE_FACILITY_QUEUE,
    TIMELINE_FACILITY_USE,
    TIMELINE_STORE_QUEUE,
    TIMELINE_STORE_OCCUPANCY,
    TIMELINE_SET_LENGTH,
    TIMELINE_VARIABLE
} TimelineKind;

enum { TIMELINE_MOST_POINTS = 128, TIMELINE_MOST_SERIES = 48 };

/* Time-weighted means over equal spans from time 0, the warm-up included. The last span ends with
 * the run and may be shorter. */
typedef struct {
    const char *name;
    TimelineKind kind;
    int64_t span;
    double *means;
    size_t count;
} Timeline;

typedef struct {
    Timeline *items;
    size_t count, capacity;
    size_t omitted; /* series beyond TIMELINE_MOST_SERIES */
} Timelines;

/* A zeroed Results is empty. results.c must know of each member. */
typedef struct {
    Dialect dialect;
    TimeUnit time_unit; /* real figures are in this unit, and integer times in its ticks */
    Ending ending;
    int64_t time;
    int64_t statistics_start; /* the time of the warm-up or last `reset`, else 0 */
    int64_t moves;
    int64_t examinations; /* of waiting relations that made no move: a cost, and no figure */
    int64_t errors;       /* run-time errors, those that the run went on after too */
    ARRAY(NamedValue) parameters; /* each declared one, then each global given a starting value */
    ARRAY(NamedValue) variables;
    ARRAY(NamedCount) labels;
    ARRAY(NamedCount) processes;
    ARRAY(FacilityResult) facilities;
    ARRAY(StoreResult) stores;
    ARRAY(TableResult) tables;
    ARRAY(SetResult) sets;
    ARRAY(AccumulatedResult) accumulated;
    ARRAY(FurtherFigure) further; /* those of one item stand together */
    ARRAY(NamedValue) figures;    /* those that the model declares, all real */
    Timelines timelines;
    const struct Recording *recording; /* that of the run's options; it is not owned or encoded */
    Arena storage;                     /* names, bins and means */
} Results;

/* How much a model asked to print: one entity's statistics, or with `report` all of them. */
typedef enum { EXCERPT_ENTITY, EXCERPT_REPORT } Excerpt;

/* Whether the run got as far as its first transactions. */
static inline bool results_have_started(const Results *results) {
    return results->processes.count > 0;
}

/* Bytes that only this same program can decode, for a worker to send back. */
void results_encode(const Results *results, Buffer *out);
void results_decode(const char *bytes, Results *results);
/* The most memory that they take; the same whether or not they came from a worker. */
size_t results_bytes(const Results *results);
void results_free(Results *results);

#endif
