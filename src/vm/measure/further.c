/* Finds the further figures that the model and the options name, and has them gathered. */
#include <math.h>
#include <string.h>

#include "figures.h"
#include "further.h"
#include "sol/support/text.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/state/distribution.h"

typedef struct {
    Machine *vm;
    Measured **end;
    size_t positions[SUBJECT_COUNT];
    struct Request {
        const char *key;
        struct Request *next;
    } * *requests;  /* by entity: the keys that the model reads */
    NamedKey *keys; /* of the element in hand */
    uint32_t key_count;
} Planner;

static void request(const Planner *p, uint32_t entity, const char *key) {
    struct Request **link = &p->requests[entity];
    for (; *link; link = &(*link)->next)
        if (text_same_name((*link)->key, key))
            return;
    *link = budget_allocate(&p->vm->budget, 1, sizeof **link);
    (*link)->key = key;
}

static void list_requests(const Planner *p) {
    const Program *program = p->vm->program;
    for (size_t i = 0; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const Statistic *statistic =
            quad->opcode == OP_STATISTIC ? &program->statistics.items[quad->operands[1]] : NULL;
        if (statistic && statistic->subject <= SUBJECT_TABLE)
            request(p, statistic->index, statistic->key);
        else if (quad->opcode == OP_WAITING)
            request(p, quad->operands[1], "waiting");
        else if (quad->opcode == OP_SET_CAPACITY)
            request(p, quad->operands[0], "mean_capacity");
    }
}

/* In lower case and without blanks, up to any `@`. */
static const char *spell_key(Machine *vm, const char *text) {
    Buffer *spelling = new_message(vm);
    for (; *text != '\0' && *text != '@'; text++)
        if (*text != ' ')
            buffer_add_char(spelling,
                            (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text));
    return buffer_text(spelling);
}

static void add_key(Planner *p, Subject subject, const char *text, bool is_in_model) {
    NamedKey named = {spell_key(p->vm, text), {0}, is_in_model};
    if (!figure_key_parse(subject, named.text, &named.key) || !figure_key_is_further(named.key))
        return;
    for (uint32_t i = 0; i < p->key_count; i++)
        if (strcmp(p->keys[i].text, named.text) == 0)
            return;
    const size_t size = strlen(named.text) + 1;
    named.text = memcpy(budget_allocate(&p->vm->budget, size, 1), named.text, size);
    p->keys[p->key_count++] = named;
}

/* The key is what follows the last dot or `*`, short of any period. */
static void add_key_of_pattern(Planner *p, Subject subject, const Identity *entity,
                               const char *pattern) {
    const char *key = pattern + strcspn(pattern, "@");
    while (key > pattern && key[-1] != '.' && key[-1] != '*')
        key--;
    Buffer *path = new_message(p->vm);
    buffer_printf(path, "%s.", subject_section(subject));
    add_entity_name(p->vm, entity, path);
    buffer_printf(path, ".%s", key);
    if (figure_pattern_matches(pattern, buffer_text(path)))
        add_key(p, subject, key, false);
}

static Distribution *new_distribution(const Planner *p) {
    Machine *vm = p->vm;
    Distribution *distribution = budget_allocate(&vm->budget, 1, sizeof *distribution);
    distribution->budget = &vm->budget;
    distribution->ticks_per_unit = vm->ticks_per_unit;
    distribution->has_only_bands = vm->options->period == 0;
    distribution->thresholds = budget_allocate(&vm->budget, p->key_count, sizeof(Threshold));
    for (const NamedKey *named = p->keys; named < p->keys + p->key_count; named++) {
        const double limit = named->key.limit;
        distribution->has_bands |= named->key.measure == MEASURE_PERCENTILE;
        distribution->has_only_bands &=
            named->key.measure != MEASURE_SHARE && named->key.measure != MEASURE_MAX_WAIT;
        if (named->key.measure == MEASURE_SHARE)
            distribution->thresholds[distribution->threshold_count++] = (Threshold){
                limit,
                limit + slack_above(vm, limit == floor(limit) ? 0 : fabs(limit), fabs(limit)), 0};
    }
    return distribution;
}

static void gather_values(const Planner *p, Subject subject, Identity *entity) {
    bool is_needed = false;
    for (uint32_t i = 0; i < p->key_count; i++)
        is_needed |= p->keys[i].key.measure != MEASURE_WAITING &&
                     p->keys[i].key.measure != MEASURE_MEAN_CAPACITY;
    if (!is_needed)
        return;
    Distribution *distribution = new_distribution(p);
    distribution->of_period = p->vm->options->period > 0 ? new_distribution(p) : NULL;
    if (subject == SUBJECT_TABLE)
        ((Table *)entity)->entries = distribution;
    else
        line_at(p->vm, entity)->waits = distribution;
}

static void add_measured(Planner *p, Subject subject, const void *item) {
    Machine *vm = p->vm;
    const size_t position = p->positions[subject]++;
    if (p->key_count == 0 && vm->options->period == 0)
        return;
    NamedKey *keys = budget_allocate(&vm->budget, p->key_count, sizeof *keys);
    memcpy(keys, p->keys, p->key_count * sizeof *keys);
    budget_charge(&vm->budget, p->key_count, BYTES_PER_RESULT);
    Measured *measured = *p->end = budget_allocate(&vm->budget, 1, sizeof *measured);
    *measured = (Measured){.subject = subject,
                           .item = item,
                           .position = position,
                           .keys = keys,
                           .key_count = p->key_count};
    p->end = &measured->next;
    p->key_count = 0;
}

static void plan_entity(Planner *p, Identity *entity) {
    const RunOptions *options = p->vm->options;
    const Subject subject = (Subject)p->vm->program->entities.items[entity->entity].kind;
    for (const struct Request *wanted = p->requests[entity->entity]; wanted; wanted = wanted->next)
        add_key(p, subject, wanted->key, true);
    for (size_t i = 0; i < options->figure_count; i++)
        add_key_of_pattern(p, subject, entity, options->figures[i]);
    gather_values(p, subject, entity);
    add_measured(p, subject, entity);
}

void start_further_figures(Machine *vm) {
    const Program *program = vm->program;
    Planner p = {.vm = vm, .end = &vm->measured};
    p.requests = budget_allocate(&vm->budget, program->entities.count, sizeof(struct Request *));
    p.keys = budget_allocate(&vm->budget, program->statistics.count + vm->options->figure_count + 2,
                             sizeof *p.keys);
    list_requests(&p);
    for (uint32_t entity = 0; entity < program->entities.count; entity++)
        for (uint32_t i = 0; i < vm->entities[entity].length; i++)
            plan_entity(&p, entity_element(vm, entity, i));
    for (const VariableState *state = vm->variables;
         state < vm->variables + program->variables.count; state++)
        for (uint32_t i = 0; state->gauges && i < state->length; i++)
            add_measured(&p, SUBJECT_ACCUMULATED, &state->gauges[i]);
    start_periods(vm);
}

void collect_further_figures(const Machine *vm, bool is_final, Results *results) {
    for (const Measured *measured = vm->measured; measured; measured = measured->next) {
        for (const NamedKey *named = measured->keys; named < measured->keys + measured->key_count;
             named++) {
            if (!is_final && !named->is_in_model)
                continue;
            const FurtherFigure figure = {
                measured->subject, measured->position,
                arena_copy_text(&results->storage, named->text, strlen(named->text)),
                named->key.type, figure_of(vm, measured->subject, measured->item, named->key)};
            ARRAY_PUSH(results->further, figure);
        }
        if (is_final)
            collect_periods(vm, measured, results);
    }
}
