/* The figures that a run gathers only when they are asked for: the further ones, and those of each
 * period. */
#ifndef SOL_MEASURE_FURTHER_H
#define SOL_MEASURE_FURTHER_H

#include "figures.h"

typedef struct {
    const char *text;
    FigureKey key;
    bool is_in_model;
} NamedKey;

/* With a cycle: all the stretches of time that have one place in it, pooled. */
typedef struct {
    Totals totals;
    double waiting, ends; /* the sum of the queue's lengths at their ends, and their number */
    Distribution *values; /* or NULL */
} Fold;

/* Something that has such figures. */
struct Measured {
    Item item;
    size_t position; /* among the results of its subject */
    const NamedKey *keys;
    uint32_t key_count;
    Totals counted;    /* the part of its totals that earlier periods hold */
    double *by_period; /* a row for each period: its usual figures, and then `keys` */
    Fold *folds;       /* with a cycle, in place of those rows */
    Measured *next;
};

/* further.c */
void start_further_figures(Machine *vm);
/* What a model prints of itself must not depend on the options, so in mid-run only its own are
 * given. */
void collect_further_figures(const Machine *vm, bool is_final, Results *results);

/* periods.c */
void start_periods(Machine *vm);
/* When the present period ends; NO_HORIZON for the last, which takes in the moves at --until.
 * With a cycle there is no last. */
uint64_t next_period_time(const Machine *vm);
void end_period(Machine *vm, int64_t time);
/* Before the statistics are cleared, which leaves the periods as they are, unless they are
 * folded. */
void rebase_periods(Machine *vm, int64_t time);
void collect_periods(const Machine *vm, const Measured *measured, Results *results);

#endif
