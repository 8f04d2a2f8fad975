/* The program's tables: its routines and the lines kept for messages. */
#include <assert.h>
#include <stdlib.h>

#include "generator.h"
#include "sol/bytecode/bytecode.h"
#include "sol/bytecode/source_code.h"
#include "sol/support/file.h"
#include "sol/support/text.h"

/* Where the `end` that finishes at this offset starts; the offset itself if no `end` is there. */
static uint32_t last_word(const Source *source, uint32_t end) {
    uint32_t start = end;
    while (start > 0 && end - start < 3 &&
           text_upper(source->text[start - 1]) == "DNE"[end - start])
        start--;
    return end - start == 3 ? start : end;
}

static void generate_routine(Generator *g, const Symbol *symbol) {
    const Definition *definition = symbol->definition;
    const Routine routine = {.name = keep_string(g, symbol->spelling),
                             .kind = symbol->kind == SYMBOL_PROCESS ? ROUTINE_PROCESS
                                                                    : ROUTINE_PROCEDURE,
                             .process = symbol->owner ? symbol->owner->index : ABSENT,
                             .parent = definition->parent ? definition->parent->index : ABSENT,
                             .result = definition->result ? definition->result->index : ABSENT,
                             .first_quad = (uint32_t)g->program->quads.count,
                             .stream_count = definition->stream_count,
                             .starts = definition->starts,
                             .is_figure = definition->is_figure,
                             .monitors_priority = definition->monitors_priority};
    ARRAY_PUSH(g->program->routines, routine);
    g->routine = symbol->index;
    assert(g->routine + 1 == g->program->routines.count);
    for (int type = 0; type < TYPE_COUNT; type++)
        g->frame_pool.variables[type].count = 0;
    generate_statements(g, definition->body);
    g->resume = ABSENT;
    emit_at(g, last_word(g->source, definition->end),
            routine.kind == ROUTINE_PROCESS ? OP_CANCEL : OP_RETURN, ABSENT, ABSENT, ABSENT);
    g->program->routines.items[g->routine].quad_count =
        (uint32_t)g->program->quads.count - routine.first_quad;
}

/* Keeps the lines that a run-time message can point at, without their `%` comments. */
static void keep_source_lines(Generator *g) {
    Program *program = g->program;
    bool *is_quoted = memory_allocate(g->source->line_starts.count + 1, sizeof *is_quoted);
    for (size_t i = 0; i < program->quads.count; i++)
        is_quoted[program->quads.items[i].place.line] = true;
    for (size_t i = 0; i < program->entities.count; i++)
        is_quoted[program->entities.items[i].place.line] |= program->setup_count > 0;
    for (size_t i = 0; i < program->variables.count; i++)
        is_quoted[program->variables.items[i].place.line] |=
            program->setup_count > 0 && variable_is_array(&program->variables.items[i]);

    size_t comment = 0;
    for (uint32_t number = 1; number <= g->source->line_starts.count; number++) {
        Span line = source_line(g->source, number);
        for (; comment < g->tree->line_comments.count &&
               g->tree->line_comments.items[comment] < line.end;
             comment++)
            line.end = g->tree->line_comments.items[comment];
        while (line.end > line.start && g->source->text[line.end - 1] == ' ')
            line.end--;
        if (!is_quoted[number])
            continue;
        const SourceLine kept = {number,
                                 arena_copy_text(&program->strings, g->source->text + line.start,
                                                 line.end - line.start)};
        ARRAY_PUSH(program->lines, kept);
    }
    free(is_quoted);
}

static void keep_digests(Program *program, const Source *source) {
    Code code = code_of(program, source->text);
    code_add_digests(&code, &program->digests);
    code_free(&code);
}

static void free_pool(Pool *pool) {
    for (int type = 0; type < TYPE_COUNT; type++)
        free(pool->variables[type].items);
}

void generate_program(const Tree *tree, Source *source, Program *program) {
    Generator g = {.tree = tree, .source = source, .program = program, .resume = ABSENT};
    g.process_pool.storage = g.procedure_pool.storage = STORAGE_TEMPORARY;
    g.frame_pool.storage = STORAGE_FRAME;
    Buffer name = {0};
    text_add_repaired(&name, file_base_name(source->path));
    program->source_name = keep_string(&g, buffer_text(&name));
    program->dialect = tree->dialect;
    program->time_unit = tree->time_unit;
    buffer_free(&name);

    declare_symbols(&g);
    for (size_t i = 0; i < tree->routines.count; i++)
        generate_routine(&g, tree->routines.items[i]);
    resolve_marks(&g);
    keep_source_lines(&g);
    if (bytecode_version_needed(program) >= FIRST_VERSION_WITH_DIGESTS)
        keep_digests(program, source);

    free_pool(&g.process_pool);
    free_pool(&g.procedure_pool);
    free_pool(&g.frame_pool);
    free(g.constants.slots);
    free(g.marks.items);
}
