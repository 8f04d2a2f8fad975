/* Whether the words before a colon, or in Atlas before a `)`, are a label. Names hold blanks, so
 * they may as well be the end of one statement and the start of the next. */
#include "start.h"

Speculation speculate(const Parser *p, const Keyword *keyword) {
    Messages messages = {0};
    Parser copy = *p;
    copy.messages = &messages;
    copy.is_strict = false;
    copy.is_speculating = true;
    copy.unknown_names = 0;
    copy.scratch = (Buffer){0};
    Speculation result = {.stmt = parse_keyword(&copy, keyword)};
    result.has_errors = messages.errors > 0;
    result.has_unknown_names = copy.unknown_names > 0;
    result.holds_statement = copy.is_panicking && !result.has_errors;
    result.next = copy.token;
    result.may_end = at_separator(&copy) || copy.token.kind == TOKEN_CLOSE ||
                     at_closing_word(&copy) || keyword_at(&copy, copy.token.span.start);
    messages_free(&messages);
    buffer_free(&copy.scratch);
    return result;
}

/* Whether what stands here can only follow a statement: an `else` that an `if` is waiting for, or
 * some `end`s and then an `else` or the `)` of a parenthesised statement. */
static bool continues_outer_statement(const Parser *p, uint32_t offset) {
    const Lexer *lexer = &p->lexer;
    Token token = lexer_scan(lexer, offset);
    bool closes_block = false;
    for (uint32_t end; (end = lexer_match(lexer, token.span.start, "END")) > 0; closes_block = true)
        token = lexer_scan(lexer, end);
    if (token.kind == TOKEN_CLOSE)
        return closes_block && p->is_within_parentheses;
    const uint32_t end = lexer_match(lexer, token.span.start, "ELSE");
    return end > 0 && (closes_block || p->awaits_else) && lexer_scan(lexer, end).kind == TOKEN_WORD;
}

/* Whether a colon in this statement may be that of a range. A label may begin with the keyword of
 * an extension, so there the range must stand where the opcode takes a number. */
static bool may_hold_range(const Keyword *keyword, const Stmt *stmt) {
    const Opcode opcode = keyword->opcode;
    if (keyword->kind == KEYWORD_STATEMENT)
        return true;
    return (opcode_has_role(opcode, ROLE_INT) || opcode_has_role(opcode, ROLE_REAL)) &&
           !(opcode_info[opcode].roles[0] == ROLE_REF && is_builtin(stmt->operands, OP_RANGE));
}

bool starts_with_other_statement(Parser *p, const Lookahead *o) {
    const NameMatch callee = find_known_name(p, SPELLS_PROCEDURE);
    if (callee.name && continues_outer_statement(p, callee.span.end))
        return true;
    if (is_word(o->keyword, "END"))
        return continues_outer_statement(p, p->token.span.start);
    const Keyword *keyword = any_keyword_at(p, p->token.span.start);
    if (!keyword || !keyword->parse || is_word(keyword, "BEGIN"))
        return false;
    const Speculation head = speculate(p, keyword);
    const bool may_be_label = is_atlas(p) || keyword->kind != KEYWORD_STATEMENT;
    if (head.has_errors || (head.has_unknown_names && may_be_label))
        return false;
    /* `RESUME WORK)` is a label, even between parentheses, unless WORK can be resumed. */
    if (opcode_has_role(keyword->opcode, ROLE_RESOURCE) &&
        (head.stmt->operands->kind != EXPR_SYMBOL || !is_resource(head.stmt->operands->as.symbol)))
        return false;
    if (head.holds_statement || continues_outer_statement(p, head.next.span.start) ||
        (head.next.kind == TOKEN_CLOSE && p->open_statements > 0))
        return true;
    return head.next.span.start > o->after.span.start && head.may_end && !head.has_unknown_names &&
           may_hold_range(keyword, head.stmt);
}

/* Inside a parenthesised statement `)` closes it, unless the words before it are no statement. */
static bool closes_parenthesis(Parser *p, const Lookahead *o) {
    if (p->open_statements == 0)
        return false;
    if (find_known_name(p, SPELLS_PROCEDURE).name)
        return true;
    if (!o->keyword || o->keyword->kind == KEYWORD_DECLARATION || is_word(o->keyword, "PROCESS"))
        return false;
    if (!o->keyword->parse)
        return is_word(o->keyword, "ELSE") || may_follow_name(p, at_word(p, o->keyword->word));
    if (p->is_speculating)
        return true;
    const Speculation statement = speculate(p, o->keyword);
    if (statement.has_errors || !statement.may_end)
        return false;
    const Token next = lexer_scan(&p->lexer, o->after.span.end);
    const bool reads_as_label = (o->name && o->name->spells & SPELLS_DESTINATION) ||
                                (next.kind == TOKEN_WORD && !may_follow_name(p, o->after.span.end));
    return !statement.has_unknown_names || !reads_as_label;
}

/* Atlas SOL ends a label with `)`. In SOL that is an error, best reported as a misspelt label. */
static bool is_label_before_parenthesis(Parser *p, const Lookahead *o) {
    if (!is_atlas(p))
        return !o->keyword && p->open_statements == 0;
    if (is_word(o->keyword, "BEGIN") || is_word(o->keyword, "COMMENT") ||
        is_word(o->keyword, "ELSE"))
        return o->name && o->name->spells & SPELLS_DESTINATION;
    return !closes_parenthesis(p, o);
}

static StartKind classify_colon(const Parser *p, const Lookahead *o) {
    const Keyword *keyword = o->keyword;
    if (!keyword || at_word(p, keyword->word) == o->run->end)
        return !keyword || !is_word(keyword, "COMMENT") || !is_atlas(p) ? START_LABEL : START_NONE;
    if (o->run->first_line_length < o->run->length || is_word(keyword, "COMMENT") ||
        is_word(keyword, "ELSE"))
        return START_NONE;
    /* `wait A:B` and `activate X delay A:B` hold a random range. */
    const bool takes_number = keyword->opcode == OP_WAIT || keyword->opcode == OP_ACTIVATE_AT ||
                              keyword->opcode == OP_TABULATE || keyword->opcode == OP_SEIZE ||
                              keyword->opcode == OP_ENTER || is_word(keyword, "OUTPUT");
    if (keyword->kind == KEYWORD_STATEMENT) {
        const Token next = lexer_scan(&p->lexer, o->after.span.end);
        const Keyword *next_keyword =
            next.kind == TOKEN_WORD ? keyword_at(p, next.span.start) : NULL;
        const bool holds_statement = is_word(keyword, "BEGIN") || is_word(keyword, "IF");
        return holds_statement || is_atlas(p) ||
                       (takes_number && !(next_keyword && next_keyword->parse))
                   ? START_NONE
                   : START_BAD_LABEL;
    }
    const bool is_timed =
        takes_number && (strstr(o->run->letters, "DELAY") || strstr(o->run->letters + 8, "AT"));
    const char last = o->run->letters[o->run->length - 1];
    const bool ends_in_value =
        text_is_digit(last) || ends_in_declared_name(p, o->run) || strstr(o->run->letters, "TIME");
    return (is_timed && ends_in_value) || is_atlas(p) ? START_NONE : START_LABEL;
}

StartKind classify_label(Parser *p, const Lookahead *o) {
    if (o->after.kind != TOKEN_COLON && o->after.kind != TOKEN_CLOSE)
        return START_NONE;
    const StartKind kind = o->after.kind == TOKEN_COLON        ? classify_colon(p, o)
                           : is_label_before_parenthesis(p, o) ? START_LABEL
                                                               : START_NONE;
    const bool is_jumped_to = o->name && o->name->spells & SPELLS_DESTINATION;
    return kind == START_NONE || is_jumped_to || !starts_with_other_statement(p, o) ? kind
                                                                                    : START_NONE;
}
