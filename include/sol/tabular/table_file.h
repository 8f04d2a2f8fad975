/* What the readers of unit, data and scenario files share. */
#ifndef SOL_TABLE_FILE_H
#define SOL_TABLE_FILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sol/support/buffer.h"
#include "sol/support/time_unit.h"
#include "sol/support/value.h"

/* Rows and columns as people and spreadsheets save them. */
typedef struct {
    const char *path;   /* for messages */
    const char *text;   /* as text_decode leaves it, with a final NUL */
    TimeUnit time_unit; /* into which clock times and dates are turned */
    /* Hears of what was read but may not be what was meant, once for each topic. The text names
     * the file, the place and the cure. A topic is the same in every reading of the file. */
    void (*warn)(void *listener, uint64_t topic, const char *text);
    void *listener;
} TableFile;

/* A local or a parameter that a column may be named after. */
typedef struct {
    const char *name;    /* `N`, `A[1]`, `M[2,3]` or `PRIORITY` */
    Type type;           /* integer or real */
    unsigned dimensions; /* of a whole array parameter; otherwise 0 */
} Column;

/* Reads `8:15`, `1:30:00` or `0:00:01.5`, and nothing else. */
bool parse_clock_time(const char *text, double *seconds);

#endif
