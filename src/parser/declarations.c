/* Declarations of variables, parameters, facilities, stores, tables and sets. */
#include "parser.h"

#define DEFINED_TWICE "IDENTIFIER DEFINED TWICE"

bool accept_type(Parser *p, Declaration *declaration) {
    const uint32_t start = p->token.span.start;
    Type type = TYPE_INTEGER;
    Expr *qualification = NULL;
    if (accept_word(p, "REAL")) {
        type = TYPE_REAL;
    } else if (accept_word(p, "TRANSACTION")) {
        note_extension(p, span_from(p, start), "'transaction'");
        type = TYPE_REFERENCE;
        if (accept_token(p, TOKEN_OPEN)) {
            qualification = new_expr(p, EXPR_UNKNOWN, p->token.span.start);
            qualification->as.name = take_new_name(p, "the name of a process").name;
            finish_expr(p, qualification);
            expect_token(p, TOKEN_CLOSE, "after the name of the process");
        }
    } else if (!accept_word(p, "INTEGER")) {
        return false;
    }
    declaration->type = type;
    declaration->qualification = qualification;
    return true;
}

static Symbol *declare_datum(Parser *p, NameMatch found, SymbolKind kind,
                             const Declaration *pattern) {
    const bool is_entity = kind == SYMBOL_ENTITY;
    Symbol *symbol =
        declare(p, found, kind,
                is_entity && pattern->entity_kind == ENTITY_STORE   ? DEFINED_TWICE ", STORE"
                : is_entity && pattern->entity_kind == ENTITY_TABLE ? DEFINED_TWICE ", TABLE"
                                                                    : DEFINED_TWICE);
    symbol->declaration = arena_allocate(&p->tree->arena, 1, sizeof *symbol->declaration);
    *symbol->declaration = *pattern;
    return symbol;
}

Symbol *declare_variable(Parser *p, NameMatch found, const Declaration *pattern) {
    Symbol *symbol = declare_datum(p, found, SYMBOL_VARIABLE, pattern);
    symbol->declaration->storage = !p->routine                          ? STORAGE_GLOBAL
                                   : p->routine->kind == SYMBOL_PROCESS ? STORAGE_LOCAL
                                                                        : STORAGE_FRAME;
    return symbol;
}

/* item = name [bounds] */
static void parse_item(Parser *p, SymbolKind kind, Declaration pattern) {
    const NameMatch found = take_new_name(p, "a name to declare");
    if (!found.name)
        return;
    pattern.bounds = parse_list(p, true);
    if (pattern.bounds && pattern.bounds->next)
        note_extension(p, pattern.bounds->next->span, "a second dimension");
    else if (pattern.bounds && pattern.bounds->kind != EXPR_NUMBER &&
             pattern.bounds->kind != EXPR_ERROR)
        note_extension(p, pattern.bounds->span, "an expression as an array's bound");
    if (kind == SYMBOL_VARIABLE)
        declare_variable(p, found, &pattern);
    else
        declare_datum(p, found, kind, &pattern);
    if (kind == SYMBOL_VARIABLE && is_assignment_token(p->token.kind)) {
        report_error(
            p->messages, p->token.span, NOT_RECOGNISED,
            "a variable starts at 0: assign its value in a process, or declare a 'parameter'");
        move_to(p, p->token.span.end);
        parse_expression(p);
    }
}

/* The longest parameter's name here that leaves words over for the store's own name. */
static Expr *parse_capacity_name(Parser *p) {
    WordRun run;
    lexer_run(&p->lexer, p->token.span.start, &run);
    for (uint32_t length = run.first_line_length - 1; length > 0; length--) {
        Name *name = run.ends[length] > 0 ? name_find(p->tree, run.letters, length) : NULL;
        Symbol *symbol = name && name->spells & SPELLS_DATUM
                             ? symbol_visible(p->tree, p->routine, NAMESPACE_DATA, name)
                             : NULL;
        if (symbol && symbol->kind == SYMBOL_VARIABLE) {
            Expr *capacity = new_expr(p, EXPR_SYMBOL, p->token.span.start);
            capacity->as.symbol = symbol;
            accept_found(p, (NameMatch){name, symbol, {capacity->span.start, run.ends[length]}});
            return finish_expr(p, capacity);
        }
    }
    return NULL;
}

/* capacity = constant | parameter | ( expression ) */
static Expr *parse_capacity(Parser *p) {
    if (p->token.kind == TOKEN_NUMBER)
        return parse_number(p, false);
    Expr *capacity = NULL;
    if (p->token.kind == TOKEN_OPEN) {
        capacity = parse_primary(p);
        note_extension(p, capacity->span, "an expression as a capacity");
    } else if (p->token.kind == TOKEN_WORD) {
        capacity = parse_capacity_name(p);
    }
    if (capacity)
        return capacity;
    if (p->token.kind == TOKEN_WORD)
        report_error(p->messages, lexer_skim(&p->lexer, p->token.span.start).span, NOT_RECOGNISED,
                     "a store needs its capacity before its name, as in 'store 10 QUEUE'");
    else
        unexpected(p, "the capacity of the store", "");
    return new_expr(p, EXPR_ERROR, p->token.span.start);
}

static Expr *parse_limit(Parser *p, const FollowSet *follow) {
    Expr *limit = parse_before(p, parse_expression, follow);
    const Expr *number =
        limit->kind == EXPR_BUILTIN && limit->operation == OP_NEG_INT ? limit->first : limit;
    if (number->kind != EXPR_NUMBER && number->kind != EXPR_ERROR)
        note_extension(p, limit->span, "an expression as a table's limit");
    return limit;
}

/* limits = ( expression step expression until expression ) */
static Expr *parse_limits(Parser *p) {
    static const FollowSet before_step = {{"STEP"}, true};
    static const FollowSet before_until = {{"UNTIL"}, true};
    static const FollowSet before_close = {{NULL}, true};
    if (p->token.kind == TOKEN_WORD) {
        report_error(
            p->messages, lexer_skim(&p->lexer, p->token.span.start).span, NOT_RECOGNISED,
            "each table needs its limits before its name, as in 'table (0 step 10 until 100) T'");
        return new_expr(p, EXPR_ERROR, p->token.span.start);
    }
    expect_token(p, TOKEN_OPEN, "and the limits of the table");
    Expr *start = parse_limit(p, &before_step);
    expect_word(p, "STEP", "after the first limit");
    start->next = parse_limit(p, &before_until);
    expect_word(p, "UNTIL", "after the step");
    start->next->next = parse_limit(p, &before_close);
    expect_token(p, TOKEN_CLOSE, "after the last limit");
    return start;
}

/* entities = facility item {, item} | set item {, item} | store capacity item {, capacity item}
 *          | table limits item {, limits item} */
static void parse_entities(Parser *p, EntityKind kind) {
    do {
        skip_line_ends(p);
        Declaration pattern = {.entity_kind = kind};
        if (kind == ENTITY_STORE || kind == ENTITY_TABLE)
            pattern.values = kind == ENTITY_STORE ? parse_capacity(p) : parse_limits(p);
        parse_item(p, SYMBOL_ENTITY, pattern);
    } while (accept_token(p, TOKEN_COMMA));
}

/* parameters = parameter name ← expression {, name ← expression} */
static void parse_parameters(Parser *p) {
    do {
        const NameMatch found = take_new_name(p, "the name of a parameter");
        if (!found.name)
            return;
        if (!accept_assignment(p))
            expect_token(p, TOKEN_ARROW, "and the parameter's value");
        const Declaration pattern = {.storage = STORAGE_PARAMETER, .values = parse_expression(p)};
        declare_datum(p, found, SYMBOL_VARIABLE, &pattern);
    } while (accept_token(p, TOKEN_COMMA));
}

static void mark_watched(Parser *p, NameMatch found, bool accumulates) {
    Declaration *declaration = found.symbol->declaration;
    const bool is_variable = found.symbol->kind == SYMBOL_VARIABLE;
    Symbol *process = enclosing_process(p->routine);
    if (accumulates && is_variable && declaration->storage == STORAGE_GLOBAL &&
        declaration->type != TYPE_REFERENCE)
        declaration->is_accumulated = true;
    else if (accumulates)
        report_error(
            p->messages, found.span, NULL,
            "only a global integer or real variable can be accumulated, and '%s' is not one",
            found.symbol->spelling);
    else if (found.symbol->kind == SYMBOL_PRIORITY && process)
        process->definition->monitors_priority = true;
    else if (found.symbol->kind == SYMBOL_PRIORITY)
        report_error(p->messages, found.span, NULL,
                     "PRIORITY is a local: monitor it inside a process");
    else if (is_variable && declaration->storage == STORAGE_PARAMETER)
        report_error(p->messages, found.span, NULL, "'%s' is a parameter, which never changes",
                     found.symbol->spelling);
    else
        declaration->is_monitored = true;
}

/* watches = (monitor | accumulate) name {, name} */
static void parse_watches(Parser *p, bool accumulates) {
    do {
        const NameMatch found = take_name(p, SPELLS_DATUM, "a declared name");
        if (found.symbol)
            mark_watched(p, found, accumulates);
        else if (found.name)
            report_undeclared(p->tree, p->routine, found.name, found.span, p->messages);
        if (p->token.kind == TOKEN_OPEN || p->token.kind == TOKEN_OPEN_BRACKET)
            syntax_error(p, p->token.span, "name the whole array here, without a subscript");
    } while (accept_token(p, TOKEN_COMMA));
}

/* variables = type item {, item} | type procedure ... */
static void parse_variables(Parser *p, Declaration pattern, Span word) {
    if (at_function_heading(p)) {
        note_extension(p, (Span){word.start, at_word(p, "PROCEDURE")}, "a function");
        accept_word(p, "PROCEDURE");
        parse_routine(p, SYMBOL_PROCEDURE, &pattern);
        return;
    }
    if (p->routine && p->routine->kind == SYMBOL_PROCEDURE)
        note_extension(p, word, "a local of a procedure");
    do
        parse_item(p, SYMBOL_VARIABLE, pattern);
    while (accept_token(p, TOKEN_COMMA));
}

void parse_declaration(Parser *p) {
    static const char *const entity_words[] = {"FACILITY", "STORE", "TABLE", "SET"};
    const uint32_t start = p->token.span.start;
    Declaration pattern = {0};
    if (accept_type(p, &pattern)) {
        parse_variables(p, pattern, span_from(p, start));
    } else if (accept_word(p, "PROCEDURE")) {
        parse_routine(p, SYMBOL_PROCEDURE, NULL);
    } else if (accept_word(p, "MONITOR")) {
        parse_watches(p, false);
    } else if (accept_word(p, "ACCUMULATE")) {
        note_extension(p, span_from(p, start), "'accumulate'");
        parse_watches(p, true);
    } else {
        size_t kind = 0;
        while (kind < COUNT_OF(entity_words) && !accept_word(p, entity_words[kind]))
            kind++;
        const bool is_parameter = kind == COUNT_OF(entity_words) && accept_word(p, "PARAMETER");
        if (is_parameter || kind == ENTITY_SET)
            note_extension(p, span_from(p, start), is_parameter ? "'parameter'" : "'set'");
        if (p->routine)
            report_error(p->messages, span_from(p, start), NOT_RECOGNISED,
                         "a %s is global: declare it before the first process",
                         is_parameter ? "parameter" : entity_kind_name((EntityKind)kind));
        if (is_parameter)
            parse_parameters(p);
        else
            parse_entities(p, (EntityKind)kind);
    }
}
