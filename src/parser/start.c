/* No keyword is reserved, so what a statement is depends on the words it starts with, the symbol
 * after them, and the names that are declared. This file decides. */
#include <string.h>

#include "parser.h"

typedef struct {
    const WordRun *run;
    Token after;
    const Keyword *keyword;
    Name *name; /* spelled by the whole run, or in Atlas identified by it; NULL if unknown */
} Opening;

static bool is_word(const Keyword *keyword, const char *word) {
    return keyword && strcmp(keyword->word, word) == 0;
}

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

static bool assigns_declared_name(const Parser *p, const Opening *o) {
    if (!o->name)
        return false;
    const Symbol *symbol = symbol_visible(p->tree, p->routine, NAMESPACE_DATA, o->name);
    const TokenKind after = o->after.kind;
    if (is_assignment_token(after))
        return symbol || (p->routine && p->routine->name->identity == o->name->identity);
    if (!symbol || !symbol->declaration)
        return false;
    if (after == TOKEN_DOT)
        return symbol->kind == SYMBOL_VARIABLE && symbol->declaration->type == TYPE_REFERENCE;
    return after == TOKEN_OPEN_BRACKET ||
           (after == TOKEN_OPEN && symbol->declaration->bounds && list_is_assigned(p, o->after));
}

/* Whether the run ends in a declared name, as that of `wait until X` or `begin X` does. */
static bool ends_in_declared_name(const Parser *p, const WordRun *run) {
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

/* `WAITING = 1` with WAITING undeclared is better told as that than as a broken `wait`. */
static bool assigns_undeclared_name(const Parser *p, const Opening *o) {
    static const char *const may_lead[] = {"BEGIN", "COMMENT", "ELSE",      "END",
                                           "FOR",   "IF",      "PARAMETER", "WHILE"};
    if (!is_assignment_token(o->after.kind) || o->run->first_line_length < o->run->length)
        return false;
    if (at_word(p, o->keyword->word) == o->run->end)
        return true;
    for (size_t i = 0; i < COUNT_OF(may_lead); i++)
        if (is_word(o->keyword, may_lead[i]))
            return false;
    return !at_word(p, "WAIT UNTIL") && !ends_in_declared_name(p, o->run);
}

/* Parses the statement and undoes it. Returns whether it was one, and counts its unknown names. */
static bool parses_speculatively(const Parser *p, const Keyword *keyword, size_t *unknown_names) {
    Messages messages = {0};
    Parser trial = *p;
    trial.messages = &messages;
    trial.is_strict = false;
    trial.is_speculating = true;
    trial.unknown_names = 0;
    trial.scratch = (Buffer){0};
    parse_keyword(&trial, keyword);
    const bool passes =
        messages.errors == 0 && (trial.token.kind == TOKEN_CLOSE || at_closing_word(&trial) ||
                                 keyword_at(&trial, trial.token.span.start));
    *unknown_names = trial.unknown_names;
    messages_free(&messages);
    buffer_free(&trial.scratch);
    return passes;
}

/* Inside a parenthesised statement `)` closes it, unless the words before it are no statement. */
static bool closes_parenthesis(Parser *p, const Opening *o) {
    if (p->open_statements == 0)
        return false;
    if (find_known_name(p, SPELLS_PROCEDURE).name)
        return true;
    if (!o->keyword || o->keyword->kind == KEYWORD_DECLARATION || is_word(o->keyword, "PROCESS"))
        return false;
    if (!o->keyword->parse)
        return is_word(o->keyword, "ELSE") || may_follow_name(p, at_word(p, o->keyword->word));
    /* These hold other statements, which a trial would declare the labels of. */
    if (is_word(o->keyword, "IF") || is_word(o->keyword, "WHILE") || is_word(o->keyword, "FOR"))
        return false;
    size_t unknown_names = 0;
    if (p->is_speculating || !parses_speculatively(p, o->keyword, &unknown_names))
        return p->is_speculating;
    const Token next = lexer_scan(&p->lexer, o->after.span.end);
    const bool reads_as_label = (o->name && o->name->spells & SPELLS_DESTINATION) ||
                                (next.kind == TOKEN_WORD && !may_follow_name(p, o->after.span.end));
    return unknown_names == 0 || !reads_as_label;
}

static bool is_atlas_label(Parser *p, const Opening *o) {
    if (o->after.kind != TOKEN_CLOSE)
        return false;
    if (is_word(o->keyword, "BEGIN") || is_word(o->keyword, "COMMENT") ||
        is_word(o->keyword, "ELSE"))
        return o->name && o->name->spells & SPELLS_DESTINATION;
    return !closes_parenthesis(p, o);
}

static StartKind classify_colon(const Parser *p, const Opening *o) {
    const Keyword *keyword = o->keyword;
    if (!keyword || at_word(p, keyword->word) == o->run->end)
        return !keyword || !is_word(keyword, "COMMENT") || !is_atlas(p) ? START_LABEL
                                                                        : START_KEYWORD;
    if (o->run->first_line_length < o->run->length || is_word(keyword, "COMMENT") ||
        is_word(keyword, "ELSE"))
        return START_KEYWORD;
    /* `wait A:B` and `activate X delay A:B` hold a random range. */
    const bool may_hold_range = keyword->opcode == OP_WAIT || keyword->opcode == OP_ACTIVATE_AT ||
                                keyword->opcode == OP_TABULATE || keyword->opcode == OP_SEIZE ||
                                keyword->opcode == OP_ENTER || is_word(keyword, "OUTPUT");
    if (keyword->kind == KEYWORD_STATEMENT) {
        const Token next = lexer_scan(&p->lexer, o->after.span.end);
        const Keyword *next_keyword =
            next.kind == TOKEN_WORD ? keyword_at(p, next.span.start) : NULL;
        const bool holds_statement = is_word(keyword, "BEGIN") || is_word(keyword, "IF");
        return holds_statement || is_atlas(p) ||
                       (may_hold_range && !(next_keyword && next_keyword->parse))
                   ? START_KEYWORD
                   : START_BAD_LABEL;
    }
    const bool is_timed =
        may_hold_range && (strstr(o->run->letters, "DELAY") || strstr(o->run->letters + 8, "AT"));
    const char last = o->run->letters[o->run->length - 1];
    const bool ends_in_value =
        text_is_digit(last) || ends_in_declared_name(p, o->run) || strstr(o->run->letters, "TIME");
    return (is_timed && ends_in_value) || is_atlas(p) ? START_KEYWORD : START_LABEL;
}

static bool is_call(Parser *p, const Opening *o) {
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
    Opening o;
    o.run = run_here(p);
    o.after = lexer_scan(&p->lexer, o.run->end);
    o.name = may_be_target(o.after.kind) ? name_of_whole_run(p, o.run) : NULL;

    if (assigns_declared_name(p, &o))
        return (Start){START_ASSIGNMENT, NULL, true};
    o.keyword = keyword_at(p, p->token.span.start);
    const StartKind colon =
        p->routine && o.after.kind == TOKEN_COLON ? classify_colon(p, &o) : START_KEYWORD;
    if (colon != START_KEYWORD)
        return (Start){colon, NULL, false};
    if (p->routine &&
        (is_atlas(p) ? is_atlas_label(p, &o)
                     : o.after.kind == TOKEN_CLOSE && !o.keyword && p->open_statements == 0))
        return (Start){START_LABEL, NULL, false};
    if (p->routine && is_call(p, &o))
        return (Start){START_CALL, NULL, true};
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
