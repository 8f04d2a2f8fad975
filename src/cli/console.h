/* Where solvm's words go: the report, the model's output, diagnostics, and a progress line that
 * appears on a terminal only and makes way for all of them. */
#ifndef SOL_CLI_CONSOLE_H
#define SOL_CLI_CONSOLE_H

#include "request.h"
#include "sol/experiment/runner.h"
#include "sol/support/file.h"

typedef struct Console Console;

typedef struct {
    Console *console;
    Sink sink;
} Channel;

struct Console {
    OutputFile *report_file, *output_file;
    Channel report, output, diagnostics;
    bool is_output_watched; /* it goes to a terminal */
    bool shows_progress, has_progress_line;
    double started, last_drawn;
};

/* The console must stay where it is until it is closed. Explains any failure. */
Status console_open(Console *console, const Request *request, bool wants_output);
/* With no `write` if the channel is dropped. */
Sink channel_sink(Channel *channel);
/* Keeps the files, or with `keeps` false leaves the earlier ones; gives the status to exit with. */
Status console_close(Console *console, Status status, bool keeps);

/* Whether it is time to draw the progress line again. */
bool progress_is_due(Console *console);
/* `fraction` is the part that is done, or NaN if that is not known. */
void progress_draw(Console *console, double fraction, const char *format, ...) PRINTF_LIKE(3, 4);
void progress_clear(Console *console);

#endif
