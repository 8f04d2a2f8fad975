#include "sol/experiment/source_change.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "source_reading.h"

/* Appends the source with the program's lines in place of its own. */
static void restore_lines(const Program *program, const char *source, Buffer *out) {
    size_t next = 0;
    for (uint32_t number = 1; *source != '\0'; number++) {
        const size_t length = strcspn(source, "\n");
        if (next < program->lines.count && program->lines.items[next].number == number)
            buffer_add_text(out, program->lines.items[next++].text);
        else
            buffer_add(out, source, length);
        buffer_add_char(out, '\n');
        source += length + (source[length] == '\n');
    }
    for (; next < program->lines.count; next++)
        buffer_printf(out, "%s\n", program->lines.items[next].text);
}

/* The program's lines are reduced within the source, as a comment or string may span lines. */
static uint32_t find_changed_statement(const Code *code, const char *source) {
    Buffer restored = {0};
    restore_lines(code->program, source, &restored);
    Code old = code_of(code->program, buffer_text(&restored));
    uint32_t line = ABSENT;
    for (size_t i = 0; line == ABSENT && i <= old.text.length && i <= code->text.length; i++) {
        const uint32_t was = old.lines.items[i];
        const uint32_t is = code->lines.items[i];
        if (old.text.bytes[i] != code->text.bytes[i] || (was != is && i < old.text.length))
            line = was < is ? was : is;
    }
    code_free(&old);
    buffer_free(&restored);
    return line;
}

static uint32_t compare_with_tables(const Program *program, const char *source, Buffer *missing) {
    Buffer whole_lines = {0};
    buffer_printf(&whole_lines, "%s\n", source);
    Code code = code_of(program, buffer_text(&whole_lines));
    const uint32_t statement = find_changed_statement(&code, buffer_text(&whole_lines));
    const uint32_t declaration = find_changed_declaration(&code, missing);
    code_free(&code);
    buffer_free(&whole_lines);
    return statement < declaration ? statement : declaration;
}

/* The line with code that follows `count` such lines, or the last if there are too few. */
static uint32_t line_after(const Code *code, size_t count) {
    uint32_t line = code->text.length > 0 ? code->lines.items[0] : 1;
    for (size_t i = 0; i < code->text.length && count > 0; i++) {
        count -= code->lines.items[i] != line;
        line = code->lines.items[i];
    }
    return line;
}

static uint32_t compare_with_digests(const Program *program, const char *source) {
    const Digests *old = &program->digests;
    Digests now = {0};
    Code code = code_of(program, source);
    code_add_digests(&code, &now);
    size_t same = 0;
    while (same < old->count && same < now.count && old->items[same] == now.items[same])
        same++;
    const bool is_same =
        old->count > 0 && now.count > 0 && old->items[old->count - 1] == now.items[now.count - 1];
    const uint32_t line = is_same ? ABSENT : line_after(&code, same);
    code_free(&code);
    free(now.items);
    return line;
}

bool find_source_change(const Program *program, const char *source, Buffer *difference) {
    Buffer missing = {0};
    const uint32_t line = program->version >= FIRST_VERSION_WITH_DIGESTS
                              ? compare_with_digests(program, source)
                              : compare_with_tables(program, source, &missing);
    const bool has_changed = line != ABSENT || missing.length > 0;
    if (line != ABSENT)
        buffer_printf(difference, "line %" PRIu32 " differs", line);
    else if (has_changed)
        buffer_printf(difference, "%s is gone", buffer_text(&missing));
    buffer_free(&missing);
    return has_changed;
}
