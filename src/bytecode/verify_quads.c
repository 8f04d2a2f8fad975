/* Verifies each quad against the roles in the opcode table, so that the VM need check no type,
 * scope or jump. */
#include <stdlib.h>

#include "sol/support/bounds.h"
#include "sol/support/hash.h"
#include "sol/support/hash_index.h"
#include "verify.h"

typedef struct {
    const Program *program;
    ArgumentIndex arguments;
    uint32_t *relation_of; /* for each quad, the UNTIL whose relation holds it, or ABSENT */
    uint32_t routine;      /* ABSENT in the set-up */
    uint32_t process;      /* whose locals are within reach, or ABSENT */
    uint32_t index;
    const Quad *quad;
} Verifier;

static const Variable *variable_at(const Verifier *v, uint32_t index) {
    return index < v->program->variables.count ? &v->program->variables.items[index] : NULL;
}

static bool is_within_reach(const Verifier *v, const Variable *variable) {
    if (v->routine == ABSENT)
        return variable->storage <= STORAGE_PARAMETER;
    if (variable->storage == STORAGE_LOCAL)
        return program_is_a(v->program, v->process, variable->owner);
    return variable->storage < STORAGE_LOCAL || variable->owner == v->routine;
}

static bool is_readable(const Verifier *v, uint32_t index, Type type) {
    const Variable *variable = variable_at(v, index);
    return variable && variable->type == type && !variable_is_array(variable) &&
           is_within_reach(v, variable);
}

static bool is_writable(const Verifier *v, uint32_t index, Type type) {
    if (!is_readable(v, index, type))
        return false;
    const Storage storage = variable_at(v, index)->storage;
    if (v->routine == ABSENT)
        return storage == STORAGE_PARAMETER;
    return v->relation_of[v->index] == ABSENT ? storage > STORAGE_PARAMETER
                                              : storage == STORAGE_TEMPORARY;
}

static bool all_are_readable(const Verifier *v, Operands list, uint32_t count, Type type) {
    bool are = list.count == count;
    for (uint32_t i = 0; are && i < count; i++)
        are = is_readable(v, list.items[i], type);
    return are;
}

static bool routine_holds(const Verifier *v, uint32_t routine, uint32_t target) {
    return routine != ABSENT && target - v->program->routines.items[routine].first_quad <
                                    v->program->routines.items[routine].quad_count;
}

/* A quad of that routine at which a transaction may arrive from elsewhere. */
static bool is_entry(const Verifier *v, uint32_t routine, uint32_t target) {
    return routine_holds(v, routine, target) && v->relation_of[target] == ABSENT &&
           (target == 0 || v->program->quads.items[target - 1].opcode != OP_WITHIN);
}

/* A relation may only go forward, within itself or to its end. */
static bool is_target(const Verifier *v, uint32_t target) {
    const uint32_t until = v->relation_of[v->index];
    if (until == ABSENT)
        return is_entry(v, v->routine, target);
    return target > v->index && target <= v->program->quads.items[until].operands[0];
}

static bool is_callee(const Verifier *v, uint32_t index, RoutineKind kind) {
    const Routine *callee =
        index < v->program->routines.count ? &v->program->routines.items[index] : NULL;
    return callee && callee->kind == kind &&
           (callee->process == ABSENT || callee->process == v->process);
}

static bool is_result(const Verifier *v, uint32_t index) {
    if (!is_callee(v, v->quad->operands[1], ROUTINE_PROCEDURE))
        return false;
    const uint32_t result = v->program->routines.items[v->quad->operands[1]].result;
    return result == ABSENT ? index == ABSENT : is_writable(v, index, variable_at(v, result)->type);
}

static bool are_arguments(const Verifier *v, Operands given) {
    const Operands wanted = argument_index_find(&v->arguments, v->quad->operands[1]);
    bool are = given.count == wanted.count;
    for (uint32_t i = 0; are && i < given.count; i++)
        are = is_readable(v, given.items[i], variable_at(v, wanted.items[i])->type);
    return are;
}

/* The entity of a verified operand, or NULL for a statistic of something else. */
static const Entity *entity_at(const Verifier *v, int position) {
    const Program *program = v->program;
    const uint32_t index = v->quad->operands[position];
    if (opcode_info[v->quad->opcode].roles[position] != ROLE_STATISTIC)
        return &program->entities.items[index];
    const Statistic *statistic = &program->statistics.items[index];
    return statistic->subject < SUBJECT_ACCUMULATED ? &program->entities.items[statistic->index]
                                                    : NULL;
}

static bool names_array(const Verifier *v, int position) {
    if (entity_at(v, position))
        return entity_at(v, position)->bound != ABSENT;
    const Statistic *statistic = &v->program->statistics.items[v->quad->operands[position]];
    return statistic->subject == SUBJECT_ACCUMULATED &&
           variable_is_array(variable_at(v, statistic->index));
}

static bool is_element(const Verifier *v, int position) {
    const uint32_t subscript = v->quad->operands[position];
    if (subscript != ABSENT)
        return names_array(v, position - 1) && is_readable(v, subscript, TYPE_INTEGER);
    const Entity *entity = entity_at(v, position - 1);
    return !names_array(v, position - 1) || v->quad->opcode == OP_PRINT_STATS ||
           (entity && entity->is_pool && opcode_takes_whole_pool(v->quad->opcode));
}

/* A relation may read only a count, because no other figure wakes its waiters when it changes. */
static bool is_statistic(const Verifier *v, uint32_t index, Type type) {
    if (index >= v->program->statistics.count)
        return false;
    const Statistic *statistic = &v->program->statistics.items[index];
    FigureKey key;
    figure_key_parse(statistic->subject, statistic->key, &key);
    const bool is_count = key.measure == MEASURE_COUNT && (statistic->subject == SUBJECT_TABLE ||
                                                           statistic->subject == SUBJECT_LABEL);
    return key.type == type && (is_count || v->relation_of[v->index] == ABSENT);
}

static bool holds_numbers(const Verifier *v, uint32_t index) {
    const Variable *array = variable_at(v, index);
    return array && variable_is_array(array) && array->bounds[1] == ABSENT &&
           array->type != TYPE_REFERENCE && is_within_reach(v, array);
}

static bool is_label_of_process(const Verifier *v, uint32_t target) {
    const uint32_t routine = program_routine_of(v->program, target);
    return is_entry(v, routine, target) && v->program->quads.items[target].opcode == OP_LABEL &&
           v->program->routines.items[routine].kind == ROUTINE_PROCESS;
}

static bool is_holder(const Verifier *v, Operands list) {
    const bool is_array = variable_is_array(variable_at(v, v->quad->operands[1]));
    return list.count == (is_array ? 2 : 1) && is_readable(v, list.items[0], TYPE_REFERENCE) &&
           (!is_array || is_readable(v, list.items[1], TYPE_INTEGER));
}

static bool all_are(bool (*test)(const Verifier *, uint32_t), const Verifier *v, Operands list) {
    for (uint32_t i = 0; i < list.count; i++)
        if (!test(v, list.items[i]))
            return false;
    return list.count > 0;
}

/* Earlier operands have been verified. There is no default case, so a new role needs one. */
static bool operand_fits(const Verifier *v, int position) {
    const Program *program = v->program;
    const Role role = opcode_info[v->quad->opcode].roles[position];
    const uint32_t index = v->quad->operands[position];
    const Operands list = quad_operands(program, v->quad, position);
    const Variable *variable = variable_at(v, index);
    const Variable *a = variable_at(v, v->quad->operands[0]);
    const Type type_of_a = a ? a->type : TYPE_INTEGER;
    switch (role) {
    case ROLE_NONE: return true;
    case ROLE_INT: return is_readable(v, index, TYPE_INTEGER);
    case ROLE_REAL: return is_readable(v, index, TYPE_REAL);
    case ROLE_REF: return is_readable(v, index, TYPE_REFERENCE);
    case ROLE_SAME: return is_readable(v, index, type_of_a);
    case ROLE_TO_INT: return is_writable(v, index, TYPE_INTEGER);
    case ROLE_TO_REAL: return is_writable(v, index, TYPE_REAL);
    case ROLE_TO_REF: return is_writable(v, index, TYPE_REFERENCE);
    case ROLE_TO_ANY: return is_writable(v, index, type_of_a);
    case ROLE_RESULT: return is_result(v, index);
    case ROLE_ARRAY:
        return variable && variable_is_array(variable) && variable->type == type_of_a &&
               is_within_reach(v, variable) &&
               (v->quad->opcode != OP_STORE || variable->storage != STORAGE_PARAMETER) &&
               (v->quad->opcode != OP_SUM || variable->type != TYPE_REFERENCE);
    case ROLE_NUMBERS: return holds_numbers(v, index);
    case ROLE_FILLED:
        return variable && variable_is_array(variable) && variable->storage == STORAGE_PARAMETER;
    case ROLE_MATRIX:
        return variable && variable->bounds[1] != ABSENT &&
               (v->routine != ABSENT || is_within_reach(v, variable));
    case ROLE_MOMENT:
        return variable && variable->storage == STORAGE_LOCAL && variable->name[0] != '\0' &&
               variable->type != TYPE_REFERENCE && is_readable(v, index, variable->type);
    case ROLE_FIELD:
        return variable && variable->storage == STORAGE_LOCAL && variable->type == type_of_a;
    case ROLE_FACILITY:
    case ROLE_STORE:
    case ROLE_TABLE:
    case ROLE_SET:
    case ROLE_RESOURCE:
    case ROLE_ENTITY:
        return index < program->entities.count &&
               role_accepts_entity(role, program->entities.items[index].kind);
    case ROLE_STATISTIC: return is_statistic(v, index, type_of_a);
    case ROLE_CALENDAR: return index < program->calendars.count;
    case ROLE_ELEMENT: return is_element(v, position);
    case ROLE_TARGET: return is_target(v, index);
    case ROLE_START: return is_entry(v, v->routine, index) || is_entry(v, v->process, index);
    case ROLE_PROCEDURE: return is_callee(v, index, ROUTINE_PROCEDURE);
    case ROLE_PROCESS: return is_callee(v, index, ROUTINE_PROCESS);
    case ROLE_TEXT: return index < program->texts.count;
    case ROLE_CATEGORY: return index >= 1 && index <= program->categories.count;
    case ROLE_STREAM: return index < program->routines.items[v->routine].stream_count;
    case ROLE_UNIT: return index <= MAX_UNIT_NUMBER;
    case ROLE_BREAK: return index <= BREAK_PAGE;
    case ROLE_FLAG: return index <= 1;
    case ROLE_MANNER: return index <= MANNER_ALL;
    case ROLE_TWO_INTS: return all_are_readable(v, list, 2, TYPE_INTEGER);
    case ROLE_ONE_REAL: return all_are_readable(v, list, 1, TYPE_REAL);
    case ROLE_REALS: return list.count > 0 && all_are_readable(v, list, list.count, TYPE_REAL);
    case ROLE_TWO_REALS: return all_are_readable(v, list, 2, TYPE_REAL);
    case ROLE_THREE_REALS: return all_are_readable(v, list, 3, TYPE_REAL);
    case ROLE_CHOICES: return list.count > 0 && all_are_readable(v, list, list.count, type_of_a);
    case ROLE_RATES:
        return list.count == 2 && holds_numbers(v, list.items[0]) &&
               is_readable(v, list.items[1], TYPE_REAL);
    case ROLE_LABELS: return all_are(is_label_of_process, v, list);
    case ROLE_TARGETS: return all_are(is_target, v, list);
    case ROLE_ARGUMENTS: return are_arguments(v, list);
    case ROLE_HOLDER: return is_holder(v, list);
    }
    return false;
}

static bool may_stand_here(const Verifier *v) {
    const Opcode opcode = v->quad->opcode;
    const Effect effect = opcode_info[opcode].effect;
    if (v->routine == ABSENT)
        return effect == EFFECT_ARITHMETIC || effect == EFFECT_SETUP ||
               opcode_has_trait(opcode, TRAIT_FIXED);
    if (effect == EFFECT_SETUP || ((opcode == OP_TO_TICKS || opcode == OP_FROM_TICKS) &&
                                   v->program->time_unit == TIME_UNIT_NONE))
        return false;
    if (v->relation_of[v->index] != ABSENT)
        return effect != EFFECT_ACTS;
    if (opcode == OP_WITHIN) /* never a routine's last quad */
        return opcode_has_trait(v->quad[1].opcode, TRAIT_TIMEOUT);
    if (opcode == OP_RETURN)
        return v->program->routines.items[v->routine].kind == ROUTINE_PROCEDURE;
    return effect != EFFECT_RELATION;
}

static const char *check_quad(const Verifier *v) {
    static const char *const misfits[] = {"has a bad first operand", "has a bad second operand",
                                          "has a bad third operand"};
    if (!may_stand_here(v))
        return "cannot stand where it does";
    for (int position = 0; position < QUAD_OPERANDS; position++)
        if (!operand_fits(v, position))
            return misfits[position];
    /* The grant sets a in a later move, so a must be the transaction's own. */
    if (v->quad->opcode == OP_ACQUIRE_ONE || v->quad->opcode == OP_ACQUIRE_ANY) {
        if (variable_at(v, v->quad->operands[0])->storage < STORAGE_LOCAL)
            return misfits[0];
        if (!entity_at(v, 1)->is_pool)
            return misfits[1];
    }
    const uint32_t resume = v->quad->resume;
    if (routine_holds(v, v->routine, v->index + 1)
            ? resume <= v->index || !is_entry(v, v->routine, resume)
            : resume != ABSENT)
        return "has a bad place to resume at";
    return NULL;
}

/* A relation runs from after its UNTIL to the first BLOCK, and UNTIL names the quad after that. */
static const char *find_relations(Verifier *v) {
    uint32_t until = ABSENT;
    for (v->index = 0; v->index < v->program->quads.count; v->index++) {
        const Opcode opcode = v->program->quads.items[v->index].opcode;
        v->relation_of[v->index] = until;
        if (until != ABSENT && opcode_info[opcode].effect == EFFECT_ACTS)
            return "cannot stand in a relation";
        if (opcode == OP_BLOCK && until != ABSENT &&
            v->program->quads.items[until].operands[0] != v->index + 1)
            return "is not where its relation should end";
        if (opcode == OP_UNTIL || opcode == OP_BLOCK)
            until = opcode == OP_UNTIL ? v->index : ABSENT;
    }
    return NULL;
}

static const char *check_all_quads(Verifier *v) {
    const Program *program = v->program;
    uint32_t next_routine = 0;
    for (v->index = 0; v->index < program->quads.count; v->index++) {
        if (next_routine < program->routines.count &&
            program->routines.items[next_routine].first_quad == v->index) {
            const Routine *routine = &program->routines.items[next_routine];
            v->routine = next_routine++;
            v->process = routine->kind == ROUTINE_PROCESS ? v->routine : routine->process;
        }
        v->quad = &program->quads.items[v->index];
        const char *fault = check_quad(v);
        if (fault)
            return fault;
    }
    return NULL;
}

/* The rows of a unit file have one order. */
static const char *check_row_orders(Verifier *v) {
    const Quad *quads = v->program->quads.items;
    HashIndex firsts = {0};
    bool is_consistent = true;
    for (uint32_t i = 0; i < v->program->quads.count && is_consistent; i++) {
        if (quads[i].opcode != OP_AWAIT_ROW)
            continue;
        const uint64_t hash = hash_mix(quads[i].operands[0]);
        const Quad *first = NULL;
        for (size_t probe = 0, other; !first && hash_index_next(&firsts, hash, &probe, &other);)
            first = quads[other].operands[0] == quads[i].operands[0] ? &quads[other] : NULL;
        if (!first)
            hash_index_add(&firsts, hash, i);
        is_consistent = !first || first->operands[1] == quads[i].operands[1];
        v->index = i;
    }
    hash_index_free(&firsts);
    return is_consistent ? NULL : "gives its unit a second order";
}

const char *verify_quads(const Program *program, uint32_t *culprit) {
    Verifier v = {.program = program, .routine = ABSENT, .process = ABSENT};
    v.arguments = argument_index_build(program);
    v.relation_of = memory_allocate(program->quads.count, sizeof *v.relation_of);
    const char *fault = find_relations(&v);
    if (!fault)
        fault = check_all_quads(&v);
    if (!fault)
        fault = check_row_orders(&v);
    *culprit = v.index;
    argument_index_free(&v.arguments);
    free(v.relation_of);
    return fault;
}
