#include "run_files.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "sol/support/platform.h"

bool is_shared_by_runs(const char *path) {
    return strcmp(path, "-") == 0 || platform_is_special_file(path);
}

/* `out.csv` becomes `out.r7.csv`, or with scenarios `out.s2.r7.csv`. */
static bool name_file(RunFiles *files, const char *given, uint64_t task, Buffer *path) {
    const Plan *plan = files->plan;
    if (is_shared_by_runs(given)) {
        buffer_add_text(path, given);
        return true;
    }
    buffer_add(path, given, (size_t)(file_extension(given) - given));
    if (plan->factors.count > 0)
        buffer_printf(path, ".s%zu", scenario_of(plan, task) + 1);
    buffer_printf(path, ".r%" PRId64 "%s", replication_of(plan, task), file_extension(given));
    return !plan_would_overwrite(plan, buffer_text(path), plan->outputs.count, &files->problem);
}

static OpenLog *find_log(const RunFiles *files, uint64_t task) {
    for (size_t i = 0; i < files->logs.count; i++)
        if (files->logs.items[i].task == task)
            return &files->logs.items[i];
    return NULL;
}

/* Closes a log that is not to be kept. A write that failed is explained then. */
static void drop_log(RunFiles *files, OpenLog *log) {
    Buffer problem = {0};
    if (!output_file_close(log->file, false, files->has_failed ? &problem : &files->problem))
        files->has_failed = true;
    *log = files->logs.items[--files->logs.count];
    buffer_free(&problem);
}

static OpenLog *open_log(RunFiles *files, uint64_t task) {
    Buffer path = {0};
    OutputFile *file = name_file(files, files->plan->log_path, task, &path)
                           ? output_file_open(buffer_text(&path), &files->problem)
                           : NULL;
    if (file)
        ARRAY_PUSH(files->logs, ((OpenLog){task, file}));
    files->has_failed = !file;
    buffer_free(&path);
    return find_log(files, task);
}

bool run_files_add_to_log(RunFiles *files, uint64_t task, const char *bytes, size_t length) {
    OpenLog *log = find_log(files, task);
    if (!log && !files->has_failed)
        log = open_log(files, task);
    if (log && !sink_write(output_file_sink(log->file), bytes, length))
        drop_log(files, log);
    return !files->has_failed;
}

bool run_files_accept(RunFiles *files, const Outcome *outcome) {
    const Plan *plan = files->plan;
    const bool keeps = !outcome->is_lost && outcome->status != STATUS_BAD_INPUT &&
                       results_have_started(&outcome->results);
    OpenLog *log = find_log(files, outcome->task);
    if (log && keeps && !files->has_failed) {
        files->has_failed = !file_batch_add(&files->batch, log->file);
        *log = files->logs.items[--files->logs.count];
    } else if (log) {
        drop_log(files, log);
    }
    Buffer path = {0};
    for (size_t i = 0; i < plan->units.count && keeps && !files->has_failed; i++) {
        path.length = 0;
        if (plan->units.items[i].is_written)
            files->has_failed =
                !name_file(files, plan->units.items[i].path, outcome->task, &path) ||
                !file_batch_write(&files->batch, buffer_text(&path), &outcome->rows[i]);
    }
    buffer_free(&path);
    return !files->has_failed;
}

bool run_files_close(RunFiles *files, Buffer *problem) {
    while (files->logs.count > 0)
        drop_log(files, &files->logs.items[0]);
    const bool is_written = file_batch_close(&files->batch, problem);
    if (is_written)
        buffer_add(problem, files->problem.bytes, files->problem.length);
    free(files->logs.items);
    buffer_free(&files->problem);
    return is_written && !files->has_failed;
}
