/* A verified program as text, for `solc -S` and Atlas's CODE. */
#include <inttypes.h>
#include <string.h>

#include "sol/bytecode/bytecode.h"

enum { OPCODE_WIDTH = 13 };

static void print_variable(const Program *program, uint32_t index, Buffer *out) {
    const Variable *variable = &program->variables.items[index];
    if (variable->storage != STORAGE_CONSTANT && variable->name[0] != '\0') {
        buffer_add_text(out, variable->name);
    } else if (variable->storage != STORAGE_CONSTANT) {
        buffer_printf(out, "$%" PRIu32, index);
    } else if (variable->type == TYPE_REAL) {
        buffer_add_marked_real(out, variable->constant.real);
    } else if (variable->type == TYPE_INTEGER) {
        buffer_add_integer(out, variable->constant.integer);
    } else {
        buffer_add_text(out, "none");
    }
}

/* Prints nothing for a variable that is absent. */
static void print_between(const Program *program, const char *before, uint32_t variable,
                          const char *after, Buffer *out) {
    if (variable == ABSENT)
        return;
    buffer_add_text(out, before);
    print_variable(program, variable, out);
    buffer_add_text(out, after);
}

static void print_categories(const Program *program, Buffer *out) {
    for (size_t i = 0; i < program->categories.count; i++) {
        const Category *category = &program->categories.items[i];
        buffer_printf(out, "category %s := [", category->name);
        for (uint32_t member = 0; member < category->count; member++)
            buffer_printf(out, "%s%s", member > 0 ? ", " : "", category->members[member]);
        buffer_add_text(out, "]\n");
    }
}

static void print_calendars(const Program *program, Buffer *out) {
    for (size_t i = 0; i < program->calendars.count; i++)
        buffer_printf(out, "calendar %s := \"%s\"\n", program->calendars.items[i].name,
                      program->calendars.items[i].hours);
}

static void print_bound(const Program *program, const char *before, uint32_t bound,
                        uint32_t category, const char *after, Buffer *out) {
    if (category > 0)
        buffer_printf(out, "%s%s%s", before, program_category(program, category)->name, after);
    else
        print_between(program, before, bound, after, out);
}

static void print_declarations(const Program *program, Buffer *out) {
    static const char *const types[] = {"integer", "real", "transaction"};
    static const char *const storages[] = {"", "parameter", "", "global", "local", "frame"};
    for (size_t i = 0; i < program->variables.count; i++) {
        const Variable *variable = &program->variables.items[i];
        if (variable->name[0] == '\0')
            continue;
        buffer_printf(out, "%s %s", storages[variable->storage], types[variable->type]);
        print_bound(program, "(", ABSENT, variable->category, ")", out);
        buffer_printf(out, " %s", variable->name);
        print_bound(program, "[", variable->bounds[0], variable->bound_categories[0],
                    variable->bounds[1] == ABSENT ? "]" : "", out);
        print_bound(program, ", ", variable->bounds[1], variable->bound_categories[1], "]", out);
        print_between(program, " := ", variable->has_initial ? variable->initial : ABSENT, "", out);
        if (variable->owner != ABSENT) {
            buffer_add_text(out, variable->is_argument ? ", argument of " : " of ");
            program_add_routine_name(program, variable->owner, out);
        }
        buffer_add_text(out, variable->is_accumulated ? ", accumulated" : "");
        buffer_add_text(out, variable->is_monitored ? ", monitored\n" : "\n");
    }
    for (size_t i = 0; i < program->entities.count; i++) {
        const Entity *entity = &program->entities.items[i];
        buffer_printf(out, "%s ", entity_kind_name(entity->kind));
        print_between(program, "", entity->capacity, " ", out);
        print_between(program, "(", entity->start, "", out);
        print_between(program, " step ", entity->step, "", out);
        print_between(program, " until ", entity->until, ") ", out);
        buffer_add_text(out, entity->name);
        print_bound(program, "[", entity->bound, entity->bound_category, "]", out);
        if (entity->calendar != ABSENT)
            buffer_printf(out, " during %s", program->calendars.items[entity->calendar].name);
        buffer_add_text(out, entity->is_pool ? ", pool" : "");
        buffer_add_text(out, entity->is_monitored ? ", monitored\n" : "\n");
    }
}

static void print_operand(const Program *program, Role role, uint32_t index, Buffer *out) {
    if (role_is_variable(role))
        print_variable(program, index, out);
    else if (role_is_entity(role))
        buffer_add_text(out, program->entities.items[index].name);
    else if (role == ROLE_PROCEDURE || role == ROLE_PROCESS)
        program_add_routine_name(program, index, out);
    else if (role == ROLE_STATISTIC)
        buffer_printf(out, "%s of %s", program->statistics.items[index].key,
                      statistic_subject_name(program, &program->statistics.items[index]));
    else if (role == ROLE_CATEGORY)
        buffer_add_text(out, program_category(program, index)->name);
    else if (role == ROLE_CALENDAR)
        buffer_add_text(out, program->calendars.items[index].name);
    else if (role == ROLE_TEXT)
        buffer_printf(out, "\"%s\"", program->texts.items[index]);
    else
        buffer_printf(out, "%s%" PRIu32,
                      role_is_target(role)  ? "@"
                      : role == ROLE_STREAM ? "stream "
                                            : "",
                      index);
}

static void print_quad(const Program *program, uint32_t index, Buffer *out) {
    const Quad *quad = &program->quads.items[index];
    const OpcodeInfo *info = &opcode_info[quad->opcode];
    buffer_printf(out, "%8" PRIu32 "  %-*s%s", index,
                  info->roles[0] == ROLE_NONE ? 0 : OPCODE_WIDTH - 1, info->name,
                  info->roles[0] == ROLE_NONE ? "" : " ");
    const char *separator = "";
    for (int position = 0; position < QUAD_OPERANDS; position++) {
        const Role role = info->roles[position];
        const Operands operands = quad_operands(program, quad, position);
        if (operands.count == 0 && !role_is_list(role))
            continue;
        buffer_add_text(out, role == ROLE_ELEMENT ? "[" : separator);
        buffer_add_text(out, role_is_list(role) ? "(" : "");
        for (uint32_t i = 0; i < operands.count; i++) {
            buffer_add_text(out, i > 0 ? ", " : "");
            print_operand(program, role, operands.items[i], out);
        }
        buffer_add_text(out, role == ROLE_ELEMENT ? "]" : role_is_list(role) ? ")" : "");
        separator = ", ";
    }
    buffer_add_char(out, '\n');
}

/* `quoted` is the last line whose text has been shown; no line is shown twice. */
static void print_quads(const Program *program, uint32_t first, uint32_t count, uint32_t *quoted,
                        Buffer *out) {
    uint32_t line = 0;
    for (uint32_t index = first; index < first + count; index++) {
        if (program->quads.items[index].place.line != line) {
            line = program->quads.items[index].place.line;
            const char *text = line > *quoted ? program_source_line(program, line) : NULL;
            buffer_printf(out, "; line %" PRIu32 "%s%s\n", line, text ? ": " : "",
                          text ? text : "");
            *quoted = text ? line : *quoted;
        }
        print_quad(program, index, out);
    }
}

void bytecode_print(const Program *program, Buffer *out) {
    uint32_t quoted = 0;
    buffer_printf(out, "; %s, %s\n", program->source_name,
                  program->dialect == DIALECT_ATLAS ? "Atlas SOL" : "SOL");
    if (program->time_unit != TIME_UNIT_NONE)
        buffer_printf(out, "time in %s\n", time_unit_name(program->time_unit));
    print_categories(program, out);
    print_calendars(program, out);
    print_declarations(program, out);
    buffer_add_text(out, program->setup_count > 0 ? "\nset-up\n" : "");
    print_quads(program, 0, program->setup_count, &quoted, out);
    quoted = 0;
    for (uint32_t i = 0; i < program->routines.count; i++) {
        const Routine *routine = &program->routines.items[i];
        buffer_add_text(out, routine->is_figure                 ? "\nfigure "
                             : routine->kind == ROUTINE_PROCESS ? "\nprocess "
                                                                : "\nprocedure ");
        program_add_routine_name(program, i, out);
        if (routine->parent != ABSENT)
            buffer_printf(out, " extends %s", program->routines.items[routine->parent].name);
        buffer_add_char(out, '\n');
        print_quads(program, routine->first_quad, routine->quad_count, &quoted, out);
    }
}
