/* A program to a .sqb file. read.c mirrors it function by function. */
#include <assert.h>
#include <string.h>

#include "format.h"
#include "sol/bytecode/bytecode.h"

static void set_fixed(char *bytes, uint64_t value, size_t width) {
    for (size_t i = 0; i < width; i++)
        bytes[i] = (char)(value >> 8 * i & 0xFF);
}

static inline void write_number(Buffer *out, uint64_t value) {
    for (; value >= 0x80; value >>= 7)
        buffer_add_char(out, (char)((value & 0x7F) | 0x80));
    buffer_add_char(out, (char)value);
}

static void write_signed(Buffer *out, int64_t value) {
    write_number(out, value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1);
}

static void write_index(Buffer *out, uint32_t index) {
    write_number(out, index == ABSENT ? 0 : (uint64_t)index + 1);
}

static void write_text(Buffer *out, const char *text) {
    const size_t length = strlen(text);
    write_number(out, length);
    buffer_add(out, text, length);
}

static void write_place(Buffer *out, Place place) {
    write_number(out, place.line);
    write_number(out, place.column);
}

static void write_model(const Program *program, Buffer *out) {
    write_text(out, program->source_name);
    write_number(out, program->dialect);
    write_number(out, program->setup_count);
}

static void write_constant(const Variable *variable, Buffer *out) {
    char bits[8];
    set_fixed(bits, (uint64_t)variable->constant.integer, sizeof bits);
    if (variable->type == TYPE_REAL)
        buffer_add(out, bits, sizeof bits);
    else
        write_signed(out, variable->constant.integer);
}

static void write_variables(const Program *program, Buffer *out) {
    write_number(out, program->variables.count);
    for (size_t i = 0; i < program->variables.count; i++) {
        const Variable *variable = &program->variables.items[i];
        write_number(out, variable->storage);
        write_number(out, variable->type);
        if (variable->storage == STORAGE_CONSTANT)
            write_constant(variable, out);
        if (variable->storage == STORAGE_CONSTANT || variable->storage == STORAGE_TEMPORARY)
            continue;
        write_text(out, variable->name);
        write_number(out, (variable->is_argument ? FLAG_ARGUMENT : 0U) |
                              (variable->is_monitored ? FLAG_MONITORED : 0U) |
                              (variable->is_accumulated ? FLAG_ACCUMULATED : 0U));
        write_index(out, variable->owner);
        write_index(out, variable->bounds[0]);
        write_index(out, variable->bounds[1]);
        write_place(out, variable->place);
    }
}

static void write_entities(const Program *program, Buffer *out) {
    write_number(out, program->entities.count);
    for (size_t i = 0; i < program->entities.count; i++) {
        const Entity *entity = &program->entities.items[i];
        write_number(out, entity->kind);
        write_text(out, entity->name);
        write_number(out, entity->is_monitored ? FLAG_MONITORED : 0);
        write_index(out, entity->bound);
        write_index(out, entity->capacity);
        write_index(out, entity->start);
        write_index(out, entity->step);
        write_index(out, entity->until);
        write_place(out, entity->place);
    }
}

static void write_routines(const Program *program, Buffer *out) {
    write_number(out, program->routines.count);
    for (size_t i = 0; i < program->routines.count; i++) {
        const Routine *routine = &program->routines.items[i];
        write_number(out, routine->kind);
        write_text(out, routine->name);
        write_number(out, (routine->starts ? FLAG_STARTS : 0U) |
                              (routine->is_figure ? FLAG_FIGURE : 0U) |
                              (routine->monitors_priority ? FLAG_MONITORED : 0U));
        write_index(out, routine->process);
        write_index(out, routine->result);
        write_number(out, routine->first_quad);
        write_number(out, routine->quad_count);
        write_number(out, routine->stream_count);
    }
}

static void write_texts(const Program *program, Buffer *out) {
    write_number(out, program->texts.count);
    for (size_t i = 0; i < program->texts.count; i++)
        write_text(out, program->texts.items[i]);
}

static void write_quads(const Program *program, Buffer *out) {
    write_number(out, program->quads.count);
    for (size_t i = 0; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        write_number(out, quad->opcode);
        for (int position = 0; position < QUAD_OPERANDS; position++) {
            const Role role = opcode_info[quad->opcode].roles[position];
            if (role_is_list(role)) {
                const Operands list = quad_operands(program, quad, position);
                write_number(out, list.count);
                for (uint32_t item = 0; item < list.count; item++)
                    write_index(out, list.items[item]);
            } else if (role != ROLE_NONE) {
                write_index(out, quad->operands[position]);
            }
        }
    }
}

static bool share_place(const Quad *a, const Quad *b) {
    return a->place.line == b->place.line && a->place.column == b->place.column &&
           a->resume == b->resume;
}

static void write_places(const Program *program, Buffer *out) {
    const Quad *quads = program->quads.items;
    int64_t line = 0;
    for (size_t first = 0, end = 0; first < program->quads.count; first = end) {
        while (end < program->quads.count && share_place(&quads[first], &quads[end]))
            end++;
        write_number(out, end - first);
        write_signed(out, quads[first].place.line - line);
        write_number(out, quads[first].place.column);
        write_index(out,
                    quads[first].resume == ABSENT ? ABSENT : quads[first].resume - (uint32_t)end);
        line = quads[first].place.line;
    }
}

static void write_source(const Program *program, Buffer *out) {
    uint32_t number = 0;
    write_number(out, program->lines.count);
    for (size_t i = 0; i < program->lines.count; i++) {
        write_number(out, program->lines.items[i].number - number - 1);
        write_text(out, program->lines.items[i].text);
        number = program->lines.items[i].number;
    }
}

static void write_clock(const Program *program, Buffer *out) {
    write_number(out, program->time_unit);
}

static void write_initials(const Program *program, Buffer *out) {
    for (uint32_t i = 0; i < program->variables.count; i++) {
        const Variable *variable = &program->variables.items[i];
        if (variable->storage >= STORAGE_GLOBAL)
            write_index(out, variable->has_initial ? variable->initial : ABSENT);
    }
}

static void write_statistics(const Program *program, Buffer *out) {
    write_number(out, program->statistics.count);
    for (size_t i = 0; i < program->statistics.count; i++) {
        write_number(out, program->statistics.items[i].subject);
        write_index(out, program->statistics.items[i].index);
        write_text(out, program->statistics.items[i].key);
    }
}

static void write_categories(const Program *program, Buffer *out) {
    write_number(out, program->categories.count);
    for (size_t i = 0; i < program->categories.count; i++) {
        const Category *category = &program->categories.items[i];
        write_text(out, category->name);
        write_number(out, category->count);
        for (uint32_t member = 0; member < category->count; member++)
            write_text(out, category->members[member]);
    }
}

static void write_category_uses(const Program *program, Buffer *out) {
    for (size_t i = 0; i < program->variables.count; i++) {
        const Variable *variable = &program->variables.items[i];
        if (!may_have_categories(variable))
            continue;
        write_number(out, variable->category);
        write_number(out, variable->bound_categories[0]);
        write_number(out, variable->bound_categories[1]);
    }
    for (size_t i = 0; i < program->entities.count; i++)
        write_number(out, program->entities.items[i].bound_category);
}

static void write_calendars(const Program *program, Buffer *out) {
    write_number(out, program->calendars.count);
    for (size_t i = 0; i < program->calendars.count; i++) {
        write_text(out, program->calendars.items[i].name);
        write_text(out, program->calendars.items[i].hours);
        write_place(out, program->calendars.items[i].place);
    }
}

static void write_links(const Program *program, Buffer *out) {
    for (size_t i = 0; i < program->entities.count; i++) {
        write_index(out, program->entities.items[i].calendar);
        write_number(out, program->entities.items[i].is_pool);
    }
    for (size_t i = 0; i < program->routines.count; i++)
        write_index(out, program->routines.items[i].parent);
}

static void write_digests(const Program *program, Buffer *out) {
    write_number(out, program->digests.count);
    for (size_t i = 0; i < program->digests.count; i++)
        write_number(out, program->digests.items[i]);
}

void bytecode_seal(char *bytes, size_t length) {
    assert(length >= BYTECODE_HEADER_BYTES && length <= UINT32_MAX);
    set_fixed(bytes + LENGTH_AT, length, 4);
    set_fixed(bytes + CHECKSUM_AT, checksum_of(bytes, length), 8);
}

void bytecode_write(const Program *program, Buffer *file) {
    static void (*const writers[])(const Program *, Buffer *) = {
        write_model,         write_variables, write_entities,   write_routines,
        write_texts,         write_quads,     write_places,     write_source,
        write_clock,         write_initials,  write_statistics, write_categories,
        write_category_uses, write_calendars, write_links,      write_digests};
    const uint32_t version = bytecode_version_needed(program);
    assert(sections_in(version) <= COUNT_OF(writers));
    char header[BYTECODE_HEADER_BYTES] = SIGNATURE;
    set_fixed(header + VERSION_AT, version, 4);
    buffer_add(file, header, sizeof header);

    Buffer section = {0};
    for (size_t i = 0; i < sections_in(version); i++) {
        section.length = 0;
        writers[i](program, &section);
        write_number(file, FIRST_SECTION + i);
        write_number(file, section.length);
        buffer_add(file, section.bytes, section.length);
    }
    buffer_free(&section);
    bytecode_seal(file->bytes, file->length);
}
