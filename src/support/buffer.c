#include "sol/support/buffer.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "numeric_parts.h"
#include "sol/support/memory.h"
#include "sol/support/platform.h"

enum { FIRST_CAPACITY = 128, NUMBER_BYTES = 32 };

/* Makes room for `extra` bytes and a NUL, and returns where they go. */
static inline char *reserve(Buffer *buffer, size_t extra) {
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

/* Appends `size` over 10 to the power `decimals`. */
static ALWAYS_INLINE void add_decimal(Buffer *buffer, bool is_negative, uint64_t size,
                                      int decimals) {
    char digits[2 * NUMBER_BYTES] = {0};
    char *const end = digits + NUMBER_BYTES;
    char *start = end;
    for (int i = 0; i < decimals; i++, size /= 10)
        *--start = (char)('0' + size % 10);
    if (decimals > 0)
        *--start = '.';
    do {
        *--start = (char)('0' + size % 10);
        size /= 10;
    } while (size > 0);
    if (is_negative)
        *--start = '-';
    /* A copy of a fixed length takes no call. */
    memcpy(reserve(buffer, NUMBER_BYTES), start, NUMBER_BYTES);
    buffer->length += (size_t)(end - start);
}

void buffer_add_integer(Buffer *buffer, int64_t value) {
    add_decimal(buffer, value < 0, value < 0 ? 0 - (uint64_t)value : (uint64_t)value, 0);
}

/* What printf and strtod would settle on, for a fraction that they write without an exponent. An
 * exact product gives its first 17 digits and the rest; fewer digits read back as the value if they
 * are nearer than half the gap to the next double. Gives false where that is too close to call. */
static bool try_exact_fraction(Buffer *buffer, double value) {
    const double size = fabs(value);
    const double doubt = 1e-9;
    double scale = 100;
    int decimals = 2;
    for (; size * scale < 1e16; decimals++)
        scale *= 10; /* at most 10^20, which is exact */
    const Wide product = multiply(widen(size), widen(scale));
    const int64_t whole = (int64_t)product.high + (int64_t)floor(product.low);
    const double half_gap = (nextafter(size, HUGE_VAL) - size) * scale / 2;
    for (int64_t unit = 100; unit > 0 && whole >= INT64_C(10000000000000000); unit /= 10) {
        const double rest = (double)(whole % unit) + (product.low - floor(product.low));
        const double beyond_half = rest - (double)unit / 2;
        const double distance = (double)unit / 2 - fabs(beyond_half);
        if (distance > half_gap + doubt)
            continue;
        if (distance > half_gap - doubt || fabs(beyond_half) < doubt)
            break;
        uint64_t digits = (uint64_t)(whole - whole % unit + (beyond_half > 0 ? unit : 0));
        for (; digits % 10 == 0; decimals--)
            digits /= 10;
        assert(decimals > 0);
        add_decimal(buffer, value < 0, digits, decimals);
        return true;
    }
    return false;
}

void buffer_add_exact_real(Buffer *buffer, double value) {
    if (fabs(value) < 1e15 && value == (double)(int64_t)value) {
        buffer_add_integer(buffer, (int64_t)value);
        return;
    }
    if (fabs(value) < 1e15 && fabs(value) >= 1e-4 && try_exact_fraction(buffer, value))
        return;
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
