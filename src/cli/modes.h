/* The three things solvm can do: one run, an experiment, and a merge. */
#ifndef SOL_CLI_MODES_H
#define SOL_CLI_MODES_H

#include "console.h"
#include "planning.h"

Status run_once(const Request *request, const Plan *plan);
Status run_experiment(const Request *request, const Plan *plan, Expectations expectations);
Status merge_shards(const Request *request, Expectations expectations);

/* Steps of run_experiment. The first makes the runs, and says what there is to say of them. */
void present_runs(const Request *request, Runner *runner, Console *console);
/* Each as an error or a warning of its own. */
void say_lines(Buffer *lines, bool are_errors);
/* With the verdicts on any expectations among the goals. STATUS_UNMET unless all are shown. */
Status report_and_judge(const Request *request, Experiment *experiment, const Precision *goals,
                        Console *console);

#endif
