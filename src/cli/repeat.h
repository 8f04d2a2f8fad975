/* Shell commands for the user to run: those that repeat a run, or finish an experiment. */
#ifndef SOL_CLI_REPEAT_H
#define SOL_CLI_REPEAT_H

#include "request.h"
#include "sol/experiment/runner.h"

/* Appends a blank and then the text, quoted so that a shell passes it on as it is. */
void add_shell_word(const char *text, Buffer *out);
void add_compile_command(const char *source_path, const char *model_path, Buffer *out);

/* The command repeats this run alone. For a lost run it repeats every scenario of the replication,
 * so that the result can be merged. */
void add_repeat_command(const Request *request, const Plan *plan, uint64_t task, bool is_lost,
                        Buffer *out);
/* If runs are missing, saves the finished ones and prints the commands that give the whole. */
void print_finishing_commands(const Request *request, const Runner *runner, bool is_report_written);

#endif
