/* A parsed model. Once checked, its names are resolved, its expressions typed and its constants
 * folded. All of it lives in the tree's arena. */
#ifndef SOL_TREE_H
#define SOL_TREE_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/lexer/source.h"
#include "sol/support/figure_key.h"
#include "sol/support/time_unit.h"

typedef struct Name Name;
typedef struct Symbol Symbol;
typedef struct Expr Expr;
typedef struct Stmt Stmt;

/* The type of an expression. The first three have the values of Type. */
typedef enum {
    EXPR_TYPE_INTEGER,
    EXPR_TYPE_REAL,
    EXPR_TYPE_REFERENCE,
    EXPR_TYPE_BOOLEAN,
    EXPR_TYPE_ERROR
} ExprType;

typedef enum {
    EXPR_ERROR,     /* an error that has been reported */
    EXPR_NUMBER,    /* as.value; also `none`, and a member with its category in `operation` */
    EXPR_TRUTH,     /* `true` or `false`: as.value is 1 or 0 */
    EXPR_LIST,      /* the elements of an array parameter, by rows */
    EXPR_SIZE,      /* its arguments; once checked, as.symbol and the dimension in `operation` */
    EXPR_STATISTIC, /* once checked: of its operand, as.text is the key and `operation` its Measure
                     */
    EXPR_SYMBOL,    /* as.symbol, with its subscripts; a label too, once checked */
    EXPR_UNKNOWN,   /* as.name, not declared so far: a call once checked, or else a mistake */
    EXPR_CALL,      /* as.symbol, with its arguments */
    EXPR_NEW,       /* as.name, then as.symbol: a process, with its arguments */
    EXPR_FIELD,     /* as.name, then as.symbol: a local; the reference, then the subscripts */
    EXPR_BUILTIN,   /* `operation` is an opcode, with its operands; as.stream if it draws */
    EXPR_TEST,      /* the same, true when its value is not 0. `is` has its process as `new` has */
    EXPR_CHAIN,     /* operands, each after the first with its `infix`, taken from the left */
    EXPR_CHOICE,    /* as.stream picks one operand; a single one is only in parentheses */
    EXPR_CONDITIONAL, /* relation, value, relation, value, ..., value */
    EXPR_COMPARISON,  /* `operation` is a Comparison */
    EXPR_AND,
    EXPR_OR,
    EXPR_NOT,
    EXPR_TEXT, /* as.text, in output */
    EXPR_BREAK /* `operation` is a LineBreak, in output */
} ExprKind;

typedef enum { IS_EQUAL, IS_UNEQUAL, IS_LESS, IS_AT_MOST, IS_GREATER, IS_AT_LEAST } Comparison;

STATIC_ASSERT((int)EXPR_TYPE_INTEGER == TYPE_INTEGER && (int)EXPR_TYPE_REAL == TYPE_REAL &&
                  (int)EXPR_TYPE_REFERENCE == TYPE_REFERENCE,
              expression_types_begin_with_types);
STATIC_ASSERT(OPCODE_COUNT <= UINT8_MAX + 1, an_opcode_fits_in_a_byte);

struct Expr {
    uint8_t kind; /* an ExprKind; the small fields keep a million lines in little memory */
    uint8_t type; /* an ExprType */
    uint8_t operation;
    uint8_t infix; /* an Opcode; OP_TRUNCATE divides reals and cuts the quotient toward zero */
    uint32_t infix_at;
    Span span;
    union {
        Value value;
        Symbol *symbol;
        Name *name;
        const char *text;
        uint32_t stream;
    } as;
    Expr *first, *next;
};

typedef enum {
    STMT_SIMPLE, /* one opcode with its operands in the order of their roles, then any `body` */
    STMT_ASSIGN, /* target, value */
    STMT_CALL,
    STMT_LABEL, /* the label, and its `body` */
    STMT_BLOCK,
    STMT_IF,
    STMT_WHILE,
    STMT_FOR, /* variable, start, step, limit */
    STMT_UNTIL,
    STMT_REQUEST, /* the rank, if any; `body` lists its parts, and `immediate` is 1 if it overtakes
                   */
    STMT_FIND,    /* reference, set or resource, relation */
    STMT_OUTPUT
} StmtKind;

/* A part of a request is the STMT_SIMPLE that would stand alone. With `any` its `immediate` is
 * PART_ANY, and a relation for `where` may follow its operands. */
enum { PART_ANY = 1 };

/* An empty statement is NULL. */
struct Stmt {
    uint8_t kind;   /* a StmtKind */
    uint8_t opcode; /* of STMT_SIMPLE; of a checked STMT_FIND, the one that gives the next member */
    bool calls_function;
    uint32_t immediate; /* a unit, flag or manner */
    Span span;
    Expr *operands;
    Expr *time_out; /* `within`; its statement is `otherwise` */
    Stmt *body, *otherwise, *next;
};

typedef enum {
    SYMBOL_VARIABLE,
    SYMBOL_ENTITY,
    SYMBOL_PRIORITY,
    SYMBOL_PROCESS,
    SYMBOL_PROCEDURE,
    SYMBOL_LABEL,
    SYMBOL_CALENDAR,
    SYMBOL_CATEGORY,
    SYMBOL_MEMBER /* in the tree's symbols, those of a category come straight after it */
} SymbolKind;

/* Categories are numbered from 1, and 0 is none. The number must fit in Expr.operation. */
enum { MAX_CATEGORIES = UINT8_MAX };

/* Of a variable or an entity. */
typedef struct {
    Type type;
    Storage storage;
    EntityKind entity_kind;
    Expr *bounds;
    Expr *stated_bounds;    /* of an array parameter, whose `bounds` are those of its list */
    Expr *values;           /* a parameter's value, a store's capacity or a table's three limits */
    Expr *initial;          /* what a variable starts with */
    Expr *qualification;    /* the process in `transaction(CLIENT)` */
    const Symbol *calendar; /* of `during` */
    uint8_t category, bound_categories[2]; /* of its values, and once checked of its subscripts */
    bool is_argument, is_monitored, is_accumulated;
    bool is_pool;       /* `any` is used on it */
    bool shares_values; /* with the table before it */
} Declaration;

/* Of a process or a procedure. */
typedef struct {
    Stmt *body;
    Symbol *members; /* what it declares, in order, its arguments first */
    Symbol *last_member;
    struct Table *table; /* of its symbols; see dictionary.c */
    Symbol *result;      /* of a function */
    Symbol *parent;      /* the process that it extends */
    Symbol **arguments;  /* those of its ancestors first */
    uint32_t argument_count, stream_count;
    uint32_t end;    /* offset after its last word */
    uint32_t number; /* in the tree's list of routines */
    bool starts, monitors_priority, is_extended;
    bool is_figure; /* a function that the run's end calls */
} Definition;

struct Symbol {
    SymbolKind kind;
    /* Set by codegen: its index in the program, or the mark of a label. A member has its value
     * here from the start, and a calendar its index. */
    uint32_t index;
    Name *name;
    const char *spelling; /* "" for the array parameter that holds a list written in place */
    Span span;
    Symbol *owner;    /* the routine that declares it, or NULL */
    Symbol *next;     /* among the owner's members */
    Symbol *namesake; /* of a label: the one before it with this name, in any routine */
    Declaration *declaration;
    Definition *definition;
    uint32_t serial;  /* from 0, in the order of declaration */
    uint8_t category; /* the number of a category, or of a member's */
    bool is_used;
};

enum { PRIORITY_SERIAL = 0 }; /* it is declared before all else */

typedef struct {
    Dialect dialect;
    TimeUnit time_unit;
    const char *text;
    uint32_t skipped;         /* bytes passed over after syntax errors, at least 1 for each */
    ARRAY(Symbol *) symbols;  /* every one, by serial */
    ARRAY(Symbol *) routines; /* a process comes before its procedures */
    ARRAY(Category) categories;
    ARRAY(const char *) opening_hours; /* the texts of the calendars */
    ARRAY(uint32_t) line_comments;     /* where `%` comments start after code, in order */
    struct Dictionary *dictionary;
    Arena arena;
} Tree;

void tree_free(Tree *tree);

static inline bool is_number(const Expr *expr) {
    return expr->type == EXPR_TYPE_INTEGER || expr->type == EXPR_TYPE_REAL;
}

/* Whether its `operation` is an opcode. */
static inline bool has_opcode(const Expr *expr) {
    return expr->kind == EXPR_BUILTIN || expr->kind == EXPR_TEST;
}

static inline bool is_builtin(const Expr *expr, Opcode opcode) {
    return has_opcode(expr) && expr->operation == opcode;
}

static inline bool is_array(const Symbol *symbol) {
    return symbol && symbol->declaration && symbol->declaration->bounds;
}

/* An array variable or parameter without subscripts. */
static inline bool is_whole_array(const Expr *expr) {
    return expr->kind == EXPR_SYMBOL && !expr->first && expr->as.symbol->kind == SYMBOL_VARIABLE &&
           is_array(expr->as.symbol);
}

static inline bool is_label(const Expr *expr) {
    return expr->kind == EXPR_SYMBOL && expr->as.symbol->kind == SYMBOL_LABEL;
}

static inline bool is_parameter(const Symbol *symbol) {
    return symbol->kind == SYMBOL_VARIABLE && symbol->declaration->storage == STORAGE_PARAMETER;
}

static inline bool is_reference(const Symbol *symbol) {
    return symbol->kind == SYMBOL_VARIABLE && symbol->declaration->type == TYPE_REFERENCE;
}

static inline bool is_entity(const Symbol *symbol, EntityKind kind) {
    return symbol->kind == SYMBOL_ENTITY && symbol->declaration->entity_kind == kind;
}

static inline bool is_resource(const Symbol *symbol) {
    return is_entity(symbol, ENTITY_FACILITY) || is_entity(symbol, ENTITY_STORE);
}

/* An array on which `any` is used, without a subscript: it stands for one resource. */
static inline bool is_whole_pool(const Expr *expr) {
    return expr->kind == EXPR_SYMBOL && !expr->first && expr->as.symbol->declaration &&
           expr->as.symbol->declaration->is_pool;
}

static inline bool is_figure(const Symbol *symbol) {
    return symbol->definition && symbol->definition->is_figure;
}

static inline bool is_simple(const Stmt *stmt, Opcode opcode) {
    return stmt->kind == STMT_SIMPLE && stmt->opcode == opcode;
}

static inline bool is_endless_loop(const Stmt *stmt) {
    return stmt->kind == STMT_WHILE && stmt->operands->kind == EXPR_TRUTH &&
           stmt->operands->as.value.integer;
}

static inline bool is_random(const Expr *expr) {
    return expr->kind == EXPR_CHOICE ||
           (has_opcode(expr) && opcode_has_role((Opcode)expr->operation, ROLE_STREAM));
}

static inline bool is_negation(const Expr *expr) {
    return is_builtin(expr, OP_NEG_INT) || is_builtin(expr, OP_NEG_REAL);
}

/* Whether the opcode's result is a moment or a duration, in ticks. */
static inline bool gives_ticks(Opcode opcode) {
    return opcode_has_trait(opcode, TRAIT_TICKS) && opcode_info[opcode].roles[0] == ROLE_TO_INT;
}

/* Likewise for its integer operand. */
static inline bool takes_ticks(Opcode opcode) {
    return opcode_has_trait(opcode, TRAIT_TICKS) && opcode_has_role(opcode, ROLE_INT);
}

/* Whether a simple statement's time counts from now, and not from 0. */
static inline bool takes_duration(const Stmt *stmt) {
    const Opcode opcode = (Opcode)stmt->opcode;
    if (opcode_has_role(opcode, ROLE_MANNER))
        return (stmt->immediate & MANNER_RELATIVE) != 0;
    return takes_ticks(opcode) && opcode != OP_SET_TIME;
}

/* The counterpart for reals of an opcode for integers; any other opcode is returned as it is. */
Opcode for_reals(Opcode opcode);

/* Whether the routine is `ancestor`, or extends it directly or not. */
bool is_a(const Symbol *routine, const Symbol *ancestor);

/* Of an entity, an accumulated variable or a label. */
Subject subject_of(const Symbol *symbol);

/* The category of a checked expression's value; 0 after any arithmetic. */
uint8_t category_of(const Expr *expr);
const Category *tree_category(const Tree *tree, uint8_t number);

/* How often the clock is added to a checked expression, less how often it is subtracted. */
int64_t time_slope(const Expr *expr);

/* The type of variable that an operand, or the items of a list, must have. */
static inline Type type_of_role(Role role) {
    if (role == ROLE_REF || role == ROLE_TO_REF)
        return TYPE_REFERENCE;
    const bool is_real = role == ROLE_REAL || role == ROLE_TO_REAL || role == ROLE_REALS ||
                         (role >= ROLE_ONE_REAL && role <= ROLE_THREE_REALS);
    return is_real ? TYPE_REAL : TYPE_INTEGER;
}

#endif
