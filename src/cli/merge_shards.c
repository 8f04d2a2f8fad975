/* --merge. */
#include "console.h"
#include "modes.h"

static Status merge_file(Experiment *whole, const char *path, const char *first_path) {
    Buffer text = {0};
    Buffer problem = {0};
    Experiment shard = {0};
    Status status = read_text_file(path, &text);
    if (status == STATUS_DONE && !json_read_experiment(text.bytes, &shard, &problem))
        status = complain(&SOLVM, "%s: %s", path, buffer_text(&problem));
    if (status == STATUS_DONE && !experiment_merge(whole, &shard, &problem))
        status = complain(&SOLVM, "%s cannot be merged with the files from %s on: it %s", path,
                          first_path, buffer_text(&problem));
    experiment_free(&shard);
    buffer_free(&text);
    buffer_free(&problem);
    return status;
}

/* Names the gaps and the failed runs, and gives the status of the unsharded run. Only
 * --replications can show that the last shards are missing. */
static Status review(const Experiment *whole, const Request *request) {
    const Scenario *scenarios = whole->scenarios.items;
    Status status = STATUS_DONE;
    int64_t last = 0;
    size_t failures = 0;
    for (size_t i = 0; i < whole->scenarios.count; i++)
        for (size_t k = 0; k < scenarios[i].runs.count; k++) {
            const RunRecord *run = &scenarios[i].runs.items[k];
            last = run->replication > last ? run->replication : last;
            failures += !run_is_sound(run);
            status = worse_status(status, run_status(run));
        }
    Buffer gaps = {0};
    for (size_t i = 0; i < whole->scenarios.count; i++) {
        gaps.length = 0;
        if (request->last_replication > 0)
            scenario_add_gaps(&scenarios[i], request->first_replication, request->last_replication,
                              &gaps);
        else
            scenario_add_gaps(&scenarios[i], 1, last, &gaps);
        if (gaps.length == 0)
            continue;
        buffer_add_text(&gaps, whole->swept.count > 0 ? " of " : "");
        scenario_add_label(whole, &scenarios[i], 0, &gaps);
        warn(&SOLVM, "the shards leave a gap; these replications are missing: %s",
             buffer_text(&gaps));
    }
    buffer_free(&gaps);
    if (failures > 0)
        complain(&SOLVM,
                 "%zu of the runs failed and are left out of the means; the report lists them",
                 failures);
    return status;
}

Status merge_shards(const Request *request) {
    for (size_t i = 0; request->report_path && i < request->paths.count; i++)
        if (file_would_clash(request->report_path, request->paths.items[i]))
            return complain(&SOLVM, "writing %s would overwrite the input %s", request->report_path,
                            request->paths.items[i]);
    Console console;
    if (console_open(&console, request, false) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    Experiment whole = {0};
    Status status = STATUS_DONE;
    for (size_t i = 0; i < request->paths.count && status == STATUS_DONE; i++)
        status = merge_file(&whole, request->paths.items[i], request->paths.items[0]);
    const bool is_merged = status == STATUS_DONE;
    if (is_merged) {
        status = review(&whole, request);
        report_experiment(request->format, &whole, channel_sink(&console.report));
    }
    experiment_free(&whole);
    return console_close(&console, status, is_merged);
}
