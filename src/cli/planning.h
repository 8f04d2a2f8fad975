/* Makes a request definite for its model: which values, which files. All of these explain their
 * failures. */
#ifndef SOL_CLI_PLANNING_H
#define SOL_CLI_PLANNING_H

#include "request.h"
#include "sol/experiment/plan.h"

/* Loads the model and the files it reads. Free the plan either way. */
Status plan_make(Plan *plan, const Request *request);

/* Whether writing this file would destroy one that is read. */
bool refuses_output(const Request *request, const Plan *plan, const char *path);
/* Reads and decodes a text file. */
Status read_text_file(const char *path, Buffer *text);

/* settings.c and unit_files.c */
Status resolve_settings(Plan *plan, const Request *request);
Status resolve_units(Plan *plan, const Request *request);

#endif
