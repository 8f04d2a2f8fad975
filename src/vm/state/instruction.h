/* The quads as the interpreter runs them: one instruction for each, with its operands resolved. Its
 * code does the usual case of that quad, or of a few in a row, and leaves the rest to execute_quad.
 * The instructions after a fused one stay whole for that. */
#ifndef SOL_STATE_INSTRUCTION_H
#define SOL_STATE_INSTRUCTION_H

#include "sol/bytecode/opcodes.h"
#include "sol/random/sampler.h"
#include "transaction.h"
#include <stdint.h>

/* clang-format off */
#define SOL_CODES(X) \
    X(GENERAL)          /* execute_quad */ \
    X(IN_FRAME)         /* finds the frame, then runs `code` */ \
    X(WATCH)            /* notes what a relation reads, then runs `code` */ \
    X(DETOUR) X(COMMIT) /* around a copy that leaves the value of an observed variable aside */ \
    X(PROXY)            /* what a Proxy's pc points at */ \
    X(MOVE) X(LOAD) X(LOAD_WATCHED) X(STORE) X(STORE_OBSERVED) X(INDEX) \
    X(INDEX_LOAD)       /* INDEX, LOAD */ \
    X(ADD_INT) X(SUB_INT) X(MUL_INT) X(DIV_INT) X(MOD_INT) X(MAX_INT) X(MIN_INT) \
    X(ADD_REAL) X(SUB_REAL) X(MUL_REAL) X(DIV_REAL) X(MAX_REAL) X(MIN_REAL) \
    X(CALCULATE)        /* any other arithmetic */ \
    X(ADD_FIXED)        /* adds or subtracts a constant or parameter */ \
    X(FLOAT) X(FROM_TICKS) \
    X(TO_INTEGER)       /* ROUND, TRUNCATE or TO_TICKS */ \
    X(TIME) \
    X(TIME_IN_UNIT)     /* TIME, FROM_TICKS */ \
    X(LABEL) X(JUMP) X(SWITCH) \
    X(IF_EQ_INT) X(IF_NE_INT) X(IF_LT_INT) X(IF_LE_INT) \
    X(IF_EQ_REAL) X(IF_NE_REAL) X(IF_LT_REAL) X(IF_LE_REAL) \
    X(IF_WITHIN)        /* any comparison of an integer with a fixed one */ \
    X(STEP_IF_WITHIN)   /* ADD_FIXED to a variable, IF_WITHIN of it */ \
    X(LOAD_IF_WITHIN) X(LOAD_WATCHED_IF_WITHIN) /* likewise for what these give */ \
    X(INDEX_LOAD_IF_WITHIN) X(DRAWN_IF_WITHIN) \
    X(LOOP)             /* ADD_FIXED, JUMP, and the test of a `for` that it jumps to */ \
    X(IF_BUSY)          /* BUSY, IF */ \
    X(CALL) X(RETURN) \
    X(DRAW) X(RANGE) X(CHANCE) X(PICK) X(DISCRETE) \
    X(EXPONENTIAL)      /* of any mean, from those of mean 1 that are drawn ahead */ \
    X(DRAWN)            /* a sampler with fixed arguments, which draws ahead */ \
    X(DRAWN_INTEGER)    /* DRAWN, TO_INTEGER */ \
    X(SPAWN) X(CANCEL)  /* these two for each size of record */ \
    X(SPAWN_LINKED) X(CANCEL_CLAIMANT) X(CANCEL_LINKED) \
    X(SET_PRIORITY) X(WITHIN) X(WAIT) \
    X(WAIT_FIXED)       /* WAIT of a constant or parameter above 0 */ \
    X(WAIT_FIXED_IN_UNIT) /* TO_TICKS of one, WAIT */ \
    X(WAIT_REAL)        /* TO_INTEGER, WAIT */ \
    X(WAIT_EXPONENTIAL) /* EXPONENTIAL, WAIT_REAL */ \
    X(WAIT_COUNTED)     /* DRAWN of an integer that is never negative, WAIT */ \
    X(WAIT_DRAWN)       /* DRAWN_INTEGER, WAIT */ \
    X(UNTIL) X(BLOCK) \
    X(PASS)             /* where a relation that is true jumps to */ \
    X(SEIZE) X(RELEASE) X(SEIZE_ELEMENT) X(RELEASE_ELEMENT) \
    X(ENTER) X(LEAVE) X(ENTER_ELEMENT) X(LEAVE_ELEMENT) \
    X(TABULATE) X(TABULATE_ELEMENT) \
    X(ELAPSED)          /* TIME, SUB_INT, FLOAT */ \
    X(ELAPSED_IN_UNIT)  /* TIME, FROM_TICKS, SUB_REAL */ \
    X(TABULATE_ELAPSED) X(TABULATE_ELAPSED_IN_UNIT) /* either of them, TABULATE */ \
    X(READ_COUNT)       /* an integer that an entity holds, such as the length of its queue */ \
    X(FULL) \
    X(READ_MEMBER)      /* a transaction that an entity knows, such as its first */ \
    X(NEW) X(CURRENT) X(GET_FIELD) X(SET_FIELD) X(INTO) X(REMOVE) \
    X(IDLE) X(PASSIVATE) \
    X(ACTIVATE)         /* at once */ \
    X(ACTIVATE_AFTER)   /* straight after the current transaction */ \
    X(ACTIVATE_LATER)   /* after a delay */

typedef enum {
#define X(name) CODE_##name,
    SOL_CODES(X)
#undef X
    CODE_COUNT
} Code;
/* clang-format on */

typedef enum { BASE_STATIC, BASE_LOCAL, BASE_FRAME, BASE_COUNT } Base;

/* The first statics: the subscript of what is no array, an unused argument, and a DETOUR's value.
 */
enum { STATIC_ONE, STATIC_ZERO, STATIC_ASIDE, FIRST_STATIC };

/* A variable is bases[base][index], which takes no branch to reach. */
typedef struct {
    uint32_t base, index;
} Slot;

/* What one quad of a relation reads that can change meanwhile. */
typedef struct {
    Watch **cells[QUAD_OPERANDS]; /* those that are the same every time */
    int cell_count;
    bool has_more;      /* which depend on a subscript or a reference */
    uint32_t reference; /* to the transaction it looks at, or ABSENT */
} Reads;

/* What one quad has done to the values that it was given. */
typedef struct {
    double scale, rounding; /* it makes a positive x the whole part of x × scale + rounding */
    double exact;           /* the sum of those that it made integers */
    uint64_t rounded;       /* and of those integers */
    uint64_t count;
    uint64_t waited;
    uint64_t oddities; /* negative waits, or ranges that were the wrong way round */
    double negative;   /* the sum of those waits */
} Audit;

static ALWAYS_INLINE void audit_rounding(Audit *audit, double exact, int64_t rounded) {
    audit->exact += exact;
    audit->rounded += (uint64_t)rounded;
    audit->count++;
}

/* The state of one random expression. */
typedef struct {
    Stream *stream;
    Slot arguments[MOST_SAMPLE_ARGUMENTS];
    Sampler *samplers; /* for the arguments met lately, by their hash */
    uint32_t mask;
    uint32_t batch_size;
    const Sampler *ahead; /* what fills the batch, or NULL */
    Value *batch;
    Audit *conversion;   /* if what is drawn ahead is made an integer too */
    double *sums;        /* of the weights of `discrete` */
    uint32_t fixed_sums; /* their number, once they are known to stay; else 0 */
} Variate;

/* An argument of a call or a new transaction. */
typedef struct {
    Slot from;
    uint32_t to;
} Transfer;

struct Instruction {
    const void *handler; /* where the compiler has computed goto */
    Slot a, b;           /* the quad's variables, position by position */
    union {
        Slot slot;
        uint64_t spread;  /* of IF_WITHIN */
        const Value *end; /* of what is drawn ahead */
    } c;
    union {
        void *object; /* the first entity of an array, or a stream, routine, label or variable */
        uint64_t low; /* of IF_WITHIN, which jumps if a - low <= spread, modulo 2^64 */
    } on;
    Instruction *target; /* past any label there, which the jump counts itself */
    union {
        int64_t *arrivals;   /* of a jump or SPAWN: the label's count, or a count nobody reads */
        int64_t number;      /* a fixed duration, strength or step; an offset; a count of columns */
        const Value *values; /* to pick from, or the next that was drawn ahead */
        const Transfer *transfers;
        const uint32_t *targets; /* quads */
    } as;
    union {
        const Reads *reads; /* in a relation */
        Variate *variate;
    } with;
    Audit *audit;
    uint32_t length; /* of an array or a list */
    uint32_t quad;
    uint16_t stride; /* between the entities of an array */
    uint8_t entry;   /* the Code to start with */
    uint8_t code;
    bool is_backward;
    bool is_counted;  /* a jump that is backward or to a label */
    bool jumps_when;  /* of IF_BUSY: the truth on which it jumps */
    bool is_observed; /* so is what it assigns */
    bool is_timed;    /* it follows a WITHIN */
};

#endif
