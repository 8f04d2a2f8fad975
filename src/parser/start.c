/* No keyword is reserved, so what a statement is depends on the words it starts with, the symbol
 * after them, and the names that are declared. This file decides. */
#include "start.h"

bool starts_with_word(Start start, const char *word) {
    return start.kind == START_KEYWORD && is_word(start.keyword, word);
}

/* Whether an assignment, or the dot before a local, follows the list that opens here. */
static bool list_is_assigned(const Parser *p, Token opening) {
    Token token = opening;
    for (unsigned open = 1; open > 0 && token.kind != TOKEN_END && token.kind != TOKEN_SEPARATOR;) {
        token = lexer_skim(&p->lexer, token.span.end);
        if (token.kind == TOKEN_OPEN || token.kind == TOKEN_OPEN_BRACKET)
            open++;
        else if (token.kind == TOKEN_CLOSE || token.kind == TOKEN_CLOSE_BRACKET)
            open--;
    }
    const TokenKind next = lexer_scan(&p->lexer, token.span.end).kind;
    return token.kind != TOKEN_SEPARATOR && (is_assignment_token(next) || next == TOKEN_DOT);
}

/* Of what a facility or store has after its dot, these can be assigned to or through. */
static bool leads_to_target(const Parser *p, uint32_t dot) {
    return is_dotted_with(p, dot, "CAPACITY") || is_dotted_with(p, dot, "HOLDER") ||
           is_dotted_with(p, dot, "FIRST");
}

static bool assigns_declared_name(const Parser *p, const Lookahead *o) {
    if (!o->name)
        return false;
    const Symbol *symbol = symbol_visible(p->tree, p->routine, NAMESPACE_DATA, o->name);
    const TokenKind after = o->after.kind;
    if (is_assignment_token(after))
        return symbol || (p->routine && p->routine->name->identity == o->name->identity);
    if (!symbol || !symbol->declaration)
        return false;
    if (after == TOKEN_DOT)
        return symbol->kind == SYMBOL_ENTITY ? leads_to_target(p, o->run->end)
                                             : is_reference(symbol);
    return after == TOKEN_OPEN_BRACKET ||
           (after == TOKEN_OPEN && symbol->declaration->bounds && list_is_assigned(p, o->after));
}

bool ends_in_declared_name(const Parser *p, const WordRun *run) {
    for (uint32_t from = 1; from < run->length; from++) {
        const uint32_t length =
            identifying_length(p->lexer.dialect, run->letters + from, run->length - from);
        const Name *name =
            run->ends[from] > 0 ? name_find(p->tree, run->letters + from, length) : NULL;
        if (name && symbol_visible(p->tree, p->routine, NAMESPACE_DATA, name))
            return true;
    }
    return false;
}

/* `WAITING = 1`, with WAITING undeclared, should be reported as that and not as a broken `wait`. */
static bool assigns_undeclared_name(Parser *p, const Lookahead *o) {
    static const char *const may_lead[] = {
        "BEGIN", "CALENDAR", "CATEGORY", "COMMENT",   "ELSE", "END",         "FIGURE",
        "FOR",   "IF",       "INTEGER",  "PARAMETER", "REAL", "TRANSACTION", "WHILE"};
    if (!is_assignment_token(o->after.kind) || o->run->first_line_length < o->run->length)
        return false;
    if (at_word(p, o->keyword->word) == o->run->end)
        return true;
    for (size_t i = 0; i < COUNT_OF(may_lead); i++)
        if (is_word(o->keyword, may_lead[i]))
            return false;
    return !at_word(p, "WAIT UNTIL") && !strstr(o->run->letters, "WHERE") &&
           !ends_in_declared_name(p, o->run) && !starts_with_other_statement(p, o);
}

static bool is_call(Parser *p, const Lookahead *o) {
    const NameMatch found = find_known_name(p, SPELLS_PROCEDURE);
    if (!found.name || !o->keyword)
        return found.name != NULL;
    const uint32_t keyword_end = at_word(p, o->keyword->word);
    const Token next = lexer_scan(&p->lexer, found.span.end);
    const bool ends_statement = next.kind == TOKEN_WORD || next.kind == TOKEN_SEPARATOR ||
                                next.kind == TOKEN_OPEN || next.kind == TOKEN_LINE_END ||
                                next.kind == TOKEN_CLOSE;
    return ends_statement &&
           !keyword_wins(p, keyword_end, found, o->keyword->kind == KEYWORD_EXTENSION);
}

static bool may_be_target(TokenKind after) {
    return after >= TOKEN_DOT && after <= TOKEN_EQUALS_SIGN;
}

static Name *name_of_whole_run(const Parser *p, const WordRun *run) {
    Name *name = name_find(p->tree, run->letters, run->length);
    return name || !is_atlas(p)
               ? name
               : name_find(p->tree, run->letters,
                           identifying_length(DIALECT_ATLAS, run->letters, run->length));
}

Start classify_start(Parser *p) {
    if (p->token.kind != TOKEN_WORD)
        return (Start){START_NONE, NULL, false};
    Lookahead o;
    o.run = run_here(p);
    o.after = lexer_scan(&p->lexer, o.run->end);
    o.name = may_be_target(o.after.kind) ? name_of_whole_run(p, o.run) : NULL;

    if (assigns_declared_name(p, &o))
        return (Start){START_ASSIGNMENT, NULL, true};
    o.keyword = keyword_at(p, p->token.span.start);
    const StartKind label = p->routine ? classify_label(p, &o) : START_NONE;
    if (label != START_NONE)
        return (Start){label, NULL, false};
    if (p->routine && is_call(p, &o))
        return (Start){START_CALL, NULL, true};
    if (!o.keyword)
        o.keyword = any_keyword_at(p, p->token.span.start);
    if (!o.keyword || (p->routine && assigns_undeclared_name(p, &o)))
        return (Start){START_ASSIGNMENT, NULL, false};
    return (Start){START_KEYWORD, o.keyword, false};
}

bool at_closing_word(const Parser *p) {
    static const char *const words[] = {"END", "ELSE", "THEN"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const uint32_t end = at_word(p, words[i]);
        if (end > 0 && (i > 0 || !is_atlas(p) || may_follow_name(p, p->token.span.start)))
            return true;
    }
    return false;
}
