/* The runs of one model: scenarios, each with its replications. */
#ifndef SOL_EXPERIMENT_H
#define SOL_EXPERIMENT_H

#include "sol/stats/results.h"
#include "sol/support/buffer.h"
#include "sol/support/status.h"

/* What all the runs share. Only results that agree in all of it can be merged. */
typedef struct {
    const char *model;
    Dialect dialect;
    uint64_t checksum;
    uint64_t seed;
    int64_t until; /* or NO_TIME_LIMIT */
    int64_t warmup;
    bool continues_after_errors;
    bool wakes_all;
    uint64_t data; /* a hash of the units that are read; 0 if there are none, or it is not known */
} Provenance;

typedef struct {
    int64_t replication;
    bool is_lost; /* its worker died, and nothing else is known */
    Ending ending;
    int64_t errors, statistics_start;
    Value *figures; /* packed; NULL if the run could not start */
} RunRecord;

typedef struct {
    ARRAY(NamedValue) parameters;
    /* The results of its first run that started, which give the others their names. */
    Results shape;
    size_t figure_count;   /* 0 until there is such a run */
    ARRAY(RunRecord) runs; /* by rising replication */
    Timelines timelines;   /* of replication 1 */
} Scenario;

typedef const char *Text;

/* A zeroed Experiment is empty. */
typedef struct {
    Provenance provenance;
    ARRAY(Text) swept; /* the names of the parameters, in the order given */
    ARRAY(Scenario) scenarios;
    Arena storage;
} Experiment;

const char *experiment_keep_text(Experiment *experiment, const char *text);
void experiment_set_parameters(Experiment *experiment, Scenario *scenario,
                               const NamedValue *parameters, size_t count);
void experiment_set_timelines(Experiment *experiment, Scenario *scenario,
                              const Timelines *timelines);
/* Takes what it needs of `results`, and frees them. Returns false if their shape is not that of the
 * scenario's other runs. */
bool experiment_add_run(Experiment *experiment, Scenario *scenario, int64_t replication,
                        Results *results);
void experiment_free(Experiment *experiment);

/* The run as a Results that is valid until the next call; it must not be freed. */
const Results *scenario_view(Scenario *scenario, const RunRecord *run, Results *view);
/* Whether it may be averaged: it ended by itself or at --until, without an error. */
bool run_is_sound(const RunRecord *run);
Status run_status(const RunRecord *run);
size_t scenario_sound_runs(const Scenario *scenario);
/* The value of the k-th swept parameter, or NULL. */
const NamedValue *swept_value(const Experiment *experiment, const Scenario *scenario, size_t k);
/* Appends `SERVERS=2, GAP=1.5` for the swept parameters from the k-th on. */
void scenario_add_label(const Experiment *experiment, const Scenario *scenario, size_t k,
                        Buffer *out);
void add_named_value(const NamedValue *named, Buffer *out);

/* Moves the shard's runs into `whole`, or says in `problem` why they do not belong there. An empty
 * `whole` takes any shard. Free the shard either way. */
bool experiment_merge(Experiment *whole, Experiment *shard, Buffer *problem);
/* Appends the replications from `first` to `last` that the scenario lacks, as `3, 7..9`. */
void scenario_add_gaps(const Scenario *scenario, int64_t first, int64_t last, Buffer *out);

#endif
