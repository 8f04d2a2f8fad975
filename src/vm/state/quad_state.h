/* What a run keeps for single quads, whichever code performs them. */
#ifndef SOL_STATE_QUAD_STATE_H
#define SOL_STATE_QUAD_STATE_H

#include <stdint.h>

#include "sol/bytecode/opcodes.h"
#include "sol/random/sampler.h"
#include "transaction.h"

typedef enum { BASE_STATIC, BASE_LOCAL, BASE_FRAME, BASE_COUNT } Base;

enum { MOST_INLINED_VALUES = 12 };

/* The first statics: the subscript of what is no array, an unused argument, the value that a DETOUR
 * leaves aside, and the frame of a function that is inlined. */
enum {
    STATIC_ONE,
    STATIC_ZERO,
    STATIC_ASIDE,
    STATIC_INLINED,
    FIRST_STATIC = STATIC_INLINED + MOST_INLINED_VALUES
};

/* A variable is bases[base][index], which takes no branch to reach. */
typedef struct {
    uint32_t base, index;
} Slot;

STATIC_ASSERT(BASE_STATIC == 0 && STATIC_ONE == 0, a_zeroed_slot_is_the_subscript_1);

/* What one quad of a relation reads that can change meanwhile. */
typedef struct {
    Watch **cells[QUAD_OPERANDS]; /* those that are the same every time */
    int cell_count;
    bool has_more;      /* which depend on a subscript or a reference */
    uint32_t reference; /* to the transaction it looks at, or ABSENT */
    bool is_own; /* it reads what may differ between waiters; in the first, that any quad does */
    Instruction *until; /* that begins the relation */
} Reads;

/* Of a quad that makes reals integers: how it rounds, and the totals that show what that did. */
typedef struct {
    double scale, offset; /* it makes a positive x the whole part of x × scale + offset */
    double exact_sum;     /* of each x × scale */
    uint64_t rounded_sum;
    uint64_t count;
    bool is_of_units;     /* of a store; it is then not drawn ahead, so that the next is kept */
    double latest_excess; /* of the real over the integer */
} Rounding;

static ALWAYS_INLINE void rounding_add(Rounding *rounding, double exact, int64_t rounded) {
    rounding->exact_sum += exact;
    rounding->rounded_sum += (uint64_t)rounded;
    rounding->count++;
}

/* Of a WAIT: the totals that show how much was lost by taking negative durations as 0. */
typedef struct {
    /* The conversion from which it has every duration, or NULL. With one, `sum` is not kept up. */
    const Rounding *conversion;
    uint64_t sum; /* modulo 2^64, the negative ones included */
    uint64_t negative_count;
    double negative_sum; /* of their sizes */
} Durations;

/* An array of weights is followed by its edition: a number from 1 that a draw gives to its
 * contents, and a change takes away. It is copied with them, so equal editions mean equal weights.
 */
enum { NO_EDITION = 0, NO_SUMS = -1 };

/* Of one random expression. */
typedef struct {
    Stream *stream;
    bool shares_stream; /* with its copies: solc repeats the step and the variable of a `for` */
    Slot arguments[MOST_SAMPLE_ARGUMENTS];
    Sampler *samplers; /* for the arguments met lately, by their hash */
    uint32_t mask;
    uint32_t batch_size;
    const Sampler *ahead; /* what fills the batch, or NULL */
    Value *batch;
    Rounding *conversion; /* if what is drawn ahead is made an integer too */
    struct {
        Stream stream;
        Rounding conversion;
    } before_batch; /* so that values that are never used can be taken back */
    Scaler *scaler; /* if the batch holds standard variates */
    struct {
        double *sums;
        uint32_t count;
        Slot edition;   /* STATIC_ONE if the weights are fixed, STATIC_ZERO if they have none */
        int64_t summed; /* the edition that the sums are of, or NO_SUMS */
    } weights;
    uint64_t reversed_count; /* of ranges whose first limit was above the second */
} Variate;

/* An argument of a call or a new transaction. */
typedef struct {
    Slot from;
    uint32_t to;
} Transfer;

typedef struct {
    struct RoutineState *callee;
    const Transfer *arguments;
    uint32_t argument_count;
    uint32_t first_unset; /* in the frame or record; the variables before it are arguments */
} Call;

/* Of those who wait at one `wait until`, since the statistics were cleared. */
typedef struct {
    int64_t length, first_length;
    int64_t passes;  /* also of those who did not have to wait */
    double area;     /* under the length, less the length times the clock */
    bool had_passes; /* before the statistics were cleared */
    int64_t wasted;  /* the times that a change had the relation evaluated in vain */
    bool has_triggers;
} Backlog;

/* The quad's opcode says which member it has, if any. */
typedef union {
    struct LabelState *label; /* LABEL */
    Variate *variate;         /* those with a stream */
    Rounding *rounding;       /* those that round; ENTER and LEAVE, if one gives their units */
    Durations *durations;     /* WAIT */
    const Call *call;         /* CALL and NEW */
    Backlog *backlog;         /* UNTIL */
} QuadState;

static inline bool opcode_rounds(Opcode opcode) {
    return opcode == OP_ROUND || opcode == OP_TRUNCATE || opcode == OP_TO_TICKS;
}

#endif
