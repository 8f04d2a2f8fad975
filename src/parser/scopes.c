/* Declaring a name, and each dialect's rules against declaring one twice. */
#include "parser.h"

/* The earlier symbol that forbids this one, or NULL. */
static const Symbol *find_clash(const Parser *p, const Symbol *symbol) {
    const Namespace own = namespace_of(symbol->kind);
    const Name *identity = symbol->name->identity;
    const Symbol *outermost = identity->first[NAMESPACE_DATA];
    if (outermost && outermost->kind == SYMBOL_PRIORITY && own == NAMESPACE_DATA)
        return outermost;
    if (is_atlas(p) && symbol->kind == SYMBOL_LABEL && identity->first[own] &&
        is_figure(identity->first[own]))
        return identity->last_label;
    if (is_atlas(p))
        return own == NAMESPACE_LABELS ? identity->first[own]
                                       : symbol_in_scope(p->tree, symbol->owner, own, identity);
    for (Namespace space = NAMESPACE_DATA; space < NAMESPACE_COUNT; space++) {
        const Symbol *clash = p->is_strict
                                  ? identity->first[space]
                                  : symbol_in_scope(p->tree, symbol->owner, space, identity);
        if (clash)
            return clash;
    }
    return NULL;
}

static void report_clash(Parser *p, const Symbol *symbol, const Symbol *clash,
                         const char *atlas_name) {
    if (clash->kind == SYMBOL_PRIORITY) {
        report_error(p->messages, symbol->span, atlas_name,
                     "every transaction already has a PRIORITY; it needs no declaration");
        return;
    }
    const char *reason = "";
    if (clash->name != symbol->name)
        reason = " (only eight characters identify a name)";
    else if (clash->owner != symbol->owner)
        reason = is_atlas(p)
                     ? " (all labels and procedures must differ)"
                     : " (using it again in another scope is an extension, which --strict refuses)";
    if (clash->kind == SYMBOL_MEMBER)
        report_error(p->messages, symbol->span, atlas_name,
                     "'%s' is already a member of %s%s: a member stands for one number, so choose "
                     "another name",
                     symbol->spelling, tree_category(p->tree, clash->category)->name, reason);
    else
        report_error(p->messages, symbol->span, atlas_name, "'%s' is already %s%s",
                     symbol->spelling, symbol_description(clash), reason);
    report_note(p->messages, clash->span, "'%s' was first declared here", clash->spelling);
}

void refuse_if_inherited(Parser *p, const Symbol *symbol) {
    const Symbol *inherited = symbol_inherited(p->tree, p->routine, symbol->name);
    if (!inherited || (is_atlas(p) && namespace_of(symbol->kind) != NAMESPACE_DATA))
        return;
    report_error(p->messages, symbol->span, "IDENTIFIER DEFINED TWICE",
                 "%s already has '%s' from %s: use that one, or choose another name",
                 p->routine->spelling, inherited->spelling, inherited->owner->spelling);
    report_note(p->messages, inherited->span, "'%s' was first declared here", inherited->spelling);
}

Symbol *declare(Parser *p, NameMatch found, SymbolKind kind, const char *atlas_name) {
    Symbol *symbol = arena_allocate(&p->tree->arena, 1, sizeof *symbol);
    p->scratch.length = 0;
    lexer_add_spelling(&p->lexer, found.span, &p->scratch);
    symbol->spelling = arena_copy_text(&p->tree->arena, p->scratch.bytes, p->scratch.length);
    symbol->kind = kind;
    symbol->name = found.name;
    symbol->span = found.span;
    symbol->owner = p->routine;
    const Symbol *clash = find_clash(p, symbol);
    if (clash)
        report_clash(p, symbol, clash, atlas_name);
    else
        refuse_if_inherited(p, symbol);
    symbol_enter(p->tree, symbol,
                 symbol_in_scope(p->tree, p->routine, namespace_of(kind), found.name));
    if (namespace_of(kind) == NAMESPACE_DATA)
        name_note_spelling(p->tree, found.name, SPELLS_DATUM);
    return symbol;
}
