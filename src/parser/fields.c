/* What follows a dot: a transaction's local, or a figure such as `mean_wait`. */
#include <string.h>

#include "parser.h"
#include "sol/support/figure_key.h"

static bool at_field(const Parser *p) {
    return p->token.kind == TOKEN_DOT &&
           lexer_scan(&p->lexer, p->token.span.end).kind == TOKEN_WORD;
}

static bool has_keys(const Expr *holder) {
    return holder->kind == EXPR_SYMBOL && !is_reference(holder->as.symbol);
}

/* In Atlas a dotted keyword beats a local of the same name, but not a longer one. In SOL a local
 * beats the keyword, which there has no dot. */
static bool is_test_and_no_field(Parser *p, const Expr *holder) {
    const TestWords words = match_test(p);
    if (words.end == 0)
        return false;
    if (words.yields_to_locals)
        return has_keys(holder);
    const Token dot = p->token;
    p->token = lexer_scan(&p->lexer, dot.span.end);
    const NameMatch found = find_known_name(p, SPELLS_FIELD);
    p->token = dot;
    return !found.name || (is_atlas(p) && found.span.end <= words.end);
}

/* Whether any subject has this key. The checker tests the subject at hand. */
static bool is_key(const char *letters) {
    FigureKey key;
    bool is = strcmp(letters, "HOLDER") == 0 || strcmp(letters, "FIRST") == 0 ||
              strcmp(letters, "REMAINING") == 0;
    for (int subject = 0; subject < SUBJECT_COUNT && !is; subject++)
        is = figure_key_parse((Subject)subject, letters, &key);
    return is;
}

static Name *take_key(Parser *p) {
    WordRun run = *run_here(p);
    for (uint32_t length = run.length; length > 0; length--) {
        const uint32_t end = run.ends[length];
        run.letters[length] = '\0';
        if (end == 0 || !is_key(run.letters))
            continue;
        const bool has_point = p->lexer.text[end] == '.' && text_is_digit(p->lexer.text[end + 1]);
        if (!has_point && !may_follow_name(p, end) && !statement_may_follow(p, end) &&
            !clause_may_follow(p, end))
            continue;
        if (has_point)
            syntax_error(p, (Span){end, end + 1},
                         "in the name of a figure, write '_' for the decimal point, as in 'p99_9'");
        move_to(p, end);
        return name_intern(p->tree, run.letters, length);
    }
    return take_name(p, 0, "the name of a figure").name;
}

/* field = primary . name [subscripts] | named . key */
Expr *parse_fields(Parser *p, Expr *holder) {
    unsigned depth = 0;
    for (; at_field(p) && !is_test_and_no_field(p, holder) && enter_nesting(p); depth++) {
        Expr *field = new_expr(p, EXPR_FIELD, holder->span.start);
        note_extension(p, p->token.span, "reaching for a local or a figure with '.'");
        next_token(p);
        field->as.name =
            has_keys(holder) ? take_key(p) : take_name(p, SPELLS_FIELD, "the name of a local").name;
        field->first = holder;
        holder->next = has_keys(holder) ? NULL : parse_list(p, true);
        holder = finish_expr(p, field);
    }
    p->nesting -= depth;
    return holder;
}

bool is_dotted_with(const Parser *p, uint32_t offset, const char *key) {
    const Token dot = lexer_scan(&p->lexer, offset);
    return dot.kind == TOKEN_DOT &&
           lexer_match(&p->lexer, lexer_scan(&p->lexer, dot.span.end).span.start, key);
}

NameMatch find_counted_label(Parser *p) {
    const WordRun *run = run_here(p);
    Name *name =
        is_dotted_with(p, run->end, "COUNT") ? name_find(p->tree, run->letters, run->length) : NULL;
    return name && name->spells & SPELLS_LABEL ? (NameMatch){name, NULL, {run->start, run->end}}
                                               : (NameMatch){0};
}
