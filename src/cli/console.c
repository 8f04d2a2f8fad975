#include "console.h"

#include <string.h>

#include "sol/support/platform.h"

#define FIRST_DRAWN_AFTER 0.5
#define DRAWN_EVERY 0.2

enum { BAR_WIDTH = 20, LONGEST_LINE = 79 };

static bool open_channel(Channel *channel, OutputFile **file, const char *path) {
    Buffer problem = {0};
    *file = output_file_open(path ? path : "-", &problem);
    if (*file)
        channel->sink = output_file_sink(*file);
    else
        complain_of(&SOLVM, &problem);
    return *file != NULL;
}

Status console_open(Console *console, const Request *request, bool wants_output) {
    *console = (Console){.report.console = console,
                         .output.console = console,
                         .diagnostics = {console, sink_to_stream(stderr)},
                         .shows_progress = platform_is_terminal(stderr) && !request->traces,
                         .started = platform_seconds()};
    if (!request->drops_report &&
        !open_channel(&console->report, &console->report_file, request->report_path))
        return STATUS_BAD_INPUT;
    if (!wants_output)
        return STATUS_DONE;
    /* Standard output must hold nothing but a report or log that a program is to read. */
    const bool makes_way = (!request->drops_report && request->format != FORMAT_TEXT &&
                            is_standard_output(request->report_path)) ||
                           (request->log_path && is_standard_output(request->log_path));
    console->is_output_watched = is_standard_output(request->output_path) &&
                                 platform_is_terminal(makes_way ? stderr : stdout);
    if (makes_way && is_standard_output(request->output_path))
        console->output.sink = console->diagnostics.sink;
    else if (!open_channel(&console->output, &console->output_file, request->output_path))
        return console_close(console, STATUS_BAD_INPUT, false);
    return STATUS_DONE;
}

static bool write_to_channel(void *target, const char *bytes, size_t length) {
    Channel *channel = target;
    progress_clear(channel->console);
    return sink_write(channel->sink, bytes, length);
}

Sink channel_sink(Channel *channel) {
    return channel->sink.write ? (Sink){write_to_channel, channel} : channel->sink;
}

Status console_close(Console *console, Status status, bool keeps) {
    OutputFile *files[] = {console->output_file, console->report_file};
    bool has_complained = false;
    progress_clear(console);
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        Buffer problem = {0};
        if (files[i] && !output_file_close(files[i], keeps, &problem) && !has_complained) {
            status = worse_status(status, complain_of(&SOLVM, &problem));
            has_complained = true;
        }
        buffer_free(&problem);
    }
    return status;
}

bool progress_is_due(Console *console) {
    if (!console->shows_progress)
        return false;
    const double now = platform_seconds();
    return now - console->started >= FIRST_DRAWN_AFTER && now - console->last_drawn >= DRAWN_EVERY;
}

static void add_time_left(Buffer *line, double seconds) {
    const long whole = seconds < 3.6e6 ? (long)seconds + 1 : 3600000;
    if (whole >= 3600)
        buffer_printf(line, ", %ld h %ld min left", whole / 3600, whole / 60 % 60);
    else
        buffer_printf(line, ", %ld:%02ld left", whole / 60, whole % 60);
}

void progress_draw(Console *console, double fraction, const char *format, ...) {
    Buffer line = {0};
    console->last_drawn = platform_seconds();
    if (fraction >= 0 && fraction <= 1) {
        buffer_add_char(&line, '[');
        buffer_add_repeated(&line, '#', (size_t)(fraction * BAR_WIDTH));
        buffer_add_repeated(&line, '.', BAR_WIDTH - (size_t)(fraction * BAR_WIDTH));
        buffer_printf(&line, "] %2d%% ", (int)(100 * fraction));
    }
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(&line, format, arguments);
    va_end(arguments);
    if (fraction > 0 && fraction <= 1)
        add_time_left(&line, (console->last_drawn - console->started) * (1 - fraction) / fraction);
    fprintf(stderr, "\r%.*s\033[K", LONGEST_LINE, buffer_text(&line));
    console->has_progress_line = true;
    buffer_free(&line);
}

void progress_clear(Console *console) {
    if (console->has_progress_line)
        fputs("\r\033[K", stderr);
    console->has_progress_line = false;
}
