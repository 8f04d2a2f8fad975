/* The symbol table. Each distinct spelling is interned once as a Name, in a hash table.
 *
 * Most names are declared only once, so a Name points straight at its first symbol in each
 * namespace. Only further symbols of that name go into the hash table of their scope. In Atlas
 * SOL eight characters identify a name, so several Names may share one `identity`, which holds
 * the symbols. */
#include "sol/tree/dictionary.h"

#include <stdlib.h>
#include <string.h>

#include "sol/support/hash.h"

enum { ATLAS_NAME_CHARACTERS = 8, FIRST_SLOTS = 16 };

/* Open addressing, at most half full. */
typedef struct Table {
    struct Slot {
        uint64_t key;
        void *item;
    } * slots;
    size_t count, size;
} Table;

struct Dictionary {
    Table names; /* by the hash of their letters */
    /* Global symbols, by namespace and identity. Each routine has a small table of its own. */
    Table globals;
    /* The SPELLS_ bits of all names, by their first two bytes: a filter that spares most lookups.
     */
    uint8_t spells_by_start[UINT8_MAX + 1][32];
};

static struct Slot *first_slot(const Table *table, uint64_t key) {
    return &table->slots[hash_mix(key) & (table->size - 1)];
}

static struct Slot *next_slot(const Table *table, struct Slot *slot) {
    return slot + 1 == table->slots + table->size ? table->slots : slot + 1;
}

static void table_add(Table *table, uint64_t key, void *item) {
    if (2 * table->count >= table->size) {
        const Table old = *table;
        const size_t size = old.size == 0 ? FIRST_SLOTS : 2 * old.size;
        *table = (Table){memory_allocate(size, sizeof *table->slots), 0, size};
        for (size_t i = 0; i < old.size; i++)
            if (old.slots[i].item)
                table_add(table, old.slots[i].key, old.slots[i].item);
        free(old.slots);
    }
    struct Slot *slot = first_slot(table, key);
    while (slot->item)
        slot = next_slot(table, slot);
    *slot = (struct Slot){key, item};
    table->count++;
}

Name *name_find(const Tree *tree, const char *letters, uint32_t length) {
    const Table *names = &tree->dictionary->names;
    const uint64_t key = hash_bytes(HASH_START, letters, length);
    for (struct Slot *slot = first_slot(names, key); slot->item; slot = next_slot(names, slot)) {
        Name *name = slot->item;
        if (slot->key == key && name->length == length &&
            memcmp(name->letters, letters, length) == 0)
            return name;
    }
    return NULL;
}

uint32_t identifying_length(Dialect dialect, const char *letters, uint32_t length) {
    unsigned characters = 0;
    for (uint32_t i = 0; dialect == DIALECT_ATLAS && i < length; i++)
        if ((letters[i] & 0xC0) != 0x80 && ++characters > ATLAS_NAME_CHARACTERS)
            return i;
    return length;
}

Name *name_intern(Tree *tree, const char *letters, uint32_t length) {
    Name *name = tree->dictionary ? name_find(tree, letters, length) : NULL;
    if (name)
        return name;
    if (!tree->dictionary)
        tree->dictionary = arena_allocate(&tree->arena, 1, sizeof *tree->dictionary);
    const uint32_t identifying = identifying_length(tree->dialect, letters, length);
    name = arena_allocate(&tree->arena, 1, sizeof *name);
    name->identity = identifying < length ? name_intern(tree, letters, identifying) : name;
    name->letters = arena_copy_text(&tree->arena, letters, length);
    name->length = length;
    name->serial = (uint32_t)tree->dictionary->names.count;
    table_add(&tree->dictionary->names, hash_bytes(HASH_START, letters, length), name);
    return name;
}

void name_note_spelling(Tree *tree, Name *name, unsigned spells) {
    name->spells |= (uint8_t)spells;
    name->identity->spells_of_any_spelling |= (uint8_t)spells;
    tree->dictionary->spells_by_start[(unsigned char)name->letters[0]][name->letters[1] & 31] |=
        (uint8_t)spells;
}

bool may_be_spelled(const Tree *tree, const char *letters, unsigned spells) {
    const uint8_t *row = tree->dictionary->spells_by_start[(unsigned char)letters[0]];
    return letters[0] != '\0' && (row[0] | row[letters[1] & 31]) & spells;
}

Namespace namespace_of(SymbolKind kind) {
    if (kind == SYMBOL_PROCESS)
        return NAMESPACE_PROCESSES;
    return kind == SYMBOL_LABEL || kind == SYMBOL_PROCEDURE ? NAMESPACE_LABELS : NAMESPACE_DATA;
}

static uint64_t symbol_key(Namespace space, const Name *name) {
    return (uint64_t)space << 32 | name->identity->serial;
}

static Table *table_of(const Tree *tree, const Symbol *scope) {
    return scope ? scope->definition->table : &tree->dictionary->globals;
}

Symbol *symbol_in_scope(const Tree *tree, const Symbol *scope, Namespace space, const Name *name) {
    /* Most names have one symbol, and that one is in no table. */
    Symbol *first = name->identity->first[space];
    if (!first || first->owner == scope)
        return first;
    const Table *symbols = name->identity->has_many_symbols ? table_of(tree, scope) : NULL;
    if (!symbols || symbols->count == 0)
        return NULL;
    const uint64_t key = symbol_key(space, name);
    for (struct Slot *slot = first_slot(symbols, key); slot->item; slot = next_slot(symbols, slot))
        if (slot->key == key)
            return slot->item;
    return NULL;
}

Symbol *symbol_inherited(const Tree *tree, const Symbol *routine, const Name *name) {
    Symbol *symbol = NULL;
    while (!symbol && routine && (routine = routine->definition->parent) != NULL)
        symbol = symbol_in_scope(tree, routine, NAMESPACE_DATA, name);
    return symbol;
}

Symbol *symbol_visible(const Tree *tree, const Symbol *scope, Namespace space, const Name *name) {
    for (;; scope = scope->owner) {
        Symbol *symbol = symbol_in_scope(tree, scope, space, name);
        if (!symbol && space == NAMESPACE_DATA)
            symbol = symbol_inherited(tree, scope, name);
        if (symbol || !scope)
            return symbol;
    }
}

void symbol_enter(Tree *tree, Symbol *symbol, bool is_hidden) {
    symbol->serial = (uint32_t)tree->symbols.count;
    ARRAY_PUSH(tree->symbols, symbol);
    if (symbol->owner) {
        Definition *owner = symbol->owner->definition;
        *(owner->members ? &owner->last_member->next : &owner->members) = symbol;
        owner->last_member = symbol;
    }
    if (is_hidden)
        return;
    const Namespace space = namespace_of(symbol->kind);
    Name *identity = symbol->name->identity;
    if (identity->first[space]) {
        if (!table_of(tree, symbol->owner) && symbol->owner)
            symbol->owner->definition->table = arena_allocate(&tree->arena, 1, sizeof(Table));
        table_add(table_of(tree, symbol->owner), symbol_key(space, identity), symbol);
        identity->has_many_symbols = true;
    } else {
        identity->first[space] = symbol;
    }
    if (symbol->kind == SYMBOL_LABEL) {
        symbol->namesake = identity->last_label;
        identity->last_label = symbol;
    }
    if (symbol->kind == SYMBOL_VARIABLE && symbol->owner && symbol->owner->kind == SYMBOL_PROCESS) {
        identity->has_many_fields = identity->field != NULL;
        identity->field = identity->field ? identity->field : symbol;
    }
}

void note_use(Symbol *symbol, Name *spelling, Span span, Messages *messages) {
    symbol->is_used = true;
    if (spelling == symbol->name || spelling->was_reported)
        return;
    spelling->was_reported = true;
    report_warning(messages, span, "'%s' is the same name as '%s': only eight characters count",
                   spelling->letters, symbol->spelling);
}

const char *symbol_description(const Symbol *symbol) {
    static const char *const entities[] = {"a facility", "a store", "a table", "a set"};
    switch (symbol->kind) {
    case SYMBOL_ENTITY: return entities[symbol->declaration->entity_kind];
    case SYMBOL_VARIABLE: return is_parameter(symbol) ? "a parameter" : "a variable";
    case SYMBOL_PRIORITY: return "the priority of a transaction";
    case SYMBOL_CALENDAR: return "a calendar";
    case SYMBOL_CATEGORY: return "a category";
    case SYMBOL_MEMBER: return "a member of a category";
    case SYMBOL_PROCESS: return "a process";
    case SYMBOL_PROCEDURE:
        return is_figure(symbol)            ? "a figure"
               : symbol->definition->result ? "a function"
                                            : "a procedure";
    default: return "a label";
    }
}

Symbol *enclosing_process(Symbol *routine) {
    return !routine || routine->kind == SYMBOL_PROCESS ? routine : routine->owner;
}

void tree_free(Tree *tree) {
    if (tree->dictionary) {
        free(tree->dictionary->names.slots);
        free(tree->dictionary->globals.slots);
    }
    for (size_t i = 0; i < tree->routines.count; i++)
        if (tree->routines.items[i]->definition->table)
            free(tree->routines.items[i]->definition->table->slots);
    free(tree->symbols.items);
    free(tree->routines.items);
    free(tree->categories.items);
    free(tree->opening_hours.items);
    free(tree->line_comments.items);
    arena_free(&tree->arena);
    *tree = (Tree){0};
}
