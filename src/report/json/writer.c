#include "writer.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static void add_string(Buffer *out, const char *text) {
    buffer_add_char(out, '"');
    while (*text != '\0') {
        size_t plain = 0;
        while ((unsigned char)text[plain] >= ' ' && text[plain] != '"' && text[plain] != '\\')
            plain++;
        buffer_add(out, text, plain);
        text += plain;
        if (*text != '\0') {
            buffer_printf(out, (unsigned char)*text < ' ' ? "\\u%04x" : "\\%c", *text);
            text++;
        }
    }
    buffer_add_char(out, '"');
}

static void break_line(const JsonWriter *w) {
    buffer_add_char(&w->output->text, '\n');
    buffer_add_repeated(&w->output->text, ' ', 2 * (size_t)w->depth);
}

Buffer *json_put(JsonWriter *w, const char *key) {
    output_pause(w->output);
    if (!w->is_empty)
        buffer_add_text(&w->output->text, w->flat_from > 0 ? ", " : ",");
    if (w->flat_from == 0 && w->depth > 0)
        break_line(w);
    w->is_empty = false;
    if (key) {
        add_string(&w->output->text, key);
        buffer_add_text(&w->output->text, ": ");
    }
    return &w->output->text;
}

void json_open(JsonWriter *w, const char *key, char bracket, JsonStyle style) {
    buffer_add_char(json_put(w, key), bracket);
    w->depth++;
    w->is_empty = true;
    if (style == JSON_FLAT && w->flat_from == 0)
        w->flat_from = w->depth;
}

void json_close(JsonWriter *w, char bracket) {
    const bool is_flat = w->flat_from > 0;
    if (w->flat_from == w->depth--)
        w->flat_from = 0;
    if (!is_flat && !w->is_empty)
        break_line(w);
    buffer_add_char(&w->output->text, bracket);
    w->is_empty = false;
}

void json_put_integer(JsonWriter *w, const char *key, int64_t value) {
    buffer_add_integer(json_put(w, key), value);
}

void json_put_real(JsonWriter *w, const char *key, double value) {
    if (isfinite(value))
        buffer_add_exact_real(json_put(w, key), value);
    else
        buffer_add_text(json_put(w, key), "null");
}

void json_put_string(JsonWriter *w, const char *key, const char *value) {
    add_string(json_put(w, key), value);
}

void json_put_texts(JsonWriter *w, const char *key, const Text *texts, size_t count) {
    json_open(w, key, '[', JSON_FLAT);
    for (size_t i = 0; i < count; i++)
        json_put_string(w, NULL, texts[i]);
    json_close(w, ']');
}

void json_put_hash(JsonWriter *w, const char *key, uint64_t hash) {
    buffer_printf(json_put(w, key), "\"%016" PRIx64 "\"", hash);
}

Buffer *json_note_exact(JsonWriter *w, const char *prefix, const char *key) {
    buffer_add_repeated(&w->exact, '\0', w->exact.length > 0);
    buffer_printf(&w->exact, "%s%s", prefix, key);
    buffer_add_char(&w->exact, '\0');
    return &w->exact;
}

void json_put_exact(JsonWriter *w) {
    if (w->exact.length == 0)
        return;
    json_open(w, "exact", '{', JSON_FLAT);
    for (const char *key = buffer_text(&w->exact); key < w->exact.bytes + w->exact.length;) {
        const char *digits = key + strlen(key) + 1;
        json_put_string(w, key, digits);
        key = digits + strlen(digits) + 1;
    }
    json_close(w, '}');
    w->exact.length = 0;
}

void json_put_time(JsonWriter *w, const char *key, TimeUnit unit, int64_t ticks) {
    const double time = time_from_ticks(unit, ticks);
    int64_t again;
    if (unit == TIME_UNIT_NONE)
        json_put_integer(w, key, ticks);
    else
        json_put_real(w, key, time);
    if (json_is_wide(ticks) || !ticks_from_time(unit, time, &again) || again != ticks)
        buffer_add_integer(json_note_exact(w, "", key), ticks);
}

JsonWriter json_start(Output *output) {
    JsonWriter w = {.output = output, .is_empty = true};
    json_open(&w, NULL, '{', JSON_TALL);
    return w;
}

void json_finish(JsonWriter *w) {
    json_close(w, '}');
    buffer_add_char(&w->output->text, '\n');
    buffer_free(&w->exact);
}
