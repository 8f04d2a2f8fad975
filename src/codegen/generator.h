/* Translates a checked tree to typed quads, in one pass. Every operand is an index into the
 * program's variables, constants and temporaries included. A jump names a mark, which
 * resolve_marks replaces with the index of a quad at the end. */
#ifndef SOL_CODEGEN_GENERATOR_H
#define SOL_CODEGEN_GENERATOR_H

#include "sol/tree/tree.h"

enum { TYPE_COUNT = TYPE_REFERENCE + 1 };

/* Temporaries are handed out and taken back like a stack, one for each type. */
typedef struct {
    ARRAY(uint32_t) variables[TYPE_COUNT];
    Storage storage;
} Pool;

typedef struct {
    uint32_t used[TYPE_COUNT];
} PoolLevel;

typedef struct {
    const Tree *tree;
    Source *source;
    Program *program;

    /* A function runs in the middle of its caller's statement, and must not overwrite the caller's
     * temporaries. So processes and procedures have separate pools, and a procedure's statement
     * that calls a function keeps its temporaries in the frame. */
    Pool process_pool, procedure_pool, frame_pool;
    Pool *pool; /* NULL in the set-up */
    PoolLevel level;
    uint32_t routine;

    struct {
        uint32_t *slots; /* indices of constants, by the hash of their value */
        size_t size, count;
    } constants;

    /* A mark is a place to jump to that may not have been reached yet. Until resolve_marks, jump
     * operands and `resume` hold marks. */
    ARRAY(uint32_t) marks;
    uint32_t resume;
    Place place;
    bool calls_function; /* the statement calls one, which may change a variable already read */
    bool is_waiting;     /* within the relation of a `wait until` */
} Generator;

/* emit.c */
uint32_t add_variable(Generator *g, Variable variable);
Variable nameless_variable(Type type, Storage storage);
Type type_of(const Generator *g, uint32_t operand);
uint32_t constant(Generator *g, Type type, Value value);
uint32_t integer_constant(Generator *g, int64_t value);
uint32_t temporary(Generator *g, Type type);
const char *keep_string(Generator *g, const char *text);
uint32_t add_text(Generator *g, const char *text);
uint32_t add_list(Generator *g, const uint32_t *items, size_t count);
uint32_t new_mark(Generator *g);
void set_mark(Generator *g, uint32_t mark);
void emit(Generator *g, Opcode opcode, uint32_t a, uint32_t b, uint32_t c);
/* The same, placed at an offset in the source instead of at the start of the statement. */
void emit_at(Generator *g, uint32_t offset, Opcode opcode, uint32_t a, uint32_t b, uint32_t c);
void resolve_marks(Generator *g);

/* values.c. A `destination` is a variable of the right type, or ABSENT for any. */
uint32_t value_of(Generator *g, const Expr *expr, uint32_t destination);
uint32_t value_as(Generator *g, const Expr *expr, Type type, uint32_t destination);
/* A moment or a duration, as the clock counts it. */
uint32_t ticks_of(Generator *g, const Expr *expr);
void store_value(Generator *g, const Expr *expr, Type type, uint32_t destination);
/* The operand for the subscripts of a variable or entity; ABSENT if there are none. */
uint32_t element_of(Generator *g, const Symbol *symbol, const Expr *subscripts);
/* The list operand that holds these values. */
uint32_t values_as(Generator *g, const Expr *values, Type type);
/* The list operand that reaches a local through a reference. */
uint32_t field_address_of(Generator *g, const Expr *field);

/* branches.c: jumps to `mark` if the relation's truth is `when`, and else goes on. */
void branch(Generator *g, const Expr *relation, bool when, uint32_t mark);

/* statements.c */
void generate_statements(Generator *g, const Stmt *list);
/* The ticks of the statement's time-out, or ABSENT. */
uint32_t time_out_of(Generator *g, const Stmt *stmt);
/* Takes what time_out_of gave. Returns the mark of the `otherwise` part, or ABSENT. */
uint32_t generate_within(Generator *g, uint32_t duration);

/* resources.c */
/* Returns what generate_within does. */
uint32_t generate_request(Generator *g, const Stmt *request);
void generate_find(Generator *g, const Stmt *find, uint32_t end);

/* declarations.c: the variables and entities, and the set-up that works out their sizes. */
void declare_symbols(Generator *g);

/* generate.c */
void generate_program(const Tree *tree, Source *source, Program *program);

#endif
