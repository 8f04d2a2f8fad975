/* Any JSON is refused with a message, or merges and reports in every format. A form feed parts
 * one shard from the next. */
#include <string.h>

#include "sol/report/report.h"
#include "target.h"

static bool merge(Experiment *whole, const char *text, Buffer *problem) {
    Experiment shard = {0};
    const bool is_merged =
        json_read_experiment(text, &shard, problem) && experiment_merge(whole, &shard, problem);
    experiment_free(&shard);
    return is_merged;
}

static void report(Experiment *whole, Format format) {
    Buffer text = {0};
    Buffer problem = {0};
    Experiment again = {0};
    report_experiment(format, whole, sink_to_buffer(&text));
    require(format != FORMAT_JSON || merge(&again, buffer_text(&text), &problem), &problem);
    experiment_free(&again);
    buffer_free(&text);
}

static void try_shards(Buffer *text) {
    Experiment whole = {0};
    Buffer problem = {0};
    bool is_merged = true;
    buffer_text(text);
    for (char *shard = text->bytes, *end = NULL; shard && is_merged; shard = end ? end + 1 : NULL) {
        end = strchr(shard, '\f');
        if (end)
            *end = '\0';
        is_merged = merge(&whole, shard, &problem);
    }
    require(is_merged || problem.length > 0, &problem);
    for (Format format = FORMAT_TEXT; is_merged && format <= FORMAT_HTML; format++)
        report(&whole, format);
    experiment_free(&whole);
    buffer_free(&problem);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return decode_and_try(data, size, try_shards);
}
