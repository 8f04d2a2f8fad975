/* Warnings about legal text that was probably misread, such as `%` meant as an operator. The
 * parser gives them because the tree keeps no trace of that text. */
#include <string.h>

#include "parser.h"

void warn_if_empty_substatement(Parser *p, const char *keyword) {
    if (p->token.kind == TOKEN_SEPARATOR)
        report_extra_warning(p->messages, p->token.span,
                             "this ends the statement, so nothing depends on the '%s' before it; "
                             "take it out, or write 'begin end' if nothing is to be done",
                             keyword);
}

static uint32_t past_blanks(const Parser *p, uint32_t offset) {
    return offset + (uint32_t)strspn(p->lexer.text + offset, " \t");
}

/* Whether the words of a comment would do as an operand and what follows one. */
static bool reads_as_operand(const Parser *p, uint32_t start) {
    static const char *const followers[] = {"THEN", "ELSE", "END", "DO"};
    const Lexer words = {p->lexer.text, DIALECT_SOL};
    const char *text = words.text;
    uint32_t end = 0;
    if (text_is_digit(text[start])) {
        end = lexer_number(&words, start, true).end;
    } else {
        WordRun run;
        lexer_run(&words, start, &run);
        const Name *name = name_find(p->tree, run.letters, run.first_line_length);
        const Symbol *symbol =
            name ? symbol_visible(p->tree, p->routine, NAMESPACE_DATA, name) : NULL;
        if (!symbol || symbol->kind != SYMBOL_VARIABLE)
            return false;
        end = run.ends[run.first_line_length];
    }
    end = past_blanks(p, end);
    for (size_t i = 0; i < COUNT_OF(followers); i++)
        if (lexer_match(&words, end, followers[i]))
            return true;
    /* Elsewhere than in a relation or a list, `% 0 = none` is likelier to explain. */
    return strchr("\n;)]+", text[end]) || (p->follow && lexer_ends_word(&words, end));
}

void warn_if_percent_is_operator(Parser *p, const Expr *operand) {
    const uint32_t percent = past_blanks(p, operand->span.end);
    if (p->lexer.text[percent] != '%' || p->is_panicking)
        return;
    const Span span = {percent, percent + 1};
    const uint32_t next = past_blanks(p, span.end);
    const bool is_number = operand->kind == EXPR_NUMBER;
    if (is_number && p->lexer.text[next] != '\0' && strchr(";),", p->lexer.text[next]))
        report_extra_warning(p->messages, span,
                             "'%%' starts a comment, and is no per cent sign: write 0.05 for 5%%");
    /* After a number, a comment of numbers usually explains it: `wait 480 % 8 × 60`. */
    else if (!is_number && reads_as_operand(p, next))
        report_extra_warning(p->messages, span,
                             "'%%' starts a comment: write 'mod' for the remainder, or '%%%%' if a "
                             "comment is meant");
}

/* A line of a comment counts as a statement only if it parses in full and its names are declared.
 */
static bool statement_starts_at(const Parser *p, uint32_t offset) {
    Messages messages = {0};
    Parser copy = *p;
    copy.messages = &messages;
    copy.is_speculating = true;
    move_to(&copy, offset);
    Start start = classify_start(&copy);
    if (start.kind == START_LABEL) {
        move_to(&copy, lexer_scan(&p->lexer, run_here(&copy)->end).span.end);
        start = classify_start(&copy);
    }
    const Token after = lexer_scan(&p->lexer, run_here(&copy)->end);
    bool does = start.is_declared && (start.kind == START_CALL ? after.kind == TOKEN_SEPARATOR ||
                                                                     after.kind == TOKEN_OPEN
                                                               : after.kind != TOKEN_EQUALS_SIGN);
    if (start.kind == START_KEYWORD && start.keyword->parse && !starts_with_word(start, "BEGIN")) {
        const Speculation head = speculate(&copy, start.keyword);
        does = !head.has_errors && !head.has_unknown_names &&
               (head.holds_statement || head.next.kind == TOKEN_SEPARATOR);
    }
    messages_free(&messages);
    return does;
}

/* Warns of a `comment` that lacks its `;`. Only its second and last lines are tried, which keeps
 * the time linear. A comment whose first line is empty is taken to disable code on purpose. */
void warn_if_comment_swallows(const Parser *p, Span comment) {
    const char *text = p->lexer.text;
    const char *line_end = memchr(text + comment.start, '\n', comment.end - comment.start);
    if (!line_end || !p->routine || text + past_blanks(p, comment.start) == line_end)
        return;
    uint32_t lines[2] = {(uint32_t)(line_end - text) + 1, comment.end};
    while (text[lines[1] - 1] != '\n')
        lines[1]--;
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        const uint32_t start = past_blanks(p, lines[i]);
        if (start < comment.end && statement_starts_at(p, start)) {
            report_extra_warning(
                p->messages, (Span){start, comment.end},
                "this is part of the comment above, which runs to the first ';'; end the comment "
                "with ';', or start this line with '%%' if it is meant as one");
            return;
        }
    }
}
