/* The operators of the .sqb file. This one table drives the writer, reader, verifier and printer.
 * An opcode's number is its position: append, never reorder. */
#ifndef SOL_OPCODES_H
#define SOL_OPCODES_H

#include <stdbool.h>

/* What an operand indexes and must be. A variable is a scalar unless it is called an array.
 * The role_is_ functions below test ranges of this order: put a new role among its like. */
typedef enum {
    ROLE_NONE,      /* unused */
    ROLE_INT,       /* an integer variable that is read */
    ROLE_REAL,      /* a real one */
    ROLE_REF,       /* a reference */
    ROLE_SAME,      /* a variable that is read, of the type of operand a */
    ROLE_TO_INT,    /* an integer variable that is written */
    ROLE_TO_REAL,   /* a real one */
    ROLE_TO_REF,    /* a reference */
    ROLE_TO_ANY,    /* a variable of any type that is written */
    ROLE_RESULT,    /* receives the result of a function; ABSENT for a procedure */
    ROLE_ARRAY,     /* an array within reach, of the type of operand a */
    ROLE_NUMBERS,   /* an integer or real array of one dimension, within reach */
    ROLE_FILLED,    /* an array parameter */
    ROLE_MATRIX,    /* any array of two dimensions */
    ROLE_MOMENT,    /* a named integer or real scalar that is a local of this process */
    ROLE_FIELD,     /* a local of any process, scalar or array, of the type of operand a */
    ROLE_FACILITY,  /* an entity of that kind */
    ROLE_STORE,     /* likewise */
    ROLE_TABLE,     /* likewise */
    ROLE_SET,       /* likewise */
    ROLE_RESOURCE,  /* a facility or a store */
    ROLE_ENTITY,    /* an entity of any kind */
    ROLE_ELEMENT,   /* integer subscript of what stands before it; ABSENT if that is no array */
    ROLE_STATISTIC, /* one of the program's statistics */
    ROLE_CALENDAR,  /* one of the program's calendars */
    ROLE_TARGET,    /* a quad of this routine */
    ROLE_START,     /* a quad of this routine, or of the process that encloses it */
    ROLE_PROCEDURE, /* a routine */
    ROLE_PROCESS,   /* a routine */
    ROLE_TEXT,      /* a text */
    ROLE_CATEGORY,  /* the number of a category, from 1 */
    ROLE_STREAM,    /* the ordinal, from 0, of a random expression in this routine */
    ROLE_UNIT,      /* a unit number */
    ROLE_BREAK,     /* a LineBreak */
    ROLE_FLAG,      /* 0 or 1 */
    ROLE_MANNER,    /* MANNER_ bits */
    /* Lists: */
    ROLE_TWO_INTS,
    ROLE_ONE_REAL,
    ROLE_REALS, /* one or more */
    ROLE_TWO_REALS,
    ROLE_THREE_REALS,
    ROLE_CHOICES,   /* one or more variables of the type of operand a */
    ROLE_RATES,     /* an array as for ROLE_NUMBERS, then a real */
    ROLE_LABELS,    /* one or more LABEL quads of processes */
    ROLE_TARGETS,   /* one or more quads of this routine */
    ROLE_ARGUMENTS, /* a variable for each argument of the routine in operand b */
    ROLE_HOLDER     /* a reference, then an integer subscript if the field is an array */
} Role;

/* What an opcode may do, which decides where it may stand. */
typedef enum {
    EFFECT_ARITHMETIC, /* a function of its operands: anywhere, the set-up included */
    EFFECT_READS,      /* looks or branches: in a relation too */
    EFFECT_SETUP,      /* only in the set-up */
    EFFECT_RELATION,   /* only in a relation, between UNTIL and BLOCK */
    EFFECT_ACTS        /* changes the run or draws */
} Effect;

/* Where the transaction that performs a quad goes next, besides to the quad's targets. */
typedef enum {
    CONTROL_ON,       /* to the next quad, within the same move */
    CONTROL_YIELDS,   /* likewise, but it may stop first, and go on in a later move */
    CONTROL_JUMPS,    /* never to the next quad */
    CONTROL_MAY_EXIT, /* to the next quad, unless it is cancelled or sent out of all its calls */
    CONTROL_EXITS     /* nowhere: it is cancelled */
} Control;

/* What the other columns do not imply. These are bits; name a union of them here to use it. */
enum {
    TRAIT_NONE = 0,
    TRAIT_TICKS = 1,   /* its integer operand or result is a time, in the clock's ticks */
    TRAIT_TIMEOUT = 2, /* it may follow a WITHIN */
    TRAIT_SELF = 4,    /* it reads the moving transaction, which a declared figure lacks */
    TRAIT_PURE = 8,    /* it is EFFECT_ACTS, but a declared figure may use it */
    TRAIT_FIXED = 16,  /* it is EFFECT_READS, but the set-up may use it on parameters */
    TRAIT_PURE_TICKS = TRAIT_PURE | TRAIT_TICKS
};

typedef enum { BREAK_LINE, BREAK_DOUBLE, BREAK_PAGE } LineBreak;

enum {
    MANNER_REACTIVATE = 1,
    MANNER_PRIOR = 2,    /* ACTIVATE_AT: `prior`; ACTIVATE_BY: before, not after */
    MANNER_RELATIVE = 4, /* ACTIVATE_AT: `delay`, not `at` */
    MANNER_ALL = 7
};

/* clang-format off */
/* X(name, effect, control, traits, role of a, role of b, role of c) */
#define SOL_ARITHMETIC_OPCODES(X) \
    X(MOVE,        ARITHMETIC, ON,    NONE,  TO_ANY,  SAME,    NONE)    /* a = b */ \
    X(ADD_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     INT)     /* a = b + c */ \
    X(SUB_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     INT)     /* a = b - c */ \
    X(MUL_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     INT)     /* a = b * c */ \
    X(DIV_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     INT)   /* a = b / c, toward zero */ \
    X(MOD_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     INT) /* a = b mod c, in [0, |c|) */ \
    X(MAX_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     INT)     /* a = the larger */ \
    X(MIN_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     INT)     /* a = the smaller */ \
    X(NEG_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     NONE)    /* a = -b */ \
    X(ABS_INT,     ARITHMETIC, ON,    NONE,  TO_INT,  INT,     NONE)    /* a = |b| */ \
    X(ADD_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    REAL)    /* a = b + c */ \
    X(SUB_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    REAL)    /* a = b - c */ \
    X(MUL_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    REAL)    /* a = b * c */ \
    X(DIV_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    REAL)    /* a = b / c */ \
    X(MOD_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,   REAL) /* a = b mod c, in [0, |c|) */ \
    X(MAX_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    REAL)    /* a = the larger */ \
    X(MIN_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    REAL)    /* a = the smaller */ \
    X(NEG_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    NONE)    /* a = -b */ \
    X(ABS_REAL,    ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    NONE)    /* a = |b| */ \
    X(POWER,       ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    REAL)    /* a = b to the power c */ \
    X(SQRT,        ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    NONE)    /* a = sqrt(b) */ \
    X(LN,          ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    NONE)    /* a = ln(b) */ \
    X(EXP,         ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    NONE)    /* a = exp(b) */ \
    X(SIN,         ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    NONE)    /* a = sin(b) */ \
    X(COS,         ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    NONE)    /* a = cos(b) */ \
    X(ARCTAN,      ARITHMETIC, ON,    NONE,  TO_REAL, REAL,    NONE)    /* a = arctan(b) */ \
    X(FLOAT,       ARITHMETIC, ON,    NONE,  TO_REAL, INT,     NONE)    /* a = b as a real */ \
    X(ROUND,       ARITHMETIC, ON,    NONE,  TO_INT,  REAL,    NONE)    /* a = floor(b + 0.5) */ \
    X(TRUNCATE,    ARITHMETIC, ON,    NONE,  TO_INT,  REAL,    NONE)    /* a = b, toward zero */ \
    X(ENTIER,      ARITHMETIC, ON,    NONE,  TO_INT,  REAL,    NONE)    /* a = floor(b) */ \
    X(SIGN,        ARITHMETIC, ON,    NONE,  TO_INT,  REAL,    NONE)    /* a = -1, 0 or 1 */

#define SOL_OPCODES(X) \
    SOL_ARITHMETIC_OPCODES(X) \
    X(JUMP,        READS,      JUMPS, NONE,  TARGET,  NONE,    NONE)    /* go to a */ \
    X(IF_EQ_INT,   READS,      ON,    NONE,  INT,     INT,     TARGET)  /* go to c if a = b */ \
    X(IF_NE_INT,   READS,      ON,    NONE,  INT,     INT,     TARGET)  /* go to c if a != b */ \
    X(IF_LT_INT,   READS,      ON,    NONE,  INT,     INT,     TARGET)  /* go to c if a < b */ \
    X(IF_LE_INT,   READS,      ON,    NONE,  INT,     INT,     TARGET)  /* go to c if a <= b */ \
    X(IF_EQ_REAL,  READS,      ON,    NONE,  REAL,    REAL,    TARGET)  /* go to c if a = b */ \
    X(IF_NE_REAL,  READS,      ON,    NONE,  REAL,    REAL,    TARGET)  /* go to c if a != b */ \
    X(IF_LT_REAL,  READS,      ON,    NONE,  REAL,    REAL,    TARGET)  /* go to c if a < b */ \
    X(IF_LE_REAL,  READS,      ON,    NONE,  REAL,    REAL,    TARGET)  /* go to c if a <= b */ \
    X(IF_EQ_REF,   READS,      ON,    NONE,  REF,     REF,     TARGET)  /* go to c if a is b */ \
    X(IF_NE_REF,   READS,      ON,    NONE,  REF,     REF,     TARGET) /* go to c if a is not b */ \
    X(SWITCH,      ACTS,       ON,    PURE,  INT,     TARGETS, NONE)   /* go to b[a]; 0 goes on */ \
    X(LABEL,       ACTS,       ON,    PURE,  TEXT,   NONE, NONE) /* count an arrival at label a */ \
    X(CALL,        ACTS,       ON,    PURE,  RESULT,  PROCEDURE, ARGUMENTS) /* a = b(c) */ \
    X(RETURN,      ACTS,       JUMPS, PURE,  NONE,    NONE,    NONE)    /* back to the caller */ \
    X(LOAD,        READS,      ON,    FIXED, TO_ANY,  ARRAY,   INT)     /* a = b[c] */ \
    X(STORE,       ACTS,       ON,    PURE,  SAME,    ARRAY,   INT)     /* b[c] = a */ \
    X(INDEX,       READS,     ON, FIXED, TO_INT, MATRIX, TWO_INTS) /* a = b[c]'s place, by rows */ \
    X(TIME,        READS,      ON,    TICKS, TO_INT,  NONE,    NONE)    /* a = the clock */ \
    X(PRIORITY,    READS,      ON,    SELF,  TO_INT,  NONE,    NONE)    /* a = the priority */ \
    X(BUSY,        READS,      ON,    NONE, TO_INT, FACILITY, ELEMENT) /* a = 1 if b[c] is busy */ \
    X(FULL,        READS,      ON,    NONE,  TO_INT,  STORE,  ELEMENT) /* a = 1 if b[c] is full */ \
    X(OCCUPANCY,   READS,      ON,    NONE,  TO_INT,  STORE,  ELEMENT) /* a = the units in b[c] */ \
    X(RANDOM,      ACTS,       ON,    NONE,  TO_REAL, STREAM,  NONE)    /* a = between 0 and 1 */ \
    X(RANGE,       ACTS,       ON,    NONE,  TO_INT,  STREAM,  TWO_INTS) /* a = low:high */ \
    X(PICK,        ACTS,       ON,    NONE,  TO_ANY,  STREAM,  CHOICES) /* a = c[1:n] */ \
    X(CHANCE,      ACTS,       ON,  NONE, TO_INT, STREAM, ONE_REAL) /* a = 1 with probability c */ \
    X(EXPONENTIAL, ACTS,       ON,    NONE,  TO_REAL, STREAM,  ONE_REAL) /* c: mean */ \
    X(NORMAL,      ACTS,       ON,    NONE,  TO_REAL, STREAM,  TWO_REALS) /* c: mean, deviation */ \
    X(POISSON,     ACTS,       ON,    NONE,  TO_INT,  STREAM,  ONE_REAL) /* c: mean */ \
    X(GEOMETRIC,   ACTS,       ON,    NONE,  TO_INT,  STREAM,  ONE_REAL) /* c: mean */ \
    X(UNIFORM,     ACTS,       ON,    NONE,  TO_REAL, STREAM,  TWO_REALS) /* c: low, high */ \
    X(TRIANGULAR,  ACTS,       ON,    NONE, TO_REAL, STREAM, THREE_REALS) /* c: low, mode, high */ \
    X(ERLANG,      ACTS,       ON,    NONE,  TO_REAL, STREAM,  TWO_REALS) /* c: stages, mean */ \
    X(GAMMA,       ACTS,       ON,    NONE,  TO_REAL, STREAM,  TWO_REALS) /* c: shape, scale */ \
    X(LOGNORMAL,   ACTS,       ON,    NONE,  TO_REAL, STREAM,  TWO_REALS) /* c: mean, deviation */ \
    X(WEIBULL,     ACTS,       ON,    NONE,  TO_REAL, STREAM,  TWO_REALS) /* c: shape, scale */ \
    X(SPAWN,       ACTS,       ON,    NONE,  START,   NONE,    NONE)    /* new transaction to a */ \
    X(CANCEL,      ACTS,       EXITS, NONE,  NONE,    NONE,    NONE)    /* end the transaction */ \
    X(STOP,        ACTS,       JUMPS, NONE,  NONE,    NONE,    NONE)    /* end the run */ \
    X(WAIT,        ACTS,       YIELDS, TICKS, INT,    NONE,    NONE)    /* wait a */ \
    X(SET_PRIORITY, ACTS,      YIELDS, NONE, INT,     NONE,    NONE) /* PRIORITY = a, and yield */ \
    X(SET_TIME,    ACTS,       ON,    TICKS, INT,     NONE,    NONE)  /* move the clock on to a */ \
    X(UNTIL,       ACTS,     YIELDS, TIMEOUT, TARGET, NONE, NONE) /* a relation; true goes to a */ \
    X(ALARM_INT,   RELATION,   ON,    NONE,  INT,     INT,    INT) /* a - b gains c a time unit */ \
    X(ALARM_REAL,  RELATION,   ON,    NONE,  REAL,    REAL,    INT)     /* likewise */ \
    X(BLOCK,       RELATION,   JUMPS, NONE,  NONE,    NONE,    NONE)   /* the relation is false */ \
    X(WITHIN,      ACTS,       ON,    TICKS, INT,  TARGET, NONE) /* next quad: after a, go to b */ \
    X(SEIZE,       ACTS,     YIELDS, TIMEOUT, FACILITY, ELEMENT, INT) /* seize a[b], strength c */ \
    X(RELEASE,     ACTS,       ON,    NONE,  FACILITY, ELEMENT, NONE)   /* release a[b] */ \
    X(ENTER,       ACTS,       YIELDS, TIMEOUT, STORE, ELEMENT, INT)    /* enter a[b], c units */ \
    X(LEAVE,       ACTS,       ON,    NONE,  STORE,   ELEMENT, INT)     /* leave a[b], c units */ \
    X(TABULATE,    ACTS,       ON,    NONE,  TABLE,   ELEMENT, REAL)    /* tabulate c in a[b] */ \
    X(PRINT_TEXT,  ACTS,       ON,    NONE,  TEXT,    NONE,    NONE)    /* an output item */ \
    X(PRINT_INT,   ACTS,       ON,    NONE,  INT,     NONE,    NONE)    /* likewise */ \
    X(PRINT_REAL,  ACTS,       ON,    NONE,  REAL,    NONE,    NONE)    /* likewise */ \
    X(PRINT_STATS, ACTS,       ON,    NONE,  ENTITY, ELEMENT, NONE) /* of a[b]; all a without b */ \
    X(PRINT_BREAK, ACTS,       ON,    NONE,  BREAK,  NONE, NONE) /* a line ends each output too */ \
    X(READ,        ACTS,       MAY_EXIT, NONE, UNIT,  START,   NONE)    /* read a to b */ \
    X(WRITE,       ACTS,       ON,    NONE,  UNIT,    NONE,    NONE)    /* write a */ \
    X(DUMP,        ACTS,       ON,    NONE,  NONE,    NONE, NONE) /* print the state of the run */ \
    X(CODE,        ACTS,       ON,    NONE,  NONE,    NONE,    NONE)    /* print the quads */ \
    X(RESET,       ACTS,       ON,    NONE,  NONE,    NONE,    NONE)    /* clear the statistics */ \
    X(REPORT,      ACTS,       ON,    NONE,  NONE,    NONE,    NONE)    /* print them */ \
    X(TRACE,       ACTS,       ON,    NONE,  FLAG,    NONE,    NONE)    /* tracing off or on */ \
    X(NEW,         ACTS,       ON,   NONE, TO_REF, PROCESS, ARGUMENTS) /* a = new b(c), passive */ \
    X(CURRENT,     READS,      ON,    SELF,  TO_REF,  NONE,    NONE)    /* a = the one moving */ \
    X(GET_FIELD,   READS,      ON,    NONE,  TO_ANY,  FIELD,   HOLDER)  /* a = c.b */ \
    X(SET_FIELD,   ACTS,       ON,    NONE,  SAME,    FIELD,   HOLDER)  /* c.b = a */ \
    X(PRIORITY_OF, READS,      ON,    NONE,  TO_INT,  REF,     NONE)    /* a = b.PRIORITY */ \
    X(IDLE,        READS,      ON,    NONE,  TO_INT,  REF,     NONE)    /* a = 1 if b is idle */ \
    X(TERMINATED,  READS,      ON,    NONE,  TO_INT,  REF,     NONE) /* a = 1 if b is cancelled */ \
    X(EVTIME,      ACTS,       ON,    TICKS, TO_INT,  REF,     NONE)    /* a = when b is due */ \
    X(NEXTEV,      ACTS,       ON,    NONE,  TO_REF,  REF,     NONE) /* a = the one due after b */ \
    X(PASSIVATE,   ACTS,       YIELDS, NONE, REF,     NONE,    NONE)    /* passivate a */ \
    X(ACTIVATE_AT, ACTS,       YIELDS, TICKS, REF,    INT,  MANNER) /* activate a at or delay b */ \
    X(ACTIVATE_BY, ACTS,       YIELDS, NONE, REF,     REF,     MANNER)  /* activate a next to b */ \
    X(INTO,        ACTS,       ON,    NONE,  SET,     ELEMENT, REF)     /* put c into a[b] */ \
    X(PRECEDE,     ACTS,       ON,    NONE,  REF,     REF,     NONE)    /* put a before b */ \
    X(FOLLOW,      ACTS,       ON,    NONE,  REF,     REF,     NONE)    /* put a after b */ \
    X(REMOVE,      ACTS,       ON,    NONE,  REF,     NONE,    NONE)   /* take a out of its set */ \
    X(CLEAR,       ACTS,       ON,    NONE,  SET,     ELEMENT, NONE)    /* empty a[b] */ \
    X(CARDINAL,    READS,      ON,    NONE,  TO_INT,  SET,  ELEMENT) /* a = the members of b[c] */ \
    X(FIRST,       READS,      ON,    NONE,  TO_REF,  SET,     ELEMENT) /* a = its first member */ \
    X(LAST,        READS,      ON,    NONE,  TO_REF,  SET,     ELEMENT) /* a = its last member */ \
    X(SUC,         READS,      ON,    NONE,  TO_REF,  REF,     NONE)  /* a = the member after b */ \
    X(PRED,        READS,      ON,    NONE,  TO_REF,  REF,     NONE) /* a = the member before b */ \
    /* From format 2 on: */ \
    X(FILL,        SETUP,      ON,    NONE,  FILLED,  CHOICES, NONE)    /* a = b, by rows */ \
    X(TO_TICKS,    READS,      ON,    NONE,  TO_INT,  REAL,    NONE)  /* a = the tick nearest b */ \
    X(FROM_TICKS,  READS,      ON,    NONE,  TO_REAL, INT,    NONE) /* a = b ticks, in the unit */ \
    X(DISCRETE,    ACTS,       ON,    NONE,  TO_INT,  STREAM,  REALS)   /* c: weights */ \
    X(DISCRETE_OF, ACTS,       ON,    NONE,  TO_INT,  STREAM,  NUMBERS) /* c: an array of them */ \
    X(BETA,        ACTS,       ON,    NONE,  TO_REAL, STREAM,  TWO_REALS) /* c: two shapes */ \
    X(PERT,        ACTS,       ON,    NONE, TO_REAL, STREAM, THREE_REALS) /* c: low, mode, high */ \
    X(BINOMIAL,    ACTS,       ON,   NONE, TO_INT, STREAM, TWO_REALS) /* c: trials, probability */ \
    X(INTERARRIVAL, ACTS,      ON,    NONE,  TO_REAL, STREAM,  RATES)   /* c: counts, period */ \
    X(STATISTIC,   READS,    ON, NONE, TO_ANY, STATISTIC, ELEMENT) /* a = figure b of element c */ \
    X(CAPACITY,    READS,      ON,    NONE,  TO_INT,  STORE,   ELEMENT) /* a = b[c].capacity */ \
    X(SET_CAPACITY, ACTS,      ON,    NONE,  STORE,   ELEMENT, INT)     /* a[b].capacity = c */ \
    X(WAITING,     READS,      ON,    NONE,  TO_INT,  RESOURCE, ELEMENT) /* a = b[c].waiting */ \
    X(HOLDER,      READS,      ON,    NONE,  TO_REF,  FACILITY, ELEMENT) /* a = b[c].holder */ \
    X(FIRST_WAITER, READS,     ON,    NONE,  TO_REF,  RESOURCE, ELEMENT) /* a = b[c].first */ \
    X(SET_PRIORITY_OF, ACTS,   ON,    NONE,  REF,     INT,     NONE)    /* a.PRIORITY = b */ \
    X(DIVERT,      ACTS,       MAY_EXIT, NONE, REF,   LABELS,  NONE)  /* divert a to its own of b */ \
    /* From format 3 on: */ \
    X(ELAPSED,     ACTS,    ON, PURE_TICKS, TO_INT, NONE, NONE) /* a = time since the last reset */ \
    X(SUM,         READS,      ON,    FIXED, TO_ANY,  ARRAY,   NONE)    /* a = b[1] + b[2] + ... */ \
    X(PRINT_MEMBER, ACTS,      ON,    NONE,  INT,     CATEGORY, NONE)   /* an output item */ \
    /* Go to c if the next row of unit a, in the order of b, is due or there is none; else wait \
     * for its moment. */ \
    X(AWAIT_ROW,   ACTS,       YIELDS, NONE, UNIT,    MOMENT,  TARGET) \
    X(OPEN,        READS,      ON,    NONE,  TO_INT,  CALENDAR, NONE)   /* a = 1 if b is open */ \
    X(REMAINING,   ACTS,    ON, PURE_TICKS, TO_INT, CALENDAR, NONE) /* a = time until b closes */ \
    X(WAIT_DURING, ACTS,       YIELDS, TICKS, INT,  CALENDAR, NONE) /* wait a of b's open time */ \
    X(SUSPEND,     ACTS,       ON,    NONE,  RESOURCE, ELEMENT, NONE)   /* suspend a[b] */ \
    /* Resume a[b]. A stronger waiter may then interrupt the one that resumes. */ \
    X(RESUME,      ACTS,       YIELDS, NONE, RESOURCE, ELEMENT, NONE) \
    X(SUSPENDED,   READS,    ON, NONE, TO_INT, RESOURCE, ELEMENT) /* a = 1 if b[c] is suspended */ \
    /* Begin a request with rank a, which overtakes if b. */ \
    X(REQUEST,     ACTS,       ON,    NONE,  REAL,    FLAG,    NONE) \
    /* Add a[b] to the request, with strength or units c. */ \
    X(CLAIM,       ACTS,       ON,    NONE,  RESOURCE, ELEMENT, INT) \
    X(ACQUIRE,     ACTS,     YIELDS, TIMEOUT, NONE, NONE, NONE) /* wait for all that is claimed */ \
    /* Wait for one of the claimed elements of pool b. a is 0, and from the grant its number. */ \
    X(ACQUIRE_ONE, ACTS,       YIELDS, TIMEOUT, TO_INT, RESOURCE, NONE) \
    /* Likewise for any element, with strength or units c; nothing is claimed. */ \
    X(ACQUIRE_ANY, ACTS,       YIELDS, TIMEOUT, TO_INT, RESOURCE, INT) \
    /* a = the one after a in the queue of b[c], or none. */ \
    X(NEXT_WAITER, ACTS,       ON,    NONE,  TO_REF,  RESOURCE, ELEMENT) \
    /* a = 1 if b is not cancelled, and is of process c or of one that extends it. */ \
    X(IS,          READS,      ON,    NONE,  TO_INT,  REF,     PROCESS)

typedef enum {
#define X(name, effect, control, traits, a, b, c) OP_##name,
    SOL_OPCODES(X)
#undef X
    OPCODE_COUNT
} Opcode;
/* clang-format on */

enum { QUAD_OPERANDS = 3 };

typedef struct {
    const char *name;
    Effect effect;
    Control control;
    unsigned traits;
    Role roles[QUAD_OPERANDS];
} OpcodeInfo;

extern const OpcodeInfo opcode_info[OPCODE_COUNT];

/* The version of the .sqb format that brought it. */
static inline unsigned opcode_format(Opcode opcode) {
    return opcode >= OP_ELAPSED ? 3 : opcode >= OP_FILL ? 2 : 1;
}

static inline bool opcode_has_trait(Opcode opcode, unsigned trait) {
    return (opcode_info[opcode].traits & trait) != 0;
}

static inline bool opcode_has_role(Opcode opcode, Role role) {
    const Role *roles = opcode_info[opcode].roles;
    return roles[0] == role || roles[1] == role || roles[2] == role;
}

/* Whether it can be part of a declared figure, which is worked out after the run has ended. */
static inline bool opcode_only_computes(Opcode opcode) {
    return opcode_info[opcode].effect == EFFECT_ACTS ? opcode_has_trait(opcode, TRAIT_PURE)
                                                     : !opcode_has_trait(opcode, TRAIT_SELF);
}

static inline bool opcode_is_branch(Opcode opcode) {
    return opcode >= OP_JUMP && opcode <= OP_IF_NE_REF;
}

static inline bool opcode_falls_through(Opcode opcode) {
    const Control control = opcode_info[opcode].control;
    return control != CONTROL_JUMPS && control != CONTROL_EXITS;
}

/* A function may hold none of these, since its caller is in the middle of an expression. */
static inline bool opcode_may_end_move(Opcode opcode) {
    const Control control = opcode_info[opcode].control;
    return control != CONTROL_ON && control != CONTROL_JUMPS;
}

/* Whether it may name a pool without a subscript, as one resource. */
static inline bool opcode_takes_whole_pool(Opcode opcode) {
    return opcode == OP_STATISTIC || opcode == OP_WAITING || opcode == OP_CAPACITY ||
           opcode == OP_FIRST_WAITER || opcode == OP_NEXT_WAITER;
}

static inline bool role_is_list(Role role) {
    return role >= ROLE_TWO_INTS;
}

static inline bool role_is_written(Role role) {
    return role >= ROLE_TO_INT && role <= ROLE_RESULT;
}

static inline bool role_is_entity(Role role) {
    return role >= ROLE_FACILITY && role <= ROLE_ENTITY;
}

/* Whether the operand is a number in the quad itself, and no index. */
static inline bool role_is_immediate(Role role) {
    return role >= ROLE_UNIT && role <= ROLE_MANNER;
}

static inline bool role_is_target(Role role) {
    return role == ROLE_TARGET || role == ROLE_START || role == ROLE_TARGETS || role == ROLE_LABELS;
}

/* Whether the operand, or each item of the list, is a variable. */
static inline bool role_is_variable(Role role) {
    return (role >= ROLE_INT && role <= ROLE_FIELD) || role == ROLE_ELEMENT ||
           (role_is_list(role) && !role_is_target(role));
}

#endif
