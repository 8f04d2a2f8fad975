/* The quads as they are run: one instruction for each. The general code, execute_quad, gives any of
 * them its whole meaning, from the quad and the instruction's `state`. For speed an instruction
 * also has a code in the interpreter, which does the usual case of its quad, or of a few in a row,
 * from operands resolved at load time. The instructions after a fused one stay whole, so that the
 * general code can take over at any of them. */
#ifndef SOL_STATE_INSTRUCTION_H
#define SOL_STATE_INSTRUCTION_H

#include <stdint.h>

#include "quad_state.h"

/* clang-format off */
/* Each group is headed by the member of Instruction.fast that its codes use. A fused code finds the
 * operands of its later quads in their own instructions. */
#define SOL_CODES(X) \
    /* None */ \
    X(GENERAL)            /* execute_quad */ \
    X(IN_FRAME)           /* finds the frame of the call in progress, then runs `code` */ \
    X(WATCH)              /* notes what this quad of a relation reads, then runs `code` */ \
    X(DETOUR)             /* goes to its copy, which a COMMIT follows, or an inlined function */ \
    X(INLINE_RETURN)      /* ends such a function: counts the call, and assigns the result */ \
    X(PROXY)              /* what a Proxy's pc points at */ \
    X(MOVE) X(ADD_INT) X(SUB_INT) X(MUL_INT) X(DIV_INT) X(MOD_INT) X(MAX_INT) X(MIN_INT) \
    X(ADD_REAL) X(SUB_REAL) X(MUL_REAL) X(DIV_REAL) X(MAX_REAL) X(MIN_REAL) \
    X(CALCULATE)          /* any other arithmetic */ \
    X(CALCULATE_OF_TIME)  /* that in which a time counts to the nearest tick */ \
    X(FLOAT) X(FROM_TICKS) X(TIME) X(LABEL) \
    X(TO_INTEGER)         /* ROUND, TRUNCATE or TO_TICKS */ \
    X(REAL_TIME)          /* TIME, FROM_TICKS */ \
    X(TIME_SINCE)         /* TIME, SUB_INT, FLOAT */ \
    X(REAL_TIME_SINCE)    /* TIME, FROM_TICKS, SUB_REAL */ \
    X(TABULATE_TIME_SINCE) X(TABULATE_REAL_TIME_SINCE) /* either of those, TABULATE */ \
    X(DRAW)               /* any distribution, with any arguments */ \
    X(DISCRETE) X(SET_PRIORITY) X(WITHIN) X(WAIT) \
    X(WAIT_UNLESS_STOPPED) /* in a model that suspends; nothing is fused with it */ \
    X(WAIT_REAL)          /* TO_INTEGER, WAIT */ \
    X(UNTIL) X(BLOCK) \
    X(PASS)               /* where a relation that is true jumps to */ \
    X(CURRENT) X(REMOVE) X(IDLE) X(PASSIVATE) \
    /* value */ \
    X(FOLDED)             /* assigns what was worked out at load, and goes to `target` */ \
    /* array */ \
    X(LOAD) X(STORE) X(INDEX) \
    X(LOAD_WATCHED)       /* in a relation */ \
    X(STORE_NOTIFYING)    /* in an array whose changes are notified */ \
    X(COMMIT)             /* assigns and notifies the value that a DETOUR's copy left aside */ \
    X(INDEX_LOAD)         /* INDEX, LOAD */ \
    X(LOAD_IF_WITHIN) X(LOAD_WATCHED_IF_WITHIN) X(INDEX_LOAD_IF_WITHIN) /* each, IF_WITHIN */ \
    /* step */ \
    X(ADD_FIXED)          /* adds or subtracts a constant or parameter */ \
    X(STEP_IF_WITHIN)     /* ADD_FIXED to a variable, IF_WITHIN of it */ \
    X(LOOP)               /* ADD_FIXED, JUMP, and the test of a `for` that it jumps to */ \
    /* jump */ \
    X(JUMP) X(IF_EQ_INT) X(IF_NE_INT) X(IF_LT_INT) X(IF_LE_INT) \
    X(IF_EQ_REAL) X(IF_NE_REAL) X(IF_LT_REAL) X(IF_LE_REAL) \
    X(IF_WITHIN)          /* any comparison of an integer with a fixed one */ \
    X(IF_TIMES)           /* any comparison of times */ \
    /* cases, call (twice) and result_index, in that order */ \
    X(SWITCH) X(CALL) X(NEW) X(RETURN) \
    /* draw */ \
    X(RANGE) X(CHANCE) X(PICK) \
    /* drawn */ \
    X(DRAWN)              /* a distribution with fixed arguments, which is drawn ahead */ \
    X(DRAWN_INTEGER)      /* DRAWN, TO_INTEGER */ \
    X(DRAWN_IF_WITHIN)    /* DRAWN, IF_WITHIN */ \
    X(SCALED)             /* one with any arguments, from standard variates drawn ahead */ \
    X(EXPONENTIAL)        /* the same for the commonest, without a call */ \
    X(WAIT_EXPONENTIAL)   /* EXPONENTIAL, WAIT_REAL */ \
    X(WAIT_COUNTED)       /* DRAWN of an integer that is never negative, WAIT */ \
    X(WAIT_DRAWN)         /* DRAWN_INTEGER, WAIT */ \
    /* lifecycle; each has a code for each size of record */ \
    X(SPAWN) X(SPAWN_LINKED) X(CANCEL) X(CANCEL_CLAIMANT) X(CANCEL_LINKED) \
    /* duration */ \
    X(WAIT_FIXED)         /* WAIT of a constant or parameter above 0 */ \
    X(WAIT_FIXED_REAL)    /* TO_TICKS of one, WAIT */ \
    /* entity; the _ELEMENT codes work out a subscript */ \
    X(SEIZE) X(RELEASE) X(SEIZE_ELEMENT) X(RELEASE_ELEMENT) \
    X(ENTER) X(LEAVE) X(ENTER_ELEMENT) X(LEAVE_ELEMENT) \
    X(TABULATE) X(TABULATE_ELEMENT) X(FULL) X(INTO) \
    X(PERFORM)            /* any of the first four by `perform`, where their codes will not do */ \
    X(ACQUIRE_ANY)        /* REQUEST, ACQUIRE_ANY */ \
    X(SEIZE_ANY)          /* the same, of a plain pool */ \
    X(IF_BUSY)            /* BUSY, IF */ \
    X(READ_COUNT)         /* an integer that an entity holds, such as the length of its queue */ \
    X(READ_MEMBER)        /* a transaction that an entity knows, such as its first */ \
    /* field_owner */ \
    X(GET_FIELD) X(SET_FIELD) \
    /* reactivates */ \
    X(ACTIVATE)           /* at once */ \
    X(ACTIVATE_AFTER)     /* straight after the current transaction */ \
    X(ACTIVATE_LATER)     /* after a delay */

typedef enum {
#define X(name) CODE_##name,
    SOL_CODES(X)
#undef X
    CODE_COUNT
} Code;
/* clang-format on */

STATIC_ASSERT(CODE_GENERAL == 0 && CODE_COUNT <= UINT8_MAX, codes_fit_a_zeroed_byte);
STATIC_ASSERT(OPCODE_COUNT <= UINT8_MAX, opcodes_fit_a_byte);

struct Machine;
struct Identity;

/* A statement on a facility or store, with its strength or units. */
typedef Instruction *Perform(struct Machine *vm, struct Identity *resource, int64_t amount);

/* What load/select*.c prepares for a code. The general code reads none of it, except that it takes
 * its turn at values that were drawn ahead. */
typedef union {
    Value value;
    struct {
        uint32_t length, columns; /* for an INDEX, `length` counts rows */
        Watch **watchers;
        const struct VariableState *variable;
    } array;
    int64_t step;
    struct {
        int64_t *arrivals;    /* the count of the label jumped past, or one that nobody reads */
        uint64_t low, spread; /* IF_WITHIN jumps if a - low <= spread, modulo 2^64 */
    } jump;
    struct {
        const uint32_t *quads;
        uint32_t count;
    } cases;
    Call call;
    uint32_t result_index; /* in a function's frame; 0 for a procedure */
    struct {
        Stream *stream;
        const Value *choices;
        uint32_t choice_count;
    } draw;
    struct {
        const Value *next, *end;
    } drawn;
    struct {
        struct RoutineState *process;
        int64_t *arrivals; /* as for a jump */
    } lifecycle;
    int64_t duration;
    struct {
        void *first; /* of the array; without _ELEMENT, a statement's very element */
        union {
            int64_t fixed; /* a strength or a number of units */
            Perform *perform;
        } how;
        uint32_t length;
        uint16_t stride;
        uint8_t offset; /* of the member that is read */
        bool jumps_if_busy;
    } entity;
    uint32_t field_owner; /* a process */
    bool reactivates;
} FastOperands;

struct Instruction {
    const void *handler; /* of `entry`, where the compiler has computed goto */
    Slot a, b, c;        /* the quad's variables, position by position */
    Instruction *target; /* of a code that jumps: past any label there, which it counts itself */
    FastOperands fast;
    QuadState state;
    const Reads *reads; /* of a quad in a relation; else NULL */
    uint32_t quad;
    uint8_t opcode; /* of the quad that it was made from */
    uint8_t entry;  /* the Code to start with */
    uint8_t code;
    bool is_backward;
    bool is_counted;      /* a jump that is backward or to a label */
    bool notifies_change; /* of the variable that it assigns */
    bool is_timed;        /* it follows a WITHIN */
    bool is_jump_target;
    bool is_of_time; /* an operand is a time, and counts to the nearest tick */
};

#endif
