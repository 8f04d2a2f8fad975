/* All that defines a study: the model, its scenarios and files, and which runs to make. */
#ifndef SOL_PLAN_H
#define SOL_PLAN_H

#include "sol/stats/experiment.h"
#include "sol/vm/vm.h"

typedef struct {
    uint32_t variable;
    ARRAY(Value) values;
} Sweep;

typedef struct {
    uint32_t number;
    const char *path;
    bool is_written;
    Buffer text; /* of one that is read */
} UnitFile;

typedef struct {
    Program program;
    Provenance provenance;
    ARRAY(Override) settings;
    ARRAY(Sweep) sweeps;
    size_t scenario_count;
    ARRAY(UnitFile) units;

    int64_t first_replication, last_replication;
    size_t jobs;
    uint64_t max_memory, max_stall;
    bool traces, keeps_output, colours_diagnostics;
} Plan;

void plan_free(Plan *plan);

/* The options of one run, with no sinks. The first sweep changes slowest. */
typedef struct {
    RunOptions options;
    Override *overrides;
    Unit *units;
} RunSetup;

RunSetup plan_run(const Plan *plan, size_t scenario, int64_t replication);
void run_setup_free(RunSetup *setup);

#endif
