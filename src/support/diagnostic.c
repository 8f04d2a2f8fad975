#include "sol/support/diagnostic.h"

#include <inttypes.h>

#include "sol/support/text.h"

enum { TAB_STOP = 8, MOST_BEFORE_CARET = 120, MOST_SHOWN = 200 };

static void set_style(Buffer *out, const char *style, bool colour) {
    if (colour)
        buffer_printf(out, "\033[%sm", style);
}

/* Control characters and direction overrides could make a terminal show something else. */
static uint32_t harmless(uint32_t character) {
    const bool is_control = character < ' ' || (character >= 0x7F && character < 0xA0);
    const bool overrides_direction = (character >= 0x202A && character <= 0x202E) ||
                                     (character >= 0x2066 && character <= 0x2069);
    return is_control || overrides_direction ? REPLACEMENT_CHARACTER : character;
}

/* Tabs become blanks, so the caret is right whatever the terminal's tab stops are. */
static void render_excerpt(Buffer *out, const Diagnostic *diagnostic, bool colour) {
    const char *cursor = diagnostic->source_line;
    const char *end = cursor + diagnostic->source_length;
    const size_t caret = diagnostic->column;
    const size_t span_end = caret + (diagnostic->span > 0 ? diagnostic->span : 1);
    const size_t first = caret > MOST_BEFORE_CARET ? caret - MOST_BEFORE_CARET / 2 : 1;
    size_t width = first > 1 ? 3 : 0;
    size_t indent = width;
    size_t underlined = 0;

    buffer_add_repeated(out, '.', width);
    for (size_t column = 1; cursor < end && column < first + MOST_SHOWN; column++) {
        const uint32_t character = text_next_character(&cursor);
        if (column < first)
            continue;
        const size_t taken = character == '\t' ? TAB_STOP - width % TAB_STOP
                                               : text_character_width(harmless(character));
        if (character == '\t')
            buffer_add_repeated(out, ' ', taken);
        else
            text_add_character(out, harmless(character));
        width += taken;
        indent += column < caret ? taken : 0;
        underlined += column >= caret && column < span_end ? taken : 0;
    }
    buffer_add_text(out, cursor < end ? "...\n" : "\n");

    buffer_add_repeated(out, ' ', indent);
    set_style(out, "1;32", colour);
    buffer_add_char(out, '^');
    buffer_add_repeated(out, '~', underlined > 0 ? underlined - 1 : 0);
    set_style(out, "0", colour);
    buffer_add_char(out, '\n');
}

void diagnostic_render(Buffer *out, const Diagnostic *diagnostic, bool colour) {
    static const char *const words[] = {
        [SEVERITY_NOTE] = "note", [SEVERITY_WARNING] = "warning", [SEVERITY_ERROR] = "error"};
    static const char *const styles[] = {
        [SEVERITY_NOTE] = "1;36", [SEVERITY_WARNING] = "1;35", [SEVERITY_ERROR] = "1;31"};

    set_style(out, "1", colour);
    text_add_repaired(out, diagnostic->file);
    if (diagnostic->line > 0)
        buffer_printf(out, ":%" PRIu32 ":%" PRIu32, diagnostic->line, diagnostic->column);
    buffer_add_text(out, ": ");
    set_style(out, styles[diagnostic->severity], colour);
    buffer_printf(out, "%s: ", words[diagnostic->severity]);
    set_style(out, "0;1", colour);
    text_add_repaired(out, diagnostic->message);
    if (diagnostic->atlas_name)
        buffer_printf(out, " [%s]", diagnostic->atlas_name);
    set_style(out, "0", colour);
    buffer_add_char(out, '\n');
    if (diagnostic->source_line)
        render_excerpt(out, diagnostic, colour);
}
