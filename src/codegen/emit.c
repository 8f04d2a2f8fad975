/* Adding variables, constants, lists and quads to the program. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "generator.h"
#include "sol/support/hash.h"

enum { FIRST_CONSTANT_SLOTS = 64 };

uint32_t add_variable(Generator *g, Variable variable) {
    ARRAY_PUSH(g->program->variables, variable);
    return (uint32_t)g->program->variables.count - 1;
}

Variable nameless_variable(Type type, Storage storage) {
    return (Variable){
        .name = "", .type = type, .storage = storage, .owner = ABSENT, .bounds = {ABSENT, ABSENT}};
}

Type type_of(const Generator *g, uint32_t operand) {
    assert(operand < g->program->variables.count);
    return g->program->variables.items[operand].type;
}

/* The slot that holds this constant, or the empty one where it belongs. */
static uint32_t *constant_slot(const Generator *g, Type type, Value value) {
    const size_t mask = g->constants.size - 1;
    for (size_t at = (size_t)(hash_mix((uint64_t)value.integer + type) & mask);;
         at = (at + 1) & mask) {
        uint32_t *slot = &g->constants.slots[at];
        if (*slot == ABSENT ||
            (type_of(g, *slot) == type &&
             g->program->variables.items[*slot].constant.integer == value.integer))
            return slot;
    }
}

static void grow_constants(Generator *g) {
    uint32_t *old = g->constants.slots;
    const size_t old_size = g->constants.size;
    g->constants.size = old_size == 0 ? FIRST_CONSTANT_SLOTS : 2 * old_size;
    g->constants.slots = memory_allocate(g->constants.size, sizeof *old);
    memset(g->constants.slots, 0xFF, g->constants.size * sizeof *old);
    for (size_t i = 0; i < old_size; i++)
        if (old[i] != ABSENT)
            *constant_slot(g, type_of(g, old[i]), g->program->variables.items[old[i]].constant) =
                old[i];
    free(old);
}

uint32_t constant(Generator *g, Type type, Value value) {
    if (2 * g->constants.count >= g->constants.size)
        grow_constants(g);
    uint32_t *slot = constant_slot(g, type, value);
    if (*slot == ABSENT) {
        Variable variable = nameless_variable(type, STORAGE_CONSTANT);
        variable.constant = value;
        *slot = add_variable(g, variable);
        g->constants.count++;
    }
    return *slot;
}

uint32_t integer_constant(Generator *g, int64_t value) {
    return constant(g, TYPE_INTEGER, (Value){.integer = value});
}

uint32_t temporary(Generator *g, Type type) {
    Pool *pool = g->pool;
    Variable variable = nameless_variable(type, pool ? pool->storage : STORAGE_PARAMETER);
    if (!pool)
        return add_variable(g, variable);
    if (g->level.used[type] == pool->variables[type].count) {
        variable.owner = pool->storage == STORAGE_FRAME ? g->routine : ABSENT;
        ARRAY_PUSH(pool->variables[type], add_variable(g, variable));
    }
    return pool->variables[type].items[g->level.used[type]++];
}

const char *keep_string(Generator *g, const char *text) {
    return arena_copy_text(&g->program->strings, text, strlen(text));
}

uint32_t add_text(Generator *g, const char *text) {
    ARRAY_PUSH(g->program->texts, keep_string(g, text));
    return (uint32_t)g->program->texts.count - 1;
}

uint32_t add_list(Generator *g, const uint32_t *items, size_t count) {
    const uint32_t start = (uint32_t)g->program->lists.count;
    ARRAY_PUSH(g->program->lists, (uint32_t)count);
    for (size_t i = 0; i < count; i++)
        ARRAY_PUSH(g->program->lists, items[i]);
    return start;
}

uint32_t new_mark(Generator *g) {
    ARRAY_PUSH(g->marks, ABSENT);
    return (uint32_t)g->marks.count - 1;
}

void set_mark(Generator *g, uint32_t mark) {
    assert(mark < g->marks.count && g->marks.items[mark] == ABSENT);
    g->marks.items[mark] = (uint32_t)g->program->quads.count;
}

void emit(Generator *g, Opcode opcode, uint32_t a, uint32_t b, uint32_t c) {
    const Quad quad = {opcode, {a, b, c}, g->place, g->resume};
    ARRAY_PUSH(g->program->quads, quad);
}

void emit_at(Generator *g, uint32_t offset, Opcode opcode, uint32_t a, uint32_t b, uint32_t c) {
    emit(g, opcode, a, b, c);
    g->program->quads.items[g->program->quads.count - 1].place = source_place(g->source, offset);
}

void resolve_marks(Generator *g) {
    Program *program = g->program;
    for (size_t i = 0; i < program->statistics.count; i++) {
        Statistic *statistic = &program->statistics.items[i];
        if (statistic->subject == SUBJECT_LABEL)
            statistic->index = g->marks.items[statistic->index];
    }
    for (size_t i = 0; i < program->quads.count; i++) {
        Quad *quad = &program->quads.items[i];
        if (quad->resume != ABSENT)
            quad->resume = g->marks.items[quad->resume];
        for (int position = 0; position < QUAD_OPERANDS; position++) {
            const Role role = opcode_info[quad->opcode].roles[position];
            if (!role_is_target(role))
                continue;
            uint32_t *operand = &quad->operands[position];
            uint32_t *targets = role_is_list(role) ? &program->lists.items[*operand + 1] : operand;
            for (uint32_t left = role_is_list(role) ? targets[-1] : 1; left > 0;
                 left--, targets++) {
                assert(*targets < g->marks.count && g->marks.items[*targets] != ABSENT);
                *targets = g->marks.items[*targets];
            }
        }
    }
}
