/* Results as text, JSON, CSV or HTML, and JSON back to results. */
#ifndef SOL_REPORT_H
#define SOL_REPORT_H

#include "sol/stats/experiment.h"

enum { JSON_SCHEMA = 1 };

typedef enum { FORMAT_TEXT, FORMAT_JSON, FORMAT_CSV, FORMAT_HTML } Format;

/* Both return false if the sink failed. The report of one run frees its results. */
bool report_run(Format format, const Provenance *provenance, Results *results, Sink sink);
bool report_experiment(Format format, Experiment *experiment, Sink sink);

/* What a model prints in mid-run. */
void report_excerpt(const Results *results, Excerpt excerpt, Buffer *out);

/* One run with its timelines, for a worker to send back. */
void json_write_transfer(const Provenance *provenance, int64_t replication, const Results *results,
                         Buffer *out);
bool json_read_transfer(const char *text, Results *results, Buffer *problem);

/* Reads the JSON of an experiment, or of one run as an experiment of that run alone. `text` is as
 * text_decode leaves it. Free `experiment` either way. */
bool json_read_experiment(const char *text, Experiment *experiment, Buffer *problem);

#endif
