/* Variables and entities, and the set-up, which works out parameters and sizes. */
#include "generator.h"

/* A constant, or a parameter that the set-up works out. */
static uint32_t fixed_value(Generator *g, const Expr *expr, Type type) {
    if (!expr)
        return ABSENT;
    if (is_whole_array(expr))
        return expr->as.symbol->index;
    g->place = source_place(g->source, expr->span.start);
    return value_as(g, expr, type, ABSENT);
}

/* Data may replace an array parameter, bounds and all, so each has bounds of its own. */
static uint32_t bound_of(Generator *g, const Symbol *array, const Expr *bound) {
    if (!bound || !is_parameter(array))
        return fixed_value(g, bound, TYPE_INTEGER);
    const uint32_t own = temporary(g, TYPE_INTEGER);
    g->place = source_place(g->source, array->span.start);
    store_value(g, bound, TYPE_INTEGER, own);
    return own;
}

static void declare_variable(Generator *g, Symbol *symbol) {
    const Declaration *declaration = symbol->declaration;
    Variable variable = nameless_variable(declaration->type, declaration->storage);
    variable.name = keep_string(g, symbol->spelling);
    variable.place = source_place(g->source, symbol->span.start);
    variable.owner = symbol->owner ? symbol->owner->index : ABSENT;
    variable.bounds[0] = bound_of(g, symbol, declaration->bounds);
    variable.bounds[1] =
        bound_of(g, symbol, declaration->bounds ? declaration->bounds->next : NULL);
    variable.category = declaration->category;
    for (int i = 0; i < 2; i++)
        variable.bound_categories[i] = declaration->bound_categories[i];
    variable.has_initial = declaration->initial != NULL;
    if (variable.has_initial)
        variable.initial = fixed_value(g, declaration->initial, declaration->type);
    variable.is_argument = declaration->is_argument;
    variable.is_monitored = declaration->is_monitored;
    variable.is_accumulated = declaration->is_accumulated;
    symbol->index = add_variable(g, variable);
    g->place = variable.place;
    if (declaration->values && declaration->bounds)
        emit(g, OP_FILL, symbol->index, values_as(g, declaration->values->first, declaration->type),
             ABSENT);
    else if (declaration->values)
        store_value(g, declaration->values, declaration->type, symbol->index);
}

static void declare_entity(Generator *g, Symbol *symbol) {
    const Declaration *declaration = symbol->declaration;
    const bool has_rows = declaration->entity_kind == ENTITY_TABLE && declaration->values;
    const Expr *values = declaration->values;
    Entity entity = {.name = keep_string(g, symbol->spelling),
                     .kind = declaration->entity_kind,
                     .bound_category = declaration->bound_categories[0],
                     .calendar = declaration->calendar ? declaration->calendar->index : ABSENT,
                     .is_pool = declaration->is_pool,
                     .is_monitored = declaration->is_monitored};
    entity.capacity = fixed_value(g, has_rows ? NULL : values, TYPE_INTEGER);
    entity.start = fixed_value(g, has_rows ? values : NULL, TYPE_REAL);
    entity.step = fixed_value(g, has_rows ? values->next : NULL, TYPE_REAL);
    entity.until = fixed_value(g, has_rows ? values->next->next : NULL, TYPE_REAL);
    entity.place = source_place(g->source, symbol->span.start);
    entity.bound = fixed_value(g, declaration->bounds, TYPE_INTEGER);
    symbol->index = (uint32_t)g->program->entities.count;
    ARRAY_PUSH(g->program->entities, entity);
}

static void declare_category(Generator *g, const Category *declared) {
    Category category = {keep_string(g, declared->name), NULL, declared->count};
    category.members =
        arena_allocate(&g->program->strings, category.count, sizeof *category.members);
    for (uint32_t i = 0; i < category.count; i++)
        category.members[i] = keep_string(g, declared->members[i]);
    ARRAY_PUSH(g->program->categories, category);
}

static void declare_calendar(Generator *g, const Symbol *symbol) {
    const Calendar calendar = {keep_string(g, symbol->spelling),
                               keep_string(g, g->tree->opening_hours.items[symbol->index]),
                               source_place(g->source, symbol->span.start)};
    ARRAY_PUSH(g->program->calendars, calendar);
}

void declare_symbols(Generator *g) {
    for (size_t i = 0; i < g->tree->categories.count; i++)
        declare_category(g, &g->tree->categories.items[i]);
    for (size_t i = 0; i < g->tree->symbols.count; i++) {
        Symbol *symbol = g->tree->symbols.items[i];
        if (symbol->kind == SYMBOL_VARIABLE)
            declare_variable(g, symbol);
        else if (symbol->kind == SYMBOL_ENTITY)
            declare_entity(g, symbol);
        else if (symbol->kind == SYMBOL_CALENDAR)
            declare_calendar(g, symbol);
        else if (symbol->kind == SYMBOL_LABEL)
            symbol->index = new_mark(g);
        else if (symbol->definition)
            symbol->index = symbol->definition->number;
    }
    g->program->setup_count = (uint32_t)g->program->quads.count;
}
