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
static NameMatch take_routine_name(Parser *p, SymbolKind kind) {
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
    return kind == SYMBOL_PROCESS ? take_new_name_before(p, "EXTENDS", kind, "a name")
                                  : take_new_name(p, "a name");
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

static bool may_inherit_from(Parser *p, const Symbol *parent, Span span) {
    unsigned ancestors = 0;
    for (const Symbol *ancestor = parent; ancestor; ancestor = ancestor->definition->parent)
        ancestors++;
    if (ancestors > MAX_ANCESTORS)
        report_limit(p->messages, span, "this process has more ancestors than the limit of %d",
                     MAX_ANCESTORS);
    else if (parent->definition->argument_count > MAX_INHERITED_ARGUMENTS)
        report_limit(p->messages, span,
                     "this process inherits more parameters than the limit of %d",
                     MAX_INHERITED_ARGUMENTS);
    else
        return true;
    return false;
}

/* The rest of `extends process`. Gives NULL after a mistake. */
static Symbol *parse_parent(Parser *p) {
    const NameMatch found = take_name(p, SPELLS_PROCESS, "the name of a process");
    if (!found.name)
        return NULL;
    Symbol *parent = symbol_in_scope(p->tree, NULL, NAMESPACE_PROCESSES, found.name);
    if (parent == p->routine) {
        report_error(p->messages, found.span, NULL, "a process cannot extend itself");
    } else if (!parent && found.name->identity->spells_of_any_spelling & SPELLS_PROCESS) {
        report_error(p->messages, found.span, NOT_DEFINED,
                     "a process can extend only an earlier one: move this one before %s",
                     p->routine->spelling);
    } else if (!parent) {
        report_missing(p->tree, NULL, SYMBOL_PROCESS, found.name, found.span, p->messages);
    } else if (may_inherit_from(p, parent, found.span)) {
        note_use(parent, found.name, found.span, p->messages);
        parent->definition->is_extended = true;
        return parent;
    }
    p->tree->skipped++; /* so that what it would have inherited raises no further errors */
    return NULL;
}

/* A process that inherits a parameter list has one, and so no transaction at time 0. */
static void parse_extends(Parser *p, Definition *definition) {
    const uint32_t start = p->token.span.start;
    if (!accept_clause_word(p, "EXTENDS"))
        return;
    note_extension_word(p, span_from(p, start), "EXTENDS");
    definition->parent = parse_parent(p);
    definition->starts &= definition->parent && definition->parent->definition->starts;
    for (const Symbol *argument = definition->members; argument; argument = argument->next)
        refuse_if_inherited(p, argument);
    if (p->token.kind == TOKEN_OPEN)
        syntax_error(p, p->token.span,
                     "the parameters of a process come before 'extends', and those of its parent "
                     "are not repeated");
}

static void list_arguments(Parser *p, Definition *definition) {
    const Definition *parent = definition->parent ? definition->parent->definition : NULL;
    const uint32_t inherited = parent ? parent->argument_count : 0;
    definition->argument_count += inherited;
    definition->arguments =
        arena_allocate(&p->tree->arena, definition->argument_count, sizeof(Symbol *));
    Symbol *own = definition->members;
    for (uint32_t i = 0; i < inherited; i++)
        definition->arguments[i] = parent->arguments[i];
    for (uint32_t i = inherited; i < definition->argument_count; i++, own = own->next)
        definition->arguments[i] = own;
}

/* routine = process name [arguments] [extends process] ; body
 *         | [type] procedure name [arguments] ; body */
void parse_routine(Parser *p, SymbolKind kind, const Declaration *result) {
    const uint32_t start = p->token.span.start;
    const NameMatch found = take_routine_name(p, kind);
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
    if (kind == SYMBOL_PROCESS)
        parse_extends(p, definition);
    list_arguments(p, definition);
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
    /* Reports show every figure, so none is warned of as unused. */
    definition->is_figure = p->routine->is_used = true;
    declare_result(p, &(Declaration){.type = TYPE_REAL});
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
