/* The quads as the interpreter runs them: one instruction for each, with its operands resolved. An
 * instruction's code is a short cut for the common case of one quad, or of a few in a row; whatever
 * it cannot do it leaves to `execute_quad`. The instructions after a fused one stay whole for that.
 */
#ifndef SOL_VM_INSTRUCTION_H
#define SOL_VM_INSTRUCTION_H

#include <stdint.h>

#include "sol/bytecode/opcodes.h"
#include "transaction.h"

/* clang-format off */
#define SOL_CODES(X) \
    X(GENERAL)          /* no short cut */ \
    X(IN_FRAME)         /* finds the frame, then runs `code` */ \
    X(PROXY)            /* what a Proxy's pc points at */ \
    X(MOVE) X(TIME) X(LOAD) X(STORE) \
    X(ADD_INT) X(SUB_INT) X(MUL_INT) X(MOD_INT) \
    X(ADD_REAL) X(SUB_REAL) X(MUL_REAL) X(DIV_REAL) \
    X(STEP)             /* adds a fixed integer to a variable */ \
    X(FLOAT) \
    X(TO_INTEGER)       /* ROUND in SOL, TRUNCATE in Atlas */ \
    X(LABEL) X(JUMP) \
    X(IF_EQ_INT) X(IF_NE_INT) X(IF_LT_INT) X(IF_LE_INT) \
    X(IF_EQ_REAL) X(IF_NE_REAL) X(IF_LT_REAL) X(IF_LE_REAL) \
    X(IF_WITHIN)        /* any comparison of an integer with a fixed one */ \
    X(STEP_IF_WITHIN)   /* STEP, IF_WITHIN of the same variable */ \
    X(IF_BUSY)          /* BUSY, IF */ \
    X(IF_CHANCE)        /* CHANCE, IF */ \
    X(RANGE) X(PICK) X(EXPONENTIAL) \
    X(SPAWN) X(CANCEL) X(WAIT) \
    X(WAIT_FIXED)       /* WAIT of a constant or parameter above 0 */ \
    X(WAIT_EXPONENTIAL) /* EXPONENTIAL of a fixed mean, ROUND or TRUNCATE, WAIT */ \
    X(SEIZE) X(RELEASE) \
    X(SEIZE_ELEMENT) X(RELEASE_ELEMENT) \
    X(ENTER) X(LEAVE)   /* straight to the general code of the store */ \
    X(TABULATE) \
    X(TABULATE_ELAPSED) /* TIME, SUB_INT, FLOAT, TABULATE */

typedef enum {
#define X(name) CODE_##name,
    SOL_CODES(X)
#undef X
    CODE_COUNT
} Code;
/* clang-format on */

typedef enum { BASE_STATIC, BASE_LOCAL, BASE_FRAME, BASE_COUNT } Base;

/* A variable is bases[base][index], which takes no branch to reach. */
typedef struct {
    uint32_t base, index;
} Slot;

/* What one quad of a relation reads that can change meanwhile. */
typedef struct {
    Watch **scalars[QUAD_OPERANDS];
    int scalar_count;
    Watch **elements; /* of the array that a LOAD reads */
    bool reads_entity;
    uint32_t reference; /* to the transaction it looks at, or ABSENT */
} Reads;

struct Instruction {
    const void *handler; /* where the compiler has computed goto */
    Slot a, b;           /* the quad's variables, position by position */
    union {
        Slot slot;
        uint64_t spread; /* of IF_WITHIN */
    } c;
    union {
        void *object; /* the first entity of an array, a stream, a routine or a label's count */
        uint64_t low; /* of IF_WITHIN, which jumps if a - low <= spread, modulo 2^64 */
    } on;
    Instruction *target; /* past any label there, which the jump counts itself */
    union {
        int64_t *arrivals; /* of a jump or SPAWN: the label's count, or a count nobody reads */
        int64_t number;    /* a fixed duration, strength or step */
        const Value *choices;
        double *sums;       /* of the weights of `discrete` */
        int64_t *durations; /* drawn ahead, the next one last; `length` of them are left */
    } as;
    uint32_t length; /* of an array or a list */
    uint8_t entry;   /* the Code to start with */
    uint8_t code;
    uint8_t is_backward;
    uint8_t jumps_when; /* of a fused test: the truth on which it jumps */
};

#endif
