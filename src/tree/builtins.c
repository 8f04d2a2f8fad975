#include "sol/tree/builtins.h"

#include "sol/support/memory.h"

const Builtin BUILTINS[] = {{"ABS", OP_ABS_INT, true, NULL},
                            {"ARCTAN", OP_ARCTAN, true, "'arctan'"},
                            {"CARDINAL", OP_CARDINAL, true, "'cardinal'"},
                            {"COS", OP_COS, true, "'cos'"},
                            {"CURRENT", OP_CURRENT, false, "'current'"},
                            {"ENTIER", OP_ENTIER, true, "'entier'"},
                            {"ERLANG", OP_ERLANG, true, "'erlang'"},
                            {"EVTIME", OP_EVTIME, true, "'evtime'"},
                            {"EXP", OP_EXP, true, "'exp'"},
                            {"EXPONENTIAL", OP_EXPONENTIAL, true, NULL},
                            {"FIRST", OP_FIRST, true, "'first'"},
                            {"GAMMA", OP_GAMMA, true, "'gamma'"},
                            {"GEOMETRIC", OP_GEOMETRIC, true, NULL},
                            {"LAST", OP_LAST, true, "'last'"},
                            {"LN", OP_LN, true, "'ln'"},
                            {"LOGNORMAL", OP_LOGNORMAL, true, "'lognormal'"},
                            {"MAX", OP_MAX_INT, true, NULL},
                            {"MIN", OP_MIN_INT, true, NULL},
                            {"NEXTEV", OP_NEXTEV, true, "'nextev'"},
                            {"NONE", OP_MOVE, false, "'none'"},
                            {"NORMAL", OP_NORMAL, true, NULL},
                            {"POISSON", OP_POISSON, true, NULL},
                            {"PR", OP_CHANCE, true, NULL},
                            {"PRED", OP_PRED, true, "'pred'"},
                            {"RANDOM", OP_RANDOM, false, NULL},
                            {"SIGN", OP_SIGN, true, "'sign'"},
                            {"SIN", OP_SIN, true, "'sin'"},
                            {"SQRT", OP_SQRT, true, "'sqrt'"},
                            {"SUC", OP_SUC, true, "'suc'"},
                            {"TIME", OP_TIME, false, NULL},
                            {"TRIANGULAR", OP_TRIANGULAR, true, "'triangular'"},
                            {"UNIFORM", OP_UNIFORM, true, "'uniform'"},
                            {"WEIBULL", OP_WEIBULL, true, "'weibull'"}};

const size_t BUILTIN_COUNT = COUNT_OF(BUILTINS);
