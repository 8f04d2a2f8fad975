/* A plain run. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "console.h"
#include "modes.h"
#include "quantities.h"
#include "sol/support/platform.h"

typedef struct {
    Console console;
    const Provenance *provenance;
} Watcher;

static bool watch(void *context, int64_t time, int64_t moves) {
    Watcher *watcher = context;
    if (progress_is_due(&watcher->console)) {
        const int64_t until = watcher->provenance->until;
        const TimeUnit unit = watcher->provenance->time_unit;
        Buffer clock = {0};
        const int64_t hundredth = (ticks_per_unit(unit) + 99) / 100;
        add_time(&clock, unit, time - time % hundredth, true);
        progress_draw(&watcher->console, until > 0 ? (double)time / (double)until : NAN,
                      "time %s, %" PRId64 " moves", buffer_text(&clock), moves);
        buffer_free(&clock);
    }
    return !platform_was_interrupted();
}

typedef ARRAY(OutputFile *) OutputFiles;

static bool open_file(const char *path, OutputFiles *files, Sink *sink) {
    Buffer problem = {0};
    OutputFile *file = output_file_open(path, &problem);
    if (!file) {
        complain_of(&SOLVM, &problem);
        return false;
    }
    ARRAY_PUSH(*files, file);
    *sink = output_file_sink(file);
    return true;
}

static Status open_files(const Plan *plan, RunSetup *setup, OutputFiles *files) {
    bool are_open = !plan->log_path || open_file(plan->log_path, files, &setup->options.log);
    for (size_t i = 0; i < plan->units.count && are_open; i++)
        if (plan->units.items[i].is_written)
            are_open = open_file(plan->units.items[i].path, files, &setup->units[i].rows);
    return are_open ? STATUS_DONE : STATUS_BAD_INPUT;
}

static Status close_files(OutputFiles *files, bool keeps) {
    Status status = STATUS_DONE;
    for (size_t i = 0; i < files->count; i++) {
        Buffer problem = {0};
        if (!output_file_close(files->items[i], keeps, &problem))
            status = complain_of(&SOLVM, &problem);
    }
    free(files->items);
    return status;
}

static bool take_end(const Plan *plan, const char *text, size_t length, int64_t *ticks) {
    Buffer end = {0};
    buffer_add(&end, text, length);
    const bool is_time = take_time_or_date("--animate", buffer_text(&end), plan->program.time_unit,
                                           plan->provenance.start, plan->zone, ticks);
    buffer_free(&end);
    return is_time;
}

/* Sets the recording's `from` and `to`, or complains. */
static bool take_stretch(const Request *request, const Plan *plan, Recording *recording) {
    const char *text = request->stretch;
    const char *dots = strstr(text, "..");
    const char *last = dots ? dots + 2 : text;
    if (dots == text || *last == '\0' || *last == '.' || strstr(last, "..")) {
        complain(&SOLVM, "--animate takes TO or FROM..TO, such as 60 or 60..120; not '%s'", text);
        return false;
    }
    if ((dots && !take_end(plan, text, (size_t)(dots - text), &recording->from)) ||
        !take_end(plan, last, strlen(last), &recording->to))
        return false;
    if (recording->from >= recording->to)
        complain(&SOLVM, "--animate %s does not end after it begins", text);
    else if (request->until && recording->to > plan->provenance.until)
        complain(&SOLVM, "--animate %s goes beyond --until %s, where the run ends", text,
                 request->until);
    else
        return true;
    return false;
}

static Status refuse_late_stretch(const Request *request, const Results *results) {
    Buffer end = {0};
    add_time(&end, results->time_unit, results->time, true);
    const Status status = complain(
        &SOLVM, "--animate %s begins after the run, which ended at time %s; the page has no map",
        request->stretch, buffer_text(&end));
    buffer_free(&end);
    return status;
}

Status run_once(const Request *request, const Plan *plan) {
    Watcher watcher = {.provenance = &plan->provenance};
    Console *console = &watcher.console;
    Recording recording = {0};
    if (request->stretch && !take_stretch(request, plan, &recording))
        return STATUS_BAD_INPUT;
    if (console_open(console, request, !request->drops_output) != STATUS_DONE)
        return STATUS_BAD_INPUT;
    RunSetup setup = plan_run(plan, 0, 1);
    OutputFiles files = {0};
    RunOptions *options = &setup.options;
    options->output = channel_sink(&console->output);
    options->diagnostics = channel_sink(&console->diagnostics);
    options->flushes_each_line = console->is_output_watched;
    options->collects_variables =
        (request->format != FORMAT_TEXT || plan->figures.count > 0) && !request->drops_report;
    options->shows_only_figures |= request->drops_report;
    options->collects_timelines = request->format == FORMAT_HTML && !request->drops_report;
    options->recording = request->stretch ? &recording : NULL;
    options->poll = watch;
    options->watcher = &watcher;

    Results results = {0};
    Status status = open_files(plan, &setup, &files);
    platform_catch_interrupts();
    if (status == STATUS_DONE)
        status = run_setup_perform(plan, &setup, &results);
    progress_clear(console);
    /* What a bad file has cut short must not replace what an earlier run left. */
    const bool keeps = results_have_started(&results) && status != STATUS_BAD_INPUT;
    status = worse_status(status, close_files(&files, keeps));
    if (recording.to < recording.from && status == STATUS_DONE)
        status = refuse_late_stretch(request, &results);
    if (results_have_started(&results) && !request->drops_report)
        report_run(request->format, &plan->provenance, &results, channel_sink(&console->report));
    results_free(&results);
    recording_free(&recording);
    run_setup_free(&setup);
    return console_close(console, status, keeps);
}
