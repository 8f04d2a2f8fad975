/* The values a model computes with. */
#ifndef SOL_VALUE_H
#define SOL_VALUE_H

#include <stdint.h>

typedef enum { DIALECT_SOL, DIALECT_ATLAS } Dialect;

typedef enum { TYPE_INTEGER, TYPE_REAL, TYPE_REFERENCE } Type;

/* A real is always finite. A reference is an opaque integer, and 0 is `none`. */
typedef union {
    int64_t integer;
    double real;
} Value;

#endif
