/* Declarations of variables, parameters, facilities, stores, tables, sets, categories and the unit
 * of time. */
#include <assert.h>

#include "parser.h"

#define DEFINED_TWICE "IDENTIFIER DEFINED TWICE"

/* The rest of `integer ( category )`. Gives its number, or 0 after a mistake. */
static uint8_t parse_category_of_type(Parser *p, uint32_t start) {
    const NameMatch found = take_name(p, SPELLS_DATUM, "the name of a category");
    const bool is_category = found.symbol && found.symbol->kind == SYMBOL_CATEGORY;
    if (found.symbol && !is_category)
        report_error(p->messages, found.span, NULL, "a category is needed here, but '%s' is %s",
                     found.symbol->spelling, symbol_description(found.symbol));
    else if (found.name && !found.symbol)
        report_undeclared(p->tree, p->routine, found.name, found.span, p->messages);
    if (expect_token(p, TOKEN_CLOSE, "after the name of the category"))
        note_extension(p, span_from(p, start), "an integer of a category");
    return is_category ? found.symbol->category : 0;
}

bool accept_type(Parser *p, Declaration *declaration) {
    const uint32_t start = p->token.span.start;
    Type type = TYPE_INTEGER;
    Expr *qualification = NULL;
    uint8_t category = 0;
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
    } else if (accept_token(p, TOKEN_OPEN)) {
        category = parse_category_of_type(p, start);
    }
    declaration->type = type;
    declaration->category = category;
    declaration->qualification = qualification;
    return true;
}

static Symbol *declare_datum(Parser *p, NameMatch found, SymbolKind kind,
                             const Declaration *pattern) {
    const bool names_entity = kind == SYMBOL_ENTITY;
    Symbol *symbol =
        declare(p, found, kind,
                names_entity && pattern->entity_kind == ENTITY_STORE   ? DEFINED_TWICE ", STORE"
                : names_entity && pattern->entity_kind == ENTITY_TABLE ? DEFINED_TWICE ", TABLE"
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

static const Symbol *parse_calendar_of_resource(Parser *p) {
    const Expr *named = parse_during(p);
    if (named && named->kind == EXPR_UNKNOWN)
        report_error(p->messages, named->span, NOT_DEFINED,
                     "'during' needs a calendar that is declared before this");
    else if (named && named->kind == EXPR_SYMBOL &&
             (named->as.symbol->kind != SYMBOL_CALENDAR || named->first))
        report_error(p->messages, named->span, NULL, "'during' needs the name of a calendar");
    return named && named->kind == EXPR_SYMBOL ? named->as.symbol : NULL;
}

/* item = name [bounds] [← (expression | array) | during] */
static void parse_item(Parser *p, SymbolKind kind, Declaration pattern) {
    const bool may_have_calendar =
        kind == SYMBOL_ENTITY && role_accepts_entity(ROLE_RESOURCE, pattern.entity_kind);
    const char *what = "a name to declare";
    const NameMatch found = may_have_calendar
                                ? take_new_name_before(p, "DURING", SYMBOL_CALENDAR, what)
                                : take_new_name(p, what);
    if (!found.name)
        return;
    pattern.bounds = parse_list(p, true);
    if (pattern.bounds && pattern.bounds->next)
        note_extension(p, pattern.bounds->next->span, "a second dimension");
    else if (pattern.bounds && pattern.bounds->kind != EXPR_NUMBER &&
             pattern.bounds->kind != EXPR_ERROR)
        note_extension(p, pattern.bounds->span, "an expression as an array's bound");
    if (kind == SYMBOL_VARIABLE && is_assignment_token(p->token.kind)) {
        note_extension(p, p->token.span, "a starting value");
        accept_assignment(p);
        pattern.initial = at_array_literal(p) ? parse_nameless_array(p) : parse_expression(p);
    }
    if (may_have_calendar)
        pattern.calendar = parse_calendar_of_resource(p);
    if (kind == SYMBOL_VARIABLE)
        declare_variable(p, found, &pattern);
    else
        declare_datum(p, found, kind, &pattern);
}

/* entities = facility item {, item} | set item {, item} | store capacity item {, capacity item}
 *          | table [limits] item {, [limits] item} */
static void parse_entities(Parser *p, EntityKind kind) {
    Declaration pattern = {.entity_kind = kind};
    do {
        skip_line_ends(p);
        const bool lacks_limits = kind == ENTITY_TABLE && p->token.kind == TOKEN_WORD;
        if (lacks_limits)
            note_extension(p, lexer_skim(&p->lexer, p->token.span.start).span,
                           "a table without limits of its own");
        else if (kind == ENTITY_STORE || kind == ENTITY_TABLE)
            pattern.values = kind == ENTITY_STORE ? parse_capacity(p) : parse_limits(p);
        pattern.shares_values = lacks_limits;
        parse_item(p, SYMBOL_ENTITY, pattern);
    } while (accept_token(p, TOKEN_COMMA));
}

/* parameter = name ← expression | name [bounds] ← array */
static void parse_parameter(Parser *p) {
    const NameMatch found = take_new_name(p, "the name of a parameter");
    if (!found.name)
        return;
    Expr *stated_bounds = parse_list(p, true);
    if (!accept_assignment(p))
        expect_token(p, TOKEN_ARROW, "and the parameter's value");
    Declaration pattern = at_array_literal(p) ? parse_array_literal(p)
                                              : (Declaration){.storage = STORAGE_PARAMETER,
                                                              .values = parse_expression(p)};
    pattern.stated_bounds = stated_bounds;
    declare_datum(p, found, SYMBOL_VARIABLE, &pattern);
}

/* members = [ name {, name} [,] ] */
static void parse_members(Parser *p, uint8_t category) {
    skip_line_ends(p);
    const Token opening = p->token;
    if (opening.kind != TOKEN_OPEN_BRACKET && (opening.kind != TOKEN_OPEN || !is_atlas(p))) {
        unexpected(p, is_atlas(p) ? "'('" : "'['", "and the members of the category");
        return;
    }
    uint32_t count = 0;
    p->follow = &INSIDE_BRACKETS;
    next_token(p);
    do {
        if (count > 0 && (p->token.kind == TOKEN_CLOSE || p->token.kind == TOKEN_CLOSE_BRACKET))
            break;
        const NameMatch found = take_new_name(p, "the name of a member");
        if (!found.name)
            break;
        Symbol *member = declare(p, found, SYMBOL_MEMBER, DEFINED_TWICE);
        member->category = category;
        member->index = ++count;
    } while (accept_token(p, TOKEN_COMMA));
    p->follow = NULL;
    expect_closing(p, opening);
}

/* category = name ← members */
static void parse_category(Parser *p) {
    Tree *tree = p->tree;
    const NameMatch found = take_new_name(p, "the name of a category");
    if (!found.name)
        return;
    if (tree->categories.count == MAX_CATEGORIES) {
        report_limit(p->messages, found.span, "there are more categories than the limit of %d",
                     MAX_CATEGORIES);
        p->has_given_up = true;
        start_panic(p);
        return;
    }
    Symbol *symbol = declare(p, found, SYMBOL_CATEGORY, DEFINED_TWICE);
    ARRAY_PUSH(tree->categories, ((Category){.name = symbol->spelling}));
    symbol->category = (uint8_t)tree->categories.count;
    if (!accept_assignment(p))
        expect_token(p, TOKEN_ARROW, "and the members of the category");
    parse_members(p, symbol->category);
    Category *category = &tree->categories.items[symbol->category - 1];
    category->count = (uint32_t)tree->symbols.count - symbol->serial - 1;
    category->members = arena_allocate(&tree->arena, category->count, sizeof *category->members);
    for (uint32_t i = 0; i < category->count; i++)
        category->members[i] = tree->symbols.items[symbol->serial + 1 + i]->spelling;
}

static void refuse_time_unit(Parser *p, Span span, const char *typed) {
    NearestName nearest = {.wanted = typed};
    Buffer units = {0};
    for (int unit = TIME_UNIT_NONE + 1; unit < TIME_UNIT_COUNT; unit++) {
        nearest_name_consider(&nearest, time_unit_name((TimeUnit)unit));
        buffer_printf(&units, "%s%s",
                      unit == TIME_UNIT_COUNT - 1 ? " or "
                      : units.length > 0          ? ", "
                                                  : "",
                      time_unit_name((TimeUnit)unit));
    }
    report_error(p->messages, span, NOT_RECOGNISED, "this is no unit of time: write %s",
                 nearest.best ? nearest.best : buffer_text(&units));
    buffer_free(&units);
}

/* time unit = time in name */
static void parse_time_unit(Parser *p) {
    const NameMatch found = take_new_name(p, "a unit of time, such as 'minutes'");
    if (!found.name)
        return;
    const TimeUnit unit = time_unit_named(found.name->letters);
    if (unit == TIME_UNIT_NONE)
        refuse_time_unit(p, found.span, found.name->letters);
    else if (p->tree->time_unit != TIME_UNIT_NONE)
        report_error(p->messages, found.span, NULL,
                     "time is already in %s: a model has one unit of time",
                     time_unit_name(p->tree->time_unit));
    else
        p->tree->time_unit = unit;
}

static void mark_monitored_or_accumulated(Parser *p, NameMatch found, bool accumulates) {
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
    else if (found.symbol->kind == SYMBOL_CALENDAR)
        report_error(p->messages, found.span, NULL, "a calendar cannot be monitored");
    else if (found.symbol == symbol_inherited(p->tree, process, found.name))
        report_error(p->messages, found.span, NULL,
                     "'%s' is inherited: monitor it in %s, for all that have it",
                     found.symbol->spelling, found.symbol->owner->spelling);
    else if (!declaration || is_parameter(found.symbol))
        report_error(p->messages, found.span, NULL, "'%s' is %s, which never changes",
                     found.symbol->spelling, symbol_description(found.symbol));
    else
        declaration->is_monitored = true;
}

/* watches = (monitor | accumulate) name {, name} */
static void parse_monitor_or_accumulate(Parser *p, bool accumulates) {
    do {
        const NameMatch found = take_name(p, SPELLS_DATUM, "a declared name");
        if (found.symbol)
            mark_monitored_or_accumulated(p, found, accumulates);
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

typedef struct {
    const char *word, *noun;
    bool is_extension;
    void (*parse_item)(Parser *p); /* NULL for the entities, which come first and in their order */
} GlobalDeclaration;

static const GlobalDeclaration GLOBALS[] = {{"FACILITY", "facility", false, NULL},
                                            {"STORE", "store", false, NULL},
                                            {"TABLE", "table", false, NULL},
                                            {"SET", "set", true, NULL},
                                            {"PARAMETER", "parameter", true, parse_parameter},
                                            {"CATEGORY", "category", true, parse_category},
                                            {"CALENDAR", "calendar", true, parse_calendar},
                                            {"FIGURE", "figure", true, parse_figure},
                                            {"TIME IN", "unit of time", true, parse_time_unit}};

static void parse_global(Parser *p, const GlobalDeclaration *global, Span word) {
    if (global->is_extension)
        note_extension_word(p, word, global->word);
    if (p->routine)
        report_error(p->messages, word, NOT_RECOGNISED,
                     "a %s is global: declare it before the first process", global->noun);
    if (!global->parse_item) {
        assert(global - GLOBALS <= ENTITY_SET &&
               text_same_name(global->word, entity_kind_name((EntityKind)(global - GLOBALS))));
        parse_entities(p, (EntityKind)(global - GLOBALS));
        return;
    }
    do
        global->parse_item(p);
    while (accept_token(p, TOKEN_COMMA));
}

void parse_declaration(Parser *p) {
    const uint32_t start = p->token.span.start;
    Declaration pattern = {0};
    if (accept_type(p, &pattern)) {
        parse_variables(p, pattern, span_from(p, start));
    } else if (accept_word(p, "PROCEDURE")) {
        parse_routine(p, SYMBOL_PROCEDURE, NULL);
    } else if (accept_word(p, "MONITOR")) {
        parse_monitor_or_accumulate(p, false);
    } else if (accept_word(p, "ACCUMULATE")) {
        note_extension(p, span_from(p, start), "'accumulate'");
        parse_monitor_or_accumulate(p, true);
    } else {
        const GlobalDeclaration *global = GLOBALS;
        while (global + 1 < GLOBALS + COUNT_OF(GLOBALS) && !at_word(p, global->word))
            global++;
        accept_word(p, global->word);
        parse_global(p, global, span_from(p, start));
    }
}
