/* The parser is recursive descent, with each grammar rule above its function. This header holds
 * its state and what its files share.
 *
 * SOL reserves no keyword and allows blanks in names, and Atlas SOL ignores blanks altogether,
 * so the lexer cannot cut words apart. prescan.c first collects the names that may be used
 * before they are declared; start.c and labels.c decide what kind of statement a run of words
 * begins; and names.c decides where each name ends. Errors use panic mode: see `is_panicking`
 * and errors.c. */
#ifndef SOL_PARSER_PARSER_H
#define SOL_PARSER_PARSER_H

#include "sol/lexer/lexer.h"
#include "sol/parser/parse.h"
#include "sol/tree/dictionary.h"
#include "sol/tree/suggestions.h"

/* The keywords that may come after the expression being parsed. They decide where a name ends. */
typedef struct {
    const char *words[4];
    bool is_required; /* then a line end cannot end the statement */
} FollowSet;

extern const FollowSet INSIDE_BRACKETS;

typedef struct {
    Tree *tree;
    Source *source;
    Messages *messages;
    Lexer lexer;
    bool is_strict;

    Token token;
    uint32_t previous_end;
    const FollowSet *follow;
    /* The words that may open a further clause of this statement, ending with NULL; or NULL. Older
     * models may have them in names, so they end a name only where no longer one is declared. */
    const char *const *clause_words;
    unsigned nesting;
    unsigned open_statements;   /* parenthesised ones, within the innermost block */
    bool is_within_parentheses; /* in a parenthesised statement at any level */
    bool awaits_else;           /* an `if` would take an `else` after this statement */
    Symbol *routine;

    /* After a syntax error the token is TOKEN_INVALID and stays so, which ends every rule quietly,
     * until a statement list recovers. */
    bool is_panicking;
    uint32_t panic_offset;
    size_t recoveries;
    bool has_given_up;
    size_t unknown_names;
    bool is_speculating; /* this is a copy, and nothing it parses is kept */
    bool has_reported_unclosed;
    Span suspect_begin; /* the first `begin` whose `end` is indented less than it */
    Buffer scratch;
    uint8_t first_keyword[UINT8_MAX + 1],
        first_builtin[UINT8_MAX + 1]; /* by initial; see index_by_initial */
    WordRun run;                      /* the last one that run_here gave */
} Parser;

static inline bool is_atlas(const Parser *p) {
    return p->lexer.dialect == DIALECT_ATLAS;
}

static inline bool at_separator(const Parser *p) {
    return p->token.kind == TOKEN_SEPARATOR || p->token.kind == TOKEN_LINE_END;
}

/* Where the keyword ends if it stands here; else 0. */
static inline uint32_t at_word(const Parser *p, const char *keyword) {
    const uint32_t start = p->token.span.start;
    const bool may_be =
        p->token.kind == TOKEN_WORD && text_upper(p->lexer.text[start]) == keyword[0];
    return may_be ? lexer_match(&p->lexer, start, keyword) : 0;
}

/* cursor.c: moving over tokens */
void move_to(Parser *p, uint32_t offset);
void next_token(Parser *p);
bool accept_token(Parser *p, TokenKind kind);
bool expect_token(Parser *p, TokenKind kind, const char *context);
bool accept_word(Parser *p, const char *keyword);
bool expect_word(Parser *p, const char *keyword, const char *context);
/* Like accept_word, across the line ends of Atlas. */
bool accept_word_on_any_line(Parser *p, const char *keyword);
/* The same for the word of a further clause, unless it starts the next statement. */
bool accept_clause_word(Parser *p, const char *keyword);
void skip_next_line_ends(Parser *p);
Span span_from(const Parser *p, uint32_t start);
bool enter_nesting(Parser *p);

static inline void skip_line_ends(Parser *p) {
    if (p->token.kind == TOKEN_LINE_END)
        skip_next_line_ends(p);
}

/* errors.c: syntax errors */
void start_panic(Parser *p);
void syntax_error(Parser *p, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
/* "expected `what` `context`, but found ..." */
void unexpected(Parser *p, const char *what, const char *context);
/* At a `(` after this keyword. `cure` is the end of the message, or "" for the plain one. */
void refuse_parentheses(Parser *p, Span word, const char *cure);
void report_spelling(Parser *p, Span span, const char *spelling);
/* Under --strict, refuses an extension by name. */
void note_extension(Parser *p, Span span, const char *name);
void note_extension_word(Parser *p, Span span, const char *keyword);
/* Gives up on the text from `from`, and goes on at `offset`. */
void skip_to(Parser *p, uint32_t from, uint32_t offset);
/* Leaves the panic at the next place where a statement may start or end. */
void recover(Parser *p, uint32_t statement_start);

/* prescan.c: what can be used before it is declared */
void prescan(Parser *p, uint32_t offset);

/* For a table whose rows start with a word and are sorted by its initial: the first row with each
 * initial in either case, or else `count`. */
void index_by_initial(const void *rows, size_t count, size_t row_size,
                      uint8_t first[UINT8_MAX + 1]);
void index_keywords(Parser *p);
void index_builtins(Parser *p);

/* names.c: where names end */
typedef struct {
    Name *name; /* NULL if there is none */
    Symbol *symbol;
    Span span;
} NameMatch;

/* The run of words at the current token. It is cached, since several rules look at the same run. */
const WordRun *run_here(Parser *p);
/* The longest name here that spells one of `spells`, and that what follows allows. */
NameMatch find_known_name(Parser *p, unsigned spells);
void accept_found(Parser *p, NameMatch found);
/* Takes that name, or else the shortest run of words that parses. */
NameMatch take_name(Parser *p, unsigned spells, const char *what);
bool may_follow_name(const Parser *p, uint32_t offset);
/* Whether one of the clause words stands there, or `is`, `open` or `suspended`. */
bool clause_may_follow(const Parser *p, uint32_t offset);
bool statement_may_follow(const Parser *p, uint32_t offset);
/* Whether a keyword ending at `keyword_end` is meant, and not the name found at the same place. */
bool keyword_wins(const Parser *p, uint32_t keyword_end, NameMatch found, bool is_extension);
/* A name that is being declared, which runs to the next punctuation. */
NameMatch take_new_name(Parser *p, const char *what);
/* The same, but it ends before `keyword` if a name of this kind follows that. */
NameMatch take_new_name_before(Parser *p, const char *keyword, SymbolKind kind, const char *what);
/* All the words in a row, as in a label or before an assignment. */
NameMatch take_whole_name(Parser *p, unsigned spells);

/* scopes.c */
Symbol *declare(Parser *p, NameMatch found, SymbolKind kind, const char *atlas_name);
/* Reports a symbol of the current process that has the name of an inherited local. */
void refuse_if_inherited(Parser *p, const Symbol *symbol);

/* expressions.c */
Expr *new_expr(Parser *p, ExprKind kind, uint32_t start);
Expr *new_integer(Parser *p, int64_t value);
Expr *new_builtin(Parser *p, Opcode opcode, uint32_t start);
uint32_t next_stream(Parser *p);
/* Ends its span here, and makes it an error if it was cut short by one. */
Expr *finish_expr(const Parser *p, Expr *expr);
Expr *parse_expression(Parser *p);
/* The right side of an assignment. */
Expr *parse_value(Parser *p);
Expr *parse_before(Parser *p, Expr *(*rule)(Parser *), const FollowSet *follow);

/* relations.c */
typedef struct {
    uint32_t end; /* 0 if no test such as `not busy` stands here */
    size_t test;
    bool is_negated, is_dotted;
    bool yields_to_locals; /* it is newer than locals of its name may be */
} TestWords;

TestWords match_test(const Parser *p);
Expr *parse_relation(Parser *p);

/* primaries.c */
Expr *parse_primary(Parser *p);
Expr *parse_number(Parser *p, bool allows_exponent);
/* A name with its subscripts, where nothing else can stand. */
Expr *parse_named(Parser *p, const char *what);
/* What a statement that starts with a declared name assigns to or calls. */
Expr *parse_target(Parser *p, bool is_call);
/* Subscripts, arguments or bounds, if they stand here. */
Expr *parse_list(Parser *p, bool takes_subscripts);
void expect_closing(Parser *p, Token opening);

/* fields.c */
Expr *parse_fields(Parser *p, Expr *holder);
/* Whether a dot and this word stand at the offset. */
bool is_dotted_with(const Parser *p, uint32_t offset, const char *key);
/* The label, if `L.count` stands here. */
NameMatch find_counted_label(Parser *p);

/* A keyword that starts a statement or a declaration, or ends a block. */
typedef struct {
    const char *word;
    enum { KEYWORD_STATEMENT, KEYWORD_EXTENSION, KEYWORD_DECLARATION, KEYWORD_OTHER } kind;
    Opcode opcode;                         /* that the statement starts out with */
    Stmt *(*parse)(Parser *p, Stmt *stmt); /* called after the word; NULL for the last two kinds */
} Keyword;

/* start.c: what kind of statement starts here */
typedef enum {
    START_NONE,
    START_KEYWORD,
    START_LABEL,
    START_BAD_LABEL,
    START_CALL,
    START_ASSIGNMENT /* or anything else that starts with a word */
} StartKind;

typedef struct {
    StartKind kind;
    const Keyword *keyword;
    bool is_declared;
} Start;

Start classify_start(Parser *p);
bool starts_with_word(Start start, const char *word);
/* At `end`, `else` or `then`. */
bool at_closing_word(const Parser *p);

/* labels.c */
typedef struct {
    const Stmt *stmt;
    bool has_errors, has_unknown_names;
    bool holds_statement; /* it stopped after `then`, `do` or `otherwise` */
    bool may_end;         /* at `next` */
    Token next;
} Speculation;

/* Parses a keyword's statement on a copy of the parser, up to any statement that it holds. */
Speculation speculate(const Parser *p, const Keyword *keyword);

/* slips.c: what is legal, but reads as something else */
void warn_if_empty_substatement(Parser *p, const char *keyword);
void warn_if_percent_is_operator(Parser *p, const Expr *operand);
void warn_if_comment_swallows(const Parser *p, Span comment);

/* statements.c */
const Keyword *keyword_at(const Parser *p, uint32_t offset);
/* Like keyword_at, but it also finds the soft keywords. */
const Keyword *any_keyword_at(const Parser *p, uint32_t offset);
void report_unrecognised(Parser *p, Span words, const char *what);
bool is_assignment_token(TokenKind kind);
bool accept_assignment(Parser *p);
bool skip_comment(Parser *p, Start start);
Stmt *new_stmt(Parser *p, StmtKind kind, uint32_t start);
Stmt *parse_keyword(Parser *p, const Keyword *keyword);
Stmt *parse_statement(Parser *p);

/* blocks.c */
void expect_separator(Parser *p, const char *after_what);
void report_unclosed_begin(Parser *p, Span begin);
Stmt *parse_routine_body(Parser *p);
Stmt *parse_parenthesised(Parser *p);
/* The statement after `then`, `do` or `otherwise`. */
Stmt *parse_substatement(Parser *p);
Stmt *parse_block(Parser *p, Stmt *stmt);
Stmt *parse_if(Parser *p, Stmt *stmt);
Stmt *parse_while(Parser *p, Stmt *stmt);
Stmt *parse_for(Parser *p, Stmt *stmt);

/* actions.c */
Stmt *parse_bare(Parser *p, Stmt *stmt);
Stmt *parse_go_to(Parser *p, Stmt *stmt);
Stmt *parse_new_transaction(Parser *p, Stmt *stmt);
Stmt *parse_wait(Parser *p, Stmt *stmt);
Stmt *parse_tabulate(Parser *p, Stmt *stmt);
Stmt *parse_transfer(Parser *p, Stmt *stmt);
Stmt *parse_trace(Parser *p, Stmt *stmt);
Stmt *parse_activate(Parser *p, Stmt *stmt);
Stmt *parse_reactivate(Parser *p, Stmt *stmt);
Stmt *parse_passivate(Parser *p, Stmt *stmt);
Stmt *parse_remove(Parser *p, Stmt *stmt);
Stmt *parse_put(Parser *p, Stmt *stmt);
Stmt *parse_divert(Parser *p, Stmt *stmt);
Stmt *parse_output(Parser *p, Stmt *stmt);
Stmt *parse_time_out(Parser *p, Stmt *stmt);
/* Takes a keyword that is followed by an operand, unless a name is meant. */
bool accept_leading_word(Parser *p, const char *word, bool is_extension);
bool at_string(Parser *p);
Expr *parse_string(Parser *p);

extern const FollowSet BEFORE_WITHIN;

/* resources.c */
Stmt *parse_entity_statement(Parser *p, Stmt *stmt);
Stmt *parse_request(Parser *p, Stmt *stmt);
/* Whether the `and` that ends at this offset joins two requests, and not two relations. */
bool joins_requests(Parser *p, uint32_t offset);
Stmt *parse_find(Parser *p, Stmt *stmt);
void parse_calendar(Parser *p);
/* `during` and a calendar, if they stand here; else NULL. */
Expr *parse_during(Parser *p);

/* shapes.c */
bool at_array_literal(Parser *p);
/* The declaration of the array parameter that has this list as its value. */
Declaration parse_array_literal(Parser *p);
/* The same for a list written in place: gives the whole of an array parameter without a name. */
Expr *parse_nameless_array(Parser *p);
Expr *parse_capacity(Parser *p);
Expr *parse_limits(Parser *p);

/* declarations.c */
void parse_declaration(Parser *p);
/* Reads `integer`, `real` or `transaction(PROCESS)` if it stands here. */
bool accept_type(Parser *p, Declaration *declaration);
Symbol *declare_variable(Parser *p, NameMatch found, const Declaration *pattern);

/* routines.c */
bool at_function_heading(Parser *p);
/* After the keyword. `result` is the type of a function, else NULL. */
void parse_routine(Parser *p, SymbolKind kind, const Declaration *result);
void parse_figure(Parser *p);

#endif
