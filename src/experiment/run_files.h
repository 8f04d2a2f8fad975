/* The files that each run of an experiment writes: its units and its log. They are put in place
 * when the run is accepted, so there are none of a run that the report does not hold. */
#ifndef SOL_EXPERIMENT_RUN_FILES_H
#define SOL_EXPERIMENT_RUN_FILES_H

#include "sol/experiment/task.h"
#include "sol/support/file.h"

typedef struct {
    uint64_t task;
    OutputFile *file;
} OpenLog;

/* Starts zeroed but for its plan. */
typedef struct {
    const Plan *plan;
    ARRAY(OpenLog) logs;
    FileBatch batch;
    bool has_failed;
    Buffer problem;
} RunFiles;

/* Whether the runs share this destination, as they do a pipe, and so must write in turn. */
bool is_shared_by_runs(const char *path);

/* These return false once any file has failed. */
bool run_files_add_to_log(RunFiles *files, uint64_t task, const char *bytes, size_t length);
bool run_files_accept(RunFiles *files, const Outcome *outcome);
/* Drops the logs of the runs that were not accepted, and explains any failure. */
bool run_files_close(RunFiles *files, Buffer *problem);

#endif
