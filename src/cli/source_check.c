/* Notices a source that was edited and not compiled again. The dates of files would mislead after
 * a copy or a checkout, so it goes by what the .sqb holds: the lines that messages may quote, and
 * the names and plain numbers of the declarations. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "planning.h"
#include "quantities.h"
#include "repeat.h"
#include "sol/support/bounds.h"
#include "sol/support/file.h"
#include "sol/support/platform.h"
#include "sol/support/text.h"

typedef struct {
    const Program *program;
    Texts lines;
    Buffer before,
        after; /* the line of a declaration, parted at its name, without blanks or case */
    uint32_t first_change;
} Comparison;

static const char *line_at(const Comparison *c, uint32_t number) {
    return number >= 1 && number <= c->lines.count ? c->lines.items[number - 1] : "";
}

static void note_change(Comparison *c, uint32_t line) {
    c->first_change = line < c->first_change ? line : c->first_change;
}

/* Lines are kept without their comments. */
static bool is_same_line(const char *line, const char *kept) {
    if (strncmp(line, kept, strlen(kept)) != 0)
        return false;
    line += strlen(kept);
    line += strspn(line, " \t");
    return *line == '\0' || *line == '%';
}

/* Returns whether the name still starts at its place. */
static bool part_at_name(Comparison *c, const char *name, Place place) {
    c->before.length = c->after.length = 0;
    uint32_t column = 0;
    for (const char *byte = line_at(c, place.line); *byte != '\0'; byte++) {
        column += (*byte & 0xC0) != 0x80;
        if (*byte != ' ' && *byte != '\t')
            buffer_add_char(column < place.column ? &c->before : &c->after, text_upper(*byte));
    }
    return buffer_text(&c->after)[0] == text_upper(name[0]);
}

/* If a plain number and then `ending` stand at the cursor, passes them, and notes a difference. */
static bool compare_number(Comparison *c, Place place, const char **cursor, uint32_t index,
                           const char *ending) {
    const size_t length = strspn(*cursor, "0123456789.");
    double number = 0;
    if (index == ABSENT || strncmp(*cursor + length, ending, strlen(ending)) != 0 ||
        !parse_real(*cursor, length, &number))
        return false;
    const Variable *kept = &c->program->variables.items[index];
    if (kept->storage == STORAGE_CONSTANT &&
        number != (kept->type == TYPE_REAL ? kept->constant.real : (double)kept->constant.integer))
        note_change(c, place.line);
    *cursor += length + strlen(ending);
    return true;
}

static void compare_bound(Comparison *c, const char *name, Place place, uint32_t bound) {
    const char *cursor = buffer_text(&c->after);
    for (; *name != '\0'; name++)
        if (*name != ' ' && *cursor++ != text_upper(*name))
            return;
    if (*cursor == '[' || *cursor == '(') {
        const char *ending = *cursor++ == '[' ? "]" : ")";
        compare_number(c, place, &cursor, bound, ending);
    }
}

static void compare_capacity(Comparison *c, const Entity *store) {
    const char *before = buffer_text(&c->before);
    size_t start = c->before.length;
    while (start > 0 && text_is_digit(before[start - 1]))
        start--;
    const char *cursor = before + start;
    if ((start >= 1 && cursor[-1] == ',') || (start >= 5 && strncmp(cursor - 5, "STORE", 5) == 0))
        compare_number(c, store->place, &cursor, store->capacity, "");
}

static void compare_limits(Comparison *c, const Entity *table) {
    const char *cursor = strrchr(buffer_text(&c->before), '(');
    if (!cursor || c->before.bytes[c->before.length - 1] != ')')
        return;
    cursor++;
    if (compare_number(c, table->place, &cursor, table->start, "STEP") &&
        compare_number(c, table->place, &cursor, table->step, "UNTIL"))
        compare_number(c, table->place, &cursor, table->until, ")");
}

/* Returns false if there is no more to compare. */
static bool compare_declaration(Comparison *c, const char *name, Place place, uint32_t bound) {
    if (place.line == 0 || name[0] == '\0' || program_source_line(c->program, place.line))
        return false;
    if (!part_at_name(c, name, place))
        note_change(c, place.line);
    compare_bound(c, name, place, bound);
    return true;
}

/* The first line that is known to differ, or ABSENT. Parts `source` into its lines. */
static uint32_t find_change(const Program *program, char *source) {
    Comparison c = {.program = program, .first_change = ABSENT};
    for (char *line = source; line;) {
        ARRAY_PUSH(c.lines, line);
        line = strchr(line, '\n');
        if (line)
            *line++ = '\0';
    }
    for (size_t i = 0; i < program->lines.count; i++)
        if (!is_same_line(line_at(&c, program->lines.items[i].number),
                          program->lines.items[i].text))
            note_change(&c, program->lines.items[i].number);
    for (size_t i = 0; i < program->variables.count; i++) {
        const Variable *variable = &program->variables.items[i];
        if (variable->storage == STORAGE_GLOBAL)
            compare_declaration(&c, variable->name, variable->place, variable->bounds[0]);
    }
    for (size_t i = 0; i < program->entities.count; i++) {
        const Entity *entity = &program->entities.items[i];
        if (compare_declaration(&c, entity->name, entity->place, entity->bound)) {
            compare_capacity(&c, entity);
            compare_limits(&c, entity);
        }
    }
    free(c.lines.items);
    buffer_free(&c.before);
    buffer_free(&c.after);
    return c.first_change;
}

void warn_of_changed_source(const Program *program, const char *model_path) {
    Buffer path = {0};
    Buffer bytes = {0};
    Buffer source = {0};
    Buffer message = {0};
    buffer_add(&path, model_path, (size_t)(file_base_name(model_path) - model_path));
    buffer_add_text(&path, file_base_name(program->source_name));
    const char *source_path = buffer_text(&path);
    const bool is_there =
        !is_standard_input(model_path) && !platform_is_special_file(model_path) &&
        !is_standard_input(source_path) && !platform_is_special_file(source_path) &&
        file_read(source_path, MAX_SOURCE_BYTES, &bytes, &message) == STATUS_DONE &&
        text_decode(bytes.bytes, bytes.length, &source, &message);
    buffer_text(&source);
    const uint32_t line = is_there ? find_change(program, source.bytes) : ABSENT;
    if (line != ABSENT) {
        add_compile_command(source_path, model_path, &message);
        warn(&SOLVM,
             "%s has changed since %s was compiled (line %" PRIu32
             " differs), so this runs the earlier model; to compile it again: %s",
             source_path, model_path, line, buffer_text(&message));
    }
    buffer_free(&path);
    buffer_free(&bytes);
    buffer_free(&source);
    buffer_free(&message);
}
