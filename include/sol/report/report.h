/* Results as text, JSON, CSV or HTML, and JSON back to results. */
#ifndef SOL_REPORT_H
#define SOL_REPORT_H

#include "sol/stats/experiment.h"

/* It rises only if a key changes its meaning: readers skip the keys that they do not know. */
enum { JSON_SCHEMA = 1 };

typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV, FORMAT_HTML } Format;

/* Both return false if the sink failed. The report of one run frees its results. */
bool report_run(Format format, const Provenance *provenance, Results *results, Sink sink);
bool report_experiment(Format format, const Experiment *experiment, Sink sink);
/* The memory that the experiment needs, beyond what it has, to take another run and be reported. */
size_t report_bytes(const Experiment *experiment);

/* What a model prints in mid-run. */
void report_excerpt(const Results *results, Excerpt excerpt, Buffer *out);

/* Reads the JSON of an experiment, or of one run as an experiment of that run alone, a run at a
 * time. STATUS_LIMIT if it takes more than `most_bytes`. Free `experiment` either way. */
Status json_read_stream(ByteSource source, uint64_t most_bytes, Experiment *experiment,
                        Buffer *problem);

#endif
