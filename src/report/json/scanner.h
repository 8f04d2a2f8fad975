/* JSON text to trees, read a piece at a time. What is too large to hold is diverted to a function,
 * which parses it in smaller trees or skips it. */
#ifndef SOL_REPORT_JSON_SCANNER_H
#define SOL_REPORT_JSON_SCANNER_H

#include "sol/support/buffer.h"
#include "sol/support/memory.h"

typedef enum {
    JSON_NULL,
    JSON_FALSE,
    JSON_TRUE,
    JSON_NUMBER,
    JSON_STRING,
    JSON_ARRAY,
    JSON_OBJECT,
    JSON_DIVERTED
} JsonKind;

typedef struct Json {
    JsonKind kind;
    size_t line;
    const char *key; /* of an object's member */
    union {
        const char *text; /* a string, as valid UTF-8 without a NUL; or a number as it is spelled */
        struct Json *first;
    } as;
    struct Json *next;
} Json;

typedef struct {
    ByteSource source;
    Buffer raw, text, string;
    const char *at; /* in `text`, the piece that has been decoded */
    size_t line;
    size_t held; /* bytes that have gone into the present tree */
    unsigned depth;
    bool has_ended;
    bool has_failed; /* after the first fault, which is in `problem`, every value is null */
    Buffer *problem;
} JsonScanner;

/* `take` returns true if it has parsed or skipped the value of this key. */
typedef struct {
    bool (*take)(void *context, const char *key);
    void *context;
} JsonDiversion;

/* It has the first piece in `text`. */
JsonScanner json_scanner_start(ByteSource source, Buffer *problem);
/* Fails if more follows, and releases the scanner's memory. */
void json_scanner_finish(JsonScanner *p);
void json_fail(JsonScanner *p, size_t line, const char *format, ...) PRINTF_LIKE(3, 4);

/* Each of these takes the next value. If it is an object, `diversion` is offered its members. */
const Json *json_parse(JsonScanner *p, Arena *arena, const JsonDiversion *diversion);
/* The value of `key` must be an array, whose elements the diversion takes. */
void json_parse_elements(JsonScanner *p, const char *key, JsonDiversion diversion);
void json_skip(JsonScanner *p);

#endif
