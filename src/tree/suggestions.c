/* The errors for names that are not declared. Each tries the likely causes in turn: the name
 * belongs to another scope, it is another language's word, or it is a misspelling of a declared
 * name. */
#include "sol/tree/suggestions.h"

#include <string.h>

#include "sol/lexer/lexer.h"
#include "sol/tree/builtins.h"
#include "sol/tree/habits.h"

/* Each suggestion looks at every symbol, so only this many errors get one. */
enum { MOST_SUGGESTIONS = 100 };

static bool is_visible(const Symbol *symbol, const Symbol *scope) {
    if (!symbol->owner || !scope)
        return !symbol->owner;
    if (symbol->kind == SYMBOL_VARIABLE)
        return is_a(scope, symbol->owner) || is_a(scope->owner, symbol->owner);
    return symbol->owner == scope || symbol->owner == scope->owner;
}

const char *spell_keyword(Dialect dialect, const char *keyword, Buffer *out) {
    for (; *keyword != '\0'; keyword++)
        buffer_add_char(out, (char)(dialect == DIALECT_ATLAS ? *keyword : text_lower(*keyword)));
    return buffer_text(out);
}

const char *spell_opcode(Opcode opcode, Buffer *out) {
    return spell_keyword(DIALECT_SOL, opcode == OP_OCCUPANCY ? "EMPTY" : opcode_info[opcode].name,
                         out);
}

/* The name as it was typed, if the span starts with it. */
static const char *typed_spelling(const Tree *tree, const Name *name, Span span, Buffer *typed) {
    const Lexer lexer = {tree->text, tree->dialect};
    WordRun run;
    lexer_run(&lexer, span.start, &run);
    if (name->length <= run.length && run.ends[name->length] > 0)
        lexer_add_spelling(&lexer, (Span){span.start, run.ends[name->length]}, typed);
    return text_same_name(buffer_text(typed), name->letters) ? buffer_text(typed) : name->letters;
}

static void report_with_nearest(const Tree *tree, Name *name, Span span, const char *complaint,
                                const char *nearest, Messages *messages) {
    Buffer typed = {0};
    const char *spelling = typed_spelling(tree, name, span, &typed);
    if (nearest)
        report_error(messages, span, NOT_DEFINED, "'%s' %s; did you mean '%s'?", spelling,
                     complaint, nearest);
    else
        report_error(messages, span, NOT_DEFINED, "'%s' %s", spelling, complaint);
    buffer_free(&typed);
}

/* Whether to give no error: one was given already, or error recovery may have skipped the
 * declaration. */
static bool is_suppressed(const Tree *tree, Name *name, unsigned spells) {
    const Namespace space = spells == SPELLS_LABEL ? NAMESPACE_LABELS : NAMESPACE_DATA;
    const bool is = name->was_reported ||
                    (tree->skipped > 0 && name->spells & spells && !name->identity->first[space]);
    name->was_reported = true;
    return is;
}

static bool explain_elsewhere(const Symbol *scope, const Name *name, Span span,
                              Messages *messages) {
    const Symbol *other = NULL;
    for (Namespace space = NAMESPACE_DATA; space < NAMESPACE_COUNT && !other; space++)
        other = name->identity->first[space];
    if (!other)
        return false;
    if (!is_visible(other, scope))
        report_error(messages, span, NOT_DEFINED, "'%s' belongs to %s and is not declared here",
                     other->spelling, other->owner->spelling);
    else if (namespace_of(other->kind) == NAMESPACE_DATA)
        report_error(messages, span, NOT_DEFINED, "'%s' is used before it is declared",
                     other->spelling);
    else if (other->kind == SYMBOL_PROCESS)
        report_error(messages, span, NOT_DEFINED,
                     "'%s' is a process, which cannot stand here: 'new %s' makes one of its "
                     "transactions, and a variable declared 'transaction X' keeps hold of one",
                     other->spelling, other->spelling);
    else
        report_error(messages, span, NOT_DEFINED, "'%s' is %s, which cannot stand here",
                     other->spelling, symbol_description(other));
    report_note(messages, other->span, "'%s' is declared here", other->spelling);
    return true;
}

/* Names hold blanks, so ALGOL's `integer array A[3]` declares ARRAYA. */
static bool explain_array_word(const Tree *tree, const Symbol *scope, Name *name, Span span,
                               Messages *messages) {
    Buffer letters = {0};
    buffer_printf(&letters, "ARRAY%s", name->letters);
    const Name *longer =
        name_find(tree, letters.bytes,
                  identifying_length(tree->dialect, letters.bytes, (uint32_t)letters.length));
    const Symbol *array = longer ? symbol_visible(tree, scope, NAMESPACE_DATA, longer) : NULL;
    buffer_free(&letters);
    if (!is_array(array))
        return false;
    report_with_nearest(tree, name, span, "is not declared", NULL, messages);
    report_note(messages, array->span, "this declares '%s': leave out the word 'array'",
                array->spelling);
    return true;
}

/* `facility M during DAY` declares one long name unless DAY is a calendar, and so does `process P
 * extends Q` unless Q is a process. */
static void note_swallowed_clause(const Tree *tree, const Name *name, SymbolKind kind,
                                  Messages *messages) {
    const char *word = kind == SYMBOL_PROCESS ? "EXTENDS" : "DURING";
    for (size_t i = 0; i < tree->symbols.count && messages->errors < MOST_SUGGESTIONS; i++) {
        const Symbol *symbol = tree->symbols.items[i];
        if (symbol->kind == kind &&
            strncmp(symbol->name->letters, name->letters, name->length) == 0 &&
            strncmp(symbol->name->letters + name->length, word, strlen(word)) == 0) {
            report_note(messages, symbol->span, "this declares '%s' as one name: %s",
                        symbol->spelling,
                        kind == SYMBOL_PROCESS
                            ? "'extends' needs a process after it that is declared earlier"
                            : "'during' needs a facility or store before it, and after it a "
                              "calendar that is declared earlier");
            return;
        }
    }
}

static bool explain_habit(const Tree *tree, const Name *name, Span span, Messages *messages) {
    Buffer typed = {0};
    const char *spelling = typed_spelling(tree, name, span, &typed);
    const size_t length = strcspn(spelling, " ");
    const char *cure = (spelling[length] == '\0' ? habit_cure : type_habit_cure)(spelling, length);
    if (cure)
        report_error(messages, span, NOT_DEFINED, "'%s' is not declared, and " NO_SUCH_WORD,
                     spelling, (int)length, spelling, cure);
    buffer_free(&typed);
    return cure != NULL;
}

void report_undeclared(const Tree *tree, const Symbol *scope, Name *name, Span span,
                       Messages *messages) {
    if (is_suppressed(tree, name, SPELLS_FIELD | SPELLS_PROCEDURE) ||
        explain_elsewhere(scope, name, span, messages) ||
        explain_array_word(tree, scope, name, span, messages) ||
        explain_habit(tree, name, span, messages))
        return;
    NearestName nearest = {.wanted = name->letters};
    for (size_t i = 0; i < tree->symbols.count && messages->errors < MOST_SUGGESTIONS; i++) {
        const Symbol *symbol = tree->symbols.items[i];
        if (symbol->name && symbol->kind != SYMBOL_LABEL && symbol->kind != SYMBOL_PROCESS &&
            is_visible(symbol, scope))
            nearest_name_consider(&nearest, symbol->spelling);
    }
    const char *declared = nearest.best;
    Buffer keyword = {0};
    for (size_t i = 0; i < BUILTIN_COUNT; i++)
        nearest_name_consider(&nearest, BUILTINS[i].word);
    if (nearest.best != declared)
        nearest.best = spell_keyword(tree->dialect, nearest.best, &keyword);
    if (nearest.best && nearest.distance == 0)
        report_with_nearest(
            tree, name, span,
            "is not declared, and the built-in function needs its arguments in parentheses", NULL,
            messages);
    else
        report_with_nearest(tree, name, span, "is not declared", nearest.best, messages);
    note_swallowed_clause(tree, name, SYMBOL_ENTITY, messages);
    buffer_free(&keyword);
}

void report_missing(const Tree *tree, const Symbol *scope, SymbolKind kind, Name *name, Span span,
                    Messages *messages) {
    if (is_suppressed(tree, name, kind == SYMBOL_LABEL ? SPELLS_LABEL : SPELLS_PROCESS))
        return;
    NearestName nearest = {.wanted = name->letters};
    for (size_t i = 0; i < tree->symbols.count && messages->errors < MOST_SUGGESTIONS; i++)
        if (tree->symbols.items[i]->kind == kind &&
            (!scope || is_visible(tree->symbols.items[i], scope)))
            nearest_name_consider(&nearest, tree->symbols.items[i]->spelling);
    report_with_nearest(tree, name, span,
                        kind == SYMBOL_LABEL ? "is not a label" : "is not a process", nearest.best,
                        messages);
    if (kind == SYMBOL_PROCESS)
        note_swallowed_clause(tree, name, kind, messages);
}

void report_missing_field(const Tree *tree, const Symbol *process, Name *name, Span span,
                          Messages *messages) {
    if (is_suppressed(tree, name, SPELLS_FIELD))
        return;
    NearestName nearest = {.wanted = name->letters};
    for (size_t i = 0; i < tree->symbols.count && messages->errors < MOST_SUGGESTIONS; i++) {
        const Symbol *symbol = tree->symbols.items[i];
        if (symbol->kind == SYMBOL_VARIABLE && symbol->declaration->storage == STORAGE_LOCAL &&
            (!process || is_a(process, symbol->owner)))
            nearest_name_consider(&nearest, symbol->spelling);
    }
    Buffer complaint = {0};
    buffer_printf(&complaint, "is not a local of %s", process ? process->spelling : "any process");
    report_with_nearest(tree, name, span, buffer_text(&complaint), nearest.best, messages);
    const Symbol *local = name->identity->field;
    if (process && local && is_a(local->owner, process))
        report_note(messages, local->span,
                    "%s has it: assign the reference to a 'transaction(%s)' first",
                    local->owner->spelling, local->owner->spelling);
    buffer_free(&complaint);
}
