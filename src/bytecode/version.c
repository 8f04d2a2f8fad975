/* Finds the oldest format that can hold a program, so that older releases can read it if
 * possible. */
#include "sol/bytecode/bytecode.h"

/* Released readers know no opcode after DIVERT. */
STATIC_ASSERT(OP_ELAPSED == OP_DIVERT + 1, format_2_has_no_more_opcodes);

static bool is_new_variable(const Variable *variable) {
    return variable->has_initial ||
           (variable->storage == STORAGE_PARAMETER && variable_is_array(variable));
}

static bool is_new_entity(const Program *program, const Entity *entity) {
    if (entity->kind != ENTITY_STORE)
        return entity->kind == ENTITY_TABLE && entity->start == ABSENT;
    const Variable *capacity = &program->variables.items[entity->capacity];
    return capacity->storage == STORAGE_CONSTANT && capacity->constant.integer == 0;
}

static bool needs_format_3(const Program *program) {
    bool needs = program->categories.count > 0 || program->calendars.count > 0;
    for (size_t i = 0; i < program->entities.count; i++)
        needs |= program->entities.items[i].is_pool;
    for (size_t i = 0; i < program->routines.count; i++)
        needs |= program->routines.items[i].parent != ABSENT;
    return needs;
}

uint32_t bytecode_version_needed(const Program *program) {
    bool is_new = program->time_unit != TIME_UNIT_NONE || program->statistics.count > 0;
    for (size_t i = 0; i < program->variables.count; i++)
        is_new |= is_new_variable(&program->variables.items[i]);
    for (size_t i = 0; i < program->entities.count; i++)
        is_new |= is_new_entity(program, &program->entities.items[i]);
    for (size_t i = 0; i < program->routines.count; i++)
        is_new |= program->routines.items[i].is_figure;
    uint32_t version = needs_format_3(program) ? 3 : is_new ? 2 : 1;
    for (size_t i = 0; i < program->quads.count; i++)
        if (opcode_format(program->quads.items[i].opcode) > version)
            version = opcode_format(program->quads.items[i].opcode);
    return version;
}
