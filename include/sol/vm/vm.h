/* Running a verified program once. */
#ifndef SOL_VM_H
#define SOL_VM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/bytecode/program.h"
#include "sol/stats/recording.h"
#include "sol/stats/results.h"
#include "sol/support/buffer.h"
#include "sol/support/status.h"
#include "sol/vm/unit_file.h"

/* The value of a named parameter, or the starting value of a scalar global, in its own type. For an
 * array parameter it is either one element or the whole, and the whole is applied first. */
typedef struct {
    uint32_t variable;
    Value value;
    uint32_t row, column;   /* of an element, from 1; 0 for a dimension that is not there */
    const Value *values;    /* the whole, by rows; else NULL */
    uint32_t rows, columns; /* of the whole; `columns` is 0 if it has one dimension */
    const char *hours;      /* only in a plan's settings of calendars, which no run is given */
} Override;

typedef enum {
    MESSAGE_ERROR,
    MESSAGE_ERROR_NOTE,    /* adds to the run's earlier error at the same place */
    MESSAGE_WARNING,       /* or a note that stands alone */
    MESSAGE_CHANCE_WARNING /* a sound model earns it now and then */
} MessageKind;

/* An error or warning of one run, in a form that lets an experiment say each cause once. */
typedef struct {
    uint64_t cause; /* a hash that is the same for the same mistake in every run */
    MessageKind kind;
    Place place;
    const char *text; /* whole lines */
} RunMessage;

typedef struct {
    uint64_t seed;
    uint64_t replication;
    int64_t until; /* in ticks like the next three, or NO_TIME_LIMIT */
    int64_t warmup;
    int64_t period; /* or 0; the cycle, or else `until`, holds MAX_PERIODS of them at most */
    int64_t cycle;  /* a whole number of periods, which are folded on it; or 0 */
    Epoch start;    /* what time 0 stands for */
    bool continues_after_errors;
    bool wakes_all;
    bool traces;
    bool uses_general_code_only; /* slower, with the same results; the tests compare the two ways */
    uint64_t max_memory;
    uint64_t max_stall;

    const Override *overrides;
    size_t override_count;
    const char *const
        *calendar_hours;   /* by calendar, where not as declared; it or they may be NULL */
    const UnitFile *units; /* one that the program uses but is not here is a run-time error */
    size_t unit_count;

    Sink output;          /* the model's own output and monitor lines */
    Sink diagnostics;     /* errors, warnings, the deadlock report and traces */
    Sink log;             /* the CSV of events, header and all */
    Recording *recording; /* for the run to fill in, or NULL */
    /* If given, it takes the errors and warnings; `diagnostics` has them only within a trace. */
    void (*collect_message)(void *collector, const RunMessage *message);
    void *collector;
    bool colours_diagnostics;
    bool flushes_each_line; /* for output that someone is watching */
    /* Lays out statistics in mid-run; without it they are not printed. */
    void (*format_excerpt)(const Results *results, Excerpt excerpt, Buffer *out);

    /* Patterns of paths. One that ends in the key of a further figure has that collected. */
    const char *const *figures;
    size_t figure_count;
    bool shows_only_figures; /* the report leaves out what those patterns do not match */
    bool collects_variables;
    bool collects_timelines;

    /* Called every few milliseconds, if given. Returning false interrupts the run. */
    bool (*poll)(void *watcher, int64_t time, int64_t moves);
    void *watcher;
} RunOptions;

/* Seed 1, replication 1, the dialect's way with errors, the default limits, and no output. */
RunOptions vm_default_options(const Program *program);

/* Fills a zeroed `results`, with the statistics so far if the run ended badly, and returns the exit
 * status it has earned. Every cause has been sent to `diagnostics`, except a sink that failed: that
 * ends the run with STATUS_BAD_INPUT and is for the sink's owner to explain. If the parameters or
 * limits allow no start, `results` holds no processes. */
Status vm_run(const Program *program, const RunOptions *options, Results *results);

#endif
