/* A compiled model in memory: what codegen makes, a .sqb file holds and the VM runs. */
#ifndef SOL_PROGRAM_H
#define SOL_PROGRAM_H

#include <stdbool.h>
#include <stdint.h>

#include "sol/bytecode/opcodes.h"
#include "sol/support/buffer.h"
#include "sol/support/category.h"
#include "sol/support/figure_key.h"
#include "sol/support/memory.h"
#include "sol/support/time_unit.h"
#include "sol/support/value.h"

/* An index that is not given. */
#define ABSENT UINT32_MAX

/* Line and column count from 1; line 0 is no place. */
typedef struct {
    uint32_t line, column;
} Place;

/* The numbers are the file's, and code compares them: up to STORAGE_PARAMETER a value is fixed
 * before the run, and from STORAGE_LOCAL on a variable has an owner. */
typedef enum {
    STORAGE_CONSTANT,
    STORAGE_PARAMETER, /* written by the set-up alone; nameless if it only holds a worked value */
    STORAGE_TEMPORARY, /* one for the whole run; each value put there is read once (ALARM aside) */
    STORAGE_GLOBAL,
    STORAGE_LOCAL, /* one for each transaction of the owner */
    STORAGE_FRAME  /* one for each call of the owner */
} Storage;

/* The bounds of an array parameter are parameters of its own, so that other data can change them.
 */
typedef struct {
    const char *name; /* as declared; "" when the compiler made it up */
    Type type;
    Storage storage;
    uint32_t owner;     /* the routine of a local or frame variable, else ABSENT */
    uint32_t bounds[2]; /* integer constants or parameters; ABSENT for no such dimension */
    /* Of its values, and of its subscripts: numbers for program_category. */
    uint32_t category, bound_categories[2];
    Value constant;
    /* If `has_initial`, the constant or parameter that it starts with: of its type, or an integer
     * for a real. One value serves for all the elements of an array. */
    uint32_t initial;
    bool has_initial;
    bool is_argument; /* a routine's arguments come in the order of this table */
    bool is_monitored;
    bool is_accumulated;
    Place place;
} Variable;

/* `hours` is a text for opening_hours_parse. */
typedef struct {
    const char *name, *hours;
    Place place;
} Calendar;

typedef enum { ENTITY_FACILITY, ENTITY_STORE, ENTITY_TABLE, ENTITY_SET } EntityKind;

STATIC_ASSERT(ROLE_STORE - ROLE_FACILITY == ENTITY_STORE &&
                  ROLE_TABLE - ROLE_FACILITY == ENTITY_TABLE &&
                  ROLE_SET - ROLE_FACILITY == ENTITY_SET,
              entity_roles_follow_entity_kinds);
STATIC_ASSERT((int)SUBJECT_FACILITY == ENTITY_FACILITY && (int)SUBJECT_STORE == ENTITY_STORE &&
                  (int)SUBJECT_TABLE == ENTITY_TABLE && (int)SUBJECT_SET == ENTITY_SET,
              subjects_begin_with_entity_kinds);

/* The indices are of constants or parameters, and ABSENT where they do not apply. */
typedef struct {
    const char *name;
    EntityKind kind;
    uint32_t bound;              /* integer: the size of an array */
    uint32_t bound_category;     /* of its subscripts: a number for program_category */
    uint32_t capacity;           /* integer: of a store; an array has one for each element */
    uint32_t start, step, until; /* real: of a table, unless it has no rows */
    uint32_t calendar;           /* that a facility or store is open `during`, else ABSENT */
    bool is_monitored;
    bool is_pool; /* an array of facilities or stores on which the model uses `any` */
    Place place;
} Entity;

typedef enum { ROUTINE_PROCESS, ROUTINE_PROCEDURE } RoutineKind;

typedef struct {
    const char *name;
    RoutineKind kind;
    uint32_t process; /* that encloses a local procedure, else ABSENT */
    uint32_t parent;  /* the earlier process that this one extends, else ABSENT */
    uint32_t result;  /* the frame variable that a function returns, else ABSENT */
    uint32_t first_quad, quad_count;
    uint32_t stream_count;
    bool starts; /* a process with a transaction at time 0 */
    bool monitors_priority;
    bool is_figure; /* a global real function without arguments, called when the run ends */
} Routine;

/* A figure that the model reads. */
typedef struct {
    Subject subject;
    uint32_t index; /* of the entity, the accumulated variable or the LABEL quad */
    const char *key;
} Statistic;

typedef struct {
    Opcode opcode;
    uint32_t operands[QUAD_OPERANDS]; /* ABSENT where unused */
    Place place;
    /* Where to go on when a run-time error skips this quad's statement: a later quad of the same
     * routine. The last quad of a routine and the set-up quads have ABSENT. */
    uint32_t resume;
} Quad;

typedef struct {
    uint32_t number;
    const char *text;
} SourceLine;

typedef ARRAY(uint32_t) Digests;

/* The quads are the set-up, which works out parameters, and then each routine in turn. A process
 * ends with CANCEL and a procedure with RETURN. A zeroed Program is empty. */
typedef struct {
    const char *source_name; /* without its directory */
    Dialect dialect;
    TimeUnit time_unit;
    uint32_t version; /* of the file it was read from, as is the next */
    uint64_t checksum;
    ARRAY(Category) categories;
    ARRAY(Calendar) calendars;
    ARRAY(Variable) variables;
    ARRAY(Entity) entities;
    ARRAY(Routine) routines;
    ARRAY(Statistic) statistics;
    ARRAY(Quad) quads;
    uint32_t setup_count;
    /* A list operand indexes its length here, and the items follow. No two quads share one. */
    ARRAY(uint32_t) lists;
    ARRAY(const char *) texts;
    ARRAY(SourceLine) lines; /* in rising order; those that run-time messages may quote */
    Digests digests;         /* of the source, from format 3 on; see source_code.h */
    Arena strings;           /* valid UTF-8 without line ends */
} Program;

void program_free(Program *program);
/* The text of a source line, or NULL if the program does not hold it. */
const char *program_source_line(const Program *program, uint32_t number);
/* Appends `PROCESS`, `PROCEDURE` or, for a local procedure, `PROCESS.PROCEDURE`. */
void program_add_routine_name(const Program *program, uint32_t routine, Buffer *out);

/* Categories are numbered from 1. For 0, which is none, this gives NULL. */
const Category *program_category(const Program *program, uint32_t number);

/* The member that has this value in the variable's category, or NULL. */
const char *program_member(const Program *program, uint32_t variable, Value value);
/* Appends `[2]` or `[RED,3]`, as reports name an element. `column` is 0 for one dimension. */
void program_add_subscripts(const Program *program, const Variable *array, uint32_t row,
                            uint32_t column, Buffer *out);

/* Whether `process` is `ancestor`, or extends it directly or not. It then has the ancestor's locals
 * too, which keep that owner. */
bool program_is_a(const Program *program, uint32_t process, uint32_t ancestor);

/* The routine that holds this quad; ABSENT for the set-up. */
uint32_t program_routine_of(const Program *program, uint32_t quad);
const char *entity_kind_name(EntityKind kind);
/* These two take a role for which role_is_entity holds. */
bool role_accepts_entity(Role role, EntityKind kind);
/* Such as "store" or "facility or store". */
const char *entity_role_name(Role role);
/* The name of the entity, variable or label. */
const char *statistic_subject_name(const Program *program, const Statistic *statistic);

typedef struct {
    const uint32_t *items;
    uint32_t count;
} Operands;

/* What stands at one position of a quad: the items of a list, one operand, or nothing. */
Operands quad_operands(const Program *program, const Quad *quad, int position);

/* The scalar or array that the quad assigns, or ABSENT. */
uint32_t variable_written_by(const Quad *quad);

/* Finds the arguments of a routine without a search. Those of its ancestors come first. */
typedef struct {
    uint32_t *starts, *variables;
} ArgumentIndex;

ArgumentIndex argument_index_build(const Program *program);
Operands argument_index_find(const ArgumentIndex *index, uint32_t routine);
void argument_index_free(ArgumentIndex *index);

static inline bool variable_is_array(const Variable *variable) {
    return variable->bounds[0] != ABSENT;
}

#endif
