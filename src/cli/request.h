/* What solvm's command line asks for, before the model is known. */
#ifndef SOL_CLI_REQUEST_H
#define SOL_CLI_REQUEST_H

#include "arguments.h"
#include "sol/report/report.h"

extern const Command SOLVM;

typedef ARRAY(Text) Texts;

typedef struct {
    Texts paths;
    bool merges;

    uint64_t seed;
    int64_t until, warmup;
    enum { ON_ERROR_STOP, ON_ERROR_CONTINUE, ON_ERROR_BY_DIALECT } on_error;
    bool wakes_all, traces;
    uint64_t max_memory, max_stall;
    Texts units, settings, sweeps, precisions; /* each as NAME=VALUE */

    int64_t first_replication, last_replication; /* 0 if not given */
    size_t jobs;

    Format format;
    const char *report_path, *output_path; /* or NULL */
    bool drops_report, drops_output;
} Request;

/* Returns false if there is nothing more to do but to exit with `status`. */
bool request_parse(Request *request, char *const *arguments, Status *status);
void request_free(Request *request);
bool is_experiment(const Request *request);

/* Numbers as users type them, such as `12`, `-0.5` or `1e6`. Each reads all of `length` bytes. */
bool parse_real(const char *text, size_t length, double *value);
bool parse_integer(const char *text, size_t length, int64_t *value);

#endif
