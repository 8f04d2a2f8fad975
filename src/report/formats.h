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

/* Writes the pending text once there is enough of it. */
void output_pause(Output *output);

/* As in JSON and CSV; indexed by Ending, TimelineKind and Type. */
extern const char *const ending_keys[ENDING_INTERRUPTED + 1];
extern const char *const timeline_keys[TIMELINE_VARIABLE + 1];
extern const char *const type_words[TYPE_REAL + 1];
/* Why a run is left out of the means. */
const char *failure_of(const RunRecord *run);

/* `catalog` is that of the run, or NULL if it has no periods. */
void text_write_run(const Provenance *provenance, const Results *results, const Catalog *catalog,
                    Output *output);
void text_write_experiment(const Catalog *catalog, Output *output);
void json_write_run(const Provenance *provenance, const Results *results, Output *output);
void json_write_experiment(const Catalog *catalog, Output *output);
void csv_write(const Catalog *catalog, Output *output);
/* These three append a comma and a cell. */
void csv_add_text(Buffer *out, const char *prefix, const char *name);
void csv_add_users_text(Buffer *out, const char *name);
void csv_add_value(const NamedValue *parameter, Buffer *out);
/* In place of the experiment's own text, if it has findings, and of its CSV, if they hold an
 * answer. */
void text_write_findings(const Catalog *catalog, Output *output);
void csv_write_answer(const Provenance *provenance, Output *output);
/* `run` is NULL for an experiment. */
void html_write(const Catalog *catalog, const Results *run, Output *output);

#endif
