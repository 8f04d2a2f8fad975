/* A built-in function is a row here and an opcode. The checker and the code generator take its
 * arguments and its type from the opcode's roles. */
#include "sol/tree/builtins.h"

#include "sol/support/memory.h"

const Builtin BUILTINS[] = {
    {"ABS", EXPR_BUILTIN, OP_ABS_INT, true, false},
    {"ARCTAN", EXPR_BUILTIN, OP_ARCTAN, true, true},
    {"BETA", EXPR_BUILTIN, OP_BETA, true, true},
    {"BINOMIAL", EXPR_BUILTIN, OP_BINOMIAL, true, true},
    {"CARDINAL", EXPR_BUILTIN, OP_CARDINAL, true, true},
    {"COS", EXPR_BUILTIN, OP_COS, true, true},
    {"CURRENT", EXPR_BUILTIN, OP_CURRENT, false, true},
    {"DISCRETE", EXPR_BUILTIN, OP_DISCRETE, true, true},
    {"ELAPSED", EXPR_BUILTIN, OP_ELAPSED, false, true},
    {"ENTIER", EXPR_BUILTIN, OP_ENTIER, true, true},
    {"ERLANG", EXPR_BUILTIN, OP_ERLANG, true, true},
    {"EVTIME", EXPR_BUILTIN, OP_EVTIME, true, true},
    {"EXP", EXPR_BUILTIN, OP_EXP, true, true},
    {"EXPONENTIAL", EXPR_BUILTIN, OP_EXPONENTIAL, true, false},
    {"FALSE", EXPR_TRUTH, OP_MOVE, false, true},
    {"FIRST", EXPR_BUILTIN, OP_FIRST, true, true},
    {"GAMMA", EXPR_BUILTIN, OP_GAMMA, true, true},
    {"GEOMETRIC", EXPR_BUILTIN, OP_GEOMETRIC, true, false},
    {"INTERARRIVAL", EXPR_BUILTIN, OP_INTERARRIVAL, true, true},
    {"LAST", EXPR_BUILTIN, OP_LAST, true, true},
    {"LN", EXPR_BUILTIN, OP_LN, true, true},
    {"LOGNORMAL", EXPR_BUILTIN, OP_LOGNORMAL, true, true},
    {"MAX", EXPR_CHAIN, OP_MAX_INT, true, false},
    {"MIN", EXPR_CHAIN, OP_MIN_INT, true, false},
    {"NEXTEV", EXPR_BUILTIN, OP_NEXTEV, true, true},
    {"NONE", EXPR_NUMBER, OP_MOVE, false, true},
    {"NORMAL", EXPR_BUILTIN, OP_NORMAL, true, false},
    {"PERT", EXPR_BUILTIN, OP_PERT, true, true},
    {"POISSON", EXPR_BUILTIN, OP_POISSON, true, false},
    {"PR", EXPR_TEST, OP_CHANCE, true, false},
    {"PRED", EXPR_BUILTIN, OP_PRED, true, true},
    {"RANDOM", EXPR_BUILTIN, OP_RANDOM, false, false},
    {"SIGN", EXPR_BUILTIN, OP_SIGN, true, true},
    {"SIN", EXPR_BUILTIN, OP_SIN, true, true},
    {"SIZE", EXPR_SIZE, OP_MOVE, true, true},
    {"SQRT", EXPR_BUILTIN, OP_SQRT, true, true},
    {"SUC", EXPR_BUILTIN, OP_SUC, true, true},
    {"SUM", EXPR_BUILTIN, OP_SUM, true, true},
    {"TIME", EXPR_BUILTIN, OP_TIME, false, false},
    {"TRIANGULAR", EXPR_BUILTIN, OP_TRIANGULAR, true, true},
    {"TRUE", EXPR_TRUTH, OP_MOVE, false, true},
    {"UNIFORM", EXPR_BUILTIN, OP_UNIFORM, true, true},
    {"WEIBULL", EXPR_BUILTIN, OP_WEIBULL, true, true},
};

const size_t BUILTIN_COUNT = COUNT_OF(BUILTINS);
