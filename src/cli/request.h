/* What solvm's command line asks for, before the model is known. */
#ifndef SOL_CLI_REQUEST_H
#define SOL_CLI_REQUEST_H

#include "arguments.h"
#include "sol/experiment/plan.h"
#include "sol/report/report.h"

extern const Command SOLVM;

/* The indices of SOLVM.options. */
enum {
    HEADING_RUN,
    OPTION_SEED,
    OPTION_UNTIL,
    OPTION_WARMUP,
    OPTION_START,
    OPTION_ON_ERROR,
    OPTION_WAKE,
    OPTION_MAX_MEMORY,
    OPTION_MAX_STALL,
    HEADING_DATA,
    OPTION_SET,
    OPTION_DATA,
    OPTION_UNIT,
    HEADING_READING,
    OPTION_SHOW_DATA,
    OPTION_COLUMN,
    OPTION_READ_AS,
    OPTION_SKIP_ROWS,
    OPTION_SEPARATOR,
    HEADING_EXPERIMENTS,
    OPTION_REPLICATIONS,
    OPTION_PRECISION,
    OPTION_SWEEP,
    OPTION_SCENARIOS,
    OPTION_JOBS,
    OPTION_SHORT_JOBS,
    OPTION_MERGE,
    HEADING_DECISIONS,
    OPTION_EXPECT,
    OPTION_MINIMIZE,
    OPTION_MINIMISE,
    OPTION_MAXIMIZE,
    OPTION_MAXIMISE,
    OPTION_REQUIRE,
    OPTION_VARY,
    OPTION_TOLERANCE,
    OPTION_BUDGET,
    OPTION_FINALISTS,
    HEADING_REPORT,
    OPTION_FIGURES,
    OPTION_PERIOD,
    OPTION_CYCLE,
    OPTION_FORMAT,
    OPTION_ANIMATE,
    OPTION_REPORT,
    OPTION_NO_REPORT,
    HEADING_OUTPUT,
    OPTION_OUTPUT,
    OPTION_QUIET,
    OPTION_LOG,
    OPTION_TRACE
};

typedef struct {
    int option;
    const char *value; /* or NULL */
} GivenOption;

/* --skip-rows or --separator. */
typedef struct {
    int option;
    const char *value;
    size_t file_length; /* of the FILE that it starts with; 0 if it is for every file */
    size_t rows;
    char separator;
} LayoutOption;

/* A path or a time that is not given is NULL. */
typedef struct {
    const char *command; /* as it was called */
    ARRAY(GivenOption) given;
    Texts paths;
    bool merges;

    uint64_t seed;
    const char *until, *warmup, *period, *cycle, *start; /* what they mean depends on the model */
    enum { ON_ERROR_STOP, ON_ERROR_CONTINUE, ON_ERROR_BY_DIALECT } on_error;
    bool wakes_all, traces;
    uint64_t max_memory, max_stall;
    Texts units, settings, sweeps, precisions; /* each as NAME=VALUE */
    Texts data, figures;
    const char *scenarios_path;
    ARRAY(GivenOption) choices; /* --column and --read-as */
    ARRAY(LayoutOption) layouts;
    bool shows_data;

    int64_t first_replication, last_replication; /* 0 if not given */
    size_t jobs;

    Texts expectations, requirements, ranges;
    const char *objective, *tolerance, *finalists_path;
    int64_t budget; /* 0 if not given */
    bool maximizes, chooses_warmup;

    Format format;
    const char *stretch; /* of --animate */
    const char *report_path, *output_path, *log_path;
    bool drops_report, drops_output;
} Request;

/* Returns false if there is nothing more to do but to exit with `status`. */
bool request_parse(Request *request, const char *command, char *const *arguments, Status *status);
void request_free(Request *request);
/* Whether the runs go on until something is known, with --replications as their limit. */
bool has_goals(const Request *request);
bool is_experiment(const Request *request);
/* The bytes that an experiment's results may take. --max-memory only ever raises that. */
uint64_t results_limit(const Request *request);
bool is_standard_input(const char *path);
/* NULL counts too, since that is where the report and the output go by default. */
bool is_standard_output(const char *path);

#endif
