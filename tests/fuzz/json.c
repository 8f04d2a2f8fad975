/* Any JSON is refused with a message, or merges and reports in every format. A form feed parts
 * one shard from the next. */
#include <string.h>

#include "sol/experiment/merge.h"
#include "sol/report/report.h"
#include "target.h"

/* Small pieces, so that their edges fall everywhere. */
enum { PIECE_BYTES = 61 };

typedef struct {
    const char *next, *end;
} Bytes;

static size_t read_piece(void *origin, char *piece, size_t most) {
    Bytes *bytes = origin;
    const size_t left = (size_t)(bytes->end - bytes->next);
    const size_t length = left < PIECE_BYTES ? left : PIECE_BYTES;
    (void)most;
    memcpy(piece, bytes->next, length);
    bytes->next += length;
    return length;
}

static bool read_json(Bytes bytes, Experiment *experiment, Buffer *problem) {
    return json_read_stream((ByteSource){read_piece, &bytes}, UINT64_MAX, experiment, problem) ==
           STATUS_DONE;
}

static bool merge(Merger *merger, Bytes bytes, Buffer *problem) {
    Experiment shard = {0};
    const bool is_merged =
        read_json(bytes, &shard, problem) && merger_add(merger, &shard, "shard", problem);
    experiment_free(&shard);
    return is_merged;
}

static void report(const Experiment *whole, Format format) {
    Buffer text = {0};
    Buffer problem = {0};
    Experiment again = {0};
    report_experiment(format, whole, sink_to_buffer(&text));
    const char *start = buffer_text(&text);
    require(format != FORMAT_JSON ||
                read_json((Bytes){start, start + text.length}, &again, &problem),
            &problem);
    experiment_free(&again);
    buffer_free(&text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *const end = (const char *)data + size;
    Merger merger = {0};
    Buffer problem = {0};
    bool is_merged = true;
    for (const char *shard = (const char *)data; shard && is_merged;) {
        const char *feed = memchr(shard, '\f', (size_t)(end - shard));
        is_merged = merge(&merger, (Bytes){shard, feed ? feed : end}, &problem);
        shard = feed ? feed + 1 : NULL;
    }
    is_merged = is_merged && merger_finish(&merger, &problem);
    require(is_merged || problem.length > 0, &problem);
    for (Format format = FORMAT_TEXT; is_merged && format <= FORMAT_HTML; format++)
        report(&merger.whole.experiment, format);
    merger_free(&merger);
    buffer_free(&problem);
    return 0;
}
