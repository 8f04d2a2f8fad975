/* Gathers the compiler's messages, to put them in source order whichever pass made them. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "sol/lexer/source.h"
#include "sol/support/bounds.h"

void messages_add(Messages *messages, Severity severity, Span span, const char *atlas_name,
                  const char *format, va_list arguments) {
    if (severity != SEVERITY_NOTE) {
        size_t *count = severity == SEVERITY_ERROR ? &messages->errors : &messages->warnings;
        messages->dropped_last = ++*count > MAX_MESSAGES;
    }
    if (messages->dropped_last)
        return;
    Buffer text = {0};
    buffer_vprintf(&text, format, arguments);
    const size_t order = messages->kept.count;
    const uint32_t position = severity == SEVERITY_NOTE && order > 0
                                  ? messages->kept.items[order - 1].position
                                  : span.start;
    const Message message = {severity,
                             span,
                             position,
                             (uint32_t)order,
                             arena_copy_text(&messages->texts, text.bytes, text.length),
                             atlas_name,
                             false};
    ARRAY_PUSH(messages->kept, message);
    buffer_free(&text);
}

#define ADD_FORMATTED(severity, atlas_name)                                    \
    do {                                                                       \
        va_list arguments;                                                     \
        va_start(arguments, format);                                           \
        messages_add(messages, severity, span, atlas_name, format, arguments); \
        va_end(arguments);                                                     \
    } while (0)

void report_error(Messages *messages, Span span, const char *atlas_name, const char *format, ...) {
    ADD_FORMATTED(SEVERITY_ERROR, atlas_name);
}

void report_limit(Messages *messages, Span span, const char *format, ...) {
    messages->reached_limit = true;
    ADD_FORMATTED(SEVERITY_ERROR, NULL);
}

void report_warning(Messages *messages, Span span, const char *format, ...) {
    ADD_FORMATTED(SEVERITY_WARNING, NULL);
}

void report_extra_warning(Messages *messages, Span span, const char *format, ...) {
    ADD_FORMATTED(SEVERITY_WARNING, NULL);
    messages->extra_warnings++;
    if (!messages->dropped_last)
        messages->kept.items[messages->kept.count - 1].is_extra = true;
}

void report_note(Messages *messages, Span span, const char *format, ...) {
    ADD_FORMATTED(SEVERITY_NOTE, NULL);
}

static int compare_messages(const void *first, const void *second) {
    const Message *a = first;
    const Message *b = second;
    if (a->position != b->position)
        return a->position < b->position ? -1 : 1;
    return a->order < b->order ? -1 : a->order > b->order;
}

void messages_sort(Messages *messages) {
    if (messages->kept.count > 1)
        qsort(messages->kept.items, messages->kept.count, sizeof(Message), compare_messages);
}

static void remove_message(Messages *messages, size_t index) {
    Message *message = &messages->kept.items[index];
    memmove(message, message + 1, (--messages->kept.count - index) * sizeof *message);
}

/* A note with an empty span at offset 0 is about the whole file, and stays. */
static void drop_notes(Messages *messages, size_t index) {
    const Message *kept = messages->kept.items;
    assert(index < messages->kept.count && kept[index].severity == SEVERITY_ERROR);
    while (index + 1 < messages->kept.count && kept[index + 1].severity == SEVERITY_NOTE &&
           kept[index + 1].span.end > 0)
        remove_message(messages, index + 1);
}

void messages_replace(Messages *messages, size_t index, Span span, const char *atlas_name,
                      const char *text) {
    drop_notes(messages, index);
    Message *message = &messages->kept.items[index];
    message->span = span;
    message->atlas_name = atlas_name;
    message->text = arena_copy_text(&messages->texts, text, strlen(text));
}

void messages_withdraw(Messages *messages, size_t index) {
    drop_notes(messages, index);
    remove_message(messages, index);
    /* A count above the limit also says that some errors were not kept. */
    if (messages->errors <= MAX_MESSAGES)
        messages->errors--;
}

static Diagnostic locate(const Message *message, Source *source) {
    const Place place = source_place(source, message->span.start);
    const Span line = source_line(source, place.line);
    const uint32_t end = message->span.end < line.end ? message->span.end : line.end;
    const uint32_t span =
        end > message->span.start ? source_place(source, end).column - place.column : 1;
    return (Diagnostic){message->severity,
                        source->path,
                        place.line,
                        place.column,
                        message->text,
                        message->atlas_name,
                        source->text + line.start,
                        line.end - line.start,
                        span};
}

STATIC_ASSERT(FATAL_NONE < FATAL_BUT_EXTRA && FATAL_BUT_EXTRA < FATAL_ALL, fatal_warnings_rise);

bool messages_are_fatal(const Messages *messages, FatalWarnings fatal) {
    const size_t tolerated = fatal == FATAL_NONE  ? messages->warnings
                             : fatal == FATAL_ALL ? 0
                                                  : messages->extra_warnings;
    return messages->errors > 0 || messages->warnings > tolerated;
}

void messages_render(Messages *messages, Source *source, FatalWarnings fatal, bool colour,
                     Buffer *out) {
    messages_sort(messages);
    for (size_t i = 0; i < messages->kept.count; i++) {
        Diagnostic diagnostic = locate(&messages->kept.items[i], source);
        if (diagnostic.severity == SEVERITY_WARNING &&
            fatal >= (messages->kept.items[i].is_extra ? FATAL_ALL : FATAL_BUT_EXTRA))
            diagnostic.severity = SEVERITY_ERROR;
        diagnostic_render(out, &diagnostic, colour);
    }
    if (messages->errors > MAX_MESSAGES || messages->warnings > MAX_MESSAGES)
        buffer_printf(out, "%zu errors and %zu warnings in all; the first %d of each are shown\n",
                      messages->errors, messages->warnings, MAX_MESSAGES);
}

void messages_free(Messages *messages) {
    free(messages->kept.items);
    arena_free(&messages->texts);
    *messages = (Messages){0};
}
