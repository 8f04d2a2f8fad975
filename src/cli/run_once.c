/* A plain run. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "console.h"
#include "modes.h"
#include "sol/support/platform.h"

typedef struct {
    Console console;
    int64_t until;
} Watcher;

static bool watch(void *context, int64_t time, int64_t moves) {
    Watcher *watcher = context;
    if (progress_is_due(&watcher->console))
        progress_draw(&watcher->console,
                      watcher->until > 0 ? (double)time / (double)watcher->until : NAN,
                      "time %" PRId64 ", %" PRId64 " moves", time, moves);
    return !platform_was_interrupted();
}

static Status open_units(const Plan *plan, RunSetup *setup, OutputFile **files) {
    for (size_t i = 0; i < plan->units.count; i++) {
        Buffer problem = {0};
        if (!plan->units.items[i].is_written)
            continue;
        files[i] = output_file_open(plan->units.items[i].path, &problem);
        if (!files[i])
            return complain_of(&SOLVM, &problem);
        setup->units[i].rows = output_file_sink(files[i]);
    }
    return STATUS_DONE;
}

static Status close_units(const Plan *plan, OutputFile **files, bool keeps) {
    Status status = STATUS_DONE;
    for (size_t i = 0; i < plan->units.count; i++) {
        Buffer problem = {0};
        if (files[i] && !output_file_close(files[i], keeps, &problem))
            status = complain_of(&SOLVM, &problem);
    }
    return status;
}

Status run_once(const Request *request, const Plan *plan) {
    Watcher watcher = {.until = request->until};
    Console *console = &watcher.console;
    if (console_open(console, request, !request->drops_output) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    RunSetup setup = plan_run(plan, 0, 1);
    OutputFile **unit_files = memory_allocate(plan->units.count, sizeof(OutputFile *));
    RunOptions *options = &setup.options;
    options->output = channel_sink(&console->output);
    options->diagnostics = channel_sink(&console->diagnostics);
    options->flushes_each_line = console->is_output_watched;
    options->collects_variables = request->format != FORMAT_TEXT && !request->drops_report;
    options->collects_timelines = request->format == FORMAT_HTML && !request->drops_report;
    options->poll = watch;
    options->watcher = &watcher;

    Results results = {0};
    Status status = open_units(plan, &setup, unit_files);
    platform_catch_interrupts();
    if (status == STATUS_DONE)
        status = vm_run(&plan->program, options, &results);
    progress_clear(console);
    /* What a bad file has cut short must not replace what an earlier run left. */
    const bool keeps = results_have_started(&results) && status != STATUS_BAD_INPUT;
    status = worse_status(status, close_units(plan, unit_files, keeps));
    if (results_have_started(&results) && !request->drops_report)
        report_run(request->format, &plan->provenance, &results, channel_sink(&console->report));
    results_free(&results);
    free(unit_files);
    run_setup_free(&setup);
    return console_close(console, status, keeps);
}
