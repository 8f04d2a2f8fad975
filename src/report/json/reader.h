/* The parts of the reader of results. It skips keys that it does not know, takes them in any order,
 * and takes a number in any spelling. */
#ifndef SOL_REPORT_JSON_READER_H
#define SOL_REPORT_JSON_READER_H

#include "report/formats.h"
#include "scanner.h"

/* After the first complaint every read gives something empty, so only the end needs a check. */
typedef struct {
    JsonScanner scanner;
    Experiment *experiment;
    bool is_rewritten;      /* it is not laid out as we write it */
    const Json *exact;      /* of the object being read, or NULL */
    const Json *last_exact; /* the member of that which was last asked for */
    Buffer doubt;           /* the complaint about a variable that may have been a wide integer */
    size_t doubt_line;
} Reader;

/* values.c */
void json_complain(Reader *r, const Json *where, const char *key, const char *complaint);
/* NULL if it is missing. */
const Json *json_member(const Json *object, const char *key);
const Json *json_need(Reader *r, const Json *object, const char *key);
const Json *json_first(Reader *r, const Json *container, JsonKind kind);
size_t json_length(const Json *first);
const char *json_string(Reader *r, const Json *value);
unsigned json_word(Reader *r, const Json *value, const char *const *words, size_t count);
uint64_t json_hash(Reader *r, const Json *value);
double json_real(Reader *r, const Json *value);

/* These check a wide integer against what the "exact" of `object` has for its path. */
void json_use_exact(Reader *r, const Json *object);
uint64_t json_unsigned(Reader *r, const Json *value, const char *path);
int64_t json_integer(Reader *r, const Json *value, const char *path, int64_t low, int64_t high);
int64_t json_ticks(Reader *r, const Json *value, TimeUnit unit);
/* Of a variable or parameter, with the type that its spelling suggests. */
NamedValue json_number(Reader *r, const Json *value, const char *path);

/* read_run.c. What these give lasts as long as the arena and the tree. */
Provenance json_read_provenance(Reader *r, const Json *object, Arena *arena);
NamedValue *json_read_parameters(Reader *r, const Json *object, Arena *arena, size_t *count);
/* Adds it to the experiment's last scenario, and gives the unit of its times. */
TimeUnit json_read_run(Reader *r, const Json *run, Arena *arena);

/* restore.c. What was worked out for the last scenario serves the next, if it is alike. */
typedef struct {
    const Shape *read, *stated, *shape;
    size_t *sources;
} Restoration;

/* `stated` is a shape of `names`. Returns false if the scenario has other figures. */
bool restore_shape(Experiment *experiment, Scenario *scenario, const FigureTable *names,
                   const Shape *stated, Restoration *last);

#endif
