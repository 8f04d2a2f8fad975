/* JSON text, one item to a line so that two files can be compared with diff. */
#ifndef SOL_REPORT_JSON_WRITER_H
#define SOL_REPORT_JSON_WRITER_H

#include "report/formats.h"

typedef struct {
    Output *output;
    unsigned depth;
    unsigned flat_from; /* the depth from which everything stays on one line, or 0 */
    bool is_empty;      /* the innermost open object or array */
    Buffer exact;       /* for json_put_exact: keys and digits in turn, each ended by a NUL */
} JsonWriter;

typedef enum { JSON_TALL, JSON_FLAT } JsonStyle;

/* Opens the outermost object; json_finish closes it and releases the writer. */
JsonWriter json_start(Output *output);
void json_finish(JsonWriter *w);

/* Each of these starts a member, or with no key an element. The first returns where its value goes.
 */
Buffer *json_put(JsonWriter *w, const char *key);
void json_open(JsonWriter *w, const char *key, char bracket, JsonStyle style);
void json_close(JsonWriter *w, char bracket);
void json_put_integer(JsonWriter *w, const char *key, int64_t value);
void json_put_real(JsonWriter *w, const char *key, double value);
void json_put_string(JsonWriter *w, const char *key, const char *value);
void json_put_texts(JsonWriter *w, const char *key, const Text *texts, size_t count);
void json_put_hash(JsonWriter *w, const char *key, uint64_t hash);

/* Many programs hold every number as a double, and round these. */
static inline bool json_is_wide(int64_t value) {
    return value >= INT64_C(1) << 53 || value <= -(INT64_C(1) << 53);
}

/* Returns where the digits of such a number go, until json_put_exact writes them as a string. */
Buffer *json_note_exact(JsonWriter *w, const char *prefix, const char *key);
void json_put_exact(JsonWriter *w);
/* In the unit. The ticks are noted too if they cannot be recovered from it. */
void json_put_time(JsonWriter *w, const char *key, TimeUnit unit, int64_t ticks);

/* write.c */
void json_put_summary(JsonWriter *w, const char *key, Summary summary);
void json_put_summaries(JsonWriter *w, const char *key, const Catalog *catalog, size_t scenario,
                        Summariser *compute);

/* write_findings.c */
void json_put_findings(JsonWriter *w, const Catalog *catalog);

/* write_run.c: the members that an experiment shares with a run, and a run among its "runs". */
void json_put_identity(JsonWriter *w, const Provenance *provenance);
void json_put_settings(JsonWriter *w, const Provenance *provenance);
void json_put_parameters(JsonWriter *w, const NamedValue *parameters, size_t count);
void json_put_kept_run(JsonWriter *w, const Experiment *experiment, const Scenario *scenario,
                       const RunRecord *run);

#endif
