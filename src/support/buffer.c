#include "sol/support/buffer.h"

#include <stdlib.h>
#include <string.h>

#include "sol/support/memory.h"
#include "sol/support/platform.h"

enum { FIRST_CAPACITY = 128, NUMBER_BYTES = 32 };

/* Makes room for `extra` bytes and a NUL, and returns where they go. */
static char *reserve(Buffer *buffer, size_t extra) {
    if (extra >= buffer->capacity - buffer->length) {
        const size_t doubled = buffer->capacity == 0 ? FIRST_CAPACITY : buffer->capacity * 2;
        const size_t needed = buffer->length + extra + 1;
        buffer->capacity = doubled > needed ? doubled : needed;
        buffer->bytes = memory_resize(buffer->bytes, buffer->capacity, 1);
    }
    return buffer->bytes + buffer->length;
}

void buffer_add(Buffer *buffer, const void *bytes, size_t length) {
    if (length == 0)
        return;
    memcpy(reserve(buffer, length), bytes, length);
    buffer->length += length;
}

void buffer_add_text(Buffer *buffer, const char *text) {
    buffer_add(buffer, text, strlen(text));
}

void buffer_add_repeated(Buffer *buffer, char byte, size_t count) {
    memset(reserve(buffer, count), byte, count);
    buffer->length += count;
}

void buffer_add_integer(Buffer *buffer, int64_t value) {
    char digits[NUMBER_BYTES];
    size_t start = sizeof digits;
    uint64_t rest = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    do {
        digits[--start] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (value < 0)
        digits[--start] = '-';
    buffer_add(buffer, digits + start, sizeof digits - start);
}

void buffer_add_exact_real(Buffer *buffer, double value) {
    if (value > -1e15 && value < 1e15 && value == (double)(int64_t)value) {
        buffer_add_integer(buffer, (int64_t)value);
        return;
    }
    char digits[NUMBER_BYTES];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, value);
        if (precision == 17 || strtod(digits, NULL) == value)
            break;
    }
    buffer_add_text(buffer, digits);
}

void buffer_add_marked_real(Buffer *buffer, double value) {
    const size_t start = buffer->length;
    buffer_add_exact_real(buffer, value);
    if (!strpbrk(buffer_text(buffer) + start, ".e"))
        buffer_add_text(buffer, ".0");
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char *end = reserve(buffer, 0);
    const size_t room = buffer->capacity - buffer->length;
    const int printed = vsnprintf(end, room, format, arguments);
    const size_t length = printed < 0 ? 0 : (size_t)printed;
    if (length >= room)
        vsnprintf(reserve(buffer, length), length + 1, format, again);
    va_end(again);
    buffer->length += length;
}

const char *buffer_text(Buffer *buffer) {
    *reserve(buffer, 0) = '\0';
    return buffer->bytes;
}

void buffer_free(Buffer *buffer) {
    free(buffer->bytes);
    *buffer = (Buffer){0};
}

static bool write_to_buffer(void *buffer, const char *bytes, size_t length) {
    buffer_add(buffer, bytes, length);
    return true;
}

static bool write_to_stream(void *stream, const char *bytes, size_t length) {
    return platform_write(stream, bytes, length);
}

Sink sink_to_buffer(Buffer *buffer) {
    return (Sink){write_to_buffer, buffer};
}

Sink sink_to_stream(FILE *stream) {
    return (Sink){write_to_stream, stream};
}

bool sink_write(Sink sink, const char *bytes, size_t length) {
    return !sink.write || length == 0 || sink.write(sink.target, bytes, length);
}

bool sink_drain(Sink sink, Buffer *buffer) {
    const size_t length = buffer->length;
    buffer->length = 0;
    return sink_write(sink, buffer->bytes, length);
}
