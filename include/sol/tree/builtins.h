/* The built-in functions and values. The roles of each one's opcode give its arguments and type. */
#ifndef SOL_BUILTINS_H
#define SOL_BUILTINS_H

#include <stddef.h>

#include "sol/tree/tree.h"

typedef struct {
    const char *word;
    ExprKind kind;
    Opcode opcode; /* OP_MOVE if the kind needs none */
    bool has_arguments, is_extension;
} Builtin;

/* In alphabetical order. */
extern const Builtin BUILTINS[];
extern const size_t BUILTIN_COUNT;

#endif
