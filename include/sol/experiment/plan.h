/* All that defines a study: the model, its scenarios and files, and which runs to make. */
#ifndef SOL_PLAN_H
#define SOL_PLAN_H

#include "sol/stats/experiment.h"
#include "sol/support/moment.h"
#include "sol/vm/vm.h"

typedef ARRAY(Text) Texts;

/* One dimension of the grid of scenarios. Each level sets the same `width` parameters. */
typedef struct {
    Override *settings; /* level by level */
    size_t width, level_count;
    const char **names; /* of the levels, or NULL */
} Factor;

typedef struct {
    uint32_t number;
    const char *path;
    bool is_written;
    const Sheet *sheet; /* of one that is read */
} UnitBinding;

/* A unit, data or scenario file that is read. */
typedef struct {
    SheetKind kind;
    Sheet *sheet;
    Buffer text;
    ARRAY(uint32_t) variables; /* the parameters that its columns may be named after */
    bool is_encoding_guessed;
} InputFile;

typedef struct {
    Program program;
    Provenance provenance;
    ARRAY(Override) settings;
    ARRAY(Factor) factors; /* the first changes slowest */
    size_t scenario_count;
    Texts figures; /* patterns of all that the runs must collect */

    ARRAY(InputFile) files;
    int64_t zone; /* the microseconds by which `provenance.start` is ahead of UTC, if any */
    Texts scenario_options; /* the values of the options for reading that only --scenarios uses */
    ARRAY(UnitBinding) units;
    const char *log_path;  /* or NULL */
    Texts inputs, outputs; /* the paths of all files, which no run's own may replace */

    int64_t first_replication, last_replication;
    size_t jobs;
    uint64_t max_memory, max_stall; /* of each run */
    uint64_t max_results;           /* bytes kept of all runs */
    bool traces, shows_only_figures, keeps_output, colours_diagnostics;
    Arena storage;
} Plan;

void plan_free(Plan *plan);

/* Sets the start, and settles the scanned files on it. With neither a moment nor `starts_at_first`,
 * each file keeps its own time 0. Returns false if the files have no first moment. */
bool plan_set_clock(Plan *plan, const Moment *start, bool starts_at_first);
/* Appends a line for each way in which the times of the files are likely to mislead. */
void plan_add_clock_warnings(const Plan *plan, Buffer *warnings);

/* The `variable` of a setting counts on past the variables, into the calendars. This gives NULL for
 * a variable. */
const Calendar *calendar_of_target(const Program *program, uint32_t target);
/* Gives a calendar's setting these hours. If they are wrong, `problem` says where and why. */
bool plan_take_hours(Plan *plan, const char *text, size_t length, Override *setting,
                     Buffer *problem);

/* The setting of the whole of this array, or NULL. */
Override *plan_find_array(const Plan *plan, uint32_t variable);
/* Takes the place of any earlier value of the whole array. */
void plan_set_array(Plan *plan, Override array);
/* Whether the setting names a scalar, or an element that its array has. */
bool plan_has_target(const Plan *plan, const Override *setting, Buffer *problem);
static inline bool is_same_target(const Override *a, const Override *b) {
    return a->variable == b->variable && a->row == b->row && a->column == b->column;
}

/* Whether the scenarios give it its value. */
bool plan_sweeps(const Plan *plan, const Override *target);
/* So many steps on, as a user means it: 0.1 + 2 × 0.1 is not 0.3, but it is to fifteen digits. */
double step_from(double from, double step, double count);
/* Crosses the scenarios so far with the levels of this factor. */
Status plan_add_factor(Plan *plan, Factor factor, Buffer *problem);

typedef struct {
    size_t
        bad_pattern; /* the first of `figures` that names none or is ambiguous; else their count */
    bool drops_periods; /* there are periods, but no figure chosen in the first scenario has any */
} FigureCheck;

/* Starts a run and stops it at once, to learn the scenario's parameters and which figures it has.
 */
Results plan_sample(const Plan *plan, size_t scenario);
FigureCheck plan_check_figures(const Plan *plan, Buffer *problem);

/* Whether writing this file would destroy an input, or one of the first `output_count` outputs. If
 * so, `problem` says which. */
bool plan_would_overwrite(const Plan *plan, const char *path, size_t output_count, Buffer *problem);
/* Appends `N`, `RATE[2]` or `ROUTE[1,2]`. */
void plan_add_setting_name(const Plan *plan, const Override *setting, Buffer *out);
/* As reports show it, but with no name. It is not that of a whole array. */
NamedValue plan_setting_value(const Plan *plan, const Override *setting);

/* Appends `SERVERS=2, GAP=1.5`. */
void plan_add_scenario_label(const Plan *plan, size_t scenario, Buffer *out);

/* The options of one run, with no sinks. */
typedef struct {
    RunOptions options;
    Override *settings; /* the plan's, then those of the scenario */
    size_t setting_count;
    Override *overrides;         /* those of them that are of variables */
    const char **calendar_hours; /* the others, by calendar */
    const char *name;            /* of the scenario, or NULL */
    UnitFile *units;
} RunSetup;

RunSetup plan_run(const Plan *plan, size_t scenario, int64_t replication);
/* As vm_run, and lists the calendars that were set among the parameters of the results. */
Status run_setup_perform(const Plan *plan, const RunSetup *setup, Results *results);
void run_setup_free(RunSetup *setup);

#endif
