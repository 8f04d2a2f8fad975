/* The output statement. */
#include "parser.h"

static bool starts_string(TokenKind kind) {
    return kind == TOKEN_QUOTE || kind == TOKEN_APOSTROPHE;
}

static Expr *parse_string(Parser *p) {
    const Token opening = p->token;
    Expr *text = new_expr(p, EXPR_TEXT, opening.span.start);
    p->scratch.length = 0;
    const uint32_t end = lexer_string(&p->lexer, opening, &p->scratch);
    if (end == 0) {
        syntax_error(p, opening.span, "the string that opens here is never closed");
        p->panic_offset = opening.span.end;
        return finish_expr(p, text);
    }
    if (opening.is_foreign)
        report_spelling(p, (Span){opening.span.start, end},
                        token_spelling(TOKEN_QUOTE, p->lexer.dialect));
    text->as.text = arena_copy_text(&p->tree->arena, p->scratch.bytes, p->scratch.length);
    move_to(p, end);
    return finish_expr(p, text);
}

/* carriage = line | double | page */
static Expr *parse_carriage(Parser *p) {
    static const char *const words[] = {"LINE", "DOUBLE", "PAGE"};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        const uint32_t end = at_word(p, words[i]);
        if (end == 0)
            continue;
        const NameMatch found = find_known_name(p, SPELLS_DATUM | SPELLS_PROCEDURE);
        const TokenKind next = lexer_scan(&p->lexer, end).kind;
        const bool is_variable = found.symbol && found.symbol->kind == SYMBOL_VARIABLE;
        /* In Atlas, `LINE'9` is a random range if LINE is a variable. */
        const bool must_be_keyword = starts_string(next) && !(is_variable && is_atlas(p));
        const bool must_be_name = found.name && next >= TOKEN_TIMES;
        if (must_be_keyword ||
            (!must_be_name && next != TOKEN_OPEN_BRACKET && keyword_wins(p, end, found, false))) {
            Expr *carriage = new_expr(p, EXPR_BREAK, p->token.span.start);
            carriage->operation = (uint8_t)i;
            move_to(p, end);
            return finish_expr(p, carriage);
        }
    }
    return NULL;
}

static bool at_item_end(Parser *p) {
    return at_separator(p) || p->token.kind == TOKEN_COMMA || p->token.kind == TOKEN_CLOSE ||
           p->token.kind == TOKEN_END ||
           (at_closing_word(p) && !find_known_name(p, SPELLS_DATUM).name);
}

/* output = output item {, item}
 * item   = [carriage] (string | expression) | carriage */
Stmt *parse_output(Parser *p, Stmt *stmt) {
    stmt->kind = STMT_OUTPUT;
    Expr **slot = &stmt->operands;
    do {
        skip_line_ends(p);
        Expr *carriage = parse_carriage(p);
        if (carriage) {
            *slot = carriage;
            slot = &carriage->next;
        }
        if (carriage && at_item_end(p))
            continue;
        /* In Atlas `#` is a separator, but here it can only be SOL's way to open a string. */
        if (p->lexer.text[p->token.span.start] == '#' && p->token.kind == TOKEN_SEPARATOR)
            p->token = (Token){p->token.span, TOKEN_QUOTE, true, false};
        *slot = starts_string(p->token.kind) ? parse_string(p) : parse_expression(p);
        slot = &(*slot)->next;
        if (starts_string(p->token.kind))
            unexpected(p, "','", "between the items of an output statement");
    } while (accept_token(p, TOKEN_COMMA));
    return stmt;
}
