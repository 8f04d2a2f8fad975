/* A .sqb file to a program. write.c mirrors it function by function. */
#include <assert.h>
#include <inttypes.h>
#include <string.h>

#include "format.h"
#include "sol/bytecode/bytecode.h"
#include "sol/support/text.h"

/* After a fault every read gives 0 or "", so callers need to check only at the end. */
typedef struct {
    const char *next, *end;
    const char *fault;
    Program *program;
} Reader;

static uint64_t get_fixed(const char *bytes, size_t width) {
    uint64_t value = 0;
    for (size_t i = 0; i < width; i++)
        value |= (uint64_t)(unsigned char)bytes[i] << 8 * i;
    return value;
}

static uint32_t reject(Reader *reader, const char *fault) {
    if (!reader->fault)
        reader->fault = fault;
    reader->next = reader->end;
    return 0;
}

static size_t bytes_left(const Reader *reader) {
    return (size_t)(reader->end - reader->next);
}

static uint64_t read_number(Reader *reader) {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
        if (reader->next == reader->end)
            return reject(reader, "a section ends too soon");
        const uint64_t byte = (unsigned char)*reader->next++;
        if (shift == 63 && byte > 1)
            break;
        value |= (byte & 0x7F) << shift;
        if (byte < 0x80)
            return value;
    }
    return reject(reader, "a number is too long");
}

static uint32_t read_at_most(Reader *reader, uint32_t most) {
    const uint64_t value = read_number(reader);
    return value <= most ? (uint32_t)value : reject(reader, "a number is out of range");
}

/* Each item takes at least a byte, so a false count cannot make the reader allocate much. */
static uint32_t read_count(Reader *reader) {
    const uint64_t count = read_number(reader);
    return count <= bytes_left(reader) ? (uint32_t)count : reject(reader, "a count is too large");
}

static int64_t read_signed(Reader *reader) {
    const uint64_t folded = read_number(reader);
    return folded % 2 == 1 ? -(int64_t)(folded >> 1) - 1 : (int64_t)(folded >> 1);
}

static uint32_t read_index(Reader *reader) {
    const uint32_t shifted = read_at_most(reader, INT32_MAX);
    return shifted == 0 ? ABSENT : shifted - 1;
}

static const char *read_text(Reader *reader) {
    const size_t length = read_count(reader);
    const char *text = reader->next;
    if (text_valid_prefix(text, length) < length || memchr(text, '\0', length) ||
        memchr(text, '\n', length) || memchr(text, '\r', length)) {
        reject(reader, "a text is not one line of UTF-8");
        return "";
    }
    reader->next += length;
    return arena_copy_text(&reader->program->strings, text, length);
}

static Place read_place(Reader *reader) {
    const uint32_t line = read_at_most(reader, INT32_MAX);
    return (Place){line, read_at_most(reader, INT32_MAX)};
}

static uint32_t read_flags(Reader *reader, uint32_t known) {
    const uint32_t flags = read_at_most(reader, known);
    return (flags & ~known) == 0 ? flags : reject(reader, "a flag is unknown");
}

static void read_model(Reader *reader) {
    reader->program->source_name = read_text(reader);
    reader->program->dialect = (Dialect)read_at_most(reader, DIALECT_ATLAS);
    reader->program->setup_count = read_at_most(reader, INT32_MAX);
}

static void read_constant(Reader *reader, Variable *variable) {
    if (variable->type != TYPE_REAL) {
        variable->constant.integer = read_signed(reader);
    } else if (bytes_left(reader) < 8) {
        reject(reader, "a section ends too soon");
    } else {
        variable->constant.integer = (int64_t)get_fixed(reader->next, 8);
        reader->next += 8;
    }
}

static void read_variables(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        Variable variable = {.name = "", .owner = ABSENT, .bounds = {ABSENT, ABSENT}};
        variable.storage = (Storage)read_at_most(reader, STORAGE_FRAME);
        variable.type = (Type)read_at_most(reader, TYPE_REFERENCE);
        if (variable.storage == STORAGE_CONSTANT) {
            read_constant(reader, &variable);
        } else if (variable.storage != STORAGE_TEMPORARY) {
            variable.name = read_text(reader);
            const uint32_t flags =
                read_flags(reader, FLAG_ARGUMENT | FLAG_MONITORED | FLAG_ACCUMULATED);
            variable.is_argument = flags & FLAG_ARGUMENT;
            variable.is_monitored = flags & FLAG_MONITORED;
            variable.is_accumulated = flags & FLAG_ACCUMULATED;
            variable.owner = read_index(reader);
            variable.bounds[0] = read_index(reader);
            variable.bounds[1] = read_index(reader);
            variable.place = read_place(reader);
        }
        ARRAY_PUSH(reader->program->variables, variable);
    }
}

static void read_entities(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        Entity entity = {.calendar = ABSENT};
        entity.kind = (EntityKind)read_at_most(reader, ENTITY_SET);
        entity.name = read_text(reader);
        entity.is_monitored = read_flags(reader, FLAG_MONITORED) != 0;
        entity.bound = read_index(reader);
        entity.capacity = read_index(reader);
        entity.start = read_index(reader);
        entity.step = read_index(reader);
        entity.until = read_index(reader);
        entity.place = read_place(reader);
        ARRAY_PUSH(reader->program->entities, entity);
    }
}

static void read_routines(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        Routine routine = {.parent = ABSENT};
        routine.kind = (RoutineKind)read_at_most(reader, ROUTINE_PROCEDURE);
        routine.name = read_text(reader);
        const uint32_t flags = read_flags(reader, FLAG_STARTS | FLAG_MONITORED | FLAG_FIGURE);
        routine.is_figure = flags & FLAG_FIGURE;
        routine.starts = flags & FLAG_STARTS;
        routine.monitors_priority = flags & FLAG_MONITORED;
        routine.process = read_index(reader);
        routine.result = read_index(reader);
        routine.first_quad = read_at_most(reader, INT32_MAX);
        routine.quad_count = read_at_most(reader, INT32_MAX);
        routine.stream_count = read_at_most(reader, INT32_MAX);
        ARRAY_PUSH(reader->program->routines, routine);
    }
}

static void read_texts(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--)
        ARRAY_PUSH(reader->program->texts, read_text(reader));
}

static uint32_t read_list(Reader *reader) {
    const uint32_t start = (uint32_t)reader->program->lists.count;
    const uint32_t count = read_count(reader);
    ARRAY_PUSH(reader->program->lists, count);
    for (uint32_t item = 0; item < count; item++)
        ARRAY_PUSH(reader->program->lists, read_index(reader));
    return start;
}

static void read_quads(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        const uint64_t opcode = read_number(reader);
        if (opcode >= OPCODE_COUNT) {
            reject(reader, "an opcode is unknown");
            return;
        }
        Quad quad = {.opcode = (Opcode)opcode};
        for (int position = 0; position < QUAD_OPERANDS; position++) {
            const Role role = opcode_info[opcode].roles[position];
            quad.operands[position] = role == ROLE_NONE    ? ABSENT
                                      : role_is_list(role) ? read_list(reader)
                                                           : read_index(reader);
        }
        ARRAY_PUSH(reader->program->quads, quad);
    }
}

static void read_places(Reader *reader) {
    const uint32_t quad_count = (uint32_t)reader->program->quads.count;
    int64_t line = 0;
    for (uint32_t next = 0; next < quad_count && !reader->fault;) {
        const uint32_t end = next + read_at_most(reader, quad_count - next);
        const int64_t step = read_signed(reader);
        line += step >= -line && step <= INT32_MAX - line
                    ? step
                    : reject(reader, "a line number is out of range");
        const Place place = {(uint32_t)line, read_at_most(reader, INT32_MAX)};
        const uint32_t beyond = read_index(reader);
        for (; next < end; next++) {
            reader->program->quads.items[next].place = place;
            reader->program->quads.items[next].resume = beyond == ABSENT ? ABSENT : end + beyond;
        }
    }
}

static void read_source(Reader *reader) {
    SourceLine line = {0};
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        line.number += read_at_most(reader, INT32_MAX) + 1;
        if (line.number > INT32_MAX)
            reject(reader, "a line number is out of range");
        line.text = read_text(reader);
        ARRAY_PUSH(reader->program->lines, line);
    }
}

static void read_clock(Reader *reader) {
    reader->program->time_unit = (TimeUnit)read_at_most(reader, TIME_UNIT_COUNT - 1);
}

static void read_initials(Reader *reader) {
    for (size_t i = 0; i < reader->program->variables.count; i++) {
        Variable *variable = &reader->program->variables.items[i];
        variable->initial = variable->storage >= STORAGE_GLOBAL ? read_index(reader) : ABSENT;
        variable->has_initial = variable->initial != ABSENT;
    }
}

static void read_statistics(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        Statistic statistic;
        statistic.subject = (Subject)read_at_most(reader, SUBJECT_COUNT - 1);
        statistic.index = read_index(reader);
        statistic.key = read_text(reader);
        ARRAY_PUSH(reader->program->statistics, statistic);
    }
}

static void read_categories(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        Category category = {.name = read_text(reader)};
        category.count = read_count(reader);
        category.members =
            arena_allocate(&reader->program->strings, category.count, sizeof *category.members);
        for (uint32_t member = 0; member < category.count; member++)
            category.members[member] = read_text(reader);
        ARRAY_PUSH(reader->program->categories, category);
    }
}

static void read_category_uses(Reader *reader) {
    for (size_t i = 0; i < reader->program->variables.count; i++) {
        Variable *variable = &reader->program->variables.items[i];
        if (!may_have_categories(variable))
            continue;
        variable->category = read_at_most(reader, INT32_MAX);
        variable->bound_categories[0] = read_at_most(reader, INT32_MAX);
        variable->bound_categories[1] = read_at_most(reader, INT32_MAX);
    }
    for (size_t i = 0; i < reader->program->entities.count; i++)
        reader->program->entities.items[i].bound_category = read_at_most(reader, INT32_MAX);
}

static void read_calendars(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        Calendar calendar;
        calendar.name = read_text(reader);
        calendar.hours = read_text(reader);
        calendar.place = read_place(reader);
        ARRAY_PUSH(reader->program->calendars, calendar);
    }
}

static void read_links(Reader *reader) {
    for (size_t i = 0; i < reader->program->entities.count; i++) {
        reader->program->entities.items[i].calendar = read_index(reader);
        reader->program->entities.items[i].is_pool = read_at_most(reader, 1) != 0;
    }
    for (size_t i = 0; i < reader->program->routines.count; i++)
        reader->program->routines.items[i].parent = read_index(reader);
}

static void read_digests(Reader *reader) {
    for (uint32_t left = read_count(reader); left > 0 && !reader->fault; left--) {
        const uint32_t digest = read_at_most(reader, UINT32_MAX);
        ARRAY_PUSH(reader->program->digests, digest);
    }
}

static void read_sections(Reader *file, uint32_t version) {
    static void (*const readers[])(Reader *) = {
        read_model,         read_variables, read_entities,   read_routines,
        read_texts,         read_quads,     read_places,     read_source,
        read_clock,         read_initials,  read_statistics, read_categories,
        read_category_uses, read_calendars, read_links,      read_digests};
    assert(sections_in(version) <= COUNT_OF(readers));
    for (size_t i = 0; i < sections_in(version) && !file->fault; i++) {
        if (read_number(file) != FIRST_SECTION + i)
            reject(file, "a section is missing");
        const size_t length = read_count(file);
        Reader section = {file->next, file->next + length, NULL, file->program};
        file->next = section.end;
        readers[i](&section);
        if (section.fault || section.next != section.end)
            reject(file, section.fault ? section.fault : "a section is too long");
    }
    if (file->next != file->end)
        reject(file, "there is more after the last section");
}

bool bytecode_has_signature(const char *bytes, size_t length) {
    /* Only the first four bytes: check_header tests the rest, to report damage by a transfer as
     * text. */
    return length >= 4 && memcmp(bytes, SIGNATURE, 4) == 0;
}

static bool check_header(const char *bytes, size_t length, Buffer *problem) {
    if (!bytecode_has_signature(bytes, length)) {
        buffer_add_text(problem, length == 0 ? "the file is empty" : "this is not a .sqb file");
    } else if (length < BYTECODE_HEADER_BYTES) {
        buffer_add_text(problem, "the file is damaged: it ends within its header");
    } else if (memcmp(bytes, SIGNATURE, SIGNATURE_BYTES) != 0) {
        buffer_add_text(problem, "the file is damaged, as if it had been copied as text");
    } else if (get_fixed(bytes + VERSION_AT, 4) - 1 >= BYTECODE_VERSION) {
        const uint64_t version = get_fixed(bytes + VERSION_AT, 4);
        buffer_printf(problem,
                      "the file has format version %" PRIu64 ", and this release reads 1 to %d: "
                      "%scompile the model again",
                      version, BYTECODE_VERSION, version > 0 ? "use a newer sol, or " : "");
    } else if (get_fixed(bytes + LENGTH_AT, 4) != length) {
        buffer_printf(problem, "the file is damaged: it has %zu bytes and should have %" PRIu64,
                      length, get_fixed(bytes + LENGTH_AT, 4));
    } else if (get_fixed(bytes + CHECKSUM_AT, 8) != checksum_of(bytes, length)) {
        buffer_add_text(problem, "the file is damaged: its checksum is wrong");
    } else {
        return true;
    }
    return false;
}

bool bytecode_read(const char *bytes, size_t length, Program *program, Buffer *problem) {
    if (!check_header(bytes, length, problem))
        return false;
    program->checksum = get_fixed(bytes + CHECKSUM_AT, 8);
    Reader file = {bytes + BYTECODE_HEADER_BYTES, bytes + length, NULL, program};
    program->version = (uint32_t)get_fixed(bytes + VERSION_AT, 4);
    read_sections(&file, program->version);
    if (file.fault)
        buffer_printf(problem, "the file is damaged: %s", file.fault);
    if (file.fault || !bytecode_verify(program, problem))
        return false;
    const bool is_in_format = bytecode_version_needed(program) <= program->version;
    if (!is_in_format)
        buffer_add_text(problem, "the file is damaged: it holds more than its format version can");
    return is_in_format;
}
