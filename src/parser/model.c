/* The model as a whole. */
#include <assert.h>
#include <string.h>

#include "parser.h"

static void skip_separators_and_comments(Parser *p) {
    for (;;) {
        if (at_separator(p))
            next_token(p);
        else if (!skip_comment(p, classify_start(p)))
            return;
    }
}

static void report_stray_text(Parser *p, Start start, bool is_statement, bool has_processes) {
    const Span words = lexer_skim(&p->lexer, p->token.span.start).span;
    if (is_statement)
        syntax_error(p, words, "this statement is outside any process%s",
                     has_processes ? "; is there an 'end' too many above, or a 'begin' too few?"
                                   : "");

    else if (start.kind == START_ASSIGNMENT)
        report_unrecognised(p, words, "declaration or process");
    else
        unexpected(p, "a declaration or a process", "");
}

/* Statements outside any process follow an `end` too many, or a body that lacks its `begin`. After
 * a syntax error in the process before, that error is the likelier cause. */
static void skip_stray_text(Parser *p, bool has_processes, bool follows_error) {
    const Start start = classify_start(p);
    const uint32_t from = p->token.span.start;
    const bool is_statement =
        start.is_declared || (start.kind == START_KEYWORD && start.keyword->parse);
    if (!follows_error)
        report_stray_text(p, start, is_statement, has_processes);
    /* A broken declaration ends at its separator; anything else may run to the next process. */
    const bool skips_far = is_statement || has_processes;
    Token token = lexer_skim(&p->lexer, from);
    for (bool follows_separator = false; token.kind != TOKEN_END;
         token = lexer_skim(&p->lexer, token.span.end)) {
        if (follows_separator &&
            (!skips_far || lexer_match(&p->lexer, token.span.start, "PROCESS")))
            break;
        follows_separator = token.kind == TOKEN_SEPARATOR || token.kind == TOKEN_LINE_END;
    }
    p->has_reported_unclosed |= token.kind == TOKEN_END;
    skip_to(p, from, token.span.start);
}

/* Atlas's file card, such as ***Z, is skipped. */
static bool at_end_of_text(Parser *p) {
    accept_token(p, TOKEN_DOT);
    skip_separators_and_comments(p);
    const char *rest = p->lexer.text + p->token.span.start;
    const char *next_line = rest + strcspn(rest, "\n");
    return p->token.kind == TOKEN_END ||
           (is_atlas(p) && (*rest == '*' || (!keyword_at(p, p->token.span.start) &&
                                             next_line[strspn(next_line, " \t\n")] == '\0')));
}

/* Returns whether the `end` here was the model's last word. */
static bool parse_model_end(Parser *p, bool follows_error) {
    const Span word = {p->token.span.start, at_word(p, "END")};
    move_to(p, word.end);
    if (at_end_of_text(p))
        return true;
    if (!follows_error)
        report_error(p->messages, word, NOT_RECOGNISED,
                     "this 'end' closes the model, but more follows; is there an 'end' too many?");
    p->recoveries++;
    p->has_reported_unclosed = true;
    return false;
}

/* A comment that lacks its `;` swallows the `begin` on the next line, so the model starts there. */
static Span parse_first_begin(Parser *p) {
    const uint32_t start = p->token.span.start;
    skip_separators_and_comments(p);
    for (uint32_t at = start; at < p->token.span.start && !at_word(p, "BEGIN") && !is_atlas(p);
         at++)
        if (p->lexer.text[at] == '\n' &&
            lexer_match(&p->lexer, at + 1 + (uint32_t)strspn(p->lexer.text + at + 1, " \t"),
                        "BEGIN")) {
            if (!p->has_reported_unclosed)
                report_error(p->messages, (Span){at, at}, NOT_RECOGNISED,
                             "a ';' is missing after this comment");
            move_to(p, at);
        }
    const Span begin = {p->token.span.start, at_word(p, "BEGIN")};
    if (!accept_word(p, "BEGIN") && !p->has_reported_unclosed) {
        report_error(p->messages, p->token.span, NOT_RECOGNISED,
                     p->token.kind == TOKEN_END ? "there is no model here: one starts with 'begin'"
                                                : "a model starts with 'begin'");
        p->has_reported_unclosed = true;
    }
    return begin;
}

/* model = begin {declaration ;} process {; process} end [.] */
static void parse_model(Parser *p) {
    const Span begin = parse_first_begin(p);
    bool has_processes = false;
    size_t earlier_recoveries = 0; /* before the latest process */
    for (skip_separators_and_comments(p); !p->has_given_up; skip_separators_and_comments(p)) {
        const uint32_t start = p->token.span.start;
        const Keyword *keyword = p->token.kind == TOKEN_WORD ? any_keyword_at(p, start) : NULL;
        const bool follows_error = has_processes && p->recoveries > earlier_recoveries;
        if (p->token.kind == TOKEN_END) {
            report_unclosed_begin(p, begin);
            break;
        }
        if (at_word(p, "END")) {
            if (parse_model_end(p, follows_error))
                break;
            continue;
        }
        if (keyword && keyword->kind == KEYWORD_DECLARATION) {
            if (has_processes)
                report_error(p->messages, (Span){start, at_word(p, keyword->word)}, NOT_RECOGNISED,
                             "global declarations belong before the first process");
            parse_declaration(p);
        } else if (accept_word(p, "PROCESS")) {
            has_processes = true;
            earlier_recoveries = p->recoveries;
            p->suspect_begin = (Span){0, 0};
            parse_routine(p, SYMBOL_PROCESS, NULL);
        } else {
            skip_stray_text(p, has_processes, follows_error);
            continue;
        }
        if (p->token.kind != TOKEN_END && p->token.kind != TOKEN_DOT && !at_word(p, "END") &&
            !p->has_reported_unclosed)
            expect_separator(p, has_processes ? "process" : "declaration");
        if (p->token.kind == TOKEN_DOT && has_processes)
            next_token(p);
        if (p->is_panicking)
            recover(p, start);
    }
    if (!has_processes && p->messages->errors == 0)
        report_error(p->messages, begin, NOT_RECOGNISED, "a model needs at least one process");
}

static void declare_priority(Parser *p) {
    Symbol *priority = arena_allocate(&p->tree->arena, 1, sizeof *priority);
    priority->kind = SYMBOL_PRIORITY;
    priority->spelling = "PRIORITY";
    priority->name = name_intern(p->tree, priority->spelling, (uint32_t)strlen(priority->spelling));
    name_note_spelling(p->tree, priority->name, SPELLS_DATUM | SPELLS_FIELD);
    symbol_enter(p->tree, priority, false);
    assert(priority->serial == PRIORITY_SERIAL);
}

void tree_parse(Tree *tree, Source *source, Dialect dialect, bool is_strict, Messages *messages) {
    Parser parser = {.tree = tree,
                     .source = source,
                     .messages = messages,
                     .lexer = {source->text, dialect},
                     .is_strict = is_strict};
    Parser *p = &parser;
    tree->dialect = dialect;
    tree->text = source->text;
    index_keywords(p);
    index_builtins(p);
    declare_priority(p);
    move_to(p, 0);
    skip_line_ends(p);
    if (is_atlas(p))
        move_to(p, skip_job_description(source->text, p->token.span.start));
    prescan(p, p->token.span.start);
    parse_model(p);
    if (p->has_given_up)
        tree->skipped = source->length;
    buffer_free(&p->scratch);
}
