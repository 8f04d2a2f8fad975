/* Queries on a Program that the verifier, the printer and the VM share. */
#include "sol/bytecode/program.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

void program_free(Program *program) {
    free(program->categories.items);
    free(program->calendars.items);
    free(program->variables.items);
    free(program->entities.items);
    free(program->routines.items);
    free(program->statistics.items);
    free(program->quads.items);
    free(program->lists.items);
    free(program->texts.items);
    free(program->lines.items);
    free(program->digests.items);
    arena_free(&program->strings);
    *program = (Program){0};
}

const char *program_source_line(const Program *program, uint32_t number) {
    size_t low = 0;
    size_t high = program->lines.count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        const SourceLine *line = &program->lines.items[middle];
        if (line->number == number)
            return line->text;
        if (line->number < number)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

void program_add_routine_name(const Program *program, uint32_t routine, Buffer *out) {
    const Routine *named = &program->routines.items[routine];
    if (named->process != ABSENT) {
        buffer_add_text(out, program->routines.items[named->process].name);
        buffer_add_char(out, '.');
    }
    buffer_add_text(out, named->name);
}

const Category *program_category(const Program *program, uint32_t number) {
    assert(number <= program->categories.count);
    return number == 0 ? NULL : &program->categories.items[number - 1];
}

const char *program_member(const Program *program, uint32_t variable, Value value) {
    return category_member(program_category(program, program->variables.items[variable].category),
                           value.integer);
}

void program_add_subscripts(const Program *program, const Variable *array, uint32_t row,
                            uint32_t column, Buffer *out) {
    buffer_add_char(out, '[');
    category_add_value(program_category(program, array->bound_categories[0]), row, out);
    if (column > 0) {
        buffer_add_char(out, ',');
        category_add_value(program_category(program, array->bound_categories[1]), column, out);
    }
    buffer_add_char(out, ']');
}

bool program_is_a(const Program *program, uint32_t process, uint32_t ancestor) {
    while (process != ABSENT && process != ancestor)
        process = program->routines.items[process].parent;
    return process != ABSENT;
}

uint32_t program_routine_of(const Program *program, uint32_t quad) {
    size_t low = 0;
    for (size_t high = program->routines.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (program->routines.items[middle].first_quad <= quad)
            low = middle + 1;
        else
            high = middle;
    }
    return low == 0 ? ABSENT : (uint32_t)low - 1;
}

const char *statistic_subject_name(const Program *program, const Statistic *statistic) {
    if (statistic->subject == SUBJECT_LABEL)
        return program->texts.items[program->quads.items[statistic->index].operands[0]];
    return statistic->subject == SUBJECT_ACCUMULATED
               ? program->variables.items[statistic->index].name
               : program->entities.items[statistic->index].name;
}

Operands quad_operands(const Program *program, const Quad *quad, int position) {
    assert(position >= 0 && position < QUAD_OPERANDS);
    const uint32_t *operand = &quad->operands[position];
    if (role_is_list(opcode_info[quad->opcode].roles[position]))
        return (Operands){&program->lists.items[*operand + 1], program->lists.items[*operand]};
    return (Operands){operand, *operand == ABSENT ? 0 : 1};
}

uint32_t variable_written_by(const Quad *quad) {
    if (quad->opcode == OP_STORE || quad->opcode == OP_SET_FIELD)
        return quad->operands[1];
    return role_is_written(opcode_info[quad->opcode].roles[0]) ? quad->operands[0] : ABSENT;
}

const char *entity_kind_name(EntityKind kind) {
    static const char *const names[] = {"facility", "store", "table", "set"};
    assert((size_t)kind < COUNT_OF(names));
    return names[kind];
}

bool role_accepts_entity(Role role, EntityKind kind) {
    assert(role_is_entity(role));
    if (role == ROLE_RESOURCE)
        return kind == ENTITY_FACILITY || kind == ENTITY_STORE;
    return role == ROLE_ENTITY || kind == (EntityKind)(role - ROLE_FACILITY);
}

const char *entity_role_name(Role role) {
    assert(role_is_entity(role));
    if (role == ROLE_RESOURCE)
        return "facility or store";
    return role == ROLE_ENTITY ? "facility, store, table or set"
                               : entity_kind_name((EntityKind)(role - ROLE_FACILITY));
}

ArgumentIndex argument_index_build(const Program *program) {
    const size_t count = program->routines.count;
    const Routine *routines = program->routines.items;
    ArgumentIndex index = {memory_allocate(count + 1, sizeof *index.starts), NULL};
    uint32_t *next = memory_allocate(count, sizeof *next); /* by routine: its next free slot */
    for (size_t i = 0; i < program->variables.count; i++)
        if (program->variables.items[i].is_argument)
            index.starts[program->variables.items[i].owner + 1]++;
    for (size_t i = 0; i < count; i++) {
        const uint32_t parent = routines[i].parent;
        assert(parent == ABSENT || parent < i);
        next[i] = index.starts[i] +
                  (parent == ABSENT ? 0 : index.starts[parent + 1] - index.starts[parent]);
        index.starts[i + 1] += next[i];
    }
    index.variables = memory_allocate(index.starts[count], sizeof *index.variables);
    for (uint32_t i = 0; i < program->variables.count; i++)
        if (program->variables.items[i].is_argument)
            index.variables[next[program->variables.items[i].owner]++] = i;
    for (size_t i = 0; i < count; i++)
        if (routines[i].parent != ABSENT) {
            const Operands inherited = argument_index_find(&index, routines[i].parent);
            memcpy(index.variables + index.starts[i], inherited.items,
                   inherited.count * sizeof *inherited.items);
        }
    free(next);
    return index;
}

Operands argument_index_find(const ArgumentIndex *index, uint32_t routine) {
    const uint32_t start = index->starts[routine];
    return (Operands){index->variables + start, index->starts[routine + 1] - start};
}

void argument_index_free(ArgumentIndex *index) {
    free(index->starts);
    free(index->variables);
}
