/* A model's source text, and the compiler's messages about it. */
#ifndef SOL_SOURCE_H
#define SOL_SOURCE_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

#include "sol/bytecode/program.h"
#include "sol/support/diagnostic.h"
#include "sol/support/memory.h"

/* Byte offsets into the text. */
typedef struct {
    uint32_t start, end;
} Span;

typedef struct {
    const char *path;
    const char *text;
    uint32_t length;
    ARRAY(uint32_t) line_starts;
    uint32_t last_offset; /* source_place searches from its last result */
    Place last_place;
} Source;

Source source_open(const char *path, const char *text, size_t length);
void source_close(Source *source);
Place source_place(Source *source, uint32_t offset);
/* Without its line end. */
Span source_line(const Source *source, uint32_t line);

typedef struct {
    Severity severity;
    Span span;
    uint32_t position; /* to sort by: a note stays with the message before it */
    uint32_t order;
    const char *text;
    const char *atlas_name;
    bool is_extra;
} Message;

/* A zeroed Messages is empty. */
typedef struct {
    ARRAY(Message) kept;
    size_t errors, warnings; /* including those beyond MAX_MESSAGES, which are not kept */
    size_t extra_warnings;   /* among the warnings */
    bool dropped_last;
    bool reached_limit;
    Arena texts;
} Messages;

void messages_add(Messages *messages, Severity severity, Span span, const char *atlas_name,
                  const char *format, va_list arguments) PRINTF_LIKE(5, 0);
void report_error(Messages *messages, Span span, const char *atlas_name, const char *format, ...)
    PRINTF_LIKE(4, 5);
/* An error that is no mistake, only more than a stated limit. */
void report_limit(Messages *messages, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void report_warning(Messages *messages, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
/* A warning added after release 1.0. Only -Werror=all makes it an error, so that a model that
 * passed -Werror goes on passing. */
void report_extra_warning(Messages *messages, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void report_note(Messages *messages, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

typedef enum { FATAL_NONE, FATAL_BUT_EXTRA, FATAL_ALL } FatalWarnings;

bool messages_are_fatal(const Messages *messages, FatalWarnings fatal);
/* Puts them in source order, each note after its message. */
void messages_sort(Messages *messages);
/* These take the index of an error in `kept`, and drop the notes on its text. */
void messages_replace(Messages *messages, size_t index, Span span, const char *atlas_name,
                      const char *text);
void messages_withdraw(Messages *messages, size_t index);
/* In source order. */
void messages_render(Messages *messages, Source *source, FatalWarnings fatal, bool colour,
                     Buffer *out);
void messages_free(Messages *messages);

#endif
