/* Bytes gathered in memory, and the places they can be sent. */
#ifndef SOL_BUFFER_H
#define SOL_BUFFER_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include "sol/support/compiler_features.h"

/* A zeroed Buffer is empty. */
typedef struct {
    char *bytes;
    size_t length, capacity;
} Buffer;

void buffer_add(Buffer *buffer, const void *bytes, size_t length);
void buffer_add_text(Buffer *buffer, const char *text);
void buffer_add_repeated(Buffer *buffer, char byte, size_t count);
void buffer_add_integer(Buffer *buffer, int64_t value);
/* The fewest of 15, 16 or 17 digits that read back as exactly this finite value. */
void buffer_add_exact_real(Buffer *buffer, double value);
/* The same, with a point or an exponent even if it is whole, so that it shows its type. */
void buffer_add_marked_real(Buffer *buffer, double value);
void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
/* The contents with a terminating NUL, valid until the next change. */
const char *buffer_text(Buffer *buffer);
void buffer_free(Buffer *buffer);

static inline void buffer_add_char(Buffer *buffer, char byte) {
    if (LIKELY(buffer->length + 1 < buffer->capacity))
        buffer->bytes[buffer->length++] = byte;
    else
        buffer_add_repeated(buffer, byte, 1);
}

/* A zeroed Sink drops what it is given. `write` returns false when the bytes were lost. */
typedef struct {
    bool (*write)(void *target, const char *bytes, size_t length);
    void *target;
} Sink;

Sink sink_to_buffer(Buffer *buffer);
Sink sink_to_stream(FILE *stream);
bool sink_write(Sink sink, const char *bytes, size_t length);
/* Sends the buffer's contents and empties it. */
bool sink_drain(Sink sink, Buffer *buffer);

/* Bytes that come in pieces. `read` gives how many it put in `bytes`, and 0 when there are no more.
 */
typedef struct {
    size_t (*read)(void *origin, char *bytes, size_t most);
    void *origin;
} ByteSource;

#endif
