#include "harness/both_ways.h"

#include <string.h>

#include "harness/testing.h"
#include "sol/report/report.h"

static Status transcribe(Model *model, bool uses_general_code_only, Buffer *out) {
    const Provenance provenance = {
        .model = "model", .dialect = model->program.dialect, .until = NO_TIME_LIMIT};
    model->options.uses_general_code_only = uses_general_code_only;
    const Status status = model_run(model);
    buffer_printf(out, "status %d\n%s%s", (int)status, buffer_text(&model->output),
                  buffer_text(&model->diagnostics));
    if (results_have_started(&model->results))
        report_run(FORMAT_JSON, &provenance, &model->results, sink_to_buffer(out));
    return status;
}

Status check_both_ways(Model *model, const char *label) {
    Buffer general = {0};
    Buffer fast = {0};
    transcribe(model, true, &general);
    const Status status = transcribe(model, false, &fast);
    if (strcmp(buffer_text(&general), buffer_text(&fast)) != 0) {
        size_t same = 0;
        while (general.bytes[same] == fast.bytes[same])
            same++;
        same = same > 200 ? same - 200 : 0;
        fprintf(stderr, "%s\n\ngeneral code:\n%.400s\n\ninterpreter:\n%.400s\n", label,
                general.bytes + same, fast.bytes + same);
        fail_msg("the interpreter and the general code differ");
    }
    buffer_free(&general);
    buffer_free(&fast);
    return status;
}
