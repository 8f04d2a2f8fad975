/* The runs of one model: scenarios, each with its replications. */
#ifndef SOL_EXPERIMENT_H
#define SOL_EXPERIMENT_H

#include "sol/stats/selection.h"
#include "sol/stats/shapes.h"
#include "sol/support/epoch.h"
#include "sol/support/status.h"

/* What all the runs share. Only results that agree in all of it can be merged. */
typedef struct {
    const char *model;
    Dialect dialect;
    uint64_t checksum;
    uint64_t seed;
    TimeUnit time_unit;
    int64_t until; /* in ticks, as are the next three; or NO_TIME_LIMIT */
    int64_t warmup;
    int64_t period; /* or 0 */
    int64_t cycle;  /* a whole number of periods, or 0 */
    Epoch start;    /* what time 0 stands for */
    bool continues_after_errors;
    bool wakes_all;
    const Text *figures; /* the patterns that choose what is kept; with none, all is */
    size_t figure_count;
    const Text *goals; /* of --precision and claims, shown with declared figures; not stored */
    size_t goal_count;
    const struct Findings *findings; /* for the report to show, or NULL; not stored */
    uint64_t data; /* a hash of the units that are read, and how; 0 for none, or if not known */
    uint64_t array_data; /* a hash of the arrays that were given whole; 0 if there are none */
} Provenance;

/* True if no figures are chosen, or the first pattern is `*`. */
bool provenance_keeps_all(const Provenance *provenance);

typedef struct {
    int64_t replication;
    bool is_lost; /* its worker died, and nothing else is known */
    Ending ending;
    int64_t errors, statistics_start, time, moves;
    Value *figures; /* as its scenario's shape lists them; NULL if the run could not start */
} RunRecord;

typedef struct {
    const char *name; /* or NULL */
    struct {
        NamedValue *items;
        size_t count;
    } parameters;          /* until a run has started, only those that were given */
    const Shape *shape;    /* NULL until then */
    ARRAY(RunRecord) runs; /* by rising replication */
    Timelines timelines;   /* of replication 1, if all figures are kept */
    bool has_lost_order;   /* it was read from JSON whose keys another program had sorted */
} Scenario;

/* A zeroed Experiment is empty. */
typedef struct {
    Provenance provenance;
    ARRAY(Text) swept;       /* the names of the parameters that tell the scenarios apart */
    ARRAY(Text) time_tables; /* the tables, by their declared names, whose entries are times */
    ARRAY(Scenario) scenarios;
    FigureTable table;
    bool has_names;    /* some scenario has one */
    bool is_one_run;   /* it stands for a plain run, whose figures all count, even if it failed */
    bool omits_shapes; /* it was read from JSON that states none, and so cannot vouch for them */

    ARRAY(struct Projection) projections;
    HashIndex projection_index;
    size_t run_bytes, most_runs;
    Arena storage;
} Experiment;

/* All of these copy what they are given. */
const char *experiment_keep_text(Experiment *experiment, const char *text);
void experiment_set_provenance(Experiment *experiment, const Provenance *provenance);
/* The pointer is valid only until the next scenario is added. */
Scenario *experiment_add_scenario(Experiment *experiment, const char *name,
                                  const NamedValue *parameters, size_t count);
void experiment_set_parameters(Experiment *experiment, Scenario *scenario,
                               const NamedValue *parameters, size_t count);
void experiment_set_timelines(Experiment *experiment, Scenario *scenario,
                              const Timelines *timelines);
/* These two take the name of a table, with or without a subscript. */
void experiment_add_time_table(Experiment *experiment, const char *table);
bool experiment_has_time_table(const Experiment *experiment, const char *table);
/* Keeps the chosen figures. If they are not those of the scenario's other runs, it records a run
 * that could not start, and returns false. */
bool experiment_copy_run(Experiment *experiment, Scenario *scenario, int64_t replication,
                         const Results *results);
/* The same, and frees the results. */
bool experiment_add_run(Experiment *experiment, Scenario *scenario, int64_t replication,
                        Results *results);
void experiment_add_lost_run(Experiment *experiment, Scenario *scenario, int64_t replication);

/* The experiment comes to own the run's figures, which are from memory_allocate. */
void experiment_adopt_run(Experiment *experiment, Scenario *scenario, RunRecord run);
/* Frees the figures of one of the scenario's runs. */
void experiment_release_run(Experiment *experiment, const Scenario *scenario, RunRecord *run);
/* Gives each run this shape, and its values from these positions. */
void experiment_reshape(Experiment *experiment, Scenario *scenario, const Shape *shape,
                        const size_t *sources);
/* Changes a figure's type in all runs. Returns false if some value is no such integer. */
bool experiment_retype(Experiment *experiment, uint32_t figure, Type type);
/* Drops what the provenance does not choose. */
void experiment_narrow(Experiment *experiment);

/* The memory that it takes. */
size_t experiment_bytes(const Experiment *experiment);
/* What one more run can add to that, beyond its own figures. */
size_t experiment_growth_bytes(const Experiment *experiment);
void experiment_free(Experiment *experiment);

/* scenario.c */

/* Whether it may be averaged: it ended by itself or at --until, without an error. */
bool run_is_sound(const RunRecord *run);
Status run_status(const RunRecord *run);
size_t scenario_sound_runs(const Scenario *scenario);

/* NULL if there is none. The search starts at `guess`. */
NamedValue *scenario_parameter(const Scenario *scenario, const char *name, size_t guess);
/* The value of the k-th swept parameter, or NULL. */
const NamedValue *swept_value(const Experiment *experiment, const Scenario *scenario, size_t k);
/* Compares them as numbers, whatever their types, and by any members. NULL equals only NULL. */
bool values_are_equal(const NamedValue *a, const NamedValue *b);
/* Whether its scenarios have names or swept values. */
bool experiment_has_labels(const Experiment *experiment);
/* Appends `SERVERS=2, GAP=1.5` for the swept parameters from the k-th on. With k = 0, a name stands
 * for those that it settles: `night shift, GAP=1.5`. */
void scenario_add_label(const Experiment *experiment, const Scenario *scenario, size_t k,
                        Buffer *out);
/* Appends its member, or else its number. */
void add_named_value(const NamedValue *named, Buffer *out);
/* Appends the replications from `first` to `last` that the scenario lacks, as `3, 7..9`. */
void scenario_add_gaps(const Scenario *scenario, int64_t first, int64_t last, Buffer *out);

#endif
