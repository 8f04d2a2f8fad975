/* Every spelling in a model, and the symbols that each scope gives them. */
#ifndef SOL_DICTIONARY_H
#define SOL_DICTIONARY_H

#include "sol/tree/tree.h"

/* Bits for the kinds of thing that a spelling names anywhere in the text. */
enum {
    SPELLS_DATUM = 1, /* a variable or entity declared so far */
    SPELLS_LABEL = 2,
    SPELLS_PROCEDURE = 4,
    SPELLS_PROCESS = 8,
    SPELLS_FIELD = 16,
    SPELLS_DESTINATION = 32, /* something jumps to it */
    SPELLS_ASSIGNED = 64
};

/* Atlas keeps these apart; in SOL a name serves one purpose in a scope. */
typedef enum { NAMESPACE_DATA, NAMESPACE_LABELS, NAMESPACE_PROCESSES, NAMESPACE_COUNT } Namespace;

struct Name {
    const char *letters; /* in capitals, without blanks */
    uint32_t length;
    uint32_t serial;
    Name *identity;                 /* itself, or in Atlas its first eight characters */
    Symbol *first[NAMESPACE_COUNT]; /* of an identity: its first symbol in any scope */
    Symbol *field;                  /* of an identity: the first local of a process */
    Symbol *last_label;             /* of an identity; the others are its namesakes */
    uint8_t spells;
    uint8_t spells_of_any_spelling; /* of an identity: the union over all its spellings */
    bool has_many_symbols, has_many_fields;
    bool was_reported; /* as undeclared, or as a second spelling */
};

Name *name_find(const Tree *tree, const char *letters, uint32_t length);
Name *name_intern(Tree *tree, const char *letters, uint32_t length);
void name_note_spelling(Tree *tree, Name *name, unsigned spells);
/* False only if no name that spells one of `spells` starts as these letters do. */
bool may_be_spelled(const Tree *tree, const char *letters, unsigned spells);
/* The bytes that identify a name: all of them, or in Atlas those of eight characters. */
uint32_t identifying_length(Dialect dialect, const char *letters, uint32_t length);

Namespace namespace_of(SymbolKind kind);
/* In that very scope; NULL stands for the global one. */
Symbol *symbol_in_scope(const Tree *tree, const Symbol *scope, Namespace space, const Name *name);
/* The local that this routine inherits under that name, or NULL. */
Symbol *symbol_inherited(const Tree *tree, const Symbol *routine, const Name *name);
/* In that scope, inherited by it, or in one around it. */
Symbol *symbol_visible(const Tree *tree, const Symbol *scope, Namespace space, const Name *name);
/* Adds the symbol to the tree and to its owner's members. Lookups do not find a hidden one. */
void symbol_enter(Tree *tree, Symbol *symbol, bool is_hidden);

/* Marks the symbol used, and warns once of each spelling that is not its own. */
void note_use(Symbol *symbol, Name *spelling, Span span, Messages *messages);
/* "a facility", "a label" and so on. */
const char *symbol_description(const Symbol *symbol);
/* The process whose locals are within reach of this routine, or NULL. */
Symbol *enclosing_process(Symbol *routine);

#endif
