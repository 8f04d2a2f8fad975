/* Labels, procedures, processes and their locals may be used before they are declared, and where a
 * name ends depends on which names there are. So one quick pass first notes their spellings. It may
 * note too many; what a name means is settled by the parser and the checker alone. */
#include <string.h>

#include "parser.h"

typedef struct {
    Parser *parser;
    WordRun run;
    bool starts_statement;
    bool lists_variables;
    bool is_in_heading;
    bool is_in_value;  /* the starting value of a variable */
    int open_brackets; /* within that */
} Prescanner;

static void note(Prescanner *o, uint32_t from, uint32_t to, unsigned spells) {
    if (from < to)
        name_note_spelling(o->parser->tree,
                           name_intern(o->parser->tree, o->run.letters + from, to - from), spells);
}

/* The position after `word` if it stands at `at` in the run; else 0. */
static uint32_t past(const Prescanner *o, uint32_t at, const char *word) {
    if (o->run.letters[at] != word[0])
        return 0;
    const uint32_t length = (uint32_t)strlen(word);
    const bool is_there = strncmp(o->run.letters + at, word, length) == 0 &&
                          (at == 0 || o->run.ends[at] > 0) && o->run.ends[at + length] > 0;
    return is_there ? at + length : 0;
}

static uint32_t past_any(const Prescanner *o, uint32_t at, const char *const *words) {
    uint32_t end = 0;
    for (; *words && end == 0; words++)
        end = past(o, at, *words);
    return end;
}

static const char *const LEADERS[] = {"BEGIN", "THEN", "ELSE", "DO", "OTHERWISE", NULL};

static void note_labels(Prescanner *o) {
    if (o->starts_statement)
        note(o, 0, o->run.length, SPELLS_LABEL);
    for (uint32_t at = 0; at < o->run.length; at++) {
        const uint32_t end = at == 0 || o->run.ends[at] > 0 ? past_any(o, at, LEADERS) : 0;
        if (end > 0)
            note(o, end, o->run.length, SPELLS_LABEL);
    }
}

static void note_destinations(Prescanner *o) {
    static const char *const jumps[] = {"GOTO", "TRANSACTIONTO"};
    for (size_t i = 0; i < COUNT_OF(jumps) && o->run.length > strlen(jumps[i]); i++) {
        const char *jump = strstr(o->run.letters, jumps[i]);
        if (jump)
            note(o, (uint32_t)(jump - o->run.letters + (ptrdiff_t)strlen(jumps[i])), o->run.length,
                 SPELLS_DESTINATION);
    }
}

static void note_declaration(Prescanner *o, TokenKind next) {
    static const char *const types[] = {"INTEGER", "REAL", "TRANSACTION", NULL};
    uint32_t at = 0;
    for (uint32_t end; (end = past(o, at, "BEGIN")) > 0;)
        at = end;
    const uint32_t after_type = past_any(o, at, types);
    const uint32_t after_process = past(o, at, "PROCESS");
    const uint32_t after_procedure = past(o, after_type > 0 ? after_type : at, "PROCEDURE");
    o->lists_variables |= after_type > 0;
    if (after_procedure > 0 && is_assignment_token(next)) {
        note(o, at, o->run.length, SPELLS_ASSIGNED);
    } else if (after_procedure > 0 || after_process > 0) {
        note(o, after_process > 0 ? after_process : after_procedure, o->run.length,
             after_process > 0 ? SPELLS_PROCESS : SPELLS_PROCEDURE);
        for (uint32_t end = after_process; after_process > 0 && end < o->run.length; end++)
            if (past(o, end, "EXTENDS") > 0)
                note(o, after_process, end, SPELLS_PROCESS);
        o->is_in_heading = true;
    } else if (o->lists_variables && !o->is_in_value) {
        note(o, after_type > 0 ? after_type : at, o->run.length, SPELLS_FIELD);
    }
}

/* A quick test of the first letters, which rules out most statements as declarations. */
static bool may_declare(const Prescanner *o, uint32_t offset) {
    static const char *const words[] = {"BE", "IN", "PR", "REA", "TRAN"};
    const Lexer atlas = {o->parser->lexer.text, DIALECT_ATLAS};
    bool may = o->lists_variables || o->is_in_heading;
    for (size_t i = 0; i < COUNT_OF(words) && o->starts_statement && !may; i++)
        may =
            text_upper(atlas.text[offset]) == words[i][0] && lexer_match(&atlas, offset, words[i]);
    return may;
}

static void note_words(Prescanner *o, Token words, Token next) {
    const Parser *p = o->parser;
    const bool may_be_label = next.kind == (is_atlas(p) ? TOKEN_CLOSE : TOKEN_COLON);
    const bool is_declaration = words.kind == TOKEN_WORD && may_declare(o, words.span.start);
    if (!may_be_label && !is_declaration && !is_atlas(p))
        return;
    lexer_run(&p->lexer, words.span.start, &o->run);
    if (is_declaration)
        note_declaration(o, next.kind);
    if (may_be_label)
        note_labels(o);
    if (is_atlas(p))
        note_destinations(o);
}

static bool ends_with_leader(const Prescanner *o, Token words) {
    WordRun run;
    lexer_run(&o->parser->lexer, words.span.start, &run);
    for (const char *const *word = LEADERS; *word; word++)
        if (run.length >= strlen(*word) &&
            strcmp(run.letters + run.length - strlen(*word), *word) == 0)
            return true;
    return false;
}

/* A SOL statement with no colon but those of `:=` and `1:6` holds no label, and is passed over in
 * one stride. */
static uint32_t skip_plain_statements(const Prescanner *o, uint32_t offset) {
    const Lexer *lexer = &o->parser->lexer;
    for (;;) {
        const uint32_t start = lexer_scan(lexer, offset).span.start;
        if (may_declare(o, start) || lexer_match(lexer, start, "COMMENT"))
            return offset;
        uint32_t end = start + (uint32_t)strcspn(lexer->text + start, ";:%#\"");
        while (lexer->text[end] == ':' &&
               (lexer->text[end + 1] == '=' || text_is_digit(lexer->text[end + 1])))
            end += 1 + (uint32_t)strcspn(lexer->text + end + 1, ";:%#\"");
        if (lexer->text[end] != ';')
            return offset;
        offset = end + 1;
    }
}

static void follow_starting_value(Prescanner *o, TokenKind kind) {
    if (!o->is_in_value) {
        o->is_in_value = o->lists_variables && is_assignment_token(kind);
        o->open_brackets = 0;
        return;
    }
    o->open_brackets += (kind == TOKEN_OPEN || kind == TOKEN_OPEN_BRACKET) -
                        (kind == TOKEN_CLOSE || kind == TOKEN_CLOSE_BRACKET);
    o->is_in_value = o->lists_variables && (kind != TOKEN_COMMA || o->open_brackets > 0);
}

void prescan(Parser *p, uint32_t offset) {
    const Lexer *lexer = &p->lexer;
    Prescanner o = {.parser = p, .starts_statement = true};
    Token previous = {.kind = TOKEN_SEPARATOR};
    for (Token token = lexer_skim(lexer, offset), next; token.kind != TOKEN_END; token = next) {
        const bool is_words = token.kind == TOKEN_WORD || token.kind == TOKEN_NUMBER;
        const bool is_comment = is_words && o.starts_statement &&
                                text_upper(lexer->text[token.span.start]) == 'C' &&
                                lexer_match(lexer, token.span.start, "COMMENT");
        next = lexer_skim(lexer,
                          is_comment ? lexer_comment_end(lexer, token.span.start) : token.span.end);
        if (is_words && !is_comment)
            note_words(&o, token, next);
        const bool is_separator =
            token.kind == TOKEN_SEPARATOR ||
            (token.kind == TOKEN_LINE_END && previous.kind != TOKEN_COMMA &&
             !(o.is_in_value && (o.open_brackets > 0 || previous.kind >= TOKEN_ARROW)));
        if (is_separator)
            o.lists_variables = o.is_in_heading = false;
        follow_starting_value(&o, token.kind);
        if (token.kind == TOKEN_OPEN)
            o.starts_statement = previous.kind != TOKEN_WORD || ends_with_leader(&o, previous);
        else
            o.starts_statement =
                is_separator || token.kind == (is_atlas(p) ? TOKEN_CLOSE : TOKEN_COLON);
        if (is_separator && !is_atlas(p))
            next = lexer_skim(lexer, skip_plain_statements(&o, token.span.end));
        previous = token;
    }
}
