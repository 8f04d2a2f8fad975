/* JSON text to a tree. */
#ifndef SOL_REPORT_JSON_TREE_H
#define SOL_REPORT_JSON_TREE_H

#include "sol/support/buffer.h"
#include "sol/support/memory.h"

typedef enum {
    JSON_NULL,
    JSON_BOOLEAN,
    JSON_NUMBER,
    JSON_STRING,
    JSON_ARRAY,
    JSON_OBJECT
} JsonKind;

typedef struct Json {
    JsonKind kind;
    const char *at;  /* in the text; a number is read from there */
    const char *key; /* of an object's member */
    union {
        const char *string; /* valid UTF-8 without a NUL */
        struct Json *first;
    } as;
    struct Json *next;
} Json;

/* `text` is valid UTF-8. Returns NULL, with the line and cause in `problem`, if it is not JSON. */
const Json *json_parse(const char *text, Arena *arena, Buffer *problem);
/* Appends `line 3: `. */
void json_add_place(const char *text, const char *at, Buffer *problem);

#endif
