/* Where a name ends, and whether a word is a name or a keyword.
 *
 * The lexer offers a run of words, such as `LINE LENGTH mod N`. The name is the longest prefix
 * of the run that is declared and that is followed by something the grammar allows there: an
 * operator, or a keyword of the current FollowSet. If none is declared, the shortest prefix that
 * parses is taken, so that the error names it. */
#include <string.h>

#include "parser.h"

const WordRun *run_here(Parser *p) {
    if (p->run.length == 0 || p->run.start != p->token.span.start)
        lexer_run(&p->lexer, p->token.span.start, &p->run);
    return &p->run;
}

static bool matches_any(const Lexer *lexer, uint32_t offset, const char *const *words,
                        size_t count) {
    for (size_t i = 0; i < count && words[i]; i++)
        if (text_upper(lexer->text[offset]) == words[i][0] && lexer_match(lexer, offset, words[i]))
            return true;
    return false;
}

bool may_follow_name(const Parser *p, uint32_t offset) {
    static const char *const operators[] = {"ELSE", "DIV", "MOD"};
    static const char *const sol_words[] = {"AND",  "OR",    "NOT",  "BUSY",
                                            "FULL", "EMPTY", "IDLE", "TERMINATED"};
    const Lexer *lexer = &p->lexer;
    const Token next = lexer_scan(lexer, offset);
    const uint32_t at = next.span.start;
    if (next.kind != TOKEN_WORD)
        return next.kind != TOKEN_NUMBER && !(next.kind == TOKEN_SEPARATOR && p->follow &&
                                              p->follow->is_required && is_atlas(p));
    if (matches_any(lexer, at, operators, COUNT_OF(operators)) ||
        (p->follow && matches_any(lexer, at, p->follow->words, COUNT_OF(p->follow->words))))
        return true;
    /* In Atlas these are mistakes, which get a better message if the name ends before them. */
    const Lexer sol = {lexer->text, DIALECT_SOL};
    if (at > offset && matches_any(&sol, at, sol_words, COUNT_OF(sol_words)))
        return true;
    const uint32_t end = p->follow && p->follow->is_required ? 0 : lexer_match(lexer, at, "END");
    const Token after = lexer_scan(lexer, end > 0 ? end : at);
    return end > 0 && (!is_atlas(p) || after.kind != TOKEN_WORD || keyword_at(p, after.span.start));
}

/* Whether these letters begin with a name that spells one of `spells`. */
static bool starts_with_name(const Parser *p, const char *letters, unsigned spells) {
    for (uint32_t length = 1; letters[length - 1] != '\0'; length++) {
        const Name *name = name_find(p->tree, letters, length);
        if (name && name->spells_of_any_spelling & spells)
            return true;
    }
    return false;
}

static bool clause_word_follows(const Parser *p, uint32_t offset) {
    return p->clause_words && matches_any(&p->lexer, lexer_scan(&p->lexer, offset).span.start,
                                          p->clause_words, SIZE_MAX);
}

/* Whether the words after this offset are the whole name of a process, in any spelling. */
static bool process_follows(const Parser *p, uint32_t offset) {
    WordRun run;
    lexer_run(&p->lexer, lexer_scan(&p->lexer, offset).span.start, &run);
    for (uint32_t length = 1; length <= run.length; length++) {
        const Name *name = name_find(p->tree, run.letters,
                                     identifying_length(p->lexer.dialect, run.letters, length));
        if (name && name->spells_of_any_spelling & SPELLS_PROCESS && run.ends[length] > 0 &&
            (may_follow_name(p, run.ends[length]) || clause_word_follows(p, run.ends[length])))
            return true;
    }
    return false;
}

bool clause_may_follow(const Parser *p, uint32_t offset) {
    const Lexer *lexer = &p->lexer;
    const uint32_t at = lexer_scan(lexer, offset).span.start;
    const uint32_t after_is = lexer_match(lexer, at, "IS");
    /* IS may be part of a name: of any in Atlas SOL, and outside a process of a later figure. */
    if (after_is > 0 && (is_atlas(p) || !enclosing_process(p->routine)))
        return process_follows(p, after_is);
    return after_is > 0 || clause_word_follows(p, offset) || lexer_match(lexer, at, "SUSPENDED") ||
           (p->tree->opening_hours.count > 0 && lexer_match(lexer, at, "OPEN"));
}

/* Atlas SOL needs no separator before a keyword. SOL does, but ending the name there gives the
 * right error: a missing `;`. */
bool statement_may_follow(const Parser *p, uint32_t offset) {
    const Token next = lexer_scan(&p->lexer, offset);
    return next.kind == TOKEN_WORD &&
           (keyword_at(p, next.span.start) ||
            memchr(p->lexer.text + offset, '\n', next.span.start - offset));
}

static bool is_known(const Parser *p, Name *name, unsigned spells, Symbol **symbol) {
    const bool may_be_datum = name->spells & spells & SPELLS_DATUM;
    *symbol = may_be_datum ? symbol_visible(p->tree, p->routine, NAMESPACE_DATA, name) : NULL;
    /* In SOL, a procedure of an inner scope hides a variable of an outer one. */
    if (*symbol && name->spells & spells & SPELLS_PROCEDURE && !is_atlas(p))
        for (const Symbol *scope = p->routine; scope && scope != (*symbol)->owner;
             scope = scope->owner) {
            const Symbol *inner = symbol_in_scope(p->tree, scope, NAMESPACE_LABELS, name);
            if (inner && inner->kind == SYMBOL_PROCEDURE) {
                *symbol = NULL;
                break;
            }
        }
    return *symbol || name->spells & spells & ~(unsigned)SPELLS_DATUM;
}

/* `MAX(A,B)` is the function even if there is a scalar MAX. */
static bool takes_what_follows(const Parser *p, NameMatch found) {
    const bool is_scalar = found.symbol && !is_array(found.symbol);
    return !is_scalar || found.name->spells & SPELLS_PROCEDURE ||
           lexer_scan(&p->lexer, found.span.end).kind != TOKEN_OPEN;
}

typedef bool FollowTest(const Parser *p, uint32_t offset);

static NameMatch longest_known(const Parser *p, const WordRun *run, unsigned spells,
                               FollowTest *may_follow) {
    for (uint32_t length = run->length; length > 0; length--) {
        NameMatch found = {NULL, NULL, {p->token.span.start, run->ends[length]}};
        found.name = found.span.end > 0 ? name_find(p->tree, run->letters, length) : NULL;
        if (found.name && is_known(p, found.name, spells, &found.symbol) &&
            may_follow(p, found.span.end) && takes_what_follows(p, found))
            return found;
    }
    return (NameMatch){0};
}

static NameMatch found_in_run(Parser *p, const WordRun *run, uint32_t length, unsigned spells) {
    NameMatch found = {
        name_intern(p->tree, run->letters, length), NULL, {p->token.span.start, run->ends[length]}};
    if (spells & SPELLS_DATUM)
        found.symbol = symbol_visible(p->tree, p->routine, NAMESPACE_DATA, found.name);
    return found;
}

/* In Atlas, another spelling of a known name: one with the same first eight characters. */
static NameMatch other_spelling(Parser *p, const WordRun *run, unsigned spells) {
    const uint32_t identifying = identifying_length(DIALECT_ATLAS, run->letters, run->length);
    const Name *identity = name_find(p->tree, run->letters, identifying);
    const bool is_datum = identity && spells & SPELLS_DATUM &&
                          symbol_visible(p->tree, p->routine, NAMESPACE_DATA, identity);
    if (is_datum ||
        (identity && identity->spells_of_any_spelling & spells & ~(unsigned)SPELLS_DATUM))
        for (uint32_t length = identifying; length <= run->length; length++)
            if (run->ends[length] > 0 && may_follow_name(p, run->ends[length]))
                return found_in_run(p, run, length, spells);
    return (NameMatch){0};
}

/* In Atlas, `MACHINES BY DUE` is also another spelling of MACHINES, and older models may mean that.
 * The clause is taken if the same name comes before it, and what follows can be its operand. */
static bool is_clause_meant(const Parser *p, const WordRun *run, NameMatch before_clause,
                            NameMatch spelling) {
    if (before_clause.name->identity != spelling.name->identity)
        return false;
    const char *clause = run->letters + before_clause.name->length;
    if (strncmp(clause, "DURING", strlen("DURING")) == 0)
        return p->tree->opening_hours.count > 0;
    if (strncmp(clause, "BY", strlen("BY")) != 0) /* a test would have its dot */
        return strncmp(clause, "OPEN", strlen("OPEN")) != 0 &&
               strncmp(clause, "SUSPENDED", strlen("SUSPENDED")) != 0;
    const char *rank = clause + strlen("BY");
    const TokenKind next = lexer_scan(&p->lexer, run->end).kind;
    const bool opens_list = next == TOKEN_OPEN && !is_array(spelling.symbol);
    if (*rank == '\0')
        return next == TOKEN_MINUS || next == TOKEN_PLUS || opens_list;
    static const char *const leaders[] = {"CURRENT", "ELAPSED", "IF", "RANDOM", "TIME"};
    bool is = text_is_digit(*rank) || opens_list ||
              starts_with_name(p, rank, SPELLS_DATUM | SPELLS_PROCEDURE | SPELLS_LABEL);
    for (size_t i = 0; i < COUNT_OF(leaders) && !is; i++)
        is = strncmp(rank, leaders[i], strlen(leaders[i])) == 0;
    return is;
}

static NameMatch known_in_run(Parser *p, const WordRun *run, unsigned spells) {
    if (!may_be_spelled(p->tree, run->letters, spells))
        return (NameMatch){0};
    NameMatch found = longest_known(p, run, spells, may_follow_name);
    if (found.name && found.span.end == run->end)
        return found;
    const NameMatch before_statement = longest_known(p, run, spells, statement_may_follow);
    if (!found.name || (!is_atlas(p) && before_statement.span.end > found.span.end))
        found = before_statement;
    /* No clause follows a procedure that is called as a statement. */
    const NameMatch before_clause = spells == SPELLS_PROCEDURE
                                        ? (NameMatch){0}
                                        : longest_known(p, run, spells, clause_may_follow);
    if (found.name || !is_atlas(p))
        return before_clause.span.end > found.span.end ? before_clause : found;
    found = other_spelling(p, run, spells);
    return before_clause.name && (!found.name || is_clause_meant(p, run, before_clause, found))
               ? before_clause
               : found;
}

NameMatch find_known_name(Parser *p, unsigned spells) {
    if (p->token.kind != TOKEN_WORD)
        return (NameMatch){0};
    return known_in_run(p, run_here(p), spells);
}

/* The length of an undeclared name. It is nearly always an error, so even in Atlas SOL it is cut at
 * the typed blanks if possible, which gives a readable message. */
static uint32_t undeclared_name_length(const Parser *p, const WordRun *run, unsigned spells) {
    /* Outside a process, the words of a clause may be part of the name of a later figure. */
    const bool may_have_clause = spells == SPELLS_FIELD || enclosing_process(p->routine);
    const uint32_t start = p->token.span.start;
    const bool has_blanks =
        run->end - start > run->length || (start > 0 && p->lexer.text[start - 1] == ' ');
    for (int whole_words = has_blanks; whole_words >= 0; whole_words--)
        for (uint32_t length = 1; length <= run->length; length++) {
            const uint32_t end = run->ends[length];
            if (end > 0 && (!whole_words || lexer_ends_word(&p->lexer, end)) &&
                (may_follow_name(p, end) || length == run->first_line_length ||
                 (may_have_clause && clause_may_follow(p, end))))
                return length;
        }
    return 0;
}

/* Two declared names in a row more likely lack an operator than form one undeclared name. */
static bool datum_follows(const Parser *p, uint32_t offset) {
    WordRun run;
    lexer_run(&p->lexer, lexer_scan(&p->lexer, offset).span.start, &run);
    const Name *name = name_find(p->tree, run.letters, run.length);
    return lexer_ends_word(&p->lexer, offset) && name && name->spells & SPELLS_DATUM && p->follow;
}

static void refuse_long_name(Parser *p, const WordRun *run) {
    syntax_error(p, (Span){p->token.span.start, run->end}, "a name may be at most %d bytes long",
                 MAX_NAME_BYTES);
    p->messages->reached_limit = true;
}

void accept_found(Parser *p, NameMatch found) {
    if (found.symbol && !p->is_speculating)
        note_use(found.symbol, found.name, found.span, p->messages);
    move_to(p, found.span.end);
}

NameMatch take_name(Parser *p, unsigned spells, const char *what) {
    skip_line_ends(p);
    if (p->token.kind != TOKEN_WORD) {
        unexpected(p, what, "");
        return (NameMatch){0};
    }
    const WordRun *run = run_here(p);
    NameMatch found = known_in_run(p, run, spells);
    if (!found.name)
        found = longest_known(p, run, spells, datum_follows);
    if (!found.name) {
        const uint32_t length = undeclared_name_length(p, run, spells);
        if (length == 0) {
            refuse_long_name(p, run);
            return (NameMatch){0};
        }
        found = found_in_run(p, run, length, spells);
        p->unknown_names += !found.symbol && spells != SPELLS_FIELD;
    }
    accept_found(p, found);
    return found;
}

bool keyword_wins(const Parser *p, uint32_t keyword_end, NameMatch found, bool is_extension) {
    if (!found.name || found.span.end != keyword_end)
        return !found.name || found.span.end < keyword_end;
    if (is_extension || is_atlas(p))
        return false;
    for (uint32_t at = found.span.start; at < keyword_end; at++)
        if (p->lexer.text[at] >= 'A' && p->lexer.text[at] <= 'Z')
            return false;
    return true;
}

/* In SOL a name may be wrapped, unless the next line reads as though a `;` were missing. */
static uint32_t declared_length(const Parser *p, const WordRun *run) {
    const bool is_wrapped = run->first_line_length < run->length;
    const TokenKind after = lexer_scan(&p->lexer, run->end).kind;
    const bool ends_as_statement =
        p->routine && (after == TOKEN_ARROW || after == TOKEN_LESS_MINUS || after == TOKEN_COLON);
    if (is_wrapped &&
        (ends_as_statement ||
         keyword_at(p, lexer_scan(&p->lexer, run->ends[run->first_line_length]).span.start)))
        return run->first_line_length;
    return run->length;
}

static NameMatch take_length(Parser *p, const WordRun *run, uint32_t length, unsigned spells) {
    if (run->is_cut && length == run->length) {
        refuse_long_name(p, run);
        return (NameMatch){0};
    }
    const NameMatch found = found_in_run(p, run, length, spells);
    accept_found(p, found);
    return found;
}

NameMatch take_new_name(Parser *p, const char *what) {
    skip_line_ends(p);
    if (p->token.kind != TOKEN_WORD) {
        unexpected(p, what, "");
        return (NameMatch){0};
    }
    const WordRun *run = run_here(p);
    return take_length(p, run, declared_length(p, run), 0);
}

/* Whether the words after this offset are one name of this kind, which is declared already. */
static bool names_kind(Parser *p, uint32_t offset, SymbolKind kind) {
    const Token before = p->token;
    p->token = lexer_scan(&p->lexer, offset);
    const NameMatch found =
        find_known_name(p, kind == SYMBOL_PROCESS ? SPELLS_PROCESS : SPELLS_DATUM);
    p->token = before;
    const Symbol *symbol = found.name && kind == SYMBOL_PROCESS
                               ? symbol_in_scope(p->tree, NULL, NAMESPACE_PROCESSES, found.name)
                               : found.symbol;
    return symbol && symbol->kind == kind &&
           (lexer_scan(&p->lexer, found.span.end).kind != TOKEN_WORD ||
            statement_may_follow(p, found.span.end));
}

NameMatch take_new_name_before(Parser *p, const char *keyword, SymbolKind kind, const char *what) {
    skip_line_ends(p);
    if (p->token.kind != TOKEN_WORD || !strstr(run_here(p)->letters, keyword))
        return take_new_name(p, what);
    const WordRun run = *run_here(p);
    for (uint32_t length = 1; length < run.length; length++) {
        const uint32_t end =
            run.ends[length] > 0
                ? lexer_match(&p->lexer, lexer_scan(&p->lexer, run.ends[length]).span.start,
                              keyword)
                : 0;
        if (end > 0 && names_kind(p, end, kind))
            return take_length(p, &run, length, 0);
    }
    return take_new_name(p, what);
}

NameMatch take_whole_name(Parser *p, unsigned spells) {
    const WordRun *run = run_here(p);
    return take_length(p, run, run->length, spells);
}
