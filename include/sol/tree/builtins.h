/* The built-in functions and values. The roles of each one's opcode give its arguments and type. */
#ifndef SOL_BUILTINS_H
#define SOL_BUILTINS_H

#include <stddef.h>

#include "sol/bytecode/opcodes.h"

typedef struct {
    const char *word;
    Opcode opcode;
    bool has_arguments;
    const char *extension; /* its name, if it is one */
} Builtin;

/* In alphabetical order. */
extern const Builtin BUILTINS[];
extern const size_t BUILTIN_COUNT;

#endif
