/* The checker resolves the names that the parser left open, gives each expression its type and
 * folds constants, all in place in the tree. It reads what a statement or built-in takes and
 * does from the opcode table. This header holds its state and what its files share. */
#ifndef SOL_CHECKER_CHECKER_H
#define SOL_CHECKER_CHECKER_H

#include "sol/checker/check.h"
#include "sol/tree/suggestions.h"

/* Something a routine does that matters to whoever calls it. */
typedef struct {
    enum {
        SIDE_EFFECT_CALL,
        SIDE_EFFECT_STOP,
        SIDE_EFFECT_READ,
        SIDE_EFFECT_WRITE
    } kind; /* reads and writes come last */
    Symbol *routine;
    Symbol *callee;
    uint32_t unit_file;
    const Expr *moment; /* of `read ... at`, else NULL */
    Span span;
} SideEffect;

/* Whether a number is wanted as a time, and as which kind. */
typedef enum { TIME_NONE, TIME_DURATION, TIME_MOMENT } TimeUse;

typedef struct {
    Tree *tree;
    Messages *messages;
    Symbol *routine;
    Stmt *statement;  /* NULL in a declaration */
    TimeUse time_use; /* of the expression being checked */
    ARRAY(SideEffect) effects;
} Checker;

/* names.c */
Symbol *visible_routine(const Checker *c, const Name *name, SymbolKind kind);
/* These turn an EXPR_UNKNOWN, EXPR_NEW or EXPR_FIELD into what it names, or report why not. */
bool resolve_call(Checker *c, Expr *call);
bool resolve_process(Checker *c, Expr *named);
bool resolve_field(Checker *c, Expr *field);
/* The L of `L.count`: of this routine or its process, or else the only one of its name. */
void resolve_counted_label(Checker *c, Expr *label);
void check_label(Checker *c, Expr *label, bool may_leave_procedure);
/* Makes `label` every label of its name at which a transaction of `process`, or of one that
 * extends it, could go on: one for each process if that is NULL. */
void check_diversion(Checker *c, Expr *label, const Symbol *process);
/* Checks the operand of `opcode` that has this role. */
void check_entity(Checker *c, Expr *entity, Opcode opcode, Role role);
void check_calendar_name(Checker *c, Expr *calendar, const char *word);
void check_subscripts(Checker *c, Expr *owner, const Symbol *symbol, Expr *subscripts);
/* The process that a checked reference is known to belong to, or NULL. */
Symbol *process_of(const Checker *c, const Expr *reference);
/* Whether a checked reference may be to a transaction of `process`, or of one that extends it. */
bool may_be_a(const Checker *c, const Expr *reference, const Symbol *process);

/* expressions.c */
void check_expr(Checker *c, Expr *expr);
/* These check, and report an expression that yields something else. */
bool check_number(Checker *c, Expr *expr);
/* For a place that expects a value of this category, which may be 0. */
bool check_number_in(Checker *c, Expr *expr, uint8_t category);
bool check_reference(Checker *c, Expr *expr);
bool check_relation(Checker *c, Expr *expr);
/* Checks a value that is given to a variable. */
void check_assigned_value(Checker *c, Expr *value, const Symbol *variable);
void check_call(Checker *c, Expr *call);
bool has_argument_count(Checker *c, Expr *call, uint32_t wanted);

void mark_error(Expr *expr);

/* declarations.c */
void check_declaration(Checker *c, Symbol *symbol);

/* categories.c */
/* Checks an EXPR_SYMBOL that names a member, or by mistake a category. */
void check_member(Checker *c, Expr *expr);
/* If an unchecked expression names a category, makes it the count of the members and gives the
 * category. Otherwise gives 0. */
uint8_t count_members(Checker *c, Expr *expr);
/* check_expr, with advice if a value of category `wanted` is expected and this is something else.
 */
void check_in_category(Checker *c, Expr *expr, uint8_t wanted);
void warn_of_other_category(Checker *c, Span span, uint8_t given, uint8_t wanted);

/* figures.c */
/* Checks an EXPR_FIELD that is a figure, or the state of a resource. False if it is neither. */
bool check_figure_access(Checker *c, Expr *field);
/* A declared figure, and all that it calls, may only compute. */
void check_figure_purity(Checker *c);

/* resources.c */
void check_calendar(Checker *c, const Symbol *calendar);
/* The operand after `any`. */
void check_pool(Checker *c, Expr *pool, Opcode opcode);
/* After its parts, rank and time-out have been checked one by one. */
void check_request(Checker *c, Stmt *request);
void check_find(Checker *c, Stmt *find);

/* builtins.c */
void check_builtin(Checker *c, Expr *builtin);
void check_size(Checker *c, Expr *size);

/* rounding.c: warnings where a checked number is made an integer */
typedef enum { USE_VALUE, USE_SUBSCRIPT, USE_UNITS, USE_OPERAND } IntegerUse;

void warn_of_rounding(Checker *c, const Expr *number, IntegerUse use);
/* Of a duration, or else a moment. */
void warn_of_time_rounding(Checker *c, const Expr *time, bool is_duration);

/* ranges.c */
void warn_of_misread_range(Checker *c, const Expr *range);
/* How the operands of an expression are used, if it is used in this way. */
TimeUse time_use_within(const Expr *expr, TimeUse use);
/* How a number that is compared with this expression is used. */
TimeUse time_use_beside(const Expr *side);

/* fold.c */
/* Folds a typed EXPR_BUILTIN or EXPR_CHAIN as far as its operands are numbers. */
void fold(Checker *c, Expr *expr);
/* Puts `inner` in the place of `expr`, which keeps its own links. */
void replace_expr(Expr *expr, const Expr *inner);
/* The value of a checked expression if its parameters keep their defaults. */
bool default_value_of(const Tree *tree, const Expr *expr, double *value);

/* statements.c and effects.c */
void check_statements(Checker *c, Stmt *list);
void note_effect(Checker *c, SideEffect effect);
void check_effects(Checker *c);

#endif
