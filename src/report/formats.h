/* The writers behind report.h. */
#ifndef SOL_REPORT_FORMATS_H
#define SOL_REPORT_FORMATS_H

#include "sol/report/report.h"
#include "sol/stats/summary.h"

/* Text on its way to a sink, sent on in pieces so that a long report is never whole in memory. */
typedef struct {
    Buffer text;
    Sink sink;
    bool has_failed;
} Output;

void output_pause(Output *output);

/* As in JSON and CSV; indexed by Ending and TimelineKind. */
extern const char *const ending_keys[ENDING_INTERRUPTED + 1];
extern const char *const timeline_keys[TIMELINE_VARIABLE + 1];
/* Why a run is left out of the means. */
const char *failure_of(const RunRecord *run);

void text_write_run(const Results *results, Buffer *out);
void text_write_experiment(const Catalog *catalog, Buffer *out);
void json_write_run(const Provenance *provenance, const Results *results, Buffer *out);
void json_write_experiment(Experiment *experiment, const Catalog *catalog, Output *output);
/* One run keeps its figures even if it failed; in an experiment they would be averaged. */
void csv_write(const Catalog *catalog, bool is_one_run, Output *output);
void html_write(Experiment *experiment, const Catalog *catalog, bool is_one_run, Buffer *out);

#endif
