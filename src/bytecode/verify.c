/* Verifies the declarations of a program. Each check returns what is wrong, or NULL. */
#include "verify.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "sol/bytecode/bytecode.h"
#include "sol/support/bounds.h"
#include "sol/support/hash.h"
#include "sol/support/hash_index.h"
#include "sol/support/opening_hours.h"
#include "sol/support/text.h"

/* A constant or a parameter, which may be an array, and so known before the run is laid out. */
static bool are_fixed(const Program *program, uint32_t index, Type type) {
    return index < program->variables.count && program->variables.items[index].type == type &&
           program->variables.items[index].storage <= STORAGE_PARAMETER;
}

static bool is_fixed(const Program *program, uint32_t index, Type type) {
    return are_fixed(program, index, type) && !variable_is_array(&program->variables.items[index]);
}

static bool is_routine(const Program *program, uint32_t index, RoutineKind kind) {
    return index < program->routines.count && program->routines.items[index].kind == kind;
}

static bool is_bound_of(const Program *program, const Variable *array, uint32_t bound) {
    return array->bounds[0] != ABSENT && is_fixed(program, bound, TYPE_INTEGER) &&
           (array->storage >= STORAGE_GLOBAL ||
            (array->storage == STORAGE_PARAMETER &&
             program->variables.items[bound].storage == STORAGE_PARAMETER));
}

/* Paths and files hold a member without quotes, and tell it from a number by its first letter. */
static bool is_member_name(const char *name) {
    bool is = name[0] != '\0' && name[0] != ' ' && !text_is_digit(name[0]);
    for (; is && *name != '\0'; name++)
        is = (unsigned char)*name >= 0x80 || *name == ' ' || *name == '_' || text_is_digit(*name) ||
             (text_upper(*name) >= 'A' && text_upper(*name) <= 'Z');
    return is;
}

static const char *check_category(const Program *program, uint32_t index) {
    const Category *category = &program->categories.items[index];
    const char *fault = category->count == 0 ? "has no members" : NULL;
    HashIndex seen = {0};
    for (uint32_t i = 0; i < category->count && !fault; i++) {
        const char *member = category->members[i];
        const uint64_t hash = hash_bytes(HASH_START, member, strlen(member));
        if (!is_member_name(member))
            fault = "has a member that is no name";
        for (size_t probe = 0, other; hash_index_next(&seen, hash, &probe, &other);)
            if (strcmp(category->members[other], member) == 0)
                fault = "has a member twice";
        hash_index_add(&seen, hash, i);
    }
    hash_index_free(&seen);
    return fault;
}

static const char *check_calendar(const Program *program, uint32_t index) {
    const Calendar *calendars = program->calendars.items;
    if (index >= MAX_CALENDARS)
        return "is one too many";
    if (!time_unit_suits_calendars(program->time_unit))
        return "does not suit the unit of time";
    for (uint32_t i = 0; i < index; i++)
        if (strcmp(calendars[i].name, calendars[index].name) == 0)
            return "has the name of an earlier one";
    OpeningHours hours;
    size_t offset;
    Buffer problem = {0};
    const bool is_valid = opening_hours_parse(calendars[index].hours, &hours, &offset, &problem);
    buffer_free(&problem);
    return is_valid ? NULL : "has bad hours";
}

/* `bound` has been verified. The set-up checks one that is a parameter, once it has its value. */
static bool is_category_of_bound(const Program *program, uint32_t number, uint32_t bound,
                                 bool may_be_parameter) {
    if (number == 0 || number > program->categories.count || bound == ABSENT)
        return number == 0;
    const Variable *size = &program->variables.items[bound];
    return size->storage == STORAGE_CONSTANT
               ? size->constant.integer == program_category(program, number)->count
               : may_be_parameter;
}

static bool has_valid_categories(const Program *program, const Variable *variable) {
    bool has = variable->category == 0 ||
               (variable->category <= program->categories.count && variable->type == TYPE_INTEGER);
    for (int i = 0; i < 2 && has; i++)
        has = is_category_of_bound(program, variable->bound_categories[i], variable->bounds[i],
                                   variable->storage == STORAGE_PARAMETER);
    return has;
}

static bool has_valid_initial(const Program *program, const Variable *variable) {
    if (variable->storage < STORAGE_GLOBAL || variable->type == TYPE_REFERENCE ||
        variable->is_argument ||
        (!are_fixed(program, variable->initial, TYPE_INTEGER) &&
         !are_fixed(program, variable->initial, variable->type)))
        return false;
    return variable_is_array(variable) ||
           !variable_is_array(&program->variables.items[variable->initial]);
}

static const char *check_variable(const Program *program, uint32_t index) {
    const Variable *variable = &program->variables.items[index];
    const Storage storage = variable->storage;
    if (storage == STORAGE_LOCAL   ? !is_routine(program, variable->owner, ROUTINE_PROCESS)
        : storage == STORAGE_FRAME ? !is_routine(program, variable->owner, ROUTINE_PROCEDURE)
                                   : variable->owner != ABSENT)
        return "has the wrong owner";
    for (int i = 0; i < 2; i++)
        if (variable->bounds[i] != ABSENT && !is_bound_of(program, variable, variable->bounds[i]))
            return "has a bad bound";
    if (!has_valid_categories(program, variable))
        return "has a bad category";
    if (variable->type == TYPE_REAL && !isfinite(variable->constant.real))
        return "is not finite";
    if (variable->type == TYPE_REFERENCE &&
        (storage == STORAGE_PARAMETER || variable->constant.integer != 0))
        return "is a made-up reference";
    if (variable->has_initial && !has_valid_initial(program, variable))
        return "has a bad starting value";
    if (variable->is_argument && (storage < STORAGE_LOCAL || variable_is_array(variable) ||
                                  program->routines.items[variable->owner].is_figure))
        return "cannot be an argument";
    if (variable->is_monitored && storage < STORAGE_GLOBAL)
        return "cannot be monitored";
    if (variable->is_accumulated && (storage != STORAGE_GLOBAL || variable->type == TYPE_REFERENCE))
        return "cannot be accumulated";
    return NULL;
}

static bool is_fixed_if(const Program *program, bool is_needed, uint32_t index, Type type) {
    return is_needed ? is_fixed(program, index, type) : index == ABSENT;
}

static const char *check_entity(const Program *program, uint32_t index) {
    const Entity *entity = &program->entities.items[index];
    const bool has_rows = entity->kind == ENTITY_TABLE && entity->start != ABSENT;
    if (!is_fixed_if(program, entity->bound != ABSENT, entity->bound, TYPE_INTEGER))
        return "has a bad bound";
    if (!is_category_of_bound(program, entity->bound_category, entity->bound, false))
        return "has a bad category";
    if (entity->kind == ENTITY_STORE && entity->bound != ABSENT
            ? !are_fixed(program, entity->capacity, TYPE_INTEGER)
            : !is_fixed_if(program, entity->kind == ENTITY_STORE, entity->capacity, TYPE_INTEGER))
        return "has a bad capacity";
    if (!is_fixed_if(program, has_rows, entity->start, TYPE_REAL) ||
        !is_fixed_if(program, has_rows, entity->step, TYPE_REAL) ||
        !is_fixed_if(program, has_rows, entity->until, TYPE_REAL))
        return "has bad limits";
    const bool is_resource = role_accepts_entity(ROLE_RESOURCE, entity->kind);
    if (entity->calendar != ABSENT &&
        (!is_resource || entity->calendar >= program->calendars.count))
        return "has a bad calendar";
    if (entity->is_pool && (!is_resource || entity->bound == ABSENT))
        return "cannot be a pool";
    return NULL;
}

/* Reports tell the entities of a kind apart by name alone. */
static uint32_t first_namesake(const Program *program) {
    const Entity *entities = program->entities.items;
    HashIndex seen = {0};
    uint32_t namesake = ABSENT;
    for (uint32_t i = 0; i < program->entities.count && namesake == ABSENT; i++) {
        const uint64_t hash = hash_bytes(HASH_START, entities[i].name, strlen(entities[i].name));
        for (size_t probe = 0, other; hash_index_next(&seen, hash, &probe, &other);)
            if (entities[other].kind == entities[i].kind &&
                strcmp(entities[other].name, entities[i].name) == 0)
                namesake = i;
        hash_index_add(&seen, hash, i);
    }
    hash_index_free(&seen);
    return namesake;
}

static const char *check_routine(const Program *program, uint32_t index) {
    const Routine *routine = &program->routines.items[index];
    const bool is_process = routine->kind == ROUTINE_PROCESS;
    const uint64_t start = index == 0 ? program->setup_count
                                      : (uint64_t)routine[-1].first_quad + routine[-1].quad_count;
    const uint64_t end = start + routine->quad_count;
    if (routine->first_quad != start || end == start || end > program->quads.count ||
        (index + 1 == program->routines.count && end != program->quads.count))
        return "does not have its share of the quads";
    if (program->quads.items[end - 1].opcode != (is_process ? OP_CANCEL : OP_RETURN))
        return "does not end properly";
    if (routine->process != ABSENT &&
        (is_process || !is_routine(program, routine->process, ROUTINE_PROCESS)))
        return "is enclosed by something that is no process";
    if (routine->parent != ABSENT && (!is_process || routine->parent >= index ||
                                      !is_routine(program, routine->parent, ROUTINE_PROCESS)))
        return "extends something that is no earlier process";
    if (routine->starts && !is_process)
        return "is a procedure with a transaction";
    if (routine->stream_count > routine->quad_count)
        return "has more streams than quads";
    if (routine->result == ABSENT)
        return routine->is_figure ? "is a figure without a value" : NULL;
    const Variable *result = routine->result < program->variables.count
                                 ? &program->variables.items[routine->result]
                                 : NULL;
    if (!result || result->storage != STORAGE_FRAME || result->owner != index ||
        variable_is_array(result))
        return "has a bad result";
    if (routine->is_figure && (result->type != TYPE_REAL || routine->process != ABSENT))
        return "is a figure, but no global real function";
    return NULL;
}

/* The limits keep what is inherited in proportion to the size of the file. */
static uint32_t first_to_inherit_too_much(const Program *program) {
    const Routine *routines = program->routines.items;
    size_t *own_arguments = memory_allocate(program->routines.count, sizeof *own_arguments);
    for (size_t i = 0; i < program->variables.count; i++)
        if (program->variables.items[i].is_argument)
            own_arguments[program->variables.items[i].owner]++;
    uint32_t culprit = ABSENT;
    for (uint32_t i = 0; i < program->routines.count && culprit == ABSENT; i++) {
        size_t ancestors = 0;
        size_t arguments = 0;
        for (uint32_t up = routines[i].parent; up != ABSENT; up = routines[up].parent) {
            ancestors++;
            arguments += own_arguments[up];
        }
        if (ancestors > MAX_ANCESTORS || arguments > MAX_INHERITED_ARGUMENTS)
            culprit = i;
    }
    free(own_arguments);
    return culprit;
}

static bool is_subject(const Program *program, Subject subject, uint32_t index) {
    if (subject == SUBJECT_LABEL)
        return index < program->quads.count && program->quads.items[index].opcode == OP_LABEL;
    if (subject == SUBJECT_ACCUMULATED)
        return index < program->variables.count && program->variables.items[index].is_accumulated;
    return index < program->entities.count &&
           program->entities.items[index].kind == (EntityKind)subject;
}

static const char *check_statistic(const Program *program, uint32_t index) {
    const Statistic *statistic = &program->statistics.items[index];
    FigureKey key;
    if (!is_subject(program, statistic->subject, statistic->index))
        return "has a bad subject";
    return figure_key_parse(statistic->subject, statistic->key, &key) ? NULL : "has a bad key";
}

static bool refuse(Buffer *problem, const char *what, uint32_t index, const char *fault) {
    buffer_printf(problem, "the bytecode is not valid: %s %" PRIu32 " %s", what, index, fault);
    return false;
}

bool bytecode_verify(const Program *program, Buffer *problem) {
    const struct {
        const char *what;
        size_t count;
        const char *(*check)(const Program *, uint32_t);
    } tables[] = {{"category", program->categories.count, check_category},
                  {"calendar", program->calendars.count, check_calendar},
                  {"variable", program->variables.count, check_variable},
                  {"entity", program->entities.count, check_entity},
                  {"routine", program->routines.count, check_routine},
                  {"statistic", program->statistics.count, check_statistic}};
    bool has_process = false;
    for (uint32_t i = 0; i < program->routines.count; i++)
        has_process |= is_routine(program, i, ROUTINE_PROCESS);
    if (!has_process)
        return refuse(problem, "it has", 0, "processes");

    for (size_t table = 0; table < COUNT_OF(tables); table++)
        for (uint32_t i = 0; i < tables[table].count; i++) {
            const char *fault = tables[table].check(program, i);
            if (fault)
                return refuse(problem, tables[table].what, i, fault);
        }
    uint32_t culprit = first_namesake(program);
    if (culprit != ABSENT)
        return refuse(problem, "entity", culprit, "has the name of an earlier one");
    culprit = first_to_inherit_too_much(program);
    if (culprit != ABSENT)
        return refuse(problem, "routine", culprit, "inherits too much");
    const char *fault = verify_quads(program, &culprit);
    if (!fault)
        fault = verify_figures(program, &culprit);
    return !fault || refuse(problem, "quad", culprit, fault);
}
