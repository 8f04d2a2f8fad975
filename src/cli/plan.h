/* A request made definite for its model: which values, which files. */
#ifndef SOL_CLI_PLAN_H
#define SOL_CLI_PLAN_H

#include "request.h"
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
    const Request *request;
    Program program;
    Provenance provenance;
    ARRAY(Override) settings;
    ARRAY(Sweep) sweeps;
    size_t scenario_count;
    ARRAY(UnitFile) units;
    bool colours_diagnostics;
} Plan;

/* Loads the model and the units it reads. Explains any failure. Free the plan either way. */
Status plan_make(Plan *plan, const Request *request);
void plan_free(Plan *plan);

/* The options of one run, with no sinks. The first sweep changes slowest. */
typedef struct {
    RunOptions options;
    Override *overrides;
    Unit *units;
} RunSetup;

RunSetup plan_run(const Plan *plan, size_t scenario, int64_t replication);
void run_setup_free(RunSetup *setup);

/* Whether writing this file would destroy the model or a unit that is read; it says so. */
bool plan_refuses_output(const Plan *plan, const char *path);
/* Reads and decodes a text file, and explains any failure. */
Status read_text_file(const char *path, Buffer *text);

/* settings.c and unit_files.c */
Status resolve_settings(Plan *plan);
Status resolve_units(Plan *plan);

#endif
