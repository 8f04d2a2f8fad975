/* Makes a request definite for its model: which values, which files. All of these explain their
 * failures. */
#ifndef SOL_CLI_PLANNING_H
#define SOL_CLI_PLANNING_H

#include "request.h"
#include "sol/experiment/plan.h"

/* Loads the model and the files it reads. Free the plan either way. */
Status plan_make(Plan *plan, const Request *request);

/* Reads and decodes a text file, which no output may then replace. `is_guessed` may be NULL, or
 * learns whether its encoding was. */
Status read_input(Plan *plan, const char *path, Buffer *text, bool *is_guessed);
/* Prints what a file's reader warns of. */
extern const Listener WARNINGS;
/* Splits a value of --figures at the commas that stand outside brackets. */
void add_patterns(const char *list, Texts *patterns, Arena *storage);

/* Steps of plan_make. */
void warn_of_changed_source(const Program *program, const char *model_path);
/* Fills `files` with those of --data, then of the units that are read, then of --scenarios. */
Status open_input_files(Plan *plan, const Request *request);
Status show_input_files(const Plan *plan);
Status resolve_data(Plan *plan, const Request *request);
Status resolve_settings(Plan *plan, const Request *request);
Status resolve_scenarios(Plan *plan, const Request *request);
Status resolve_sweeps(Plan *plan, const Request *request);

/* Whether an option may set it: a parameter, or a scalar global. */
bool is_settable(const Variable *variable);
unsigned dimensions_of(const Variable *variable);
/* Such a variable, or ABSENT. */
uint32_t find_settable(const Program *program, const char *name);
Status refuse_name(const Program *program, const char *option, const char *name);
/* What stands before the `=`. */
Status take_target(const Program *program, const char *option, const char *pair, Override *target);

typedef ARRAY(Value) Values;

/* Appends them to `values`. */
Status list_values(const Program *program, const Variable *variable, const char *text,
                   char separator, Values *values);
/* `origin` is the option or file that gave it. */
Status add_factor(Plan *plan, const char *origin, Factor factor);

#endif
