/* The headings of processes, procedures and functions; and figures, which are functions too. */
#include <string.h>

#include "parser.h"

/* `real PROCEDURE TIME` declared a variable in 1964, and must go on doing so. */
bool at_function_heading(Parser *p) {
    const uint32_t keyword_end = at_word(p, "PROCEDURE");
    WordRun run;
    if (keyword_end == 0)
        return false;
    lexer_run(&p->lexer, p->token.span.start, &run);
    const Name *whole = name_find(p->tree, run.letters, run.length);
    Token after = lexer_scan(&p->lexer, run.end);
    if (keyword_end == run.end || (whole && whole->spells & SPELLS_ASSIGNED) ||
        after.kind == TOKEN_COMMA || is_assignment_token(after.kind) ||
        after.kind == TOKEN_OPEN_BRACKET)
        return false;
    if (after.kind == TOKEN_OPEN)
        return lexer_scan(&p->lexer, after.span.end).kind != TOKEN_NUMBER;
    for (bool is_first = true;
         after.kind == TOKEN_LINE_END || (is_first && after.kind == TOKEN_SEPARATOR);
         is_first = false)
        after = lexer_scan(&p->lexer, after.span.end);
    const Keyword *next = keyword_at(p, after.span.start);
    const Name *own = name_find(p->tree, run.letters + strlen("PROCEDURE"),
                                run.length - (uint32_t)strlen("PROCEDURE"));
    const bool assigns_own_name = own && lexer_match(&p->lexer, after.span.start, own->letters);
    return assigns_own_name || !next ||
           (next->kind != KEYWORD_DECLARATION && strcmp(next->word, "PROCESS") != 0);
}

/* arguments = ( [type name {(, | ;) [type] name}] ) */
static void parse_arguments(Parser *p) {
    Declaration pattern = {.is_argument = true};
    p->follow = &INSIDE_BRACKETS;
    next_token(p);
    for (bool is_first = true; p->token.kind != TOKEN_CLOSE; is_first = false) {
        if (!accept_type(p, &pattern) && is_first && p->token.kind == TOKEN_WORD)
            report_error(
                p->messages, lexer_skim(&p->lexer, p->token.span.start).span, NOT_RECOGNISED,
                "a parameter needs its type: 'integer', 'real' or 'transaction'%s",
                at_word(p, "ENV") || at_word(p, "SELF") ? "; this one can go, since the clock is "
                                                          "'time' and the transaction is 'current'"
                                                        : "");
        const NameMatch found = take_new_name(p, "the name of a parameter");
        if (!found.name)
            break;
        declare_variable(p, found, &pattern);
        p->routine->definition->argument_count++;
        if (!accept_token(p, TOKEN_COMMA) && !accept_token(p, TOKEN_SEPARATOR))
            break;
    }
    p->follow = NULL;
    expect_token(p, TOKEN_CLOSE, "after the parameters");
}

static void declare_result(Parser *p, const Declaration *pattern) {
    Symbol *result = arena_allocate(&p->tree->arena, 1, sizeof *result);
    *result = *p->routine;
    result->kind = SYMBOL_VARIABLE;
    result->owner = p->routine;
    result->next = NULL;
    result->definition = NULL;
    result->declaration = arena_allocate(&p->tree->arena, 1, sizeof *result->declaration);
    *result->declaration = *pattern;
    result->declaration->storage = STORAGE_FRAME;
    symbol_enter(p->tree, result, true);
    p->routine->definition->result = result;
}

/* In SOL a name runs to the next punctuation, so `process P begin` would swallow the `begin`. */
static NameMatch take_routine_name(Parser *p) {
    WordRun run;
    lexer_run(&p->lexer, p->token.span.start, &run);
    for (uint32_t length = 1; p->token.kind == TOKEN_WORD && !is_atlas(p) && length < run.length;
         length++)
        if (run.ends[length] > 0 &&
            lexer_match(&p->lexer, lexer_scan(&p->lexer, run.ends[length]).span.start, "BEGIN") &&
            (length + strlen("BEGIN") < run.length ||
             lexer_scan(&p->lexer, run.end).kind != TOKEN_SEPARATOR)) {
            const NameMatch found = {name_intern(p->tree, run.letters, length),
                                     NULL,
                                     {p->token.span.start, run.ends[length]}};
            move_to(p, found.span.end);
            return found;
        }
    return take_new_name(p, "a name");
}

/* Declares it, and makes it the one being parsed. */
static Definition *open_routine(Parser *p, NameMatch found, SymbolKind kind) {
    p->routine = enclosing_process(p->routine);
    p->routine = declare(p, found, kind,
                         is_atlas(p) && kind == SYMBOL_PROCEDURE ? "LABEL SET TWICE"
                                                                 : "IDENTIFIER DEFINED TWICE");
    Definition *definition = p->routine->definition =
        arena_allocate(&p->tree->arena, 1, sizeof *definition);
    definition->number = (uint32_t)p->tree->routines.count;
    ARRAY_PUSH(p->tree->routines, p->routine);
    return definition;
}

/* routine = (process | [type] procedure) name [arguments] ; body */
void parse_routine(Parser *p, SymbolKind kind, const Declaration *result) {
    const uint32_t start = p->token.span.start;
    const NameMatch found = take_routine_name(p);
    if (!found.name || !enter_nesting(p))
        return;
    Symbol *outer = p->routine;
    if (outer && outer->kind == SYMBOL_PROCEDURE)
        report_error(p->messages, found.span, NOT_RECOGNISED,
                     "a procedure cannot be declared inside another");
    Definition *definition = open_routine(p, found, kind);
    definition->starts = kind == SYMBOL_PROCESS && p->token.kind != TOKEN_OPEN;
    if (p->token.kind == TOKEN_OPEN) {
        note_extension(p, p->token.span, "a parameter list");
        parse_arguments(p);
    }
    if (result)
        declare_result(p, result);
    expect_separator(p, "heading");
    if (p->is_panicking)
        recover(p, start);
    if (at_separator(p))
        next_token(p);
    skip_line_ends(p);
    definition->body = parse_routine_body(p);
    definition->end = p->previous_end;
    p->routine = outer;
    p->nesting--;
}

/* figure = name ← expression, which is the function whose body is that assignment */
void parse_figure(Parser *p) {
    const NameMatch found = take_new_name(p, "the name of a figure");
    if (!found.name)
        return;
    Symbol *outer = p->routine;
    Definition *definition = open_routine(p, found, SYMBOL_PROCEDURE);
    definition->is_figure = p->routine->is_used = true;
    declare_result(
        p,
        &(Declaration){
            .type = TYPE_REAL}); /* the result is copied from the routine, and so counts as used */
    Stmt *stmt = definition->body = new_stmt(p, STMT_ASSIGN, found.span.start);
    stmt->operands = new_expr(p, EXPR_SYMBOL, found.span.start);
    stmt->operands->as.symbol = definition->result;
    if (!accept_assignment(p))
        expect_token(p, TOKEN_ARROW, "and how the figure is worked out");
    stmt->operands->next = parse_value(p);
    definition->end = p->previous_end;
    name_note_spelling(p->tree, found.name, SPELLS_PROCEDURE);
    p->routine = outer;
}
