/* Calendars, and the statements on facilities, stores and sets. Each rule of a statement starts
 * after its keyword. */
#include "parser.h"
#include "sol/support/opening_hours.h"

static const char *const REQUEST_WORDS[] = {"AND SEIZE",  "AND ENTER", "BY",
                                            "OVERTAKING", "WHERE",     NULL};

static Expr *parse_entity(Parser *p, const Stmt *stmt) {
    char what[64];
    snprintf(what, sizeof what, "the name of a %s",
             entity_role_name(opcode_info[stmt->opcode].roles[0]));
    if (p->token.kind == TOKEN_OPEN)
        refuse_parentheses(p, stmt->span, ": write the name straight after it");
    return parse_named(p, what);
}

/* leave named [, expression] | (release | clear | suspend | resume) named
 * A part of a request has the form of `leave`. The default of its number has an empty span. */
Stmt *parse_entity_statement(Parser *p, Stmt *stmt) {
    stmt->operands = parse_entity(p, stmt);
    if (opcode_info[stmt->opcode].roles[2] != ROLE_NONE)
        stmt->operands->next = accept_token(p, TOKEN_COMMA)
                                   ? parse_expression(p)
                                   : new_integer(p, stmt->opcode != OP_SEIZE || is_atlas(p));
    return stmt;
}

static bool accept_extension(Parser *p, const char *word) {
    const uint32_t start = p->token.span.start;
    if (!accept_clause_word(p, word))
        return false;
    note_extension_word(p, span_from(p, start), word);
    return true;
}

static NameMatch known_name_at(Parser *p, uint32_t offset) {
    const Token before = p->token;
    p->token = lexer_scan(&p->lexer, offset);
    const NameMatch found = find_known_name(p, SPELLS_DATUM | SPELLS_PROCEDURE);
    p->token = before;
    return found;
}

/* In Atlas SOL an undeclared ANYTHING is reported as that, and not as THING. */
static bool accept_any(Parser *p) {
    skip_line_ends(p);
    const Span word = {p->token.span.start, at_word(p, "ANY")};
    if (word.end == 0 || (is_atlas(p) && !known_name_at(p, word.end).name) ||
        !accept_leading_word(p, "ANY", true))
        return false;
    note_extension_word(p, word, "ANY");
    return true;
}

/* part = (seize | enter) [any] named [, expression] [where relation] */
static void parse_part(Parser *p, Stmt *part) {
    part->immediate = accept_any(p) ? PART_ANY : 0;
    const Expr *resource = parse_entity_statement(p, part)->operands;
    const Symbol *symbol = resource->kind == EXPR_SYMBOL ? resource->as.symbol : NULL;
    /* The array's figures may be read before this statement, so the checker must know at once. */
    if (part->immediate == PART_ANY && is_array(symbol) && is_resource(symbol) &&
        !p->is_speculating)
        symbol->declaration->is_pool = true;
    if (accept_extension(p, "WHERE"))
        resource->next->next = parse_relation(p);
    part->span = span_from(p, part->span.start);
}

bool joins_requests(Parser *p, uint32_t offset) {
    const uint32_t start = lexer_scan(&p->lexer, offset).span.start;
    return p->clause_words == REQUEST_WORDS &&
           (lexer_match(&p->lexer, start, "SEIZE") || lexer_match(&p->lexer, start, "ENTER")) &&
           !known_name_at(p, offset).name;
}

/* Reads `and` with the keyword of a further part, and gives that part; else NULL. */
static Stmt *accept_further_part(Parser *p) {
    const uint32_t joint = p->token.span.start;
    if (!accept_token(p, TOKEN_AND) && !accept_clause_word(p, "AND"))
        return NULL;
    note_extension(p, span_from(p, joint), "a joint request");
    skip_line_ends(p);
    const uint32_t start = p->token.span.start;
    const bool seizes = accept_word(p, "SEIZE");
    if (!seizes && !accept_word(p, "ENTER"))
        unexpected(p, "'seize' or 'enter'", "after 'and'");
    Stmt *part = new_stmt(p, STMT_SIMPLE, start);
    part->opcode = seizes ? OP_SEIZE : OP_ENTER;
    return part;
}

/* request = part {and part} [by expression] [overtaking] time-out
 * One plain part stays a STMT_SIMPLE. */
Stmt *parse_request(Parser *p, Stmt *stmt) {
    Stmt request = {.kind = STMT_REQUEST, .body = stmt};
    p->follow = &BEFORE_WITHIN;
    p->clause_words = REQUEST_WORDS;
    parse_part(p, stmt);
    for (Stmt *part = stmt; (part->next = accept_further_part(p)) != NULL; part = part->next)
        parse_part(p, part->next);
    if (accept_extension(p, "BY"))
        request.operands = parse_expression(p);
    request.immediate = accept_extension(p, "OVERTAKING");
    p->follow = NULL;
    p->clause_words = NULL;
    if (request.immediate && !request.operands && at_word(p, "BY") && !is_atlas(p))
        syntax_error(p, (Span){p->token.span.start, at_word(p, "BY")},
                     "'by' comes before 'overtaking'");
    if (request.operands || request.immediate || stmt->next || stmt->immediate == PART_ANY ||
        stmt->operands->next->next) {
        request.span = span_from(p, stmt->span.start);
        stmt = arena_allocate(&p->tree->arena, 1, sizeof *stmt);
        *stmt = request;
    }
    return parse_time_out(p, stmt);
}

/* find named in named where relation */
Stmt *parse_find(Parser *p, Stmt *stmt) {
    static const FollowSet before_in = {{"IN"}, true};
    static const FollowSet before_where = {{"WHERE"}, true};
    stmt->kind = STMT_FIND;
    p->follow = &before_in;
    Expr *last = stmt->operands = parse_named(p, "the name of a reference");
    p->follow = &before_where;
    expect_word(p, "IN", "and a set, facility or store");
    last = last->next = parse_named(p, "the name of a set, facility or store");
    p->follow = NULL;
    expect_word(p, "WHERE", "and the relation to be met");
    last->next = parse_relation(p);
    stmt->span = span_from(p, stmt->span.start);
    return stmt;
}

/* during = during name */
Expr *parse_during(Parser *p) {
    return accept_extension(p, "DURING") ? parse_named(p, "the name of a calendar") : NULL;
}

/* hours = string, which opening_hours.c reads */
static const char *parse_hours(Parser *p) {
    skip_line_ends(p);
    if (!at_string(p))
        unexpected(p, "the hours in quotation marks,",
                   is_atlas(p) ? "as in 'MO-FR 08:00-17:00'" : "as in \"Mo-Fr 08:00-17:00\"");
    const Token opening = p->token;
    const Expr *string = p->is_panicking ? NULL : parse_string(p);
    if (!string || string->kind == EXPR_ERROR)
        return "";
    p->scratch.length = 0;
    lexer_add_string_as_typed(&p->lexer, opening, string->span.end, &p->scratch);
    const char *text =
        arena_copy_text(&p->tree->arena, buffer_text(&p->scratch), p->scratch.length);
    OpeningHours hours;
    size_t offset;
    Buffer problem = {0};
    if (!opening_hours_parse(text, &hours, &offset, &problem)) {
        const uint32_t fault = opening.span.end + (uint32_t)offset;
        report_error(p->messages, (Span){fault, fault}, NULL, "%s", buffer_text(&problem));
    } else if (hours.erasing_rule > 0) {
        const uint32_t rule = opening.span.end + (uint32_t)hours.erasing_rule;
        report_extra_warning(p->messages, (Span){rule, rule}, ERASED_RULE);
    }
    buffer_free(&problem);
    return text;
}

/* calendar = name ← hours */
void parse_calendar(Parser *p) {
    const NameMatch found = take_new_name(p, "the name of a calendar");
    if (!found.name)
        return;
    if (p->tree->opening_hours.count == MAX_CALENDARS)
        report_limit(p->messages, found.span, "there are more calendars than the limit of %d",
                     MAX_CALENDARS);
    declare(p, found, SYMBOL_CALENDAR, "IDENTIFIER DEFINED TWICE")->index =
        (uint32_t)p->tree->opening_hours.count;
    if (!accept_assignment(p))
        expect_token(p, TOKEN_ARROW, "and the calendar's hours");
    const char *hours = parse_hours(p);
    ARRAY_PUSH(p->tree->opening_hours, hours);
}
