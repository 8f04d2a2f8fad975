/* Finds the further figures that the model and the options name, and has them gathered. */
#include <math.h>
#include <string.h>

#include "figures.h"
#include "further.h"
#include "sol/stats/figures.h"
#include "sol/support/text.h"
#include "vm/explain/faults.h"
#include "vm/explain/names.h"
#include "vm/state/distribution.h"

/* A key that the model reads. */
typedef struct ReadKey {
    const char *key;
    struct ReadKey *next;
} ReadKey;

typedef struct {
    Machine *vm;
    Measured **end;
    size_t positions[SUBJECT_COUNT];
    ReadKey **of_entities, **of_variables;
    NamedKey *keys; /* of the item in hand */
    uint32_t key_count;
} Planner;

static void note_key(const Planner *p, ReadKey **link, const char *key) {
    for (; *link; link = &(*link)->next)
        if (text_same_name((*link)->key, key))
            return;
    *link = budget_allocate(&p->vm->budget, 1, sizeof **link);
    (*link)->key = key;
}

static void list_read_keys(const Planner *p) {
    const Program *program = p->vm->program;
    for (size_t i = 0; i < program->quads.count; i++) {
        const Quad *quad = &program->quads.items[i];
        const Statistic *statistic =
            quad->opcode == OP_STATISTIC ? &program->statistics.items[quad->operands[1]] : NULL;
        if (statistic && statistic->subject == SUBJECT_ACCUMULATED)
            note_key(p, &p->of_variables[statistic->index], statistic->key);
        else if (statistic && statistic->subject != SUBJECT_LABEL)
            note_key(p, &p->of_entities[statistic->index], statistic->key);
        else if (quad->opcode == OP_WAITING)
            note_key(p, &p->of_entities[quad->operands[1]], "waiting");
        else if (quad->opcode == OP_SET_CAPACITY)
            note_key(p, &p->of_entities[quad->operands[0]], "mean_capacity");
        else if (quad->opcode == OP_SUSPEND)
            note_key(p, &p->of_entities[quad->operands[0]], "downtime");
    }
}

/* In lower case and without blanks, short of any period. */
static const char *spell_key(Machine *vm, const char *text) {
    Buffer *spelling = new_message(vm);
    for (const char *end = text + length_before_period(text); text < end; text++)
        if (*text != ' ')
            buffer_add_char(spelling,
                            (char)(*text >= 'A' && *text <= 'Z' ? *text - 'A' + 'a' : *text));
    return buffer_text(spelling);
}

static void add_key(Planner *p, Subject subject, const char *text, bool is_in_model) {
    NamedKey named = {spell_key(p->vm, text), {0}, is_in_model};
    if (!figure_key_parse(subject, named.text, &named.key) || !named.key.is_further)
        return;
    for (uint32_t i = 0; i < p->key_count; i++)
        if (strcmp(p->keys[i].text, named.text) == 0)
            return;
    const size_t size = strlen(named.text) + 1;
    named.text = memcpy(budget_allocate(&p->vm->budget, size, 1), named.text, size);
    p->keys[p->key_count++] = named;
}

/* The key is what follows the last dot or `*`, short of any period. `index` and `element` say which
 * entity or variable the item is. */
static void add_key_of_pattern(Planner *p, Item item, uint32_t index, uint32_t element,
                               const char *pattern) {
    const char *key = pattern + length_before_period(pattern);
    while (key > pattern && key[-1] != '.' && key[-1] != '*')
        key--;
    Buffer *path = new_message(p->vm);
    buffer_printf(path, "%s.", subject_section(item.subject));
    if (item.entity)
        add_entity_name(p->vm, item.entity, path);
    else
        add_variable_name(p->vm, index, element, path);
    buffer_printf(path, ".%s", key);
    if (figure_pattern_matches(pattern, buffer_text(path)))
        add_key(p, item.subject, key, false);
}

static Distribution *new_distribution(const Planner *p, const Identity *entity) {
    Machine *vm = p->vm;
    const ClockUse values =
        entity->kind == ENTITY_TABLE ? vm->entities[entity->entity].entries : CLOCK_TIME;
    Distribution *distribution = budget_allocate(&vm->budget, 1, sizeof *distribution);
    distribution->budget = &vm->budget;
    distribution->ticks_per_unit = vm->ticks_per_unit;
    distribution->has_only_bands = vm->options->period == 0;
    distribution->thresholds = budget_allocate(&vm->budget, p->key_count, sizeof(Threshold));
    for (const NamedKey *named = p->keys; named < p->keys + p->key_count; named++) {
        const double limit = named->key.limit;
        const bool needs_bands = named->key.measure == MEASURE_PERCENTILE;
        distribution->has_bands |= needs_bands;
        distribution->has_only_bands &= needs_bands || !named->key.needs_values;
        if (named->key.measure == MEASURE_SHARE)
            distribution->thresholds[distribution->threshold_count++] =
                (Threshold){limit,
                            limit + slack_above(vm, values, limit,
                                                limit == floor(limit) ? 0 : fabs(limit), HUGE_VAL),
                            0};
    }
    return distribution;
}

static void gather_values(const Planner *p, Item item) {
    bool is_needed = false;
    for (uint32_t i = 0; i < p->key_count; i++)
        is_needed |= p->keys[i].key.needs_values;
    if (!is_needed)
        return;
    Distribution **values = distribution_of(item);
    assert(values && item.entity);
    *values = new_distribution(p, item.entity);
    (*values)->of_period = p->vm->options->period > 0 ? new_distribution(p, item.entity) : NULL;
}

static void plan_item(Planner *p, Item item, uint32_t index, uint32_t element) {
    Machine *vm = p->vm;
    p->key_count = 0;
    for (const ReadKey *wanted = (item.entity ? p->of_entities : p->of_variables)[index]; wanted;
         wanted = wanted->next)
        add_key(p, item.subject, wanted->key, true);
    for (size_t i = 0; i < vm->options->figure_count; i++)
        add_key_of_pattern(p, item, index, element, vm->options->figures[i]);
    gather_values(p, item);
    const size_t position = p->positions[item.subject]++;
    if (p->key_count == 0 && vm->options->period == 0)
        return;
    NamedKey *keys = budget_allocate(&vm->budget, p->key_count, sizeof *keys);
    memcpy(keys, p->keys, p->key_count * sizeof *keys);
    budget_charge(&vm->budget, p->key_count, BYTES_PER_RESULT);
    Measured *measured = *p->end = budget_allocate(&vm->budget, 1, sizeof *measured);
    *measured =
        (Measured){.item = item, .position = position, .keys = keys, .key_count = p->key_count};
    p->end = &measured->next;
}

void start_further_figures(Machine *vm) {
    enum { IMPLIED_KEYS = 3 }; /* waiting, mean_capacity and downtime */
    const Program *program = vm->program;
    Planner p = {.vm = vm, .end = &vm->measured};
    p.of_entities = budget_allocate(&vm->budget, program->entities.count, sizeof(ReadKey *));
    p.of_variables = budget_allocate(&vm->budget, program->variables.count, sizeof(ReadKey *));
    p.keys = budget_allocate(&vm->budget,
                             program->statistics.count + vm->options->figure_count + IMPLIED_KEYS,
                             sizeof *p.keys);
    list_read_keys(&p);
    for (uint32_t entity = 0; entity < program->entities.count; entity++)
        for (uint32_t i = 0; i < vm->entities[entity].count; i++)
            plan_item(&p, entity_item(entity_element(vm, entity, i)), entity, i);
    for (const VariableState *state = vm->variables;
         state < vm->variables + program->variables.count; state++)
        for (uint32_t i = 0; state->gauges && i < state->length; i++)
            plan_item(&p, gauge_item(&state->gauges[i]), state->index, i);
    start_periods(vm);
}

void collect_further_figures(const Machine *vm, bool is_final, Results *results) {
    for (const Measured *measured = vm->measured; measured; measured = measured->next) {
        for (const NamedKey *named = measured->keys; named < measured->keys + measured->key_count;
             named++) {
            if (!is_final && !named->is_in_model)
                continue;
            const FurtherFigure figure = {
                measured->item.subject, measured->position,
                arena_copy_text(&results->storage, named->text, strlen(named->text)),
                named->key.type, figure_of(vm, measured->item, named->key)};
            ARRAY_PUSH(results->further, figure);
        }
        if (is_final)
            collect_periods(vm, measured, results);
    }
}
