#include "harness/trial.h"

#include <stdlib.h>
#include <string.h>

#include "sol/bytecode/bytecode.h"
#include "sol/report/report.h"
#include "sol/vm/vm.h"

enum { MOST_POLLS = 3, MOST_PRINTED = 1 << 20 };

static bool count_poll(void *polls, int64_t time, int64_t moves) {
    if (time < 0 || moves < 0)
        abort();
    return ++*(int *)polls < MOST_POLLS;
}

static bool count_bytes(void *total, const char *bytes, size_t length) {
    (void)bytes;
    return (*(size_t *)total += length) < MOST_PRINTED;
}

static size_t read_text(void *origin, char *bytes, size_t most) {
    const char **text = origin;
    size_t length = 0;
    for (; length < most && (*text)[length] != '\0'; length++)
        bytes[length] = (*text)[length];
    *text += length;
    return length;
}

/* Its JSON must read back, unless forged bytecode has given two things one name. */
static void check_report(const Program *program, Results *results, Format format) {
    const Provenance provenance = {
        .model = "model", .dialect = program->dialect, .until = NO_TIME_LIMIT};
    Buffer text = {0};
    Buffer problem = {0};
    Experiment experiment = {0};
    report_run(format, &provenance, results, sink_to_buffer(&text));
    const char *next = buffer_text(&text);
    if (format == FORMAT_JSON &&
        json_read_stream((ByteSource){read_text, &next}, UINT64_MAX, &experiment, &problem) !=
            STATUS_DONE &&
        !strstr(buffer_text(&problem), "is there twice")) {
        fprintf(stderr, "%s\n", buffer_text(&problem));
        abort();
    }
    experiment_free(&experiment);
    buffer_free(&text);
    buffer_free(&problem);
}

static Sheet *settled_sheet(const Program *program, uint32_t unit, const char *text) {
    Sheet *sheet = scan_unit_file(program, unit, (SheetSource){.path = "in", .text = text});
    sheet_settle(sheet, (Epoch){0}, 0);
    return sheet;
}

void run_briefly(const Program *program) {
    const uint64_t choices = program->checksum >> 8;
    static const char *const figures[] = {"p50", "wait_p90", "*.wait_within_1", "max_wait"};
    int polls = 0;
    size_t printed = 0;
    const Sink sink = {count_bytes, &printed};
    Sheet *named = settled_sheet(program, 1, "N,A,X\n1,2,3\n4,5,6\n");
    Sheet *bare = settled_sheet(program, 2, "1\n2\n");
    const UnitFile units[] = {{1, named, sink}, {2, bare, sink}};
    RunOptions options = vm_default_options(program);
    options.continues_after_errors = choices % 4 > 0;
    options.wakes_all = choices % 3 == 0;
    options.traces = choices % 5 == 0;
    const int64_t unit = ticks_per_unit(program->time_unit);
    options.warmup = choices % 7 == 0 ? 3 * unit : 0;
    options.until = choices % 11 < (unit > 1 ? 10 : 3) ? 100 * unit : NO_TIME_LIMIT;
    options.period = options.until > 0 && choices % 2 == 0 ? 30 * unit : 0;
    options.log = choices % 17 < 4 ? sink : (Sink){0};
    options.figures = figures;
    options.figure_count = choices % 19 < 6 ? COUNT_OF(figures) : 0;
    options.max_memory = 1 << 20;
    options.max_stall = 2000;
    options.units = units;
    options.unit_count = COUNT_OF(units);
    options.output = options.diagnostics = sink;
    options.format_excerpt = report_excerpt;
    options.collects_variables = options.collects_timelines = true;
    options.poll = count_poll;
    options.watcher = &polls;

    Results results = {0};
    Buffer quads = {0};
    bytecode_print(program, &quads);
    buffer_free(&quads);
    vm_run(program, &options, &results);
    if (results_have_started(&results))
        check_report(program, &results, (Format)(choices / 13 % 4));
    results_free(&results);
    sheet_free(named);
    sheet_free(bare);
}
